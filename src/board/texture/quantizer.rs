//! [`keep`](super::layout::keep) for rows of colours: in 16-bit lanes, and without a division.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;
use fearless_simd_macros::simd;

use super::layout::{Layout, keep, spread, store};
use crate::machine::StoredFormat;
use crate::simd::{Job, Lanes, Pairs};

/// How many colours fill a vector.
const RUN: usize = 8;
/// The orders in which components may come out.
const RGBA: [usize; 4] = [0, 1, 2, 3];
const QUAD_16: [usize; 4] = [0, 2, 1, 3];

/// What rounding to a format needs, for each component of the result.
#[derive(Clone, Copy, Debug)]
pub struct Quantizer {
    format: StoredFormat,
    /// The component that it comes from.
    sources: [u16; 4],
    /// The bits that it keeps, or 0 for a constant; and those that it drops.
    kept: [u16; 4],
    dropped: [u16; 4],
    /// 65536 over the greatest value of its bits.
    reciprocal: [u16; 4],
    forced: [u16; 4],
}

/// A [`Quantizer`] in vectors.
struct Wide<S: Lanes> {
    order: u8x64<S>,
    constants: [Pairs<S>; 4],
}

impl Quantizer {
    pub fn new(format: StoredFormat) -> Self {
        let bits = format.bits.map(|bits| u32::from(bits.clamp(1, 16)));
        let each = |value: fn(u32) -> u32| spread(format.base, bits.map(|bits| value(bits) as u16), [0; 2]);
        Self {
            format,
            sources: spread(format.base, [0, 1, 2, 3], [0; 2]),
            kept: each(|bits| !(0xFFFF >> bits)),
            dropped: each(|bits| 0xFFFF >> bits),
            reciprocal: each(|bits| (65536 / ((1 << bits) - 1)).min(65535)),
            forced: spread(format.base, [0; 4], [0, !0]),
        }
    }

    #[inline(always)]
    fn widen<S: Lanes>(&self, simd: S, order: [usize; 4]) -> Wide<S> {
        let mut constants = [Pairs::splat(simd, 0); 4];
        for (vector, four) in constants.iter_mut().zip([self.kept, self.dropped, self.reciprocal, self.forced]) {
            *vector = repeat(simd, [four[order[0]], four[order[1]], four[order[2]], four[order[3]]]);
        }
        // The numbers of a component's two bytes. Every other colour lies in the top half of its 128 bits.
        let bytes = |at: usize| self.sources[order[at]] * 0x0202 + 0x0100;
        let halves: [u16; 32] = bytemuck::cast([[[0_u16; 4], [0x0808; 4]]; 4]);
        let order = repeat(simd, [bytes(0), bytes(1), bytes(2), bytes(3)]) + Pairs::simd_from(simd, halves);
        Wide { order: order.bitcast(), constants }
    }
}

#[inline(always)]
fn repeat<S: Lanes>(simd: S, four: [u16; 4]) -> Pairs<S> {
    Pairs::simd_from(simd, bytemuck::cast::<_, [u16; 32]>([four; RUN]))
}

impl<S: Lanes> Wide<S> {
    #[inline(always)]
    fn keep(&self, colors: &[[u16; 4]; RUN]) -> [[u16; 4]; RUN] {
        let ([kept, dropped, reciprocal, forced], simd) = (self.constants, self.order.simd);
        let bytes = u8x64::from_slice(simd, bytemuck::cast_slice(colors));
        let components: Pairs<S> = bytes.swizzle_dyn_within_blocks(self.order).bitcast();
        let top = (components - simd.mul_high(components, dropped) + (dropped >> 1)) & kept;
        // The result's low bits are `dropped` times the result, over 65535. A rough result gives them exactly: a test
        // tries every value in every width.
        let rough = top + simd.mul_high(top, reciprocal);
        let low = simd.mul_high(rough, dropped) + ((rough * dropped) >> 15);
        bytemuck::cast((top | low | forced).to_array())
    }

    /// The last, short run of a row.
    #[inline(always)]
    fn keep_rest(&self, rest: &[[u16; 4]]) -> [[u16; 4]; RUN] {
        let mut run = [[0; 4]; RUN];
        run[..rest.len()].copy_from_slice(rest);
        self.keep(&run)
    }

    #[inline(always)]
    fn keep_all(&self, colors: &[[u16; 4]], kept: &mut [u8]) {
        let ((runs, rest), (slots, last)) = (colors.as_chunks(), kept.as_chunks_mut::<{ 8 * RUN }>());
        for (slot, run) in slots.iter_mut().zip(runs) {
            *slot = bytemuck::cast(self.keep(run));
        }
        if !rest.is_empty() {
            last.copy_from_slice(bytemuck::cast_slice(&self.keep_rest(rest)[..rest.len()]));
        }
    }
}

/// Rounds colours where they lie.
pub struct Keep<'a>(pub Quantizer, pub &'a mut [[u16; 4]]);

impl Job for Keep<'_> {
    fn scalar(self) {
        self.1.iter_mut().for_each(|color| *color = keep(self.0.format, *color));
    }

    #[simd]
    fn wide<S: Lanes>(self, simd: S) {
        let quantizer = self.0.widen(simd, RGBA);
        for run in self.1.chunks_mut(RUN) {
            let kept = quantizer.keep_rest(run);
            run.copy_from_slice(&kept[..run.len()]);
        }
    }
}

/// Rounds colours, and makes them a row of texels.
pub struct StoreShorts<'a> {
    pub quantizer: Quantizer,
    pub layout: Layout,
    pub colors: &'a [[u16; 4]],
    pub row: &'a mut [u8],
}

impl Job for StoreShorts<'_> {
    fn scalar(self) {
        for (slot, &color) in self.row.chunks_mut(self.layout.bytes()).zip(self.colors) {
            let texel = self.layout.encode(keep(self.quantizer.format, color));
            slot.copy_from_slice(&bytemuck::bytes_of(&texel)[..slot.len()]);
        }
    }

    #[simd]
    fn wide<S: Lanes>(self, simd: S) {
        const PART: usize = 128;
        let Self { quantizer, layout, colors, row } = self;
        if layout == Layout::Quad16 {
            return quantizer.widen(simd, QUAD_16).keep_all(colors, row);
        }
        let (quantizer, mut room) = (quantizer.widen(simd, RGBA), [[0; 4]; PART]);
        for (colors, row) in colors.chunks(PART).zip(row.chunks_mut(PART * layout.bytes())) {
            let kept = &mut room[..colors.len()];
            quantizer.keep_all(colors, bytemuck::cast_slice_mut(kept));
            match layout {
                Layout::Gray8 => store::<1, _>(row, kept, |&color| Layout::Gray8.encode(color)),
                Layout::Pair8 => store::<2, _>(row, kept, |&color| Layout::Pair8.encode(color)),
                Layout::Quad8 => store::<4, _>(row, kept, |&color| Layout::Quad8.encode(color)),
                Layout::Pair16 => store::<4, _>(row, kept, |&color| Layout::Pair16.encode(color)),
                _ => store::<4, _>(row, kept, |&color| Layout::Depth.encode(color)),
            }
        }
    }
}
