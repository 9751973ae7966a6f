//! Arithmetic that gives the same bits on one value or sixteen, and the choice of instruction set at run time.
//!
//! A formula written against [`Real`] or [`Color`] serves the scalar renderer and every SIMD level. Such code must be
//! inlined into a `#[simd]` function to get its instructions, hence the many `#[inline(always)]`.
//!
//! **Contract.** Every level gives the bits of the scalar code: only IEEE operations appear, and none is fused.
//!
//! **Threads and locks.** None. A thread must be in the standard [`FloatMode`].
//!
//! **Read in this order.** `real`, `color`, and then `kernels` and `x86`, which hold the `unsafe`, and `wasm`.

mod color;
mod float_mode;
mod kernels;
mod real;
mod slot;
#[cfg(target_feature = "simd128")]
mod wasm;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use color::{Color, Colors, Rgba, high_halves};
pub use float_mode::FloatMode;
pub use kernels::{Lanes, Offsets, prefetch};
pub use real::Real;
pub use slot::Slot;

/// Sixteen lanes: vertices, or the fragments of a 4x4 block.
pub type Floats<S> = fearless_simd::f32x16<S>;
pub type Ints<S> = fearless_simd::i32x16<S>;
pub type Mask<S> = fearless_simd::mask32x16<S>;
/// Two 16-bit components in each of sixteen lanes.
pub type Pairs<S> = fearless_simd::u16x32<S>;

/// The numbers of the bits that are set, from the lowest.
#[inline(always)]
pub fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// An instruction set for the board's inner loops. Every level draws the same pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum SimdLevel {
    /// The plain renderer that specifies the others, one fragment at a time.
    Scalar,
    /// What every CPU of the architecture has: SSE2, NEON or WebAssembly's SIMD.
    #[cfg_attr(feature = "cli", value(alias = "sse2", alias = "neon"))]
    Baseline,
    /// x86-64 with AVX2.
    Avx2,
    /// x86-64 with Ice Lake's AVX-512.
    Avx512,
}

impl SimdLevel {
    /// The levels that this CPU can run, slowest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let wider = {
            let cpu = fearless_simd::Level::new();
            [cpu.as_avx2().map(|_| Self::Avx2), cpu.as_avx512().map(|_| Self::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wider = [None];
        [Self::Scalar, Self::Baseline].into_iter().chain(wider.into_iter().flatten()).collect()
    }

    /// As the command line spells it.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The fastest level that this CPU can run.
    pub fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        match fearless_simd::Level::new() {
            cpu if cpu.as_avx512().is_some() => return Self::Avx512,
            cpu if cpu.as_avx2().is_some() => return Self::Avx2,
            _ => {}
        }
        Self::Baseline
    }
}

/// Work that can be done one value at a time, or at any SIMD level.
pub trait Job: Sized {
    fn scalar(self);
    fn wide<S: Lanes>(self, simd: S);

    /// Runs at `level`, or at the baseline if the CPU lacks it.
    fn run(self, level: SimdLevel) {
        if level == SimdLevel::Scalar {
            return self.scalar();
        }
        let cpu = fearless_simd::Level::new();
        #[cfg(target_arch = "x86_64")]
        match (level, cpu.as_avx512(), cpu.as_avx2(), cpu.as_sse2()) {
            (SimdLevel::Avx512, Some(simd), ..) => return self.wide(simd),
            (SimdLevel::Avx2, _, Some(simd), _) => return self.wide(simd),
            (.., Some(simd)) => return self.wide(simd),
            _ => {}
        }
        #[cfg(target_arch = "aarch64")]
        if let Some(simd) = cpu.as_neon() {
            return self.wide(simd);
        }
        #[cfg(target_feature = "simd128")]
        if let Some(simd) = cpu.as_wasm_simd128() {
            return self.wide(simd);
        }
        self.scalar();
    }
}
