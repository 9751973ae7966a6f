//! One image in the layout that the samplers want.

use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::layout::{Layout, Raw, round_to, spread, store, to_byte, to_raw};
use super::pool;
use super::quantizer::{Keep, Quantizer, StoreShorts};
use crate::machine::{BaseFormat, StoredFormat};
use crate::simd::{Job, SimdLevel, prefetch};

/// Spare bytes at each end, so that a pair of texels can be read with one of them outside the image.
pub(super) const MARGIN: usize = 8;

/// Texels rounded to a machine's precision. Positions count from the first border texel, if there is a border.
///
/// Each row ends in a *seam*, its last texel followed by its first. So the two columns of a linear filter are always
/// neighbours in memory, and one load fetches both. Without a border, the first row follows the last in the same way, and
/// so does the first slice: a filter's other rows are then at fixed steps from its first.
#[derive(Debug)]
pub struct Texels {
    pub format: StoredFormat,
    /// Width, height and depth without the border: powers of two.
    pub size: [u32; 3],
    /// 0 or 1 for each axis.
    pub border: [u32; 3],
    pub(super) layout: Layout,
    /// Bytes from one texel, row and slice to the next.
    pub(super) strides: [i32; 3],
    pub(super) bytes: Vec<u8>,
    quantizer: Quantizer,
    counted: AtomicBool,
}

impl Clone for Texels {
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), counted: AtomicBool::new(self.counted.load(Ordering::Relaxed)), ..*self }
    }
}

impl Drop for Texels {
    fn drop(&mut self) {
        pool::give(std::mem::take(&mut self.bytes));
    }
}

impl Texels {
    /// An image whose every texel the caller will write. `None` if the host is out of memory.
    pub fn new(format: StoredFormat, size: [u32; 3], border: [u32; 3]) -> Option<Self> {
        let layout = Layout::of(format);
        let [width, height, depth] =
            [0, 1, 2].map(|axis| i32::try_from(size[axis].checked_add(2 * border[axis])?).ok());
        let texel = layout.bytes() as i32;
        let row = width?.checked_add(1 + border[0] as i32)?.checked_mul(texel)?;
        let seam = |axis: usize| i32::from(repeats_first(size[axis], border[axis]));
        let slice = row.checked_mul(height?.checked_add(seam(1))?)?;
        let len = slice.checked_mul(depth?.checked_add(seam(2))?)?.checked_add(2 * MARGIN as i32)?;
        let bytes = pool::take(len as usize)?;
        Some(Self {
            format,
            size,
            border,
            layout,
            strides: [texel, row, slice],
            bytes,
            quantizer: Quantizer::new(format),
            counted: AtomicBool::new(false),
        })
    }

    /// The host memory that the image takes.
    pub fn host_bytes(&self) -> usize {
        self.bytes.len()
    }

    /// [`Self::host_bytes`] the first time, and then 0: what queuing a draw with this image may keep alive.
    pub fn take_retained_bytes(&self) -> usize {
        if self.counted.load(Ordering::Relaxed) || self.counted.swap(true, Ordering::Relaxed) {
            0
        } else {
            self.bytes.len()
        }
    }

    /// Stores RGBA colours along a row. Luminance and intensity come from red.
    pub fn write(&mut self, at: [u32; 3], colors: &[[u16; 4]]) {
        let (layout, quantizer) = (self.layout, self.quantizer);
        StoreShorts { quantizer, layout, colors, row: self.row(at, colors.len()) }.run(SimdLevel::best());
        self.mend_seam(at);
    }

    /// Lets `fill` write each of some rows of `width` texels as they are stored. It must [hold bytes](Self::holds_bytes):
    /// a luminance is then one byte, and RGB or RGBA four, the last of which is 255 if there is no alpha.
    pub fn fill_rows<T>(
        &mut self,
        width: usize,
        rows: impl Iterator<Item = ([u32; 3], T)>,
        fill: impl Fn(T, &mut [u8]),
    ) {
        rows.for_each(|(at, source)| {
            fill(source, self.row(at, width));
            self.mend_seam(at);
        });
    }

    /// Whether every component has 8 bits, so that a colour loses nothing more by becoming bytes first.
    pub fn holds_bytes(&self) -> bool {
        self.format.bits.iter().all(|&bits| bits == 0 || bits == 8)
    }

    /// [`Self::write`] for 8-bit colours, and faster.
    pub fn write_bytes(&mut self, at: [u32; 3], colors: &[[u8; 4]]) {
        let (format, layout) = (self.format, self.layout);
        if !matches!(layout, Layout::Gray8 | Layout::Pair8 | Layout::Quad8) {
            let mut widened = vec![[0; 4]; colors.len()];
            let components = widened.as_flattened_mut().iter_mut().zip(colors.as_flattened());
            components.for_each(|(wide, &byte)| *wide = u16::from(byte) * 257);
            return self.write(at, &widened);
        }
        let row = self.row(at, colors.len());
        let len = row.len();
        dispatch!(Level::new(), simd => store_bytes(simd, format, colors, row));
        self.mend_seam(at);
        // The next row's memory arrives while its colours are unpacked.
        let next = self.offset(at) + self.strides[1] as usize;
        prefetch(self.bytes.get(next..next + len).unwrap_or_default());
    }

