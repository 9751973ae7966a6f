//! Tells the binary where cargo puts the C library that it embeds.

pub fn locate() {}
