//! The fragment stages, loaded for one draw.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use super::depth::DepthSource;
use super::fog::FogLookup;
use super::image::PlacedImage;
use super::lighting::FragmentLights;
use super::precision::{DEPTH_MASK, Precision};
use super::{Combine, Compare, FragmentState, Multisample, StencilTest, samples};
use crate::board::Effects;
use crate::board::geometry::{AttributeSet, GeometryState, Offset, PolygonMode, UNITS};
use crate::board::texture::Sampler;
use crate::simd::Rgba;
use crate::timing::RasterWork;

pub struct FragmentPipeline {
    pub attributes: AttributeSet,
    pub samplers: [Option<Sampler>; UNITS],
    pub(super) state: Arc<FragmentState>,
    pub(super) precision: Precision,
    /// The effects that the board makes.
    pub(super) rules: Effects,
    pub(super) flat: bool,
    pub(super) specular: bool,
    pub(super) lights: Option<FragmentLights>,
    pub(super) depth_source: DepthSource,
    /// For filled polygons.
    pub(super) polygon_offset: Option<Offset>,
    /// Whether some primitive is antialiased, or is a round point.
    pub(super) covers: bool,
    /// The factor and pattern, if some primitive is a stippled line.
    pub(super) line_stipple: Option<(u16, u16)>,
    pub(super) image: Option<Box<PlacedImage>>,
    /// Where the samples lie; empty if they all follow the pixel's centre.
    pub(super) offsets: Vec<[i32; 2]>,
    pub(super) multisample: Multisample,
    /// Tests that the drawable has the buffers for, with their references in range.
    pub(super) alpha_test: Option<(Compare, i32)>,
    pub(super) stencil_test: Option<StencilTest>,
    pub(super) depth_test: Option<Compare>,
    /// The bits of a depth word that a fragment writes if it passes.
    pub(super) depth_mask: i32,
    pub(super) fog_color: Rgba,
    pub(super) fog_lookup: Option<FogLookup>,
    pub(super) blend_color: Rgba,
    fragments: AtomicU64,
    /// The bits of [`Effects`].
    effects: AtomicU32,
}

impl FragmentPipeline {
    /// An image has no `geometry`.
    pub(super) fn new(
        state: Arc<FragmentState>,
        geometry: Option<&GeometryState>,
        precision: Precision,
        rules: Effects,
    ) -> Self {
        let samplers = state.units.each_ref().map(|unit| unit.as_ref().map(Sampler::new));
        let specular =
            geometry.and_then(|geometry| geometry.lighting.as_ref()).is_some_and(|model| model.separate_specular);
        let multisample = state.multisample.filter(|_| precision.samples > 1);
        let alpha = |value: f32| i32::from(precision.fragment.nearest(Rgba::nearest([value; 4])).0[3]);
        let projection = geometry.map(|geometry| &geometry.projection);
        let (fog_lookup, effects) = state.fog.as_ref().and_then(|fog| FogLookup::new(fog, projection, rules)).unzip();
        let (mut effects, depth_test) =
            (effects.unwrap_or_default(), state.depth_test.filter(|_| precision.depth != 0));
        if depth_test.is_some() && precision.floating.is_some() {
            effects |= rules & (Effects::EYE_SPACE_DEPTH | Effects::COMPRESSED_DEPTH);
        }
        let lights = state.lighting.as_ref().map(FragmentLights::new);
        Self {
            attributes: AttributeSet {
                secondary: specular || state.fog.is_some(),
                tex: samplers.each_ref().map(Option::is_some),
                surface: lights.as_ref().map(FragmentLights::surface),
            },
            samplers,
            precision,
            rules,
            flat: geometry.is_some_and(|geometry| geometry.flat),
            specular,
            lights,
            depth_source: DepthSource::new(&state, geometry, &precision, rules),
            polygon_offset: geometry.and_then(|geometry| geometry.polygon.offset[PolygonMode::Fill as usize]),
            covers: false,
            line_stipple: None,
            image: None,
            offsets: multisample.map_or(Vec::new(), |state| samples::offsets(precision.samples, state.pattern)),
            multisample: multisample.unwrap_or_default(),
            alpha_test: state.alpha_test.filter(|_| !precision.index).map(|(compare, value)| (compare, alpha(value))),
            stencil_test: (state.stencil_test.filter(|_| precision.stencil != 0))
                .map(|test| StencilTest { reference: test.reference.min(precision.stencil), ..test }),
            depth_test,
            depth_mask: depth_test.map_or(0, |_| precision.writable_depth(state.output.depth_mask)),
            fog_color: state.fog.as_ref().map_or(Rgba::default(), |fog| Rgba::nearest(fog.color)),
            fog_lookup,
            blend_color: if let Combine::Blend(blend) = state.combine {
                blend.operand(&precision.buffer)
            } else {
                Rgba::default()
            },
            fragments: AtomicU64::new(0),
            effects: AtomicU32::new(effects.bits()),
            state,
        }
    }

