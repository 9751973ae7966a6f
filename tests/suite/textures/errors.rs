//! The ERRORS sections of glTexImage1D(3G), glTexImage2D(3G) and glTexImage3D(3G), and of the calls around them.

use super::*;
use crate::common::code;

const SIZES: [&[i32]; 3] = [&[4], &[4, 4], &[4, 4, 4]];

/// Asserts that `spoil` makes a load raise `error` in one, two and three dimensions, and that the old image stays.
#[track_caller]
fn refused(error: u32, spoil: impl Fn(Load<'static>) -> Load<'static>) {
    let mut rig = rig("reference");
    for size in SIZES {
        let good = Load::of(size);
        rig.load_flat(good, RED_TEXEL).unwrap();
        assert_eq!(code(rig.load(spoil(good))), error, "in {}D", size.len());
        assert_eq!(rig.gl().get_error(), Ok(error));
        assert_eq!(rig.texels(good.target), vec![RED_TEXEL; 4usize.pow(size.len() as u32)]);
    }
}

#[test]
fn a_target_must_suit_the_call() {
    refused(INVALID_ENUM, |load| Load { target: TEXTURE_ENV, ..load });
    refused(INVALID_ENUM, |load| Load { target: if load.size.len() == 2 { TEXTURE_3D } else { TEXTURE_2D }, ..load });
    refused(INVALID_ENUM, |load| match load.size.len() {
        2 => Load { target: PROXY_TEXTURE_1D, ..load },
        _ => Load { target: DETAIL_TEXTURE_2D_SGIS, ..load },
    });
}

#[test]
fn a_format_must_be_accepted() {
    refused(INVALID_ENUM, |load| Load { format: INTENSITY, ..load });
    refused(INVALID_ENUM, |load| Load { format: STENCIL_INDEX, ..load });
}

#[test]
fn depths_load_only_into_two_dimensional_depth_textures() {
    let mut rig = rig("reference");
    for size in [SIZES[0], SIZES[2]] {
        assert_eq!(code(rig.load(Load { format: DEPTH_COMPONENT, ..Load::of(size) })), INVALID_ENUM);
        assert_eq!(code(rig.load(Load { internal: DEPTH_COMPONENT, ..Load::of(size) })), INVALID_VALUE);
    }
    let plane = Load::of(&[4, 4]);
    assert_eq!(code(rig.load(Load { format: DEPTH_COMPONENT, ..plane })), INVALID_OPERATION);
    assert_eq!(code(rig.load(Load { internal: DEPTH_COMPONENT16_SGIX, ..plane })), INVALID_OPERATION);
    assert_eq!(code(super::rig("o2").load(Load { format: DEPTH_COMPONENT, ..plane })), INVALID_ENUM);
}

#[test]
fn a_type_must_be_accepted() {
    refused(INVALID_ENUM, |load| Load { ty: DOUBLE, ..load });
}

#[test]
fn a_bitmap_must_hold_colour_indices() {
    refused(INVALID_ENUM, |load| Load { ty: BITMAP, format: LUMINANCE, ..load });
}

#[test]
fn a_level_lies_between_zero_and_the_logarithm_of_the_greatest_size() {
    refused(INVALID_VALUE, |load| Load { level: -1, ..load });
    let mut rig = rig("reference");
    let last = rig.get(MAX_TEXTURE_SIZE)[0].log2() as i32;
    assert_eq!(code(rig.load(Load { level: last, ..Load::of(&[1]) })), NO_ERROR);
    refused(INVALID_VALUE, |load| Load { level: last + 1, size: &[1; 3][..load.size.len()], ..load });
}

#[test]
fn an_internal_format_must_be_accepted() {
    for internal in [0, 5, RED, BGRA, COLOR_INDEX] {
        refused(INVALID_VALUE, |load| Load { internal, ..load });
    }
}

#[test]
fn every_side_is_a_power_of_two_plus_the_border() {
    let mut rig = rig("reference");
    let greatest = rig.get(MAX_TEXTURE_SIZE)[0] as i32;
    for (dimensions, axis) in [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)] {
        let mut load = |side, border| {
            let mut size = vec![2 + 2 * border; dimensions];
            size[axis] = side;
            code(rig.load(Load { border, ..Load::of(&size) }))
        };
        for (side, border) in [(-1, 0), (i32::MIN, 0), (3, 0), (6, 0), (5, 1), (8, 1), (1, 1), (2 * greatest, 0)] {
            assert_eq!(load(side, border), INVALID_VALUE, "side {side}, border {border}, axis {axis} of {dimensions}");
        }
        for (side, border) in [(0, 0), (1, 0), (8, 0), (3, 1), (10, 1)] {
            assert_eq!(load(side, border), NO_ERROR, "side {side}, border {border}, axis {axis} of {dimensions}");
        }
    }
}

