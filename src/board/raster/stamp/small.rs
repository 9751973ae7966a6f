//! Finds the stamps of a group's small triangles all at once, one triangle to a lane.
//!
//! A triangle is *small* if its bounds lie in 2x2 blocks. Its vertices are then within nine pixels of each of those
//! blocks' centres, so an edge's value there is at most 9 x 9 x 256, and fits 16 bits.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{SetupGroup, Stamp};
use crate::board::geometry::SUBPIXEL_BITS;
use crate::board::raster::bounds::{BLOCK, BLOCKS_ACROSS, Bounds, LANES};
use crate::board::raster::primitive::PrimitiveKind;
use crate::board::raster::samples::{HALF, PIXEL};
use crate::board::raster::setup::InterpolantBatch;
use crate::simd::{Floats, Ints, Lanes, Pairs, high_halves};

/// Fewer are walked faster one at a time.
const FEWEST: u32 = 2;

/// The bits of each lane's [`Stamp`], for each of the four blocks.
#[derive(Default)]
pub(super) struct SmallTriangles([[i32; LANES]; 4]);

impl SmallTriangles {
    /// Gives a bit for each lane whose stamps it has found. They are right only if that lane has a whole triangle.
    #[inline(always)]
    pub fn find<S: Lanes>(
        &mut self,
        simd: S,
        set_up: &InterpolantBatch<Floats<S>>,
        group: &SetupGroup,
        tile: Bounds,
    ) -> u16 {
        if group.pipeline.precision.samples > 1 || !matches!(group.primitives[0].kind, PrimitiveKind::Triangle) {
            return 0;
        }
        let ([a, b, c], mut first, mut room) = (set_up.vertices(), [Ints::splat(simd, 0); 2], Ints::splat(simd, 0));
        for (axis, first) in first.iter_mut().enumerate() {
            let (low, high) = (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
            *first = ((low + (HALF - 1)) >> SUBPIXEL_BITS) & -BLOCK;
            room |= *first + 2 * BLOCK - ((high + HALF) >> SUBPIXEL_BITS);
        }
        let small = !simd.signs(room) & ((1_u32 << group.len) - 1) as u16;
        if small.count_ones() < FEWEST {
            return 0;
        }
        self.cover(simd, set_up, &first, tile);
        small
    }

    /// Some may be empty.
    #[inline(always)]
    pub fn stamps_of(&self, lane: usize) -> impl Iterator<Item = Stamp> {
        self.0.iter().map(move |stamps| bytemuck::cast(stamps[lane % LANES]))
    }

    /// Tests each pixel of the blocks that start at `first`. The left block is in the low half of a lane, and the right
    /// one in the high.
    #[simd]
    #[inline(never)]
    fn cover<S: Lanes>(&mut self, simd: S, set_up: &InterpolantBatch<Floats<S>>, first: &[Ints<S>; 2], tile: Bounds) {
        let (vertices, zero) = (set_up.vertices(), Pairs::splat(simd, 0));
        let (mut values, mut across, mut to_next_row) = ([zero; 3], [zero; 3], [zero; 3]);
        for edge in 0..3 {
            // As `Edge::between` and `Edge::at` have it.
            let (from, to) = (vertices[edge], vertices[(edge + 1) % 3]);
            let (a, b) = (from[1] - to[1], to[0] - from[0]);
            let c = (a - b.simd_gt(0).to_vector()).simd_le(0).to_vector();
            let value = (a * (first[0] * PIXEL + HALF - from[0]) + b * (first[1] * PIXEL + HALF - from[1]) + c)
                >> SUBPIXEL_BITS;
            (values[edge], across[edge]) = (halves(value, value + a * BLOCK), halves(a, a));
            to_next_row[edge] = halves(b - a * BLOCK, b - a * BLOCK);
        }
        let (column, mut row) = ((first[0] - tile.left) >> BLOCK.ilog2(), (first[1] - tile.bottom) >> BLOCK.ilog2());
        let lanes = Ints::from_fn(simd, |lane| (lane as i32) << 24);
        for stamps in self.0.as_chunks_mut::<2>().0 {
            let mut outside = zero;
            for _ in 0..BLOCK {
                for _ in 0..BLOCK {
                    outside = outside >> 1 | (values[0] | values[1] | values[2]) & 0x8000;
                    values = [values[0] + across[0], values[1] + across[1], values[2] + across[2]];
                }
                values = [values[0] + to_next_row[0], values[1] + to_next_row[1], values[2] + to_next_row[2]];
            }
            let inside: Ints<S> = (!outside).bitcast();
            for ((stamps, live), column) in
                stamps.iter_mut().zip([inside & 0xFFFF, high_halves(inside)]).zip([column, column + 1])
            {
                let is_in_tile = ((column | row) & -(BLOCKS_ACROSS as i32)).simd_eq(0).to_vector();
                *stamps = ((live | (row * BLOCKS_ACROSS as i32 + column) << 16 | lanes) & is_in_tile).to_array();
            }
            row += 1;
        }
    }
}

/// The low 16 bits of each.
#[inline(always)]
fn halves<S: Lanes>(low: Ints<S>, high: Ints<S>) -> Pairs<S> {
    (low & 0xFFFF | high << 16).bitcast()
}
