//! The `tramline` command. Each subcommand is a module with an `Args` and a `run`.

mod dump;
mod flags;
mod machines;
mod manual;
mod quirks;
mod run;
mod sdk;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Any failure. Its message must name the cause by itself: sources are not printed.
type Error = Box<dyn std::error::Error + Send + Sync>;
type Result<T = ExitCode> = std::result::Result<T, Error>;

/// The status of a command that could not do its job. As with diff(1), 1 is kept for "differs".
const TROUBLE: u8 = 2;

/// An emulator of SGI graphics hardware, behind an IRIX-style OpenGL
#[derive(Parser)]
#[command(name = "tramline", version, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run an unmodified OpenGL program on an emulated machine
    Run(run::Args),
    /// List the machines, or describe one
    Machines(machines::Args),
    /// Show which machine has which quirk, or explain one
    Quirks(quirks::Args),
    /// Write a capture as an editable scene
    Dump(dump::Args),
    /// Install the C library, headers and pkg-config file, to compile programs against
    Sdk(sdk::Args),
    /// Print a completion script for a shell
    Completions(manual::CompletionsArgs),
    /// Print the man page
    Man,
}

/// Runs the command line of this process. `library` is the C library that `run` gives to programs.
pub fn main(library: &'static [u8]) -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Run(args) => run::run(args, library),
        Command::Machines(args) => machines::run(args),
        Command::Quirks(args) => quirks::run(args),
        Command::Dump(args) => dump::run(args),
        Command::Sdk(args) => sdk::run(args, library),
        Command::Completions(args) => manual::completions(args),
        Command::Man => manual::man_page(),
    };
    outcome.unwrap_or_else(|error| {
        terminal::note(format_args!("tramline: {error}"));
        ExitCode::from(TROUBLE)
    })
}
