//! Bézier curves and surfaces.

/// The greatest order that a profile may allow.
pub(super) const MAX_ORDER: usize = 30;

/// One parameter of a map.
#[derive(Clone, Copy)]
pub struct Axis {
    pub order: usize,
    pub domain: [f32; 2],
}

impl Axis {
    /// The axis of a constant, and the second axis of a curve.
    pub const CONSTANT: Self = Self { order: 1, domain: [0.0, 1.0] };

    /// The Bernstein polynomials at `at`, and their derivatives.
    fn basis(self, at: f32) -> [[f32; MAX_ORDER]; 2] {
        let span = self.domain[1] - self.domain[0];
        let t = (at - self.domain[0]) / span;
        let (mut weights, mut slopes) = ([0.0; MAX_ORDER], [0.0; MAX_ORDER]);
        weights[0] = 1.0;
        // De Casteljau's recurrence raises the degree by one; a derivative is a difference of the degree below.
        for degree in 1..self.order {
            let mut left = 0.0;
            for (weight, slope) in weights.iter_mut().zip(&mut slopes).take(degree + 1) {
                let right = *weight;
                *weight = t * left + (1.0 - t) * right;
                *slope = (left - right) * degree as f32 / span;
                left = right;
            }
        }
        [weights, slopes]
    }
}

pub struct Map {
    /// u and v.
    pub axes: [Axis; 2],
    /// v varies faster. Components that the map lacks are 0.
    pub points: Vec<[f32; 4]>,
}

impl Map {
    /// The value at (u, v), then its derivatives by u and by v.
    pub fn evaluate(&self, [u, v]: [f32; 2]) -> [[f32; 4]; 3] {
        let ([by_u, slope_u], [by_v, slope_v]) = (self.axes[0].basis(u), self.axes[1].basis(v));
        let mut sums = [[0.0; 4]; 3];
        for (i, row) in self.points.chunks_exact(self.axes[1].order).enumerate() {
            let (mut value, mut slope) = ([0.0; 4], [0.0; 4]);
            for (j, point) in row.iter().enumerate() {
                add_scaled(&mut value, point, by_v[j]);
                add_scaled(&mut slope, point, slope_v[j]);
            }
            add_scaled(&mut sums[0], &value, by_u[i]);
            add_scaled(&mut sums[1], &value, slope_u[i]);
            add_scaled(&mut sums[2], &slope, by_u[i]);
        }
        sums
    }
}

fn add_scaled(sum: &mut [f32; 4], term: &[f32; 4], weight: f32) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += term * weight);
}

/// The unit normal of a surface, from a homogeneous point and its derivatives.
pub fn surface_normal([point, by_u, by_v]: [[f32; 4]; 3]) -> [f32; 3] {
    // The quotient rule, less the positive factor 1 / w².
    let tangent =
        |slope: [f32; 4]| glam::Vec3::from_array([0, 1, 2].map(|i| slope[i] * point[3] - point[i] * slope[3]));
    tangent(by_u).cross(tangent(by_v)).normalize_or_zero().to_array()
}
