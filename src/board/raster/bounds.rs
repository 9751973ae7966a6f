//! Rectangles of pixels, and the tiles and blocks that divide the framebuffer.

use std::ops::Range;

use super::Rect;

/// The side of a tile, whose buffers stay in a core's cache while all its primitives are drawn.
pub const TILE: i32 = 64;
/// The side of a block, whose pixels fill a SIMD vector, row by row from the bottom.
pub const BLOCK: i32 = 4;
pub const LANES: usize = (BLOCK * BLOCK) as usize;
pub const BLOCKS_ACROSS: usize = (TILE / BLOCK) as usize;
pub const BLOCKS: usize = BLOCKS_ACROSS * BLOCKS_ACROSS;

/// The pixels from `left`, `bottom` up to but not including `right`, `top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl From<Rect> for Bounds {
    fn from(Rect { x, y, width, height }: Rect) -> Self {
        Self { left: x, bottom: y, right: x.saturating_add_unsigned(width), top: y.saturating_add_unsigned(height) }
    }
}

impl Bounds {
    pub fn of_size([width, height]: [u32; 2]) -> Self {
        Rect { x: 0, y: 0, width, height }.into()
    }

    #[inline(always)]
    pub fn of_tile([column, row]: [i32; 2]) -> Self {
        Self { left: column * TILE, bottom: row * TILE, right: (column + 1) * TILE, top: (row + 1) * TILE }
    }

    #[inline(always)]
    pub fn intersect(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        }
    }

    /// The least bounds that hold both.
    pub fn enclosing(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }

    pub fn scissored(self, scissor: Option<Rect>) -> Self {
        scissor.map_or(self, |rect| self.intersect(rect.into()))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        (self.left >= self.right) | (self.bottom >= self.top)
    }

    pub fn area(self) -> u64 {
        if self.is_empty() { 0 } else { (self.right - self.left) as u64 * (self.top - self.bottom) as u64 }
    }

    /// Its four outermost pixels.
    pub fn corners(self) -> [[i32; 2]; 4] {
        let (right, top) = (self.right - 1, self.top - 1);
        [[self.left, self.bottom], [right, self.bottom], [self.left, top], [right, top]]
    }

    pub fn pixels(self) -> impl Iterator<Item = [i32; 2]> {
        (self.bottom..self.top).flat_map(move |y| (self.left..self.right).map(move |x| [x, y]))
    }

    /// The columns and rows of a grid of squares that these pixels touch. `side` is a power of two.
    #[inline(always)]
    pub fn cells(self, side: i32) -> [Range<i32>; 2] {
        let shift = side.trailing_zeros();
        [self.left >> shift..(self.right + side - 1) >> shift, self.bottom >> shift..(self.top + side - 1) >> shift]
    }

    /// The lanes of the blocks in a column that lie between the left and right sides. It must touch the bounds.
    #[inline(always)]
    pub fn column_lanes(self, column: i32) -> u16 {
        let (from, to) = ((self.left - column * BLOCK).max(0), (self.right - column * BLOCK).min(BLOCK));
        ((1 << to) - (1 << from)) * 0x1111
    }

    /// The same for a row of blocks, between the bottom and the top.
    #[inline(always)]
    pub fn row_lanes(self, row: i32) -> u16 {
        let (from, to) = ((self.bottom - row * BLOCK).max(0), (self.top - row * BLOCK).min(BLOCK));
        ((1_u32 << (to * BLOCK)) - (1 << (from * BLOCK))) as u16
    }

    /// Each block that the bounds touch, by its place in its tile, with the lanes inside them.
    pub fn blocks(self) -> impl Iterator<Item = (usize, u16)> {
        let [columns, rows] = self.cells(BLOCK);
        rows.flat_map(move |row| {
            columns
                .clone()
                .map(move |column| (block_index(column, row), self.column_lanes(column) & self.row_lanes(row)))
        })
    }
}

/// A block's place in its tile.
#[inline(always)]
pub fn block_index(column: i32, row: i32) -> usize {
    row as usize % BLOCKS_ACROSS * BLOCKS_ACROSS + column as usize % BLOCKS_ACROSS
}

/// A pixel's block in its tile, and its lane in the block.
#[inline(always)]
pub fn locate([x, y]: [i32; 2]) -> (usize, usize) {
    (block_index(x / BLOCK, y / BLOCK), (y % BLOCK * BLOCK + x % BLOCK) as usize)
}
