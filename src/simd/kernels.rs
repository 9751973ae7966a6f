//! The few operations that `fearless_simd` lacks, for each instruction set.

#![allow(unsafe_code, reason = "gathers, assembly and the floating-point control register have no safe form")]

use fearless_simd::prelude::*;
use fearless_simd::{i32x4, u8x64, u32x16, u64x8};

use super::{Floats, Ints, Mask, Pairs};

/// In each byte of a word, where that word starts within its 128 bits.
const WORD_STARTS: [i32; 16] = {
    let (b, c, d) = (0x0404_0404, 0x0808_0808, 0x0C0C_0C0C);
    [0, b, c, d, 0, b, c, d, 0, b, c, d, 0, b, c, d]
};

/// An instruction set that the board runs on.
pub trait Lanes: Simd {
    /// Whether it has an instruction that shuffles bytes by a vector of indexes.
    const SHUFFLES_BYTES: bool = true;

    /// The top half of each product.
    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        let (low, high) = a.widening_mul(b);
        (low >> 16).narrow(high >> 16)
    }

    /// [`Real::vmax`](super::Real::vmax). x86's own maximum treats NaN just so; others' do not.
    #[inline(always)]
    fn larger(self, values: Floats<Self>, bounds: Floats<Self>) -> Floats<Self> {
        if cfg!(target_arch = "x86_64") { values.max(bounds) } else { values.simd_gt(bounds).select(values, bounds) }
    }

    /// [`Real::vmin`](super::Real::vmin).
    #[inline(always)]
    fn smaller(self, values: Floats<Self>, bounds: Floats<Self>) -> Floats<Self> {
        if cfg!(target_arch = "x86_64") { values.min(bounds) } else { values.simd_lt(bounds).select(values, bounds) }
    }

    /// [`Real::nearest`](super::Real::nearest).
    #[inline(always)]
    fn nearest(self, values: Floats<Self>) -> Ints<Self> {
        nearest_by_conversion(values)
    }

    /// A bit for each lane that is negative.
    #[inline(always)]
    fn signs(self, values: Ints<Self>) -> u16 {
        values.simd_lt(0).to_bitmask() as u16
    }

    /// A bit for each lane that is set.
    #[inline(always)]
    fn bits(self, mask: Mask<Self>) -> u16 {
        self.signs(mask.to_vector())
    }

    /// Clamps both to 0..=65535, and makes them the halves of each lane.
    #[inline(always)]
    fn pair(self, low: Ints<Self>, high: Ints<Self>) -> Pairs<Self> {
        (low.max(0).min(0xFFFF) | high.max(0).min(0xFFFF) << 16).bitcast()
    }

    /// Transposes the 4x4 matrix in each 128 bits.
    #[inline(always)]
    fn transpose(self, rows: [Floats<Self>; 4]) -> [Floats<Self>; 4] {
        let mut columns = rows;
        for (column, vector) in columns.iter_mut().enumerate() {
            *vector = Floats::from_fn(self, |lane| rows[lane % 4].as_slice()[lane / 4 * 4 + column]);
        }
        columns
    }

    /// Widens two bytes of each word from 8 bits to 16.
    #[inline(always)]
    fn double_bytes(self, words: Ints<Self>, [low, high]: [u8; 2]) -> Pairs<Self> {
        let order = Ints::simd_from(self, WORD_STARTS) + i32::from_le_bytes([low, low, high, high]);
        words.swizzle_dyn_within_blocks(order.bitcast::<u8x64<Self>>()).bitcast()
    }

    /// The same four words in every 128 bits.
    #[inline(always)]
    fn repeat_words(self, words: [i32; 4]) -> Ints<Self> {
        Ints::block_splat(i32x4::simd_from(self, words))
    }

    /// The word at each byte offset. An offset past the end reads the last word instead.
    #[inline(always)]
    fn gather(self, bytes: &[u8], offsets: Ints<Self>) -> Ints<Self> {
        Ints::simd_from(self, Offsets::within(bytes.len(), 4, offsets).read(bytes))
    }

    /// The two words at each byte offset.
    #[inline(always)]
    fn gather_two(self, bytes: &[u8], offsets: Ints<Self>) -> [Ints<Self>; 2] {
        let [both] = self.load_pairs([bytes], &Offsets::within(bytes.len(), 8, offsets));
        both
    }

    /// [`Self::gather`] from each of some rows, at offsets that were stored a while ago.
    #[inline(always)]
    fn load_words<const N: usize>(self, rows: [&[u8]; N], offsets: &Offsets) -> [Ints<Self>; N] {
        let mut words = [Ints::splat(self, 0); N];
        for (words, row) in words.iter_mut().zip(rows) {
            *words = Ints::simd_from(self, offsets.read(row));
        }
        words
    }

    /// The same for [`Self::gather_two`].
    #[inline(always)]
    fn load_pairs<const N: usize>(self, rows: [&[u8]; N], offsets: &Offsets) -> [[Ints<Self>; 2]; N] {
        let mut pairs = [[Ints::splat(self, 0); 2]; N];
        for (pair, row) in pairs.iter_mut().zip(rows) {
            let both: [u64; 16] = offsets.read(row);
            let low: Ints<Self> = u64x8::from_slice(self, &both[..8]).bitcast();
            *pair = low.deinterleave(u64x8::from_slice(self, &both[8..]).bitcast::<Ints<Self>>()).into();
        }
        pairs
    }
}

