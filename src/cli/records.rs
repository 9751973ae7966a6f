//! The files that `render` and `view` leave behind. They are opened first, so that a bad path costs no work.

use std::io::Write;
use std::path::Path;

use super::Result;
use super::flags::Records;
use crate::formats::image::{Image, ImageFormat};
use crate::formats::output::Output;
use crate::gl::Pipe;

/// An image file on its way.
pub struct Still {
    output: Output,
    format: ImageFormat,
}

impl Still {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { format: format(path)?, output: Output::create(path)? })
    }

    pub fn finish(self, picture: &Image) -> Result<()> {
        finish(self.output, |file| picture.encode(self.format, file))
    }
}

/// What a name asks for. One with no extension, such as `/dev/stdout`, gets a PNG.
pub fn format(path: &Path) -> Result<ImageFormat> {
    let format = if path.extension().is_some() { ImageFormat::from_name(path) } else { Some(ImageFormat::Png) };
    format.ok_or_else(|| format!("cannot write {}: name an image .png, .apng, .rgb or .sgi", path.display()).into())
}

pub fn finish(mut output: Output, fill: impl FnOnce(&mut Output) -> std::io::Result<()>) -> Result<()> {
    fill(&mut output).map_err(|cause| output.error(cause))?;
    Ok(output.commit()?)
}

pub fn finish_json(output: Output, value: &impl serde::Serialize) -> Result<()> {
    finish(output, |file| serde_json::to_writer_pretty(&mut *file, value).map_err(Into::into).and(writeln!(file)))
}

pub struct Drafts {
    screenshot: Option<Still>,
    report: Option<Output>,
    trace: Option<Output>,
}

impl Drafts {
    pub fn create(records: &Records) -> Result<Self> {
        Ok(Self {
            screenshot: records.screenshot.as_deref().map(Still::create).transpose()?,
            report: records.report.as_deref().map(Output::create).transpose()?,
            trace: records.trace.as_deref().map(Output::create).transpose()?,
        })
    }

    /// One failure does not stop the other files.
    pub fn finish(self, pipe: &Pipe, picture: &Image) -> Result<()> {
        let outcomes = [
            self.screenshot.map(|still| still.finish(picture)),
            self.report.map(|output| finish_json(output, &pipe.report())),
            self.trace.map(|output| finish(output, |file| pipe.write_trace(file))),
        ];
        outcomes.into_iter().flatten().collect()
    }
}
