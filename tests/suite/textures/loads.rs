//! The DESCRIPTION and NOTES of glTexImage1D(3G), glTexImage2D(3G) and glTexImage3D(3G).

use tramline::{ColorModel, Context, Drawable, Machine, Pipe};

use super::*;
use crate::common::{assert_near, code};

/// Loads one texel into RGBA16, and gives it back.
fn converted<T: Pod>(rig: &mut Rig, format: u32, ty: u32, pixel: &[T]) -> [f32; 4] {
    let texels = [&[1][..], &[1, 1], &[1, 1, 1]].map(|size| {
        let load = Load { internal: RGBA16, format, ty, ..Load::of(size) }.with(pixel);
        rig.load(load).unwrap();
        rig.gl().push_attrib(PIXEL_MODE_BIT).unwrap();
        for (scale, bias) in
            [(RED_SCALE, RED_BIAS), (GREEN_SCALE, GREEN_BIAS), (BLUE_SCALE, BLUE_BIAS), (ALPHA_SCALE, ALPHA_BIAS)]
        {
            rig.gl().pixel_transfer(scale, 1.0).unwrap();
            rig.gl().pixel_transfer(bias, 0.0).unwrap();
        }
        rig.gl().pixel_transfer(MAP_COLOR, 0.0).unwrap();
        let texel = rig.texels_as::<[f32; 4]>(load.target, RGBA, FLOAT)[0];
        rig.gl().pop_attrib().unwrap();
        texel
    });
    assert_eq!(texels, [texels[0]; 3], "every dimension converts alike");
    texels[0]
}

const STEP: f64 = 1.0 / 65535.0;

#[test]
fn texturing_is_switched_by_target_and_the_most_dimensions_win() -> Outcome {
    let mut rig = rig("reference");
    rig.gl().disable(TEXTURE_2D)?;
    let loads = [(Load::of(&[1]), RED_TEXEL), (Load::of(&[1, 1]), GREEN_TEXEL), (Load::of(&[1, 1, 1]), BLUE_TEXEL)];
    loads.iter().try_for_each(|&(load, color)| rig.load_flat(load, color))?;
    assert_eq!(rig.sample([0.5; 3]), UNTEXTURED);
    for (load, color) in loads {
        assert!(!rig.gl().is_enabled(load.target)?);
        rig.gl().enable(load.target)?;
        assert!(rig.gl().is_enabled(load.target)?);
        assert_eq!(rig.sample([0.5; 3]), color);
    }
    rig.gl().disable(TEXTURE_3D)?;
    assert_eq!(rig.sample([0.5; 3]), GREEN_TEXEL);
    Ok(())
}

#[test]
fn elements_run_from_the_lower_left_corner_along_rows_and_then_slices() -> Outcome {
    let mut rig = rig("reference");
    let texels: [[u8; 4]; 8] = std::array::from_fn(|nth| [nth as u8, 0, 0, 255]);
    rig.gl().disable(TEXTURE_2D)?;
    for size in [&[2][..], &[2, 2], &[2, 2, 2]] {
        rig.load(Load::of(size).with(&texels))?;
        rig.gl().enable(Load::of(size).target)?;
        for (nth, &texel) in texels.iter().enumerate().take(1 << size.len()) {
            assert_eq!(rig.sample([0, 1, 2].map(|axis| 0.25 + 0.5 * (nth >> axis & 1) as f32)), texel);
        }
    }
    assert_eq!(rig.sides(TEXTURE_1D), [2, 1, 1]);
    Ok(())
}

