//! The start of a line whose verdict is not known yet.

use std::fs::File;
use std::io::{self, Read, Seek, Write};

use statepipe_common::{Diagnostic, Error};

/// A longer line waits in a temporary file.
const IN_MEMORY: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Spool {
    older: Option<File>,
    /// The end of the text. It is empty only if all is.
    recent: Vec<u8>,
}

impl Spool {
    pub fn is_empty(&self) -> bool {
        self.recent.is_empty()
    }

    pub fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.recent.len() > IN_MEMORY && !bytes.is_empty() {
            let older = match &mut self.older {
                Some(file) => file,
                none => none.insert(tempfile::tempfile().map_err(unusable)?),
            };
            older.write_all(&self.recent).map_err(unusable)?;
            self.recent.clear();
        }
        self.recent.extend_from_slice(bytes);
        Ok(())
    }

    /// Drops the last byte if it is `byte`.
    pub fn strip(&mut self, byte: u8) {
        self.recent.pop_if(|last| *last == byte);
    }

    /// Hands the text to `take`, piece by piece.
    pub fn read(self, mut take: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        if let Some(mut file) = self.older {
            file.rewind().map_err(unusable)?;
            let mut piece = vec![0; 1 << 16];
            while let length @ 1.. = file.read(&mut piece).map_err(unusable)? {
                take(&piece[..length])?;
            }
        }
        take(&self.recent)
    }
}

fn unusable(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    let cause =
        Diagnostic::new(format!("cannot keep a long line in a temporary file: {}", error.kind()))
            .within(folder.display().to_string())
            .help("set TMPDIR to a folder that can be written and has room");
    io::Error::new(error.kind(), Error::from(cause))
}
