//! Compiles every LaTeX report, and fails on an error or on anything that runs off the page.

use crate::documents;
use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use std::path::Path;
use std::process::{Command, Stdio};

/// Compiles the `.tex` files under `folder`, and leaves each PDF beside its source.
pub fn run(folder: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut sources = documents::find(folder, "tex")?;
    sources.extend(documents::write_awkward(scratch.path(), "tex")?);
    let faults: Vec<Vec<String>> =
        sources.par_iter().map(|source| compile(source)).collect::<Result<_>>()?;
    for (source, faults) in sources.iter().zip(&faults) {
        println!("{} {}", if faults.is_empty() { "ok  " } else { "FAIL" }, source.display());
        faults.iter().take(10).for_each(|fault| println!("     {fault}"));
    }
    let failed = faults.iter().filter(|faults| !faults.is_empty()).count();
    ensure!(failed == 0, "{failed} of {} documents have faults", sources.len());
    Ok(())
}

fn compile(source: &Path) -> Result<Vec<String>> {
    let scratch = tempfile::tempdir()?;
    std::fs::copy(source, scratch.path().join("report.tex"))?;
    let status = Command::new("pdflatex")
        .args(["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "report.tex"])
        .current_dir(scratch.path())
        .stdin(Stdio::null())
        .output()
        .context("cannot run pdflatex; on Debian, install texlive-science and texlive-latex-extra")?
        .status;
    let log = std::fs::read(scratch.path().join("report.log")).context("pdflatex left no log")?;
    let mut faults = faults_in(&String::from_utf8_lossy(&log));
    if status.success() {
        std::fs::copy(scratch.path().join("report.pdf"), source.with_extension("pdf"))?;
    } else {
        faults.push(format!("pdflatex ended with {status}"));
    }
    Ok(faults)
}

fn faults_in(log: &str) -> Vec<String> {
    let signs = ["! ", "Overfull \\", "Missing character", "pdfTeX warning (dest)"];
    let is_fault = |line: &&str| signs.iter().any(|sign| line.starts_with(sign));
    log.lines().filter(is_fault).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn errors_and_overfull_boxes_are_faults_but_loose_lines_are_not() {
        let log = "Underfull \\hbox (badness 10000)\nOverfull \\vbox (3pt too high)\n\
                   ! Undefined control sequence.\nOutput written on report.pdf\n";
        let faults = super::faults_in(log);
        assert_eq!(faults, ["Overfull \\vbox (3pt too high)", "! Undefined control sequence."]);
    }
}
