//! The texture units: stored texels, samplers, and detail and its kin.

mod environment;
mod layout;
mod sampler;
mod scalar;
mod state;
mod texels;
pub mod tram;
mod wide;

pub use sampler::{Sampler, Site};
pub use state::*;
pub use texels::Texels;
