//! The program's colour buffer, which the board treats as a screen.

use std::slice;

use crate::board::raster::{Presentation, ScanFormat, Scanout, Screen};
use crate::formats::image::narrow;
use crate::gl::token;
use crate::machine::ColorModel;

/// The order of components in memory, with osmesa.h's values.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Format {
    Bgra = 1,
    Argb = 2,
    Bgr = 4,
    Rgb565 = 5,
    Index = token::COLOR_INDEX,
    Rgb = token::RGB,
    Rgba = token::RGBA,
}

impl Format {
    pub fn from_token(value: u32) -> Option<Self> {
        use Format::*;
        [Bgra, Argb, Bgr, Rgb565, Index, Rgb, Rgba].into_iter().find(|&format| format as u32 == value)
    }

    /// The colour buffer that suits it, at so many bits a component.
    pub fn color(self, bits: u8) -> ColorModel {
        match self {
            Self::Rgba | Self::Bgra | Self::Argb => ColorModel::Rgba(bits, bits, bits, bits),
            Self::Rgb | Self::Bgr => ColorModel::Rgba(bits, bits, bits, 0),
            Self::Rgb565 => ColorModel::Rgba(5, 6, 5, 0),
            Self::Index => ColorModel::Index(bits),
        }
    }

    /// Which of red, green, blue and alpha each element of a pixel holds.
    fn elements(self) -> &'static [usize] {
        match self {
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Argb => &[3, 0, 1, 2],
            Self::Rgb => &[0, 1, 2],
            Self::Bgr => &[2, 1, 0],
            Self::Rgb565 | Self::Index => &[0],
        }
    }
}

#[derive(Clone)]
pub struct Buffer {
    pub pixels: *mut u8,
    /// The GL type of an element.
    pub kind: u32,
    pub size: [u32; 2],
    /// In pixels; 0 means the width.
    pub row_length: usize,
    pub top_down: bool,
    format: Format,
    element_bytes: usize,
    /// The picture on its way to a format that the board does not write.
    wide: Vec<[u16; 4]>,
}

// SAFETY: the program leaves the memory alone between drawing and glFinish, which waits for the board's thread.
unsafe impl Send for Buffer {}

impl Buffer {
    /// # Safety
    /// `pixels` must be null, or hold a picture of `size` with whatever row length is later set.
    pub unsafe fn new(pixels: *mut u8, format: Format, kind: u32, size: [u32; 2]) -> Option<Self> {
        let element_bytes = match (format, kind) {
            (Format::Rgb565, token::UNSIGNED_SHORT_5_6_5) => 2,
            (Format::Rgb565, _) => return None,
            (_, token::UNSIGNED_BYTE) => 1,
            (_, token::UNSIGNED_SHORT) => 2,
            (_, token::FLOAT) => 4,
            _ => return None,
        };
        let this = Self { pixels, kind, size, row_length: 0, top_down: false, format, element_bytes, wide: Vec::new() };
        (!pixels.is_null()).then_some(this)
    }

    pub fn color(&self) -> ColorModel {
        self.format.color(if self.element_bytes == 1 { 8 } else { 16 })
    }

    fn store(&self, pixel: [u16; 4], element: usize, bytes: &mut [u8]) {
        let value = pixel[element];
        let field = |element: usize, top: u32| ((u32::from(pixel[element]) * top + 0x7fff) / 0xffff) as u16;
        match (self.format, self.kind) {
            (Format::Rgb565, _) => {
                bytes.copy_from_slice(&(field(0, 31) << 11 | field(1, 63) << 5 | field(2, 31)).to_ne_bytes())
            }
            (_, token::UNSIGNED_SHORT) => bytes.copy_from_slice(&value.to_ne_bytes()),
            (Format::Index, token::FLOAT) => bytes.copy_from_slice(&f32::from(value).to_ne_bytes()),
            (_, token::FLOAT) => bytes.copy_from_slice(&(f32::from(value) / 65535.0).to_ne_bytes()),
            (Format::Index, _) => bytes[0] = value as u8,
            _ => bytes[0] = narrow(value),
        }
    }
}

impl Screen for Buffer {
    fn show(&mut self, size: [u32; 2], paint: &mut dyn FnMut(Scanout<'_>)) {
        if size != self.size {
            return;
        }
        let ([width, height], top_down) = (size.map(|side| side as usize), self.top_down);
        let elements = self.format.elements();
        let pixel_bytes = elements.len() * self.element_bytes;
        let row_length = if self.row_length == 0 { width } else { self.row_length };
        let (stride, row_bytes) = (row_length * pixel_bytes, width.min(row_length) * pixel_bytes);
        // SAFETY: `new` was promised these rows. The last one need not be padded.
        let bytes = unsafe { slice::from_raw_parts_mut(self.pixels, stride * (height - 1) + row_bytes) };

        let direct = match self.format {
            Format::Rgba => Some(ScanFormat::Rgba8),
            Format::Bgra => Some(ScanFormat::Bgra8),
            _ => None,
        };
        if let Some(format) = direct.filter(|_| self.element_bytes == 1 && row_length == width) {
            return paint(Scanout { bytes, stride, top_down, format });
        }
        self.wide.resize(width * height, [0; 4]);
        let wide = bytemuck::cast_slice_mut(&mut self.wide);
        paint(Scanout { bytes: wide, stride: width * 8, top_down, format: ScanFormat::Rgba16 });
        for (row, pixels) in bytes.chunks_mut(stride).zip(self.wide.chunks(width)) {
            for (bytes, &pixel) in row.chunks_exact_mut(pixel_bytes).zip(pixels) {
                for (bytes, &element) in bytes.chunks_exact_mut(self.element_bytes).zip(elements) {
                    self.store(pixel, element, bytes);
                }
            }
        }
    }

    fn reserve(&mut self) {
        let ([width, height], page) = (self.size.map(|side| side as usize), rustix::param::page_size());
        let (skipped, len) =
            (self.pixels.align_offset(page), width * height * self.format.elements().len() * self.element_bytes);
        if self.row_length == 0 && len > skipped + page {
            // SAFETY: it only maps the pages of the buffer, as writing them would. An old kernel refuses, to no harm.
            unsafe {
                libc::madvise(
                    self.pixels.wrapping_add(skipped).cast(),
                    (len - skipped) & !(page - 1),
                    libc::MADV_POPULATE_WRITE,
                )
            };
        }
    }

    fn presentation(&self) -> Presentation {
        Presentation::ClientMemory
    }
}
