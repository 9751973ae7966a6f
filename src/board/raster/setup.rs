//! Set-up: from primitives' vertices to the functions that give their fragments their values.

use fearless_simd::prelude::*;

use super::depth::{DepthSource, encode};
use super::fog::FogLookup;
use super::pipeline::FragmentPipeline;
use super::primitive::Primitive;
use super::samples::{HALF, PIXEL};
use crate::board::geometry::{Attribute, Position, UNITS, VertexBus};
use crate::board::gradient::{Gradient, Gradients, Linear};
use crate::simd::{Color, Floats, Ints, Lanes, Real};

/// A primitive in each lane, set up. The functions take a pixel's [`distance`] from the first vertex.
pub struct InterpolantBatch<R> {
    /// The bits of each [`Position`]'s x and y.
    vertices: [[R; 2]; 3],
    /// Depth, in its [`DepthSource`]'s units; 1 over clip w; and for a reference plane, the first vertex's x and y.
    space: Gradients<R>,
    /// These two take the distance times w, which corrects for perspective and keeps a constant value exact.
    color: Gradients<R>,
    secondary: Gradients<R>,
    /// 0 where `color` is constant.
    color_change: R,
    tex: [Gradients<R>; UNITS],
    /// For fragment lighting. They take the corrected distance.
    normal: Gradients<R>,
    eye: Gradients<R>,
}

/// From a vertex to a pixel's centre, in pixels. It is exact.
#[inline(always)]
pub fn distance(from: Position, [x, y]: [i32; 2]) -> [f32; 2] {
    from.to(Position { x: x * PIXEL + HALF, y: y * PIXEL + HALF, ..from })
}

/// How the weights of the second and third vertices change along x and y.
#[derive(Clone, Copy)]
struct Weights<R>([[R; 2]; 2]);

impl<R: Real> Weights<R> {
    /// `area` is 0 for a line, whose second and third vertices are one, and for a point, where all three are.
    #[inline(always)]
    fn new([a, b, c]: &[[R; 4]; 3], area: R) -> Self {
        let (zero, one) = (area.splat_like(0.0), area.splat_like(1.0));
        let [x1, y1, x2, y2] = [delta(a[0], b[0]), delta(a[1], b[1]), delta(a[0], c[0]), delta(a[1], c[1])];
        // OpenGL 1.2.1, equation 3.2, held back for a line so short that it would run far past its ends.
        let is_line = zero.cmp_ge(area);
        let scale = one / R::vselect(is_line, (x1 * x1 + y1 * y1).vmax(one), area);
        Self([
            [R::vselect(is_line, x1, y2) * scale, R::vselect(is_line, y1, -x2) * scale],
            [R::vselect(is_line, zero, -y1) * scale, R::vselect(is_line, zero, x1) * scale],
        ])
    }

    /// Sets one function from the first vertex's value, and how far the others' lie from it.
    #[inline(always)]
    fn set(self, gradients: &mut Gradients<R>, which: usize, [start, second, third]: [R; 3]) {
        let [[x1, y1], [x2, y2]] = self.0;
        gradients.start[which] = start;
        gradients.per_x[which] = second * x1 + third * x2;
        gradients.per_y[which] = second * y1 + third * y2;
    }

    #[inline(always)]
    fn set_corrected(self, gradients: &mut Gradients<R>, [a, b, c]: &[[R; 4]; 3], q: [R; 3], scales: [f32; 4]) {
        for (at, scale) in scales.into_iter().enumerate() {
            self.set(
                gradients,
                at,
                [a[at] * scale, (b[at] - a[at]) * (q[1] * scale), (c[at] - a[at]) * (q[2] * scale)],
            );
        }
    }
}

/// What setting up for depth leaves for setting up for shading.
#[derive(Clone, Copy)]
pub struct Barycentrics<R> {
    weights: Weights<R>,
    /// Each vertex's 1 over clip w.
    q: [R; 3],
}

