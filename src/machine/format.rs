//! How a machine stores texels.

use serde::{Deserialize, Serialize};

use super::section::{List, sections};
use super::{Machine, Quirk, QuirkSet};

/// The components that a texture has (OpenGL 1.2.1, table 3.15).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
}

impl BaseFormat {
    /// Where its components lie in a [`StoredFormat`]'s bits.
    fn channels(self) -> &'static [usize] {
        match self {
            Self::Alpha => &[3],
            Self::Luminance | Self::Intensity | Self::Depth => &[0],
            Self::LuminanceAlpha => &[0, 3],
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
        }
    }
}

/// What a program asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InternalFormat {
    pub base: BaseFormat,
    /// As in [`StoredFormat`], or `None` if the format leaves them to the machine.
    pub bits: Option<[u8; 4]>,
    /// 2 for a DUAL format, 4 for a QUAD one, and otherwise 1.
    pub groups: u8,
}

/// The precision that a machine gives an internal format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StoredFormat {
    pub base: BaseFormat,
    /// Bits of red, green, blue and alpha, 0 where absent. Luminance, intensity and depth count as red.
    pub bits: [u8; 4],
    /// The width of a texel in the machine's texture memory, with padding and all DUAL or QUAD groups.
    pub texel_bits: u8,
}

sections! {
    /// A machine's texel formats. Each is the bits of its one to four components.
    TexelTable {
        /// The widths to which texels are padded. Without one that serves, each component takes a power of two.
        widths: Vec<u8> = List(0..=8, 4..=64),
        /// `texel-widths`: the formats that the board stores.
        formats: Vec<Vec<u8>> = List(0..=64, List(1..=4, 1..=16)),
        /// `texel-widths`: what unsized formats get, where that is not 8 bits a component.
        defaults: Vec<Vec<u8>> = List(0..=4, List(1..=4, 1..=16)),
        /// `uniform-component-bits`: the sizes of a component.
        component_bits: Vec<u8> = List(1..=16, 1..=16),
        /// `narrow-tram`: the widest texel.
        narrow_bits: u8 = 4..=64,
    }
}

impl TexelTable {
    /// The format that loses the fewest bits, and of those the smallest.
    fn nearest(&self, wanted: &[u8], is_sized: bool) -> Vec<u8> {
        let is_kin = |format: &&Vec<u8>| format.len() == wanted.len();
        let lost = |format: &[u8]| wanted.iter().zip(format).map(|(want, got)| want.saturating_sub(*got)).sum::<u8>();
        let default = self.defaults.iter().find(is_kin).filter(|_| !is_sized);
        let nearest = || self.formats.iter().filter(is_kin).min_by_key(|f| (lost(f), f.iter().sum::<u8>()));
        default.or_else(nearest).map_or_else(|| wanted.to_vec(), Vec::clone)
    }

    fn uniform(&self, wanted: &[u8]) -> Vec<u8> {
        let widest = wanted.iter().copied().max().unwrap_or(0);
        let size = self.component_bits.iter().copied().min_by_key(|&size| (widest.saturating_sub(size), size));
        vec![size.unwrap_or(widest); wanted.len()]
    }

    fn narrowed(&self, wanted: &[u8], groups: u8) -> Vec<u8> {
        let share = (self.narrow_bits / (wanted.len() as u8 * groups)).max(1);
        let cap = self.component_bits.iter().copied().filter(|&size| size <= share).max().unwrap_or(share);
        wanted.iter().map(|&bits| bits.min(cap)).collect()
    }

    fn width(&self, components: &[u8], groups: u8) -> u8 {
        let used = components.iter().sum::<u8>().saturating_mul(groups);
        let padded = self.widths.iter().copied().filter(|&width| width >= used).min();
        let slot = components.iter().max().map_or(0, |bits| bits.next_power_of_two());
        padded.unwrap_or(slot.saturating_mul(components.len() as u8 * groups))
    }
}

impl Machine {
    /// How the machine stores `request` under `quirks`, and those of them that changed its precision.
    pub(crate) fn stored_format(&self, request: InternalFormat, quirks: QuirkSet) -> (StoredFormat, QuirkSet) {
        let InternalFormat { base, bits, groups } = request;
        let is_depth = base == BaseFormat::Depth;
        let asked = bits.unwrap_or([if is_depth { 24 } else { 8 }; 4]);
        let mut components: Vec<u8> = base.channels().iter().map(|&channel| asked[channel]).collect();

        let mut changed_by = QuirkSet::default();
        let mut apply = |quirk, rule: &dyn Fn(&[u8]) -> Vec<u8>| {
            let stored = (quirks.contains(quirk) && !is_depth).then(|| rule(&components));
            if let Some(stored) = stored.filter(|stored| *stored != components) {
                components = stored;
                changed_by.insert(quirk);
            }
        };
        // DUAL and QUAD formats exist to fill a texel exactly, so the table has nothing to add.
        if groups == 1 {
            apply(Quirk::TexelWidths, &|wanted| self.texels.nearest(wanted, bits.is_some()));
        }
        apply(Quirk::UniformComponentBits, &|wanted| self.texels.uniform(wanted));
        apply(Quirk::NarrowTram, &|wanted| self.texels.narrowed(wanted, groups));

        let mut bits = [0; 4];
        base.channels().iter().zip(&components).for_each(|(&channel, &size)| bits[channel] = size);
        (StoredFormat { base, bits, texel_bits: self.texels.width(&components, groups) }, changed_by)
    }
}
