//! `tramline survey`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use super::{Result, terminal};
use crate::formats::output;
use crate::survey::{Case, cases, program};

#[derive(clap::Args)]
pub struct Args {
    /// Write the C file here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Leave out the rates. The program has the same option
    #[arg(long)]
    quick: bool,
    /// List the cases instead
    #[arg(long, conflicts_with = "output")]
    list: bool,
}

pub fn run(args: Args) -> Result {
    args.output.as_deref().map(output::check).transpose()?;
    let mut cases = cases::all();
    cases.retain(|case| !args.quick || case.rate.is_none());
    match &args.output {
        None if args.list => terminal::print(terminal::table(&cases.iter().map(row).collect::<Vec<_>>()))?,
        None => terminal::print(program::write(&cases))?,
        Some(path) => {
            output::write(path, |file| file.write_all(program::write(&cases).as_bytes()))?;
            let name = path.file_name().unwrap_or_default().display();
            terminal::note(format_args!("On the SGI: cc {name} -o survey -lGL -lX11 -lm && ./survey > results.txt"));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn row(case: &Case) -> Vec<String> {
    let kinds = [(case.is_risky, "risky"), (case.rate.is_some(), "rate"), (case.picture.is_some(), "picture")];
    let kind = kinds.iter().find(|(is_so, _)| *is_so).map_or("answers", |&(_, kind)| kind);
    vec![case.name.into(), kind.into(), case.about.clone()]
}
