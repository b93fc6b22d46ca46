//! The chores of the workspace, run as `cargo xtask`.

use clap::Parser;

/// The chores of the lframe workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {}

fn main() -> anyhow::Result<()> {
    match Task::parse() {}
}