#[test]
fn each_format_is_assembled_into_rgba() {
    let mut rig = rig("reference");
    let formats = [
        (RED, [0.2, 0.0, 0.0, 1.0]),
        (GREEN, [0.0, 0.2, 0.0, 1.0]),
        (BLUE, [0.0, 0.0, 0.2, 1.0]),
        (ALPHA, [0.0, 0.0, 0.0, 0.2]),
        (RGB, [0.2, 0.4, 0.6, 1.0]),
        (BGR, [0.6, 0.4, 0.2, 1.0]),
        (RGBA, [0.2, 0.4, 0.6, 0.8]),
        (BGRA, [0.6, 0.4, 0.2, 0.8]),
        (ABGR_EXT, [0.8, 0.6, 0.4, 0.2]),
        (LUMINANCE, [0.2, 0.2, 0.2, 1.0]),
        (LUMINANCE_ALPHA, [0.2, 0.2, 0.2, 0.4]),
    ];
    for (format, expected) in formats {
        assert_near(converted(&mut rig, format, UNSIGNED_BYTE, &[51u8, 102, 153, 204]), expected, STEP);
        assert_near(converted(&mut rig, format, FLOAT, &[0.2f32, 0.4, 0.6, 0.8]), expected, STEP);
    }
}

/// OpenGL 1.2.1, table 2.6: a signed c of b bits is (2c + 1) / (2^b - 1).
#[test]
fn each_type_is_converted_to_a_fraction() {
    let rig = &mut rig("reference");
    assert_near(converted(rig, RGBA, BYTE, &[127i8, 25, -128, 0]), [1.0, 0.2, 0.0, 1.0 / 255.0], STEP);
    assert_near(converted(rig, RGBA, SHORT, &[32767i16, 6553, -1, 19660]), [1.0, 0.2, 0.0, 0.6], STEP);
    assert_near(converted(rig, RGBA, INT, &[i32::MAX, 1 << 30, i32::MIN, 0]), [1.0, 0.5, 0.0, 0.0], STEP);
    assert_near(converted(rig, RGBA, UNSIGNED_SHORT, &[65535u16, 13107, 0, 26214]), [1.0, 0.2, 0.0, 0.4], STEP);
    assert_near(converted(rig, RGBA, UNSIGNED_INT, &[u32::MAX, 1 << 30, 0, 1 << 31]), [1.0, 0.25, 0.0, 0.5], STEP);
    assert_near(converted(rig, RGBA, FLOAT, &[7.0f32, 0.25, -1.0, f32::INFINITY]), [1.0, 0.25, 0.0, 1.0], STEP);
}

/// OpenGL 1.2.1, tables 3.9 to 3.11. The fields hold 1, 2, 3 and 1, first to last.
#[test]
#[expect(clippy::unusual_byte_groupings, reason = "the groups are the fields")]
fn each_packed_type_holds_a_whole_element() {
    let rig = &mut rig("reference");
    let fractions = |steps: [f64; 4]| [1.0 / steps[0], 2.0 / steps[1], 3.0 / steps[2], 1.0 / steps[3]];
    for (ty, pixel) in [(UNSIGNED_BYTE_3_3_2, 0b001_010_11u8), (UNSIGNED_BYTE_2_3_3_REV, 0b11_010_001)] {
        assert_near(converted(rig, RGB, ty, &[pixel]), fractions([7.0, 7.0, 3.0, 1.0]), STEP);
    }
    let shorts = [
        (RGB, UNSIGNED_SHORT_5_6_5, 0b00001_000010_00011u16, [31.0, 63.0, 31.0, 1.0]),
        (RGB, UNSIGNED_SHORT_5_6_5_REV, 0b00011_000010_00001, [31.0, 63.0, 31.0, 1.0]),
        (RGBA, UNSIGNED_SHORT_4_4_4_4, 0x1231, [15.0; 4]),
        (RGBA, UNSIGNED_SHORT_4_4_4_4_REV, 0x1321, [15.0; 4]),
        (RGBA, UNSIGNED_SHORT_5_5_5_1, 0b00001_00010_00011_1, [31.0, 31.0, 31.0, 1.0]),
        (RGBA, UNSIGNED_SHORT_1_5_5_5_REV, 0b1_00011_00010_00001, [31.0, 31.0, 31.0, 1.0]),
    ];
    for (format, ty, pixel, steps) in shorts {
        assert_near(converted(rig, format, ty, &[pixel]), fractions(steps), STEP);
    }
    let words = [
        (UNSIGNED_INT_8_8_8_8, 0x01020301u32, [255.0; 4]),
        (UNSIGNED_INT_8_8_8_8_REV, 0x01030201, [255.0; 4]),
        (UNSIGNED_INT_10_10_10_2, 1 << 22 | 2 << 12 | 3 << 2 | 1, [1023.0, 1023.0, 1023.0, 3.0]),
        (UNSIGNED_INT_2_10_10_10_REV, 1 << 30 | 3 << 20 | 2 << 10 | 1, [1023.0, 1023.0, 1023.0, 3.0]),
    ];
    for (ty, pixel, steps) in words {
        let [first, second, third, fourth] = fractions(steps);
        assert_near(converted(rig, RGBA, ty, &[pixel]), [first, second, third, fourth], STEP);
        assert_near(converted(rig, BGRA, ty, &[pixel]), [third, second, first, fourth], STEP);
        assert_near(converted(rig, ABGR_EXT, ty, &[pixel]), [fourth, third, second, first], STEP);
    }
}

