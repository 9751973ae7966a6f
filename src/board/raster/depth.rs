//! Depth buffers in floating point, and where a draw's depths come from.
//!
//! Such a buffer holds how near a fragment is: 1 at the near plane, falling almost to 0 at the far one, where a float
//! is finest. Its codes count floats down from 1, so they rise with distance as a linear buffer's do, and compare
//! alike. No source gives a real board's format; this one has the properties that the sources describe.

use super::FragmentState;
use super::precision::Precision;
use crate::board::Effects;
use crate::board::geometry::{GeometryState, PolygonMode, Projection};
use crate::simd::Real;

#[derive(Clone, Copy, Debug)]
pub struct FloatingDepth {
    /// How many low bits of an `f32` it lacks.
    shift: u32,
    /// The nearness of the far plane, which the last code has.
    least: f32,
}

impl FloatingDepth {
    /// `most` is the last code.
    pub fn new(fraction_bits: u8, most: i32) -> Self {
        let shift = f32::MANTISSA_DIGITS - 1 - u32::from(fraction_bits);
        Self { shift, least: nearness(most, shift) }
    }

    /// Nearness is `z * gain + constant`, for a window z.
    fn of_window_z(self) -> [f64; 2] {
        [f64::from(self.least) - 1.0, 1.0]
    }

    pub fn code(self, z: f64) -> i32 {
        let [gain, constant] = self.of_window_z();
        encode((z * gain + constant) as f32, Some(self), 0.0)
    }

    #[inline(always)]
    pub fn window_z(self, code: i32) -> f64 {
        (1.0 - f64::from(nearness(code, self.shift))) * (1.0 - f64::from(self.least)).recip()
    }
}

#[inline(always)]
fn nearness(code: i32, shift: u32) -> f32 {
    f32::from_bits(1_f32.to_bits() - ((code as u32) << shift))
}

/// From a nearness, or from a linear buffer's steps, of which there are `most`.
#[inline(always)]
pub fn encode<R: Real>(value: R, floating: Option<FloatingDepth>, most: f32) -> R::Whole {
    match floating {
        Some(FloatingDepth { shift, least }) => value.vclamp(least, 1.0).steps_below_one(shift),
        None => value.vclamp(0.0, most).nearest(),
    }
}

/// What set-up interpolates for depth.
#[derive(Clone, Copy)]
pub enum DepthSource {
    /// The vertices' window z, in the buffer's steps.
    Linear,
    /// Their nearness: `gain` times their window z or their 1 over clip w, plus `constant`.
    Floating { from_q: bool, gain: f32, constant: f32 },
    /// A reference plane over window x and y, in whichever of those units the buffer takes.
    Plane([f32; 3]),
}

impl DepthSource {
    pub fn new(state: &FragmentState, geometry: Option<&GeometryState>, precision: &Precision, rules: Effects) -> Self {
        let [gain, constant] = precision.floating.map_or([precision.depth.into(), 0.0], FloatingDepth::of_window_z);
        let scaled = |value: f32| f64::from(value) * gain;
        if let Some([a, b, c]) = state.reference_plane {
            return Self::Plane([scaled(a), scaled(b), scaled(c) + constant].map(|term| term as f32));
        }
        if precision.floating.is_none() {
            return Self::Linear;
        }
        match geometry.filter(|_| rules.contains(Effects::EYE_SPACE_DEPTH)).and_then(window_z_of_q) {
            Some([per_q, z]) => {
                Self::Floating { from_q: true, gain: (per_q * gain) as f32, constant: (z * gain + constant) as f32 }
            }
            None => Self::Floating { from_q: false, gain: gain as f32, constant: constant as f32 },
        }
    }
}

/// In perspective, window z is `q * gain + constant`. Unlike z itself, q keeps its precision however far away it is.
fn window_z_of_q(geometry: &GeometryState) -> Option<[f64; 2]> {
    // An outline's offset is in its vertices' z alone.
    let is_offset = |mode: PolygonMode| mode != PolygonMode::Fill && geometry.polygon.offset[mode as usize].is_some();
    let projection = Projection::of(&geometry.projection).filter(|_| !geometry.polygon.mode.into_iter().any(is_offset));
    let Projection::Perspective { z_of_q: [gain, constant], .. } = projection? else { return None };
    let [near, far] = geometry.depth_range.map(f64::from);
    Some([gain * (far - near) / 2.0, (constant * (far - near) + far + near) / 2.0])
}
