//! A place in arrays of vectors, of which some lanes may be written and the rest kept.

use fearless_simd::prelude::*;

use super::{Colors, Floats, Lanes, Mask};

#[derive(Clone, Copy)]
pub struct Slot<S: Lanes> {
    pub index: usize,
    /// `None` for all of them, which spares reading what was there.
    lanes: Option<Mask<S>>,
}

impl<S: Lanes> Slot<S> {
    #[inline(always)]
    pub fn whole(index: usize) -> Self {
        Self { index, lanes: None }
    }

    #[inline(always)]
    pub fn part(index: usize, lanes: Mask<S>) -> Self {
        Self { index, lanes: Some(lanes) }
    }

    #[inline(always)]
    pub fn set(self, to: &mut Floats<S>, value: Floats<S>) {
        *to = if let Some(lanes) = self.lanes { lanes.select(value, *to) } else { value };
    }

    #[inline(always)]
    pub fn set_colors(self, colors: &mut [Colors<S>], value: Colors<S>) {
        colors[self.index] =
            if let Some(lanes) = self.lanes { colors[self.index].replace(lanes, value) } else { value };
    }
}
