//! Work to time. Each differs from some other in one cost, so that the model's constants can be told apart.

use super::datasheet::{Primitive, State, WINDOW, band, prepare, send_calls};
use super::limits::{FILLERS, fill_memory};
use crate::gl::Call;
use crate::gl::token::COMPILE;
use crate::machine::{Quirk, Visual};
use crate::survey::case::{Case, Step};
use crate::survey::record::{calls, statements};

/// One row of the largest cells.
const SIZE: [u32; 2] = [WINDOW, WINDOW / 2];
const PIXELS: u32 = SIZE[0] * SIZE[1];
/// The primitives between one glBegin and its glEnd, and such runs in a piece of work.
const RUN: u32 = 10;
const RUNS: u32 = 24;
/// The sides of primitives whose pixels cost nothing, and of the data sheets' triangles of 50 pixels.
const TINY: u32 = 2;
const SMALL: u32 = 10;

const PLAIN: State = State::empty();
const LIT_TEXTURED: State = State::LIT.union(State::TEXTURED);
/// Makes a board fetch the texture that has just been loaded or bound.
const SPECK: &str = "Begin(TRIANGLES), Vertex2f(0, 0), Vertex2f(2, 0), Vertex2f(0, 2), End";

pub fn cases() -> Vec<Case> {
    [primitives, vertex_work, fills, state_changes, downloads, transfers].iter().flat_map(|cases| cases()).collect()
}

/// A window whose coordinates are pixels.
fn window(name: &'static str, about: &str) -> Case {
    let projection =
        format!("MatrixMode(PROJECTION), Ortho(0, {}, 0, {}, -1, 1), MatrixMode(MODELVIEW)", SIZE[0], SIZE[1]);
    Case::new(name, about).sized(SIZE).then(&projection)
}

fn in_state(name: &'static str, about: &str, state: State) -> Case {
    let samples = if state.contains(State::ANTIALIASED) { 4 } else { 0 };
    window(name, about).with_samples(samples).take(calls(|gl| prepare(gl, state, true)))
}

fn one_run(primitive: Primitive, state: State, run: u32, side: u32) -> Vec<Step> {
    let (mode, vertices) = band(primitive, run, side, 0);
    calls(|gl| send_calls(gl, state, mode, &vertices))
}

fn listed(name: &'static str, about: &str, primitive: Primitive, state: State, side: u32) -> Case {
    let unit = match primitive {
        Primitive::Quads => "quads",
        Primitive::Lines => "lines",
        Primitive::Points => "points",
        _ => "triangles",
    };
    let runs = Step::Repeat(RUNS, one_run(primitive, state, RUN, side));
    in_state(name, about, state).take([Step::Call(Call::NewList(1, COMPILE)), runs, Step::Call(Call::EndList)]).timing(
        RUN * RUNS,
        unit,
        vec![Step::Call(Call::CallList(1))],
    )
}

fn mesh(name: &'static str, about: &str, state: State) -> Case {
    listed(name, about, Primitive::Mesh, state, TINY)
}

fn settling(quirk: Quirk, case: Case) -> Case {
    Case { name: quirk.id(), settles: Some(quirk), ..case }
}

fn primitives() -> Vec<Case> {
    let immediate = |name, about, state| {
        let runs = Step::Repeat(RUNS, one_run(Primitive::Mesh, state, RUN, TINY));
        in_state(name, about, state).timing(RUN * RUNS, "triangles", vec![runs])
    };
    let data_sheet = LIT_TEXTURED | State::ANTIALIASED;
    vec![
        mesh("mesh-flat", "Listed strips of tiny flat triangles.", State::FLAT),
        mesh("mesh-gouraud", "Listed strips of tiny shaded triangles.", PLAIN),
        mesh("mesh-lit", "Listed strips of tiny lit triangles.", State::LIT),
        mesh("mesh-textured", "Listed strips of tiny textured triangles.", State::TEXTURED),
        mesh("mesh-lit-textured", "Listed strips of tiny lit and textured triangles.", LIT_TEXTURED),
        listed("mesh-50-pixels", "Listed strips of shaded 50-pixel triangles.", Primitive::Mesh, PLAIN, SMALL),
        listed("mesh-antialiased", "The same, lit, textured and multisampled.", Primitive::Mesh, data_sheet, SMALL),
        listed("triangles-flat", "Listed tiny flat triangles, each alone.", Primitive::Triangles, State::FLAT, TINY),
        listed("triangles-lit", "Listed tiny lit triangles, each alone.", Primitive::Triangles, State::LIT, TINY),
        listed("quads", "Listed strips of tiny shaded quads.", Primitive::Quads, PLAIN, TINY),
        listed("lines", "Listed strips of short flat lines.", Primitive::Lines, State::FLAT, TINY),
        listed("points", "Listed points.", Primitive::Points, State::FLAT, TINY),
        immediate("immediate-gouraud", "Strips of tiny shaded triangles, call by call.", PLAIN),
        immediate("immediate-lit-textured", "The same, lit and textured.", LIT_TEXTURED),
    ]
}