/// From one of a [`Position`]'s coordinates to another's, in pixels.
#[inline(always)]
fn delta<R: Real>(from: R, to: R) -> R {
    (to.integer_value() - from.integer_value()) * (1.0 / PIXEL as f32)
}

/// The primitives being set up, one to a lane.
struct PrimitiveLanes<'a, R> {
    zero: R,
    primitives: &'a [&'a Primitive; 16],
}

impl<R: Real> PrimitiveLanes<'_, R> {
    /// Four values for each of the three vertices.
    #[inline(always)]
    fn corners(&self, row: impl Fn(&Primitive, usize) -> [f32; 4]) -> [[R; 4]; 3] {
        let mut corners = [[self.zero; 4]; 3];
        for (corner, values) in corners.iter_mut().enumerate() {
            *values = self.zero.columns(
                #[inline(always)]
                |lane| row(self.primitives[lane], corner),
            );
        }
        corners
    }
}

impl<R: Real> InterpolantBatch<R> {
    #[inline(always)]
    pub fn new(zero: R) -> Self {
        let flat = Gradients::constant(zero);
        Self {
            vertices: [[zero; 2]; 3],
            space: flat,
            color: flat,
            secondary: flat,
            color_change: zero,
            tex: [flat; UNITS],
            normal: flat,
            eye: flat,
        }
    }

    /// Takes a primitive for each lane.
    #[inline(always)]
    pub fn set_up_depth(
        &mut self,
        zero: R,
        primitives: &[&Primitive; 16],
        bus: &VertexBus,
        pipeline: &FragmentPipeline,
    ) -> Barycentrics<R> {
        let lanes = PrimitiveLanes { zero, primitives };
        let [area, ..] = zero.columns(
            #[inline(always)]
            |lane| [primitives[lane].area, 0.0, 0.0, 0.0],
        );
        let positions @ [a, b, c] = lanes.corners(
            #[inline(always)]
            |primitive, at| bytemuck::cast(bus.position(primitive.vertices[at])),
        );
        self.vertices = [[a[0], a[1]], [b[0], b[1]], [c[0], c[1]]];
        let (weights, steps, q) = (Weights::new(&positions, area), pipeline.precision.depth as f32, [a[3], b[3], c[3]]);
        match pipeline.depth_source {
            DepthSource::Linear => {
                weights.set(&mut self.space, 0, [a[2] * steps, (b[2] - a[2]) * steps, (c[2] - a[2]) * steps]);
                if let Some(offset) = pipeline.polygon_offset {
                    self.offset_depth(area, offset.factor, zero.splat_like(offset.bias * steps));
                }
            }
            DepthSource::Floating { from_q, gain, constant } => {
                let from = if from_q { 3 } else { 2 };
                let (a, b, c) = (a[from] * gain + constant, b[from] * gain + constant, c[from] * gain + constant);
                weights.set(&mut self.space, 0, [a, b - a, c - a]);
                if let Some(offset) = pipeline.polygon_offset {
                    let step = if from_q && offset.in_steps { a.vmax(b).vmax(c) } else { zero.splat_like(1.0) };
                    self.offset_depth(area, -offset.factor, step * -offset.bias);
                }
            }
            DepthSource::Plane(_) => {
                (self.space.start[2], self.space.start[3]) = (delta(zero, a[0]), delta(zero, a[1]))
            }
        }
        Barycentrics { weights, q }
    }

    /// Polygon offset, which leaves points and lines alone.
    #[inline(always)]
    fn offset_depth(&mut self, area: R, factor: f32, bias: R) {
        let (zero, slope) = (area.splat_like(0.0), self.space.per_x[0].vabs().vmax(self.space.per_y[0].vabs()));
        self.space.start[0] = self.space.start[0] + R::vselect(zero.cmp_ge(area), zero, slope * factor + bias);
    }

