//! The built-in machines, users' profiles, and the commands that describe them.

mod built_in;
mod profiles;

use std::path::Path;
use std::process::Command;

/// Runs `tramline` in `folder`, and gives its stdout, or its stderr if it fails.
fn tramline(folder: &Path, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_tramline")).current_dir(folder).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(2) => Err(text(output.stderr)),
        _ => panic!("{output:?}"),
    }
}

fn json(folder: &Path, arguments: &[&str]) -> serde_json::Value {
    serde_json::from_str(&tramline(folder, &[arguments, &["--json"]].concat()).unwrap()).unwrap()
}