#[test]
fn an_empty_image_is_no_excuse_for_a_side_that_is_too_long() {
    assert_eq!(code(rig("reference").load(Load::of(&[0, 1 << 20]))), INVALID_VALUE);
}

#[test]
fn an_interlaced_height_is_a_power_of_two_plus_one_border() -> Outcome {
    let mut rig = rig("reference");
    rig.gl().enable(INTERLACE_SGIX)?;
    assert_eq!(code(rig.load(Load { border: 1, ..Load::of(&[6, 6]) })), INVALID_VALUE);
    rig.load(Load { border: 1, ..Load::of(&[6, 5]) })?;
    assert_eq!(rig.sides(TEXTURE_2D), [6, 10, 1]);
    Ok(())
}

#[test]
fn a_border_is_zero_or_one() {
    refused(INVALID_VALUE, |load| Load { border: -1, ..load });
    refused(INVALID_VALUE, |load| Load { border: 2, size: &[8; 3][..load.size.len()], ..load });
}

#[test]
fn no_load_happens_inside_a_primitive() -> Outcome {
    let mut rig = rig("reference");
    rig.gl().begin(POINTS)?;
    assert_eq!(SIZES.map(|size| code(rig.load(Load::of(size)))), [INVALID_OPERATION; 3]);
    rig.gl().end()
}

#[test]
fn a_packed_type_needs_a_format_with_as_many_components() {
    for ty in [UNSIGNED_BYTE_3_3_2, UNSIGNED_BYTE_2_3_3_REV, UNSIGNED_SHORT_5_6_5, UNSIGNED_SHORT_5_6_5_REV] {
        for format in [RGBA, BGR] {
            refused(INVALID_OPERATION, |load| Load { ty, format, ..load });
        }
    }
    let reversed = UNSIGNED_SHORT_4_4_4_4_REV..=UNSIGNED_INT_2_10_10_10_REV;
    for ty in (UNSIGNED_SHORT_4_4_4_4..=UNSIGNED_INT_10_10_10_2).chain(reversed) {
        for format in [RGB, LUMINANCE_ALPHA] {
            refused(INVALID_OPERATION, |load| Load { ty, format, ..load });
        }
    }
}

#[test]
fn a_detail_image_has_no_levels_and_no_border() {
    let (mut rig, detail) = (rig("ir"), Load { target: DETAIL_TEXTURE_2D_SGIS, ..Load::of(&[4, 4]) });
    assert_eq!(code(rig.load(detail)), NO_ERROR);
    assert_eq!(code(rig.load(Load { level: 1, ..detail })), INVALID_VALUE);
    assert_eq!(code(rig.load(Load { border: 1, size: &[6, 6], ..detail })), INVALID_VALUE);
}

#[test]
fn a_proxy_is_checked_for_consistency_like_a_texture() {
    refused(INVALID_VALUE, |load| Load { size: &[3; 3][..load.size.len()], ..load }.proxy());
    refused(INVALID_ENUM, |load| Load { ty: DOUBLE, ..load }.proxy());
}

#[test]
fn memory_that_ends_before_the_image_is_refused() {
    refused(INVALID_OPERATION, |load| load.with(&[0u8; 15]));
}

#[test]
fn only_the_extension_s_3d_call_refuses_a_number_of_components() {
    let mut rig = rig("ir");
    assert_eq!(code(rig.load(Load { internal: 3, ..Load::of(&[2, 2, 2]) })), NO_ERROR);
    let mut load = |internal| code(rig.gl().tex_image_3d_ext(TEXTURE_3D, 0, internal, 2, 2, 2, 0, RGB, BYTE, None));
    assert_eq!([load(3), load(RGB)], [INVALID_ENUM, NO_ERROR]);
}

#[test]
fn a_part_lies_inside_a_level_that_exists() -> Outcome {
    let mut rig = rig("reference");
    let part = |rig: &mut Rig, level, [x, y, width, height]: [i32; 4]| {
        let pixels = bytes(&[WHITE; 64]);
        let loaded =
            code(rig.gl().tex_sub_image_2d(TEXTURE_2D, level, x, y, width, height, RGBA, UNSIGNED_BYTE, pixels));
        assert_eq!(code(rig.gl().copy_tex_sub_image_2d(TEXTURE_2D, level, x, y, 0, 0, width, height)), loaded);
        loaded
    };
    assert_eq!(part(&mut rig, 0, [0, 0, 1, 1]), INVALID_OPERATION);
    rig.load(Load { border: 1, ..Load::of(&[6, 6]) })?;
    assert_eq!(part(&mut rig, -1, [0, 0, 1, 1]), INVALID_VALUE);
    for inside in [[-1, -1, 6, 6], [4, 4, 1, 1], [5, 5, 0, 0]] {
        assert_eq!(part(&mut rig, 0, inside), NO_ERROR, "{inside:?}");
    }
    let far = i32::MAX;
    for outside in [[-2, 0, 1, 1], [0, -2, 1, 1], [0, 0, 6, 1], [0, 5, 1, 1], [0, 0, -1, 1], [far, far, far, far]] {
        assert_eq!(part(&mut rig, 0, outside), INVALID_VALUE, "{outside:?}");
    }
    Ok(())
}

