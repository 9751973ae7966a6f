//! The `tramline` command.
