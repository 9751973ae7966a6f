//! Finds profiles, built in or on disk, and follows `extends`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::Machine;
use super::profile::Profile;
use super::section::Conflict;
use crate::text;

const MAX_FILE_BYTES: u64 = 256 << 10;
const MAX_NESTING: usize = 16;
const MAX_EXTENDS: usize = 16;

/// What a profile extends if it does not say.
const ROOT: &str = "opengl";

/// The ids and texts of the files in machines/.
pub(super) const MACHINES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/machines.rs"));

/// What several machines share. A profile can extend one, but none is a machine.
const FAMILIES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/families.rs"));

/// Each workstation's name, and the place in [`MACHINES`] of the board that it stands for.
static WORKSTATIONS: LazyLock<Vec<(String, usize)>> = LazyLock::new(|| {
    let names = |text| read(text).map(|profile| profile.workstations).unwrap_or_default();
    let of_machine = |(index, &(_, text))| names(text).into_iter().map(move |name| (name, index));
    MACHINES.iter().enumerate().flat_map(of_machine).collect()
});

/// Why a machine could not be loaded. The message names the file and, where there is one, the line.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", text::printable(.0))]
pub struct ProfileError(String);

/// Where a profile comes from.
#[derive(Clone, PartialEq)]
enum Origin {
    BuiltIn(&'static (&'static str, &'static str)),
    File(PathBuf),
}

impl Origin {
    /// A built-in id wins over a file of the same name, which `./` reaches. A workstation's name does not.
    fn find(name: &str, folder: &Path, families: &'static [(&str, &str)]) -> Result<Self, String> {
        if let Some(entry) = MACHINES.iter().chain(families).find(|(id, _)| text::same_name(id, name.trim())) {
            return Ok(Self::BuiltIn(entry));
        }
        let path = folder.join(name);
        if path.is_file() || path.extension().is_some() || name.contains(std::path::is_separator) {
            return Ok(Self::File(path));
        }
        if let Some(&(_, index)) = WORKSTATIONS.iter().find(|(known, _)| text::same_name(known, name.trim())) {
            return Ok(Self::BuiltIn(&MACHINES[index]));
        }
        let workstations = || WORKSTATIONS.iter().map(|(name, _)| name.as_str());
        let ids = || MACHINES.iter().chain(families).map(|&(id, _)| id).chain(workstations());
        let hint = match text::suggest(name, ids()) {
            hint if hint.is_empty() => {
                format!("; give a profile's file, or one of {}", Vec::from_iter(ids()).join(", "))
            }
            hint => hint,
        };
        Err(format!("there is no machine `{name:.80}`{hint}"))
    }

    fn id(&self) -> String {
        match self {
            Self::BuiltIn((id, _)) => (*id).to_owned(),
            Self::File(path) => text::printable(&path.file_stem().unwrap_or_default().to_string_lossy()),
        }
    }

    fn label(&self) -> String {
        match self {
            Self::BuiltIn((id, _)) => format!("{id}.ron"),
            Self::File(path) => path.display().to_string(),
        }
    }

    fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    fn folder(&self) -> &Path {
        match self {
            Self::BuiltIn(_) => Path::new(""),
            Self::File(path) => path.parent().unwrap_or(path),
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(a), Self::File(b)) => {
                fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
            }
            _ => self == other,
        }
    }

    fn text(&self) -> Result<String, String> {
        match self {
            Self::BuiltIn((_, text)) => Ok((*text).to_owned()),
            Self::File(path) => text::read(path, MAX_FILE_BYTES).map_err(|error| format!("{}: {error}", self.label())),
        }
    }
}

/// A profile's text, kept to say where a fault lies.
struct ProfileText {
    origin: Origin,
    text: String,
}

impl ProfileText {
    /// The file and line at which `key` is given, if it is.
    fn place_of(&self, key: &str) -> Option<String> {
        let ends_in_key = |part: &str| {
            let mut words = part.trim_end().rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_');
            words.next().is_some_and(|word| text::same_name(word, key))
        };
        let has_key =
            |line: &str| line.split("//").next().is_some_and(|code| code.rsplit(':').skip(1).any(ends_in_key));
        Some(format!("{}:{}", self.origin.label(), self.text.lines().position(has_key)? + 1))
    }
}

pub(super) fn load(name: &str) -> Result<Machine, ProfileError> {
    let origin = Origin::find(name, Path::new(""), &[]).map_err(ProfileError)?;
    let text = origin.text().map_err(ProfileError)?;
    build(ProfileText { origin, text }, true).map_err(ProfileError)
}

