//! Framebuffer configurations.

use serde::{Deserialize, Serialize};

/// What a colour buffer holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ColorModel {
    /// Bits of red, green, blue and alpha, at most 16 each.
    Rgba(u8, u8, u8, u8),
    /// Bits of colour index, at most 16.
    Index(u8),
}

/// The buffers of a drawable, and their depths in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Visual {
    /// The colour buffers.
    pub color: ColorModel,
    /// Whether there is a back buffer.
    pub double_buffered: bool,
    /// Depth bits. The board resolves at most the top 24.
    pub depth: u8,
    /// Stencil bits, at most 8.
    pub stencil: u8,
    /// Bits of each accumulation component.
    pub accum: u8,
    /// Samples in a pixel: 2, 4, 8 or 16, or 0 without a multisample buffer.
    pub samples: u8,
}
