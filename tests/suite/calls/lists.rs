//! Display lists (OpenGL 1.2.1, 5.4).

use std::collections::BTreeSet;

use tramline::token::*;
use tramline::{ColorModel, Data, Gl, Options, Visual};

use crate::common::{Outcome, Rig, code};

const RED_COLOR: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const BLUE_COLOR: [f32; 4] = [0.0, 0.0, 1.0, 1.0];

fn rig() -> Rig {
    Rig::new("reference", [4, 1])
}

fn compile(rig: &mut Rig, list: u32, calls: impl FnOnce(&mut Gl<'_>) -> Outcome) -> Outcome {
    let mut gl = rig.gl();
    gl.new_list(list, COMPILE)?;
    calls(&mut gl)?;
    gl.end_list()
}

fn point(gl: &mut Gl<'_>, x: u8) -> Outcome {
    gl.vertex([f32::from(x) + 0.5, 0.5, 0.5, 1.0])
}

/// How far glTranslate has moved the origin in x.
fn shift(rig: &mut Rig) -> f64 {
    rig.get(MODELVIEW_MATRIX)[12]
}

#[test]
fn a_list_runs_when_called_and_in_one_mode_when_compiled() -> Outcome {
    let mut rig = rig();
    for (mode, expected) in [(COMPILE, 0.0), (COMPILE_AND_EXECUTE, 2.0)] {
        rig.gl().new_list(7, mode)?;
        assert_eq!([rig.get(LIST_INDEX), rig.get(LIST_MODE)], [[7.0], [mode.into()]]);
        rig.gl().translate(1.0, 0.0, 0.0)?;
        rig.gl().end_list()?;
        assert_eq!(shift(&mut rig), expected);
        rig.gl().call_list(7)?;
    }
    assert_eq!([shift(&mut rig), rig.get(LIST_INDEX)[0]], [3.0, 0.0]);
    Ok(())
}

#[test]
fn the_errors_of_the_man_pages() -> Outcome {
    let mut rig = rig();
    let mut gl = rig.gl();
    assert_eq!(code(gl.new_list(0, COMPILE)), INVALID_VALUE);
    assert_eq!(code(gl.new_list(1, RENDER)), INVALID_ENUM);
    assert_eq!(code(gl.end_list()), INVALID_OPERATION);
    assert_eq!(code(gl.gen_lists(-1)), INVALID_VALUE);
    assert_eq!(code(gl.delete_lists(1, -1)), INVALID_VALUE);
    assert_eq!(code(gl.call_lists(-1, BYTE, None)), INVALID_VALUE);
    assert_eq!(code(gl.call_lists(0, DOUBLE, None)), INVALID_ENUM);
    gl.new_list(1, COMPILE_AND_EXECUTE)?;
    assert_eq!(code(gl.new_list(2, COMPILE)), INVALID_OPERATION);
    gl.begin(POINTS)?;
    assert_eq!(code(gl.end_list()), INVALID_OPERATION);
    assert_eq!(code(gl.is_list(1)), INVALID_OPERATION);
    gl.call_list(9)
}

#[test]
fn a_bad_call_fails_when_the_list_runs_and_the_list_goes_on() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 1, |gl| {
        gl.draw_arrays(POINTS, 0, -1)?;
        gl.begin(FOG)?;
        gl.translate(1.0, 0.0, 0.0)
    })?;
    assert_eq!(rig.gl().get_error()?, NO_ERROR);
    rig.gl().call_list(1)?;
    assert_eq!((rig.gl().get_error()?, shift(&mut rig)), (INVALID_VALUE, 1.0));
    Ok(())
}

#[test]
fn client_state_queries_and_proxies_are_never_compiled() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 1, |gl| {
        gl.pixel_store(PACK_ALIGNMENT, 2.0)?;
        gl.enable_client_state(COLOR_ARRAY)?;
        gl.tex_image_2d(PROXY_TEXTURE_2D, 0, RGB, 8, 8, 0, RGB, BYTE, None)?;
        assert!(gl.is_enabled(COLOR_ARRAY)? && gl.gen_lists(1)? != 0);
        assert!(gl.get_tex_level_parameter(PROXY_TEXTURE_2D, 0, TEXTURE_WIDTH)?.integers().eq([8]));
        gl.pixel_store(PACK_ALIGNMENT, 8.0)
    })?;
    rig.gl().pixel_store(PACK_ALIGNMENT, 1.0)?;
    rig.gl().call_list(1)?;
    assert_eq!(rig.get(PACK_ALIGNMENT), [1.0]);
    Ok(())
}

