//! Builds every file of `logics/` into the library.

use std::{env, error::Error, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let root = env::var("CARGO_MANIFEST_DIR")?;
    // `logics` is a link, which `cargo package` follows. A checkout without links has only its target.
    let folder = ["logics", "../../logics"]
        .map(|path| Path::new(&root).join(path))
        .into_iter()
        .find(|path| path.is_dir())
        .ok_or("the folder `logics` is missing")?;
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut files = Vec::new();
    for entry in fs::read_dir(&folder)? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".ron"));
        files.extend(name.map(|name| (name.to_owned(), path.clone())));
    }
    files.sort();
    let mut table = String::from("&[\n");
    for (name, path) in files {
        writeln!(table, "BuiltIn {{ name: {name:?}, text: include_str!({path:?}) }},")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("built_ins.rs"), table + "]")?)
}
