//! How the host holds a texel, whatever its width in the emulated machine.

use crate::machine::{BaseFormat, StoredFormat};
use crate::simd::Rgba;

/// A pair is luminance and alpha, and a quad is RGBA. Narrower components are widened to the nearest value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Luminance alone. It becomes a `Pair8` as it is fetched.
    Gray8,
    Pair8,
    Quad8,
    Pair16,
    /// In the order of [`Rgba::words`].
    Quad16,
    Depth,
}

/// A texel's bytes, as little-endian words.
pub type Raw = [i32; 2];

impl Layout {
    pub fn of(format: StoredFormat) -> Self {
        match (format.base, format.bits.iter().all(|&bits| bits <= 8)) {
            (BaseFormat::Depth, _) => Self::Depth,
            (BaseFormat::Rgb | BaseFormat::Rgba, true) => Self::Quad8,
            (BaseFormat::Rgb | BaseFormat::Rgba, false) => Self::Quad16,
            (BaseFormat::Luminance, true) => Self::Gray8,
            (_, true) => Self::Pair8,
            (_, false) => Self::Pair16,
        }
    }

    #[inline(always)]
    pub const fn bytes(self) -> usize {
        match self {
            Self::Gray8 => 1,
            Self::Pair8 => 2,
            Self::Quad8 | Self::Pair16 | Self::Depth => 4,
            Self::Quad16 => 8,
        }
    }

    /// `color` has been through [`keep`]. A depth comes from red.
    #[inline]
    pub fn encode(self, color: [u16; 4]) -> Raw {
        let [red, green, blue, alpha] = color.map(to_byte);
        match self {
            Self::Gray8 | Self::Pair8 => [i32::from_le_bytes([red, alpha, 0, 0]), 0],
            Self::Quad8 => [i32::from_le_bytes([red, green, blue, alpha]), 0],
            Self::Pair16 => [Rgba(color).words()[1], 0],
            Self::Quad16 => Rgba(color).words(),
            Self::Depth => [Rgba([color[0]; 4]).words()[0], 0],
        }
    }

    /// A depth reads as luminance.
    #[inline]
    pub fn decode(self, raw: Raw) -> Rgba {
        let bytes = raw[0].to_le_bytes().map(|byte| u16::from(byte) * 257);
        let (low, high) = (raw[0] as u16, (raw[0] >> 16) as u16);
        match self {
            Self::Gray8 | Self::Pair8 => Rgba([bytes[0], bytes[0], bytes[0], bytes[1]]),
            Self::Quad8 => Rgba(bytes),
            Self::Pair16 => Rgba([low, low, low, high]),
            Self::Quad16 => Rgba::from_words(raw),
            Self::Depth => Rgba([high, high, high, !0]),
        }
    }
}

#[inline]
pub fn to_byte(component: u16) -> u8 {
    ((u32::from(component) + 128) / 257) as u8
}

/// The nearest value that `bits` bits can hold.
#[inline]
pub fn round_to(component: u16, bits: u8) -> u16 {
    let most = (1_u32 << bits.clamp(1, 16)) - 1;
    let steps = (u32::from(component) * most + 32767) / 65535;
    ((steps * 65535 + most / 2) / most) as u16
}

/// The components that a base format keeps, spread back over RGBA (OpenGL 1.2.1, table 3.15).
#[inline(always)]
pub fn spread<T: Copy>(base: BaseFormat, [red, green, blue, alpha]: [T; 4], [zero, one]: [T; 2]) -> [T; 4] {
    match base {
        BaseFormat::Alpha => [zero, zero, zero, alpha],
        BaseFormat::Luminance | BaseFormat::Depth => [red, red, red, one],
        BaseFormat::LuminanceAlpha => [red, red, red, alpha],
        BaseFormat::Intensity => [red; 4],
        BaseFormat::Rgb => [red, green, blue, one],
        BaseFormat::Rgba => [red, green, blue, alpha],
    }
}

/// What is left of a colour in a format.
#[inline]
pub fn keep(format: StoredFormat, color: [u16; 4]) -> [u16; 4] {
    spread(format.base, std::array::from_fn(|at| round_to(color[at], format.bits[at])), [0, !0])
}

/// From a texel as it is stored. A single byte gets an alpha of 1.
#[inline(always)]
pub fn to_raw(texel: &[u8]) -> Raw {
    let mut raw = [0, u8::MAX, 0, 0, 0, 0, 0, 0];
    raw[..texel.len()].copy_from_slice(texel);
    bytemuck::cast(raw)
}

/// Fills a row with texels of `BYTES` bytes each.
#[inline(always)]
pub fn store<const BYTES: usize, T>(row: &mut [u8], texels: &[T], encode: impl Fn(&T) -> Raw) {
    for (slot, texel) in row.as_chunks_mut::<BYTES>().0.iter_mut().zip(texels) {
        slot.copy_from_slice(&bytemuck::bytes_of(&encode(texel))[..BYTES]);
    }
}
