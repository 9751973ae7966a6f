//! Fixed-point RGBA, one colour or sixteen at a time. A component runs from 0 to 65535, which stands for 1.

use fearless_simd::prelude::*;

use super::{Floats, Ints, Lanes, Mask, Pairs, Real};

pub trait Color: Copy {
    type Real: Real;

    /// `color` in as many lanes as `self` has.
    fn splat_like(self, color: [u16; 4]) -> Self;
    /// The top half of each product.
    fn mul_high(self, other: Self) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    /// The sum, at most 1.
    fn plus(self, other: Self) -> Self;
    /// The difference, at least 0.
    fn minus(self, other: Self) -> Self;
    fn vmin(self, other: Self) -> Self;
    fn vmax(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// 1 minus each component.
    fn inverse(self) -> Self;
    /// Alpha in all four components.
    fn alpha(self) -> Self;
    /// Components from 0 to 65535.
    fn components(self) -> [Self::Real; 4];
    /// Rounds, and clamps to 0..=65535. A value beyond 2^31 gives 0, which is no matter for one that was interpolated.
    fn from_interpolated(components: [Self::Real; 4]) -> Self;

    /// Rounds, and clamps to 0..=65535.
    #[inline(always)]
    fn from_components([red, green, blue, alpha]: [Self::Real; 4]) -> Self {
        let most = red.splat_like(65535.0);
        Self::from_interpolated([most.vmin(red), most.vmin(green), most.vmin(blue), most.vmin(alpha)])
    }

    /// A fraction from 0 to 1 in all four components.
    #[inline(always)]
    fn gray(fraction: Self::Real) -> Self {
        Self::from_components([fraction * 65535.0; 4])
    }

    /// The product: less than two steps high, and exact where either side is 0 or 1.
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.wrapping_sub(self.mul_high(other.inverse())).vmin(other)
    }

    /// From `self` towards `other` by `weight / 65536`. Equal ends give just that value.
    #[inline(always)]
    fn toward(self, other: Self, weight: Self) -> Self {
        self.wrapping_sub(self.mul_high(weight)).wrapping_add(other.mul_high(weight))
    }

    /// `self` at weight 0 and `other` at weight 1.
    #[inline(always)]
    fn mix(self, other: Self, weight: Self) -> Self {
        self.times(weight.inverse()).plus(other.times(weight))
    }

    /// The bits of `other` where `mask` is set, and of `self` elsewhere.
    #[inline(always)]
    fn merge(self, other: Self, mask: [u16; 4]) -> Self {
        let mask = self.splat_like(mask);
        other.and(mask).or(self.and(mask.inverse()))
    }
}

/// One colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rgba(pub [u16; 4]);

impl Rgba {
    /// Masks for [`Color::merge`].
    pub const RGB: [u16; 4] = [!0, !0, !0, 0];
    pub const ALPHA: [u16; 4] = [0, 0, 0, !0];

    #[inline(always)]
    pub fn mask(color: bool, alpha: bool) -> [u16; 4] {
        let (color, alpha) = (u16::from(color) * !0, u16::from(alpha) * !0);
        [color, color, color, alpha]
    }

    /// From components that run from 0 to 1.
    #[inline]
    pub fn nearest(color: [f32; 4]) -> Self {
        Self::from_components(color.map(|component| component * 65535.0))
    }

    /// Red and blue in one word, and green and alpha in another, as [`Colors`] and the framebuffer pair them.
    #[inline(always)]
    pub fn words(self) -> [i32; 2] {
        let [red, green, blue, alpha] = self.0;
        [i32::from(red) | i32::from(blue) << 16, i32::from(green) | i32::from(alpha) << 16]
    }

    #[inline(always)]
    pub fn from_words([rb, ga]: [i32; 2]) -> Self {
        Self([rb as u16, ga as u16, (rb >> 16) as u16, (ga >> 16) as u16])
    }
}

