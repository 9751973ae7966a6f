//! Captures: all that a program asked of OpenGL, in a file. docs/formats.md gives the layout.

mod block;
mod data;
#[cfg_attr(not(unix), path = "expand_in_rust.rs")]
mod expand;
mod mesh;
mod read_ahead;
mod reader;
mod record;
#[cfg(unix)]
mod recorder;
#[cfg(any(test, fuzzing))]
pub mod test_support;
#[cfg(unix)]
mod writer;

use std::io;
use std::sync::Arc;

use block::Kind;
pub use read_ahead::ReadAhead;
pub use reader::Reader;
#[cfg(unix)]
pub use recorder::Recorder;

use super::read_at::ReadAt;
use super::step::Step;
use crate::text::printable;

const MAGIC: [u8; 8] = *b"\x89TRAM\r\n\x1a";
const VERSION: u32 = 2;
/// The magic number and the version come before the first block.
const FIRST_BLOCK: u64 = 12;

/// What is wrong with a capture. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum CaptureError {
    #[error("the capture has format version {0}, and this release reads 1 to {VERSION}")]
    Version(u32),
    #[error("the capture is cut short")]
    CutShort,
    #[error("the capture is cut short before its first whole frame")]
    NoFrame,
    #[error("the capture is damaged: {0}")]
    Damaged(String),
    #[error("the capture has a block of {bytes} bytes; the limit is {limit}")]
    TooLarge { bytes: usize, limit: usize },
    #[error("there is no memory for the capture's block of {0} bytes")]
    OutOfMemory(usize),
    #[error("the capture calls `{}`, which this release does not know", printable(.0))]
    UnknownCall(String),
    #[error("{0}")]
    Io(io::Error),
}

impl CaptureError {
    fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }

    fn wrong_size(offset: u64) -> Self {
        Self::damaged(format_args!("the block at byte {offset} is not of its stated size"))
    }
}

impl From<io::Error> for CaptureError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::CutShort } else { Self::Io(error) }
    }
}

/// An open capture, whose blocks have been counted and checked.
pub struct Capture {
    file: Arc<dyn ReadAt>,
    version: u32,
    machine: String,
    frames: u32,
    /// Where the sound blocks end.
    end: u64,
    flaw: Option<CaptureError>,
}

impl Capture {
    /// A capture that is cut short or damaged opens if a whole frame comes before the flaw.
    pub fn open(file: impl ReadAt + 'static) -> Result<Self, CaptureError> {
        little_endian_host()?;
        let (mut magic, mut version) = ([0; 8], [0; 4]);
        file.read_exact_at(&mut magic, 0)?;
        if magic != MAGIC {
            return Err(CaptureError::damaged("its magic number has been changed, as by a transfer in text mode"));
        }
        file.read_exact_at(&mut version, MAGIC.len() as u64)?;
        let version = u32::from_le_bytes(version);
        // Each version only adds to the one before.
        if !(1..=VERSION).contains(&version) {
            return Err(CaptureError::Version(version));
        }
        let mut capture =
            Self { file: Arc::new(file), version, machine: String::new(), frames: 0, end: FIRST_BLOCK, flaw: None };
        match capture.survey() {
            Err(CaptureError::CutShort) if capture.frames == 0 => Err(CaptureError::NoFrame),
            Err(flaw) if capture.frames == 0 => Err(flaw),
            outcome => Ok(Self { flaw: outcome.err(), ..capture }),
        }
    }

    fn survey(&mut self) -> Result<(), CaptureError> {
        let mut payload = Vec::new();
        loop {
            let header = block::read(&*self.file, self.end, &mut payload)?;
            match header.kind {
                Kind::Machine => self.machine = printable(&String::from_utf8_lossy(&payload)),
                Kind::Frame => self.frames = self.frames.saturating_add(1),
                Kind::Records | Kind::Data | Kind::Planes => {}
                Kind::End => return Ok(()),
            }
            self.end += header.block_bytes();
        }
    }

    /// The id of the machine that it was made on.
    pub fn machine(&self) -> &str {
        &self.machine
    }

    /// How many whole frames it holds.
    pub fn frames(&self) -> u32 {
        self.frames
    }

    /// What to tell the user if the file does not reach its proper end.
    pub fn notice(&self) -> Option<String> {
        let flaw = self.flaw.as_ref()?;
        Some(format!("{flaw}; it plays up to its last whole frame, which is frame {}", self.frames))
    }

    /// Its first frames in the current version, in a nameless file, if it is of an older one and so slower to play.
    #[cfg(unix)]
    pub fn upgraded(&self, frames: u32) -> Result<Option<Self>, CaptureError> {
        if self.version == VERSION {
            return Ok(None);
        }
        let mut writer = writer::Writer::temporary(tempfile::tempfile()?, &self.machine)?;
        let (mut reader, mut left) =
            (ReadAhead::new(self.reader()?, cfg!(feature = "threads")), frames.min(self.frames));
        while left > 0 {
            let step = reader.step()?.ok_or(CaptureError::CutShort)?;
            writer.step(&step)?;
            left -= u32::from(matches!(step, Step::EndFrame(_)));
        }
        writer.finish()?;
        Self::open(writer.file).map(Some)
    }

    pub fn reader(&self) -> Result<Reader, CaptureError> {
        Reader::new(self.file.clone(), self.end)
    }
}

/// Whether a file that starts with these bytes means to be a capture.
pub fn is_magic(start: &[u8]) -> bool {
    start.starts_with(&MAGIC[..5])
}

/// Images and arrays are stored as the program held them, which is the file's byte order only on such a host.
fn little_endian_host() -> io::Result<()> {
    if cfg!(target_endian = "little") { Ok(()) } else { Err(io::Error::other("captures need a little-endian host")) }
}

#[cfg(test)]
mod tests;
