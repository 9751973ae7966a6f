//! Fragments that have passed their tests and wait to be shaded. Those that something opaque hides by then never are.

use std::ops::Range;

use fearless_simd_macros::simd;

use super::{CAPACITY, Origins, SetupGroup, Stamp, StampQueue};
use crate::board::raster::bounds::{BLOCKS, LANES};
use crate::board::raster::framebuffer::Tile;
use crate::board::raster::plane::Block;
use crate::board::raster::samples;
use crate::board::raster::setup::Barycentrics;
use crate::pixel::OutOfMemory;
use crate::simd::{Floats, Lanes, prefetch};

/// The stamps are shaded once there are this many stamps or groups, so that they stay in the cache.
const MAX_STAMPS: usize = 16 * BLOCKS;
const MAX_GROUPS: usize = 128;

/// A group with stamps that wait.
struct Waiting<'a, S: Lanes> {
    group: SetupGroup<'a>,
    barycentrics: Barycentrics<Floats<S>>,
    origins: Origins,
    stamps: Range<usize>,
}

/// All its stamps are bound for the same colour buffers of one tile.
pub struct DeferredShading<'a, S: Lanes> {
    groups: Vec<Waiting<'a, S>>,
    stamps: Vec<Stamp>,
    /// Empty without a multisample buffer.
    covered: Vec<[u16; samples::MAX]>,
}

impl<'a, S: Lanes> DeferredShading<'a, S> {
    pub fn new() -> Self {
        Self { groups: Vec::new(), stamps: Vec::new(), covered: Vec::new() }
    }

    /// Whether a group may join, or must wait until this has been shaded.
    #[inline(always)]
    pub(super) fn admits(&self, group: &SetupGroup) -> bool {
        self.groups.last().is_none_or(|Waiting { group: last, .. }| {
            let room = self.stamps.len() < MAX_STAMPS && self.groups.len() < MAX_GROUPS;
            room && !group.pipeline.tests_late()
                && last.pipeline.state.output.buffers == group.pipeline.state.output.buffers
                && last.pipeline.state.destination == group.pipeline.state.destination
        })
    }

    #[inline(always)]
    pub(super) fn add(&mut self, stamps: &[Stamp], covered: Option<&[[u16; samples::MAX]]>) {
        self.stamps.extend_from_slice(stamps);
        self.covered.extend_from_slice(covered.unwrap_or_default());
    }

    /// Records that the stamps added since the last call belong to `group`.
    #[inline(always)]
    pub(super) fn close(
        &mut self,
        &group: &SetupGroup<'a>,
        &barycentrics: &Barycentrics<Floats<S>>,
        &origins: &Origins,
    ) {
        let stamps = self.groups.last().map_or(0, |last| last.stamps.end)..self.stamps.len();
        if !stamps.is_empty() {
            self.groups.push(Waiting { group, barycentrics, origins, stamps });
        }
    }

    /// Works from the last stamp back, kills each fragment that a later one replaces, and drops the stamps with none left.
    /// Returns whether the whole of a tile of one sample is replaced. The first `SAMPLES` samples are in use, or fewer.
    #[inline(always)]
    fn hide<const SAMPLES: usize>(&mut self, samples: usize) -> bool {
        let (mut hidden, mut open) = ([[0_u16; SAMPLES]; BLOCKS], BLOCKS * LANES);
        // A loop over all the samples is one vector, where one over those in use is not.
        let used: [u16; SAMPLES] = std::array::from_fn(|sample| if sample < samples { !0 } else { 0 });
        // These have lost no fragment, and can lose none.
        let is_settled =
            |Waiting { group, .. }: &&mut Waiting<S>| !group.pipeline.is_opaque() && !group.pipeline.tests_depth_word();
        for waiting in self.groups.iter_mut().rev().skip_while(is_settled) {
            let (hides, range) = (if waiting.group.pipeline.is_opaque() { !0 } else { 0 }, waiting.stamps.clone());
            let (stamps, mut kept) = (&mut self.stamps[range.clone()], range.len());
            for at in (0..if open == 0 { 0 } else { stamps.len() }).rev() {
                let (stamp, mut seen) = (stamps[at], 0);
                let mut covered = [!0; SAMPLES];
                if SAMPLES > 1 {
                    covered.copy_from_slice(&self.covered[range.start + at][..SAMPLES]);
                }
                for ((covered, hidden), used) in covered.iter_mut().zip(&mut hidden[usize::from(stamp.block)]).zip(used)
                {
                    *covered &= stamp.live & used & !*hidden;
                    *hidden |= *covered & hides;
                    seen |= *covered;
                }
                if SAMPLES == 1 {
                    open -= (seen & hides).count_ones() as usize;
                }
                stamps[kept - 1] = Stamp { live: seen, ..stamp };
                if SAMPLES > 1 {
                    self.covered[range.start + kept - 1][..SAMPLES].copy_from_slice(&covered);
                }
                kept -= usize::from(seen != 0);
            }
            waiting.stamps.start += kept;
        }
        open == 0
    }
}

