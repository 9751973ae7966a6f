//! The command line as a user meets it: `render`, `compare` and its page, `inspect`, `view` and the demos.

mod compare;
mod demos;
mod inspect;
mod long_inputs;
pub(crate) mod page;
mod render;
mod strict;
mod view;

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::common::{WorkDir, stderr, succeeds};

impl WorkDir {
    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn files(&self) -> Vec<String> {
        let names = fs::read_dir(self.path("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Gives stdout.
    #[track_caller]
    fn succeed(&self, arguments: &str) -> String {
        succeeds(&self.tramline(None, arguments).output().unwrap())
    }

    /// Gives stderr.
    #[track_caller]
    fn fail(&self, arguments: &str) -> String {
        let output = self.tramline(None, arguments).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        stderr(&output)
    }

    /// What the command prints with `--json`.
    #[track_caller]
    pub(crate) fn ask(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeed(&format!("{arguments} --json"))).unwrap()
    }
}

fn colors(picture: &[[u8; 3]]) -> usize {
    picture.iter().collect::<BTreeSet<_>>().len()
}

/// Three frames: red, green and blue.
const TRAFFIC_LIGHT: &str = "Scene(size: (8, 8), frames: 3, draw: [
    ClearColor(Each([1, 0, 0]), Each([0, 1, 0]), Each([0, 0, 1]), 1), Clear(COLOR_BUFFER_BIT),
])";
const LIGHTS: [[u8; 3]; 3] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];

#[test]
fn completions_and_the_man_page_know_every_subcommand() {
    let dir = WorkDir::new();
    for text in ["completions bash", "completions zsh", "completions fish", "man"].map(|line| dir.succeed(line)) {
        for word in ["render", "compare", "inspect", "view", "demos", "dump", "tolerance", "screenshot"] {
            assert!(text.contains(word), "{word}");
        }
    }
}
