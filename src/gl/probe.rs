//! What `tramline inspect` attaches to a context, to follow its calls and textures or to try others in their place.

use std::sync::Arc;

use super::{Call, Context, Gl, GlError};
use crate::board::Mark;
use crate::tram::TextureId;

/// It is called on the context's thread. A context that has one tells no observer of its calls.
pub(crate) trait Probe: Send + Sync {
    /// A call of the program's own, before it is compiled or run.
    fn call(&self, _: &mut Context, _: &Call) {}

    /// So many calls have been made without its being told of each.
    fn pass_over(&self, _calls: u64) {}

    /// Runs a call, the program's or a list's, through [`Context::run_unprobed`].
    fn run(&self, context: &mut Context, call: &Call) -> Result<(), GlError>;

    fn applying(&self, _: &mut Context, _: Applying) {}
}

/// The steps by which the texture units are brought up to date for a draw.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Applying {
    Start,
    /// The texture has been made resident, and any download is about to be charged.
    Touched(TextureId),
    /// This unit is ready.
    Unit(usize),
}

impl Context {
    pub(crate) fn set_probe(&mut self, probe: Arc<dyn Probe>) {
        (self.probe, self.recorded) = (Some(probe), true);
    }

    /// Makes so many per-vertex `calls` at full speed, where the probe need only count them.
    pub(crate) fn pass_probe_by(&mut self, calls: u64, make: impl FnOnce(&mut Gl<'_>)) {
        self.probe.iter().for_each(|probe| probe.pass_over(calls));
        let recorded = std::mem::replace(&mut self.recorded, false);
        make(&mut self.gl());
        self.recorded = recorded;
    }

    /// Tells the board's probe where the commands that follow come from.
    pub(crate) fn mark(&mut self, mark: Mark) {
        self.fifo.mark(mark);
    }

    #[inline]
    pub(super) fn tell_probe(&mut self, step: Applying) {
        if let Some(probe) = self.probe.clone() {
            probe.applying(self, step);
        }
    }
}
