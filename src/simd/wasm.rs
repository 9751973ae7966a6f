//! [`Lanes`] in WebAssembly's 128-bit instructions. The relaxed ones are left out, since their results vary with the CPU.

use std::arch::wasm32::*;

use fearless_simd::WasmSimd128;
use fearless_simd::prelude::*;

use super::{Floats, Ints, Lanes, Pairs};

/// Applies an operation to each quarter of its vectors.
macro_rules! in_quarters {
    ($simd:expr, |$($vector:ident),*| $operation:expr) => {{
        $(let $vector: [v128; 4] = bytemuck::cast($vector.to_array());)*
        let quarter = |at: usize| {
            $(let $vector = $vector[at];)*
            $operation
        };
        Ints::simd_from($simd, bytemuck::cast::<_, [i32; 16]>([quarter(0), quarter(1), quarter(2), quarter(3)])).bitcast()
    }};
}

impl Lanes for WasmSimd128 {
    #[inline(always)]
    fn mul_high(self, a: Pairs<Self>, b: Pairs<Self>) -> Pairs<Self> {
        in_quarters!(self, |a, b| {
            i16x8_shuffle::<1, 3, 5, 7, 9, 11, 13, 15>(u32x4_extmul_low_u16x8(a, b), u32x4_extmul_high_u16x8(a, b))
        })
    }

    #[inline(always)]
    fn pair(self, low: Ints<Self>, high: Ints<Self>) -> Pairs<Self> {
        in_quarters!(self, |low, high| {
            let both = u16x8_narrow_i32x4(low, high);
            i16x8_shuffle::<0, 4, 1, 5, 2, 6, 3, 7>(both, both)
        })
    }

    #[inline(always)]
    fn double_bytes(self, words: Ints<Self>, [low, high]: [u8; 2]) -> Pairs<Self> {
        let order = i32x4_add(
            i32x4(0, 0x0404_0404, 0x0808_0808, 0x0C0C_0C0C),
            i32x4_splat(i32::from_le_bytes([low, low, high, high])),
        );
        in_quarters!(self, |words| u8x16_swizzle(words, order))
    }
}
