//! The alpha, stencil and depth tests.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::StampQueue;
use super::depth_only::DepthTest;
use crate::board::raster::framebuffer::TileBuffers;
use crate::board::raster::pipeline::FragmentPipeline;
use crate::board::raster::plane::Block;
use crate::board::raster::precision::{DEPTH_BITS, DEPTH_MASK};
use crate::board::raster::samples::{PIXEL, alpha_threshold};
use crate::board::raster::{Compare, PixelData, StencilOp, StencilTest};
use crate::simd::{Color, Floats, Ints, Lanes, Mask, Rgba};

/// A comparison, as the run of differences that pass it. So all eight share one loop.
#[derive(Clone, Copy)]
pub(super) struct Passing {
    /// Moves the run's start to `i32::MIN`.
    bias: i32,
    end: i32,
}

impl Passing {
    #[inline(always)]
    pub fn new(compare: Compare) -> Self {
        // Beyond every difference. The run wraps round for `NotEqual`.
        const FAR: i32 = 1 << 30;
        let (start, end) = match compare {
            Compare::Never => (0, 0),
            Compare::Less => (-FAR, 0),
            Compare::Equal => (0, 1),
            Compare::LessEqual => (-FAR, 1),
            Compare::Greater => (1, FAR),
            Compare::NotEqual => (1, 0),
            Compare::GreaterEqual => (0, FAR),
            Compare::Always => (-FAR, FAR),
        };
        let bias = i32::MIN.wrapping_sub(start);
        Self { bias, end: bias.wrapping_add(end) }
    }

    #[inline(always)]
    pub fn test<S: Lanes>(self, incoming: Ints<S>, stored: Ints<S>) -> Mask<S> {
        (incoming - stored + self.bias).simd_lt(self.end)
    }
}

