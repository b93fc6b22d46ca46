//! Builds the README and `docs/` as a site, beside the playground.
//!
//! The pages link to each other and to other files as they lie in the checkout, so that they can be
//! read there too. mdBook gets copies in one folder, with their links adjusted.

mod links;

use crate::workspace::{files_under, root, target};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::{fs, process::Command};

/// From a page of the manual. Another chore builds it.
const PLAYGROUND: &str = "../index.html";

pub fn run() -> Result<()> {
    let book = tempfile::tempdir()?;
    let site = std::path::absolute(target().join("playground/manual"))?;
    gather(book.path())?;
    let status =
        Command::new("mdbook").arg("build").arg(book.path()).arg("--dest-dir").arg(&site).status();
    let status = status.context("cannot run mdbook: `cargo install mdbook` installs it")?;
    ensure!(status.success(), "mdbook ended with {status}");
    let broken = links::broken(&site, PLAYGROUND)?;
    ensure!(broken.is_empty(), "the manual has broken links:\n{}", broken.join("\n"));
    println!("The manual is at {}", site.join("index.html").display());
    Ok(())
}

/// Lays the book out as mdBook wants it.
fn gather(book: &Path) -> Result<()> {
    let (docs, pages) = (root().join("docs"), book.join("src"));
    let contents = fs::read_to_string(docs.join("SUMMARY.md"))?;
    write(&pages.join("SUMMARY.md"), &contents.replace("](../README.md", "](index.md"))?;
    let readme = fs::read_to_string(root().join("README.md"))?;
    add_page(&pages, "index.md", &readme.replace("](docs/", "]("))?;
    for path in files_under(&docs)? {
        let name = path.strip_prefix(&docs)?.to_string_lossy();
        if name == "SUMMARY.md" {
            continue;
        } else if name.ends_with(".md") {
            ensure!(contents.contains(&format!("]({name})")), "docs/SUMMARY.md lacks {name}");
            add_page(&pages, &name, &fs::read_to_string(&path)?)?;
        } else {
            let is_setting = ["book.toml", "book.css"].contains(&&*name);
            write(&if is_setting { book } else { &pages }.join(&*name), &fs::read(&path)?)?;
        }
    }
    Ok(())
}

/// Adds a page, and a page for each file outside `docs/` that it links to.
fn add_page(pages: &Path, name: &str, text: &str) -> Result<()> {
    let text = text.replace("](../README.md", "](index.md");
    let mut parts = text.split("](../");
    let mut page = format!("<a class=\"playground-link\" href=\"{PLAYGROUND}\">Playground</a>\n\n");
    page.extend(parts.next());
    for part in parts {
        let (file, rest) = part.split_once(')').with_context(|| format!("{name}: an open link"))?;
        let text = fs::read_to_string(root().join(file));
        let text =
            text.with_context(|| format!("{name} links to {file}, which is no text file"))?;
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        let shown =
            format!("<!doctype html><meta charset=utf-8><title>{file}</title><pre>{text}</pre>");
        write(&pages.join(format!("files/{file}.html")), &shown)?;
        page += &format!("](files/{file}.html){rest}");
    }
    write(&pages.join(name), &page)
}

fn write(path: &Path, contents: &impl AsRef<[u8]>) -> Result<()> {
    fs::create_dir_all(path.parent().context("a file has no folder")?)?;
    Ok(fs::write(path, contents)?)
}
