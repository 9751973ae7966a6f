//! The size and shape of texture memory.

use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer};

use super::section::{Any, Conflict, OneOf, PowerOfTwo, sections};

/// How textures are laid out in pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// Memory of its own, in which a texture's levels follow one another.
    #[default]
    Dedicated,
    /// Pages that span up to four TRAM chips, with a component in each chip and a level in each page.
    Striped,
    /// Shared with the framebuffer, so that pbuffers take from the textures' part.
    Pooled,
    /// Main memory, so that nothing is downloaded.
    Unified,
}

impl<'de> Deserialize<'de> for Layout {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let index = OneOf("layout", &["Dedicated", "Striped", "Pooled", "Unified"]).deserialize(deserializer)?;
        Ok([Self::Dedicated, Self::Striped, Self::Pooled, Self::Unified][index])
    }
}

sections! {
    /// Texture memory, as one raster unit sees it.
    TextureMemory {
        layout: Layout = Any,
        pages: u32 = 1..=1 << 18,
        page_bytes: u32 = PowerOfTwo(256..=1 << 20),
        /// Striped: one chip's part of a page.
        chip_page_bytes: u32 = PowerOfTwo(256..=1 << 20),
        /// Striped: how many of a mipmap's smallest levels share a page.
        shared_levels: u32 = 0..=8,
        /// Striped: each other level of a mipmap takes this many more pages, for internal borders.
        border_pages: u32 = 0..=16,
    }
}

impl TextureMemory {
    /// The most chips that a page can span.
    pub const MAX_CHIPS: u32 = 4;

    pub fn bytes(&self) -> u64 {
        u64::from(self.pages) * u64::from(self.page_bytes)
    }

    /// How many chips a page spans.
    pub fn chips(&self) -> u32 {
        if self.layout == Layout::Striped { self.page_bytes / self.chip_page_bytes.max(1) } else { 1 }
    }

    pub(super) fn check(&self) -> Result<(), Conflict> {
        let cause = "in a striped `tram`, `page_bytes` must be 1, 2 or 4 times `chip_page_bytes`";
        Conflict::unless((1..=Self::MAX_CHIPS).contains(&self.chips()), &["tram"], cause)?;
        let bytes = self.bytes();
        let cause = format_args!("`tram` comes to {bytes} bytes, but must be from 64 KB to 4 GB");
        Conflict::unless((64 << 10..=4 << 30).contains(&bytes), &["tram"], cause)
    }
}
