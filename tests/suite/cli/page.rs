//! The comparison's page, in headless Chromium.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::common::{WorkDir, succeeds};

pub(crate) const MARKUP: &str = "</script><b>&amp;<img src=x onerror=alert(1)><!--{{script}}";

/// Opens index.html with `script` added, and gives what that left in the title: the bytes of some JSON, as a list.
pub(crate) fn probe(dir: &WorkDir, script: &str) -> Value {
    let page = fs::read_to_string(dir.path("index.html")).unwrap();
    dir.write("probed.html", &format!("{page}<script type=module>{script}</script>"));
    let mut chromium = Command::new("chromium");
    // Chromium's sandbox cannot start as root or in most containers, and the page is our own.
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]);
    chromium.args(["--window-size=1280,900", "--virtual-time-budget=60000", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", dir.path("chromium").display())).arg(dir.path("probed.html"));
    let dom = succeeds(&chromium.output().expect("chromium is installed"));
    let title = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>")).unwrap().0;
    let bytes: Vec<u8> = serde_json::from_str(title).unwrap_or_else(|_| panic!("the probe did not finish: {title}"));
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn names_stay_text_and_the_wipe_zoom_and_chart_work() {
    let dir = WorkDir::new();
    dir.write("<b>one.ron", &format!(r#"Machine(name: "{MARKUP}", extends: "indigo2-high")"#));
    let scene = r#"Scene(name: "MARKUP", about: "MARKUP", size: (256, 64), frames: 3, visual: (color: Rgba(12, 12, 12, 12)),
        setup: [
            Disable(DITHER), Enable(TEXTURE_2D), TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, NEAREST),
            TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST),
            TexImage2D(TEXTURE_2D, 0, RGB8, 256, 1, 0, RGB, UNSIGNED_BYTE, Ramp(S, [0, 1])),
        ],
        draw: [Panel(-1, -1, 1, 1)])"#;
    dir.write("scene.ron", &scene.replace("MARKUP", MARKUP));
    dir.succeed("compare scene.ron --machines indigo2-high-tram,<b>one.ron -o .");

    let seen = probe(&dir, include_str!("probe.js"));
    assert_eq!([&seen["heading"], &seen["about"], &seen["names"][1]], [MARKUP; 3]);
    assert_eq!(seen["title"], format!("{MARKUP} · Tramline"));
    assert_eq!(seen["ids"], json!(["indigo2-high-tram", "<b>one"]));
    assert_eq!(seen["injected"], 0);
    assert!(seen["why"].as_str().unwrap().contains("narrow-tram accounts for 93.8%"), "{seen}");
    assert_eq!(seen["lines"], json!([3, 3]));
    assert_eq!(seen["wipe"], "inset(0px 0px 0px 25%)");
    // In 12 bits, 100/255 is 1606. Four bits make it 6/15, which is 1638.
    assert_eq!(seen["position"], "100, 32");
    assert_eq!(seen["red"], json!(["1606/4095", "1638/4095", "+0.78%"]));
}
