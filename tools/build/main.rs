//! The build script.

mod calls;
mod library;

fn main() {
    println!("cargo::rerun-if-changed=tools/build");
    calls::generate();
    library::locate();
}
