//! Pixel state, imaging state, and drawing and reading pixels.
