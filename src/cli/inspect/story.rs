//! A pixel's history in words, for the terminal and the page.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::history::{Change, Color, Entry, Fragment, Lookup, Pixel, Texturing};

/// A pixel, its entries, and how many earlier ones were left out.
pub struct Story<'a>(pub &'a Pixel, pub &'a [Entry], pub u64);

/// One thing that happened to a fragment or a buffer.
#[derive(Serialize)]
pub struct Line {
    /// How far it is indented.
    depth: usize,
    text: String,
    /// The colour that it ends in.
    color: Option<Color>,
}

impl Display for Color {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rgba([red, green, blue, alpha]) => write!(f, "({red}, {green}, {blue}, {alpha})"),
            Self::Index(index) => write!(f, "index {index}"),
        }
    }
}

impl Display for Story<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(pixel, entries, left_out) = self;
        writeln!(f, "{}", pixel.summary())?;
        if left_out > 0 {
            writeln!(f, "  The first {left_out} entries are left out.")?;
        } else if entries.is_empty() {
            writeln!(f, "  Nothing reached it in this frame.")?;
        }
        for (number, entry) in (left_out + 1..).zip(entries) {
            writeln!(f, "{number:3}. {}", entry.heading())?;
            // Only to alpha does a fragment's colour matter, among the tests that kill it.
            let is_brief = matches!(entry.killed_by, Some("depth" | "stencil"));
            for Line { depth, text, color } in
                entry.lines(pixel.samples).into_iter().filter(|line| !is_brief || line.depth == 0)
            {
                let color = color.map_or(String::new(), |color| format!(" {color}"));
                writeln!(f, "{:indent$}{text}{color}", "", indent = 7 + 2 * depth)?;
            }
        }
        Ok(())
    }
}

impl Pixel {
    pub fn summary(&self) -> String {
        let Self { x, y, window: [column, row], full_scale, color, shown: shown @ [red, green, blue], .. } = self;
        let is_as_shown = matches!(color, Color::Rgba(own) if own[..3] == *shown);
        let shown = if is_as_shown { String::new() } else { format!(", shown as ({red}, {green}, {blue})") };
        format!("Pixel {x},{y} ({column},{row} to OpenGL) is {color}{shown}, on a scale of {full_scale}")
    }
}

#[derive(Default)]
struct Lines(Vec<Line>);

impl Lines {
    fn add(&mut self, depth: usize, text: impl Into<String>, color: Option<Color>) {
        self.0.push(Line { depth, text: text.into(), color });
    }

    /// A stage that ran.
    fn stage(&mut self, text: &str, color: Option<Color>) {
        color.inspect(|_| self.add(0, text, color));
    }

    fn change<T: PartialEq + fmt::Debug>(&mut self, buffer: &str, change: Option<Change<T>>) {
        if let Some(Change { before, after }) = change.filter(|change| change.before != change.after) {
            self.add(0, format!("{buffer} {before:?} -> {after:?}"), None);
        }
    }

    fn fragment(&mut self, fragment: &Fragment, samples: u8) {
        self.stage("colour", fragment.color);
        fragment.textures.iter().for_each(|texturing| self.texturing(texturing));
        self.stage("with fragment lighting", fragment.lit);
        self.stage("with the specular colour", fragment.specular);
        if let Some(fog) = &fragment.fog {
            let fogged = percent(1.0 - fog.factor);
            self.add(0, format!("{fogged} fog at a distance of {:.3} gives", fog.distance), Some(fog.color));
        }
        if let Some(coverage) = fragment.coverage {
            self.add(0, format!("{} coverage gives", percent(coverage)), fragment.shaded);
        }
        if samples > 1 && !fragment.samples.is_empty() {
            let passed = fragment.samples.iter().filter(|sample| sample.killed_by.is_none()).count();
            self.add(
                0,
                format!("covers {} of {samples} samples, of which {passed} pass", fragment.samples.len()),
                None,
            );
        }
    }

    fn texturing(&mut self, texturing: &Texturing) {
        let id = |id: &Option<String>| id.clone().unwrap_or_else(|| "?".to_owned());
        let lod = texturing.lod.map_or(String::new(), |lod| format!(", level of detail {lod:.2}"));
        let ([s, t, r], texture) = (texturing.coordinates, id(&texturing.texture));
        let r = if r == 0.0 { String::new() } else { format!(", r {r:.4}") };
        self.add(0, format!("texture {texture} at s {s:.4}, t {t:.4}{r}{lod}"), None);
        for lookup in &texturing.levels {
            self.lookup(format!("level {}, {}", lookup.level, percent(lookup.share)), lookup);
        }
        if let Some(detail) = &texturing.detail {
            self.add(1, format!("without {}", detail.kind), Some(detail.base));
            let (Lookup { level, share, .. }, texture) = (&detail.lookup, id(&detail.texture));
            let from = format!("{} from level {level} of texture {texture}, {}", detail.kind, percent(*share));
            self.lookup(from, &detail.lookup);
        }
        self.add(1, "filtered", texturing.texel);
        self.stage("textured", texturing.color);
    }

    fn lookup(&mut self, heading: String, lookup: &Lookup) {
        self.add(1, heading, None);
        for texel in lookup.texels.iter().filter(|texel| texel.weight != 0.0) {
            let place = match texel.at {
                None => "the border colour".to_owned(),
                Some([i, j, 0]) => format!("texel {i},{j}"),
                Some([i, j, k]) => format!("texel {i},{j},{k}"),
            };
            self.add(2, format!("{} of {place}", percent(texel.weight)), Some(texel.color));
        }
    }
}

fn percent(share: f32) -> String {
    format!("{:.0}%", 100.0 * share)
}

impl Entry {
    pub fn heading(&self) -> String {
        let place = self.place.as_ref().map_or(String::new(), |place| format!("{place}: "));
        let kind = self.kind.replace('-', " ");
        let depths = self.fragment.as_ref().and_then(|fragment| fragment.depth.zip(fragment.stored_depth));
        match (self.killed_by, depths) {
            (Some("depth"), Some((own, stored))) => {
                format!("{place}{kind}, killed by the depth test ({own} against {stored})")
            }
            (Some(mask @ ("stipple" | "sample-mask")), _) => {
                format!("{place}{kind}, killed by the {}", mask.replace('-', " "))
            }
            (Some(test), _) => format!("{place}{kind}, killed by the {test} test"),
            (None, _) => format!("{place}{kind}"),
        }
    }

    /// `samples` are the visual's.
    pub fn lines(&self, samples: u8) -> Vec<Line> {
        let mut lines = Lines::default();
        self.fragment.iter().for_each(|fragment| lines.fragment(fragment, samples));
        lines.change("depth", self.depth);
        lines.change("stencil", self.stencil);
        lines.change("accumulation", self.accumulation);
        let how = self.fragment.as_ref().and_then(|fragment| fragment.combined_by);
        let how = how.map_or(String::new(), |how| format!("by {how}, "));
        match self.elsewhere {
            _ if self.killed_by.is_some() || self.buffers.is_empty() && self.before == self.after => {}
            Some(color) => {
                lines.add(0, format!("{how}the {} buffer, which is not shown, becomes", self.buffers[0]), Some(color))
            }
            None => lines.add(0, format!("{how}pixel {} ->", self.before), Some(self.after)),
        }
        lines.0
    }
}
