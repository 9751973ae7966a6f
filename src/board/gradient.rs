//! How values change across a primitive.

use crate::simd::Real;

/// Four linear functions of the distance, in pixels, from a primitive's first vertex. Each lane is a primitive.
#[derive(Clone, Copy, Debug)]
pub struct Gradients<R> {
    pub start: [R; 4],
    pub per_x: [R; 4],
    pub per_y: [R; 4],
}

impl<R: Real> Gradients<R> {
    #[inline(always)]
    pub fn constant(value: R) -> Self {
        Self { start: [value; 4], per_x: [value.splat_like(0.0); 4], per_y: [value.splat_like(0.0); 4] }
    }

    /// 0 for each primitive across which one function is exactly 1.
    #[inline(always)]
    pub fn departure_from_one(&self, which: usize) -> R {
        (self.start[which] - 1.0).vabs() + self.per_x[which].vabs() + self.per_y[which].vabs()
    }

    #[inline(always)]
    pub fn of(&self, primitive: usize) -> Gradient<'_, R> {
        Gradient { all: self, primitive }
    }
}

/// One primitive's functions.
#[derive(Clone, Copy)]
pub struct Gradient<'a, R> {
    all: &'a Gradients<R>,
    primitive: usize,
}

impl<R: Real> Gradient<'_, R> {
    /// One function's change along x and y.
    #[inline(always)]
    pub fn slope(self, which: usize) -> [f32; 2] {
        [self.all.per_x[which].lane(self.primitive), self.all.per_y[which].lane(self.primitive)]
    }

    /// One function's value at the first vertex.
    #[inline(always)]
    pub fn start(self, which: usize) -> f32 {
        self.all.start[which].lane(self.primitive)
    }

    #[inline(always)]
    pub fn function(self, which: usize) -> Linear {
        Linear { start: self.start(which), slope: self.slope(which) }
    }

    #[inline(always)]
    pub fn one<P: Real>(self, which: usize, at: [P; 2]) -> P {
        self.function(which).at(at)
    }

    #[inline(always)]
    pub fn all<P: Real>(self, at: [P; 2]) -> [P; 4] {
        [self.one(0, at), self.one(1, at), self.one(2, at), self.one(3, at)]
    }
}

/// One function of one primitive.
#[derive(Clone, Copy)]
pub struct Linear {
    start: f32,
    slope: [f32; 2],
}

impl Linear {
    #[inline(always)]
    pub fn at<P: Real>(self, [x, y]: [P; 2]) -> P {
        x * self.slope[0] + y * self.slope[1] + self.start
    }
}
