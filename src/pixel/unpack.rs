//! From a client's memory to colours, indices and depths.

use super::layout::fields;
use super::swizzle::Swizzle;
use super::{Format, Layout, Rgba, Row, Store, Type};

/// An image to be read.
#[derive(Clone, Copy, Debug)]
pub struct Image<'a> {
    pub layout: Layout,
    bytes: &'a [u8],
}

impl<'a> Image<'a> {
    /// `None` if `bytes` ends before the image does.
    pub fn new(layout: Layout, bytes: &'a [u8]) -> Option<Self> {
        Some(Self { layout, bytes: bytes.get(..layout.extent())? })
    }

    /// An image of the emulator's own: unsigned elements, `[T; N]` to a pixel, with no padding.
    pub fn of<T: bytemuck::Pod>(format: Format, size: [u32; 3], pixels: &'a [T]) -> Self {
        let ty = Type::Unsigned((size_of::<T>() / format.components().len()) as u8);
        Layout::new(format, ty, size, Store::TIGHT)
            .and_then(|layout| Self::new(layout, bytemuck::cast_slice(pixels)))
            .expect("the pixels should fill the size")
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    fn row(&self, at: [u32; 2]) -> &'a [u8] {
        &self.bytes[self.layout.row(at)]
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
            Type::Packed { widths, reversed } => {
                let fields = fields(widths, reversed);
                let split =
                    |pixel: u32| out.extend(fields.iter().map(|(shift, mask)| f64::from(pixel >> shift & mask)));
                match self.layout.ty.unit() {
                    1 => row.iter().copied().map(u32::from).for_each(split),
                    2 => shorts(row, swap).map(u32::from).for_each(split),
                    _ => words(row, swap).for_each(split),
                }
            }
        }
    }

    /// The factor and offset that take a pixel's `element` to a fraction (OpenGL 1.2.1, table 2.6).
    pub(super) fn normalizer(&self, element: usize) -> [f64; 2] {
        let step = self.layout.ty.steps(element).recip();
        if matches!(self.layout.ty, Type::Signed(_)) { [2.0 * step, step] } else { [step, 0.0] }
    }

    /// Replaces `out` with the colours that a row's `elements` make.
    pub(super) fn assemble(&self, elements: &[f64], out: &mut Vec<Rgba>) {
        let components = self.layout.format.components();
        out.clear();
        out.resize(self.layout.width(), [0.0, 0.0, 0.0, 1.0]);
        for (element, &component) in components.iter().enumerate() {
            let [factor, offset] = self.normalizer(element);
            for (color, pixel) in out.iter_mut().zip(elements.chunks_exact(components.len())) {
                color[component] = (pixel[element] * factor + offset) as f32;
            }
        }
        if self.layout.format.is_luminance() {
            out.iter_mut().for_each(|color| *color = [color[0], color[0], color[0], color[3]]);
        }
    }

    /// Every colour of a small image, unclamped.
    pub fn colors(&self) -> Vec<Rgba> {
        let (mut elements, mut row, mut colors) = (Vec::new(), Vec::new(), Vec::new());
        for at in self.layout.rows() {
            self.elements(at, &mut elements);
            self.assemble(&elements, &mut row);
            colors.extend_from_slice(&row);
        }
        colors
    }

    /// Hands over each row as RGBA integers, if that takes no arithmetic, and says whether it did.
    pub(super) fn pass_through(&self, sink: &mut dyn FnMut([u32; 2], Row<'_>)) -> bool {
        let layout = &self.layout;
        let mut rows = layout.rows().map(|at| (at, self.row(at)));
        match layout.byte_order().as_deref() {
            Some([0, 1, 2, 3]) => rows.for_each(|(at, row)| sink(at, Row::Bytes(row.as_chunks().0))),
            Some(order) => {
                let swizzle = Swizzle::unpacking(order, layout.format.is_luminance());
                let mut colors = Vec::new();
                for (at, row) in rows {
                    colors.resize(layout.width(), [0; 4]);
                    swizzle.apply(row, colors.as_flattened_mut());
                    sink(at, Row::Bytes(&colors));
                }
            }
            None if layout.format == Format::RGBA && layout.ty == Type::Unsigned(2) && !layout.swap_bytes => {
                // A row that is not aligned sends the whole image the slow way.
                let cast = |(at, row)| bytemuck::try_cast_slice(row).ok().map(|row| (at, row));
                let Some(rows) = rows.by_ref().map(cast).collect::<Option<Vec<_>>>() else { return false };
                rows.into_iter().for_each(|(at, row)| sink(at, Row::Shorts(row)));
            }
            None => return false,
        }
        true
    }
}

fn shorts(row: &[u8], swap: bool) -> impl Iterator<Item = u16> {
    let shorts = row.as_chunks().0.iter().copied().map(u16::from_ne_bytes);
    shorts.map(move |short| if swap { short.swap_bytes() } else { short })
}

fn words(row: &[u8], swap: bool) -> impl Iterator<Item = u32> {
    let words = row.as_chunks().0.iter().copied().map(u32::from_ne_bytes);
    words.map(move |word| if swap { word.swap_bytes() } else { word })
}
