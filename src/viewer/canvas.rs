//! Pixels for a screen, and the little drawing that a viewer needs.

use std::ops::Range;

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use crate::formats::image::{Image, narrow};

/// `0xRRGGBB`.
pub type Color = u32;

pub const GLYPH_WIDTH: usize = get_raster_width(FontWeight::Regular, RasterHeight::Size16);
pub const LINE_HEIGHT: usize = 18;
/// Weights and opacities are in 256ths.
pub const OPAQUE: u32 = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

/// Rows from the top. Drawing is clipped to it.
#[derive(Default)]
pub struct Canvas {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Color>,
}

impl From<&Image> for Canvas {
    fn from(image: &Image) -> Self {
        let [width, height] = image.size().map(|side| side as usize);
        let pack = |[red, green, blue]: [u8; 3]| u32::from_be_bytes([0, red, green, blue]);
        let mut pixels = Vec::with_capacity(width * height);
        // A drawable's picture is converted for every frame, so its two layouts have loops of their own.
        match (image.layout().channels, image.layout().sample_bytes) {
            _ if width == 0 => {}
            (3, 1) => image.rows().rev().for_each(|row| pixels.extend(row.as_chunks().0.iter().copied().map(pack))),
            (3, 2) => image.rows().rev().for_each(|row| {
                let deep = row.as_chunks::<2>().0.as_chunks().0.iter();
                pixels.extend(deep.map(|pixel| pack(pixel.map(|sample| narrow(u16::from_be_bytes(sample))))));
            }),
            _ => {
                pixels.extend(image.pixels_from_top().map(|[red, green, blue, _]| pack([red, green, blue].map(narrow))))
            }
        }
        Self { width, height, pixels }
    }
}

impl Canvas {
    pub fn clear(&mut self, (width, height): (usize, usize), color: Color) {
        (self.width, self.height) = (width, height);
        self.pixels.clear();
        self.pixels.resize(width * height, color);
    }

    pub fn fill(&mut self, rect: Rect, color: Color, opacity: u32) {
        for y in rect.y..rect.y + rect.height {
            (rect.x..rect.x + rect.width).for_each(|x| self.blend(x, y, color, opacity));
        }
    }

    pub fn text(&mut self, x: usize, y: usize, text: &str, color: Color) {
        let raster = |character| get_raster(character, FontWeight::Regular, RasterHeight::Size16);
        for (column, glyph) in text.chars().filter_map(|character| raster(character).or(raster('?'))).enumerate() {
            for (down, row) in glyph.rows().enumerate() {
                for (across, &ink) in row.iter().enumerate() {
                    self.blend(x + column * GLYPH_WIDTH + across, y + down, color, ink.into());
                }
            }
        }
    }

    /// Copies `picture`, with its top left corner at `x` and `y`.
    pub fn paste(&mut self, picture: &Self, x: usize, y: usize) {
        for (at, &color) in picture.pixels.iter().enumerate() {
            self.blend(x + at % picture.width, y + at / picture.width, color, OPAQUE);
        }
    }

    fn blend(&mut self, x: usize, y: usize, color: Color, opacity: u32) {
        if x < self.width && y < self.height {
            let pixel = &mut self.pixels[y * self.width + x];
            *pixel = mix(*pixel, color, opacity);
        }
    }

    /// The largest place with the shape of `picture`, in the middle of all but the bottom `margin` rows.
    pub fn fit(&self, picture: &Self, margin: usize) -> Rect {
        let room = self.height.saturating_sub(margin);
        let width = self.width.min((room * picture.width).div_ceil(picture.height.max(1)));
        let height = room.min((self.width * picture.height).div_ceil(picture.width.max(1)));
        Rect { x: (self.width - width) / 2, y: (room - height) / 2, width, height }
    }

    /// Stretches `picture` over `place`, which came from [`Self::fit`], but draws only these of its `columns`.
    pub fn stretch(&mut self, picture: &Self, place: Rect, columns: Range<usize>) {
        if picture.pixels.is_empty() {
            return;
        }
        let across: Vec<_> = columns.clone().map(|x| taps(x, place.width, picture.width)).collect();
        for y in 0..place.height {
            let (rows, down) = taps(y, place.height, picture.height);
            let [above, below] = rows.map(|row| &picture.pixels[row * picture.width..][..picture.width]);
            let row = &mut self.pixels[(place.y + y) * self.width + place.x..][columns.clone()];
            for (pixel, &([left, right], weight)) in row.iter_mut().zip(&across) {
                *pixel = mix(mix(above[left], above[right], weight), mix(below[left], below[right], weight), down);
            }
        }
    }
}

/// The two of `from` pixels under number `at` of `to`, and the weight of the second. Enlarged pixels stay square,
/// since their steps are what people come to see: only the seams between them are blended.
fn taps(at: usize, to: usize, from: usize) -> ([usize; 2], u32) {
    let scale = to as f64 / from as f64;
    let place = ((at as f64 + 0.5) / scale - 0.5).max(0.0);
    let weight = ((place.fract() - 0.5) * scale.max(1.0) + 0.5).clamp(0.0, 1.0);
    ([0, 1].map(|next| (place as usize + next).min(from - 1)), (weight * f64::from(OPAQUE)).round() as u32)
}

/// Red and blue lie far enough apart to share a multiplication.
fn mix(from: Color, to: Color, weight: u32) -> Color {
    let part = |mask: u32| (((from & mask) * (OPAQUE - weight) + (to & mask) * weight) / OPAQUE) & mask;
    part(0xFF00FF) | part(0x00FF00)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_enlargement_repeats_pixels_between_even_margins() {
        let (one, other) = (0x123456, 0xFEDCBA);
        let picture = Canvas { width: 2, height: 1, pixels: vec![one, other] };
        let mut window = Canvas::default();
        window.clear((8, 3), 0);
        let place = window.fit(&picture, 0);
        window.stretch(&picture, place, 0..place.width);
        assert_eq!(window.pixels, [0, one, one, one, other, other, other, 0].repeat(3));
    }
}
