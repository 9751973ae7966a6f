//! Read-backs of what no source gives, and docs/architecture.md lists as inferred.

use crate::survey::case::Case;

pub fn cases() -> Vec<Case> {
    [coverage, textures, colors].iter().flat_map(|cases| cases()).map(Case::read_all).collect()
}

fn coverage() -> Vec<Case> {
    // Each edge runs through all of a pixel in 32 steps, so the place of a sample shows as a step in its brightness.
    let edges = "in_pixels, Begin(TRIANGLES),
        Vertex2f(0, 1), Vertex2f(32, 1), Vertex2f(32, 2), Vertex2f(30, 0), Vertex2f(31, 32), Vertex2f(30, 32),
        Vertex2f(4, 6), Vertex2f(28, 6), Vertex2f(28, 30.9), End";
    vec![
        Case::new("fill-rule", "Edges that run through the centres of pixels.").then(
            "in_pixels, Enable(BLEND), BlendFunc(ONE, ONE), Color3f(0.4, 0.4, 0.4), Rectf(1.5, 1.5, 6.5, 6.5),
            Translatef(18.5, 18.5, 0), Repeat(8, [
                Color3f(Each([0.4, 0]), Each([0, 0.4]), Sweep(0.1, 0.5)), Begin(TRIANGLES), Vertex2f(0, 0),
                Vertex2f(Each([10, 10, 0, -10, -10, -10, 0, 10]), Each([0, 10, 10, 10, 0, -10, -10, -10])),
                Vertex2f(Each([10, 0, -10, -10, -10, 0, 10, 10]), Each([10, 10, 10, 0, -10, -10, -10, 0])), End,
            ])",
        ),
        Case::new("subpixel-steps", "Edges that move past the centres of pixels, 1/256 of a pixel at a time.").then(
            "in_pixels, Repeat(32, Rectf(Count(0, 1), 2, Count(1, 1), Count(8.4375, 0.00390625))),
            Repeat(16, Rectf(2, Count(12, 1), Count(8.25, 0.03125), Count(13, 1)))",
        ),
        Case::new("line-rule", "Lines and points on the boundaries between pixels.").then(
            "in_pixels, Begin(LINES), Vertex2f(2, 2), Vertex2f(14, 2), Vertex2f(2, 4), Vertex2f(2, 14),
            Vertex2f(14.5, 14.5), Vertex2f(4.5, 4.5), Vertex2f(16, 2), Vertex2f(30, 9), Vertex2f(30.5, 12.5),
            Vertex2f(18.5, 18.5), End,
            Repeat(4, [PointSize(Count(1, 1)), Begin(POINTS), Vertex2f(Count(3, 7), 26), End])",
        ),
        Case::new("sample-positions-4", "Shallow edges over four samples.").with_samples(4).then(edges),
        Case::new("sample-positions-8", "Shallow edges over eight samples.").with_samples(8).then(edges),
        Case::new("polygon-coverage", "Shallow edges of smooth polygons.")
            .then("Enable(POLYGON_SMOOTH), Enable(BLEND), BlendFunc(SRC_ALPHA, ONE)")
            .then(edges),
    ]
}

