//! From a window's modes to OpenGL's state. Only what has changed since the last draw is sent.

use super::modes::{Fog, Pattern, unit_depth};
use super::{Rect, Window};
use crate::gl::token::*;
use crate::gl::{Gl, GlError};
use crate::irisgl::{IrisGl, token as iris};

/// What is about to be drawn. Each takes fewer of the modes than the one before.
#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Geometry,
    Text,
    Pixels,
    /// It keeps the write masks and the pattern.
    Clear,
}

#[derive(Clone, PartialEq)]
pub struct Registers {
    pub viewport: Rect,
    scissor: Rect,
    depth_range: [f64; 2],
    pub draw_buffer: Option<u32>,
    pub index_mask: u32,
    pub color_mask: [u8; 4],
    pub depth_mask: u32,
    destination: u32,
    stencil_mask: u32,
    pub depth_func: Option<u32>,
    stencil: Option<([i32; 3], [u32; 3])>,
    alpha_func: Option<(u32, f32)>,
    blend_func: Option<[u32; 2]>,
    blend_equation: u32,
    blend_color: [f32; 4],
    logic_op: Option<u32>,
    shade_model: u32,
    cull_face: Option<u32>,
    polygon_mode: u32,
    polygon_offset: Option<f32>,
    pub polygon_stipple: Option<Pattern>,
    line_stipple: Option<(i32, u16)>,
    line_width: f32,
    point_size: f32,
    fog: Option<Fog>,
    sample_mask: Option<(f32, bool)>,
    sample_pattern: u32,
    /// Whether each of [`SWITCHES`] is on.
    switches: [bool; 7],
}

const SWITCHES: [u32; 7] = [
    DITHER,
    MULTISAMPLE_SGIS,
    POINT_SMOOTH,
    LINE_SMOOTH,
    POLYGON_SMOOTH,
    SAMPLE_ALPHA_TO_MASK_SGIS,
    SAMPLE_ALPHA_TO_ONE_SGIS,
];

/// As a new context has them, where that does not depend on the drawable.
impl Default for Registers {
    fn default() -> Self {
        Self {
            viewport: Rect::default(),
            scissor: Rect::default(),
            depth_range: [0.0, 1.0],
            draw_buffer: None,
            index_mask: !0,
            color_mask: [!0; 4],
            depth_mask: !0,
            destination: NONE,
            stencil_mask: 0xff,
            depth_func: None,
            stencil: None,
            alpha_func: None,
            blend_func: None,
            blend_equation: FUNC_ADD,
            blend_color: [0.0; 4],
            logic_op: None,
            shade_model: SMOOTH,
            cull_face: None,
            polygon_mode: FILL,
            polygon_offset: None,
            polygon_stipple: None,
            line_stipple: None,
            line_width: 1.0,
            point_size: 1.0,
            fog: None,
            sample_mask: None,
            sample_pattern: ONE_PASS,
            switches: [true, true, false, false, false, false, false],
        }
    }
}

/// GL_1PASS_SGIS, which the other patterns follow in IRIS GL's order.
const ONE_PASS: u32 = 0x80a1;

/// IRIS GL numbers its comparisons and logical operations in OpenGL's order.
fn comparison(function: i32) -> u32 {
    NEVER + (function & 7) as u32
}

fn choose(choices: &[u32], index: i32) -> u32 {
    choices.get(index as usize).copied().unwrap_or(choices[0])
}

/// BF_DC and BF_SC are one number, which means the other side's colour.
fn blend_factor(factor: i32, [other, inverse]: [u32; 2]) -> u32 {
    let plain = [ZERO, ONE, other, inverse, SRC_ALPHA, ONE_MINUS_SRC_ALPHA, DST_ALPHA, ONE_MINUS_DST_ALPHA];
    let later =
        [SRC_ALPHA_SATURATE, CONSTANT_ALPHA, ONE_MINUS_CONSTANT_ALPHA, CONSTANT_COLOR, ONE_MINUS_CONSTANT_COLOR];
    if factor < 8 { choose(&plain, factor) } else { choose(&later, factor - 8) }
}

impl Window {
    fn draw_buffer(&self) -> u32 {
        let pen = self.pen();
        let (front, back) = if self.config.is_double[self.layer()] { (pen.front, pen.back) } else { (true, false) };
        let is_stereo = self.planes[self.layer()].as_ref().is_some_and(|planes| planes.visual().stereo);
        let by_depth = match if is_stereo { (pen.left, pen.right) } else { (true, true) } {
            (true, true) => [FRONT, BACK, FRONT_AND_BACK],
            (true, false) => [FRONT_LEFT, BACK_LEFT, LEFT],
            (false, true) => [FRONT_RIGHT, BACK_RIGHT, RIGHT],
            (false, false) => return NONE,
        };
        (usize::from(front) + 2 * usize::from(back)).checked_sub(1).map_or(NONE, |which| by_depth[which])
    }

