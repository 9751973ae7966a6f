//! Vertex arrays (2.8), which the specification defines by the immediate calls that they stand for.

use tramline::Data;
use tramline::token::*;

use super::render_modes::feedback;
use super::rig;
use crate::common::{Outcome, Rig, assert_near, code};

#[test]
fn every_way_of_drawing_gives_the_pixels_of_immediate_mode() -> Outcome {
    const COUNT: usize = 200;
    let mut random = fastrand::Rng::with_seed(28);
    for mode in POINTS..=POLYGON {
        let elements: Vec<[f32; 7]> = (0..COUNT).map(|_| std::array::from_fn(|_| random.f32())).collect();
        let order: Vec<u8> = (5..COUNT as u8).collect();
        let draw = |way: &dyn Fn(&mut tramline::Gl<'_>) -> Outcome| {
            let mut rig = rig([24, 24]);
            let (mut gl, data) = (rig.gl(), Data::new(&elements));
            gl.scale(24.0, 24.0, 1.0).and(gl.enable(BLEND)).and(gl.blend_func(SRC_ALPHA, ONE_MINUS_SRC_ALPHA))?;
            gl.vertex_pointer(3, FLOAT, 28, &data).and(gl.color_pointer(4, FLOAT, 28, &data.offset(12)))?;
            gl.enable_client_state(VERTEX_ARRAY).and(gl.enable_client_state(COLOR_ARRAY))?;
            way(&mut gl).map(|()| rig.pixels())
        };
        let expected = draw(&|gl| {
            gl.begin(mode)?;
            elements[5..]
                .iter()
                .try_for_each(|&[x, y, z, color @ ..]| gl.color(color).and(gl.vertex([x, y, z, 1.0])))?;
            gl.end()
        })?;
        assert!(expected.iter().any(|pixel| pixel[0] > 0));

        let count = order.len() as i32;
        let shorts: Vec<u8> = order.iter().flat_map(|&index| u16::from(index).to_ne_bytes()).collect();
        let ints: Vec<u8> = order.iter().flat_map(|&index| u32::from(index).to_ne_bytes()).collect();
        let ways = [
            draw(&|gl| gl.draw_arrays(mode, 5, count))?,
            draw(&|gl| gl.draw_elements(mode, count, UNSIGNED_BYTE, Some(&order)))?,
            draw(&|gl| gl.draw_elements(mode, count, UNSIGNED_SHORT, Some(&shorts)))?,
            draw(&|gl| gl.draw_range_elements(mode, 5, 199, count, UNSIGNED_INT, Some(&ints)))?,
            draw(&|gl| gl.begin(mode).and((5..200).try_for_each(|index| gl.array_element(index))).and(gl.end()))?,
        ];
        assert_eq!(ways.map(|pixels| pixels == expected), [true; 5], "mode {mode}");
    }
    Ok(())
}

/// Table 2.6.
#[test]
fn integer_colours_span_the_unit_range_and_integer_coordinates_do_not() -> Outcome {
    let cases = [
        (BYTE, Data::new(&[127i8, -128, 0]), [1.0, -1.0, 1.0 / 255.0]),
        (UNSIGNED_BYTE, Data::new(&[255u8, 0, 51]), [1.0, 0.0, 0.2]),
        (SHORT, Data::new(&[i16::MAX, i16::MIN, 0]), [1.0, -1.0, 1.0 / 65535.0]),
        (UNSIGNED_SHORT, Data::new(&[u16::MAX, 0, 13107]), [1.0, 0.0, 0.2]),
        (INT, Data::new(&[i32::MAX, i32::MIN, 0]), [1.0, -1.0, 0.0]),
        (UNSIGNED_INT, Data::new(&[u32::MAX, 0, u32::MAX / 5]), [1.0, 0.0, 0.2]),
        (DOUBLE, Data::new(&[2.0f64, -3.0, 0.2]), [2.0, -3.0, 0.2]),
    ];
    let mut rig = rig([1, 1]);
    for (kind, data, [red, green, blue]) in cases {
        let mut gl = rig.gl();
        gl.color_pointer(3, kind, 0, &data).and(gl.enable_client_state(COLOR_ARRAY))?;
        gl.tex_coord_pointer(1, SHORT, 0, &Data::new(&[-7i16])).and(gl.enable_client_state(TEXTURE_COORD_ARRAY))?;
        gl.array_element(0)?;
        assert_near(rig.get(CURRENT_COLOR), [red, green, blue, 1.0], 1e-7);
        assert_eq!(rig.get(CURRENT_TEXTURE_COORDS), [-7.0, 0.0, 0.0, 1.0]);
    }
    Ok(())
}

