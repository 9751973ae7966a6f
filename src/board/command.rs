//! What the board reads from its FIFO.

use std::ops::Range;
use std::sync::Arc;

use crossbeam_channel::Sender;

use super::display::Composition;
use super::geometry::{GeometryState, Material, Matrix, Mode, Vertex};
use super::raster::{Accumulate, Clear, FragmentState, Pixels};
use super::{Marks, RenderTarget};
use crate::timing::{GeometryWork, Work};

/// The host waits for a receipt by waiting for its channel to close.
pub type Receipt = Sender<()>;

pub enum Command {
    Packet(Packet),
    /// Draw all that is queued, and show the front buffer soon if it has changed.
    Flush(Arc<RenderTarget>),
    Swap(Arc<RenderTarget>, Receipt),
    /// Show a window in this way from now on.
    Compose(Arc<RenderTarget>, Composition),
    /// Give tiles their memory, until the next command comes.
    Reserve(Arc<RenderTarget>),
    /// Finish everything.
    WaitIdle(Receipt),
}

impl Command {
    /// Whether an idle board would change a buffer or a screen for it.
    pub fn may_draw(&self) -> bool {
        match self {
            Self::Packet(packet) => packet.ops.iter().any(|op| !matches!(op, Op::Charge(_))),
            Self::Flush(target) => target.is_changed(),
            Self::Swap(..) | Self::Compose(..) => true,
            Self::Reserve(_) | Self::WaitIdle(_) => false,
        }
    }
}

/// A few thousand vertices, and all that happened between them. The board returns it empty, to be filled again.
#[derive(Default)]
pub struct Packet {
    pub target: Option<Arc<RenderTarget>>,
    pub ops: Vec<Op>,
    pub vertices: Vec<Vertex>,
    /// Each glBegin and glEnd pair's mode and vertices.
    pub runs: Vec<(Mode, Range<u32>)>,
    pub materials: Vec<[Material; 2]>,
    /// Bytes of images that only this packet may be keeping alive.
    pub retained_bytes: usize,
    pub marks: Marks,
}

pub enum Op {
    Draw(Draw),
    Clear(Clear),
    Accumulate(Accumulate),
    /// SGIX_tag_sample_buffer, for a drawable that has samples.
    TagSamples,
    Pixels(Pixels, Arc<FragmentState>),
    /// Work that the front end has counted.
    Charge(Work),
}

/// Runs that share their state.
pub struct Draw {
    pub modelview: Matrix,
    pub geometry: Arc<GeometryState>,
    pub fragment: Arc<FragmentState>,
    pub runs: Range<usize>,
    /// What the host knows of the cost: the source, words, strips and material changes.
    pub work: GeometryWork,
}
