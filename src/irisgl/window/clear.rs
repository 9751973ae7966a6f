//! Clearing and accumulating, inside the screen mask.

use glam::Vec4;

use super::modes::unit_depth;
use super::registers::Pass;
use super::renderer::Renderer;
use super::{Rect, Z_MAX};
use crate::gl::token::*;
use crate::irisgl::color::unpack;
use crate::irisgl::error::{Outcome, bad};
use crate::irisgl::{IrisGl, token as iris};

impl Renderer {
    fn clear_to(&mut self, color: Vec4, buffers: u32) -> Outcome {
        let (is_rgb, mut gl) = (self.is_rgb, self.gl());
        if is_rgb { gl.clear_color(color.to_array()) } else { gl.clear_index(color.x) }?;
        Ok(gl.clear(buffers)?)
    }
}

impl IrisGl {
    /// Fills with the current colour, through the write mask and the pattern.
    pub fn clear(&mut self) -> Outcome {
        if self.divert_clear() {
            return Ok(());
        }
        let color = self.window.pen().color;
        if !self.patterns.contains_key(&self.window.attributes.pattern) {
            if self.window.attributes.zdraw && !self.window.is_rgb() {
                self.clear_depth(color.x as i32)?;
            }
            return self.prepare(Pass::Clear)?.clear_to(color, COLOR_BUFFER_BIT);
        }
        let whole = Rect { origin: [0; 2], size: self.window.place.size };
        let renderer = self.prepare_with(Pass::Clear, |registers| registers.viewport = whole)?;
        renderer.set_color(color)?;
        Ok(renderer.gl().rect([-1.0; 2], [1.0; 2])?)
    }

    pub fn zclear(&mut self) -> Outcome {
        if self.is_diverted() { Ok(()) } else { self.clear_depth(Z_MAX) }
    }

    fn clear_depth(&mut self, z: i32) -> Outcome {
        let mut gl = self.prepare(Pass::Clear)?.gl();
        Ok(gl.clear_depth(unit_depth(z)).and(gl.clear(DEPTH_BUFFER_BIT))?)
    }

    /// It ignores the write masks and the pattern.
    pub fn czclear(&mut self, color: i32, z: i32) -> Outcome {
        if self.divert_clear() {
            return Ok(());
        }
        let color = if self.window.is_rgb() { unpack(color) } else { Vec4::X * (color & 0xffff) as f32 };
        let z = if self.means_far(z) { Z_MAX } else { z };
        let renderer = self.prepare_with(Pass::Clear, |registers| {
            (registers.index_mask, registers.color_mask, registers.depth_mask) = (!0, [!0; 4], !0);
        })?;
        renderer.gl().clear_depth(unit_depth(z))?;
        renderer.clear_to(color, COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT)
    }

    /// Whether a depth that would hide everything was meant for a board on which it did not. All ones was the far
    /// plane where depth had no sign. And a program that does not know gversion's answer takes us for the oldest
    /// board, which cleared to the far plane whatever it was given. Both are inferred from programs.
    fn means_far(&self, z: i32) -> bool {
        let modes = &self.window.modes;
        let would_hide_all = modes.depth_range[0] == 0 && matches!(modes.zfunction, iris::ZF_LESS | iris::ZF_LEQUAL);
        would_hide_all && (z == -1 || z == 0 && self.has_asked_version)
    }

    pub fn sclear(&mut self, value: i32) -> Outcome {
        let mut gl = self.prepare(Pass::Clear)?.gl();
        Ok(gl.clear_stencil(value).and(gl.clear(STENCIL_BUFFER_BIT))?)
    }

    /// Values count colour components from 0 to 255.
    pub fn acbuf(&mut self, operation: i32, value: f32) -> Outcome {
        let source = self.read_buffer();
        let mut gl = self.prepare(Pass::Clear)?.gl();
        gl.read_buffer(source)?;
        Ok(match operation {
            iris::AC_CLEAR => gl.clear_accum([value / 255.0 / HEADROOM; 4]).and(gl.clear(ACCUM_BUFFER_BIT)),
            iris::AC_ACCUMULATE => gl.accum(ACCUM, value / HEADROOM),
            iris::AC_CLEAR_ACCUMULATE => gl.accum(LOAD, value / HEADROOM),
            iris::AC_RETURN => gl.accum(RETURN, value * HEADROOM),
            iris::AC_MULT => gl.accum(MULT, value),
            iris::AC_ADD => gl.accum(ADD, value / 255.0 / HEADROOM),
            _ => return Err(bad("operation", operation)),
        }?)
    }
}

/// OpenGL's accumulation buffer ends at full brightness. IRIS GL's holds 8-bit colours in 16 signed bits.
const HEADROOM: f32 = 128.0;
