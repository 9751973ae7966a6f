//! The histogram and minmax stages. Both watch all four components; a query drops those that the format lacks.

use super::Rgba;
use super::table::nearest_entry;

#[derive(Clone, Debug, Default)]
pub struct Histogram {
    pub counts: Vec<[u32; 4]>,
    /// Pixels go no further.
    pub sink: bool,
}

impl Histogram {
    pub(super) fn count(&mut self, colors: &[Rgba]) {
        let length = self.counts.len();
        for color in colors.iter().filter(|_| length > 0) {
            for (c, &component) in color.iter().enumerate() {
                let count = &mut self.counts[nearest_entry(component, length)][c];
                *count = count.saturating_add(1);
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Minmax {
    /// The least, then the greatest.
    pub extremes: [Rgba; 2],
    /// Pixels go no further.
    pub sink: bool,
}

impl Default for Minmax {
    fn default() -> Self {
        Self { extremes: Self::NOTHING_SEEN, sink: false }
    }
}

impl Minmax {
    pub const NOTHING_SEEN: [Rgba; 2] = [[f32::MAX; 4], [f32::MIN; 4]];

    pub(super) fn watch(&mut self, colors: &[Rgba]) {
        let [least, greatest] = &mut self.extremes;
        for color in colors {
            *least = std::array::from_fn(|c| least[c].min(color[c]));
            *greatest = std::array::from_fn(|c| greatest[c].max(color[c]));
        }
    }
}
