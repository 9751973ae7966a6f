//! Vertex arrays (OpenGL 1.2.1, 2.8) and EXT_vertex_array: their state. Drawing from them is in `draw`.

mod array;
mod draw;

pub use draw::{Element, Indices};

use super::error::{index_from, one_of, unsigned};
use super::token::*;
use super::{Context, Data, GlError, Value};
use crate::board::geometry::UNITS;
use array::Array;

/// Where each array is kept.
pub(super) mod slot {
    pub const VERTEX: usize = 0;
    pub const NORMAL: usize = 1;
    pub const COLOR: usize = 2;
    pub const INDEX: usize = 3;
    pub const EDGE_FLAG: usize = 4;
    /// One for each unit.
    pub const TEXTURE_COORD: usize = 5;
    pub const COUNT: usize = TEXTURE_COORD + super::UNITS;
}

/// What GL_MAX_ELEMENTS_VERTICES and GL_MAX_ELEMENTS_INDICES recommend. No size is slower than another here.
const RECOMMENDED_ELEMENTS: u32 = 1 << 16;

/// The tokens of one kind of array.
struct Kind {
    switch: u32,
    size: Option<u32>,
    kind: Option<u32>,
    stride: u32,
    count: u32,
    pointer: u32,
}

impl Kind {
    const fn new(switch: u32, size: Option<u32>, kind: Option<u32>, [stride, count, pointer]: [u32; 3]) -> Self {
        Self { switch, size, kind, stride, count, pointer }
    }
}

/// In the order of the slots.
#[rustfmt::skip]
const KINDS: [Kind; 6] = [
    Kind::new(VERTEX_ARRAY, Some(VERTEX_ARRAY_SIZE), Some(VERTEX_ARRAY_TYPE),
        [VERTEX_ARRAY_STRIDE, VERTEX_ARRAY_COUNT_EXT, VERTEX_ARRAY_POINTER]),
    Kind::new(NORMAL_ARRAY, None, Some(NORMAL_ARRAY_TYPE),
        [NORMAL_ARRAY_STRIDE, NORMAL_ARRAY_COUNT_EXT, NORMAL_ARRAY_POINTER]),
    Kind::new(COLOR_ARRAY, Some(COLOR_ARRAY_SIZE), Some(COLOR_ARRAY_TYPE),
        [COLOR_ARRAY_STRIDE, COLOR_ARRAY_COUNT_EXT, COLOR_ARRAY_POINTER]),
    Kind::new(INDEX_ARRAY, None, Some(INDEX_ARRAY_TYPE),
        [INDEX_ARRAY_STRIDE, INDEX_ARRAY_COUNT_EXT, INDEX_ARRAY_POINTER]),
    Kind::new(EDGE_FLAG_ARRAY, None, None,
        [EDGE_FLAG_ARRAY_STRIDE, EDGE_FLAG_ARRAY_COUNT_EXT, EDGE_FLAG_ARRAY_POINTER]),
    Kind::new(TEXTURE_COORD_ARRAY, Some(TEXTURE_COORD_ARRAY_SIZE), Some(TEXTURE_COORD_ARRAY_TYPE),
        [TEXTURE_COORD_ARRAY_STRIDE, TEXTURE_COORD_ARRAY_COUNT_EXT, TEXTURE_COORD_ARRAY_POINTER]),
];

/// Table 2.5, from GL_V2F on: the sizes of the texture coordinates, colour, normal and vertex, and the colour's type.
const INTERLEAVED: [([usize; 4], u32); 14] = [
    ([0, 0, 0, 2], FLOAT),
    ([0, 0, 0, 3], FLOAT),
    ([0, 4, 0, 2], UNSIGNED_BYTE),
    ([0, 4, 0, 3], UNSIGNED_BYTE),
    ([0, 3, 0, 3], FLOAT),
    ([0, 0, 3, 3], FLOAT),
    ([0, 4, 3, 3], FLOAT),
    ([2, 0, 0, 3], FLOAT),
    ([4, 0, 0, 4], FLOAT),
    ([2, 4, 0, 3], UNSIGNED_BYTE),
    ([2, 3, 0, 3], FLOAT),
    ([2, 0, 3, 3], FLOAT),
    ([2, 4, 3, 3], FLOAT),
    ([4, 4, 3, 4], FLOAT),
];

