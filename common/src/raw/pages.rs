//! Reading a file through a map, a window at a time. Copying it would take longer than searching it.
//!
//! No map can stop another process from writing to the file. The engines use a byte only to index
//! tables that have a place for every byte, so a change gives a verdict on old or new text, as it
//! does with `read`. The length is checked for each window, and only a file that is cut short within
//! the milliseconds of one window ends the process, with `SIGBUS`.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::os::unix::fs::FileExt;

use memmap2::{Mmap, MmapOptions};

/// A window is a multiple of the largest page that a file is kept in.
pub(crate) const HUGE_PAGE: u64 = 2 << 20;

/// How much is copied at once where there can be no map.
const COPY: usize = 120 << 10;

pub(crate) struct Pages<'a> {
    file: &'a File,
    /// Where the next byte is in the file.
    pub at: u64,
    window: u64,
    /// Where `map`, or else `copy`, begins.
    origin: u64,
    map: Option<Mmap>,
    copy: Vec<u8>,
}

impl<'a> Pages<'a> {
    pub fn new(file: &'a File, at: u64, window: u64) -> Self {
        Self { file, at, window, origin: 0, map: None, copy: Vec::new() }
    }

    fn held(&self) -> &[u8] {
        self.map.as_deref().unwrap_or(&self.copy)
    }

    fn load(&mut self) -> io::Result<()> {
        (self.map, self.origin) = (None, self.at - self.at % self.window);
        let end = self.file.metadata()?.len().min(self.origin + self.window);
        if self.at < end {
            let mut options = MmapOptions::new();
            options.offset(self.origin).len((end - self.origin) as usize);
            // SAFETY: see above.
            self.map = unsafe { options.map(self.file) }.ok();
        }
        if self.map.is_none() {
            self.copy.resize(COPY, 0);
            let length = self.file.read_at(&mut self.copy, self.at);
            self.copy.truncate(*length.as_ref().unwrap_or(&0));
            self.origin = self.at;
            length?;
        }
        Ok(())
    }
}

impl BufRead for Pages<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if !(self.origin..self.origin + self.held().len() as u64).contains(&self.at) {
            self.load()?;
        }
        Ok(&self.held()[(self.at - self.origin) as usize..])
    }

    fn consume(&mut self, length: usize) {
        self.at += length as u64;
    }
}

impl Read for Pages<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
