//! Certificates as text.

use lf_kernel::Certificate;
use std::io::{self, Write};

/// The bytes of a certificate that is written or read.
pub const CERTIFICATE_BYTES: usize = 1 << 30;

/// Takes only so many bytes. A formula that shares its parts can be exponentially longer in writing.
struct Bounded {
    bytes: Vec<u8>,
    limit: usize,
}

impl Write for Bounded {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + more.len() > self.limit {
            let limit = self.limit >> 20;
            return Err(io::Error::other(format!(
                "the certificate is past the limit of {limit} MiB"
            )));
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The text of the file, unless it is too long to be read back.
pub(crate) fn write(certificate: &Certificate) -> io::Result<String> {
    write_within(certificate, CERTIFICATE_BYTES)
}

fn write_within(certificate: &Certificate, limit: usize) -> io::Result<String> {
    let mut file = Bounded { bytes: Vec::new(), limit };
    serde_json::to_writer(&mut file, certificate)?;
    file.write_all(b"\n")?;
    String::from_utf8(file.bytes).map_err(io::Error::other)
}

#[cfg(test)]
mod tests {
    use super::*;
    use lf_kernel::{Claim, Formula, Item, Sequent, Sort, Variable};

    #[test]
    fn an_exponentially_long_certificate_is_refused() {
        let double = |part: Formula, _| Formula::apply("&".into(), vec![part.clone(), part]);
        let formula = (0..60).fold(Variable::new(Sort::Letter, "p").into(), double);
        let conclusion = Sequent(vec![vec![Item::Formula(formula)]]);
        let mut certificate = Certificate::new("Any");
        assert!(write_within(&certificate, 1 << 20).is_ok());
        let claim = Claim {
            name: "goal".into(),
            premises: Vec::new(),
            conclusion,
            height_preserving: false,
        };
        certificate.assumptions.push(claim);
        let error = write_within(&certificate, 1 << 20).unwrap_err();
        assert_eq!(error.to_string(), "the certificate is past the limit of 1 MiB");
    }
}
