//! Expands the table of GL calls.

pub fn generate() {}