#[test]
fn components_are_scaled_biased_and_clamped_after_assembly() -> Outcome {
    let mut rig = rig("reference");
    for (pname, value) in
        [(RED_SCALE, -1.0), (RED_BIAS, 1.0), (GREEN_SCALE, 9.0), (BLUE_BIAS, -0.5), (ALPHA_SCALE, 0.5)]
    {
        rig.gl().pixel_transfer(pname, value)?;
    }
    assert_near(converted(&mut rig, LUMINANCE, UNSIGNED_BYTE, &[51u8]), [0.8, 1.0, 0.0, 0.5], STEP);
    Ok(())
}

#[test]
fn colours_go_through_the_pixel_maps_when_asked() -> Outcome {
    let mut rig = rig("reference");
    for map in PIXEL_MAP_R_TO_R..=PIXEL_MAP_A_TO_A {
        rig.gl().pixel_map(map, 3, &[0.8, 0.2, 0.6])?;
    }
    rig.gl().pixel_transfer(MAP_COLOR, 1.0)?;
    assert_near(converted(&mut rig, RGBA, FLOAT, &[0.0f32, 0.3, 0.7, 0.8]), [0.8, 0.2, 0.2, 0.6], STEP);
    Ok(())
}

#[test]
fn a_colour_index_is_shifted_offset_and_mapped_but_not_scaled() -> Outcome {
    let mut rig = rig("reference");
    let ramp: [f32; 8] = std::array::from_fn(|index| index as f32 / 8.0);
    rig.gl().pixel_map(PIXEL_MAP_I_TO_R, 8, &ramp)?;
    rig.gl().pixel_map(PIXEL_MAP_I_TO_G, 2, &[0.0, 0.6])?;
    rig.gl().pixel_map(PIXEL_MAP_I_TO_B, 1, &[5.0])?;
    rig.gl().pixel_map(PIXEL_MAP_I_TO_A, 1, &[0.4])?;
    rig.gl().pixel_transfer(RED_SCALE, 0.0)?;
    rig.gl().pixel_transfer(INDEX_OFFSET, 1.0)?;
    rig.gl().pixel_transfer(INDEX_SHIFT, 1.0)?;
    assert_near(converted(&mut rig, COLOR_INDEX, UNSIGNED_BYTE, &[2u8]), [0.625, 0.6, 1.0, 0.4], STEP);
    assert_near(converted(&mut rig, COLOR_INDEX, FLOAT, &[2.5f32]), [0.75, 0.0, 1.0, 0.4], STEP);
    rig.gl().pixel_transfer(INDEX_SHIFT, -2.0)?;
    assert_near(converted(&mut rig, COLOR_INDEX, UNSIGNED_SHORT, &[38u16]), [0.25, 0.0, 1.0, 0.4], STEP);
    Ok(())
}

