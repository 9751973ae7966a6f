//! The collection. Each painting is a function from the unit square to a colour.

use std::sync::LazyLock;

use super::super::kit::*;

pub const SIDE: usize = 256;

pub static PAINTINGS: LazyLock<[Mipmap; 8]> = LazyLock::new(|| {
    let brushes: [fn(Vec2) -> Vec3; 8] = [julia, ridges, glass, marbling, newton, arcs, planet, interference];
    brushes.map(|brush| Mipmap::paint_finely(SIDE, brush))
});

/// As complex numbers.
fn times(a: Vec2, b: Vec2) -> Vec2 {
    a.rotate(b)
}

fn julia(at: Vec2) -> Vec3 {
    let mut z = (at - 0.5) * 1.9;
    for step in 0..160 {
        z = times(z, z) + vec2(-0.7885, 0.15);
        if z.length_squared() > 64.0 {
            let escape = step as f32 + 3.0 - libm::log2f(libm::log2f(z.length_squared()));
            return gradient(&[0x06082C, 0x143C94, 0x48B4E0, 0xF4F8F0, 0xFFB428, 0xA02C10], pow(escape / 150.0, 0.7));
        }
    }
    rgb(0x300A0C)
}

/// Ranges of hills in an evening mist.
fn ridges(at: Vec2) -> Vec3 {
    let sky = gradient(&[0xFFE0A0, 0xF89868, 0x9C4C8C], (at.y - 0.5) * 2.0);
    let sky = sky.lerp(rgb(0xFFFBE8), ramp(0.1, 0.092, at.distance(vec2(0.64, 0.7))));
    (0..5).fold(sky, |behind, range| {
        let crest = 0.6 - 0.11 * range as f32 + 0.07 * fractal(vec2(at.x, 0.37), 3, 5, 0.5, 10 * range);
        let hill = gradient(&[0xD8788C, 0x68407C, 0x141834], range as f32 / 4.0);
        if at.y < crest { hill.lerp(rgb(0xF8B898), (crest - at.y) * 1.1) } else { behind }
    })
}

/// Stained glass: the cells nearest to scattered points, with lead between.
fn glass(at: Vec2) -> Vec3 {
    let (at, home) = (at * 7.0, cell(at * 7.0));
    let mut cells = [0, 1, 2, 3, 4, 5, 6, 7, 8].map(|index| {
        let (x, y) = (home[0] + index % 3 - 1, home[1] + index / 3 - 1);
        (at.distance(vec2(x as f32 + hash(x, y, 1), y as f32 + hash(x, y, 2))), hash(x, y, 3))
    });
    cells.sort_by(|a, b| a.0.total_cmp(&b.0));
    let pane = gradient(&[0x1840C8, 0x18B0B8, 0x70C838, 0xFFD428, 0xF05820, 0xC01870], cells[0].1);
    pane * (1.2 - 0.6 * cells[0].0) * ramp(0.04, 0.1, cells[1].0 - cells[0].0)
}

fn marbling(at: Vec2) -> Vec3 {
    let swirl = at + 0.16 * vec2(fractal(at, 2, 3, 0.5, 1), fractal(at, 2, 3, 0.5, 7));
    gradient(&[0x062C3C, 0x0C7880, 0x9CDCC8, 0xFCF4DC, 0xE0A030], 0.5 + 0.5 * sin(11.0 * (swirl.x + swirl.y)))
}

/// Which fifth root of one Newton's method finds, and how soon.
fn newton(at: Vec2) -> Vec3 {
    let (mut z, mut steps) = ((at - 0.5) * 2.6, 0.0);
    while steps < 30.0 {
        let fourth = times(times(z, z), times(z, z));
        let next = 0.8 * z + 0.2 * vec2(fourth.x, -fourth.y) / fourth.length_squared().max(1e-18);
        if next.distance(z) < 0.01 {
            break;
        }
        (z, steps) = (next, steps + 1.0);
    }
    let root = (atan2(z.y, z.x) / TAU * 5.0).round().rem_euclid(5.0) as usize;
    rgb([0xFF6858, 0xFFC048, 0x58D8A8, 0x50A0FF, 0xC078F8][root % 5]) * (1.15 - steps / 24.0)
}

/// Truchet's tiles, each with two quarter circles that join those of its neighbours.
fn arcs(at: Vec2) -> Vec3 {
    let ([x, y], within) = (cell(at * 6.0), (at * 6.0).fract());
    let within = if hash(x, y, 9) < 0.5 { within } else { within.with_x(1.0 - within.x) };
    let off_arc = (within.length().min(within.distance(Vec2::ONE)) - 0.5).abs();
    let band = gradient(&[0xE83820, 0xF8A018], at.y);
    [rgb(0xFCF0D8), band, band, rgb(0x18141C)].get((off_arc / 0.055) as usize).copied().unwrap_or(rgb(0xF0E2C4))
}

fn planet(at: Vec2) -> Vec3 {
    let tilted = Vec2::from_angle(-0.4).rotate(at - 0.5) / 0.25;
    let star = ramp(0.995, 1.0, hash((at.x * 200.0) as i32, (at.y * 200.0) as i32, 4));
    let space = gradient(&[0x04040E, 0x141040, 0x482060], 0.35 + 0.4 * fractal(at, 2, 4, 0.55, 2)) + star;
    let depth = (1.0 - tilted.length_squared()).max(0.0).sqrt();
    let bands = gradient(&[0xA85830, 0xF0CC90, 0xFFF0D0], 0.5 + noise(vec2(at.x * 0.03, tilted.y * 0.3), 14, 6));
    let globe =
        if depth > 0.0 { bands * (0.1 + tilted.extend(depth).dot(vec3(-0.6, 0.4, 0.7)).max(0.0)) } else { space };
    let orbit = (tilted * vec2(1.0, 3.4)).length();
    let is_seen = (1.25..1.95).contains(&orbit) && (depth == 0.0 || tilted.y < 0.0);
    if is_seen { globe.lerp(rgb(0xE8D4B0), 0.65 + 0.5 * noise(vec2(orbit, 0.3), 13, 8)) } else { globe }
}

/// Ripples from three stones.
fn interference(at: Vec2) -> Vec3 {
    let swell: f32 =
        [vec2(0.3, 0.3), vec2(0.72, 0.42), vec2(0.42, 0.76)].map(|stone| sin(52.0 * at.distance(stone))).iter().sum();
    gradient(&[0x14063C, 0x6C1C84, 0xDC4860, 0xFCA838, 0xFCFCB0], 0.5 + swell / 6.0)
}
