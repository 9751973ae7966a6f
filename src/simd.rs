//! The choice of instruction set, made at run time.

/// An instruction set for the board's inner loops. Every level draws the same pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum SimdLevel {
    /// The plain renderer that specifies the others, one fragment at a time.
    Scalar,
    /// What every CPU of the architecture has: SSE2 or NEON.
    #[value(alias = "sse2", alias = "neon")]
    Baseline,
    /// x86-64 with AVX2.
    Avx2,
    /// x86-64 with Ice Lake's AVX-512.
    Avx512,
}

impl SimdLevel {
    /// The levels that this CPU can run, slowest first.
    pub fn available() -> Vec<Self> {
        let mut levels = vec![Self::Scalar, Self::Baseline];
        #[cfg(target_arch = "x86_64")]
        {
            let cpu = fearless_simd::Level::new();
            levels.extend(cpu.as_avx2().map(|_| Self::Avx2));
            levels.extend(cpu.as_avx512().map(|_| Self::Avx512));
        }
        levels
    }

    /// The fastest level that this CPU can run.
    pub fn best() -> Self {
        Self::available().pop().unwrap_or(Self::Baseline)
    }
}
