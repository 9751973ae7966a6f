//! What the board tells the host, besides pixels and time.

use super::Probe;
pub use crate::machine::Effects;
use crate::timing::Work;

/// Why some drawing never reached the framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Loss {
    Panic,
    OutOfMemory,
}

/// It is called on the board's thread, in the order of the commands.
pub trait Monitor: Send + Sync {
    /// Once for each draw that had any. Frames count from 1.
    fn effects(&self, effects: Effects, frame: u64);

    /// Each piece of work, once it has been counted.
    fn counted(&self, _: &Work) {}

    fn probe(&self) -> Option<&dyn Probe> {
        None
    }

    fn loss(&self, loss: Loss);

    /// The board runs inline, because its threads could not start.
    fn no_threads(&self, cause: &str);
}
