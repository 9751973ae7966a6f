//! Animated PNG files, written a frame at a time.

use std::fs::File;
use std::io::{self, BufWriter, Seek};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::{Image, Layout};
use crate::formats::output::{self, OutputError};

/// Where the data of the acTL chunk lies: after the signature, IHDR, and acTL's own length and name.
const CONTROL_OFFSET: u64 = 8 + 25 + 8;

/// An animated PNG that loops for ever. Every frame takes the size and depth of the first.
pub struct Animation {
    path: PathBuf,
    spool: Option<Spool>,
}

/// The header states the number of frames, which is known only at the end, and the output may be a pipe. So frames
/// collect in a nameless file.
struct Spool {
    file: File,
    writer: png::Writer<BufWriter<File>>,
    layout: Layout,
    frames: u32,
}

impl Animation {
    pub fn create(path: &Path) -> Result<Self, OutputError> {
        output::check(path).map(|()| Self { path: path.into(), spool: None })
    }

    /// Adds a frame that is shown for `seconds`.
    pub fn push(&mut self, frame: &Image, seconds: f64) -> Result<(), OutputError> {
        let error = |cause| OutputError::new(&self.path, cause);
        let spool = match &mut self.spool {
            Some(spool) => spool,
            none => none.insert(Spool::new(frame.layout).map_err(error)?),
        };
        spool.push(frame, seconds).map_err(error)
    }

    pub fn finish(self) -> Result<(), OutputError> {
        let spool = self.spool.ok_or_else(|| io::Error::other("the animation has no frame"));
        output::write(&self.path, |file| io::copy(&mut spool?.finish()?, file).map(drop))
    }
}

impl Spool {
    fn new(layout: Layout) -> io::Result<Self> {
        let file = tempfile::tempfile()?;
        let mut encoder = super::png::encoder(layout, BufWriter::new(file.try_clone()?));
        encoder.set_animated(u32::MAX, 0)?;
        encoder.set_compression(png::Compression::Fast);
        Ok(Self { file, writer: encoder.write_header()?, layout, frames: 0 })
    }

    fn push(&mut self, frame: &Image, seconds: f64) -> io::Result<()> {
        let converted = (frame.layout != self.layout).then(|| frame.convert(self.layout));
        // Sixtieths of a second are exact in the finer units, but 16 bits of those end at 21 seconds.
        let units = if seconds < 21.0 { 3000 } else { 10 };
        self.writer.set_frame_delay((seconds * f64::from(units)).round() as u16, units)?;
        self.writer.write_image_data(&super::png::rows_from_top(converted.as_ref().unwrap_or(frame)))?;
        self.frames += 1;
        Ok(())
    }

    fn finish(mut self) -> io::Result<File> {
        self.writer.finish()?;
        let control = [self.frames.to_be_bytes(), [0; 4]].concat();
        let check = crc32fast::hash(&[b"acTL", &control[..]].concat());
        self.file.write_all_at(&[&control[..], &check.to_be_bytes()].concat(), CONTROL_OFFSET)?;
        self.file.rewind()?;
        Ok(self.file)
    }
}
