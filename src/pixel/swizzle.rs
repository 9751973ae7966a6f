//! Reorders the bytes of 8-bit pixels, four pixels at a time.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x16};

/// An index that selects zero.
const NONE: u8 = 0xff;

/// A shuffle from one order of bytes to another.
pub struct Swizzle {
    level: Level,
    /// The bytes in a pixel of the source and of the destination.
    widths: [usize; 2],
    indices: [u8; 16],
    ones: [u8; 16],
}

impl Swizzle {
    /// To RGBA, from pixels whose bytes are the components `order`. Absent colour is 0, and absent alpha 1.
    pub fn unpacking(order: &[usize], luminance: bool) -> Self {
        let find = |component| order.iter().position(|&held| held == component);
        let picks = [0, 1, 2, 3].map(|component| find(if luminance && component < 3 { 0 } else { component }));
        let mut swizzle = Self::new(order.len(), &picks);
        if picks[3].is_none() {
            swizzle.ones = std::array::from_fn(|byte| if byte % 4 == 3 { 0xff } else { 0 });
        }
        swizzle
    }

    /// From RGBA, to pixels whose bytes are the components `order`.
    pub fn packing(order: &[usize]) -> Self {
        Self::new(4, &order.iter().copied().map(Some).collect::<Vec<_>>())
    }

    fn new(source_width: usize, picks: &[Option<usize>]) -> Self {
        let index = |byte: usize| {
            let (pixel, pick) = (byte / picks.len(), picks[byte % picks.len()]);
            pick.filter(|_| pixel < 4).map_or(NONE, |pick| (pixel * source_width + pick) as u8)
        };
        let widths = [source_width, picks.len()];
        Self { level: Level::new(), widths, indices: std::array::from_fn(index), ones: [0; 16] }
    }

    /// Both rows hold the same number of pixels.
    pub fn apply(&self, from: &[u8], to: &mut [u8]) {
        dispatch!(self.level, simd => self.shuffle(simd, from, to));
    }

    #[inline(always)]
    fn shuffle<S: Simd>(&self, simd: S, mut from: &[u8], mut to: &mut [u8]) {
        let (indices, ones) = (u8x16::from_slice(simd, &self.indices), u8x16::from_slice(simd, &self.ones));
        let [from_step, to_step] = self.widths.map(|width| (4 * width).min(16));
        while from.len() >= 16 && to.len() >= 16 {
            (u8x16::from_slice(simd, &from[..16]).swizzle_dyn_precise(indices) | ones).store_slice(&mut to[..16]);
            (from, to) = (&from[from_step..], &mut to[to_step..]);
        }
        // A whole vector would reach past the end of a row.
        for (from, to) in from.chunks(from_step).zip(to.chunks_mut(to_step)) {
            for ((byte, &index), one) in to.iter_mut().zip(&self.indices).zip(self.ones) {
                *byte = from.get(usize::from(index)).unwrap_or(&0) | one;
            }
        }
    }
}
