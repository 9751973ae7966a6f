//! What the scalar and the SIMD samplers share: where a fragment falls in a texture, and the filters' formulas.

use std::sync::Arc;

use super::axis::{Axis, FRACTION_BITS, ONE, Taps};
use super::environment::Environment;
use super::layout::{Raw, keep};
use super::{Curve, Enhance, Enhancement, Filter, Level, Mipmap, Shadow, Texture, Unit, Weights, Wrap};
use crate::board::gradient::Gradient;
use crate::simd::{Color, Real, Rgba};

/// A texture unit, loaded for one draw.
pub struct Sampler {
    pub texture: Arc<Texture>,
    pub environment: Environment,
    /// Whether a filter can reach beyond the image.
    pub(super) has_outside: bool,
    /// The border colour as a texel.
    pub(super) border: Raw,
    /// Texels along s, t and r, with the bias; `None` if the level of detail changes nothing.
    pub(super) extent: Option<[f32; 3]>,
    /// The texture is sure to be magnified, with nothing added, where [`Self::scale_squared`] is below this.
    pub(super) magnified_below: f32,
    /// In 256ths of a level: the range of the level of detail, where magnification ends, and the last level.
    lod_range: [f32; 2],
    switch_over: f32,
    last_level: f32,
    is_clipmap: bool,
    pub(super) reads_r: bool,
    /// What a depth texel gives where it fails SGIX_shadow's test.
    pub(super) shadowed: Rgba,
    /// The weights of filter4's four taps, for each fraction.
    pub(super) taps: Vec<[f32; 4]>,
}

