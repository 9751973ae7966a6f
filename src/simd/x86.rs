//! [`Lanes`] in x86-64's own instructions.
//!
//! The multiplications are in assembly because the compiler takes the intrinsic apart, and when one side is a loop's
//! constant it cannot put it together again. That halves the fill rate. Left to itself, it also takes signs by a chain of
//! four shuffles.

#![allow(unsafe_code, reason = "gathers and assembly have no safe form")]

use std::arch::asm;
use std::arch::x86_64::*;

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, Sse2, f32x4, f32x8, i32x4, i32x8, kernel, u16x8, u16x16};

use super::{Floats, Ints, Lanes, Offsets, Pairs};

/// Applies an operation to each half of its vectors, or each quarter.
macro_rules! in_parts {
    (2, $operation:ident($simd:expr, $($vector:expr),*)) => {
        $operation($simd, $($vector.split().0),*).combine($operation($simd, $($vector.split().1),*))
    };
    (4, $operation:ident($simd:expr, $($vector:expr),*)) => {
        in_parts!(2, $operation($simd, $($vector.split().0),*)).combine(in_parts!(2, $operation($simd, $($vector.split().1),*)))
    };
}

/// [`Lanes::transpose`], from the operations that mix two vectors' low and high halves.
macro_rules! transpose {
    ($rows:expr, $low:ident, $high:ident, $shuffle:ident, $simd:expr) => {{
        let [a, b, c, d] = [$rows[0].into(), $rows[1].into(), $rows[2].into(), $rows[3].into()];
        let [ab_low, ab_high, cd_low, cd_high] = [$low(a, b), $high(a, b), $low(c, d), $high(c, d)];
        [
            $shuffle::<0x44>(ab_low, cd_low).simd_into($simd),
            $shuffle::<0xEE>(ab_low, cd_low).simd_into($simd),
            $shuffle::<0x44>(ab_high, cd_high).simd_into($simd),
            $shuffle::<0xEE>(ab_high, cd_high).simd_into($simd),
        ]
    }};
}

/// Within 128 bits, from four lows and four highs to four pairs.
const PAIRING: [i64; 2] = [0x0B0A_0302_0908_0100, 0x0F0E_0706_0D0C_0504];

kernel!(
    #[inline(always)]
    fn mul_high_128(simd: Sse2, a: u16x8<Sse2>, b: u16x8<Sse2>) -> u16x8<Sse2> {
        let (mut a, b): (__m128i, __m128i) = (a.into(), b.into());
        // SAFETY: it touches only these registers, and the token proves the instruction set.
        unsafe {
            asm!("pmulhuw {}, {}", inout(xmm_reg) a, in(xmm_reg) b, options(pure, nomem, nostack, preserves_flags))
        };
        a.simd_into(simd)
    }
);
kernel!(
    #[inline(always)]
    fn nearest_128(simd: Sse2, values: f32x4<Sse2>) -> i32x4<Sse2> {
        _mm_cvtps_epi32(values.into()).simd_into(simd)
    }
);

impl Lanes for Sse2 {
    const SHUFFLES_BYTES: bool = false;

    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        in_parts!(4, mul_high_128(self, a, b))
    }

    #[inline(always)]
    fn nearest(self, values: Floats<Self>) -> Ints<Self> {
        in_parts!(4, nearest_128(self, values))
    }

    #[inline(always)]
    fn double_bytes(self, words: Ints<Self>, [low, high]: [u8; 2]) -> Pairs<Self> {
        let byte = |at: u8| (words >> (8 * u32::from(at))) & 0xFF;
        let halves: Pairs<Self> = (byte(low) | byte(high) << 16).bitcast();
        halves | halves << 8
    }
}

