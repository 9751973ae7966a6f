//! The lighting equation and shading (2.13), and fog (3.10).

use tramline::token::*;

use super::{WHITE, rig};
use crate::common::{Outcome, Rig, assert_near};

/// One pixel, with the first light on and no ambient light.
fn lit() -> Result<Rig, tramline::GlError> {
    let mut rig = rig([1, 1]);
    let mut gl = rig.gl();
    gl.enable(LIGHTING).and(gl.enable(LIGHT0))?;
    gl.light_model(LIGHT_MODEL_AMBIENT, &[0.0; 4])?;
    Ok(rig)
}

/// The red of a vertex at the origin.
fn red(rig: &mut Rig) -> [f64; 1] {
    rig.gl().raster_pos([0.0, 0.0, 0.0, 1.0]).unwrap();
    [rig.get(CURRENT_RASTER_COLOR)[0]]
}

#[test]
fn the_terms_add_up() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.light_model(LIGHT_MODEL_AMBIENT, &[0.5; 4])?;
    gl.light(LIGHT0, AMBIENT, &[0.25; 4])?;
    gl.material(FRONT, EMISSION, &[0.05; 4])?;
    gl.material(FRONT, DIFFUSE, &[0.5; 4])?;
    gl.material(FRONT, SPECULAR, &[0.25; 4])?;
    gl.material(FRONT, SHININESS, &[2.0])?;
    gl.normal([0.6, 0.0, 0.8])?;
    assert_near(red(&mut rig), [0.05 + 0.2 * 0.5 + 0.2 * 0.25 + 0.8 * 0.5 + 0.64 * 0.25], 2e-3);
    assert_eq!(rig.get(CURRENT_RASTER_COLOR)[3], 0.5);
    Ok(())
}

#[test]
fn a_spot_light_fades_with_distance_and_angle() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.translate(0.0, 0.0, 2.0)?;
    gl.light(LIGHT0, POSITION, &[0.0, 0.0, 0.0, 1.0])?;
    gl.light(LIGHT0, SPOT_DIRECTION, &[0.6, 0.0, -0.8])?;
    gl.load_identity()?;
    gl.light(LIGHT0, LINEAR_ATTENUATION, &[0.25])?;
    gl.light(LIGHT0, QUADRATIC_ATTENUATION, &[0.125])?;
    gl.light(LIGHT0, SPOT_EXPONENT, &[2.0])?;
    gl.light(LIGHT0, SPOT_CUTOFF, &[40.0])?;
    assert_near(red(&mut rig), [0.8 * 0.64 / 2.0], 2e-3);
    rig.gl().light(LIGHT0, SPOT_CUTOFF, &[35.0])?;
    assert_eq!(red(&mut rig), [0.0]);
    Ok(())
}

#[test]
fn a_vertex_at_infinity_is_lit_from_the_opposite_direction() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.light(LIGHT0, POSITION, &[5.0, 6.0, 7.0, 1.0])?;
    gl.normal([0.6, 0.0, 0.8])?;
    // With no far plane, the point straight ahead is in view.
    gl.matrix_mode(PROJECTION)?;
    gl.load_matrix([1., 0., 0., 0., 0., 1., 0., 0., 0., 0., -1., -1., 0., 0., -2., 0.])?;
    gl.raster_pos([0.0, 0.0, -1.0, 0.0])?;
    assert_near([rig.get(CURRENT_RASTER_COLOR)[0]], [0.8 * 0.8], 1e-3);
    Ok(())
}

#[test]
fn a_face_turned_from_the_highlight_has_none_however_dull_it_is() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.light(LIGHT0, POSITION, &[1.0, 0.0, 0.0, 0.0])?;
    gl.material(FRONT, SPECULAR, &[1.0; 4]).and(gl.material(FRONT, SHININESS, &[0.01]))?;
    gl.normal([0.6, 0.0, -0.8])?;
    assert_near(red(&mut rig), [0.6 * 0.8], 1e-3);
    Ok(())
}

#[test]
fn normals_are_rescaled_or_normalized_on_request() -> Outcome {
    for (cap, length) in [(DITHER, 0.25), (RESCALE_NORMAL, 0.5), (NORMALIZE, 1.0)] {
        let mut rig = lit()?;
        let mut gl = rig.gl();
        gl.scale(2.0, 2.0, 2.0).and(gl.normal([0.0, 0.0, 0.5])).and(gl.enable(cap))?;
        assert_near(red(&mut rig), [0.8 * length], 1e-3);
    }
    Ok(())
}

#[test]
fn a_material_keeps_the_last_colour_that_it_followed() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.color_material(FRONT, DIFFUSE)?;
    gl.enable(COLOR_MATERIAL)?;
    gl.color([0.5; 4])?;
    gl.material(FRONT, DIFFUSE, &[0.125; 4])?;
    assert_near(red(&mut rig), [0.5], 1e-3);

    let mut gl = rig.gl();
    gl.color([0.25; 4]).and(gl.disable(COLOR_MATERIAL)).and(gl.color(WHITE))?;
    assert_eq!(gl.get_material(FRONT, DIFFUSE)?.floats().next(), Some(0.25));
    assert_eq!(gl.get_material(BACK, DIFFUSE)?.floats().next(), Some(0.8));
    rig.fill(WHITE, 0.5)?;
    assert_eq!(rig.pixel(0, 0), [64; 4]);
    Ok(())
}

