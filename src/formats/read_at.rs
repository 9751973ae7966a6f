//! Files that are read at any offset, wherever they are kept.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

/// A file with no position of its own, so that any number of readers can share it.
pub trait ReadAt: Send + Sync {
    fn length(&self) -> io::Result<u64>;

    /// As [`Read::read`].
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;

    fn read_exact_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        Cursor { file: self, position: offset }.read_exact(buffer)
    }
}

#[cfg(unix)]
impl ReadAt for std::fs::File {
    fn length(&self) -> io::Result<u64> {
        Ok(self.metadata()?.len())
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        std::os::unix::fs::FileExt::read_at(self, buffer, offset)
    }
}

/// One reader's position in a file.
pub struct Cursor<'a, F: ?Sized> {
    file: &'a F,
    position: u64,
}

impl<'a, F: ReadAt + ?Sized> Cursor<'a, F> {
    pub fn new(file: &'a F) -> Self {
        Self { file, position: 0 }
    }
}

impl<F: ReadAt + ?Sized> Read for Cursor<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read_at(buffer, self.position).inspect(|&count| self.position += count as u64)
    }
}

impl<F: ReadAt + ?Sized> Seek for Cursor<'_, F> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(by) => self.file.length()?.checked_add_signed(by),
            SeekFrom::Current(by) => self.position.checked_add_signed(by),
        };
        self.position = position.ok_or(ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
