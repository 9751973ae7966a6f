//! Set-up: from a primitive's vertices to the functions that give its fragments their values.

use std::array::from_fn;

use super::primitive::{Form, Primitive, direction, double_area};
use super::program::Program;
use super::samples::{HALF, PIXEL};
use crate::board::geometry::{Bus, Group, Position, UNITS};
use crate::board::gradient::Gradient;
use crate::simd::{Color, Real};

/// A primitive, set up. Its functions take a pixel's distance from the first vertex: see [`distance`].
#[derive(Clone, Copy, Default)]
pub struct Figure {
    /// Depth, in the buffer's steps, and 1 over clip w.
    space: Gradient,
    /// These two take the distance times w, which corrects for perspective and keeps a constant value exact.
    color: Gradient,
    secondary: Gradient,
    pub tex: [Gradient; UNITS],
    pub cover: Cover,
}

/// How much of a pixel an antialiased primitive covers.
#[derive(Clone, Copy, Default)]
pub enum Cover {
    #[default]
    Full,
    /// The product of four ramps, each a pixel wide.
    Ramps(Gradient),
    Disc(f32),
}

/// From a vertex to a pixel's centre, in pixels. It is exact.
#[inline(always)]
pub fn distance(from: Position, [x, y]: [i32; 2]) -> [f32; 2] {
    from.to(Position { x: x * PIXEL + HALF, y: y * PIXEL + HALF, ..from })
}

/// How the weights of the second and third vertices change along x and y.
#[derive(Clone, Copy)]
struct Weights([[f32; 2]; 2]);

impl Weights {
    #[inline(always)]
    fn new(form: Form, [a, b, c]: [Position; 3]) -> Self {
        let ([x1, y1], [x2, y2]) = (a.to(b), a.to(c));
        Self(match form {
            Form::Triangle | Form::SmoothTriangle(_) => {
                let scale = (PIXEL * PIXEL) as f32 / double_area([a, b, c]) as f32;
                [[y2 * scale, -x2 * scale], [-y1 * scale, x1 * scale]]
            }
            // OpenGL 1.2.1, equation 3.2, held back for a line so short that it would run far past its ends.
            Form::Line(_) | Form::Stroke { .. } => {
                let scale = 1.0 / (x1 * x1 + y1 * y1).max(1.0);
                [[x1 * scale, y1 * scale], [0.0; 2]]
            }
            Form::Box | Form::Disc(_) => [[0.0; 2]; 2],
        })
    }

    /// From the first vertex's values, and how far the others' lie from them.
    #[inline(always)]
    fn gradient(self, start: [f32; 4], second: [f32; 4], third: [f32; 4]) -> Gradient {
        let [[x1, y1], [x2, y2]] = self.0;
        Gradient {
            start,
            per_x: from_fn(|at| second[at] * x1 + third[at] * x2),
            per_y: from_fn(|at| second[at] * y1 + third[at] * y2),
        }
    }
}

impl Figure {
    /// Leaves alone what `program` will not read.
    #[inline(always)]
    pub fn set_up(&mut self, primitive: &Primitive, bus: &Bus, program: &Program) {
        let [a, b, c] = primitive.positions(bus);
        let (weights, steps) = (Weights::new(primitive.form, [a, b, c]), program.precision.depth as f32);
        let from_first = |other: Position| [(other.z - a.z) * steps, other.q - a.q, 0.0, 0.0];
        self.space = weights.gradient([a.z * steps, a.q, 0.0, 0.0], from_first(b), from_first(c));
        if let (Some(offset), Form::Triangle | Form::SmoothTriangle(_)) = (program.offset, primitive.form) {
            let slope = self.space.per_x[0].abs().max(self.space.per_y[0].abs());
            self.space.start[0] += offset.factor * slope + offset.bias * steps;
        }

        let face = usize::from(primitive.face);
        let [first, second, third] = primitive.vertices;
        let shaded = if program.flat { [primitive.flat; 3] } else { primitive.vertices };
        let colors = [
            bus.get(Group::Color(face), shaded[0]),
            bus.get(Group::Color(face), shaded[1]),
            bus.get(Group::Color(face), shaded[2]),
        ];
        self.color = perspective(weights, colors, [b.q, c.q], [65535.0; 4]);
        
        if program.groups.secondary {
            let values = from_fn(|at| {
                let [red, green, blue, _] = bus.get(Group::Secondary(face), shaded[at]);
                [red, green, blue, bus.get(Group::Secondary(face), primitive.vertices[at])[3]]
            });
            self.secondary = perspective(weights, values, [b.q, c.q], [65535.0, 65535.0, 65535.0, 1.0]);
        }
        for (unit, sampler) in program.samplers.iter().enumerate() {
            let Some(sampler) = sampler else { continue };
            let q = if sampler.texture.affine { [1.0; 3] } else { [a.q, b.q, c.q] };
            let tex =
                [bus.get(Group::Tex(unit), first), bus.get(Group::Tex(unit), second), bus.get(Group::Tex(unit), third)];
            let start = from_fn(|at| tex[0][at] * q[0]);
            let from_start = |vertex: usize| from_fn(|at| tex[vertex][at] * q[vertex] - start[at]);
            self.tex[unit] = weights.gradient(start, from_start(1), from_start(2));
        }
        if program.covers {
            self.cover = Cover::new(primitive.form, [a, b, c], !program.offsets.is_empty());
        }
    }

    /// A whole number of the depth buffer's steps.
    #[inline(always)]
    pub fn depth<R: Real>(&self, at: [R; 2], most: f32) -> R::Whole { self.space.one(0, at).within(0.0, most).nearest()
    }

    /// The distance times w, for [`Self::color`] and [`Self::secondary`].
    #[inline(always)]
    pub fn corrected<R: Real>(&self, at: [R; 2]) -> [R; 2] {
        let w = at[0].like(1.0) / self.space.one(1, at);
        [at[0] * w, at[1] * w]
    }

    #[inline(always)]
    pub fn color<C: Color>(&self, corrected: [C::Real; 2]) -> C {
        C::from_interpolated(self.color.all(corrected))
    }

    #[inline(always)]
    pub fn specular<C: Color>(&self, corrected: [C::Real; 2]) -> C {
        let [red, green, blue, _] = self.secondary.all(corrected);
        C::from_interpolated([red, green, blue, red.like(0.0)])
    }

    #[inline(always)]
    pub fn eye_distance<R: Real>(&self, corrected: [R; 2]) -> R {
        self.secondary.one(3, corrected).magnitude()
    }
}

#[inline(always)]
fn perspective(weights: Weights, values: [[f32; 4]; 3], q: [f32; 2], scale: [f32; 4]) -> Gradient {
    let from_first = |vertex: usize| from_fn(|at| (values[vertex][at] - values[0][at]) * (scale[at] * q[vertex - 1]));
    weights.gradient(from_fn(|at| values[0][at] * scale[at]), from_first(1), from_first(2))
}

impl Cover {
    fn new(form: Form, vertices: [Position; 3], multisampled: bool) -> Self {
        let mut ramps = Gradient { start: [1.0; 4], ..Gradient::default() };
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
                let [a, b, c, d] = ramps.all(at);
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
