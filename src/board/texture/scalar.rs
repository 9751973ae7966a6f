//! Texture filtering, one fragment at a time: the specification of [`super::wide`].

use super::layout::Layout;
use super::sampler::{FRACTION_BITS, NEAREST_SLACK, ONE, shadow_reference};
use super::{Filter, Level, Sampler, Site, Wrap};
use crate::simd::{Color, Rgba};

/// A whole number and its fraction, from 256ths.
fn split(fixed: i32) -> (i32, usize) {
    (fixed >> FRACTION_BITS, fixed as usize % (1 << FRACTION_BITS))
}

fn between(from: Rgba, to: Rgba, fraction: usize) -> Rgba {
    from.toward(to, Rgba([(fraction << (16 - FRACTION_BITS)) as u16; 4]))
}

impl Sampler {
    pub fn sample(&self, site: &Site<f32>) -> Rgba {
        let texture = &*self.texture;
        let (level, fraction) = split(site.level as i32);
        let Ok(level) = usize::try_from(level) else {
            let base = self.filter(&texture.levels[0], &texture.mag, site.at);
            let Some(enhance) = &texture.enhance else { return base };
            return enhance.apply(base, self.filter(enhance.other(texture), &Filter::Linear, site.at), site.lod);
        };
        let from_level = |level: usize| self.filter(&texture.levels[level], &texture.min, site.at);
        if fraction == 0 { from_level(level) } else { between(from_level(level), from_level(level + 1), fraction) }
    }

    fn filter(&self, level: &Level, filter: &Filter, at: [f32; 3]) -> Rgba {
        let dimensions = usize::from(self.texture.dimensions);
        let mut nearest = [0; 3];
        let mut corner = [(0, 0); 3];
        for axis in 0..dimensions {
            let (position, side) = (self.position(level, axis, at[axis]), level.texels.size[axis] as i32);
            let (index, _) = split((position + NEAREST_SLACK).floor() as i32);
            nearest[axis] = match self.wrap(level, axis) {
                Wrap::Repeat => index % side,
                Wrap::Clamp => index.min(side - 1),
                Wrap::ClampToEdge | Wrap::ClampToBorder => index,
            };
            corner[axis] = split((position - ONE / 2.0).round_ties_even() as i32);
        }
        let [(i, a), (j, b), (k, c)] = corner;
        let texel = |index| self.texel(level, index, at[2]);
        match filter {
            Filter::Nearest => texel(nearest),
            Filter::Linear => {
                let row = |j, k| between(texel([i, j, k]), texel([i + 1, j, k]), a);
                let slice = |k| between(row(j, k), row(j + 1, k), b);
                between(slice(k), slice(k + 1), c)
            }
            Filter::Filter4(_) => {
                let rows: &[f32] = if dimensions == 1 { &[1.0] } else { &self.taps[b] };
                let mut sum = [0.5; 4];
                for (y, row_weight) in (j - 1..).zip(rows) {
                    for (x, column_weight) in (i - 1..).zip(self.taps[a]) {
                        let components = texel([x, y, k]).components();
                        sum = std::array::from_fn(|at| sum[at] + components[at] * (column_weight * row_weight));
                    }
                }
                Rgba::from_components(sum)
            }
        }
    }

    /// The texel at an index that may lie outside the image.
    fn texel(&self, level: &Level, index: [i32; 3], r: f32) -> Rgba {
        let texels = &*level.texels;
        let (mut at, mut outside) = ([0; 3], false);
        for axis in 0..usize::from(self.texture.dimensions) {
            let (side, border) = (texels.size[axis] as i32, texels.border[axis] as i32);
            let stored = border
                + match self.wrap(level, axis) {
                    Wrap::Repeat => index[axis].rem_euclid(side),
                    Wrap::ClampToEdge => index[axis].clamp(0, side - 1),
                    Wrap::Clamp | Wrap::ClampToBorder => index[axis],
                };
            outside |= !(0..side + 2 * border).contains(&stored);
            at[axis] = stored as u32;
        }
        let raw = match self.texture.zero_beyond_s && !(0..texels.size[0] as i32).contains(&index[0]) {
            true => [0; 2],
            false if outside => self.border,
            false => texels.raw(at),
        };
        let (Layout::Depth, Some(shadow)) = (texels.layout, self.texture.shadow) else {
            return texels.layout.decode(raw);
        };
        let (reference, depth) = (shadow_reference(r) as u32, raw[0] as u32 >> 8);
        let lit = if shadow.less_equal { reference <= depth } else { reference >= depth };
        let light = if lit { 1.0 } else { shadow.ambient };
        Rgba::nearest([light, light, light, 1.0])
    }
}
