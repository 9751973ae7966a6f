//! Texture objects, their parameters and environments, and their residence.

use super::*;
use crate::common::{assert_near, code};

#[test]
fn a_name_becomes_a_texture_when_it_is_first_bound() -> Outcome {
    let mut rig = rig("ir");
    let mut gl = rig.gl();
    gl.bind_texture(TEXTURE_2D, 2)?;
    let names = gl.gen_textures(3)?;
    assert!(!names.contains(&0) && !names.contains(&2) && !gl.gen_textures(3)?.iter().any(|name| names.contains(name)));
    assert_eq!([gl.is_texture(0)?, gl.is_texture(2)?, gl.is_texture(names[0])?], [false, true, false]);
    assert_eq!(code(gl.gen_textures(-1)), INVALID_VALUE);
    assert_eq!(code(gl.are_textures_resident(1, &names)), INVALID_VALUE);
    Ok(())
}

#[test]
fn a_name_keeps_the_kind_of_its_first_target() -> Outcome {
    let mut rig = rig("ir");
    let mut gl = rig.gl();
    gl.bind_texture(TEXTURE_2D, 1)?;
    gl.bind_texture(DETAIL_TEXTURE_2D_SGIS, 2)?;
    assert_eq!(code(gl.bind_texture(TEXTURE_3D, 1)), INVALID_OPERATION);
    assert_eq!(code(gl.bind_texture(DETAIL_TEXTURE_2D_SGIS, 1)), INVALID_VALUE);
    assert_eq!(code(gl.bind_texture(TEXTURE_2D, 2)), INVALID_VALUE);
    assert_eq!([TEXTURE_BINDING_2D, DETAIL_TEXTURE_2D_BINDING_SGIS].map(|pname| rig.get(pname)[0]), [1.0, 2.0]);
    Ok(())
}

#[test]
fn deleting_the_bound_texture_binds_the_default_and_frees_its_memory() -> Outcome {
    let mut rig = rig("ir");
    rig.load_flat(Load::of(&[1, 1]), RED_TEXEL)?;
    let used = rig.pipe.summary().tram.used_bytes;
    rig.bind(1)?;
    rig.load_flat(Load::of(&[64, 64]), GREEN_TEXEL)?;
    assert_eq!(rig.sample([0.5; 3]), GREEN_TEXEL);
    rig.gl().delete_textures(3, &[0, 1, 99])?;
    assert_eq!((rig.sample([0.5; 3]), rig.get(TEXTURE_BINDING_2D)[0]), (RED_TEXEL, 0.0));
    assert_eq!(rig.pipe.summary().tram.used_bytes, used);
    Ok(())
}

#[test]
fn loading_one_texture_leaves_the_drawing_of_another_as_it_was() -> Outcome {
    let loads: [fn(&mut Rig) -> Outcome; 3] = [
        |rig| rig.load_flat(Load::of(&[2, 2]), GREEN_TEXEL),
        |rig| rig.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 1, 1, RGBA, UNSIGNED_BYTE, bytes(&BLUE_TEXEL)),
        |rig| rig.gl().copy_tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1),
    ];
    let mut rig = rig("ir");
    rig.bind(1)?;
    rig.load_flat(Load::of(&[1, 1]), RED_TEXEL)?;
    assert_eq!(rig.sample([0.5; 3]), RED_TEXEL);
    for load in loads {
        rig.bind(2)?;
        load(&mut rig)?;
        rig.bind(1)?;
        assert_eq!(rig.sample([0.5; 3]), RED_TEXEL);
    }
    Ok(())
}

#[test]
fn a_context_sees_what_its_partner_loads_into_a_shared_texture() -> Outcome {
    let mut rig = rig("ir");
    rig.bind(1)?;
    rig.load_flat(Load::of(&[1, 1]), RED_TEXEL)?;
    assert_eq!(rig.sample([0.5; 3]), RED_TEXEL);
    let mut partner = rig.context.share(Visual::default());
    partner.gl().bind_texture(TEXTURE_2D, 1)?;
    partner.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 1, 1, RGBA, UNSIGNED_BYTE, bytes(&GREEN_TEXEL))?;
    partner.gl().delete_textures(1, &[1])?;
    assert_eq!(rig.sample([0.5; 3]), GREEN_TEXEL, "it lives on while it is bound");
    assert!(!rig.gl().is_texture(1)?);
    Ok(())
}