fn vertex_work() -> Vec<Case> {
    let lights = |w| {
        let each = "Each([LIGHT0, LIGHT1, LIGHT2, LIGHT3])";
        format!("Repeat(4, [Lightfv({each}, POSITION, [1, 1, 9, {w}]), Enable({each})])")
    };
    let planes = |count| {
        let each = "Each([CLIP_PLANE0, CLIP_PLANE1, CLIP_PLANE2, CLIP_PLANE3])";
        format!("Repeat({count}, [ClipPlane({each}, [1, 1, 0, 9]), Enable({each})])")
    };
    let texgen = "Repeat(2, [
        TexGeni(Each([S, T]), TEXTURE_GEN_MODE, OBJECT_LINEAR), Enable(Each([TEXTURE_GEN_S, TEXTURE_GEN_T])),
    ])";
    vec![
        mesh("mesh-four-lights", "Tiny triangles under four infinite lights.", State::LIT).then(&lights(0)),
        mesh("mesh-local-lights", "Tiny triangles under four local lights.", State::LIT).then(&lights(1)),
        mesh("mesh-texgen", "Tiny triangles with generated coordinates.", State::TEXTURED).then(texgen),
        mesh("mesh-fog", "Tiny shaded triangles in fog.", PLAIN).then("Enable(FOG)"),
        mesh("mesh-clip-planes", "Tiny flat triangles inside two clip planes.", State::FLAT).then(&planes(2)),
        settling(Quirk::SoftClipPlanes, mesh("", "Tiny flat triangles inside four clip planes.", State::FLAT))
            .then(&planes(4)),
    ]
}

fn fills() -> Vec<Case> {
    let fill = |name, about, state| {
        in_state(name, about, state).timing(PIXELS, "pixels", one_run(Primitive::Fill, state, 4, SIZE[1]))
    };
    let wide = "gluBuild2DMipmaps(TEXTURE_2D, RGBA12, 64, 64, RGBA, UNSIGNED_BYTE, 0.5)";
    let accumulating = Case { visual: Visual { accum: 12, ..Visual::default() }, ..window("accumulate", "glAccum.") };
    vec![
        fill("fill-flat", "Large flat triangles, without the depth test.", State::FLAT).then("Disable(DEPTH_TEST)"),
        fill("fill-gouraud", "Large shaded triangles, without the depth test.", PLAIN).then("Disable(DEPTH_TEST)"),
        fill("fill-depth", "Large shaded triangles, with the depth test.", PLAIN),
        fill("fill-blended", "Large blended triangles.", PLAIN).then("blending"),
        fill("fill-multisampled", "Large triangles over four samples.", State::ANTIALIASED),
        fill("fill-trilinear", "Large triangles with 16-bit texels, trilinear.", State::TEXTURED),
        fill("fill-wide-texels", "The same with the widest texels.", State::TEXTURED).then(wide),
        settling(Quirk::SoftTexture, fill("", "Large triangles with 16-bit texels, bilinear.", State::TEXTURED))
            .then("TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR)"),
        settling(Quirk::SoftSmooth, fill("", "Large smooth triangles.", PLAIN))
            .then("blending, Enable(POLYGON_SMOOTH)"),
        window("clear-color", "Clears of colour.").timing(PIXELS, "pixels", statements("Clear(COLOR_BUFFER_BIT)")),
        window("clear-color-depth", "Clears of colour and depth.").timing(
            PIXELS,
            "pixels",
            statements("Clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT)"),
        ),
        accumulating.timing(PIXELS, "pixels", statements("Accum(LOAD, 0.5), Accum(RETURN, 1)")),
    ]
}

