//! The machine's clock: work in, frames out.

use super::cost::Job;
use super::pipeline::Pipeline;
use super::trace::{Trace, Track};
use super::{Counters, Frame, Stage, Totals, Work};
use crate::machine::Timing;

/// A program that watches the retrace counter gets so many looks in each period.
const POLLS_PER_RETRACE: f64 = 64.0;

pub struct Model {
    timing: Timing,
    pipeline: Pipeline,
    /// State changes and unfinished primitives, which travel with the next job.
    pending: Job,
    /// The frame under way, and when it began.
    frame: Frame,
    frame_start: f64,
    /// Time spent waiting for retraces. The pipeline's clock stands still meanwhile, so frames' times leave it out.
    waited: f64,
    /// The retrace at which the last swap took place.
    swapped_at: u64,
    /// Every frame, or only the last.
    frames: Vec<Frame>,
    keeps_frames: bool,
    totals: Totals,
    busy_seconds: [f64; 4],
    /// Only its counts are kept up to date.
    counters: Counters,
    /// The work so far, while it is being kept.
    journal: Option<Vec<Work>>,
}

impl Model {
    pub fn new(timing: &Timing, keeps_frames: bool, traces: bool) -> Self {
        Self {
            timing: timing.clone(),
            pipeline: Pipeline::new(timing, traces.then(Trace::default)),
            pending: Job::default(),
            frame: Frame::default(),
            frame_start: 0.0,
            waited: 0.0,
            swapped_at: 0,
            frames: Vec::new(),
            keeps_frames,
            totals: Totals::default(),
            busy_seconds: [0.0; 4],
            counters: Counters::default(),
            journal: None,
        }
    }

    /// Passes the next piece of work through the stages.
    pub fn run(&mut self, work: &Work) {
        if let Some(journal) = &mut self.journal {
            journal.push(*work);
        }
        self.count(work);
        if self.timing.keeps_time() {
            self.spend(work);
        }
        if let Work::EndFrame { swap_interval, .. } = *work {
            self.end_frame(swap_interval);
        }
    }

    /// Keeps the work from now on, so that it can be priced again with other constants.
    pub fn start_journal(&mut self) {
        self.journal = Some(Vec::new());
    }

    pub fn take_journal(&mut self) -> Vec<Work> {
        self.journal.take().unwrap_or_default()
    }

    /// Every frame so far, if they are kept.
    pub fn frames(&self) -> Vec<Frame> {
        if self.keeps_frames { self.frames.clone() } else { Vec::new() }
    }

    pub fn last_frame(&self) -> Option<Frame> {
        self.frames.last().cloned()
    }

    pub fn totals(&self) -> Totals {
        self.totals
    }

    pub fn trace(&self) -> Option<&Trace> {
        self.pipeline.trace.as_ref()
    }

    /// Whether an asynchronous load has completed, as the host sees it now.
    pub fn has_completed(&self, serial: u64) -> bool {
        self.pipeline.load_end(serial).is_none_or(|end| end <= self.pipeline.host_time())
    }

    /// When the host can do the next thing.
    pub fn host_time(&self) -> f64 {
        self.pipeline.host_time()
    }

    pub fn counters(&self) -> Counters {
        let raster_busy = self.busy_seconds[Stage::Raster as usize] + self.pipeline.busy(Stage::Raster);
        Counters { done_at: self.pipeline.empty_at(), clock: self.shown_at(), raster_busy, ..self.counters }
    }

    /// The clock that frames are measured on, and the seconds that each stage has worked, both since power-on.
    pub fn progress(&self) -> (f64, [f64; 4]) {
        (
            self.pipeline.empty_at(),
            Stage::ALL.map(|stage| self.busy_seconds[stage as usize] + self.pipeline.busy(stage)),
        )
    }

    /// When the work so far reaches the screen, in seconds from power-on.
    pub fn shown_at(&self) -> f64 {
        self.pipeline.empty_at() + self.waited
    }

    /// Reads the retrace counter, which takes a little time.
    pub fn poll_retrace(&mut self) -> u64 {
        self.wait_until(self.shown_at() + 1.0 / (self.timing.display.retrace_hz * POLLS_PER_RETRACE));
        self.retraces()
    }

    /// Waits for the next retrace whose count leaves `remainder` when divided by `divisor`, and gives that count.
    pub fn wait_retrace(&mut self, divisor: u32, remainder: u32) -> u64 {
        let (next, divisor) = (self.retraces() + 1, u64::from(divisor.max(1)));
        let count = next + (u64::from(remainder) + divisor - next % divisor) % divisor;
        self.wait_until(count as f64 / self.timing.display.retrace_hz);
        count
    }

    fn count(&mut self, work: &Work) {
        let frame = &mut self.frame;
        match *work {
            Work::Draw(geometry, raster) => {
                frame.triangles += u64::from(geometry.triangles);
                frame.fragments += raster.fragments;
                self.counters.vertices += u64::from(geometry.vertices);
            }
            Work::Fill(raster) => {
                frame.fragments += raster.fragments;
                self.counters.pixels += raster.fragments;
            }
            Work::Download { bytes, .. } | Work::DownloadBesideDraws { bytes } => {
                frame.texture_bytes_downloaded += bytes;
                self.counters.texture_bytes += bytes;
            }
            Work::EndFrame { tram_bytes, evictions, .. } => {
                (frame.tram_used_bytes, frame.texture_evictions) = (tram_bytes, evictions);
            }
            _ => {}
        }
    }

