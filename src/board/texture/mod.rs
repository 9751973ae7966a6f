//! The texture units: stored texels, samplers, and detail and its kin.
//!
//! **Contract.** A [`Texture`] is complete, and every quirk is already in its state. Texels are converted once, at load,
//! to the machine's precision and to the layout that the sampler reads. Any coordinate gives a texel from inside the
//! image. Where a texture lies in the machine's texture memory is no concern of the board's: see `crate::tram`.
//!
//! **Threads and locks.** [`Texels`] are shared by reference count, and written only by a host thread that holds the
//! last reference. The `pool` of free buffers has a mutex that nobody waits for.
//!
//! **Read in this order.**
//!
//! 1. `state`: what a unit is given. `layout` and `texels`: how images are stored.
//! 2. `sampler`: the level of detail, and the formulas that both renderers use. `axis`: wrapping.
//! 3. `scalar`: one fragment's texel, which is the specification.
//! 4. `wide`, `filter`, `level_view` and `neighbourhood`: the same for a queue of stamps.
//! 5. `table` and `environment`: how the texel meets the fragment's colour.

mod axis;
mod environment;
mod filter;
mod layout;
mod level_view;
mod neighbourhood;
mod pixel_texture;
mod pool;
mod quantizer;
mod sampler;
mod scalar;
mod state;
mod table;
mod texels;
mod wide;

pub use filter::STAMPS;
pub use pixel_texture::PixelTexture;
pub use sampler::Sampler;
pub use scalar::Sampling;
pub use state::*;
pub use table::ColorTable;
pub use texels::Texels;
pub use wide::Workspace;