    /// Leaves alone what `pipeline` will not read.
    #[inline(always)]
    pub fn set_up_shading(
        &mut self,
        &Barycentrics { weights, q }: &Barycentrics<R>,
        primitives: &[&Primitive; 16],
        bus: &VertexBus,
        pipeline: &FragmentPipeline,
    ) {
        let zero = q[0].splat_like(0.0);
        let lanes = PrimitiveLanes { zero, primitives };
        weights.set(&mut self.space, 1, [q[0], q[1] - q[0], q[2] - q[0]]);
        let colors = lanes.corners(
            #[inline(always)]
            |primitive, at| bus.get(Attribute::Color(primitive.face.into()), primitive.shaded(at, pipeline.flat)),
        );
        weights.set_corrected(&mut self.color, &colors, q, [65535.0; 4]);
        self.color_change = zero;
        for at in 0..4 {
            self.color_change = self.color_change + self.color.per_x[at].vabs() + self.color.per_y[at].vabs();
        }
        if pipeline.attributes.secondary {
            let values = lanes.corners(
                #[inline(always)]
                |primitive, at| {
                    let attribute = Attribute::Secondary(primitive.face.into());
                    let [red, green, blue, _] = bus.get(attribute, primitive.shaded(at, pipeline.flat));
                    [red, green, blue, bus.get(attribute, primitive.vertices[at])[3]]
                },
            );
            weights.set_corrected(&mut self.secondary, &values, q, [65535.0, 65535.0, 65535.0, 1.0]);
        }
        for (unit, (sampler, gradients)) in pipeline.samplers.iter().zip(&mut self.tex).enumerate() {
            let Some(sampler) = sampler else { continue };
            let q = if sampler.texture.affine { [zero.splat_like(1.0); 3] } else { q };
            let [a, b, c] = lanes.corners(
                #[inline(always)]
                |primitive, at| bus.get(Attribute::Tex(unit), primitive.vertices[at]),
            );
            for at in 0..4 {
                let start = a[at] * q[0];
                weights.set(gradients, at, [start, b[at] * q[1] - start, c[at] * q[2] - start]);
            }
        }
        if let Some(surface) = pipeline.attributes.surface {
            let normals = lanes.corners(
                #[inline(always)]
                |primitive, at| {
                    surface
                        .facing(bus.get(Attribute::Normal, primitive.shaded(at, surface.flat)), primitive.face.into())
                },
            );
            weights.set_corrected(&mut self.normal, &normals, q, [1.0; 4]);
            let positions = lanes.corners(
                #[inline(always)]
                |primitive, at| bus.get(Attribute::Eye, primitive.vertices[at]),
            );
            weights.set_corrected(&mut self.eye, &positions, q, [1.0; 4]);
        }
    }

    /// 0 for each primitive that [has one colour](Interpolants::has_one_color).
    #[inline(always)]
    pub fn color_changes(&self) -> R {
        self.color_change
    }

    /// Each primitive's colour at its first vertex.
    #[inline(always)]
    pub fn first_colors<C: Color<Real = R>>(&self) -> C {
        C::from_interpolated(self.color.start)
    }

    #[inline(always)]
    pub fn of(&self, primitive: usize) -> Interpolants<'_, R> {
        Interpolants { all: self, primitive }
    }
}

impl<S: Lanes> InterpolantBatch<Floats<S>> {
    /// [`Interpolants::own_depth`] at one place in each primitive.
    #[inline(always)]
    pub fn own_depths(&self, [x, y]: [Floats<S>; 2]) -> Floats<S> {
        x * self.space.per_x[0] + y * self.space.per_y[0] + self.space.start[0]
    }

    /// Whether w is 1 throughout, as it is in a parallel projection.
    #[inline(always)]
    pub fn is_parallel(&self) -> bool {
        self.space.departure_from_one(1).simd_eq(0.0).all_true()
    }

    /// Whether the same holds for a unit's q over w.
    #[inline(always)]
    pub fn is_affine(&self, unit: usize) -> bool {
        self.tex[unit].departure_from_one(3).simd_eq(0.0).all_true()
    }

