//! How values change across a primitive.

use crate::simd::Real;

/// Four linear functions of the distance, in pixels, from a primitive's first vertex.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(16))]
pub struct Gradient {
    pub start: [f32; 4],
    pub per_x: [f32; 4],
    pub per_y: [f32; 4],
}

impl Gradient {
    #[inline(always)]
    pub fn one<R: Real>(&self, which: usize, [x, y]: [R; 2]) -> R {
        x * self.per_x[which] + y * self.per_y[which] + self.start[which]
    }

    #[inline(always)]
    pub fn all<R: Real>(&self, at: [R; 2]) -> [R; 4] {
        [self.one(0, at), self.one(1, at), self.one(2, at), self.one(3, at)]
    }
}
