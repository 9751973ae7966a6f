//! What `tramline inspect` attaches to a board, and the marks by which it knows whose work it sees.
//!
//! Marks lie beside a packet's operations, and not among them, so they change neither where a draw or a packet ends nor
//! the emulated time. A board with no probe gets none.

use std::any::Any;
use std::sync::Arc;

use super::batch::Batch;
use super::raster::{FragmentState, PixelWatch, Rendering, Visit};
use super::{Command, Config, Draw, Effects, Op, Packet};
use crate::timing::{Model, Work};

/// It is called on the board's thread, in the order of the commands.
pub trait Probe: Send + Sync {
    /// Before the board has done any of it.
    fn command(&self, command: &Command, config: &Config);

    /// Each piece of work, once `model` has run it.
    fn timed(&self, work: &Work, effects: Effects, model: &Model);
}

/// Says where the commands after it come from. Its type is the probe's, which the board does not know.
pub type Mark = Arc<dyn Any + Send + Sync>;

/// A packet's marks, each with the number of operations and of runs before it.
#[derive(Default)]
pub struct Marks(Vec<([usize; 2], Mark)>);

impl Marks {
    /// Those that the next packet starts with.
    pub fn carried(&self) -> Self {
        Self(self.0.last().map(|(_, mark)| ([0; 2], mark.clone())).into_iter().collect())
    }

    fn of_op(&self, op: usize) -> Option<&Mark> {
        self.0[..self.0.partition_point(|([ops, _], _)| *ops <= op)].last().map(|(_, mark)| mark)
    }

    fn of_run(&self, run: usize) -> Option<&Mark> {
        self.0[..self.0.partition_point(|([_, runs], _)| *runs <= run)].last().map(|(_, mark)| mark)
    }
}

impl Packet {
    pub fn mark(&mut self, mark: Mark) {
        let place = [self.ops.len(), self.runs.len()];
        self.marks.0.pop_if(|(last, _)| *last == place);
        self.marks.0.push((place, mark));
    }

    /// The first and last marks of each piece of work that it will become. Only a draw can have two.
    pub fn marks_of_work(&self) -> impl Iterator<Item = [Option<&Mark>; 2]> {
        let draws = self.target.as_ref().is_some_and(|target| target.rendering() != Rendering::Off);
        let done = self.ops.iter().enumerate().filter(move |(_, op)| draws || matches!(op, Op::Charge(_)));
        done.map(|(at, op)| match op {
            Op::Draw(draw) => [draw.runs.start, draw.runs.end - 1].map(|run| self.marks.of_run(run)),
            _ => [self.marks.of_op(at); 2],
        })
    }

    /// Takes a copy of the packet to one pixel, and tells `each` of all that reaches it.
    pub fn visit(&self, watch: &mut PixelWatch, config: &Config, mut each: impl FnMut(Option<&Mark>, Visit)) {
        let (vertices, runs, materials) = (self.vertices.clone(), self.runs.clone(), self.materials.clone());
        let mut copy = Self { target: self.target.clone(), vertices, runs, materials, ..Self::default() };
        // For each operation of the copy: its mark, and whether the scissor box keeps it from the pixel.
        let mut notes = Vec::new();
        let mut add = |op, mark, is_scissored| {
            copy.ops.push(op);
            notes.push((mark, is_scissored));
        };
        let unscissored = |state: &Arc<FragmentState>| match watch.is_outside(state.output.scissor) {
            true => (Arc::new(state.coverage_alone()), true),
            false => (state.clone(), false),
        };
        for (at, op) in self.ops.iter().enumerate() {
            let mark = self.marks.of_op(at);
            match op {
                Op::Charge(_) => {}
                Op::Clear(clear) => add(Op::Clear(*clear), mark, false),
                Op::Accumulate(accumulate) => add(Op::Accumulate(*accumulate), mark, false),
                Op::TagSamples => add(Op::TagSamples, mark, false),
                Op::Pixels(pixels, state) => {
                    let (state, is_scissored) = unscissored(state);
                    add(Op::Pixels(pixels.clone(), state), mark, is_scissored);
                }
                // Each run may be another call's.
                Op::Draw(draw) => {
                    let (state, is_scissored) = unscissored(&draw.fragment);
                    for run in draw.runs.clone() {
                        let (geometry, fragment) = (draw.geometry.clone(), state.clone());
                        let alone = Draw { geometry, fragment, runs: run..run + 1, ..*draw };
                        add(Op::Draw(alone), self.marks.of_run(run), is_scissored);
                    }
                }
            }
        }
        let mut batch = Batch::default();
        batch.fill(&mut copy, config);
        watch.run(&batch.bins, |pass, mut visit| {
            let (mark, is_scissored) = notes[pass];
            if is_scissored {
                visit.scissor();
            }
            each(mark, visit);
        });
    }
}

impl FragmentState {
    /// The state that makes the same fragments, outside the scissor box too, and writes nothing.
    fn coverage_alone(&self) -> Self {
        let mut state = Self { multisample: self.multisample, ..Self::default() };
        state.output.stencil_mask = 0;
        state
    }
}
