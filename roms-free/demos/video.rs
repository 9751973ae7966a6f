//! Live video on a waving banner and a wall of monitors. One field arrives in each frame, so moving edges comb.
//! SGIX_interlace puts a field on every other row; without it the host weaves the fields, and loads twice as much.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use super::kit::*;
use super::{Demo, DemoState};
use crate::machine::Quirk;

pub const DEMO: Demo =
    Demo { name: "video", about: "Interlaced video on a waving banner, a field at a time", antialiased: false, start };

const BALL_RADIUS: f32 = 0.084;
const SIDE: usize = 256;
const DARK: u32 = 0x07060F;
const BARS: [u32; 8] = [0xE8E8E8, 0xE8D820, 0x20D0D8, 0x28C840, 0xD030C8, 0xE03028, 0x2838E0, 0x303040];
const TICKER: &str = "TRAMLINE · 60 FIELDS A SECOND · ";

struct Studio {
    wall: u32,
    /// The host's own frame, where the machine cannot weave.
    woven: Option<Vec<u8>>,
    is_primed: bool,
}

fn start(gl: &mut Gl, context: &DemoContext) -> Drawn<Box<dyn DemoState>> {
    let side = SIDE as i32;
    texture(gl, TEXTURE_2D, REPEAT, |gl| {
        gl.tex_image_2d(TEXTURE_2D, 0, RGB8, side, side, 0, RGB, UNSIGNED_BYTE, None)
    })?;
    // RealityEngine advertises the extension but not for textures, which programs knew by its renderer string.
    let interlaces = context.has(Feature::SgixInterlace) && !context.pipe.has(Quirk::NoInterlacedLoad);
    if interlaces {
        gl.enable(INTERLACE_SGIX)?;
    }
    gl.clear_color(rgb(DARK).extend(1.0).into())?;
    gl.enable(DEPTH_TEST)?;
    gl.blend_func(SRC_ALPHA, ONE_MINUS_SRC_ALPHA)?;
    let woven = (!interlaces).then(|| vec![0; 3 * SIDE * SIDE]);
    Ok(Box::new(Studio { wall: compile(gl, wall)?, woven, is_primed: false }))
}

/// The rows of the test card that have the parity of `number`, as they are at that moment.
fn field(number: u32) -> Vec<u8> {
    let sweep = phase(number, 90);
    let ball = vec2(0.5 + 0.4 * sin(TAU * phase(number, 72)), 0.3 + 0.5 * sin(PI * phase(number, 45)));
    let pixel = |x: usize, y: usize| {
        let at = (vec2(x as f32, y as f32) + 0.5) / SIDE as f32;
        // The picture is shown at 4:3.
        let [from_centre, from_ball] = [vec2(0.5, 0.6), ball].map(|point| (at - point) * vec2(4.0 / 3.0, 1.0));
        let card = match y {
            0..36 => rgb(0x101848).lerp(rgb(0xFFE9A8), ticker(x + 3 * (number % 4096) as usize, 35 - y)),
            36..54 => Vec3::splat(at.x),
            _ => dial(from_centre, sweep).unwrap_or(rgb(BARS[x * BARS.len() / SIDE])),
        };
        if from_ball.abs().max_element() > BALL_RADIUS {
            return bytes(card.to_array());
        }
        let shine = gradient(&[0xFFFFFF, 0xFFB030, 0x8A2808], from_ball.distance(vec2(-0.03, 0.03)) / 0.12);
        bytes(card.lerp(shine, ramp(BALL_RADIUS, 0.078, from_ball.length())).to_array())
    };
    let rows = (number as usize % 2..SIDE).step_by(2).map(|y| std::array::from_fn::<_, SIDE, _>(|x| pixel(x, y)));
    Vec::from_iter(rows).into_flattened().into_flattened()
}

/// A radar's face, if `at` is on it.
fn dial(at: Vec2, sweep: f32) -> Option<Vec3> {
    let radius = at.length();
    (radius < 0.33).then(|| {
        let age = (sweep - atan2(at.x, at.y) / TAU).rem_euclid(1.0);
        let off_line = (((radius * 10.0 + 0.5).fract() - 0.5).abs() / 10.0).min(at.abs().min_element());
        let glow = exp(-5.0 * age) + 0.4 * ramp(0.006, 0.001, off_line);
        gradient(&[0x04140E, 0x14A058, 0xD0FFD8], glow).lerp(Vec3::ONE, ramp(0.308, 0.314, radius))
    })
}

