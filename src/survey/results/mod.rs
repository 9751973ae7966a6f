//! What the survey printed. docs/survey.md describes the format.
//!
//! A fault costs only the case that it lies in, and leaves a note that names the line.

mod about;
mod lines;
mod picture;

use std::collections::BTreeMap;
use std::str::FromStr;

pub use about::{About, Origin, VisualSizes};
use lines::Item;
#[cfg(any(test, fuzzing))]
pub use lines::write;
pub use picture::Picture;

use crate::machine::{ColorModel, Visual};

/// The newest version of the format.
pub const FORMAT: u32 = 1;
/// Results come to about 70 KB. The rest is room for what surrounds them.
pub const MAX_BYTES: u64 = 8 << 20;
pub const MAX_VALUES: usize = 16;
const MAX_CASES: usize = 512;
const MAX_NOTES: usize = 20;
/// The case that describes the run.
const ABOUT: &str = "about";

/// Why nothing could be read. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum ResultsError {
    #[error("the file is larger than the limit of {MAX_BYTES} bytes")]
    TooLarge,
    #[error("it holds no results: their lines start with @0001:tramline-survey. {0}")]
    Nothing(&'static str),
    #[error("line {second} is of another run than line {first}; keep each run in a file of its own")]
    TwoRuns { first: usize, second: usize },
    #[error("line {line}: the results have format version {format:.20}, and this release reads {FORMAT}")]
    Format { line: usize, format: String },
    #[error("{0}, so the results do not say what they were run on")]
    NoAbout(String),
    #[error("line {0}: there are more cases than the limit of {MAX_CASES}")]
    TooManyCases(usize),
}

pub struct Results {
    /// The release of Tramline that wrote the program.
    pub release: String,
    pub about: About,
    pub cases: Vec<CaseResult>,
    /// What could not be read.
    pub notes: Vec<String>,
}

pub struct CaseResult {
    pub name: String,
    pub fingerprint: String,
    /// Where it starts in the file.
    pub line: usize,
    pub ending: Ending,
    pub visual: Option<Visual>,
    pub outcome: Outcome,
}

#[derive(Clone, PartialEq)]
pub enum Ending {
    Ran,
    Skipped(String),
    Crashed(String),
    TimedOut,
}

/// What a case gave, on a board or in a replay.
#[derive(Clone, Default, PartialEq)]
pub struct Outcome {
    /// By the numbers of the steps.
    pub errors: BTreeMap<usize, u32>,
    pub values: BTreeMap<usize, Vec<f64>>,
    pub picture: Option<Picture>,
    /// The time of a rate's work.
    pub seconds: Option<f64>,
}

impl Results {
    pub fn read(bytes: &[u8]) -> Result<Self, ResultsError> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(ResultsError::TooLarge);
        }
        let mut items = lines::read(bytes)?.into_iter();
        let release = match items.next().ok_or_else(|| ResultsError::Nothing(advice(bytes)))? {
            Item::Gap(fault) => return Err(ResultsError::NoAbout(fault)),
            Item::Record { line, text } => release_in(line, &text)?,
        };
        let mut reader = Reader::default();
        items.try_for_each(|item| reader.take(item))?;
        reader.finish(release)
    }
}

/// What a file without results is likely to be.
fn advice(bytes: &[u8]) -> &'static str {
    let holds = |text: &str| memchr::memmem::find(bytes, text.as_bytes()).is_some();
    match bytes {
        [] => "This file is empty",
        [0x1f, 0x8b | 0x9d | 0x1e, ..] | [b'P', b'K', 3, 4, ..] => "Uncompress this file first",
        _ if holds("QDAwMDE6") || holds("Encoding: base64") || holds("\nbegin 6") || bytes.starts_with(b"begin 6") => {
            "They are encoded here: save the attachment from the mail first"
        }
        _ if holds("#define CASE_SECONDS") => "This is the survey's source: build it, and run ./survey > results.txt",
        _ => "They are the survey's standard output: ./survey > results.txt",
    }
}

fn release_in(line: usize, text: &str) -> Result<String, ResultsError> {
    match text.split(',').collect::<Vec<_>>()[..] {
        ["tramline-survey", format, release, ..] if format.parse() == Ok(FORMAT) => Ok(format!("{release:.20}")),
        ["tramline-survey", format, ..] => Err(ResultsError::Format { line, format: format.into() }),
        _ => Err(ResultsError::NoAbout(format!("line {line} is not the survey's first"))),
    }
}

#[derive(Default)]
struct Reader {
    about: About,
    cases: Vec<CaseResult>,
    notes: Vec<String>,
    /// The case whose records are being read. After a fault there is none until the next begins.
    open: Option<CaseResult>,
    is_lost: bool,
    is_done: bool,
    last_line: usize,
}

