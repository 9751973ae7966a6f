//! The files that a command leaves behind. They are checked first, so that a bad path costs no work.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::Result;
use super::flags::Records;
use crate::formats::image::{Image, ImageFormat};
use crate::formats::output;
use crate::gl::Pipe;

/// Gives the format that the name asks for. One with no extension, such as `/dev/stdout`, gets a PNG.
pub fn image_format(path: &Path) -> Result<ImageFormat> {
    let format = if path.extension().is_some() { ImageFormat::from_name(path) } else { Some(ImageFormat::Png) };
    format.ok_or_else(|| format!("cannot write {}: name an image .png, .apng, .rgb or .sgi", path.display()).into())
}

pub fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<()> {
    Ok(output::write(path, |file| serde_json::to_writer_pretty(&mut *file, value).map(|()| writeln!(file))?)?)
}

impl Records {
    /// `others` are the command's own outputs.
    pub fn check(&self, input: &Path, others: &[&Option<PathBuf>]) -> Result<()> {
        self.screenshot.as_deref().map(image_format).transpose()?;
        let paths = [&self.screenshot, &self.report, &self.trace];
        output::check_apart(Some(input), paths.into_iter().chain(others.iter().copied()))?;
        Ok(paths.into_iter().flatten().try_for_each(|path| output::check(path))?)
    }

    /// One failure does not stop the other files.
    pub fn write(&self, pipe: &Pipe, picture: &Image) -> Result<()> {
        let outcomes = [
            self.screenshot.as_deref().map(|path| Ok(picture.save(path)?)),
            self.report.as_deref().map(|path| write_json(path, &pipe.report())),
            self.trace.as_deref().map(|path| Ok(output::write(path, |file| pipe.write_trace(file))?)),
        ];
        outcomes.into_iter().flatten().collect()
    }
}
