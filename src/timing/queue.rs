//! A FIFO with water marks. Its contents are a fluid, so the cost of a job does not grow with its size.

use std::collections::VecDeque;

use super::FifoUse;

/// One job's entries, which the reader takes at an even pace. Positions count entries since it was last empty.
#[derive(Clone, Copy)]
struct Run {
    /// The position after its last entry.
    until: f64,
    start: f64,
    end: f64,
    /// Seconds an entry.
    pace: f64,
}

impl Run {
    fn time_of(&self, position: f64) -> f64 {
        (self.end - (self.until - position) * self.pace).max(self.start)
    }
}

/// A writer's progress with one job.
pub struct Write {
    now: f64,
    /// Entries still to write, and the seconds that each takes.
    left: f64,
    pace: f64,
}

impl Write {
    pub fn new(start: f64, seconds: f64, entries: f64) -> Self {
        Self { now: start, left: entries, pace: seconds / entries }
    }

    /// When it ends if nothing more holds it up.
    pub fn end(&self) -> f64 {
        self.now + self.left * self.pace
    }
}

pub struct Queue {
    high: f64,
    low: f64,
    written: f64,
    /// The reader's position at the writer's time.
    read: f64,
    /// What the reader has yet to take, and when it will.
    runs: VecDeque<Run>,
    is_stalled: bool,
    peak: f64,
    stalls: u64,
}

impl Queue {
    pub fn new(high_water: u32, low_water: u32) -> Self {
        let (high, low) = (high_water.into(), low_water.into());
        Self { high, low, written: 0.0, read: 0.0, runs: VecDeque::new(), is_stalled: false, peak: 0.0, stalls: 0 }
    }

    /// Writes for as long as only earlier jobs lie ahead. The rest depends on the reader: see [`Self::finish`].
    pub fn begin(&mut self, write: &mut Write) {
        while write.left > 0.0 {
            let Some(&run) = self.runs.front() else {
                (self.written, self.read, self.is_stalled) = (0.0, 0.0, false);
                return;
            };
            if write.now >= run.end {
                self.read = run.until;
                self.runs.pop_front();
            } else if self.is_stalled {
                self.wait(write, run);
            } else {
                self.fill(write, run);
            }
        }
    }

    /// Given when the reader starts and ends the job of so many `entries`, tells when the writer is done with it.
    pub fn finish(&mut self, mut write: Write, entries: f64, (start, end): (f64, f64)) -> f64 {
        self.runs.push_back(Run { until: self.written + write.left, start, end, pace: (end - start) / entries });
        self.begin(&mut write);
        self.written += write.left;
        write.end().min(end)
    }

    /// The entries that it held when the last job had been written.
    pub fn level(&self) -> f64 {
        (self.written - self.read).clamp(0.0, self.high)
    }

    /// Its use since this was last asked.
    pub fn take_use(&mut self) -> FifoUse {
        let (peak, stalls) = (std::mem::take(&mut self.peak), std::mem::take(&mut self.stalls));
        FifoUse { capacity: self.high as u32, high_water: peak.round() as u32, stalls }
    }

    /// Writes until the job is done, the FIFO is full, or the reader's pace changes.
    fn fill(&mut self, write: &mut Write, run: Run) {
        let is_reading = write.now >= run.start;
        let until = if is_reading { run.end } else { run.start };
        // Entries read for each one written.
        let outflow = if is_reading { write.pace / run.pace } else { 0.0 };
        if is_reading {
            // Never backwards: late in a run, a burst may be too short to move the clock.
            self.read = self.read.max(run.until - (run.end - write.now) / run.pace);
        }
        let to_high = if outflow < 1.0 { (self.high - self.level()) / (1.0 - outflow) } else { f64::INFINITY };
        let to_change = (until - write.now) / write.pace;
        let count = write.left.min(to_high).min(to_change);

        self.peak = self.peak.max(self.level());
        self.advance(write, count, count * outflow);
        self.peak = self.peak.max(self.level());
        write.now = if count == to_change { until } else { write.now + count * write.pace };
        if count == to_high && write.left > 0.0 {
            self.is_stalled = true;
            self.stalls += 1;
        }
    }

    /// Waits for low water or the run's end. From low water the same burst and stall repeat, so those are only counted.
    fn wait(&mut self, write: &mut Write, run: Run) {
        let low_water = self.written - self.low;
        if low_water > run.until {
            write.now = run.end;
            return;
        }
        write.now = write.now.max(run.time_of(low_water));
        (self.read, self.is_stalled) = (low_water, false);
        if write.pace < run.pace {
            let burst = (self.high - self.low) / (1.0 - write.pace / run.pace);
            let bursts = ((write.left.min(run.until - low_water) / burst).ceil() - 1.0).max(0.0);
            self.advance(write, bursts * burst, bursts * burst);
            write.now += bursts * burst * run.pace;
            self.stalls += bursts as u64;
        }
    }

    fn advance(&mut self, write: &mut Write, written: f64, read: f64) {
        write.left -= written;
        self.written += written;
        self.read += read;
    }
}
