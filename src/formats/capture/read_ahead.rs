//! Reading a capture on a thread of its own, so that the player's thread only makes calls.

use std::thread;

use crossbeam_channel::{Receiver, bounded};

use super::{CaptureError, Reader};
use crate::formats::step::Step;

/// Steps are handed over in chunks of about this many bytes, and this many chunks may wait. That bounds the memory.
const CHUNK_BYTES: usize = 512 << 10;
const DEPTH: usize = 4;

/// An error is the last item of all.
type Chunk = Vec<Result<Step, CaptureError>>;

/// A [`Reader`]'s steps. The thread ends soon after this is dropped.
pub struct ReadAhead {
    source: Source,
    chunk: std::vec::IntoIter<Result<Step, CaptureError>>,
}

enum Source {
    Thread(Receiver<Chunk>),
    Inline(Box<Reader>),
}

impl ReadAhead {
    /// Without `has_thread`, or if none can start, it reads on the caller's.
    pub fn new(reader: Reader, has_thread: bool) -> Self {
        let ((chunks, received), (give, given)) = (bounded(DEPTH), bounded::<Reader>(1));
        let read = move || {
            let Ok(mut reader) = given.recv() else { return };
            while let Some(chunk) = Some(read_chunk(&mut reader)).filter(|chunk| !chunk.is_empty()) {
                if chunk.last().is_some_and(Result::is_err) | chunks.send(chunk).is_err() {
                    break;
                }
            }
        };
        let source = if has_thread && thread::Builder::new().name("tramline-read".into()).spawn(read).is_ok() {
            // The thread is waiting for it.
            let _ = give.send(reader);
            Source::Thread(received)
        } else {
            Source::Inline(reader.into())
        };
        Self { source, chunk: Default::default() }
    }

    /// As [`Reader::step`].
    pub fn step(&mut self) -> Result<Option<Step>, CaptureError> {
        match &mut self.source {
            Source::Inline(reader) => reader.step(),
            Source::Thread(chunks) => {
                if self.chunk.len() == 0 {
                    self.chunk = chunks.recv().unwrap_or_default().into_iter();
                }
                self.chunk.next().transpose()
            }
        }
    }
}

/// Empty at the end of the capture.
fn read_chunk(reader: &mut Reader) -> Chunk {
    let (mut chunk, full) =
        (Chunk::with_capacity(CHUNK_BYTES / size_of::<Step>() + 1), reader.bytes_decoded() + CHUNK_BYTES as u64);
    while reader.bytes_decoded() < full && chunk.last().is_none_or(Result::is_ok) {
        let Some(step) = reader.step().transpose() else { break };
        chunk.push(step);
    }
    chunk
}
