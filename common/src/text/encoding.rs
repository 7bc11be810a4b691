//! Reading bytes as text: UTF-8, or what a byte-order mark says.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::automaton::{Diagnostic, Result};

/// The length of the byte-order mark that `head` begins with, or `None` if that is one of UTF-16.
pub fn utf8_mark(head: &[u8]) -> Option<usize> {
    match Encoding::for_bom(head) {
        Some((encoding, length)) => (encoding == UTF_8).then_some(length),
        None => Some(0),
    }
}

/// A stream as UTF-8 without a byte-order mark, given the `head` that has been read of it.
pub fn decoding<'a>(head: Vec<u8>, rest: impl Read + 'a) -> Box<dyn Read + 'a> {
    let mark = utf8_mark(&head);
    let mut head = Cursor::new(head);
    head.set_position(mark.unwrap_or(0) as u64);
    match mark {
        Some(_) => Box::new(head.chain(rest)),
        None => Box::new(DecodeReaderBytesBuilder::new().build(head.chain(rest))),
    }
}

/// The text of a whole file, with `\n` for line ends. What does not decode is refused, since a legacy
/// code page cannot be told from its bytes.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (text, _, is_damaged) = UTF_8.decode(bytes);
    if is_damaged || memchr::memchr(0, text.as_bytes()).is_some() {
        let sound = text.split(['\0', char::REPLACEMENT_CHARACTER]).next().unwrap_or_default();
        return Diagnostic::new("this is not text in UTF-8, nor in UTF-16 with a byte-order mark")
            .on_line(sound.matches('\n').count() + 1)
            .help("save it as UTF-8 text, or convert it, as with iconv -f windows-1252 -t utf-8")
            .fail();
    }
    Ok(match memchr::memchr(b'\r', text.as_bytes()) {
        None => text,
        Some(_) if text.contains('\n') => Cow::Owned(text.replace("\r\n", "\n")),
        Some(_) => Cow::Owned(text.replace('\r', "\n")),
    })
}
