//! Runs the examples of an L-Framework checkout under Maude.

use super::measure::{self, Cost};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::{fs, process::Command};
use tempfile::TempDir;

/// A copy, because the examples write their reports beside themselves.
pub struct Checkout(TempDir);

impl Checkout {
    pub fn copy_of(folder: &Path) -> Result<Checkout> {
        ensure!(folder.join("examples").is_dir(), "{} has no folder examples/", folder.display());
        let copy = tempfile::tempdir()?;
        copy_folder(folder, copy.path())
            .with_context(|| format!("cannot copy {}", folder.display()))?;
        Ok(Checkout(copy))
    }

    pub fn run(&self, example: &str) -> Result<Cost> {
        let (examples, script) =
            (self.0.path().join("examples"), Path::new(example).join("exec.maude"));
        ensure!(
            examples.join(&script).is_file(),
            "the checkout has no examples/{}",
            script.display()
        );
        let log = self.0.path().join("maude.log");
        let file = fs::File::create(&log)?;
        let mut maude = Command::new("maude");
        maude.args(["-allow-files", "-batch", "-no-advise", "-no-banner", "-no-wrap"]).arg(script);
        // Maude takes its folder from this variable, and not from the process.
        maude.env("PWD", &examples);
        let cost =
            measure::once(maude.current_dir(examples).stderr(file.try_clone()?).stdout(file))?;
        // Maude succeeds even when it could not load a module.
        let log = String::from_utf8_lossy(&fs::read(log)?).into_owned();
        ensure!(log.contains("\nresult "), "Maude reached no result for {example}:\n{log}");
        Ok(cost)
    }
}

fn copy_folder(from: &Path, to: &Path) -> std::io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (kind, copy) = (entry.file_type()?, to.join(entry.file_name()));
        if kind.is_file() {
            // Not `fs::copy`, which would keep a read-only checkout's permissions.
            fs::write(copy, fs::read(entry.path())?)?;
        } else if kind.is_dir() && entry.file_name() != ".git" {
            copy_folder(&entry.path(), &copy)?;
        }
    }
    Ok(())
}
