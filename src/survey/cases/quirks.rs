//! Quirks that have no scene, or whose scene alone does not settle them.

use crate::machine::Quirk::{self, *};
use crate::survey::case::{Case, Step};
use crate::survey::record::statements;

pub fn cases() -> Vec<Case> {
    [thin_primitives, pixel_path, texture_formats, textures, depths, queries, pbuffers]
        .iter()
        .flat_map(|cases| cases())
        .collect()
}

fn scene(quirk: Quirk) -> Case {
    Case::from_scene(quirk).expect("the scene is built in")
}

/// A lattice would miss them.
fn thin_primitives() -> Vec<Case> {
    vec![
        scene(TwoPixelLines).read_part([80, 60], [32, 32]),
        scene(AliasedWideLines).read_part([80, 60], [32, 32]),
        scene(HardLineEnds).read_part([32, 28], [32, 32]),
        scene(WideLineEnds).read_part([10, 7], [44, 34]),
        scene(SoftPoints).read_part([32, 26], [32, 32]),
        scene(CroppedPoints).read_part([32, 26], [32, 32]),
        scene(NarrowSmoothWidth).read_part([276, 248], [24, 48]),
        scene(NoOffsetLines).read_part([240, 144], [32, 32]),
    ]
}

/// A stage that a scene leaves on would also act on the read-back.
fn pixel_path() -> Vec<Case> {
    vec![
        scene(NoLoadColorMatrix).then("LoadIdentity"),
        scene(NoLoadConvolution).then("Disable(CONVOLUTION_2D)"),
        scene(NoLoadHistogram).then("Disable(HISTOGRAM)"),
        scene(NoInterlacedLoad).then("Disable(INTERLACE_SGIX)"),
        scene(NoPackedPixels).trying_any_token(),
        scene(ZoomLimit).then("GetFloatv(ZOOM_X)"),
        Case::of(FixedPointZoom).then("PixelZoom(0.01, 0.3), GetFloatv(ZOOM_X), GetFloatv(ZOOM_Y)"),
    ]
}

/// Each asks about formats that the other two leave alone.
fn texture_formats() -> Vec<Case> {
    let size = |component| format!("GetTexLevelParameterfv(TEXTURE_2D, 0, TEXTURE_{component}_SIZE)");
    let load = |format| format!("TexImage2D(TEXTURE_2D, 0, {format}, 4, 4, 0, RGBA, UNSIGNED_BYTE, 0.5)");
    let [red, green, luminance, alpha] = ["RED", "GREEN", "LUMINANCE", "ALPHA"].map(size);
    let [uneven, coarse, odd] = ["LUMINANCE12_ALPHA4", "RGBA2", "LUMINANCE6_ALPHA2"].map(load);
    vec![
        scene(NarrowTram).then(&red),
        scene(UniformComponentBits).then(&format!("{red}, {green}, {alpha}, {uneven}, {alpha}")),
        scene(TexelWidths).then(&format!("{coarse}, {red}, {alpha}, {odd}, {luminance}, {alpha}")),
    ]
}

