//! The raster managers: set-up, tiles, fragment stages and the framebuffer.

mod ops;
mod screen;
mod state;

pub use ops::*;
pub use screen::*;
pub use state::*;
