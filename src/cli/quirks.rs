//! `tramline quirks`.

use super::Result;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result {
    Err("`quirks` is not built yet".into())
}
