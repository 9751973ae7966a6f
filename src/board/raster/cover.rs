//! How much of a pixel an antialiased primitive covers, and which samples a round point does.

use super::primitive::{Form, direction};
use crate::board::geometry::Position;
use crate::board::gradient::Gradients;
use crate::simd::Real;

#[derive(Clone, Copy, Default)]
pub enum Cover {
    #[default]
    Full,
    /// Four ramps, each a pixel wide, in two pairs.
    Ramps(Gradients<f32>),
    Disc(f32),
}

impl Cover {
    pub fn new(form: Form, vertices: [Position; 3], multisampled: bool) -> Self {
        let mut ramps = Gradients::constant(1.0);
        // A ramp passes through one half where the distance along `normal` is `edge`.
        let mut ramp = |at: usize, normal: [f32; 2], edge: f32| {
            (ramps.per_x[at], ramps.per_y[at], ramps.start[at]) = (normal[0], normal[1], 0.5 - edge);
        };
        match form {
            Form::Disc(radius) => return Self::Disc(radius),
            Form::SmoothTriangle(smooth) => {
                for at in (0..3).filter(|at| smooth >> at & 1 != 0) {
                    let (_, [x, y]) = direction(vertices[at].to(vertices[(at + 1) % 3]));
                    let start = vertices[0].to(vertices[at]);
                    ramp(at, [-y, x], x * start[1] - y * start[0]);
                }
            }
            Form::Stroke { width, part: [start, end] } if !multisampled => {
                let (_, [x, y]) = direction(vertices[0].to(vertices[1]));
                ramp(0, [x, y], start);
                ramp(1, [-x, -y], -end);
                ramp(2, [-y, x], -width / 2.0);
                ramp(3, [y, -x], -width / 2.0);
            }
            _ => return Self::Full,
        }
        Self::Ramps(ramps)
    }

    #[inline(always)]
    pub fn is_partial(&self) -> bool {
        !matches!(self, Self::Full)
    }

    /// From 0 to 1, for the pixel about `at`.
    #[inline(always)]
    pub fn fraction<R: Real>(&self, at: [R; 2]) -> R {
        match self {
            Self::Full => at[0].like(1.0),
            Self::Ramps(ramps) => {
                // Opposite ramps overlap across a thin stroke, where their sum is right and their product is not.
                let [a, b, c, d] = ramps.of(0).all(at);
                let (a, b, c, d) = (a.within(0.0, 1.0), b.within(0.0, 1.0), c.within(0.0, 1.0), d.within(0.0, 1.0));
                (a + b - 1.0).within(0.0, 1.0) * (c + d - 1.0).within(0.0, 1.0)
            }
            // A disc smaller than a pixel fades with its area.
            Self::Disc(radius) => {
                let fade = (4.0 * radius * radius).min(1.0);
                (-(at[0] * at[0] + at[1] * at[1]).root() + (radius.max(0.5) + 0.5)).within(0.0, 1.0) * fade
            }
        }
    }

    /// Whether a sample that is inside the edges is inside the primitive.
    #[inline(always)]
    pub fn holds<R: Real>(&self, [x, y]: [R; 2]) -> R::Test {
        let radius = if let Self::Disc(radius) = self { *radius } else { f32::INFINITY };
        x.like(radius * radius).reaches(x * x + y * y)
    }
}
