//! The inspection's page, in headless Chromium.

use serde_json::json;

use crate::cli::page::{MARKUP, probe};
use crate::common::WorkDir;

#[test]
fn names_stay_text_and_the_pictures_map_and_history_work() {
    let dir = WorkDir::new();
    dir.write("<b>one.ron", &format!(r#"Machine(name: "{MARKUP}", extends: "indigo2-high")"#));
    // Each takes half of texture memory.
    let scene = r#"Scene(name: "MARKUP", about: "MARKUP", size: (64, 32), frames: 2,
        setup: [Enable(TEXTURE_2D), Repeat(3, [
            BindTexture(TEXTURE_2D, Count(1, 1)), TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR),
            TexImage2D(TEXTURE_2D, 0, RGB8, 512, 512, 0, RGB, UNSIGNED_BYTE, Ramp(S, [0, 1])),
        ])],
        draw: [Repeat(3, [BindTexture(TEXTURE_2D, Count(1, 1)), Panel(-1, -1, 1, 1)])])"#;
    dir.write("scene.ron", &scene.replace("MARKUP", MARKUP));
    let tables = dir.succeed("inspect scene.ron --machine <b>one.ron --pixel 5,6 -o .");
    assert!(tables.starts_with(MARKUP));

    let seen = probe(&dir, include_str!("probe.js"));
    assert_eq!([&seen["heading"], &seen["about"]], [MARKUP; 2]);
    assert_eq!(seen["machine"], format!("Frame 2 on {MARKUP} (<b>one)"));
    assert_eq!(seen["injected"], 0);
    // The ramp has 256 greys as it was asked for, and 16 in four bits.
    assert!(seen["greys"][0].as_u64().unwrap() > 200 && seen["greys"][1] == 16, "{seen}");
    assert_eq!(seen["residents"], json!([["2", "3"], ["1", "3"], ["1", "2"], ["2", "3"]]));
    assert_eq!(seen["event"], "Step 3 of 3, line 6, glBegin: out 1 in 3");
    assert_eq!([&seen["cards"], &seen["entries"]], [3, 3]);
    assert_eq!(seen["pointed"], "--pixel 48,8");
    assert!(seen["advice"].as_str().unwrap().contains("stops the thrashing"));
}
