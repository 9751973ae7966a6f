//! Texture filtering, sixteen fragments at a time.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::layout::{Layout, Raw};
use super::sampler::{FRACTION_BITS, NEAREST_SLACK, ONE, shadow_reference};
use super::texels::MARGIN;
use super::{Filter, Level, Sampler, Site, Wrap};
use crate::simd::{Color, Colors, Floats, Ints, Lanes, Mask, Pairs, Real, Rgba, high_halves};

const FRACTION_MASK: i32 = (1 << FRACTION_BITS) - 1;

/// Sixteen [`Raw`] texels.
type Raws<S> = [Ints<S>; 2];

/// A column, row or slice of the image.
#[derive(Clone, Copy)]
struct Line<S: Lanes> {
    offset: Ints<S>,
    outside: Mask<S>,
}

impl<S: Lanes> Line<S> {
    #[inline(always)]
    fn cross(self, other: Self) -> Self {
        Self { offset: self.offset + other.offset, outside: self.outside | other.outside }
    }
}

/// The fractions of fixed-point numbers, as weights for [`Color::toward`].
#[inline(always)]
fn weights<S: Lanes>(fixed: Ints<S>) -> Colors<S> {
    Colors::all((fixed & FRACTION_MASK) << (16 - FRACTION_BITS))
}

impl Sampler {
    /// Only the `live` lanes get their texels. Lanes are served a level at a time, and most blocks have just one.
    #[inline(always)]
    pub fn sample_wide<S: Lanes>(&self, simd: S, site: &Site<Floats<S>>, mut live: u16) -> Colors<S> {
        let texture = &*self.texture;
        let fixed: Ints<S> = site.level.to_int();
        let mut result = Colors::splat(simd, Rgba::default());
        while live != 0 {
            let level = site.level.as_slice()[live.trailing_zeros() as usize % 16] as i32 >> FRACTION_BITS;
            let served = (fixed >> FRACTION_BITS).simd_eq(level);
            let mut color;
            if let Ok(level) = usize::try_from(level) {
                color = self.filter_wide(simd, &texture.levels[level], &texture.min, &site.at);
                if (served & (fixed & FRACTION_MASK).simd_gt(0)).to_bitmask() as u16 & live != 0 {
                    let next = self.filter_wide(simd, &texture.levels[level + 1], &texture.min, &site.at);
                    color = color.toward(next, weights(fixed));
                }
            } else {
                color = self.filter_wide(simd, &texture.levels[0], &texture.mag, &site.at);
                if let Some(enhance) = &texture.enhance {
                    let other = self.filter_wide(simd, enhance.other(texture), &Filter::Linear, &site.at);
                    color = enhance.apply(color, other, site.lod);
                }
            }
            result = result.replace(served, color);
            live &= !(served.to_bitmask() as u16);
        }
        result
    }

    #[inline(always)]
    fn filter_wide<S: Lanes>(&self, simd: S, level: &Level, filter: &Filter, at: &[Floats<S>; 3]) -> Colors<S> {
        match (filter, level.texels.layout) {
            (Filter::Nearest, _) => self.nearest(simd, level, at),
            (Filter::Linear, Layout::Quad8) => self.linear_quad8(simd, level, at),
            (Filter::Linear, Layout::Pair8) => self.linear_pair8(simd, level, at),
            (Filter::Linear, _) => self.linear_any(simd, level, at),
            (Filter::Filter4(_), _) => self.filter4(simd, level, at),
        }
    }

    #[simd]
    #[inline(never)]
    fn linear_quad8<S: Lanes>(&self, _: S, level: &Level, at: &[Floats<S>; 3]) -> Colors<S> {
        self.linear(Layout::Quad8, level, at)
    }

    #[simd]
    #[inline(never)]
    fn linear_pair8<S: Lanes>(&self, _: S, level: &Level, at: &[Floats<S>; 3]) -> Colors<S> {
        // Deriving red and blue again spares filtering them.
        from_pairs(self.linear(Layout::Pair8, level, at).words()[1])
    }

    #[simd]
    #[inline(never)]
    fn linear_any<S: Lanes>(&self, _: S, level: &Level, at: &[Floats<S>; 3]) -> Colors<S> {
        self.linear(level.texels.layout, level, at)
    }

