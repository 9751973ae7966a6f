//! Where the elements of an image lie in a client's memory (OpenGL 1.2.1, sections 3.6.4 and 4.3.2).

use std::ops::Range;

use super::subsample::Subsampling;

/// The modes of glPixelStore, for one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Store {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub row_length: u32,
    pub image_height: u32,
    pub skip_pixels: u32,
    pub skip_rows: u32,
    pub skip_images: u32,
    /// 1, 2, 4 or 8.
    pub alignment: u32,
}

impl Store {
    /// No padding, and nothing skipped.
    pub const TIGHT: Self = Self {
        swap_bytes: false,
        lsb_first: false,
        row_length: 0,
        image_height: 0,
        skip_pixels: 0,
        skip_rows: 0,
        skip_images: 0,
        alignment: 1,
    };

    /// The modes as an image of one or two dimensions obeys them.
    pub fn planar(self) -> Self {
        Self { image_height: 0, skip_images: 0, ..self }
    }
}

impl Default for Store {
    fn default() -> Self {
        Self { alignment: 4, ..Self::TIGHT }
    }
}

/// What the elements of a pixel mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// For each element, the RGBA component that it is.
    Color(&'static [usize]),
    Luminance,
    LuminanceAlpha,
    /// RGB in two elements a pixel.
    Subsampled(Subsampling),
    ColorIndex,
    StencilIndex,
    Depth,
}

impl Format {
    pub const RGB: Self = Self::Color(&[0, 1, 2]);
    pub const RGBA: Self = Self::Color(&[0, 1, 2, 3]);

    /// For each element, the RGBA component that it is. Luminance, indices and depth count as red.
    pub fn components(self) -> &'static [usize] {
        match self {
            Self::Color(components) => components,
            Self::LuminanceAlpha => &[0, 3],
            Self::Subsampled(_) => &[0, 1],
            Self::Luminance | Self::ColorIndex | Self::StencilIndex | Self::Depth => &[0],
        }
    }

    pub fn is_luminance(self) -> bool {
        matches!(self, Self::Luminance | Self::LuminanceAlpha)
    }

    pub fn is_index(self) -> bool {
        matches!(self, Self::ColorIndex | Self::StencilIndex)
    }

    pub fn is_color(self) -> bool {
        !self.is_index() && self != Self::Depth
    }
}

/// How elements are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bitmap,
    /// An integer of 1, 2 or 4 bytes.
    Unsigned(u8),
    Signed(u8),
    Float,
    /// A whole pixel in one integer: fields of these widths, from the top bit down or, reversed, from the bottom up.
    Packed {
        widths: &'static [u8],
        reversed: bool,
    },
}

impl Type {
    /// The bytes of the unit that byte swapping reverses.
    pub fn unit(self) -> usize {
        match self {
            Self::Bitmap => 1,
            Self::Unsigned(bytes) | Self::Signed(bytes) => bytes.into(),
            Self::Float => 4,
            Self::Packed { widths, .. } => usize::from(widths.iter().sum::<u8>() / 8),
        }
    }

    /// How many steps lie between the least and the greatest value of a pixel's `element`.
    pub(super) fn steps(self, element: usize) -> f64 {
        match self {
            Self::Bitmap | Self::Float => 1.0,
            Self::Unsigned(bytes) | Self::Signed(bytes) => f64::from(u32::MAX >> (32 - 8 * bytes)),
            Self::Packed { widths, .. } => f64::from((1 << widths[element]) - 1),
        }
    }
}

/// The shift and mask of each field of a packed type.
pub(super) fn fields(widths: &[u8], reversed: bool) -> Vec<(u8, u32)> {
    let field = |i: usize| {
        let below = if reversed { &widths[..i] } else { &widths[i + 1..] };
        (below.iter().sum(), (1 << widths[i]) - 1)
    };
    (0..widths.len()).map(field).collect()
}

