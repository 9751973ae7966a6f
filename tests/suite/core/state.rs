//! Queries and the attribute stacks (chapter 6).

use tramline::token::{self, *};
use tramline::{Data, Gl, Options, Visual};

use crate::common::{Outcome, Rig, assert_near, code};

const IDENTITY: &[f64] = &[1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

fn fresh() -> Rig {
    Rig::with("reference", Options::default(), Visual::default(), [5, 3])
}

#[test]
fn initial_values_are_those_of_the_state_tables() {
    let numbers: &[(&[f64], &[u32])] = &[
        (
            &[0.],
            &[
                CURRENT_RASTER_DISTANCE,
                FOG_INDEX,
                FOG_START,
                ALPHA_TEST_REF,
                STENCIL_REF,
                STENCIL_CLEAR_VALUE,
                INDEX_CLEAR_VALUE,
                POLYGON_OFFSET_FACTOR,
                POLYGON_OFFSET_UNITS,
                POLYGON_OFFSET_BIAS_EXT,
                LIGHT_MODEL_LOCAL_VIEWER,
                LIGHT_MODEL_TWO_SIDE,
                ATTRIB_STACK_DEPTH,
                CLIENT_ATTRIB_STACK_DEPTH,
                NAME_STACK_DEPTH,
                SELECTION_BUFFER_SIZE,
                FEEDBACK_BUFFER_SIZE,
                VERTEX_ARRAY_STRIDE,
                COLOR_ARRAY_COUNT_EXT,
                SAMPLE_MASK_INVERT_SGIS,
                POINT_SIZE_MIN_SGIS,
                LIST_BASE,
                INDEX_MODE,
                STEREO,
                AUX_BUFFERS,
            ],
        ),
        (
            &[1.],
            &[
                CURRENT_INDEX,
                CURRENT_RASTER_INDEX,
                CURRENT_RASTER_POSITION_VALID,
                EDGE_FLAG,
                MODELVIEW_STACK_DEPTH,
                PROJECTION_STACK_DEPTH,
                TEXTURE_STACK_DEPTH,
                COLOR_MATRIX_STACK_DEPTH,
                FOG_DENSITY,
                FOG_END,
                POINT_SIZE,
                LINE_WIDTH,
                LINE_STIPPLE_REPEAT,
                DEPTH_WRITEMASK,
                DEPTH_CLEAR_VALUE,
                MAP1_GRID_SEGMENTS,
                DITHER,
                MULTISAMPLE_SGIS,
                SAMPLE_MASK_VALUE_SGIS,
                POINT_FADE_THRESHOLD_SIZE_SGIS,
                FOG_FUNC_POINTS_SGIS,
                RGBA_MODE,
            ],
        ),
        (&[4.], &[VERTEX_ARRAY_SIZE, COLOR_ARRAY_SIZE, TEXTURE_COORD_ARRAY_SIZE]),
        (&[65535.], &[LINE_STIPPLE_PATTERN]),
        (&[0., 1.], &[DEPTH_RANGE, MAP1_GRID_DOMAIN, FOG_FUNC_SGIS]),
        (&[1., 1.], &[MAP2_GRID_SEGMENTS]),
        (&[0., 0., 1.], &[CURRENT_NORMAL]),
        (&[1., 0., 0.], &[DISTANCE_ATTENUATION_SGIS]),
        (&[0.; 4], &[FOG_COLOR, BLEND_COLOR, COLOR_CLEAR_VALUE, ACCUM_CLEAR_VALUE]),
        (&[1.; 4], &[CURRENT_COLOR, CURRENT_RASTER_COLOR, COLOR_WRITEMASK]),
        (&[0., 0., 0., 1.], &[CURRENT_TEXTURE_COORDS, CURRENT_RASTER_POSITION, CURRENT_RASTER_TEXTURE_COORDS]),
        (&[0., 1., 0., 1.], &[MAP2_GRID_DOMAIN]),
        (&[0., 0., 5., 3.], &[VIEWPORT, SCISSOR_BOX]),
        (&[0.2, 0.2, 0.2, 1.], &[LIGHT_MODEL_AMBIENT]),
        (IDENTITY, &[MODELVIEW_MATRIX, PROJECTION_MATRIX, TEXTURE_MATRIX, COLOR_MATRIX]),
    ];
    let tokens: &[(u32, &[u32])] = &[
        (MODELVIEW, &[MATRIX_MODE]),
        (EXP, &[FOG_MODE]),
        (SMOOTH, &[SHADE_MODEL]),
        (FRONT_AND_BACK, &[COLOR_MATERIAL_FACE]),
        (AMBIENT_AND_DIFFUSE, &[COLOR_MATERIAL_PARAMETER]),
        (SINGLE_COLOR, &[LIGHT_MODEL_COLOR_CONTROL]),
        (BACK, &[CULL_FACE_MODE, DRAW_BUFFER, READ_BUFFER]),
        (CCW, &[FRONT_FACE]),
        (ALWAYS, &[ALPHA_TEST_FUNC, STENCIL_FUNC]),
        (KEEP, &[STENCIL_FAIL, STENCIL_PASS_DEPTH_FAIL, STENCIL_PASS_DEPTH_PASS]),
        (LESS, &[DEPTH_FUNC]),
        (ONE, &[BLEND_SRC]),
        (ZERO, &[BLEND_DST]),
        (FUNC_ADD, &[BLEND_EQUATION]),
        (COPY, &[LOGIC_OP_MODE]),
        (FLOAT, &[VERTEX_ARRAY_TYPE, NORMAL_ARRAY_TYPE, COLOR_ARRAY_TYPE, INDEX_ARRAY_TYPE, TEXTURE_COORD_ARRAY_TYPE]),
        (DONT_CARE, &[PERSPECTIVE_CORRECTION_HINT, POINT_SMOOTH_HINT, LINE_SMOOTH_HINT, POLYGON_SMOOTH_HINT, FOG_HINT]),
        (RENDER, &[RENDER_MODE]),
        (_2D, &[FEEDBACK_BUFFER_TYPE]),
        (_1PASS_SGIS, &[SAMPLE_PATTERN_SGIS]),
        (TEXTURE0_ARB, &[ACTIVE_TEXTURE_ARB, CLIENT_ACTIVE_TEXTURE_ARB]),
        (u32::MAX, &[STENCIL_VALUE_MASK, STENCIL_WRITEMASK, INDEX_WRITEMASK]),
    ];
    let mut rig = fresh();
    for &(expected, pnames) in numbers {
        pnames.iter().for_each(|&pname| assert_near(rig.get(pname), expected, 1e-7));
    }
    for &(expected, pnames) in tokens {
        pnames.iter().for_each(|&pname| assert_eq!(rig.get(pname), [f64::from(expected)], "{:?}", token::name(pname)));
    }
}

/// The registry keeps a run of values for glGet, with the names of pixel maps and two pointers among them.
fn state_names() -> impl Iterator<Item = u32> {
    let others = [PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A, FEEDBACK_BUFFER_POINTER..=FEEDBACK_BUFFER_POINTER];
    let is_other =
        move |pname: &u32| others.iter().any(|run| run.contains(pname)) || *pname == SELECTION_BUFFER_POINTER;
    (CURRENT_COLOR..=SELECTION_BUFFER_SIZE).filter(move |pname| token::name(*pname).is_some() && !is_other(pname))
}

#[test]
fn every_state_name_of_opengl_1_0_has_an_answer() {
    let mut rig = fresh();
    let unanswered: Vec<_> = state_names().filter(|&pname| rig.gl().get(pname).is_err()).map(token::name).collect();
    assert_eq!(unanswered, []);
    assert!(state_names().count() > 150);
}

#[test]
fn integer_queries_round_numbers_and_stretch_colours() -> Outcome {
    let mut rig = fresh();
    let mut gl = rig.gl();
    gl.line_width(2.6)?;
    gl.color([1.0, -1.0, 0.0, 0.5])?;
    let mut integers = |pname| gl.get(pname).map(|value| value.integers().collect::<Vec<_>>());
    assert_eq!(integers(LINE_WIDTH)?, [3]);
    assert_eq!(integers(CURRENT_COLOR)?, [i32::MAX, i32::MIN, 0, i32::MAX / 2]);
    assert_eq!(integers(STENCIL_WRITEMASK)?, [-1]);
    assert_eq!(gl.get(CURRENT_COLOR)?.booleans().collect::<Vec<_>>(), [true, true, false, true]);
    Ok(())
}

type Change = fn(&mut Gl<'_>) -> Outcome;

/// A change to a variable, and the groups that the state tables put it in.
const CHANGES: &[(u32, u32, Change)] = &[
    (CURRENT_BIT, CURRENT_NORMAL, |gl| gl.normal([1.0, 0.0, 0.0])),
    (CURRENT_BIT, CURRENT_RASTER_POSITION, |gl| gl.raster_pos([0.5, 0.5, 0.0, 1.0])),
    (POINT_BIT, POINT_SIZE, |gl| gl.point_size(3.0)),
    (POINT_BIT, POINT_SIZE_MIN_SGIS, |gl| gl.point_parameter(POINT_SIZE_MIN_SGIS, &[2.0])),
    (LINE_BIT, LINE_STIPPLE_PATTERN, |gl| gl.line_stipple(2, 0xF0F0)),
    (LINE_BIT | ENABLE_BIT, LINE_SMOOTH, |gl| gl.enable(LINE_SMOOTH)),
    (POLYGON_BIT, POLYGON_MODE, |gl| gl.polygon_mode(BACK, LINE)),
    (POLYGON_BIT | ENABLE_BIT, POLYGON_STIPPLE, |gl| gl.enable(POLYGON_STIPPLE)),
    (PIXEL_MODE_BIT, READ_BUFFER, |gl| gl.read_buffer(FRONT)),
    (PIXEL_MODE_BIT, ZOOM_X, |gl| gl.pixel_zoom(2.0, 2.0)),
    (LIGHTING_BIT, SHADE_MODEL, |gl| gl.shade_model(FLAT)),
    (LIGHTING_BIT | ENABLE_BIT, LIGHT7, |gl| gl.enable(LIGHT7)),
    (FOG_BIT, FOG_END, |gl| gl.fog(FOG_END, &[9.0])),
    (DEPTH_BUFFER_BIT, DEPTH_FUNC, |gl| gl.depth_func(EQUAL)),
    (DEPTH_BUFFER_BIT, DEPTH_CLEAR_VALUE, |gl| gl.clear_depth(0.5)),
    (ACCUM_BUFFER_BIT, ACCUM_CLEAR_VALUE, |gl| gl.clear_accum([0.5; 4])),
    (STENCIL_BUFFER_BIT, STENCIL_REF, |gl| gl.stencil_func(LESS, 3, 7)),
    (STENCIL_BUFFER_BIT, STENCIL_WRITEMASK, |gl| gl.stencil_mask(1)),
    (VIEWPORT_BIT, DEPTH_RANGE, |gl| gl.depth_range(0.25, 0.5)),
    (TRANSFORM_BIT, MATRIX_MODE, |gl| gl.matrix_mode(TEXTURE)),
    (TRANSFORM_BIT | ENABLE_BIT, CLIP_PLANE5, |gl| gl.enable(CLIP_PLANE5)),
    (COLOR_BUFFER_BIT, BLEND_EQUATION, |gl| gl.blend_equation(MAX)),
    (COLOR_BUFFER_BIT, DRAW_BUFFER, |gl| gl.draw_buffer(NONE)),
    (COLOR_BUFFER_BIT | ENABLE_BIT, DITHER, |gl| gl.disable(DITHER)),
    (HINT_BIT, FOG_HINT, |gl| gl.hint(FOG_HINT, NICEST)),
    (EVAL_BIT, MAP1_GRID_SEGMENTS, |gl| gl.map_grid1(4, 0.0, 1.0)),
    (EVAL_BIT | ENABLE_BIT, MAP2_VERTEX_4, |gl| gl.enable(MAP2_VERTEX_4)),
    (LIST_BIT, LIST_BASE, |gl| gl.list_base(9)),
    (TEXTURE_BIT | ENABLE_BIT, TEXTURE_GEN_Q, |gl| gl.enable(TEXTURE_GEN_Q)),
    (TEXTURE_BIT | ENABLE_BIT, TEXTURE_2D, |gl| gl.enable(TEXTURE_2D)),
    (TEXTURE_BIT, ACTIVE_TEXTURE_ARB, |gl| gl.active_texture(TEXTURE1_ARB)),
    (SCISSOR_BIT, SCISSOR_BOX, |gl| gl.scissor(1, 1, 1, 1)),
    (MULTISAMPLE_BIT_EXT, SAMPLE_PATTERN_SGIS, |gl| gl.sample_pattern(_2PASS_1_SGIS)),
    (MULTISAMPLE_BIT_EXT | ENABLE_BIT, SAMPLE_MASK_SGIS, |gl| gl.enable(SAMPLE_MASK_SGIS)),
    (0, MODELVIEW_MATRIX, |gl| gl.scale(2.0, 2.0, 2.0)),
    (0, VERTEX_ARRAY, |gl| gl.enable_client_state(VERTEX_ARRAY)),
];

#[test]
fn each_attribute_group_restores_its_own_variables_and_no_others() -> Outcome {
    let Rig { pipe, window, .. } = fresh();
    for &(groups, pname, change) in CHANGES {
        for bit in (0..20).map(|shift| 1 << shift).chain([MULTISAMPLE_BIT_EXT]) {
            let mut context = tramline::Context::new(&pipe, window.visual());
            context.make_current(&window);
            let mut gl = context.gl();
            let before = gl.get(pname)?;
            gl.push_attrib(bit)?;
            change(&mut gl)?;
            gl.pop_attrib()?;
            assert_eq!(gl.get(pname)? == before, groups & bit != 0, "{:?} under {bit:#x}", token::name(pname));
        }
    }
    Ok(())
}

#[test]
fn popped_state_reaches_the_pixels() -> Outcome {
    let mut rig = super::rig([2, 1]);
    let mut gl = rig.gl();
    gl.push_attrib(ALL_ATTRIB_BITS)?;
    gl.enable(LIGHTING)?;
    gl.color_mask(false, false, false, false)?;
    gl.viewport(0, 0, 1, 1)?;
    rig.fill(super::WHITE, 0.5)?;
    rig.gl().pop_attrib()?;
    rig.fill(super::WHITE, 0.5)?;
    assert_eq!(rig.pixels(), [[255; 4]; 2]);
    Ok(())
}

#[test]
fn the_client_stack_keeps_arrays_and_pixel_storage_apart() -> Outcome {
    let mut rig = fresh();
    for (bit, size, alignment) in [(CLIENT_VERTEX_ARRAY_BIT, 4.0, 2.0), (CLIENT_PIXEL_STORE_BIT, 2.0, 2.0)] {
        let mut gl = rig.gl();
        gl.push_client_attrib(bit)?;
        gl.vertex_pointer(2, SHORT, 0, &Data::NULL)?;
        gl.pixel_store(UNPACK_ALIGNMENT, if bit == CLIENT_PIXEL_STORE_BIT { 8.0 } else { 2.0 })?;
        gl.pop_client_attrib()?;
        assert_eq!([rig.get(VERTEX_ARRAY_SIZE), rig.get(UNPACK_ALIGNMENT)], [[size], [alignment]]);
    }
    Ok(())
}

#[test]
fn stacks_hold_as_much_as_they_say() -> Outcome {
    let stacks: [(u32, f64, u32, Change, Change); 5] = [
        (MAX_ATTRIB_STACK_DEPTH, 16.0, 0, |gl| gl.push_attrib(0), |gl| gl.pop_attrib()),
        (MAX_CLIENT_ATTRIB_STACK_DEPTH, 16.0, 0, |gl| gl.push_client_attrib(0), |gl| gl.pop_client_attrib()),
        (MAX_MODELVIEW_STACK_DEPTH, 32.0, 1, |gl| gl.push_matrix(), |gl| gl.pop_matrix()),
        (
            MAX_PROJECTION_STACK_DEPTH,
            2.0,
            1,
            |gl| gl.matrix_mode(PROJECTION).and(gl.push_matrix()),
            |gl| gl.pop_matrix(),
        ),
        (MAX_TEXTURE_STACK_DEPTH, 2.0, 1, |gl| gl.matrix_mode(TEXTURE).and(gl.push_matrix()), |gl| gl.pop_matrix()),
    ];
    for (pname, minimum, held_at_first, push, pop) in stacks {
        let mut rig = fresh();
        let depth = rig.get(pname)[0];
        assert!(depth >= minimum);
        let mut gl = rig.gl();
        (held_at_first..depth as u32).try_for_each(|_| push(&mut gl))?;
        assert_eq!(code(push(&mut gl)), STACK_OVERFLOW);
        (held_at_first..depth as u32).try_for_each(|_| pop(&mut gl))?;
        assert_eq!(code(pop(&mut gl)), STACK_UNDERFLOW);
    }
    Ok(())
}
