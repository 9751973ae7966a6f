//! The depth test where it is the only one, as it is for most draws. Each format and count of samples has its own loop.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::depth_stencil::{Passing, sample_offset};
use super::walk::PATCH_SIDE;
use super::{CAPACITY, Stamp, StampQueue};
use crate::board::raster::bounds::{BLOCKS, BLOCKS_ACROSS, Bounds, LANES};
use crate::board::raster::depth::{FloatingDepth, encode};
use crate::board::raster::pipeline::FragmentPipeline;
use crate::board::raster::plane::Block;
use crate::board::raster::precision::DEPTH_MASK;
use crate::board::raster::samples;
use crate::simd::{Floats, Ints, Lanes, Mask, ones};

#[derive(Clone, Copy)]
pub(super) struct DepthTest {
    passing: Passing,
    floating: Option<FloatingDepth>,
    /// The greatest depth.
    most: f32,
    writes: bool,
}

impl DepthTest {
    /// `None` unless the primitives' own depths are tested, with no stencil, and are written whole or not at all.
    #[inline(always)]
    pub fn alone(pipeline: &FragmentPipeline) -> Option<Self> {
        let is_plain = pipeline.has_own_depths()
            && pipeline.stencil_test.is_none()
            && matches!(pipeline.depth_mask, 0 | DEPTH_MASK);
        Some(Self {
            passing: Passing::new(pipeline.depth_test.filter(|_| is_plain)?),
            floating: pipeline.precision.floating,
            most: pipeline.precision.depth as f32,
            writes: pipeline.depth_mask != 0,
        })
    }

    /// Gives those of the `live` lanes that pass.
    #[inline(always)]
    fn run<S: Lanes>(self, value: Floats<S>, live: u16, block: &mut Block<1>) -> u16 {
        let (simd, depth) = (value.simd, encode(value, self.floating, self.most));
        let [word] = block.load(simd);
        let passes = self.passing.test(depth, word & DEPTH_MASK);
        if self.writes {
            let written = passes & Mask::from_bitmask(simd, live.into());
            // Adding the difference leaves the stencil value alone.
            block.store([word + ((depth - (word & DEPTH_MASK)) & written.to_vector())]);
        }
        simd.bits(passes) & live
    }
}

impl<S: Lanes> StampQueue<'_, S> {
    /// Whether the whole group lies beyond a depth, all across the tile.
    #[inline(always)]
    pub(super) fn lies_beyond(&self, simd: S, pipeline: &FragmentPipeline, limit: i32) -> bool {
        let (precision, mut least) = (&pipeline.precision, Ints::splat(simd, i32::MAX));
        let [x, y] = [Floats::simd_from(simd, self.origins.0[0]), Floats::simd_from(simd, self.origins.0[1])];
        for [across, up] in Bounds::of_tile([0; 2]).corners() {
            let value = self.interpolants.own_depths([x + across as f32, y + up as f32]);
            least = least.min(encode(value, precision.floating, precision.depth as f32));
        }
        least.simd_gt(limit).all_true()
    }

    #[inline(always)]
    pub(super) fn test_depth(
        &mut self,
        simd: S,
        pipeline: &FragmentPipeline,
        test: DepthTest,
        blocks: &mut [Block<1>],
    ) {
        match test.floating {
            None => self.test_in_format(simd, pipeline, DepthTest { floating: None, ..test }, blocks),
            Some(format) => self.test_in_format(simd, pipeline, DepthTest { floating: Some(format), ..test }, blocks),
        }
    }

    #[inline(always)]
    fn test_in_format(&mut self, simd: S, pipeline: &FragmentPipeline, test: DepthTest, blocks: &mut [Block<1>]) {
        match (pipeline.precision.samples, test.writes) {
            (1, false) => self.test_pixels(simd, DepthTest { writes: false, ..test }, blocks),
            (1, true) => self.test_pixels(simd, DepthTest { writes: true, ..test }, blocks),
            (4, true) => self.test_samples(simd, pipeline, 4, DepthTest { writes: true, ..test }, blocks),
            (samples, _) => self.test_samples(simd, pipeline, samples, test, blocks),
        }
    }

    #[inline(always)]
    fn test_pixels(&mut self, simd: S, test: DepthTest, blocks: &mut [Block<1>]) {
        let (blocks, mut next) = (&mut blocks[..BLOCKS], 0);
        for first in ones(self.patches) {
            self.test_stamps(simd, test, next..first, blocks);
            self.test_patch(simd, test, first, blocks);
            next = first + LANES;
        }
        self.test_stamps(simd, test, next..self.len, blocks);
    }

    #[inline(always)]
    fn test_stamps(&mut self, simd: S, test: DepthTest, slots: Range<usize>, blocks: &mut [Block<1>]) {
        for stamp in &mut self.stamps[slots] {
            let value = self.interpolants.of(stamp.primitive()).own_depth().at(self.origins.distance(simd, *stamp));
            stamp.live = test.run(value, stamp.live, &mut blocks[usize::from(stamp.block)]);
        }
    }

    /// A whole patch shares its primitive, and the terms of its rows and columns. That halves the work.
    #[inline(always)]
    fn test_patch(&mut self, simd: S, test: DepthTest, first: usize, blocks: &mut [Block<1>]) {
        let corner = self.stamps[first % CAPACITY];
        let function = self.interpolants.of(corner.primitive()).own_depth();
        let mut columns = [Floats::splat(simd, 0.0); PATCH_SIDE];
        for (column, x) in columns.iter_mut().enumerate() {
            [*x, _] = self.origins.distance(simd, Stamp { block: corner.block + column as u8, ..corner });
        }
        for (row, stamps) in self.stamps[first..][..LANES].as_chunks_mut::<PATCH_SIDE>().0.iter_mut().enumerate() {
            let block = usize::from(corner.block) + row * BLOCKS_ACROSS;
            let [_, y] = self.origins.distance(simd, Stamp { block: block as u8, ..corner });
            for ((stamp, &x), block) in stamps.iter_mut().zip(&columns).zip(&mut blocks[block..][..PATCH_SIDE]) {
                stamp.live = test.run(function.at([x, y]), !0, block);
            }
        }
    }

    #[inline(always)]
    fn test_samples(
        &mut self,
        simd: S,
        pipeline: &FragmentPipeline,
        samples: usize,
        test: DepthTest,
        blocks: &mut [Block<1>],
    ) {
        let offsets: [_; samples::MAX] = std::array::from_fn(|sample| sample_offset(pipeline, sample));
        for (stamp, covered) in self.stamps[..self.len].iter_mut().zip(&mut self.covered) {
            let ([x, y], function) =
                (self.origins.distance(simd, *stamp), self.interpolants.of(stamp.primitive()).own_depth());
            let (blocks, mut survivors) = (&mut blocks[usize::from(stamp.block) * samples..][..samples], 0);
            for ((block, covered), offset) in blocks.iter_mut().zip(covered).zip(&offsets) {
                *covered = test.run(function.at([x + offset[0], y + offset[1]]), stamp.live & *covered, block);
                survivors |= *covered;
            }
            stamp.live = survivors;
        }
    }
}
