//! The primitives and states that data sheets quote. tools/datasheet includes this file too, so it keeps to the public
//! API, which it takes from its parent.

use std::fmt;

use super::token::*;
use super::{Gl, GlError};

/// The most pixels that the primitives span.
pub const WINDOW: u32 = 512;

/// What is counted.
#[derive(Clone, Copy, PartialEq)]
pub enum Primitive {
    Mesh,
    Triangles,
    Quads,
    Lines,
    Points,
    /// The pixels of a mesh.
    Fill,
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mesh => "Mesh triangles",
            Self::Triangles => "Independent triangles",
            Self::Quads => "Strip quads",
            Self::Lines => "Lines",
            Self::Points => "Points",
            Self::Fill => "Pixels",
        })
    }
}

bitflags::bitflags! {
    /// Departures from Gouraud shading with a depth test.
    #[derive(Clone, Copy)]
    pub struct State: u8 {
        const FLAT = 1;
        /// By one infinite light.
        const LIT = 2;
        /// With 16-bit texels.
        const TEXTURED = 4;
        /// By multisampling.
        const ANTIALIASED = 8;
    }
}

/// A texture is trilinear if `mipmapped`, or else bilinear.
pub fn prepare(gl: &mut Gl<'_>, state: State, mipmapped: bool) -> Result<(), GlError> {
    gl.enable(DEPTH_TEST)?;
    gl.depth_func(LEQUAL)?;
    gl.shade_model(if state.contains(State::FLAT) { FLAT } else { SMOOTH })?;
    if state.contains(State::LIT) {
        gl.enable(LIGHTING)?;
        gl.enable(LIGHT0)?;
    }
    if state.contains(State::TEXTURED) {
        load_texture(gl, 1, RGB5, 64, mipmapped)?;
    }
    Ok(())
}

/// A `run` of primitives, along a row of cells `side` pixels square. It turns back at the window's edges.
pub fn band(primitive: Primitive, run: u32, side: u32, row: u32) -> (u32, Vec<[f32; 3]>) {
    let cells = WINDOW / side;
    let corner = |index: u32| {
        let column = cells - (index / 2 % (2 * cells)).abs_diff(cells);
        [(column * side) as f32, ((row % cells + index % 2) * side) as f32, 0.0]
    };
    let (mode, indices): (_, Vec<_>) = match primitive {
        Primitive::Mesh | Primitive::Fill => (TRIANGLE_STRIP, (0..run + 2).collect()),
        Primitive::Triangles => (TRIANGLES, (0..run).flat_map(|first| first..first + 3).collect()),
        Primitive::Quads => (QUAD_STRIP, (0..2 * run + 2).collect()),
        Primitive::Lines => (LINE_STRIP, (0..=run).collect()),
        Primitive::Points => (POINTS, (0..run).collect()),
    };
    (mode, indices.into_iter().map(corner).collect())
}

/// Only the attributes that the state uses are sent. They all follow from the position.
pub fn send_calls(gl: &mut Gl<'_>, state: State, mode: u32, vertices: &[[f32; 3]]) -> Result<(), GlError> {
    gl.begin(mode)?;
    for &[x, y, z] in vertices {
        if state.contains(State::TEXTURED) {
            gl.tex_coord([x / 48.0, y / 48.0, 0.0, 1.0])?;
        }
        if state.contains(State::LIT) {
            gl.normal([0.0, 0.0, 1.0])?;
        } else if !state.contains(State::FLAT) {
            gl.color([x / WINDOW as f32, y / WINDOW as f32, 0.5, 1.0])?;
        }
        gl.vertex([x, y, z, 1.0])?;
    }
    gl.end()
}

/// Makes a square grey texture current, with the calls in the order that RealityEngine needs.
pub fn load_texture(gl: &mut Gl<'_>, name: u32, format: u32, side: i32, mipmapped: bool) -> Result<(), GlError> {
    gl.bind_texture(TEXTURE_2D, name)?;
    gl.enable(TEXTURE_2D)?;
    gl.tex_env(TEXTURE_ENV, TEXTURE_ENV_MODE, &[MODULATE as f32])?;
    let (filter, last_level) = if mipmapped { (LINEAR_MIPMAP_LINEAR, side.ilog2() as i32) } else { (LINEAR, 0) };
    gl.tex_parameter(TEXTURE_2D, TEXTURE_MIN_FILTER, &[filter as f32])?;
    let texels = vec![128; (4 * side * side) as usize];
    (0..=last_level).try_for_each(|level| {
        gl.tex_image_2d(TEXTURE_2D, level, format, side >> level, side >> level, 0, RGBA, UNSIGNED_BYTE, Some(&texels))
    })
}
