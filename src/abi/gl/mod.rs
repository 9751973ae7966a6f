//! The GL entry points.
