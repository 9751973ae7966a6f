//! Memory that a call refers to: our own bytes, or an address in a C program.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// The bytes of a vertex array or an image, or a null pointer. Clones share them.
///
/// ```
/// let triangle = tramline::Data::new(&[[0.0_f32, 0.0], [1.0, 0.0], [0.0, 1.0]]);
/// assert_eq!(triangle.bytes().map(<[u8]>::len), Some(24));
/// ```
#[derive(Clone, Default)]
pub struct Data(Place);

#[derive(Clone, Default)]
enum Place {
    #[default]
    Null,
    Owned {
        bytes: Arc<Vec<u8>>,
        start: usize,
    },
    Client {
        address: usize,
        memory: &'static ClientMemory,
    },
}

/// Access to a C program's memory, which only the C boundary can vouch for.
pub(crate) struct ClientMemory {
    /// From an address and a length.
    pub read: fn(usize, usize) -> Option<&'static [u8]>,
    pub write: fn(usize, &[u8]),
}

impl Data {
    /// A null pointer.
    pub const NULL: Self = Self(Place::Null);

    /// A copy of `values`, as they lie in memory.
    pub fn new<T: bytemuck::NoUninit>(values: &[T]) -> Self {
        bytemuck::cast_slice(values).to_vec().into()
    }

    pub(crate) fn client(address: usize, memory: &'static ClientMemory) -> Self {
        if address == 0 { Self::NULL } else { Self(Place::Client { address, memory }) }
    }

    /// All the bytes. A null pointer has none, and the length of a C program's array is not known.
    pub fn bytes(&self) -> Option<&[u8]> {
        match &self.0 {
            Place::Owned { bytes, start } => Some(bytes.get(*start..).unwrap_or_default()),
            Place::Null | Place::Client { .. } => None,
        }
    }

    /// The same memory from `offset` bytes further on, as for the second array of an interleaved pair.
    #[must_use]
    pub fn offset(&self, offset: usize) -> Self {
        let mut moved = self.clone();
        if let Place::Owned { start: at, .. } | Place::Client { address: at, .. } = &mut moved.0 {
            *at = at.saturating_add(offset);
        }
        moved
    }

    /// `None` for a null pointer, or past the end of our own bytes. Ask a C program only for what GL says it has.
    #[inline]
    pub(crate) fn get(&self, range: Range<usize>) -> Option<&[u8]> {
        match self.0 {
            Place::Client { address, memory } => (memory.read)(address.checked_add(range.start)?, range.len()),
            _ => self.bytes()?.get(range),
        }
    }

    /// Fills a C program's selection or feedback buffer. Other data cannot be written.
    pub(crate) fn write(&self, bytes: &[u8]) {
        if let Place::Client { address, memory } = self.0 {
            (memory.write)(address, bytes);
        }
    }

    /// What glGetPointerv returns.
    pub(crate) fn address(&self) -> usize {
        match self.0 {
            Place::Client { address, .. } => address,
            _ => self.bytes().map_or(0, |bytes| bytes.as_ptr().addr()),
        }
    }
}

impl From<Vec<u8>> for Data {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Place::Owned { bytes: Arc::new(bytes), start: 0 })
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        match (self.bytes(), other.bytes()) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.address() == other.address(),
        }
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bytes() {
            Some(bytes) => write!(f, "<{} bytes>", bytes.len()),
            None => write!(f, "{:#x}", self.address()),
        }
    }
}