/// One image's place in memory, counted from the client's pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub format: Format,
    pub ty: Type,
    size: [u32; 3],
    pub(super) swap_bytes: bool,
    pub(super) lsb_first: bool,
    /// The bit of its first byte at which a bitmap's row starts.
    pub(super) first_bit: usize,
    pixel_bits: usize,
    start: usize,
    row_bytes: usize,
    row_stride: usize,
    image_stride: usize,
    extent: usize,
}

impl Layout {
    /// `None` if the image would not fit in an address space.
    pub fn new(format: Format, ty: Type, size: [u32; 3], store: Store) -> Option<Self> {
        // 128 bits hold any product of three 32-bit sides and a pixel's size.
        let [width, height, depth] = size.map(u128::from);
        let or = |given: u32, default| if given == 0 { default } else { u128::from(given) };
        let pixel_bits = match ty {
            Type::Bitmap => 1,
            Type::Packed { .. } => 8 * ty.unit(),
            _ => 8 * ty.unit() * format.components().len(),
        } as u128;
        let row_stride =
            (or(store.row_length, width) * pixel_bits).div_ceil(8).next_multiple_of(store.alignment.into());
        let image_stride = row_stride * or(store.image_height, height);
        let skipped_bits = u128::from(store.skip_pixels) * pixel_bits;
        let start =
            u128::from(store.skip_images) * image_stride + u128::from(store.skip_rows) * row_stride + skipped_bits / 8;
        let row_bytes = (skipped_bits % 8 + width * pixel_bits).div_ceil(8);
        let empty = size.contains(&0);
        let extent = if empty { 0 } else { start + (depth - 1) * image_stride + (height - 1) * row_stride + row_bytes };
        isize::try_from(extent).ok()?;
        Some(Self {
            format,
            ty,
            size,
            swap_bytes: store.swap_bytes,
            lsb_first: store.lsb_first,
            first_bit: (skipped_bits % 8) as usize,
            pixel_bits: pixel_bits as usize,
            // Each of these lies within the extent, or is never multiplied by more than 0.
            start: start as usize,
            row_bytes: row_bytes as usize,
            row_stride: row_stride as usize,
            image_stride: image_stride as usize,
            extent: extent as usize,
        })
    }

    /// The part of a plane image that starts at `corner` and has `size`. It lies inside the image.
    pub fn window(&self, corner: [u32; 2], [width, height]: [u32; 2]) -> Self {
        let bit = self.first_bit + corner[0] as usize * self.pixel_bits;
        Self {
            size: [width, height, 1],
            first_bit: bit % 8,
            start: self.start + corner[1] as usize * self.row_stride + bit / 8,
            row_bytes: (bit % 8 + width as usize * self.pixel_bits).div_ceil(8),
            ..*self
        }
    }

    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    pub fn pixels(&self) -> u64 {
        self.size.iter().fold(1, |product, &side| product.saturating_mul(side.into()))
    }

    /// The bytes from the client's pointer to the end of the last pixel. Padding after that is not part of the image.
    pub fn extent(&self) -> usize {
        self.extent
    }

    /// The bytes that hold pixels.
    pub fn bytes(&self) -> u64 {
        (self.row_bytes as u64).saturating_mul(u64::from(self.size[1]) * u64::from(self.size[2]))
    }

    /// The `[y, z]` of every row that has pixels, in memory's order.
    pub fn rows(&self) -> impl Iterator<Item = [u32; 2]> + use<> {
        let [_, height, depth] = if self.size.contains(&0) { [0; 3] } else { self.size };
        (0..depth).flat_map(move |z| (0..height).map(move |y| [y, z]))
    }

    pub(super) fn width(&self) -> usize {
        self.size[0] as usize
    }

    #[inline]
    pub fn row(&self, [y, z]: [u32; 2]) -> Range<usize> {
        let start = self.start + z as usize * self.image_stride + y as usize * self.row_stride;
        start..start + self.row_bytes
    }

    /// The byte of a bitmap's row that holds pixel `x`, and the mask of its bit.
    pub(super) fn bit(&self, x: usize) -> (usize, u8) {
        let bit = self.first_bit + x;
        (bit / 8, if self.lsb_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) })
    }
}