/// Table 2.5.
#[test]
fn interleaved_formats_have_their_offsets_and_strides() -> Outcome {
    let formats = [
        (V2F, [None, None, None, Some(0)], 8),
        (V3F, [None, None, None, Some(0)], 12),
        (C4UB_V2F, [None, Some(0), None, Some(4)], 12),
        (C4UB_V3F, [None, Some(0), None, Some(4)], 16),
        (C3F_V3F, [None, Some(0), None, Some(12)], 24),
        (N3F_V3F, [None, None, Some(0), Some(12)], 24),
        (C4F_N3F_V3F, [None, Some(0), Some(16), Some(28)], 40),
        (T2F_V3F, [Some(0), None, None, Some(8)], 20),
        (T4F_V4F, [Some(0), None, None, Some(16)], 32),
        (T2F_C4UB_V3F, [Some(0), Some(8), None, Some(12)], 24),
        (T2F_C3F_V3F, [Some(0), Some(8), None, Some(20)], 32),
        (T2F_N3F_V3F, [Some(0), None, Some(8), Some(20)], 32),
        (T2F_C4F_N3F_V3F, [Some(0), Some(8), Some(24), Some(36)], 48),
        (T4F_C4F_N3F_V4F, [Some(0), Some(16), Some(32), Some(44)], 60),
    ];
    let arrays = [
        (TEXTURE_COORD_ARRAY, TEXTURE_COORD_ARRAY_POINTER),
        (COLOR_ARRAY, COLOR_ARRAY_POINTER),
        (NORMAL_ARRAY, NORMAL_ARRAY_POINTER),
        (VERTEX_ARRAY, VERTEX_ARRAY_POINTER),
    ];
    let (mut rig, data) = (rig([1, 1]), Data::new(&[0u8; 64]));
    let start = data.bytes().unwrap().as_ptr().addr();
    for (format, offsets, stride) in formats {
        let mut gl = rig.gl();
        gl.interleaved_arrays(format, 0, &data)?;
        let offset = |(cap, pointer)| gl.is_enabled(cap).unwrap().then(|| gl.get_pointer(pointer).unwrap() - start);
        assert_eq!(arrays.map(offset), offsets, "{format:#x}");
        assert_eq!(rig.get(VERTEX_ARRAY_STRIDE), [f64::from(stride)]);
    }
    Ok(())
}

#[test]
fn a_disabled_array_leaves_the_current_value() {
    let fed = feedback(&mut rig([4, 4]), _3D_COLOR_TEXTURE, |rig| {
        let mut gl = rig.gl();
        gl.interleaved_arrays(T2F_C3F_V3F, 0, &Data::new(&[5f32, 6., 1., 1., 1., 1., 2., 0.5]))?;
        gl.disable_client_state(COLOR_ARRAY).and(gl.color([0.25; 4])).and(gl.draw_arrays(POINTS, 0, 1))
    });
    assert_eq!(fed[1..], [1., 2., 0.5, 0.25, 0.25, 0.25, 0.25, 5., 6., 0., 1.]);
}

#[test]
fn the_extension_switches_arrays_with_glenable_and_remembers_counts() -> Outcome {
    let mut rig = Rig::new("re2", [2, 1]);
    let mut gl = rig.gl();
    gl.vertex_pointer_ext(2, FLOAT, 0, 1, &Data::new(&[1.5f32, 0.5])).and(gl.enable(VERTEX_ARRAY_EXT))?;
    gl.draw_arrays(POINTS, 0, 1)?;
    assert_eq!(rig.sketch(), [".#"]);
    assert_eq!(rig.get(VERTEX_ARRAY_COUNT_EXT), [1.0]);
    Ok(())
}

#[test]
fn reading_past_an_array_is_refused_and_draws_nothing() -> Outcome {
    let mut rig = rig([1, 1]);
    let mut gl = rig.gl();
    gl.vertex_pointer(2, FLOAT, 0, &Data::new(&[0.5f32; 4])).and(gl.enable_client_state(VERTEX_ARRAY))?;
    let refused = [
        gl.draw_arrays(POINTS, 0, 3),
        gl.draw_arrays(POINTS, i32::MAX, i32::MAX),
        gl.draw_elements(POINTS, 2, UNSIGNED_BYTE, Some(&[0, 2])),
        gl.draw_elements(POINTS, 2, UNSIGNED_BYTE, Some(&[0])),
        gl.draw_elements(POINTS, 1, UNSIGNED_INT, Some(&[255; 4])),
        gl.enable_client_state(NORMAL_ARRAY).and(gl.draw_arrays(POINTS, 0, 1)),
    ];
    assert_eq!(refused.map(code), [INVALID_OPERATION; 6]);
    assert_eq!(rig.sketch(), ["."]);
    Ok(())
}

#[test]
fn each_unit_has_its_own_coordinate_array_and_matrix() -> Outcome {
    let mut rig = rig([2, 1]);
    let mut gl = rig.gl();
    // The product of the units is white only where the first reads its left texel and the second its right.
    for (unit, texels, s) in [(TEXTURE0_ARB, [255, 0], [0.25f32, 0.25]), (TEXTURE1_ARB, [0, 255], [-0.25, 0.25])] {
        gl.active_texture(unit).and(gl.client_active_texture(unit))?;
        gl.bind_texture(TEXTURE_1D, unit).and(gl.enable(TEXTURE_1D))?;
        gl.tex_image_1d(TEXTURE_1D, 0, LUMINANCE, 2, 0, LUMINANCE, UNSIGNED_BYTE, Some(&texels))?;
        gl.tex_parameter(TEXTURE_1D, TEXTURE_MIN_FILTER, &[LINEAR as f32])?;
        gl.tex_coord_pointer(1, FLOAT, 0, &Data::new(&s)).and(gl.enable_client_state(TEXTURE_COORD_ARRAY))?;
    }
    gl.matrix_mode(TEXTURE).and(gl.translate(0.5, 0.0, 0.0))?;
    gl.vertex_pointer(2, FLOAT, 0, &Data::new(&[0.5f32, 0.5, 1.5, 0.5])).and(gl.enable_client_state(VERTEX_ARRAY))?;
    gl.draw_arrays(POINTS, 0, 2)?;
    assert_eq!(rig.sketch(), [".#"]);
    Ok(())
}
