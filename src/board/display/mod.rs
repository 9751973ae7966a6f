//! The display stage: what lies between a window's front buffers and the monitor.
//!
//! **Contract.** A [`Composition`] never changes once it is made, and only reads the buffers. So a new colour map or
//! overlay costs no drawing, and a window and a screenshot get their pixels from the same code. Each eye's indices are
//! looked up, the layers are laid over one another, the gamma table is applied, and last the eyes are combined.
//!
//! **Threads and locks.** The caller holds the memory of the window's own target. A layer's is taken after that, one
//! at a time, and just to read a band of rows.
//!
//! **Read in this order.** `table`; this file; `stereo`; `palettes`.

mod palettes;
mod stereo;
mod table;

use std::sync::{Arc, Mutex};

pub use stereo::Stereo;
pub use table::Table;

use self::palettes::{Palettes, Pixel};
use super::raster::{Buffer, Framebuffer, Rect, Scanout};
use super::{Config, RenderTarget};
use crate::lock::lock;

/// Rows are composed this many at a time, so that they stay in the cache.
const BAND: usize = 16;

type Color = [u16; 4];

/// How a window is shown. The default shows the left front buffer as it is.
#[derive(Clone, Default, PartialEq)]
pub struct Composition {
    /// For main planes that hold indices.
    pub colormap: Option<Table>,
    /// From the lowest level to the highest.
    pub layers: Vec<Layer>,
    pub gamma: Option<Table>,
    pub stereo: Stereo,
}

/// Overlay or underlay planes. They hold indices, of which 0 is transparent.
#[derive(Clone)]
pub struct Layer {
    pub target: Arc<RenderTarget>,
    pub colormap: Table,
    /// From the window's upper left corner to the layer's, rightwards and downwards.
    pub offset: [i16; 2],
}

impl PartialEq for Layer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.target, &other.target) && self.colormap == other.colormap && self.offset == other.offset
    }
}

/// One thread's rows.
#[derive(Default)]
struct Scratch {
    eyes: [Vec<Color>; 2],
    indices: Vec<u16>,
    pixels: Vec<Pixel>,
    /// Where the main planes hide the underlays.
    opaque: Vec<bool>,
}

impl Composition {
    /// Fills `picture`, on the threads of `config`.
    pub(super) fn scan_out(&self, main: &Framebuffer, picture: Scanout<'_>, config: &Config) {
        let (Scanout { bytes, stride, top_down, format }, [width, height]) = (picture, main.size());
        if width == 0 {
            return;
        }
        let bands = Mutex::new(bytes.chunks_mut(stride * BAND).zip((0..height).step_by(BAND)));
        let (next, palettes) = (|| lock(&bands).next(), Palettes::new(self, format));
        config.on_each_thread(|_| {
            let mut scratch = Scratch::default();
            while let Some((bytes, first)) = next() {
                let rows = (height - first).min(BAND as u32);
                let y = if top_down { height - first - rows } else { first };
                let band = Rect { x: 0, y: y as i32, width, height: rows };
                let places = (0..rows).map(|row| (if top_down { rows - 1 - row } else { row } * width) as usize);
                let rows = bytes.chunks_mut(stride).zip(places.map(|start| start..start + width as usize));
                if let Some(palettes) = &palettes {
                    let pixels = palettes.compose(self, main, band, &mut scratch);
                    rows.for_each(|(row, place)| row[..4 * place.len()].copy_from_slice(pixels[place].as_flattened()));
                } else {
                    let colors = self.compose(main, band, &mut scratch);
                    rows.for_each(|(row, place)| format.write(&colors[place], row));
                }
            }
        });
    }

    /// The rows of `band`, from the bottom.
    fn compose<'a>(&self, main: &Framebuffer, band: Rect, scratch: &'a mut Scratch) -> &'a [Color] {
        let Scratch { eyes, indices, opaque, .. } = scratch;
        let (has_underlay, height) = (self.layers.iter().any(Layer::is_underlay), main.size()[1]);
        for (&buffer, colors) in self.stereo.buffers().iter().zip(&mut *eyes) {
            colors.resize(band.width as usize * band.height as usize, [0; 4]);
            main.read_color(buffer, band, colors);
            if has_underlay {
                let components = if self.colormap.is_some() { 1 } else { 3 };
                opaque.clear();
                opaque.extend(colors.iter().map(|color| color[..components].iter().any(|&value| value != 0)));
            }
            if let Some(colormap) = &self.colormap {
                colors.iter_mut().for_each(|color| *color = colormap.color(color[0]));
            }
            for layer in &self.layers {
                for (at, (color, &index)) in colors.iter_mut().zip(layer.read(band, height, indices)).enumerate() {
                    if index != 0 && !(layer.is_underlay() && opaque[at]) {
                        *color = layer.colormap.color(index);
                    }
                }
            }
            if let Some(gamma) = &self.gamma {
                colors.iter_mut().for_each(|color| *color = gamma.correct(*color));
            }
        }
        let [left, right] = eyes;
        self.stereo.combine(left, right, band.width as usize);
        left
    }
}

impl Layer {
    fn is_underlay(&self) -> bool {
        self.target.visual.level < 0
    }

    /// What lies over `band` of a window of this height, or nothing if all of that is transparent.
    fn read<'a>(&self, band: Rect, window_height: u32, indices: &'a mut Vec<u16>) -> &'a [u16] {
        indices.clear();
        self.target.read(|planes| {
            let [right, down] = self.offset.map(i32::from);
            let bottom = window_height as i32 - down - planes.size()[1] as i32;
            let part = Rect { x: -right, y: band.y - bottom, ..band };
            if !planes.is_clear(part) {
                indices.resize(band.width as usize * band.height as usize, 0);
                planes.read_indices(Buffer::Front, part, indices);
            }
        });
        indices
    }
}
