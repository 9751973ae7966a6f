//! A place in arrays of vectors, of which some lanes may be written and the rest kept.

use fearless_simd::prelude::*;

use super::{Colors, Floats, Ints, Lanes, Mask};

#[derive(Clone, Copy)]
pub struct Slot<S: Lanes> {
    pub index: usize,
    /// `None` for all of them, which spares reading what was there.
    lanes: Option<Ints<S>>,
}

impl<S: Lanes> Slot<S> {
    #[inline(always)]
    pub fn whole(index: usize) -> Self {
        Self { index, lanes: None }
    }

    #[inline(always)]
    pub fn part(index: usize, lanes: Mask<S>) -> Self {
        // If the compiler sees that this is a mask, it makes masked stores, which are slow on Zen 3.
        Self { index, lanes: Some(std::hint::black_box(lanes.to_vector())) }
    }

    #[inline(always)]
    pub fn set(self, to: &mut Floats<S>, value: Floats<S>) {
        let Some(lanes) = self.lanes else { return *to = value };
        let changes = (to.bitcast::<Ints<S>>() ^ value.bitcast::<Ints<S>>()) & lanes;
        *to = (to.bitcast::<Ints<S>>() ^ changes).bitcast();
    }

    #[inline(always)]
    pub fn set_colors(self, colors: &mut [Colors<S>], value: Colors<S>) {
        colors[self.index] = if let Some(lanes) = self.lanes {
            colors[self.index].replace(Mask::from_vector(lanes), value)
        } else {
            value
        };
    }
}
