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
use crate::simd::{Color, Colors, Lanes, Mask, Rgba};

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
                        (Combine::Replace, true, 4) => self.write(simd, pipeline, &Combine::Replace, [!0; 4], 4, blocks),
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
                SrcAlpha, OneMinusSrcAlpha, 4 => 4;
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
        let (samples, state) = (pipeline.precision.samples, &*pipeline.state);
        let merger = Merger::new(simd, pipeline, &state.combine, state.output.color_mask);
        for ((stamp, &color), covered) in self.stamps[..self.len].iter().zip(&self.shading.colors).zip(&self.covered) {
            let source = merger.source(color);
            for (slot, covered) in (usize::from(stamp.block) * samples..).zip(&covered[..samples]) {
                let result = merger.combine(source, &buffers.color[destination as usize][slot]);
                for blocks in buffers.written(pipeline) {
                    merger.store(&mut blocks[slot], stamp.live & if samples == 1 { !0 } else { *covered }, result);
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
        let merger = Merger::new(simd, pipeline, combine, mask);
        let is_opaque = mask == [!0; 4] && matches!(combine, Combine::Replace);
        // Under these, an alpha of 0 leaves the stored colour as it is.
        let skips_clear = matches!(
            combine,
            Combine::Blend(Blend { equation: Add, source: SrcAlpha, destination: One | OneMinusSrcAlpha, .. })
        ) && !pipeline.precision.index;
        for ((stamp, &color), covered) in self.stamps[..self.len].iter().zip(&self.shading.colors).zip(&self.covered) {
            if skips_clear && (color.words()[1] & !0xFFFF).simd_eq(0).all_true() {
                continue;
            }
            let (source, block) = (merger.source(color), usize::from(stamp.block));
            let blocks = &mut blocks[block * samples..][..samples];
            if samples > 1 {
                let was_shared = shared[block];
                shared[block] =
                    stamp.covers_alike(&covered[..samples]) && (was_shared || is_opaque && stamp.live == !0);
                if !shared[block] {
                    if was_shared {
                        unshare(blocks);
                    }
                    for (block, covered) in blocks.iter_mut().zip(covered) {
                        let result = merger.combine(source, block);
                        merger.store(block, stamp.live & covered, result);
                    }
                    continue;
                }
            }
            let result = merger.combine(source, &blocks[0]);
            merger.store(&mut blocks[0], stamp.live, result);
        }
    }
}

/// What stands between fragments' colours and a block: blending or a logic op, rounding, and the write mask.
struct Merger<'a, S: Lanes> {
    combine: &'a Combine,
    mask: [u16; 4],
    precision: Precision,
    threshold: Colors<S>,
    blend_color: Rgba,
}

impl<'a, S: Lanes> Merger<'a, S> {
    #[inline(always)]
    fn new(simd: S, pipeline: &FragmentPipeline, combine: &'a Combine, mask: [u16; 4]) -> Self {
        let (precision, blend_color) = (pipeline.precision, pipeline.blend_color);
        let threshold = precision.buffer.thresholds(simd, pipeline.state.output.dither);
        Self { combine, mask, precision, threshold, blend_color }
    }

    /// Colours at the precision in which they are combined.
    #[inline(always)]
    fn source(&self, color: Colors<S>) -> Colors<S> {
        match self.combine {
            Combine::Blend(_) => self.precision.fragment.nearest(color),
            Combine::Replace | Combine::Logic(_) => self.precision.buffer.round(color, self.threshold),
        }
    }

    #[inline(always)]
    fn combine(&self, source: Colors<S>, block: &Block<2>) -> Colors<S> {
        let (stored, rounding) = (Colors::from_words(block.load(source.rb.simd)), self.precision.buffer);
        match self.combine {
            Combine::Replace => source,
            Combine::Blend(blend) => rounding.round(blend.apply(source, stored, self.blend_color), self.threshold),
            &Combine::Logic(table) => rounding.widen(logic_op(table, source, stored)),
        }
    }

    #[inline(always)]
    fn store(&self, block: &mut Block<2>, lanes: u16, color: Colors<S>) {
        let simd = color.rb.simd;
        let stored = Colors::from_words(block.load(simd));
        block.store(stored.replace(Mask::from_bitmask(simd, lanes.into()), stored.merge(color, self.mask)).words());
    }
}
