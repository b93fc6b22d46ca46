//! The chores of the workspace, run as `cargo xtask`.

mod bench;
mod browser;
mod check_html;
mod check_latex;
mod copies;
mod coq;
mod documents;
mod manual;
mod maude;
mod playground;
mod problems;
mod released;
mod soundness;
mod verify_all;
mod workspace;

use clap::Parser;

/// The chores of the lframe workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Verifies everything in logics/, and writes the reports to target/reports.
    VerifyAll,
    /// Compares the verdicts on random calculi with a naive ground search.
    Soundness(soundness::Options),
    /// Measures the time and memory of the analyses.
    Bench(bench::Options),
    /// Compares the answers of rw-core with Maude's on random problems.
    Maude(maude::Options),
    /// Measures rw-core beside Maude.
    MaudeBench(maude::bench::Options),
    /// Runs the prover on a folder of problems, against the answers in its index.
    Problems(problems::Options),
    /// Uses the HTML reports in headless Chromium.
    CheckHtml(documents::Folder),
    /// Compiles the LaTeX reports with pdflatex.
    CheckLatex(documents::Folder),
    /// Compiles the Coq exports with coqc.
    Coq(coq::Options),
    /// Builds the playground into target/playground.
    Playground(playground::Options),
    /// Builds the playground, and uses it in headless Chromium.
    CheckPlayground,
    /// Compiles the released programs and tests against today's libraries.
    Released,
    /// Builds the manual with mdBook in target/playground/manual, and checks its links.
    Manual,
    /// Packages the crates, and tests them away from the checkout.
    Packages(copies::Options),
    /// Tests a clone of HEAD that is made as Git for Windows would make it.
    Windows(copies::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::VerifyAll => verify_all::run(),
        Task::Soundness(options) => soundness::run(&options),
        Task::Bench(options) => bench::run(&options),
        Task::Maude(options) => maude::run(&options),
        Task::MaudeBench(options) => maude::bench::run(&options),
        Task::Problems(options) => problems::run(&options),
        Task::CheckHtml(folder) => check_html::run(&folder.path()),
        Task::CheckLatex(folder) => check_latex::run(&folder.path()),
        Task::Coq(options) => coq::run(options),
        Task::Playground(options) => playground::run(&options),
        Task::CheckPlayground => playground::check(),
        Task::Released => released::run(),
        Task::Manual => manual::run(),
        Task::Packages(options) => copies::packages(&options),
        Task::Windows(options) => copies::windows(&options),
    }
}
