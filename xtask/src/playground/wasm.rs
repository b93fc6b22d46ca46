//! Compiles `lf-playground` to WebAssembly, with rustup's target or else with Debian's packages.

use super::{cargo, command_in, succeed};
use crate::workspace::root;
use anyhow::{Result, bail};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "wasm32-unknown-unknown";
/// The part of the stack that lies in the module's memory. It must outlast the browser's part,
/// whose overflow can be caught.
const STACK_BYTES: usize = 16 << 20;

const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_LINKER: &str = "/usr/bin/wasm-ld-19";
const DEBIAN_SOURCES: &str = "/usr/lib/rustlib/src/rust/library";

/// Returns the path of the module.
pub fn compile(folder: &Path) -> Result<PathBuf> {
    let mut command = toolchain()?;
    command.args(["--package", "lf-playground", "--crate-type", "cdylib", "--locked"]);
    command.args(["--profile", "playground", "--target", TARGET, "--target-dir"]).arg(folder);
    command.args(["--", &format!("-Clink-arg=-zstack-size={STACK_BYTES}")]);
    succeed(&mut command, "the playground does not compile")?;
    Ok(folder.join(TARGET).join("playground/lf_playground.wasm"))
}

/// `cargo rustc`, of a toolchain that has a standard library for the target or can build one.
fn toolchain() -> Result<Command> {
    if has_target(&std::env::var_os("RUSTC").unwrap_or("rustc".into())) {
        let mut command = cargo();
        command.arg("rustc");
        return Ok(command);
    }
    let needed = [DEBIAN_CARGO, DEBIAN_RUSTC, DEBIAN_LINKER, DEBIAN_SOURCES];
    if !needed.iter().all(|path| Path::new(path).exists()) {
        bail!(
            "Rust has no WebAssembly target here. Run `rustup target add {TARGET}`, or on Debian \
             `apt-get install rustc-web cargo-web rust-web-src lld-19`"
        );
    }
    let mut command = command_in(DEBIAN_CARGO, root());
    command.args(["rustc", "-Zbuild-std=std,panic_abort", "-Zbuild-std-features="]);
    command.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
    command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", DEBIAN_LINKER);
    Ok(command)
}

fn has_target(rustc: &OsStr) -> bool {
    let mut command = command_in(rustc, root());
    let output = command.args(["--print", "target-libdir", "--target", TARGET]).output();
    output.is_ok_and(|output| Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_dir())
}
