//! From OpenGL's state to the board's registers, which are rebuilt only when a call has changed what feeds them.

use std::sync::Arc;

use super::Context;
use super::enable::Enabled;
use super::state::rect_numbers;
use crate::board::geometry::{GeometryState, Lighting, Normals};
use crate::board::raster::{Combine, FragmentState};

bitflags::bitflags! {
    /// The registers that no longer match the context.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Dirty: u8 {
        const MODELVIEW = 1;
        const MATERIALS = 2;
        /// The part of the geometry registers that is kept from one rebuild to the next.
        const LIGHTING = 4;
        const GEOMETRY = 8;
        const FRAGMENT = 16;
    }
}

impl Dirty {
    /// Stores `value`, and marks `registers` if that changes anything.
    #[inline]
    pub(super) fn update<T: PartialEq>(&mut self, registers: Self, slot: &mut T, value: T) {
        if *slot != value {
            *slot = value;
            *self |= registers;
        }
    }

    /// [`Self::update`] for a value that is dear to copy.
    #[inline]
    pub(super) fn update_from<T: PartialEq + Clone>(&mut self, registers: Self, slot: &mut T, value: &T) {
        if slot != value {
            slot.clone_from(value);
            *self |= registers;
        }
    }
}

/// What is kept between rebuilds.
#[derive(Default)]
pub(super) struct Registers {
    lighting: Option<Arc<Lighting>>,
}

impl Context {
    /// Brings the board up to date before a primitive or a pixel rectangle.
    #[inline]
    pub(super) fn load_registers(&mut self) {
        self.drawn = true;
        self.texture_draw();
        if !self.dirty.is_empty() {
            self.load_dirty_registers();
        }
    }

    fn load_dirty_registers(&mut self) {
        if self.dirty.contains(Dirty::MODELVIEW) {
            self.fifo.set_modelview(self.object_to_eye());
        }
        if self.dirty.contains(Dirty::MATERIALS) {
            self.fifo.set_materials(&self.state.lighting.materials);
        }
        if self.dirty.intersects(Dirty::GEOMETRY | Dirty::LIGHTING) {
            let geometry = self.geometry_state();
            self.fifo.set_geometry(geometry);
            // A reference plane follows the viewport.
            if self.is_on(Enabled::REFERENCE_PLANE) {
                self.dirty |= Dirty::FRAGMENT;
            }
        }
        if self.dirty.contains(Dirty::FRAGMENT) {
            let fragment = self.fragment_state();
            self.fifo.set_fragment(fragment);
        }
        self.dirty = Dirty::empty();
    }

    pub(super) fn geometry_state(&mut self) -> GeometryState {
        if self.dirty.contains(Dirty::LIGHTING) {
            self.registers.lighting = self.is_on(Enabled::LIGHTING).then(|| Arc::new(self.lighting_state()));
            self.dirty = (self.dirty - Dirty::LIGHTING) | Dirty::GEOMETRY;
        }
        let state = &self.state;
        let clip_plane = |plane| self.is_on(Enabled::CLIP_PLANES.nth(plane)).then(|| state.transform.planes[plane]);
        GeometryState {
            projection: *self.matrices.projection(),
            viewport: rect_numbers(state.viewport.rect),
            depth_range: state.viewport.depth_range,
            clip_planes: std::array::from_fn(clip_plane),
            normals: self.normals(),
            lighting: self.registers.lighting.clone(),
            coordinates: std::array::from_fn(|unit| self.coordinates(unit)),
            flat: state.lighting.flat,
            point: self.point_state(),
            line: self.line_state(),
            polygon: self.polygon_state(),
        }
    }

    fn normals(&self) -> Normals {
        match (self.is_on(Enabled::NORMALIZE), self.is_on(Enabled::RESCALE_NORMAL)) {
            (true, _) => Normals::Normalize,
            (false, true) => Normals::Rescale,
            (false, false) => Normals::AsGiven,
        }
    }

    fn fragment_state(&mut self) -> FragmentState {
        let (combine, output) = (self.combine(), self.output());
        FragmentState {
            units: self.texture_units(),
            lighting: self.fragment_lighting_state(),
            reference_plane: self.window_reference_plane(),
            fog: self.is_on(Enabled::FOG).then(|| self.fog_state()),
            polygon_stipple: self.is_on(Enabled::POLYGON_STIPPLE).then(|| self.state.polygon_stipple.clone()),
            multisample: self.multisample_state(),
            alpha_test: self.alpha_test(),
            stencil_test: self.stencil_test(),
            depth_test: self.depth_test(),
            combine,
            destination: if combine == Combine::Replace { None } else { self.destination(output.buffers) },
            output,
        }
    }
}