kernel!(
    #[inline(always)]
    fn mul_high_256(simd: Avx2, a: u16x16<Avx2>, b: u16x16<Avx2>) -> u16x16<Avx2> {
        let (left, right): (__m256i, __m256i) = (a.into(), b.into());
        let high: __m256i;
        // SAFETY: as for 128 bits.
        unsafe {
            asm!("vpmulhuw {}, {}, {}", lateout(ymm_reg) high, in(ymm_reg) left, in(ymm_reg) right, options(pure, nomem, nostack, preserves_flags));
        }
        high.simd_into(simd)
    }
);
kernel!(
    #[inline(always)]
    fn nearest_256(simd: Avx2, values: f32x8<Avx2>) -> i32x8<Avx2> {
        _mm256_cvtps_epi32(values.into()).simd_into(simd)
    }
);
kernel!(
    #[inline(always)]
    fn pair_256(simd: Avx2, low: i32x8<Avx2>, high: i32x8<Avx2>) -> u16x16<Avx2> {
        let order = _mm256_broadcastsi128_si256(_mm_set_epi64x(PAIRING[1], PAIRING[0]));
        _mm256_shuffle_epi8(_mm256_packus_epi32(low.into(), high.into()), order).simd_into(simd)
    }
);

kernel!(
    #[inline(always)]
    fn transpose_256(simd: Avx2, rows: [f32x8<Avx2>; 4]) -> [f32x8<Avx2>; 4] {
        transpose!(rows, _mm256_unpacklo_ps, _mm256_unpackhi_ps, _mm256_shuffle_ps, simd)
    }
);

/// Loads the word or the two words at `offset` from each base, into the `LANES` of that base's vector.
///
/// Broadcasts and blends leave the shuffle units to the filter, where the compiler's inserts, and on Zen 3 the gather
/// instruction, take them all. Lanes must be filled from the first on.
///
/// # Safety
///
/// The CPU must have AVX2, and those words must be readable.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn load_lanes<const LANES: i32, const N: usize>(vectors: &mut [__m256i; N], bases: [*const u8; N], offset: u32) {
    for (vector, base) in vectors.iter_mut().zip(bases) {
        macro_rules! load {
            ($first:literal, $broadcast:literal) => {
                match LANES & 1 {
                    1 => asm!(
                        concat!($first, " {:x}, [{} + {}]"),
                        lateout(ymm_reg) *vector, in(reg) base, in(reg) offset as usize,
                        options(pure, readonly, nostack, preserves_flags),
                    ),
                    _ => asm!(
                        concat!($broadcast, " {all}, [{} + {}]"),
                        "vpblendd {to}, {to}, {all}, {LANES}",
                        in(reg) base, in(reg) offset as usize,
                        all = out(ymm_reg) _, to = inout(ymm_reg) *vector, LANES = const LANES,
                        options(pure, readonly, nostack, preserves_flags),
                    ),
                }
            };
        }
        // SAFETY: it reads what the caller vouches for.
        unsafe { if LANES.count_ones() == 1 { load!("vmovd", "vpbroadcastd") } else { load!("vmovq", "vpbroadcastq") } }
    }
}

/// A vector for each base, from the offsets at some places, each with the lanes that it fills.
macro_rules! load_each {
    ($bases:expr, $offsets:expr, $($place:literal => $lanes:literal),*) => {{
        let mut vectors = [_mm256_setzero_si256(); N];
        $(load_lanes::<$lanes, N>(&mut vectors, $bases, $offsets[$place]);)*
        vectors
    }};
}

/// The bases of some rows, and their offsets in two halves. A `T` at each may be read.
#[inline(always)]
fn bases<'a, T, const N: usize>(rows: [&[u8]; N], offsets: &'a Offsets) -> ([*const u8; N], &'a [[u32; 8]]) {
    let (mut bases, mut halves) = ([std::ptr::null(); N], &[][..]);
    for (base, row) in bases.iter_mut().zip(rows) {
        (*base, halves) = (row.as_ptr(), offsets.inside::<T>(row).as_chunks().0);
    }
    (bases, halves)
}

kernel!(
    #[inline(always)]
    fn signs_256(_simd: Avx2, vector: i32x8<Avx2>) -> u16 {
        let values: __m256i = vector.into();
        let signs: u32;
        // SAFETY: as for the multiplications.
        unsafe {
            asm!("vmovmskps {:e}, {}", lateout(reg) signs, in(ymm_reg) values, options(pure, nomem, nostack, preserves_flags))
        };
        signs as u16
    }
);

