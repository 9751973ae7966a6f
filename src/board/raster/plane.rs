//! One buffer of one tile. It takes memory when it is first drawn to or reserved. A clear waits for drawing.

use std::array::from_fn;

use fearless_simd::prelude::*;

use super::bounds::{BLOCKS, Bounds, LANES};
use crate::pixel::OutOfMemory;
use crate::simd::{Ints, Lanes};

/// `N` words for each pixel of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Block<const N: usize>(pub [[i32; LANES]; N]);

impl<const N: usize> Block<N> {
    pub fn from_fn(pixel: impl Fn(usize) -> [i32; N]) -> Self {
        let pixels: [_; LANES] = from_fn(pixel);
        Self(from_fn(|word| pixels.map(|pixel| pixel[word])))
    }

    /// Some bits, in some lanes.
    #[inline(always)]
    pub fn mask(lanes: u16, bits: [i32; N]) -> Self {
        Self(bits.map(|word| from_fn(|lane| if lanes & 1 << lane != 0 { word } else { 0 })))
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> [i32; N] {
        from_fn(|word| self.0[word][lane])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, pixel: [i32; N]) {
        self.0.iter_mut().zip(pixel).for_each(|(words, word)| words[lane] = word);
    }

    #[inline(always)]
    pub fn load<S: Lanes>(&self, simd: S) -> [Ints<S>; N] {
        let mut vectors = [Ints::splat(simd, 0); N];
        for (vector, words) in vectors.iter_mut().zip(&self.0) {
            *vector = Ints::load_array_ref(simd, words);
        }
        vectors
    }

    #[inline(always)]
    pub fn store<S: Lanes>(&mut self, vectors: [Ints<S>; N]) {
        for (vector, words) in vectors.into_iter().zip(&mut self.0) {
            vector.store_array(words);
        }
    }

    /// Takes the bits of `other` that are set in `mask`.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self, mask: &Self) {
        let taken = other.0.as_flattened().iter().zip(mask.0.as_flattened());
        for (word, (other, mask)) in self.0.as_flattened_mut().iter_mut().zip(taken) {
            *word = *word & !mask | other & mask;
        }
    }
}

/// Copies a block's first sample to the others.
#[inline(always)]
pub fn unshare<const N: usize>(samples: &mut [Block<N>]) {
    if let [first, others @ ..] = samples {
        others.fill(*first);
    }
}

/// A block's samples follow one another.
#[derive(Clone)]
pub struct Plane<const N: usize> {
    blocks: Vec<Block<N>>,
    /// The blocks whose first sample stands for them all, as it can away from edges. It may be empty if none does.
    shared: Vec<bool>,
    samples: usize,
    /// The bits of `cleared` that every block holds, whatever its memory says.
    pending: [i32; N],
    /// The bits that may have been drawn since they were cleared. In the rest, memory agrees with `cleared`.
    drawn: [i32; N],
    cleared: Block<N>,
}

impl<const N: usize> Plane<N> {
    pub fn new(samples: usize, pixel: [i32; N]) -> Self {
        Self {
            blocks: Vec::new(),
            shared: Vec::new(),
            samples,
            pending: [!0; N],
            drawn: [0; N],
            cleared: Block::from_fn(|_| pixel),
        }
    }

    /// Sets the bits of `mask` everywhere.
    pub fn clear(&mut self, value: &Block<N>, mask: [i32; N]) {
        self.cleared.merge(value, &Block::mask(!0, mask));
        self.drawn = from_fn(|word| self.drawn[word] & !mask[word]);
        // Replacing whole words is cheaper than merging, and can be done if the other bits were never drawn.
        self.pending = if self.drawn == [0; N] { [!0; N] } else { from_fn(|word| self.pending[word] | mask[word]) };
    }

    /// Takes its memory ahead of need, if there is some.
    pub fn reserve(&mut self) {
        if self.blocks.is_empty() && self.blocks.try_reserve_exact(BLOCKS * self.samples).is_ok() {
            self.blocks.resize(BLOCKS * self.samples, self.cleared);
        }
    }