impl Reader {
    fn take(&mut self, item: Item) -> Result<(), ResultsError> {
        let (line, text) = match item {
            Item::Record { line, text } => (line, text),
            Item::Gap(fault) => return self.lose(fault),
        };
        self.last_line = line;
        let fields: Vec<&str> = text.split(',').collect();
        if let ["case", name, fingerprint] = fields[..] {
            if self.open.is_some() {
                self.lose(format!("line {line}: a case starts before the last has ended"))?;
            } else if self.cases.len() == MAX_CASES {
                return Err(ResultsError::TooManyCases(line));
            }
            let (name, fingerprint) = (format!("{name:.40}"), format!("{fingerprint:.8}"));
            let (ending, outcome) = (Ending::Ran, Outcome::default());
            (self.open, self.is_lost) =
                (Some(CaseResult { name, fingerprint, line, ending, visual: None, outcome }), false);
        } else if fields == ["done"] {
            self.is_done = true;
        } else if !self.is_lost && self.record(&fields).is_none() {
            self.lose(format!("line {line}: this `{:.20}` record cannot be read", fields[0]))?;
        }
        Ok(())
    }

    fn record(&mut self, fields: &[&str]) -> Option<()> {
        let case = self.open.as_mut()?;
        let outcome = &mut case.outcome;
        match *fields {
            ["visual", ref sizes @ ..] => case.visual = Some(visual(numbers(sizes)?)),
            ["error", step, code] => {
                _ = outcome.errors.insert(step.parse().ok()?, code.parse().ok().filter(|&code| code != 0)?)
            }
            ["values", step, ref values @ ..] if values.len() <= MAX_VALUES => {
                let finite = |value: &&str| value.parse().ok().filter(|value: &f64| value.abs() <= 1e30);
                outcome.values.insert(step.parse().ok()?, values.iter().map(finite).collect::<Option<_>>()?);
            }
            ["picture", columns, rows, bytes, pixels] => {
                outcome.picture = Some(Picture::unpack(numbers(&[columns, rows])?, bytes.parse().ok()?, pixels)?);
            }
            ["seconds", seconds] => outcome.seconds = Some(seconds.parse().ok().filter(|s| (1e-12..1e4).contains(s))?),
            ["string", name, text] if case.name == ABOUT => _ = self.about.strings.insert(name.into(), unescape(text)?),
            ["screen", width, height] => self.about.screen = numbers::<u16, 2>(&[width, height])?.map(u32::from),
            ["visuals", ref all @ ..] => {
                self.about.visuals = all.iter().map(|one| VisualSizes::parse(one)).collect::<Option<_>>()?
            }
            ["end", ref how @ ..] => {
                case.ending = ending(how)?;
                self.cases.extend(self.open.take());
            }
            _ => return None,
        }
        Some(())
    }

    /// Drops the case that a fault lies in.
    fn lose(&mut self, fault: String) -> Result<(), ResultsError> {
        if self.cases.is_empty() {
            return Err(ResultsError::NoAbout(fault));
        }
        self.is_lost = true;
        self.notes.push(match self.open.take() {
            Some(case) => format!("{fault}, so the case {} is left out", case.name),
            None => format!("{fault}, so a case may be left out"),
        });
        Ok(())
    }

    fn finish(mut self, release: String) -> Result<Results, ResultsError> {
        if self.notes.len() > MAX_NOTES {
            let more = self.notes.drain(MAX_NOTES..).count();
            self.notes.push(format!("there are {more} more such faults"));
        }
        let cut = format!("line {}: the results are cut short", self.last_line.max(1));
        if self.open.is_some() || self.cases.is_empty() {
            self.lose(cut)?;
        } else if !self.is_done && !self.is_lost {
            self.notes.push(cut);
        }
        let Self { about, mut cases, notes, .. } = self;
        let first = cases.remove(0);
        match first.ending {
            Ending::Ran if first.name == ABOUT && about.strings.contains_key("renderer") => {
                Ok(Results { release, about, cases, notes })
            }
            ending => Err(ResultsError::NoAbout(format!("line {}: the first case {}", first.line, ending.describe()))),
        }
    }
}

impl Ending {
    /// What follows "the case".
    pub fn describe(&self) -> String {
        match self {
            Self::Ran => "ran".into(),
            Self::Skipped(reason) => format!("was skipped ({reason})"),
            Self::Crashed(how) => format!("crashed ({how})"),
            Self::TimedOut => "timed out".into(),
        }
    }
}

fn ending(fields: &[&str]) -> Option<Ending> {
    let short = |text| unescape(text).map(|text| format!("{text:.100}"));
    match *fields {
        ["ran"] => Some(Ending::Ran),
        ["timed-out"] => Some(Ending::TimedOut),
        ["skipped", reason] => short(reason).map(Ending::Skipped),
        ["crashed", how] => short(how).map(Ending::Crashed),
        _ => None,
    }
}

fn numbers<T: FromStr, const N: usize>(fields: &[&str]) -> Option<[T; N]> {
    fields.iter().map(|field| field.parse().ok()).collect::<Option<Vec<T>>>()?.try_into().ok()
}

fn visual([red, green, blue, alpha, buffers, depth, stencil, accum, samples]: [u8; 9]) -> Visual {
    let (color, double_buffered) = (ColorModel::Rgba(red, green, blue, alpha), buffers != 0);
    Visual { color, double_buffered, depth, stencil, accum, samples, ..Visual::default() }
}

/// Undoes `put_text`. Whatever is not printable ASCII becomes a question mark.
fn unescape(field: &str) -> Option<String> {
    let mut parts = field.split('%');
    let mut text = parts.next()?.replace('+', " ");
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        let byte = u8::from_str_radix(code, 16).ok()?;
        text.push(if (b' '..=b'~').contains(&byte) { byte.into() } else { '?' });
        text += &rest.replace('+', " ");
    }
    Some(text)
}
