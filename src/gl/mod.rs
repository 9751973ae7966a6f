//! The OpenGL front end: state, validation and errors, one file a topic. It has no `unsafe`.
//!
//! **Contract.** Each GL command is a method of [`Context`], named in snake case without its type or vendor suffix. It
//! checks its arguments, changes nothing if it refuses them, and returns the reason. What all commands have in common
//! comes from the table in `call`: the ban between glBegin and glEnd, display lists, capture and the error flag. This is
//! the only place where a call is validated, and where a quirk becomes state for the board.
//!
//! **Threads and locks.** One thread at a time uses a context. A share group's lists and textures are behind mutexes.
//!
//! **Read in this order.**
//!
//! 1. `context`, `state` and `error`; then `fog`, a short topic that shows the pattern.
//! 2. `call`: the table of commands, and the road that each takes. `token`: the table of constants.
//! 3. `immediate`, `arrays` and `list`: the three ways in for vertices. `registers`: from state to the board.
//! 4. `texture` and `pixels`, where most quirks are.
//! 5. `probe`: how `tramline inspect` watches.

mod arrays;
mod attrib;
pub(crate) mod call;
mod context;
mod copy_on_write;
mod enable;
mod error;
mod eval;
mod feature;
mod fog;
mod fragment;
mod fragment_lighting;
mod framebuffer;
mod hint;
mod immediate;
mod instruments;
mod lighting;
mod list;
mod pixels;
mod primitive_quirks;
mod probe;
mod query;
mod raster_pos;
mod rasterization;
mod registers;
mod render_mode;
mod state;
mod texgen;
mod texture;
pub mod token;
mod transform;
mod value;

pub(crate) use call::Call;
pub use call::{Data, Gl};
pub use context::Context;
pub(crate) use context::ShareGroup;
pub use error::GlError;
pub(crate) use pixels::{encoding, internal_format};
pub(crate) use probe::{Applying, Probe};
pub(crate) use texture::TextureView;
pub use value::Value;