    /// Stores depths, from 0 to `u32::MAX`, along a row.
    pub fn write_depths(&mut self, at: [u32; 3], depths: &[u32]) {
        let most = f64::from(u32::MAX >> (32 - self.format.bits[0].clamp(1, 32)));
        let (step, per_step) = (f64::from(u32::MAX) / most, most / f64::from(u32::MAX));
        // Adding 2^52 leaves the nearest integer in the low bits, and unlike a cast, that is vectorised.
        let whole = |value: f64| (value + 0.5).floor();
        let round = |&depth: &u32| {
            [(whole(whole(f64::from(depth) * per_step) * step) + (1_u64 << 52) as f64).to_bits() as i32, 0]
        };
        let row = self.row(at, depths.len());
        dispatch!(Level::new(), _simd => store::<4, _>(row, depths, round));
        self.mend_seam(at);
    }

    /// Fetches a row as RGBA. Luminance and intensity fill every colour; absent colour is 0, and absent alpha 1.
    pub fn read(&self, at: [u32; 3], colors: &mut [[u16; 4]]) {
        let row = &self.bytes[self.offset(at)..][..colors.len() * self.layout.bytes()];
        dispatch!(Level::new(), simd => fetch_shorts(simd, self.layout, row, colors));
        Keep(self.quantizer, colors).run(SimdLevel::best());
    }

    /// The texel of a depth image, from 0 to `u32::MAX`.
    pub fn depth(&self, at: [u32; 3]) -> u32 {
        self.raw(at)[0] as u32
    }

    pub(super) fn raw(&self, at: [u32; 3]) -> Raw {
        to_raw(&self.bytes[self.offset(at)..][..self.layout.bytes()])
    }

    /// The column where the seam starts. Without a border, that is the last texel itself.
    #[inline(always)]
    pub(super) fn seam(&self) -> u32 {
        (self.size[0] + 3 * self.border[0]).saturating_sub(1)
    }

    #[inline(always)]
    fn offset(&self, at: [u32; 3]) -> usize {
        MARGIN + (0..3).map(|axis| at[axis] as usize * self.strides[axis] as usize).sum::<usize>()
    }

    #[inline(always)]
    fn row(&mut self, at: [u32; 3], texels: usize) -> &mut [u8] {
        let start = self.offset(at);
        &mut self.bytes[start..][..texels * self.layout.bytes()]
    }

    #[inline(always)]
    fn mend_seam(&mut self, [_, y, z]: [u32; 3]) {
        #[inline(always)]
        fn mend<const BYTES: usize>(row: &mut [u8], [first, last, seam]: [usize; 3]) {
            let texels = row.as_chunks_mut::<BYTES>().0;
            (texels[seam], texels[seam + 1]) = (texels[last], texels[first]);
        }
        let (first, start) = (self.border[0], self.offset([0, y, z]));
        let columns = [first as usize, (first + self.size[0]).saturating_sub(1) as usize, self.seam() as usize];
        match self.layout.bytes() {
            1 => mend::<1>(&mut self.bytes[start..], columns),
            2 => mend::<2>(&mut self.bytes[start..], columns),
            4 => mend::<4>(&mut self.bytes[start..], columns),
            _ => mend::<8>(&mut self.bytes[start..], columns),
        }
        if y == 0 || z == 0 && self.size[2] > 1 {
            self.repeat_row([y, z]);
        }
    }

    #[cold]
    fn repeat_row(&mut self, [y, z]: [u32; 2]) {
        let start = self.offset([0, y, z]);
        let again = |axis: usize, at: u32| {
            if at == 0 && repeats_first(self.size[axis], self.border[axis]) { self.size[axis] } else { at }
        };
        let (last_y, last_z) = (again(1, y), again(2, z));
        for copy in [[last_y, z], [y, last_z], [last_y, last_z]].into_iter().filter(|&copy| copy != [y, z]) {
            let to = self.offset([0, copy[0], copy[1]]);
            self.bytes.copy_within(start..start + self.strides[1] as usize, to);
        }
    }

    /// Bytes from a texel to its neighbour along t or r. On a side of one texel, that is the texel itself.
    #[inline(always)]
    pub(super) fn step(&self, axis: usize) -> usize {
        if self.size[axis] + self.border[axis] > 1 { self.strides[axis] as usize } else { 0 }
    }
}

/// Whether the first row or slice is stored again after the last.
fn repeats_first(side: u32, border: u32) -> bool {
    side > 1 && border == 0
}

