//! The constants that are fitted. Clocks, counts of units and FIFO depths are left alone: they only scale the others.

use crate::machine::Timing;

/// The most that a profile allows of a rate of pixels, and of the others.
const MAX_MPIXELS: f64 = 1e5;
const MAX_VALUE: f64 = 1e6;

pub struct Constant {
    pub section: &'static str,
    pub name: &'static str,
    field: fn(&mut Timing) -> &mut f64,
}

macro_rules! constants {
    ($($section:ident: $($name:ident)*;)*) => {
        &[$($(Constant {
            section: stringify!($section),
            name: stringify!($name),
            field: |timing| &mut timing.$section.$name,
        },)*)*]
    };
}

pub const CONSTANTS: &[Constant] = constants! {
    host_link: write_mb_s dma_mb_s list_mb_s dma_setup_cycles list_setup_cycles round_trip_cycles;
    geometry: vertex_cycles lit_vertex_cycles textured_vertex_cycles lit_textured_vertex_cycles light_cycles
        local_light_cycles texgen_cycles fog_cycles clip_plane_cycles point_cycles line_cycles triangle_cycles
        gouraud_cycles quad_cycles matrix_cycles state_cycles material_cycles imaging_cycles convolution_cycles;
    raster: fragment_cycles setup_cycles state_cycles depth_cycles blend_cycles smooth_cycles sample_cycles
        access_cycles tap_cycles clear_cycles accumulate_cycles rectangle_cycles;
    download: mb_s setup_cycles;
    imaging: stage_mpixels host_mpixels;
    software: vertex_ns fragment_ns texel_ns;
};

impl Constant {
    pub fn get(&self, timing: &Timing) -> f64 {
        *(self.field)(&mut timing.clone())
    }

    /// Sets it to `start` times e to the power `x`. A cost that starts at nothing grows from there by cycles instead,
    /// and a rate that the profile leaves out stays out.
    pub fn set(&self, timing: &mut Timing, start: f64, x: f64) {
        let is_rate = self.name.ends_with("mb_s") || self.name.ends_with("mpixels");
        let least = if is_rate { start.min(0.1) } else { 0.0 };
        let value = if start == 0.0 && !is_rate { libm::expm1(x) } else { start * libm::exp(x) };
        *(self.field)(timing) =
            value.clamp(least, if self.name.ends_with("mpixels") { MAX_MPIXELS } else { MAX_VALUE });
    }
}
