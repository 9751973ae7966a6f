//! Reading, writing and copying rectangles of pixels.
//!
//! A pixel is a 32-bit word here: 0xAABBGGRR, an index, or a depth. Bounds are left, right, bottom and top, inclusive.

use super::array::Array;
use super::error::{Error, Outcome, bad, within};
use super::window::{Layer, Pass, Rect, Z_MIN};
use super::{IrisGl, token as iris};
use crate::gl::token::*;
use crate::gl::{Gl, GlError};

const MAX_PIXELS: usize = 1 << 26;

#[derive(Clone, Copy)]
pub struct PixelModes {
    /// What pixmode sets, by mode.
    modes: [i32; iris::PM_ZDATA as usize + 1],
    zoom: [f32; 2],
    pub(super) source: i32,
}

impl Default for PixelModes {
    fn default() -> Self {
        let mut modes = [0; _];
        modes[iris::PM_SIZE as usize] = 32;
        Self { modes, zoom: [1.0; 2], source: iris::SRC_AUTO }
    }
}

/// How lrectread and lrectwrite pack pixels: into big-endian words, with each row starting a new one.
struct Packing {
    size: [usize; 2],
    bits: usize,
    offset: usize,
    row_bits: usize,
    is_reversed: [bool; 2],
}

impl Packing {
    fn new(modes: &PixelModes, rect: Rect) -> Outcome<Self> {
        let size = rect.size.map(|side| side as usize);
        let [bits, offset, stride] = [iris::PM_SIZE, iris::PM_OFFSET, iris::PM_STRIDE].map(|it| modes.get(it) as usize);
        let row_bits = if stride > 0 { stride * 32 } else { (offset + size[0] * bits).next_multiple_of(32) };
        let is_reversed = [iris::PM_RTOL, iris::PM_TTOB].map(|mode| modes.get(mode) != 0);
        area(Rect { size: [rect.size[0].max((row_bits / 32) as i32), rect.size[1]], ..rect })?;
        Ok(Self { size, bits, offset, row_bits, is_reversed })
    }

    fn length(&self) -> usize {
        ((self.size[1] - 1) * self.row_bits + self.offset + self.size[0] * self.bits).div_ceil(32) * 4
    }

    /// The bytes in one of the program's numbers, where its pointer does not say.
    fn natural(&self) -> usize {
        if matches!(self.bits, 16 | 32) { self.bits / 8 } else { 1 }
    }

    /// The first bit of each pixel, in rows from the bottom.
    fn starts(&self) -> impl Iterator<Item = usize> {
        let places = |axis: usize| {
            let (side, is_reversed) = (self.size[axis], self.is_reversed[axis]);
            (0..side).map(move |at| if is_reversed { side - 1 - at } else { at })
        };
        places(1).flat_map(move |y| places(0).map(move |x| y * self.row_bits + self.offset + x * self.bits))
    }

    fn unpack(&self, array: &Array) -> Outcome<Vec<u32>> {
        let mut bytes = array.big_endian(self.length(), self.natural())?;
        bytes.extend([0; 8]);
        let window = |start: usize| u64::from_be(bytemuck::pod_read_unaligned(&bytes[start / 8..][..8]));
        Ok(self.starts().map(|start| (window(start) << (start % 8) >> (64 - self.bits)) as u32).collect())
    }

    /// What lies between the rows is kept.
    fn pack(&self, pixels: &[u32], array: &Array) -> Outcome {
        let mut bytes = array.big_endian(self.length(), self.natural())?;
        bytes.extend([0; 8]);
        for (start, &pixel) in self.starts().zip(pixels) {
            let (window, shift) = (&mut bytes[start / 8..][..8], 64 - self.bits - start % 8);
            let (old, mask) = (u64::from_be(bytemuck::pod_read_unaligned(window)), ((1 << self.bits) - 1) << shift);
            window.copy_from_slice(&(old & !mask | u64::from(pixel) << shift & mask).to_be_bytes());
        }
        bytes.truncate(self.length());
        array.write_big_endian(bytes, self.natural());
        Ok(())
    }
}