fn textures() -> Vec<Case> {
    let level = |level: u32, color: &str| {
        format!("TexImage2D(TEXTURE_2D, {level}, 3, {0}, {0}, 0, RGB, UNSIGNED_BYTE, {color}),", 16 >> level)
    };
    let colors = ["(1, 0, 0)", "(0, 1, 0)", "(0, 0, 1)", "(1, 1, 0)", "(0, 1, 1)"];
    let mipmap: String = (0..).zip(colors).map(|(number, color)| level(number, color)).collect();
    let mipmap = format!("texturing, TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR_MIPMAP_LINEAR), {mipmap}");
    let ramps = "Ramp(S, [(0, 0.5, 0), (1, 0.6, 0.01)])";
    let stored = |name, format: &str| {
        let load = format!("TexImage2D(TEXTURE_2D, 0, {format}, 32, 1, 0, RGBA, UNSIGNED_SHORT, {ramps})");
        Case::new(name, &format!("Steep and shallow ramps, stored as GL_{format}."))
            .sized([32, 2])
            .with_color_bits(12)
            .then("texturing, TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST)")
            .then(&format!("{load}, whole_panel"))
    };
    vec![
        Case::new("filter-weights", "From a black texel to a white one, and 1/32 of that way.")
            .sized([48, 4])
            .with_color_bits(12)
            .then(
                "texturing, TexImage2D(TEXTURE_2D, 0, 1, 2, 1, 0, LUMINANCE, UNSIGNED_BYTE, [0, 255, 0, 0]),
                Panel(-1, -1, 1, 0, 0.25, 0.5, 0.75, 0.5), Panel(-1, 0, 1, 1, 0.5, 0.5, 0.515625, 0.5)",
            ),
        Case::new("level-of-detail", "A colour for each level, at rising scales: even, along s, and turned.")
            .sized([32, 6])
            .then(&mipmap)
            .then(
                "Repeat(3, [
                    MatrixMode(TEXTURE), LoadIdentity, Rotatef(Each([0, 0, 45]), 0, 0, 1),
                    Scalef(1, Each([2, 0.1, 2]), 1),
                    Repeat(16, Panel(Count(-1, 0.125), -1, Count(-0.875, 0.125), -0.33333,
                        0, 0, Count(0.1, 0.05), Count(0.05, 0.025))),
                    MatrixMode(MODELVIEW), Translatef(0, 0.66667, 0),
                ])",
            ),
        Case::new("level-in-perspective", "The same levels, on a floor that runs into the distance.")
            .sized([16, 32])
            .then(&mipmap)
            .then(
                "MatrixMode(PROJECTION), gluPerspective(60, 1, 0.1, 50), MatrixMode(MODELVIEW),
                gluLookAt(0, -1.5, 1,  0, 0, 0,  0, 0, 1), Panel(-8, -1, 8, 15, 0, 0, 16, 16)",
            ),
        stored("stored-rgb5", "RGB5"),
        stored("stored-rgba8", "RGBA8"),
        stored("stored-rgba12", "RGBA12"),
    ]
}

fn colors() -> Vec<Case> {
    let ramp = "Begin(QUADS), Color3f(0.5, 0, 0.25), Vertex2f(-1, 1), Vertex2f(-1, -1),
        Color3f(0.57, 1, 0.26), Vertex2f(1, -1), Vertex2f(1, 1), End";
    vec![
        Case::new("dither", "A shallow ramp, dithered to the fewest bits on offer.")
            .sized([32, 8])
            .with_color_bits(4)
            .then("Enable(DITHER)")
            .then(ramp),
        Case::new("dither-8-bits", "The same at eight bits.").sized([32, 8]).then("Enable(DITHER)").then(ramp),
        Case::new("color-bits", "The same at the most bits, undithered.").sized([32, 2]).with_color_bits(12).then(ramp),
        Case::new("quad-diagonal", "A quad with one white corner.").sized([8, 8]).then(
            "Begin(QUADS), Color3f(1, 1, 1), Vertex2f(-1, -1), Color3f(0, 0, 0), Vertex2f(1, -1), Vertex2f(1, 1),
            Vertex2f(-1, 1), End",
        ),
        Case::new("fog", "Linear, exponential and squared fog, on one long polygon in perspective.")
            .sized([48, 6])
            .then(
                "MatrixMode(PROJECTION), Frustum(-1, 1, -1, 1, 1, 10), MatrixMode(MODELVIEW), Enable(FOG),
            Fogf(FOG_START, 1), Fogf(FOG_END, 9), Fogf(FOG_DENSITY, 0.3), Repeat(3, [
                Fogi(FOG_MODE, Each([LINEAR, EXP, EXP2])), Viewport(0, Count(0, 2), 48, 2), Begin(QUADS),
                Vertex3f(-1.5, -1.5, -1.5), Vertex3f(8, -8, -8), Vertex3f(8, 8, -8), Vertex3f(-1.5, 1.5, -1.5), End,
            ])",
            ),
    ]
}
