//! The shape of the pipeline: overlap, back-pressure, drains, and what more boards buy.

use tramline::token::*;
use tramline::{GlError, Machine, Options, Report, SimdLevel, Stage};

use super::workload::Primitive::{Fill, Mesh};
use super::workload::{Bench, Path, Shape, State, load_texture};
use super::{TINY, assert_ratio, bench, frame};
use crate::common::Outcome;

#[test]
fn a_slow_back_end_fills_the_fifo_and_stalls_the_host() {
    let shape = Shape { path: Path::Immediate, side: 32, count: 400, ..Shape::SMALL };
    let slow = frame(&mut bench("indigo2-high", "", State::FLAT), Fill, shape);
    assert_eq!((slow.bottleneck, slow.command_fifo.high_water), (Some(Stage::Raster), 32));
    assert!(slow.command_fifo.stalls > 0 && slow.raster_fifo.stalls > 0);
    assert!(slow.stages[&Stage::Geometry].stall_cycles > slow.stages[&Stage::Geometry].busy_cycles);
    assert!(slow.stages[&Stage::HostLink].stall_cycles > slow.stages[&Stage::HostLink].busy_cycles);

    let starved = frame(&mut bench("indigo2-high", "host_link: (write_mb_s: 1)", State::FLAT), Fill, shape);
    assert_eq!((starved.bottleneck, starved.command_fifo.stalls), (Some(Stage::HostLink), 0));
}

#[test]
fn stages_overlap_so_a_frame_takes_its_slowest_and_not_their_sum() {
    let frame = frame(&mut bench("re", "", State::FLAT), Mesh, Shape { path: Path::Immediate, ..Shape::SMALL });
    assert!(frame.stages[&Stage::Geometry].load > 0.99);
    assert!(frame.stages.values().map(|stage| stage.load).sum::<f64>() > 1.5, "{frame:?}");
}

#[test]
fn the_o2_does_its_geometry_between_writing_commands() {
    let frame =
        frame(&mut bench("o2", "host_link: (write_mb_s: 15)", State::LIT), Mesh, Shape { path: Path::Arrays, ..TINY });
    let [link, geometry] = [Stage::HostLink, Stage::Geometry].map(|stage| frame.stages[&stage].load);
    assert!(link > 0.3 && geometry > 0.3 && (link + geometry - 1.0).abs() < 0.01, "{frame:?}");
}

#[test]
fn raster_managers_help_the_fill_and_geometry_engines_the_vertices() {
    for (id, engines) in [("re2", 6), ("ir", 2)] {
        let [full, one_board, half_engines] = ["", "raster: (managers: 1)", &format!("geometry: (engines: {engines})")]
            .map(|changes| bench(id, changes, State::LIT))
            .map(|mut bench| [frame(&mut bench, Fill, Shape::LARGE), frame(&mut bench, Mesh, TINY)]);
        assert_eq!([full[0].bottleneck, full[1].bottleneck], [Stage::Raster, Stage::Geometry].map(Some));
        assert_ratio(&one_board[0], &full[0], 4.0);
        assert_ratio(&one_board[1], &full[1], 1.0);
        assert_ratio(&half_engines[0], &full[0], 1.0);
        assert_ratio(&half_engines[1], &full[1], 2.0);
    }
}

#[test]
fn infinite_realitys_deep_fifo_hides_geometry_behind_fill_until_it_is_drained() -> Outcome {
    let time = |changes, between: fn(&mut Bench) -> Outcome| -> Result<f64, GlError> {
        let mut bench = bench("ir", changes, State::LIT);
        bench.draw(Fill, Shape::LARGE)?;
        between(&mut bench)?;
        bench.context.gl().load_identity()?;
        Ok(frame(&mut bench, Mesh, TINY).emulated_seconds)
    };
    // A change of matrix keeps the two draws apart.
    let flowing = time("", |bench| bench.context.gl().translate(0.0, 0.0, 0.5))?;
    let flushed = time("", |bench| bench.context.gl().flush())?;
    let shallow = time("geometry: (raster_fifo_vertices: 4)", |bench| bench.context.gl().flush())?;
    let finished = time("", |bench| bench.context.gl().finish())?;
    let read = time("", |bench| bench.context.gl().read_pixels(0, 0, 1, 1, RGBA, UNSIGNED_BYTE, &mut [0; 4]))?;
    assert!((flushed / flowing - 1.0).abs() < 0.01, "{flushed} {flowing}");
    for drained in [finished, read] {
        assert!(drained > 1.1 * flowing, "{drained} {flowing}");
    }
    assert!(shallow > 1.05 * flowing, "{shallow} {flowing}");
    Ok(())
}

#[test]
fn an_asynchronous_load_overlaps_drawing_on_vpro() -> Outcome {
    let time = |is_asynchronous| -> Result<f64, GlError> {
        let mut bench = bench("vpro-v12", "", State::empty());
        let mut gl = bench.context.gl();
        if is_asynchronous {
            gl.enable(ASYNC_TEX_IMAGE_SGIX)?;
        }
        load_texture(&mut gl, 1, RGBA8, 256, false)?;
        gl.disable(TEXTURE_2D)?;
        bench.draw(Fill, Shape::LARGE)?;
        assert_eq!(bench.context.gl().finish_async()?.is_some(), is_asynchronous);
        Ok(bench.swap().emulated_seconds)
    };
    // 256 KB at 235 MB/s, and six squares of 256 pixels a side at 448 M a second.
    let (load, fill) = (262_144.0 / 235e6, 393_216.0 / 448e6);
    assert!((time(false)? / (load + fill) - 1.0).abs() < 0.03);
    assert!((time(true)? / load - 1.0).abs() < 0.03);
    Ok(())
}

#[test]
fn time_is_the_same_at_every_thread_count_and_simd_level() -> Outcome {
    let run = |threads, simd| -> Result<Report, GlError> {
        let mut options = Options::default();
        (options.threads, options.simd) = (Some(threads), Some(simd));
        let machine = Machine::load("indigo2-max").unwrap();
        let mut bench = Bench::new(machine, options, State::LIT | State::TEXTURED, Shape::SMALL).unwrap();
        for (name, path) in (2..).zip([Path::List, Path::Arrays, Path::Immediate]) {
            load_texture(&mut bench.context.gl(), name, RGBA, 512, false)?;
            bench.context.gl().rotate(11.0, 0.1, 0.0, 1.0)?;
            bench.draw(Fill, Shape { count: 4, ..Shape::LARGE })?;
            frame(&mut bench, Mesh, Shape { path, ..Shape::SMALL });
        }
        Ok(bench.context.pipe().report())
    };
    let expected = run(1, SimdLevel::best())?;
    assert!(expected.totals.emulated_seconds > 0.0);
    for (threads, simd) in [2, 5].into_iter().cycle().zip([SimdLevel::best()].into_iter().chain(SimdLevel::available()))
    {
        assert_eq!(run(threads, simd)?, expected, "{threads} threads, {simd:?}");
    }
    Ok(())
}

#[test]
fn the_reference_machine_counts_work_but_keeps_no_time() {
    let frame = frame(&mut bench("reference", "", State::empty()), Fill, Shape::LARGE);
    assert_eq!((frame.emulated_seconds, frame.bottleneck), (0.0, None));
    assert_eq!((frame.triangles, frame.fragments), (12, 6 * 256 * 256));
}
