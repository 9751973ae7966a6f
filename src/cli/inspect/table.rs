//! An inspection, for the terminal.

use std::fmt::{self, Display, Formatter};

use super::findings::{Draw, Heading, Inspection, Texture};
use super::names::{amount, list, milliseconds};
use super::story::Story;
use crate::cli::terminal::{table, wrap};
use crate::text::{printable, size};

/// An inspection, with at most so many rows in each table.
pub struct Tables<'a>(pub &'a Inspection, pub usize);

impl Display for Tables<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(inspection, top) = self;
        let Heading { input, machine, frame, .. } = &inspection.heading;
        writeln!(f, "{} on {}, frame {frame}", printable(input), printable(machine))?;
        inspection.verdicts().iter().try_for_each(|verdict| f.write_str(&wrap(verdict, 2)))?;
        if !inspection.textures.is_empty() {
            self.textures(f)?;
        }
        if !inspection.draws.is_empty() && top > 0 {
            self.draws(f)?;
        }
        if !inspection.advice.is_empty() {
            writeln!(f, "\nAdvice, each from a replay")?;
            inspection.advice.iter().try_for_each(|advice| write!(f, "  -{}", &wrap(&advice.sentence, 4)[3..]))?;
        }
        match &inspection.pixel {
            Some(pixel) => write!(f, "\n{}", Story(pixel, &inspection.history, inspection.left_out.history)),
            None => Ok(()),
        }
    }
}

impl Tables<'_> {
    fn textures(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(Inspection { textures, tram, left_out, .. }, top) = self;
        let heads = "Texture,Asked,Stored,Levels,Pages,Chips,Residency,Draws,Downloads,Evictions,Time,Quirks";
        let (shown, rest) = textures.split_at(top.min(textures.len()));
        if !shown.is_empty() {
            write!(f, "\n{}", headed(heads, shown.iter().map(|texture| texture_row(texture, tram.chips))))?;
            let seconds = rest.iter().fold(0.0, |sum, texture| sum + texture.seconds);
            more(f, rest.len() as u64, seconds)?;
        }
        if left_out.textures {
            writeln!(f, "The frame loads too many images to list them all.")?;
        }
        let faults = textures.iter().flat_map(|texture| texture.faults.iter().map(move |fault| (&texture.id, fault)));
        faults.take(top).try_for_each(|(id, fault)| f.write_str(&wrap(&format!("Texture {id}: {fault}"), 2)))
    }

    fn draws(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Self(Inspection { draws, left_out, totals, .. }, top) = self;
        let heads = "Draw,Textures,Vertices,Fragments,Downloaded,Time,Share,Bottleneck";
        let (shown, rest) = draws.split_at(top.min(draws.len()));
        write!(f, "\n{}", headed(heads, shown.iter().map(|draw| draw_row(draw, totals.emulated_seconds))))?;
        let seconds = rest.iter().fold(left_out.draw_seconds, |sum, draw| sum + draw.seconds);
        more(f, rest.len() as u64 + left_out.draws, seconds)
    }
}

impl Inspection {
    /// The frame in a few sentences.
    pub fn verdicts(&self) -> Vec<String> {
        let time = match self.totals.bottleneck {
            Some(stage) => format!(
                "The frame takes {}, and its bottleneck is {stage}.",
                milliseconds(self.totals.emulated_seconds)
            ),
            None if self.draws.is_empty() => "The frame gives the board no work.".to_owned(),
            None => "This machine keeps no time.".to_owned(),
        };
        let memory = if self.textures.is_empty() { "It uses no texture.".to_owned() } else { self.memory() };
        [Some(time), Some(memory), self.thrashers(), self.troubles()].into_iter().flatten().collect()
    }

    fn memory(&self) -> String {
        let Self { totals, tram, .. } = self;
        let chips = if tram.chips > 1 { format!(" in {} chips", tram.chips) } else { String::new() };
        let evictions = match totals.texture_evictions {
            0 => String::new(),
            count => format!(", with {}", counted(count, "eviction")),
        };
        format!(
            "The textures that it draws need {} pages{chips}, of {} ({}). It downloads {}{evictions}.",
            joined(&tram.pages_needed, "/"),
            tram.pages,
            size(tram.capacity_bytes),
            amount(totals.texture_bytes_downloaded),
        )
    }

