//! The transfer stages of OpenGL 1.0: scale and bias, index arithmetic, and the pixel maps (section 3.6.5).

use super::table::nearest_entry;
use super::{ClientImage, Rgba, Type};

/// A scale, then a bias, for each of red, green, blue and alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaleBias {
    pub scale: Rgba,
    pub bias: Rgba,
}

impl Default for ScaleBias {
    fn default() -> Self {
        Self { scale: [1.0; 4], bias: [0.0; 4] }
    }
}

impl ScaleBias {
    pub fn is_identity(&self) -> bool {
        *self == Self::default()
    }

    pub fn apply(&self, color: Rgba) -> Rgba {
        std::array::from_fn(|c| color[c] * self.scale[c] + self.bias[c])
    }
}

/// The modes of glPixelTransfer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub color: ScaleBias,
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub post_convolution: ScaleBias,
    pub post_color_matrix: ScaleBias,
}

impl Default for Transfer {
    fn default() -> Self {
        let identity = ScaleBias::default();
        Self {
            map_color: false,
            map_stencil: false,
            index_shift: 0,
            index_offset: 0,
            color: identity,
            depth_scale: 1.0,
            depth_bias: 0.0,
            post_convolution: identity,
            post_color_matrix: identity,
        }
    }
}

impl Transfer {
    /// The integer part of an index, shifted and offset. No more than its low 32 bits are ever used.
    pub(super) fn shift(&self) -> impl Fn(f64) -> i64 + use<> {
        let (factor, offset) = (libm::exp2(self.index_shift.min(32).into()), i64::from(self.index_offset));
        move |index| ((index * factor).floor() as i64).wrapping_add(offset)
    }

    /// Hands `sink` each row of a colour-index or stencil image, shifted, offset and, if asked for, mapped.
    pub fn indices(&self, maps: &Maps, image: &ClientImage<'_>, mut sink: impl FnMut([u32; 2], &[i64])) {
        let Maps([index_map, stencil_map, ..]) = maps;
        let map = match image.layout.format {
            super::Format::StencilIndex => self.map_stencil.then_some(stencil_map),
            _ => self.map_color.then_some(index_map),
        };
        let (shift, mut elements, mut row) = (self.shift(), Vec::new(), Vec::new());
        for at in image.layout.rows() {
            image.elements(at, &mut elements);
            row.clear();
            let shifted = elements.iter().copied().map(&shift);
            row.extend(shifted.map(|index| map.map_or(index, |map| map.by_index(index).round() as i64)));
            sink(at, &row);
        }
    }

    /// Hands `sink` each row of a depth image, scaled, biased and clamped.
    pub fn depths(&self, image: &ClientImage<'_>, mut sink: impl FnMut([u32; 2], &[f64])) {
        let ([factor, offset], mut row) = (image.normalizer(), Vec::new());
        let (scale, bias) = (f64::from(self.depth_scale), f64::from(self.depth_bias));
        for at in image.layout.rows() {
            image.elements(at, &mut row);
            row.iter_mut().for_each(|depth| *depth = ((*depth * factor + offset) * scale + bias).clamp(0.0, 1.0));
            sink(at, &row);
        }
    }

    /// [`Self::depths`] as the board holds them, from 0 to `u32::MAX`.
    pub fn fixed_depths(&self, image: &ClientImage<'_>, mut sink: impl FnMut([u32; 2], &[u32])) {
        let (layout, mut fixed) = (&image.layout, Vec::new());
        if layout.ty == Type::Unsigned(4) && !layout.swap_bytes && [self.depth_scale, self.depth_bias] == [1.0, 0.0] {
            return layout.rows().for_each(|at| {
                if let Ok(aligned) = bytemuck::try_cast_slice(image.row(at)) {
                    return sink(at, aligned);
                }
                fixed.clear();
                fixed.extend(image.row(at).as_chunks().0.iter().copied().map(u32::from_ne_bytes));
                sink(at, &fixed);
            });
        }
        self.depths(image, |at, row| {
            fixed.clear();
            fixed.extend(row.iter().map(|depth| (depth * f64::from(u32::MAX) + 0.5) as u32));
            sink(at, &fixed);
        });
    }
}

/// One table of glPixelMap. It is never empty.
#[derive(Clone, Debug)]
pub struct Map(pub Vec<f32>);

impl Default for Map {
    fn default() -> Self {
        Self(vec![0.0])
    }
}

impl Map {
    /// The length is a power of two.
    fn by_index(&self, index: i64) -> f32 {
        self.0[index as usize & (self.0.len() - 1)]
    }
}

/// The ten pixel maps, in the order of their tokens: index, stencil, four from index to colour, and four of colour.
#[derive(Clone, Debug, Default)]
pub struct Maps(pub [Map; 10]);

impl Maps {
    pub const FIRST_TO_COLOR: usize = 2;
    pub const FIRST_FROM_COLOR: usize = 6;

    pub(super) fn color_of(&self, index: i64) -> Rgba {
        std::array::from_fn(|c| self.0[Self::FIRST_TO_COLOR + c].by_index(index))
    }

    pub(super) fn look_up(&self, color: Rgba) -> Rgba {
        std::array::from_fn(|c| {
            let Map(entries) = &self.0[Self::FIRST_FROM_COLOR + c];
            entries[nearest_entry(color[c], entries.len())]
        })
    }
}
