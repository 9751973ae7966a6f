//! Turns counted work into emulated time.

mod work;

pub use work::*;

/// The emulated pipeline.
#[derive(Default)]
pub struct Model;

impl Model {
    /// Passes the next piece of work through the stages.
    pub fn run(&mut self, _work: &Work) {}
}
