//! One image as the SIMD filters see it: fetching its texels and mixing them, for one stamp.

use fearless_simd::prelude::*;

use super::axis::{Axis, FRACTION_BITS, FRACTION_MASK, HALF, Taps};
use super::layout::{Layout, Raw};
use super::sampler::shadow_reference;
use super::texels::MARGIN;
use super::{Level, Sampler};
use crate::simd::{Color, Colors, Floats, Ints, Lanes, Mask, Offsets, Real, high_halves};

/// s, t and r.
pub type Coordinates<S> = [Floats<S>; 3];

/// Sixteen [`Raw`] texels.
type Raws<S> = [Ints<S>; 2];

/// The fractions of fixed-point numbers, as weights for [`Color::toward`].
#[inline(always)]
pub fn weights<S: Lanes>(fixed: Ints<S>) -> Colors<S> {
    Colors::all((fixed & FRACTION_MASK) << (16 - FRACTION_BITS))
}

/// Where a linear filter's taps lie.
#[derive(Clone, Copy)]
pub struct Footprint<S: Lanes> {
    /// The first tap's index and the second's weight along each axis, in fixed point.
    pub corner: [Ints<S>; 3],
    /// Of the first tap, unless the filter reaches an edge.
    offsets: Offsets,
}

impl<S: Lanes> Footprint<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { corner: [Ints::splat(simd, 0); 3], offsets: Offsets::default() }
    }

    /// Whether all its lanes mix the same texels, as they mostly do where a texture is much magnified.
    #[inline(always)]
    pub fn is_shared(&self, simd: S) -> bool {
        self.offsets.are_equal(simd)
    }
}

/// How a linear filter finds its texels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fetch {
    /// At fixed steps from each lane's offset.
    Inner,
    /// The same, once for all the lanes. Only for the 8-bit layouts.
    Shared,
    /// Row by row, putting the border colour where it belongs.
    AtEdge,
}

/// What is the same for every texel. The usual values are passed as constants, for loops of their own.
#[derive(Clone, Copy)]
pub struct LevelView<'a> {
    pub layout: Layout,
    /// Whether it has three dimensions.
    pub solid: bool,
    /// Whether there is a border, or a filter can reach beyond the image.
    pub edged: bool,
    /// SGIX_shadow: whether depths are compared, all ones if the greater is lit, and a texel that fails.
    pub compares: bool,
    pub inversion: i32,
    pub shadowed: i32,
    pub axes: [Axis; 3],
    pub bytes: &'a [u8],
    /// The bytes from each of a filter's four rows on: two in its first slice, and two in the next.
    pub rows: [&'a [u8]; 4],
    pub width: i32,
    pub seam: i32,
    pub sampler: &'a Sampler,
}

/// A column, row or slice of the image, or where they cross.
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

impl<'a> LevelView<'a> {
    #[inline(always)]
    pub fn new(sampler: &'a Sampler, level: &'a Level, taps: Taps) -> Self {
        let texels = &*level.texels;
        let mut axes = sampler.axes(level, taps);
        if sampler.texture.zero_beyond_s {
            axes[0].inner = texels.size[0] as i32 - 2;
        }
        let (row, slice) = (texels.step(1), texels.step(2));
        let len = texels.bytes.len() - row - slice;
        Self {
            layout: texels.layout,
            solid: sampler.texture.dimensions == 3,
            edged: sampler.has_outside || texels.border != [0; 3],
            compares: sampler.texture.shadow.is_some(),
            inversion: -i32::from(sampler.texture.shadow.is_some_and(|shadow| !shadow.less_equal)),
            shadowed: sampler.shadowed.words()[1],
            axes,
            bytes: &texels.bytes,
            rows: [0, row, slice, row + slice].map(|step| &texels.bytes[step..][..len]),
            width: texels.size[0] as i32,
            seam: texels.seam() as i32,
            sampler,
        }
    }

    #[inline(always)]
    pub fn nearest<S: Lanes>(&self, at: &Coordinates<S>) -> Colors<S> {
        let column = self.axes[0].position(at[0]) >> FRACTION_BITS;
        let mut place = self.line(0, column).cross(self.line(1, self.axes[1].position(at[1]) >> FRACTION_BITS));
        if self.solid {
            place = place.cross(self.line(2, self.axes[2].position(at[2]) >> FRACTION_BITS));
        }
        self.fetch(place, column, at[2])
    }

