//! `tramline compare`.

mod difference;
mod findings;
mod notes;
mod page;
mod program;
mod runs;
mod table;

use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc;
use std::thread;

use findings::{Comparison, Findings};
use page::Page;
use runs::{Comparer, MachineRuns};

use super::flags::Emulation;
use super::page::NewFolders;
use super::progress::Progress;
use super::source::{self, Source};
use super::{Result, records, run, terminal};
use crate::formats::output;
use crate::machine::Machine;
use crate::text;

/// How much is played of a demo or a program, since they may never end.
const USUAL_FRAMES: u32 = 30;
/// Each replay holds its own textures and buffers.
const MAX_SIDE_BY_SIDE: usize = 4;
const USUAL_FOLDER: &str = "tramline-compare";
const USUAL_BASELINE: &str = "reference";

#[derive(clap::Args)]
#[command(override_usage = "tramline compare [OPTIONS] <INPUT>\n       tramline compare [OPTIONS] -- <PROGRAM>...")]
pub struct Args {
    /// A scene, capture or image, or the name of a built-in (see `tramline demos`)
    #[arg(required_unless_present = "program", conflicts_with = "program", value_hint = clap::ValueHint::FilePath)]
    input: Option<PathBuf>,
    /// A program and its arguments. It runs once, on the baseline, and its calls are replayed
    #[arg(last = true, conflicts_with = "size")]
    program: Vec<OsString>,
    /// Ids or profile files. The first is the baseline; one alone is held against reference [default: all]
    #[arg(short, long, alias = "machine", value_name = "MACHINE,...", value_delimiter = ',')]
    machines: Vec<String>,
    /// The folder for index.html [default: tramline-compare; with --json, no page]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Stop after N frames, and compare the last [default: all of a file; 30 of a demo or program]
    #[arg(long, value_name = "N")]
    frames: Option<NonZeroU64>,
    /// Overlook differences of up to N steps in 255
    #[arg(long, value_name = "N", default_value_t = 0)]
    tolerance: u8,
    /// Print the comparison as JSON, in place of the table
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if any picture differs from the baseline's
    #[arg(long)]
    exit_code: bool,
    /// Write the comparison to a JSON file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Keep the program's capture
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    capture: Option<PathBuf>,
    #[command(flatten)]
    program_flags: program::Flags,
    #[command(flatten)]
    source: source::Flags,
    #[command(flatten)]
    emulation: Emulation,
}

pub fn run(args: Args, library: &[u8]) -> Result {
    let names = machine_names(&args.machines);
    let machines = names.iter().map(|name| super::machines::load(name)).collect::<Result<Vec<_>>>()?;
    let options = args.emulation.options()?;
    let opened = args.input.as_deref().map(|path| Source::open(path, &args.source)).transpose()?;
    let folder = args.output.as_deref().or((!args.json).then_some(Path::new(USUAL_FOLDER)));
    let _made = folder.map(NewFolders::make).transpose()?;
    let page_file = folder.map(|folder| folder.join("index.html"));
    let mut claims = records::claims(opened.as_ref(), &machines);
    args.program.first().inspect(|program| run::protect_program(program, &mut claims));
    claims.claim([&page_file, &args.report, &args.capture].into_iter().flatten())?;

    let mut source = opened.map_or_else(|| program::capture(&args, names[0], library), Ok)?;
    let words: Vec<_> = args.program.iter().map(|word| word.to_string_lossy()).collect();
    let name = if words.is_empty() { source.name().to_owned() } else { words.join(" ") };
    let frame = source.last_frame(args.frames, USUAL_FRAMES);
    if let Source::File(input) = &mut source {
        input.prepare(frame);
    }
    let progress = Progress::new(u64::from(frame) * machines.len() as u64);
    let mut page = page_file.is_some().then(Page::default);
    let findings = examine(
        Comparer { source: &source, options, frame, progress, drawn: runs::FIRST_DRAWN.into() },
        machines,
        args.tolerance,
        &mut page,
    )?;
    let comparison = Comparison::new(name, source.about().to_owned(), frame, args.tolerance, findings);

    // One failure does not stop the other outputs.
    let outcomes = [
        Some(if args.json { terminal::print_json(&comparison) } else { terminal::print(&comparison) }),
        args.report.as_deref().map(|path| records::write_json(path, &comparison)),
        page.zip(page_file).map(|(page, path)| {
            output::write(&path, |file| page.write(&comparison, file))?;
            terminal::note(format_args!("Pictures and sources: {}", path.display()));
            Ok(())
        }),
    ];
    outcomes.into_iter().flatten().collect::<Result<()>>()?;
    Ok(ExitCode::from(u8::from(args.exit_code && comparison.differs)))
}

/// Never empty, and the baseline comes first.
fn machine_names(asked: &[String]) -> Vec<&str> {
    let mut names: Vec<&str> = asked.iter().map(|name| name.trim()).filter(|name| !name.is_empty()).collect();
    if names.iter().all(|name| name.eq_ignore_ascii_case("all")) {
        names = Machine::ids().filter(|&id| id != USUAL_BASELINE).collect();
    } else if names.len() > 1 {
        return names;
    }
    names.insert(0, USUAL_BASELINE);
    names
}

/// Runs a few machines at a time, side by side, so that only their pictures and the baseline's are ever held.
fn examine(
    comparer: Comparer,
    machines: Vec<Machine>,
    tolerance: u8,
    page: &mut Option<Page>,
) -> Result<Vec<Findings>> {
    let run = |machine: &Machine, baseline: Option<&MachineRuns>| {
        let runs = comparer.run_machine(machine.clone(), baseline);
        runs.map_err(|error| format!("on {}: {error}", text::printable(machine.id())))
    };
    let Some((first, others)) = machines.split_first() else { return Ok(Vec::new()) };
    let (baseline, mut findings) = (&run(first, None)?, Vec::new());
    let mut add = |runs: &MachineRuns| -> Result<()> {
        findings.push(Findings::new(runs, baseline, tolerance));
        Ok(page.as_mut().map_or(Ok(()), |page| page.add(runs, baseline, tolerance))?)
    };
    add(baseline)?;
    let cores = comparer.options.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    let workers = cores.clamp(1, MAX_SIDE_BY_SIDE);
    thread::scope(|scope| {
        let start = |worker: usize| {
            let ((sender, results), run) = (mpsc::sync_channel(1), &run);
            let mut own = others.iter().skip(worker).step_by(workers);
            let work = move || own.try_for_each(|machine| sender.send(run(machine, Some(baseline))).ok());
            drop(thread::Builder::new().spawn_scoped(scope, work));
            results
        };
        let results: Vec<_> = (0..workers).map(start).collect();
        // If a worker could not start, its machines are run here.
        (others.iter().zip(results.iter().cycle()))
            .try_for_each(|(machine, results)| add(&results.recv().unwrap_or_else(|_| run(machine, Some(baseline)))?))
    })?;
    Ok(findings)
}
