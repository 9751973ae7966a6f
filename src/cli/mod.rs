//! The `tramline` command. Each subcommand is a module with an `Args` and a `run`.
//!
//! **Contract.** A command checks its inputs and outputs before any long work. Results go to stdout, and all else to
//! stderr. It exits with 2 if it could not do its job, or if some drawing was lost.
//!
//! **Threads and locks.** None of its own.
//!
//! **Read in this order.** `flags`, `source` and `records`, which the subcommands share; `render`, the plainest; then the
//! others.

mod compare;
mod demos;
mod dump;
mod flags;
mod frame_writer;
mod inspect;
mod machines;
mod manual;
mod page;
mod progress;
mod quirks;
mod records;
mod render;
mod run;
mod sdk;
mod source;
mod survey;
mod terminal;
mod verify;
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::abi::session::start_log;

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
    /// Draw a scene, capture, demo or image, with no display
    Render(render::Args),
    /// Show how machines draw the same input or program differently, and why
    Compare(compare::Args),
    /// List a frame's textures and costliest draws, or give a pixel's history
    Inspect(inspect::Args),
    /// Play an input in a window, and switch machines as it runs
    View(view::Args),
    /// List the built-in demos and scenes
    Demos(demos::Args),
    /// List the machines, or describe one
    Machines(machines::Args),
    /// Show which machine has which quirk, or explain one
    Quirks(quirks::Args),
    /// Write a C program that surveys a real board, for its owner to run
    Survey(survey::Args),
    /// Hold a survey's results against a machine, and fit a profile to them
    Verify(verify::Args),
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
    let command = Cli::parse().command;
    let outcome = start_log().map_err(Error::from).and_then(|()| match command {
        Command::Run(args) => run::run(args, library),
        Command::Render(args) => render::run(args),
        Command::Compare(args) => compare::run(args, library),
        Command::Inspect(args) => inspect::run(args),
        Command::View(args) => view::run(args),
        Command::Demos(args) => demos::run(args),
        Command::Machines(args) => machines::run(args),
        Command::Quirks(args) => quirks::run(args),
        Command::Survey(args) => survey::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Dump(args) => dump::run(args),
        Command::Sdk(args) => sdk::run(args, library),
        Command::Completions(args) => manual::completions(args),
        Command::Man => manual::man_page(),
    });
    outcome.unwrap_or_else(|error| {
        terminal::complain(error);
        ExitCode::from(TROUBLE)
    })
}
