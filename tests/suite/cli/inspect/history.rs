//! A pixel's history, against values worked from OpenGL 1.2.1 and SGIS_detail_texture.

use serde_json::{Value, json};

use super::{assert_close, column, rows};
use crate::common::WorkDir;

/// The scene is 8x8 and undithered, and `draw` starts on line 2.
fn inspect(header: &str, draw: &str, pixel: &str) -> (Value, String) {
    let dir = WorkDir::new();
    dir.write("scene.ron", &format!("Scene(size: (8, 8), {header} setup: [Disable(DITHER)], draw: [\n{draw}])"));
    let words = dir.succeed(&format!("inspect scene.ron --machine reference --pixel {pixel} --report found.json"));
    (dir.json("found.json"), words)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn each_test_is_named_with_the_line_whose_fragment_it_killed() {
    let draw = "ClearColor(0, 0, 1, 1), ClearDepth(0.25), Clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT), Color4f(1, 0, 0, 0.2),
        Enable(SCISSOR_TEST), Scissor(4, 0, 4, 8), Rectf(-1, -1, 1, 1), Disable(SCISSOR_TEST),
        PolygonStipple(Bytes([ZEROS])), Enable(POLYGON_STIPPLE), Rectf(-1, -1, 1, 1), Disable(POLYGON_STIPPLE),
        AlphaFunc(GREATER, 0.5), Enable(ALPHA_TEST), Rectf(-1, -1, 1, 1), Disable(ALPHA_TEST),
        StencilFunc(NEVER, 0, 255), StencilOp(INCR, KEEP, KEEP), Enable(STENCIL_TEST), Rectf(-1, -1, 1, 1), Disable(STENCIL_TEST),
        Enable(DEPTH_TEST), Rectf(-1, -1, 1, 1), Disable(DEPTH_TEST),
        Enable(BLEND), BlendFunc(SRC_ALPHA, ONE_MINUS_SRC_ALPHA), Rectf(-1, -1, 1, 1),
        Rectf(0, 0, 1, 1),
        Rectf(-1, 0, 0, 1)";
    let (found, words) = inspect("", &draw.replace("ZEROS", &"0,".repeat(128)), "1,2");
    let history = &found["history"];
    assert_eq!(found["pixel"]["window"], json!([1, 5]));
    assert_eq!(column(history, "line"), json!([2, 3, 4, 5, 6, 7, 8, 10]));
    assert_eq!(
        column(history, "killed_by"),
        json!([null, "scissor", "stipple", "alpha", "stencil", "depth", null, null])
    );
    assert_eq!(history[4]["stencil"], json!({ "before": 0, "after": 1 }));
    assert_close(0.5, &history[5]["fragment"]["depth"], 1e-6);
    assert_close(0.25, &history[5]["fragment"]["stored_depth"], 1e-6);
    // A fifth of the fragment over blue.
    assert_eq!([&history[6]["before"], &history[6]["after"]], [&json!([0, 0, 255, 255]), &json!([51, 0, 204, 214])]);
    assert!(words.contains("line 5, glRect: triangle, killed by the alpha test"), "{words}");
}

#[test]
fn the_texels_levels_and_fog_are_those_of_the_formulas() {
    // 16 texels over 8 pixels, 2^0.25 times, is a level of detail of 1.25.
    let draw = "Enable(TEXTURE_2D), BindTexture(TEXTURE_2D, 3), TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR_MIPMAP_LINEAR),
        gluBuild2DMipmaps(TEXTURE_2D, RGB8, 16, 16, RGB, UNSIGNED_BYTE, Bands(S, [(1, 0, 0), (0, 1, 0)])),
        Enable(FOG), Fogi(FOG_MODE, LINEAR), Fogf(FOG_END, 2), Fogfv(FOG_COLOR, [0, 0, 1, 1]), Translatef(0, 0, -0.5),
        Panel(-1, -1, 1, 1, 0, 0, 1.189207, 1.189207)";
    let (found, words) = inspect("", draw, "1,5");
    let fragment = &found["history"][0]["fragment"];
    let texturing = &fragment["textures"][0];
    assert_eq!([&texturing["texture"], &column(&texturing["levels"], "level")], [&json!("3"), &json!([1, 2])]);
    assert_close(1.25, &texturing["lod"], 0.03);
    assert_close(0.75, &texturing["levels"][0]["share"], 0.03);
    // In level 1, the pixel's centre is at (1.5, 2.5) * 1.189, which is (1.284, 2.473) from the first texel's centre.
    let texels = &texturing["levels"][0]["texels"];
    assert_eq!(column(texels, "at"), json!([[1, 2, 0], [2, 2, 0], [1, 3, 0], [2, 3, 0]]));
    for (texel, weight) in rows(texels).iter().zip([0.716 * 0.527, 0.284 * 0.527, 0.716 * 0.473, 0.284 * 0.473]) {
        assert_close(weight, &texel["weight"], 0.005);
        assert_eq!(texel["color"], json!([255, 0, 0, 255]));
    }
    assert_close(0.5, &fragment["fog"]["distance"], 1e-5);
    assert_close(0.75, &fragment["fog"]["factor"], 1e-5);
    assert_eq!(found["history"][0]["after"], json!([191, 0, 64, 255]));
    assert!(words.contains("of texel 2,3 (255, 0, 0, 255)") && words.contains("25% fog"), "{words}");
}

#[test]
fn detail_has_its_share_and_a_base_level_keeps_its_number() {
    // Magnified four times, the level of detail is -2: half way up the default function.
    let draw = "Enable(TEXTURE_2D), TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR),
        BindTexture(DETAIL_TEXTURE_2D_SGIS, 6), TexImage2D(DETAIL_TEXTURE_2D_SGIS, 0, RGB8, 256, 256, 0, RGB, UNSIGNED_BYTE, 0.8),
        TexImage2D(TEXTURE_2D, 0, RGB8, 2, 2, 0, RGB, UNSIGNED_BYTE, 0.4),
        TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, LINEAR_DETAIL_SGIS), Panel(-1, -1, 1, 1),
        BindTexture(TEXTURE_2D, 1), gluBuild2DMipmaps(TEXTURE_2D, RGB8, 8, 8, RGB, UNSIGNED_BYTE, 1),
        TexParameteri(TEXTURE_2D, TEXTURE_BASE_LEVEL, 2), Panel(-1, -1, 1, 1)";
    let (found, _) = inspect("", draw, "1,2");
    let [detailed, based] = [0, 1].map(|entry| &found["history"][entry]["fragment"]["textures"][0]);
    let detail = &detailed["detail"];
    assert_eq!([&detailed["texture"], &detail["texture"], &detail["kind"]], ["0", "6", "detail"]);
    assert_close(0.5, &detail["share"], 0.01);
    assert_eq!([&detail["base"][0], &detail["texels"][0]["color"][0]], [102, 204]);
    assert_close(255.0 * (0.4 + 0.5 * (2.0 * 0.8 - 1.0)), &detailed["texel"][0], 1.5);
    assert_eq!(column(&based["levels"], "level"), json!([2]));
}

