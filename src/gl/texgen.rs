//! The per-vertex side of texturing: the active unit and generated coordinates (OpenGL 1.2.1, 2.10.4 and F.2).

use super::enable::Enabled;
use super::error::{index_from, one_of, take};
use super::registers::Dirty;
use super::token::*;
use super::transform::math::transform_plane;
use super::{Context, GlError, Value};
use crate::board::geometry::{Coordinates, IDENTITY, TexGen, UNITS};
use crate::machine::Feature;

/// The part of GL_TEXTURE_BIT that is not in texture objects or environments.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct TextureGroup {
    active_unit: usize,
    /// For s, t, r and q of each unit.
    generators: [[Generator; 4]; UNITS],
}

#[derive(Clone, Copy, PartialEq)]
struct Generator {
    mode: u32,
    object_plane: [f32; 4],
    eye_plane: [f32; 4],
}

impl Default for TextureGroup {
    fn default() -> Self {
        let generator = |plane| Generator { mode: EYE_LINEAR, object_plane: plane, eye_plane: plane };
        Self { active_unit: 0, generators: [[IDENTITY[0], IDENTITY[1], [0.0; 4], [0.0; 4]].map(generator); UNITS] }
    }
}

impl Context {
    #[inline]
    pub(super) fn active_unit(&self) -> usize {
        self.state.texture.active_unit
    }

    /// With `missing-feature` lifted, a machine without ARB_multitexture has all the board's units.
    fn unit_count(&self) -> usize {
        if self.pipe.machine().has(Feature::ArbMultitexture) { self.limits().texture_units as usize } else { UNITS }
    }

    /// The unit that GL_TEXTUREi_ARB names.
    pub(super) fn unit_index(&self, texture: u32) -> Result<usize, GlError> {
        index_from("texture unit", texture, TEXTURE0_ARB, self.unit_count())
    }

    pub(crate) fn active_texture(&mut self, texture: u32) -> Result<(), GlError> {
        self.state.texture.active_unit = self.unit_index(texture)?;
        Ok(())
    }

    pub(crate) fn tex_gen(&mut self, coord: u32, pname: u32, params: &[f32]) -> Result<(), GlError> {
        let unit = self.active_unit();
        let slot = &mut self.state.texture.generators[unit][index_from("texture coordinate", coord, S, 4)?];
        let mut generator = *slot;
        match pname {
            TEXTURE_GEN_MODE => {
                let modes = [OBJECT_LINEAR, EYE_LINEAR, SPHERE_MAP];
                let modes = if matches!(coord, S | T) { &modes[..] } else { &modes[..2] };
                generator.mode = one_of("mode for this coordinate", take::<1>(pname, params)?[0] as u32, modes)?;
            }
            OBJECT_PLANE => generator.object_plane = take(pname, params)?,
            EYE_PLANE => {
                generator.eye_plane = transform_plane(self.matrices.modelview(), take(pname, params)?.map(f64::from));
            }
            _ => return Err(GlError::bad_enum("texture generation parameter", pname)),
        }
        self.dirty.update(Dirty::GEOMETRY, slot, generator);
        Ok(())
    }

    pub(crate) fn get_tex_gen(&self, coord: u32, pname: u32) -> Result<Value, GlError> {
        let generator =
            self.state.texture.generators[self.active_unit()][index_from("texture coordinate", coord, S, 4)?];
        match pname {
            TEXTURE_GEN_MODE => Ok(generator.mode.into()),
            OBJECT_PLANE => Ok(generator.object_plane.into()),
            EYE_PLANE => Ok(generator.eye_plane.into()),
            _ => Err(GlError::bad_enum("texture generation parameter", pname)),
        }
    }

    pub(super) fn coordinates(&self, unit: usize) -> Coordinates {
        let texgen = |coord: usize| {
            let generator = &self.state.texture.generators[unit][coord];
            self.is_on(Enabled::TEXTURE_GEN.nth(4 * unit + coord)).then_some(match generator.mode {
                OBJECT_LINEAR => TexGen::ObjectLinear(generator.object_plane),
                EYE_LINEAR => TexGen::EyeLinear(generator.eye_plane),
                _ => TexGen::SphereMap,
            })
        };
        let matrix = self.matrices.texture(unit);
        Coordinates { texgen: std::array::from_fn(texgen), matrix: (*matrix != IDENTITY).then_some(*matrix) }
    }

    pub(super) fn unit_query(&self, pname: u32) -> Option<Value> {
        match pname {
            ACTIVE_TEXTURE_ARB => Some((TEXTURE0_ARB + self.active_unit() as u32).into()),
            MAX_TEXTURE_UNITS_ARB => Some((self.unit_count() as u32).into()),
            _ => None,
        }
    }
}
