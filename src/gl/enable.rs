//! glEnable and its kin: every switch, with the attribute group that saves it and the registers that it touches.

use super::registers::Dirty;
use super::token::*;
use super::{Context, GlError};

bitflags::bitflags! {
    /// Families (lights, planes, maps, coordinates) have a run of bits, in the order of their tokens.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(super) struct Enabled: u128 {
        const NORMALIZE = 1 << 0;
        const RESCALE_NORMAL = 1 << 1;
        const LIGHTING = 1 << 2;
        const COLOR_MATERIAL = 1 << 3;
        const FOG = 1 << 4;
        const POINT_SMOOTH = 1 << 5;
        const LINE_SMOOTH = 1 << 6;
        const LINE_STIPPLE = 1 << 7;
        const CULL_FACE = 1 << 8;
        const POLYGON_SMOOTH = 1 << 9;
        const POLYGON_STIPPLE = 1 << 10;
        const OFFSET_POINT = 1 << 11;
        const OFFSET_LINE = 1 << 12;
        const OFFSET_FILL = 1 << 13;
        const MULTISAMPLE = 1 << 14;
        const ALPHA_TO_MASK = 1 << 15;
        const ALPHA_TO_ONE = 1 << 16;
        const SAMPLE_MASK = 1 << 17;
        const SCISSOR_TEST = 1 << 18;
        const ALPHA_TEST = 1 << 19;
        const STENCIL_TEST = 1 << 20;
        const DEPTH_TEST = 1 << 21;
        const BLEND = 1 << 22;
        const DITHER = 1 << 23;
        const INDEX_LOGIC_OP = 1 << 24;
        const COLOR_LOGIC_OP = 1 << 25;
        const AUTO_NORMAL = 1 << 26;
        const LIGHTS = 0xFF << 32;
        const CLIP_PLANES = 0x3F << 40;
        /// s, t, r and q of each unit in turn.
        const TEXTURE_GEN = 0xFF << 48;
        const MAP1 = 0x1FF << 64;
        const MAP2 = 0x1FF << 80;
        const FOG_OFFSET = 1 << 96;
        const REFERENCE_PLANE = 1 << 97;
        const SPRITE = 1 << 98;
        const FRAGMENT_LIGHTING = 1 << 99;
        const FRAGMENT_COLOR_MATERIAL = 1 << 100;
        const FRAGMENT_LIGHTS = 0xFF << 104;
        const VERTEX_PRECLIP = 1 << 127;
    }
}

impl Enabled {
    const MULTISAMPLING: Self =
        Self::MULTISAMPLE.union(Self::ALPHA_TO_MASK).union(Self::ALPHA_TO_ONE).union(Self::SAMPLE_MASK);

    const LIGHTING_FRAGMENTS: Self =
        Self::FRAGMENT_LIGHTING.union(Self::FRAGMENT_COLOR_MATERIAL).union(Self::FRAGMENT_LIGHTS);

    /// One member of a family.
    pub fn nth(self, index: usize) -> Self {
        Self::from_bits_retain(1 << (self.bits().trailing_zeros() as usize + index))
    }

