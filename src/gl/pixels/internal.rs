//! The internal formats of textures, tables and filters (OpenGL 1.2.1, tables 3.15 and 3.16, and SGI's extensions).

use crate::gl::GlError;
use crate::gl::token::*;
use crate::machine::BaseFormat::{self, Alpha, Depth, Intensity, Luminance, LuminanceAlpha, Rgb, Rgba};
use crate::machine::InternalFormat;

/// What `token` asks for, if it is an internal format.
pub fn internal_format(token: u32) -> Option<InternalFormat> {
    let open = |base| InternalFormat { base, bits: None, groups: 1 };
    let sized = |base, bits| InternalFormat { base, bits: Some(bits), groups: 1 };
    // Runs of tokens whose components have 4, 8, 12 and 16 bits.
    let run = |base, first: u32, groups| {
        let bits = 4 * (token - first + 1) as u8;
        let has_alpha = matches!(base, Alpha | LuminanceAlpha);
        let bits = [if base == Alpha { 0 } else { bits }, 0, 0, if has_alpha { bits } else { 0 }];
        InternalFormat { base, bits: Some(bits), groups }
    };
    Some(match token {
        ALPHA => open(Alpha),
        1 | LUMINANCE => open(Luminance),
        2 | LUMINANCE_ALPHA => open(LuminanceAlpha),
        3 | RGB => open(Rgb),
        4 | RGBA => open(Rgba),
        INTENSITY => open(Intensity),
        DEPTH_COMPONENT => open(Depth),
        ALPHA4..=ALPHA16 => run(Alpha, ALPHA4, 1),
        LUMINANCE4..=LUMINANCE16 => run(Luminance, LUMINANCE4, 1),
        INTENSITY4..=INTENSITY16 => run(Intensity, INTENSITY4, 1),
        LUMINANCE4_ALPHA4 => sized(LuminanceAlpha, [4, 0, 0, 4]),
        LUMINANCE6_ALPHA2 => sized(LuminanceAlpha, [6, 0, 0, 2]),
        LUMINANCE8_ALPHA8 => sized(LuminanceAlpha, [8, 0, 0, 8]),
        LUMINANCE12_ALPHA4 => sized(LuminanceAlpha, [12, 0, 0, 4]),
        LUMINANCE12_ALPHA12 => sized(LuminanceAlpha, [12, 0, 0, 12]),
        LUMINANCE16_ALPHA16 => sized(LuminanceAlpha, [16, 0, 0, 16]),
        R3_G3_B2 => sized(Rgb, [3, 3, 2, 0]),
        RGB2_EXT => sized(Rgb, [2, 2, 2, 0]),
        RGB4 => sized(Rgb, [4, 4, 4, 0]),
        RGB5 => sized(Rgb, [5, 5, 5, 0]),
        RGB8 => sized(Rgb, [8, 8, 8, 0]),
        RGB10 => sized(Rgb, [10, 10, 10, 0]),
        RGB12 => sized(Rgb, [12, 12, 12, 0]),
        RGB16 => sized(Rgb, [16, 16, 16, 0]),
        RGBA2 => sized(Rgba, [2; 4]),
        RGBA4 => sized(Rgba, [4; 4]),
        RGB5_A1 => sized(Rgba, [5, 5, 5, 1]),
        RGBA8 => sized(Rgba, [8; 4]),
        RGB10_A2 => sized(Rgba, [10, 10, 10, 2]),
        RGBA12 => sized(Rgba, [12; 4]),
        RGBA16 => sized(Rgba, [16; 4]),
        DEPTH_COMPONENT16_SGIX => sized(Depth, [16, 0, 0, 0]),
        DEPTH_COMPONENT24_SGIX => sized(Depth, [24, 0, 0, 0]),
        DEPTH_COMPONENT32_SGIX => sized(Depth, [32, 0, 0, 0]),
        DUAL_ALPHA4_SGIS..=DUAL_ALPHA16_SGIS => run(Alpha, DUAL_ALPHA4_SGIS, 2),
        DUAL_LUMINANCE4_SGIS..=DUAL_LUMINANCE16_SGIS => run(Luminance, DUAL_LUMINANCE4_SGIS, 2),
        DUAL_INTENSITY4_SGIS..=DUAL_INTENSITY16_SGIS => run(Intensity, DUAL_INTENSITY4_SGIS, 2),
        DUAL_LUMINANCE_ALPHA4_SGIS | DUAL_LUMINANCE_ALPHA8_SGIS => run(LuminanceAlpha, DUAL_LUMINANCE_ALPHA4_SGIS, 2),
        QUAD_ALPHA4_SGIS | QUAD_ALPHA8_SGIS => run(Alpha, QUAD_ALPHA4_SGIS, 4),
        QUAD_LUMINANCE4_SGIS | QUAD_LUMINANCE8_SGIS => run(Luminance, QUAD_LUMINANCE4_SGIS, 4),
        QUAD_INTENSITY4_SGIS | QUAD_INTENSITY8_SGIS => run(Intensity, QUAD_INTENSITY4_SGIS, 4),
        _ => return None,
    })
}

/// The components of a colour table, filter, histogram or minmax table. These take a colour format, by name.
pub fn imaging_format(token: u32) -> Result<BaseFormat, GlError> {
    let format = internal_format(token).filter(|format| token > 4 && format.groups == 1 && format.base != Depth);
    format.map(|format| format.base).ok_or(GlError::bad_enum("internal format", token))
}

/// The answer to a query of a size. In every family of them, `nth` counts red, green, blue, alpha, luminance, intensity.
pub fn component_size(base: BaseFormat, bits: [u8; 4], nth: u32) -> u8 {
    match (nth, base) {
        (0..=2, Rgb | Rgba) | (3, Alpha | LuminanceAlpha | Rgba) => bits[nth as usize],
        (4, Luminance | LuminanceAlpha) | (5, Intensity) => bits[0],
        _ => 0,
    }
}
