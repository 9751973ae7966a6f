//! `tramline dump`.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitCode;

use super::flags::FrameLimit;
use super::{Result, terminal};
use crate::formats::output::{self, Output};
use crate::formats::scene::dump::dump;
use crate::formats::{Access, Input};
use crate::machine::text::printable;

#[derive(clap::Args)]
pub struct Args {
    /// A file that `run --capture` wrote
    capture: PathBuf,
    /// Write the scene here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limit: FrameLimit,
}

pub fn run(args: Args) -> Result {
    let file = printable(&args.capture.to_string_lossy());
    let input = Input::open(&args.capture, Access::OwnFolder)?;
    let capture = input.capture().ok_or_else(|| format!("{file}: not a capture; `run --capture` makes one"))?;
    output::check_apart(Some(&args.capture), [&args.output])?;
    let output = args.output.as_deref().map(Output::create).transpose()?;
    input.notice().inspect(|notice| terminal::note(notice));

    let frames = args.limit.frames.map_or(u64::MAX, Into::into).min(capture.frames().into()) as u32;
    let mut scene = dump(capture, input.name(), frames).map_err(|error| format!("{file}: {error}"))?;
    if let Some(mut output) = output {
        io::copy(&mut scene, &mut output).map_err(|cause| output.error(cause))?;
        output.commit()?;
    } else if let Err(error) = io::copy(&mut scene, &mut io::stdout().lock())
        && error.kind() != ErrorKind::BrokenPipe
    {
        return Err(format!("cannot write to stdout: {error}").into());
    }
    Ok(ExitCode::SUCCESS)
}
