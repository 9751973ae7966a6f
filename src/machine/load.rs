//! Finds profiles, built in or on disk, and follows `extends`.

use std::fs;
use std::path::{Path, PathBuf};

use super::profile::Profile;
use super::{Machine, text};

const MAX_FILE_BYTES: u64 = 256 << 10;
const MAX_NESTING: usize = 16;
const MAX_EXTENDS: usize = 16;

/// What a profile extends if it does not say.
const ROOT: &str = "opengl";

macro_rules! built_in {
    ($folder:literal: $($id:literal)*) => {
        &[$(($id, include_str!(concat!("../../", $folder, "/", $id, ".ron")))),*]
    };
}

pub(super) const MACHINES: &[(&str, &str)] = built_in!("machines":
    "re" "vtx" "re2" "ir"
    "indigo2-high" "indigo2-max" "indigo2-high-tram" "indigo2-max-tram" "octane-si" "octane-mxi"
    "vpro-v6" "vpro-v8" "vpro-v10" "vpro-v12" "o2" "reference"
);

/// What several machines share. A profile can extend one, but none is a machine.
const FAMILIES: &[(&str, &str)] = built_in!("machines/families": "opengl" "irix" "reality-engine" "impact" "vpro");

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
    /// A built-in id wins over a file of the same name, which `./` reaches.
    fn find(name: &str, folder: &Path, families: &'static [(&str, &str)]) -> Result<Self, String> {
        if let Some(entry) = MACHINES.iter().chain(families).find(|(id, _)| text::same_name(id, name.trim())) {
            return Ok(Self::BuiltIn(entry));
        }
        let path = folder.join(name);
        if path.is_file() || path.extension().is_some() || name.contains(std::path::is_separator) {
            return Ok(Self::File(path));
        }
        let ids = || MACHINES.iter().chain(families).map(|&(id, _)| id);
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

pub(super) fn load(name: &str) -> Result<Machine, ProfileError> {
    let origin = Origin::find(name, Path::new(""), &[]).map_err(ProfileError)?;
    let text = origin.text().map_err(ProfileError)?;
    build(origin, text, true).map_err(ProfileError)
}

/// Text has no folder, so it can extend only what is built in.
pub(super) fn parse(id: &str, text: &str) -> Result<Machine, ProfileError> {
    let origin = Origin::File(format!("{id}.ron").into());
    let text = match text.len() as u64 {
        ..=MAX_FILE_BYTES => text::decode(text.as_bytes()),
        _ => Err(text::TextError::TooLarge(MAX_FILE_BYTES)),
    };
    let text = text.map_err(|error| ProfileError(format!("{}: {error}", origin.label())))?;
    build(origin, text, false).map_err(ProfileError)
}

fn build(origin: Origin, text: String, may_read_files: bool) -> Result<Machine, String> {
    let (id, label) = (origin.id(), origin.label());
    let profiles = lineage(origin, text, may_read_files)?;
    let name = profiles[0].name.clone().unwrap_or_else(|| id.clone());
    let mut machine = Machine::blank(id, name);
    profiles.into_iter().rev().for_each(|profile| profile.apply(&mut machine));
    machine.finish().map_err(|cause| format!("{label}: {cause}"))
}

/// A profile and its ancestors, nearest first.
fn lineage(mut origin: Origin, mut text: String, may_read_files: bool) -> Result<Vec<Profile>, String> {
    let (mut profiles, mut visited) = (Vec::new(), Vec::new());
    loop {
        let profile = read(&text).map_err(|cause| format!("{}:{cause}", origin.label()))?;
        let parent = profile.extends.clone().unwrap_or_else(|| ROOT.to_owned());
        profiles.push(profile);
        if matches!(origin, Origin::BuiltIn((ROOT, _))) {
            return Ok(profiles);
        }
        let blame = |cause| format!("{}:{}: {cause}", origin.label(), line_of_extends(&text));
        visited.push(origin.clone());
        let next = Origin::find(&parent, origin.folder(), FAMILIES).map_err(blame)?;
        check_parent(&next, &visited, may_read_files).map_err(blame)?;
        (text, origin) = (next.text().map_err(blame)?, next);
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

fn line_of_extends(text: &str) -> usize {
    let has_key = |line: &str| line.split("//").next().is_some_and(|code| code.to_lowercase().contains("extends"));
    text.lines().position(has_key).unwrap_or(0) + 1
}

/// An error starts with the line and column.
fn read(text: &str) -> Result<Profile, String> {
    if text.trim().is_empty() {
        return Err("1:1: the file is empty; the shortest profile is Machine(extends: \"ir\")".to_owned());
    }
    ron::Options::default().with_recursion_limit(MAX_NESTING).from_str(text).map_err(|error| {
        let cause = match error.code {
            ron::Error::ExceededRecursionLimit => format!("brackets nest deeper than the limit of {MAX_NESTING}"),
            code => code.to_string(),
        };
        format!("{}:{}: {cause:.1000}", error.span.end.line, error.span.end.col)
    })
}
