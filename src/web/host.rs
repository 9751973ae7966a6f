//! The boundary with `page/worker.js`: one export and five imports.

#![allow(unsafe_code, reason = "imports and exports have no safe form")]

use std::cell::RefCell;
use std::io;

use super::Server;
use crate::formats::read_at::ReadAt;

mod imports {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// Fills these bytes with the request.
        pub fn take_request(to: *mut u8, length: usize);
        /// Fills these bytes from the worker's file, unless it cannot be read.
        pub fn read_file(to: *mut u8, length: usize, offset: f64) -> bool;

        // These only copy from linear memory, which JavaScript checks the bounds of.
        pub safe fn reply(from: *const u8, length: usize);
        pub safe fn attach(from: *const u8, length: usize);
        pub safe fn panicked(from: *const u8, length: usize);
    }
}

thread_local! {
    static SERVER: RefCell<Server> = {
        std::panic::set_hook(Box::new(|panic| {
            let message = panic.to_string();
            imports::panicked(message.as_ptr(), message.len());
        }));
        RefCell::default()
    };
}

/// Takes a request of `length` bytes, and replies to it.
#[unsafe(no_mangle)]
extern "C" fn serve(length: usize) {
    let mut request = vec![0; length];
    // SAFETY: it writes only to `request`.
    unsafe { imports::take_request(request.as_mut_ptr(), request.len()) };
    let reply = SERVER.with_borrow_mut(|server| server.answer(&request)).to_string();
    imports::reply(reply.as_ptr(), reply.len());
}

/// Adds a copy of `bytes` to the reply.
pub fn attach(bytes: &[u8]) {
    imports::attach(bytes.as_ptr(), bytes.len());
}

/// The file that the worker holds. It stays with the browser, so a long capture takes none of our memory.
pub struct Blob {
    pub bytes: u64,
}

impl ReadAt for Blob {
    fn length(&self) -> io::Result<u64> {
        Ok(self.bytes)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let count = self.bytes.saturating_sub(offset).min(buffer.len() as u64) as usize;
        // SAFETY: it writes only to the first `count` bytes of `buffer`.
        if count == 0 || unsafe { imports::read_file(buffer.as_mut_ptr(), count, offset as f64) } {
            Ok(count)
        } else {
            Err(io::Error::other("the browser cannot read it; it may be a folder, or have changed since it was opened"))
        }
    }
}