    fn thrashers(&self) -> Option<String> {
        let Self { tram, thrashing, .. } = self;
        let fits = tram.pages_needed.iter().sum::<u64>() <= tram.pages * tram.chips as u64;
        let hope = if fits { "" } else { " No order of loads could make them fit." };
        (!thrashing.is_empty()).then(|| {
            format!("Thrashing, each evicted and downloaded again within the frame: {}.{hope}", list(thrashing))
        })
    }

    fn troubles(&self) -> Option<String> {
        let errors = self.errors.iter().map(|error| error.count).sum();
        let kinds = [(errors, "GL error"), (self.warnings.len() as u64, "warning")];
        let met: Vec<_> =
            kinds.iter().filter(|&&(count, _)| count > 0).map(|&(count, noun)| counted(count, noun)).collect();
        (!met.is_empty()).then(|| format!("The replay has met {} so far, which --json lists.", met.join(" and ")))
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn headed(heads: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    table(&Vec::from_iter(std::iter::once(heads.split(',').map(str::to_owned).collect()).chain(rows)))
}

fn more(f: &mut Formatter<'_>, count: u64, seconds: f64) -> fmt::Result {
    match count {
        0 => Ok(()),
        _ => writeln!(f, "and {count} more, which take {} (--top shows more)", milliseconds(seconds)),
    }
}

fn joined<T: ToString>(items: &[T], gap: &str) -> String {
    if items.is_empty() { "-".to_owned() } else { items.iter().map(T::to_string).collect::<Vec<_>>().join(gap) }
}

/// A depth of 1 goes unsaid.
fn sides<T: ToString + PartialEq + From<u8>>(size: &[T; 3]) -> String {
    joined(&size[..if size[2] == 1.into() { 2 } else { 3 }], "x")
}

fn texture_row(texture: &Texture, all_chips: usize) -> Vec<String> {
    let asked = texture.asked.as_ref().map(|it| format!("{} {}", sides(&it.size), it.format.trim_start_matches("GL_")));
    let stored = texture.stored.as_ref().map(|stored| {
        let is_as_asked = texture.asked.as_ref().is_some_and(|asked| sides(&asked.size) == sides(&stored.size));
        let size = if is_as_asked { String::new() } else { sides(&stored.size) + " " };
        format!("{size}{} {}", stored.components, joined(&stored.bits, "/"))
    });
    let kinds = [("DETAIL", " (detail)"), ("1D", " (1D)")];
    let kind = kinds.iter().find(|(word, _)| texture.target.contains(word)).map_or("", |(_, kind)| kind);
    let &Texture { chips, first_chip: first, .. } = texture;
    vec![
        format!("{}{kind}", texture.id),
        joined(asked.as_slice(), ""),
        joined(stored.as_slice(), ""),
        texture.levels.to_string(),
        texture.pages.to_string(),
        match chips {
            _ if chips == 0 || chips == all_chips => chips.to_string(),
            1 => format!("1 ({first})"),
            _ => format!("{chips} ({first}-{})", first + chips - 1),
        },
        texture.residency.to_owned(),
        texture.draws.to_string(),
        match texture.downloads {
            0 => "0".to_owned(),
            count => format!("{count}, {}", size(texture.bytes_downloaded)),
        },
        texture.evictions.to_string(),
        milliseconds(texture.seconds),
        joined(&texture.quirks, ", "),
    ]
}

fn draw_row(draw: &Draw, frame_seconds: f64) -> Vec<String> {
    let bytes = Some(draw.texture_bytes_downloaded).filter(|&bytes| bytes > 0).map(size);
    let share = (frame_seconds > 0.0).then(|| format!("{:.1}%", 100.0 * draw.seconds / frame_seconds));
    vec![
        draw.label.clone(),
        joined(&draw.textures[..draw.textures.len().min(4)], ","),
        draw.vertices.to_string(),
        draw.fragments.to_string(),
        joined(bytes.as_slice(), ""),
        milliseconds(draw.seconds),
        joined(share.as_slice(), ""),
        joined(draw.bottleneck.as_slice(), ""),
    ]
}
