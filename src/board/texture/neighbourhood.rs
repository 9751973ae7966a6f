//! The linear filter for a magnified 3D texture whose texels have one byte or two.
//!
//! A stamp's *neighbourhood* is the 3x3x3 texels about its centre. If it holds every lane's footprint, each of the eight
//! taps has only eight texels to choose from. Those fit in 128 bits, so one shuffle takes the place of sixteen loads.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::axis::{FRACTION_BITS, HALF};
use super::layout::Layout;
use super::level_view::{LevelView, from_pairs, mix, weights};
use super::texels::MARGIN;
use crate::simd::{Color, Colors, Ints, Lanes};

/// Their mean is the stamp's centre.
const CENTRAL_LANES: [usize; 2] = [5, 10];

/// One texel, in a footprint's fixed point.
const TEXEL: i32 = 1 << FRACTION_BITS;

/// The neighbourhoods of one image.
pub struct Neighbourhoods<'a> {
    /// For each axis, the last index at which one may start, and the bytes to the next.
    last: [i32; 3],
    strides: [i32; 3],
    /// By slice and row: the bytes from the first neighbourhood's on, all of one length.
    rows: [[&'a [u8]; 3]; 3],
    /// Which of a texel's bytes is alpha, and the bits of an alpha that it lacks.
    alpha_byte: i32,
    opaque: i32,
}

impl<'a> Neighbourhoods<'a> {
    #[inline(always)]
    pub fn suit<S: Lanes>(image: &LevelView) -> bool {
        S::SHUFFLES_BYTES && image.layout.bytes() <= 2 && image.solid && image.axes.iter().all(|axis| axis.inner > 0)
    }

    #[inline(always)]
    pub fn new(LevelView { axes, bytes, layout, .. }: &LevelView<'a>) -> Self {
        let bytes = &bytes[MARGIN + axes.iter().map(|axis| (axis.border * axis.stride) as usize).sum::<usize>()..];
        let (row, slice) = (axes[1].stride as usize, axes[2].stride as usize);
        let (len, mut rows) = (bytes.len() - 2 * (row + slice), [[bytes; 3]; 3]);
        for (at, texels) in rows.as_flattened_mut().iter_mut().enumerate() {
            *texels = &bytes[at / 3 * slice + at % 3 * row..][..len];
        }
        let (alpha_byte, opaque) = if *layout == Layout::Gray8 { (0, !0xFFFF) } else { (1, 0) };
        Self { last: axes.map(|axis| axis.inner - 1), strides: axes.map(|axis| axis.stride), rows, alpha_byte, opaque }
    }

    /// Filters at the [corners](super::level_view::Footprint::corner) of some footprints, if one neighbourhood holds them.
    #[inline(always)]
    pub fn linear<S: Lanes>(&self, corner: &[Ints<S>; 3]) -> Option<Colors<S>> {
        let (simd, mut places, mut offset) = (corner[0].simd, *corner, 0);
        for (axis, place) in places.iter_mut().enumerate() {
            let sum = corner[axis].as_slice()[CENTRAL_LANES[0]] + corner[axis].as_slice()[CENTRAL_LANES[1]];
            let first = ((sum - 2 * HALF) >> (FRACTION_BITS + 1)).min(self.last[axis]).max(0);
            *place -= first * TEXEL;
            offset += first * self.strides[axis];
        }
        let [u, v, w] = places;
        if !((u | v | w) & -(2 * TEXEL)).simd_eq(0).all_true() {
            return None;
        }
        // A word holds a row's two choices. Each of a texel's bytes is doubled.
        let choices = ((u & TEXEL) << self.alpha_byte as u32) + ((v & TEXEL) << 2) + ((w & TEXEL) << 3);
        let order = (simd.double_bytes(choices, [1, 1]).bitcast::<Ints<S>>() + self.alpha_byte * 0x0101_0000).bitcast();
        let (left, right) = (offset as u32 as usize, (offset + self.strides[0]) as u32 as usize);
        let near = mix([self.taps([left, right], 0, 0, order), self.taps([left, right], 1, 0, order)], [u, v]);
        let far = mix([self.taps([left, right], 0, 1, order), self.taps([left, right], 1, 1, order)], [u, v]);
        Some(from_pairs(near.toward(far, weights(w)).words()[1] | self.opaque))
    }

    /// The two taps of a footprint's row `y` in its slice `z`.
    #[inline(always)]
    fn taps<S: Lanes>(&self, offsets: [usize; 2], y: usize, z: usize, order: u8x64<S>) -> [Colors<S>; 2] {
        let mut taps = [from_pairs(order.bitcast()); 2];
        for (tap, offset) in taps.iter_mut().zip(offsets) {
            let word =
                |z: usize, y: usize| -> i32 { bytemuck::pod_read_unaligned(&self.rows[z][y][offset..offset + 4]) };
            let choices = order.simd.repeat_words([word(z, y), word(z, y + 1), word(z + 1, y), word(z + 1, y + 1)]);
            *tap = from_pairs(choices.swizzle_dyn_within_blocks(order));
        }
        taps
    }
}
