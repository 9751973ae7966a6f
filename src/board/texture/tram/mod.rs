//! Texture memory as an allocator.
