//! Output files, which appear whole or not at all.

use crate::exit::Result;
use lf_logic::Error;
use same_file::Handle;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{fmt::Display, fs};
use tempfile::NamedTempFile;

pub(crate) fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::new(format!("cannot write `{}`: {cause}", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a write to `path` lands. Links are followed, even to a file that is not there yet.
fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    let path = chain.take(MOST_LINKS).last().unwrap_or_default();
    match (folder_of(&path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

/// Whether writing one path would replace the other. A device or a pipe is never replaced.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    if first.is_file() && second.is_file() {
        return same_file::is_same_file(first, second).unwrap_or(false);
    }
    !first.exists() && resolve(first) == resolve(second)
}

/// Fails now, and not after a long search, where [`replace`] plainly would.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    let cause = match fs::metadata(path) {
        Ok(found) if found.is_dir() => "it is a folder".to_owned(),
        Ok(found) if found.permissions().readonly() => "it is read-only".to_owned(),
        Ok(_) => return Ok(()),
        Err(cause) if cause.kind() != ErrorKind::NotFound => cause.to_string(),
        Err(_) if names_folder => "it names a folder".to_owned(),
        Err(_) if folder_of(path).is_dir() => return Ok(()),
        Err(_) => format!("there is no folder `{}`", folder_of(path).display()),
    };
    Err(cannot_write(path, cause))
}

/// The text in a temporary file beside `path`, since a rename cannot cross file systems.
fn stage(path: &Path, text: &str) -> io::Result<NamedTempFile> {
    // The builder's own way of opening would keep the file from everyone else.
    let open = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".lframe").make_in(folder_of(path), open)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    Ok(file)
}

fn is_standard_output(path: &Path) -> bool {
    let handles = || Some((Handle::from_path(path).ok()?, Handle::stdout().ok()?));
    path.is_file() && handles().is_some_and(|(file, out)| file == out)
}

/// Writes a file, keeping the permissions of the one that it replaces.
pub(crate) fn replace(path: &Path, text: &str) -> Result<()> {
    let written = if is_standard_output(path) {
        io::stdout().write_all(text.as_bytes())
    } else if path.exists() && !path.is_file() {
        fs::write(path, text)
    } else {
        let target = resolve(path);
        stage(&target, text).and_then(|file| Ok(file.persist(&target).map(drop)?))
    };
    match written {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cannot_write(path, cause)),
        _ => Ok(()),
    }
}

/// Writes a file that the user will edit, and so must not replace one that they have edited.
pub(crate) fn create(path: &Path, text: &str) -> Result<()> {
    check_writable(path)?;
    let written = stage(path, text).and_then(|file| Ok(file.persist_noclobber(path).map(drop)?));
    written.map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => cannot_write(path, "it exists already")
            .with_help("choose another name, or remove that file first"),
        _ => cannot_write(path, cause),
    })
}
