//! Serves the files of one folder, to this machine alone.

use anyhow::{Context, Result};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::{fs, thread, time::Duration};

const REQUEST_BYTES: u64 = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(30);

pub fn serve(site: &Path, port: u16) -> Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("cannot listen on port {port}; choose another with `--port`"))?;
    println!("Serving it at http://{}/ until Ctrl-C", listener.local_addr()?);
    accept(&listener, site);
    Ok(())
}

/// Serves on any free port, for as long as this process lives.
pub fn in_background(site: &Path) -> Result<SocketAddr> {
    let (listener, site) = (TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?, site.to_owned());
    let address = listener.local_addr()?;
    thread::spawn(move || accept(&listener, &site));
    Ok(address)
}

fn accept(listener: &TcpListener, site: &Path) {
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A browser that hangs up is no concern of the others.
            scope.spawn(move || respond(&stream, site).ok());
        }
    });
}

fn respond(mut stream: &TcpStream, site: &Path) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    let lines = BufReader::new(stream.take(REQUEST_BYTES)).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let mut words = head.iter().take(1).flat_map(|line| line.split(' '));
    let (method, path) = (words.next(), words.next().and_then(|target| file(site, target)));
    let found = path.filter(|_| matches!(method, Some("GET" | "HEAD")));
    let (status, kind, body) = match found.and_then(|path| Some((fs::read(&path).ok()?, path))) {
        Some((body, path)) => ("200 OK", content_type(&path), body),
        None => ("404 Not Found", "text/plain", b"There is no such file.\n".to_vec()),
    };
    let length = body.len();
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\
         Cache-Control: no-cache\r\nConnection: close\r\n\r\n"
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(if method == Some("HEAD") { &[] } else { &body })
}

/// The file that a request names, unless its path could lead out of the folder.
fn file(site: &Path, target: &str) -> Option<PathBuf> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
    let mut path = site.to_owned();
    for name in target.split('?').next()?.split('/').filter(|name| !name.is_empty()) {
        path.push(Some(name).filter(|name| !name.starts_with('.') && name.chars().all(is_plain))?);
    }
    Some(if path.is_dir() { path.join("index.html") } else { path })
}

fn content_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("txt") => "text/plain; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_files_of_the_site_are_served() {
        let folder = tempfile::tempdir().unwrap();
        let site = folder.path().join("site");
        fs::create_dir(&site).unwrap();
        fs::write(site.join("index.html"), "the page").unwrap();
        fs::write(folder.path().join("beside.txt"), "not the page").unwrap();
        let address = in_background(&site).unwrap();
        let get = |target: &str| {
            let mut stream = TcpStream::connect(address).unwrap();
            write!(stream, "GET {target} HTTP/1.1\r\n\r\n").unwrap();
            io::read_to_string(stream).unwrap()
        };
        for target in ["/", "/index.html?logic=s4"] {
            assert!(get(target).ends_with("\r\n\r\nthe page"), "{target}");
        }
        for target in ["/../beside.txt", "/%2e%2e/beside.txt", "/..\\beside.txt", "/other"] {
            assert!(get(target).starts_with("HTTP/1.1 404"), "{target}");
        }
    }
}
