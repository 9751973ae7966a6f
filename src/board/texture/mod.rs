//! The texture units: stored texels, samplers, and detail and its kin.

mod axis;
mod environment;
mod filter;
mod layout;
mod sampler;
mod scalar;
mod spare;
mod state;
mod texels;
pub mod tram;
mod wide;

pub use sampler::Sampler;
pub use state::*;
pub use texels::Texels;
pub use wide::{SPAN, Workspace};
