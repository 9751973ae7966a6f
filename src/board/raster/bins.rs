//! A packet's worth of primitives, sorted by the tiles that they touch.

use std::sync::Arc;

use super::bounds::{Bounds, TILE};
use super::image::PlacedImage;
use super::pipeline::FragmentPipeline;
use super::precision::Precision;
use super::primitive::{Primitive, PrimitiveKind};
use super::{AccumOp, Accumulate, Buffers, Clear, FragmentState, Pixels};
use crate::board::geometry::{GeometryState, VertexBus, WindowVertex};
use crate::machine::{RasterRules, Visual};

/// What a tile does with a run of primitives.
#[expect(clippy::large_enum_variant, reason = "nearly all passes are draws")]
pub enum Pass {
    Draw(FragmentPipeline),
    Clear(Clear),
    Accumulate(Accumulate),
    TagSamples,
}

impl Pass {
    /// The colour buffers that it may write.
    pub(super) fn color_buffers(&self) -> Buffers {
        match self {
            Self::Draw(pipeline) => pipeline.state.output.buffers,
            Self::Clear(Clear { output, color: Some(_), .. })
            | Self::Accumulate(Accumulate { output, op: AccumOp::Return, .. }) => output.buffers,
            Self::Clear(_) | Self::Accumulate(_) | Self::TagSamples => Buffers::empty(),
        }
    }
}

/// Its memory is reused from packet to packet.
#[derive(Default)]
pub struct Bins {
    pub bus: VertexBus,
    pub passes: Vec<Pass>,
    pub(super) primitives: Vec<Primitive>,
    /// The drawable's.
    pub(super) bounds: Bounds,
    precision: Option<Precision>,
    pub(super) rules: RasterRules,
    /// Whether one may cover a tile.
    pub(super) has_large_triangle: bool,
    /// Each tile that a primitive touches, and the primitive.
    touches: Vec<(u32, u32)>,
    /// Primitives in the order of their tiles, and where each tile's end.
    sorted: Vec<u32>,
    ends: Vec<u32>,
}

impl Bins {
    pub fn start(&mut self, visual: Visual, size: [u32; 2], rules: RasterRules) {
        (self.bounds, self.precision) = (Bounds::of_size(size), Some(Precision::new(visual, rules)));
        self.rules = rules;
    }

    pub fn clear(&mut self) {
        self.bus.resize(0);
        self.passes.clear();
        self.primitives.clear();
        self.touches.clear();
        self.ends.clear();
        self.has_large_triangle = false;
    }

    pub fn is_empty(&self) -> bool {
        self.touches.is_empty()
    }

    /// Roughly the memory in use.
    pub fn retained_bytes(&self) -> usize {
        // A draw fills about four of a vertex's rows on the bus, and each touch has a place in `sorted`.
        self.bus.len() * 4 * size_of::<[f32; 4]>()
            + size_of_val(&self.primitives[..])
            + size_of_val(&self.passes[..])
            + self.touches.len() * 3 * size_of::<u32>()
    }

    /// Whether anything may be drawn in the front buffer.
    pub fn draws_front(&self) -> bool {
        self.passes.iter().any(|pass| pass.color_buffers().intersects(Buffers::FRONTS))
    }

    pub fn pipeline(&self, state: Arc<FragmentState>, geometry: Option<&GeometryState>) -> FragmentPipeline {
        let precision = self.precision.expect("bins are started before they are filled");
        FragmentPipeline::new(state, geometry, precision, self.rules.effects)
    }

    /// Adds a clear, an accumulation or a tagging, and returns how many pixels it covers.
    pub fn push_buffer_op(&mut self, pass: Pass, scissor: Option<super::Rect>) -> u64 {
        // Running on to the tiles' edges keeps a clear of the whole drawable lazy.
        let [columns, rows] = self.bounds.cells(TILE);
        let tiles = Bounds { right: columns.end * TILE, top: rows.end * TILE, ..self.bounds };
        self.push_box(tiles.scissored(scissor), 0, pass);
        self.bounds.scissored(scissor).area()
    }

    pub fn image(&mut self, pixels: Pixels, state: Arc<FragmentState>) {
        let [_, _, z, _] = pixels.origin.position;
        let vertex = self.push_vertex(&WindowVertex { position: [0.0, 0.0, z, 1.0], ..pixels.origin });
        let image = PlacedImage::new(pixels, self.bounds.scissored(state.output.scissor));
        let (bounds, mut pipeline) = (image.bounds, self.pipeline(state, None));
        pipeline.image = Some(Box::new(image));
        self.push_box(bounds, vertex, Pass::Draw(pipeline));
    }

    fn push_box(&mut self, bounds: Bounds, vertex: u32, pass: Pass) {
        self.push(Primitive::new(PrimitiveKind::Box, bounds, vertex));
        self.passes.push(pass);
    }

    pub(super) fn push_vertex(&mut self, vertex: &WindowVertex) -> u32 {
        self.bus.push(vertex, self.rules.subpixel_bits)
    }

    /// Adds a primitive of the pass that will be added next.
    #[inline(always)]
    pub(super) fn push(&mut self, primitive: Primitive) {
        if !primitive.bounds.is_empty() {
            self.primitives.push(Primitive { pass: self.passes.len() as u16, ..primitive });
        }
    }

    fn find_touches(&mut self) {
        let across = self.bounds.cells(TILE)[0].end;
        for (index, primitive) in (0..).zip(&self.primitives) {
            let [columns, rows] = primitive.bounds.cells(TILE);
            if (columns.end - columns.start == 1) & (rows.end - rows.start == 1) {
                self.touches.push(((rows.start * across + columns.start) as u32, index));
                continue;
            }
            // The least triangle that covers a square has twice its area.
            self.has_large_triangle |= primitive.area >= (4 * (TILE - 1) * (TILE - 1)) as f32;
            // Testing the edges pays only where it may spare several tiles.
            let edges = (columns.len() * rows.len() > 4).then(|| primitive.edges(&self.bus, false));
            for row in rows {
                for column in columns.clone() {
                    if edges
                        .as_ref()
                        .is_none_or(|edges| edges.iter().all(|edge| edge.touches(Bounds::of_tile([column, row]))))
                    {
                        self.touches.push(((row * across + column) as u32, index));
                    }
                }
            }
        }
    }

    /// A counting sort, which keeps each tile's primitives in the order of drawing.
    pub fn sort(&mut self) {
        self.find_touches();
        if self.touches.is_empty() {
            return;
        }
        let [columns, rows] = self.bounds.cells(TILE);
        self.ends.resize(columns.len() * rows.len(), 0);
        for &(tile, _) in &self.touches {
            self.ends[tile as usize] += 1;
        }
        let mut start = 0;
        for slot in &mut self.ends {
            start += std::mem::replace(slot, start);
        }
        self.sorted.resize(self.touches.len(), 0);
        for &(tile, primitive) in &self.touches {
            let end = &mut self.ends[tile as usize];
            self.sorted[*end as usize] = primitive;
            *end += 1;
        }
    }

    /// The primitives that touch a tile. The drawable may have grown since they were sorted.
    #[inline]
    pub(super) fn of_tile(&self, tile: [i32; 2]) -> &[u32] {
        let at = (tile[1] * self.bounds.cells(TILE)[0].end + tile[0]) as usize;
        match self.ends.get(at) {
            Some(&end) if tile[0] * TILE < self.bounds.right => {
                &self.sorted[at.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..end as usize]
            }
            _ => &[],
        }
    }
}
