//! A report in a few lines, for a terminal.

use std::fmt::{self, Display, Formatter};

use super::report::{QuirkCount, Report};
use crate::machine::text::{printable, size};

/// The summary that the commands print. Each entry starts with the machine's id, and every line ends in a newline.
impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut entry = |first: String, more: Option<String>| {
            writeln!(f, "{}: {}", self.machine, printable(&first))?;
            more.map_or(Ok(()), |more| writeln!(f, "{:indent$}{more}", "", indent = self.machine.chars().count() + 2))
        };
        entry(self.speed(), self.texture_use())?;
        for quirk in &self.quirks {
            entry(quirk.event(), Some(quirk.advice()))?;
        }
        for error in self.errors.iter().filter(|error| error.quirk.is_none()) {
            let count = times(error.count);
            entry(format!("{} refused with {}: {} ({count})", error.call, error.error, error.message), None)?;
        }
        for warning in &self.warnings {
            entry(format!("warning: {} ({}, {})", warning.message, warning.id, times(warning.count)), None)?;
        }
        Ok(())
    }
}

impl Report {
    fn speed(&self) -> String {
        let totals = &self.totals;
        let frames = counted(totals.frames, "frame");
        let (Some(rate), Some(bottleneck)) = (totals.frames_per_second(), totals.bottleneck) else { return frames };
        let each = if totals.frames == 1 { "" } else { " each" };
        let shown = totals.frames as f64 / (totals.emulated_seconds + totals.retrace_wait_seconds);
        let shown = match totals.retrace_wait_seconds > 0.0 {
            true => format!(", {} with the waits for retrace", rounded(shown)),
            false => String::new(),
        };
        let (ms, rate) = (rounded(1e3 / rate), rounded(rate));
        format!("{frames}, {ms} ms{each} in emulated time ({rate} a second{shown}); bottleneck: {bottleneck}")
    }

    fn texture_use(&self) -> Option<String> {
        let totals = &self.totals;
        (totals.tram_peak_bytes + totals.texture_bytes_downloaded > 0).then(|| {
            let (peak, capacity) = (size(totals.tram_peak_bytes), size(self.tram.capacity_bytes));
            let (downloaded, evictions) = (size(totals.texture_bytes_downloaded), totals.texture_evictions);
            format!(
                "texture memory: {peak} of {capacity} used, {downloaded} downloaded, {}",
                counted(evictions, "eviction")
            )
        })
    }
}

impl QuirkCount {
    fn event(&self) -> String {
        let refusal = self.error.as_ref().map_or(String::new(), |error| format!(" refused with {error}"));
        format!("{}{refusal}: {} ({}, {})", self.first_call, self.message, self.id, times(self.count))
    }

    fn advice(&self) -> String {
        let basis = if self.inferred { " The outcome is inferred." } else { "" };
        format!("{}{basis} To lift this: --without {}", self.id.cause(), self.id)
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn times(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { counted(count, "time") }
}

/// To about three figures.
fn rounded(value: f64) -> String {
    let decimals = [100.0, 10.0, 1.0].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$}")
}
