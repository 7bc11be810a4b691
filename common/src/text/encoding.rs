//! Telling how a file is encoded, and reading it as UTF-8.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::automaton::{Diagnostic, Result};

/// An encoding that can be told from the first bytes of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, or bytes that claim no encoding.
    Utf8,
    /// UTF-16, low byte first.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
}

impl Encoding {
    /// The encoding of a file that begins with `head`, and the length of its byte-order mark.
    /// With `guess`, ASCII letters between NULs also count as UTF-16.
    pub fn sniff(head: &[u8], guess: bool) -> Result<(Self, usize)> {
        let pairs = &head.as_chunks::<2>().0[..(head.len() / 2).min(64)];
        let mostly = |nul: usize| {
            let ascii = pairs.iter().filter(|pair| pair[nul] == 0 && pair[1 - nul] != 0).count();
            guess && pairs.len() > 1 && 4 * ascii >= 3 * pairs.len()
        };
        Ok(match head {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Diagnostic::new("the text is in UTF-32").help("save it as UTF-8").fail();
            }
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [0xFF, 0xFE, ..] => (Self::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Self::Utf16Be, 2),
            _ if mostly(1) => (Self::Utf16Le, 0),
            _ if mostly(0) => (Self::Utf16Be, 0),
            _ => (Self::Utf8, 0),
        })
    }

    fn transcoder(self) -> Option<&'static encoding_rs::Encoding> {
        match self {
            Self::Utf8 => None,
            Self::Utf16Le => Some(UTF_16LE),
            Self::Utf16Be => Some(UTF_16BE),
        }
    }
}

/// `input` as a stream of UTF-8. Its byte-order mark must have been taken off.
pub fn decoding<'a>(input: impl Read + 'a, encoding: Encoding) -> Box<dyn Read + 'a> {
    match encoding.transcoder() {
        None => Box::new(input),
        from => Box::new(DecodeReaderBytesBuilder::new().encoding(from).build(input)),
    }
}

/// The text of a whole file, with `\n` for line ends. Takes UTF-8 and UTF-16, with or without a
/// byte-order mark, and refuses anything else: a legacy code page cannot be told from its bytes.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) = Encoding::sniff(bytes, true)?;
    let bytes = &bytes[mark..];
    let text = match encoding.transcoder() {
        None => Cow::Borrowed(simdutf8::basic::from_utf8(bytes).map_err(|_| not_utf8(bytes))?),
        Some(from) => {
            from.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
                Diagnostic::new("the UTF-16 text is damaged").help("save it as UTF-8")
            })?
        }
    };
    Ok(match memchr::memchr(b'\r', text.as_bytes()) {
        None => text,
        Some(_) if text.contains('\n') => Cow::Owned(text.replace("\r\n", "\n")),
        Some(_) => Cow::Owned(text.replace('\r', "\n")),
    })
}

fn not_utf8(bytes: &[u8]) -> Diagnostic {
    if bytes.starts_with(&[0x1F, 0x8B]) {
        return Diagnostic::new("the input is compressed").help("put `zcat` in front");
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return Diagnostic::new("the input is a zip archive or a workbook, not text")
            .help("unpack it, or save the sheet as CSV");
    }
    if bytes.contains(&0) {
        return Diagnostic::new("the input is binary data, not text").help("give a text file");
    }
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let byte = bytes[valid.len()];
    Diagnostic::new(format!("byte 0x{byte:02X} is not UTF-8; is this Windows-1252 or Latin-1?"))
        .on_line(valid.matches('\n').count() + 1)
        .help("save the file as UTF-8, or convert it: iconv -f windows-1252 -t utf-8")
}
