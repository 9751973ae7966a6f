//! Pictures in memory, and as SGI and PNG files.

#[cfg(unix)]
mod animation;
mod png;
mod sgi;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, Write};
use std::path::{Path, PathBuf};

#[cfg(unix)]
pub use animation::Animation;

#[cfg(unix)]
use super::output::{self, OutputError};
use crate::board::raster::ScanFormat;
use crate::pipe::Drawable;

/// The longest side of an image file.
const MAX_SIDE: u32 = 16384;
/// The most pixels in an image file: 8192 x 8192.
const MAX_PIXELS: u64 = (1 << 26) / super::FUZZ_DIVISOR;

/// A picture of one to four channels: grey, grey and alpha, RGB or RGBA.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    layout: Layout,
    /// Rows from the bottom, without padding. Sixteen-bit samples are big-endian, as in both kinds of file.
    bytes: Vec<u8>,
}

/// The shape of an [`Image`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub size: [u32; 2],
    pub channels: usize,
    /// 1 or 2.
    pub sample_bytes: usize,
}

/// A kind of image file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    Png,
    /// Run-length encoded, unless verbatim rows are smaller.
    Sgi,
}

/// An image file could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct ImageError {
    path: PathBuf,
    fault: Fault,
}

/// What is wrong with an image.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("not an SGI or PNG image: it starts with neither's magic number")]
    NotAnImage,
    #[error("this is a {0} image; convert it to PNG or SGI")]
    Foreign(&'static str),
    #[error("the image is {}x{} pixels, so it is empty", .0[0], .0[1])]
    Empty([u32; 2]),
    #[error("the image is {}x{} pixels; the limit is {MAX_SIDE} a side and {MAX_PIXELS} in all", .0[0], .0[1])]
    TooLarge([u32; 2]),
    #[error("the image is cut short")]
    CutShort,
    #[error("bad SGI image: {0}")]
    Sgi(String),
    #[error("bad PNG image: {0}")]
    Png(String),
    #[error("{0}")]
    Io(io::Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::CutShort } else { Self::Io(error) }
    }
}

impl ImageFormat {
    /// The format of a file that starts with these bytes.
    pub fn from_magic(start: &[u8]) -> Option<Self> {
        [(Self::Png, &png::MAGIC[..]), (Self::Sgi, &sgi::MAGIC[..])]
            .into_iter()
            .find_map(|(format, magic)| start.starts_with(magic).then_some(format))
    }

    /// The format that a file's extension asks for, if it is one that we know.
    pub fn from_name(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "png" | "apng" => Some(Self::Png),
            "sgi" | "rgb" | "rgba" | "bw" | "int" | "inta" => Some(Self::Sgi),
            _ => None,
        }
    }
}

impl Layout {
    fn pixel_bytes(self) -> usize {
        self.channels * self.sample_bytes
    }

    fn row_bytes(self) -> usize {
        self.size[0] as usize * self.pixel_bytes()
    }

    pub fn bytes(self) -> usize {
        self.row_bytes() * self.size[1] as usize
    }
}

/// The name of a common kind of image file that we do not read, if a file that starts with these bytes is one.
pub fn foreign_kind(start: &[u8]) -> Option<&'static str> {
    match start {
        [0xff, 0xd8, 0xff, ..] => Some("JPEG"),
        [b'G', b'I', b'F', b'8', ..] => Some("GIF"),
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => Some("TIFF"),
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Some("BMP"),
        [b'P', b'1'..=b'7', b'\n' | b' ', ..] => Some("Netpbm"),
        _ => (start.get(8..12)? == b"WEBP").then_some("WebP"),
    }
}

fn check_size(size: [u32; 2]) -> Result<(), Fault> {
    match u64::from(size[0]) * u64::from(size[1]) {
        0 => Err(Fault::Empty(size)),
        pixels if pixels > MAX_PIXELS || size.iter().any(|&side| side > MAX_SIDE) => Err(Fault::TooLarge(size)),
        _ => Ok(()),
    }
}

/// The nearest 8-bit value to a 16-bit one.
pub fn narrow(sample: u16) -> u8 {
    ((u32::from(sample) + 128) / 257) as u8
}

impl Image {
    /// Takes samples from 0 to 65535, in rows from the bottom.
    pub fn from_samples(layout: Layout, samples: impl IntoIterator<Item = u16>) -> Self {
        let mut bytes = Vec::with_capacity(layout.bytes());
        match layout.sample_bytes {
            1 => samples.into_iter().for_each(|sample| bytes.push(narrow(sample))),
            _ => samples.into_iter().for_each(|sample| bytes.extend(sample.to_be_bytes())),
        }
        bytes.resize(layout.bytes(), 0);
        Self { layout, bytes }
    }

