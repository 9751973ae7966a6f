//! Any file that can be drawn, and playing it a frame at a time.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::replayer::{ReplayError, Replayer};
use crate::formats::apitrace;
use crate::formats::capture::{self, Capture, CaptureError, ReadAhead};
use crate::formats::image::{self, Image, ImageFormat};
#[cfg(unix)]
use crate::formats::output::Claims;
use crate::formats::read_at::{Cursor, ReadAt};
use crate::formats::scene::{self, Access, Folder, Scene, SceneError};
use crate::formats::step::Step;
use crate::pipe::{Drawable, Pipe};
use crate::text::{self, TextError, printable};

/// The most that is taken from a pipe, which has no length to go by.
const MAX_PIPED_BYTES: u64 = scene::MAX_BYTES;

/// An input could not be opened or played.
#[derive(Debug)]
pub struct InputError {
    file: String,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("the file is empty")]
    Empty,
    #[error("not a capture or an SGI or PNG image, and it has zero bytes in it, which a scene cannot")]
    Unknown,
    #[error("this is an apitrace file. To make a capture of it, with a display or under xvfb-run: {0}")]
    Apitrace(String),
    #[error("more comes down the pipe than the limit of {}; save it to a file", text::size(MAX_PIPED_BYTES))]
    LongPipe,
    #[error(transparent)]
    Text(TextError),
    #[error(transparent)]
    Scene(#[from] SceneError),
    #[error(transparent)]
    Capture(#[from] CaptureError),
    #[error(transparent)]
    Image(#[from] image::Fault),
    #[error(transparent)]
    Replayer(#[from] ReplayError),
}

impl From<TextError> for Cause {
    fn from(error: TextError) -> Self {
        if matches!(error, TextError::Binary) { Self::Unknown } else { Self::Text(error) }
    }
}

impl InputError {
    /// Whether there is neither a file nor a built-in scene of that name.
    pub(crate) fn is_missing(&self) -> bool {
        matches!(&self.cause, Cause::Io(error) if error.kind() == ErrorKind::NotFound)
    }
}

impl std::fmt::Display for InputError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // A scene's error starts with its line and column, which editors want next to the name.
        let gap = if matches!(self.cause, Cause::Scene(_)) { "" } else { " " };
        write!(f, "{}:{gap}{}", printable(&self.file), self.cause)
    }
}

impl std::error::Error for InputError {}

/// A scene, capture or image. Clones share it, and each can be played any number of times.
#[derive(Clone)]
pub struct Input {
    /// As the user gave it.
    file: String,
    /// `None` unless it is in the file system.
    path: Option<PathBuf>,
    content: Content,
    /// The doubts that were settled in reading it.
    notes: Vec<String>,
}

#[derive(Clone)]
enum Content {
    /// With the image files that it loads.
    Scene(Arc<Scene>, Arc<[PathBuf]>),
    Capture(Arc<Capture>),
    Image(Arc<Image>),
}

impl Input {
    /// Opens a file, whose content says what it is, or failing that the built-in scene of that name.
    /// A scene may load images from its own folder only.
    #[cfg(unix)]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::open_with(path.as_ref(), Access::OwnFolder)
    }

    #[cfg(unix)]
    pub(crate) fn open_with(path: &Path, access: Access) -> Result<Self, InputError> {
        let file = path.display().to_string();
        let is_file = path.metadata().is_ok_and(|found| !found.is_dir());
        if !is_file && let Some(scene) = Self::builtin(&file) {
            return Ok(scene);
        }
        match File::open(path).map_err(Cause::Io).and_then(seekable) {
            Ok(opened) => Ok(Self { path: Some(path.into()), ..Self::read(path, opened, Folder::of(path, access))? }),
            Err(cause) => Err(InputError { file, cause }),
        }
    }

    /// Reads a file that need not be in the file system. `name` is for messages.
    pub(crate) fn read(name: &Path, opened: impl ReadAt + 'static, folder: Folder) -> Result<Self, InputError> {
        let (file, mut notes) = (name.display().to_string(), Vec::new());
        match Content::read(name, opened, folder, &mut notes) {
            Ok(content) => Ok(Self { file, path: None, content, notes }),
            Err(cause) => Err(InputError { file, cause }),
        }
    }

    /// The names of the built-in scenes.
    pub(crate) fn scenes() -> impl Iterator<Item = &'static str> {
        scene::BUILTIN.iter().map(|&(name, _)| name)
    }

    pub(crate) fn builtin(name: &str) -> Option<Self> {
        let &(name, source) = scene::BUILTIN.iter().find(|(own, _)| text::same_name(own, name))?;
        let scene = Scene::parse(source, &Folder::none()).expect("a test parses every built-in scene");
        Some(Self {
            file: name.into(),
            path: None,
            content: Content::Scene(scene.into(), [].into()),
            notes: Vec::new(),
        })
    }

    /// A scene's own name, or else that of the file.
    pub fn name(&self) -> &str {
        match &self.content {
            Content::Scene(scene, _) if !scene.name.is_empty() => &scene.name,
            _ => self.file.rsplit('/').next().unwrap_or(&self.file),
        }
    }

    /// What a scene says that it shows.
    pub fn about(&self) -> &str {
        if let Content::Scene(scene, _) = &self.content { &scene.about } else { "" }
    }

    pub(crate) fn shown_on(&self) -> Option<&str> {
        let Content::Scene(scene, _) = &self.content else { return None };
        Some(scene.shown_on.as_str()).filter(|id| !id.is_empty())
    }

    /// How many frames it has.
    pub fn frames(&self) -> u32 {
        match &self.content {
            Content::Scene(scene, _) => scene.frames(),
            Content::Capture(capture) => capture.frames(),
            Content::Image(_) => 1,
        }
    }

    pub(crate) fn capture(&self) -> Option<&Capture> {
        if let Content::Capture(capture) = &self.content { Some(capture) } else { None }
    }

    /// The id of the machine that a capture was made on.
    pub fn machine(&self) -> Option<&str> {
        self.capture().map(Capture::machine)
    }

    /// What to tell the user if only a part of the file can be played, or an image's header is at odds with its pixels.
    /// Each remark has a line.
    pub fn notice(&self) -> Option<String> {
        let notes = self.notes.iter().cloned().chain(self.capture().and_then(Capture::notice));
        let lines: Vec<_> = notes.map(|note| printable(&format!("{}: {note}", self.file))).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// Makes its first frames as quick to play as they can be, which pays if they are played many times.
    #[cfg(unix)]
    pub(crate) fn prepare(&mut self, frames: u32) {
        // A flaw that stops this will be met again in playing, and reported then.
        if let Some(Ok(Some(upgraded))) = self.capture().map(|capture| capture.upgraded(frames)) {
            self.content = Content::Capture(upgraded.into());
        }
    }

    /// Keeps outputs off the files that it was read from.
    #[cfg(unix)]
    pub(crate) fn protect(&self, claims: &mut Claims) {
        self.path.iter().for_each(|path| claims.protect(path, "it is the input"));
        if let Content::Scene(_, images) = &self.content {
            images.iter().for_each(|file| claims.protect(file, "the scene loads it as an image"));
        }
    }

    /// Makes its contexts and drawables on `pipe`, as it draws.
    pub fn play(&self, pipe: &Pipe) -> Player {
        Player { input: self.clone(), replayer: Replayer::new(pipe), reader: None, played: 0 }
    }

    fn error(&self, cause: impl Into<Cause>) -> InputError {
        InputError { file: self.file.clone(), cause: cause.into() }
    }
}

