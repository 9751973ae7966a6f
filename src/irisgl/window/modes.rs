//! A window's modes, in IRIS GL's own terms. Setting one only notes it: `registers` translates them for each draw.

use glam::Vec4;

use crate::irisgl::IrisGl;
use crate::irisgl::array::{Array, set_each};
use crate::irisgl::error::{Error, Outcome, bad, within};
use crate::irisgl::token::*;

/// Depth is a signed 24-bit integer.
pub const Z_MIN: i32 = -0x80_0000;
pub const Z_MAX: i32 = 0x7f_ffff;

/// IRIX's limit was 10. More does no harm.
const MAX_PUSHES: usize = 256;

/// A depth as OpenGL counts it.
pub fn unit_depth(z: i32) -> f64 {
    f64::from(z.clamp(Z_MIN, Z_MAX) - Z_MIN) / f64::from(Z_MAX - Z_MIN)
}

/// 32 rows from the bottom, each with its leftmost pixel in the top bit.
pub type Pattern = [u32; 32];

/// What each layer of planes has of its own.
#[derive(Clone, Copy)]
pub struct Pen {
    /// RGBA, or an index in the first component.
    pub color: Vec4,
    pub index_mask: i32,
    /// 0xAABBGGRR.
    pub rgb_mask: i32,
    pub front: bool,
    pub back: bool,
    pub left: bool,
    pub right: bool,
}

impl Default for Pen {
    fn default() -> Self {
        Self { color: Vec4::W, index_mask: !0, rgb_mask: !0, front: false, back: true, left: true, right: false }
    }
}

/// What pushattributes saves.
#[derive(Clone, Copy)]
pub struct Attributes {
    pub pens: [Pen; 4],
    pub drawmode: i32,
    pub zdraw: bool,
    pub font: i32,
    pub linestyle: i32,
    pub lsrepeat: i32,
    pub linewidth: f32,
    pub pattern: i32,
    pub logicop: i32,
    pub shademodel: i32,
}

