//! Builds, serves and checks the playground. `docs/playground.md` says what that takes.

mod serve;
mod wasm;

use crate::workspace::{root, target};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

#[derive(clap::Args)]
pub struct Options {
    /// Then serves it on 127.0.0.1, until interrupted.
    #[arg(long)]
    serve: bool,
    /// The port to serve on. With 0, any free one.
    #[arg(long, default_value_t = 8000, requires = "serve")]
    port: u16,
}

pub fn run(options: &Options) -> Result<()> {
    let site = build()?;
    if options.serve { serve::serve(&site, options.port) } else { Ok(()) }
}

/// Runs the tests of `playground/tests` on a fresh build.
pub fn check() -> Result<()> {
    let site = build()?;
    // The features are those of `cargo test --workspace`, after which there is nothing to build.
    let mut command = cargo();
    command
        .args(["test", "--workspace", "--no-run", "--test", "cli", "--target-dir"])
        .arg(target());
    succeed(&mut command, "lframe does not build")?;
    let address = serve::in_background(&site)?;
    let lframe = target().join("debug").join(format!("lframe{}", env::consts::EXE_SUFFIX));
    let mut tests = npm();
    tests.arg("test").env("SITE", &site).env("LFRAME", std::path::absolute(lframe)?);
    succeed(tests.env("SERVED", format!("http://{address}/")), "the playground fails its tests")
}

/// Leaves whatever else is in the folder, such as the manual.
fn build() -> Result<PathBuf> {
    let site = std::path::absolute(target().join("playground"))?;
    let work = std::path::absolute(target().join("playground-build"))?;
    install_packages()?;
    let module = wasm::compile(&work)?;
    let bindings = work.join("bindings");
    let mut bindgen = cargo();
    bindgen.args(["run", "--package", "xtask-bindgen", "--target-dir"]).arg(target());
    // It runs for seconds, and optimising it takes minutes.
    bindgen.arg("--config=profile.dev.opt-level=0");
    succeed(bindgen.arg("--").arg(module).arg(&bindings), "cannot write the bindings")?;
    let mut bundle = npm();
    bundle.args(["run", "--silent", "build", "--"]).arg(&bindings).arg(&site);
    succeed(&mut bundle, "cannot bundle the page")?;
    println!("The playground is {}", site.join("index.html").display());
    Ok(site)
}

/// Installs the packages of the lock file, unless that was done since it last changed.
fn install_packages() -> Result<()> {
    let changed = |path: &str| fs::metadata(page().join(path)).and_then(|own| own.modified()).ok();
    if changed("node_modules/.package-lock.json") >= changed("package-lock.json") {
        return Ok(());
    }
    succeed(npm().args(["ci", "--ignore-scripts"]), "cannot install the page's packages")
}

fn page() -> PathBuf {
    root().join("playground")
}

fn cargo() -> Command {
    command_in(env::var_os("CARGO").unwrap_or("cargo".into()), root())
}

fn npm() -> Command {
    command_in(if cfg!(windows) { "npm.cmd" } else { "npm" }, &page())
}

fn command_in(program: impl AsRef<std::ffi::OsStr>, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder);
    command
}

fn succeed(command: &mut Command, failure: &str) -> Result<()> {
    let program = command.get_program().display().to_string();
    let missing = || format!("cannot run `{program}`; docs/playground.md lists what is needed");
    ensure!(command.status().with_context(missing)?.success(), "{failure}");
    Ok(())
}
