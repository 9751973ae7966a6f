//! The arithmetic of 4x4 matrices, stored as columns (OpenGL 1.2.1, 2.10.2).

use std::array::from_fn;

use crate::board::geometry::{IDENTITY, Matrix};

#[inline]
pub fn transform([a, b, c, d]: &Matrix, [x, y, z, w]: [f32; 4]) -> [f32; 4] {
    let row = |at: usize| a[at] * x + b[at] * y + c[at] * z + d[at] * w;
    [row(0), row(1), row(2), row(3)]
}

pub fn multiply(left: &Matrix, &[a, b, c, d]: &Matrix) -> Matrix {
    [transform(left, a), transform(left, b), transform(left, c), transform(left, d)]
}

pub fn translation([x, y, z]: [f32; 3]) -> Matrix {
    [IDENTITY[0], IDENTITY[1], IDENTITY[2], [x, y, z, 1.0]]
}

pub fn scaling([x, y, z]: [f32; 3]) -> Matrix {
    [[x, 0.0, 0.0, 0.0], [0.0, y, 0.0, 0.0], [0.0, 0.0, z, 0.0], IDENTITY[3]]
}

/// Anticlockwise about an axis. One of no length turns nothing.
pub fn rotation(degrees: f32, [x, y, z]: [f32; 3]) -> Matrix {
    let (x, y, z) = (f64::from(x), f64::from(y), f64::from(z));
    let length = (x * x + y * y + z * z).sqrt();
    if length == 0.0 {
        return IDENTITY;
    }
    let (x, y, z) = (x / length, y / length, z / length);
    let (sin, cos) = libm::sincos(f64::from(degrees).to_radians());
    let versine = 1.0 - cos;
    narrow([
        [x * x * versine + cos, y * x * versine + z * sin, z * x * versine - y * sin, 0.0],
        [x * y * versine - z * sin, y * y * versine + cos, z * y * versine + x * sin, 0.0],
        [x * z * versine + y * sin, y * z * versine - x * sin, z * z * versine + cos, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ])
}

pub fn frustum([left, right, bottom, top, near, far]: [f64; 6]) -> Matrix {
    let [width, height, depth] = [right - left, top - bottom, far - near];
    narrow([
        [2.0 * near / width, 0.0, 0.0, 0.0],
        [0.0, 2.0 * near / height, 0.0, 0.0],
        [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
        [0.0, 0.0, -2.0 * far * near / depth, 0.0],
    ])
}

pub fn ortho([left, right, bottom, top, near, far]: [f64; 6]) -> Matrix {
    let [width, height, depth] = [right - left, top - bottom, far - near];
    narrow([
        [2.0 / width, 0.0, 0.0, 0.0],
        [0.0, 2.0 / height, 0.0, 0.0],
        [0.0, 0.0, -2.0 / depth, 0.0],
        [-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0],
    ])
}

fn narrow(matrix: [[f64; 4]; 4]) -> Matrix {
    let mut narrowed = IDENTITY;
    narrowed.as_flattened_mut().iter_mut().zip(matrix.as_flattened()).for_each(|(to, &from)| *to = from as f32);
    narrowed
}

/// The row vector `plane` times the inverse of `matrix`. OpenGL leaves a singular matrix undefined: the plane stays.
pub fn transform_plane(matrix: &Matrix, plane: [f64; 4]) -> [f32; 4] {
    // The result's product with each column is that element of `plane`: four equations, solved by Gauss-Jordan.
    let mut equations: [[f64; 5]; 4] =
        from_fn(|column| from_fn(|term| matrix[column].get(term).map_or(plane[column], |&element| element.into())));
    for unknown in 0..4 {
        let size = |row: &usize| equations[*row][unknown].abs();
        let largest = (unknown..4).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(unknown);
        equations.swap(unknown, largest);
        let pivot = equations[unknown];
        if pivot[unknown] == 0.0 {
            return plane.map(|element| element as f32);
        }
        for row in (0..4).filter(|&row| row != unknown) {
            let factor = equations[row][unknown] / pivot[unknown];
            equations[row] = from_fn(|term| equations[row][term] - factor * pivot[term]);
        }
    }
    from_fn(|unknown| (equations[unknown][4] / equations[unknown][unknown]) as f32)
}

/// The row vector `direction` times the inverse of the upper 3x3 of `matrix`, as for a normal.
pub fn transform_direction(matrix: &Matrix, [x, y, z]: [f32; 3]) -> [f32; 3] {
    let mut upper = matrix.map(|[x, y, z, _]| [x, y, z, 0.0]);
    upper[3] = IDENTITY[3];
    let [x, y, z, _] = transform_plane(&upper, [x, y, z, 0.0].map(f64::from));
    [x, y, z]
}

/// The column vector that `matrix` turns into `vector`.
pub fn untransform(matrix: &Matrix, vector: [f32; 4]) -> [f32; 4] {
    transform_plane(&from_fn(|column| from_fn(|row| matrix[row][column])), vector.map(f64::from))
}