#[inline(always)]
fn fetch_shorts<S: Simd>(_: S, layout: Layout, row: &[u8], colors: &mut [[u16; 4]]) {
    #[inline(always)]
    fn fetch<const BYTES: usize>(layout: Layout, row: &[u8], colors: &mut [[u16; 4]]) {
        for (color, texel) in colors.iter_mut().zip(row.as_chunks::<BYTES>().0) {
            *color = layout.decode(to_raw(texel)).0;
        }
    }
    match layout {
        Layout::Gray8 => fetch::<1>(Layout::Gray8, row, colors),
        Layout::Pair8 => fetch::<2>(Layout::Pair8, row, colors),
        Layout::Quad8 => fetch::<4>(Layout::Quad8, row, colors),
        Layout::Quad16 => fetch::<8>(Layout::Quad16, row, colors),
        Layout::Pair16 | Layout::Depth => fetch::<4>(layout, row, colors),
    }
}

/// Loops that the compiler can vectorise, for the 8-bit layouts.
#[inline(always)]
fn store_bytes<S: Simd>(_: S, format: StoredFormat, colors: &[[u8; 4]], row: &mut [u8]) {
    let words = colors.iter().map(|&color| u32::from_le_bytes(color));
    // Each kept byte is either masked in from the colour or forced on.
    let [kept, forced] = [([!0; 4], [0, 0]), ([0; 4], [0, !0])]
        .map(|(color, constants)| u32::from_le_bytes(spread(format.base, color, constants)));
    let mut bits = spread(format.base, format.bits, [8, 8]);
    if Layout::of(format) == Layout::Quad8 {
        for (slot, word) in row.as_chunks_mut().0.iter_mut().zip(words) {
            *slot = (word & kept | forced).to_le_bytes();
        }
    } else if Layout::of(format) == Layout::Gray8 {
        for (slot, word) in row.iter_mut().zip(words) {
            *slot = word as u8;
        }
        bits = [bits[0]; 4];
    } else {
        let alpha_shift = if format.base == BaseFormat::Intensity { 0 } else { 24 };
        for (slot, word) in row.as_chunks_mut().0.iter_mut().zip(words) {
            let word = word & kept | forced;
            *slot = ((word & 0xFF | (word >> alpha_shift) << 8) as u16).to_le_bytes();
        }
        bits = [bits[0], bits[3], bits[0], bits[3]];
    }
    if bits != [8; 4] {
        narrow(row, bits);
    }
}

/// Rounds each byte to the number of bits at its place in a repeating pattern.
#[inline(always)]
fn narrow(row: &mut [u8], bits: [u8; 4]) {
    let most: [u16; 64] = std::array::from_fn(|at| (1 << bits[at % 4].max(1)) - 1);
    let step = most.map(|most| 0xFF00 / most);
    let half: [u16; 64] = std::array::from_fn(|at| HALVES[usize::from(bits[at % 4])]);
    let (chunks, rest) = row.as_chunks_mut::<64>();
    for chunk in chunks {
        for (at, byte) in chunk.iter_mut().enumerate() {
            *byte = (((u16::from(*byte) * most[at] + 127) / 255 * step[at] + half[at]) >> 8) as u8;
        }
    }
    for (at, byte) in rest.iter_mut().enumerate() {
        *byte = to_byte(round_to(u16::from(*byte) * 257, bits[at % 4]));
    }
}

/// By bits: a half, and a little more where dividing 0xFF00 drops too much. A test holds these to [`round_to`].
const HALVES: [u16; 9] = [128, 128, 128, 128, 128, 140, 132, 128, 128];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_rounded_as_single_colours_are() {
        use BaseFormat::*;
        let colors: Vec<[u16; 4]> = (0..=u16::MAX).map(|short| [short, !short, short ^ 85, short / 3]).collect();
        for (bits, base) in (1..=16).zip([Rgba, Alpha, Luminance, LuminanceAlpha, Intensity, Rgb].into_iter().cycle()) {
            let format = StoredFormat { base, bits: [bits, 17 - bits, bits, bits], texel_bits: 0 };
            let (mut texels, mut back) = (Texels::new(format, [1 << 16, 1, 1], [0; 3]).unwrap(), colors.clone());
            texels.write([0; 3], &colors);
            texels.read([0; 3], &mut back);
            assert!(colors.iter().map(|&color| super::super::layout::keep(format, color)).eq(back), "{format:?}");
        }
    }

    #[test]
    fn bytes_are_stored_as_their_wide_twins_are() {
        use BaseFormat::*;
        let colors: Vec<[u8; 4]> = (0..=255).map(|byte| [byte, !byte, byte ^ 85, byte ^ 15]).collect();
        let wide: Vec<_> = colors.iter().map(|color| color.map(|byte| u16::from(byte) * 257)).collect();
        for base in [Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba] {
            for bits in 1..=12 {
                let format = StoredFormat { base, bits: [bits; 4], texel_bits: 0 };
                let [mut fast, mut plain] = [(); 2].map(|()| Texels::new(format, [256, 1, 1], [0; 3]).unwrap());
                fast.write_bytes([0; 3], &colors);
                plain.write([0; 3], &wide);
                assert_eq!(fast.bytes, plain.bytes, "{format:?}");
            }
        }
    }
}
