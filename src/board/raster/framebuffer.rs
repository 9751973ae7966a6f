//! A drawable's buffers, tile by tile.

use super::bounds::{Bounds, TILE};
use super::pipeline::FragmentPipeline;
use super::plane::{Block, Plane};
use super::precision::{DEPTH_MASK, Precision};
use super::stale::Stale;
use super::{Buffer, Buffers};
use crate::machine::{RasterRules, Visual};
use crate::pixel::OutOfMemory;
use crate::simd::Rgba;

pub struct Framebuffer {
    pub(super) precision: Precision,
    pub(super) size: [u32; 2],
    /// Row by row, from the bottom.
    pub(super) tiles: Vec<Tile>,
}

pub struct Tile {
    /// Its column and row.
    pub place: [i32; 2],
    /// Indexed by [`Buffer`], in the words of [`Rgba::words`].
    pub color: [Plane<2>; 4],
    /// Stencil and depth share a word.
    pub depth: Plane<1>,
    pub accum: Plane<4>,
    /// For each sample of each block, the lanes in which it is tagged. It may be empty if none is.
    pub tags: Vec<u16>,
    /// Only after drawing has been left out.
    pub stale: Option<Box<Stale>>,
}

/// The buffers that a draw uses, ready to be written. The others are empty.
pub struct TileBuffers<'a> {
    pub bounds: Bounds,
    pub color: [&'a mut [Block<2>]; 4],
    /// For each of those, the blocks whose first sample stands for them all: see [`Plane::open_shared`].
    pub shared: [&'a mut [bool]; 4],
    pub depth: &'a mut [Block<1>],
    pub tags: &'a mut [u16],
    pub stale: Option<&'a mut Stale>,
}

impl TileBuffers<'_> {
    /// The colour buffers that the draw writes.
    #[inline(always)]
    pub fn written(&mut self, pipeline: &FragmentPipeline) -> impl Iterator<Item = &mut [Block<2>]> {
        let buffers = pipeline.state.output.buffers.bits();
        self.color
            .iter_mut()
            .enumerate()
            .filter_map(move |(at, blocks)| (buffers >> at & 1 != 0).then_some(&mut **blocks))
    }
}

impl Tile {
    fn new(place: [i32; 2], precision: &Precision) -> Self {
        let black = precision.buffer.widen(Rgba::default()).words();
        let color = [(); 4].map(|()| Plane::new(precision.samples, black));
        Self {
            place,
            color,
            depth: Plane::new(precision.samples, [precision.depth]),
            accum: Plane::new(1, [0; 4]),
            tags: Vec::new(),
            stale: None,
        }
    }

    #[inline(always)]
    pub fn buffers(&mut self, pipeline: &FragmentPipeline) -> Result<TileBuffers<'_>, OutOfMemory> {
        self.open(pipeline, true, false)
    }

    /// The same, but blocks may be shared unless the draw has a destination of its own. Without `color`, it has only
    /// depth and stencil.
    #[inline(always)]
    pub fn shared_buffers(&mut self, pipeline: &FragmentPipeline, color: bool) -> Result<TileBuffers<'_>, OutOfMemory> {
        self.open(pipeline, color, pipeline.state.destination.is_none())
    }

    #[inline(always)]
    fn open(&mut self, pipeline: &FragmentPipeline, color: bool, shares: bool) -> Result<TileBuffers<'_>, OutOfMemory> {
        let read = pipeline.state.destination.map_or(0, |buffer| 1 << buffer as u8);
        let used = if color { pipeline.state.output.buffers.bits() | read } else { 0 };
        let (mut color, mut shared): ([&mut [Block<2>]; 4], [&mut [bool]; 4]) = Default::default();
        for (at, plane) in self.color.iter_mut().enumerate() {
            if used >> at & 1 != 0 {
                (color[at], shared[at]) =
                    if shares { plane.open_shared([!0; 2])? } else { (plane.open([!0; 2])?, &mut [][..]) };
            }
        }
        let written = if pipeline.stencil_test.is_some() { !0 } else { DEPTH_MASK };
        let depth = if pipeline.tests_depth_word() { self.depth.open([written])? } else { &mut [] };
        Ok(TileBuffers {
            bounds: Bounds::of_tile(self.place),
            color,
            shared,
            depth,
            tags: &mut self.tags,
            stale: self.stale.as_deref_mut(),
        })
    }

    /// Exchanges each eye's front and back buffers.
    pub fn swap(&mut self) {
        self.color.as_chunks_mut::<2>().0.iter_mut().for_each(|eye| eye.swap(0, 1));
        self.stale.iter_mut().for_each(|stale| stale.swap());
    }

    /// For buffers whose every pixel is about to be replaced.
    pub fn forget(&mut self, buffers: Buffers) {
        self.selected(buffers).for_each(Plane::forget);
    }

    pub fn selected(&mut self, buffers: Buffers) -> impl Iterator<Item = &mut Plane<2>> {
        let selected = move |(at, plane)| (buffers.bits() >> at & 1_u8 != 0).then_some(plane);
        self.color.iter_mut().enumerate().filter_map(selected)
    }
}

impl Framebuffer {
    pub fn new(visual: Visual, size: [u32; 2], rules: RasterRules) -> Self {
        let mut framebuffer = Self { precision: Precision::new(visual, rules), size: [0; 2], tiles: Vec::new() };
        framebuffer.resize(size);
        framebuffer
    }

    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Gives a tile the memory that a first frame in `buffer` would. False if there is no such tile.
    pub fn reserve(&mut self, tile: usize, buffer: Buffer) -> bool {
        let Some(tile) = self.tiles.get_mut(tile) else { return false };
        tile.color[buffer as usize].reserve();
        if self.precision.depth != 0 {
            tile.depth.reserve();
        }
        true
    }

    /// Frees every tile's buffers, which then hold what they did at first.
    pub fn release(&mut self) {
        self.tiles.iter_mut().for_each(|tile| *tile = Tile::new(tile.place, &self.precision));
    }

    /// Keeps the tiles that the two sizes share.
    pub fn resize(&mut self, size: [u32; 2]) {
        let [columns, rows] = Bounds::of_size(size).cells(TILE);
        let shared = |tile: &Tile| columns.contains(&tile.place[0]) && rows.contains(&tile.place[1]);
        let mut old = std::mem::take(&mut self.tiles).into_iter().filter(shared).peekable();
        let places = rows.clone().flat_map(|row| columns.clone().map(move |column| [column, row]));
        let tile = |place| old.next_if(|tile| tile.place == place).unwrap_or_else(|| Tile::new(place, &self.precision));
        (self.tiles, self.size) = (places.map(tile).collect(), size);
    }
}
