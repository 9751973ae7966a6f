//! The memory of images that have been replaced, kept for the next of the same size.
//!
//! A program that streams textures would otherwise pay for zeroing each one, and often for its page faults.

use std::sync::Mutex;

/// Smaller images are served well enough by the allocator.
const MIN_BYTES: usize = 64 << 10;
const MAX_BYTES_IN_ALL: usize = 24 << 20;

/// Oldest first. Nobody waits for the lock, so a forked child that inherits it held just does without.
static POOL: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());

/// Bytes of any value. `None` if the host is out of memory.
pub fn take(len: usize) -> Option<Vec<u8>> {
    let reused = || {
        let mut pool = POOL.try_lock().ok()?;
        let at = pool.iter().rposition(|bytes| bytes.len() == len)?;
        Some(pool.remove(at))
    };
    reused().or_else(|| bytemuck::try_zeroed_vec(len).ok())
}

pub fn give(bytes: Vec<u8>) {
    if let (MIN_BYTES..=MAX_BYTES_IN_ALL, Ok(mut pool)) = (bytes.len(), POOL.try_lock()) {
        pool.push(bytes);
        while pool.iter().map(Vec::len).sum::<usize>() > MAX_BYTES_IN_ALL {
            pool.remove(0);
        }
    }
}