    /// The switches that glPushAttrib saves for `mask`.
    pub fn saved_by(mask: u32) -> Self {
        if mask & ENABLE_BIT != 0 {
            return Self::all();
        }
        let offsets = Self::OFFSET_POINT | Self::OFFSET_LINE | Self::OFFSET_FILL;
        let logic_ops = Self::INDEX_LOGIC_OP | Self::COLOR_LOGIC_OP;
        let groups = [
            (
                TRANSFORM_BIT,
                Self::NORMALIZE
                    | Self::RESCALE_NORMAL
                    | Self::CLIP_PLANES
                    | Self::VERTEX_PRECLIP
                    | Self::REFERENCE_PLANE
                    | Self::SPRITE,
            ),
            (LIGHTING_BIT, Self::LIGHTING | Self::COLOR_MATERIAL | Self::LIGHTS | Self::LIGHTING_FRAGMENTS),
            (TEXTURE_BIT, Self::TEXTURE_GEN),
            (FOG_BIT, Self::FOG | Self::FOG_OFFSET),
            (POINT_BIT, Self::POINT_SMOOTH),
            (LINE_BIT, Self::LINE_SMOOTH | Self::LINE_STIPPLE),
            (POLYGON_BIT, Self::CULL_FACE | Self::POLYGON_SMOOTH | Self::POLYGON_STIPPLE | offsets),
            (MULTISAMPLE_BIT_EXT, Self::MULTISAMPLING),
            (SCISSOR_BIT, Self::SCISSOR_TEST),
            (STENCIL_BUFFER_BIT, Self::STENCIL_TEST),
            (DEPTH_BUFFER_BIT, Self::DEPTH_TEST),
            (COLOR_BUFFER_BIT, Self::ALPHA_TEST | Self::BLEND | Self::DITHER | logic_ops),
            (EVAL_BIT, Self::AUTO_NORMAL | Self::MAP1 | Self::MAP2),
        ];
        groups.into_iter().filter(|&(bit, _)| mask & bit != 0).map(|(_, switches)| switches).collect()
    }

    /// The registers that these switches feed.
    pub fn dirties(self) -> Dirty {
        let lighting = Self::LIGHTING | Self::COLOR_MATERIAL | Self::LIGHTS;

        let tests = Self::SCISSOR_TEST | Self::ALPHA_TEST | Self::STENCIL_TEST | Self::DEPTH_TEST;
        let writes = Self::BLEND | Self::DITHER | Self::INDEX_LOGIC_OP | Self::COLOR_LOGIC_OP;
        let shading = Self::FOG | Self::FOG_OFFSET | Self::LIGHTING_FRAGMENTS;
        let fragment = shading | Self::REFERENCE_PLANE | Self::POLYGON_STIPPLE | Self::MULTISAMPLING | tests | writes;
        let evaluators = Self::AUTO_NORMAL | Self::MAP1 | Self::MAP2;

        let mut dirty = Dirty::empty();
        dirty.set(Dirty::LIGHTING, self.intersects(lighting));
        dirty.set(Dirty::FRAGMENT, self.intersects(fragment));
        dirty.set(Dirty::MODELVIEW, self.intersects(Self::SPRITE));
        dirty.set(Dirty::GEOMETRY, self.intersects(!(lighting | fragment | evaluators | Self::SPRITE)));
        dirty
    }
}

impl Context {
    pub(crate) fn enable(&mut self, cap: u32) -> Result<(), GlError> {
        self.set_capability(cap, true)
    }

    pub(crate) fn disable(&mut self, cap: u32) -> Result<(), GlError> {
        self.set_capability(cap, false)
    }

    pub(crate) fn is_enabled(&self, cap: u32) -> Result<bool, GlError> {
        self.capability(cap)?.ok_or(GlError::bad_enum("capability", cap))
    }

    /// Whether `cap` is on, or `None` if it is no capability.
    pub(super) fn capability(&self, cap: u32) -> Result<Option<bool>, GlError> {
        let switch = self.switch(cap).map(|switch| self.is_on(switch));
        if let Some(on) = switch.or_else(|| self.array_capability(cap)).or_else(|| self.instruments.is_enabled(cap)) {
            return self.admit(cap).map(|()| Some(on));
        }
        match self.texture_capability(cap)? {
            None => self.pixel_capability(cap),
            on => Ok(on),
        }
    }

    #[inline]
    pub(super) fn is_on(&self, switch: Enabled) -> bool {
        self.state.enabled.intersects(switch)
    }

    fn set_capability(&mut self, cap: u32, on: bool) -> Result<(), GlError> {
        if let Some(switch) = self.switch(cap) {
            self.admit(cap)?;
            self.set_switches(switch, if on { switch } else { Enabled::empty() });
            Ok(())
        } else if cap == IR_INSTRUMENT1_SGIX {
            self.admit(cap).map(|()| self.instruments.enable(on))
        } else if self.set_texture_capability(cap, on)? || self.set_pixel_capability(cap, on)? {
            Ok(())
        } else {
            // EXT_vertex_array switches its arrays with glEnable.
            self.set_client_state(cap, on)
        }
    }

