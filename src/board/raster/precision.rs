//! Colours and depths at the precision of a visual.
//!
//! A colour buffer keeps each component widened to 16 bits, so reading one needs no conversion.

use fearless_simd::prelude::*;

use super::bounds::LANES;
use super::depth::FloatingDepth;
use super::plane::{Block, Plane};
use crate::machine::{ColorModel, RasterRules, Visual};
use crate::simd::{Color, Colors, Ints, Lanes, Rgba};

/// A depth word has the stencil value above this many bits of depth.
pub const DEPTH_BITS: u32 = 24;
pub const DEPTH_MASK: i32 = (1 << DEPTH_BITS) - 1;

/// Bayer's matrix (inferred: no source gives any machine's pattern).
const DITHER: [u32; LANES] = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/// Only components of fewer than 8 bits are dithered (inferred).
const FINEST_DITHERED_STEP: u16 = 1 << 9;

/// The accumulation buffer keeps no more bits than this, besides the sign: a float must round them exactly.
const ACCUM_BITS: u32 = 22;

/// The constants that round each component to its number of bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rounding {
    /// The value of the lowest bit kept; 0 for an index, which is masked and not rounded.
    step: [u16; 4],
    kept: [u16; 4],
    /// A component's top bits, times this, fill its low ones.
    widening: [u16; 4],
    /// All ones if the buffer has no alpha.
    absent_alpha: u16,
}

impl Rounding {
    pub fn new(model: ColorModel) -> Self {
        let mut rounding = Self::default();
        match model {
            ColorModel::Rgba(red, green, blue, alpha) => {
                for (at, bits) in [red, green, blue, alpha].into_iter().enumerate().filter(|&(_, bits)| bits > 0) {
                    let step = 0x1_0000_u32 >> bits.min(16);
                    rounding.step[at] = step as u16;
                    rounding.kept[at] = (0x1_0000 - step) as u16;
                    rounding.widening[at] = ((step - 1) << 16).div_ceil(0x1_0000 - step) as u16;
                }
            }
            ColorModel::Index(bits) => rounding.kept[0] = (0xFFFF_u32 >> (16 - bits.min(16))) as u16,
        }
        rounding.absent_alpha = if rounding.kept[3] == 0 { !0 } else { 0 };
        rounding
    }

    /// What [`Self::round`] adds to go to the nearest value.
    #[inline(always)]
    pub fn half(&self) -> [u16; 4] {
        [self.step[0] / 2, self.step[1] / 2, self.step[2] / 2, self.step[3] / 2]
    }

    #[inline(always)]
    pub fn dithers(&self) -> bool {
        self.step.iter().any(|&step| step >= FINEST_DITHERED_STEP)
    }

    /// What it adds in one lane of a block.
    pub fn threshold(&self, lane: usize, dither: bool) -> Rgba {
        let dithered = |step: u16| (u32::from(step) * (2 * DITHER[lane] + 1) / (2 * LANES as u32)) as u16;
        Rgba(self.step.map(|step| if dither && step >= FINEST_DITHERED_STEP { dithered(step) } else { step / 2 }))
    }

    /// [`Self::threshold`] in every lane.
    #[inline(always)]
    pub fn thresholds<S: Lanes>(&self, simd: S, dither: bool) -> Colors<S> {
        let half = Colors::splat(simd, Rgba(self.half()));
        if !dither || !self.dithers() {
            return half;
        }
        let shares =
            Colors::all((Ints::simd_from(simd, DITHER.map(u32::cast_signed)) * 2 + 1) * (0x8000 / LANES as i32));
        half.merge(
            shares.mul_high(half.splat_like(self.step)),
            self.step.map(|step| u16::from(step >= FINEST_DITHERED_STEP) * !0),
        )
    }

    /// Scales 65535 down to the greatest value that is kept, adds the threshold, and drops the low bits.
    #[inline(always)]
    pub fn round<C: Color>(&self, color: C, threshold: C) -> C {
        self.widen(color.wrapping_sub(color.mul_high(color.splat_like(self.step))).wrapping_add(threshold))
    }

    #[inline(always)]
    pub fn nearest<C: Color>(&self, color: C) -> C {
        self.round(color, color.splat_like(self.half()))
    }

    /// Drops the bits that the buffer lacks.
    #[inline(always)]
    pub fn widen<C: Color>(&self, color: C) -> C {
        let top = color.and(color.splat_like(self.kept));
        top.wrapping_add(top.mul_high(color.splat_like(self.widening))).or(color.splat_like([
            0,
            0,
            0,
            self.absent_alpha,
        ]))
    }
}

