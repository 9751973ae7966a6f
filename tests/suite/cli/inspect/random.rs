//! On seeded random scenes, a history ends in the pixel that `render` draws. The scalar renderer tells the one, and the
//! SIMD renderer draws the other.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::BufReader;

use fastrand::Rng;
use serde_json::json;

use super::rows;
use crate::common::WorkDir;

/// More than one tile each way.
const SIZE: [usize; 2] = [72, 68];
const MACHINES: [&str; 6] = ["reference", "ir", "re2", "indigo2-high", "vpro-v12", "o2"];
const VISUALS: [&str; 7] = [
    "accum: 16",
    "samples: 4",
    "samples: 8, color: Rgba(12, 12, 12, 12)",
    "color: Rgba(5, 5, 5, 1), accum: 16",
    "double_buffered: false",
    "color: Index(8)",
    "stereo: true",
];

/// Calls, in which `?` is a number from 0 to 1, `~` one from -1.5 to 1.5, `#` one of the scene's pixels, and `{a|b}` a choice.
const STATE: &[&str] = &[
    "{Enable|Enable|Disable}({BLEND|DEPTH_TEST|TEXTURE_2D|FOG|DITHER})",
    "{Enable|Disable}({ALPHA_TEST|STENCIL_TEST|SCISSOR_TEST|POLYGON_STIPPLE|LINE_STIPPLE|COLOR_LOGIC_OP|LIGHTING})",
    "{Enable|Disable}({POINT_SMOOTH|LINE_SMOOTH|POLYGON_SMOOTH|SAMPLE_ALPHA_TO_MASK_SGIS|TEXTURE_2D})",
    "BlendFunc({SRC_ALPHA|ONE|DST_COLOR}, {ONE_MINUS_SRC_ALPHA|ONE|SRC_COLOR}), LogicOp({XOR|OR})",
    "DepthFunc({LESS|GREATER|LEQUAL}), AlphaFunc({LESS|GREATER}, ?)",
    "StencilFunc({EQUAL|NOTEQUAL|ALWAYS}, {0|1}, 255), StencilOp({KEEP|INCR}, {KEEP|INVERT}, {KEEP|REPLACE})",
    "ColorMask({0|1|1}, 1, {0|1|1}, 1), DepthMask({0|1|1})",
    "Scissor(#, #, 40, 40), PointSize({1|30}), LineWidth({1|9}), PixelZoom({1|2|-3}, {1|2.5})",
    "DrawBuffer({FRONT|BACK|BACK|FRONT_AND_BACK}), PolygonMode(BACK, {FILL|FILL|LINE})",
    "Fogi(FOG_MODE, {LINEAR|EXP|EXP2}), Fogfv(FOG_COLOR, [?, ?, ?, 1]), ShadeModel({FLAT|SMOOTH})",
    "TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, {NEAREST|LINEAR|LINEAR_MIPMAP_LINEAR|NEAREST_MIPMAP_LINEAR})",
    "TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, {NEAREST|LINEAR|LINEAR_SHARPEN_SGIS|LINEAR_DETAIL_SGIS|FILTER4_SGIS})",
    "TexParameteri(TEXTURE_2D, TEXTURE_WRAP_S, {REPEAT|CLAMP}), TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, {MODULATE|DECAL|BLEND})",
];
const DRAWS: &[&str] = &[
    "Begin({TRIANGLES|TRIANGLE_STRIP|TRIANGLE_FAN|QUADS|POLYGON}), @ @ @ @ @ @ End",
    "Begin({TRIANGLE_STRIP|LINE_LOOP|POINTS}), @ @ @ @ @ @ @ @ End",
    "Color4f(?, ?, ?, ?), Indexf(#), Panel(-1, -1, 1, 1, ~, ~, ?, ?)",
    "Color4f(?, ?, ?, ?), Rectf(~, ~, ~, ~), Color4f(?, ?, ?, ?), Rectf(~, ~, ~, ~)",
    "ClearColor(?, ?, ?, ?), ClearIndex(#), ClearDepth(?), Clear({COLOR_BUFFER_BIT|DEPTH_BUFFER_BIT|STENCIL_BUFFER_BIT})",
    "RasterPos3f(-?, -?, ?), DrawPixels(40, 40, {RGBA|DEPTH_COMPONENT|STENCIL_INDEX}, UNSIGNED_BYTE, Noise(4, 0, (1, ?, ?, ?)))",
    "RasterPos2f(-?, -?), {Bitmap(64, 64, 0, 0, 0, 0, Checker(2, 0, 1))|CopyPixels(#, #, 50, 50, COLOR)}",
    "{Accum(ACCUM, ?), Accum(RETURN, 1)|Accum(LOAD, ?)|TagSampleBufferSGIX|CallList(1)}",
    "CopyTexSubImage2D(TEXTURE_2D, 0, 0, 0, #, #, 16, 16)",
];
const VERTEX: &str = "Color4f(?, ?, ?, ?), Indexf(#), TexCoord2f(~, ~), Vertex4f(~, ~, ~, {1|1|0.6}),";