    #[inline(always)]
    fn corner<S: Lanes>(&self, axis: usize, at: &Coordinates<S>) -> Ints<S> {
        self.axes[axis].position(at[axis]) - HALF
    }

    /// An index must already lie within the axis's edges, or have no weight.
    #[inline(always)]
    fn line<S: Lanes>(&self, axis: usize, index: Ints<S>) -> Line<S> {
        let Axis { period, stored, border, stride, .. } = self.axes[axis];
        match self.edged {
            true => Line {
                offset: ((index & period) + border) * stride,
                outside: index.simd_lt(stored[0]) | index.simd_gt(stored[1]),
            },
            false => Line { offset: (index & period) * stride, outside: Mask::splat(index.simd, false) },
        }
    }

    #[inline(always)]
    pub fn find_corner<S: Lanes>(&self, at: &Coordinates<S>, footprint: &mut Footprint<S>) {
        for (axis, corner) in footprint.corner[..2 + usize::from(self.solid)].iter_mut().enumerate() {
            *corner = self.corner(axis, at);
        }
    }

    /// Follows [`Self::find_corner`]. Returns whether some tap is not at a fixed step from the first, or lies outside
    /// the image.
    #[inline(always)]
    pub fn find_offsets<S: Lanes>(&self, Footprint { corner, offsets }: &mut Footprint<S>) -> bool {
        let simd = corner[0].simd;
        let (mut sum, mut beyond) = (Ints::splat(simd, MARGIN as i32), Ints::splat(simd, 0));
        for (&corner, axis) in corner[..2 + usize::from(self.solid)].iter().zip(&self.axes) {
            let index = (corner >> FRACTION_BITS) & axis.period;
            sum += index * axis.stride;
            if self.edged {
                (sum, beyond) =
                    (sum + axis.border * axis.stride, beyond | index | (Ints::splat(simd, axis.inner) - index));
            }
        }
        *offsets = self.confine(self.rows[0], sum);
        self.edged && simd.signs(beyond) != 0
    }

    #[inline(always)]
    pub fn linear<S: Lanes>(&self, fetch: Fetch, footprint: &Footprint<S>, r: Floats<S>) -> Colors<S> {
        let (simd, [u, v, w]) = (r.simd, footprint.corner);
        let color = if self.layout.bytes() <= 2 && self.solid && fetch == Fetch::Inner {
            // So few registers hold a row that both slices can share the reading of the offsets.
            let [a, b, c, d] = self.neighbours(simd, self.rows, &footprint.offsets);
            self.mix([a, b], [u, v], r).toward(self.mix([c, d], [u, v], r), weights(w))
        } else {
            let near = self.mix(self.slice(fetch, footprint, 0), [u, v], r);
            if self.solid {
                near.toward(self.mix(self.slice(fetch, footprint, 1), [u, v], r), weights(w))
            } else {
                near
            }
        };
        // Deriving red and blue again spares filtering them.
        if matches!(self.layout, Layout::Quad8 | Layout::Quad16) { color } else { from_pairs(color.words()[1]) }
    }

    /// [`mix`] for texels as they were fetched.
    #[inline(always)]
    fn mix<S: Lanes>(&self, [low, high]: [[Raws<S>; 2]; 2], [u, v]: [Ints<S>; 2], r: Floats<S>) -> Colors<S> {
        mix(
            [[self.decode(low[0], r), self.decode(low[1], r)], [self.decode(high[0], r), self.decode(high[1], r)]],
            [u, v],
        )
    }

    /// The four texels of a footprint's first slice, or of its second.
    #[inline(always)]
    fn slice<S: Lanes>(&self, fetch: Fetch, footprint: &Footprint<S>, slice: usize) -> [[Raws<S>; 2]; 2] {
        let (simd, offsets, [low, high]) =
            (footprint.corner[0].simd, &footprint.offsets, self.rows.as_chunks().0[slice]);
        match fetch {
            Fetch::Inner => self.neighbours(simd, [low, high], offsets),
            Fetch::Shared => {
                [self.shared_row(simd, &low[offsets.first()..]), self.shared_row(simd, &high[offsets.first()..])]
            }
            Fetch::AtEdge => {
                [self.row_at_edge(footprint, 0, slice as i32), self.row_at_edge(footprint, 1, slice as i32)]
            }
        }
    }

