//! What else decides that a pixel has a fragment: stipples, round points, antialiasing, and an image's holes.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{Stamp, StampQueue};
use crate::board::raster::PixelData;
use crate::board::raster::bounds::{BLOCK, BLOCKS_ACROSS, Bounds};
use crate::board::raster::pipeline::FragmentPipeline;
use crate::board::raster::samples::PIXEL;
use crate::simd::Lanes;

impl Stamp {
    /// The block's first pixel in the drawable.
    #[inline(always)]
    pub(super) fn corner(&self, tile: Bounds) -> [i32; 2] {
        let (column, row) = (usize::from(self.block) % BLOCKS_ACROSS, usize::from(self.block) / BLOCKS_ACROSS);
        [tile.left + column as i32 * BLOCK, tile.bottom + row as i32 * BLOCK]
    }
}

impl<S: Lanes> StampQueue<'_, S> {
    #[simd]
    #[inline(never)]
    pub(super) fn apply_holes(&mut self, simd: S, pipeline: &FragmentPipeline, tile: Bounds) {
        for (slot, stamp) in self.stamps[..self.len].iter_mut().enumerate() {
            let covered = stamp.live;
            if let (Some(rows), true) = (&pipeline.state.polygon_stipple, self.coverages[stamp.primitive()].0) {
                let [x, y] = stamp.corner(tile);
                let nibbles = (0..BLOCK).map(|row| (rows[(y + row) as usize % 32] >> (x % 32) & 0xF) << (row * BLOCK));
                stamp.live &= nibbles.sum::<u32>() as u16;
            }
            let coverage = &self.coverages[stamp.primitive()].1;
            if coverage.is_partial() {
                let [x, y] = self.origins.distance(simd, *stamp);
                let mut live = 0;
                for (covered, offset) in self.covered[slot].iter_mut().zip(&pipeline.offsets) {
                    let at = [x + offset[0] as f32 / PIXEL as f32, y + offset[1] as f32 / PIXEL as f32];
                    *covered &= coverage.holds(at).to_bitmask() as u16;
                    live |= *covered;
                }
                if !pipeline.is_multisampled() {
                    live = coverage.fraction([x, y]).simd_gt(0.0).to_bitmask() as u16;
                }
                stamp.live &= live;
            }
            if let Some(image) = &pipeline.image {
                let (sources, lanes) = image.sources(simd, stamp.corner(tile));
                stamp.live &= lanes;
                if let PixelData::Depth(depths) = &image.data {
                    let depths = simd.gather(bytemuck::cast_slice(depths), sources << 2).to_array();
                    self.depths[slot] =
                        depths.map(|depth| pipeline.precision.narrow_depth(depth as u32)).simd_into(simd);
                }
            }
            self.fragments -= (covered & !stamp.live).count_ones();
        }
    }
}
