//! `tramline run`.

use super::Result;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _library: &'static [u8]) -> Result {
    Err("`run` is not built yet".into())
}
