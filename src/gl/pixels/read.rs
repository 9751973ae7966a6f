//! Reading the framebuffer: for glReadPixels, and for every call that copies from it (OpenGL 1.2.1, 4.3.2).

use bytemuck::Zeroable;

use super::draw::has_buffer;
use super::{AsyncKind, PackRequest, Route, sides};
use crate::board::raster::{Rect, Source};
use crate::gl::{Context, GlError};
use crate::machine::ColorModel;
use crate::pipe::Drawable;
use crate::pixel::{ClientImage, Format, Luminance, OutOfMemory, Rgba};
use crate::timing::Work;
use crate::tram::Traffic;

/// A rectangle of one buffer, in rows from the bottom.
pub struct Snapshot {
    size: [u32; 3],
    pixels: Contents,
}

enum Contents {
    Color(Vec<[u16; 4]>),
    /// From a buffer of 8-bit components, which most routes then need not convert.
    Bytes(Vec<[u8; 4]>),
    Index(Vec<u16>),
    Depth(Vec<u32>),
    Stencil(Vec<u8>),
}

impl Snapshot {
    pub fn image(&self) -> ClientImage<'_> {
        match &self.pixels {
            Contents::Color(colors) => ClientImage::of(Format::RGBA, self.size, colors),
            Contents::Bytes(colors) => ClientImage::of(Format::RGBA, self.size, colors),
            Contents::Index(indices) => ClientImage::of(Format::ColorIndex, self.size, indices),
            Contents::Depth(depths) => ClientImage::of(Format::Depth, self.size, depths),
            Contents::Stencil(indices) => ClientImage::of(Format::StencilIndex, self.size, indices),
        }
    }
}

fn filled<T: Zeroable>(rect: Rect, fill: impl FnOnce(&mut [T])) -> Result<Vec<T>, OutOfMemory> {
    let mut pixels = bytemuck::try_zeroed_vec(rect.width as usize * rect.height as usize).map_err(|()| OutOfMemory)?;
    fill(&mut pixels);
    Ok(pixels)
}

impl Context {
    /// Memory for pixels that lie outside the drawable is left as it was.
    pub(crate) fn read_pixels(
        &mut self,
        corner: [i32; 2],
        size: [i32; 2],
        target: PackRequest<'_>,
    ) -> Result<(), GlError> {
        let route = Route::READ;
        let format = self.client_format(target.format, target.ty, |_| true)?;
        let size = sides(&size)?;
        if format == Format::ColorIndex && !self.is_color_index() {
            return Err(GlError::Operation("colour indices cannot be read in RGBA mode"));
        }
        self.admit_async(AsyncKind::ReadPixels)?;
        self.check_packed_read(target.ty);
        let mut out = self.target_image(target, &self.filtered_size(route, format, size)[..2])?;
        let (rect, skipped) = self.readable_part(corner, [size[0], size[1]]);
        let snapshot =
            self.read_buffer_rect(if format.is_color() { self.framebuffer_format() } else { format }, rect)?;
        if !self.is_async(AsyncKind::ReadPixels) {
            self.fifo.charge(Work::Drain);
        }

        let [width, height, _] = self.filtered_size(route, format, snapshot.size);
        out.layout = out.layout.window(if width.min(height) > 0 { skipped } else { [0; 2] }, [width, height]);
        let (image, client) = (snapshot.image(), out.layout);
        match format {
            Format::Depth => self.depth_transfer(route, client).depths(&image, |at, row| out.write_depths(at, row)),
            Format::ColorIndex | Format::StencilIndex => {
                self.transfer_indices(route, &image, client, &mut |at, row| out.write_indices(at, row));
            }
            _ => {
                self.transfer_colors(route, &image, client, &mut |at, row| out.write_colors(at, row, Luminance::Sum))?
            }
        }
        self.issue(AsyncKind::ReadPixels, Traffic::default(), route.call);
        Ok(())
    }

    /// What the colour buffers hold.
    pub(crate) fn framebuffer_format(&self) -> Format {
        if self.is_color_index() { Format::ColorIndex } else { Format::RGBA }
    }

    /// The part of a rectangle that lies in the drawable, and how many columns and rows come before it.
    pub(super) fn readable_part(&self, corner: [i32; 2], size: [u32; 2]) -> (Rect, [u32; 2]) {
        let limits = self.read_drawable().map_or([0; 2], Drawable::size);
        let [(x, width, left), (y, height, below)] = [0, 1].map(|axis| {
            let (start, limit) = (i64::from(corner[axis]), i64::from(limits[axis]));
            let [first, end] = [start, start + i64::from(size[axis])].map(|edge| edge.clamp(0, limit));
            (first as i32, (end - first) as u32, (first - start).max(0) as u32)
        });
        (Rect { x, y, width, height }, [left, below])
    }

    /// For a call that copies. Pixels outside the drawable are 0. The caller has bounded the size.
    pub(crate) fn snapshot(&mut self, format: Format, rect: Rect) -> Result<Snapshot, GlError> {
        let snapshot = self.read_buffer_rect(format, rect)?;
        let source = match format {
            Format::Depth => Source::Depth,
            Format::StencilIndex => Source::Stencil,
            _ => Source::Color(self.read_color_buffer()),
        };
        self.read_drawable().inspect(|drawable| drawable.surface().target().note_copy(source, rect));
        Ok(snapshot)
    }

    fn read_buffer_rect(&mut self, format: Format, rect: Rect) -> Result<Snapshot, GlError> {
        self.fifo.submit();
        let drawable = self.read_drawable().ok_or(GlError::Operation("there is no drawable to read from"))?;
        has_buffer(drawable.visual(), format)?;
        // Anything further out is as far outside, and its edges do not overflow.
        let [x, y] = [rect.x, rect.y].map(|edge| edge.clamp(i32::MIN / 2, i32::MAX / 2));
        let (rect, buffer) = (Rect { x, y, ..rect }, self.read_color_buffer());
        let has_bytes = matches!(drawable.visual().color, ColorModel::Rgba(8, 8, 8, 0 | 8));
        let pixels = drawable.surface().read(|buffers| {
            let colors = || filled(rect, |out| buffers.read_color(buffer, rect, out));
            match format {
                Format::Depth => filled(rect, |out| buffers.read_depth(rect, out)).map(Contents::Depth),
                Format::StencilIndex => filled(rect, |out| buffers.read_stencil(rect, out)).map(Contents::Stencil),
                Format::ColorIndex => Ok(Contents::Index(colors()?.iter().map(|color| color[0]).collect())),
                _ if has_bytes => filled(rect, |out| buffers.read_bytes(buffer, rect, out)).map(Contents::Bytes),
                _ => colors().map(Contents::Color),
            }
        })?;
        Ok(Snapshot { size: [rect.width, rect.height, 1], pixels })
    }

    /// The colours of a rectangle that is to become a table or a filter. No transfer stage touches them.
    pub(super) fn copy_colors(&mut self, [x, y]: [i32; 2], [width, height]: [u32; 2]) -> Result<Vec<Rgba>, GlError> {
        if self.is_color_index() {
            return Err(GlError::Operation("colours cannot be copied in colour-index mode"));
        }
        Ok(self.snapshot(Format::RGBA, Rect { x, y, width, height })?.image().colors())
    }
}
