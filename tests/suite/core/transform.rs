//! Coordinate transformations, clipping and the raster position (2.10 to 2.12).

use tramline::token::*;

use super::{WHITE, rig};
use crate::common::{Outcome, assert_near};

#[test]
fn matrices_multiply_on_the_right() -> Outcome {
    let mut rig = rig([1, 1]);
    let mut gl = rig.gl();
    gl.translate(1.0, 2.0, 3.0)?;
    gl.rotate(90.0, 0.0, 0.0, 5.0)?;
    gl.scale(2.0, 3.0, 4.0)?;
    assert_near(rig.get(MODELVIEW_MATRIX), [0., 2., 0., 0., -3., 0., 0., 0., 0., 0., 4., 0., 1., 2., 3., 1.], 1e-6);
    Ok(())
}

#[test]
fn the_raster_position_passes_through_every_transform() -> Outcome {
    let mut rig = rig([100, 100]);
    let mut gl = rig.gl();
    gl.matrix_mode(PROJECTION)?;
    gl.load_identity()?;
    gl.frustum([-1.0, 1.0, -1.0, 1.0, 1.0, 3.0])?;
    gl.matrix_mode(TEXTURE)?;
    gl.translate(1.0, 0.0, 0.0)?;
    gl.viewport(10, 20, 40, 80)?;
    gl.depth_range(0.5, 1.0)?;
    gl.tex_coord([0.25, 0.5, 0.0, 1.0])?;
    gl.color([2.0, 0.5, -1.0, 1.0])?;
    // Clip coordinates (1, -1, 1, 2).
    gl.raster_pos([1.0, -1.0, -2.0, 1.0])?;
    assert_near(rig.get(CURRENT_RASTER_POSITION), [40.0, 40.0, 0.875, 2.0], 1e-5);
    assert_near(rig.get(CURRENT_RASTER_TEXTURE_COORDS), [1.25, 0.5, 0.0, 1.0], 1e-6);
    assert_near(rig.get(CURRENT_RASTER_COLOR), [1.0, 0.5, 0.0, 1.0], 1e-6);

    rig.gl().raster_pos([0.0, 0.0, -4.0, 1.0])?;
    assert_eq!(rig.get(CURRENT_RASTER_POSITION_VALID), [0.0]);
    Ok(())
}

#[test]
fn a_clip_plane_is_fixed_by_the_modelview_matrix_of_its_time() -> Outcome {
    let mut rig = rig([6, 1]);
    let mut gl = rig.gl();
    gl.translate(2.0, 0.0, 0.0)?;
    gl.clip_plane(CLIP_PLANE0, [1.0, 0.0, 0.0, 0.0])?;
    gl.load_identity()?;
    gl.clip_plane(CLIP_PLANE5, [-1.0, 0.0, 0.0, 5.0])?;
    gl.enable(CLIP_PLANE0).and(gl.enable(CLIP_PLANE5))?;
    assert_eq!(gl.get_clip_plane(CLIP_PLANE0)?.doubles().collect::<Vec<_>>(), [1.0, 0.0, 0.0, -2.0]);
    rig.fill(WHITE, 0.5)?;
    assert_eq!(rig.sketch(), ["..###."]);
    Ok(())
}

#[test]
fn primitives_far_larger_than_the_window_are_clipped_to_all_of_it() -> Outcome {
    for far in [1e5, 3e8, 1e20, 1e38] {
        let mut rig = rig([4, 3]);
        rig.draw(LINES, &[[-far, 1.5, 0.5], [far, 1.5, 0.5]])?;
        assert_eq!(rig.sketch(), ["....", "####", "...."], "{far}");
        rig.draw(TRIANGLES, &[[-far, -far, 0.5], [far, -far, 0.5], [0.0, far, 0.5]])?;
        assert_eq!(rig.sketch(), ["####"; 3], "{far}");
    }
    Ok(())
}

#[test]
fn texture_coordinates_are_generated_in_each_mode() -> Outcome {
    let mut rig = rig([8, 8]);
    let mut gl = rig.gl();
    gl.translate(1.0, 0.0, 0.0)?;
    gl.tex_gen(S, TEXTURE_GEN_MODE, &[OBJECT_LINEAR as f32])?;
    gl.tex_gen(S, OBJECT_PLANE, &[2.0, 0.0, 0.0, 1.0])?;
    gl.tex_gen(R, EYE_PLANE, &[1.0, 0.0, 0.0, 0.0])?;
    gl.translate(2.0, 0.0, 0.0)?;
    gl.tex_gen(T, TEXTURE_GEN_MODE, &[SPHERE_MAP as f32])?;
    [TEXTURE_GEN_S, TEXTURE_GEN_T, TEXTURE_GEN_R].into_iter().try_for_each(|cap| gl.enable(cap))?;
    // The eye sees (3, 4, 0), which reflects to (0.6, 0.8, 0): m is 2√2.
    gl.raster_pos([0.0, 4.0, 0.0, 1.0])?;
    assert_near(rig.get(CURRENT_RASTER_TEXTURE_COORDS), [1.0, 0.8 / 8f64.sqrt() + 0.5, 2.0, 1.0], 1e-5);
    Ok(())
}

#[test]
fn the_viewport_is_clamped_to_the_machines_limit() -> Outcome {
    let mut rig = crate::common::Rig::new("vpro-v10", [1, 1]);
    rig.gl().viewport(-5, 0, 5000, 10)?;
    assert_eq!(rig.get(VIEWPORT), [-5.0, 0.0, 3840.0, 10.0]);
    Ok(())
}
