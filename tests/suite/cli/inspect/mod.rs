//! `tramline inspect`: its figures against `render`'s, and what it makes of bad flags.

mod advice;
mod history;
mod page;
mod random;

use serde_json::{Value, json};

use crate::common::{WorkDir, stderr};

fn rows(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("not a list: {list}"))
}

fn column(list: &Value, field: &str) -> Value {
    rows(list).iter().map(|row| row[field].clone()).collect()
}

fn sum(list: &Value, field: &str) -> f64 {
    rows(list).iter().map(|row| row[field].as_f64().unwrap_or_else(|| panic!("no {field} in {row}"))).sum()
}

fn texture<'a>(found: &'a Value, id: &str) -> &'a Value {
    rows(&found["textures"]).iter().find(|texture| texture["id"] == id).unwrap_or_else(|| panic!("no texture {id}"))
}

#[track_caller]
fn assert_close(actual: f64, expected: &Value, tolerance: f64) {
    assert!(
        (actual - expected.as_f64().unwrap()).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

/// Inspects a frame, and holds the sums of its lists to what `render` reports of it.
#[track_caller]
fn adds_up(dir: &WorkDir, input: &str, frame: usize) -> Value {
    println!("{input}, frame {frame}");
    let found = dir.ask(&format!("inspect {input} --frame {frame} --no-advice"));
    let report = &dir.ask(&format!("render {input} --frames {frame}"))["frames"][frame - 1];
    let (textures, draws, left_out) = (&found["textures"], &found["draws"], &found["left_out"]);
    let number = |value: &Value| value.as_f64().unwrap();

    assert_close(sum(textures, "bytes_downloaded"), &report["texture_bytes_downloaded"], 0.0);
    assert_close(sum(textures, "evictions"), &report["texture_evictions"], 0.0);
    let resident = Value::from_iter(rows(textures).iter().filter(|texture| texture["resident"] == true).cloned());
    assert_close(sum(&resident, "bytes") + number(&found["tram"]["idle_bytes"]), &report["tram_used_bytes"], 0.0);
    // A report rounds to the nanosecond.
    let seconds = &report["emulated_seconds"];
    assert_close(sum(draws, "seconds") + number(&left_out["draw_seconds"]), seconds, 2e-9);
    assert_close(sum(textures, "seconds") + number(&found["totals"]["untextured_seconds"]), seconds, 2e-9);
    assert_eq!(found["totals"]["bottleneck"], report["bottleneck"]);
    if left_out["draws"] == 0 {
        for field in ["texture_bytes_downloaded", "triangles", "fragments"] {
            assert_close(sum(draws, field), &report[field], 0.0);
        }
        // A load has four decimals, and stops at 1.
        let load = |busy: f64| (busy / number(seconds)).min(1.0);
        for (stage, used) in report["stages"].as_object().unwrap() {
            assert_close(load(sum(&column(draws, "busy_seconds"), stage)), &used["load"], 1e-4);
            if stage == "texture-download" {
                assert_close(load(sum(textures, "download_seconds")), &used["load"], 1e-4);
            }
        }
    }
    assert!(rows(draws).is_sorted_by(|a, b| number(&a["seconds"]) >= number(&b["seconds"])));
    found
}

#[test]
fn the_gallerys_paintings_thrash_in_one_tram_and_not_in_four() {
    let dir = WorkDir::new();
    let found = adds_up(&dir, "gallery --size 160x120 --machine indigo2-high", 7);
    for id in (1..=8).map(|name| name.to_string()) {
        let painting = texture(&found, &id);
        assert!(rows(&found["thrashing"]).contains(&json!(id)), "{id}");
        assert_eq!(painting["asked"], json!({ "size": [256, 256, 1], "border": 0, "format": "GL_RGB8" }));
        assert_eq!(painting["stored"]["bits"], json!([4, 4, 4]));
        // Each is drawn in the room and in the floor, and comes back for both with nine levels of 16-bit texels.
        let figures = ["levels", "draws", "downloads", "evictions", "bytes_downloaded"].map(|field| &painting[field]);
        assert_eq!(figures, [9, 2, 2, 2, 2 * 2 * (0..9).map(|level| 1 << (2 * level)).sum::<u64>()]);
        assert_eq!(painting["quirks"], json!(["narrow-tram", "texture-paging"]));
    }
    assert_eq!(found["draws"][0]["bottleneck"], "texture-download");
    let tables = dir.succeed("inspect gallery --size 160x120 --machine indigo2-high --frame 3");
    assert!(tables.contains("textures 1-9") && tables.contains("RGB 4/4/4"), "{tables}");

    let roomy = adds_up(&dir, "gallery --size 160x120 --machine indigo2-high-tram", 7);
    assert_eq!(roomy["thrashing"], json!([]));
    assert_eq!(column(&roomy["textures"], "residency"), json!(vec!["resident"; 9]));
    assert_eq!(["1", "9"].map(|id| ["chips", "first_chip"].map(|field| &texture(&roomy, id)[field])), [[3, 0], [1, 3]]);
}

#[test]
fn every_kind_of_input_adds_up_to_its_report() {
    let (dir, fixtures) = (WorkDir::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/formats"));
    for file in ["v1/gears.tram", "v1/two-contexts.tram", "v1/quadrants.rgb", "v2/meshes.tram"] {
        let name = file.split_once('/').unwrap().1;
        std::fs::copy(format!("{fixtures}/{file}"), dir.path(name)).unwrap();
        adds_up(&dir, &format!("{name} --machine indigo2-high"), 1);
    }
    adds_up(&dir, "gears.tram --machine o2", 5);
    for (demo, machine) in
        [("terrain", "ir"), ("volume", "re2"), ("video", "vpro-v12"), ("shadows", "ir"), ("chrome", "o2")]
    {
        adds_up(&dir, &format!("{demo} --size 96x64 --machine {machine}"), 6);
    }
    for frame in [1, 3] {
        adds_up(&dir, "texture-paging --machine indigo2-high", frame);
        adds_up(&dir, "listed-texture-reload --machine ir", frame);
    }
    let timeless = adds_up(&dir, "texture-paging --machine reference", 2);
    assert_eq!((rows(&timeless["textures"]).len(), &timeless["draws"][0]["bottleneck"]), (16, &Value::Null));

    let front =
        "Scene(size: (64, 64), frames: 9, visual: (double_buffered: false), draw: [Rectf(-1, -1, Sweep(0, 1), 1)])";
    dir.write("front.ron", front);
    adds_up(&dir, "front.ron --machine ir", 9);
}

#[test]
fn draws_are_named_by_their_lines_and_have_their_own_bottlenecks() {
    let dir = WorkDir::new();
    let scene = "Scene(size: (512, 512), setup: [NewList(7, COMPILE), Repeat(8, Rectf(-1, -1, 1, 1)), EndList], draw: [
        CallList(7),
        Finish,
        Enable(LIGHTING), Enable(LIGHT0), Enable(LIGHT1), Enable(LIGHT2),
        Repeat(300, Rectf(0, 0, 0.001, 0.001)),
        Repeat(300, Rectf(0, 0, 0.001, 0.001)),
    ])";
    dir.write("scene.ron", scene);
    let draws = &adds_up(&dir, "scene.ron --machine indigo2-high", 1)["draws"];
    let [fill, small] = [&draws[0], &draws[1]];
    assert_eq!([&fill["label"], &fill["bottleneck"]], ["line 2, glCallList (list 7)", "raster"]);
    assert_eq!([&fill["call"], &fill["fragments"], &fill["triangles"]], [11, 8 * 512 * 512, 16]);
    assert_eq!([&small["label"], &small["bottleneck"]], ["lines 5-6, glRect", "geometry"]);
}

#[test]
fn a_calls_number_is_its_place_in_the_frames_dump() {
    let dir = WorkDir::new();
    let scene = "Scene(size: (8, 8), frames: 9, draw: [Clear(COLOR_BUFFER_BIT), Panel(0, 0, 1, 1), Enable(TEXTURE_2D),
        Each([[], TexImage2D(TEXTURE_2D, 0, RGB8, 1, 1, 0, RGB, UNSIGNED_BYTE, 1), [], [], [], [], [], [], []]),
        Rectf(-1, -1, 1, 1), Disable(TEXTURE_2D)])";
    dir.write("scene.ron", scene);
    dir.succeed("render scene.ron --capture scene.tram");
    let (found, dump) = (dir.ask("inspect scene.tram --pixel 1,5"), dir.succeed("dump scene.tram"));
    for (place, frame) in [(&found["textures"][0]["loaded_by"], 2), (&found["history"][1], 9)] {
        assert_eq!(place["frame"], frame);
        let lines = dump.split("EndFrame").nth(frame - 1).unwrap().lines().map(str::trim);
        let call =
            lines.filter(|line| line.starts_with("gl")).nth(place["call"].as_u64().unwrap() as usize - 1).unwrap();
        assert!(call.starts_with(place["function"].as_str().unwrap()), "{call} for {place}");
    }
}

