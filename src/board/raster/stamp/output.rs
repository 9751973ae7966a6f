//! Writes fragments to the colour buffers.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::StampQueue;
use crate::board::raster::Equation::Add;
use crate::board::raster::Factor::{DstColor, One, OneMinusSrcAlpha, OneMinusSrcColor, SrcAlpha, SrcColor, Zero};
use crate::board::raster::formula::logic_op;
use crate::board::raster::framebuffer::TileBuffers;
use crate::board::raster::pipeline::FragmentPipeline;
use crate::board::raster::plane::{Block, unshare};
use crate::board::raster::precision::Precision;
use crate::board::raster::{Blend, Buffer, Combine};
use crate::simd::{Color, Colors, Lanes, Mask};

impl<S: Lanes> StampQueue<'_, S> {
    #[simd]
    #[inline(never)]
    pub(super) fn output(&mut self, simd: S, pipeline: &FragmentPipeline, buffers: &mut TileBuffers) {
        let (samples, mask) = (pipeline.precision.samples, pipeline.state.output.color_mask);
        if let Some(destination) = pipeline.state.destination {
            return self.write_from(simd, pipeline, destination, buffers);
        }
        for (blocks, shared) in buffers.color.iter_mut().zip(&mut buffers.shared).filter(|(it, _)| !it.is_empty()) {
            let blocks = (&mut **blocks, &mut **shared);
            // The usual states get loops of their own, with their constants folded in.
            macro_rules! write_as {
                ($($source:ident, $destination:ident, $samples:pat => $count:expr;)*) => {
                    match (&pipeline.state.combine, mask == [!0; 4], samples) {
                        (Combine::Replace, true, 1) => self.write(simd, pipeline, &Combine::Replace, [!0; 4], 1, blocks),
                        (Combine::Replace, true, _) => self.write(simd, pipeline, &Combine::Replace, [!0; 4], samples, blocks),
                        $((&Combine::Blend(Blend { equation: Add, source: $source, destination: $destination, .. }), true, $samples) => {
                            let blend = Blend { equation: Add, source: $source, destination: $destination, constant: [0.0; 4] };
                            self.write(simd, pipeline, &Combine::Blend(blend), [!0; 4], $count, blocks)
                        })*
                        (combine, _, 1) => self.write(simd, pipeline, combine, mask, 1, blocks),
                        (combine, ..) => self.write(simd, pipeline, combine, mask, samples, blocks),
                    }
                };
            }
            write_as! {
                SrcAlpha, OneMinusSrcAlpha, 1 => 1;
                SrcAlpha, OneMinusSrcAlpha, _ => samples;
                SrcAlpha, One, 1 => 1;
                One, One, 1 => 1;
                One, One, _ => samples;
                DstColor, Zero, 1 => 1;
                Zero, SrcColor, 1 => 1;
                One, OneMinusSrcAlpha, 1 => 1;
                Zero, OneMinusSrcColor, 1 => 1;
                DstColor, One, 1 => 1;
                DstColor, SrcColor, 1 => 1;
            }
        }
        if let Some(stale) = buffers.stale.as_mut().filter(|_| pipeline.is_opaque()) {
            for (stamp, covered) in self.stamps[..self.len].iter().zip(&self.covered) {
                let covered = if samples > 1 { &covered[..samples] } else { &[] };
                let lanes = covered.iter().fold(stamp.live, |lanes, sample| lanes & sample);
                stale.replace_colors(pipeline.state.output.buffers, stamp.block.into(), lanes);
            }
        }
    }

    /// Combines each fragment with one buffer's colour, and writes the result to them all.
    #[simd]
    #[inline(never)]
    fn write_from(&self, simd: S, pipeline: &FragmentPipeline, destination: Buffer, buffers: &mut TileBuffers) {
        let Precision { samples, fragment, buffer: rounding, .. } = pipeline.precision;
        let (threshold, mask) =
            (rounding.thresholds(simd, pipeline.state.output.dither), pipeline.state.output.color_mask);
        for ((stamp, &color), covered) in self.stamps[..self.len].iter().zip(&self.shading.colors).zip(&self.covered) {
            for (slot, covered) in (usize::from(stamp.block) * samples..).zip(&covered[..samples]) {
                let live = Mask::from_bitmask(simd, (stamp.live & if samples == 1 { !0 } else { *covered }).into());
                let read = Colors::from_words(buffers.color[destination as usize][slot].load(simd));
                let result = match &pipeline.state.combine {
                    Combine::Replace => rounding.round(color, threshold),
                    Combine::Blend(blend) => {
                        rounding.round(blend.apply(fragment.nearest(color), read, pipeline.blend_color), threshold)
                    }
                    &Combine::Logic(table) => rounding.widen(logic_op(table, rounding.round(color, threshold), read)),
                };
                for blocks in buffers.written(pipeline) {
                    let stored = Colors::from_words(blocks[slot].load(simd));
                    blocks[slot].store(stored.replace(live, stored.merge(result, mask)).words());
                }
            }
        }
    }

    #[inline(always)]
    fn write(
        &self,
        simd: S,
        pipeline: &FragmentPipeline,
        combine: &Combine,
        mask: [u16; 4],
        samples: usize,
        (blocks, shared): (&mut [Block<2>], &mut [bool]),
    ) {
        let (fragment, rounding) = (pipeline.precision.fragment, pipeline.precision.buffer);
        let threshold = rounding.thresholds(simd, pipeline.state.output.dither);
        // Under these, an alpha of 0 leaves the stored colour as it is.
        let skips_clear = matches!(
            combine,
            Combine::Blend(Blend { equation: Add, source: SrcAlpha, destination: One | OneMinusSrcAlpha, .. })
        ) && !pipeline.precision.index;
        for (slot, (stamp, &color)) in self.stamps[..self.len].iter().zip(&self.shading.colors).enumerate() {
            if skips_clear && color.integers()[3].simd_eq(0).all_true() {
                continue;
            }
            let (rounded, source) = (rounding.round(color, threshold), fragment.nearest(color));
            let (block, is_opaque) = (usize::from(stamp.block), mask == [!0; 4] && matches!(combine, Combine::Replace));
            let mut blocks = &mut blocks[block * samples..][..samples];
            if samples > 1 {
                let was_shared = shared[block];
                shared[block] = self.covers_alike(slot, samples) && (was_shared || is_opaque && stamp.live == !0);
                if shared[block] {
                    blocks = &mut blocks[..1];
                } else if was_shared {
                    unshare(blocks);
                }
            }
            for (block, &covered) in blocks.iter_mut().zip(&self.covered[slot]) {
                let (live, stored) =
                    (stamp.live & if samples == 1 { !0 } else { covered }, Colors::from_words(block.load(simd)));
                let result = match combine {
                    Combine::Replace => rounded,
                    Combine::Blend(blend) => {
                        rounding.round(blend.apply(source, stored, pipeline.blend_color), threshold)
                    }
                    &Combine::Logic(table) => rounding.widen(logic_op(table, rounded, stored)),
                };
                block.store(stored.replace(Mask::from_bitmask(simd, live.into()), stored.merge(result, mask)).words());
            }
        }
    }

    /// Whether a stamp has every sample of its live lanes.
    #[inline(always)]
    pub(super) fn covers_alike(&self, slot: usize, samples: usize) -> bool {
        let live = self.stamps[slot].live;
        self.covered[slot][..samples].iter().fold(live, |all, lanes| all & lanes) == live
    }
}