    /// Blending and logical operations read one buffer, however many are written (IBM's page on blendfunction).
    fn destination(&self) -> u32 {
        match (self.config.is_double[self.layer()], self.pixel_modes.source) {
            (false, _) => NONE,
            (true, iris::SRC_FRONT) => FRONT,
            (true, source) if source == iris::SRC_BACK || self.pen().back && self.pen().front => BACK,
            (true, _) => NONE,
        }
    }

    /// A pattern is fixed to the screen, and OpenGL's to the window.
    fn place_pattern(&self, pattern: &Pattern) -> Pattern {
        let [x, y] = self.place.origin.map(|at| at.rem_euclid(32));
        std::array::from_fn(|row| pattern[(row + y as usize) % 32].rotate_left(x as u32))
    }
}

impl IrisGl {
    pub(in crate::irisgl) fn registers(&self, pass: Pass) -> Registers {
        let window = &self.window;
        let (attributes, modes, pen, is_rgb) = (&window.attributes, &window.modes, window.pen(), window.is_rgb());
        let mut registers = Registers {
            viewport: window.view.rect(),
            scissor: window.view.mask(),
            depth_range: modes.depth_range.map(unit_depth),
            draw_buffer: Some(window.draw_buffer()),
            index_mask: pen.index_mask.cast_unsigned(),
            color_mask: pen.rgb_mask.to_le_bytes(),
            depth_mask: modes.zwritemask.cast_unsigned(),
            destination: window.destination(),
            stencil_mask: modes.stencil_mask.cast_unsigned(),
            polygon_stipple: self.patterns.get(&attributes.pattern).map(|pattern| window.place_pattern(pattern)),
            ..Registers::default()
        };
        registers.switches[0] = modes.dither && is_rgb;
        if pass == Pass::Clear {
            return registers;
        }

        registers.logic_op = (attributes.logicop != iris::LO_SRC).then_some(CLEAR + (attributes.logicop & 15) as u32);
        if is_rgb && registers.logic_op.is_none() {
            registers.set_blending(modes.blend, modes.blend_color);
        }
        let [function, reference] = modes.afunction;
        registers.alpha_func = (function != iris::AF_ALWAYS).then(|| (comparison(function), reference as f32 / 255.0));
        let operations = [KEEP, ZERO, REPLACE, INCR, DECR, INVERT];
        registers.stencil = modes.stencil.map(|(test, outcomes)| (test, outcomes.map(|it| choose(&operations, it))));
        registers.depth_func = (modes.zbuffer && !modes.compares_color).then(|| comparison(modes.zfunction));
        if pass == Pass::Pixels {
            return registers;
        }
        if attributes.zdraw && !is_rgb {
            (registers.depth_range, registers.depth_func) = ([unit_depth(pen.color.x as i32); 2], Some(ALWAYS));
        }

        // Text keeps the rest too, since it often comes between primitives.
        registers.shade_model = if attributes.shademodel == iris::FLAT { FLAT } else { SMOOTH };
        registers.cull_face = match (modes.frontface, modes.backface) {
            (false, false) => None,
            (false, true) => Some(BACK),
            (true, false) => Some(FRONT),
            (true, true) => Some(FRONT_AND_BACK),
        };
        registers.polygon_mode = choose(&[FILL, FILL, POINT, LINE, LINE, LINE], modes.polymode);
        registers.polygon_offset = Some(modes.displacement).filter(|&factor| factor != 0.0);
        registers.line_stipple = self.linestyles.get(&attributes.linestyle).map(|&style| (attributes.lsrepeat, style));
        (registers.line_width, registers.point_size) = (attributes.linewidth.max(1.0), modes.point_size.max(1.0));
        registers.switches[2..5].copy_from_slice(&[modes.smooth_points, modes.smooth_lines, modes.smooth_polygons]);
        registers.fog = (modes.is_foggy && is_rgb && pass == Pass::Geometry).then_some(modes.fog);
        if window.planes[window.layer()].as_ref().is_some_and(|planes| planes.visual().samples > 0) {
            registers.switches[1] = modes.multisample;
            registers.switches[5] = modes.msalpha != iris::MSA_ALPHA;
            registers.switches[6] = modes.msalpha == iris::MSA_MASK_ONE;
            registers.sample_mask = Some(modes.msmask).filter(|&mask| mask != (1.0, false));
            registers.sample_pattern += modes.mspattern.clamp(0, iris::MSP_4PASS_3) as u32;
        }
        registers
    }
}

/// Enables or disables `capability` if a register has come into use or gone out of it, and gives its new value if
/// that must be sent.
fn switched<T: Copy + PartialEq>(
    gl: &mut Gl<'_>,
    capability: u32,
    new: Option<T>,
    old: Option<T>,
) -> Result<Option<T>, GlError> {
    if new.is_some() != old.is_some() {
        switch(gl, capability, new.is_some())?;
    }
    Ok(new.filter(|_| new != old))
}

pub(in crate::irisgl) fn switch(gl: &mut Gl<'_>, capability: u32, is_on: bool) -> Result<(), GlError> {
    if is_on { gl.enable(capability) } else { gl.disable(capability) }
}

