//! The fragment stages' registers. `None` switches a stage off, as does a drawable without the buffer it needs.

use std::sync::Arc;

use super::Buffer;
use crate::board::geometry::{Lighting, Material, UNITS};
use crate::board::texture::{Curve, Unit};

/// The default is OpenGL's initial state, without dithering and with no colour buffer selected.
#[derive(Clone, Debug, Default)]
pub struct FragmentState {
    pub units: [Option<Unit>; UNITS],
    pub lighting: Option<Arc<FragmentLighting>>,
    pub fog: Option<Fog>,
    /// SGIX_reference_plane: window z is `x * a + y * b + c`, whatever the vertices say.
    pub reference_plane: Option<[f32; 3]>,
    /// Rows from the bottom; bit `x % 32` of a row lets column `x` through.
    pub polygon_stipple: Option<Arc<[u32; 32]>>,
    /// `None` makes all of a pixel's samples follow its centre.
    pub multisample: Option<Multisample>,
    pub alpha_test: Option<(Compare, f32)>,
    pub stencil_test: Option<StencilTest>,
    pub depth_test: Option<Compare>,
    pub combine: Combine,
    /// The one buffer whose colour `combine` meets, for all that are written. `None` is OpenGL's way: each its own.
    pub destination: Option<Buffer>,
    pub output: Output,
}

/// Where writes land: the part of the state that glClear and glAccum obey too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Output {
    pub buffers: Buffers,
    pub scissor: Option<Rect>,
    pub dither: bool,
    /// Writable bits of red, green, blue and alpha: all or none of each, or the index mask in red.
    pub color_mask: [u16; 4],
    /// Writable bits of a 24-bit depth. A buffer of fewer bits takes the top ones.
    pub depth_mask: u32,
    pub stencil_mask: u8,
}

impl Default for Output {
    fn default() -> Self {
        Self {
            buffers: Buffers::empty(),
            scissor: None,
            dither: false,
            color_mask: [!0; 4],
            depth_mask: !0,
            stencil_mask: !0,
        }
    }
}

bitflags::bitflags! {
    /// Colour buffers. Without stereo there are only the left two, which come first.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Buffers: u8 {
        const FRONT = 1;
        const BACK = 2;
        const FRONT_RIGHT = 4;
        const BACK_RIGHT = 8;
    }
}

impl Buffers {
    /// The ones that are shown.
    pub const FRONTS: Self = Self::FRONT.union(Self::FRONT_RIGHT);
}

/// Pixels from `x`, `y` (the lower left corner) on. It may reach outside the drawable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

/// In the order of GL_NEVER to GL_ALWAYS: bit 0 passes less, bit 1 equal and bit 2 greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always,
}

/// SGIX_fragment_lighting. Terms that follow a colour take the fragment's, before it is textured.
#[derive(Clone, Debug)]
pub struct FragmentLighting {
    pub model: Lighting,
    /// Front and back.
    pub materials: [Material; 2],
    /// A primitive has one normal: that of the vertex that would colour it under flat shading.
    pub flat_normals: bool,
    pub env: LightEnv,
}

/// How the lit colour meets the textured one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LightEnv {
    Replace,
    Modulate,
    Add,
}

#[derive(Clone, Debug)]
pub struct Fog {
    pub mode: FogMode,
    /// SGIX_fog_offset: taken from each fragment's distance.
    pub offset: Option<f32>,
    /// In colour-index mode, the fog index in red.
    pub color: [f32; 4],
}

#[derive(Clone, Debug)]
pub enum FogMode {
    Linear {
        start: f32,
        end: f32,
    },
    Exp(f32),
    Exp2(f32),
    /// SGIS_fog_function: from distance to fog factor.
    Function(Curve),
}

/// SGIS_multisample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Multisample {
    pub alpha_to_mask: bool,
    pub alpha_to_one: bool,
    /// The mask's coverage, and whether it is inverted.
    pub mask: Option<(f32, bool)>,
    /// 0 for one pass, 1 and 2 for the two-pass patterns, 3 to 6 for the four-pass ones.
    pub pattern: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilTest {
    pub compare: Compare,
    pub reference: u8,
    pub mask: u8,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub pass: StencilOp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
}

/// How a fragment meets the colour already in the buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Combine {
    #[default]
    Replace,
    Blend(Blend),
    /// The low four bits of GL_CLEAR to GL_SET, which are the operation's truth table.
    Logic(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blend {
    pub equation: Equation,
    pub source: Factor,
    pub destination: Factor,
    pub constant: [f32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
    /// SGIX_blend_alpha_minmax: the whole colour whose alpha is less, or greater.
    AlphaMin,
    AlphaMax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Zero,
    One,
    SrcColor,
    OneMinusSrcColor,
    DstColor,
    OneMinusDstColor,
    SrcAlpha,
    OneMinusSrcAlpha,
    DstAlpha,
    OneMinusDstAlpha,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
    SrcAlphaSaturate,
}
