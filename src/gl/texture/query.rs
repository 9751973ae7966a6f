//! glGetTexImage and glGetTexLevelParameter (OpenGL 1.2.1, 6.1.3 and 6.1.4).

use super::Kind;
use super::image::{Spec, UNDEFINED, UNDEFINED_DEPTHS, undefined_square};
use super::restrict::suits;
use crate::gl::pixels::{PackRequest, Route, component_size};
use crate::gl::token::*;
use crate::gl::{Context, GlError, Value};
use crate::machine::{BaseFormat, Feature, Quirk};
use crate::pixel::{ClientImage, Format, Luminance, for_query, reserve};
use crate::timing::Work;

/// Every texel of a level, in memory's order. `fetch` fills a row from the board; a border that it dropped is undefined.
fn gather<T: Copy>(spec: &Spec, fetch: impl Fn([u32; 3], &mut [T]), undefined: [T; 2]) -> Result<Vec<T>, GlError> {
    let [width, height, depth] = spec.full_size();
    let dropped = spec.border[0] - spec.stored_border()[0];
    let mut texels = reserve(width as usize * height as usize * depth as usize)?;
    for (y, z) in (0..depth).flat_map(|z| (0..height).map(move |y| (y, z))) {
        let start = texels.len();
        texels.extend((0..width).map(|x| undefined[undefined_square([x, y, z])]));
        if let Some(place) = spec.locate([dropped, y, z]) {
            fetch(place, &mut texels[start..][dropped as usize..(width - dropped) as usize]);
        }
    }
    Ok(texels)
}

impl Context {
    /// As on IRIX, the image passes through the pixel path, like that of glReadPixels.
    pub(crate) fn get_tex_image(&mut self, target: u32, level: i32, out: PackRequest<'_>) -> Result<(), GlError> {
        let kind = self.kind(target)?;
        let level = self.level_number(kind, level)?;
        let format = self.client_format(out.format, out.ty, |format| !format.is_index())?;
        if format == Format::Depth {
            self.require(Feature::SgixDepthTexture)?;
        }
        let (spec, texels) = {
            let object = self.bound(kind).lock();
            let Some(image) = object.level(level) else { return Ok(()) };
            (image.spec, image.groups[object.parameters.group(image.spec.request)].clone())
        };
        suits(spec.request.base, format)?;
        let reads_zeros = self.meets_readback_faults(&spec, out.format);
        let (route, size) = (Route::read_back(kind.dimensions()), spec.full_size());
        let mut out = self.target_image(out, &self.filtered_size(route, format, size)[..kind.dimensions()])?;
        let client = out.layout;
        self.fifo.charge(Work::Drain);
        if format == Format::Depth {
            let fetch = |[x, y, z]: [u32; 3], row: &mut [u32]| {
                (x..).zip(row).for_each(|(x, depth)| *depth = texels.depth([x, y, z]));
            };
            let depths = gather(&spec, fetch, UNDEFINED_DEPTHS)?;
            let image = ClientImage::of(format, size, &depths);
            self.depth_transfer(route, client).depths(&image, |at, row| out.write_depths(at, row));
            return Ok(());
        }
        let undefined = UNDEFINED.map(|color| color.map(|c| u16::from(c) * 257));
        let mut colors = gather(&spec, |at, row| texels.read(at, row), undefined)?;
        colors.iter_mut().for_each(|color| *color = for_query(spec.request.base, *color, [0, 0, 0, u16::MAX]));
        if reads_zeros {
            colors.fill([0; 4]);
        }
        let image = ClientImage::of(Format::RGBA, size, &colors);
        self.transfer_colors(route, &image, client, &mut |at, row| out.write_colors(at, row, Luminance::Red))
    }

    /// Says whether the image reads as zeros, which it does only on a strict pipe.
    fn meets_readback_faults(&self, spec: &Spec, format: u32) -> bool {
        if spec.request.base == BaseFormat::LuminanceAlpha && spec.request.bits.is_some_and(|bits| bits[0] > 8) {
            self.pipe.warn_if_present(Quirk::ReadbackByteOrder, || format!("glGetTexImage read {}", Named(spec.token)));
        }
        let what = || format!("a texture was read as {}", Named(format));
        matches!(format, RGB | RED | GREEN | BLUE | LUMINANCE)
            && self.pipe.fire_if_present(Quirk::TextureReadbackGaps, "glGetTexImage", what)
            && self.pipe.is_strict()
    }

    /// The most that glGetTexImage writes along each axis.
    pub(crate) fn read_back_size(&self, target: u32, level: i32) -> Result<Vec<u32>, GlError> {
        let kind = self.kind(target)?;
        let level = self.level_number(kind, level)?;
        let spec = self.bound(kind).lock().spec(level);
        Ok(spec.map_or([0; 3], |spec| spec.full_size())[..kind.dimensions()].to_vec())
    }

    pub(crate) fn get_tex_level_parameter(&self, target: u32, level: i32, pname: u32) -> Result<Value, GlError> {
        self.admit(target)?;
        self.admit(pname)?;
        let proxied = Kind::of_proxy(target);
        let kind = proxied.map_or_else(|| self.kind(target), Ok)?;
        let level = self.level_number(kind, level)?;
        let tried = proxied.and_then(|_| self.texturing.proxies[kind as usize].get(level as usize).copied().flatten());
        let spec = if proxied.is_some() { tried.flatten() } else { self.bound(kind).lock().spec(level) };
        let no_format = match kind {
            _ if tried.is_some() => 0,
            // As EXT_texture3D has it.
            Kind::D3 if !self.pipe.machine().has(Feature::Gl12) => LUMINANCE,
            _ => 1,
        };
        let side = |axis: usize| spec.map_or(0, |spec| spec.full_size()[axis]);
        let number = match pname {
            TEXTURE_WIDTH => side(0),
            TEXTURE_HEIGHT => side(1),
            TEXTURE_DEPTH => side(2),
            TEXTURE_BORDER => spec.map_or(0, |spec| spec.border[0]),
            TEXTURE_INTERNAL_FORMAT => spec.map_or(no_format, |spec| spec.token),
            TEXTURE_RED_SIZE..=TEXTURE_INTENSITY_SIZE => spec
                .map_or(0, |Spec { stored, .. }| component_size(stored.base, stored.bits, pname - TEXTURE_RED_SIZE))
                .into(),
            _ => return Err(GlError::bad_enum("texture level parameter", pname)),
        };
        Ok(number.into())
    }
}
