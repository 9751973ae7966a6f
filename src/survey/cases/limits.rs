//! Queries and loads that give a profile's figures.

use crate::gl::Call;
use crate::gl::token::*;
use crate::machine::Quirk;
use crate::survey::case::{Case, Query, Step};
use crate::survey::record::statements;

pub const LIMITS: &str = "limits";
pub const CONVOLUTION_LIMITS: &str = "convolution-limits";
pub const TEXEL_BITS: &str = "texel-bits";
pub const LARGE_MEMORY: &str = "large-texture-memory";

/// Each of the textures that fill memory has 256x256 texels of 16 bits.
pub const FILLER_BYTES: u64 = 128 << 10;
/// 20 MB, which a host of 64 MB can keep a copy of.
pub const FILLERS: u32 = 160;

/// The state that limits are read from, with the figure that each of its numbers is.
pub const FIGURES: &[(u32, &[&str])] = &[
    (SUBPIXEL_BITS, &["subpixel_bits"]),
    (MAX_TEXTURE_SIZE, &["texture_size"]),
    (MAX_3D_TEXTURE_SIZE, &["texture_3d_size"]),
    (MAX_TEXTURE_UNITS_ARB, &["texture_units"]),
    (MAX_VIEWPORT_DIMS, &["viewport"]),
    (MAX_LIGHTS, &["lights"]),
    (MAX_CLIP_PLANES, &["clip_planes"]),
    (MAX_MODELVIEW_STACK_DEPTH, &["modelview_stack"]),
    (MAX_PROJECTION_STACK_DEPTH, &["projection_stack"]),
    (MAX_TEXTURE_STACK_DEPTH, &["texture_stack"]),
    (MAX_COLOR_MATRIX_STACK_DEPTH, &["color_stack"]),
    (MAX_ATTRIB_STACK_DEPTH, &["attrib_stack"]),
    (MAX_NAME_STACK_DEPTH, &["name_stack"]),
    (MAX_LIST_NESTING, &["list_nesting"]),
    (MAX_EVAL_ORDER, &["eval_order"]),
    (MAX_PIXEL_MAP_TABLE, &["pixel_map"]),
    (MAX_CLIPMAP_DEPTH_SGIX, &["clipmap_depth"]),
    (MAX_CLIPMAP_VIRTUAL_DEPTH_SGIX, &["clipmap_virtual_depth"]),
    (MAX_ASYNC_TEX_IMAGE_SGIX, &["async_commands"]),
    (MAX_FOG_FUNC_POINTS_SGIS, &["fog_function_points"]),
    (POINT_SIZE_RANGE, &["point_size_min", "point_size_max"]),
    (LINE_WIDTH_RANGE, &["line_width_min", "line_width_max"]),
    (POINT_SIZE_GRANULARITY, &["size_granularity"]),
    (TEXTURE_FILTER4_SIZE_SGIS, &["filter4_size"]),
    (MAX_CONVOLUTION_WIDTH, &["convolution"]),
];

pub fn cases() -> Vec<Case> {
    let query = |&(pname, _): &(u32, _)| match pname {
        MAX_CONVOLUTION_WIDTH => None,
        TEXTURE_FILTER4_SIZE_SGIS => Some(Step::Query(Query::Texture { target: TEXTURE_2D, pname })),
        _ => Some(Step::Query(Query::State(pname))),
    };
    vec![
        Case::new(LIMITS, "The limits that glGet gives.").take(FIGURES.iter().filter_map(query)).trying_any_token(),
        Case::new(CONVOLUTION_LIMITS, "The largest convolution filter.")
            .then("GetConvolutionParameterfv(CONVOLUTION_2D, MAX_CONVOLUTION_WIDTH)"),
        texel_bits(),
        Case::of(Quirk::UnderstatedTextureSize)
            .then(
                "texturing, GetFloatv(MAX_TEXTURE_SIZE),
            TexImage2D(TEXTURE_2D, 0, 1, 64, 1, 0, LUMINANCE, UNSIGNED_BYTE, 0.5)",
            )
            .take((7..=15).flat_map(|power| {
                statements(&format!(
                    "TexImage2D(TEXTURE_2D, 0, 1, {}, 1, 0, LUMINANCE, UNSIGNED_BYTE, 0.5)",
                    1 << power
                ))
            })),
        fill_memory(Case::of(Quirk::TexturePaging), FILLERS),
        fill_memory(Case { name: LARGE_MEMORY, ..Case::of(Quirk::TexturePaging) }, 8 * FILLERS).risky(),
    ]
}

/// Loads and uses `count` textures, and asks how many are resident.
pub fn fill_memory(case: Case, count: u32) -> Case {
    let load = "TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR),
        TexImage2D(TEXTURE_2D, 0, RGBA4, 256, 256, 0, RGBA, UNSIGNED_BYTE, 0.5), Panel(0, 0, 0.02, 0.02)";
    case.then("texturing").take([Step::EachTexture(count, statements(load)), Step::CountResident(count)])
}

/// Loads each internal format, and asks for the size of each of its components.
fn texel_bits() -> Case {
    let colors = [TEXTURE_RED_SIZE, TEXTURE_GREEN_SIZE, TEXTURE_BLUE_SIZE, TEXTURE_ALPHA_SIZE];
    let greys = [TEXTURE_LUMINANCE_SIZE, TEXTURE_ALPHA_SIZE];
    let formats: [(&[u32], &[u32]); 4] = [
        (&greys[..1], &[1, LUMINANCE4, LUMINANCE8, LUMINANCE12, LUMINANCE16]),
        (
            &greys,
            &[2, LUMINANCE4_ALPHA4, LUMINANCE8_ALPHA8, LUMINANCE12_ALPHA4, LUMINANCE12_ALPHA12, LUMINANCE16_ALPHA16],
        ),
        (&colors[..3], &[3, RGB4, RGB5, RGB8, RGB10, RGB12, RGB16]),
        (&colors, &[4, RGBA2, RGBA4, RGB5_A1, RGBA8, RGB10_A2, RGBA12, RGBA16]),
    ];
    let mut case = Case::new(TEXEL_BITS, "The bits that each internal format is said to get.").then("texturing");
    for (sizes, format) in formats.iter().flat_map(|&(sizes, formats)| formats.iter().map(move |&f| (sizes, f))) {
        let load = Call::TexImage2D(TEXTURE_2D, 0, format, 4, 4, 0, RGBA, UNSIGNED_BYTE, vec![128; 64].into());
        let queries = sizes.iter().map(|&pname| Step::Query(Query::Level { target: TEXTURE_2D, pname }));
        case = case.take([Step::Call(load)].into_iter().chain(queries));
    }
    case
}