impl Content {
    fn read(name: &Path, file: impl ReadAt + 'static, folder: Folder, notes: &mut Vec<String>) -> Result<Self, Cause> {
        let start = read_start(&file, 512)?;
        if start.is_empty() {
            Err(Cause::Empty)
        } else if capture::is_magic(&start) {
            Ok(Self::Capture(Capture::open(file)?.into()))
        } else if ImageFormat::from_magic(&start).is_some() {
            Ok(Self::Image(Image::decode(BufReader::new(Cursor::new(&file)), notes)?.into()))
        } else if let Some(kind) = image::foreign_kind(&start) {
            Err(image::Fault::Foreign(kind).into())
        } else if let Some(command) = apitrace::conversion(name, &start) {
            Err(Cause::Apitrace(command))
        } else if file.length()? > scene::MAX_BYTES {
            Err(TextError::TooLarge(scene::MAX_BYTES).into())
        } else {
            let source = text::decode(read_start(&file, scene::MAX_BYTES)?)?;
            let scene = Scene::parse(&source, &folder)?;
            notes.extend(folder.take_notes());
            Ok(Self::Scene(scene.into(), folder.into_opened().into()))
        }
    }
}

fn read_start(file: &dyn ReadAt, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(file.length()?.min(most) as usize)?;
    Cursor::new(file).take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Captures and SGI images are not read from end to end, so what a pipe brings goes into a nameless file.
#[cfg(unix)]
fn seekable(file: File) -> Result<File, Cause> {
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    if io::copy(&mut file.take(MAX_PIPED_BYTES + 1), &mut copy)? > MAX_PIPED_BYTES {
        return Err(Cause::LongPipe);
    }
    Ok(copy)
}

/// An input on its way through a pipe.
pub struct Player {
    input: Input,
    pub(crate) replayer: Replayer,
    /// A capture's, from its first frame on.
    reader: Option<ReadAhead>,
    played: u32,
}

impl Player {
    /// Draws a frame, unless there is none left.
    pub fn next_frame(&mut self) -> Result<bool, InputError> {
        if self.played == self.input.frames() {
            return if self.played == 0 { Err(self.input.error(ReplayError::NoFrame)) } else { Ok(false) };
        }
        let _span = tracing::info_span!("frame", number = self.played + 1).entered();
        self.draw().map_err(|cause| self.input.error(cause))?;
        self.played += 1;
        Ok(true)
    }

    /// How many frames have been drawn.
    pub fn frames_played(&self) -> u32 {
        self.played
    }

    /// The drawable on which the last frame ended.
    pub fn shown(&self) -> Option<&Drawable> {
        self.replayer.shown()
    }

    /// The last frame. Looking takes no emulated time.
    pub(crate) fn picture(&self) -> Result<Image, InputError> {
        self.replayer.picture().map_err(|cause| self.input.error(cause))
    }

    fn draw(&mut self) -> Result<(), Cause> {
        match &self.input.content {
            Content::Scene(scene, _) => super::draw_scene(scene, &mut self.replayer, self.played)?,
            Content::Image(image) => super::image::draw(&mut self.replayer, image)?,
            Content::Capture(capture) => {
                let reader = match &mut self.reader {
                    Some(reader) => reader,
                    none => none.insert(ReadAhead::new(capture.reader()?, cfg!(feature = "threads"))),
                };
                loop {
                    let step = reader.step()?.ok_or(CaptureError::CutShort)?;
                    self.replayer.take(&step)?;
                    if matches!(step, Step::EndFrame(_)) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