fn state_changes() -> Vec<Case> {
    let changes = |name, about, state, change: &str| {
        let pair = statements(&format!("Repeat(2, [{change}, {SPECK}])"));
        in_state(name, about, state).timing(16, "changes", vec![Step::Repeat(8, pair)])
    };
    let material = "Materialfv(FRONT, DIFFUSE, [Each([0.2, 0.7]), 0.5, 0.5, 1])";
    vec![
        changes("change-matrix", "A translation before each triangle.", State::FLAT, "Translatef(Each([1, -1]), 0, 0)"),
        changes("change-geometry", "glFrontFace before each triangle.", State::FLAT, "FrontFace(Each([CW, CCW]))"),
        changes(
            "change-fragment",
            "glDepthFunc before each triangle.",
            State::FLAT,
            "DepthFunc(Each([ALWAYS, LEQUAL]))",
        ),
        changes("change-material", "glMaterial before each triangle.", State::LIT, material),
        window("finish", "glFinish after each triangle.").timing(
            1,
            "round trips",
            statements(&format!("{SPECK}, Finish")),
        ),
    ]
}

fn downloads() -> Vec<Case> {
    let load =
        |format, side| format!("TexImage2D(TEXTURE_2D, 0, {format}, {side}, {side}, 0, RGBA, UNSIGNED_BYTE, 0.5)");
    let timed = |case: Case, side: u32, load: &str| {
        case.then("texturing").timing(side * side, "texels", statements(&format!("{load}, {SPECK}")))
    };
    let in_list = settling(Quirk::ListedTextureReload, window("", "Calls of a list that loads 256x256 texels."))
        .then(&format!("NewList(1, COMPILE), {}, EndList", load("RGBA4", 256)));
    let paging = fill_memory(window("paging", "20 MB of textures, each in turn."), FILLERS);
    vec![
        timed(window("download-16-bits", "Loads of 256x256 RGBA4 texels."), 256, &load("RGBA4", 256)),
        timed(window("download-32-bits", "Loads of 256x256 RGBA8 texels."), 256, &load("RGBA8", 256)),
        timed(window("download-small", "Loads of 8x8 texels."), 8, &load("RGBA4", 8)),
        timed(in_list, 256, "CallList(1)"),
        paging.timing(FILLERS, "textures", vec![Step::EachTexture(FILLERS, statements(SPECK))]),
    ]
}

fn transfers() -> Vec<Case> {
    let draw = |name, about, side: u32| {
        let work = statements(&format!("DrawPixels({side}, {side}, RGBA, UNSIGNED_BYTE, 0.5)"));
        window(name, about).then("RasterPos2f(256, 0)").timing(side * side, "pixels", work)
    };
    // Tramline keeps pace only at the end of a frame, and a frame must draw.
    let read = statements(&format!("{SPECK}, ReadPixels(0, 0, 256, 256, RGBA, UNSIGNED_BYTE)"));
    let filter = "ConvolutionFilter2D(CONVOLUTION_2D, RGBA, 3, 3, RGBA, FLOAT, 0.1), Enable(CONVOLUTION_2D)";
    vec![
        draw("draw-pixels", "glDrawPixels of 256x256.", 256),
        draw("draw-few-pixels", "glDrawPixels of 4x4.", 4),
        draw("draw-scaled", "glDrawPixels with red scaled by 0.5.", 256).then("PixelTransferf(RED_SCALE, 0.5)"),
        settling(Quirk::ImagingFallback, draw("", "glDrawPixels with red scaled by 1.5.", 256))
            .then("PixelTransferf(RED_SCALE, 1.5)"),
        draw("draw-convolved", "glDrawPixels through a 3x3 filter.", 256).then(filter),
        window("read-pixels", "glReadPixels of 256x256.").timing(256 * 256, "pixels", read),
        window("copy-pixels", "glCopyPixels of 256x256.").then("RasterPos2f(256, 0)").timing(
            256 * 256,
            "pixels",
            statements("CopyPixels(0, 0, 256, 256, COLOR)"),
        ),
    ]
}
