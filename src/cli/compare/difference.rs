//! How far two pictures are apart, pixel by pixel.

use crate::formats::image::{Image, Layout};

/// One step of an 8-bit component, in the 16 bits that pictures are compared in.
pub const STEP: u16 = 257;

/// The colours of a map, from one step or less to full scale. Each is four times as far as the one before.
pub const HEAT: [[u8; 3]; 5] = [[48, 62, 168], [140, 70, 200], [235, 75, 120], [255, 170, 60], [255, 255, 215]];

pub struct Difference {
    size: [u32; 2],
    /// The largest gap in red, green or blue, in rows from the bottom; 0 where it is within the tolerance.
    gaps: Vec<u16>,
}

impl Difference {
    /// Gaps of up to `tolerance` 8-bit steps count as none.
    pub fn between(one: &Image, other: &Image, tolerance: u8) -> Self {
        let size = [0, 1].map(|axis| one.size()[axis].max(other.size()[axis]));
        let gap = |x, y| {
            let (one, other) = (one.pixel(x, y), other.pixel(x, y));
            let gap = (0..3).map(|channel| one[channel].abs_diff(other[channel])).fold(0, u16::max);
            if gap > u16::from(tolerance) * STEP { gap } else { 0 }
        };
        Self { size, gaps: (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| gap(x, y))).collect() }
    }

    pub fn pixels(&self) -> u64 {
        self.gaps.iter().filter(|&&gap| gap > 0).count() as u64
    }

    pub fn total(&self) -> u64 {
        self.gaps.iter().copied().map(u64::from).sum()
    }

    /// Over all pixels, in 8-bit steps.
    pub fn mean(&self) -> f64 {
        self.total() as f64 / self.gaps.len().max(1) as f64 / f64::from(STEP)
    }

    /// In 8-bit steps.
    pub fn largest(&self) -> f64 {
        f64::from(self.gaps.iter().copied().fold(0, u16::max)) / f64::from(STEP)
    }

    /// How many pixels are closer here than in `before`.
    pub fn pixels_closer_than(&self, before: &Self) -> u64 {
        self.gaps.iter().zip(&before.gaps).filter(|(now, before)| now < before).count() as u64
    }

    /// A picture that is clear where there is no gap.
    pub fn map(&self) -> Image {
        let layout = Layout { size: self.size, channels: 4, sample_bytes: 1 };
        Image::from_samples(layout, self.gaps.iter().flat_map(|&gap| if gap == 0 { [0; 4] } else { heat(gap) }))
    }
}

/// A colour for each doubling, and no finer, so that maps compress well.
fn heat(gap: u16) -> [u16; 4] {
    let doublings = (gap.div_ceil(STEP) + 1).ilog2() as usize - usize::from(gap <= STEP);
    let [below, above] = [doublings / 2, doublings.div_ceil(2)].map(|stop| HEAT[stop].map(u16::from));
    let [red, green, blue] = [0, 1, 2].map(|channel| (below[channel] + above[channel]) / 2 * STEP);
    [red, green, blue, u16::MAX]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn greys(levels: [u16; 3]) -> Image {
        Image::from_samples(Layout { size: [3, 1], channels: 1, sample_bytes: 2 }, levels)
    }

    #[test]
    fn one_twelve_bit_step_counts_unless_it_is_tolerated() {
        let (black, other) = (greys([0; 3]), greys([16, STEP, STEP + 1]));
        assert_eq!([0, 1, 2].map(|tolerance| Difference::between(&black, &other, tolerance).pixels()), [3, 1, 0]);
    }

    #[test]
    fn a_map_runs_from_clear_through_the_whole_key() {
        let map = Difference::between(&greys([0; 3]), &greys([0, STEP, u16::MAX]), 0).map();
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, 255].map(|value| u16::from(value) * STEP);
        assert_eq!([0, 1, 2].map(|x| map.pixel(x, 0)), [[0; 4], opaque(HEAT[0]), opaque(HEAT[4])]);
    }
}
