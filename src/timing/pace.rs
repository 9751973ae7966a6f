//! Holds the host's clock to the machine's.

use std::time::{Duration, Instant};

/// A host that is behind by less than this may yet catch up.
const SLACK: Duration = Duration::from_millis(50);

pub struct Pacer {
    /// A moment on the emulated clock, and the same moment on the host's.
    origin: (f64, Instant),
    has_started: bool,
}

impl Pacer {
    pub fn new(emulated: f64, now: Instant) -> Self {
        Self { origin: (emulated, now), has_started: false }
    }

    /// How long to sleep until `emulated` is due, or else how late it is. Time that is lost is not made up.
    pub fn lead(&mut self, emulated: f64, now: Instant) -> Result<Duration, Duration> {
        let due = Duration::try_from_secs_f64(emulated - self.origin.0).unwrap_or_default();
        let elapsed = now.saturating_duration_since(self.origin.1);
        let late = elapsed.saturating_sub(due);
        // A program's start-up is not the board's time, so the first frame is never late.
        let is_first = !std::mem::replace(&mut self.has_started, true);
        if late > SLACK || (is_first && !late.is_zero()) {
            self.origin = (emulated, now);
        }
        if late > SLACK && !is_first { Err(late) } else { Ok(due.saturating_sub(elapsed)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }

    #[test]
    fn a_quick_host_sleeps_until_each_frame_is_due() {
        let start = Instant::now();
        let mut pacer = Pacer::new(2.0, start);
        assert_eq!(pacer.lead(2.25, start + ms(10)), Ok(ms(240)));
        assert_eq!(pacer.lead(2.5, start + ms(520)), Ok(ms(0)));
        assert_eq!(pacer.lead(2.75, start + ms(530)), Ok(ms(220)));
    }

    #[test]
    fn a_slow_host_is_told_and_does_not_race_afterwards() {
        let start = Instant::now();
        let mut pacer = Pacer::new(0.0, start);
        assert_eq!(pacer.lead(0.25, start + ms(1000)), Ok(ms(0)));
        assert_eq!(pacer.lead(0.5, start + ms(1400)), Err(ms(150)));
        assert_eq!(pacer.lead(0.75, start + ms(1410)), Ok(ms(240)));
    }
}
