//! Expanding blocks with Zstandard's own library. `expand_in_rust.rs` stands in for this in a browser.

use zstd::stream::raw::{DParameter, Decoder, InBuffer, Operation, OutBuffer};

use super::CaptureError;
use super::block::{self, RecordBlocks, WINDOW_LOG};
use crate::formats::read_at::ReadAt;

/// The one stream that all the blocks of records make.
pub struct Stream(Decoder<'static>);

impl Stream {
    pub fn new(_: &RecordBlocks) -> Result<Self, CaptureError> {
        let mut decoder = Decoder::new()?;
        decoder.set_parameter(DParameter::WindowLogMax(WINDOW_LOG))?;
        Ok(Self(decoder))
    }

    /// Replaces `bytes` with what the next block holds, which must be as much as its header, at `offset`, says.
    pub fn expand(&mut self, file: &dyn ReadAt, offset: u64, bytes: &mut Vec<u8>) -> Result<(), CaptureError> {
        let mut payload = Vec::new();
        let expected = block::read(file, offset, &mut payload)?.expanded_bytes;
        bytes.clear();
        // With a byte to spare, the decoder never stops for want of room unless the header lies.
        bytes.try_reserve_exact(expected + 1).map_err(|_| CaptureError::OutOfMemory(expected))?;
        let (mut input, mut output) = (InBuffer::around(&payload), OutBuffer::around(bytes));
        while input.pos() < payload.len() && output.pos() <= expected {
            self.0.run(&mut input, &mut output).map_err(CaptureError::damaged)?;
        }
        if output.pos() == expected { Ok(()) } else { Err(CaptureError::wrong_size(offset)) }
    }
}

/// As [`Stream::expand`], for a data block.
pub fn data(file: &dyn ReadAt, offset: u64, bytes: &mut Vec<u8>) -> Result<(), CaptureError> {
    Stream(Decoder::new()?).expand(file, offset, bytes)
}
