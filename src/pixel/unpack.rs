//! From a client's memory to colours, indices and depths.

use bytemuck::Pod;
use fearless_simd::{Level, dispatch};

use super::layout::fields;
use super::row::{Scratch, map_into};
use super::swizzle::{Element, Swizzle};
use super::{Format, Layout, Rgba, Row, Store, Type};
use crate::machine::BaseFormat;

/// An image to be read.
#[derive(Clone, Copy, Debug)]
pub struct ClientImage<'a> {
    pub layout: Layout,
    bytes: &'a [u8],
}

impl<'a> ClientImage<'a> {
    /// `None` if `bytes` ends before the image does.
    pub fn new(layout: Layout, bytes: &'a [u8]) -> Option<Self> {
        Some(Self { layout, bytes: bytes.get(..layout.extent())? })
    }

    /// An image of the emulator's own: unsigned elements, `[T; N]` to a pixel, with no padding.
    pub fn of<T: Pod>(format: Format, size: [u32; 3], pixels: &'a [T]) -> Self {
        let ty = Type::Unsigned((size_of::<T>() / format.components().len()) as u8);
        Layout::new(format, ty, size, Store::TIGHT)
            .and_then(|layout| Self::new(layout, bytemuck::cast_slice(pixels)))
            .expect("the pixels should fill the size")
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    #[inline]
    pub(super) fn row(&self, at: [u32; 2]) -> &'a [u8] {
        &self.bytes[self.layout.row(at)]
    }

    /// Every row's bytes, with its `[y, z]`.
    pub fn rows(&self) -> impl Iterator<Item = ([u32; 2], &'a [u8])> {
        self.layout.rows().map(|at| (at, self.row(at)))
    }

    /// One row of a bitmap.
    pub fn bits(&self, at: [u32; 2]) -> impl Iterator<Item = bool> {
        let row = self.row(at);
        (0..self.layout.width()).map(|x| self.layout.bit(x)).map(|(byte, mask)| row[byte] & mask != 0)
    }

    /// Replaces `out` with the elements of a row, as the numbers that they are.
    pub(super) fn elements(&self, at: [u32; 2], out: &mut Vec<f64>) {
        out.clear();
        let row = self.row(at);
        let swap = self.layout.swap_bytes;
        match self.layout.ty {
            Type::Bitmap => out.extend(self.bits(at).map(f64::from)),
            Type::Unsigned(1) => out.extend(row.iter().map(|&byte| f64::from(byte))),
            Type::Signed(1) => out.extend(row.iter().map(|&byte| f64::from(byte as i8))),
            Type::Unsigned(2) => out.extend(shorts(row, swap).map(f64::from)),
            Type::Signed(2) => out.extend(shorts(row, swap).map(|short| f64::from(short as i16))),
            Type::Unsigned(_) => out.extend(words(row, swap).map(f64::from)),
            Type::Signed(_) => out.extend(words(row, swap).map(|word| f64::from(word as i32))),
            Type::Float => out.extend(words(row, swap).map(|word| f64::from(f32::from_bits(word)))),
            Type::Packed { .. } => unreachable!("packed pixels are colours, and a Reader splits them"),
        }
    }

    /// The factor and offset that take an element to a fraction (OpenGL 1.2.1, table 2.6).
    pub(super) fn normalizer(&self) -> [f64; 2] {
        let step = self.layout.ty.steps(0).recip();
        if matches!(self.layout.ty, Type::Signed(_)) { [2.0 * step, step] } else { [step, 0.0] }
    }

    /// Every colour of a small image, unclamped.
    pub fn colors(&self) -> Vec<Rgba> {
        let (mut reader, mut scratch, mut colors) = (Reader::new(*self), Vec::new(), Vec::new());
        self.layout.rows().for_each(|at| colors.extend_from_slice(reader.read(at).as_floats(&mut scratch)));
        colors
    }
}

/// Whether its rows are [`Row::Greys`].
fn is_grey(layout: &Layout) -> bool {
    layout.format.is_luminance() && layout.format.components().len() == 1 && layout.ty == Type::Unsigned(1)
}

/// Takes rows of bytes to 8-bit luminance or RGBA in one pass. It holds the shuffle, if they need one.
pub struct Copier(Option<Swizzle>);

impl Copier {
    /// `None` unless that is all that it takes to give them this format. RGB is RGBA that is opaque.
    pub fn new(layout: &Layout, to: BaseFormat) -> Option<Self> {
        let swizzle = || Swizzle::unpacking(layout).filter(|swizzle| swizzle.element == Element::Byte);
        match to {
            BaseFormat::Luminance => is_grey(layout).then_some(Self(None)),
            BaseFormat::Rgb => swizzle().filter(|_| !layout.format.components().contains(&3)).map(|it| Self(Some(it))),
            BaseFormat::Rgba => swizzle().map(|it| Self((!it.is_identity()).then_some(it))),
            _ => None,
        }
    }

