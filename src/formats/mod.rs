//! What Tramline reads and writes: scenes, captures and images, and the player that draws them.

pub mod capture;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
pub mod image;
mod input;
pub mod output;
pub mod scene;
mod stage;
mod step;
mod still;

pub use input::{Input, Player};
pub use scene::Access;
pub use stage::Stage;

/// The limits on work are divided by this, so that a fuzzer can reach them and still be quick.
const FUZZ_DIVISOR: u64 = if cfg!(fuzzing) { 1 << 10 } else { 1 };
