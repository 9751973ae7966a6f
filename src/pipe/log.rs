//! What a program has met: quirks, GL errors and warnings. Each is described once and then only counted.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use super::lock;
use super::report::{ErrorCount, QuirkCount, Warning};
use crate::board::Probe;
use crate::machine::Quirk;

/// Past so many subjects of one kind of warning, the rest are counted with the last.
const MAX_SUBJECTS: usize = 16;

pub struct Log {
    pub(super) frames: AtomicU64,
    /// The line of the scene that is making calls, or 0.
    pub(super) line: AtomicU32,
    /// The IRIS GL function that is making calls, or nothing.
    caller: Mutex<String>,
    pub(super) probe: OnceLock<Arc<dyn Probe>>,
    quirks: Vec<(AtomicU64, OnceLock<QuirkCount>)>,
    errors: Mutex<Vec<ErrorCount>>,
    warnings: Mutex<HashMap<&'static str, Vec<(u64, Warning)>>>,
}

impl Log {
    pub(super) fn new() -> Self {
        Self {
            frames: AtomicU64::new(0),
            line: AtomicU32::new(0),
            caller: Mutex::default(),
            probe: OnceLock::new(),
            quirks: Quirk::ALL.iter().map(|_| Default::default()).collect(),
            errors: Mutex::default(),
            warnings: Mutex::default(),
        }
    }

    pub fn set_caller(&self, name: &str) {
        name.clone_into(&mut lock(&self.caller));
    }

    pub fn has_caller(&self) -> bool {
        !lock(&self.caller).is_empty()
    }

    pub fn caller(&self) -> Option<String> {
        Some(lock(&self.caller).clone()).filter(|name| !name.is_empty())
    }

    pub fn line(&self) -> Option<u32> {
        Some(self.line.load(Relaxed)).filter(|&line| line != 0)
    }

    /// Attaches one to the board, which must not have had a command yet.
    pub fn set_probe(&self, probe: Arc<dyn Probe>) {
        self.probe.get_or_init(|| probe);
    }

    /// How often each of [`Quirk::ALL`] has fired.
    pub fn quirk_counts(&self) -> Vec<u64> {
        self.quirks.iter().map(|(count, _)| count.load(Relaxed)).collect()
    }

    /// The name by which the program knows a call.
    fn name_of(&self, call: &str) -> String {
        self.caller().unwrap_or_else(|| call.to_owned())
    }

    /// `error` is the GL error with which the quirk refused the call, if it did.
    pub(super) fn fire(&self, quirk: Quirk, call: &str, error: Option<&str>, message: impl FnOnce() -> String) {
        let first_call = (!self.has_fired(quirk)).then(|| self.name_of(call));
        self.fire_in(self.frames.load(Relaxed) + 1, quirk, first_call.as_deref().unwrap_or(call), error, message);
    }

    /// [`Self::fire`] for the board, which may be frames behind the host.
    pub(super) fn fire_in(
        &self,
        frame: u64,
        quirk: Quirk,
        call: &str,
        error: Option<&str>,
        message: impl FnOnce() -> String,
    ) {
        let (count, first) = &self.quirks[quirk as usize];
        let first = first.get_or_init(|| {
            let message = message();
            tracing::info!(quirk = quirk.id(), call, "{message}");
            QuirkCount {
                id: quirk,
                count: 0,
                first_call: call.to_owned(),
                first_frame: frame,
                error: error.map(str::to_owned),
                message,
                inferred: quirk.is_inferred(),
                broken_rule: quirk.is_rule(),
            }
        });
        count.fetch_add(1, Relaxed);
        tracing::trace!(quirk = quirk.id(), call, first_call = first.first_call);
    }

    pub(super) fn refuse(&self, call: &str, error: &str, quirk: Option<Quirk>, message: impl FnOnce() -> String) {
        let (call, mut errors) = (&*self.name_of(call), lock(&self.errors));
        tracing::debug!(call, error);
        let known = errors.iter().position(|seen| seen.quirk == quirk && seen.call == call && seen.error == error);
        let index = known.unwrap_or_else(|| {
            let message = message();
            tracing::warn!(call, error, "{message}");
            let (call, error) = (call.to_owned(), error.to_owned());
            errors.push(ErrorCount { call, error, count: 0, message, quirk, first_line: self.line() });
            errors.len() - 1
        });
        errors[index].count += 1;
        if let Some(quirk) = quirk {
            self.fire(quirk, call, Some(error), || errors[index].message.clone());
        }
    }

    /// Notes a failure that OpenGL keeps quiet about. Each `subject` of a `kind` is described once.
    pub fn warn(&self, kind: &'static str, subject: impl Hash, message: impl FnOnce() -> String) {
        let mut hasher = DefaultHasher::new();
        subject.hash(&mut hasher);
        let subject = hasher.finish();

        let mut warnings = lock(&self.warnings);
        let seen = warnings.entry(kind).or_default();
        let known = seen.iter().position(|(other, _)| *other == subject);
        if known.is_none() && seen.len() < MAX_SUBJECTS {
            let message = message();
            tracing::warn!(kind, "{message}");
            seen.push((subject, Warning { id: kind.to_owned(), count: 0, message }));
        }
        let index = known.unwrap_or(seen.len() - 1);
        seen[index].1.count += 1;
    }

    /// Warns of a quirk whose outcome is unknown, under its id.
    pub(super) fn warn_of(&self, quirk: Quirk, what: impl FnOnce() -> String) {
        self.warn(quirk.id(), (), || format!("{}. {} That fault is not emulated", what(), quirk.cause()));
    }

    pub(super) fn has_fired(&self, quirk: Quirk) -> bool {
        self.quirks[quirk as usize].0.load(Relaxed) > 0
    }

    pub(super) fn quirks(&self) -> Vec<QuirkCount> {
        let counted = |(count, first): &(AtomicU64, OnceLock<QuirkCount>)| {
            Some(QuirkCount { count: count.load(Relaxed), ..first.get()?.clone() })
        };
        self.quirks.iter().filter_map(counted).collect()
    }

    pub(super) fn errors(&self) -> Vec<ErrorCount> {
        lock(&self.errors).clone()
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let mut warnings: Vec<_> = lock(&self.warnings).values().flatten().map(|(_, seen)| seen.clone()).collect();
        warnings.sort_by(|a, b| a.id.cmp(&b.id));
        warnings
    }
}
