//! `tramline dump`.

use super::Result;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result {
    Err("`dump` is not built yet".into())
}
