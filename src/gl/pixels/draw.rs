//! glDrawPixels, glCopyPixels and glBitmap (OpenGL 1.2.1, 3.6.4, 3.7 and 4.3.3).

use super::route::work;
use super::{AsyncKind, Route, UnpackRequest, sides};
use crate::board::geometry::WindowVertex;
use crate::board::raster::{PixelData, Pixels};
use crate::gl::token::*;
use crate::gl::{Context, GlError};
use crate::machine::Visual;
use crate::pixel::{ClientImage, Format, OutOfMemory, Row, reserve};
use crate::timing::Work;
use crate::tram::Traffic;

/// A raster position that was meant to be whole may fall just short of it in floating point.
const BITMAP_NUDGE: f32 = 1e-4;

/// Refuses depths or stencil indices where there is no buffer for them.
pub(super) fn has_buffer(visual: Visual, format: Format) -> Result<(), GlError> {
    match format {
        Format::Depth if visual.depth == 0 => Err(GlError::Operation("there is no depth buffer")),
        Format::StencilIndex if visual.stencil == 0 => Err(GlError::Operation("there is no stencil buffer")),
        _ => Ok(()),
    }
}

/// Adds a row to an image that will have `count` pixels.
fn append<T: Copy>(pixels: &mut Vec<T>, row: &[T], count: usize) -> Result<(), OutOfMemory> {
    if pixels.is_empty() {
        *pixels = reserve(count)?;
    }
    pixels.extend_from_slice(row);
    Ok(())
}

impl Context {
    pub(crate) fn draw_pixels(&mut self, size: [i32; 2], source: UnpackRequest<'_>) -> Result<(), GlError> {
        let format = self.client_format(source.format, source.ty, |_| true)?;
        let image = self.source_image(source, &size)?;
        has_buffer(self.draw_visual(), format)?;
        if format.is_color() && self.is_color_index() {
            return Err(GlError::Operation("colours cannot be drawn in colour-index mode"));
        }
        self.admit_async(AsyncKind::DrawPixels)?;
        self.check_packed_draw(source.format, source.ty);
        if let (Some(origin), Some(image)) = (self.prepare_pixels(DRAW_PIXEL_TOKEN), image) {
            self.draw_image(Route::DRAW, origin, &image)?;
        }
        self.issue(AsyncKind::DrawPixels, Traffic::default(), Route::DRAW.call);
        Ok(())
    }

    pub(crate) fn copy_pixels(&mut self, corner: [i32; 2], size: [i32; 2], ty: u32) -> Result<(), GlError> {
        let format = match ty {
            COLOR => self.framebuffer_format(),
            DEPTH => Format::Depth,
            STENCIL => Format::StencilIndex,
            _ => return Err(GlError::bad_enum("kind of pixels to copy", ty)),
        };
        let [width, height, _] = sides(&size)?;
        has_buffer(self.draw_visual(), format)?;
        self.check_copy_size([width, height]);
        let (rect, skipped) = self.readable_part(corner, [width, height]);
        let snapshot = self.snapshot(format, rect)?;
        let Some(mut origin) = self.prepare_pixels(COPY_PIXEL_TOKEN) else { return Ok(()) };
        let [zoom_x, zoom_y] = self.pixel.modes.zoom;
        origin.position[0] += skipped[0] as f32 * zoom_x;
        origin.position[1] += skipped[1] as f32 * zoom_y * if self.is_interlacing() { 2.0 } else { 1.0 };
        self.draw_image(Route::COPY, origin, &snapshot.image())
    }

    fn draw_image(&mut self, route: Route, origin: WindowVertex, image: &ClientImage<'_>) -> Result<(), GlError> {
        let _span = tracing::debug_span!("pixel_path", call = route.call).entered();
        let layout = image.layout;
        let [width, height, _] = self.filtered_size(route, layout.format, layout.size());
        let count = width as usize * height as usize;
        let data = match layout.format {
            format if self.becomes_color(route, format) => {
                // Every row of an image comes in the same precision.
                let (mut bytes, mut shorts, mut narrow, mut wide) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
                let mut room = Ok(());
                self.transfer_colors(route, image, layout, &mut |_, row| {
                    room = room.and_then(|()| match row {
                        Row::Greys(_) | Row::Bytes(_) => append(&mut bytes, row.as_bytes(&mut narrow), count),
                        _ => append(&mut shorts, row.as_shorts(&mut wide), count),
                    });
                })?;
                room?;
                let colors = if bytes.is_empty() { PixelData::Color(shorts) } else { PixelData::Bytes(bytes) };
                self.texture_pixels(colors, &origin)?
            }
            Format::Depth => {
                let mut depths = reserve(count)?;
                self.depth_transfer(route, layout).fixed_depths(image, |_, row| depths.extend_from_slice(row));
                PixelData::Depth(depths)
            }
            Format::StencilIndex => {
                let mut indices = reserve(count)?;
                self.transfer_indices(route, image, layout, &mut |_, row| indices.extend(row.iter().map(|&i| i as u8)));
                PixelData::Stencil(indices)
            }
            _ => {
                let mut colors = reserve(count)?;
                self.transfer_indices(route, image, layout, &mut |_, row| {
                    colors.extend(row.iter().map(|&index| [index as u16, 0, 0, u16::MAX]));
                });
                PixelData::Color(colors)
            }
        };
        if count > 0 && !self.sinks(route, layout.format) {
            let (zoom, interlace) = (self.pixel.modes.zoom, self.is_interlacing());
            self.fifo.pixels(Pixels { origin, zoom, size: [width, height], interlace, data });
        }
        Ok(())
    }

    /// `origin` is the point of the bitmap that lands on the raster position.
    pub(crate) fn bitmap(
        &mut self,
        size: [i32; 2],
        origin: [f32; 2],
        advance: [f32; 2],
        source: UnpackRequest<'_>,
    ) -> Result<(), GlError> {
        let image = self.source_image(source, &size)?.filter(|image| image.layout.pixels() > 0);
        if let (Some(mut corner), Some(image)) = (self.prepare_pixels(BITMAP_TOKEN), image) {
            let mut bits = reserve(image.layout.pixels() as usize)?;
            image.layout.rows().for_each(|at| bits.extend(image.bits(at)));
            for (coordinate, offset) in corner.position.iter_mut().zip(origin) {
                *coordinate = (*coordinate - offset + BITMAP_NUDGE).floor();
            }
            let (size, data) = (size.map(|side| side as u32), PixelData::Bitmap(bits));
            self.fifo.charge(Work::Pixels(work(Route::DRAW, image.layout)));
            self.fifo.pixels(Pixels { origin: corner, zoom: [1.0; 2], size, interlace: false, data });
        }
        self.move_raster(advance[0], advance[1]);
        Ok(())
    }
}