/// Text has no folder, so it can extend only what is built in.
pub(super) fn parse(id: &str, text: &str) -> Result<Machine, ProfileError> {
    let origin = Origin::File(format!("{id}.ron").into());
    let text = match text.len() as u64 {
        ..=MAX_FILE_BYTES => text::decode(text.as_bytes()),
        _ => Err(text::TextError::TooLarge(MAX_FILE_BYTES)),
    };
    let text = text.map_err(|error| ProfileError(format!("{}: {error}", origin.label())))?;
    build(ProfileText { origin, text }, false).map_err(ProfileError)
}

pub(super) fn amend(mut machine: Machine, changes: &str) -> Result<Machine, String> {
    // The text is our own, so its line and column would tell a user nothing.
    let without_place = |cause: String| cause.split_once(' ').map_or(cause.clone(), |(_, cause)| cause.to_owned());
    read(changes).map_err(without_place)?.apply(&mut machine);
    machine.finish().map_err(|conflict| conflict.cause)
}

fn build(source: ProfileText, may_read_files: bool) -> Result<Machine, String> {
    let id = source.origin.id();
    let (profiles, sources): (Vec<_>, Vec<_>) = lineage(source, may_read_files)?.into_iter().unzip();
    let name = profiles[0].name.clone().unwrap_or_else(|| id.clone());
    let mut machine = Machine::blank(id, name);
    machine.workstations = profiles[0].workstations.clone();
    if may_read_files {
        machine.files = sources.iter().filter_map(|source| source.origin.file().map(Into::into)).collect();
    }
    profiles.into_iter().rev().for_each(|profile| profile.apply(&mut machine));
    machine.finish().map_err(|Conflict { sections, cause }| {
        let place = sources.iter().find_map(|source| sections.iter().find_map(|section| source.place_of(section)));
        format!("{}: {cause}", place.unwrap_or_else(|| sources[0].origin.label()))
    })
}

/// A profile and its ancestors, nearest first.
fn lineage(mut source: ProfileText, may_read_files: bool) -> Result<Vec<(Profile, ProfileText)>, String> {
    let (mut lineage, mut visited) = (Vec::new(), Vec::new());
    loop {
        let ProfileText { origin, text } = &source;
        let profile = read(text).map_err(|cause| format!("{}:{cause}", origin.label()))?;
        if matches!(origin, Origin::BuiltIn((ROOT, _))) {
            lineage.push((profile, source));
            return Ok(lineage);
        }
        let blame = |cause| format!("{}: {cause}", source.place_of("extends").unwrap_or_else(|| origin.label()));
        visited.push(origin.clone());
        let parent =
            Origin::find(profile.extends.as_deref().unwrap_or(ROOT), origin.folder(), FAMILIES).map_err(blame)?;
        check_parent(&parent, &visited, may_read_files).map_err(blame)?;
        let parent = ProfileText { text: parent.text().map_err(blame)?, origin: parent };
        lineage.push((profile, std::mem::replace(&mut source, parent)));
    }
}

fn check_parent(parent: &Origin, children: &[Origin], may_read_files: bool) -> Result<(), String> {
    let Origin::File(path) = parent else { return Ok(()) };
    if !may_read_files {
        Err("a profile given as text can extend only a built-in one".to_owned())
    } else if children.iter().any(|child| child.is_same(parent)) {
        let circle: Vec<_> = children.iter().chain([parent]).map(Origin::label).collect();
        Err(format!("`extends` runs in a circle: {}", circle.join(" -> ")))
    } else if children.len() >= MAX_EXTENDS {
        Err(format!("`extends` passes through more than the limit of {MAX_EXTENDS} files"))
    } else if path.exists() && !path.is_file() {
        // A pipe or a terminal would keep us waiting.
        Err(format!("{} is not a regular file", path.display()))
    } else {
        Ok(())
    }
}

/// An error starts with the line and column.
fn read(text: &str) -> Result<Profile, String> {
    if text.trim().is_empty() {
        return Err("1:1: the file is empty; the shortest profile is Machine(extends: \"ir\")".to_owned());
    }
    ron::Options::default().with_recursion_limit(MAX_NESTING).from_str(text).map_err(|error| {
        let cause = match error.code {
            ron::Error::ExceededRecursionLimit => format!("brackets nest deeper than the limit of {MAX_NESTING}"),
            ron::Error::SuggestRawIdentifier(name) => {
                format!("`{name:.80}` is not a name: write it without hyphens, as in NarrowTram or page_bytes")
            }
            code => code.to_string(),
        };
        format!("{}:{}: {cause:.1000}", error.span.end.line, error.span.end.col)
    })
}
