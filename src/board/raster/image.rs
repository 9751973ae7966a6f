//! Pixel rectangles and bitmaps: which of an image's pixels lands on each of the framebuffer's.

use super::bounds::Bounds;
use super::{PixelData, Pixels};

/// An image, zoomed and placed (OpenGL 1.2.1, 3.6.4).
pub struct Image {
    pub bounds: Bounds,
    pub data: PixelData,
    /// The source column of each column in the bounds, and the start of the source row of each row.
    columns: Vec<Option<usize>>,
    rows: Vec<Option<usize>>,
}

impl Image {
    pub fn new(Pixels { origin, zoom, size, interlace, data }: Pixels, clip: Bounds) -> Self {
        let pitch = 1 + usize::from(interlace);
        let sides = [size[0] as usize, size[1] as usize * pitch];
        let [(left, right, columns), (bottom, top, rows)] = [(0, clip.left, clip.right), (1, clip.bottom, clip.top)]
            .map(|(axis, low, high)| {
                let (start, zoom) = (f64::from(origin.position[axis]), f64::from(zoom[axis]));
                let end = start + zoom * sides[axis] as f64;
                // A pixel is covered from its centre's left or lower side, whichever way the zoom runs.
                let [low, high] =
                    [start.min(end), start.max(end)].map(|edge| ((edge - 0.5).ceil() as i32).min(high).max(low));
                let source = |pixel: i32| {
                    let place = (f64::from(pixel) + 0.5 - start) / zoom;
                    let index = if zoom > 0.0 { place.floor() } else { place.ceil() - 1.0 };
                    (index >= 0.0 && index < sides[axis] as f64).then_some(index as usize)
                };
                (low, high, (low..high).map(source).collect::<Vec<_>>())
            });
        let start = |row: usize| row.is_multiple_of(pitch).then_some(row / pitch * sides[0]);
        let rows = rows.into_iter().map(|row| start(row?)).collect();
        Self { bounds: Bounds { left, bottom, right, top }, data, columns, rows }
    }

    /// Where in the data a pixel comes from; `None` if the image makes no fragment there.
    #[inline]
    pub fn source(&self, [x, y]: [i32; 2]) -> Option<usize> {
        let at = (*self.rows.get((y - self.bounds.bottom) as usize)?)?
            + (*self.columns.get((x - self.bounds.left) as usize)?)?;
        match &self.data {
            PixelData::Bitmap(bits) if !bits[at] => None,
            _ => Some(at),
        }
    }
}
