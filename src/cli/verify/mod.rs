//! `tramline verify`.

mod page;
mod table;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::page::NewFolders;
use super::progress::Progress;
use super::{Result, machines, records, terminal};
use crate::formats::output;
use crate::machine::{Machine, Quirk};
use crate::survey::{self, Findings, Request, Results, Survey};
use crate::text::printable;

const USUAL_FOLDER: &str = "tramline-verify";

#[derive(clap::Args)]
pub struct Args {
    /// What the survey printed, or a mail or log that holds it; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    results: PathBuf,
    /// A machine's id or a profile file [default: chosen by the renderer string]
    #[arg(short, long, value_name = "MACHINE")]
    machine: Option<String>,
    /// The folder for index.html [default: tramline-verify; with --json, no page]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Print the findings as JSON, in place of the table
    #[arg(long)]
    json: bool,
    /// Exit with 1 if an error, a limit or a picture differs
    #[arg(long)]
    exit_code: bool,
    /// Overlook differences of up to N steps in 255
    #[arg(long, value_name = "N", default_value_t = 0)]
    tolerance: u8,
    /// Write a profile that extends the machine with what was measured
    #[arg(long, value_name = "FILE.ron")]
    fit: Option<PathBuf>,
}

pub fn run(args: Args) -> Result {
    let file = printable(&args.results.to_string_lossy());
    let results = read(&args.results).map_err(|error| format!("{file}: {error}"))?;
    let asked = args.machine.as_deref().map(machines::load).transpose()?;
    let folder = args.output.as_deref().or((!args.json).then_some(Path::new(USUAL_FOLDER)));
    let _made = folder.map(NewFolders::make).transpose()?;
    let page_file = folder.map(|folder| folder.join("index.html"));
    let mut claims = records::claims(None, &asked);
    claims.protect(&args.results, "it holds the results");
    claims.claim([&page_file, &args.fit].into_iter().flatten())?;

    let cases = survey::cases::all();
    let survey = Survey::new(&results, &cases);
    survey.notes.iter().for_each(|note| terminal::complain(format_args!("{file}: {note}")));
    let (machine, chosen_because) =
        asked.map_or_else(|| survey::choose_machine(&survey), |machine| (machine, "it was asked for".into()));
    // About so many replays are needed if nothing differs.
    let progress = Progress::new(2 * (survey.trials.len() + Quirk::ALL.len()) as u64);
    progress.describe(machine.name());
    let (tolerance, fits_constants) = (args.tolerance, args.fit.is_some());
    let request =
        Request { machine: &machine, chosen_because, tolerance, fits_constants, on_replay: &|| progress.step() };
    let findings = Findings::new(&survey, request);
    drop(progress);

    // One failure does not stop the other outputs.
    let outcomes = [
        Some(if args.json { terminal::print_json(&findings) } else { terminal::print(table::text(&findings)) }),
        args.fit.as_deref().map(|path| write_profile(path, &findings, &machine)),
        page_file.map(|path| {
            output::write(&path, |file| page::write(&findings, file))?;
            terminal::note(format_args!("Pictures: {}", path.display()));
            Ok(())
        }),
    ];
    outcomes.into_iter().flatten().collect::<Result<()>>()?;
    Ok(ExitCode::from(u8::from(args.exit_code && findings.differs)))
}

fn read(path: &Path) -> Result<Results> {
    let source: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(survey::MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(Results::read(&bytes)?)
}

fn write_profile(path: &Path, findings: &Findings, machine: &Machine) -> Result<()> {
    let extends = machine.files.first().map_or_else(|| Ok(machine.id().into()), |parent| name_from(path, parent))?;
    output::write(path, |file| file.write_all(survey::profile(findings, machine, &extends).as_bytes()))?;
    terminal::note(format_args!("Profile: {}", path.display()));
    Ok(())
}

/// How a profile at `path` names the file that it extends: from its own folder if it lies below that, or else in full.
fn name_from(path: &Path, parent: &Path) -> io::Result<String> {
    let (parent, folder) = (parent.canonicalize()?, std::path::absolute(path)?.with_file_name("").canonicalize()?);
    let name = parent.strip_prefix(folder).map_or_else(|_| parent.clone(), |below| Path::new(".").join(below));
    Ok(name.to_string_lossy().into())
}