#[test]
fn a_material_may_change_between_vertices() -> Outcome {
    let mut rig = rig([2, 1]);
    let mut gl = rig.gl();
    gl.enable(LIGHTING).and(gl.light_model(LIGHT_MODEL_AMBIENT, &[0.0; 4]))?;
    gl.begin(POINTS)?;
    for (x, emission) in [(0.5, [1.0, 0.0, 0.0, 1.0]), (1.5, [0.0, 1.0, 0.0, 1.0])] {
        gl.material(FRONT, EMISSION, &emission).and(gl.vertex([x, 0.5, 0.5, 1.0]))?;
    }
    gl.end()?;
    assert_eq!(rig.pixels(), [[255, 0, 0, 255], [0, 255, 0, 255]]);
    Ok(())
}

#[test]
fn two_sided_lighting_gives_back_faces_their_own_material_and_normal() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.material(BACK, DIFFUSE, &[0.0, 1.0, 0.0, 1.0]).and(gl.normal([0.0, 0.0, -1.0])).and(gl.front_face(CW))?;
    for (two_sided, expected) in [(0.0, [0, 0, 0, 255]), (1.0, [0, 255, 0, 255])] {
        rig.gl().light_model(LIGHT_MODEL_TWO_SIDE, &[two_sided])?;
        rig.fill(WHITE, 0.5)?;
        assert_eq!(rig.pixel(0, 0), expected);
    }
    Ok(())
}

#[test]
fn a_separate_specular_colour_is_added_after_texturing() -> Outcome {
    let mut rig = lit()?;
    let mut gl = rig.gl();
    gl.material(FRONT, SPECULAR, &[0.4; 4])?;
    gl.tex_image_2d(TEXTURE_2D, 0, LUMINANCE, 1, 1, 0, LUMINANCE, UNSIGNED_BYTE, Some(&[0]))?;
    gl.enable(TEXTURE_2D)?;
    for (control, expected) in [(SINGLE_COLOR, 0), (SEPARATE_SPECULAR_COLOR, 102)] {
        rig.gl().light_model(LIGHT_MODEL_COLOR_CONTROL, &[control as f32])?;
        rig.fill(WHITE, 0.5)?;
        assert_eq!(rig.pixel(0, 0)[0], expected);
    }
    Ok(())
}

/// Table 2.9.
#[test]
fn flat_shading_takes_the_provoking_vertex() -> Outcome {
    let round = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    let zigzag = [round[0], round[1], round[3], round[2]];
    let cases = [
        (POLYGON, round, 0),
        (QUADS, round, 3),
        (QUAD_STRIP, zigzag, 3),
        (TRIANGLE_STRIP, zigzag, 2),
        (TRIANGLE_FAN, round, 2),
    ];
    for (mode, corners, provoking) in cases {
        let mut rig = rig([4, 4]);
        let mut gl = rig.gl();
        gl.shade_model(FLAT).and(gl.begin(mode))?;
        for (index, [x, y]) in (1u8..).zip(corners) {
            gl.color([f32::from(index) / 255.0; 4]).and(gl.vertex([x, y, 0.5, 1.0]))?;
        }
        gl.end()?;
        assert_eq!(rig.pixel(1, 0)[0], provoking + 1, "mode {mode}");
    }
    Ok(())
}

#[test]
fn a_line_to_infinity_is_fogged_by_the_distance_at_which_it_is_clipped() -> Outcome {
    let mut rig = rig([2, 1]);
    let mut gl = rig.gl();
    gl.matrix_mode(PROJECTION).and(gl.load_identity())?;
    gl.ortho([0.0, 2.0, 0.0, 1.0, 0.0, 200.0])?;
    gl.enable(FOG).and(gl.fog(FOG_MODE, &[LINEAR as f32])).and(gl.fog(FOG_END, &[400.0]))?;
    gl.begin(LINES).and(gl.vertex([0.0, 0.5, -100.0, 1.0])).and(gl.vertex([1.0, 0.0, 0.0, 0.0])).and(gl.end())?;
    assert_near([rig.pixel(0, 0)[0], rig.pixel(1, 0)[0]], [0.75 * 255.0; 2], 1.0);
    Ok(())
}

#[test]
fn fog_follows_each_equation() -> Outcome {
    let (exp, exp2) = ((-1.5f64).exp(), (-2.25f64).exp());
    for (mode, factor) in [(LINEAR, 0.75), (EXP, exp), (EXP2, exp2), (FOG_FUNC_SGIS, 0.6)] {
        let mut rig = rig([1, 1]);
        let mut gl = rig.gl();
        // Far enough for z to be the distance from the eye, however that is measured.
        gl.matrix_mode(PROJECTION).and(gl.load_identity())?;
        gl.ortho([0.0, 1.0, 0.0, 1.0, 0.0, 200.0])?;
        gl.enable(FOG).and(gl.fog(FOG_MODE, &[mode as f32])).and(gl.fog(FOG_COLOR, &[0.0, 1.0, 0.0, 0.0]))?;
        gl.fog(FOG_DENSITY, &[0.015]).and(gl.fog(FOG_START, &[50.0])).and(gl.fog(FOG_END, &[250.0]))?;
        gl.fog_func(3, &[0.0, 1.0, 80.0, 0.8, 120.0, 0.4])?;
        rig.fill([1.0, 0.0, 0.0, 1.0], -100.0)?;
        assert_near(rig.pixel(0, 0), [255.0 * factor, 255.0 * (1.0 - factor), 0.0, 255.0], 1.0);
    }
    Ok(())
}
