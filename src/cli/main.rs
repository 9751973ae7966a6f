//! The `tramline` binary, with the C library inside it.

#![allow(unsafe_code, reason = "the library is embedded by the linker")]

use std::process::ExitCode;

// Defined by the assembly file that tools/build/library.rs writes.
unsafe extern "C" {
    static tramline_library: [u8; 0];
    static tramline_library_bytes: usize;
}

fn main() -> ExitCode {
    // SAFETY: the symbols are the start and the length of one run of read-only bytes.
    let library = unsafe { std::slice::from_raw_parts((&raw const tramline_library).cast(), tramline_library_bytes) };
    tramline::cli::main(library)
}
