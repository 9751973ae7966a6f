//! Costs follow the work.

use tramline::token::*;
use tramline::{Frame, Gl, GlError, Stage};

use super::workload::Primitive::{Fill, Mesh};
use super::workload::{Path, Shape, State, load_texture};
use super::{TINY, assert_ratio, bench, frame};
use crate::common::Outcome;

const ONE_SQUARE: Shape = Shape { count: 2, run: 2, side: 64, path: Path::Immediate, ..Shape::SMALL };

fn busy(frame: &Frame, stage: Stage) -> f64 {
    frame.stages[&stage].busy_cycles as f64
}

/// A frame of nothing but `calls`.
fn cost(id: &str, calls: impl FnOnce(&mut Gl<'_>) -> Outcome) -> Result<Frame, GlError> {
    let mut bench = bench(id, "", State::empty());
    calls(&mut bench.context.gl())?;
    Ok(bench.swap())
}

#[test]
fn textures_that_fit_stay_and_those_that_do_not_are_downloaded_in_every_frame() -> Outcome {
    // Each takes an eighth of the 1 MB.
    for (count, downloaded) in [(8, 0), (10, 10 * 256 * 256 * 2)] {
        let mut bench = bench("indigo2-high", "", State::empty());
        (1..=count).try_for_each(|name| load_texture(&mut bench.context.gl(), name, RGBA8, 256, false))?;
        for number in 1..=4 {
            for name in 1..=count {
                bench.context.gl().bind_texture(TEXTURE_2D, name)?;
                bench.draw(Fill, ONE_SQUARE)?;
            }
            let frame = bench.swap();
            if number > 1 {
                assert_eq!((frame.texture_bytes_downloaded, frame.tram_used_bytes), (downloaded, 1 << 20));
                assert_eq!(frame.bottleneck == Some(Stage::TextureDownload), downloaded > 0);
                assert_eq!(frame.texture_evictions, downloaded / (256 * 256 * 2));
            }
        }
    }
    Ok(())
}

#[test]
fn a_listed_texture_is_downloaded_at_every_call_and_an_object_once() -> Outcome {
    let mut bench = bench("ir", "", State::empty());
    let mut gl = bench.context.gl();
    load_texture(&mut gl, 7, RGBA4, 128, false)?;
    gl.new_list(2, COMPILE)?;
    load_texture(&mut gl, 0, RGBA4, 128, false)?;
    gl.end_list()?;
    bench.swap();
    for _ in 0..2 {
        bench.context.gl().call_list(2)?;
        let listed = frame(&mut bench, Fill, ONE_SQUARE);
        bench.context.gl().bind_texture(TEXTURE_2D, 7)?;
        let bound = frame(&mut bench, Fill, ONE_SQUARE);
        assert_eq!([listed.texture_bytes_downloaded, bound.texture_bytes_downloaded], [128 * 128 * 2, 0]);
        assert!(listed.emulated_seconds > bound.emulated_seconds);
    }
    Ok(())
}

#[test]
fn lists_spare_the_host_link() {
    let link = |id, changes, path| {
        busy(&frame(&mut bench(id, changes, State::LIT), Mesh, Shape { path, ..TINY }), Stage::HostLink)
    };
    let near = |ratio: f64, expected: f64| assert!((ratio / expected - 1.0).abs() < 0.03, "{ratio}");
    // Impact's DMA is four times the ordinary rate. InfiniteReality's cache helps only the lists that it holds.
    near(link("indigo2-max", "", Path::Immediate) / link("indigo2-max", "", Path::List), 4.0);
    near(link("ir", "", Path::Immediate) / link("ir", "", Path::List), 550.0 / 200.0);
    near(link("ir", "", Path::Immediate) / link("ir", "host_link: (list_cache_bytes: 16)", Path::List), 1.0);
}

#[test]
fn vertices_cost_more_with_lights_textures_and_short_strips() -> Outcome {
    for id in ["re2", "ir", "octane-mxi", "vpro-v8", "o2"] {
        let geometry = |bench: &mut _, shape| busy(&frame(bench, Mesh, shape), Stage::Geometry);
        let states = [State::FLAT, State::empty(), State::LIT];
        let mut costs = states.map(|state| geometry(&mut bench(id, "", state), TINY)).to_vec();
        let mut bench = bench(id, "", State::LIT | State::TEXTURED);
        costs.push(geometry(&mut bench, TINY));
        bench.context.gl().enable(LIGHT1)?;
        bench.context.gl().light(LIGHT1, DIFFUSE, &[1.0; 4])?;
        costs.push(geometry(&mut bench, TINY));
        bench.context.gl().light(LIGHT1, POSITION, &[0.0, 0.0, 9.0, 1.0])?;
        costs.push(geometry(&mut bench, TINY));
        costs.push(geometry(&mut bench, Shape { run: 2, ..TINY }));
        assert!(costs.is_sorted_by(|a, b| a < b), "{id}: {costs:?}");
    }
    Ok(())
}

#[test]
fn fragments_cost_more_with_wide_texels_long_filters_and_samples() -> Outcome {
    let mut re = bench("re2", "", State::TEXTURED);
    let mut fill = |format, mipmapped| -> Result<Frame, GlError> {
        load_texture(&mut re.context.gl(), 1, format, 64, mipmapped)?;
        re.swap();
        Ok(frame(&mut re, Fill, Shape::LARGE))
    };
    let narrow = fill(RGBA4, true)?;
    assert_ratio(&fill(RGBA8, true)?, &narrow, 2.0);
    assert_ratio(&fill(RGBA12, true)?, &narrow, 3.0);
    assert!(fill(RGBA4, false)?.emulated_seconds < narrow.emulated_seconds);

    let mut ir = bench("ir", "", State::TEXTURED);
    let trilinear = frame(&mut ir, Fill, Shape::LARGE);
    ir.context.gl().tex_parameter(TEXTURE_2D, TEXTURE_MIN_FILTER, &[FILTER4_SGIS as f32])?;
    assert_ratio(&frame(&mut ir, Fill, Shape::LARGE), &trilinear, 2.0);

    // On RealityEngine a multisample visual costs fill even with multisampling off.
    let plain = frame(&mut bench("re2", "", State::empty()), Fill, Shape::LARGE);
    let mut sampled = bench("re2", "", State::ANTIALIASED);
    sampled.context.gl().disable(MULTISAMPLE_SGIS)?;
    assert!(frame(&mut sampled, Fill, Shape::LARGE).emulated_seconds > 1.1 * plain.emulated_seconds);
    Ok(())
}

#[test]
fn a_clear_costs_by_area_and_buffers() -> Outcome {
    let color = cost("o2", |gl| gl.clear(COLOR_BUFFER_BIT))?;
    assert_ratio(&cost("o2", |gl| gl.clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT))?, &color, 2.0);
    let quarter = cost("o2", |gl| {
        gl.enable(SCISSOR_TEST)?;
        gl.scissor(0, 0, 256, 256)?;
        gl.clear(COLOR_BUFFER_BIT)
    })?;
    assert_ratio(&color, &quarter, 4.0);
    Ok(())
}

