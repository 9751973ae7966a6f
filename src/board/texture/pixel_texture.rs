//! A texture unit that takes its coordinates from a pixel's components, for the two pixel texture extensions.

use std::sync::Arc;

use super::{Sampler, Texture, Unit};
use crate::board::gradient::Gradients;
use crate::simd::Rgba;

pub struct PixelTexture(Sampler);

impl PixelTexture {
    /// The level of detail is always 0.
    pub fn new(unit: &Unit) -> Self {
        let texture = Arc::new(Texture { lod_range: [0.0; 2], ..Texture::clone(&unit.texture) });
        Self(Sampler::new(&Unit { texture, ..unit.clone() }))
    }

    /// Textures a fragment of `color`. Red, green and blue of `group` are s, t and r, and are not divided by its alpha.
    pub fn apply(&self, color: [u16; 4], group: [u16; 4]) -> [u16; 4] {
        let [s, t, r, _] = group.map(|component| f32::from(component) / 65535.0);
        let coordinates = Gradients { start: [s, t, r, 1.0], ..Gradients::constant(0.0) };
        self.0.environment.apply(Rgba(color), self.0.sample(coordinates.of(0), [0.0; 2], &|_| {})).0
    }
}
