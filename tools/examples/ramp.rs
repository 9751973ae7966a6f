//! Draws a ramp of 256 greys as a texture on three machines, and counts the greys that each one keeps.
//!
//!     cargo run --example ramp

use std::collections::BTreeSet;
use std::error::Error;

use tramline::token::*;
use tramline::{Context, Drawable, Gl, GlError, Machine, Options, Pipe, Visual};

const WIDTH: u32 = 256;

pub fn main() -> Result<(), Box<dyn Error>> {
    for machine in ["indigo2-high", "indigo2-high-tram", "ir"] {
        println!("{}", describe(machine)?);
    }
    Ok(())
}

pub fn describe(machine: &str) -> Result<String, Box<dyn Error>> {
    let pipe = Pipe::new(Machine::load(machine)?, Options::default());
    let window = Drawable::new(&pipe, Visual::default(), [WIDTH, 16])?;
    let mut context = Context::new(&pipe, window.visual());
    context.make_current(&window);
    draw(context.gl())?;
    context.swap_buffers(&window);

    let greys: BTreeSet<u16> = window.read_color().iter().map(|&[red, ..]| red).collect();
    let quirks: Vec<_> = pipe.report().quirks.iter().map(|quirk| quirk.id.id()).collect();
    Ok(format!("{machine}: {} greys; quirks: [{}]", greys.len(), quirks.join(", ")))
}

fn draw(mut gl: Gl<'_>) -> Result<(), GlError> {
    let ramp: Vec<u8> = (0..=u8::MAX).flat_map(|grey| [grey; 3]).collect();
    gl.disable(DITHER)?;
    gl.enable(TEXTURE_2D)?;
    gl.tex_env(TEXTURE_ENV, TEXTURE_ENV_MODE, &[DECAL as f32])?;
    gl.tex_parameter(TEXTURE_2D, TEXTURE_MIN_FILTER, &[NEAREST as f32])?;
    gl.tex_parameter(TEXTURE_2D, TEXTURE_MAG_FILTER, &[NEAREST as f32])?;
    gl.tex_image_2d(TEXTURE_2D, 0, RGB8, WIDTH as i32, 1, 0, RGB, UNSIGNED_BYTE, Some(&ramp))?;

    gl.begin(QUADS)?;
    for [s, t] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
        gl.tex_coord([s, t, 0.0, 1.0])?;
        gl.vertex([2.0 * s - 1.0, 2.0 * t - 1.0, 0.0, 1.0])?;
    }
    gl.end()
}