#[test]
fn images_copies_and_accumulation_are_entries_too() {
    let draw = "ClearColor(0.2, 0, 0, 1), Clear(COLOR_BUFFER_BIT),
        RasterPos2f(-1, -1), DrawPixels(4, 4, RGB, UNSIGNED_BYTE, (0, 1, 0)),
        Accum(LOAD, 0.2),
        Bitmap(8, 8, 0, 0, 0, 0, 1),
        Bitmap(8, 8, 0, 0, 0, 0, 0),
        CopyPixels(0, 0, 4, 4, COLOR),
        DrawPixels(4, 4, STENCIL_INDEX, UNSIGNED_BYTE, 5),
        DrawBuffer(FRONT), Color3f(0, 0, 1), Rectf(-1, -1, 1, 1), DrawBuffer(BACK),
        Accum(RETURN, 1),
        PointSize(16), Begin(POINTS), Vertex2f(0, 0), End,
        LineWidth(8), Color3f(1, 1, 0), Begin(LINES), Vertex2f(-1, -0.5), Vertex2f(1, -0.5), End";
    let history = &inspect("visual: (accum: 16),", draw, "1,5").0["history"];
    let kinds = "clear pixels accumulation bitmap pixels pixels triangle accumulation-return point line";
    assert_eq!(column(history, "kind"), Value::from_iter(kinds.split(' ')));
    assert_eq!([&history[1]["function"], &history[4]["function"]], ["glDrawPixels", "glCopyPixels"]);
    assert_close(0.2, &history[2]["accumulation"]["after"][1], 1e-3);
    assert_eq!(history[5]["stencil"]["after"], 5);
    assert_eq!([&history[6]["after"], &history[6]["elsewhere"]], [&history[6]["before"], &json!([0, 0, 255, 255])]);
    assert_eq!(history[7]["after"], json!([0, 51, 0, 51]));
}