#[test]
fn vertices_take_current_values_until_the_list_sets_its_own_and_leaves_them() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 2, |gl| gl.color([0.0, 1.0, 0.0, 1.0]))?;
    compile(&mut rig, 1, |gl| {
        point(gl, 0)?;
        gl.color(BLUE_COLOR)?;
        point(gl, 1)?;
        gl.call_list(2)?;
        point(gl, 2)?;
        gl.normal([1.0, 2.0, 3.0])
    })?;
    // The list is a piece of a primitive.
    let mut gl = rig.gl();
    gl.color(RED_COLOR)?;
    gl.begin(POINTS)?;
    gl.call_list(1)?;
    point(&mut gl, 3)?;
    gl.end()?;
    assert_eq!(rig.pixels(), [[255, 0, 0, 255], [0, 0, 255, 255], [0, 255, 0, 255], [0, 255, 0, 255]]);
    assert_eq!(rig.get(CURRENT_NORMAL), [1.0, 2.0, 3.0]);
    Ok(())
}

#[test]
fn a_colour_in_a_list_leaves_the_index_alone() -> Outcome {
    let mut visual = Visual::default();
    visual.color = ColorModel::Index(8);
    let mut rig = Rig::with("reference", Options::default(), visual, [4, 1]).flat();
    compile(&mut rig, 1, |gl| {
        gl.begin(POINTS)?;
        gl.color(RED_COLOR)?;
        point(gl, 0)?;
        gl.index(9.0)?;
        point(gl, 1)?;
        gl.end()
    })?;
    rig.gl().index(5.0)?;
    rig.gl().call_list(1)?;
    assert_eq!(rig.read::<u8>(COLOR_INDEX, UNSIGNED_BYTE), [5, 9, 0, 0]);
    assert_eq!(rig.get(CURRENT_COLOR), RED_COLOR.map(f64::from));
    Ok(())
}

#[test]
fn arrays_and_pixel_store_modes_are_read_when_the_list_is_compiled() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 1, |gl| {
        gl.enable_client_state(VERTEX_ARRAY)?;
        gl.vertex_pointer(2, FLOAT, 0, &Data::new(&[[0.5_f32, 0.5], [1.5, 0.5], [2.5, 0.5]]))?;
        gl.draw_elements(POINTS, 1, UNSIGNED_BYTE, Some(&[2]))?;
        gl.pixel_store(UNPACK_SKIP_PIXELS, 1.0)?;
        gl.raster_pos([0.0, 0.0, 0.5, 1.0])?;
        gl.draw_pixels(1, 1, LUMINANCE, UNSIGNED_BYTE, Some(&[10, 20]))
    })?;
    rig.gl().disable_client_state(VERTEX_ARRAY)?;
    rig.gl().pixel_store(UNPACK_SKIP_PIXELS, 5.0)?;
    // The transfer modes are those at the time of the call.
    rig.gl().pixel_transfer(RED_SCALE, 2.0)?;
    rig.gl().call_list(1)?;
    rig.gl().pixel_transfer(RED_SCALE, 1.0)?;
    assert_eq!(rig.pixels(), [[40, 20, 20, 255], [0; 4], [255; 4], [0; 4]]);
    assert_eq!(rig.get(UNPACK_SKIP_PIXELS), [5.0]);
    Ok(())
}

#[test]
fn a_compiled_array_draw_is_one_command() -> Outcome {
    let mut rig = rig();
    rig.gl().vertex_pointer(2, FLOAT, 0, &Data::new(&[0.5_f32, 0.5]))?;
    rig.gl().color_pointer(4, FLOAT, 0, &Data::new(&RED_COLOR))?;
    compile(&mut rig, 1, |gl| gl.draw_arrays(POINTS, 0, 1))?;
    rig.gl().enable_client_state(VERTEX_ARRAY).and(rig.gl().enable_client_state(COLOR_ARRAY))?;
    compile(&mut rig, 2, |gl| gl.draw_arrays(POINTS, 0, 1).and(gl.normal([1.0; 3])))?;
    // It is refused whole inside a primitive, even if it was compiled with no arrays.
    for list in [1, 2] {
        let mut gl = rig.gl();
        gl.begin(POINTS).and(gl.call_list(list)).and(point(&mut gl, 1)).and(gl.end())?;
        assert_eq!(gl.get_error()?, INVALID_OPERATION);
    }
    assert_eq!(rig.get(CURRENT_NORMAL), [1.0; 3]);
    rig.gl().call_list(1)?;
    assert_eq!(rig.pixels()[..2], [[0; 4], [255; 4]]);
    rig.gl().call_list(2)?;
    assert_eq!(rig.pixel(0, 0), [255, 0, 0, 255]);
    Ok(())
}

