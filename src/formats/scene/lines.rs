//! From a part of a scene's source to the number of its line.

/// Only the start of each block is indexed, so that a file of empty lines cannot make the index large.
const BLOCK_BYTES: usize = 256;

pub struct Lines<'s> {
    source: &'s [u8],
    /// The line on which each block starts, and last the one on which the source ends.
    starts: Vec<u32>,
}

impl<'s> Lines<'s> {
    pub fn new(source: &'s str) -> Self {
        let mut starts = vec![1];
        for (index, block) in source.as_bytes().chunks(BLOCK_BYTES).enumerate() {
            starts.push(starts[index] + line_ends(block));
        }
        Self { source: source.as_bytes(), starts }
    }

    /// The line, counted from 1, on which this part of the source starts.
    pub fn of(&self, part: &str) -> u32 {
        let offset = part.as_ptr().addr() - self.source.as_ptr().addr();
        let block = offset / BLOCK_BYTES;
        self.starts[block] + line_ends(&self.source[block * BLOCK_BYTES..offset])
    }
}

fn line_ends(bytes: &[u8]) -> u32 {
    bytes.iter().map(|&byte| u32::from(byte == b'\n')).sum()
}