    /// What a monitor shows of a drawable: no alpha, and 16 bits if it has more than 8.
    pub fn of_drawable(drawable: &Drawable) -> Self {
        let sample_bytes = if drawable.display_bits() > 8 { 2 } else { 1 };
        let layout = Layout { size: drawable.size(), channels: 3, sample_bytes };
        if sample_bytes == 2 {
            let colors = drawable.read_display().into_iter();
            return Self::from_samples(layout, colors.flat_map(|[red, green, blue, _]| [red, green, blue]));
        }
        // Alpha is dropped in place, since a host that has lost drawing for lack of memory still owes the picture.
        let mut bytes = drawable.scan_out(ScanFormat::Rgba8);
        (0..bytes.len() / 4).for_each(|pixel| bytes.copy_within(4 * pixel..4 * pixel + 3, 3 * pixel));
        bytes.resize(layout.bytes(), 0);
        Self { layout, bytes }
    }

    /// Reads an SGI or PNG file, whatever its name. `notes` gets the doubts that had to be settled.
    pub fn load(path: &Path, notes: &mut Vec<String>) -> Result<Self, ImageError> {
        let image = File::open(path).map_err(Fault::Io).and_then(|file| Self::decode(BufReader::new(file), notes));
        image.map_err(|fault| ImageError { path: path.into(), fault })
    }

    pub fn decode(mut file: impl BufRead + Seek, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let start = file.fill_buf()?;
        match ImageFormat::from_magic(start).ok_or(foreign_kind(start).map_or(Fault::NotAnImage, Fault::Foreign))? {
            ImageFormat::Png => png::read(file),
            ImageFormat::Sgi => sgi::read(file, notes),
        }
    }

    /// Writes an SGI file if the name asks for one, and otherwise a PNG.
    #[cfg(unix)]
    pub fn save(&self, path: &Path) -> Result<(), OutputError> {
        output::write(path, |file| self.encode(ImageFormat::from_name(path).unwrap_or(ImageFormat::Png), file))
    }

    pub fn encode(&self, format: ImageFormat, file: &mut dyn Write) -> io::Result<()> {
        if self.bytes.is_empty() {
            return Err(io::Error::other(Fault::Empty(self.size())));
        }
        match format {
            ImageFormat::Png => png::write(self, file),
            ImageFormat::Sgi => sgi::write(self, file),
        }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn size(&self) -> [u32; 2] {
        self.layout.size
    }

    /// The pixel as RGBA from 0 to 65535; `y` counts from the bottom. Outside the image it is transparent black.
    pub fn pixel(&self, x: u32, y: u32) -> [u16; 4] {
        let Layout { size: [width, height], channels, sample_bytes } = self.layout;
        if x >= width || y >= height {
            return [0; 4];
        }
        let pixel = &self.bytes[y as usize * self.layout.row_bytes() + x as usize * self.layout.pixel_bytes()..];
        // Repeating an 8-bit sample's only byte multiplies it by 257.
        let sample = |i: usize| u16::from_be_bytes([pixel[i * sample_bytes], pixel[(i + 1) * sample_bytes - 1]]);
        let alpha = if channels % 2 == 0 { sample(channels - 1) } else { u16::MAX };
        if channels < 3 { [sample(0), sample(0), sample(0), alpha] } else { [sample(0), sample(1), sample(2), alpha] }
    }

    /// Every [`Image::pixel`], in rows from the top, as a screen wants them.
    pub fn pixels_from_top(&self) -> impl Iterator<Item = [u16; 4]> {
        let [width, height] = self.size();
        (0..height).rev().flat_map(move |y| (0..width).map(move |x| self.pixel(x, y)))
    }

    /// The same picture with other channels or depth, cropped or padded to another size at its top and right.
    pub fn convert(&self, layout: Layout) -> Self {
        let [width, height] = layout.size;
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| self.pixel(x, y)));
        let samples = pixels.flat_map(|[red, green, blue, alpha]| {
            let second = if layout.channels == 2 { alpha } else { green };
            [red, second, blue, alpha].into_iter().take(layout.channels)
        });
        Self::from_samples(layout, samples)
    }

    /// A rectangle as a program would hold it: in the host's byte order, without padding, and black past the edges.
    pub fn tile(&self, [left, bottom]: [u32; 2], size: [u32; 2]) -> Vec<u8> {
        let layout = Layout { size, ..self.layout };
        let mut bytes = vec![0; layout.bytes()];
        for (to, from) in bytes.chunks_exact_mut(layout.row_bytes()).zip(self.rows().skip(bottom as usize)) {
            let from = &from[left as usize * layout.pixel_bytes()..];
            let length = from.len().min(to.len());
            to[..length].copy_from_slice(&from[..length]);
        }
        if layout.sample_bytes == 2 {
            bytes.as_chunks_mut().0.iter_mut().for_each(|sample| *sample = u16::from_be_bytes(*sample).to_ne_bytes());
        }
        bytes
    }

    /// From the bottom, with big-endian samples. The image must not be empty.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u8> {
        self.bytes.chunks_exact(self.layout.row_bytes())
    }
}

#[cfg(test)]
mod tests;
