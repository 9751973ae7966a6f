//! Fragments that have passed their tests and wait to be shaded. Those that something opaque hides by then never are.

use fearless_simd_macros::simd;

use super::{CAPACITY, SetupGroup, Stamp, StampQueue};
use crate::board::raster::bounds::BLOCKS;
use crate::board::raster::framebuffer::Tile;
use crate::board::raster::samples;
use crate::board::raster::setup::Barycentrics;
use crate::pixel::OutOfMemory;
use crate::simd::{Floats, Lanes};

/// The stamps are shaded once there are this many stamps or groups, so that they stay in the cache.
const MAX_STAMPS: usize = 16 * BLOCKS;
const MAX_GROUPS: usize = 128;

/// All its stamps are bound for the same colour buffers of one tile.
pub struct DeferredShading<'a, S: Lanes> {
    /// Each with where its stamps end.
    groups: Vec<(SetupGroup<'a>, Barycentrics<Floats<S>>, usize)>,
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
        self.groups.last().is_none_or(|(last, ..)| {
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
    pub(super) fn close(&mut self, group: &SetupGroup<'a>, barycentrics: &Barycentrics<Floats<S>>) {
        if self.stamps.len() > self.groups.last().map_or(0, |&(.., end)| end) {
            self.groups.push((*group, *barycentrics, self.stamps.len()));
        }
    }

    /// Works from the last stamp back, and kills each fragment that a later one replaces.
    /// Returns whether the whole tile is replaced. The first `SAMPLES` samples are in use, or fewer.
    #[inline(always)]
    fn hide<const SAMPLES: usize>(&mut self, samples: usize) -> bool {
        let (mut hidden, mut end) = ([[0_u16; SAMPLES]; BLOCKS], self.stamps.len());
        // A loop over all the samples is one vector, where one over those in use is not.
        let used: [u16; SAMPLES] = std::array::from_fn(|sample| if sample < samples { !0 } else { 0 });
        for at in (0..self.groups.len()).rev() {
            let start = at.checked_sub(1).map_or(0, |before| self.groups[before].2);
            let hides = if self.groups[at].0.pipeline.is_opaque() { !0 } else { 0 };
            for (index, stamp) in self.stamps[start..end].iter_mut().enumerate().rev() {
                let (hidden, mut own, live) = (&mut hidden[usize::from(stamp.block)], [!0], stamp.live);
                let covered = if SAMPLES == 1 { &mut own[..] } else { &mut self.covered[start + index][..SAMPLES] };
                let mut seen = 0;
                for ((covered, hidden), used) in covered.iter_mut().zip(hidden).zip(used) {
                    *covered &= live & used & !*hidden;
                    *hidden |= *covered & hides;
                    seen |= *covered;
                }
                stamp.live = seen;
            }
            end = start;
        }
        SAMPLES == 1 && hidden.as_flattened().iter().fold(!0, |all, lanes| all & lanes) == !0
    }
}

impl<'a, S: Lanes> StampQueue<'a, S> {
    /// Shades the stamps that have been waiting.
    #[simd]
    #[inline(never)]
    pub fn shade_deferred(&mut self, simd: S, tile: &mut Tile) -> Result<(), OutOfMemory> {
        let Some(&(SetupGroup { pipeline, .. }, ..)) = self.deferred.groups.first() else { return Ok(()) };
        let (mut deferred, samples) =
            (std::mem::replace(&mut self.deferred, DeferredShading::new()), pipeline.precision.samples);
        if samples > 4 {
            deferred.hide::<{ samples::MAX }>(samples);
        } else if samples > 1 {
            deferred.hide::<4>(samples);
        } else if deferred.hide::<1>(1) {
            tile.forget(pipeline.state.output.buffers);
        }
        let (mut buffers, mut start) = (tile.buffers(pipeline, true)?, 0);
        for (group, barycentrics, end) in &deferred.groups {
            let mut is_set_up = false;
            while start < *end {
                let mut len = 0;
                while start < *end && len < CAPACITY {
                    self.stamps[len] = deferred.stamps[start];
                    if samples > 1 {
                        self.covered[len] = deferred.covered[start];
                    }
                    (len, start) = (len + usize::from(self.stamps[len].live != 0), start + 1);
                }
                self.len = len;
                if len > 0 {
                    if !std::mem::replace(&mut is_set_up, true) {
                        self.set_up_coverage(group);
                        self.set_up_shading(simd, group, barycentrics);
                    }
                    self.shade(simd, group.pipeline, buffers.bounds);
                    self.output(simd, group.pipeline, &mut buffers);
                }
            }
        }
        deferred.groups.clear();
        deferred.stamps.clear();
        deferred.covered.clear();
        (self.deferred, self.len) = (deferred, 0);
        Ok(())
    }
}
