//! From the blocks of a framebuffer's tiles to the rows of a rectangle.

use bytemuck::Zeroable;
use fearless_simd::{Level, dispatch};

use super::bounds::{BLOCK, BLOCKS_ACROSS, Bounds, LANES, TILE, block_index};
use super::framebuffer::{Framebuffer, Tile};
use super::precision::{DEPTH_BITS, Precision};
use super::tags::shown;
use super::{Buffer, Rect};

/// Each of these fills `out` with the rows of `rect`, from the bottom, and leaves alone what lies outside the drawable.
impl Framebuffer {
    pub fn read_color(&self, buffer: Buffer, rect: Rect, out: &mut [[u16; 4]]) {
        self.read(
            rect,
            out,
            #[inline(always)]
            |tile, block| tile.colors(buffer, block, &self.precision),
        );
    }

    /// For a buffer of 8-bit components, each of which fills both bytes of its short.
    pub fn read_bytes(&self, buffer: Buffer, rect: Rect, out: &mut [[u8; 4]]) {
        self.read(
            rect,
            out,
            #[inline(always)]
            |tile, block| tile.bytes(buffer, block, &self.precision),
        );
    }

    pub fn read_indices(&self, buffer: Buffer, rect: Rect, out: &mut [u16]) {
        self.read(
            rect,
            out,
            #[inline(always)]
            |tile, block| each_lane(tile.color[buffer as usize].block(block, 0).0[0], |word| word as u16),
        );
    }

    /// A pixel's first sample stands for it, here and in [`Self::read_stencil`].
    pub fn read_depth(&self, rect: Rect, out: &mut [u32]) {
        // Whole rows are converted much faster than blocks.
        self.read_converted(
            rect,
            out,
            #[inline(always)]
            |tile, block| tile.depth.block(block, 0).0[0],
            #[inline(always)]
            |words, depths| self.precision.widen_depths(words, depths),
        );
    }

    pub fn read_stencil(&self, rect: Rect, out: &mut [u8]) {
        self.read(rect, out, |tile, block| {
            each_lane(tile.depth.block(block, 0).0[0], |word| (word >> DEPTH_BITS) as u8)
        });
    }

    fn read<T: Copy + Zeroable>(&self, rect: Rect, out: &mut [T], block: impl Fn(&Tile, usize) -> [T; LANES]) {
        self.read_converted(
            rect,
            out,
            block,
            #[inline(always)]
            |row, out| out.copy_from_slice(row),
        );
    }

    fn read_converted<T: Copy + Zeroable, U>(
        &self,
        rect: Rect,
        out: &mut [U],
        block: impl Fn(&Tile, usize) -> [T; LANES],
        convert: impl Fn(&[T], &mut [U]),
    ) {
        let inside = Bounds::of_size(self.size).intersect(rect.into());
        if inside.is_empty() {
            return;
        }
        let ([columns, rows], across) = (inside.cells(TILE), self.size[0].div_ceil(TILE as u32) as i32);
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (column, row))) {
            let tile = &self.tiles[(row * across + column) as usize];
            let part = inside.intersect(Bounds::of_tile(tile.place));
            let start =
                |y: i32| y.abs_diff(rect.y) as usize * rect.width as usize + part.left.abs_diff(rect.x) as usize;
            dispatch!(Level::new(), _simd => tile.rows(
                part,
                &block,
                #[inline(always)]
                |y, pixels| convert(pixels, &mut out[start(y)..][..pixels.len()]),
            ));
        }
    }
}

impl Framebuffer {
    /// Whether the front buffer's tiles in the rows of `rect` have been cleared to index 0, and not drawn in since.
    pub fn is_clear(&self, rect: Rect) -> bool {
        let [_, rows] = Bounds::from(rect).cells(TILE);
        self.tiles.iter().filter(|tile| rows.contains(&tile.place[1])).all(|tile| {
            let cleared = tile.color[Buffer::Front as usize].uniform();
            cleared.is_some_and(|block| block.0[0].iter().all(|&word| word as u16 == 0))
        })
    }
}

impl Tile {
    /// Gives `each` the rows of a part of the tile, with their y.
    #[inline(always)]
    pub(super) fn rows<T: Copy + Zeroable>(
        &self,
        part: Bounds,
        block: &impl Fn(&Self, usize) -> [T; LANES],
        mut each: impl FnMut(i32, &[T]),
    ) {
        const SIDE: usize = BLOCK as usize;
        let ([columns, rows], mut strip) = (part.cells(BLOCK), [[[T::zeroed(); SIDE]; BLOCKS_ACROSS]; SIDE]);
        for row in rows {
            for column in columns.clone() {
                let pixels = block(self, block_index(column, row));
                for (line, pixels) in strip.iter_mut().zip(pixels.as_chunks().0) {
                    line[column as usize % BLOCKS_ACROSS] = *pixels;
                }
            }
            for (y, line) in (row * BLOCK..).zip(&strip).filter(|(y, _)| (part.bottom..part.top).contains(y)) {
                each(y, &line.as_flattened()[(part.left % TILE) as usize..][..(part.right - part.left) as usize]);
            }
        }
    }

    /// One block, with the mean of each pixel's samples.
    #[inline(always)]
    pub(super) fn colors(&self, buffer: Buffer, block: usize, precision: &Precision) -> [[u16; 4]; LANES] {
        shown(&self.color[buffer as usize], &self.tags, block, precision)
    }

    #[inline(always)]
    fn bytes(&self, buffer: Buffer, block: usize, precision: &Precision) -> [[u8; 4]; LANES] {
        if precision.samples > 1 {
            return each_lane(self.colors(buffer, block, precision), |color| color.map(|component| component as u8));
        }
        let [mut rb, ga] = self.color[buffer as usize].block(block, 0).0;
        rb.iter_mut().zip(ga).for_each(|(rb, ga)| *rb = (*rb & 0x00FF_00FF | ga & !0x00FF_00FF).to_le());
        bytemuck::cast(rb)
    }
}

/// `array::map`, in a form that is always inlined.
#[inline(always)]
fn each_lane<T, U: Copy + Zeroable>(lanes: [T; LANES], convert: impl Fn(T) -> U) -> [U; LANES] {
    let mut converted = [U::zeroed(); LANES];
    converted.iter_mut().zip(lanes).for_each(|(to, from)| *to = convert(from));
    converted
}
