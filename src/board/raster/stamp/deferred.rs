//! Fragments that have passed their tests and wait to be shaded. Those that something opaque hides by then never are.

use std::hint::select_unpredictable;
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

    /// From the last back, the groups that may have lost fragments, or may hide some.
    #[inline(always)]
    fn unsettled<'g>(groups: &'g mut [Waiting<'a, S>]) -> impl Iterator<Item = &'g mut Waiting<'a, S>> {
        groups.iter_mut().rev().skip_while(|it| !it.group.pipeline.is_opaque() && !it.group.pipeline.tests_depth_word())
    }

    /// Works from the last stamp back, kills each fragment that a later one replaces, and drops the stamps with none left.
    /// Returns whether the whole tile is replaced.
    #[inline(always)]
    fn hide_pixels(&mut self) -> bool {
        let (mut hidden, mut open) = ([0_u16; BLOCKS], (BLOCKS * LANES) as u32);
        for waiting in Self::unsettled(&mut self.groups) {
            let (hides, stamps) =
                (if waiting.group.pipeline.is_opaque() { !0 } else { 0 }, &mut self.stamps[waiting.stamps.clone()]);
            let mut kept = stamps.len();
            for at in (0..if open == 0 { 0 } else { stamps.len() }).rev() {
                let hidden = &mut hidden[usize::from(stamps[at].block)];
                let stamp = stamps[at].without(*hidden);
                (*hidden, open) = (*hidden | stamp.live & hides, open - (stamp.live & hides).count_ones());
                stamps[kept - 1] = stamp;
                kept -= usize::from(stamp.live != 0);
            }
            waiting.stamps.start += kept;
        }
        open == 0
    }

    /// The same for a multisample buffer. The first `SAMPLES` samples are in use, or fewer.
    #[inline(always)]
    fn hide_samples<const SAMPLES: usize>(&mut self, samples: usize) {
        let mut hidden = [[0_u16; SAMPLES]; BLOCKS];
        // A loop over all the samples is one vector, where one over those in use is not.
        let used: [u16; SAMPLES] = std::array::from_fn(|sample| if sample < samples { !0 } else { 0 });
        for waiting in Self::unsettled(&mut self.groups) {
            let (hides, range) = (if waiting.group.pipeline.is_opaque() { !0 } else { 0 }, waiting.stamps.clone());
            let (mut kept, stamps, all_covered) =
                (range.len(), &mut self.stamps[range.clone()], &mut self.covered[range]);
            for at in (0..stamps.len()).rev() {
                let (stamp, mut covered, mut seen) = (stamps[at], used, 0);
                for ((covered, hidden), own) in
                    covered.iter_mut().zip(&mut hidden[usize::from(stamp.block)]).zip(&all_covered[at])
                {
                    *covered &= stamp.live & own & !*hidden;
                    *hidden |= *covered & hides;
                    seen |= *covered;
                }
                stamps[kept - 1] = stamp.without(!seen);
                all_covered[kept - 1][..SAMPLES].copy_from_slice(&covered);
                kept -= usize::from(seen != 0);
            }
            waiting.stamps.start += kept;
        }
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
        match samples {
            1 if deferred.hide_pixels() => tile.forget(pipeline.state.output.buffers),
            1 => {}
            ..=4 => deferred.hide_samples::<4>(samples),
            _ => deferred.hide_samples::<{ samples::MAX }>(samples),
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
        let (mut len, mut joined_len, blocks) = (0, 0, &blocks[..BLOCKS]);
        let is_whole = |all: &&[Stamp; CAPACITY]| all.iter().fold(!0, |bits, stamp| bits & stamp.bits()) as u16 == !0;
        if let Some(whole) = stamps.first_chunk().filter(is_whole) {
            whole.iter().for_each(|stamp| prefetch(&blocks[usize::from(stamp.block)..][..1]));
            (self.stamps, self.len, self.joined_len) = (*whole, CAPACITY, 0);
            return CAPACITY;
        }
        for &stamp in stamps {
            let block = usize::from(stamp.block);
            if stamp.live == !0 {
                (self.stamps[len % CAPACITY], latest[block]) = (stamp, len as u8);
                len += 1;
            } else {
                let slot = usize::from(latest[block]) % CAPACITY;
                let (own, other) = (stamp.bits(), self.stamps[slot].bits());
                let joins = (slot < len) & ((own ^ other) & Stamp::BLOCK | own & other & Stamp::LIVE == 0);
                let (slot, bits) =
                    select_unpredictable(joins, (slot, other | own & Stamp::LIVE), (len % CAPACITY, own));
                self.stamps[slot] = bytemuck::cast(bits);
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
