//! The per-fragment formulas, for one fragment or sixteen (OpenGL 1.2.1, 3.10, 3.11 and 4.1).

use std::f32::consts::LOG2_E;

use super::precision::Rounding;
use super::{Blend, Compare, Equation, Factor, Fog, FogMode};
use crate::simd::{Color, Real, Rgba};

impl Compare {
    pub fn passes(self, incoming: i32, stored: i32) -> bool {
        self as u8 >> (incoming.cmp(&stored) as i8 + 1) & 1 != 0
    }
}

impl Fog {
    /// The fog factor, before it is clamped.
    #[inline(always)]
    pub fn clarity<R: Real>(&self, distance: R) -> R {
        let distance = match self.offset {
            Some(offset) => (distance - offset).vmax(distance.splat_like(0.0)),
            None => distance,
        };
        match &self.mode {
            FogMode::Linear { start, end } => (-distance + *end) * if start == end { 1.0 } else { 1.0 / (end - start) },
            FogMode::Exp(density) => (distance * (-density * LOG2_E)).exp_2(),
            FogMode::Exp2(density) => (distance * distance * (-density * density * LOG2_E)).exp_2(),
            FogMode::Function(curve) => curve.at(distance),
        }
    }

    /// `color` is [`Self::color`] in fixed point.
    #[inline(always)]
    pub fn apply<C: Color>(&self, fragment: C, distance: C::Real, color: Rgba, index: bool) -> C {
        let (color, clarity) = (fragment.splat_like(color.0), C::gray(self.clarity(distance)));
        let fogged =
            if index { fragment.wrapping_add(color.times(clarity.inverse())) } else { color.mix(fragment, clarity) };
        fragment.merge(fogged, Rgba::RGB)
    }
}

/// Antialiasing scales alpha, or replaces the low four bits of an index.
#[inline(always)]
pub fn apply_coverage<C: Color>(fragment: C, fraction: C::Real, index: bool) -> C {
    let coverage = C::gray(fraction);
    match index {
        true => fragment.merge(coverage.mul_high(fragment.splat_like([16; 4])), [15, 0, 0, 0]),
        false => fragment.merge(fragment.times(coverage), Rgba::ALPHA),
    }
}

impl Blend {
    /// What [`Self::apply`] takes: the constant colour or, to compare alphas, how far apart they may be and still tie.
    pub fn operand(&self, buffer: &Rounding) -> Rgba {
        match self.equation {
            Equation::AlphaMin | Equation::AlphaMax => Rgba([buffer.half()[3]; 4]),
            _ => Rgba::nearest(self.constant),
        }
    }

    /// `constant` is the [`Self::operand`].
    #[inline(always)]
    pub fn apply<C: Color>(&self, source: C, destination: C, constant: Rgba) -> C {
        let inputs = [source, destination, source.splat_like(constant.0)];
        let (incoming, stored) = (self.source.scale(source, inputs), self.destination.scale(destination, inputs));
        match self.equation {
            Equation::Add => incoming.plus(stored),
            Equation::Subtract => incoming.minus(stored),
            Equation::ReverseSubtract => stored.minus(incoming),
            Equation::Min => source.vmin(destination),
            Equation::Max => source.vmax(destination),
            Equation::AlphaMin => pick(destination.minus(source).minus(inputs[2]), source, destination),
            Equation::AlphaMax => pick(source.minus(destination).minus(inputs[2]), source, destination),
        }
    }
}

/// `source` where the alpha of `lead` is above 0, and `destination` elsewhere.
#[inline(always)]
fn pick<C: Color>(lead: C, source: C, destination: C) -> C {
    let mask = lead.splat_like([0; 4]).wrapping_sub(lead.alpha().vmin(lead.splat_like([1; 4])));
    source.and(mask).or(destination.and(mask.inverse()))
}

impl Factor {
    #[inline(always)]
    fn scale<C: Color>(self, color: C, [source, destination, constant]: [C; 3]) -> C {
        color.times(match self {
            Self::Zero => return color.splat_like([0; 4]),
            Self::One => return color,
            Self::SrcColor => source,
            Self::OneMinusSrcColor => source.inverse(),
            Self::DstColor => destination,
            Self::OneMinusDstColor => destination.inverse(),
            Self::SrcAlpha => source.alpha(),
            Self::OneMinusSrcAlpha => source.alpha().inverse(),
            Self::DstAlpha => destination.alpha(),
            Self::OneMinusDstAlpha => destination.alpha().inverse(),
            Self::ConstantColor => constant,
            Self::OneMinusConstantColor => constant.inverse(),
            Self::ConstantAlpha => constant.alpha(),
            Self::OneMinusConstantAlpha => constant.alpha().inverse(),
            Self::SrcAlphaSaturate => source.vmin(destination.inverse()).alpha().or(color.splat_like(Rgba::ALPHA)),
        })
    }
}

/// From its lowest bit, `table` gives the result where both are set, the source only, the destination only, and neither.
#[inline(always)]
pub fn logic_op<C: Color>(table: u8, source: C, destination: C) -> C {
    let mut result = source.splat_like([0; 4]);
    for bit in 0..4 {
        if table >> bit & 1 != 0 {
            let source = if bit < 2 { source } else { source.inverse() };
            result = result.or(source.and(if bit % 2 == 0 { destination } else { destination.inverse() }));
        }
    }
    result
}
