//! The chores of the workspace, run as `cargo xtask`.

mod browser;
mod check_html;
mod check_latex;
mod documents;

use clap::Parser;

/// The chores of the lframe workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Uses the HTML reports in headless Chromium.
    CheckHtml(documents::Folder),
    /// Compiles the LaTeX reports with pdflatex.
    CheckLatex(documents::Folder),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::CheckHtml(folder) => check_html::run(&folder.path()),
        Task::CheckLatex(folder) => check_latex::run(&folder.path()),
    }
}