#[test]
fn refused_and_incomplete_textures_are_listed_with_their_faults() {
    let dir = WorkDir::new();
    let scene = "Scene(size: (8, 8), draw: [Enable(TEXTURE_2D),
        BindTexture(TEXTURE_2D, 4), TexImage2D(TEXTURE_2D, 0, ALPHA8, 8, 8, 0, ALPHA, UNSIGNED_BYTE, 1), Panel(-1, -1, 1, 1),
        BindTexture(TEXTURE_2D, 5), TexImage2D(TEXTURE_2D, 0, 1, 8, 8, 0, RGB, UNSIGNED_BYTE, 1), Panel(-1, -1, 1, 1),
    ])";
    dir.write("scene.ron", scene);
    let found = adds_up(&dir, "scene.ron --machine indigo2-high", 1);
    let [refused, incomplete] = ["4", "5"].map(|id| texture(&found, id));
    assert_eq!([&refused["asked"]["format"], &refused["residency"]], ["GL_ALPHA8", "empty"]);
    assert_eq!([&refused["stored"], &refused["quirks"]], [&Value::Null, &json!(["no-alpha-format"])]);
    assert!(refused["faults"][0].as_str().unwrap().starts_with("glTexImage2D: "));
    assert!(incomplete["faults"][0].as_str().unwrap().contains("needs a whole mipmap"));
    assert_eq!([&incomplete["loaded_by"]["line"], &incomplete["draws"]], [3, 1]);
    assert_eq!(texture(&dir.ask("inspect scene.ron --machine indigo2-high --without all"), "4")["quirks"], json!([]));
}

