//! Which pixels may differ from what they would hold, had drawing that was left out been done.
//!
//! A replay that wants only its last frame draws just the last few. That frame is exact if it has no stale pixel. A
//! pixel stops being stale when a clear or an opaque fragment replaces it, and whatever reads one becomes stale.

use super::bins::Pass;
use super::bounds::{BLOCKS, Bounds};
use super::framebuffer::Framebuffer;
use super::precision::{DEPTH_MASK, Precision};
use super::{AccumOp, Buffer, Buffers, Clear, Rect};

/// How much of a draw is done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rendering {
    #[default]
    Full,
    /// Fragments are counted, so the emulated time is right, but nothing is written.
    CountOnly,
    /// Draws are dropped, and take no time.
    Off,
}

/// One of a drawable's buffers.
#[derive(Clone, Copy)]
pub enum Source {
    Color(Buffer),
    Depth,
    Stencil,
}

/// The stale lanes of each block.
type Lanes = [u16; BLOCKS];

/// For one tile.
pub struct Stale {
    color: [Lanes; 4],
    depth: Lanes,
    stencil: Lanes,
    accum: Lanes,
    /// The pass in hand reads stale pixels, so what it writes is stale too.
    is_read: bool,
}

impl Stale {
    const ALL: Self = Self {
        color: [[!0; BLOCKS]; 4],
        depth: [!0; BLOCKS],
        stencil: [!0; BLOCKS],
        accum: [!0; BLOCKS],
        is_read: false,
    };

    /// Call it before a pass runs in the part of the tile that it can reach.
    pub(super) fn before(&mut self, pass: &Pass, part: Bounds, precision: &Precision) {
        self.is_read = false;
        let reads_stale = match pass {
            Pass::Clear(clear) => return self.clear(clear, part, precision),
            Pass::TagSamples => false,
            Pass::Accumulate(accumulate) => {
                any(&self.accum, part)
                    || matches!(accumulate.op, AccumOp::Load | AccumOp::Accum)
                        && any(&self.color[accumulate.read as usize], part)
            }
            Pass::Draw(pipeline) => {
                pipeline.depth_test.is_some() && any(&self.depth, part)
                    || pipeline.stencil_test.is_some() && any(&self.stencil, part)
                    || pipeline.state.destination.is_some_and(|buffer| any(&self.color[buffer as usize], part))
            }
        };
        if reads_stale {
            *self = Self { is_read: true, ..Self::ALL };
        }
    }

    fn clear(&mut self, clear: &Clear, part: Bounds, precision: &Precision) {
        let output = &clear.output;
        for (block, lanes) in part.blocks() {
            if clear.color.is_some() && output.color_mask == [!0; 4] {
                self.replace_colors(output.buffers, block, lanes);
            }
            let cleared = [
                (&mut self.depth, clear.depth.is_some() && precision.writable_depth(output.depth_mask) == DEPTH_MASK),
                (&mut self.stencil, clear.stencil.is_some() && precision.stencil & !output.stencil_mask == 0),
                (&mut self.accum, clear.accum.is_some()),
            ];
            cleared.into_iter().filter(|&(_, is_cleared)| is_cleared).for_each(|(stale, _)| stale[block] &= !lanes);
        }
    }

    pub(super) fn replace_colors(&mut self, buffers: Buffers, block: usize, lanes: u16) {
        let lanes = if self.is_read { 0 } else { lanes };
        for (at, stale) in self.color.iter_mut().enumerate() {
            stale[block] &= !(lanes * u16::from(buffers.bits() >> at & 1));
        }
    }

    pub(super) fn swap(&mut self) {
        self.color.as_chunks_mut::<2>().0.iter_mut().for_each(|eye| eye.swap(0, 1));
    }
}

fn any(stale: &Lanes, part: Bounds) -> bool {
    !part.is_empty() && *stale != [0; BLOCKS] && part.blocks().any(|(block, lanes)| stale[block] & lanes != 0)
}

impl Framebuffer {
    pub fn mark_stale(&mut self) {
        self.tiles.iter_mut().for_each(|tile| tile.stale = Some(Box::new(Stale::ALL)));
    }

    pub fn is_stale(&self, source: Source, rect: Rect) -> bool {
        let inside = Bounds::of_size(self.size).intersect(rect.into());
        self.tiles.iter().any(|tile| {
            let lanes = tile.stale.as_ref().map(|stale| match source {
                Source::Color(buffer) => &stale.color[buffer as usize],
                Source::Depth => &stale.depth,
                Source::Stencil => &stale.stencil,
            });
            lanes.is_some_and(|lanes| any(lanes, inside.intersect(Bounds::of_tile(tile.place))))
        })
    }
}
