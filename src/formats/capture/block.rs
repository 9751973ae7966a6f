//! The blocks of a capture file: four little-endian words, and then a payload.

use std::io;
use std::sync::Arc;

use super::{CaptureError, FIRST_BLOCK};
use crate::formats::read_at::ReadAt;

const HEADER_BYTES: u64 = 16;
/// A reader keeps at most 2 to this power of the records that it has expanded.
pub const WINDOW_LOG: u32 = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The machine's id, not compressed.
    Machine = 1,
    /// Whole records, as the next part of the file's one Zstandard stream.
    Records = 2,
    /// The same, where the last record ends a frame.
    Frame = 3,
    /// An image or array, as a Zstandard frame of its own. Records refer to it by its offset in the file.
    Data = 4,
    /// The program ended, and nothing is missing.
    End = 5,
    /// Data whose bytes are rearranged to compress better.
    Planes = 6,
}

impl Kind {
    const ALL: [Self; 6] = [Self::Machine, Self::Records, Self::Frame, Self::Data, Self::End, Self::Planes];

    /// Refuses a block that is too large, whether before or after compression.
    fn admit(self, bytes: usize) -> Result<(), CaptureError> {
        let limit = match self {
            Self::Machine | Self::End => 4 << 10,
            Self::Records | Self::Frame => 64 << 20,
            Self::Data | Self::Planes => 512 << 20,
        };
        if bytes > limit { Err(CaptureError::TooLarge { bytes, limit }) } else { Ok(()) }
    }
}

#[derive(Clone, Copy)]
pub struct Header {
    pub kind: Kind,
    pub payload_bytes: usize,
    pub expanded_bytes: usize,
}

impl Header {
    pub fn block_bytes(self) -> u64 {
        HEADER_BYTES + self.payload_bytes as u64
    }

    /// The header, which ends in the CRC-32 of its other words and the payload.
    pub fn seal(self, payload: &[u8]) -> io::Result<[[u8; 4]; 4]> {
        self.kind.admit(self.payload_bytes.max(self.expanded_bytes)).map_err(io::Error::other)?;
        let mut words =
            [self.kind as u32, self.payload_bytes as u32, self.expanded_bytes as u32, 0].map(u32::to_le_bytes);
        let mut check = crc32fast::Hasher::new();
        check.update(words[..3].as_flattened());
        check.update(payload);
        words[3] = check.finalize().to_le_bytes();
        Ok(words)
    }
}

/// Reads the header of the block at `offset`.
pub fn peek(file: &dyn ReadAt, offset: u64) -> Result<(Header, [[u8; 4]; 4]), CaptureError> {
    let mut words = [[0; 4]; 4];
    file.read_exact_at(words.as_flattened_mut(), offset)?;
    let [kind, payload_bytes, expanded_bytes, _] = words.map(|word| u32::from_le_bytes(word) as usize);
    let kind = Kind::ALL.into_iter().find(|&known| known as usize == kind);
    let kind = kind.ok_or_else(|| CaptureError::damaged(format_args!("no block starts at byte {offset}")))?;
    kind.admit(payload_bytes.max(expanded_bytes))?;
    Ok((Header { kind, payload_bytes, expanded_bytes }, words))
}

/// Reads and checks the block at `offset`.
pub fn read(file: &dyn ReadAt, offset: u64, payload: &mut Vec<u8>) -> Result<Header, CaptureError> {
    let (header, words) = peek(file, offset)?;
    if offset + header.block_bytes() > file.length()? {
        return Err(CaptureError::CutShort);
    }
    payload.resize(header.payload_bytes, 0);
    file.read_exact_at(payload, offset + HEADER_BYTES)?;
    if header.seal(payload)? != words && !cfg!(fuzzing) {
        return Err(CaptureError::damaged(format_args!("the block at byte {offset} fails its checksum")));
    }
    Ok(header)
}

/// A walk through the blocks of records in the sound part of a file.
#[derive(Clone)]
pub struct RecordBlocks {
    pub file: Arc<dyn ReadAt>,
    /// The offset of the first block, of any kind, that it has not passed.
    pub next: u64,
    end: u64,
}

impl RecordBlocks {
    pub fn new(file: Arc<dyn ReadAt>, end: u64) -> Self {
        Self { file, next: FIRST_BLOCK, end }
    }

    /// The offset of the next one.
    pub fn advance(&mut self) -> Result<Option<u64>, CaptureError> {
        while self.next < self.end {
            let offset = self.next;
            let (header, _) = peek(&*self.file, offset)?;
            self.next += header.block_bytes();
            if matches!(header.kind, Kind::Records | Kind::Frame) {
                return Ok(Some(offset));
            }
        }
        Ok(None)
    }
}
