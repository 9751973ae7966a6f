//! Floating point, one value or sixteen at a time. Only IEEE operations appear, and none is fused.

use std::ops::{Add, BitAnd, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;

use super::{Floats, Ints, Lanes, Mask};

/// An `f32`, or a vector of them. A `v` before a name keeps the inherent methods of either type from hiding it.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    /// The result of a comparison, in each lane.
    type Test: Copy;
    /// An `i32` in each lane.
    type Whole: Copy + BitAnd<i32, Output = Self::Whole>;
    const LANES: usize;

    /// `value` in as many lanes as `self` has.
    fn splat_like(self, value: f32) -> Self;
    /// Fills each lane of four vectors from one row.
    fn columns(self, row: impl Fn(usize) -> [f32; 4]) -> [Self; 4];
    /// The reverse of [`Self::columns`].
    fn store_rows(columns: [Self; 4], rows: &mut [[f32; 4]]);
    fn store(self, values: &mut [f32]);
    /// A whole number, recoded as an `i32` so that it can be stored among floats.
    fn integer_bits(self) -> Self;
    /// The reverse of [`Self::integer_bits`].
    fn integer_value(self) -> Self;
    fn lane(&self, lane: usize) -> f32;

    /// `self >= other`, which NaN fails.
    fn cmp_ge(self, other: Self) -> Self::Test;
    fn vselect(test: Self::Test, yes: Self, no: Self) -> Self;
    /// NaN gives the bound, here and in [`Self::vmin`].
    fn vmax(self, bound: Self) -> Self;
    fn vmin(self, bound: Self) -> Self;
    fn vabs(self) -> Self;
    fn vsqrt(self) -> Self;
    fn vfloor(self) -> Self;
    fn round_even(self) -> Self;
    /// The nearest integer, or `i32::MIN` if there is none.
    fn nearest(self) -> Self::Whole;
    /// `[m, e]` with `self = m * 2^e` and `m` between √½ and √2.
    fn split_exponent(self) -> [Self; 2];
    /// `2^self`, for a whole number from -126 to 127.
    fn whole_power_of_two(self) -> Self;
    /// For a value from 0 to 1: how far below 1 it lies, counted in floats that lack `shift` low bits, and rounded.
    fn steps_below_one(self, shift: u32) -> Self::Whole;

    /// NaN gives `low`.
    #[inline(always)]
    fn vclamp(self, low: f32, high: f32) -> Self {
        self.vmax(self.splat_like(low)).vmin(self.splat_like(high))
    }

    /// By the series for artanh: exact at powers of two, and otherwise good to 1e-7.
    #[inline(always)]
    fn log_2(self) -> Self {
        let [mantissa, exponent] = self.split_exponent();
        let z = (mantissa - 1.0) / (mantissa + 1.0);
        let square = z * z;
        exponent + z * (((square * 0.412_198_6 + 0.577_078) * square + 0.961_796_7) * square + 2.885_39)
    }

    /// By a cubic: exact at powers of two, and otherwise good to 0.002.
    #[inline(always)]
    fn rough_log_2(self) -> Self {
        let [mantissa, exponent] = self.split_exponent();
        let x = mantissa - 1.0;
        ((x * 0.4457 - 0.7541) * x + 1.4452) * x + exponent
    }

    /// By Taylor's series about the nearest whole number: exact there, and otherwise good to 4 parts in a million.
    #[inline(always)]
    fn exp_2(self) -> Self {
        // Stopping well short of the subnormals keeps later products fast.
        let power = self.vclamp(-60.0, 60.0);
        let whole = power.round_even();
        let x = (power - whole) * std::f32::consts::LN_2;
        let series = ((((x * (1.0 / 120.0) + 1.0 / 24.0) * x + 1.0 / 6.0) * x + 0.5) * x + 1.0) * x + 1.0;
        series * whole.whole_power_of_two()
    }

    /// For a base that is not negative. As OpenGL asks, 0 to the power 0 is 1.
    #[inline(always)]
    fn vpow(self, exponent: f32) -> Self {
        let (power, zero) = ((self.log_2() * exponent).exp_2(), self.splat_like(0.0));
        // The logarithm of 0 comes out as -127, which only a very small exponent can tell from minus infinity.
        if exponent < 0.25 && exponent > 0.0 { Self::vselect(zero.cmp_ge(self), zero, power) } else { power }
    }
}

const ROOT_HALF_BITS: i32 = std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32;
const ONE_BITS: i32 = 1_f32.to_bits() as i32;
const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i32 = f32::MAX_EXP - 1;

impl Real for f32 {
    type Test = bool;
    type Whole = i32;
    const LANES: usize = 1;