impl Sampler {
    pub fn new(unit: &Unit) -> Self {
        let texture = &*unit.texture;
        let Level { texels, placement } = &texture.levels[0];
        let one_filter = std::mem::discriminant(&texture.min) == std::mem::discriminant(&texture.mag);
        let extent = (!one_filter || texture.mipmap.is_some() || texture.enhance.is_some()).then(|| {
            let [s, t] = placement.map_or([1.0; 2], |placement| placement.scale);
            std::array::from_fn(|axis| texels.size[axis] as f32 * [s, t, 1.0][axis] * texture.lod_bias[axis].exp_2())
        });
        let taps = match (&texture.min, &texture.mag) {
            (Filter::Filter4(function), _) | (_, Filter::Filter4(function)) => tap_weights(function),
            _ => Vec::new(),
        };
        let wraps = &texture.wrap[..usize::from(texture.dimensions)];
        let has_outside =
            texture.zero_beyond_s || wraps.iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder));
        let border = match has_outside {
            true => texels.layout.encode(keep(texels.format, Rgba::nearest(texture.border_color).0)),
            false => [0; 2],
        };
        let is_clipmap = placement.is_some_and(|placement| placement.window.is_some());
        let magnifies = texture.lod_range[0] <= 0.0 && texture.enhance.is_none() && !is_clipmap;
        Self {
            texture: unit.texture.clone(),
            environment: Environment::new(unit),
            has_outside,
            border,
            extent,
            // Well short of 1, since the logarithm is rough.
            magnified_below: if magnifies { 0.97 } else { 0.0 },
            lod_range: texture.lod_range.map(|lod| lod * ONE),
            switch_over: texture.switch_over * ONE,
            last_level: (texture.levels.len() - 1) as f32 * ONE,
            is_clipmap,
            reads_r: texture.dimensions == 3 || texture.shadow.is_some(),
            shadowed: texture
                .shadow
                .map_or(Rgba::default(), |Shadow { ambient, .. }| Rgba::nearest([ambient, ambient, ambient, 1.0])),
            taps,
        }
    }

    /// Texels that the dearer of the two filters reads on the emulated machine.
    pub fn texels_read(&self) -> u8 {
        let texture = &*self.texture;
        let count = |filter: &Filter, twice: bool| match filter {
            Filter::Nearest if !twice => 1,
            Filter::Nearest => 4,
            Filter::Linear => 4 << u8::from(twice) << u8::from(texture.dimensions == 3),
            Filter::Filter4(_) => 16,
        };
        count(&texture.min, texture.mipmap == Some(Mipmap::Linear)).max(count(&texture.mag, texture.enhance.is_some()))
    }

    /// s, t and r over q, and 1 over q, from the four coordinates each over clip w. `is_affine` promises that the
    /// fourth is 1.
    #[inline(always)]
    pub(super) fn coordinates<R: Real>(&self, coordinates: Gradient<R>, pixel: [R; 2], is_affine: bool) -> ([R; 3], R) {
        let one = pixel[0].splat_like(1.0);
        let w = if is_affine { one } else { one / coordinates.one(3, pixel) };
        let r = if self.reads_r { coordinates.one(2, pixel) * w } else { w };
        ([coordinates.one(0, pixel) * w, coordinates.one(1, pixel) * w, r], w)
    }

    /// The square of OpenGL 1.2.1's equation 3.14, with exact derivatives.
    #[inline(always)]
    pub(super) fn scale_squared<R: Real>(&self, coordinates: Gradient<R>, at: [R; 3], w: R, extent: &[f32; 3]) -> R {
        let ([sx, sy], [tx, ty]) = (change(coordinates, 0, at[0], extent), change(coordinates, 1, at[1], extent));
        let [x, y] = match self.texture.dimensions {
            1 => [sx, sy],
            2 => [sx + tx, sy + ty],
            _ => {
                let [rx, ry] = change(coordinates, 2, at[2], extent);
                [sx + tx + rx, sy + ty + ry]
            }
        };
        x.vmax(y) * (w * w)
    }

    /// The level of detail, in whole 256ths.
    #[inline(always)]
    pub(super) fn lod<R: Real>(&self, scale_squared: R) -> R {
        let [least, most] = self.lod_range;
        (scale_squared.vclamp(1e-30, 1e30).rough_log_2() * (ONE / 2.0)).vclamp(least, most).round_even()
    }

    /// The level to read (3.8.5 and 3.8.6), in whole 256ths: the fraction is the next level's share. Negative to magnify.
    #[inline(always)]
    pub(super) fn level<R: Real>(&self, at: &[R; 3], lod: R) -> R {
        let texture = &*self.texture;
        let level = match texture.mipmap {
            None => lod.splat_like(0.0),
            Some(Mipmap::Nearest) => ((lod + (ONE / 2.0 - 1.0)) * (1.0 / ONE)).vfloor() * ONE,
            Some(Mipmap::Linear) => lod,
        };
        let level = level.vclamp(0.0, self.last_level);
        let mut level = R::vselect(lod.splat_like(self.switch_over).cmp_ge(lod), lod.splat_like(-ONE), level);
        if !self.is_clipmap {
            return level;
        }
        // A clipmap's texel comes from the first level whose window holds it.
        for (index, image) in texture.levels[..texture.levels.len() - 1].iter().enumerate() {
            let Some([low, high]) = image.placement.and_then(|placement| placement.window) else { break };
            let margin = (at[0] - low[0]).vmin(at[1] - low[1]).vmin(-at[0] + high[0]).vmin(-at[1] + high[1]);
            level = R::vselect(
                margin.cmp_ge(lod.splat_like(0.0)),
                level,
                level.vmax(lod.splat_like((index + 1) as f32 * ONE)),
            );
        }
        level
    }

    #[inline(always)]
    pub(super) fn axes(&self, level: &Level, taps: Taps) -> [Axis; 3] {
        let wrap = |axis: usize| {
            (axis < usize::from(self.texture.dimensions))
                .then_some((self.texture.wrap[axis], self.texture.max_clamp[axis]))
        };
        [Axis::new(level, 0, wrap(0), taps), Axis::new(level, 1, wrap(1), taps), Axis::new(level, 2, wrap(2), taps)]
    }
}