#[derive(Default)]
pub(super) struct VertexArrays {
    pub group: ArrayGroup,
    columns: Option<Box<draw::Columns>>,
}

/// What GL_CLIENT_VERTEX_ARRAY_BIT saves.
#[derive(Clone)]
pub(super) struct ArrayGroup {
    arrays: [Array; slot::COUNT],
    pub active_unit: usize,
}

impl Default for ArrayGroup {
    fn default() -> Self {
        let arrays = std::array::from_fn(|slot| match slot {
            slot::NORMAL => Array::new(3, FLOAT),
            slot::INDEX => Array::new(1, FLOAT),
            slot::EDGE_FLAG => Array::new(1, UNSIGNED_BYTE),
            _ => Array::new(4, FLOAT),
        });
        Self { arrays, active_unit: 0 }
    }
}

impl ArrayGroup {
    /// The slot of the kind of array that `is_meant`: for texture coordinates, the client's active unit's.
    fn find(&self, is_meant: impl Fn(&Kind) -> bool) -> Option<usize> {
        KINDS
            .iter()
            .position(is_meant)
            .map(|kind| if kind == slot::TEXTURE_COORD { self.tex_coord_slot() } else { kind })
    }

    fn tex_coord_slot(&self) -> usize {
        slot::TEXTURE_COORD + self.active_unit
    }

    /// Checks a gl*Pointer call against table 2.4, and makes it.
    fn point(
        &mut self,
        slot: usize,
        size: i32,
        kind: u32,
        stride: i32,
        count: i32,
        data: &Data,
    ) -> Result<(), GlError> {
        let (sizes, kinds): (_, &[u32]) = match slot {
            slot::VERTEX => (2..=4, &[SHORT, INT, FLOAT, DOUBLE]),
            slot::NORMAL => (3..=3, &[BYTE, SHORT, INT, FLOAT, DOUBLE]),
            slot::COLOR => (3..=4, &[BYTE, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, INT, UNSIGNED_INT, FLOAT, DOUBLE]),
            slot::INDEX => (1..=1, &[UNSIGNED_BYTE, SHORT, INT, FLOAT, DOUBLE]),
            slot::EDGE_FLAG => (1..=1, &[UNSIGNED_BYTE]),
            _ => (1..=4, &[SHORT, INT, FLOAT, DOUBLE]),
        };
        if !sizes.contains(&size) {
            return Err(GlError::bad_value("size for this array", size));
        }
        self.arrays[slot] = Array {
            enabled: self.arrays[slot].enabled,
            size: size as usize,
            kind: one_of("type for this array", kind, kinds)?,
            stride: unsigned("stride", stride)?,
            count: unsigned("count", count)?,
            data: data.clone(),
        };
        Ok(())
    }
}

/// Each pointer call, and its EXT_vertex_array form, which has a count.
macro_rules! pointer_calls {
    ($($name:ident, $ext:ident($($arg:ident: $type:ty),*) => $slot:expr, $size:expr, $kind:expr;)*) => {$(
        pub(crate) fn $name(&mut self, $($arg: $type,)* stride: i32, data: &Data) -> Result<(), GlError> {
            self.$ext($($arg,)* stride, 0, data)
        }

        pub(crate) fn $ext(&mut self, $($arg: $type,)* stride: i32, count: i32, data: &Data) -> Result<(), GlError> {
            let group = &mut self.arrays.group;
            let slot = if $slot == slot::TEXTURE_COORD { group.tex_coord_slot() } else { $slot };
            group.point(slot, $size, $kind, stride, count, data)
        }
    )*};
}

