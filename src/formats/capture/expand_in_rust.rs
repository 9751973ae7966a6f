//! What `expand.rs` does, with a decoder that needs no C compiler.
//!
//! That decoder keeps back a window of its output until a Zstandard frame ends, and the records' frame never does. So
//! it is fed from a walk of its own, which runs a window ahead of the reader's and ends the frame after the last block.

use std::io::{self, Cursor, Read};

use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

use super::CaptureError;
use super::block::{self, RecordBlocks, WINDOW_LOG};
use crate::formats::read_at::ReadAt;

/// An empty Zstandard block that is marked as the last (RFC 8878, 3.1.1.2), and room for a checksum.
const END_OF_FRAME: &[u8] = &[1, 0, 0, 0, 0, 0, 0];

pub struct Stream(StreamingDecoder<io::Chain<Payloads, &'static [u8]>, FrameDecoder>);

impl Stream {
    pub fn new(blocks: &RecordBlocks) -> Result<Self, CaptureError> {
        let payloads = Payloads { blocks: blocks.clone(), payload: Cursor::default() };
        let decoder = StreamingDecoder::new_with_max_window_size(payloads.chain(END_OF_FRAME), 1 << WINDOW_LOG);
        decoder.map(Self).map_err(CaptureError::damaged)
    }

    pub fn expand(&mut self, file: &dyn ReadAt, offset: u64, bytes: &mut Vec<u8>) -> Result<(), CaptureError> {
        fill(&mut self.0, block::peek(file, offset)?.0.expanded_bytes, offset, bytes)
    }
}

pub fn data(file: &dyn ReadAt, offset: u64, bytes: &mut Vec<u8>) -> Result<(), CaptureError> {
    let mut payload = Vec::new();
    let expected = block::read(file, offset, &mut payload)?.expanded_bytes;
    let mut decoder = StreamingDecoder::new(&payload[..]).map_err(CaptureError::damaged)?;
    fill(&mut decoder, expected, offset, bytes)?;
    let is_longer = decoder.read(&mut [0]).map_err(CaptureError::damaged)? > 0;
    if is_longer { Err(CaptureError::wrong_size(offset)) } else { Ok(()) }
}

fn fill(decoder: &mut impl Read, expected: usize, offset: u64, bytes: &mut Vec<u8>) -> Result<(), CaptureError> {
    bytes.clear();
    bytes.try_reserve_exact(expected).map_err(|_| CaptureError::OutOfMemory(expected))?;
    let count = decoder.take(expected as u64).read_to_end(bytes).map_err(CaptureError::damaged)?;
    if count == expected { Ok(()) } else { Err(CaptureError::wrong_size(offset)) }
}

/// The payloads of the blocks of records, end to end.
struct Payloads {
    blocks: RecordBlocks,
    payload: Cursor<Vec<u8>>,
}

impl Read for Payloads {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.payload.position() == self.payload.get_ref().len() as u64 {
            let Some(offset) = self.blocks.advance().map_err(io::Error::other)? else { break };
            block::read(&*self.blocks.file, offset, self.payload.get_mut()).map_err(io::Error::other)?;
            self.payload.set_position(0);
        }
        self.payload.read(buffer)
    }
}