/// A blend that the compiler cannot turn into inserts.
#[inline]
#[target_feature(enable = "avx2")]
fn blend<const LANES: i32>(kept: __m256i, taken: __m256i) -> __m256i {
    let both;
    // SAFETY: it touches only these registers.
    unsafe {
        asm!("vpblendd {}, {}, {}, {}", lateout(ymm_reg) both, in(ymm_reg) kept, in(ymm_reg) taken, const LANES, options(pure, nomem, nostack, preserves_flags));
    }
    both
}

impl Lanes for Avx2 {
    /// By broadcasts and blends, for the reason that [`load_lanes`] gives.
    #[inline(always)]
    fn repeat_words(self, [a, b, c, d]: [i32; 4]) -> Ints<Self> {
        let [a, b, c, d] = [i32x8::splat(self, a), i32x8::splat(self, b), i32x8::splat(self, c), i32x8::splat(self, d)];
        // SAFETY: the token proves the instruction set.
        let all: i32x8<Self> = unsafe {
            blend::<0xCC>(blend::<0xAA>(a.into(), b.into()), blend::<0xAA>(c.into(), d.into())).simd_into(self)
        };
        all.combine(all)
    }

    #[inline(always)]
    fn signs(self, values: Ints<Self>) -> u16 {
        signs_256(self, values.split().0) | signs_256(self, values.split().1) << 8
    }

    #[inline(always)]
    fn load_words<const N: usize>(self, rows: [&[u8]; N], offsets: &Offsets) -> [Ints<Self>; N] {
        let ((bases, halves), mut words) = (bases::<i32, N>(rows, offsets), [[i32x8::splat(self, 0); 2]; N]);
        for (half, offsets) in halves.iter().enumerate() {
            // SAFETY: the token proves the instruction set, and `bases` that the reads lie inside the rows.
            let loaded = unsafe {
                load_each!(bases, offsets, 0 => 1, 1 => 2, 2 => 4, 3 => 8, 4 => 16, 5 => 32, 6 => 64, 7 => 128)
            };
            for (words, loaded) in words.iter_mut().zip(loaded) {
                words[half] = loaded.simd_into(self);
            }
        }
        let mut joined = [Ints::splat(self, 0); N];
        for (joined, [low, high]) in joined.iter_mut().zip(words) {
            *joined = low.combine(high);
        }
        joined
    }

    #[inline(always)]
    fn load_pairs<const N: usize>(self, rows: [&[u8]; N], offsets: &Offsets) -> [[Ints<Self>; 2]; N] {
        let ((bases, halves), mut pairs) = (bases::<u64, N>(rows, offsets), [[[i32x8::splat(self, 0); 2]; 2]; N]);
        for (half, offsets) in halves.iter().enumerate() {
            // SAFETY: as for `load_words`.
            unsafe {
                let low = load_each!(bases, offsets, 0 => 0x03, 1 => 0x0C, 4 => 0x30, 5 => 0xC0);
                let high = load_each!(bases, offsets, 2 => 0x03, 3 => 0x0C, 6 => 0x30, 7 => 0xC0);
                for (row, [first, second]) in pairs.iter_mut().enumerate() {
                    let (low, high) = (_mm256_castsi256_ps(low[row]), _mm256_castsi256_ps(high[row]));
                    first[half] = _mm256_castps_si256(_mm256_shuffle_ps::<0x88>(low, high)).simd_into(self);
                    second[half] = _mm256_castps_si256(_mm256_shuffle_ps::<0xDD>(low, high)).simd_into(self);
                }
            }
        }
        let mut joined = [[Ints::splat(self, 0); 2]; N];
        for (joined, [first, second]) in joined.iter_mut().zip(pairs) {
            *joined = [first[0].combine(first[1]), second[0].combine(second[1])];
        }
        joined
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Floats<Self>; 4]) -> [Floats<Self>; 4] {
        let low = transpose_256(self, [a.split().0, b.split().0, c.split().0, d.split().0]);
        let high = transpose_256(self, [a.split().1, b.split().1, c.split().1, d.split().1]);
        [low[0].combine(high[0]), low[1].combine(high[1]), low[2].combine(high[2]), low[3].combine(high[3])]
    }

    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        in_parts!(2, mul_high_256(self, a, b))
    }

    #[inline(always)]
    fn nearest(self, values: Floats<Self>) -> Ints<Self> {
        in_parts!(2, nearest_256(self, values))
    }

    #[inline(always)]
    fn pair(self, low: Ints<Self>, high: Ints<Self>) -> Pairs<Self> {
        in_parts!(2, pair_256(self, low, high))
    }
}

