//! Expands the tables of GL constants and calls.

mod exports;
mod headers;
mod rust;
mod table;
mod tokens;
mod types;

use std::path::{Path, PathBuf};
use std::{env, fs};

pub fn generate() {
    let (tokens, commands) = (tokens::read(), table::read());
    write("tokens.rs", &tokens::rust(&tokens));
    write("calls.rs", &rust::calls(&commands));
    write("signatures.rs", &rust::signatures(&commands));
    write("methods.rs", &rust::methods(&commands));
    write("c.rs", &exports::c(&commands));
    write("fortran.rs", &exports::fortran(&commands));
    write("gl.h", &headers::c(&tokens, &commands));
    write("fgl.h", &headers::fortran(&tokens, &commands));
    write("later.rs", &exports::later(&read("src/abi/gl/later.txt")));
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

fn join<T>(items: impl IntoIterator<Item = T>, separator: &str, spell: impl FnMut(T) -> String) -> String {
    items.into_iter().map(spell).collect::<Vec<_>>().join(separator)
}
