//! One emulated graphics subsystem.
