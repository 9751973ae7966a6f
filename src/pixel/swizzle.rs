//! Reorders the elements of pixels, sixteen bytes at a time. It serves bytes, shorts and floats alike.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x16};

use super::{Format, Layout, Type};

/// An index that selects zero.
const NONE: u8 = 0xff;

/// The elements that a [`Row`](super::Row) can hold as they are, by their size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Byte = 1,
    Short = 2,
    Float = 4,
}

/// A shuffle between a client's pixels and RGBA.
pub struct Swizzle {
    pub element: Element,
    level: Level,
    /// The bytes that one shuffle takes, and gives.
    steps: [usize; 2],
    indices: [u8; 16],
    ones: [u8; 16],
}

/// The kind of a layout's elements, and the RGBA component that each is, if a shuffle can move them.
fn order(layout: &Layout) -> Option<(Element, Vec<usize>)> {
    let is_whole = layout.format.is_color() && !matches!(layout.format, Format::Subsampled(_));
    let mut order = is_whole.then(|| layout.format.components().to_vec())?;
    let element = match layout.ty {
        Type::Unsigned(1) => Element::Byte,
        Type::Unsigned(2) => Element::Short,
        Type::Float => Element::Float,
        Type::Packed { widths: [8, 8, 8, 8], reversed } => {
            if reversed ^ layout.swap_bytes ^ cfg!(target_endian = "little") {
                order.reverse();
            }
            Element::Byte
        }
        _ => return None,
    };
    Some((element, order))
}

impl Swizzle {
    /// To RGBA. Absent colour is 0, and absent alpha 1.
    pub fn unpacking(layout: &Layout) -> Option<Self> {
        let (element, order) = order(layout)?;
        let source = |component| if layout.format.is_luminance() && component < 3 { 0 } else { component };
        let picks = [0, 1, 2, 3].map(|component| order.iter().position(|&held| held == source(component)));
        let mut swizzle = Self::new(element, order.len(), &picks, layout.swap_bytes);
        if picks[3].is_none() {
            let (one, size) = (if element == Element::Float { 1f32.to_ne_bytes() } else { [!0; 4] }, element as usize);
            swizzle.ones = std::array::from_fn(|byte| if byte / size % 4 == 3 { one[byte % size] } else { 0 });
        }
        Some(swizzle)
    }

    /// From RGBA. Luminance is red.
    pub fn packing(layout: &Layout) -> Option<Self> {
        let (element, order) = order(layout)?;
        Some(Self::new(element, 4, &order.into_iter().map(Some).collect::<Vec<_>>(), layout.swap_bytes))
    }

    /// Each element of a pixel is picked from among the `given` elements of the source's.
    fn new(element: Element, given: usize, picks: &[Option<usize>], swap_bytes: bool) -> Self {
        let (size, pixels) = (element as usize, 4 / element as usize);
        let index = |byte: usize| {
            let (pixel, pick) = (byte / size / picks.len(), picks[byte / size % picks.len()]);
            let within = if swap_bytes { size - 1 - byte % size } else { byte % size };
            pick.filter(|_| pixel < pixels).map_or(NONE, |pick| ((pixel * given + pick) * size + within) as u8)
        };
        let steps = [4 * given, 4 * picks.len()];
        Self { element, level: Level::new(), steps, indices: std::array::from_fn(index), ones: [0; 16] }
    }

    /// Whether it leaves every byte where it is.
    pub fn is_identity(&self) -> bool {
        self.indices == [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    }

    /// Both rows hold the same number of pixels.
    pub fn apply(&self, from: &[u8], to: &mut [u8]) {
        dispatch!(self.level, simd => self.shuffle(simd, from, to));
    }

    #[inline(always)]
    fn shuffle<S: Simd>(&self, simd: S, mut from: &[u8], mut to: &mut [u8]) {
        let (indices, ones) = (u8x16::from_slice(simd, &self.indices), u8x16::from_slice(simd, &self.ones));
        let (from_step, to_step) = (self.steps[0].min(16), self.steps[1].min(16));
        // Counting and checking cost more than one shuffle does.
        while from.len() >= 64 && to.len() >= 64 {
            for at in 0..4 {
                shuffle_one(&from[..64][at * from_step..], &mut to[..64][at * to_step..], indices, ones);
            }
            (from, to) = (&from[4 * from_step..], &mut to[4 * to_step..]);
        }
        while from.len() >= 16 && to.len() >= 16 {
            shuffle_one(from, to, indices, ones);
            (from, to) = (&from[from_step..], &mut to[to_step..]);
        }
        // A whole vector would reach past the end of a row.
        for (from, to) in from.chunks(from_step).zip(to.chunks_mut(to_step)) {
            for ((byte, &index), one) in to.iter_mut().zip(&self.indices).zip(self.ones) {
                *byte = from.get(usize::from(index)).unwrap_or(&0) | one;
            }
        }
    }
}

#[inline(always)]
fn shuffle_one<S: Simd>(from: &[u8], to: &mut [u8], indices: u8x16<S>, ones: u8x16<S>) {
    (u8x16::from_slice(indices.simd, &from[..16]).swizzle_dyn_precise(indices) | ones).store_slice(&mut to[..16]);
}
