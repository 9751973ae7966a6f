//! A GL call as data.
