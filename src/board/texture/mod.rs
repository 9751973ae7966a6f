//! The texture units: stored texels, samplers, and detail and its kin.

mod state;
mod texels;
pub mod tram;

pub use state::*;
pub use texels::Texels;