    #[inline(always)]
    fn shared_row<S: Lanes>(&self, simd: S, texels: &[u8]) -> [Raws<S>; 2] {
        let left = Ints::splat(simd, bytemuck::pod_read_unaligned(&texels[..4]));
        match self.layout {
            Layout::Gray8 | Layout::Pair8 => self.split(left),
            _ => [[left; 2], [Ints::splat(simd, bytemuck::pod_read_unaligned(&texels[4..8])); 2]],
        }
    }

    #[inline(always)]
    fn row_at_edge<S: Lanes>(
        &self,
        &Footprint { corner: [u, v, w], .. }: &Footprint<S>,
        row: i32,
        slice: i32,
    ) -> [Raws<S>; 2] {
        let (column, mut line) = (u >> FRACTION_BITS, self.line(1, (v >> FRACTION_BITS) + row));
        if self.solid {
            line = line.cross(self.line(2, (w >> FRACTION_BITS) + slice));
        }
        let offsets = self.confine(self.bytes, line.offset + self.left_column(column));
        let [[left, right]] = self.neighbours(u.simd, [self.bytes], &offsets);
        [
            self.patch(left, line.outside | self.line(0, column).outside, column),
            self.patch(right, line.outside | self.line(0, column + 1).outside, column + 1),
        ]
    }

    /// Keeps a pair of neighbours inside `bytes`.
    #[inline(always)]
    fn confine<S: Lanes>(&self, bytes: &[u8], offsets: Ints<S>) -> Offsets {
        Offsets::within(bytes.len(), (2 * self.layout.bytes()).max(4), offsets)
    }

    /// In each row, the texel at each offset and the next one.
    #[inline(always)]
    fn neighbours<S: Lanes, const N: usize>(
        &self,
        simd: S,
        mut rows: [&[u8]; N],
        offsets: &Offsets,
    ) -> [[Raws<S>; 2]; N] {
        let mut pairs = [[[Ints::splat(simd, 0); 2]; 2]; N];
        match self.layout {
            Layout::Gray8 | Layout::Pair8 => {
                for (pair, both) in pairs.iter_mut().zip(simd.load_words(rows, offsets)) {
                    *pair = self.split(both);
                }
            }
            Layout::Quad16 => {
                for side in 0..2 {
                    for (pair, texel) in pairs.iter_mut().zip(simd.load_pairs(rows, offsets)) {
                        pair[side] = texel;
                    }
                    rows.iter_mut().for_each(|row| *row = &row[8..]);
                }
            }
            Layout::Quad8 | Layout::Pair16 | Layout::Depth => {
                for (pair, [left, right]) in pairs.iter_mut().zip(simd.load_pairs(rows, offsets)) {
                    *pair = [[left; 2], [right; 2]];
                }
            }
        }
        pairs
    }

    /// From words that start with two texels of one byte, or of two.
    #[inline(always)]
    fn split<S: Lanes>(&self, both: Ints<S>) -> [Raws<S>; 2] {
        let both = match self.layout {
            Layout::Gray8 => both.simd.double_bytes(both, [0, 1]).bitcast::<Ints<S>>() | !0x00FF_00FF,
            _ => both,
        };
        [[both; 2], [high_halves(both); 2]]
    }

    /// Where a pair of neighbours starts. [`Self::row_at_edge`] finds out which of them are outside.
    #[inline(always)]
    fn left_column<S: Lanes>(&self, index: Ints<S>) -> Ints<S> {
        let Axis { period, border, .. } = self.axes[0];
        let mut column = index & period;
        if self.edged && border != 0 {
            let repeats = Mask::splat(index.simd, period != !0);
            column = (column.simd_eq(period) & repeats).select(Ints::splat(index.simd, self.seam), column + border);
        }
        (column << self.layout.bytes().ilog2()) + MARGIN as i32
    }

    #[inline(always)]
    fn fetch<S: Lanes>(&self, place: Line<S>, column: Ints<S>, r: Floats<S>) -> Colors<S> {
        let offset = place.offset + MARGIN as i32;
        let raw = match self.layout {
            Layout::Quad16 => r.simd.gather_two(self.bytes, offset),
            Layout::Gray8 => [r.simd.gather(self.bytes, offset) | 0xFF00; 2],
            _ => [r.simd.gather(self.bytes, offset); 2],
        };
        self.decode(if self.edged { self.patch(raw, place.outside, column) } else { raw }, r)
    }