#[test]
fn a_proxy_has_no_image_and_no_parameters() {
    let mut rig = rig("reference");
    let mut gl = rig.gl();
    assert_eq!(code(gl.get_tex_image(PROXY_TEXTURE_2D, 0, RGBA, UNSIGNED_BYTE, &mut [])), INVALID_ENUM);
    assert_eq!(code(gl.get_tex_parameter(PROXY_TEXTURE_2D, TEXTURE_MIN_FILTER)), INVALID_ENUM);
    assert_eq!(code(gl.copy_tex_image_2d(PROXY_TEXTURE_2D, 0, RGB, 0, 0, 1, 1, 0)), INVALID_ENUM);
    assert_eq!(code(gl.bind_texture(PROXY_TEXTURE_2D, 1)), INVALID_ENUM);
}

#[test]
fn a_refused_parameter_keeps_its_value() {
    let mut rig = rig("reference");
    let cases: [(u32, &[f32], u32); 13] = [
        (TEXTURE_MIN_FILTER, &[LINEAR_DETAIL_SGIS as f32], INVALID_ENUM),
        (TEXTURE_MAG_FILTER, &[LINEAR_MIPMAP_LINEAR as f32], INVALID_ENUM),
        (TEXTURE_WRAP_S, &[LINEAR as f32], INVALID_ENUM),
        (TEXTURE_BORDER_COLOR, &[1.0], INVALID_ENUM),
        (TEXTURE_BASE_LEVEL, &[-1.0], INVALID_VALUE),
        (TEXTURE_MAX_LEVEL, &[-1.0], INVALID_VALUE),
        (DETAIL_TEXTURE_LEVEL_SGIS, &[1.0], INVALID_VALUE),
        (DETAIL_TEXTURE_MODE_SGIS, &[DECAL as f32], INVALID_VALUE),
        (DUAL_TEXTURE_SELECT_SGIS, &[2.0], INVALID_VALUE),
        (QUAD_TEXTURE_SELECT_SGIS, &[4.0], INVALID_VALUE),
        (TEXTURE_COMPARE_OPERATOR_SGIX, &[LEQUAL as f32], INVALID_OPERATION),
        (TEXTURE_CLIPMAP_CENTER_SGIX, &[4.0, -1.0], INVALID_VALUE),
        (TEXTURE_CLIPMAP_VIRTUAL_DEPTH_SGIX, &[2.0, 5.0, 6.0], INVALID_VALUE),
    ];
    for (pname, params, error) in cases {
        let before = rig.gl().get_tex_parameter(TEXTURE_2D, pname).unwrap();
        assert_eq!(code(rig.gl().tex_parameter(TEXTURE_2D, pname, params)), error, "{:?}", name(pname));
        assert_eq!(rig.gl().get_tex_parameter(TEXTURE_2D, pname), Ok(before));
    }
}

#[test]
fn the_functions_of_filters_check_their_targets_and_counts() {
    let mut rig = rig("ir");
    let mut gl = rig.gl();
    assert_eq!(code(gl.detail_tex_func(DETAIL_TEXTURE_2D_SGIS, 1, &[0.0; 2])), INVALID_ENUM);
    assert_eq!(code(gl.get_detail_tex_func(TEXTURE_1D)), INVALID_ENUM);
    assert_eq!(code(gl.detail_tex_func(TEXTURE_2D, -1, &[])), INVALID_VALUE);
    assert_eq!(code(gl.detail_tex_func(TEXTURE_2D, 0, &[])), NO_ERROR);
    assert_eq!(code(gl.sharpen_tex_func(DETAIL_TEXTURE_2D_SGIS, 1, &[0.0; 2])), INVALID_ENUM);
    assert_eq!(code(gl.sharpen_tex_func(TEXTURE_3D, -1, &[])), INVALID_VALUE);
    assert_eq!(code(gl.tex_filter_func(TEXTURE_3D, FILTER4_SGIS, 3, &[0.0; 3])), INVALID_ENUM);
    assert_eq!(code(gl.tex_filter_func(TEXTURE_2D, LINEAR, 3, &[0.0; 3])), INVALID_ENUM);
    assert_eq!(code(gl.tex_filter_func(TEXTURE_2D, FILTER4_SGIS, 4, &[0.0; 4])), INVALID_VALUE);
    assert_eq!(code(gl.get_tex_parameter(TEXTURE_3D, TEXTURE_FILTER4_SIZE_SGIS)), INVALID_ENUM);
}
