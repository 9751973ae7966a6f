//! The SGI image file format, version 1.00.
//!
//! A 512-byte header comes first, and then each channel's rows in turn, from the bottom. Run-length files put two
//! tables between them: every row's offset, and every row's length. All numbers are big-endian.

use std::io::{self, Read, Seek, SeekFrom, Write};

use super::{Fault, Image, Layout, check_size};

pub const MAGIC: [u8; 2] = 474_u16.to_be_bytes();
const HEADER_BYTES: usize = 512;
const COLORMAP_OFFSET: usize = 104;
/// A packet's first sample holds a count in its low seven bits, and this bit if that many samples follow verbatim.
const LITERAL: u8 = 0x80;
const MAX_RUN: usize = 0x7f;

struct Header {
    layout: Layout,
    run_length: bool,
}

impl Header {
    fn parse(bytes: &[u8; HEADER_BYTES]) -> Result<Self, Fault> {
        let field = |at: usize| u32::from(u16::from_be_bytes([bytes[at], bytes[at + 1]]));
        let (storage, sample_bytes, dimension) = (bytes[2], usize::from(bytes[3]), field(4));
        let size = [field(6), if dimension == 1 { 1 } else { field(8) }];
        let channels = if dimension < 3 { 1 } else { field(10) as usize };
        let colormap = field(COLORMAP_OFFSET + 2);
        check_size(size)?;
        let fault = match () {
            () if storage > 1 => format!("storage {storage} is neither verbatim (0) nor run-length (1)"),
            () if !(1..=2).contains(&sample_bytes) => format!("{sample_bytes} bytes a sample; 1 or 2 are possible"),
            () if !(1..=3).contains(&dimension) => format!("{dimension} dimensions; 1 to 3 are possible"),
            () if !(1..=4).contains(&channels) => format!("{channels} channels; 1 to 4 are supported"),
            () if (1..=3).contains(&colormap) => format!("colour-map mode {colormap} is obsolete and not supported"),
            () => return Ok(Self { layout: Layout { size, channels, sample_bytes }, run_length: storage == 1 }),
        };
        Err(Fault::Sgi(fault))
    }

    fn to_bytes(&self) -> io::Result<Vec<u8>> {
        let Layout { size: [width, height], channels, sample_bytes } = self.layout;
        let mut bytes = [MAGIC, [self.run_length.into(), sample_bytes as u8]].concat();
        for field in [if channels == 1 { 2 } else { 3 }, width, height, channels as u32] {
            bytes.extend(u16::try_from(field).map_err(io::Error::other)?.to_be_bytes());
        }
        let darkest_and_brightest: [u32; 2] = [0, (1 << (8 * sample_bytes)) - 1];
        bytes.extend(darkest_and_brightest.into_iter().flat_map(u32::to_be_bytes));
        bytes.resize(HEADER_BYTES, 0);
        Ok(bytes)
    }
}

/// Where each stored row starts in an [`Image`]'s bytes, in the order of the file.
fn row_starts(layout: Layout) -> impl Iterator<Item = usize> {
    let rows = move |channel| (0..layout.size[1] as usize).map(move |y| y * layout.row_bytes() + channel);
    (0..layout.pixel_bytes()).step_by(layout.sample_bytes).flat_map(rows)
}

pub fn read(mut file: impl Read + Seek) -> Result<Image, Fault> {
    let file_bytes = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let mut header = [0; HEADER_BYTES];
    file.read_exact(&mut header)?;
    let Header { layout, run_length } = Header::parse(&header)?;
    let offsets = if run_length { Some(read_offsets(&mut file, layout, file_bytes)?) } else { None };
    if !run_length && file_bytes < (HEADER_BYTES + layout.bytes()) as u64 {
        return Err(Fault::CutShort);
    }

    let mut bytes = vec![0; layout.bytes()];
    let mut row = vec![0; layout.row_bytes() / layout.channels];
    for (index, start) in row_starts(layout).enumerate() {
        if let Some(offsets) = &offsets {
            let here = file.stream_position()?;
            file.seek_relative(i64::from(offsets[index]) - here as i64)?;
            expand(&mut file, &mut row, layout.sample_bytes)?;
        } else {
            file.read_exact(&mut row)?;
        }
        let pixels = bytes[start..].chunks_mut(layout.pixel_bytes());
        for (sample, pixel) in row.chunks_exact(layout.sample_bytes).zip(pixels) {
            pixel[0] = sample[0];
            pixel[sample.len() - 1] = sample[sample.len() - 1];
        }
    }
    Ok(Image { layout, bytes })
}