fn textures() -> Vec<Case> {
    let clipmap = "TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR_CLIPMAP_LINEAR_SGIX),
        TexParameterfv(TEXTURE_2D, TEXTURE_CLIPMAP_VIRTUAL_DEPTH_SGIX, [0, 10, 10]),
        gluBuild2DMipmaps(TEXTURE_2D, RGBA4, 512, 512, RGBA, UNSIGNED_BYTE, 0.5), Panel(0, 0, 0.1, 0.1)";
    vec![
        Case::of(NoProxy).then(
            "texturing, TexImage2D(PROXY_TEXTURE_2D, 0, 3, 64, 64, 0, RGB, UNSIGNED_BYTE, Null),
            GetTexLevelParameterfv(PROXY_TEXTURE_2D, 0, TEXTURE_WIDTH)",
        ),
        // The first is too long for most boards, and the second too large for any.
        Case::of(TextureTooLarge).trying_any_token().then(
            "texturing, TexImage2D(TEXTURE_2D, 0, 1, 8192, 4, 0, LUMINANCE, UNSIGNED_BYTE, 0.5),
            TexImage2D(PROXY_TEXTURE_2D, 0, RGBA8, 8192, 8192, 0, RGBA, UNSIGNED_BYTE, Null),
            GetTexLevelParameterfv(PROXY_TEXTURE_2D, 0, TEXTURE_WIDTH)",
        ),
        // The scene's base is too long for RealityEngine and Impact.
        Case::of(DetailLevelLimit)
            .then(
                "texturing, TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, LINEAR_DETAIL_SGIS),
                TexParameteri(TEXTURE_2D, DETAIL_TEXTURE_LEVEL_SGIS, -8),
                DetailTexFuncSGIS(TEXTURE_2D, 2, [0, 0, -1, 1]),
                TexImage2D(TEXTURE_2D, 0, LUMINANCE8, 1024, 16, 0, LUMINANCE, UNSIGNED_BYTE, 0.5),
                TexImage2D(DETAIL_TEXTURE_2D_SGIS, 0, LUMINANCE8, 256, 256, 0, LUMINANCE, UNSIGNED_BYTE,
                    Checker(1, 0.1, 0.9)),
                Panel(-1, -1, 1, 1, 0, 0.0001220703125, 0.00000762939453125, 0.0001220703125)",
            )
            .read_all(),
        Case::of(TextureReadbackGaps).then(
            "texturing,
            TexImage2D(TEXTURE_2D, 0, 3, 4, 1, 0, RGB, UNSIGNED_BYTE, Ramp(S, [(1, 0.2, 0.6), (0.4, 0.8, 1)])),
            GetTexImage(TEXTURE_2D, 0, RGB, UNSIGNED_BYTE), GetTexImage(TEXTURE_2D, 0, RED, UNSIGNED_BYTE)",
        ),
        Case::of(VirtualClipmapMemory)
            .then("texturing")
            .take([Step::EachTexture(16, statements(clipmap)), Step::CountResident(16)])
            .risky(),
    ]
}

/// In the scene, rounding on a slope may favour the nearer square. Here a buffer of whole numbers finds each pair of
/// squares level, and keeps the first.
fn depths() -> Vec<Case> {
    let pairs = "Enable(DEPTH_TEST), MatrixMode(PROJECTION), gluPerspective(90, 1, 0.001, 1000), MatrixMode(MODELVIEW),
        Repeat(8, [
            Viewport(Count(0, 2), 0, 2, 4), LoadIdentity, Translatef(0, 0, Count(-100, -13)),
            Color3f(0.1, 0.25, 0.5), Rectf(-200, -200, 200, 200),
            Translatef(0, 0, 0.01), Color3f(0.95, 0.75, 0.3), Rectf(-200, -200, 200, 200),
        ])";
    vec![Case::of(EyeSpaceDepth).sized([16, 4]).then(pairs).read_all()]
}

fn queries() -> Vec<Case> {
    vec![
        // No board has all of these features.
        scene(MissingFeature)
            .then("GetFloatv(MAX_TEXTURE_UNITS_ARB), GetFloatv(SAMPLES_SGIS), GetFloatv(MAX_CLIPMAP_DEPTH_SGIX)")
            .trying_any_token(),
        Case::of(ZeroSizeRange).then("GetFloatv(LINE_WIDTH_RANGE), GetFloatv(POINT_SIZE_RANGE)"),
        Case::of(RasterDistanceZ).then("RasterPos3f(0, 0, -0.5), GetFloatv(CURRENT_RASTER_DISTANCE)"),
    ]
}

/// The window has a depth buffer.
fn pbuffers() -> Vec<Case> {
    let pbuffer = |red, has_depth| Step::Pbuffer { red, has_depth };
    vec![
        Case::of(ScreenSizedPbuffer).take([Step::LargestPbuffer]),
        Case::of(PbufferBanks).take(vec![pbuffer(8, false); 6]),
        Case::of(OneDepthBuffer).take([pbuffer(8, true)]),
        Case::of(DeepPbufferFirst).take([pbuffer(8, false), pbuffer(12, false)]),
    ]
}
