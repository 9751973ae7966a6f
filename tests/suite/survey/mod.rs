//! The survey and `verify`. No results here are a real board's: `paced.txt` is what `tools/bench/fit.py --keep`
//! recorded on Tramline, and `records.txt` is a few of its records, for the fuzzer.

mod fit;
mod machines;
mod program;
mod reading;

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use serde_json::Value;

use crate::common::{WorkDir, Xvfb, succeeds};

const PACED: &str = include_str!("paced.txt");
const STRICT_C89: [&str; 4] = ["-std=c89", "-pedantic", "-Wall", "-Werror"];

/// survey.c, written once.
fn source() -> &'static Path {
    static SOURCE: LazyLock<PathBuf> = LazyLock::new(|| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("survey.c");
        succeeds(&WorkDir::new().tramline(None, "survey -o").arg(&path).output().unwrap());
        path
    });
    &SOURCE
}

fn compile(binary: &Path, flags: &[&str]) {
    let mut cc = Command::new("cc");
    cc.args(STRICT_C89).arg(source()).args(flags).arg("-o").arg(binary).args(["-lGL", "-lX11", "-lm"]);
    succeeds(&cc.output().expect("cc is installed"));
}

/// The survey, built against the system's headers and library.
fn binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let path = source().with_extension("");
        compile(&path, &[]);
        path
    });
    &BINARY
}

/// A screen that holds the largest window.
fn display() -> Xvfb {
    Xvfb::with(24, &["-screen", "0", "1280x1024x24"])
}

/// What the survey prints under `tramline run FLAGS`. Each run is made once.
fn results(flags: &str, arguments: &str) -> String {
    static RUNS: LazyLock<Mutex<HashMap<String, Arc<OnceLock<String>>>>> = LazyLock::new(Mutex::default);
    let once = Arc::clone(RUNS.lock().unwrap().entry(format!("{flags} -- {arguments}")).or_default());
    let arguments: Vec<_> = arguments.split_whitespace().collect();
    let run = || succeeds(&WorkDir::new().run(Some(&display()), &format!("--quiet {flags}"), binary(), &arguments));
    once.get_or_init(run).clone()
}

fn verify_in(dir: &WorkDir, results: impl AsRef<[u8]>, flags: &str) -> Output {
    fs::write(dir.path("results.txt"), results).unwrap();
    dir.tramline(None, &format!("verify results.txt {flags}")).output().unwrap()
}

#[track_caller]
fn findings(results: impl AsRef<[u8]>, flags: &str) -> Value {
    serde_json::from_str(&succeeds(&verify_in(&WorkDir::new(), results, &format!("--json {flags}")))).unwrap()
}

fn list<'a>(findings: &'a Value, field: &str) -> impl Iterator<Item = &'a Value> {
    findings[field].as_array().unwrap().iter()
}

fn named<'a>(findings: &'a Value, field: &str, name: &str) -> &'a Value {
    list(findings, field).find(|entry| entry["name"] == name || entry["id"] == name).expect(name)
}

fn judged(findings: &Value, verdict: &str) -> BTreeSet<String> {
    let quirks = list(findings, "quirks").filter(|quirk| quirk["verdict"] == verdict);
    quirks.map(|quirk| quirk["id"].as_str().unwrap().to_owned()).collect()
}

/// The records that sound results hold, by docs/survey.md.
fn records(results: &str) -> Vec<String> {
    let mut records: Vec<String> = Vec::new();
    for line in results.lines() {
        let text = &line[6..line.len() - 6];
        if &line[5..6] == ":" { records.push(text.into()) } else { *records.last_mut().unwrap() += text }
    }
    records
}

fn lines(records: &[String]) -> String {
    let pieces = records.iter().flat_map(|record| record.as_bytes().chunks(58).enumerate());
    let line = |(number, (index, text)): (u32, (usize, &[u8]))| {
        let checked = format!("{number:04}{}{}", if index == 0 { ':' } else { '+' }, str::from_utf8(text).unwrap());
        format!("@{checked},{:04x};\n", crc32fast::hash(checked.as_bytes()) & 0xffff)
    };
    (1..).zip(pieces).map(line).collect()
}

/// `results` with each record rewritten by `edit`, which is told its case. `None` drops the record.
fn edited(results: &str, mut edit: impl FnMut(&str, &str) -> Option<String>) -> String {
    let mut case = String::new();
    let rewrite = |record: &String| {
        if let Some(rest) = record.strip_prefix("case,") {
            case = rest.split(',').next().unwrap().to_owned();
        }
        edit(if record == "done" { "" } else { &case }, record)
    };
    lines(&records(results).iter().filter_map(rewrite).collect::<Vec<_>>())
}

/// The recorded results, with only these cases.
fn excerpt(cases: &[&str]) -> String {
    edited(PACED, |case, record| (["", "about"].contains(&case) || cases.contains(&case)).then(|| record.into()))
}
