//! roms-free/irisgl/lagoon.c: captured, compared, and worked by xdotool.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::harness::*;

#[test]
fn a_capture_replays_bit_for_bit_and_names_the_call() {
    let (folder, xvfb) = (WorkDir::new(), Xvfb::start());
    let flags = "--machine indigo2-high --frames 5 --screenshot live.png --capture lagoon.tram --report live.json";
    succeeds(&folder.run(Some(&xvfb), flags, program("lagoon"), &[]));
    let tramline = |arguments: &str| succeeds(&folder.tramline(None, arguments).output().unwrap());
    tramline("render lagoon.tram --machine indigo2-high -o replay.png --report replay.json");
    tramline("dump lagoon.tram -o lagoon.ron");
    assert!(std::fs::read_to_string(folder.path("lagoon.ron")).unwrap().contains("/* texdef2d */"));
    tramline("render lagoon.ron --machine indigo2-high -o dump.png");
    assert!(folder.picture("live.png") == folder.picture("replay.png"));
    assert!(folder.picture("live.png") == folder.picture("dump.png"));

    for report in ["live.json", "replay.json"].map(|name| folder.json(name)) {
        let narrow = report["quirks"].as_array().unwrap().iter().find(|quirk| quirk["id"] == "narrow-tram").unwrap();
        assert_eq!(narrow["first_call"], "texdef2d");
        assert_eq!(report["errors"], serde_json::json!([]));
    }
    assert!(tramline("compare lagoon.tram --machines re2,indigo2-high").contains("narrow-tram"));

    let found = folder.ask("inspect lagoon.tram --pixel 200,300");
    assert_eq!(found["textures"][0]["loaded_by"]["iris_function"], "texdef2d");
    let history = found["history"].as_array().unwrap();
    assert!(history.len() > 1 && history.iter().all(|entry| entry["iris_function"].is_string()), "{history:?}");
    assert_eq!(history[history.len() - 1]["after"], found["pixel"]["color"]);
}

#[test]
fn the_menu_and_the_keys_work() {
    let xvfb = Xvfb::start();
    let mut lagoon = alone(&program("lagoon"), Some(&xvfb)).stdout(Stdio::piped()).spawn().unwrap();
    let xdotool = |actions: &str| {
        succeeds(
            &alone("timeout".as_ref(), Some(&xvfb)).args(["60", "xdotool"]).args(actions.split(' ')).output().unwrap(),
        )
    };
    xdotool("search --sync --onlyvisible --name right.button");
    xdotool("mousemove 200 200 mousedown 3");
    xdotool("search --sync --onlyvisible --name ^Menu$");
    xdotool("mousemove 220 248 mouseup 3");
    let line = BufReader::new(lagoon.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(line, "entry 2 is off");
    xdotool("key Escape");
    assert!(lagoon.wait().unwrap().success());
}
