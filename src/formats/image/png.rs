//! PNG files.

use std::io::{self, BufRead, Seek, Write};

use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, Transformations};

use super::{Fault, Image, Layout, check_size};

pub const MAGIC: [u8; 8] = *b"\x89PNG\r\n\x1a\n";

impl From<DecodingError> for Fault {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(error) => error.into(),
            other => Self::Png(with_chunk_name(&other.to_string())),
        }
    }
}

/// The png crate prints a chunk as `ChunkType { type: IDAT, critical: true, … }`, of which only the name helps.
fn with_chunk_name(message: &str) -> String {
    let shortened = message.split_once("ChunkType { type: ").and_then(|(before, rest)| {
        let (name, flags) = rest.split_once(", critical: ")?;
        Some([before, name, flags.split_once(" }")?.1].concat())
    });
    shortened.unwrap_or_else(|| message.into())
}

/// Palettes and depths under 8 bits are expanded. Samples are taken as they stand, whatever the file says of gamma.
pub fn read(file: impl BufRead + Seek) -> Result<Image, Fault> {
    let mut decoder = Decoder::new(file);
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let size = decoder.read_header_info()?.size().into();
    check_size(size)?;

    let mut reader = decoder.read_info()?;
    let (color, depth) = reader.output_color_type();
    let layout = Layout { size, channels: color.samples(), sample_bytes: depth as usize / 8 };
    let mut bytes = vec![0; layout.bytes()];
    reader.next_frame(&mut bytes)?;
    // Reversing it all and then each row turns the picture over in place.
    bytes.reverse();
    bytes.chunks_exact_mut(layout.row_bytes()).for_each(<[u8]>::reverse);
    Ok(Image { layout, bytes })
}

pub fn write(image: &Image, file: &mut dyn Write) -> io::Result<()> {
    let mut writer = encoder(image.layout, file).write_header()?;
    writer.write_image_data(&rows_from_top(image))?;
    Ok(writer.finish()?)
}

pub fn encoder<W: Write>(layout: Layout, file: W) -> Encoder<'static, W> {
    let mut encoder = Encoder::new(file, layout.size[0], layout.size[1]);
    let colors = [ColorType::Grayscale, ColorType::GrayscaleAlpha, ColorType::Rgb, ColorType::Rgba];
    encoder.set_color(colors[layout.channels - 1]);
    encoder.set_depth(if layout.sample_bytes == 1 { BitDepth::Eight } else { BitDepth::Sixteen });
    encoder
}

pub fn rows_from_top(image: &Image) -> Vec<u8> {
    image.rows().rev().collect::<Vec<_>>().concat()
}