/// Rows may lie in any order, and equal rows may share their bytes. The packets say where a row ends, so the
/// table of lengths is not needed.
fn read_offsets(file: &mut impl Read, layout: Layout, file_bytes: u64) -> Result<Vec<u32>, Fault> {
    let rows = layout.size[1] as usize * layout.channels;
    let mut tables = vec![[0; 4]; 2 * rows];
    file.read_exact(tables.as_flattened_mut())?;
    let offsets: Vec<u32> = tables[..rows].iter().copied().map(u32::from_be_bytes).collect();
    match offsets.iter().find(|&&offset| (offset as usize) < HEADER_BYTES || u64::from(offset) >= file_bytes) {
        Some(&offset) if (offset as usize) < HEADER_BYTES => Err(Fault::Sgi("a row starts inside the header".into())),
        Some(_) => Err(Fault::CutShort),
        None => Ok(offsets),
    }
}

fn expand(file: &mut impl Read, mut row: &mut [u8], sample_bytes: usize) -> Result<(), Fault> {
    let sample = &mut [0; 2][..sample_bytes];
    while !row.is_empty() {
        file.read_exact(sample)?;
        let control = sample[sample_bytes - 1];
        let run = match usize::from(control & !LITERAL) {
            0 => return Err(Fault::Sgi("a run-length row is shorter than the image is wide".into())),
            count => row.split_off_mut(..count * sample_bytes),
        };
        let run = run.ok_or_else(|| Fault::Sgi("a run-length row is longer than the image is wide".into()))?;
        if control & LITERAL != 0 {
            file.read_exact(run)?;
        } else {
            file.read_exact(sample)?;
            run.iter_mut().zip(sample.iter().cycle()).for_each(|(byte, value)| *byte = *value);
        }
    }
    Ok(())
}

pub fn write(image: &Image, file: &mut dyn Write) -> io::Result<()> {
    let layout = image.layout;
    let rows = || {
        row_starts(layout).map(|start| -> Vec<&[u8]> {
            let pixels = image.bytes[start..].chunks(layout.pixel_bytes()).take(layout.size[0] as usize);
            pixels.map(|pixel| &pixel[..layout.sample_bytes]).collect()
        })
    };
    let packed: Vec<Vec<u8>> = rows().map(|row| compress(&row, layout.sample_bytes)).collect();
    let run_length = packed.iter().map(|row| 8 + row.len()).sum::<usize>() < layout.bytes();
    file.write_all(&Header { layout, run_length }.to_bytes()?)?;
    if !run_length {
        return rows().try_for_each(|row| file.write_all(&row.concat()));
    }

    let lengths = packed.iter().map(Vec::len);
    let first = HEADER_BYTES + 8 * packed.len();
    let offsets = lengths.clone().scan(first, |next, length| Some(std::mem::replace(next, *next + length)));
    for entry in offsets.chain(lengths) {
        file.write_all(&u32::try_from(entry).map_err(io::Error::other)?.to_be_bytes())?;
    }
    packed.iter().try_for_each(|row| file.write_all(row))
}

fn compress(mut row: &[&[u8]], sample_bytes: usize) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut packet = |control: usize, samples: &[&[u8]]| {
        packed.extend(&[0, control as u8][2 - sample_bytes..]);
        packed.extend(samples.iter().copied().flatten());
    };
    while !row.is_empty() {
        let ahead = &row[..row.len().min(MAX_RUN)];
        // A repeat pays for itself from three samples on.
        let count = match ahead.windows(3).position(|three| three[0] == three[1] && three[1] == three[2]) {
            Some(0) => {
                let count = ahead.iter().take_while(|&sample| *sample == ahead[0]).count();
                packet(count, &ahead[..1]);
                count
            }
            repeat => {
                let count = repeat.unwrap_or(ahead.len());
                packet(usize::from(LITERAL) | count, &ahead[..count]);
                count
            }
        };
        row = &row[count..];
    }
    packet(0, &[]);
    packed
}
