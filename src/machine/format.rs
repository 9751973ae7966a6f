//! How a machine stores texels.

use serde::{Deserialize, Serialize};

/// The components that a texture has (OpenGL 1.2.1, table 3.15).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
}

/// The precision that a machine gives an internal format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StoredFormat {
    pub base: BaseFormat,
    /// Bits of red, green, blue and alpha, 0 where absent. Luminance, intensity and depth count as red.
    pub bits: [u8; 4],
    /// The width of a texel in the machine's texture memory, with padding and all DUAL or QUAD groups.
    pub texel_bits: u8,
}
