//! Memory that the X server reads pictures from: MIT-SHM 1.2, which leaves nothing behind after a crash.

use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd};
use std::{mem, ptr, slice};

use x11rb::protocol::shm::{ConnectionExt, Seg};

use super::Server;

pub struct Segment {
    pub id: Seg,
    start: *mut u8,
    length: usize,
}

// SAFETY: it owns its mapping.
unsafe impl Send for Segment {}

impl Segment {
    /// `None` if the server is remote, or cannot share memory.
    pub fn attach(server: &Server, length: usize) -> Option<Self> {
        let version = server.connection.shm_query_version().ok()?.reply().ok()?;
        if (version.major_version, version.minor_version) < (1, 2) || !is_local(server) {
            return None;
        }
        let id = server.fresh_id()?;
        // SAFETY: the descriptor is new and ours, and the mapping is as long as the file.
        let (file, start) = unsafe {
            let descriptor = libc::memfd_create(c"tramline-frame".as_ptr(), libc::MFD_CLOEXEC);
            let file = (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?;
            file.set_len(length as u64).ok()?;
            let access = libc::PROT_READ | libc::PROT_WRITE;
            (file, libc::mmap(ptr::null_mut(), length, access, libc::MAP_SHARED, descriptor, 0))
        };
        let this = (start != libc::MAP_FAILED).then(|| Self { id, start: start.cast(), length })?;
        server.connection.shm_attach_fd(id, file, true).ok()?.check().ok()?;
        Some(this)
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the mapping is ours, and the server only reads it.
        unsafe { slice::from_raw_parts_mut(self.start, self.length) }
    }

    pub fn detach(self, server: &Server) {
        let _ = server.connection.shm_detach(self.id);
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and the server has its own.
        unsafe { libc::munmap(self.start.cast(), self.length) };
    }
}

/// Only a Unix socket can carry a file descriptor.
fn is_local(server: &Server) -> bool {
    // SAFETY: the address is plain data, and the call writes no more than `length` bytes of it.
    unsafe {
        let mut address: libc::sockaddr = mem::zeroed();
        let mut length = size_of_val(&address) as libc::socklen_t;
        libc::getsockname(server.connection.stream().as_raw_fd(), &mut address, &mut length) == 0
            && i32::from(address.sa_family) == libc::AF_UNIX
    }
}