/// Defines methods that work on each component, or each pair of components, alone.
macro_rules! componentwise {
    ($($method:ident: |$a:ident, $b:ident| $one:expr, $sixteen:expr;)*) => {
        impl Color for Rgba {
            type Real = f32;

            $(#[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|at| {
                    let ($a, $b) = (self.0[at], other.0[at]);
                    $one
                }))
            })*
            #[inline]
            fn splat_like(self, color: [u16; 4]) -> Self {
                Self(color)
            }
            #[inline]
            fn inverse(self) -> Self {
                Self(self.0.map(|component| !component))
            }
            #[inline]
            fn alpha(self) -> Self {
                Self([self.0[3]; 4])
            }
            #[inline]
            fn components(self) -> [f32; 4] {
                self.0.map(f32::from)
            }
            #[inline]
            fn from_interpolated(components: [f32; 4]) -> Self {
                Self(components.map(|component| component.nearest().clamp(0, 0xFFFF) as u16))
            }
        }

        impl<S: Lanes> Color for Colors<S> {
            type Real = Floats<S>;

            $(#[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self {
                    rb: { let ($a, $b) = (self.rb, other.rb); $sixteen },
                    ga: { let ($a, $b) = (self.ga, other.ga); $sixteen },
                }
            })*
            #[inline(always)]
            fn splat_like(self, color: [u16; 4]) -> Self {
                Self::splat(self.rb.simd, Rgba(color))
            }
            #[inline(always)]
            fn inverse(self) -> Self {
                Self { rb: !self.rb, ga: !self.ga }
            }
            #[inline(always)]
            fn alpha(self) -> Self {
                Self::all(high_halves(self.words()[1]))
            }
            #[inline(always)]
            fn components(self) -> [Floats<S>; 4] {
                let [red, green, blue, alpha] = self.integers();
                [red.to_float(), green.to_float(), blue.to_float(), alpha.to_float()]
            }
            #[inline(always)]
            fn from_interpolated([red, green, blue, alpha]: [Floats<S>; 4]) -> Self {
                let simd = red.simd;
                Self { rb: simd.pair(red.nearest(), blue.nearest()), ga: simd.pair(green.nearest(), alpha.nearest()) }
            }
        }
    };
}

componentwise! {
    mul_high: |a, b| ((u32::from(a) * u32::from(b)) >> 16) as u16, a.simd.mul_high(a, b);
    wrapping_add: |a, b| a.wrapping_add(b), a + b;
    wrapping_sub: |a, b| a.wrapping_sub(b), a - b;
    plus: |a, b| a.saturating_add(b), a.saturating_add(b);
    minus: |a, b| a.saturating_sub(b), a.saturating_sub(b);
    vmin: |a, b| a.min(b), a.min(b);
    vmax: |a, b| a.max(b), a.max(b);
    and: |a, b| a & b, a & b;
    or: |a, b| a | b, a | b;
}

/// Sixteen colours. Pairing red with blue lets an 8-bit texel unpack without leaving its lane.
#[derive(Clone, Copy, Debug)]
pub struct Colors<S: Lanes> {
    pub rb: Pairs<S>,
    pub ga: Pairs<S>,
}

impl<S: Lanes> Colors<S> {
    #[inline(always)]
    pub fn splat(simd: S, color: Rgba) -> Self {
        let [rb, ga] = color.words();
        Self::from_words([Ints::splat(simd, rb), Ints::splat(simd, ga)])
    }

    /// Each lane's value, from 0 to 65535, in all four components.
    #[inline(always)]
    pub fn all(values: Ints<S>) -> Self {
        Self::from_words([values | values << 16; 2])
    }

    #[inline(always)]
    pub fn from_words([rb, ga]: [Ints<S>; 2]) -> Self {
        Self { rb: rb.bitcast(), ga: ga.bitcast() }
    }

    #[inline(always)]
    pub fn words(self) -> [Ints<S>; 2] {
        [self.rb.bitcast(), self.ga.bitcast()]
    }

    /// Red, green, blue and alpha, each from 0 to 65535.
    #[inline(always)]
    pub fn integers(self) -> [Ints<S>; 4] {
        let [rb, ga] = self.words();
        [rb & 0xFFFF, ga & 0xFFFF, high_halves(rb), high_halves(ga)]
    }

    #[inline(always)]
    pub fn from_integers([red, green, blue, alpha]: [Ints<S>; 4]) -> Self {
        Self::from_words([red | blue << 16, green | alpha << 16])
    }

    /// Whether they are the same in every lane.
    #[inline(always)]
    pub fn equals(self, other: Self) -> bool {
        ((self.rb ^ other.rb) | (self.ga ^ other.ga)).bitcast::<Ints<S>>().simd_eq(0).all_true()
    }

    /// `other` in the lanes of `mask`, and `self` in the rest.
    #[inline(always)]
    pub fn replace(self, mask: Mask<S>, other: Self) -> Self {
        let ([rb, ga], [other_rb, other_ga]) = (self.words(), other.words());
        Self::from_words([mask.select(other_rb, rb), mask.select(other_ga, ga)])
    }
}

#[inline(always)]
pub fn high_halves<S: Lanes>(words: Ints<S>) -> Ints<S> {
    (words.cast_unsigned() >> 16).cast_signed()
}

#[cfg(test)]
mod tests {
    use super::{Color, Rgba};

    #[test]
    fn products_are_close_and_exact_at_zero_and_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let (a, b) = (random.u16(..), random.u16(..));
            let [product, by_one, by_zero, one_by] = Rgba([a, a, a, !0]).times(Rgba([b, !0, 0, b])).0;
            assert!((f64::from(product) - f64::from(a) * f64::from(b) / 65535.0).abs() < 2.0, "{a} x {b}");
            assert_eq!([by_one, by_zero, one_by], [a, 0, b]);
        }
    }
}