impl PixelModes {
    fn get(&self, mode: i32) -> i32 {
        self.modes[mode as usize]
    }

    fn transform(&self, pixels: &mut [u32]) {
        let [shift, expand, zero, one, add] = [0, 1, 2, 3, 4].map(|mode| self.get(mode));
        for pixel in pixels.iter_mut().filter(|_| shift != 0 || expand != 0 || add != 0) {
            *pixel = if shift < 0 { *pixel >> -shift } else { *pixel << shift };
            if expand != 0 {
                *pixel = if *pixel & 1 == 0 { zero } else { one }.cast_unsigned();
            }
            *pixel = *pixel & 0xff00_0000 | pixel.wrapping_add_signed(add) & 0xff_ffff;
        }
    }
}

fn area(rect: Rect) -> Outcome<usize> {
    let area = rect.size[0] as usize * rect.size[1] as usize;
    (area <= MAX_PIXELS).then_some(area).ok_or(Error::State("the rectangle is too large"))
}

impl IrisGl {
    pub fn pixmode(&mut self, mode: i32, value: i32) -> Outcome {
        let is_valid = match mode {
            iris::PM_SHIFT => (-31..=31).contains(&value),
            iris::PM_SIZE => (1..=32).contains(&value),
            iris::PM_OFFSET => (0..32).contains(&value),
            iris::PM_STRIDE => (0..1 << 20).contains(&value),
            iris::PM_INPUT_FORMAT | iris::PM_OUTPUT_FORMAT if value == iris::PM_ABGR => return Ok(()),
            iris::PM_INPUT_TYPE | iris::PM_OUTPUT_TYPE if value == iris::PM_UNSIGNED_BYTE => return Ok(()),
            iris::PM_INPUT_FORMAT..=iris::PM_OUTPUT_TYPE => return Err(Error::Unemulated("a format other than ABGR")),
            _ => within("mode", mode, iris::PM_SHIFT..=iris::PM_ZDATA).map(|_| true)?,
        };
        self.window.pixel_modes.modes[mode as usize] = is_valid.then_some(value).ok_or(bad("value", value))?;
        Ok(())
    }

    pub fn rectzoom(&mut self, x: f32, y: f32) -> Outcome {
        self.window.pixel_modes.zoom = [x, y];
        Ok(())
    }

    pub fn readsource(&mut self, source: i32) -> Outcome {
        self.window.pixel_modes.source = within("source", source, iris::SRC_AUTO..=iris::SRC_BACKRIGHT)?;
        Ok(())
    }

    fn read_layer(&self) -> Layer {
        match self.window.pixel_modes.source {
            iris::SRC_PUP => Layer::Popup,
            iris::SRC_OVER => Layer::Overlay,
            iris::SRC_UNDER => Layer::Underlay,
            _ => self.window.layer(),
        }
    }

    pub(super) fn read_buffer(&self) -> u32 {
        match self.window.pixel_modes.source {
            iris::SRC_FRONTRIGHT => FRONT_RIGHT,
            iris::SRC_BACKRIGHT => BACK_RIGHT,
            source if source != iris::SRC_FRONT && self.window.config.is_double[self.read_layer()] => BACK,
            _ => FRONT,
        }
    }