#[test]
fn parameters_start_as_the_specifications_say() {
    let mut rig = bare_rig("reference", &[], Visual::default());
    let token = |token: u32| vec![f64::from(token)];
    let initial = [
        (TEXTURE_MIN_FILTER, token(NEAREST_MIPMAP_LINEAR)),
        (TEXTURE_MAG_FILTER, token(LINEAR)),
        (TEXTURE_WRAP_R, token(REPEAT)),
        (TEXTURE_BORDER_COLOR, vec![0.0; 4]),
        (TEXTURE_PRIORITY, vec![1.0]),
        (TEXTURE_MIN_LOD, vec![-1000.0]),
        (TEXTURE_MAX_LOD, vec![1000.0]),
        (TEXTURE_BASE_LEVEL, vec![0.0]),
        (TEXTURE_MAX_LEVEL, vec![1000.0]),
        (TEXTURE_LOD_BIAS_T_SGIX, vec![0.0]),
        (GENERATE_MIPMAP_SGIS, vec![0.0]),
        (DETAIL_TEXTURE_LEVEL_SGIS, vec![-4.0]),
        (DETAIL_TEXTURE_MODE_SGIS, token(ADD)),
        (DETAIL_TEXTURE_FUNC_POINTS_SGIS, vec![2.0]),
        (SHARPEN_TEXTURE_FUNC_POINTS_SGIS, vec![2.0]),
        (QUAD_TEXTURE_SELECT_SGIS, vec![0.0]),
        (TEXTURE_COMPARE_SGIX, vec![0.0]),
        (TEXTURE_COMPARE_OPERATOR_SGIX, token(TEXTURE_LEQUAL_R_SGIX)),
        (SHADOW_AMBIENT_SGIX, vec![0.0]),
        (POST_TEXTURE_FILTER_SCALE_SGIX, vec![1.0; 4]),
        (TEXTURE_CLIPMAP_VIRTUAL_DEPTH_SGIX, vec![0.0; 3]),
    ];
    for (pname, expected) in initial {
        let value: Vec<_> = rig.gl().get_tex_parameter(TEXTURE_2D, pname).unwrap().doubles().collect();
        assert_eq!(value, expected, "{:?}", name(pname));
    }
    assert_eq!(rig.level_parameter(TEXTURE_2D, 0, TEXTURE_COMPONENTS), 1);
}

#[test]
fn the_texture_group_saves_bindings_parameters_and_the_environment() -> Outcome {
    let mut rig = rig("ir");
    rig.bind(1)?;
    rig.load_flat(Load::of(&[2, 2]), RED_TEXEL)?;
    rig.gl().push_attrib(TEXTURE_BIT)?;
    rig.set(TEXTURE_MIN_FILTER, LINEAR_MIPMAP_LINEAR)?;
    rig.bind(2)?;
    rig.gl().tex_env(TEXTURE_ENV, TEXTURE_ENV_MODE, &[MODULATE as f32])?;
    rig.gl().disable(TEXTURE_2D)?;
    assert_eq!(rig.sample([0.5; 3]), UNTEXTURED);
    rig.gl().pop_attrib()?;
    assert_eq!(rig.sample([0.5; 3]), RED_TEXEL);

    rig.gl().push_attrib(ENABLE_BIT)?;
    rig.gl().disable(TEXTURE_2D)?;
    rig.gl().enable(INTERLACE_SGIX)?;
    rig.bind(2)?;
    rig.gl().pop_attrib()?;
    assert_eq!([TEXTURE_2D, INTERLACE_SGIX, TEXTURE_BINDING_2D].map(|pname| rig.get(pname)[0]), [1.0, 0.0, 2.0]);
    Ok(())
}

#[test]
fn popping_does_not_bring_back_a_deleted_texture() -> Outcome {
    let mut rig = rig("ir");
    rig.bind(1)?;
    rig.gl().push_attrib(TEXTURE_BIT)?;
    rig.gl().delete_textures(1, &[1])?;
    rig.gl().pop_attrib()?;
    assert_eq!((rig.get(TEXTURE_BINDING_2D)[0], rig.gl().is_texture(1)?), (0.0, false));
    Ok(())
}

#[test]
fn an_incomplete_texture_does_not_give_way_to_one_of_fewer_dimensions() -> Outcome {
    let mut rig = rig("ir");
    rig.load_flat(Load::of(&[1, 1]), RED_TEXEL)?;
    rig.gl().enable(TEXTURE_3D)?;
    assert_eq!(rig.sample([0.5; 3]), UNTEXTURED);
    Ok(())
}

