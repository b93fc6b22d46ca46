//! `xtask-bindgen MODULE FOLDER` does what the program `wasm-bindgen` does, in the version that
//! `Cargo.lock` has.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, module, folder] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        bail!("give a WebAssembly module, and a folder for its bindings");
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.out_name("engine").omit_default_module_path(true);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(folder)
}
