//! Tests the workspace in the forms in which it reaches others: as packages, and as a clone on Windows.

use crate::workspace::{files_under, root, target};
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

#[derive(clap::Args)]
pub struct Options {
    /// What to give to cargo in the copy.
    #[arg(trailing_var_arg = true, default_values = ["test", "--workspace", "--no-fail-fast"])]
    arguments: Vec<String>,
}

impl Options {
    fn run_in(&self, copy: &Path) -> Result<()> {
        // Cargo would take what it builds from a clone for a build of the checkout.
        let built = std::path::absolute(target().join("copies"))?;
        let mut cargo = cargo(copy);
        cargo.args(&self.arguments).env("CARGO_TARGET_DIR", built).env_remove("LFRAME_CHECKOUT");
        run(&mut cargo)
    }
}

pub fn packages(options: &Options) -> Result<()> {
    let packages = published()?;
    let mut package = cargo(root());
    package.args(["package", "--quiet", "--no-verify", "--allow-dirty", "--exclude-lockfile"]);
    run(package.args(packages.iter().flat_map(|(name, _)| ["--package", name])))?;

    let copy = tempfile::tempdir()?;
    let mut manifest = String::from("[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n");
    manifest += "[profile.dev]\nopt-level = 1\ndebug = false\n[patch.crates-io]\n";
    let crates = copy.path().join("crates");
    fs::create_dir(&crates)?;
    for (name, folder) in &packages {
        let archive = target().join(format!("package/{folder}.crate"));
        // With the dates in the archive, cargo would take an earlier build for a fresh one.
        run(Command::new("tar").arg("-xmzf").arg(archive).arg("-C").arg(&crates))?;
        manifest += &format!("{name} = {{ path = \"crates/{folder}\" }}\n");
    }
    fs::write(copy.path().join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), copy.path().join("Cargo.lock"))?;
    tests_stay_inside(&crates)?;
    options.run_in(copy.path())?;
    println!("`cargo {}` passes on {} packages.", options.arguments.join(" "), packages.len());
    Ok(())
}

/// Each crate that may be published, with the name of the folder that it unpacks to.
fn published() -> Result<Vec<(String, String)>> {
    let mut metadata = cargo(root());
    metadata.args(["metadata", "--no-deps", "--format-version=1"]).stderr(Stdio::inherit());
    let metadata: Value = serde_json::from_slice(&metadata.output()?.stdout)?;
    let packages = metadata["packages"].as_array().context("cargo lists no packages")?;
    let describe = |package: &Value| {
        let text = |field: &str| package[field].as_str().unwrap_or_default();
        let name = text("name");
        for field in ["description", "readme", "rust_version"] {
            ensure!(!text(field).is_empty(), "{name} has no {field}");
        }
        ensure!(package["keywords"].get(0).is_some(), "{name} has no keywords");
        Ok((name.to_owned(), format!("{name}-{}", text("version"))))
    };
    packages.iter().filter(|package| package["publish"].is_null()).map(describe).collect()
}

/// Finds a test that reads the checkout, without the minutes that it takes to run them all.
fn tests_stay_inside(crates: &Path) -> Result<()> {
    for path in files_under(crates)? {
        let is_code = path.extension() == Some("rs".as_ref()) && !path.ends_with("build.rs");
        let text = if is_code { fs::read_to_string(&path)? } else { continue };
        ensure!(
            !(text.contains("CARGO_MANIFEST_DIR") && text.contains("../..")),
            "{} reads a file outside its package: see \"Packages\" in docs/releasing.md",
            path.strip_prefix(crates)?.display()
        );
    }
    Ok(())
}

pub fn windows(options: &Options) -> Result<()> {
    let copy = tempfile::tempdir()?;
    let mut git = Command::new("git");
    git.args(["-c", "advice.detachedHead=false", "clone", "--quiet"]);
    git.args(["--config=core.symlinks=false", "--config=core.autocrlf=true"]);
    run(git.arg(root()).arg(copy.path()))?;
    fs::remove_dir_all(copy.path().join(".git"))?;
    for path in files_under(copy.path())? {
        let name = path.strip_prefix(copy.path())?.display();
        ensure!(!path.is_symlink(), "{name} is still a symbolic link");
        let has_crlf = fs::read_to_string(&path).is_ok_and(|text| text.contains("\r\n"));
        ensure!(!has_crlf, "{name} is checked out with CRLF, which .gitattributes should prevent");
    }
    options.run_in(copy.path())?;
    println!("`cargo {}` passes in a clone without links.", options.arguments.join(" "));
    Ok(())
}

fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(folder);
    cargo
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}