/// OpenGL 1.2.1, table 3.19, and SGIX_texture_add_env. The fragment is (0.2, 0.4, 0.6, 0.8).
#[test]
fn each_environment_combines_the_texel_with_the_fragment() -> Outcome {
    let mut rig = rig("reference");
    rig.load_flat(Load::of(&[1, 1]), [255, 51, 0, 102])?;
    rig.gl().tex_env(TEXTURE_ENV, TEXTURE_ENV_COLOR, &[0.5, 1.0, 1.0, 1.0])?;
    rig.gl().tex_env(TEXTURE_ENV, TEXTURE_ENV_BIAS_SGIX, &[0.0, 0.1, 0.1, 0.0])?;
    let modes = [
        (MODULATE, [0.2, 0.08, 0.0, 0.32]),
        (DECAL, [0.52, 0.32, 0.36, 0.8]),
        (BLEND, [0.5, 0.52, 0.6, 0.32]),
        (REPLACE_EXT, [1.0, 0.2, 0.0, 0.4]),
        (ADD, [0.7, 0.7, 0.7, 0.32]),
    ];
    for (mode, expected) in modes {
        rig.gl().tex_env(TEXTURE_ENV, TEXTURE_ENV_MODE, &[mode as f32])?;
        assert_near(rig.sample([0.5; 3]), expected.map(|c: f64| c * 255.0), 1.0);
    }
    Ok(())
}

/// Two of these fill one TRAM.
fn load_half_of_the_tram(rig: &mut Rig, name: u32) -> Outcome {
    rig.bind(name)?;
    rig.load_flat(Load::of(&[512, 512]), WHITE)
}

#[test]
fn the_lowest_priority_is_evicted_first_and_then_the_oldest() -> Outcome {
    let mut rig = rig("indigo2-high");
    (1..=2).try_for_each(|name| load_half_of_the_tram(&mut rig, name))?;
    rig.bind(1)?;
    rig.sample([0.5; 3]);
    load_half_of_the_tram(&mut rig, 3)?;
    assert_eq!(rig.gl().are_textures_resident(3, &[1, 2, 3])?, [true, false, true]);
    rig.gl().prioritize_textures(1, &[3], &[0.5])?;
    load_half_of_the_tram(&mut rig, 4)?;
    assert_eq!(rig.gl().are_textures_resident(3, &[1, 3, 4])?, [true, false, true]);
    Ok(())
}

#[test]
fn drawing_with_an_evicted_texture_downloads_it_again() -> Outcome {
    let mut rig = rig("indigo2-high");
    (1..=3).try_for_each(|name| load_half_of_the_tram(&mut rig, name))?;
    rig.downloaded();
    rig.bind(1)?;
    assert_eq!(rig.gl().get_tex_parameter(TEXTURE_2D, TEXTURE_RESIDENT)?.booleans().next(), Some(false));
    assert_eq!((rig.sample([0.5; 3]), rig.downloaded()), (WHITE, 512 * 512 * 2));
    assert_eq!((rig.sample([0.5; 3]), rig.downloaded()), (WHITE, 0));
    Ok(())
}

#[test]
fn only_texels_from_the_host_count_as_a_download() -> Outcome {
    let mut rig = rig("ir");
    rig.load(Load::of(&[8, 8]))?;
    rig.gl().copy_tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 0, 0, 8, 8)?;
    assert_eq!(rig.downloaded(), 0);
    rig.gl().tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 2, 3, RGBA, UNSIGNED_BYTE, bytes(&[WHITE; 6]))?;
    assert_eq!(rig.downloaded(), 2 * 3 * 4);
    Ok(())
}

#[test]
fn texture_objects_are_faster_than_listed_textures() -> Outcome {
    for machine in ["re2", "ir", "octane-mxi"] {
        let mut rig = rig(machine);
        rig.gl().new_list(1, COMPILE_AND_EXECUTE)?;
        rig.load_flat(Load::of(&[256, 256]), WHITE)?;
        rig.gl().end_list()?;
        rig.bind(1)?;
        rig.load_flat(Load::of(&[256, 256]), WHITE)?;
        rig.downloaded();
        let mut seconds = |switch: fn(&mut Gl<'_>) -> Outcome| {
            switch(&mut rig.gl()).unwrap();
            rig.cover([0.5; 3], [0.0; 2]).unwrap();
            rig.downloaded();
            rig.pipe.last_frame().unwrap().emulated_seconds
        };
        let listed = seconds(|gl| gl.bind_texture(TEXTURE_2D, 0).and_then(|()| gl.call_list(1)));
        assert!(listed > 2.0 * seconds(|gl| gl.bind_texture(TEXTURE_2D, 1)), "on {machine}");
    }
    Ok(())
}
