use std::fs;

use super::{LIGHTS, TRAFFIC_LIGHT, colors};
use crate::common::{Desk, stderr};

#[test]
fn the_ramp_has_16_steps_in_one_tram_and_256_in_four() {
    let desk = Desk::new();
    for (machine, steps) in [("indigo2-high", 16), ("indigo2-high-tram", 256)] {
        let summary = stderr(&desk.tramline(None, &format!("render ramp -m {machine} -o ramp.png")).output().unwrap());
        assert_eq!(colors(&desk.picture("ramp.png")), steps);
        assert_eq!(summary.contains("narrow-tram"), steps == 16, "{summary}");
        assert!(!summary.contains('\x1b'), "a pipe gets no progress bar");
    }
}

#[test]
fn the_output_name_chooses_the_last_frame_an_animation_or_a_series() {
    let desk = Desk::new();
    desk.write("lights.ron", TRAFFIC_LIGHT);
    let shown = |options: &str, file: &str| {
        desk.succeed(&format!("render lights.ron {options}"));
        desk.frames(file).iter().map(|frame| frame[0]).collect::<Vec<_>>()
    };
    assert_eq!(shown("-o a.png", "a.png"), LIGHTS[2..]);
    assert_eq!(shown("-o a.png --frames 2", "a.png"), LIGHTS[1..2]);
    assert_eq!(shown("-o a.apng", "a.apng"), LIGHTS);
    assert_eq!(shown("-o a.png --animate --from 2 --frames 9", "a.png"), LIGHTS[1..]);
    assert_eq!(shown("-o b%03d.png --from 2", "b002.png"), LIGHTS[1..2]);
    assert_eq!(desk.files(), ["a.apng", "a.png", "b002.png", "b003.png", "lights.ron"]);
}

#[test]
fn a_capture_replays_on_its_own_machine_unless_told_otherwise() {
    let desk = Desk::new();
    desk.succeed("render ramp -m indigo2-max --capture ramp.tram");
    assert_eq!(desk.ask("render ramp.tram")["machine"], "indigo2-max");
    assert_eq!(desk.ask("render ramp.tram -m o2")["machine"], "o2");
}

#[test]
fn a_file_hides_a_demo_of_its_name_but_a_folder_does_not() {
    let desk = Desk::new();
    desk.write("video", TRAFFIC_LIGHT);
    fs::create_dir(desk.path("shadows")).unwrap();
    assert_eq!(desk.ask("render video")["totals"]["frames"], 3);
    assert_eq!(desk.ask("render shadows --size 8x8 --frames 4")["totals"]["frames"], 4);
}

#[test]
fn mistakes_are_named_and_cost_no_file() {
    let desk = Desk::new();
    desk.write("old.png", "precious");
    for (options, cause) in [
        ("terain", "terrain"),
        ("ramp -m indigo2-hihg", "indigo2-high"),
        ("ramp --without narow-tram", "narrow-tram"),
        ("ramp --from 2", "past the last frame"),
        ("ramp --size 64x64", "--size is for demos"),
        ("terrain --size 0x64", "1280x1024"),
        ("ramp --screenshot shot.jpg", ".png"),
        ("ramp --report nowhere/report.json", "there is no folder"),
        ("ramp --report ./old.png", "two outputs have this name"),
        ("ramp --report -", "/dev/stdout"),
    ] {
        let message = desk.fail(&format!("render {options} -o old.png"));
        assert!(message.contains(cause), "{options}: {message}");
    }
    assert_eq!(desk.files(), ["old.png"]);
    assert_eq!(fs::read(desk.path("old.png")).unwrap(), b"precious");
}

#[test]
fn no_output_replaces_the_input() {
    let desk = Desk::new();
    desk.write("a.ron", TRAFFIC_LIGHT);
    for command in ["render --report", "render --capture", "view --trace", "compare --json --report"] {
        assert!(desk.fail(&format!("{command} ./a.ron a.ron")).contains("it is the input"), "{command}");
    }
    assert_eq!(fs::read_to_string(desk.path("a.ron")).unwrap(), TRAFFIC_LIGHT);
}
