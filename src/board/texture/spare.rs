//! The memory of images that have been replaced, kept for the next of the same size.
//!
//! A program that streams textures would otherwise pay for zeroing each one, and often for its page faults.

use std::sync::Mutex;

/// Smaller images are served well enough by the allocator.
const LEAST_BYTES: usize = 64 << 10;
const MOST_BYTES_IN_ALL: usize = 12 << 20;

/// Oldest first. Nobody waits for the lock, so a forked child that inherits it held just does without.
static SPARE: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());

/// Bytes of any value. `None` if the host is out of memory.
pub fn take(len: usize) -> Option<Vec<u8>> {
    let reused = || {
        let mut spare = SPARE.try_lock().ok()?;
        let at = spare.iter().rposition(|bytes| bytes.len() == len)?;
        Some(spare.remove(at))
    };
    reused().or_else(|| bytemuck::try_zeroed_vec(len).ok())
}

pub fn give(bytes: Vec<u8>) {
    if let (LEAST_BYTES..=MOST_BYTES_IN_ALL, Ok(mut spare)) = (bytes.len(), SPARE.try_lock()) {
        spare.push(bytes);
        while spare.iter().map(Vec::len).sum::<usize>() > MOST_BYTES_IN_ALL {
            spare.remove(0);
        }
    }
}
