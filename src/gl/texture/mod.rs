//! Texture objects and units.