impl Default for Attributes {
    fn default() -> Self {
        Self {
            pens: [Pen::default(); 4],
            drawmode: NORMALDRAW,
            zdraw: false,
            font: 0,
            linestyle: 0,
            lsrepeat: 1,
            linewidth: 1.0,
            pattern: 0,
            logicop: LO_SRC,
            shademodel: GOURAUD,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Modes {
    pub point_size: f32,
    pub smooth_points: bool,
    pub smooth_lines: bool,
    pub smooth_polygons: bool,
    pub subpixel: bool,
    pub concave: bool,
    pub backface: bool,
    pub frontface: bool,
    pub polymode: i32,
    pub displacement: f32,
    pub normalize: bool,
    pub dither: bool,
    pub zbuffer: bool,
    pub zfunction: i32,
    pub zwritemask: i32,
    /// ZSRC_COLOR.
    pub compares_color: bool,
    pub depth_range: [i32; 2],
    /// The function, reference and mask; and what to do on failing, on failing in depth, and on passing.
    pub stencil: Option<([i32; 3], [i32; 3])>,
    pub stencil_mask: i32,
    /// The function and the reference.
    pub afunction: [i32; 2],
    pub blend: [i32; 2],
    pub blend_color: [f32; 4],
    pub multisample: bool,
    pub msalpha: i32,
    pub msmask: (f32, bool),
    pub mspattern: i32,
    pub is_foggy: bool,
    pub fog: Fog,
    pub depthcue: bool,
    pub cue: Cue,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Fog {
    pub mode: i32,
    pub density: f32,
    pub range: [f32; 2],
    pub color: [f32; 3],
}

/// Depth cueing's ramp.
#[derive(Clone, Copy)]
pub struct Cue {
    dim: Vec4,
    bright: Vec4,
    range: [i32; 2],
}

impl Default for Modes {
    fn default() -> Self {
        Self {
            point_size: 1.0,
            smooth_points: false,
            smooth_lines: false,
            smooth_polygons: false,
            subpixel: false,
            concave: false,
            backface: false,
            frontface: false,
            polymode: PYM_FILL,
            displacement: 0.0,
            normalize: false,
            dither: true,
            zbuffer: false,
            zfunction: ZF_LEQUAL,
            zwritemask: !0,
            compares_color: false,
            depth_range: [Z_MIN, Z_MAX],
            stencil: None,
            stencil_mask: 0xff,
            afunction: [AF_ALWAYS, 0],
            blend: [BF_ONE, BF_ZERO],
            blend_color: [0.0; 4],
            multisample: true,
            msalpha: MSA_ALPHA,
            msmask: (1.0, false),
            mspattern: MSP_DEFAULT,
            is_foggy: false,
            fog: Fog { mode: FG_VTX_EXP, density: 0.0, range: [0.0, 1.0], color: [0.0; 3] },
            depthcue: false,
            cue: Cue { dim: Vec4::W, bright: Vec4::new(7.0, 0.0, 0.0, 1.0), range: [Z_MIN, Z_MAX] },
        }
    }
}

impl Modes {
    /// The window's depth for one from -1 to 1.
    pub fn depth(&self, z: f32) -> f32 {
        let [near, far] = self.depth_range.map(|z| z as f32);
        near + (far - near) * (z + 1.0) / 2.0
    }

    /// The colour that depth cueing gives a point in clip coordinates.
    pub fn cued(&self, clip: Vec4) -> Vec4 {
        let [near, far] = self.cue.range.map(|z| z as f32);
        let along = (self.depth(if clip.w > 0.0 { clip.z / clip.w } else { -1.0 }) - near) / (far - near);
        self.cue.bright.lerp(self.cue.dim, if along > 0.0 { along.min(1.0) } else { 0.0 })
    }
}

/// How many parameters fogvertex reads.
pub fn fog_length(mode: i32) -> i32 {
    match mode {
        FG_VTX_LIN | FG_PIX_LIN => 5,
        FG_VTX_EXP..=FG_PIX_EXP2 => 4,
        _ => 0,
    }
}

impl IrisGl {
    pub fn set_pen(&mut self, change: impl FnOnce(&mut Pen)) -> Outcome {
        change(self.window.pen_mut());
        Ok(())
    }

    pub fn set_attribute(&mut self, change: impl FnOnce(&mut Attributes)) -> Outcome {
        change(&mut self.window.attributes);
        Ok(())
    }

    pub fn attribute<T>(&self, read: impl FnOnce(&Attributes) -> T) -> Outcome<T> {
        Ok(read(&self.window.attributes))
    }

    pub fn set_mode(&mut self, change: impl FnOnce(&mut Modes)) -> Outcome {
        change(&mut self.window.modes);
        Ok(())
    }

    pub fn mode<T>(&self, read: impl FnOnce(&Modes) -> T) -> Outcome<T> {
        Ok(read(&self.window.modes))
    }

    pub fn pushattributes(&mut self) -> Outcome {
        if self.window.attribute_stack.len() == MAX_PUSHES {
            return Err(Error::State("the stack is full"));
        }
        self.window.attribute_stack.push(self.window.attributes);
        Ok(())
    }

    pub fn popattributes(&mut self) -> Outcome {
        self.window.attributes = self.window.attribute_stack.pop().ok_or(Error::State("the stack is empty"))?;
        Ok(())
    }

    pub fn deflinestyle(&mut self, index: i32, style: i32) -> Outcome {
        self.linestyles.insert(within("number for a style", index & 0xffff, 1..)? as i16 as i32, style as u16);
        Ok(())
    }

    /// Rows are 16-bit words, from the bottom.
    pub fn defpattern(&mut self, index: i32, size: i32, mask: &Array) -> Outcome {
        if index == 0 || ![PATTERN_16, PATTERN_32, PATTERN_64].contains(&size) {
            return Err(if index == 0 { bad("number for a pattern", index) } else { bad("size", size) });
        }
        let (size, mut pattern) = (size as usize, [0; 32]);
        let word = |row: usize, half: usize| Ok(mask.int((row % size * size + half * 16 % size) / 16)? as u16);
        for (row, bits) in pattern.iter_mut().enumerate() {
            let halves: [Outcome<u16>; 2] = [word(row, 0), word(row, 1)];
            *bits = halves.into_iter().try_fold(0, |bits, half| half.map(|half| bits << 16 | u32::from(half)))?;
        }
        self.patterns.insert(index, pattern);
        if size == 64 { Err(Error::Unemulated("more of a pattern than its lower left 32x32")) } else { Ok(()) }
    }

    pub fn zwritemask(&mut self, mask: i32) -> Outcome {
        self.set_mode(|now| now.zwritemask = mask)
    }

    pub fn zsource(&mut self, source: i32) -> Outcome {
        self.window.modes.compares_color = source == ZSRC_COLOR;
        if source == ZSRC_COLOR { Err(Error::Unemulated("comparing colours; every pixel passes")) } else { Ok(()) }
    }

    pub fn getdepth(&self, near: &Array, far: &Array) -> Outcome {
        set_each(&[near, far], self.window.modes.depth_range)
    }

    pub fn stencil(&mut self, is_enabled: i32, test: [i32; 3], operations: [i32; 3]) -> Outcome {
        self.set_mode(|now| now.stencil = (is_enabled != 0).then_some((test, operations)))
    }

    pub fn getmultisample(&self) -> Outcome<bool> {
        Ok(self.window.modes.multisample && self.visual().is_some_and(|visual| visual.samples > 0))
    }

    pub fn fogvertex(&mut self, mode: i32, parameters: &Array) -> Outcome {
        let modes = &mut self.window.modes;
        match fog_length(within("mode", mode, FG_OFF..=FG_PIX_EXP2)?) {
            5 => modes.fog = Fog { mode, range: parameters.floats(0)?, color: parameters.floats(2)?, ..modes.fog },
            4 => {
                modes.fog =
                    Fog { mode, density: parameters.number(0)? as f32, color: parameters.floats(1)?, ..modes.fog }
            }
            _ => modes.is_foggy = mode == FG_ON,
        }
        Ok(())
    }

    pub fn lshaderange(&mut self, dim: i32, bright: i32, range: [i32; 2]) -> Outcome {
        let [dim, bright] = [dim, bright].map(|index| Vec4::W.with_x(index as f32));
        self.set_mode(|now| now.cue = Cue { dim, bright, range })
    }

    pub fn lrgbrange(&mut self, dim: [i32; 3], bright: [i32; 3], range: [i32; 2]) -> Outcome {
        let [dim, bright] =
            [dim, bright].map(|rgb| glam::Vec3::from(rgb.map(|level| level as f32)).extend(255.0) / 255.0);
        self.set_mode(|now| now.cue = Cue { dim, bright, range })
    }
}
