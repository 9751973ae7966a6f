//! [`Lanes`] in WebAssembly's 128-bit instructions. The relaxed ones are left out, since their results vary with the CPU.
//!
//! A browser compiles each to one or more of the CPU's. The forms here are those that V8 makes the least of on x86-64.

use std::arch::wasm32::*;

use fearless_simd::WasmSimd128;
use fearless_simd::prelude::*;

use super::kernels::nearest_by_conversion;
use super::{Floats, Ints, Lanes, Pairs};

/// Within 2^22 of this, consecutive floats are consecutive integers.
const ROUNDER: f32 = (3 << 22) as f32;

/// Applies an operation to each quarter of its vectors.
macro_rules! in_quarters {
    ($simd:expr, |$($vector:ident),*| $operation:expr) => {{
        $(let $vector: [v128; 4] = bytemuck::cast($vector.to_array());)*
        let quarter = |at: usize| {
            $(let $vector = $vector[at];)*
            $operation
        };
        let lanes: [i32; 16] = bytemuck::cast([quarter(0), quarter(1), quarter(2), quarter(3)]);
        Ints::simd_from($simd, lanes).bitcast()
    }};
}

impl Lanes for WasmSimd128 {
    /// There is no such instruction. Multiplying each half of a word in place takes a third less time than widening.
    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        in_quarters!(self, |a, b| {
            let low = i32x4_mul(v128_and(a, u32x4_splat(0xFFFF)), v128_and(b, u32x4_splat(0xFFFF)));
            let high = i32x4_mul(u32x4_shr(a, 16), u32x4_shr(b, 16));
            i16x8_shuffle::<0, 9, 2, 11, 4, 13, 6, 15>(u32x4_shr(low, 16), high)
        })
    }

    #[inline(always)]
    fn larger(self, values: Floats<Self>, bounds: Floats<Self>) -> Floats<Self> {
        in_quarters!(self, |values, bounds| f32x4_pmax(bounds, values))
    }

    #[inline(always)]
    fn smaller(self, values: Floats<Self>, bounds: Floats<Self>) -> Floats<Self> {
        in_quarters!(self, |values, bounds| f32x4_pmin(bounds, values))
    }

    /// The conversion takes a dozen of the CPU's instructions, so small values are rounded by an addition instead.
    #[inline(always)]
    fn nearest(self, values: Floats<Self>) -> Ints<Self> {
        // As integers, sizes are in the same order, and NaN is above them all.
        let sizes: [v128; 4] = bytemuck::cast(values.abs().to_array());
        let largest = i32x4_max(i32x4_max(sizes[0], sizes[1]), i32x4_max(sizes[2], sizes[3]));
        if v128_any_true(i32x4_gt(largest, f32x4_splat(ROUNDER / 3.0))) {
            return nearest_by_conversion(values);
        }
        (values + ROUNDER).bitcast::<Ints<Self>>() - ROUNDER.to_bits() as i32
    }

    #[inline(always)]
    fn pair(self, low: Ints<Self>, high: Ints<Self>) -> Pairs<Self> {
        in_quarters!(self, |low, high| {
            i16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(u16x8_narrow_i32x4(low, low), u16x8_narrow_i32x4(high, high))
        })
    }
}