/// The squares of one coordinate's change along x and y, in texels, still to be multiplied by w.
#[inline(always)]
fn change<R: Real>(coordinates: Gradient<R>, axis: usize, value: R, extent: &[f32; 3]) -> [R; 2] {
    let (own, q) = (coordinates.slope(axis), coordinates.slope(3));
    let x = (value * q[0] - own[0]) * extent[axis];
    let y = (value * q[1] - own[1]) * extent[axis];
    [x * x, y * y]
}

/// SGIS_texture_filter4: the taps at fraction `a` weigh f(1 + a), f(a), f(1 - a) and f(2 - a).
fn tap_weights(function: &[f32]) -> Vec<[f32; 4]> {
    let last = function.len() - 1;
    let weight = |distance: f32| {
        let place = distance * 0.5 * last as f32;
        let (low, high) = (function[place as usize], function[(place as usize + 1).min(last)]);
        low + (high - low) * place.fract()
    };
    let fractions = (0..1 << FRACTION_BITS).map(|step| step as f32 / ONE);
    fractions.map(|a| [1.0 + a, a, 1.0 - a, 2.0 - a].map(weight)).collect()
}

/// The depth that SGIX_shadow compares with a texel's top 24 bits.
#[inline(always)]
pub(super) fn shadow_reference<R: Real>(r: R) -> R::Whole {
    (r.vclamp(0.0, 1.0) * 16_777_215.0).nearest()
}

impl Curve {
    #[inline(always)]
    pub fn at<R: Real>(&self, x: R) -> R {
        let mut y = x.splat_like(self.0.first().map_or(0.0, |point| point[1]));
        for pair in self.0.windows(2) {
            let ([x0, y0], [x1, y1]) = (pair[0], pair[1]);
            y = y + ((x - x0) * (1.0 / (x1 - x0))).vclamp(0.0, 1.0) * (y1 - y0);
        }
        y
    }
}

impl Weights {
    #[inline(always)]
    pub(super) fn at<R: Real>(&self, lod: R) -> R {
        let (function, end) = match self {
            Self::Function(function) => return function.at(lod),
            Self::Table { function, end } => (function, *end),
        };
        let place = lod.exp_2() * Self::ENTRIES;
        let index = place.vfloor();
        let (low, high) = (Self::entry(function, index), Self::entry(function, index + 1.0));
        let weight = (low + (high - low) * (place - index)) * (1.0 / Self::ENTRIES);
        R::vselect(place.cmp_ge(lod.splat_like(end)), lod.splat_like(0.0), weight)
    }

    /// A table's entry. Halves are rounded down.
    #[inline(always)]
    pub fn entry<R: Real>(function: &Curve, index: R) -> R {
        -(-function.at(index) + 0.5).vfloor()
    }
}

impl Enhance {
    /// `other` is the sample of the detail image, or for sharpening of the next level.
    #[inline(always)]
    pub(super) fn apply<C: Color>(&self, base: C, other: C, lod: C::Real) -> C {
        let weight = self.weights.at(lod * (1.0 / ONE));
        let (mut result, other) = (base.components(), other.components());
        for (at, value) in result.iter_mut().enumerate() {
            let signed = other[at] * self.signed[0] - self.signed[1] * 65535.0;
            let change = match self.kind {
                Enhancement::AddDetail(_) => signed,
                Enhancement::ModulateDetail(_) => *value * signed * (1.0 / 65535.0),
                Enhancement::Sharpen => *value - other[at],
            };
            *value = *value + weight * change;
        }
        base.merge(C::from_components(result), Rgba::mask(self.color, self.alpha))
    }

    #[inline(always)]
    pub(super) fn other<'a>(&'a self, texture: &'a Texture) -> &'a Level {
        match &self.kind {
            Enhancement::AddDetail(detail) | Enhancement::ModulateDetail(detail) => detail,
            Enhancement::Sharpen => &texture.levels[1],
        }
    }
}
