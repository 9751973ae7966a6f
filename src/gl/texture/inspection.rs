//! Texture objects as a [probe](crate::gl::Probe) sees them.

use std::sync::{Arc, Weak};

use super::Kind;
use super::object::{Handle, Object};
use crate::board::geometry::UNITS;
use crate::board::texture::Texels;
use crate::gl::{Context, GlError};
use crate::machine::{InternalFormat, StoredFormat};
use crate::tram::TextureId;

/// A texture object at one moment.
#[derive(Clone)]
pub(crate) struct TextureView {
    pub id: TextureId,
    pub name: u32,
    pub target: u32,
    pub priority: f32,
    /// How many have texels.
    pub levels: usize,
    pub finest: Option<ImageView>,
    /// The level that the board counts as its first.
    pub first_level: usize,
    /// Why the last draw that wanted it was not textured.
    pub fault: Option<Arc<str>>,
}

/// One level.
#[derive(Clone)]
pub(crate) struct ImageView {
    pub request: InternalFormat,
    pub stored: StoredFormat,
    /// Without the border.
    pub size: [u32; 3],
    pub has_border: bool,
    /// They are gone once the level has been replaced.
    pub texels: Weak<Texels>,
}

impl Object {
    fn view(&self) -> TextureView {
        let images = || (0..self.levels.len()).filter_map(|level| Some((level, self.level(level as u32)?)));
        let sampler = self.sampler.as_ref();
        let first = sampler.and_then(|sampler| sampler.as_ref().ok()).and_then(|texture| {
            let is_first = |texels| Arc::ptr_eq(texels, &texture.levels[0].texels);
            images().find(|(_, image)| image.groups.iter().any(is_first))
        });
        TextureView {
            id: self.id,
            name: self.name,
            target: self.kind.target(),
            priority: self.parameters.priority,
            levels: images().count(),
            finest: images().next().map(|(_, image)| ImageView {
                request: image.spec.request,
                stored: image.spec.stored,
                size: image.spec.size,
                has_border: image.spec.stored_border() != [0; 3],
                texels: Arc::downgrade(&self.board_level((image, None)).texels),
            }),
            first_level: first.map_or(0, |(level, _)| level),
            fault: sampler.and_then(|sampler| sampler.as_ref().err().cloned()),
        }
    }
}

impl Context {
    /// The texture that a call with this `target` would change. `None` for a proxy, or for no target at all.
    pub(crate) fn bound_texture(&self, target: u32) -> Option<TextureView> {
        Some(self.bound(Kind::of(target)?).lock().view())
    }

    /// A unit's enabled texture, complete or not, and the detail that its last draw added.
    pub(crate) fn unit_textures(&self, unit: usize) -> [Option<TextureView>; 2] {
        self.unit_handles(unit).map(|handle| handle.map(|handle| handle.lock().view()))
    }

    /// Those of every unit.
    pub(crate) fn unit_texture_ids(&self) -> [[Option<TextureId>; 2]; UNITS] {
        std::array::from_fn(|unit| self.unit_handles(unit).map(|handle| handle.map(|handle| handle.lock().id)))
    }

    fn unit_handles(&self, index: usize) -> [Option<&Handle>; 2] {
        let unit = &self.texturing.units[index];
        let own = unit.switches.applied().filter(|_| !self.is_color_index());
        let detail = own.and(Some(Kind::Detail)).filter(|_| self.texturing.applied.has_detail(index));
        [own, detail].map(|kind| kind.map(|kind| &unit.bound[kind as usize]))
    }

    /// glBindTexture, after which the texture has the parameters of the one that was bound before.
    pub(crate) fn bind_in_its_place(&mut self, target: u32, name: u32) -> Result<(), GlError> {
        let kind = self.kind(target)?;
        let parameters = self.bound(kind).lock().parameters.clone();
        self.run_unprobed(&crate::gl::Call::BindTexture(target, name))?;
        self.bound(kind).lock().set_parameters(parameters);
        Ok(())
    }
}