    pub(super) fn count(&self, fragments: u32) {
        self.fragments.fetch_add(fragments.into(), Ordering::Relaxed);
    }

    /// Records effects that the draw has had. Any thread may.
    pub fn note(&self, effects: Effects) {
        self.effects.fetch_or(effects.bits(), Ordering::Relaxed);
    }

    /// Whether the board makes an effect that the draw has just met. If so, it is recorded.
    #[inline]
    pub(super) fn meets(&mut self, effect: Effects) -> bool {
        *self.effects.get_mut() |= (self.rules & effect).bits();
        self.rules.contains(effect)
    }

    pub fn effects(&self) -> Effects {
        Effects::from_bits_retain(self.effects.load(Ordering::Relaxed))
    }

    /// Whether each sample is tested against a primitive's edges, rather than following the pixel's centre.
    pub(super) fn is_multisampled(&self) -> bool {
        !self.offsets.is_empty()
    }

    /// Whether it reads the word that depth and stencil share.
    pub(super) fn tests_depth_word(&self) -> bool {
        self.depth_test.is_some() || self.stencil_test.is_some()
    }

    /// Whether fragments take their depths from their primitives' vertices.
    pub(super) fn has_own_depths(&self) -> bool {
        self.image.is_none() && !matches!(self.depth_source, DepthSource::Plane(_))
    }

    /// Whether more than a primitive's edges decide where it has fragments.
    pub(super) fn has_holes(&self) -> bool {
        self.covers || self.line_stipple.is_some() || self.image.is_some() || self.state.polygon_stipple.is_some()
    }

    /// Whether a fragment's colour can kill it, so that it must be shaded before the depth and stencil tests.
    pub(super) fn tests_late(&self) -> bool {
        let plain = Multisample { pattern: self.multisample.pattern, ..Multisample::default() };
        self.alpha_test.is_some() || self.multisample != plain
    }

    /// The depth test, if a fragment that fails it now is sure to fail it later in the draw, and so leaves no trace.
    pub(super) fn early_depth_test(&self) -> Option<Compare> {
        let is_final = |&compare: &Compare| !matches!(compare, Compare::NotEqual | Compare::Always);
        let is_plain = self.stencil_test.is_none() && self.image.is_none() && matches!(self.depth_mask, 0 | DEPTH_MASK);
        self.depth_test.filter(is_final).filter(|_| is_plain)
    }

    /// Whether a fragment that passes its tests reaches a colour buffer.
    pub(super) fn writes_color(&self) -> bool {
        !self.state.output.buffers.is_empty() && self.state.output.color_mask != [0; 4]
    }

    /// Whether a fragment leaves nothing of the colour beneath it.
    pub(super) fn is_opaque(&self) -> bool {
        matches!(self.state.combine, Combine::Replace) && self.state.output.color_mask == [!0; 4]
    }

    /// Whether a white fragment takes the components of its first texel, and nothing reads its colour before.
    pub(super) fn passes_white(&self) -> bool {
        let first = self.samplers.iter().flatten().next();
        first.is_some_and(|sampler| sampler.environment.passes_white()) && self.lights.is_none() && self.image.is_none()
    }

    pub fn has_fog(&self) -> bool {
        self.state.fog.is_some()
    }

    /// What the draw has cost, once every tile has run it.
    pub fn work(&self) -> RasterWork {
        let samplers = || self.samplers.iter().flatten();
        RasterWork {
            fragments: self.fragments.load(Ordering::Relaxed),
            texel_bits: samplers().map(|sampler| sampler.texture.levels[0].texels.format.texel_bits).max().unwrap_or(0),
            taps: samplers().map(Sampler::texels_read).max().unwrap_or(0),
            samples: if self.precision.samples > 1 { self.precision.samples as u8 } else { 0 },
            depth_test: self.depth_test.is_some(),
            blend: self.state.combine != Combine::Replace,
            smooth: self.covers && !self.is_multisampled(),
        }
    }
}