    /// The x and y of each primitive's vertices, in subpixels.
    #[inline(always)]
    pub fn vertices(&self) -> [[Ints<S>; 2]; 3] {
        let [a, b, c] = self.vertices;
        [[a[0].bitcast(), a[1].bitcast()], [b[0].bitcast(), b[1].bitcast()], [c[0].bitcast(), c[1].bitcast()]]
    }
}

/// One primitive, set up.
#[derive(Clone, Copy)]
pub struct Interpolants<'a, R> {
    all: &'a InterpolantBatch<R>,
    primitive: usize,
}

impl<'a, R: Real> Interpolants<'a, R> {
    /// Its lane in the batch.
    #[inline(always)]
    pub fn lane(self) -> usize {
        self.primitive
    }

    /// As the depth buffer holds it.
    #[inline(always)]
    pub fn depth(self, at: [R; 2], pipeline: &FragmentPipeline) -> R::Whole {
        let (space, precision) = (self.all.space.of(self.primitive), &pipeline.precision);
        let value = match pipeline.depth_source {
            // A sample's place in the window is exact, so every primitive gives it the same depth.
            DepthSource::Plane([a, b, c]) => (at[0] + space.start(2)) * a + (at[1] + space.start(3)) * b + c,
            _ => space.one(0, at),
        };
        encode(value, precision.floating, precision.depth as f32)
    }

    /// What [`Self::depth`] encodes, if there is no reference plane.
    #[inline(always)]
    pub fn own_depth(self) -> Linear {
        self.all.space.of(self.primitive).function(0)
    }

    /// The distance times w, which the next four take.
    #[inline(always)]
    pub fn corrected(self, at: [R; 2]) -> [R; 2] {
        let w = at[0].splat_like(1.0) / self.all.space.of(self.primitive).one(1, at);
        [at[0] * w, at[1] * w]
    }

    /// Whether every fragment has the first vertex's colour.
    #[inline(always)]
    pub fn has_one_color(self) -> bool {
        self.all.color_change.lane(self.primitive) == 0.0
    }

    #[inline(always)]
    pub fn color<C: Color<Real = R>>(self, corrected: [R; 2]) -> C {
        C::from_interpolated(self.all.color.of(self.primitive).all(corrected))
    }

    #[inline(always)]
    pub fn specular<C: Color<Real = R>>(self, corrected: [R; 2]) -> C {
        let [red, green, blue, _] = self.all.secondary.of(self.primitive).all(corrected);
        C::from_interpolated([red, green, blue, red.splat_like(0.0)])
    }

    #[inline(always)]
    pub fn eye_distance(self, corrected: [R; 2]) -> R {
        self.all.secondary.of(self.primitive).one(3, corrected).vabs()
    }

    /// The position and the normal in eye coordinates, and the face that they are for.
    #[inline(always)]
    pub fn surface(self, corrected: [R; 2]) -> ([R; 3], [R; 3], usize) {
        let normal = self.all.normal.of(self.primitive);
        let ([x, y, z, _], [nx, ny, nz, _]) = (self.all.eye.of(self.primitive).all(corrected), normal.all(corrected));
        ([x, y, z], [nx, ny, nz], usize::from(normal.start(3) > 0.5))
    }

    /// Takes the place that `lookup` leads to, uncorrected.
    #[inline(always)]
    pub fn looked_up_distance(self, lookup: &FogLookup, at @ [x, y]: [R; 2]) -> R {
        let (q, distance) = (self.all.space.of(self.primitive).one(1, at), self.all.secondary.of(self.primitive));
        let [per_x, per_y] = distance.slope(3);
        lookup.distance(x * per_x + y * per_y + q * distance.start(3), q)
    }

    /// s, t, r and q, each over clip w.
    #[inline(always)]
    pub fn coordinates(self, unit: usize) -> Gradient<'a, R> {
        self.all.tex[unit].of(self.primitive)
    }
}