/// A visual, and the machine's precision, as the fragment stages need them.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    pub buffer: Rounding,
    /// For a fragment's colour on its way to the alpha test and to blending.
    pub fragment: Rounding,
    pub index: bool,
    /// The greatest depth and stencil values.
    pub depth: i32,
    pub stencil: u8,
    /// `None` if the steps of depth are all of one size.
    pub floating: Option<FloatingDepth>,
    /// The value that stands for 1 in the accumulation buffer.
    pub accum: i32,
    /// At least 1.
    pub samples: usize,
}

impl Precision {
    pub fn new(visual: Visual, rules: RasterRules) -> Self {
        let index = matches!(visual.color, ColorModel::Index(_));
        let bits = if index { 16 } else { rules.color_bits };
        let ones = |bits: u8, most: u32| (1 << u32::from(bits).min(most)) - 1;
        Self {
            buffer: Rounding::new(visual.color),
            fragment: Rounding::new(ColorModel::Rgba(bits, bits, bits, bits)),
            index,
            depth: ones(visual.depth, DEPTH_BITS),
            stencil: ones(visual.stencil, 8) as u8,
            floating: rules
                .depth_fraction_bits(visual.depth)
                .map(|bits| FloatingDepth::new(bits, ones(visual.depth, DEPTH_BITS))),
            accum: ones(visual.accum.saturating_sub(1), ACCUM_BITS),
            samples: usize::from(visual.samples).clamp(1, super::samples::MAX),
        }
    }

    /// The mean of the samples of a block's pixels. An index takes its first sample.
    #[inline(always)]
    pub fn resolve(&self, plane: &Plane<2>, block: usize) -> [[u16; 4]; LANES] {
        if self.samples == 1 || self.index {
            return colors(plane.block(block, 0));
        }
        let mut sums = [0; 4 * LANES];
        for sample in 0..self.samples {
            let sample = colors(plane.block(block, sample));
            sums.iter_mut().zip(sample.as_flattened()).for_each(|(sum, &part)| *sum += u32::from(part));
        }
        let mean = |sums: [u32; 4]| self.buffer.nearest(Rgba(sums.map(|sum| (sum >> self.samples.ilog2()) as u16))).0;
        bytemuck::cast::<_, [_; LANES]>(sums).map(mean)
    }

    /// The bits of a depth word that an [`Output::depth_mask`](super::Output::depth_mask) lets through.
    pub fn writable_depth(&self, mask: u32) -> i32 {
        let unused = DEPTH_BITS - self.depth.count_ones();
        match (mask as i32 & DEPTH_MASK) >> unused {
            all if all == self.depth => DEPTH_MASK,
            some => some,
        }
    }

    /// From the FIFO's depths, which run to `u32::MAX`.
    pub fn narrow_depth(&self, depth: u32) -> i32 {
        if let Some(floating) = self.floating {
            return floating.code(f64::from(depth) / f64::from(u32::MAX));
        }
        ((u64::from(depth) * self.depth as u64 + u64::from(u32::MAX / 2)) / u64::from(u32::MAX)) as i32
    }

    #[inline(always)]
    pub fn widen_depths(&self, words: &[i32], depths: &mut [u32]) {
        // A copy cannot change under the loop, which is then vectorised.
        let precision = *self;
        for (depth, &word) in depths.iter_mut().zip(words) {
            *depth = precision.widen_depth(word);
        }
    }

    #[inline(always)]
    pub fn widen_depth(&self, word: i32) -> u32 {
        let depth = match self.floating {
            Some(floating) => floating.window_z(word & DEPTH_MASK) * f64::from(u32::MAX),
            None => f64::from(word & DEPTH_MASK) * (f64::from(u32::MAX) / f64::from(self.depth.max(1))),
        };
        // Adding 2^52 leaves the nearest integer in the low bits, and unlike a cast, that is vectorised.
        (depth + (1_u64 << 52) as f64).to_bits() as u32
    }
}

/// From the words of [`Rgba::words`].
#[inline(always)]
fn colors(Block([rb, ga]): Block<2>) -> [[u16; 4]; LANES] {
    let mut colors = [[0; 4]; LANES];
    for (color, (rb, ga)) in colors.iter_mut().zip(rb.into_iter().zip(ga)) {
        *color = bytemuck::cast([rb & 0xFFFF | ga << 16, (rb >> 16) & 0xFFFF | ga & !0xFFFF]);
    }
    colors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_that_a_buffer_can_hold_survives_rounding_and_dithering() {
        for bits in 1..=16 {
            let rounding = Rounding::new(ColorModel::Rgba(bits, bits, bits, bits));
            let most = (1_u32 << bits) - 1;
            for value in 0..=most {
                let exact = Rgba([((value * 65535 + most / 2) / most) as u16; 4]);
                let held = rounding.round(exact, rounding.threshold(value as usize % LANES, true));
                assert_eq!(u32::from(held.0[0]) >> (16 - bits), value, "{bits} bits");
                assert!(held.0[0].abs_diff(exact.0[0]) <= 1, "{value} in {bits} bits");
            }
        }
    }
}
