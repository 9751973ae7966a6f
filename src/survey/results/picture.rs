//! A case's picture, and how `put_pixels` in program/observe.c packs it.

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};

use crate::formats::image::{Image, Layout};

const MAX_SIDE: u32 = 64;

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub size: [u32; 2],
    /// How many bytes each component was read at.
    pub sample_bytes: usize,
    /// Red, green and blue from 0 to 65535, in rows from the bottom.
    pub pixels: Vec<[u16; 3]>,
}

impl Picture {
    pub(super) fn unpack(size: [u32; 2], sample_bytes: usize, text: &str) -> Option<Self> {
        if !size.iter().all(|side| (1..=MAX_SIDE).contains(side)) || !matches!(sample_bytes, 1 | 2) {
            return None;
        }
        let bytes = BASE64_STANDARD_NO_PAD.decode(text).ok()?;
        let (mut rest, mut pixels, count) = (&bytes[..], Vec::new(), (size[0] * size[1]) as usize);
        while pixels.len() < count {
            let code = usize::from(*rest.split_off_first()?);
            if code < 128 {
                let samples = rest.split_off(..(code + 1) * 3 * sample_bytes)?.chunks(sample_bytes);
                let samples: Vec<_> =
                    samples.map(|bytes| u16::from_be_bytes([bytes[0], bytes[sample_bytes - 1]])).collect();
                pixels.extend(samples.as_chunks::<3>().0);
                continue;
            }
            let back = if code < 192 { 1 } else { size[0] as usize };
            for _ in 0..=code % 64 {
                pixels.push(pixels[pixels.len().checked_sub(back)?]);
            }
        }
        (pixels.len() == count && rest.is_empty()).then_some(Self { size, sample_bytes, pixels })
    }

    /// Each pixel's largest difference from `other`'s, in steps of 1/255.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = f64> + 'a {
        let largest = |(a, b): (&[u16; 3], &[u16; 3])| (0..3).map(|channel| a[channel].abs_diff(b[channel])).max();
        self.pixels.iter().zip(&other.pixels).filter_map(largest).map(|difference| f64::from(difference) / 257.0)
    }

    pub fn image(&self) -> Image {
        let layout = Layout { size: self.size, channels: 3, sample_bytes: self.sample_bytes };
        Image::from_samples(layout, self.pixels.iter().flatten().copied())
    }
}
