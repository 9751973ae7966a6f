//! glDrawPixels, glReadPixels, glCopyPixels and glBitmap.

use tramline::ColorModel;

use super::*;
use crate::common::{assert_near, code};

/// With the raster position at (`x`, `y`).
fn at(mut rig: Rig, x: f32, y: f32) -> Rig {
    rig.gl().raster_pos([x, y, 0.0, 1.0]).unwrap();
    rig
}

fn index_rig() -> Rig {
    let mut visual = Visual::default();
    visual.color = ColorModel::Index(8);
    at(prepared(bare_rig("ir", &[], visual)), 0.0, 0.0)
}

/// The lowest four rows, top first.
fn sketch(rig: &mut Rig) -> Vec<String> {
    rig.sketch().split_off(4)
}

#[test]
fn a_zoom_stretches_and_mirrors() -> Outcome {
    let mut rig = at(rig("ir"), 1.0, 3.0);
    rig.gl().pixel_zoom(2.0, -1.0)?;
    rig.gl().draw_pixels(3, 2, RED, UNSIGNED_BYTE, Some(&[9, 0, 9, 0, 9, 0]))?;
    assert_eq!(sketch(&mut rig), ["........", ".##..##.", "...##...", "........"]);
    Ok(())
}

#[test]
fn interlacing_skips_every_other_row_even_on_reality_engine() -> Outcome {
    let mut rig = at(rig("re2"), 0.0, 1.0);
    rig.gl().enable(INTERLACE_SGIX)?;
    rig.gl().draw_pixels(2, 2, RED, UNSIGNED_BYTE, Some(&[9, 9, 0, 9]))?;
    assert_eq!(sketch(&mut rig), [".#......", "........", "##......", "........"]);
    Ok(())
}

#[test]
fn a_bitmap_is_placed_by_its_origin_and_moves_the_raster_position() -> Outcome {
    let mut rig = at(rig("ir"), 2.5, 1.5);
    rig.gl().pixel_zoom(3.0, 3.0)?;
    for _ in 0..2 {
        rig.gl().bitmap(3, 2, 1.0, 0.0, 4.0, 1.0, Some(&[0b1010_0000, 0b0101_1111]))?;
    }
    rig.gl().bitmap(0, 0, 0.0, 0.0, -20.0, 0.0, None)?;
    assert_eq!(sketch(&mut rig), ["......#.", "..#..#.#", ".#.#....", "........"]);
    assert_eq!(rig.pixel(1, 1), UNTEXTURED);
    assert_near(&rig.get(CURRENT_RASTER_POSITION)[..2], [-9.5, 3.5], 1e-4);
    Ok(())
}

#[test]
fn nothing_is_drawn_from_an_invalid_raster_position() -> Outcome {
    let mut rig = at(rig("ir"), -1.0, 0.0);
    rig.gl().draw_pixels(4, 4, RGBA, UNSIGNED_BYTE, bytes(&[WHITE; 16]))?;
    assert_eq!(rig.pixels(), [[0; 4]; 64]);
    Ok(())
}

#[test]
fn an_overlapping_copy_reads_before_it_writes_and_keeps_its_place_when_clipped() -> Outcome {
    let mut rig = at(rig("ir"), 0.0, 0.0);
    rig.gl().draw_pixels(3, 1, RED, UNSIGNED_BYTE, Some(&[1, 2, 3]))?;
    rig.gl().copy_pixels(-1, 0, 4, 1, COLOR)?;
    assert_eq!(rig.read::<u8>(RED, UNSIGNED_BYTE)[..5], [1, 1, 2, 3, 0]);
    rig.gl().copy_pixels(i32::MAX, i32::MIN, i32::MAX, i32::MAX, COLOR)
}

#[test]
fn reading_outside_the_window_leaves_the_client_s_memory_alone() -> Outcome {
    let (mut rig, mut out) = (rig("ir"), [7; 9]);
    rig.fill([1.0; 4], 0.5)?;
    rig.gl().read_pixels(-1, 6, 3, 3, RED, UNSIGNED_BYTE, &mut out)?;
    assert_eq!(out, [7, 255, 255, 7, 255, 255, 7, 7, 7]);
    rig.gl().read_pixels(i32::MIN, 0, 3, 3, RED, UNSIGNED_BYTE, &mut out)
}

#[test]
fn a_read_luminance_is_the_sum_of_the_colours() -> Outcome {
    let mut rig = rig("ir");
    rig.fill([0.2, 0.2, 0.4, 1.0], 0.5)?;
    assert_eq!(rig.read::<u8>(LUMINANCE, UNSIGNED_BYTE)[0], 204);
    rig.fill([0.6; 4], 0.5)?;
    assert_eq!(rig.read::<f32>(LUMINANCE, FLOAT)[0], 1.0);
    Ok(())
}

#[test]
fn depths_are_scaled_biased_drawn_and_copied() -> Outcome {
    let mut rig = at(rig("ir"), 0.0, 0.0);
    rig.gl().enable(DEPTH_TEST)?;
    rig.gl().pixel_transfer(DEPTH_SCALE, 0.5)?;
    rig.gl().draw_pixels(1, 1, DEPTH_COMPONENT, FLOAT, bytes(&[0.8f32]))?;
    rig = at(rig, 1.0, 0.0);
    rig.gl().copy_pixels(0, 0, 1, 1, DEPTH)?;
    rig.gl().pixel_transfer(DEPTH_BIAS, 0.25)?;
    assert_near(&rig.read::<f32>(DEPTH_COMPONENT, FLOAT)[..3], [0.45, 0.35, 0.75], 1e-5);
    assert_eq!(rig.pixel(0, 0), UNTEXTURED, "depths are drawn in the raster colour");
    Ok(())
}

