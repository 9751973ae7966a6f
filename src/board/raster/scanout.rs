//! From a tile's front buffer to the rows of a picture.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::bounds::{BLOCK, BLOCKS_ACROSS, Bounds, TILE};
use super::framebuffer::Tile;
use super::plane::Block;
use super::precision::Precision;
use super::{Buffer, ScanFormat, Scanout};
use crate::simd::{Colors, Ints, Lanes, Pairs};

/// A tile's part of each row of the picture, from the bottom. Past the picture's top they are empty.
pub type Rows<'a> = [&'a mut [u8]; TILE as usize];

impl ScanFormat {
    pub fn bytes(self) -> usize {
        if self == Self::Rgba16 { 8 } else { 4 }
    }

    /// Writes as many pixels as there are colours and room for.
    pub fn write(self, colors: &[[u16; 4]], row: &mut [u8]) {
        let narrow = |color: &[u16; 4]| color.map(|component| ((u32::from(component) + 128) / 257) as u8);
        match self {
            Self::Rgba8 => row.as_chunks_mut().0.iter_mut().zip(colors).for_each(|(to, from)| *to = narrow(from)),
            Self::Bgra8 => row.as_chunks_mut().0.iter_mut().zip(colors).for_each(|(to, from)| {
                let [red, green, blue, alpha] = narrow(from);
                *to = [blue, green, red, alpha];
            }),
            Self::Rgba16 => {
                row.as_chunks_mut::<8>().0.iter_mut().zip(colors).for_each(|(to, &from)| *to = bytemuck::cast(from));
            }
        }
    }
}

impl<'a> Scanout<'a> {
    /// Divides the picture among the tiles.
    pub(super) fn split(self, size: [u32; 2]) -> Vec<Rows<'a>> {
        let ([width, height], side) = (size.map(|side| side as usize), TILE as usize);
        let across = width.div_ceil(side);
        let mut tiles: Vec<Rows> =
            (0..across * height.div_ceil(side)).map(|_| std::array::from_fn(|_| Default::default())).collect();
        for (at, row) in self.bytes.chunks_mut(self.stride.max(1)).take(height).enumerate() {
            let y = if self.top_down { height - 1 - at } else { at };
            let len = row.len().min(width * self.format.bytes());
            for (tile, part) in
                tiles[y / side * across..].iter_mut().zip(row[..len].chunks_mut(side * self.format.bytes()))
            {
                tile[y % side] = part;
            }
        }
        tiles
    }
}

impl Tile {
    pub fn scan_out(&self, precision: &Precision, format: ScanFormat, rows: &mut Rows) {
        let mut put = |y: i32, colors: &[[u16; 4]]| format.write(colors, rows[(y % TILE) as usize]);
        self.rows(Bounds::of_tile(self.place), &|tile, block| tile.colors(Buffer::Front, block, precision), &mut put);
    }

    #[simd]
    #[inline(never)]
    pub fn scan_out_wide<S: Lanes>(&mut self, simd: S, precision: &Precision, format: ScanFormat, rows: &mut Rows) {
        const SIDE: usize = BLOCK as usize;
        if format == ScanFormat::Rgba16 || precision.index || !self.tags.is_empty() {
            return self.scan_out(precision, format, rows);
        }
        let front = &mut self.color[Buffer::Front as usize];
        let mut strip = [[[0; SIDE]; BLOCKS_ACROSS]; SIDE];
        let (blocks, shared) = if let Some(block) = front.uniform() {
            let pixels = pack(resolve(simd, std::slice::from_ref(block), precision), format).to_array();
            strip.iter_mut().zip(pixels.as_chunks().0).for_each(|(row, pixels)| row.fill(*pixels));
            Default::default()
        } else {
            front.open_shared([0; 2]).unwrap_or_default()
        };
        let mut blocks = blocks.chunks_exact(precision.samples).enumerate();
        for rows in rows.as_chunks_mut::<SIDE>().0 {
            for (column, (index, samples)) in (0..BLOCKS_ACROSS).zip(&mut blocks) {
                let samples = if shared.get(index) == Some(&true) { &samples[..1] } else { samples };
                let pixels = pack(resolve(simd, samples, precision), format).to_array();
                for (row, pixels) in strip.iter_mut().zip(pixels.as_chunks().0) {
                    row[column] = *pixels;
                }
            }
            for (row, pixels) in rows.iter_mut().zip(&strip) {
                let bytes = bytemuck::bytes_of(pixels);
                // A known length spares a call.
                if row.len() == bytes.len() {
                    row.copy_from_slice(bytes)
                } else {
                    row.copy_from_slice(&bytes[..row.len()])
                }
            }
        }
    }
}

#[inline(always)]
fn resolve<S: Lanes>(simd: S, samples: &[Block<2>], precision: &Precision) -> Colors<S> {
    if let [only] = samples {
        return Colors::from_words(only.load(simd));
    }
    let mut sums = [Ints::splat(simd, 0); 4];
    for sample in samples {
        for (sum, component) in sums.iter_mut().zip(Colors::from_words(sample.load(simd)).integers()) {
            *sum += component;
        }
    }
    for sum in &mut sums {
        *sum >>= samples.len().ilog2();
    }
    precision.buffer.nearest(Colors::from_integers(sums))
}

#[inline(always)]
fn pack<S: Lanes>(Colors { rb, ga }: Colors<S>, format: ScanFormat) -> Ints<S> {
    // The high bytes are (value + 128) / 257. The limit keeps the sum in 16 bits, and changes no result.
    let (rb, ga): (Pairs<S>, Pairs<S>) = (rb.min(u16::MAX - 128) + 128, ga.min(u16::MAX - 128) + 128);
    let (rb, ga): (Pairs<S>, Pairs<S>) = ((rb - (rb >> 8)) >> 8, (ga - (ga >> 8)) & 0xFF00);
    let mut rb: Ints<S> = rb.bitcast();
    if format == ScanFormat::Bgra8 {
        rb = rb << 16 | rb >> 16;
    }
    rb | ga.bitcast::<Ints<S>>()
}
