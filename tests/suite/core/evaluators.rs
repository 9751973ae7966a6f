//! Evaluators (5.1), seen through feedback.

use tramline::token::*;

use super::render_modes::feedback;
use super::rig;
use crate::common::{Outcome, assert_near, code};

const POINT_MARK: f64 = POINT_TOKEN as f64;

#[test]
fn a_cubic_is_evaluated_over_its_domain_and_leaves_the_current_values() {
    let mut rig = rig([64, 64]);
    let fed = feedback(&mut rig, _3D_COLOR, |rig| {
        let mut gl = rig.gl();
        gl.map1(MAP1_VERTEX_3, 2.0, 6.0, 4, 4, &[0., 0., 0., 9., 0., 64., 0., 9., 64., 64., 0., 9., 64., 0., 1.])?;
        gl.map1(MAP1_COLOR_4, 3.0, 1.0, 4, 2, &[0., 0.5, 0., 1., 1., 1., 1., 1.])?;
        gl.enable(MAP1_VERTEX_3).and(gl.enable(MAP1_COLOR_4))?;
        gl.begin(POINTS).and(gl.eval_coord1(3.0)).and(gl.end())
    });
    // A quarter of the way along, the weights are 27, 27, 9 and 1 in 64.
    assert_near(fed, [POINT_MARK, 10.0, 36.0, 1.0 / 64.0, 0.0, 0.5, 0.0, 1.0], 1e-4);
    assert_eq!(rig.get(CURRENT_COLOR), [1.0; 4]);
}

#[test]
fn a_rational_curve_outranks_a_plain_one_and_draws_a_circle() {
    let fed = feedback(&mut rig([16, 16]), _2D, |rig| {
        let mut gl = rig.gl();
        gl.map1(MAP1_VERTEX_4, 0.0, 1.0, 4, 3, &[10., 0., 0., 1., 10., 10., 0., 1., 0., 20., 0., 2.])?;
        gl.enable(MAP1_VERTEX_3).and(gl.enable(MAP1_VERTEX_4))?;
        gl.map_grid1(8, 0.0, 1.0).and(gl.eval_mesh1(POINT, 0, 8))
    });
    assert_near(fed.chunks(3).map(|point| point[1].hypot(point[2])).collect::<Vec<_>>(), [10.0; 9], 1e-4);
}

/// The plane z = 0.75 x, with x from 0 to 1 along u and y from 0 to 8 along v.
fn ramp(gl: &mut tramline::Gl<'_>) -> Outcome {
    gl.map2(MAP2_VERTEX_3, 0.0, 1.0, 3, 2, 0.0, 1.0, 6, 2, &[0., 0., 0., 1., 0., 0.75, 0., 8., 0., 1., 8., 0.75])?;
    gl.enable(MAP2_VERTEX_3)
}

#[test]
fn a_surface_makes_its_own_normals_and_texture_coordinates() {
    let fed = feedback(&mut rig([8, 8]), _3D_COLOR_TEXTURE, |rig| {
        let mut gl = rig.gl();
        ramp(&mut gl)?;
        gl.map2(MAP2_TEXTURE_COORD_1, 0.0, 1.0, 1, 1, 0.0, 1.0, 1, 2, &[2.0, 6.0])?;
        [AUTO_NORMAL, MAP2_TEXTURE_COORD_1, LIGHTING, LIGHT0].into_iter().try_for_each(|cap| gl.enable(cap))?;
        gl.begin(POINTS).and(gl.eval_coord2([0.5, 0.25])).and(gl.end())
    });
    // The normal is (-0.6, 0, 0.8).
    let grey = 0.04 + 0.8 * 0.8;
    assert_near(fed, [POINT_MARK, 0.5, 2.0, 0.375, grey, grey, grey, 1.0, 3.0, 0.0, 0.0, 1.0], 1e-3);
}

#[test]
fn meshes_cover_the_grid_in_each_mode() -> Outcome {
    let mut rig = rig([2, 8]);
    ramp(&mut rig.gl())?;
    rig.gl().map_grid2(2, 0.0, 1.0, 4, 0.0, 1.0)?;
    assert_eq!(feedback(&mut rig, _2D, |rig| rig.gl().eval_mesh2(POINT, 0, 2, 1, 4)).len(), 3 * 4 * 3);
    assert_eq!(feedback(&mut rig, _2D, |rig| rig.gl().eval_mesh2(LINE, 0, 2, 1, 4)).len(), (2 * 4 + 3 * 3) * 5);
    rig.gl().eval_mesh2(FILL, 0, 2, 1, 3)?;
    assert_eq!(rig.sketch(), ["..", "..", "#.", "#.", "#.", "#.", "..", ".."]);
    Ok(())
}

#[test]
fn control_points_read_back_packed_with_v_varying_faster() -> Outcome {
    let mut rig = rig([1, 1]);
    let mut gl = rig.gl();
    gl.map2(MAP2_INDEX, 1.0, 2.0, 1, 2, 3.0, 4.0, 3, 3, &[0., 1., 9., 2., 3., 9., 4., 5.])?;
    let mut read = |target, query| gl.get_map(target, query).map(|value| value.floats().collect::<Vec<_>>());
    assert_eq!(read(MAP2_INDEX, COEFF)?, [0., 2., 4., 1., 3., 5.]);
    assert_eq!(read(MAP2_INDEX, ORDER)?, [2., 3.]);
    assert_eq!(read(MAP2_INDEX, DOMAIN)?, [1., 2., 3., 4.]);
    assert_eq!(read(MAP1_NORMAL, COEFF)?, [0., 0., 1.]);
    Ok(())
}

#[test]
fn an_endless_mesh_is_refused_and_an_empty_one_draws_nothing() -> Outcome {
    let mut rig = rig([2, 8]);
    let mut gl = rig.gl();
    ramp(&mut gl).and(gl.enable(MAP1_VERTEX_3))?;
    let endless =
        [gl.eval_mesh1(LINE, i32::MIN, i32::MAX), gl.eval_mesh2(FILL, i32::MIN, i32::MAX, i32::MIN, i32::MAX)];
    assert_eq!(endless.map(code), [OUT_OF_MEMORY; 2]);
    assert_eq!(feedback(&mut rig, _2D, |rig| rig.gl().eval_mesh2(LINE, 1, 0, i32::MIN, i32::MAX)).len(), 0);
    Ok(())
}
