//! Each piece of advice, against a scene that has been rewritten to follow it.

use serde_json::{Value, json};

use super::{assert_close, column, rows, texture};
use crate::common::WorkDir;

/// Loads textures, each by its name, internal format and size, and then draws them in the order of their names.
fn scene(loads: &[(u32, &str, [u32; 2])], more: &str) -> String {
    let load = |(name, format, [width, height]): &(u32, &str, [u32; 2])| {
        format!(
            "BindTexture(TEXTURE_2D, {name}), TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR),
            TexImage2D(TEXTURE_2D, 0, {format}, {width}, {height}, 0, LUMINANCE, UNSIGNED_BYTE, 0.{name}),\n"
        )
    };
    let (count, loads) = (loads.len(), String::from_iter(loads.iter().map(load)));
    format!(
        "Scene(size: (64, 64), frames: 4, setup: [Enable(TEXTURE_2D), TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, MODULATE),
            {loads} {more}],
        draw: [Repeat({count}, [BindTexture(TEXTURE_2D, Count(1, 1)), Panel(Sweep(-1, 1), -1, 1, 1)])])"
    )
}

fn advice(dir: &WorkDir, machine: &str, scene: &str) -> Value {
    dir.write("before.ron", scene);
    dir.ask(&format!("inspect before.ron --machine {machine}"))["advice"].clone()
}

#[track_caller]
fn assert_comes_true(dir: &WorkDir, machine: &str, advice: &Value, rewritten: &str) {
    dir.write("after.ron", rewritten);
    let report = dir.ask(&format!("render after.ron --machine {machine}"));
    let frame = rows(&report["frames"]).last().unwrap();
    assert_close(advice["emulated_seconds"].as_f64().unwrap(), &frame["emulated_seconds"], 2e-9);
    for field in ["texture_bytes_downloaded", "texture_evictions"] {
        assert_eq!(advice[field], frame[field], "{field}");
    }
}

fn names(advice: &Value) -> Vec<u32> {
    rows(&advice["textures"]).iter().map(|id| id.as_str().unwrap().parse().unwrap()).collect()
}

#[test]
fn wide_textures_first_stops_the_thrashing_of_four_trams() {
    let (dir, machine, half) = (WorkDir::new(), "indigo2-high-tram", [1024, 512]);
    let loads = [(1, "LUMINANCE8", half), (2, "LUMINANCE8", half), (3, "RGB8", half), (4, "RGB8", half)];
    let all = advice(&dir, machine, &scene(&loads, ""));
    let order = rows(&all).iter().find(|advice| advice["kind"] == "load-order").unwrap();
    assert_eq!(names(order), [3, 4, 1, 2]);
    assert_eq!([&order["stops_thrashing"], &order["keeps_picture"]], [true; 2]);
    let sentence = order["sentence"].as_str().unwrap();
    assert!(
        sentence.starts_with("Loading textures 3, 4, 1 and 2 in that order") && sentence.contains("downloads nothing")
    );

    let reordered = scene(&Vec::from_iter(names(order).iter().map(|&name| loads[name as usize - 1])), "");
    assert_comes_true(&dir, machine, order, &reordered);
    assert_eq!(advice(&dir, machine, &reordered), json!([]));
}

#[test]
fn the_mildest_format_that_fits_is_the_one_advised() {
    let dir = WorkDir::new();
    // RealityEngine2 has 16 MB. Five of these take 20 MB at 32 bits a texel, 30 MB at 48 and 10 MB at 16.
    let loads = |format, count| Vec::from_iter((1..=count).map(|name| (name, format, [1024; 2])));
    for (asked, count, advised) in [("RGBA8", 5, "RGBA4"), ("RGBA12", 4, "RGBA8")] {
        let all = advice(&dir, "re2", &scene(&loads(asked, count), ""));
        let format = rows(&all).iter().find(|advice| advice["kind"] == "narrower-format").unwrap();
        let sentence = format!("Asking for GL_{advised} for textures 1-{count} stops the thrashing");
        assert!(format["sentence"].as_str().unwrap().starts_with(&sentence), "{format}");
        assert_comes_true(&dir, "re2", format, &scene(&loads(advised, count), ""));
    }
}

