//! Surfaces, as triangle strips that face outwards.

use super::*;

pub fn vertex(gl: &mut Gl, at: Vec3) -> Drawn {
    gl.vertex(at.extend(1.0).into())
}

/// The level unit vector that is `turns` round from +z towards +x.
pub fn around(turns: f32) -> Vec3 {
    vec3(sin(TAU * turns), 0.0, cos(TAU * turns))
}

/// A grid over the unit square, for each of whose points `emit` sends a vertex. From the front, u runs right and v up.
pub fn sheet(gl: &mut Gl, [columns, rows]: [u32; 2], mut emit: impl FnMut(&mut Gl, Vec2) -> Drawn) -> Drawn {
    for row in 0..rows {
        gl.begin(TRIANGLE_STRIP)?;
        for (column, row) in (0..=columns).flat_map(|column| [(column, row + 1), (column, row)]) {
            emit(gl, vec2(column as f32 / columns as f32, row as f32 / rows as f32))?;
        }
        gl.end()?;
    }
    Ok(())
}

/// A [`sheet`] with normals, which are found from the shape itself.
pub fn solid(gl: &mut Gl, grid: [u32; 2], shape: impl Fn(Vec2) -> Vec3) -> Drawn {
    const NUDGE: f32 = 1e-3;
    sheet(gl, grid, |gl, at| {
        // A pole has no tangent along u, so the normal is taken from just beside it.
        let near = at.with_y(at.y.clamp(NUDGE, 1.0 - NUDGE));
        let [across, up] = [Vec2::X, Vec2::Y].map(|way| shape(near + way * NUDGE) - shape(near - way * NUDGE));
        gl.normal(across.cross(up).normalize_or(Vec3::Y).into())?;
        vertex(gl, shape(at))
    })
}

/// Turns a profile of radius and height about the y axis.
pub fn lathe(gl: &mut Gl, grid: [u32; 2], profile: impl Fn(f32) -> Vec2) -> Drawn {
    solid(gl, grid, |at| around(at.x) * profile(at.y).x + Vec3::Y * profile(at.y).y)
}

pub fn sphere(gl: &mut Gl, radius: f32) -> Drawn {
    lathe(gl, [32, 16], |up| vec2(sin(PI * up), -cos(PI * up)) * radius)
}

pub fn torus(gl: &mut Gl, radius: f32, thickness: f32) -> Drawn {
    lathe(gl, [72, 10], |turn| vec2(radius + thickness * cos(TAU * turn), thickness * sin(TAU * turn)))
}

/// A torus knot of about unit radius, which goes `laps` times round the y axis and `twists` times through the hole.
pub fn knot(gl: &mut Gl, grid: [u32; 2], [laps, twists]: [f32; 2], thickness: f32) -> Drawn {
    solid(gl, grid, |at| {
        let (out, twist) = (around(laps * at.x), TAU * twists * at.x);
        let away = out * cos(twist) + Vec3::Y * sin(twist);
        let turning = Vec3::Y * cos(twist) - out * sin(twist);
        let ahead = Vec3::Y.cross(out) * laps * (0.68 + 0.32 * cos(twist)) + turning * 0.32 * twists;
        let side = away.cross(ahead).normalize();
        out * 0.68 + away * 0.32 + (away * cos(TAU * at.y) + side * sin(TAU * at.y)) * thickness
    })
}

pub fn cuboid(gl: &mut Gl, centre: Vec3, half: Vec3) -> Drawn {
    gl.begin(QUADS)?;
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let [out, right, up] = [Vec3::AXES[axis] * sign, Vec3::AXES[(axis + 1) % 3] * sign, Vec3::AXES[(axis + 2) % 3]];
        gl.normal(out.into())?;
        for corner in [-right - up, right - up, right + up, up - right] {
            vertex(gl, centre + (out + corner) * half)?;
        }
    }
    gl.end()
}
