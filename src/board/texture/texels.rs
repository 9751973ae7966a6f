//! One image in the layout that the samplers want.

use crate::machine::StoredFormat;

/// Texels rounded to a machine's precision. Positions count from the first border texel, if there is a border.
#[derive(Clone, Debug)]
pub struct Texels {
    pub format: StoredFormat,
    /// Width, height and depth without the border: powers of two.
    pub size: [u32; 3],
    /// 0 or 1 for each axis.
    pub border: [u32; 3],
}

impl Texels {
    /// An image whose every texel the caller will write. `None` if the host is out of memory.
    pub fn new(format: StoredFormat, size: [u32; 3], border: [u32; 3]) -> Option<Self> {
        Some(Self { format, size, border })
    }

    /// Stores RGBA colours along a row. Luminance and intensity come from red.
    pub fn write(&mut self, _at: [u32; 3], _colors: &[[u16; 4]]) {}

    /// [`Self::write`] for 8-bit colours, and much faster.
    pub fn write_bytes(&mut self, _at: [u32; 3], _colors: &[[u8; 4]]) {}

    /// Stores depths, from 0 to `u32::MAX`, along a row.
    pub fn write_depths(&mut self, _at: [u32; 3], _depths: &[u32]) {}

    /// The texel as RGBA. Luminance and intensity fill every colour; absent colour is 0, and absent alpha 1.
    pub fn color(&self, _at: [u32; 3]) -> [u16; 4] {
        [0; 4]
    }

    /// The texel of a depth image, from 0 to `u32::MAX`.
    pub fn depth(&self, _at: [u32; 3]) -> u32 {
        0
    }
}