    /// Gives the switches in `which` their values in `values`.
    pub(super) fn set_switches(&mut self, which: Enabled, values: Enabled) {
        let changed = (self.state.enabled ^ values) & which;
        if changed.contains(Enabled::COLOR_MATERIAL) {
            self.apply_color_material();
        }
        self.state.enabled ^= changed;
        self.dirty |= changed.dirties();
    }

    fn switch(&self, cap: u32) -> Option<Enabled> {
        let after = |first: u32| (cap - first) as usize;
        Some(match cap {
            NORMALIZE => Enabled::NORMALIZE,
            RESCALE_NORMAL => Enabled::RESCALE_NORMAL,
            LIGHTING => Enabled::LIGHTING,
            COLOR_MATERIAL => Enabled::COLOR_MATERIAL,
            FOG => Enabled::FOG,
            POINT_SMOOTH => Enabled::POINT_SMOOTH,
            LINE_SMOOTH => Enabled::LINE_SMOOTH,
            LINE_STIPPLE => Enabled::LINE_STIPPLE,
            CULL_FACE => Enabled::CULL_FACE,
            POLYGON_SMOOTH => Enabled::POLYGON_SMOOTH,
            POLYGON_STIPPLE => Enabled::POLYGON_STIPPLE,
            POLYGON_OFFSET_POINT => Enabled::OFFSET_POINT,
            POLYGON_OFFSET_LINE => Enabled::OFFSET_LINE,
            POLYGON_OFFSET_FILL => Enabled::OFFSET_FILL,
            MULTISAMPLE_SGIS => Enabled::MULTISAMPLE,
            SAMPLE_ALPHA_TO_MASK_SGIS => Enabled::ALPHA_TO_MASK,
            SAMPLE_ALPHA_TO_ONE_SGIS => Enabled::ALPHA_TO_ONE,
            SAMPLE_MASK_SGIS => Enabled::SAMPLE_MASK,
            SCISSOR_TEST => Enabled::SCISSOR_TEST,
            ALPHA_TEST => Enabled::ALPHA_TEST,
            STENCIL_TEST => Enabled::STENCIL_TEST,
            DEPTH_TEST => Enabled::DEPTH_TEST,
            BLEND => Enabled::BLEND,
            DITHER => Enabled::DITHER,
            INDEX_LOGIC_OP => Enabled::INDEX_LOGIC_OP,
            COLOR_LOGIC_OP => Enabled::COLOR_LOGIC_OP,
            AUTO_NORMAL => Enabled::AUTO_NORMAL,
            VERTEX_PRECLIP_SGIX => Enabled::VERTEX_PRECLIP,
            FOG_OFFSET_SGIX => Enabled::FOG_OFFSET,
            REFERENCE_PLANE_SGIX => Enabled::REFERENCE_PLANE,
            SPRITE_SGIX => Enabled::SPRITE,
            FRAGMENT_LIGHTING_SGIX => Enabled::FRAGMENT_LIGHTING,
            FRAGMENT_COLOR_MATERIAL_SGIX => Enabled::FRAGMENT_COLOR_MATERIAL,
            FRAGMENT_LIGHT0_SGIX..=FRAGMENT_LIGHT7_SGIX => Enabled::FRAGMENT_LIGHTS.nth(after(FRAGMENT_LIGHT0_SGIX)),
            LIGHT0..=LIGHT7 => Enabled::LIGHTS.nth(after(LIGHT0)),
            CLIP_PLANE0..=CLIP_PLANE5 => Enabled::CLIP_PLANES.nth(after(CLIP_PLANE0)),
            TEXTURE_GEN_S..=TEXTURE_GEN_Q => Enabled::TEXTURE_GEN.nth(4 * self.active_unit() + after(TEXTURE_GEN_S)),
            MAP1_COLOR_4..=MAP1_VERTEX_4 => Enabled::MAP1.nth(after(MAP1_COLOR_4)),
            MAP2_COLOR_4..=MAP2_VERTEX_4 => Enabled::MAP2.nth(after(MAP2_COLOR_4)),
            _ => return None,
        })
    }
}
