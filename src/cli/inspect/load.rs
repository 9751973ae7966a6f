//! The calls that act on a texture, in one form that can be read and changed.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::gl::{Call, Data};

/// A call that gives a texture texels. It borrows the call's arguments.
pub struct Load<'a> {
    pub target: u32,
    pub level: i32,
    /// The internal format and the border; `None` for a load into part of a level.
    pub definition: Option<(&'a mut u32, i32)>,
    pub offset: Vec<&'a mut i32>,
    pub size: Vec<&'a mut i32>,
    /// The format, type and memory of the client's image; `None` for a copy.
    source: Option<(u32, u32, &'a Data)>,
}

/// The target of a call that loads a texture or sets its parameters.
pub fn target_of(call: &Call) -> Option<u32> {
    use Call::*;
    match *call {
        TexImage1D(target, ..)
        | TexImage2D(target, ..)
        | TexImage3D(target, ..)
        | TexImage3DEXT(target, ..)
        | TexSubImage1D(target, ..)
        | TexSubImage2D(target, ..)
        | TexSubImage3D(target, ..)
        | CopyTexImage1D(target, ..)
        | CopyTexImage2D(target, ..)
        | CopyTexSubImage1D(target, ..)
        | CopyTexSubImage2D(target, ..)
        | CopyTexSubImage3D(target, ..)
        | TexParameter(target, ..)
        | DetailTexFuncSGIS(target, ..)
        | SharpenTexFuncSGIS(target, ..)
        | TexFilterFuncSGIS(target, ..) => Some(target),
        _ => None,
    }
}

impl<'a> Load<'a> {
    pub fn of(call: &'a mut Call) -> Option<Self> {
        use Call::*;
        let target = target_of(call)?;
        let (level, definition, offset, size, source) = match call {
            TexImage1D(_, level, internal, width, border, format, ty, data) => {
                (level, Some((internal, *border)), vec![], vec![width], Some((*format, *ty, &*data)))
            }
            TexImage2D(_, level, internal, width, height, border, format, ty, data) => {
                (level, Some((internal, *border)), vec![], vec![width, height], Some((*format, *ty, &*data)))
            }
            TexImage3D(_, level, internal, width, height, depth, border, format, ty, data)
            | TexImage3DEXT(_, level, internal, width, height, depth, border, format, ty, data) => {
                (level, Some((internal, *border)), vec![], vec![width, height, depth], Some((*format, *ty, &*data)))
            }
            TexSubImage1D(_, level, x, width, format, ty, data) => {
                (level, None, vec![x], vec![width], Some((*format, *ty, &*data)))
            }
            TexSubImage2D(_, level, x, y, width, height, format, ty, data) => {
                (level, None, vec![x, y], vec![width, height], Some((*format, *ty, &*data)))
            }
            TexSubImage3D(_, level, x, y, z, width, height, depth, format, ty, data) => {
                (level, None, vec![x, y, z], vec![width, height, depth], Some((*format, *ty, &*data)))
            }
            CopyTexImage1D(_, level, internal, _, _, width, border) => {
                (level, Some((internal, *border)), vec![], vec![width], None)
            }
            CopyTexImage2D(_, level, internal, _, _, width, height, border) => {
                (level, Some((internal, *border)), vec![], vec![width, height], None)
            }
            CopyTexSubImage1D(_, level, x, _, _, width) => (level, None, vec![x], vec![width], None),
            CopyTexSubImage2D(_, level, x, y, _, _, width, height) => {
                (level, None, vec![x, y], vec![width, height], None)
            }
            CopyTexSubImage3D(_, level, x, y, z, _, _, width, height) => {
                (level, None, vec![x, y, z], vec![width, height], None)
            }
            _ => return None,
        };
        Some(Self { target, level: *level, definition, offset, size, source })
    }

    /// Width, height and depth, with any border.
    pub fn sides(&self) -> [i32; 3] {
        std::array::from_fn(|axis| self.size.get(axis).map_or(1, |side| **side))
    }

    /// Whether it brings texels from the host.
    pub fn has_image(&self) -> bool {
        self.source.is_some_and(|(.., data)| data.bytes().is_some())
    }

    /// What tells the image of a whole level from any other. `None` for a part.
    pub fn hash(&self) -> Option<u64> {
        let (internal, border) = self.definition.as_ref()?;
        let ([width, height, depth], (format, ty, data)) = (self.sides(), self.source.unwrap_or((0, 0, &NO_DATA)));
        let signed = [self.level, *border, width, height, depth].map(i32::cast_unsigned);
        let arguments = [&signed[..], &[self.target, **internal, format, ty]].concat();
        Some(xxh3_64_with_seed(data.bytes().unwrap_or_default(), xxh3_64(bytemuck::cast_slice(&arguments))))
    }
}

static NO_DATA: Data = Data::NULL;