    fn read_pixels(&mut self, rect: Rect) -> Outcome<Vec<u32>> {
        let (is_depth, buffer) = (self.window.pixel_modes.source == iris::SRC_ZBUFFER, self.read_buffer());
        let (mut pixels, Rect { origin: [x, y], size: [width, height] }) = (vec![0_u32; area(rect)?], rect);
        let renderer = self.renderer_on(self.read_layer())?;
        let (format, kind) = encoding(is_depth, renderer.is_rgb);
        renderer.gl().read_buffer(buffer)?;
        renderer.gl().read_pixels(x, y, width, height, format, kind, bytemuck::cast_slice_mut(&mut pixels))?;
        match format {
            DEPTH_COMPONENT => pixels.iter_mut().for_each(|z| *z = (*z >> 8).wrapping_add_signed(Z_MIN)),
            RGBA => pixels.iter_mut().for_each(|color| *color = u32::from_le(*color)),
            _ => {}
        }
        Ok(pixels)
    }

    fn write_pixels(&mut self, rect: Rect, mut pixels: Vec<u32>, zoom: [f32; 2]) -> Outcome {
        if self.is_diverted() {
            return Ok(());
        }
        let is_depth = self.window.attributes.zdraw || self.window.pixel_modes.get(iris::PM_ZDATA) != 0;
        let (format, kind) = encoding(is_depth, self.window.is_rgb());
        match format {
            DEPTH_COMPONENT => pixels.iter_mut().for_each(|z| *z = z.wrapping_sub(Z_MIN as u32) << 8 | 0x80),
            RGBA => pixels.iter_mut().for_each(|color| *color = color.to_le()),
            _ => {}
        }
        let (bytes, [width, height]) = (bytemuck::cast_slice(&pixels), rect.size);
        self.place_pixels(rect.origin, zoom, is_depth, |gl| gl.draw_pixels(width, height, format, kind, Some(bytes)))
    }

