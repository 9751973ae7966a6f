//! glTexImage, glTexSubImage and their copying forms (OpenGL 1.2.1, 3.8.1 and 3.8.2).

use super::Kind;
use super::image::{Region, Spec, TextureImage};
use super::object::Object;
use super::restrict::{shape, suits};
use crate::board::raster::Rect;
use crate::gl::pixels::{self, AsyncKind, Route, UnpackRequest, encoding, sides};
use crate::gl::token::{FASTEST, INVALID_ENUM, TEXTURE_MULTI_BUFFER_HINT_SGIX};
use crate::gl::{Context, GlError};
use crate::machine::{BaseFormat, Feature, Quirk};
use crate::pixel::{self, Format};
use crate::timing;
use crate::tram::Traffic;

/// The most listed images that a board without `listed-texture-reload` is taken to remember.
const MAX_LISTED_IMAGES: usize = 4096;

/// A load that has passed every check.
struct Load {
    route: Route,
    kind: Kind,
    level: u32,
    /// What the level becomes; `None` for a load into part of it.
    spec: Option<Spec>,
    region: Region,
}

/// The arguments that glTexImage and glCopyTexImage have in common.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub level: i32,
    pub internal_format: u32,
    pub size: &'a [i32],
    pub border: i32,
}

fn route(calls: [&'static str; 3], sides: &[i32]) -> Route {
    Route::load(calls[sides.len() - 1], sides.len())
}

impl Context {
    /// `size` has as many sides as the call has dimensions.
    pub(crate) fn tex_image(
        &mut self,
        target: u32,
        level: i32,
        internal_format: u32,
        size: &[i32],
        border: i32,
        source: UnpackRequest<'_>,
    ) -> Result<(), GlError> {
        let asked = Definition { level, internal_format, size, border };
        let outcome = self.define_from_client(target, asked, source);
        if self.recorded
            && let Ok((format, _)) = encoding(source.format, source.ty)
        {
            self.note_definition(target, asked, format, outcome.is_err());
        }
        outcome
    }

    fn define_from_client(
        &mut self,
        target: u32,
        asked: Definition<'_>,
        source: UnpackRequest<'_>,
    ) -> Result<(), GlError> {
        let route = route(["glTexImage1D", "glTexImage2D", "glTexImage3D"], asked.size);
        let proxied = Kind::of_proxy(target);
        let kind = self.load_target(route, proxied.map_or(target, Kind::target))?;
        let format = self.texture_format(kind, source.format, source.ty)?;
        let (load, spec) = self.plan(route, kind, format, asked)?;
        if proxied.is_some() {
            self.admit(target)?;
            self.try_proxy(&load, spec);
            return Ok(());
        }
        self.admit_image(kind, load.level, &spec)?;
        self.admit_load(route, kind)?;
        self.admit_async(AsyncKind::TexImage)?;
        let image = self.source_image(source, asked.size)?;
        let mut traffic = self.load(&load, image.as_ref())?;
        if matches!(self.source, timing::VertexSource::List { .. }) && self.remembers_listed(route, image.as_ref()) {
            traffic.bytes = 0;
        }
        self.charge_load(kind, traffic, route.call);
        Ok(())
    }

    /// EXT_texture3D, unlike OpenGL 1.2, does not take a number of components for an internal format, and a bad one
    /// is GL_INVALID_ENUM.
    pub(crate) fn tex_image_3d_ext(
        &mut self,
        target: u32,
        level: i32,
        internal_format: u32,
        size: &[i32],
        border: i32,
        source: UnpackRequest<'_>,
    ) -> Result<(), GlError> {
        if (1..=4).contains(&internal_format) || pixels::internal_format(internal_format).is_none() {
            return Err(GlError::bad_enum("internal format for glTexImage3DEXT", internal_format));
        }
        self.tex_image(target, level, internal_format, size, border, source)
    }

    pub(crate) fn copy_tex_image(
        &mut self,
        target: u32,
        level: i32,
        internal_format: u32,
        corner: [i32; 2],
        size: &[i32],
        border: i32,
    ) -> Result<(), GlError> {
        let asked = Definition { level, internal_format, size, border };
        let outcome = self.define_from_framebuffer(target, asked, corner);
        if self.recorded
            && let Some(request) = pixels::internal_format(internal_format)
        {
            self.note_definition(target, asked, self.copied_format(request.base), outcome.is_err());
        }
        outcome
    }

    fn define_from_framebuffer(&mut self, target: u32, asked: Definition<'_>, corner: [i32; 2]) -> Result<(), GlError> {
        let Definition { internal_format, size, .. } = asked;
        let route = route(["glCopyTexImage1D", "glCopyTexImage2D", ""], size);
        let kind = self.load_target(route, target)?;
        // Unlike glTexImage's, this argument is a token (EXT_copy_texture; OpenGL 1.3, 3.8.2).
        let request = match self.requested_format(kind, internal_format) {
            Ok(request) if !(1..=4).contains(&internal_format) => request,
            Err(GlError::Quirk { quirk, message, .. }) => return Err(GlError::quirk(quirk, INVALID_ENUM, message)),
            _ => return Err(GlError::bad_enum("internal format for a copy", internal_format)),
        };
        let format = self.copied_format(request.base);
        let (load, spec) = self.plan(route, kind, format, asked)?;
        self.admit_image(kind, load.level, &spec)?;
        self.admit_load(route, kind)?;
        self.copy(&load, format, corner, sides(size)?)
    }

    pub(crate) fn tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        offset: &[i32],
        size: &[i32],
        source: UnpackRequest<'_>,
    ) -> Result<(), GlError> {
        let route = route(["glTexSubImage1D", "glTexSubImage2D", "glTexSubImage3D"], offset);
        let kind = self.load_target(route, target)?;
        let format = self.texture_format(kind, source.format, source.ty)?;
        let (level, size_given) = (self.level_number(kind, level)?, sides(size)?);
        let spec = self.spec_to_update(kind, level)?;
        suits(spec.request.base, format)?;
        let region = self.part(route, &spec, offset, self.filtered_size(route, format, size_given))?;
        self.admit_load(route, kind)?;
        self.admit_async(AsyncKind::TexImage)?;
        let traffic = match self.source_image(source, size)? {
            Some(image) => self.load(&Load { route, kind, level, spec: None, region }, Some(&image))?,
            None => Traffic::default(),
        };
        self.charge_load(kind, traffic, route.call);
        Ok(())
    }

    pub(crate) fn copy_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        offset: &[i32],
        corner: [i32; 2],
        size: [i32; 2],
    ) -> Result<(), GlError> {
        let route = route(["glCopyTexSubImage1D", "glCopyTexSubImage2D", "glCopyTexSubImage3D"], offset);
        let kind = self.load_target(route, target)?;
        let (level, size) = (self.level_number(kind, level)?, sides(&size)?);
        let spec = self.spec_to_update(kind, level)?;
        let format = self.copied_format(spec.request.base);
        // What is copied into one slice of a volume is a plane image, and is convolved as one.
        let route = Route::load(route.call, route.dimensions.min(2));
        let region = self.part(route, &spec, offset, self.filtered_size(route, format, size))?;
        self.admit_load(route, kind)?;
        self.copy(&Load { route, kind, level, spec: None, region }, format, corner, size)
    }

    /// SGIX_texture_multi_buffer lets a load run beside the drawing, if that reads other textures.
    fn charge_load(&mut self, kind: Kind, traffic: Traffic, call: &str) {
        let overlaps = self.is_hinted(TEXTURE_MULTI_BUFFER_HINT_SGIX, FASTEST)
            && !self.is_async(AsyncKind::TexImage)
            && !self.texturing.applied.reads(self.bound(kind).lock().id);
        match overlaps {
            true => self.pipe.download_beside_draws(&mut self.fifo, traffic, call),
            false => self.issue(AsyncKind::TexImage, traffic, call),
        }
    }

    pub(crate) fn texture_color_mask(&mut self, mask: [bool; 4]) -> Result<(), GlError> {
        self.texturing.color_mask = mask;
        Ok(())
    }

    fn load_target(&self, route: Route, target: u32) -> Result<Kind, GlError> {
        match Kind::of(target) {
            Some(kind) if kind.dimensions() == route.dimensions => self.kind(target),
            _ => Err(GlError::bad_enum("target for this call", target)),
        }
    }

    fn copied_format(&self, base: BaseFormat) -> Format {
        if base == BaseFormat::Depth { Format::Depth } else { self.framebuffer_format() }
    }

    /// Checks a whole image against OpenGL. The rules of size apply after convolution and interlacing.
    fn plan(&self, route: Route, kind: Kind, format: Format, asked: Definition<'_>) -> Result<(Load, Spec), GlError> {
        let level = self.level_number(kind, asked.level)?;
        let request = self.requested_format(kind, asked.internal_format)?;
        let size = self.filtered_size(route, format, sides(asked.size)?);
        let row_step = self.whole_row_step(route);
        let [border, inside] = shape(kind, [size[0], size[1] * row_step, size[2]], asked.border)?;
        suits(request.base, format)?;
        let spec = Spec {
            token: asked.internal_format,
            request,
            stored: self.pipe.stored_format(request, None),
            size: inside,
            border,
            keeps_border: asked.border == 0 || !self.pipe.has(Quirk::BorderIgnored),
        };
        Ok((Load { route, kind, level, spec: Some(spec), region: Region { corner: [0; 3], size, row_step } }, spec))
    }

    /// What the machine would refuse leaves a proxy's state at zero, without an error.
    fn try_proxy(&mut self, load: &Load, spec: Spec) {
        let call = load.route.call;
        self.pipe.warn_if_present(Quirk::InexactProxy, || format!("{call} was given a proxy target"));
        let fits = !self.pipe.fire_if_present(Quirk::NoProxy, call, || "the proxy's state was left at zero".into())
            && match self.admit_image(load.kind, load.level, &spec) {
                Err(GlError::Quirk { quirk, message, .. }) => {
                    self.pipe.fire(quirk, call, || format!("a proxy read zero, as {message}"));
                    false
                }
                verdict => verdict.is_ok(),
            };
        let (longest, reported) = (spec.size[0].max(spec.size[1]), self.max_texture_size());
        if fits && load.kind != Kind::D3 && longest > reported {
            self.pipe.warn("beyond-max-texture-size", (), || {
                let why = match longest <= self.limits().longest_texture_side() {
                    true => "this machine accepts more than it reports",
                    false => "texture-too-large is lifted",
                };
                format!("a proxy with a side of {longest} fits although GL_MAX_TEXTURE_SIZE is {reported}: {why}")
            });
        }
        *slot(&mut self.texturing.proxies[load.kind as usize], load.level) = Some(fits.then_some(spec));
    }

    fn spec_to_update(&self, kind: Kind, level: u32) -> Result<Spec, GlError> {
        let spec = self.bound(kind).lock().spec(level);
        spec.ok_or(GlError::Operation("the level has no image yet: glTexImage must come first"))
    }

    /// Where an image of `size` lands, if that is inside the level. Offsets count from inside the border.
    fn part(&self, route: Route, spec: &Spec, offset: &[i32], size: [u32; 3]) -> Result<Region, GlError> {
        let mut region = Region { corner: [0; 3], size, row_step: self.row_step(route) };
        let (span, full) = (region.span(), spec.full_size());
        for (axis, &offset) in offset.iter().enumerate() {
            let what = ["xoffset for this width", "yoffset for this height", "zoffset for this depth"][axis];
            let start = spec.border[axis].checked_add_signed(offset);
            let start = start.filter(|start| start.checked_add(span[axis]).is_some_and(|end| end <= full[axis]));
            region.corner[axis] = start.ok_or(GlError::bad_value(what, offset))?;
        }
        Ok(region)
    }

    /// The texels come from the framebuffer, so only an evicted texture costs a download.
    fn copy(&mut self, load: &Load, format: Format, [x, y]: [i32; 2], size: [u32; 3]) -> Result<(), GlError> {
        let [width, height, _] = if load.region.texels() == 0 { [0; 3] } else { size };
        let snapshot = self.snapshot(format, Rect { x, y, width, height })?;
        let id = self.bound(load.kind).lock().id;
        let reload = self.pipe.tram().touch(id);
        let Traffic { evictions, .. } = self.load(load, Some(&snapshot.image()))?;
        let traffic = Traffic { evictions: evictions + reload.evictions, ..reload };
        self.pipe.download(&mut self.fifo, traffic, load.route.call);
        Ok(())
    }

    /// Gives what the load asks of the host's link. Without an `image` the texels are undefined.
    fn load(&mut self, load: &Load, image: Option<&pixel::ClientImage<'_>>) -> Result<Traffic, GlError> {
        let _span = tracing::debug_span!("texture_load", call = load.route.call).entered();
        let &Load { route, level, region, .. } = load;
        if let Some(image) = image.filter(|image| self.sinks(route, image.layout.format)) {
            self.transfer_colors(route, image, image.layout, &mut |_, _| {})?;
            // From OpenGL 1.2 on, a sink withholds the texels, but the level's state still changes (3.6.5).
            let state = |spec: Spec| (spec.token, spec.size, spec.border);
            let changes = load.spec.map(state) != self.bound(load.kind).lock().spec(level).map(state);
            let defines = changes && self.pipe.machine().has(Feature::Gl12);
            return if defines { self.load(load, None) } else { Ok(Traffic::default()) };
        }
        let image = image.filter(|_| region.texels() > 0);
        if image.is_none() && load.spec.is_none() {
            return Ok(Traffic::default());
        }
        let handle = self.bound(load.kind).clone();
        let object = &mut *handle.lock();
        object.changed();
        self.release_texture(object.id);

        // A level is put in place only when it is whole, so that a failure leaves the old one. A part that replaces
        // every texel need not wait for the draws that still read them, either.
        let replaced = object.level(level).filter(|old| region.covers(&old.spec)).map(|old| old.spec);
        let mask = Some(self.texturing.color_mask).filter(|&mask| image.is_some() && mask != [true; 4]);
        let keeps_old = |spec: &Spec| mask.is_some() && object.level(level).is_some_and(|old| old.spec.is_like(spec));
        let mut fresh = (load.spec.or(replaced).filter(|spec| !keeps_old(spec)))
            .map(|spec| TextureImage::new(spec, image.is_some() && region.covers(&spec) && mask.is_none()))
            .transpose()?;
        let existing = object.levels.get_mut(level as usize).and_then(Option::as_mut);
        if let (Some(image), Some(stored)) = (image, fresh.as_mut().or(existing).filter(|level| !level.spec.is_empty()))
        {
            let mut loader = stored.open(region, &mut self.fifo);
            match image.layout.format {
                Format::Depth => {
                    self.depth_transfer(route, image.layout).fixed_depths(image, |at, row| loader.write_depths(at, row))
                }
                _ => {
                    let pipeline = self.color_pipeline(route, image.layout.format, image.layout);
                    match mask {
                        None if pipeline.is_plain() && loader.copy(image) => {}
                        None => pipeline.run(image, &mut |at, row| loader.write_colors(at, row))?,
                        Some(mask) => pipeline.run(image, &mut |at, row| loader.write_masked(at, row, mask))?,
                    }
                }
            }
        }
        if let Some(fresh) = fresh {
            *slot(&mut object.levels, level) = Some(fresh);
        }

        let mut traffic = match load.spec {
            Some(spec) => self.define_in_tram(route, object, level, &spec, image.map_or(0, |_| region.texels())),
            None => self.pipe.tram().update(object.id, level, region.texels()),
        };
        if object.parameters.generate_mipmap && level == object.parameters.base_level {
            traffic.evictions += object.generate_mipmap()?;
        }
        Ok(traffic)
    }

    /// Fires the quirks of storage, and makes room for a level of which `sent` texels cross the link.
    fn define_in_tram(&self, route: Route, object: &Object, level: u32, spec: &Spec, sent: u64) -> Traffic {
        self.pipe.stored_format(spec.request, Some(route.call));
        if !spec.keeps_border {
            self.pipe
                .fire(Quirk::BorderIgnored, route.call, || format!("the border of {} was dropped", object.title()));
        }
        let mut tram = self.pipe.tram();
        let was_resident = tram.is_resident(object.id);
        let traffic = tram.define(object.id, level, (!spec.is_empty()).then(|| spec.in_tram()));
        let all: u64 = spec.full_size().into_iter().map(u64::from).product();
        let share = |bytes| (u128::from(bytes) * u128::from(sent) / u128::from(all.max(1))) as u64;
        Traffic { bytes: if was_resident { share(traffic.bytes) } else { traffic.bytes }, ..traffic }
    }

    /// Whether the board still has an image that a display list has loaded before.
    fn remembers_listed(&mut self, route: Route, image: Option<&pixel::ClientImage<'_>>) -> bool {
        let again = || "a display list downloaded its texture image, as it will at every call".into();
        if self.pipe.fire_if_present(Quirk::ListedTextureReload, route.call, again) {
            return false;
        }
        let seen = &mut self.texturing.listed_images;
        if seen.len() == MAX_LISTED_IMAGES {
            seen.clear();
        }
        image.is_some_and(|image| !seen.insert(xxhash_rust::xxh3::xxh3_64(image.bytes())))
    }
}

/// The place of `level` in a list of levels, which grows to have one.
pub fn slot<T>(levels: &mut Vec<Option<T>>, level: u32) -> &mut Option<T> {
    levels.resize_with(levels.len().max(level as usize + 1), || None);
    &mut levels[level as usize]
}