#[test]
fn stencil_indices_are_shifted_mapped_and_packed_into_bits() -> Outcome {
    let mut rig = at(rig("ir"), 0.0, 0.0);
    let (mut gl, mut bits) = (rig.gl(), [0b0001_0001]);
    gl.push_attrib(PIXEL_MODE_BIT)?;
    gl.pixel_map(PIXEL_MAP_S_TO_S, 4, &[10.0, 21.0, 30.0, 41.0])?;
    gl.pixel_transfer(MAP_STENCIL, 1.0)?;
    gl.pixel_transfer(INDEX_OFFSET, 1.0)?;
    gl.draw_pixels(3, 1, STENCIL_INDEX, UNSIGNED_BYTE, Some(&[0, 1, 6]))?;
    gl.pop_attrib()?;
    gl.read_pixels(0, 0, 4, 1, STENCIL_INDEX, BITMAP, &mut bits)?;
    assert_eq!((&rig.read::<u8>(STENCIL_INDEX, UNSIGNED_BYTE)[..4], bits), (&[21, 30, 41, 0][..], [0b1010_0001]));
    Ok(())
}

#[test]
fn colour_indices_stay_indices_in_colour_index_mode_until_they_are_read_as_colours() -> Outcome {
    let mut rig = index_rig();
    rig.gl().pixel_transfer(INDEX_SHIFT, 1.0)?;
    rig.gl().draw_pixels(2, 1, COLOR_INDEX, UNSIGNED_BYTE, Some(&[1, 100]))?;
    rig.gl().pixel_transfer(INDEX_SHIFT, 0.0)?;
    assert_eq!(rig.read::<u16>(COLOR_INDEX, UNSIGNED_SHORT)[..2], [2, 200]);
    rig.gl().pixel_map(PIXEL_MAP_I_TO_G, 4, &[0.2, 0.0, 0.6, 0.0])?;
    assert_eq!(rig.read::<u8>(GREEN, UNSIGNED_BYTE)[..2], [153, 51]);
    Ok(())
}

#[test]
fn pixels_need_a_buffer_of_their_kind() {
    let mut flat = Visual::default();
    (flat.depth, flat.stencil) = (0, 0);
    let mut rig = bare_rig("ir", &[], flat);
    let mut gl = rig.gl();
    for (format, kind) in [(DEPTH_COMPONENT, DEPTH), (STENCIL_INDEX, STENCIL)] {
        assert_eq!(code(gl.draw_pixels(1, 1, format, BYTE, Some(&[0]))), INVALID_OPERATION);
        assert_eq!(code(gl.read_pixels(0, 0, 1, 1, format, BYTE, &mut [0])), INVALID_OPERATION);
        assert_eq!(code(gl.copy_pixels(0, 0, 1, 1, kind)), INVALID_OPERATION);
    }
    assert_eq!(code(gl.read_pixels(0, 0, 1, 1, COLOR_INDEX, BYTE, &mut [0])), INVALID_OPERATION);
    assert_eq!(code(index_rig().gl().draw_pixels(1, 1, RED, BYTE, Some(&[0]))), INVALID_OPERATION);
    assert_eq!(code(gl.copy_pixels(0, 0, 1, 1, RGBA)), INVALID_ENUM);
    assert_eq!(code(gl.draw_pixels(-1, 1, RED, BYTE, None)), INVALID_VALUE);
}

#[test]
fn modes_and_maps_are_checked_and_read_back() -> Outcome {
    let mut rig = rig("ir");
    let mut gl = rig.gl();
    assert_eq!(code(gl.pixel_store(PACK_ALIGNMENT, 3.0)), INVALID_VALUE);
    assert_eq!(code(gl.pixel_store(UNPACK_ROW_LENGTH, -1.0)), INVALID_VALUE);
    assert_eq!(code(gl.pixel_store(RED_SCALE, 1.0)), INVALID_ENUM);
    assert_eq!(code(gl.pixel_transfer(ZOOM_X, 1.0)), INVALID_ENUM);
    assert_eq!(code(gl.pixel_map(PIXEL_MAP_I_TO_R, 3, &[0.0; 3])), INVALID_VALUE);
    assert_eq!(code(gl.pixel_map(PIXEL_MAP_R_TO_R, 0, &[])), INVALID_VALUE);
    gl.pixel_map(PIXEL_MAP_B_TO_B, 3, &[-1.0, 0.5, 2.0])?;
    assert!(gl.get_pixel_map(PIXEL_MAP_B_TO_B)?.floats().eq([0.0, 0.5, 1.0]));
    gl.pixel_store(PACK_SKIP_IMAGES, 2.6)?;
    gl.pixel_transfer(POST_CONVOLUTION_BLUE_BIAS, 0.25)?;
    let queries = [PIXEL_MAP_B_TO_B_SIZE, PACK_SKIP_IMAGES, UNPACK_SKIP_IMAGES, POST_CONVOLUTION_BLUE_BIAS];
    assert_eq!(queries.map(|pname| rig.get(pname)[0]), [3.0, 3.0, 0.0, 0.25]);
    Ok(())
}

#[test]
fn a_stipple_is_unpacked_and_packed_like_a_bitmap() -> Outcome {
    let (mut rig, mut out) = (rig("ir"), [0; 128]);
    rig.gl().pixel_store(UNPACK_LSB_FIRST, 1.0)?;
    rig.gl().polygon_stipple(Some(&[0b0000_1101; 128]))?;
    rig.gl().enable(POLYGON_STIPPLE)?;
    rig.fill([1.0; 4], 0.5)?;
    rig.gl().get_polygon_stipple(&mut out)?;
    assert_eq!((&rig.sketch()[0][..], out), ("#.##....", [0b1011_0000; 128]));
    Ok(())
}