    #[inline]
    pub fn copy(&self, from: &[u8], to: &mut [u8]) {
        match &self.0 {
            Some(swizzle) => swizzle.apply(from, to),
            None => to.copy_from_slice(from),
        }
    }
}

/// Gives the rows of a colour image as RGBA, in the precision that takes the least work.
pub(super) struct Reader<'a> {
    image: ClientImage<'a>,
    is_grey: bool,
    swizzle: Option<Swizzle>,
    scratch: Scratch,
    elements: Vec<f64>,
}

impl<'a> Reader<'a> {
    pub fn new(image: ClientImage<'a>) -> Self {
        Self {
            image,
            is_grey: is_grey(&image.layout),
            swizzle: Swizzle::unpacking(&image.layout),
            scratch: Scratch::default(),
            elements: Vec::new(),
        }
    }

    #[inline]
    pub fn read(&mut self, at: [u32; 2]) -> Row<'_> {
        fn shuffled<'s, T: Pod>(swizzle: &Swizzle, row: &'s [u8], width: usize, out: &'s mut Vec<T>) -> &'s [T] {
            if let (true, Ok(aligned)) = (swizzle.is_identity(), bytemuck::try_cast_slice(row)) {
                return aligned;
            }
            out.resize(width, T::zeroed());
            swizzle.apply(row, bytemuck::cast_slice_mut(out));
            out
        }
        let (image, Scratch { bytes, shorts, floats }) = (&self.image, &mut self.scratch);
        let (row, width) = (image.row(at), image.layout.width());
        match (&self.swizzle, image.layout.ty) {
            _ if self.is_grey => Row::Greys(row),
            (Some(swizzle), _) => match swizzle.element {
                Element::Byte => Row::Bytes(shuffled(swizzle, row, width, bytes)),
                Element::Short => Row::Shorts(shuffled(swizzle, row, width, shorts)),
                Element::Float => Row::Floats(shuffled(swizzle, row, width, floats)),
            },
            (None, Type::Packed { widths, reversed }) => {
                split(&image.layout, &fields(widths, reversed), row, floats);
                Row::Floats(floats)
            }
            (None, _) => {
                image.elements(at, &mut self.elements);
                assemble(image, &self.elements, floats);
                Row::Floats(floats)
            }
        }
    }
}

/// Replaces `out` with the colours of a row of packed pixels.
fn split(layout: &Layout, fields: &[(u8, u32)], row: &[u8], out: &mut Vec<Rgba>) {
    // A field is masked where it lies, and divided by its mask. Without a field, alpha is 1.
    let mut masks = [0; 4];
    layout.format.components().iter().zip(fields).for_each(|(&c, (shift, mask))| masks[c] = mask << shift);
    let (wholes, absent) = (masks.map(|mask| mask.max(1) as f32), masks.map(|mask| f32::from(mask == 0)));
    let color = |pixel: u32| -> Rgba { std::array::from_fn(|c| (pixel & masks[c]) as f32 / wholes[c] + absent[c]) };
    let pixels: Vec<u32> = match layout.ty.unit() {
        1 => row.iter().copied().map(u32::from).collect(),
        2 => shorts(row, layout.swap_bytes).map(u32::from).collect(),
        _ => words(row, layout.swap_bytes).collect(),
    };
    out.resize(pixels.len(), [0.0; 4]);
    dispatch!(Level::new(), _simd => map_into(&pixels, out, color));
}

/// Replaces `out` with the colours that a row's `elements` make.
fn assemble(image: &ClientImage<'_>, elements: &[f64], out: &mut Vec<Rgba>) {
    let (format, [factor, offset]) = (image.layout.format, image.normalizer());
    let color = |pixel: &[f64]| {
        let mut color = [0.0, 0.0, 0.0, 1.0];
        format.components().iter().zip(pixel).for_each(|(&c, element)| color[c] = (element * factor + offset) as f32);
        if format.is_luminance() { [color[0], color[0], color[0], color[3]] } else { color }
    };
    out.clear();
    if let Format::Subsampled(sampling) = format {
        let pairs = elements.as_chunks().0.iter().map(|pair| pair.map(|element| (element * factor + offset) as f32));
        return out.extend(pairs.flat_map(|pair| sampling.expand(pair)));
    }
    out.extend(elements.chunks_exact(format.components().len()).map(color));
}

fn shorts(row: &[u8], swap: bool) -> impl Iterator<Item = u16> {
    let shorts = row.as_chunks().0.iter().copied().map(u16::from_ne_bytes);
    shorts.map(move |short| if swap { short.swap_bytes() } else { short })
}

fn words(row: &[u8], swap: bool) -> impl Iterator<Item = u32> {
    let words = row.as_chunks().0.iter().copied().map(u32::from_ne_bytes);
    words.map(move |word| if swap { word.swap_bytes() } else { word })
}