#[test]
fn samples_are_followed_one_by_one() {
    let draw =
        "Clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT), Enable(DEPTH_TEST), Rectf(-1, -1, 0.125, 3), Rectf(-1, -1, 9, 3),
        Enable(SAMPLE_MASK_SGIS), SampleMaskSGIS(0, 0), Rectf(-1, -1, 9, 3)";
    let history = &inspect("visual: (samples: 4),", draw, "4,7").0["history"];
    // Only rectangles' lower triangles reach the last row. The first covers the left half of the pixel.
    let [half, whole] = [1, 2].map(|entry| rows(&history[entry]["fragment"]["samples"]));
    assert_eq!([half.len(), whole.len()], [2, 4]);
    assert_close(127.5, &history[1]["after"][0], 0.5);
    let killed = whole.iter().filter(|sample| sample["killed_by"] == "depth");
    assert!(killed.map(|sample| &sample["sample"]).eq(half.iter().map(|sample| &sample["sample"])));
    assert_eq!((&history[2]["killed_by"], number(&history[2]["after"][0])), (&Value::Null, 255.0));
    assert_eq!(history[3]["killed_by"], "sample-mask");
}

#[test]
fn an_index_is_given_with_the_colour_that_it_shows() {
    let draw =
        "MapColor(13, 1, 0.2, 0), ClearIndex(9), Clear(COLOR_BUFFER_BIT), IndexMask(7), Indexi(5), Rectf(-1, -1, 1, 1)";
    let (found, words) = inspect("visual: (color: Index(8)),", draw, "1,2");
    assert_eq!(column(&found["history"], "after"), json!([9, 13]));
    assert_eq!([&found["pixel"]["color"], &found["pixel"]["shown"]], [&json!(13), &json!([255, 51, 0])]);
    assert!(words.contains("is index 13, shown as (255, 51, 0)"), "{words}");
}

#[test]
fn a_pixel_that_the_frame_leaves_alone_keeps_what_was_drawn_long_before() {
    let draw = "Rectf(Count(-1, 0.25), -1, Count(-0.75, 0.25), 1)";
    let (found, words) = inspect("frames: 8, visual: (double_buffered: false),", draw, "0,0");
    assert_eq!([&found["history"], &found["pixel"]["color"]], [&json!([]), &json!([255, 255, 255, 255])]);
    assert!(words.contains("Nothing reached it"));

    let cleared = format!("{draw}, Each([{} Clear(COLOR_BUFFER_BIT)])", "[], ".repeat(7));
    let (found, _) = inspect("frames: 8, visual: (double_buffered: false),", &cleared, "0,0");
    assert_eq!(column(&found["history"], "before"), json!([[255, 255, 255, 255]]));
}