    /// Replaces what was fetched from outside the image.
    #[inline(always)]
    fn patch<S: Lanes>(&self, raw: Raws<S>, outside: Mask<S>, column: Ints<S>) -> Raws<S> {
        let raw = replace(raw, outside, self.sampler.border);
        match self.sampler.texture.zero_beyond_s {
            true => replace(raw, column.simd_lt(0) | column.simd_ge(self.width), [0; 2]),
            false => raw,
        }
    }

    #[inline(always)]
    fn decode<S: Lanes>(&self, raw: Raws<S>, r: Floats<S>) -> Colors<S> {
        match self.layout {
            Layout::Gray8 | Layout::Pair8 => from_pairs(r.simd.double_bytes(raw[0], [0, 1]).bitcast()),
            Layout::Quad8 => {
                Colors { rb: r.simd.double_bytes(raw[0], [0, 2]), ga: r.simd.double_bytes(raw[0], [1, 3]) }
            }
            Layout::Pair16 => from_pairs(raw[0]),
            Layout::Quad16 => Colors::from_words(raw),
            Layout::Depth if self.compares => {
                // Inverting both sides turns the comparison round.
                let (reference, depth) =
                    (shadow_reference(r) ^ self.inversion, (raw[0].cast_unsigned() >> 8).cast_signed());
                let is_shadowed = reference.simd_gt(depth ^ self.inversion);
                from_pairs(is_shadowed.select(Ints::splat(r.simd, self.shadowed), Ints::splat(r.simd, !0)))
            }
            Layout::Depth => from_pairs(high_halves(raw[0]) | !0xFFFF),
        }
    }

    #[inline(always)]
    pub fn filter4<S: Lanes>(&self, at: &Coordinates<S>) -> Colors<S> {
        let (u, v) = (self.corner(0, at), self.corner(1, at));
        let (across, mut up, mut rows) = (self.tap_weights(u), self.tap_weights(v), 4);
        if self.sampler.texture.dimensions == 1 {
            (up[0], rows) = (at[0].splat_like(1.0), 1);
        }
        let first = (u >> FRACTION_BITS) - 1;
        let mut columns = [self.line(0, first); 4];
        for (x, column) in (0..).zip(&mut columns) {
            *column = self.clamped_line(0, first + x);
        }
        let mut sum = [at[0].splat_like(0.0); 4];
        for (y, &row_weight) in (-1..).zip(&up[..rows]) {
            let row = self.clamped_line(1, (v >> FRACTION_BITS) + y);
            for (x, (&column, &column_weight)) in (0..).zip(columns.iter().zip(&across)) {
                for (total, component) in
                    sum.iter_mut().zip(self.fetch(column.cross(row), first + x, at[2]).components())
                {
                    *total += component * (column_weight * row_weight);
                }
            }
        }
        Colors::from_components(sum)
    }

    #[inline(always)]
    fn clamped_line<S: Lanes>(&self, axis: usize, index: Ints<S>) -> Line<S> {
        let [first, last] = self.axes[axis].edges;
        self.line(axis, index.max(first).min(last))
    }

    #[inline(always)]
    fn tap_weights<S: Lanes>(&self, fixed: Ints<S>) -> [Floats<S>; 4] {
        let (fractions, taps) = (fixed.to_array(), &self.sampler.taps[..1 << FRACTION_BITS]);
        Floats::splat(fixed.simd, 0.0).columns(|lane| taps[(fractions[lane] & FRACTION_MASK) as usize])
    }
}

/// Filters two rows of two texels.
#[inline(always)]
pub fn mix<S: Lanes>([low, high]: [[Colors<S>; 2]; 2], [u, v]: [Ints<S>; 2]) -> Colors<S> {
    low[0].toward(low[1], weights(u)).toward(high[0].toward(high[1], weights(u)), weights(v))
}

/// From luminance in the low half of each word and alpha in the high.
#[inline(always)]
pub fn from_pairs<S: Lanes>(pairs: Ints<S>) -> Colors<S> {
    Colors::from_words([pairs & 0xFFFF | pairs << 16, pairs])
}

#[inline(always)]
fn replace<S: Lanes>(raw: Raws<S>, mask: Mask<S>, with: Raw) -> Raws<S> {
    let simd = raw[0].simd;
    [mask.select(Ints::splat(simd, with[0]), raw[0]), mask.select(Ints::splat(simd, with[1]), raw[1])]
}
