//! How textures, formats and times are written.

use std::collections::{BTreeMap, HashMap};

use super::origin::Key;
use super::textures::Textures;
use crate::gl::token::*;
use crate::machine::BaseFormat;
use crate::text;

/// A list in a sentence has at most so many runs of names.
const MAX_RUNS: usize = 16;

/// Each texture's id: its name in OpenGL or, where several images or objects have that name, such as `0#2`.
pub struct Names(HashMap<Key, String>);

impl Names {
    pub fn new(textures: &Textures) -> Self {
        let mut by_name = BTreeMap::<u32, Vec<Key>>::new();
        textures.records.iter().for_each(|(&key, record)| by_name.entry(record.view.name).or_default().push(key));
        let ids = by_name.iter().flat_map(|(name, keys)| {
            let id = move |nth| if keys.len() == 1 { name.to_string() } else { format!("{name}#{nth}") };
            keys.iter().zip(1..).map(move |(&key, nth)| (key, id(nth)))
        });
        Self(ids.collect())
    }

    pub fn id(&self, key: Key) -> Option<&str> {
        self.0.get(&key).map(String::as_str)
    }

    pub fn ids<'a>(&self, keys: impl IntoIterator<Item = &'a Key>) -> Vec<String> {
        keys.into_iter().filter_map(|&key| self.id(key)).map(str::to_owned).collect()
    }

    /// Such as `textures 1-8, 12 and 10`, in the order given.
    pub fn list(&self, keys: &[Key]) -> String {
        list(&self.ids(keys))
    }
}

pub fn list(ids: &[String]) -> String {
    let split = |id: &str| {
        let (stem, number) = id.rsplit_once('#').unwrap_or(("", id));
        (stem.to_owned(), number.parse::<u64>().unwrap_or(0))
    };
    let follows = |a: &String, b: &String| split(a).0 == split(b).0 && split(a).1 + 1 == split(b).1;
    let runs = ids.chunk_by(follows).flat_map(|run| run.chunks(if run.len() == 2 { 1 } else { run.len() }));
    let runs: Vec<_> = runs.collect();
    let (shown, rest) = runs.split_at(runs.len().min(MAX_RUNS));
    let word = |run: &&[String]| match run {
        [first, .., last] => format!("{first}-{}", split(last).1),
        _ => run.concat(),
    };
    let more = (!rest.is_empty()).then(|| format!("{} more", rest.iter().map(|run| run.len()).sum::<usize>()));
    let mut words: Vec<_> = shown.iter().map(word).chain(more).collect();
    let last = words.pop().unwrap_or_default();
    let noun = if ids.len() == 1 { "texture" } else { "textures" };
    if words.is_empty() { format!("{noun} {last}") } else { format!("{noun} {} and {last}", words.join(", ")) }
}

/// A number of components stands for its format.
pub fn format_name(token: u32) -> String {
    let counted = [LUMINANCE, LUMINANCE_ALPHA, RGB, RGBA].get(token.wrapping_sub(1) as usize);
    Named(counted.copied().unwrap_or(token)).to_string()
}

pub fn components(base: BaseFormat) -> &'static str {
    match base {
        BaseFormat::Alpha => "A",
        BaseFormat::Luminance => "L",
        BaseFormat::LuminanceAlpha => "LA",
        BaseFormat::Intensity => "I",
        BaseFormat::Rgb => "RGB",
        BaseFormat::Rgba => "RGBA",
        BaseFormat::Depth => "Z",
    }
}

pub fn amount(bytes: u64) -> String {
    if bytes == 0 { "nothing".to_owned() } else { text::size(bytes) }
}

/// To three figures, or to the microsecond.
pub fn milliseconds(seconds: f64) -> String {
    let decimals = [0.1, 0.01, 0.001].iter().filter(|&&limit| seconds < limit).count();
    format!("{:.decimals$} ms", seconds * 1e3)
}