    fn splat_like(self, value: f32) -> Self {
        value
    }
    fn columns(self, row: impl Fn(usize) -> [f32; 4]) -> [Self; 4] {
        row(0)
    }
    fn store_rows(columns: [Self; 4], rows: &mut [[f32; 4]]) {
        rows[0] = columns;
    }
    fn store(self, values: &mut [f32]) {
        values[0] = self;
    }
    fn integer_bits(self) -> Self {
        bytemuck::cast(self as i32)
    }
    fn integer_value(self) -> Self {
        self.to_bits() as i32 as f32
    }
    fn lane(&self, _: usize) -> f32 {
        *self
    }
    fn cmp_ge(self, other: Self) -> bool {
        self >= other
    }
    fn vselect(test: bool, yes: Self, no: Self) -> Self {
        if test { yes } else { no }
    }
    fn vmax(self, bound: Self) -> Self {
        if self > bound { self } else { bound }
    }
    fn vmin(self, bound: Self) -> Self {
        if self < bound { self } else { bound }
    }
    fn vabs(self) -> Self {
        self.abs()
    }
    fn vsqrt(self) -> Self {
        self.sqrt()
    }
    fn vfloor(self) -> Self {
        self.floor()
    }
    fn round_even(self) -> Self {
        self.round_ties_even()
    }
    fn nearest(self) -> i32 {
        if self.abs() < 2_147_483_648.0 { self.round_ties_even() as i32 } else { i32::MIN }
    }
    fn split_exponent(self) -> [Self; 2] {
        let bits = self.abs().to_bits() as i32;
        let exponent = (bits - ROOT_HALF_BITS) >> MANTISSA_BITS;
        [f32::from_bits((bits - (exponent << MANTISSA_BITS)) as u32), exponent as f32]
    }
    fn whole_power_of_two(self) -> Self {
        f32::from_bits(((self as i32 + EXPONENT_BIAS) << MANTISSA_BITS) as u32)
    }
    fn steps_below_one(self, shift: u32) -> i32 {
        (ONE_BITS + (1 << shift >> 1) - self.to_bits() as i32) >> shift
    }
}

impl<S: Lanes> Real for Floats<S> {
    type Test = Mask<S>;
    type Whole = Ints<S>;
    const LANES: usize = 16;

    #[inline(always)]
    fn splat_like(self, value: f32) -> Self {
        Self::splat(self.simd, value)
    }
    #[inline(always)]
    fn columns(self, row: impl Fn(usize) -> [f32; 4]) -> [Self; 4] {
        let mut quarters = [self; 4];
        for (at, quarter) in quarters.iter_mut().enumerate() {
            let mut rows = [[0.0; 4]; 4];
            for (offset, slot) in rows.iter_mut().enumerate() {
                *slot = row(at + 4 * offset);
            }
            *quarter = Self::from_slice(self.simd, rows.as_flattened());
        }
        self.simd.transpose(quarters)
    }
    #[inline(always)]
    fn store_rows(columns: [Self; 4], rows: &mut [[f32; 4]]) {
        let rows = &mut rows[..16];
        for (at, quarter) in columns[0].simd.transpose(columns).into_iter().enumerate() {
            for (offset, row) in quarter.to_array().as_chunks().0.iter().enumerate() {
                rows[at + 4 * offset] = *row;
            }
        }
    }
    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        self.store_slice(&mut values[..16]);
    }
    #[inline(always)]
    fn integer_bits(self) -> Self {
        self.to_int::<Ints<S>>().bitcast()
    }
    #[inline(always)]
    fn integer_value(self) -> Self {
        self.bitcast::<Ints<S>>().to_float()
    }
    #[inline(always)]
    fn lane(&self, lane: usize) -> f32 {
        self.as_slice()[lane % 16]
    }
    #[inline(always)]
    fn cmp_ge(self, other: Self) -> Mask<S> {
        self.simd_ge(other)
    }
    #[inline(always)]
    fn vselect(test: Mask<S>, yes: Self, no: Self) -> Self {
        test.select(yes, no)
    }
    #[inline(always)]
    fn vmax(self, bound: Self) -> Self {
        self.simd.larger(self, bound)
    }
    #[inline(always)]
    fn vmin(self, bound: Self) -> Self {
        self.simd.smaller(self, bound)
    }
    #[inline(always)]
    fn vabs(self) -> Self {
        self.abs()
    }
    #[inline(always)]
    fn vsqrt(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn vfloor(self) -> Self {
        self.floor()
    }
    #[inline(always)]
    fn round_even(self) -> Self {
        self.round_ties_even()
    }
    #[inline(always)]
    fn nearest(self) -> Ints<S> {
        self.simd.nearest(self)
    }
    #[inline(always)]
    fn split_exponent(self) -> [Self; 2] {
        let bits: Ints<S> = self.abs().bitcast();
        let exponent = (bits - ROOT_HALF_BITS) >> MANTISSA_BITS;
        [(bits - (exponent << MANTISSA_BITS)).bitcast(), exponent.to_float()]
    }
    #[inline(always)]
    fn whole_power_of_two(self) -> Self {
        ((self.to_int::<Ints<S>>() + EXPONENT_BIAS) << MANTISSA_BITS).bitcast()
    }
    #[inline(always)]
    fn steps_below_one(self, shift: u32) -> Ints<S> {
        (Ints::splat(self.simd, ONE_BITS + (1 << shift >> 1)) - self.bitcast::<Ints<S>>()) >> shift
    }
}

#[cfg(test)]
mod tests {
    use super::Real;

    #[test]
    fn logarithms_and_powers_agree_with_the_standard_library() {
        for step in 1..4000 {
            let x = step as f32 / 97.0;
            assert!((x.log_2() - x.log2()).abs() < 1e-6, "log2 {x}");
            assert!((x.rough_log_2() - x.log2()).abs() < 0.002, "rough log2 {x}");
            assert!(((x - 20.0).exp_2() / (x - 20.0).exp2() - 1.0).abs() < 5e-6, "exp2 {x}");
        }
        assert_eq!([8.0.log_2(), (-3.0).exp_2(), 0.0.vpow(0.0), 1.0.vpow(128.0)], [3.0, 0.125, 1.0, 1.0]);
        assert!([0.001, 0.1, 0.25, 128.0].into_iter().all(|exponent| 0.0.vpow(exponent) < 1e-9));
    }
}