#[test]
fn a_bitmap_is_eight_indices_to_a_byte_in_either_order() -> Outcome {
    let mut rig = rig("reference");
    rig.gl().pixel_map(PIXEL_MAP_I_TO_R, 2, &[0.0, 1.0])?;
    for (lsb_first, expected) in [(0.0, [255, 255, 0, 255, 0, 0, 0, 0]), (1.0, [0, 0, 0, 0, 255, 0, 255, 255])] {
        rig.gl().pixel_store(UNPACK_LSB_FIRST, lsb_first)?;
        rig.load(Load { format: COLOR_INDEX, ty: BITMAP, ..Load::of(&[8]) }.with(&[0b1101_0000u8]))?;
        assert_eq!(rig.texels_as::<u8>(TEXTURE_1D, RED, UNSIGNED_BYTE), expected);
    }
    Ok(())
}

#[test]
fn storage_and_transfer_modes_treat_a_texture_as_they_do_drawn_pixels() -> Outcome {
    let mut rig = rig("reference");
    let memory: Vec<u16> = (0..600u32).map(|nth| (nth * 7919) as u16).collect();
    let stores = [(UNPACK_ROW_LENGTH, 11), (UNPACK_SKIP_PIXELS, 2), (UNPACK_SKIP_ROWS, 1), (UNPACK_ALIGNMENT, 8)];
    for (pname, value) in stores.into_iter().chain([(UNPACK_SWAP_BYTES, 1), (UNPACK_SKIP_IMAGES, 9)]) {
        rig.gl().pixel_store(pname, value.into())?;
    }
    rig.gl().push_attrib(PIXEL_MODE_BIT)?;
    rig.gl().pixel_transfer(GREEN_SCALE, 0.0)?;
    rig.load(Load { format: RGB, ty: UNSIGNED_SHORT, ..Load::of(&[8, 8]) }.with(&memory))?;
    rig.gl().disable(TEXTURE_2D)?;
    rig.gl().raster_pos([0.0, 0.0, 0.0, 1.0])?;
    rig.gl().draw_pixels(8, 8, RGB, UNSIGNED_SHORT, bytes(&memory))?;
    rig.gl().pop_attrib()?;
    let texels = rig.texels(TEXTURE_2D);
    // Rows of 66 bytes are padded to 72, so the image starts 36 + 6 shorts in.
    let eight_bits = |short: u16| (f32::from(short.swap_bytes()) / 257.0).round() as u8;
    assert_eq!(texels[0], [eight_bits(memory[42]), 0, eight_bits(memory[44]), 255]);
    assert_eq!(texels, rig.pixels());
    Ok(())
}

#[test]
fn a_number_of_components_chooses_which_are_kept() -> Outcome {
    let mut rig = rig("reference");
    let alpha = UNTEXTURED[3];
    let cases = [
        ([1, LUMINANCE], [10, 10, 10, alpha], [10, 0, 0, 255]),
        ([2, LUMINANCE_ALPHA], [10, 10, 10, 40], [10, 0, 0, 40]),
        ([3, RGB], [10, 20, 30, alpha], [10, 20, 30, 255]),
        ([4, RGBA], [10, 20, 30, 40], [10, 20, 30, 40]),
        ([INTENSITY, INTENSITY8], [10; 4], [10, 0, 0, 255]),
        ([ALPHA, ALPHA8], [51, 102, 153, 40], [0, 0, 0, 40]),
    ];
    for (formats, drawn, read_back) in cases {
        for internal in formats {
            rig.load_flat(Load { internal, ..Load::of(&[1, 1]) }, [10, 20, 30, 40])?;
            assert_eq!((rig.sample([0.5; 3]), rig.texels(TEXTURE_2D)[0]), (drawn, read_back), "{internal:#x}");
        }
    }
    Ok(())
}

#[test]
fn unsized_formats_keep_exactly_their_components_on_every_machine() -> Outcome {
    let formats = [(LUMINANCE, [0, 0, 0, 0, 1]), (2, [0, 0, 0, 1, 1]), (RGB, [1, 1, 1, 0, 0]), (4, [1, 1, 1, 1, 0])];
    for mut rig in Machine::ids().map(rig) {
        for (internal, present) in formats {
            rig.load(Load { internal, ..Load::of(&[1, 1]) })?;
            assert_eq!(rig.sizes(TEXTURE_2D).map(i32::signum)[..5], present);
        }
    }
    Ok(())
}

