//! Finds the blocks and lanes that a primitive covers.
//!
//! It takes a *patch* of 4x4 blocks at a time. One vector tests the patch's blocks as another tests a block's pixels,
//! so most blocks are taken or left whole. A primitive of a few blocks has each of them tested instead.

use fearless_simd::i32x4;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{CAPACITY, LANE_X, LANE_Y, SetupGroup, Stamp, StampQueue};
use crate::board::geometry::SUBPIXEL_BITS;
use crate::board::raster::bounds::{BLOCK, BLOCKS_ACROSS, Bounds, LANES, TILE, block_index};
use crate::board::raster::framebuffer::TileBuffers;
use crate::board::raster::primitive::{Edge, Primitive, PrimitiveKind, triangle_edges};
use crate::board::raster::samples;
use crate::simd::{Ints, Lanes};

/// A patch's side in blocks, and in pixels.
pub(super) const PATCH_SIDE: usize = 4;
const PATCH: i32 = PATCH_SIDE as i32 * BLOCK;

/// Up to this many blocks, testing each costs less than testing a patch first.
const FEW_BLOCKS: usize = 9;

/// What each block of a patch adds to the first one's stamp.
const STEPS: [Stamp; LANES] = {
    let (mut steps, mut at) = ([Stamp { live: 0, block: 0, primitive: 0 }; LANES], 0);
    while at < LANES {
        steps[at].block = (LANE_Y[at] * BLOCKS_ACROSS as i32 + LANE_X[at]) as u8;
        at += 1;
    }
    steps
};

/// For each set of a row's blocks, the bits of their [`STEPS`].
const ROW_STEPS: [[i32; PATCH_SIDE]; 16] = {
    let (mut steps, mut at) = ([[0; PATCH_SIDE]; 16], 0);
    while at < 16 * PATCH_SIDE {
        let (some, column) = (at / PATCH_SIDE, at % PATCH_SIDE);
        if some >> column & 1 != 0 {
            steps[some][(some & !(!0 << column)).count_ones() as usize] = (column as i32) << 16;
        }
        at += 1;
    }
    steps
};