impl Registers {
    fn set_blending(&mut self, [source, destination]: [i32; 2], color: [f32; 4]) {
        match (source, destination) {
            (iris::BF_ONE, iris::BF_ZERO) => return,
            (iris::BF_MIN, _) | (_, iris::BF_MIN) => self.blend_equation = MIN,
            (iris::BF_MAX, _) | (_, iris::BF_MAX) => self.blend_equation = MAX,
            _ => {}
        }
        let source = blend_factor(source, [DST_COLOR, ONE_MINUS_DST_COLOR]);
        self.blend_func = Some([source, blend_factor(destination, [SRC_COLOR, ONE_MINUS_SRC_COLOR])]);
        self.blend_color = color;
    }

    /// A refusal does not stop the rest from being sent: the pipe has counted it.
    pub(super) fn send(&self, old: &Self, is_rgb: bool, gl: &mut Gl<'_>) {
        /// Runs each action whose register has changed. `if CAPABILITY` marks a register that is `None` when off.
        macro_rules! send {
            ($field:ident: $value:pat => $action:expr; $($rest:tt)*) => {
                if self.$field != old.$field {
                    let $value = self.$field;
                    let _ = $action;
                }
                send!($($rest)*);
            };
            ($field:ident if $capability:expr, $value:pat => $action:expr; $($rest:tt)*) => {
                if let Ok(Some($value)) = switched(gl, $capability, self.$field, old.$field) {
                    let _ = $action;
                }
                send!($($rest)*);
            };
            () => {};
        }
        send! {
            viewport: Rect { origin: [x, y], size: [width, height] } => gl.viewport(x, y, width, height);
            scissor: Rect { origin: [x, y], size: [width, height] } => gl.scissor(x, y, width, height);
            depth_range: [near, far] => gl.depth_range(near, far);
            draw_buffer: buffer => gl.draw_buffer(buffer.unwrap_or(NONE));
            index_mask: mask => gl.index_mask(mask);
            color_mask: mask => gl.iris_color_mask(u32::from_le_bytes(mask));
            depth_mask: mask => gl.iris_depth_mask(mask);
            destination: buffer => gl.iris_destination(buffer);
            stencil_mask: mask => gl.stencil_mask(mask);
            blend_equation: equation => gl.blend_equation(equation);
            blend_color: color => gl.blend_color(color);
            shade_model: model => gl.shade_model(model);
            polygon_mode: mode => gl.polygon_mode(FRONT_AND_BACK, mode);
            line_width: width => gl.line_width(width);
            point_size: size => gl.point_size(size);
            sample_pattern: pattern => gl.sample_pattern(pattern);
            depth_func if DEPTH_TEST, function => gl.depth_func(function);
            stencil if STENCIL_TEST, ([function, reference, mask], [fail, zfail, pass]) => gl
                .stencil_func(comparison(function), reference, mask.cast_unsigned())
                .and(gl.stencil_op(fail, zfail, pass));
            alpha_func if ALPHA_TEST, (function, reference) => gl.alpha_func(function, reference);
            blend_func if BLEND, [source, destination] => gl.blend_func(source, destination);
            logic_op if if is_rgb { COLOR_LOGIC_OP } else { INDEX_LOGIC_OP }, operation => gl.logic_op(operation);
            cull_face if CULL_FACE, face => gl.cull_face(face);
            polygon_offset if POLYGON_OFFSET_FILL, factor => gl.polygon_offset(factor, 0.0);
            polygon_stipple if POLYGON_STIPPLE, rows =>
                gl.polygon_stipple(Some(rows.map(u32::to_be_bytes).as_flattened()));
            line_stipple if LINE_STIPPLE, (factor, style) => gl.line_stipple(factor, style);
            fog if FOG, fog => fog.send(gl);
            sample_mask if SAMPLE_MASK_SGIS, (coverage, is_inverse) => gl.sample_mask(coverage, is_inverse);
        }
        for (place, capability) in SWITCHES.into_iter().enumerate() {
            if self.switches[place] != old.switches[place] {
                let _ = switch(gl, capability, self.switches[place]);
            }
        }
    }
}

impl Fog {
    fn send(&self, gl: &mut Gl<'_>) -> Result<(), GlError> {
        // At a density of 1 the fog is opaque, to 8 bits, at a distance of 1. Inferred, as fogvertex(3G) is remembered.
        const OPAQUE: f32 = 5.5;
        let (mode, scale) = match self.mode {
            iris::FG_VTX_LIN | iris::FG_PIX_LIN => (LINEAR, 0.0),
            iris::FG_VTX_EXP2 | iris::FG_PIX_EXP2 => (EXP2, OPAQUE.sqrt()),
            _ => (EXP, OPAQUE),
        };
        let [red, green, blue] = self.color;
        gl.fog(FOG_MODE, &[mode as f32])?;
        gl.fog(FOG_DENSITY, &[self.density.max(0.0) * scale])?;
        gl.fog(FOG_START, &self.range[..1])?;
        gl.fog(FOG_END, &self.range[1..])?;
        gl.fog(FOG_COLOR, &[red, green, blue, 1.0])
    }
}