/// The ink at a pixel of the endless caption, counted from its top left.
fn ticker(x: usize, y: usize) -> f32 {
    let width = get_raster_width(FontWeight::Bold, RasterHeight::Size32);
    let character = TICKER.chars().nth(x / width % TICKER.chars().count());
    let glyph = character.and_then(|character| get_raster(character, FontWeight::Bold, RasterHeight::Size32));
    f32::from(glyph.and_then(|glyph| glyph.pixel(x % width, y.checked_sub(3)?)).unwrap_or(0)) / 255.0
}

/// Keeps the filter from reaching round to the opposite edge.
fn video_coord(gl: &mut Gl, at: Vec2) -> Drawn {
    tex_coord(gl, (at * (SIDE - 1) as f32 + 0.5) / SIDE as f32)
}

/// Bulging, tinted tubes in an arc.
fn wall(gl: &mut Gl) -> Drawn {
    for (column, row) in (-6..=6).flat_map(|column| (0..4).map(move |row| (column, row))) {
        let tint = gradient(&[0x7C94F0, 0xB088E8, 0x70C8D8, 0x9C9CB8], hash(column, row, 5));
        let place = Mat4::from_rotation_y(0.245 * column as f32)
            * Mat4::from_translation(vec3(0.0, 0.65 + 1.12 * row as f32, -6.0));
        placed(gl, place, |gl| {
            sheet(gl, [6, 6], |gl, at| {
                let off = 2.0 * at - 1.0;
                color(gl, tint * (0.85 - 0.33 * off.length_squared()) * (1.0 - 0.17 * row as f32))?;
                video_coord(gl, at)?;
                let rounded = off * (1.0 - 0.05 * off.length_squared());
                vertex(gl, (rounded * vec2(0.7, 0.53)).extend(-0.07 * off.length_squared()))
            })
        })?;
    }
    Ok(())
}

fn banner(gl: &mut Gl, time: f32) -> Drawn {
    let cloth = |at: Vec2| {
        let wave = 0.24 * sin(7.0 * at.x - 2.2 * at.y - 2.0 * time) + 0.07 * sin(13.0 * at.x + 4.0 * at.y - 3.0 * time);
        vec3(3.8 * (at.x - 0.5), 0.22 + 2.85 * at.y + 0.07 * sin(5.0 * at.x - 2.0 * time), wave)
    };
    sheet(gl, [40, 24], |gl, at| {
        let [across, up] = [Vec2::X, Vec2::Y].map(|way| cloth(at + way * 0.01) - cloth(at));
        color(gl, Vec3::splat(0.4 + 0.68 * across.cross(up).normalize().dot(vec3(-0.5, 0.3, 0.81))))?;
        video_coord(gl, at)?;
        vertex(gl, cloth(at))
    })
}

impl Studio {
    fn receive(&mut self, gl: &mut Gl, number: u32) -> Drawn {
        let (field, parity, side) = (field(number), number as usize % 2, SIDE as i32);
        let Some(woven) = &mut self.woven else {
            return gl.tex_sub_image_2d(
                TEXTURE_2D,
                0,
                0,
                parity as i32,
                side,
                side / 2,
                RGB,
                UNSIGNED_BYTE,
                Some(&field),
            );
        };
        let rows = woven.chunks_mut(3 * SIDE).skip(parity).step_by(2);
        rows.zip(field.chunks(3 * SIDE)).for_each(|(row, line)| row.copy_from_slice(line));
        gl.tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, side, side, RGB, UNSIGNED_BYTE, Some(woven))
    }
}

impl DemoState for Studio {
    fn draw(&mut self, gl: &mut Gl, context: &DemoContext, frame: u32) -> Drawn {
        let time = TAU * phase(frame, 240);
        let eye = around(0.06 * sin(TAU * phase(frame, 720) + 0.9)) * 6.2 + Vec3::Y * 1.5;
        camera(gl, context.projection(42.0, 1.0, 30.0), look_at(eye, vec3(0.0, 1.35, 0.0)))?;
        gl.clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT)?;
        with(gl, &[TEXTURE_2D], |gl| {
            if !std::mem::replace(&mut self.is_primed, true) {
                self.receive(gl, frame)?;
            }
            self.receive(gl, frame + 1)?;
            let screens = |gl: &mut Gl| banner(gl, time).and_then(|()| gl.call_list(self.wall));
            screens(gl)?;
            mirrored(gl, screens)
        })?;
        with(gl, &[BLEND], |gl| {
            sheet(gl, [24, 8], |gl, at| {
                gl.color(rgb(0x1C1A34).lerp(rgb(DARK), at.y).extend(0.5 + 0.5 * ramp(0.0, 0.8, at.y)).into())?;
                vertex(gl, around(at.x) * at.y * 8.0)
            })
        })
    }
}