#[test]
fn every_sized_format_gets_the_bits_in_its_name_on_the_reference() -> Outcome {
    let mut rig = rig("reference");
    let sized = (ALPHA4..=RGBA16).filter(|&token| token != INTENSITY).chain([R3_G3_B2]);
    for internal in sized.chain(DUAL_ALPHA4_SGIS..=QUAD_INTENSITY8_SGIS) {
        let spelt = name(internal).unwrap().replace("LUMINANCE_ALPHA", "Y");
        let mut expected = [0; 6];
        for word in spelt.split('_').filter(|word| word.ends_with(|last: char| last.is_ascii_digit())) {
            let (components, bits) = word.split_at(word.find(|c: char| c.is_ascii_digit()).unwrap());
            let places = match components {
                "ALPHA" => "A",
                "LUMINANCE" => "L",
                "INTENSITY" => "I",
                "Y" => "LA",
                letters => letters,
            };
            places.chars().for_each(|letter| expected["RGBALI".find(letter).unwrap()] = bits.parse().unwrap());
        }
        let load = Load { internal, ..Load::of(&[2, 2]) };
        for load in [load, load.proxy()] {
            rig.load(load)?;
            assert_eq!(rig.sizes(load.target), expected, "{spelt}");
            assert_eq!(rig.level_parameter(load.target, 0, TEXTURE_INTERNAL_FORMAT), internal as i32);
        }
    }
    Ok(())
}

#[test]
fn texels_are_rounded_to_their_resolution() -> Outcome {
    let mut rig = rig("reference");
    rig.load_flat(Load { internal: R3_G3_B2, ..Load::of(&[1, 1]) }, [100, 200, 100, 0])?;
    assert_near(rig.texels_as::<[f32; 3]>(TEXTURE_2D, RGB, FLOAT)[0], [3.0 / 7.0, 5.0 / 7.0, 1.0 / 3.0], 0.002);
    Ok(())
}

#[test]
fn every_machine_takes_sixty_four_texels_a_side() -> Outcome {
    for mut rig in Machine::ids().map(rig) {
        rig.gl().enable(TEXTURE_1D)?;
        rig.gl().enable(TEXTURE_3D)?;
        for size in [&[64][..], &[64, 64], &[64, 64, 64]] {
            rig.load(Load::of(size))?;
        }
    }
    Ok(())
}

#[test]
fn a_proxy_reads_no_data_and_leaves_the_texture_alone() -> Outcome {
    let mut rig = rig("reference");
    for size in [&[6][..], &[6, 10], &[6, 10, 4]] {
        let load = Load { border: 1, internal: RGB5, ..Load::of(size) };
        rig.load(load.proxy().with::<u8>(&[]))?;
        assert_eq!(rig.sides(load.proxy().target)[..size.len()], *size);
        assert_eq!(rig.level_parameter(load.proxy().target, 0, TEXTURE_BORDER), 1);
        assert_eq!(rig.sides(load.target), [0; 3]);
    }
    Ok(())
}

#[test]
fn a_proxy_that_does_not_fit_has_all_its_state_zero_and_raises_no_error() -> Outcome {
    let mut rig = rig("ir");
    for (small, large) in [(&[4][..], &[1 << 20][..]), (&[4, 4], &[4096, 4096]), (&[4, 4, 4], &[512, 512, 512])] {
        let proxy = Load { internal: RGBA12, ..Load::of(small) }.proxy();
        rig.load(proxy)?;
        rig.load(Load { size: large, ..proxy })?;
        let others = [TEXTURE_BORDER, TEXTURE_COMPONENTS].map(|pname| rig.level_parameter(proxy.target, 0, pname));
        assert_eq!((rig.sides(proxy.target), rig.sizes(proxy.target), others), ([0; 3], [0; 6], [0; 2]));
    }
    Ok(())
}

