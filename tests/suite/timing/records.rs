//! The report, its summary, and the timeline.

use serde_json::{Value, json};
use tramline::token::*;
use tramline::{Machine, Options, Report};

use super::frame;
use super::workload::Primitive::Mesh;
use super::workload::{Bench, Shape, State, load_texture};

/// Three frames on a High Impact: the set-up, and two of triangles.
fn run(change: fn(&mut Options)) -> Bench {
    let mut options = Options::default();
    change(&mut options);
    let mut bench = Bench::new(Machine::load("indigo2-high").unwrap(), options, State::LIT, Shape::SMALL).unwrap();
    load_texture(&mut bench.context.gl(), 1, RGBA8, 256, false).unwrap();
    bench.context.gl().line_width(-1.0).unwrap_err();
    for _ in 0..2 {
        frame(&mut bench, Mesh, Shape::SMALL);
    }
    bench
}

#[test]
fn the_json_report_has_its_documented_fields_and_reads_back() {
    let report = run(|_| {}).context.pipe().report();
    let json = serde_json::to_value(&report).unwrap();
    assert_eq!([&json["format"], &json["machine"]], [&json!(1), &json!("indigo2-high")]);
    assert_eq!([&json["quirks"][0]["id"], &json["quirks"][0]["count"]], [&json!("narrow-tram"), &json!(1)]);
    assert_eq!(json["frames"][1]["texture_bytes_downloaded"], 256 * 256 * 2);
    assert_eq!(json["frames"][2]["bottleneck"], "geometry");
    assert!(json["frames"][2]["stages"]["host-link"]["stall_cycles"].as_u64() > Some(0));

    let manual = include_str!("../../../docs/timing.md");
    let objects =
        [&json, &json["totals"], &json["frames"][0], &json["frames"][0]["stages"]["raster"], &json["quirks"][0]];
    for field in objects.into_iter().flat_map(|object| object.as_object().unwrap().keys()) {
        assert!(manual.contains(&format!("`{field}`")), "docs/timing.md lacks `{field}`");
    }
    assert_eq!(serde_json::from_value::<Report>(json).unwrap(), report);
}

#[test]
fn totals_add_the_frames_up_even_when_those_are_not_kept() {
    let kept = run(|_| {}).context.pipe().report();
    let dropped = run(|options| options.keep_frames = false).context.pipe().report();
    assert_eq!((dropped.totals, dropped.frames.len()), (kept.totals, 0));
    let seconds: f64 = kept.frames.iter().map(|frame| frame.emulated_seconds).sum();
    assert!((kept.totals.emulated_seconds - seconds).abs() < 1e-8);
    // Each frame is shorter than a retrace at 60 Hz.
    assert!((seconds + kept.totals.retrace_wait_seconds - 3.0 / 60.0).abs() < 1e-8);
}

#[test]
fn the_summary_says_what_happened_why_and_what_to_do() {
    let mut bench = run(|_| {});
    bench.context.gl().async_marker(1).unwrap_err();
    bench.context.gl().poll_async().unwrap_err();
    let summary = bench.context.pipe().summary().to_string();
    let parts = [
        "indigo2-high: 3 frames, ",
        "60.0 with the waits for retrace); bottleneck: geometry\n",
        "128 KB of 1 MB used, 128 KB downloaded, 0 evictions\n",
        "stored in 4/4/4/4 bits (narrow-tram, once)\n",
        "To lift this: --without narrow-tram\n",
        "glAsyncMarkerSGIX refused with GL_INVALID_OPERATION",
        "glPollAsyncSGIX refused with GL_INVALID_OPERATION",
        "glLineWidth refused with GL_INVALID_VALUE",
    ];
    parts.iter().for_each(|part| assert!(summary.contains(part), "{part:?} is not in:\n{summary}"));
}

#[test]
fn the_timeline_has_a_track_for_each_stage_whose_spans_add_up_to_the_report() {
    assert!(run(|_| {}).context.pipe().write_trace(Vec::new()).is_err());
    let (bench, mut bytes) = (run(|options| options.trace = true), Vec::new());
    bench.context.pipe().write_trace(&mut bytes).unwrap();
    let trace: Value = serde_json::from_slice(&bytes).unwrap();
    let events = trace["traceEvents"].as_array().unwrap();
    let number = |value: &Value| value.as_f64().unwrap();

    let spans = |name: &str| -> Vec<&Value> {
        let track = &events.iter().find(|event| event["args"]["name"] == name).unwrap()["tid"];
        let spans: Vec<_> = events.iter().filter(|event| event["ph"] == "X" && event["tid"] == *track).collect();
        assert!(spans.is_sorted_by(|a, b| number(&a["ts"]) + number(&a["dur"]) <= number(&b["ts"]) + 1e-6), "{name}");
        spans
    };
    let report = bench.context.pipe().report();
    for stage in report.frames[0].stages.keys() {
        let traced: f64 = spans(stage.id()).iter().map(|span| number(&span["args"]["busy_us"])).sum();
        let reported: f64 = report.frames.iter().map(|frame| frame.stages[stage].load * frame.emulated_seconds).sum();
        assert!((traced / 1e6 / reported - 1.0).abs() < 0.01, "{stage}");
    }
    let third = spans("frames").into_iter().find(|span| span["name"] == "frame 3").unwrap();
    assert!((number(&third["ts"]) - 2e6 / 60.0).abs() < 0.01);
    assert!(events.iter().any(|event| event["ph"] == "C" && event["name"] == "command FIFO"));
}

#[test]
fn a_timeline_that_fills_up_says_where_it_ends() {
    let mut bench = run(|options| options.trace = true);
    assert_eq!(bench.context.pipe().summary().warnings, []);
    // A clear and a draw are never joined, so each pair leaves at least two spans.
    let mut gl = bench.context.gl();
    gl.enable(SCISSOR_TEST).and(gl.scissor(0, 0, 1, 1)).unwrap();
    for _ in 0..1 << 18 {
        gl.clear(COLOR_BUFFER_BIT).unwrap();
        gl.rect([0.0, 0.0], [2.0, 2.0]).unwrap();
    }
    let warnings = bench.context.pipe().summary().warnings;
    assert_eq!(
        (&*warnings[0].id, &*warnings[0].message),
        ("trace-cut", "the timeline is full, and ends after frame 3")
    );
}
