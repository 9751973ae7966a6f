//! Quirks whose outcome is unknown. Each case provokes the fault, and its replay is what OpenGL specifies.

use crate::machine::Quirk::*;
use crate::survey::case::{Case, Step};

pub fn cases() -> Vec<Case> {
    [textures, pixels, primitives].iter().flat_map(|cases| cases()).collect()
}

fn textures() -> Vec<Case> {
    vec![
        Case::of(ReadbackByteOrder).then(
            "texturing, TexImage2D(TEXTURE_2D, 0, LUMINANCE12_ALPHA12, 2, 2, 0, LUMINANCE_ALPHA, UNSIGNED_SHORT,
                [0x1234, 0x5678, 0x9abc, 0xdef0, 0x20f0, 0x40d0, 0xc030, 0xe010]),
            GetTexImage(TEXTURE_2D, 0, LUMINANCE_ALPHA, UNSIGNED_SHORT)",
        ),
        Case::of(DetailFunctionQuery).then(
            "texturing, DetailTexFuncSGIS(TEXTURE_2D, 3, [0, 0, -2, 0.25, -4, 1]), GetDetailTexFuncSGIS(TEXTURE_2D)",
        ),
        Case::of(DefaultSharpenFunction)
            .sized([32, 4])
            .then(
                "texturing, TexParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, LINEAR_SHARPEN_SGIS),
                gluBuild2DMipmaps(TEXTURE_2D, LUMINANCE8, 8, 8, LUMINANCE, UNSIGNED_BYTE, Checker(1, 0.35, 0.65)),
                Panel(-1, -1, 1, 1, 0, 0.0625, 0.5, 0.0625)",
            )
            .read_all(),
        Case::of(InexactProxy).then(
            "texturing, Repeat(2, [
                Each([
                    TexImage2D(PROXY_TEXTURE_2D, 0, RGBA4, 64, 32, 0, RGBA, UNSIGNED_BYTE, Null),
                    TexImage2D(PROXY_TEXTURE_2D, 0, LUMINANCE8, 258, 258, 1, RGBA, UNSIGNED_BYTE, Null),
                ]),
                Repeat(5, GetTexLevelParameterfv(PROXY_TEXTURE_2D, 0,
                    Each([TEXTURE_WIDTH, TEXTURE_HEIGHT, TEXTURE_BORDER, TEXTURE_COMPONENTS, TEXTURE_ALPHA_SIZE]))),
            ])",
        ),
        Case::of(ClampBorderAlpha)
            .sized([16, 16])
            .then(
                "texturing, blending, ClearColor(0, 0, 1, 1), Clear(COLOR_BUFFER_BIT),
                TexParameteri(TEXTURE_2D, TEXTURE_WRAP_S, CLAMP), TexParameteri(TEXTURE_2D, TEXTURE_WRAP_T, CLAMP),
                TexImage2D(TEXTURE_2D, 0, 4, 2, 2, 0, RGBA, UNSIGNED_BYTE, (1, 1, 0, 1)),
                Panel(-1, -1, 1, 1, -0.5, -0.5, 1.5, 1.5)",
            )
            .read_all(),
    ]
}

fn pixels() -> Vec<Case> {
    let ramp = |top| {
        format!(
            "RasterPos2f(-1, -1), DrawPixels(32, 8, RGBA, UNSIGNED_SHORT, Ramp(S, [(0, 0, {top}), ({top}, {top}, 0)]))"
        )
    };
    vec![
        Case::of(ShortCopy)
            .sized([704, 704])
            .then(
                "Repeat(8, [Color3f(Sweep(0.2, 1), Each([1, 0]), 0.6), Rectf(-1, Sweep(-1, 1), 1, 1)]),
                RasterPos2f(-1, -1), CopyPixels(16, 44, 688, 660, COLOR)",
            )
            .read_all(),
        Case::of(ScaleWithConvolution)
            .sized([32, 8])
            .then(
                "ConvolutionFilter2D(CONVOLUTION_2D, LUMINANCE, 3, 3, LUMINANCE, FLOAT, 0.1), Enable(CONVOLUTION_2D),
                PixelTransferf(RED_SCALE, 0.5), PixelTransferf(GREEN_BIAS, 0.25)",
            )
            .then(&ramp(1.0))
            .then("Disable(CONVOLUTION_2D), PixelTransferf(RED_SCALE, 1), PixelTransferf(GREEN_BIAS, 0)")
            .read_all(),
        Case::of(CoarseScaleBias)
            .sized([32, 8])
            .then("Repeat(3, PixelTransferf(Each([RED_SCALE, GREEN_SCALE, BLUE_SCALE]), 200))")
            .then(&ramp(0.005))
            .then("Repeat(3, PixelTransferf(Each([RED_SCALE, GREEN_SCALE, BLUE_SCALE]), 1))")
            .read_all(),
        Case::of(PackedPixelOrder).then(
            "RasterPos2f(-1, -1), DrawPixels(2, 1, ABGR_EXT, UNSIGNED_INT_8_8_8_8, [0x224488cc, 0x99bb3311]),
            ReadPixels(0, 0, 2, 1, RGBA, UNSIGNED_BYTE), ReadPixels(0, 0, 2, 1, RGBA, UNSIGNED_INT_8_8_8_8),
            ReadPixels(0, 0, 2, 1, RGBA, UNSIGNED_SHORT_4_4_4_4)",
        ),
    ]
}

fn primitives() -> Vec<Case> {
    vec![
        Case::of(SaturateWithConstant)
            .sized([16, 4])
            .then(
                "ClearColor(0.2, 0.8, 0.6, 0.4), Clear(COLOR_BUFFER_BIT), Enable(BLEND),
                BlendColor(0.5, 0.25, 0.75, 0.5), BlendFunc(SRC_ALPHA_SATURATE, CONSTANT_COLOR),
                Repeat(8, [Color4f(1, 0.5, 0.25, Sweep(0, 1)), Rectf(Sweep(-1, 1), -1, Sweep(-0.75, 1.25), 1)])",
            )
            .read_all(),
        Case::of(ShortLineDropout)
            .then(
                "in_pixels, Repeat(2, [
                    Begin(LINE_STRIP), Repeat(40, Vertex2f(Count(1.3, 0.7), Count(2.4, 0.11))), End,
                    Translatef(32, 0, 0), Rotatef(90, 0, 0, 1),
                ])",
            )
            .read_all(),
        Case::of(LargePrimitivePrecision)
            .sized([704, 704])
            .then(
                "Begin(TRIANGLES), Color3f(1, 0, 0), Vertex2f(-2, -1.5), Color3f(0, 1, 0), Vertex2f(6, -1.5),
                Color3f(0, 0, 1), Vertex2f(-2, 6), End",
            )
            .read_all(),
        // The second square lies behind the first, unless a pbuffer has spoilt the depths.
        Case::of(PbufferInDepthBuffer)
            .then("Enable(DEPTH_TEST), Rectf(-0.5, -0.5, 0.5, 0.5)")
            .take(vec![Step::Pbuffer { red: 8, has_depth: false }; 2])
            .then("Translatef(0, 0, 0.5), Color3f(0, 0.6, 1), Rectf(-1, -1, 1, 1)")
            .read_all()
            .risky(),
    ]
}