fn expand(text: &str, rng: &mut Rng) -> String {
    let Some(at) = text.find(['{', '?', '~', '#', '@']) else { return text.to_owned() };
    let (before, mut rest) = (&text[..at], &text[at + 1..]);
    let part = match text.as_bytes()[at] {
        b'?' => format!("{:.3}", rng.f32()),
        b'~' => format!("{:.3}", 3.0 * rng.f32() - 1.5),
        b'#' => rng.usize(..SIZE[1] / 2).to_string(),
        b'@' => expand(VERTEX, rng),
        _ => {
            let choices;
            (choices, rest) = rest.split_once('}').unwrap();
            expand(rng.choice(Vec::from_iter(choices.split('|'))).unwrap(), rng)
        }
    };
    format!("{before}{part}{}", expand(rest, rng))
}

fn scene(rng: &mut Rng, visual: &str) -> String {
    let setup = "Enable(TEXTURE_2D), TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, MODULATE), LineStipple(2, 3855),
        gluBuild2DMipmaps(TEXTURE_2D, RGBA8, 32, 32, RGBA, UNSIGNED_BYTE, Noise(4, (?, ?, ?, 0.2), (?, ?, ?, 1))),
        TexImage2D(DETAIL_TEXTURE_2D_SGIS, 0, RGBA8, 256, 256, 0, RGBA, UNSIGNED_BYTE, Checker(3, 0.3, 0.7)),
        PolygonStipple(Checker(1, 0, 1)), NewList(1, COMPILE), Begin(TRIANGLE_FAN), @ @ @ @ @ End, EndList";
    let calls = (0..60).map(|_| if rng.bool() { rng.choice(STATE) } else { rng.choice(DRAWS) }.copied().unwrap());
    let (calls, [width, height]) = (Vec::from_iter(calls).join(",\n"), SIZE);
    let text = format!(
        "Scene(size: ({width}, {height}), frames: {{1|2|7}}, visual: ({visual}), setup: [{setup}], draw: [{calls}])"
    );
    expand(&text, rng)
}

/// Red, green and blue at the file's own depth, in rows from the top.
fn samples(dir: &WorkDir, name: &str) -> Vec<u16> {
    let mut reader = png::Decoder::new(BufReader::new(File::open(dir.path(name)).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().bit_depth as usize / 8;
    bytes.chunks(width).map(|bytes| bytes.iter().fold(0, |sample, &byte| sample << 8 | u16::from(byte))).collect()
}

#[test]
fn the_last_entry_of_a_history_is_the_pixel_that_was_drawn() {
    let seeds = std::env::var("TRAMLINE_TEST_SEEDS").map_or(42, |seeds| seeds.parse().unwrap());
    let (dir, mut seen) = (WorkDir::new(), BTreeSet::new());
    for seed in 0..seeds {
        let (rng, machine) = (&mut Rng::with_seed(seed as u64), MACHINES[seed % MACHINES.len()]);
        dir.write("scene.ron", &scene(rng, VISUALS[seed % VISUALS.len()]));
        dir.succeed(&format!("render scene.ron --machine {machine} -o drawn.png"));
        let drawn = samples(&dir, "drawn.png");
        for [x, y] in [(); 3].map(|()| SIZE.map(|side| rng.usize(..side))) {
            let found = dir.ask(&format!("inspect scene.ron --machine {machine} --pixel {x},{y} --no-advice"));
            let (history, pixel, case) =
                (rows(&found["history"]), &found["pixel"], format!("seed {seed}, pixel {x},{y}"));
            let expected = json!(drawn[3 * (y * SIZE[0] + x)..][..3]);
            let last = history.last().map_or(&pixel["color"], |entry| &entry["after"]);
            assert_eq!([last, &pixel["shown"]], [&pixel["color"], &expected], "{case}");
            assert!(last.as_array().is_none_or(|color| color[..3] == *rows(&expected)), "{case}");
            assert!(history.windows(2).all(|pair| pair[0]["after"] == pair[1]["before"]), "{case}");
            for entry in history {
                assert!(
                    entry["line"].is_u64() && (entry["killed_by"].is_null() || entry["before"] == entry["after"]),
                    "{case}"
                );
                seen.extend([&entry["kind"], &entry["killed_by"]].map(ToString::to_string));
            }
        }
    }
    // All nine kinds of entry, five of the six tests, and no test.
    assert!(seen.len() >= 15, "{seen:?}");
}
