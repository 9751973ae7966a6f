//! X servers, C programs and runs of `tramline run`.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::{LazyLock, Mutex};

use tempfile::TempDir;

/// An Xvfb of the test's own.
pub struct Xvfb {
    server: Child,
    pub number: String,
}

impl Xvfb {
    pub fn start() -> Self {
        Self::with(24, &[])
    }

    pub fn with(depth: u8, options: &[&str]) -> Self {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-noreset", "-screen", "0", &format!("640x480x{depth}")]).args(options);
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed");
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next().expect("Xvfb starts").unwrap();
        Self { server, number }
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        signal(&self.server, "TERM");
        self.server.wait().unwrap();
    }
}

pub fn signal(process: &Child, name: &str) {
    Command::new("sh").args(["-c", &format!("kill -s {name} {}", process.id())]).status().unwrap();
}

/// Builds `programs/NAME.c` against the system's libraries, as a program that has never heard of Tramline is.
pub fn program(name: &'static str) -> PathBuf {
    static BUILT: LazyLock<Mutex<HashMap<&str, PathBuf>>> = LazyLock::new(Mutex::default);
    let build = || {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/suite/window/programs/{name}.c"));
        let binary = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("window-{name}"));
        let libraries = ["-lglut", "-lGLU", "-lOSMesa", "-lEGL", "-lGL", "-lX11", "-lpthread", "-lm"];
        let mut gcc = Command::new("gcc");
        gcc.args(["-Wall", "-Werror", "-Wl,--as-needed,-z,now", "-o"]).arg(&binary).arg(source).args(libraries);
        succeeds(&gcc.output().expect("gcc is installed"));
        binary
    };
    BUILT.lock().unwrap().entry(name).or_insert_with(build).clone()
}

/// A folder to run in.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `tramline ARGUMENTS`, with no display but the one given.
    pub fn tramline(&self, xvfb: Option<&Xvfb>, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tramline"));
        command.current_dir(&self.0).args(arguments.split_whitespace()).env_remove("DISPLAY");
        command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        command.envs(xvfb.map(|xvfb| ("DISPLAY", format!(":{}", xvfb.number))));
        command
    }

    /// `tramline run FLAGS -- PROGRAM ARGUMENTS`.
    pub fn run(&self, xvfb: Option<&Xvfb>, flags: &str, program: impl AsRef<OsStr>, arguments: &[&str]) -> Output {
        self.tramline(xvfb, &format!("run {flags} --")).arg(program).args(arguments).output().unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&fs::read(self.path(name)).unwrap()).unwrap()
    }

    /// The pixels of an 8-bit RGB PNG, from the top.
    pub fn picture(&self, name: &str) -> Vec<[u8; 3]> {
        let mut reader = png::Decoder::new(BufReader::new(File::open(self.path(name)).unwrap())).read_info().unwrap();
        assert_eq!(reader.output_color_type(), (png::ColorType::Rgb, png::BitDepth::Eight));
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        bytes.as_chunks().0.to_vec()
    }
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// Gives stdout.
#[track_caller]
pub fn succeeds(output: &Output) -> String {
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let is_sound = output.status.success() && !stderr(output).contains("panicked");
    assert!(is_sound, "{}\n{stdout}{}", output.status, stderr(output));
    stdout
}

/// Makes a test of each case of a C program, which checks its own results. `$xvfb` is an `Option<Xvfb>`.
macro_rules! cases {
    ($program:ident on $xvfb:expr; $($case:ident)*) => {
        mod $program {
            use super::*;
            $(#[test]
            fn $case() {
                let program = program(stringify!($program));
                succeeds(&Desk::new().run($xvfb.as_ref(), "--machine reference", program, &[stringify!($case)]));
            })*
        }
    };
}
pub(super) use cases;