#[test]
fn a_proxy_above_level_zero_asks_for_the_whole_mipmap() -> Outcome {
    let mut rig = rig("octane-mxi");
    // 1024x1024 texels of four bytes fill the 4 MB, and leave nothing for the smaller levels.
    for (level, side, width) in [(0, 1024, 1024), (1, 512, 0), (1, 256, 256)] {
        rig.load(Load { level, ..Load::of(&[side, side]) }.proxy())?;
        assert_eq!(rig.level_parameter(PROXY_TEXTURE_2D, level, TEXTURE_WIDTH), width);
    }
    Ok(())
}

#[test]
fn a_null_image_makes_room_that_parts_then_fill() -> Outcome {
    let mut rig = rig("reference");
    let (red, green, magenta) = (bytes(&[RED_TEXEL]), bytes(&[GREEN_TEXEL]), [255, 0, 255, 255]);
    rig.load(Load::of(&[8]))?;
    rig.gl().tex_sub_image_1d(TEXTURE_1D, 0, 1, 1, RGBA, UNSIGNED_BYTE, red)?;
    assert_eq!(rig.texels(TEXTURE_1D), [magenta, RED_TEXEL, magenta, magenta, BLACK, BLACK, BLACK, BLACK]);
    rig.load(Load::of(&[2, 2]))?;
    rig.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 1, 1, 1, RGBA, UNSIGNED_BYTE, red)?;
    assert_eq!(rig.texels(TEXTURE_2D), [magenta, magenta, RED_TEXEL, magenta]);
    rig.load(Load::of(&[1, 2, 2]))?;
    rig.gl().tex_sub_image_3d(TEXTURE_3D, 0, 0, 0, 1, 1, 1, 1, RGBA, UNSIGNED_BYTE, green)?;
    assert_eq!(rig.texels(TEXTURE_3D), [magenta, magenta, GREEN_TEXEL, magenta]);
    Ok(())
}

#[test]
fn a_load_does_not_change_what_was_drawn_before_it() -> Outcome {
    let mut rig = rig("reference");
    rig.load_flat(Load::of(&[2, 2]), RED_TEXEL)?;
    for (column, side, color) in [(0, 1, GREEN_TEXEL), (1, 2, BLUE_TEXEL), (2, 1, WHITE)] {
        rig.draw(POINTS, &[[column as f32 + 0.5, 0.5, 0.0]])?;
        rig.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, side, side, RGBA, UNSIGNED_BYTE, bytes(&[color; 4]))?;
    }
    assert_eq!(rig.pixels()[..3], [RED_TEXEL, GREEN_TEXEL, BLUE_TEXEL]);
    Ok(())
}

#[test]
fn a_border_is_sampled_on_every_axis() -> Outcome {
    let mut rig = rig("reference");
    rig.gl().disable(TEXTURE_2D)?;
    for size in [&[3][..], &[3, 3], &[3, 3, 3]] {
        let load = Load { border: 1, ..Load::of(size) };
        let mut texels = vec![BLUE_TEXEL; 3usize.pow(size.len() as u32)];
        let middle = texels.len() / 2;
        texels[middle] = RED_TEXEL;
        rig.load(load.with(&texels))?;
        assert_eq!(rig.texels(load.target), texels);
        rig.gl().enable(load.target)?;
        rig.filters(load.target, LINEAR, LINEAR)?;
        for (axis, pname) in [TEXTURE_WRAP_S, TEXTURE_WRAP_T, TEXTURE_WRAP_R].into_iter().enumerate().take(size.len()) {
            let at = std::array::from_fn(|other| if other == axis { 0.0 } else { 0.5 });
            assert_eq!(rig.sample(at), RED_TEXEL, "a repeating texture does not use its border");
            rig.gl().tex_parameter(load.target, pname, &[CLAMP as f32])?;
            assert_close(rig.sample(at), [128, 0, 128, 255]);
        }
    }
    Ok(())
}