    fn spend(&mut self, work: &Work) {
        let timing = &self.timing;
        match *work {
            // Part of a long primitive, whose words are known only at its end.
            Work::Draw(ref geometry, ref raster) if geometry.strips == 0 => {
                self.pending += Job::draw(timing, geometry, raster);
            }
            Work::Draw(ref geometry, ref raster) => self.pass(Job::draw(timing, geometry, raster), "draw"),
            Work::Fill(ref raster) => self.pass(Job::rectangle(timing, raster), "pixel rectangle"),
            Work::Clear { pixels, color, depth, samples } => {
                // A clear that names no buffer is charged as one that names one.
                let buffers = (u8::from(color) + u8::from(depth)).max(1);
                self.pass(Job::clear(timing, pixels, buffers, samples), "clear");
            }
            Work::Accumulate { pixels } => self.pass(Job::accumulate(timing, pixels), "accumulate"),
            Work::StateChange(change) => self.pending += Job::state_change(timing, change),
            Work::Pixels(ref pixels) => self.pass(Job::pixels(timing, pixels), "pixel transfer"),
            Work::Download { bytes, asynchronous: Some(serial) } => self.pipeline.download_async(bytes, serial),
            Work::Download { bytes, asynchronous: None } => self.pipeline.download(bytes, timing.download.own_queue),
            Work::DownloadBesideDraws { bytes } => self.pipeline.download(bytes, true),
            Work::FlushRaster => self.pipeline.flush_raster(),
            Work::Poll => self.pipeline.round_trip(),
            Work::Await { serial } => self.pipeline.await_load(serial),
            Work::Drain => {
                self.drain();
                self.pipeline.await_load(u64::MAX);
                self.pipeline.round_trip();
            }
            Work::EndFrame { swap_interval: Some(_), .. } => self.drain(),
            Work::EndFrame { swap_interval: None, .. } => self.send_pending(),
        }
    }

    fn pass(&mut self, mut job: Job, name: &'static str) {
        job += std::mem::take(&mut self.pending);
        self.pipeline.pass(job, name);
    }

    fn send_pending(&mut self) {
        if self.pending.words > 0.0 {
            self.pass(Job::default(), "state");
        }
    }

    fn drain(&mut self) {
        self.send_pending();
        self.pipeline.hold(Stage::HostLink, "drain", self.pipeline.empty_at());
    }

    fn end_frame(&mut self, swap_interval: Option<u32>) {
        let (start, end) = (self.frame_start, self.pipeline.empty_at());
        self.frame_start = end;
        self.frame.emulated_seconds = whole_nanoseconds(end - start);
        if self.timing.keeps_time() {
            let busy = self.pipeline.close_frame(&mut self.frame);
            self.busy_seconds.iter_mut().zip(busy).for_each(|(total, busy)| *total += busy);
        }
        if let Some(trace) = &mut self.pipeline.trace {
            trace.frame((start, end), &self.frame);
        }
        if let Some(interval @ 1..) = swap_interval {
            self.swapped_at = (self.retraces() + 1).max(self.swapped_at + u64::from(interval));
            self.wait_until(self.swapped_at as f64 / self.timing.display.retrace_hz);
        }
        let mut frame = std::mem::take(&mut self.frame);
        frame.retrace_wait_seconds = whole_nanoseconds(frame.retrace_wait_seconds);
        self.add_to_totals(&frame);
        if !self.keeps_frames {
            self.frames.clear();
        }
        self.frames.push(frame);
    }

    fn add_to_totals(&mut self, frame: &Frame) {
        let totals = &mut self.totals;
        totals.frames += 1;
        totals.emulated_seconds = whole_nanoseconds(self.frame_start);
        totals.retrace_wait_seconds = whole_nanoseconds(self.waited);
        totals.bottleneck = Stage::busiest(self.busy_seconds);
        totals.texture_bytes_downloaded += frame.texture_bytes_downloaded;
        totals.texture_evictions += frame.texture_evictions;
        totals.tram_peak_bytes = totals.tram_peak_bytes.max(frame.tram_used_bytes);
    }

    /// How many there have been. The margin keeps rounding from hiding the one that was just waited for.
    fn retraces(&self) -> u64 {
        (self.shown_at() * self.timing.display.retrace_hz + 1e-6) as u64
    }

    fn wait_until(&mut self, time: f64) {
        let (now, wait) = (self.pipeline.empty_at(), (time - self.shown_at()).max(0.0));
        self.waited += wait;
        self.frame.retrace_wait_seconds += wait;
        if let Some(trace) = &mut self.pipeline.trace {
            trace.span(Track::Frames, "wait for retrace", (now, now + wait), 0.0);
            trace.waited = self.waited;
        }
    }
}

/// Equal frames should have equal times, however long the clock has run.
fn whole_nanoseconds(seconds: f64) -> f64 {
    (seconds * 1e9).round() / 1e9
}
