//! Where a scene's image files may come from.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};

use crate::formats::image::Image;
use crate::text::suggest;

/// Which image files a scene may load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Those in or under its own folder. A stranger's scene cannot show, or probe for, the user's other pictures.
    OwnFolder,
    Anywhere,
}

pub struct Folder {
    /// Without links. A scene that is built in, or comes down a pipe, has none.
    path: Option<PathBuf>,
    access: Access,
    opened: RefCell<Vec<PathBuf>>,
    notes: RefCell<Vec<String>>,
}

impl Folder {
    pub fn none() -> Self {
        Self { path: None, access: Access::OwnFolder, opened: RefCell::default(), notes: RefCell::default() }
    }

    pub fn of(scene: &Path, access: Access) -> Self {
        let file = scene.canonicalize().ok().filter(|file| file.is_file());
        Self { path: file.and_then(|file| Some(file.parent()?.into())), access, ..Self::none() }
    }

    /// What the user should know of how its images were read.
    pub fn take_notes(&self) -> Vec<String> {
        self.notes.take()
    }

    /// The files that [`Self::image`] has read.
    pub fn into_opened(self) -> Vec<PathBuf> {
        self.opened.into_inner()
    }

    pub fn image(&self, name: &str) -> Result<Image, String> {
        if cfg!(target_family = "wasm") {
            return Err(format!(
                "a browser cannot open `{name}` for the scene; play a capture of it, from `tramline render --capture`"
            ));
        }
        let path = self.path.clone().unwrap_or_default().join(name.replace('\\', "/"));
        let real = path.canonicalize();
        if self.access == Access::OwnFolder && !self.holds(&path) {
            return Err(format!("`{name}` is outside the scene's folder; to allow that, give --allow-outside-images"));
        }
        match real {
            Err(error) => Err(format!("cannot open `{name}`: {error}{}", near_files(&path))),
            // Opening a pipe could wait for ever.
            Ok(real) if !real.is_file() => Err(format!("`{name}` is not a file")),
            Ok(real) => {
                let mut notes = Vec::new();
                let image = Image::load(&real, &mut notes).map_err(|error| error.to_string())?;
                if !self.opened.borrow().contains(&real) {
                    self.notes.borrow_mut().extend(notes.iter().map(|note| format!("{name}: {note}")));
                }
                self.opened.borrow_mut().push(real);
                Ok(image)
            }
        }
    }

    /// Goes by as much of the path as exists, so that a file outside gets the same answer whether or not it does.
    fn holds(&self, path: &Path) -> bool {
        let Some(folder) = &self.path else { return false };
        let Ok(relative) = path.strip_prefix(folder) else { return false };
        let mut walked = folder.clone();
        relative.components().all(|part: Component<'_>| {
            walked.push(part);
            walked.canonicalize().map_or_else(|_| !walked.is_symlink(), |real| real.starts_with(folder))
        })
    }
}

/// Offers the files beside a missing one. A scene from another system may have its letter case or accents wrong.
fn near_files(missing: &Path) -> String {
    let entries = missing.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    suggest(&missing.file_name().unwrap_or_default().to_string_lossy(), names.iter().map(String::as_str))
}
