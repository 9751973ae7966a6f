//! The failures that OpenGL keeps quiet about, and the report does not.

use super::*;

/// Draws at (`s`, `s`), and gives the messages of the report's warnings so far.
fn warnings(rig: &mut Rig, s: f32) -> Vec<String> {
    rig.sample([s; 3]);
    rig.pipe.summary().warnings.into_iter().map(|warning| warning.message).collect()
}

#[track_caller]
fn assert_warns(rig: &mut Rig, words: &str) {
    let messages = warnings(rig, 0.75);
    assert!(matches!(&messages[..], [only] if only.contains(words)), "{messages:?} should say {words:?}");
}

fn mipmapped() -> Rig {
    let mut rig = rig("ir");
    rig.gl().bind_texture(TEXTURE_2D, 5).unwrap();
    rig.load_flat(Load::of(&[4, 2]), WHITE).unwrap();
    rig.load_flat(Load { level: 1, ..Load::of(&[2, 1]) }, WHITE).unwrap();
    rig
}

#[test]
fn an_incomplete_mipmap_names_its_faulty_level() -> Outcome {
    assert_warns(&mut mipmapped(), "texture 5 is incomplete, so drawing is not textured: level 2 (1x1) is missing");
    let last = Load { level: 2, ..Load::of(&[1, 1]) };
    let faults = [
        (Load { size: &[2, 2], ..last }, "level 2 is 2x2, and not 1x1"),
        (Load { internal: RGBA, ..last }, "level 2 has the internal format GL_RGBA, and not GL_RGBA8"),
        (Load { size: &[3, 3], border: 1, ..last }, "level 2 has a border of 1, and not 0"),
    ];
    for (load, words) in faults {
        let mut rig = mipmapped();
        rig.load_flat(load, WHITE)?;
        assert_eq!(rig.sample([0.5; 3]), UNTEXTURED);
        assert_warns(&mut rig, words);
    }
    Ok(())
}

#[test]
fn a_sound_program_gets_no_warning() -> Outcome {
    let mut rig = mipmapped();
    rig.load_flat(Load { level: 2, ..Load::of(&[1, 1]) }, WHITE)?;
    assert!(warnings(&mut rig, 0.5).is_empty());
    rig.gl().bind_texture(TEXTURE_2D, 0)?;
    assert!(warnings(&mut rig, 0.5).is_empty(), "the default texture is a way to draw without one");
    Ok(())
}

#[test]
fn detail_of_another_format_is_named() -> Outcome {
    let mut rig = rig("ir");
    rig.load_flat(Load { internal: RGB8, ..Load::of(&[4, 4]) }, WHITE)?;
    rig.add_detail(4, BLACK)?;
    assert_warns(&mut rig, "its internal format is GL_RGB8, and the detail texture's is GL_RGBA8");
    Ok(())
}

#[test]
fn sharpening_without_a_second_level_is_named() -> Outcome {
    let mut rig = rig("ir");
    rig.load_flat(Load::of(&[4, 4]), WHITE)?;
    rig.set(TEXTURE_MAG_FILTER, LINEAR_SHARPEN_SGIS)?;
    assert_warns(&mut rig, "is not sharpened: level 1 (2x2) is missing");
    Ok(())
}

#[test]
fn a_null_image_that_is_drawn_is_named() -> Outcome {
    let mut rig = rig("ir");
    rig.load(Load::of(&[4, 4]))?;
    assert_warns(&mut rig, "was given a null image");
    Ok(())
}

#[test]
fn only_a_draw_beyond_the_loaded_part_is_named() -> Outcome {
    let mut rig = rig("ir");
    rig.load(Load::of(&[4, 4]))?;
    rig.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 2, 2, RGBA, UNSIGNED_BYTE, bytes(&[WHITE; 4]))?;
    assert!(warnings(&mut rig, 0.25).is_empty());
    assert_warns(&mut rig, "beyond the part that has been loaded");
    Ok(())
}

#[test]
fn a_missing_field_is_named_until_it_comes() -> Outcome {
    let interlaced = || {
        let mut rig = rig("o2");
        rig.gl().enable(INTERLACE_SGIX)?;
        rig.load_flat(Load::of(&[2, 2]), WHITE).map(|()| rig)
    };
    assert_warns(&mut interlaced()?, "has one interlaced field");
    let mut rig = interlaced()?;
    rig.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 1, 2, 2, RGBA, UNSIGNED_BYTE, bytes(&[WHITE; 4]))?;
    assert!(warnings(&mut rig, 0.9).is_empty());
    Ok(())
}

#[test]
fn a_proxy_that_fits_beyond_the_reported_size_says_why() -> Outcome {
    let said = |mut rig: Rig, side| {
        rig.load(Load::of(&[side, side]).proxy())?;
        Ok::<_, GlError>(rig.pipe.summary().warnings.into_iter().map(|warning| warning.message).collect::<String>())
    };
    assert!(said(rig("vpro-v10"), 1024)?.ends_with("is 512: this machine accepts more than it reports"));
    let lifted = rig_without("re2", &[Quirk::NoProxy, Quirk::TextureTooLarge]);
    assert!(said(lifted, 2048)?.ends_with("is 1024: texture-too-large is lifted"));
    assert_eq!(said(rig("vpro-v10"), 512)?, "");
    assert_eq!(said(rig("o2"), 2048)?, "");
    Ok(())
}
