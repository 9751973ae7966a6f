//! From a filtered texel to a fragment's colour: scale and bias, the colour table, and the texture function.

use std::sync::Arc;

use fearless_simd_macros::simd;

use super::table::Selections;
use super::{ColorTable, Env, Filter, Texture, Unit};
use crate::machine::BaseFormat;
use crate::simd::{Color, Colors, Lanes, Rgba};

pub struct Environment {
    scale_bias: Option<[[f32; 4]; 2]>,
    table: Option<Arc<ColorTable>>,
    /// The texels' format, if they reach the table as greys.
    gray: Option<BaseFormat>,
    function: Env,
    color: Rgba,
    base: BaseFormat,
    /// The components that the texel has.
    present: [u16; 4],
}

impl Environment {
    pub(super) fn new(unit: &Unit) -> Self {
        let table = unit.table.clone().filter(|table| !table.entries.is_empty());
        let Texture { levels, scale_bias, enhance, min, mag, zero_beyond_s, .. } = &*unit.texture;
        let stored = levels[0].texels.format.base;
        let is_gray = !matches!(stored, BaseFormat::Rgb | BaseFormat::Rgba | BaseFormat::Depth);
        let gray = (is_gray && scale_bias.is_none() && enhance.is_none()).then_some(stored);
        let base = table.as_ref().map_or(stored, |table| table.result);
        let opaque = matches!(base, BaseFormat::Luminance | BaseFormat::Rgb | BaseFormat::Depth);
        // An absent alpha is stored as 1. If that reaches the product unchanged, it may as well be present.
        let is_interpolated = ![min, mag].iter().any(|filter| matches!(filter, Filter::Filter4(_)));
        let is_unchanged =
            is_interpolated && table.is_none() && scale_bias.is_none() && enhance.is_none() && !zero_beyond_s;
        let present = Rgba::mask(base != BaseFormat::Alpha, !opaque || is_unchanged && unit.env == Env::Modulate);
        let color = Rgba::nearest(unit.env_color);
        Self { scale_bias: *scale_bias, table, gray, function: unit.env, color, base, present }
    }

    pub fn apply(&self, fragment: Rgba, texel: Rgba) -> Rgba {
        let texel = self.scale_and_bias(texel);
        self.combine(self.function, fragment, self.table.as_ref().map_or(texel, |table| table.look_up(texel)))
    }

    /// Whether a white fragment just takes the texel's components.
    #[inline(always)]
    pub fn passes_white(&self) -> bool {
        matches!(self.function, Env::Modulate | Env::Replace)
    }

    /// The scale, the bias and the table, for a queue's texels.
    #[simd]
    #[inline(never)]
    pub(super) fn prepare_all<S: Lanes>(&self, simd: S, texels: &mut [Colors<S>], selections: &mut Selections) {
        if self.scale_bias.is_some() {
            for texel in &mut *texels {
                *texel = self.scale_and_bias(*texel);
            }
        }
        if let Some(table) = &self.table {
            table.look_up_all(simd, texels, self.gray, selections);
        }
    }

    /// Makes prepared texels the colours of white fragments. It must [pass white](Self::passes_white).
    #[inline(always)]
    pub fn apply_to_white<S: Lanes>(&self, simd: S, texels: &mut [Colors<S>]) {
        if self.present != [!0; 4] {
            let absent = Colors::splat(simd, Rgba(self.present).inverse());
            for texel in texels {
                *texel = texel.or(absent);
            }
        }
    }

    /// The texture function, for prepared texels.
    #[simd]
    #[inline(never)]
    pub fn apply_to_all<S: Lanes>(&self, _: S, colors: &mut [Colors<S>], texels: &[Colors<S>]) {
        let is_plain = self.function == Env::Modulate && self.present == [!0; 4];
        for (color, &texel) in colors.iter_mut().zip(texels) {
            *color = match self.function {
                _ if is_plain => color.times(texel),
                Env::Modulate => self.combine(Env::Modulate, *color, texel),
                function => self.combine(function, *color, texel),
            };
        }
    }

    /// SGIX_texture_scale_bias.
    #[inline(always)]
    fn scale_and_bias<C: Color>(&self, texel: C) -> C {
        let Some([scale, bias]) = &self.scale_bias else { return texel };
        let mut components = texel.components();
        for (at, component) in components.iter_mut().enumerate() {
            *component = *component * scale[at] + bias[at] * 65535.0;
        }
        C::from_components(components)
    }

    /// OpenGL 1.2.1, tables 3.18 and 3.19, and SGIX_texture_add_env.
    #[inline(always)]
    fn combine<C: Color>(&self, function: Env, fragment: C, texel: C) -> C {
        // Only an intensity treats alpha as it does colour.
        let colored = Rgba::mask(true, self.base == BaseFormat::Intensity);
        let result = match function {
            Env::Replace => texel,
            Env::Modulate => fragment.times(texel),
            Env::Decal if self.present[3] == 0 => texel,
            Env::Decal => fragment.merge(fragment.mix(texel, texel.alpha()), Rgba::RGB),
            Env::Blend => fragment.times(texel).merge(fragment.mix(texel.splat_like(self.color.0), texel), colored),
            Env::Add { bias } => {
                let (mut sum, added) =
                    (fragment.components(), texel.times(texel.splat_like(self.color.0)).components());
                for (at, component) in sum.iter_mut().enumerate() {
                    *component = *component + added[at] + bias[at] * 65535.0;
                }
                fragment.times(texel).merge(C::from_components(sum), colored)
            }
        };
        fragment.merge(result, self.present)
    }
}
