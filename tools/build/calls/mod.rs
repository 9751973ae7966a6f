//! Expands the tables of GL constants and calls.

mod tokens;

use std::path::{Path, PathBuf};
use std::{env, fs};

pub fn generate() {
    let tokens = tokens::read();
    write("tokens.rs", &tokens::rust(&tokens));
}

/// Reads a table, and has cargo build again when it changes.
fn read(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn write(name: &str, text: &str) {
    let path = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join(name);
    fs::write(&path, text).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
}
