//! Where things are, for every chore.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::{env, fs, process::Command};

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// The folder for everything that is built or generated.
pub fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| root().join("target"), PathBuf::from)
}

/// The files of `logics/`, in the order of their names.
pub fn logic_files() -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join("logics")).context("cannot list logics/")? {
        files.extend(Some(entry?.path()).filter(|path| path.extension() == Some("ron".as_ref())));
    }
    ensure!(!files.is_empty(), "logics/ has no logic files");
    files.sort();
    Ok(files)
}

/// The files in a folder and below it, in order.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let entries = folder.read_dir();
        for entry in entries.with_context(|| format!("cannot list {}", folder.display()))? {
            let path = entry?.path();
            if path.is_dir() { pending.push(path) } else { files.push(path) }
        }
    }
    files.sort();
    Ok(files)
}

/// Builds `lframe` as users get it, and returns its path.
pub fn release_binary() -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--release", "--package", "lf-cli", "--manifest-path"]);
    cargo.arg(root().join("Cargo.toml")).arg("--target-dir").arg(target());
    ensure!(cargo.status().context("cannot run cargo")?.success(), "lframe does not build");
    Ok(target().join("release").join(format!("lframe{}", env::consts::EXE_SUFFIX)))
}

/// The rows of a file in `xtask/data`, each of two fields. A line without a tab is a comment.
pub fn pairs(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().filter_map(|line| line.split_once('\t'))
}