/// An edge's value at a sample, in units of one pixel's step.
///
/// Steps are under 2^23, so across a tile the value moves by less than 2^30: one that is clamped to that keeps its sign.
#[inline(always)]
fn start(edge: &Edge, pixel: [i32; 2], offset: [i32; 2]) -> i32 {
    (edge.at(pixel, offset) >> SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32
}

/// The lanes that lie inside every edge.
#[inline(always)]
fn inside<S: Lanes, const EDGES: usize>(lanes: &[Ints<S>; EDGES], corner: [i32; EDGES]) -> u16 {
    let mut signs = lanes[0] + corner[0];
    for edge in 1..EDGES {
        signs |= lanes[edge] + corner[edge];
    }
    !signs.simd.signs(signs)
}

/// A primitive's edges within one tile. `SAMPLES` says that pixels have several.
struct EdgeEquations<S: Lanes, const EDGES: usize, const SAMPLES: bool> {
    edges: [Edge; EDGES],
    /// What each lane, and each sample, adds to an edge's value at a block's first pixel.
    lanes: [Ints<S>; EDGES],
    offsets: [[i32; EDGES]; samples::MAX],
    samples: usize,
    bounds: Bounds,
    /// Whether the edges alone keep within the bounds.
    closed: bool,
    /// Its lane in the group.
    primitive: u8,
}

impl<S: Lanes, const EDGES: usize, const SAMPLES: bool> EdgeEquations<S, EDGES, SAMPLES> {
    #[inline(always)]
    fn new(simd: S, edges: [Edge; EDGES], closed: bool, group: &SetupGroup, lane: usize, tile: Bounds) -> Self {
        let (lane_x, lane_y) = (Ints::simd_from(simd, LANE_X), Ints::simd_from(simd, LANE_Y));
        let (mut lanes, mut offsets) = ([lane_x; EDGES], [[0; EDGES]; samples::MAX]);
        for (at, edge) in edges.iter().enumerate() {
            lanes[at] = lane_x * edge.a + lane_y * edge.b;
            for (sample, &offset) in offsets.iter_mut().zip(&group.pipeline.offsets).filter(|_| SAMPLES) {
                sample[at] =
                    ((edge.at([0; 2], offset) >> SUBPIXEL_BITS) - (edge.at([0; 2], [0; 2]) >> SUBPIXEL_BITS)) as i32;
            }
        }
        if SAMPLES && group.pipeline.precision.samples == 2 {
            offsets.copy_within(..2, 2);
        }
        let (samples, bounds) =
            (group.pipeline.precision.samples, group.primitives[lane % LANES].bounds.intersect(tile));
        Self { edges, lanes, offsets, samples, bounds, closed, primitive: lane as u8 }
    }

    /// The whole block that has this pixel.
    #[inline(always)]
    fn stamp(&self, [x, y]: [i32; 2]) -> Stamp {
        Stamp { live: !0, block: block_index(x >> BLOCK.ilog2(), y >> BLOCK.ilog2()) as u8, primitive: self.primitive }
    }

    /// What it covers of the block that starts at `first`, where the edges' values are `lanes` plus `corner`.
    #[inline(always)]
    fn cover(
        &self,
        lanes: &[Ints<S>; EDGES],
        corner: [i32; EDGES],
        first: [i32; 2],
        covered: &mut [u16; samples::MAX],
    ) -> u16 {
        let mut live = 0;
        if SAMPLES {
            let mut centres = *lanes;
            for (centres, corner) in centres.iter_mut().zip(corner) {
                *centres += corner;
            }
            // With two samples, the others repeat them.
            for (covered, offsets) in covered
                .as_chunks_mut::<4>()
                .0
                .iter_mut()
                .zip(self.offsets.as_chunks::<4>().0)
                .take(self.samples.div_ceil(4))
            {
                for (covered, &offset) in covered.iter_mut().zip(offsets) {
                    *covered = inside(&centres, offset);
                    live |= *covered;
                }
            }
        } else {
            live = inside(lanes, corner);
        }
        if !self.closed {
            live &= self.bounds.column_lanes(first[0] / BLOCK) & self.bounds.row_lanes(first[1] / BLOCK);
        }
        live
    }

    /// The least that a square of pixels adds to an edge's value at its first, and the most.
    #[inline(always)]
    fn reach(Edge { a, b, .. }: Edge, side: i32) -> [i32; 2] {
        // Samples lie up to half a pixel further out than centres do.
        let slack = if SAMPLES { a.abs() + b.abs() } else { 0 };
        [(a.min(0) + b.min(0)) * (side - 1) - slack, (a.max(0) + b.max(0)) * (side - 1) + slack]
    }

    #[inline(always)]
    fn covers(&self, tile: Bounds) -> bool {
        let holds = |edge: &Edge| start(edge, [tile.left, tile.bottom], [0; 2]) >= -Self::reach(*edge, TILE)[0];
        self.bounds == tile && self.edges.iter().all(holds)
    }
}

impl Primitive {
    #[inline(always)]
    fn is_whole_triangle(&self) -> bool {
        matches!(self.kind, PrimitiveKind::Triangle) && !self.cut
    }
}

impl<S: Lanes> StampQueue<'_, S> {
    /// Queues the stamps of a group's primitives.
    #[inline(always)]
    pub(super) fn walk(&mut self, simd: S, group: &SetupGroup, buffers: &mut TileBuffers) {
        let small = self.small.find(simd, &self.interpolants, group, buffers.bounds);
        for (lane, primitive) in group.primitives[..group.len].iter().enumerate() {
            if small >> lane & 1 == 0 || !primitive.is_whole_triangle() {
                self.rasterize_any(simd, group, lane, buffers);
                continue;
            }
            let (mut len, mut fragments) = (self.len, self.fragments);
            for stamp in self.small.stamps_of(lane) {
                self.stamps[len % CAPACITY] = stamp;
                (len, fragments) = (len + usize::from(stamp.live != 0), fragments + stamp.live.count_ones());
            }
            (self.len, self.fragments) = (len, fragments);
            self.make_room(simd, group, buffers);
        }
    }

    #[inline(always)]
    fn make_room(&mut self, simd: S, group: &SetupGroup, buffers: &mut TileBuffers) {
        if self.len > CAPACITY - LANES {
            self.drain(simd, group.pipeline, buffers);
        }
    }

    #[simd]
    #[inline(never)]
    fn rasterize_any(&mut self, simd: S, group: &SetupGroup, lane: usize, buffers: &mut TileBuffers) {
        let (pipeline, primitive, tile) = (group.pipeline, group.primitives[lane % LANES], buffers.bounds);
        macro_rules! rasterize {
            ($samples:literal, $edges:expr, $closed:expr) => {
                self.rasterize(
                    &EdgeEquations::<S, _, $samples>::new(simd, $edges, $closed, group, lane, tile),
                    group,
                    buffers,
                )
            };
        }
        let edges = || primitive.edges(group.bus, pipeline.is_multisampled());
        match (pipeline.precision.samples, primitive.kind) {
            (1, PrimitiveKind::Triangle) => {
                rasterize!(false, triangle_edges(primitive.positions(group.bus)), !primitive.cut)
            }
            (_, PrimitiveKind::Triangle) => {
                rasterize!(true, triangle_edges(primitive.positions(group.bus)), !primitive.cut)
            }
            (1, _) => rasterize!(false, edges(), false),
            _ => rasterize!(true, edges(), false),
        }
    }

    /// Queues one primitive's stamps.
    #[inline(always)]
    fn rasterize<const EDGES: usize, const SAMPLES: bool>(
        &mut self,
        equations: &EdgeEquations<S, EDGES, SAMPLES>,
        group: &SetupGroup,
        buffers: &mut TileBuffers,
    ) {
        let (simd, bounds) = (equations.lanes[0].simd, equations.bounds);
        let ([columns, rows], mut first) = (bounds.cells(BLOCK), [bounds.left & -BLOCK, bounds.bottom & -BLOCK]);
        if columns.len() * rows.len() <= FEW_BLOCKS {
            self.scan(equations, first, [columns.len() as i32, rows.len() as i32]);
            return self.make_room(simd, group, buffers);
        }
        let (covers_tile, mut values) = (equations.covers(buffers.bounds), [0; EDGES]);
        if covers_tile && self.counts_only && !group.pipeline.has_holes() {
            self.fragments += (TILE * TILE) as u32;
            return;
        }
        for (value, edge) in values.iter_mut().zip(&equations.edges) {
            *value = start(edge, first, [0; 2]);
        }
        let mut leftmost = values;
        loop {
            match covers_tile {
                true => self.queue_whole::<SAMPLES>(simd, equations.stamp(first), !0),
                false => self.patch(equations, first, values),
            }
            self.make_room(simd, group, buffers);
            if first[0] + PATCH < bounds.right {
                first[0] += PATCH;
                values.iter_mut().zip(&equations.edges).for_each(|(value, edge)| *value += edge.a * PATCH);
            } else if first[1] + PATCH < bounds.top {
                first = [bounds.left & -BLOCK, first[1] + PATCH];
                leftmost.iter_mut().zip(&equations.edges).for_each(|(value, edge)| *value += edge.b * PATCH);
                values = leftmost;
            } else {
                return;
            }
        }
    }

    /// Tests every block of a rectangle that starts at the pixel `first`.
    #[inline(always)]
    fn scan<const EDGES: usize, const SAMPLES: bool>(
        &mut self,
        equations: &EdgeEquations<S, EDGES, SAMPLES>,
        first: [i32; 2],
        [columns, rows]: [i32; 2],
    ) {
        let (mut left, stamp, mut len, mut fragments) = (equations.lanes, equations.stamp(first), self.len, 0);
        for (values, edge) in left.iter_mut().zip(&equations.edges) {
            *values += start(edge, first, [0; 2]);
        }
        for row in 0..rows {
            let mut lanes = left;
            for column in 0..columns {
                let pixel = [first[0] + column * BLOCK, first[1] + row * BLOCK];
                let live = equations.cover(&lanes, [0; EDGES], pixel, &mut self.covered[len % CAPACITY]);
                let block = stamp.block + (row * BLOCKS_ACROSS as i32 + column) as u8;
                self.stamps[len % CAPACITY] = Stamp { live, block, ..stamp };
                (len, fragments) = (len + usize::from(live != 0), fragments + live.count_ones());
                for (values, edge) in lanes.iter_mut().zip(&equations.edges) {
                    *values += edge.a * BLOCK;
                }
            }
            for (values, edge) in left.iter_mut().zip(&equations.edges) {
                *values += edge.b * BLOCK;
            }
        }
        (self.len, self.fragments) = (len, self.fragments + fragments);
    }

    /// Queues the patch that starts at the pixel `first`, where the edges have these `values`.
    #[inline(always)]
    fn patch<const EDGES: usize, const SAMPLES: bool>(
        &mut self,
        equations: &EdgeEquations<S, EDGES, SAMPLES>,
        first: [i32; 2],
        values: [i32; EDGES],
    ) {
        let EdgeEquations { edges, lanes, bounds, .. } = equations;
        let (mut corners, mut best, mut worst) = (*lanes, [0; EDGES], [0; EDGES]);
        // Each edge's value at the first pixel of each block.
        for (at, edge) in edges.iter().enumerate() {
            corners[at] = (lanes[at] << 2) + values[at];
            [worst[at], best[at]] = EdgeEquations::<S, EDGES, SAMPLES>::reach(*edge, BLOCK);
        }
        let simd = lanes[0].simd;
        let (x, y) =
            (Ints::simd_from(simd, LANE_X) * BLOCK + first[0], Ints::simd_from(simd, LANE_Y) * BLOCK + first[1]);
        let touched = inside(&corners, best) & simd.signs((x - bounds.right) & (y - bounds.top));
        let mut whole = inside(&corners, worst) & touched;
        if !equations.closed {
            let (right, top) = (-x + (bounds.right - BLOCK), -y + (bounds.top - BLOCK));
            whole &= !simd.signs((x - bounds.left) | right | (y - bounds.bottom) | top);
        }
        let stamp = equations.stamp(first);
        self.queue_whole::<SAMPLES>(simd, stamp, whole);

        let (mut len, mut fragments, mut partial) = (self.len, self.fragments, touched & !whole);
        while partial != 0 {
            let block = partial.trailing_zeros() as usize % LANES;
            let mut corner = [0; EDGES];
            for (value, corners) in corner.iter_mut().zip(&corners) {
                *value = corners.as_slice()[block];
            }
            let pixel = [first[0] + LANE_X[block] * BLOCK, first[1] + LANE_Y[block] * BLOCK];
            let live = equations.cover(lanes, corner, pixel, &mut self.covered[len % CAPACITY]);
            self.stamps[len % CAPACITY] = Stamp { live, block: stamp.block + STEPS[block].block, ..stamp };
            (len, fragments) = (len + usize::from(live != 0), fragments + live.count_ones());
            partial &= partial - 1;
        }
        (self.len, self.fragments) = (len, fragments);
    }

    /// Queues some of a patch's blocks whole. Its first block would have this `stamp`.
    #[inline(always)]
    fn queue_whole<const SAMPLES: bool>(&mut self, simd: S, stamp: Stamp, blocks: u16) {
        let (stamp, steps): (i32, [i32; LANES]) = (bytemuck::cast(stamp), bytemuck::cast(STEPS));
        let (room, count) = (self.len..self.len + LANES, blocks.count_ones());
        let slots: &mut [i32] = bytemuck::cast_slice_mut(&mut self.stamps[room.clone()]);
        if blocks == !0 {
            (Ints::simd_from(simd, steps) + stamp).store_slice(slots);
            self.patches |= 1 << self.len;
        } else {
            // A row at a time, since no branch could foresee how many there are.
            let mut len = 0;
            for (row, first) in steps.iter().step_by(PATCH_SIDE).enumerate() {
                let some = usize::from(blocks) >> (row * PATCH_SIDE) & 0xF;
                (i32x4::load_array_ref(simd, &ROW_STEPS[some]) + (stamp + first))
                    .store_slice(&mut slots[len..][..PATCH_SIDE]);
                len += some.count_ones() as usize;
            }
        }
        if SAMPLES {
            self.covered[room].fill([!0; samples::MAX]);
        }
        (self.len, self.fragments) = (self.len + count as usize, self.fragments + count * LANES as u32);
    }
}
