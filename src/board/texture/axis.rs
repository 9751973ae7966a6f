//! One axis of one image: from a coordinate to a position among texels, and from an index to a place in memory.

use super::{Level, Wrap};
use crate::simd::Real;

/// Positions between texels, and between levels, are kept to 8 bits (inferred: no source gives a width).
pub(super) const FRACTION_BITS: u32 = 8;
pub(super) const FRACTION_MASK: i32 = (1 << FRACTION_BITS) - 1;
pub(super) const ONE: f32 = (1 << FRACTION_BITS) as f32;

/// Taken from a position to find the linear filter's first tap, since texels' centres lie half way across them.
pub const HALF: i32 = 1 << (FRACTION_BITS - 1);

/// How many texels a filter reads along an axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Taps {
    One,
    Two,
    Four,
}

/// Every wrap mode in one form, so that the samplers' loops need no branch.
#[derive(Clone, Copy, Default)]
pub struct Axis {
    scale: f32,
    offset: f32,
    range: [f32; 2],
    /// For a position: it repeats the image, and drops the bits that a swimming detail texture has lost.
    mask: i32,
    /// For an index: it repeats the image.
    pub period: i32,
    /// Indexes are clamped to these.
    pub edges: [i32; 2],
    /// Indexes beyond these have no texel, and take the border colour.
    pub stored: [i32; 2],
    /// The greatest index at which a linear filter finds both its taps side by side in memory.
    pub inner: i32,
    pub border: i32,
    pub stride: i32,
}

impl Axis {
    /// `wrap` comes with the greatest clamped coordinate. It is `None` for an axis that the texture lacks:
    /// every coordinate then gives the first texel.
    #[inline(always)]
    pub fn new(level: &Level, axis: usize, wrap: Option<(Wrap, f32)>, taps: Taps) -> Self {
        // Beyond every index.
        const FAR: i32 = 1 << 30;
        // The greatest float that is an `i32`. By then a coordinate's last bit is worth half a texel.
        const LIMIT: f32 = (i32::MAX - 127) as f32;
        let Some((wrap, max_clamp)) = wrap else {
            return Self { edges: [-FAR, FAR], stored: [-FAR, FAR], ..Self::default() };
        };
        let (side, border) = (level.texels.size[axis] as i32, level.texels.border[axis] as i32);
        let end = side as f32 * ONE;
        let limit = end * max_clamp;
        // The nearest filter rounds down, but forgives a coordinate that has come out just short of a texel's edge.
        let (offset, last) = if taps == Taps::One { (1.0 / 16.0 - 0.5, (limit - 1.0).max(0.0)) } else { (0.0, limit) };
        let repeating = Self {
            scale: end,
            offset,
            range: [-LIMIT, LIMIT],
            mask: (side << FRACTION_BITS) - 1,
            period: side - 1,
            edges: [-FAR, FAR],
            stored: [-FAR, FAR],
            inner: side - 1 - border,
            border,
            stride: level.texels.strides[axis],
        };
        // SGIS_texture_edge_clamp and SGIS_texture_border_clamp stop this far from the edge, inside it or outside.
        let reach = if taps == Taps::Four { 3 * HALF } else { HALF } as f32;
        let (inset, clamping) = (reach.min(end / 2.0), Self { mask: !0, period: !0, ..repeating });
        let stored = [-border, side - 1 + border];
        match (&level.placement, wrap) {
            (Some(placement), _) if axis < 2 => {
                let lost = placement.snap.map_or(0, |power| (i32::from(power) + FRACTION_BITS as i32).clamp(0, 30));
                let (scale, offset) = (end * placement.scale[axis], end * placement.offset[axis] + offset);
                Self { scale, offset, mask: repeating.mask & !0 << lost, ..repeating }
            }
            (_, Wrap::Repeat) => repeating,
            (_, Wrap::Clamp) => Self { range: [0.0, last], stored, inner: side - 2, ..clamping },
            (_, Wrap::ClampToEdge) => {
                Self { range: [inset, (limit - inset).max(inset)], edges: [0, side - 1], ..clamping }
            }
            (_, Wrap::ClampToBorder) => Self { range: [-reach, end + reach], stored, inner: side - 2, ..clamping },
        }
    }

    /// In 256ths of a texel from the image's edge.
    #[inline(always)]
    pub fn position<R: Real>(&self, coordinate: R) -> R::Whole {
        (coordinate * self.scale + self.offset).vclamp(self.range[0], self.range[1]).nearest() & self.mask
    }
}
