//! Leaving out a drawable's drawing, and knowing whether that can show. `raster::stale` follows the pixels.

use super::RenderTarget;
use crate::board::raster::{Buffer, Rect, Rendering, Source};
use crate::lock::lock;

#[derive(Default)]
pub(super) struct Skipping {
    rendering: Rendering,
    has_skipped: bool,
    /// Stale pixels cannot be followed through a copy, or through the tags of samples.
    copied_stale: bool,
    has_tagged: bool,
}

impl RenderTarget {
    pub(in crate::board) fn rendering(&self) -> Rendering {
        lock(&self.description).skipping.rendering
    }

    /// The board must be idle.
    pub fn set_rendering(&self, rendering: Rendering) {
        if std::mem::replace(&mut lock(&self.description).skipping.rendering, rendering) != Rendering::Full {
            lock(&self.description).skipping.has_skipped = true;
            lock(&self.memory).framebuffer.mark_stale();
        }
    }

    fn is_stale(&self, source: Source, rect: Rect) -> bool {
        self.rendering() != Rendering::Full || self.read(|framebuffer| framebuffer.is_stale(source, rect))
    }

    /// Tells it that a rectangle has been read, to be drawn or loaded. The board must be idle.
    pub fn note_copy(&self, source: Source, rect: Rect) {
        if self.is_stale(source, rect) {
            lock(&self.description).skipping.copied_stale = true;
        }
    }

    pub(in crate::board) fn note_tagging(&self) {
        lock(&self.description).skipping.has_tagged = true;
    }

    /// Whether drawing that was left out may matter in ways that [`Self::shows_stale`] does not see.
    pub fn has_lost_track(&self) -> bool {
        let Skipping { has_skipped, copied_stale, has_tagged, .. } = lock(&self.description).skipping;
        copied_stale || has_tagged && has_skipped
    }

    /// Whether what it shows has a stale pixel. The board must be idle.
    pub fn shows_stale(&self) -> bool {
        let ([width, height], eyes) = (self.size(), 1 + usize::from(self.visual.stereo));
        let is_stale = |&buffer: &Buffer| self.is_stale(Source::Color(buffer), Rect { x: 0, y: 0, width, height });
        [Buffer::Front, Buffer::FrontRight][..eyes].iter().any(is_stale)
    }
}
