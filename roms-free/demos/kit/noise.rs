//! Gradient noise that tiles the unit square.

use glam::{FloatExt, Vec2, vec2};

/// A number from 0 to 1 for each lattice point and seed.
pub fn hash(x: i32, y: i32, seed: u32) -> f32 {
    let key = bytemuck::cast::<_, [u8; 8]>([x.to_le_bytes(), y.to_le_bytes()]);
    (xxhash_rust::xxh3::xxh3_64_with_seed(&key, seed.into()) >> 40) as f32 / (1 << 24) as f32
}

/// The lattice point below and left of `at`.
pub fn cell(at: Vec2) -> [i32; 2] {
    at.floor().to_array().map(|place| place as i32)
}

/// About -1 to 1, with `cells` bumps along a side.
pub fn noise(at: Vec2, cells: i32, seed: u32) -> f32 {
    let at = at * cells as f32;
    let ([x, y], within) = (cell(at), at - at.floor());
    let corner = |right: i32, up: i32| {
        let angle = hash((x + right).rem_euclid(cells), (y + up).rem_euclid(cells), seed) * 4096.0;
        let slope = vec2(angle / 2048.0, angle.fract() * 2.0) - 1.0;
        slope.dot(within - vec2(right as f32, up as f32))
    };
    let ease = within * within * (3.0 - 2.0 * within);
    2.0 * corner(0, 0).lerp(corner(1, 0), ease.x).lerp(corner(0, 1).lerp(corner(1, 1), ease.x), ease.y)
}

/// Octaves of noise, each twice as fine as the last and `roughness` times as strong.
pub fn fractal(at: Vec2, cells: i32, octaves: u32, roughness: f32, seed: u32) -> f32 {
    (0..octaves).rev().fold(0.0, |finer, octave| noise(at, cells << octave, seed + octave) + roughness * finer)
}
