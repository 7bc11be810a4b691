//! Checking UTF-8 that arrives in chunks.

/// Holds the start of a character that the last chunk cut off.
#[derive(Default)]
pub(super) struct Validity {
    unfinished: Vec<u8>,
}

impl Validity {
    /// Whether the stream is still valid with `chunk`.
    pub fn check(&mut self, mut chunk: &[u8]) -> bool {
        while let (false, [byte, rest @ ..]) = (self.unfinished.is_empty(), chunk) {
            self.unfinished.push(*byte);
            chunk = rest;
            match str::from_utf8(&self.unfinished) {
                Ok(_) => self.unfinished.clear(),
                Err(error) if error.error_len().is_some() => return false,
                Err(_) => {}
            }
        }
        match simdutf8::compat::from_utf8(chunk) {
            Ok(_) => true,
            Err(error) => {
                self.unfinished.extend(chunk[error.valid_up_to()..].iter().take(3));
                error.error_len().is_none()
            }
        }
    }
}