    #[inline(always)]
    fn linear<S: Lanes>(&self, layout: Layout, level: &Level, at: &[Floats<S>; 3]) -> Colors<S> {
        let u = self.corner(level, 0, at[0]);
        let left = self.left_column(level, u >> FRACTION_BITS);
        if self.texture.dimensions == 1 {
            return self.row(layout, level, left, u, at[2]);
        }
        let v = self.corner(level, 1, at[1]);
        let low = left.cross(self.line(level, 1, v >> FRACTION_BITS));
        let high = left.cross(self.line(level, 1, (v >> FRACTION_BITS) + 1));
        if self.texture.dimensions == 2 {
            return self.row(layout, level, low, u, at[2]).toward(self.row(layout, level, high, u, at[2]), weights(v));
        }
        let w = self.corner(level, 2, at[2]);
        let mut slices = [weights(w); 2];
        for (step, color) in slices.iter_mut().enumerate() {
            let slice = self.line(level, 2, (w >> FRACTION_BITS) + step as i32);
            let below = self.row(layout, level, low.cross(slice), u, at[2]);
            *color = below.toward(self.row(layout, level, high.cross(slice), u, at[2]), weights(v));
        }
        slices[0].toward(slices[1], weights(w))
    }

    /// The first tap's index and the second's weight, in fixed point.
    #[inline(always)]
    fn corner<S: Lanes>(&self, level: &Level, axis: usize, coordinate: Floats<S>) -> Ints<S> {
        (self.position(level, axis, coordinate) - ONE / 2.0).round_even().to_int()
    }

    /// Where a pair of neighbours starts. [`Self::row`] finds out which of them are outside.
    #[inline(always)]
    fn left_column<S: Lanes>(&self, level: &Level, mut index: Ints<S>) -> Line<S> {
        let texels = &*level.texels;
        let (last, repeats) = (texels.size[0] as i32 - 1, self.wrap(level, 0) == Wrap::Repeat);
        if repeats {
            index &= last;
        }
        if texels.border[0] != 0 {
            let seam = Ints::splat(index.simd, texels.seam() as i32);
            index = if repeats { index.simd_eq(last).select(seam, index + 1) } else { index + 1 };
        }
        Line { offset: index * texels.strides[0] + MARGIN as i32, outside: Mask::splat(index.simd, false) }
    }

    /// Fetches and mixes two neighbours.
    #[inline(always)]
    fn row<S: Lanes>(&self, layout: Layout, level: &Level, left: Line<S>, u: Ints<S>, r: Floats<S>) -> Colors<S> {
        let (simd, bytes) = (u.simd, &level.texels.bytes[..]);
        let mut pair = match layout {
            Layout::Pair8 => {
                let both = simd.gather(bytes, left.offset);
                [[both; 2], [high_halves(both); 2]]
            }
            Layout::Quad16 => [simd.gather_two(bytes, left.offset), simd.gather_two(bytes, left.offset + 8)],
            Layout::Quad8 | Layout::Pair16 | Layout::Depth => {
                let [left, right] = simd.gather_two(bytes, left.offset);
                [[left; 2], [right; 2]]
            }
        };
        if self.has_outside {
            for (step, raw) in pair.iter_mut().enumerate() {
                let index = (u >> FRACTION_BITS) + step as i32;
                *raw = self.patch(level, *raw, left.outside | self.line(level, 0, index).outside, index);
            }
        }
        self.decode(layout, pair[0], r).toward(self.decode(layout, pair[1], r), weights(u))
    }

    #[inline(always)]
    fn line<S: Lanes>(&self, level: &Level, axis: usize, index: Ints<S>) -> Line<S> {
        let texels = &*level.texels;
        let (last, border) = (texels.size[axis] as i32 - 1, texels.border[axis] as i32);
        let inside = Mask::splat(index.simd, false);
        let (index, outside) = match self.wrap(level, axis) {
            Wrap::Repeat => (index & last, inside),
            Wrap::ClampToEdge => (index.max(0).min(last), inside),
            Wrap::Clamp | Wrap::ClampToBorder => (index, index.simd_lt(-border) | index.simd_gt(last + border)),
        };
        Line { offset: (index + border) * texels.strides[axis], outside }
    }

    /// Replaces what was fetched from outside the image.
    #[inline(always)]
    fn patch<S: Lanes>(&self, level: &Level, mut raw: Raws<S>, outside: Mask<S>, column: Ints<S>) -> Raws<S> {
        raw = replace(raw, outside, self.border);
        if self.texture.zero_beyond_s {
            raw = replace(raw, column.simd_lt(0) | column.simd_ge(level.texels.size[0] as i32), [0; 2]);
        }
        raw
    }