#[test]
fn call_lists_reads_every_type_and_adds_the_base() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 0x0001_0203, |gl| gl.translate(1.0, 0.0, 0.0))?;
    let names: [(u32, i32, &[u8]); 10] = [
        (BYTE, -2, &[254]),
        (UNSIGNED_BYTE, 254, &[254]),
        (SHORT, -300, &(-300_i16).to_ne_bytes()),
        (UNSIGNED_SHORT, 40_000, &40_000_u16.to_ne_bytes()),
        (INT, -70_000, &(-70_000_i32).to_ne_bytes()),
        (UNSIGNED_INT, 66_000, &66_000_u32.to_ne_bytes()),
        (FLOAT, 3, &3.0_f32.to_ne_bytes()),
        (_2_BYTES, 0x0203, &[2, 3]),
        (_3_BYTES, 0x01_0200, &[1, 2, 0]),
        (_4_BYTES, 0x01_0002, &[0, 1, 0, 2]),
    ];
    for (ty, offset, bytes) in names {
        rig.gl().load_identity()?;
        rig.gl().list_base((0x0001_0203 - offset) as u32)?;
        rig.gl().call_lists(2, ty, Some(&bytes.repeat(2)))?;
        assert_eq!(shift(&mut rig), 2.0, "{ty:#x}");
    }
    Ok(())
}

#[test]
fn the_old_list_lasts_until_end_list_and_names_are_looked_up_when_called() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 1, |gl| gl.call_list(2))?;
    compile(&mut rig, 2, |gl| gl.translate(1.0, 0.0, 0.0))?;
    rig.gl().new_list(2, COMPILE_AND_EXECUTE)?;
    rig.gl().call_list(1)?;
    rig.gl().end_list()?;
    assert_eq!(shift(&mut rig), 1.0);
    Ok(())
}

#[test]
fn recursion_stops_at_the_nesting_limit_even_if_it_branches() -> Outcome {
    let mut rig = rig();
    compile(&mut rig, 1, |gl| gl.translate(1.0, 0.0, 0.0).and(gl.call_list(1)))?;
    compile(&mut rig, 2, |gl| gl.call_list(2).and(gl.call_list(2)))?;
    rig.gl().call_list(2)?;
    rig.gl().call_list(1)?;
    assert_eq!([shift(&mut rig)], rig.get(MAX_LIST_NESTING)[..]);
    assert_eq!(rig.gl().get_error()?, NO_ERROR);
    assert!(rig.pipe.report().warnings.iter().any(|warning| warning.id == "list-nesting"));
    Ok(())
}

#[test]
fn contexts_that_share_have_the_same_lists() -> Outcome {
    let mut rig = rig();
    let mut sharer = rig.context.share(Visual::default());
    let mut stranger = tramline::Context::new(&rig.pipe, Visual::default());
    compile(&mut rig, 1, |gl| gl.line_width(3.0))?;
    sharer.gl().call_list(1)?;
    assert!(sharer.gl().get(LINE_WIDTH)?.floats().eq([3.0]) && !stranger.gl().is_list(1)?);
    sharer.gl().delete_lists(1, 1)?;
    assert!(!rig.gl().is_list(1)?);
    Ok(())
}

#[test]
fn a_list_that_was_called_before_follows_another_contexts_changes() -> Outcome {
    let mut rig = rig();
    let mut sharer = rig.context.share(Visual::default());
    let mut width_after = |list| {
        sharer.gl().line_width(1.0)?;
        sharer.gl().call_list(list)?;
        sharer.gl().get(LINE_WIDTH).map(|width| width.floats().sum::<f32>())
    };
    compile(&mut rig, 1, |gl| gl.line_width(3.0))?;
    compile(&mut rig, 1025, |gl| gl.line_width(4.0))?;
    assert_eq!([width_after(1)?, width_after(1)?, width_after(1025)?, width_after(1)?], [3.0, 3.0, 4.0, 3.0]);
    compile(&mut rig, 1, |gl| gl.line_width(5.0))?;
    assert_eq!(width_after(1)?, 5.0);
    rig.gl().delete_lists(1, 1)?;
    assert_eq!(width_after(1)?, 1.0);
    Ok(())
}

