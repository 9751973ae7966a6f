//! Puts what the board reports into the log, by the names that users know.

use super::log::Log;
use super::report::DRAWING_LOST;
use crate::board::{Effects, Loss, Monitor, Probe};
use crate::machine::Quirk;
use crate::timing::Work;

/// `large-primitive-precision`: the source says only "very large".
const LARGE_POLYGON_PIXELS: u64 = 512 * 512;

impl Monitor for Log {
    fn effects(&self, effects: Effects, frame: u64) {
        for &(_, quirk, message) in Effects::QUIRKS.iter().filter(|(effect, ..)| effects.contains(*effect)) {
            self.fire_in(frame, quirk, "a draw", None, || message.to_owned());
        }
    }

    /// Only a draw's totals are known, so one odd primitive among many goes unnoticed.
    fn counted(&self, work: &Work) {
        let Work::Draw(geometry, raster) = work else { return };
        let (conditions, visible) = (geometry.conditions, u64::from(geometry.visible));
        let has_only_lines = geometry.points == 0 && geometry.triangles == 0;
        if conditions.risks_short_lines && has_only_lines && (1..=visible).contains(&raster.fragments) {
            self.warn_of(Quirk::ShortLineDropout, || "lines of a pixel or less were drawn".into());
        }
        if conditions.risks_large_polygons && geometry.clipped > 0 && raster.fragments > visible * LARGE_POLYGON_PIXELS
        {
            self.warn_of(Quirk::LargePrimitivePrecision, || {
                "very large polygons were drawn without preclipping".into()
            });
        }
    }

    fn probe(&self) -> Option<&dyn Probe> {
        self.probe.get().map(|probe| &**probe)
    }

    fn loss(&self, loss: Loss) {
        let cause = match loss {
            Loss::Panic => "of a fault in Tramline; please report it",
            Loss::OutOfMemory => "the host had no memory for the framebuffer",
        };
        self.warn(DRAWING_LOST, loss, || format!("some drawing was lost, because {cause}"));
    }

    fn no_threads(&self, cause: &str) {
        self.warn("no-threads", (), || format!("the board's threads cannot start, so it runs without them: {cause}"));
    }
}
