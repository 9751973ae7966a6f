//! SGI_texture_color_table: looking up filtered texels, one or a queue at a time.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x8};

use super::STAMPS;
use crate::machine::BaseFormat;
use crate::simd::{Color, Colors, Ints, Lanes, Offsets, Pairs, Rgba, high_halves, ones};

/// For each stamp, the entries that its green and alpha select, and then its red and blue.
pub(super) type Selections = [[Offsets; STAMPS]; 4];

const ENTRY: usize = size_of::<[u16; 4]>();

/// How many of a component's entries one shuffle selects from.
const SPAN: usize = 8;

/// SGI_texture_color_table: it looks up the filtered texel, as RGBA.
#[derive(Clone, Debug)]
pub struct ColorTable {
    pub(super) entries: Vec<[u16; 4]>,
    /// The same, a component at a time. A [`SPAN`] may start at any entry.
    components: [Vec<u16>; 4],
    /// Which of red, green, blue and alpha it replaces.
    maps: [bool; 4],
    /// The components that the environment then finds in the texel.
    pub result: BaseFormat,
}

impl ColorTable {
    /// There are at most 65536 entries.
    pub fn new(entries: Vec<[u16; 4]>, maps: [bool; 4], result: BaseFormat) -> Self {
        let components = [0, 1, 2, 3].map(|at| entries.iter().map(|entry| entry[at]).chain([0; SPAN]).collect());
        Self { entries, components, maps, result }
    }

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
        let scattered = match (S::SHUFFLES_BYTES, gray) {
            (false, _) => ((1_u64 << texels.len()) - 1) as u32,
            (true, None) => self.shuffle_spans(simd, texels, false),
            (true, Some(_)) => self.shuffle_spans(simd, texels, true),
        };
        let ([greens, alphas, reds, blues], bytes) = (selections, bytemuck::cast_slice::<_, u8>(&self.entries));
        for at in ones(scattered) {
            let [red, green, blue, alpha] = texels[at].integers();
            (greens[at], alphas[at]) = (select(bytes, green), select(bytes, alpha));
            if gray.is_none() {
                (reds[at], blues[at]) = (select(bytes, red), select(bytes, blue));
            }
        }
        let second_words = [&bytes[4..]];
        for at in ones(scattered) {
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
            self.replace(&mut texels[at], Colors::from_words([rg & 0xFFFF | ba << 16, high_halves(g) | a & !0xFFFF]));
        }
    }

    /// Looks up each stamp whose components all select entries within a span, as those of a magnified texture mostly do.
    /// Returns a bit for each of the others.
    #[inline(always)]
    fn shuffle_spans<S: Lanes>(&self, simd: S, texels: &mut [Colors<S>], is_gray: bool) -> u32 {
        let (last, mut scattered) = (Pairs::splat(simd, (self.entries.len() - 1) as u16), 0);
        for (at, texel) in texels.iter_mut().enumerate() {
            let ([green, alpha], ga) = find_spans(texel.ga, last);
            let ([red, blue], rb) = match is_gray {
                true => ([green; 2], Colors::all(ga.bitcast::<Ints<S>>() & 0xFFFF).rb),
                false => find_spans(texel.rb, last),
            };
            let all = if is_gray { ga } else { ga | rb };
            if (all.bitcast::<Ints<S>>() & !((SPAN as i32 - 1) * 0x1_0001)).simd_eq(0).all_true() {
                let words = [self.shuffle([0, 2], [red, blue], rb), self.shuffle([1, 3], [green, alpha], ga)];
                self.replace(texel, Colors::from_words(words));
            } else {
                scattered |= 1 << at;
            }
        }
        scattered
    }

    /// Two components' entries, at some `places` in the spans that have these `starts`.
    #[inline(always)]
    fn shuffle<S: Lanes>(&self, components: [usize; 2], starts: [u16; 2], places: Pairs<S>) -> Ints<S> {
        let (simd, order) = (places.simd, (places * 0x0202 + 0x0100).bitcast::<u8x64<S>>());
        let mut found = [Ints::splat(simd, 0); 2];
        for ((found, component), start) in found.iter_mut().zip(components).zip(starts) {
            let span = u16x8::from_slice(simd, &self.components[component][start.into()..][..SPAN]);
            *found = Pairs::block_splat(span).swizzle_dyn_within_blocks(order).bitcast();
        }
        found[0] & 0xFFFF | found[1] & !0xFFFF
    }

    #[inline(always)]
    fn replace<S: Lanes>(&self, texel: &mut Colors<S>, found: Colors<S>) {
        *texel =
            if self.maps == [true; 4] { found } else { texel.merge(found, self.maps.map(|maps| u16::from(maps) * !0)) };
    }
}

/// Where spans start that lie about the entries which a central lane selects, and each lane's places from there.
#[inline(always)]
fn find_spans<S: Lanes>(components: Pairs<S>, last: Pairs<S>) -> ([u16; 2], Pairs<S>) {
    const CENTRAL_LANE: usize = 5;
    let simd = components.simd;
    let entries = simd.mul_high(components, last) + ((components * last) >> 15);
    let starts = entries.saturating_sub(Pairs::splat(simd, SPAN as u16 / 2)).bitcast::<Ints<S>>()[CENTRAL_LANE];
    (bytemuck::cast(starts), entries - Ints::splat(simd, starts).bitcast::<Pairs<S>>())
}

/// Where, in a table's `bytes`, the entries lie that components select.
#[inline(always)]
fn select<S: Lanes>(bytes: &[u8], components: Ints<S>) -> Offsets {
    let entries = high_halves(components * (bytes.len() / ENTRY - 1) as i32 + 0x8000);
    Offsets::within(bytes.len(), ENTRY, entries << ENTRY.ilog2())
}
