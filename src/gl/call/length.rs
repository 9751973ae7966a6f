//! How much of a client's memory a command uses. It is 0 where the arguments are wrong on every machine.

use super::number::is_color;
use crate::gl::Context;
use crate::gl::pixels::is_proxy;
use crate::gl::token::*;

/// No profile allows a texture, table or filter with a longer side, border included.
const MAX_SIDE: i32 = (1 << 16) + 2;

/// The values of a parameter. An unknown one is refused, but every caller has at least one value to give.
pub(crate) fn values(pname: u32) -> usize {
    match pname {
        POSITION | OBJECT_PLANE | EYE_PLANE | COLOR_TABLE_SCALE | COLOR_TABLE_BIAS => 4,
        CONVOLUTION_FILTER_SCALE | CONVOLUTION_FILTER_BIAS => 4,
        POST_TEXTURE_FILTER_SCALE_SGIX | POST_TEXTURE_FILTER_BIAS_SGIX => 4,
        SPOT_DIRECTION | COLOR_INDEXES | DISTANCE_ATTENUATION_SGIS | TEXTURE_CLIPMAP_VIRTUAL_DEPTH_SGIX => 3,
        TEXTURE_CLIPMAP_CENTER_SGIX | TEXTURE_CLIPMAP_OFFSET_SGIX => 2,
        PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A => 1,
        _ if is_color(pname) => 4,
        _ => 1,
    }
}

pub(crate) fn count(n: i32) -> usize {
    n.try_into().unwrap_or(0)
}

/// The numbers in `n` points of a function.
pub(crate) fn pairs(n: i32) -> usize {
    2 * table(n)
}

/// The entries of a pixel map or a function.
pub(crate) fn table(n: i32) -> usize {
    if n > MAX_SIDE { 0 } else { count(n) }
}

/// The bytes of glCallLists' names.
pub(crate) fn names(n: i32, ty: u32) -> usize {
    count(n).saturating_mul(name_bytes(ty).unwrap_or(0))
}

pub(in crate::gl) fn name_bytes(ty: u32) -> Option<usize> {
    match ty {
        BYTE | UNSIGNED_BYTE => Some(1),
        SHORT | UNSIGNED_SHORT | _2_BYTES => Some(2),
        _3_BYTES => Some(3),
        INT | UNSIGNED_INT | FLOAT | _4_BYTES => Some(4),
        _ => None,
    }
}

/// The bytes of glDrawElements' indices.
pub(crate) fn indices(n: i32, ty: u32) -> usize {
    if matches!(ty, UNSIGNED_BYTE | UNSIGNED_SHORT | UNSIGNED_INT) { names(n, ty) } else { 0 }
}

/// The numbers that an evaluator's control points span, from a stride and an order on each axis.
pub(crate) fn map(context: &Context, target: u32, axes: &[(i32, i32)]) -> usize {
    context.map_len(target, axes)
}

/// The bytes from the pointer to the end of an image that is read under the current pixel-store modes.
pub(crate) fn image(context: &Context, format: u32, ty: u32, size: &[i32]) -> usize {
    context.unpack_layout(format, ty, size).map_or(0, |layout| layout.extent())
}

pub(crate) fn bitmap(context: &Context, width: i32, height: i32) -> usize {
    image(context, COLOR_INDEX, BITMAP, &[width, height])
}

/// As [`image`], for a texture, a colour table or a filter.
pub(crate) fn texture(context: &Context, target: u32, format: u32, ty: u32, size: &[i32]) -> usize {
    if is_proxy(target) || size.iter().any(|&side| side > MAX_SIDE) { 0 } else { image(context, format, ty, size) }
}

/// As [`image`], for one that is written.
pub(crate) fn packed_image(context: &Context, format: u32, ty: u32, size: &[i32]) -> usize {
    if size.is_empty() { 0 } else { context.pack_layout(format, ty, size).map_or(0, |layout| layout.extent()) }
}

pub(crate) fn packed_stipple(context: &Context) -> usize {
    packed_image(context, COLOR_INDEX, BITMAP, &[32, 32])
}

/// The bytes that a query of a texture, table, filter or histogram writes.
pub(crate) fn stored(context: &Context, target: u32, level: i32, format: u32, ty: u32) -> usize {
    packed_image(context, format, ty, &context.query_size(target, level))
}

/// The same for the row (0) or column (1) of the separable filter.
pub(crate) fn separable(context: &Context, axis: usize, format: u32, ty: u32) -> usize {
    packed_image(context, format, ty, context.query_size(SEPARABLE_2D, 0).get(axis..=axis).unwrap_or_default())
}
