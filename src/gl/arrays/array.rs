//! One vertex array: where it is, how it is laid out, and how its elements become floats.

use std::ops::Range;

use bytemuck::Pod;

use crate::gl::call::number::{IMPLIED, Number, UNIT_BYTES, complete};
use crate::gl::token::*;
use crate::gl::{Data, GlError};
use crate::simd::FloatMode;

#[derive(Clone)]
pub(in crate::gl) struct Array {
    pub enabled: bool,
    pub size: usize,
    pub kind: u32,
    /// As it was given: 0 for elements that follow each other.
    pub stride: u32,
    /// EXT_vertex_array's promise of how many elements stay the same. It is kept only for queries.
    pub count: u32,
    pub data: Data,
}

pub(super) const UNREADABLE: GlError = GlError::Operation("an enabled vertex array is null or too short");

pub(super) fn type_bytes(kind: u32) -> usize {
    match kind {
        BYTE | UNSIGNED_BYTE => 1,
        SHORT | UNSIGNED_SHORT => 2,
        DOUBLE => 8,
        _ => 4,
    }
}

impl Array {
    pub fn new(size: usize, kind: u32) -> Self {
        Self { enabled: false, size, kind, stride: 0, count: 0, data: Data::NULL }
    }

    pub fn element_bytes(&self) -> usize {
        self.size * type_bytes(self.kind)
    }

    pub fn step(&self) -> usize {
        if self.stride == 0 { self.element_bytes() } else { self.stride as usize }
    }

    /// The memory from the first element of `span` to the end of the last.
    pub fn bytes(&self, span: &Range<usize>) -> Option<&[u8]> {
        let start_of = |element: usize| element.checked_mul(self.step());
        self.data.get(start_of(span.start)?..start_of(span.end.checked_sub(1)?)?.checked_add(self.element_bytes())?)
    }

    /// One element, for glArrayElement. The common layouts are read with no arithmetic.
    #[inline(always)]
    pub(super) fn element(&self, index: u32, normalized: bool) -> Option<[f32; 4]> {
        Some(match (self.kind, self.size) {
            (FLOAT, 2) => complete::<2>(self.read(index)?),
            (FLOAT, 3) => complete::<3>(self.read(index)?),
            (FLOAT, 4) => self.read(index)?,
            (UNSIGNED_BYTE, 4) if normalized => self.read::<[u8; 4]>(index)?.map(|byte| UNIT_BYTES[usize::from(byte)]),
            _ => self.convert_element(index, normalized)?,
        })
    }

    #[inline(always)]
    fn read<T: Pod>(&self, index: u32) -> Option<T> {
        let step = if self.stride == 0 { size_of::<T>() } else { self.stride as usize };
        let start = (index as usize).checked_mul(step)?;
        bytemuck::try_pod_read_unaligned(self.data.get(start..start.checked_add(size_of::<T>())?)?).ok()
    }

    #[inline(never)]
    fn convert_element(&self, index: u32, normalized: bool) -> Option<[f32; 4]> {
        // glArrayElement is exported without this guard.
        let (_mode, mut value) = (FloatMode::standard(), [IMPLIED]);
        self.reader(&(index as usize..(index as usize).checked_add(1)?), normalized).ok()?.read(&[index], &mut value);
        Some(value[0])
    }

    /// Prepares to read the elements in `span`. `normalized`: integers span -1 or 0 to 1 (table 2.6).
    pub(super) fn reader(&self, span: &Range<usize>, normalized: bool) -> Result<Reader<'_>, GlError> {
        let bytes = self.bytes(span).ok_or(UNREADABLE)?;
        let gathers = match self.kind {
            BYTE => gathers::<i8>(),
            UNSIGNED_BYTE => gathers::<u8>(),
            SHORT => gathers::<i16>(),
            UNSIGNED_SHORT => gathers::<u16>(),
            INT => gathers::<i32>(),
            UNSIGNED_INT => gathers::<u32>(),
            FLOAT => gathers::<f32>(),
            _ => gathers::<f64>(),
        };
        Ok(Reader { bytes, first: span.start, step: self.step(), normalized, gather: gathers[self.size - 1] })
    }
}

type Gather = fn(&Reader<'_>, &[u32], &mut [[f32; 4]]);

/// Part of an array, with the loop that reads its type and size.
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    /// The element that `bytes` starts with.
    first: usize,
    step: usize,
    normalized: bool,
    gather: Gather,
}

impl Reader<'_> {
    /// Reads the elements at `indices`. Missing components are those of (0, 0, 0, 1).
    pub fn read(&self, indices: &[u32], values: &mut [[f32; 4]]) {
        (self.gather)(self, indices, values);
    }
}

fn gathers<T: Number + Pod>() -> [Gather; 4] {
    [gather::<T, 1>, gather::<T, 2>, gather::<T, 3>, gather::<T, 4>]
}

fn gather<T: Number + Pod, const N: usize>(reader: &Reader<'_>, indices: &[u32], values: &mut [[f32; 4]]) {
    let &Reader { bytes, first, step, normalized, .. } = reader;
    for (&index, value) in indices.iter().zip(values) {
        let start = (index as usize - first) * step;
        let element: [T; N] = bytemuck::pod_read_unaligned(&bytes[start..start + size_of::<[T; N]>()]);
        // Putting it together elsewhere would stall the copy.
        value[N..].copy_from_slice(&IMPLIED[N..]);
        for (component, number) in value.iter_mut().zip(element) {
            *component = if normalized { number.normalized() } else { number.cast() };
        }
    }
}
