//! A timeline of the stages, written as the JSON trace events that Perfetto opens.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Frame, Stage};

/// Later events are dropped: a longer trace would be too large to open.
const MAX_EVENTS: usize = 1 << 19;

/// Like spans with less than this between them are joined, and the FIFOs' levels are sampled no more often.
const RESOLUTION: f64 = 20e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Track {
    Frames,
    Stage(Stage),
}

impl Track {
    fn index(self) -> usize {
        match self {
            Self::Frames => 0,
            Self::Stage(stage) => 1 + stage as usize,
        }
    }
}

enum Event {
    Span { track: Track, name: &'static str, start: f64, end: f64, busy: f64 },
    Frame { number: u64, start: f64, end: f64, bottleneck: Option<Stage>, tram_bytes: u64 },
    Levels { time: f64, words: f64, vertices: f64 },
}

#[derive(Default)]
pub struct Trace {
    /// What to add to the pipeline's times, which leave out the waits for retrace.
    pub(super) waited: f64,
    events: Vec<Event>,
    /// The last span of each track.
    open: [Option<usize>; 5],
    next_sample: f64,
    frames: u64,
}

impl Trace {
    pub(super) fn span(&mut self, track: Track, name: &'static str, (start, end): (f64, f64), busy: f64) {
        if end <= start || self.is_full() {
            return;
        }
        let (start, end) = (start + self.waited, end + self.waited);
        match self.open[track.index()].map(|index| &mut self.events[index]) {
            Some(Event::Span { name: last_name, end: last_end, busy: last_busy, .. })
                if *last_name == name && start - *last_end < RESOLUTION =>
            {
                *last_end = end;
                *last_busy += busy;
            }
            _ => self.push(track, Event::Span { track, name, start, end, busy }),
        }
    }

    pub(super) fn frame(&mut self, (start, end): (f64, f64), frame: &Frame) {
        if self.is_full() {
            return;
        }
        self.frames += 1;
        // A wait for retrace in the middle of the frame lies inside its span.
        let (start, end) = (start + self.waited - frame.retrace_wait_seconds, end + self.waited);
        let (number, bottleneck, tram_bytes) = (self.frames, frame.bottleneck, frame.tram_used_bytes);
        self.push(Track::Frames, Event::Frame { number, start, end, bottleneck, tram_bytes });
    }

    pub(super) fn levels(&mut self, time: f64, words: f64, vertices: f64) {
        if time >= self.next_sample && !self.is_full() {
            self.next_sample = time + RESOLUTION;
            self.events.push(Event::Levels { time: time + self.waited, words, vertices });
        }
    }

    /// The frames that it holds, if it had no room for more.
    pub fn cut_after(&self) -> Option<u64> {
        self.is_full().then_some(self.frames)
    }

    pub fn write(&self, machine: &str, out: &mut dyn Write) -> io::Result<()> {
        let label =
            |kind, track, name| json!({"ph": "M", "name": kind, "pid": 1, "tid": track, "args": {"name": name}});
        write!(out, "{{\"displayTimeUnit\":\"ms\",\"traceEvents\":[\n{}", label("process_name", 1, machine))?;
        let names = ["frames"].into_iter().chain(Stage::ALL.map(Stage::id));
        let labels = (1..).zip(names).map(|(track, name)| label("thread_name", track, name));
        for event in labels.chain(self.events.iter().flat_map(Event::to_json)) {
            write!(out, ",\n{event}")?;
        }
        let notes = json!({"format": 1, "cut_after_frame": self.cut_after()});
        writeln!(out, "\n],\"otherData\":{notes}}}")?;
        out.flush()
    }

    fn is_full(&self) -> bool {
        self.events.len() >= MAX_EVENTS
    }

    fn push(&mut self, track: Track, event: Event) {
        self.open[track.index()] = Some(self.events.len());
        self.events.push(event);
    }
}

impl Event {
    fn to_json(&self) -> Vec<Value> {
        // Both ends are rounded to whole nanoseconds, so that neighbours never overlap.
        let ns = |seconds: f64| (seconds * 1e9).round();
        let span = |track: Track, name: &str, start, end, args| {
            let (ts, dur) = (ns(start) / 1e3, (ns(end) - ns(start)) / 1e3);
            json!({"ph": "X", "name": name, "pid": 1, "tid": track.index() + 1, "ts": ts, "dur": dur, "args": args})
        };
        let counter = |name, time, args| json!({"ph": "C", "name": name, "pid": 1, "ts": ns(time) / 1e3, "args": args});
        match *self {
            Self::Span { track, name, start, end, busy } => {
                vec![span(track, name, start, end, json!({"busy_us": ns(busy) / 1e3}))]
            }
            Self::Frame { number, start, end, bottleneck, tram_bytes } => vec![
                span(Track::Frames, &format!("frame {number}"), start, end, json!({"bottleneck": bottleneck})),
                counter("texture memory", end, json!({"bytes": tram_bytes})),
            ],
            Self::Levels { time, words, vertices } => vec![
                counter("command FIFO", time, json!({"words": words as u64})),
                counter("geometry-raster FIFO", time, json!({"vertices": vertices as u64})),
            ],
        }
    }
}
