//! Texturing for a queue of stamps: it sorts their fragments by mipmap level, and filters a level at a time.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::axis::{FRACTION_BITS, FRACTION_MASK};
use super::filter::{Filtering, STAMPS};
use super::level_view::{Coordinates, Footprint, weights};
use super::table::Selections;
use super::{Filter, Level, Sampler};
use crate::board::gradient::Gradient;
use crate::simd::{Color, Colors, Floats, Ints, Lanes, Mask, Real, Rgba, Slot};

const IN_ORDER: [u8; STAMPS] = {
    let (mut blocks, mut at) = ([0; STAMPS], 0);
    while at < STAMPS {
        blocks[at] = at as u8;
        at += 1;
    }
    blocks
};

/// What passes from one of the unit's loops to the next. Short loops keep more of the processor busy than one long one.
pub struct Workspace<S: Lanes> {
    at: [Coordinates<S>; STAMPS],
    lods: [Floats<S>; STAMPS],
    levels: [Ints<S>; STAMPS],
    /// The lanes that still need their texel.
    waiting: [u16; STAMPS],
    /// The blocks that read the level in hand, with their lanes that do and the samples for them.
    blocks: [u8; STAMPS],
    lanes: [u16; STAMPS],
    samples: [[Colors<S>; STAMPS]; 2],
    footprints: [Footprint<S>; STAMPS],
    selections: Selections,
}