#[test]
fn state_changes_cost_time() -> Outcome {
    let squares = |changes: bool| {
        cost("indigo2-max", |gl| {
            (0..200).try_for_each(|index| {
                if changes {
                    gl.translate(0.0, 1.0, 0.0)?;
                    gl.depth_func([LESS, LEQUAL][index % 2])?;
                }
                gl.rect([0.0, 0.0], [2.0, 2.0])
            })
        })
    };
    assert!(squares(true)?.emulated_seconds > 1.3 * squares(false)?.emulated_seconds);
    Ok(())
}

#[test]
fn pixels_cost_by_bytes_and_imaging_by_components() -> Outcome {
    let draw = |format, scale| {
        cost("indigo2-max", |gl| {
            gl.pixel_transfer(RED_SCALE, scale)?;
            gl.raster_pos([0.0, 0.0, 0.0, 1.0])?;
            gl.draw_pixels(256, 256, format, UNSIGNED_BYTE, Some(&vec![9; 256 * 256 * 4]))
        })
    };
    let (plain, rgba, rgb) = (draw(RGBA, 1.0)?, draw(RGBA, 0.5)?, draw(RGB, 0.5)?);
    // GIO64 moves 8 bytes a cycle.
    assert!((busy(&plain, Stage::HostLink) / (256.0 * 256.0 * 4.0 / 8.0) - 1.0).abs() < 0.03);
    assert!(busy(&rgba, Stage::Geometry) > 10.0 * busy(&plain, Stage::Geometry));
    // SGI's tuning guide: RGB is about a quarter faster than RGBA.
    assert!((busy(&rgb, Stage::Geometry) / busy(&rgba, Stage::Geometry) - 0.75).abs() < 0.02);
    Ok(())
}
