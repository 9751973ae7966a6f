//! Writes fragments to the colour buffers.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::StampQueue;
use crate::board::raster::Equation::Add;
use crate::board::raster::Factor::{DstColor, One, OneMinusSrcAlpha, OneMinusSrcColor, SrcAlpha, SrcColor, Zero};
use crate::board::raster::formula::logic_op;
use crate::board::raster::framebuffer::TileBuffers;
use crate::board::raster::pipeline::FragmentPipeline;
use crate::board::raster::plane::Block;
use crate::board::raster::precision::Precision;
use crate::board::raster::{Blend, Buffer, Combine};
use crate::simd::{Color, Colors, Lanes, Mask, Rgba};

impl<S: Lanes> StampQueue<'_, S> {
    #[simd]
    #[inline(never)]
    pub(super) fn output(&mut self, simd: S, pipeline: &FragmentPipeline, buffers: &mut TileBuffers) {
        let (samples, mask) = (pipeline.precision.samples, pipeline.state.output.color_mask);
        if let Some(destination) = pipeline.state.destination {
            return self.write_from(simd, pipeline, destination, buffers);
        }
        for blocks in buffers.written(pipeline) {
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
        let (threshold, mask) = (threshold(simd, pipeline), pipeline.state.output.color_mask);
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
        blocks: &mut [Block<2>],
    ) {
        let (fragment, rounding) = (pipeline.precision.fragment, pipeline.precision.buffer);
        let threshold = threshold(simd, pipeline);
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
            // Away from edges, a pixel's samples are alike.
            let mut last: Option<[Colors<S>; 2]> = None;
            for (sample, block) in blocks[usize::from(stamp.block) * samples..][..samples].iter_mut().enumerate() {
                let live = stamp.live & if samples == 1 { !0 } else { self.covered[slot][sample] };
                if samples > 1 && live == !0 && mask == [!0; 4] && matches!(combine, Combine::Replace) {
                    block.store(rounded.words());
                    continue;
                }
                let stored = Colors::from_words(block.load(simd));
                let result = match (combine, last) {
                    (Combine::Replace, _) => rounded,
                    (_, Some([before, result])) if before.equals(stored) => result,
                    (Combine::Blend(blend), _) => {
                        rounding.round(blend.apply(source, stored, pipeline.blend_color), threshold)
                    }
                    (&Combine::Logic(table), _) => rounding.widen(logic_op(table, rounded, stored)),
                };
                last = Some([stored, result]);
                block.store(stored.replace(Mask::from_bitmask(simd, live.into()), stored.merge(result, mask)).words());
            }
        }
    }
}

/// What rounding to the buffer's bits adds in each lane.
#[inline(always)]
fn threshold<S: Lanes>(simd: S, pipeline: &FragmentPipeline) -> Colors<S> {
    let rounding = pipeline.precision.buffer;
    match pipeline.state.output.dither && rounding.dithers() {
        true => Colors::from_words(Block::from_fn(|lane| rounding.threshold(lane, true).words()).load(simd)),
        false => Colors::splat(simd, Rgba(rounding.half())),
    }
}