impl Context {
    pointer_calls! {
        vertex_pointer, vertex_pointer_ext(size: i32, kind: u32) => slot::VERTEX, size, kind;
        normal_pointer, normal_pointer_ext(kind: u32) => slot::NORMAL, 3, kind;
        color_pointer, color_pointer_ext(size: i32, kind: u32) => slot::COLOR, size, kind;
        index_pointer, index_pointer_ext(kind: u32) => slot::INDEX, 1, kind;
        edge_flag_pointer, edge_flag_pointer_ext() => slot::EDGE_FLAG, 1, UNSIGNED_BYTE;
        tex_coord_pointer, tex_coord_pointer_ext(size: i32, kind: u32) => slot::TEXTURE_COORD, size, kind;
    }

    pub(crate) fn interleaved_arrays(&mut self, format: u32, stride: i32, data: &Data) -> Result<(), GlError> {
        let (sizes, color_type) = INTERLEAVED[index_from("interleaved format", format, V2F, INTERLEAVED.len())?];
        let stride = unsigned("stride", stride)?;
        let parts = [0, 1, 2, 3].map(|part| Array::new(sizes[part], if part == 1 { color_type } else { FLOAT }));
        let stride = if stride == 0 { parts.iter().map(Array::element_bytes).sum::<usize>() as u32 } else { stride };

        let group = &mut self.arrays.group;
        let mut offset = 0;
        for (slot, part) in [group.tex_coord_slot(), slot::COLOR, slot::NORMAL, slot::VERTEX].into_iter().zip(parts) {
            group.arrays[slot].enabled = false;
            if part.size > 0 {
                group.arrays[slot] = Array { enabled: true, stride, data: data.offset(offset), ..part };
                offset += group.arrays[slot].element_bytes();
            }
        }
        group.arrays[slot::INDEX].enabled = false;
        group.arrays[slot::EDGE_FLAG].enabled = false;
        Ok(())
    }

    pub(crate) fn client_active_texture(&mut self, texture: u32) -> Result<(), GlError> {
        self.arrays.group.active_unit = self.unit_index(texture)?;
        Ok(())
    }

    pub(crate) fn enable_client_state(&mut self, array: u32) -> Result<(), GlError> {
        self.set_client_state(array, true)
    }

    pub(crate) fn disable_client_state(&mut self, array: u32) -> Result<(), GlError> {
        self.set_client_state(array, false)
    }

    pub(super) fn set_client_state(&mut self, array: u32, on: bool) -> Result<(), GlError> {
        let slot = self.arrays.group.find(|kind| kind.switch == array).ok_or(GlError::bad_enum("capability", array))?;
        self.admit(array)?;
        self.arrays.group.arrays[slot].enabled = on;
        Ok(())
    }

    fn array(&self, is_meant: impl Fn(&Kind) -> bool) -> Option<&Array> {
        self.arrays.group.find(is_meant).map(|slot| &self.arrays.group.arrays[slot])
    }

    pub(super) fn array_capability(&self, cap: u32) -> Option<bool> {
        self.array(|kind| kind.switch == cap).map(|array| array.enabled)
    }

    pub(super) fn array_address(&self, pname: u32) -> Option<usize> {
        self.array(|kind| kind.pointer == pname).map(|array| array.data.address())
    }

    pub(super) fn array_query(&self, pname: u32) -> Option<Value> {
        let number = match pname {
            CLIENT_ACTIVE_TEXTURE_ARB => Some(TEXTURE0_ARB + self.arrays.group.active_unit as u32),
            MAX_ELEMENTS_VERTICES | MAX_ELEMENTS_INDICES => Some(RECOMMENDED_ELEMENTS),
            _ => (self.array(|kind| kind.size == Some(pname)).map(|array| array.size as u32))
                .or_else(|| self.array(|kind| kind.kind == Some(pname)).map(|array| array.kind))
                .or_else(|| self.array(|kind| kind.stride == pname).map(|array| array.stride))
                .or_else(|| self.array(|kind| kind.count == pname).map(|array| array.count)),
        };
        number.map(Value::from)
    }
}