#[test]
fn what_passes_a_limit_is_counted() {
    let dir = WorkDir::new();
    let scene = "Scene(size: (4, 4), draw: [Repeat(45000, [Translatef(0, 0, 0.00001), Rectf(-1, -1, 1, 1)])])";
    dir.write("scene.ron", scene);
    let found = adds_up(&dir, "scene.ron --machine ir", 1);
    assert_eq!((rows(&found["draws"]).len(), &found["left_out"]["draws"]), (20_000, &json!(25_001)));
    let found = dir.ask("inspect scene.ron --pixel 0,1");
    assert_eq!((rows(&found["history"]).len(), &found["left_out"]["history"]), (4096, &json!(45_000 - 4096)));
    assert_eq!(found["history"][4095]["call"], 90_000);

    let loads = "BindTexture(TEXTURE_2D, Count(1, 1)), TexImage2D(TEXTURE_2D, 0, RGBA8, 1, 1, 0, RGBA, UNSIGNED_BYTE, [1, 2, 3, 4])";
    dir.write("scene.ron", &format!("Scene(size: (4, 4), draw: [Repeat(8200, [{loads}])])"));
    let found = dir.ask("inspect scene.ron --machine ir");
    assert_eq!((rows(&found["textures"]).len(), &found["left_out"]["textures"]), (8192, &json!(true)));
    assert_eq!(found["left_out"]["texture_bytes_downloaded"], 8 * 4);
}

#[test]
fn a_bad_pixel_or_frame_is_named_and_leaves_nothing_behind() {
    let dir = WorkDir::new();
    dir.write("scene.ron", super::TRAFFIC_LIGHT);
    for pixel in ["3", "3,", "a,b", "-1,2", "1.5,2", "1,2,3", "99999999999,0"] {
        assert!(dir.fail(&format!("inspect scene.ron --pixel {pixel}")).contains("such as 320,240"), "{pixel}");
    }
    for frame in ["0", "-2", "x"] {
        assert!(dir.fail(&format!("inspect scene.ron --frame {frame}")).contains("count from 1"), "{frame}");
    }
    assert!(dir.fail("inspect scene.ron --pixel 3,8 -o out/deep").contains("outside the picture, which is 8x8"));
    assert!(dir.fail("inspect gallery --pixel 768,0").contains("768x576"));
    assert!(dir.fail("inspect scene.ron --frame 4").contains("past the last frame, which is 3"));
    assert!(dir.fail("inspect scene.ron --report scene.ron").contains("it is the input"));
    assert_eq!(dir.files(), ["scene.ron"]);

    let output = dir.tramline(None, "inspect scene.ron --frame 2 --pixel 7,7 --report found.json").output().unwrap();
    assert_eq!(stderr(&output), "");
    assert_eq!(dir.json("found.json")["pixel"]["color"], json!([0, 255, 0, 255]));
}
