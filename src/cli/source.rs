//! What an INPUT on the command line stands for.

use std::path::{Path, PathBuf};

use super::flags::USUAL_MACHINE;
use super::{Result, terminal};
use crate::demos::DEMOS;
use crate::formats::output::Claims;
use crate::formats::scene::Access;
use crate::machine::Machine;
use crate::pipe::Drawable;
use crate::replay::Input;
pub use crate::replay::{Playback, Source, USUAL_FRAME_SECONDS, shown_seconds};
use crate::text;

/// A PAL picture in square pixels.
const DEMO_SIZE: [u32; 2] = [768, 576];

/// An input, and the machine that it starts on.
#[derive(clap::Args)]
pub struct Choice {
    /// A scene, capture or image, or the name of a built-in (see `tramline demos`)
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub input: PathBuf,
    /// A machine's id (see `tramline machines`), or a profile file [default: a capture's own, or ir]
    #[arg(short, long, env = "TRAMLINE_MACHINE")]
    machine: Option<String>,
}

impl Choice {
    pub fn open(&self, flags: &Flags) -> Result<(Source, Machine)> {
        let source = Source::open(&self.input, flags)?;
        // An empty variable counts as unset, as it does for `run`.
        let name = self.machine.as_deref().filter(|name| !name.is_empty());
        let machine = super::machines::load(name.unwrap_or_else(|| source.usual_machine()))?;
        Ok((source, machine))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
#[group(id = "source")]
pub struct Flags {
    /// The size of a demo's window [default: 768x576]
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Let a scene load images from outside its own folder
    #[arg(long)]
    allow_outside_images: bool,
}

fn parse_size(size: &str) -> std::result::Result<[u32; 2], String> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=Drawable::MAX_SIDE).contains(side));
    let sides = size.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("expected a size such as 1280x1024, with sides from 1 to {}", Drawable::MAX_SIDE))
}

impl Source {
    /// A file comes before a built-in of the same name. Says on stderr if a capture was cut short.
    pub fn open(path: &Path, flags: &Flags) -> Result<Self> {
        let word = path.to_string_lossy();
        if let Some(demo) = DEMOS.iter().find(|demo| demo.name.eq_ignore_ascii_case(&word) && !path.is_file()) {
            return Ok(Self::Demo(demo, flags.size.unwrap_or(DEMO_SIZE)));
        }
        let access = if flags.allow_outside_images { Access::Anywhere } else { Access::OwnFolder };
        let input = Input::open_with(path, access).map_err(|error| {
            if !error.is_missing() {
                return error.to_string();
            }
            let nearest = text::suggest(&word, DEMOS.iter().map(|demo| demo.name).chain(Input::scenes()));
            let word = text::printable(&word);
            format!("there is no file, demo or built-in scene `{word}`{nearest} (`tramline demos` lists the built-ins)")
        })?;
        if flags.size.is_some() {
            return Err("--size is for demos: a scene, capture or image has a size of its own".into());
        }
        if let Some(notice) = input.notice() {
            notice.lines().for_each(terminal::complain);
        }
        Ok(Self::File(input))
    }

    /// A capture is a stranger's data, so it may name a built-in machine but no file.
    fn usual_machine(&self) -> &'static str {
        let Self::File(input) = self else { return USUAL_MACHINE };
        let Some(own) = input.machine() else { return USUAL_MACHINE };
        Machine::ids().find(|&id| id == own).unwrap_or_else(|| {
            terminal::complain(format_args!(
                "the capture was made on `{own}`, which is not built in, so it plays on {USUAL_MACHINE}; \
                 give the profile with --machine"
            ));
            USUAL_MACHINE
        })
    }

    /// Keeps outputs off the files that it was read from.
    pub fn protect(&self, claims: &mut Claims) {
        if let Self::File(input) = self {
            input.protect(claims);
        }
    }
}