#[inline(always)]
pub(super) fn nearest_by_conversion<S: Simd>(values: Floats<S>) -> Ints<S> {
    values.abs().simd_lt(2_147_483_648.0).select(values.round_ties_even().to_int(), Ints::splat(values.simd, i32::MIN))
}

/// Sixteen byte offsets, none of them above a known limit.
///
/// Reading single lanes of a vector that has only just been stored is slow: on Zen 3 it costs a linear filter 25 cycles
/// on top of 38. So hot loops store a queue's offsets first, and load through them afterwards.
#[derive(Clone, Copy, Default)]
#[repr(C, align(32))]
pub struct Offsets {
    lanes: [u32; 16],
    limit: u32,
}

impl Offsets {
    /// Limits offsets so that `size` bytes at each lie inside `len`.
    #[inline(always)]
    pub fn within<S: Simd>(len: usize, size: usize, offsets: Ints<S>) -> Self {
        let limit = len.saturating_sub(size).min(i32::MAX as usize) as u32;
        Self { lanes: offsets.cast_unsigned().min(limit).to_array(), limit }
    }

    /// Whether every lane has the [first](Self::first) one's.
    #[inline(always)]
    pub fn are_equal<S: Simd>(&self, simd: S) -> bool {
        u32x16::load_array_ref(simd, &self.lanes).simd_eq(self.lanes[0]).all_true()
    }

    #[inline(always)]
    pub fn first(&self) -> usize {
        self.lanes[0] as usize
    }

    /// The offsets, once it has made sure that a `T` at each lies inside `bytes`.
    #[inline(always)]
    pub(super) fn inside<T>(&self, bytes: &[u8]) -> &[u32; 16] {
        assert!(self.limit as usize + size_of::<T>() <= bytes.len());
        &self.lanes
    }

    #[inline(always)]
    fn read<T: bytemuck::Pod>(&self, bytes: &[u8]) -> [T; 16] {
        let mut values = [T::zeroed(); 16];
        for (value, &offset) in values.iter_mut().zip(self.inside::<T>(bytes)) {
            // SAFETY: `inside` keeps the read inside `bytes`, and any bits make a `Pod`.
            *value = unsafe { bytes.as_ptr().add(offset as usize).cast::<T>().read_unaligned() };
        }
        values
    }
}

#[cfg(target_arch = "aarch64")]
impl Lanes for fearless_simd::Neon {}

/// Starts to bring some memory into the cache.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 has a stable prefetch"))]
pub fn prefetch<T>(values: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for line in (0..size_of_val(values)).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 has SSE, and a prefetch reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(values.as_ptr().cast::<i8>().wrapping_add(line)) };
    }
}