impl<'a, S: Lanes> StampQueue<'a, S> {
    /// Shades the stamps that have been waiting.
    #[simd]
    #[inline(never)]
    pub fn shade_deferred(&mut self, simd: S, tile: &mut Tile) -> Result<(), OutOfMemory> {
        let Some(pipeline) = self.deferred.groups.first().map(|first| first.group.pipeline) else { return Ok(()) };
        let (mut deferred, samples) =
            (std::mem::replace(&mut self.deferred, DeferredShading::new()), pipeline.precision.samples);
        let replaces_tile = match samples {
            1 => deferred.hide::<1>(1),
            ..=4 => deferred.hide::<4>(samples),
            _ => deferred.hide::<{ samples::MAX }>(samples),
        };
        if replaces_tile {
            tile.forget(pipeline.state.output.buffers);
        }
        let (mut buffers, mut latest) = (tile.shared_buffers(pipeline, true)?, [0; BLOCKS]);
        for Waiting { group, barycentrics, origins, stamps } in
            deferred.groups.iter().filter(|it| !it.stamps.is_empty())
        {
            self.origins = *origins;
            self.set_up_coverage(group);
            self.set_up_shading(simd, group, barycentrics);
            let mut rest = stamps.clone();
            while !rest.is_empty() {
                let blocks = buffers.written(pipeline).next().unwrap_or_default();
                rest.start += match samples {
                    1 if !group.pipeline.covers && group.pipeline.image.is_none() => {
                        self.fill_joining(&deferred.stamps[rest.clone()], &mut latest, blocks)
                    }
                    4 => self.fill(&deferred, rest.clone(), 4, blocks),
                    _ => self.fill(&deferred, rest.clone(), samples, blocks),
                };
                self.shade(simd, group.pipeline, buffers.bounds);
                self.output(simd, group.pipeline, &mut buffers);
            }
        }
        deferred.groups.clear();
        deferred.stamps.clear();
        deferred.covered.clear();
        (self.deferred, self.len, self.joined_len) = (deferred, 0, 0);
        Ok(())
    }

    /// Fills the queue, and says how many stamps it took. Their `blocks` come into the cache while they are shaded.
    #[inline(always)]
    fn fill(
        &mut self,
        deferred: &DeferredShading<S>,
        rest: Range<usize>,
        samples: usize,
        blocks: &[Block<2>],
    ) -> usize {
        (self.len, self.joined_len) = (rest.len().min(CAPACITY), 0);
        let taken = rest.start..rest.start + self.len;
        let (stamps, covered) = (&deferred.stamps[taken.clone()], deferred.covered.get(taken).unwrap_or_default());
        self.stamps[..stamps.len()].copy_from_slice(stamps);
        self.covered[..covered.len()].copy_from_slice(covered);
        for (stamp, covered) in stamps.iter().zip(covered) {
            let (blocks, step) = (
                &blocks[usize::from(stamp.block) * samples..][..samples],
                usize::from(!stamp.covers_alike(&covered[..samples])),
            );
            (0..samples).for_each(|sample| prefetch(&blocks[sample * step..][..1]));
        }
        self.len
    }

    /// [`Self::fill`], but a stamp joins the `latest` one in its block if their lanes differ. Neighbouring triangles then
    /// share the work of texturing and blending.
    #[inline(always)]
    fn fill_joining(&mut self, stamps: &[Stamp], latest: &mut [u8; BLOCKS], blocks: &[Block<2>]) -> usize {
        if let Some(whole) =
            stamps.first_chunk().filter(|all| all.iter().fold(!0, |lanes, it: &Stamp| lanes & it.live) == !0)
        {
            (self.stamps, self.len, self.joined_len) = (*whole, CAPACITY, 0);
            return CAPACITY;
        }
        let (mut len, mut joined_len, blocks) = (0, 0, &blocks[..BLOCKS]);
        for &stamp in stamps {
            let block = usize::from(stamp.block);
            if stamp.live == !0 {
                (self.stamps[len % CAPACITY], latest[block]) = (stamp, len as u8);
                len += 1;
            } else {
                let slot = usize::from(latest[block]) % CAPACITY;
                let other = self.stamps[slot];
                let joins = (slot < len) & (other.block == stamp.block) & (other.live & stamp.live == 0);
                let (slot, live) = std::hint::select_unpredictable(joins, (slot, other.live), (len % CAPACITY, 0));
                self.stamps[slot] =
                    Stamp { live: live | stamp.live, ..std::hint::select_unpredictable(joins, other, stamp) };
                (self.joined[joined_len % CAPACITY], latest[block]) = ((stamp, slot as u8), slot as u8);
                (len, joined_len) = (len + usize::from(!joins), joined_len + usize::from(joins));
            }
            prefetch(&blocks[block..=block]);
            if (len | joined_len) >= CAPACITY {
                break;
            }
        }
        (self.len, self.joined_len) = (len, joined_len);
        len + joined_len
    }
}
