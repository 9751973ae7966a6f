//! Takes a queue's stamps through the nearest, linear or four-tap filter, in a loop that is chosen once for them all.

use fearless_simd_macros::simd;

use super::axis::Taps;
use super::layout::Layout;
use super::level_view::{Coordinates, Fetch, Footprint, LevelView};
use super::neighbourhood::Neighbourhoods;
use super::{Filter, Level, Sampler};
use crate::simd::{Colors, Lanes, ones};

/// The most stamps that are textured at once: a bit for each fits a word.
pub const STAMPS: usize = 32;

/// One image, to be sampled for some of a queue's stamps.
pub struct Filtering<'a, S: Lanes> {
    pub sampler: &'a Sampler,
    pub level: &'a Level,
    pub at: &'a [Coordinates<S>; STAMPS],
    pub blocks: &'a [u8],
}

impl<'a, S: Lanes> Filtering<'a, S> {
    /// Gives one sample for each block, in order.
    #[inline(always)]
    pub fn run(
        &self,
        simd: S,
        filter: &Filter,
        footprints: &mut [Footprint<S>; STAMPS],
        samples: &mut [Colors<S>; STAMPS],
    ) {
        match filter {
            Filter::Nearest => self.nearest(simd, samples),
            Filter::Linear => self.linear(simd, footprints, samples),
            Filter::Filter4(_) => self.filter4(simd, samples),
        }
    }

    #[inline(always)]
    fn sites(&self) -> impl Iterator<Item = &Coordinates<S>> {
        self.blocks.iter().map(|&block| &self.at[usize::from(block) % STAMPS])
    }

    #[simd]
    #[inline(never)]
    fn nearest(&self, _: S, samples: &mut [Colors<S>; STAMPS]) {
        let image = LevelView::new(self.sampler, self.level, Taps::One);
        for (at, sample) in self.sites().zip(samples) {
            *sample = image.nearest(at);
        }
    }

    #[simd]
    #[inline(never)]
    fn linear(&self, simd: S, footprints: &mut [Footprint<S>; STAMPS], samples: &mut [Colors<S>; STAMPS]) {
        let image = LevelView::new(self.sampler, self.level, Taps::Two);
        // Only the finest level is magnified.
        let is_finest = std::ptr::eq(self.level, &self.sampler.texture.levels[0]);
        let (mut left, mut shared) = (((1_u64 << self.blocks.len()) - 1) as u32, 0);
        // The offsets get a loop of their own: see `Offsets`.
        let at_edge = match (image.solid, image.edged) {
            _ if is_finest && Neighbourhoods::suit::<S>(&image) => {
                let image = LevelView { solid: true, ..image };
                left = self.filter_neighbourhoods(simd, footprints, samples);
                let mut at_edge = 0;
                for index in ones(left) {
                    at_edge |= u32::from(image.find_offsets(&mut footprints[index])) << index;
                }
                at_edge
            }
            (false, false) => self.locate(LevelView { solid: false, edged: false, ..image }, footprints),
            (true, false) => self.locate(LevelView { solid: true, edged: false, ..image }, footprints),
            (false, true) => self.locate(LevelView { solid: false, edged: true, ..image }, footprints),
            (true, true) => self.locate(LevelView { solid: true, edged: true, ..image }, footprints),
        };
        let inner = left & !at_edge;
        if is_finest
            && matches!((image.layout, image.solid), (Layout::Quad8, _) | (Layout::Gray8 | Layout::Pair8, false))
        {
            for (index, footprint) in footprints[..self.blocks.len()].iter().enumerate() {
                shared |= u32::from(footprint.is_shared(simd)) << index & inner;
            }
        }
        // Each layout gets loops of its own, and the usual shapes do too.
        macro_rules! filter {
            ($layout:ident $(, $field:ident: $value:literal)* => $($fetch:ident: $blocks:expr),*) => {{
                let image = LevelView { layout: Layout::$layout, $($field: $value,)* ..image };
                $(self.each_linear(image, Fetch::$fetch, $blocks, footprints, samples);)*
            }};
        }
        match (image.layout, image.solid) {
            (Layout::Quad8, false) => filter!(Quad8, solid: false => Shared: shared, Inner: inner & !shared),
            (Layout::Quad8, true) => filter!(Quad8, solid: true => Shared: shared, Inner: inner & !shared),
            (Layout::Pair8, false) => filter!(Pair8, solid: false => Shared: shared, Inner: inner & !shared),
            (Layout::Pair8, true) => filter!(Pair8, solid: true => Inner: inner),
            (Layout::Gray8, false) => filter!(Gray8, solid: false => Shared: shared, Inner: inner & !shared),
            (Layout::Gray8, true) => filter!(Gray8, solid: true => Inner: inner),
            (Layout::Pair16, _) => filter!(Pair16 => Inner: inner),
            (Layout::Quad16, _) => filter!(Quad16 => Inner: inner),
            (Layout::Depth, false) if image.compares => filter!(Depth, solid: false, compares: true => Inner: inner),
            (Layout::Depth, _) => filter!(Depth => Inner: inner),
        }
        match image.layout {
            _ if at_edge == 0 => {}
            Layout::Quad8 => filter!(Quad8, edged: true => AtEdge: at_edge),
            Layout::Depth if image.compares => filter!(Depth, edged: true, compares: true => AtEdge: at_edge),
            _ => self.each_linear(image, Fetch::AtEdge, at_edge, footprints, samples),
        }
    }

    /// Returns a bit for each block that reaches an edge.
    #[inline(always)]
    fn locate(&self, image: LevelView, footprints: &mut [Footprint<S>; STAMPS]) -> u32 {
        let mut at_edge = 0;
        for (index, (at, footprint)) in self.sites().zip(footprints).enumerate() {
            image.find_corner(at, footprint);
            at_edge |= u32::from(image.find_offsets(footprint)) << index;
        }
        at_edge
    }

    /// Returns a bit for each block that no neighbourhood holds.
    #[simd]
    #[inline(never)]
    fn filter_neighbourhoods(
        &self,
        _: S,
        footprints: &mut [Footprint<S>; STAMPS],
        samples: &mut [Colors<S>; STAMPS],
    ) -> u32 {
        let image = LevelView { solid: true, ..LevelView::new(self.sampler, self.level, Taps::Two) };
        for (at, footprint) in self.sites().zip(&mut *footprints) {
            image.find_corner(at, footprint);
        }
        let (neighbourhoods, mut left) = (Neighbourhoods::new(&image), 0);
        for (index, (footprint, sample)) in footprints[..self.blocks.len()].iter().zip(samples).enumerate() {
            match neighbourhoods.linear(&footprint.corner) {
                Some(color) => *sample = color,
                None => left |= 1 << index,
            }
        }
        left
    }

    /// Filters the blocks that have a bit in `blocks`.
    #[inline(always)]
    fn each_linear(
        &self,
        image: LevelView,
        fetch: Fetch,
        blocks: u32,
        footprints: &[Footprint<S>; STAMPS],
        samples: &mut [Colors<S>; STAMPS],
    ) {
        for index in ones(blocks) {
            let at = &self.at[self.blocks.get(index).map_or(0, |&block| usize::from(block) % STAMPS)];
            samples[index] = image.linear(fetch, &footprints[index], at[2]);
        }
    }

    #[simd]
    #[inline(never)]
    fn filter4(&self, _: S, samples: &mut [Colors<S>; STAMPS]) {
        let image = LevelView::new(self.sampler, self.level, Taps::Four);
        for (at, sample) in self.sites().zip(samples) {
            *sample = image.filter4(at);
        }
    }
}
