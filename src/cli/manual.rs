//! `tramline completions` and `tramline man`, both made from the definition of the command line.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, Result, terminal};

#[derive(clap::Args)]
pub struct CompletionsArgs {
    /// The shell that will read the script
    shell: Shell,
}

pub fn completions(args: CompletionsArgs) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "tramline", &mut script);
    terminal::print(String::from_utf8(script)?)?;
    Ok(ExitCode::SUCCESS)
}

/// Prints one page that holds every subcommand, so that a package has one file to install.
pub fn man_page() -> Result {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let top = Man::new(command.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    let mut page = String::from_utf8(page)?;
    for subcommand in command.get_subcommands() {
        page += &section(subcommand)?;
    }
    page += include_str!("manual.roff");
    terminal::print(page)?;
    Ok(ExitCode::SUCCESS)
}

/// A subcommand's own page, with its headings moved down a level.
fn section(subcommand: &clap::Command) -> Result<String> {
    let man = Man::new(subcommand.clone());
    let mut body = Vec::new();
    man.render_synopsis_section(&mut body)?;
    man.render_description_section(&mut body)?;
    man.render_options_section(&mut body)?;
    let body = String::from_utf8(body)?.replace(".SH SYNOPSIS", ".PP").replace(".SH DESCRIPTION", ".PP");
    Ok(format!(".SH \"TRAMLINE {}\"\n{}", subcommand.get_name().to_uppercase(), body.replace(".SH ", ".SS ")))
}
