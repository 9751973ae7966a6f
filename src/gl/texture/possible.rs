//! Whether any machine could take a texture image. A list or a capture copies an image before its call is checked, and
//! a program need not have the memory for one that OpenGL is bound to refuse.

use super::Kind;
use super::restrict::{borders, suits};
use crate::board::texture::tram;
use crate::gl::Context;
use crate::gl::pixels::{internal_format, sides};
use crate::machine::InternalFormat;
use crate::pixel::Format;

/// No profile allows a longer side inside the border, at level 0.
const MAX_SIDE: u32 = 1 << 15;
/// No profile allows a clipmap with more levels.
const MAX_CLIPMAP_LEVELS: u32 = 32;
/// No built-in machine holds a larger image. `reference` reaches it with a cube of 512.
const MAX_TEXELS: u64 = 1 << 27;

impl Context {
    /// Whether glTexImage could succeed.
    pub(in crate::gl) fn could_define_texture(
        &self,
        target: u32,
        level: i32,
        internal: u32,
        border: i32,
        format: Format,
        size: &[i32],
    ) -> bool {
        let Some((kind, level)) = destination(target, level, format, size) else { return false };
        let request = internal_format(internal).filter(|request| suits(request.base, format).is_ok());
        let (Some(request), Some(inside)) = (request, self.least_inside(kind, size, border)) else { return false };
        // The clipped levels of a clipmap imply no larger ones.
        let longest = if kind == Kind::D2 { MAX_SIDE } else { MAX_SIDE >> level };
        inside.iter().all(|&side| side <= longest) && self.could_hold(request, inside)
    }

    /// The least powers of two that convolution could leave inside the border, if there are any.
    fn least_inside(&self, kind: Kind, size: &[i32], border: i32) -> Option<[u32; 3]> {
        let (given, borders) = (sides(size).ok()?, borders(kind, border).ok()?);
        let cut = self.most_cut_by_convolution(size.len());
        let inside = |axis: usize| {
            let least = given[axis].saturating_sub(2 * borders[axis] + cut);
            // An interlaced field has half of the border's rows.
            let most = given[axis].checked_sub(borders[axis] * if axis == 1 { 1 } else { 2 })?;
            Some(if least == 0 { 0 } else { least.next_power_of_two() }).filter(|&side| side <= most)
        };
        Some([inside(0)?, inside(1)?, inside(2)?])
    }

    /// Whether glTexSubImage could succeed. A list may run when another texture is bound.
    pub(in crate::gl) fn could_update_texture(&self, target: u32, level: i32, format: Format, size: &[i32]) -> bool {
        let (Some((kind, level)), Ok(given)) = (destination(target, level, format, size), sides(size)) else {
            return false;
        };
        let cut = self.most_cut_by_convolution(size.len());
        let inside = given.map(|side| side.saturating_sub(cut + 2));
        let spec = self.bound(kind).lock().spec(level);
        let fits = spec.map(|spec| (0..3).all(|axis| given[axis].saturating_sub(cut) <= spec.full_size()[axis]));
        let fits_some = || inside.iter().all(|&side| side <= MAX_SIDE) && texels(inside) <= MAX_TEXELS;
        fits == Some(true) || (fits.is_none() || self.lists.is_compiling()) && fits_some()
    }

    /// A user's profile may have more memory than any that is built in.
    fn could_hold(&self, request: InternalFormat, size: [u32; 3]) -> bool {
        let image = || tram::Image {
            size: size.map(|side| side.max(1)),
            border: [0; 3],
            format: self.pipe.stored_format(request, None),
        };
        texels(size) <= MAX_TEXELS || self.pipe.tram().admit(image(), 0).is_ok()
    }
}

/// The texture and the level that a call with so many sides names, if they can take `format`.
fn destination(target: u32, level: i32, format: Format, size: &[i32]) -> Option<(Kind, u32)> {
    let kind = Kind::of(target).filter(|kind| kind.dimensions() == size.len())?;
    let levels = match kind {
        Kind::Detail => 1,
        Kind::D2 => MAX_CLIPMAP_LEVELS,
        Kind::D1 | Kind::D3 => MAX_SIDE.ilog2() + 1,
    };
    let level = u32::try_from(level).ok().filter(|&level| level < levels)?;
    kind.takes(format).then_some((kind, level))
}

/// A side that convolution or the border leaves empty still has pixels to be read.
fn texels(size: [u32; 3]) -> u64 {
    size.into_iter().map(|side| u64::from(side.max(1))).product()
}
