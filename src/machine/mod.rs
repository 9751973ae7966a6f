//! Machine profiles: limits, formats, quirks and clocks. Depends on nothing else here.

mod format;
mod visual;

pub use format::{BaseFormat, StoredFormat};
pub use visual::{ColorModel, Visual};
