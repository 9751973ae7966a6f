//! Pictures that a scene describes. A pattern has no size of its own: it fills whatever image the call asks for.

use std::array::from_fn;
use std::sync::Arc;

use crate::formats::image::Image;
use crate::pixel::Rgba;

/// The lists in a pattern are never empty, and its counts never 0.
pub enum Pattern {
    Color(Rgba),
    /// Evenly spaced stops along an axis, from the first texel to the last.
    Ramp(usize, Vec<Pattern>),
    /// The same, from the centre to the middle of the edges.
    Radial(Vec<Pattern>),
    /// Equal bands along an axis.
    Bands(usize, Vec<Pattern>),
    /// Squares or cubes, this many texels a side.
    Checker(u32, Box<[Pattern; 2]>),
    /// Lines one texel wide and this many apart, and what lies between them.
    Grid(u32, Box<[Pattern; 2]>),
    /// A frame this many texels wide, and what lies inside it.
    Framed(u32, Box<[Pattern; 2]>),
    /// Clouds that tile, about this many across, between two patterns.
    Noise(u32, Box<[Pattern; 2]>),
    /// The first pattern chooses between the second, where it is 0, and the third.
    Mix(Box<[Pattern; 3]>),
    /// Stretched to fit, by a box filter.
    Image(Arc<Image>),
}

/// A texel's place in an image of some size.
#[derive(Clone, Copy)]
pub struct Texel {
    pub at: [u32; 3],
    pub size: [u32; 3],
}

impl Texel {
    /// The texture coordinates of its centre.
    fn center(self) -> [f32; 3] {
        from_fn(|axis| (self.at[axis] as f32 + 0.5) / self.size[axis] as f32)
    }
}

impl Pattern {
    /// The most steps that one texel of an image of `size` takes.
    pub fn cost(&self, size: [u32; 3]) -> u64 {
        let dearest = |parts: &[Self]| parts.iter().map(|part| part.cost(size)).max().unwrap_or(0);
        let within = match self {
            Self::Color(_) => 0,
            Self::Ramp(_, stops) | Self::Radial(stops) => dearest(stops).saturating_mul(2),
            Self::Bands(_, bands) => dearest(bands),
            Self::Checker(_, pair) | Self::Grid(_, pair) | Self::Framed(_, pair) => dearest(&pair[..]),
            Self::Noise(_, pair) => dearest(&pair[..]).saturating_mul(2).saturating_add(32),
            Self::Mix(parts) => parts.iter().map(|part| part.cost(size)).fold(0, u64::saturating_add),
            Self::Image(image) => {
                (0..2).map(|axis| u64::from(image.size()[axis].div_ceil(size[axis].max(1)))).product()
            }
        };
        within.saturating_add(1)
    }

    pub fn color(&self, texel: Texel) -> Rgba {
        let Texel { at, size } = texel;
        let either = |pair: &[Self; 2], first: bool| pair[usize::from(!first)].color(texel);
        match self {
            Self::Color(color) => *color,
            &Self::Ramp(axis, ref stops) => ramp(stops, at[axis] as f32 / (size[axis] - 1).max(1) as f32, texel),
            Self::Radial(stops) => {
                let squares = texel.center().map(|coordinate| (2.0 * coordinate - 1.0) * (2.0 * coordinate - 1.0));
                ramp(stops, squares.iter().sum::<f32>().sqrt().min(1.0), texel)
            }
            &Self::Bands(axis, ref bands) => bands[at[axis] as usize * bands.len() / size[axis] as usize].color(texel),
            Self::Checker(side, pair) => either(pair, at.iter().map(|place| place / side).sum::<u32>() % 2 == 0),
            Self::Grid(pitch, pair) => either(pair, (0..2).any(|axis| size[axis] > 1 && at[axis] % pitch == 0)),
            Self::Framed(width, pair) => {
                either(pair, (0..3).any(|axis| size[axis] > 1 && at[axis].min(size[axis] - 1 - at[axis]) < *width))
            }
            Self::Noise(cells, pair) => ramp(&pair[..], clouds(*cells, texel.center()), texel),
            Self::Mix(parts) => {
                let [mask, low, high] = parts.each_ref().map(|part| part.color(texel));
                from_fn(|i| lerp(low[i], high[i], mask[i % 3]))
            }
            Self::Image(image) => {
                let [columns, rows] = [0, 1].map(|axis| {
                    let edge =
                        |place: u32| (u64::from(place) * u64::from(image.size()[axis]) / u64::from(size[axis])) as u32;
                    edge(at[axis])..edge(at[axis] + 1).max(edge(at[axis]) + 1)
                });
                let pixels = rows.flat_map(|y| columns.clone().map(move |x| image.pixel(x, y)));
                mean(pixels.map(|pixel| pixel.map(|sample| f32::from(sample) / 65535.0)))
            }
        }
    }
}

pub fn mean(colors: impl Iterator<Item = Rgba>) -> Rgba {
    let add = |(sum, count): ([f64; 4], f64), color: Rgba| (from_fn(|i| sum[i] + f64::from(color[i])), count + 1.0);
    let (sum, count) = colors.fold(([0.0; 4], 0.0), add);
    sum.map(|total| (total / count) as f32)
}

fn lerp(from: f32, to: f32, weight: f32) -> f32 {
    from + (to - from) * weight
}

fn ramp(stops: &[Pattern], place: f32, texel: Texel) -> Rgba {
    let last = stops.len() - 1;
    let place = place * last as f32;
    let [from, to] = [0, 1].map(|next| stops[(place as usize + next).min(last)].color(texel));
    from_fn(|i| lerp(from[i], to[i], place.fract()))
}

/// Four octaves of value noise, spread to cover 0 to 1.
fn clouds(cells: u32, point: [f32; 3]) -> f32 {
    let octaves = (0..4).map(|octave| (value_noise(cells << octave, point) - 0.5) / (1 << octave) as f32);
    (0.5 + octaves.sum::<f32>()).clamp(0.0, 1.0)
}

fn value_noise(cells: u32, point: [f32; 3]) -> f32 {
    let point = point.map(|coordinate| coordinate * cells as f32);
    let corner = |corner: u32| {
        let (mut hash, mut weight) = (cells, 1.0);
        for (axis, coordinate) in point.into_iter().enumerate() {
            let (side, fraction) = (corner >> axis & 1, coordinate.fract());
            let eased = fraction * fraction * (3.0 - 2.0 * fraction);
            weight *= if side == 1 { eased } else { 1.0 - eased };
            hash = (hash ^ ((coordinate as u32 + side) % cells)).wrapping_add(1).wrapping_mul(0x9e37_79b1);
            hash = (hash ^ hash >> 15).wrapping_mul(0x85eb_ca6b).rotate_left(13);
        }
        weight * (hash.wrapping_mul(0x9e37_79b1) >> 16) as f32 / 65535.0
    };
    (0..8).map(corner).sum()
}
