//! From the bytes that editors save to plain text.

use crate::Error;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{borrow::Cow, fs::File, io::Read, path::Path};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and what is neither as Windows-1252.
///
/// Every line ends in `\n`, every kind of space is a plain one, and zero-width marks are gone.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let text = match encoding == UTF_8 {
        true => utf8_or_legacy(&bytes[mark..]),
        false => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
    };
    match tidy(&text) {
        Cow::Owned(tidied) => tidied,
        Cow::Borrowed(_) => text,
    }
}

/// One pasted accent must not turn every `→` of a UTF-8 file into three letters.
fn utf8_or_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Our inputs are mostly ASCII, whose high byte in UTF-16 is zero.
    let zeros = |first| bytes.iter().skip(first).step_by(2).take(512).filter(|&&b| b == 0).count();
    let units = (bytes.len() / 2).min(512);
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > even && odd * 4 > units => UTF_16LE,
        (even, odd) if even > odd && even * 4 > units => UTF_16BE,
        _ => UTF_8,
    }
}

/// Unifies line ends and spaces.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    let is_invisible =
        |c| matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{2060}' | '\u{FE0E}' | '\u{FE0F}');
    let is_odd_space = |c: char| c.is_whitespace() && !matches!(c, ' ' | '\t' | '\n');
    if !text.contains(|c| is_invisible(c) || is_odd_space(c)) {
        return Cow::Borrowed(text);
    }
    let plain = |c| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        _ if is_odd_space(c) => ' ',
        _ => c,
    };
    text.replace("\r\n", "\n").chars().filter(|&c| !is_invisible(c)).map(plain).collect()
}

/// Reads and [`decode`]s a file, refusing one of more than `max_bytes`.
pub fn read_text(path: &Path, max_bytes: u64) -> Result<String, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes))
        .map_err(|cause| Error::new(format!("cannot read `{}`: {cause}", path.display())))?;
    check_size(&path.display().to_string(), bytes.len(), max_bytes)?;
    Ok(decode(&bytes))
}

pub(crate) fn check_size(origin: &str, bytes: usize, max_bytes: u64) -> Result<(), Error> {
    if bytes as u64 <= max_bytes {
        return Ok(());
    }
    let limit = match max_bytes % (1 << 20) {
        0 => format!("{} MiB", max_bytes >> 20),
        _ => format!("{max_bytes} bytes"),
    };
    Err(Error::new(format!("`{origin}` is too large: the limit is {limit}")))
}