#[test]
fn where_no_format_is_narrower_priorities_ease_the_thrashing_and_half_the_size_stops_it() {
    let (dir, machine) = (WorkDir::new(), "indigo2-high");
    let loads = |side| Vec::from_iter((1..=9).map(|name| (name, "RGB8", [side; 2])));
    let all = advice(&dir, machine, &scene(&loads(256), ""));
    assert_eq!(column(&all, "kind"), json!(["half-size", "priorities"]));
    assert_eq!(column(&all, "stops_thrashing"), json!([true, false]));
    assert_comes_true(&dir, machine, &all[0], &scene(&loads(128), ""));

    // Eight fit, so seven can stay while the other two take turns.
    let kept = names(&all[1]);
    let others = Vec::from_iter((1..=9).filter(|name| !kept.contains(name)));
    assert_eq!(others.len(), 2);
    let lowered = format!("PrioritizeTextures(2, {others:?}, [0.5, 0.5])");
    assert_comes_true(&dir, machine, &all[1], &scene(&loads(256), &lowered));
}

/// Two mipmaps with filters of their own, which `keep` stores and `use_it` brings back.
fn two_mipmaps(keep: &str, end: &str, use_it: &str) -> String {
    let store = |name, filter, pattern| {
        format!(
            "{}, TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, {filter}),
            gluBuild2DMipmaps(TEXTURE_2D, RGB5, 128, 128, RGB, UNSIGNED_BYTE, {pattern}), {end}",
            keep.replace('@', name)
        )
    };
    format!(
        "Scene(size: (64, 64), frames: 3, setup: [Enable(TEXTURE_2D), TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, MODULATE), {} {}],
        draw: [{}, Panel(-1, -1, 0, 1, 0, 0, 0.1, 0.1), {}, Panel(0, -1, 1, 1, 0, 0, 0.1, 0.1)])",
        store("1", "NEAREST", "Checker(2, 0, 1)"),
        store("2", "LINEAR", "Checker(3, 0.2, 1)"),
        use_it.replace('@', "1"),
        use_it.replace('@', "2"),
    )
}

#[test]
fn texture_objects_beat_listed_loads_only_where_lists_download_again() {
    let (dir, listed) = (WorkDir::new(), two_mipmaps("NewList(@, COMPILE)", "EndList,", "CallList(@)"));
    let all = advice(&dir, "ir", &listed);
    assert_eq!(column(&all, "kind"), json!(["texture-objects"]));
    assert_eq!([&all[0]["textures"], &all[0]["keeps_picture"]], [&json!(["0#1", "0#2"]), &json!(true)]);
    assert!(all[0]["sentence"].as_str().unwrap().contains("in place of listed loads"));
    assert_comes_true(
        &dir,
        "ir",
        &all[0],
        &two_mipmaps("BindTexture(TEXTURE_2D, @)", "", "BindTexture(TEXTURE_2D, @)"),
    );

    let found = dir.ask("inspect before.ron --machine ir --no-advice");
    for image in ["0#1", "0#2"].map(|id| texture(&found, id)) {
        assert_eq!([&image["loads"], &image["draws"]], [8, 1]);
        assert_eq!([&image["listed"], &image["residency"]], [&json!(true), &json!("reloaded")]);
        assert!(rows(&image["quirks"]).contains(&json!("listed-texture-reload")));
    }
    assert_eq!(found["advice"], json!([]));
    assert_eq!(dir.ask("inspect before.ron --machine ir --without listed-texture-reload")["advice"], json!([]));
}

#[test]
fn advice_that_a_replay_refutes_is_not_given() {
    // The second load is the same image, but under another bias, so a texture object would change the picture.
    let scene = "Scene(size: (16, 16), frames: 3,
        setup: [Enable(TEXTURE_2D), TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR)],
        draw: [PixelTransferf(RED_BIAS, BIAS), TexImage2D(TEXTURE_2D, 0, RGB8, 256, 256, 0, RGB, UNSIGNED_BYTE, 0),
            Panel(-1, -1, 1, 1)])";
    let (dir, biased) = (WorkDir::new(), |bias| scene.replace(", BIAS", bias));
    assert_eq!(advice(&dir, "ir", &biased(", Sweep(0, 1)")), json!([]));
    assert_eq!(column(&advice(&dir, "ir", &biased(", 0.5")), "kind"), json!(["texture-objects"]));
}
