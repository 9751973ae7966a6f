//! The geometry engines: transform, light, clip, and hand screen-space vertices to the raster managers.

mod assembly;
mod bus;
mod clip;
mod lighting;
mod shape;
mod state;
mod transform;
mod vector;
mod vertex;

pub use assembly::{Assembled, assemble};
pub use bus::{Bus, Group, Groups, Position, SUBPIXEL_BITS};
pub use shape::{Shape, Shaper, trace};
pub use state::*;
pub use transform::{Engine, PADDING, Transform};
pub use vertex::*;