impl<S: Lanes> Workspace<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let (zero, black) = (Floats::splat(simd, 0.0), Colors::splat(simd, Rgba::default()));
        Self {
            at: [[zero; 3]; STAMPS],
            lods: [zero; STAMPS],
            levels: [Ints::splat(simd, 0); STAMPS],
            waiting: [0; STAMPS],
            blocks: [0; STAMPS],
            lanes: [0; STAMPS],
            samples: [[black; STAMPS]; 2],
            footprints: [Footprint::new(simd); STAMPS],
            selections: Selections::default(),
        }
    }

    /// Takes one stamp's texture coordinates, and where its pixels are.
    #[inline(always)]
    pub fn place(
        &mut self,
        sampler: &Sampler,
        slot: Slot<S>,
        coordinates: Gradient<Floats<S>>,
        pixels: [Floats<S>; 2],
        is_affine: bool,
    ) {
        let ((at, w), used) = (sampler.coordinates(coordinates, pixels, is_affine), &mut self.at[slot.index]);
        slot.set(&mut used[0], at[0]);
        slot.set(&mut used[1], at[1]);
        if sampler.reads_r {
            slot.set(&mut used[2], at[2]);
        }
        if let Some(extent) = &sampler.extent {
            slot.set(&mut self.lods[slot.index], sampler.scale_squared(coordinates, at, w, extent));
        }
    }

    /// Gives texels to the blocks that have been placed, in the lanes that are `live`.
    #[inline(always)]
    pub fn sample(
        &mut self,
        simd: S,
        sampler: &Sampler,
        live: impl ExactSizeIterator<Item = u16>,
        texels: &mut [Colors<S>; STAMPS],
    ) {
        let (texture, len) = (&*sampler.texture, live.len());
        if sampler.extent.is_none() || self.is_magnified(simd, sampler, len) {
            self.filter_all(simd, sampler, &texture.levels[0], &texture.mag, len, texels);
        } else {
            self.waiting.iter_mut().zip(live).for_each(|(waiting, live)| *waiting = live);
            self.sample_levels(simd, sampler, len, texels);
        }
        sampler.environment.prepare_all(simd, &mut texels[..len], &mut self.selections);
    }

    #[inline(always)]
    fn is_magnified(&self, simd: S, sampler: &Sampler, len: usize) -> bool {
        let mut most = Floats::splat(simd, 0.0);
        for scale_squared in &self.lods[..len] {
            most = scale_squared.vmax(most);
        }
        most.simd_lt(sampler.magnified_below).all_true()
    }

    #[inline(always)]
    fn filter_all(
        &mut self,
        simd: S,
        sampler: &Sampler,
        level: &Level,
        filter: &Filter,
        len: usize,
        texels: &mut [Colors<S>; STAMPS],
    ) {
        Filtering { sampler, level, at: &self.at, blocks: &IN_ORDER[..len] }.run(
            simd,
            filter,
            &mut self.footprints,
            texels,
        );
    }

    #[simd]
    #[inline(never)]
    fn sample_levels(&mut self, simd: S, sampler: &Sampler, len: usize, texels: &mut [Colors<S>; STAMPS]) {
        let texture = &*sampler.texture;
        for lod in &mut self.lods[..len] {
            *lod = sampler.lod(*lod);
        }
        let (mut in_any, mut in_all) = (Ints::splat(simd, 0), Ints::splat(simd, !0));
        for ((&lod, level), at) in self.lods[..len].iter().zip(&mut self.levels).zip(&self.at) {
            *level = sampler.level(at, lod).nearest();
            (in_any, in_all) = (in_any | *level, in_all & *level);
        }
        // Mostly, all the lanes read the same levels.
        let level = self.levels[0].as_slice()[0] >> FRACTION_BITS;
        let is_shared = (in_any >> FRACTION_BITS).simd_eq(level) & (in_all >> FRACTION_BITS).simd_eq(level);
        if let (Ok(level), true) = (usize::try_from(level), is_shared.all_true()) {
            self.filter_all(simd, sampler, &texture.levels[level], &texture.min, len, texels);
            if (in_any & FRACTION_MASK).simd_gt(0).any_true() {
                self.blocks = IN_ORDER;
                self.filter(simd, sampler, &texture.levels[level + 1], &texture.min, len, 0);
                for ((texel, &next), &level) in texels[..len].iter_mut().zip(&self.samples[0]).zip(&self.levels) {
                    *texel = texel.toward(next, weights(level));
                }
            }
            return;
        }
        let mut is_untouched = true;
        for first in 0..len {
            while self.waiting[first] != 0 {
                let level =
                    self.levels[first].as_slice()[self.waiting[first].trailing_zeros() as usize % 16] >> FRACTION_BITS;
                let (count, between) = self.take_level(level, first..len);
                let level = usize::try_from(level).ok();
                let filter = if level.is_some() { &texture.min } else { &texture.mag };
                let image = &texture.levels[level.unwrap_or(0)];
                let is_single = if level.is_some() { !between } else { texture.enhance.is_none() };
                if std::mem::take(&mut is_untouched) && is_single && count == len {
                    // Lanes of other levels are replaced when their turn comes.
                    self.filter_all(simd, sampler, image, filter, len, texels);
                    continue;
                }
                self.filter(simd, sampler, image, filter, count, 0);
                match (level, &texture.enhance) {
                    (Some(level), _) if between => {
                        self.filter(simd, sampler, &texture.levels[level + 1], filter, count, 1);
                        for at in 0..count {
                            let weight = weights(self.levels[self.block(at)]);
                            self.keep(simd, texels, at, self.samples[0][at].toward(self.samples[1][at], weight));
                        }
                    }
                    (None, Some(enhance)) => {
                        self.filter(simd, sampler, enhance.other(texture), &Filter::Linear, count, 1);
                        for at in 0..count {
                            self.keep(
                                simd,
                                texels,
                                at,
                                enhance.apply(self.samples[0][at], self.samples[1][at], self.lods[self.block(at)]),
                            );
                        }
                    }
                    _ => (0..count).for_each(
                        #[inline(always)]
                        |at| self.keep(simd, texels, at, self.samples[0][at]),
                    ),
                }
            }
        }
    }

    /// Lists the waiting lanes that read `level`. Returns how many blocks have some, and whether any needs the next level.
    #[inline(always)]
    fn take_level(&mut self, level: i32, blocks: std::ops::Range<usize>) -> (usize, bool) {
        let (mut count, mut between) = (0, 0);
        for block in blocks {
            let levels = self.levels[block % STAMPS];
            let lanes = levels.simd.bits((levels >> FRACTION_BITS).simd_eq(level)) & self.waiting[block % STAMPS];
            between |= levels.simd.bits((levels & FRACTION_MASK).simd_gt(0)) & lanes;
            self.waiting[block % STAMPS] ^= lanes;
            (self.blocks[count % STAMPS], self.lanes[count % STAMPS]) = (block as u8, lanes);
            count += usize::from(lanes != 0);
        }
        (count.min(STAMPS), between != 0)
    }

    #[inline(always)]
    fn filter(&mut self, simd: S, sampler: &Sampler, level: &Level, filter: &Filter, count: usize, into: usize) {
        Filtering { sampler, level, at: &self.at, blocks: &self.blocks[..count] }.run(
            simd,
            filter,
            &mut self.footprints,
            &mut self.samples[into],
        );
    }

    #[inline(always)]
    fn block(&self, listed: usize) -> usize {
        usize::from(self.blocks[listed]) % STAMPS
    }

    #[inline(always)]
    fn keep(&self, simd: S, texels: &mut [Colors<S>; STAMPS], listed: usize, color: Colors<S>) {
        let (lanes, block) = (Mask::from_bitmask(simd, self.lanes[listed].into()), self.block(listed));
        texels[block] = texels[block].replace(lanes, color);
    }
}