    /// Pixels are not tested for depth, unless they are depths.
    fn place_pixels(
        &mut self,
        origin: [i32; 2],
        [x, y]: [f32; 2],
        is_depth: bool,
        draw: impl FnOnce(&mut Gl<'_>) -> Result<(), GlError>,
    ) -> Outcome {
        let (is_zdraw, color) = (self.window.attributes.zdraw, self.window.pen().color);
        let renderer = self.prepare_with(Pass::Pixels, |registers| {
            registers.depth_func = is_depth.then_some(registers.depth_func.filter(|_| !is_zdraw).unwrap_or(ALWAYS));
            registers.draw_buffer = registers.draw_buffer.filter(|_| !is_zdraw).or(Some(NONE));
        })?;
        renderer.set_color(color)?;
        renderer.set_raster_position(origin, 0.0)?;
        renderer.gl().pixel_zoom(x, y)?;
        Ok(draw(&mut renderer.gl())?)
    }

    pub fn lrectwrite(&mut self, bounds: [i32; 4], array: &Array) -> Outcome {
        let (rect, modes) = (Rect::inclusive(bounds), self.window.pixel_modes);
        let mut pixels = Packing::new(&modes, rect)?.unpack(array)?;
        modes.transform(&mut pixels);
        self.write_pixels(rect, pixels, modes.zoom)
    }

    pub fn lrectread(&mut self, bounds: [i32; 4], array: &Array) -> Outcome<i32> {
        let (rect, modes) = (Rect::inclusive(bounds), self.window.pixel_modes);
        let (packing, mut pixels) = (Packing::new(&modes, rect)?, self.read_pixels(rect)?);
        modes.transform(&mut pixels);
        packing.pack(&pixels, array).map(|()| pixels.len() as i32)
    }

    pub fn rectwrite(&mut self, bounds: [i32; 4], array: &Array) -> Outcome {
        let rect = Rect::inclusive(bounds);
        let pixels = (0..area(rect)?).map(|at| Ok(array.int(at)? as u32 & 0xffff)).collect::<Outcome<_>>()?;
        self.write_pixels(rect, pixels, self.window.pixel_modes.zoom)
    }

    pub fn rectread(&mut self, bounds: [i32; 4], array: &Array) -> Outcome<i32> {
        let pixels = self.read_pixels(Rect::inclusive(bounds))?;
        array.fill(pixels.iter().copied());
        Ok(pixels.len() as i32)
    }

    pub fn rectcopy(&mut self, bounds: [i32; 4], to: [i32; 2]) -> Outcome {
        let (rect, modes, buffer) = (Rect::inclusive(bounds), self.window.pixel_modes, self.read_buffer());
        let is_plain = modes.source != iris::SRC_ZBUFFER && !self.window.attributes.zdraw;
        if !is_plain || self.read_layer() != self.window.layer() || self.is_diverted() {
            let pixels = self.read_pixels(rect)?;
            return self.write_pixels(Rect { origin: to, ..rect }, pixels, modes.zoom);
        }
        let Rect { origin: [x, y], size: [width, height] } = area(rect).map(|_| rect)?;
        self.place_pixels(to, modes.zoom, false, |gl| {
            gl.read_buffer(buffer).and(gl.copy_pixels(x, y, width, height, COLOR))
        })
    }

    /// The next `count` pixels from the character position, which moves past them.
    fn take_span(&mut self, count: i32) -> Option<Rect> {
        let (origin, _) = self.window.pencil.character.as_mut().filter(|_| count > 0)?;
        let span = Rect { origin: *origin, size: [count, 1] };
        origin[0] = origin[0].saturating_add(count);
        Some(span)
    }

    /// From an array of indices, or three of components.
    pub fn write_span(&mut self, count: i32, parts: &[&Array]) -> Outcome {
        let Some(span) = self.take_span(count) else { return Ok(()) };
        let pixel = |at: usize| match parts {
            [red, green, blue] => {
                Ok(u32::from_le_bytes([red.int(at)? as u8, green.int(at)? as u8, blue.int(at)? as u8, 255]))
            }
            _ => Ok(parts[0].int(at)? as u32 & 0xffff),
        };
        self.write_pixels(span, (0..count as usize).map(pixel).collect::<Outcome<_>>()?, [1.0; 2])
    }

    pub fn read_span(&mut self, count: i32, parts: &[&Array]) -> Outcome<i32> {
        let Some(span) = self.take_span(count) else { return Ok(0) };
        let pixels = self.read_pixels(span)?;
        parts.iter().zip([0, 8, 16]).for_each(|(part, shift)| part.fill(pixels.iter().map(|pixel| pixel >> shift)));
        Ok(count)
    }

    /// What the screen shows of the program's own windows. The rest of it is black.
    pub fn readdisplay(&mut self, bounds: [i32; 4], array: &Array) -> Outcome<i32> {
        let rect = Rect::inclusive(bounds);
        let mut pixels = vec![0xff00_0000_u32; area(rect)?];
        self.show()?;
        for window in self.stacking.iter().rev().filter_map(|&id| self.windows().find(|window| window.id == id)) {
            let Some(drawable) = &window.planes[Layer::Normal] else { continue };
            let width = drawable.size()[0] as usize;
            for (at, color) in drawable.read_display().into_iter().enumerate() {
                let place = [0, 1].map(|axis| window.place.origin[axis] + [at % width, at / width][axis] as i32);
                if rect.contains(place) {
                    let at = (place[1] - rect.origin[1]) * rect.size[0] + place[0] - rect.origin[0];
                    pixels[at as usize] |= u32::from_le_bytes(color.map(|level| (level >> 8) as u8));
                }
            }
        }
        array.write_big_endian(pixels.iter().flat_map(|pixel| pixel.to_be_bytes()).collect(), 4);
        Ok(pixels.len() as i32)
    }
}

/// The format and type in which OpenGL trades words.
fn encoding(is_depth: bool, is_rgb: bool) -> (u32, u32) {
    match (is_depth, is_rgb) {
        (true, _) => (DEPTH_COMPONENT, UNSIGNED_INT),
        (false, true) => (RGBA, UNSIGNED_BYTE),
        (false, false) => (COLOR_INDEX, UNSIGNED_INT),
    }
}
