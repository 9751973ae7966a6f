//! How a board is built, and how it shares out its work.

#[cfg(feature = "threads")]
use rayon::prelude::*;

use crate::machine::RasterRules;
use crate::simd::SimdLevel;

/// Only `rules` changes the pixels.
#[derive(Clone, Copy, Debug)]
pub struct Config {
    /// 0 for an inline board, which does all its work on the thread that gives it a command.
    pub threads: usize,
    pub simd: SimdLevel,
    pub rules: RasterRules,
}

/// A board that has threads must call these from inside its pool.
impl Config {
    pub(super) fn on_each_thread(&self, work: impl Fn(usize) + Sync) {
        #[cfg(feature = "threads")]
        if self.threads > 0 {
            return (0..self.threads).into_par_iter().for_each(&work);
        }
        work(0);
    }

    pub(super) fn for_each_pair<A: Send, B: Send>(
        &self,
        a: &mut [A],
        b: &mut [B],
        work: impl Fn(&mut A, &mut B) + Sync,
    ) {
        #[cfg(feature = "threads")]
        if self.threads > 0 {
            return (a, b).into_par_iter().for_each(|(a, b)| work(a, b));
        }
        a.iter_mut().zip(b).for_each(|(a, b)| work(a, b));
    }
}