kernel!(
    #[inline(always)]
    fn mul_high_512(simd: Avx512, a: Pairs<Avx512>, b: Pairs<Avx512>) -> Pairs<Avx512> {
        let (left, right): (__m512i, __m512i) = (a.into(), b.into());
        let high: __m512i;
        // SAFETY: as for 128 bits.
        unsafe {
            asm!("vpmulhuw {}, {}, {}", lateout(zmm_reg) high, in(zmm_reg) left, in(zmm_reg) right, options(pure, nomem, nostack, preserves_flags));
        }
        high.simd_into(simd)
    }
);
kernel!(
    #[inline(always)]
    fn nearest_512(simd: Avx512, values: Floats<Avx512>) -> Ints<Avx512> {
        _mm512_cvtps_epi32(values.into()).simd_into(simd)
    }
);
kernel!(
    #[inline(always)]
    fn pair_512(simd: Avx512, low: Ints<Avx512>, high: Ints<Avx512>) -> Pairs<Avx512> {
        let order = _mm512_broadcast_i32x4(_mm_set_epi64x(PAIRING[1], PAIRING[0]));
        _mm512_shuffle_epi8(_mm512_packus_epi32(low.into(), high.into()), order).simd_into(simd)
    }
);

kernel!(
    #[inline(always)]
    fn transpose_512(simd: Avx512, rows: [Floats<Avx512>; 4]) -> [Floats<Avx512>; 4] {
        transpose!(rows, _mm512_unpacklo_ps, _mm512_unpackhi_ps, _mm512_shuffle_ps, simd)
    }
);

impl Lanes for Avx512 {
    #[inline(always)]
    fn transpose(self, rows: [Floats<Self>; 4]) -> [Floats<Self>; 4] {
        transpose_512(self, rows)
    }

    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        mul_high_512(self, a, b)
    }

    #[inline(always)]
    fn nearest(self, values: Floats<Self>) -> Ints<Self> {
        nearest_512(self, values)
    }

    #[inline(always)]
    fn pair(self, low: Ints<Self>, high: Ints<Self>) -> Pairs<Self> {
        pair_512(self, low, high)
    }

    #[inline(always)]
    fn gather(self, bytes: &[u8], offsets: Ints<Self>) -> Ints<Self> {
        let [words] = self.load_words([bytes], &Offsets::within(bytes.len(), 4, offsets));
        words
    }

    #[inline(always)]
    fn load_words<const N: usize>(self, rows: [&[u8]; N], offsets: &Offsets) -> [Ints<Self>; N] {
        let mut words = [Ints::splat(self, 0); N];
        for (words, row) in words.iter_mut().zip(rows) {
            let offsets = bytemuck::cast(*offsets.inside::<i32>(row));
            // SAFETY: the token proves the instruction set, and `inside` keeps the reads inside the row.
            *words =
                unsafe { _mm512_i32gather_epi32::<1>(Ints::load_array(self, offsets).into(), row.as_ptr().cast()) }
                    .simd_into(self);
        }
        words
    }

    #[inline(always)]
    fn load_pairs<const N: usize>(self, rows: [&[u8]; N], offsets: &Offsets) -> [[Ints<Self>; 2]; N] {
        let mut pairs = [[Ints::splat(self, 0); 2]; N];
        for (pair, row) in pairs.iter_mut().zip(rows) {
            let (low, high) = Ints::load_array(self, bytemuck::cast(*offsets.inside::<u64>(row))).split();
            let base = row.as_ptr().cast();
            // SAFETY: as for `load_words`.
            let (low, high) = unsafe {
                (_mm512_i32gather_epi64::<1>(low.into(), base), _mm512_i32gather_epi64::<1>(high.into(), base))
            };
            *pair = Ints::simd_from(self, low).deinterleave(Ints::simd_from(self, high)).into();
        }
        pairs
    }
}
