//! SGI_texture_color_table: looking up filtered texels, one or a queue at a time.

use super::layout::spread;
use super::{ColorTable, STAMPS};
use crate::machine::BaseFormat;
use crate::simd::{Color, Colors, Ints, Lanes, Offsets, Rgba, high_halves};

/// For each stamp, the entries that its green and alpha select, and then its red and blue.
pub(super) type Selections = [[Offsets; STAMPS]; 4];

const ENTRY: usize = size_of::<[u16; 4]>();

impl ColorTable {
    #[inline(always)]
    pub(super) fn look_up(&self, mut texel: Rgba) -> Rgba {
        for (at, component) in texel.0.iter_mut().enumerate() {
            if self.maps[at] {
                *component = self.entries[(usize::from(*component) * (self.entries.len() - 1) + 0x8000) >> 16][at];
            }
        }
        texel
    }

    /// `gray` is the texels' format, if their red, green and blue are the same.
    #[inline(always)]
    pub(super) fn look_up_all<S: Lanes>(
        &self,
        simd: S,
        texels: &mut [Colors<S>],
        gray: Option<BaseFormat>,
        selections: &mut Selections,
    ) {
        let ([greens, alphas, reds, blues], bytes) = (selections, bytemuck::cast_slice::<_, u8>(&self.entries));
        for (at, texel) in texels.iter().enumerate().take(STAMPS) {
            let [red, green, blue, alpha] = texel.integers();
            (greens[at], alphas[at]) = (select(bytes, green), select(bytes, alpha));
            if gray.is_none() {
                (reds[at], blues[at]) = (select(bytes, red), select(bytes, blue));
            }
        }
        // Tables mostly classify volumes, much of which is empty.
        let empty = Rgba(spread(gray.unwrap_or(BaseFormat::Rgba), [0; 4], [0, !0]));
        let (empty, empty_entry) = (Colors::splat(simd, empty), Colors::splat(simd, self.look_up(empty)));
        let (maps, second_words) = (self.maps.map(|maps| u16::from(maps) * !0), [&bytes[4..]]);
        for (at, texel) in texels.iter_mut().enumerate().take(STAMPS) {
            if texel.equals(empty) {
                *texel = empty_entry;
                continue;
            }
            let ([rg], [g], [ba]) = if gray.is_some() {
                let [[rg, ba]] = simd.load_pairs([bytes], &greens[at]);
                ([rg], [rg], [ba])
            } else {
                (
                    simd.load_words([bytes], &reds[at]),
                    simd.load_words([bytes], &greens[at]),
                    simd.load_words(second_words, &blues[at]),
                )
            };
            let [a] =
                if gray == Some(BaseFormat::Intensity) { [ba] } else { simd.load_words(second_words, &alphas[at]) };
            let found = Colors::from_words([rg & 0xFFFF | ba << 16, high_halves(g) | a & !0xFFFF]);
            *texel = if self.maps == [true; 4] { found } else { texel.merge(found, maps) };
        }
    }
}

/// Where, in a table's `bytes`, the entries lie that components select.
#[inline(always)]
fn select<S: Lanes>(bytes: &[u8], components: Ints<S>) -> Offsets {
    let entries = high_halves(components * (bytes.len() / ENTRY - 1) as i32 + 0x8000);
    Offsets::within(bytes.len(), ENTRY, entries << ENTRY.ilog2())
}