impl<S: Lanes> StampQueue<'_, S> {
    /// Spares the shading of stamps that the depth test will kill whole, whatever their alpha.
    #[simd]
    #[inline(never)]
    pub(super) fn drop_hidden(&mut self, simd: S, pipeline: &FragmentPipeline, compare: Compare, blocks: &[Block<1>]) {
        let (samples, passing, mut len) = (pipeline.precision.samples, Passing::new(compare), 0);
        for slot in 0..self.len {
            let (stamp, mut seen) = (self.stamps[slot], 0);
            let centres = self.origins.distance(simd, stamp);
            for (sample, block) in blocks[usize::from(stamp.block) * samples..][..samples].iter().enumerate() {
                let at = sample_at(centres, pipeline, sample);
                let depth = self.interpolants.of(stamp.primitive()).depth(at, pipeline);
                seen |= simd.bits(passing.test(depth, block.load(simd)[0] & DEPTH_MASK));
            }
            (self.stamps[len], self.covered[len]) = (stamp, self.covered[slot]);
            len += usize::from(stamp.live & seen != 0);
        }
        self.len = len;
    }

    /// SGIS_multisample's masks, and then the alpha test.
    #[simd]
    #[inline(never)]
    pub(super) fn test_alpha(&mut self, simd: S, pipeline: &FragmentPipeline) {
        let (samples, multisample) = (pipeline.precision.samples, &pipeline.multisample);
        let allowed = multisample.allowed(samples);
        for (slot, (stamp, color)) in self.stamps[..self.len].iter_mut().zip(&mut self.shading.colors).enumerate() {
            let mut alpha = pipeline.precision.fragment.nearest(*color).integers()[3];
            for (sample, covered) in self.covered[slot][..pipeline.offsets.len()].iter_mut().enumerate() {
                *covered *= (allowed >> sample & 1) as u16;
                if multisample.alpha_to_mask {
                    *covered &= alpha.simd_gt(alpha_threshold(sample, samples)).to_bitmask() as u16;
                }
            }
            if multisample.alpha_to_one {
                (*color, alpha) = (color.or(color.splat_like(Rgba::ALPHA)), Ints::splat(simd, 0xFFFF));
            }
            if let Some((compare, reference)) = pipeline.alpha_test {
                stamp.live &= Passing::new(compare).test(alpha, Ints::splat(simd, reference)).to_bitmask() as u16;
            }
        }
    }

    #[inline(always)]
    pub(super) fn test(&mut self, simd: S, pipeline: &FragmentPipeline, buffers: &mut TileBuffers) {
        match DepthTest::alone(pipeline).filter(|_| buffers.tags.is_empty()) {
            Some(test) => self.test_depth(simd, pipeline, test, buffers.depth),
            _ if pipeline.tests_depth_word() => self.test_any(simd, pipeline, buffers),
            _ if !buffers.tags.is_empty() && pipeline.writes_color() => {
                self.untag(pipeline.precision.samples, buffers.tags)
            }
            _ => {}
        }
    }

    /// For a draw without tests, which writes every sample that it covers.
    fn untag(&self, samples: usize, tags: &mut [u16]) {
        for (stamp, covered) in self.stamps[..self.len].iter().zip(&self.covered) {
            for (tags, covered) in tags[usize::from(stamp.block) * samples..][..samples].iter_mut().zip(covered) {
                *tags &= !(stamp.live & covered);
            }
        }
    }

    #[simd]
    #[inline(never)]
    fn test_any(&mut self, simd: S, pipeline: &FragmentPipeline, buffers: &mut TileBuffers) {
        let (blocks, tags, untags) = (&mut *buffers.depth, &mut *buffers.tags, pipeline.writes_color());
        let (samples, output) = (pipeline.precision.samples, &pipeline.state.output);
        let passing = Passing::new(pipeline.depth_test.unwrap_or(Compare::Always));
        let written = pipeline.depth_mask;
        let from_image = pipeline.image.as_ref().is_some_and(|image| matches!(image.data, PixelData::Depth(_)));
        for (slot, stamp) in self.stamps[..self.len].iter_mut().enumerate() {
            let (centres, mut survivors) = (self.origins.distance(simd, *stamp), 0);
            for (sample, block) in blocks[usize::from(stamp.block) * samples..][..samples].iter_mut().enumerate() {
                let covered = &mut self.covered[slot][sample];
                let live = Mask::from_bitmask(simd, (stamp.live & if samples == 1 { !0 } else { *covered }).into());
                let at = sample_at(centres, pipeline, sample);
                let depth = match from_image {
                    true => self.depths[slot],
                    false => self.interpolants.of(stamp.primitive()).depth(at, pipeline),
                };
                let [mut word] = block.load(simd);
                let mut passes = passing.test(depth, word & DEPTH_MASK) & live;
                let tagged = tags.get_mut(usize::from(stamp.block) * samples + sample);
                if let Some(&mut lanes) = tagged {
                    passes |= Mask::from_bitmask(simd, lanes.into()) & live;
                }
                if let Some(test) = &pipeline.stencil_test {
                    let (old, most) = ((word >> DEPTH_BITS) & 0xFF, pipeline.precision.stencil);
                    let (stencil_passes, new) = stencil(test, old, passes, most);
                    word =
                        live.select(word ^ ((old ^ new) & i32::from(output.stencil_mask & most)) << DEPTH_BITS, word);
                    passes &= stencil_passes;
                }
                block.store([passes.select(word ^ (word ^ depth) & written, word)]);
                *covered = simd.bits(passes);
                survivors |= *covered;
                if let Some(lanes) = tagged.filter(|_| untags) {
                    *lanes &= !*covered;
                }
            }
            stamp.live = survivors;
        }
    }
}

#[inline(always)]
fn sample_at<S: Lanes>([x, y]: [Floats<S>; 2], pipeline: &FragmentPipeline, sample: usize) -> [Floats<S>; 2] {
    let offset = sample_offset(pipeline, sample);
    [x + offset[0], y + offset[1]]
}

/// From a pixel's centre, in pixels.
#[inline(always)]
pub(super) fn sample_offset(pipeline: &FragmentPipeline, sample: usize) -> [f32; 2] {
    let offset = pipeline.offsets.get(sample).unwrap_or(&[0; 2]);
    [offset[0] as f32 / PIXEL as f32, offset[1] as f32 / PIXEL as f32]
}

/// Which lanes pass the stencil test, and their new values.
#[inline(always)]
fn stencil<S: Lanes>(test: &StencilTest, old: Ints<S>, depth_passes: Mask<S>, most: u8) -> (Mask<S>, Ints<S>) {
    let reference = Ints::splat(old.simd, test.reference.into());
    let passes = Passing::new(test.compare).test(reference & i32::from(test.mask), old & i32::from(test.mask));
    let mut results = [old; 3];
    for (result, op) in results.iter_mut().zip([test.fail, test.depth_fail, test.pass]) {
        *result = match op {
            StencilOp::Keep => old,
            StencilOp::Zero => Ints::splat(old.simd, 0),
            StencilOp::Replace => reference,
            StencilOp::Increment => (old + 1).min(i32::from(most)),
            StencilOp::Decrement => (old - 1).max(0),
            StencilOp::Invert => !old,
        };
    }
    (passes, passes.select(depth_passes.select(results[2], results[1]), results[0]))
}
