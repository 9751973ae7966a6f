//! Runs the data sheets' workloads through the OpenGL front end, and prints modelled rates against published ones.
//!
//! `cargo run --example datasheet` prints the table of docs/timing.md, and fails if a rate is missed.

mod published;
mod workload;

use std::error::Error;
use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (table, misses) = published::table()?;
    print!("{table}");
    for miss in &misses {
        eprintln!("missed: {miss}");
    }
    Ok(if misses.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