#[test]
fn copies_come_from_the_read_buffer() -> Outcome {
    let mut rig = rig("reference");
    let picture: Vec<[u8; 4]> = (0..64).map(|nth| [nth % 8, nth / 8, 0, 255]).collect();
    rig.gl().raster_pos([0.0, 0.0, 0.0, 1.0])?;
    rig.gl().draw_pixels(8, 8, RGBA, UNSIGNED_BYTE, bytes(&picture))?;
    let at = |x, y| [x, y, 0, 255];
    rig.gl().copy_tex_image_1d(TEXTURE_1D, 0, RGBA8, 3, 5, 2, 0)?;
    rig.gl().copy_tex_sub_image_1d(TEXTURE_1D, 0, 1, 7, 7, 1)?;
    assert_eq!(rig.texels(TEXTURE_1D), [at(3, 5), at(7, 7)]);
    rig.gl().copy_tex_image_2d(TEXTURE_2D, 0, RGB8, 1, 2, 2, 2, 0)?;
    rig.gl().copy_tex_sub_image_2d(TEXTURE_2D, 0, 0, 1, 6, 6, 1, 1)?;
    assert_eq!(rig.texels(TEXTURE_2D), [at(1, 2), at(2, 2), at(6, 6), at(2, 3)]);
    rig.load_flat(Load::of(&[1, 1, 2]), WHITE)?;
    rig.gl().copy_tex_sub_image_3d(TEXTURE_3D, 0, 0, 0, 1, 4, 3, 1, 1)?;
    assert_eq!(rig.texels(TEXTURE_3D), [WHITE, at(4, 3)]);
    // EXT_copy_texture, Errors.
    for not_a_format in [3, RED] {
        assert_eq!(code(rig.gl().copy_tex_image_2d(TEXTURE_2D, 0, not_a_format, 0, 0, 2, 2, 0)), INVALID_ENUM);
    }
    Ok(())
}

#[test]
fn texturing_has_no_effect_in_colour_index_mode() -> Outcome {
    let mut visual = Visual::default();
    visual.color = ColorModel::Index(8);
    let mut rig = prepared(bare_rig("ir", &[], visual));
    rig.load_flat(Load::of(&[1, 1]), WHITE)?;
    rig.gl().index(42.0)?;
    rig.cover([0.5; 3], [0.0; 2])?;
    assert_eq!(rig.read::<u8>(COLOR_INDEX, UNSIGNED_BYTE), [42; 64]);
    Ok(())
}

#[test]
fn a_load_goes_to_the_active_unit() -> Outcome {
    let mut rig = rig("reference");
    rig.load_flat(Load::of(&[1, 1]), [255, 255, 0, 255])?;
    rig.gl().active_texture(TEXTURE1_ARB)?;
    rig.gl().bind_texture(TEXTURE_1D, 7)?;
    rig.gl().enable(TEXTURE_1D)?;
    rig.load_flat(Load::of(&[1]), [0, 255, 255, 255])?;
    assert_eq!(rig.sample([0.5; 3]), GREEN_TEXEL, "the second unit modulates the first");
    rig.gl().active_texture(TEXTURE0_ARB)?;
    assert_eq!(rig.sides(TEXTURE_1D), [0; 3]);
    Ok(())
}

#[test]
fn opengl_1_0_has_no_proxies_and_only_numbers_for_internal_formats() {
    let profile = r#"Machine(name: "OpenGL 1.0", extends: "opengl", quirks: [MissingFeature])"#;
    let pipe = Pipe::new(Machine::from_profile("plain", profile).unwrap(), Options::default());
    let mut context = Context::new(&pipe, Visual::default());
    context.make_current(&Drawable::new(&pipe, Visual::default(), [1, 1]).unwrap());
    let plain = Load { internal: 3, ..Load::of(&[1, 1]) }.with(&WHITE);
    let loads = [plain, plain.proxy(), Load { internal: RGB, ..plain }, Load { format: ABGR_EXT, ..plain }];
    assert_eq!(loads.map(|load| code(load.run(context.gl()))), [NO_ERROR, INVALID_ENUM, INVALID_VALUE, INVALID_ENUM]);
    let volume = Load { internal: 3, ..Load::of(&[1, 1, 1]) };
    assert_eq!(code(volume.run(context.gl())), INVALID_OPERATION);
}