    /// Drops a pending clear, since every pixel is about to be replaced.
    pub fn forget(&mut self) {
        if !self.blocks.is_empty() {
            self.pending = [0; N];
        }
    }

    /// Sets the bits of `mask` in some of the tile's pixels.
    pub fn clear_part(&mut self, part: Bounds, value: &Block<N>, mask: [i32; N]) -> Result<(), OutOfMemory> {
        let samples = self.samples;
        let blocks = self.open(mask)?;
        for (index, lanes) in part.blocks() {
            let mask = Block::mask(lanes, mask);
            blocks[index * samples..][..samples].iter_mut().for_each(|block| block.merge(value, &mask));
        }
        Ok(())
    }

    /// The blocks, to draw in the bits of `mask`.
    #[inline(always)]
    pub fn open(&mut self, mask: [i32; N]) -> Result<&mut [Block<N>], OutOfMemory> {
        self.finish_clear(mask)?;
        if !self.shared.is_empty() {
            self.unshare_all();
        }
        Ok(&mut self.blocks)
    }

    /// [`Self::open`] for a caller that heeds which blocks are shared. With one sample, that list is empty.
    #[inline(always)]
    pub fn open_shared(&mut self, mask: [i32; N]) -> Result<(&mut [Block<N>], &mut [bool]), OutOfMemory> {
        let is_cleared = self.pending == [!0; N];
        if is_cleared && self.samples > 1 && !self.blocks.is_empty() {
            self.blocks.iter_mut().step_by(self.samples).for_each(|first| *first = self.cleared);
            self.pending = [0; N];
            self.shared.clear();
        }
        self.finish_clear(mask)?;
        if self.samples > 1 && self.shared.is_empty() {
            self.shared.resize(BLOCKS, is_cleared);
        }
        Ok((&mut self.blocks, &mut self.shared))
    }

    #[inline(never)]
    fn unshare_all(&mut self) {
        let blocks = self.blocks.chunks_exact_mut(self.samples).zip(self.shared.drain(..));
        blocks.filter(|&(_, is_shared)| is_shared).for_each(|(samples, _)| unshare(samples));
    }

    #[inline(always)]
    fn finish_clear(&mut self, mask: [i32; N]) -> Result<(), OutOfMemory> {
        if self.pending == [!0; N] {
            self.blocks.clear();
            self.shared.clear();
            self.blocks.try_reserve_exact(BLOCKS * self.samples).map_err(|_| OutOfMemory)?;
            self.blocks.resize(BLOCKS * self.samples, self.cleared);
        } else if self.pending != [0; N] {
            self.merge_pending();
        }
        (self.pending, self.drawn) = ([0; N], from_fn(|word| self.drawn[word] | mask[word]));
        Ok(())
    }

    /// Inlined into SIMD code, this loop would be vectorised across blocks, with scatters.
    #[inline(never)]
    fn merge_pending(&mut self) {
        let mask = Block::mask(!0, self.pending);
        self.blocks.iter_mut().for_each(|block| block.merge(&self.cleared, &mask));
    }

    /// What every block holds, if nothing has been drawn since a clear.
    #[inline(always)]
    pub fn uniform(&self) -> Option<&Block<N>> {
        (self.pending == [!0; N]).then_some(&self.cleared)
    }

    /// A block as it would be if pending clears had been done.
    #[inline(always)]
    pub fn block(&self, index: usize, sample: usize) -> Block<N> {
        let sample = if self.shared.get(index) == Some(&true) { 0 } else { sample };
        let mut block = *self.blocks.get(index * self.samples + sample).unwrap_or(&self.cleared);
        for ((words, cleared), pending) in block.0.iter_mut().zip(&self.cleared.0).zip(self.pending) {
            words.iter_mut().zip(cleared).for_each(|(word, cleared)| *word = *word & !pending | cleared & pending);
        }
        block
    }
}