#[test]
fn names_behave_as_a_set() -> Outcome {
    let (mut rig, mut random, mut used) = (rig(), fastrand::Rng::with_seed(5), BTreeSet::new());
    for _ in 0..300 {
        let (name, range) = (random.u32(1..60), random.u32(1..6));
        match random.u8(..8) {
            0 => {
                let first = rig.gl().gen_lists(range as i32)?;
                assert!(first != 0 && (first..first + range).all(|name| used.insert(name)));
            }
            1..=4 => {
                compile(&mut rig, name, |_| Ok(()))?;
                used.insert(name);
            }
            _ => {
                rig.gl().delete_lists(name, range as i32)?;
                used.retain(|other| !(name..name + range).contains(other));
            }
        }
        assert!((0..250).all(|name| rig.gl().is_list(name) == Ok(used.contains(&name))));
    }
    Ok(())
}

#[test]
fn all_the_names_there_are_cost_nothing() -> Outcome {
    let mut rig = rig();
    let mut gl = rig.gl();
    assert_eq!([gl.gen_lists(0)?, gl.gen_lists(i32::MAX)?, gl.gen_lists(i32::MAX)?], [0, 1, 1 << 31]);
    assert_eq!([gl.gen_lists(2)?, gl.gen_lists(1)?], [0, u32::MAX]);
    gl.delete_lists(10, 3)?;
    assert_eq!([gl.gen_lists(4)?, gl.gen_lists(3)?], [0, 10]);
    gl.delete_lists(u32::MAX - 1, i32::MAX)?;
    assert!(gl.is_list(u32::MAX - 2)? && !gl.is_list(u32::MAX)? && gl.is_list(1)?);
    Ok(())
}

/// Any run of calls from a small set, good or bad, in an order that the seed fixes.
fn scribble(gl: &mut Gl<'_>, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    for _ in 0..120 {
        let [a, b, c] = [(); 3].map(|()| random.f32());
        let _refused_or_not = match random.u8(..24) {
            0..=1 => gl.begin(random.u32(..=POLYGON)),
            2 => gl.end(),
            3..=4 => gl.color([a, b, c, 1.0]),
            5 => gl.normal([a, b, c]),
            6 => gl.tex_coord([a, b, 0.0, 1.0]),
            7 => gl.edge_flag(a < 0.5),
            8 => gl.material(FRONT, EMISSION, &[a, b, c, 1.0]),
            9 => gl.push_attrib(CURRENT_BIT),
            10 => gl.pop_attrib(),
            11 => gl.enable([LIGHTING, COLOR_MATERIAL][random.usize(..2)]),
            12 => gl.raster_pos([a, b, c, 1.0]),
            _ => gl.vertex([16.0 * a, 16.0 * b, c, 1.0]),
        };
    }
    let _refused_or_not = gl.end();
}

#[test]
fn a_list_does_just_what_its_calls_would() -> Outcome {
    let state = [CURRENT_COLOR, CURRENT_NORMAL, CURRENT_TEXTURE_COORDS, EDGE_FLAG, CURRENT_RASTER_COLOR];
    let mut rigs = [(); 2].map(|()| Rig::new("reference", [16, 16]));
    for seed in 0..60 {
        let outcomes = [0, 1].map(|listed| {
            let rig = &mut rigs[listed];
            let texels = [255, 90, 160, 30, 200, 120, 70, 240];
            let mut gl = rig.gl();
            gl.tex_image_1d(TEXTURE_1D, 0, LUMINANCE, 8, 0, LUMINANCE, UNSIGNED_BYTE, Some(&texels))?;
            gl.tex_parameter(TEXTURE_1D, TEXTURE_MIN_FILTER, &[NEAREST as f32])?;
            gl.polygon_mode(BACK, LINE)?;
            gl.disable(LIGHTING).and(gl.enable(LIGHT0)).and(gl.enable(TEXTURE_1D))?;
            if listed == 1 {
                gl.new_list(1, COMPILE)?;
                scribble(&mut gl, seed);
                gl.end_list().and(gl.call_list(1))?;
            } else {
                scribble(&mut gl, seed);
            }
            Ok::<_, tramline::GlError>((gl.get_error()?, state.map(|pname| rig.get(pname)), rig.pixels()))
        });
        assert!(outcomes[0].is_ok() && outcomes[0] == outcomes[1], "seed {seed}");
    }
    assert!(rigs[1].pixels().iter().any(|&pixel| pixel != [0; 4]));
    Ok(())
}
