//! The few operations that `fearless_simd` lacks, for each instruction set.

#![allow(unsafe_code, reason = "gathers and the floating-point control register have no safe form")]

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::{Ints, Pairs};

/// An instruction set that the board runs on.
pub trait Lanes: Simd {
    /// The top half of each product.
    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        let (low, high) = a.widening_mul(b);
        (low >> 16).narrow(high >> 16)
    }

    /// The word at each byte offset. An offset past the end reads the last word instead.
    #[inline(always)]
    fn gather(self, bytes: &[u8], offsets: Ints<Self>) -> Ints<Self> {
        Ints::simd_from(self, load_each::<_, i32>(bytes, offsets))
    }

    /// The two words at each byte offset.
    #[inline(always)]
    fn gather_two(self, bytes: &[u8], offsets: Ints<Self>) -> [Ints<Self>; 2] {
        let both = load_each::<_, u64>(bytes, offsets);
        let low: Ints<Self> = u64x8::from_slice(self, &both[..8]).bitcast();
        let (first, second) = low.deinterleave(u64x8::from_slice(self, &both[8..]).bitcast::<Ints<Self>>());
        [first, second]
    }
}

/// Limits offsets so that a `T` at each lies inside `bytes`.
#[inline(always)]
fn confine<S: Simd, T>(bytes: &[u8], offsets: Ints<S>) -> Ints<S> {
    assert!(bytes.len() >= size_of::<T>());
    let last = (bytes.len() - size_of::<T>()).min(i32::MAX as usize);
    offsets.cast_unsigned().min(last as u32).cast_signed()
}

#[inline(always)]
fn load_each<S: Simd, T: bytemuck::Pod>(bytes: &[u8], offsets: Ints<S>) -> [T; 16] {
    let offsets = confine::<S, T>(bytes, offsets).to_array();
    let mut values = [T::zeroed(); 16];
    for (value, offset) in values.iter_mut().zip(offsets) {
        // SAFETY: `confine` keeps the read inside `bytes`, and any bits make a `Pod`.
        *value = unsafe { bytes.as_ptr().add(offset as u32 as usize).cast::<T>().read_unaligned() };
    }
    values
}

#[cfg(target_arch = "aarch64")]
impl Lanes for fearless_simd::Neon {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, Avx512, Sse2, kernel, u16x8, u16x16};

    use super::{Ints, Lanes, Pairs, confine};

    kernel!(
        #[inline(always)]
        fn mul_high_128(simd: Sse2, a: u16x8<Sse2>, b: u16x8<Sse2>) -> u16x8<Sse2> {
            _mm_mulhi_epu16(a.into(), b.into()).simd_into(simd)
        }
    );
    kernel!(
        #[inline(always)]
        fn mul_high_256(simd: Avx2, a: u16x16<Avx2>, b: u16x16<Avx2>) -> u16x16<Avx2> {
            _mm256_mulhi_epu16(a.into(), b.into()).simd_into(simd)
        }
    );
    kernel!(
        #[inline(always)]
        fn mul_high_512(simd: Avx512, a: Pairs<Avx512>, b: Pairs<Avx512>) -> Pairs<Avx512> {
            _mm512_mulhi_epu16(a.into(), b.into()).simd_into(simd)
        }
    );

    impl Lanes for Sse2 {
        #[inline(always)]
        fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
            let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
            let ((a0, a1), (a2, a3)) = (a_low.split(), a_high.split());
            let ((b0, b1), (b2, b3)) = (b_low.split(), b_high.split());
            let low = mul_high_128(self, a0, b0).combine(mul_high_128(self, a1, b1));
            low.combine(mul_high_128(self, a2, b2).combine(mul_high_128(self, a3, b3)))
        }
    }

    impl Lanes for Avx2 {
        #[inline(always)]
        fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
            let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
            mul_high_256(self, a_low, b_low).combine(mul_high_256(self, a_high, b_high))
        }
    }

    impl Lanes for Avx512 {
        #[inline(always)]
        fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
            mul_high_512(self, a, b)
        }

        #[inline(always)]
        fn gather(self, bytes: &[u8], offsets: Ints<Self>) -> Ints<Self> {
            let offsets = confine::<_, i32>(bytes, offsets);
            // SAFETY: the token proves the instruction set, and `confine` keeps the reads inside `bytes`.
            unsafe { _mm512_i32gather_epi32::<1>(offsets.into(), bytes.as_ptr().cast()) }.simd_into(self)
        }

        #[inline(always)]
        fn gather_two(self, bytes: &[u8], offsets: Ints<Self>) -> [Ints<Self>; 2] {
            let (low, high) = confine::<_, u64>(bytes, offsets).split();
            let base = bytes.as_ptr().cast();
            // SAFETY: as for `gather`.
            let (low, high) = unsafe {
                (_mm512_i32gather_epi64::<1>(low.into(), base), _mm512_i32gather_epi64::<1>(high.into(), base))
            };
            let (first, second) = Ints::simd_from(self, low).deinterleave(Ints::simd_from(self, high));
            [first, second]
        }
    }
}

/// Gives this thread the default rounding, with no traps. A new thread inherits whatever mode its host program set.
pub fn reset_float_mode() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: 0x1F80 is the power-on value of MXCSR, and the mode that Rust assumes.
    unsafe {
        std::arch::asm!("ldmxcsr [{}]", in(reg) &0x1F80_u32, options(nostack, readonly));
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: 0 is the default value of FPCR, and the mode that Rust assumes.
    unsafe {
        std::arch::asm!("msr fpcr, xzr", options(nostack, nomem));
    }
}
