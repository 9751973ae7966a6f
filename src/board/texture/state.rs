//! A texture unit's registers.

use std::sync::Arc;

use super::{ColorTable, Texels};

/// An enabled unit with a complete texture.
#[derive(Clone, Debug)]
pub struct Unit {
    pub texture: Arc<Texture>,
    pub table: Option<Arc<ColorTable>>,
    pub env: Env,
    pub env_color: [f32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Env {
    Modulate,
    Decal,
    Blend,
    Replace,
    /// SGIX_texture_add_env.
    Add {
        bias: [f32; 4],
    },
}

/// A complete texture, with every fall-back and quirk already applied.
#[derive(Clone, Debug)]
pub struct Texture {
    /// 1, 2 or 3.
    pub dimensions: u8,
    /// From the base level on: just that one, unless mipmapping or sharpening needs more.
    pub levels: Vec<Level>,
    pub wrap: [Wrap; 3],
    /// SGIX_texture_coordinate_clamp: where an axis that clamps to the image ends, from 0 to 1.
    pub max_clamp: [f32; 3],
    pub border_color: [f32; 4],
    pub min: Filter,
    pub mipmap: Option<Mipmap>,
    pub mag: Filter,
    /// Applies where the texture is magnified, on top of a linear `mag`.
    pub enhance: Option<Enhance>,
    /// Magnification runs up to this level of detail: 0 or 0.5.
    pub switch_over: f32,
    /// SGIS_texture_lod.
    pub lod_range: [f32; 2],
    /// SGIX_texture_lod_bias, for s, t and r.
    pub lod_bias: [f32; 3],
    pub shadow: Option<Shadow>,
    /// SGIX_texture_scale_bias: scale, then bias, of the texel as RGBA.
    pub scale_bias: Option<[[f32; 4]; 2]>,
    /// Coordinates are interpolated linearly on the screen.
    pub affine: bool,
    /// A texel beyond the edge in s reads as zero.
    pub zero_beyond_s: bool,
    pub defined: Option<Defined>,
}

/// One image of a texture, and where it lies in (s, t).
#[derive(Clone, Debug)]
pub struct Level {
    pub texels: Arc<Texels>,
    /// `None` for the usual level, which spans 0 to 1.
    pub placement: Option<Placement>,
}

/// An image that repeats, sampled at `st * scale + offset`: a detail texture, or a clipped level of SGIX_clipmap.
/// The level of detail is measured on the first level, as scaled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub scale: [f32; 2],
    pub offset: [f32; 2],
    /// The least and greatest (s, t) that a clipped level holds. Outside them the next coarser level serves.
    pub window: Option<[[f32; 2]; 2]>,
    /// Coordinates are rounded down to multiples of 2 to this power of a texel, which makes detail swim.
    pub snap: Option<i8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    Clamp,
    ClampToEdge,
    ClampToBorder,
}

#[derive(Clone, Debug)]
pub enum Filter {
    Nearest,
    Linear,
    /// SGIS_texture_filter4, in 1D and 2D: 2^k + 1 samples of the weight function over 0 to 2.
    Filter4(Arc<[f32]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mipmap {
    Nearest,
    Linear,
}

/// SGIS_detail_texture or SGIS_sharpen_texture.
#[derive(Clone, Debug)]
pub struct Enhance {
    pub kind: Enhancement,
    pub weights: Weights,
    /// A detail texel counts as `texel * gain - centre`, in that order. The extension has 2 and 1.
    pub signed: [f32; 2],
    pub color: bool,
    pub alpha: bool,
}

/// How much of an [`Enhance`] a fragment gets.
#[derive(Clone, Debug)]
pub enum Weights {
    /// From level of detail to weight.
    Function(Curve),
    /// [`Self::ENTRIES`] weights in 32nds. Entry `k` is for a pixel of `k / 32` texels, and is the function at `k`,
    /// rounded. There is no weight from the entry `end` on.
    Table { function: Curve, end: f32 },
}

impl Weights {
    pub const ENTRIES: f32 = 32.0;
}

#[derive(Clone, Debug)]
pub enum Enhancement {
    AddDetail(Level),
    ModulateDetail(Level),
    /// Extrapolates from the first two levels.
    Sharpen,
}

/// Straight segments through points sorted by x, flat beyond both ends. Without points it is 0.
#[derive(Clone, Debug)]
pub struct Curve(pub Arc<[[f32; 2]]>);

/// SGIX_shadow: a depth texel gives 1 where `r <= texel` (or `r >= texel`), and otherwise `ambient`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shadow {
    pub less_equal: bool,
    pub ambient: f32,
}

/// The part of a texture that has been given texels, where that is not all of it.
#[derive(Clone)]
pub struct Defined {
    /// The least and greatest (s, t, r).
    pub bounds: [[f32; 3]; 2],
    /// Called, on any thread, for each draw whose coordinates leave the bounds.
    pub on_undefined: Arc<dyn Fn() + Send + Sync>,
}

impl std::fmt::Debug for Defined {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.bounds.fmt(f)
    }
}
