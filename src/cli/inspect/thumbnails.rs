//! Small pictures of textures, for the page. The more there are, the smaller each is.

use std::collections::HashMap;

use super::origin::Key;
use crate::board::texture::Texels;
use crate::formats::image::{Image, Layout};
use crate::machine::BaseFormat;

/// Up to so many pictures, each has sides of at most so many texels. No row takes more than 8 MB.
const SIDES: [(usize, u32); 3] = [(32, 256), (128, 128), (MAX_THUMBNAILS, 64)];
pub const MAX_THUMBNAILS: usize = 512;

#[derive(Default)]
pub struct Thumbnails(HashMap<Key, Image>);

impl Thumbnails {
    pub fn get(&self, key: Key) -> Option<&Image> {
        self.0.get(&key)
    }

    /// Keeps the first picture of each texture. A volume shows its middle slice.
    pub fn add(&mut self, key: Key, texels: &Texels) {
        let count = self.0.len();
        let Some(&(_, side)) = SIDES.iter().find(|&&(most, _)| count < most && !self.0.contains_key(&key)) else {
            return;
        };
        if SIDES.iter().any(|&(most, _)| count == most) {
            self.0.values_mut().for_each(|image| *image = reduced(image.size(), side, |x, y| image.pixel(x, y)));
        }
        let ([width, height, depth], border) = (texels.size, texels.border);
        let texel = |x, y| color(texels, [x + border[0], y + border[1], depth / 2 + border[2]]);
        self.0.insert(key, reduced([width, height], side, texel));
    }
}

/// Texels are picked and not averaged, which would hide how few bits they have.
pub fn reduced(size: [u32; 2], side: u32, texel: impl Fn(u32, u32) -> [u16; 4]) -> Image {
    let step = size[0].max(size[1]).div_ceil(side);
    let [width, height] = size.map(|side| side.div_ceil(step));
    let places = (0..height).flat_map(|y| (0..width).map(move |x| (x * step, y * step)));
    let layout = Layout { size: [width, height], channels: 4, sample_bytes: 1 };
    Image::from_samples(layout, places.flat_map(|(x, y)| texel(x, y)))
}

/// Depth is grey, and alpha alone is white.
fn color(texels: &Texels, at: [u32; 3]) -> [u16; 4] {
    if texels.format.base == BaseFormat::Depth {
        let grey = (texels.depth(at) >> 16) as u16;
        return [grey, grey, grey, !0];
    }
    let mut read = [[0; 4]];
    texels.read(at, &mut read);
    if texels.format.base == BaseFormat::Alpha { [!0, !0, !0, read[0][3]] } else { read[0] }
}
