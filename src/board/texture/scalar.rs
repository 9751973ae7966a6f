//! Texture filtering, one fragment at a time: the specification of [`super::wide`] and [`super::filter`].

use super::axis::{Axis, FRACTION_BITS, HALF, ONE, Taps};
use super::layout::Layout;
use super::sampler::shadow_reference;
use super::{Enhancement, Filter, Level, Sampler};
use crate::board::gradient::Gradient;
use crate::simd::{Color, Rgba};

/// A whole number and its fraction, from 256ths.
fn split(fixed: i32) -> (i32, usize) {
    (fixed >> FRACTION_BITS, fixed as usize % (1 << FRACTION_BITS))
}

fn between(from: Rgba, to: Rgba, fraction: usize) -> Rgba {
    from.toward(to, Rgba([(fraction << (16 - FRACTION_BITS)) as u16; 4]))
}

/// Those of `from` and `to` in [`between`].
fn shares(fraction: usize) -> [f32; 2] {
    [1.0 - fraction as f32 / ONE, fraction as f32 / ONE]
}

/// What [`Sampler::sample`] tells an observer, in the order that it happens.
#[derive(Clone, Copy, Debug)]
pub enum Sampling {
    /// s, t and r, with 0 for an r that is not read.
    Coordinates([f32; 3]),
    Lod(f32),
    /// The texels that follow are this level's, which has this share of the result.
    Level(usize, f32),
    /// The texels that follow are those of the detail, or of the level that sharpens. They change `base`.
    Enhancement {
        sharpens: bool,
        base: Rgba,
        weight: f32,
    },
    /// `at` counts from inside the border, and is `None` for what lies outside the image.
    Texel {
        at: Option<[i32; 3]>,
        color: Rgba,
        weight: f32,
    },
}

impl Sampler {
    pub fn sample(&self, coordinates: Gradient<f32>, pixel: [f32; 2], see: &impl Fn(Sampling)) -> Rgba {
        let (texture, (at, w)) = (&*self.texture, self.coordinates(coordinates, pixel, false));
        see(Sampling::Coordinates([at[0], at[1], if self.reads_r { at[2] } else { 0.0 }]));
        let read = |level: usize, filter: &Filter, share: f32| {
            see(Sampling::Level(level, share));
            self.filter(&texture.levels[level], filter, at, see)
        };
        let Some(extent) = &self.extent else { return read(0, &texture.mag, 1.0) };
        let lod = self.lod(self.scale_squared(coordinates, at, w, extent));
        see(Sampling::Lod(lod / ONE));
        let (level, fraction) = split(self.level(&at, lod) as i32);
        let Ok(level) = usize::try_from(level) else {
            let base = read(0, &texture.mag, 1.0);
            let Some(enhance) = &texture.enhance else { return base };
            let sharpens = matches!(enhance.kind, Enhancement::Sharpen);
            see(Sampling::Enhancement { sharpens, base, weight: enhance.weights.at(lod / ONE) });
            return enhance.apply(base, self.filter(enhance.other(texture), &Filter::Linear, at, see), lod);
        };
        let [own, next] = shares(fraction);
        let finer = read(level, &texture.min, own);
        if fraction == 0 { finer } else { between(finer, read(level + 1, &texture.min, next), fraction) }
    }

    fn filter(&self, level: &Level, filter: &Filter, at: [f32; 3], see: &impl Fn(Sampling)) -> Rgba {
        let taps = match filter {
            Filter::Nearest => Taps::One,
            Filter::Linear => Taps::Two,
            Filter::Filter4(_) => Taps::Four,
        };
        let axes = self.axes(level, taps);
        let position = [0, 1, 2].map(|axis| axes[axis].position(at[axis]));
        let [(i, a), (j, b), (k, c)] = position.map(|position| split(position - HALF));
        let texel = |index, weight| {
            let (at, color) = self.texel(level, &axes, index, at[2]);
            see(Sampling::Texel { at, color, weight });
            color
        };
        match filter {
            Filter::Nearest => texel(position.map(|position| split(position).0), 1.0),
            Filter::Linear => {
                let [[left, right], [lower, upper], [near, far]] = [a, b, c].map(shares);
                let row =
                    |j, k, share: f32| between(texel([i, j, k], share * left), texel([i + 1, j, k], share * right), a);
                let slice = |k, share: f32| between(row(j, k, share * lower), row(j + 1, k, share * upper), b);
                between(slice(k, near), slice(k + 1, far), c)
            }
            Filter::Filter4(_) => {
                let rows: &[f32] = if self.texture.dimensions == 1 { &[1.0] } else { &self.taps[b] };
                let mut sum = [0.0; 4];
                for (y, row_weight) in (j - 1..).zip(rows) {
                    for (x, column_weight) in (i - 1..).zip(self.taps[a]) {
                        let weight = column_weight * row_weight;
                        let components = texel([x, y, k], weight).components();
                        sum = std::array::from_fn(|at| sum[at] + components[at] * weight);
                    }
                }
                Rgba::from_components(sum)
            }
        }
    }

    /// The texel at an index that may lie outside the image, and where it was found.
    fn texel(&self, level: &Level, axes: &[Axis; 3], index: [i32; 3], r: f32) -> (Option<[i32; 3]>, Rgba) {
        let texels = &*level.texels;
        let outside = (0..3).any(|axis| !(axes[axis].stored[0]..=axes[axis].stored[1]).contains(&index[axis]));
        let at = [0, 1, 2].map(|axis| {
            let Axis { edges: [first, last], period, border, .. } = axes[axis];
            ((index[axis].clamp(first, last) & period) + border) as u32
        });
        let (place, raw) = match self.texture.zero_beyond_s && !(0..texels.size[0] as i32).contains(&index[0]) {
            true => (None, [0; 2]),
            false if outside => (None, self.border),
            false => (Some([0, 1, 2].map(|axis| at[axis] as i32 - axes[axis].border)), texels.raw(at)),
        };
        let (Layout::Depth, Some(shadow)) = (texels.layout, self.texture.shadow) else {
            return (place, texels.layout.decode(raw));
        };
        let (reference, depth) = (shadow_reference(r) as u32, raw[0] as u32 >> 8);
        let lit = if shadow.less_equal { reference <= depth } else { reference >= depth };
        (place, if lit { Rgba([!0; 4]) } else { self.shadowed })
    }
}
