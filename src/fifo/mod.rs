//! The command FIFO: batches over a bounded channel to the board.

use std::sync::{Arc, Mutex};

use crate::board::geometry::{GeometryState, Material, Matrix, Mode, Vertex};
use crate::board::raster::{Accumulate, Buffer, Clear, FragmentState, Pixels, Rect, Screen};
use crate::board::texture::Texels;
use crate::machine::Visual;
use crate::simd::SimdLevel;
use crate::timing::{Model, Source, Work};

/// How to build a board.
#[derive(Clone, Copy, Debug)]
pub struct Config {
    pub threads: usize,
    pub simd: SimdLevel,
    /// The precision of a fragment's colour components.
    pub color_bits: u8,
    /// Window coordinates are snapped to this many fraction bits, at most 8.
    pub subpixel_bits: u8,
}

/// The host's end of a board. Its threads start with the first batch, start again in a forked child, and end when
/// the last clone, writer and surface have gone.
#[derive(Clone)]
pub struct Fifo;

/// A drawable's buffers on the board. They are freed with the last clone.
#[derive(Clone)]
pub struct Surface;

/// One context's stream of commands.
pub struct Writer;

impl Fifo {
    /// The board runs `timing` over all the work that it counts or is told of.
    pub fn new(_config: Config, _timing: Arc<Mutex<Model>>) -> Self {
        Self
    }

    pub fn writer(&self) -> Writer {
        Writer
    }

    /// Sides run from 0 to 16384. Tiles get their memory when they are first drawn to.
    pub fn surface(&self, _visual: Visual, _size: [u32; 2], _screen: Option<Box<dyn Screen>>) -> Surface {
        Surface
    }

    /// Waits until the board has done all that writers have submitted. It takes no emulated time.
    pub fn settle(&self) {}
}

/// These take effect after all that writers have submitted.
impl Surface {
    pub fn visual(&self) -> Visual {
        unimplemented!()
    }

    pub fn size(&self) -> [u32; 2] {
        [0; 2]
    }

    /// Keeps the pixels that the two sizes share, from the lower left corner.
    pub fn resize(&self, _size: [u32; 2]) {}

    /// Waits until the board has let go of the old screen.
    pub fn set_screen(&self, _screen: Option<Box<dyn Screen>>) {}

    /// Exchanges the colour buffers, if there are two, and shows the front. The host may run one swap ahead.
    pub fn swap(&self) {}

    /// Rows from the bottom, with samples resolved; pixels outside the surface are 0. It takes no emulated time.
    pub fn read_color(&self, _buffer: Buffer, _rect: Rect) -> Vec<[u16; 4]> {
        Vec::new()
    }

    pub fn read_depth(&self, _rect: Rect) -> Vec<u32> {
        Vec::new()
    }

    pub fn read_stencil(&self, _rect: Rect) -> Vec<u8> {
        Vec::new()
    }
}

impl Writer {
    /// Without a surface, drawing is dropped.
    pub fn set_surface(&mut self, _surface: Option<Surface>) {}

    /// Setting a register charges a state change, and ends the run of primitives that are drawn together.
    pub fn set_modelview(&mut self, _matrix: Matrix) {}

    pub fn set_geometry(&mut self, _state: GeometryState) {}

    pub fn set_fragment(&mut self, _state: FragmentState) {}

    /// The front and back materials of the vertices to come. It is cheap, and allowed inside a primitive.
    pub fn set_materials(&mut self, _materials: &[Material; 2]) {}

    /// A primitive may have any number of vertices.
    pub fn begin(&mut self, _mode: Mode, _source: Source) {}

    #[inline]
    pub fn vertex(&mut self, _vertex: &Vertex) {}

    /// `words`: how many 32-bit words the whole primitive took on the host link.
    pub fn end(&mut self, _words: u64) {}

    pub fn clear(&mut self, _clear: Clear) {}

    pub fn accumulate(&mut self, _accumulate: Accumulate) {}

    /// Drawn under the current fragment state.
    pub fn pixels(&mut self, _pixels: Pixels) {}

    /// Tells the timing model of work that the front end has counted.
    pub fn charge(&mut self, _work: Work) {}

    /// Hands the board what has been written so far. Do so before a [`Surface`] is read, resized or swapped.
    pub fn submit(&mut self) {}

    /// Submits, and has the board draw it all and show the front buffer if that has changed.
    pub fn flush(&mut self) {}

    /// Flushes and waits, on the host and in emulated time.
    pub fn finish(&mut self) {}

    /// Makes an image writable although queued draws may use it: by a copy if it is small, or else by waiting.
    /// Drop other handles to it first, and set the fragment state again afterwards.
    pub fn reclaim<'a>(&mut self, texels: &'a mut Arc<Texels>) -> &'a mut Texels {
        Arc::make_mut(texels)
    }
}