    #[inline(always)]
    fn decode<S: Lanes>(&self, layout: Layout, raw: Raws<S>, r: Floats<S>) -> Colors<S> {
        match layout {
            Layout::Pair8 => {
                let spread: Pairs<S> = (raw[0] & 0xFF | (raw[0] & 0xFF00) << 8).bitcast();
                from_pairs((spread * 257).bitcast())
            }
            Layout::Quad8 => {
                let halves: Pairs<S> = raw[0].bitcast();
                Colors { rb: (halves & 0xFF) * 257, ga: (halves >> 8) * 257 }
            }
            Layout::Pair16 => from_pairs(raw[0]),
            Layout::Quad16 => Colors::from_words(raw),
            Layout::Depth => {
                let Some(shadow) = self.texture.shadow else { return from_pairs(high_halves(raw[0]) | !0xFFFF) };
                let (reference, depth) = (shadow_reference(r).to_int::<Ints<S>>(), (raw[0] >> 8) & 0xFF_FFFF);
                let lit = if shadow.less_equal { reference.simd_le(depth) } else { reference.simd_ge(depth) };
                let dark = i32::from(Rgba::nearest([shadow.ambient; 4]).0[0]) | !0xFFFF;
                from_pairs(lit.select(Ints::splat(r.simd, !0), Ints::splat(r.simd, dark)))
            }
        }
    }

    #[inline(always)]
    fn fetch<S: Lanes>(&self, level: &Level, place: Line<S>, column: Ints<S>, r: Floats<S>) -> Colors<S> {
        let (simd, texels, offset) = (r.simd, &*level.texels, place.offset + MARGIN as i32);
        let mut raw = match texels.layout {
            Layout::Quad16 => simd.gather_two(&texels.bytes, offset),
            _ => [simd.gather(&texels.bytes, offset); 2],
        };
        if self.has_outside {
            raw = self.patch(level, raw, place.outside, column);
        }
        self.decode(texels.layout, raw, r)
    }

    #[simd]
    #[inline(never)]
    fn nearest<S: Lanes>(&self, _: S, level: &Level, at: &[Floats<S>; 3]) -> Colors<S> {
        let column = self.nearest_index(level, 0, at[0]);
        let mut place = self.line(level, 0, column);
        for (axis, &coordinate) in at.iter().enumerate().take(self.texture.dimensions.into()).skip(1) {
            place = place.cross(self.line(level, axis, self.nearest_index(level, axis, coordinate)));
        }
        self.fetch(level, place, column, at[2])
    }

    #[inline(always)]
    fn nearest_index<S: Lanes>(&self, level: &Level, axis: usize, coordinate: Floats<S>) -> Ints<S> {
        let index = (self.position(level, axis, coordinate) + NEAREST_SLACK).round_down().to_int::<Ints<S>>();
        let (index, last) = (index >> FRACTION_BITS, level.texels.size[axis] as i32 - 1);
        match self.wrap(level, axis) {
            Wrap::Repeat => index & last,
            Wrap::Clamp => index.min(last),
            Wrap::ClampToEdge | Wrap::ClampToBorder => index,
        }
    }

    #[simd]
    #[inline(never)]
    fn filter4<S: Lanes>(&self, simd: S, level: &Level, at: &[Floats<S>; 3]) -> Colors<S> {
        let flat = self.texture.dimensions == 1;
        let (u, v) = (self.corner(level, 0, at[0]), self.corner(level, 1, at[1]));
        let (across, up) = (self.tap_weights(u), self.tap_weights(v));
        let first = (u >> FRACTION_BITS) - 1;
        let mut columns = [self.line(level, 0, first); 4];
        for (x, column) in (0..).zip(&mut columns).skip(1) {
            *column = self.line(level, 0, first + x);
        }
        let mut sum = [Floats::splat(simd, 0.5); 4];
        for (y, &row_weight) in (-1..).zip(&up[..if flat { 1 } else { 4 }]) {
            let row = self.line(level, 1, (v >> FRACTION_BITS) + y);
            for (x, (&column, &column_weight)) in (0..).zip(columns.iter().zip(&across)) {
                let (place, weight) =
                    if flat { (column, column_weight) } else { (column.cross(row), column_weight * row_weight) };
                for (total, component) in sum.iter_mut().zip(self.fetch(level, place, first + x, at[2]).components()) {
                    *total += component * weight;
                }
            }
        }
        Colors::from_components(sum)
    }

    #[inline(always)]
    fn tap_weights<S: Lanes>(&self, fixed: Ints<S>) -> [Floats<S>; 4] {
        let (fractions, taps) = (fixed.to_array(), &self.taps[..1 << FRACTION_BITS]);
        Floats::splat(fixed.simd, 0.0).columns(|lane| taps[(fractions[lane] & FRACTION_MASK) as usize])
    }
}

/// From luminance in the low half of each word and alpha in the high.
#[inline(always)]
fn from_pairs<S: Lanes>(pairs: Ints<S>) -> Colors<S> {
    Colors::from_words([pairs & 0xFFFF | pairs << 16, pairs])
}

#[inline(always)]
fn replace<S: Lanes>(raw: Raws<S>, mask: Mask<S>, with: Raw) -> Raws<S> {
    let simd = raw[0].simd;
    [mask.select(Ints::splat(simd, with[0]), raw[0]), mask.select(Ints::splat(simd, with[1]), raw[1])]
}
