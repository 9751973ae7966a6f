//! The raster managers: set-up, tiles, fragment stages and the framebuffer.

mod bins;
mod bounds;
mod cover;
mod dashes;
mod emit;
mod figure;
mod formula;
mod framebuffer;
mod image;
mod ops;
mod plane;
mod precision;
mod primitive;
mod program;
mod readback;
mod samples;
mod scalar;
mod scanout;
mod screen;
mod span;
mod state;
mod sweep;
mod tiles;

pub use bins::{Bins, Pass};
pub use emit::Emitter;
pub use framebuffer::Framebuffer;
pub use ops::*;
pub use program::Program;
pub use screen::*;
pub use state::*;
pub use tiles::Render;
