//! Reading a file from any position, a window at a time, through a map or else a copy.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::time::{Duration, Instant};

use super::maps::{Map, has_large_page, is_cached, map};

/// A window is a multiple of the largest page that a file is kept in.
pub(crate) const HUGE_PAGE: u64 = 2 << 20;

/// Whether [`read_at`] works on this system.
pub(crate) const HAS_READ_AT: bool = cfg!(any(unix, windows));

/// Reads from a position, as several threads can at once. It may move the file's own position.
pub(crate) fn read_at(file: &File, buffer: &mut [u8], at: u64) -> io::Result<usize> {
    cfg_select! {
        unix => std::os::unix::fs::FileExt::read_at(file, buffer, at),
        windows => std::os::windows::fs::FileExt::seek_read(file, buffer, at),
        _ => {
            let _ = (file, buffer, at);
            Err(io::ErrorKind::Unsupported.into())
        }
    }
}

/// Brings `span` from the disk into memory. An error is left for the reader to meet.
pub(crate) fn preload(file: &File, span: Range<u64>) {
    let mut buffer = vec![0; COPY];
    for at in span.clone().step_by(COPY) {
        let _ = read_at(file, &mut buffer[..(span.end - at).min(COPY as u64) as usize], at);
    }
}

/// A chunk that takes longer has waited for its output, or is slow anyway.
const WAIT: Duration = Duration::from_micros(50);

/// How much is copied at once where there is no map.
const COPY: usize = 120 << 10;

pub(crate) struct Pages<'a> {
    file: &'a File,
    /// Where the next byte is in the file.
    pub at: u64,
    window: u64,
    /// The window that has been looked at, and its map if it has one.
    span: Range<u64>,
    map: Option<Map>,
    is_worth_mapping: fn(&[u8]) -> bool,
    /// Where `map`, or else `copy`, begins.
    origin: u64,
    copy: Vec<u8>,
    last_use: Option<Instant>,
}

impl<'a> Pages<'a> {
    pub fn new(file: &'a File, at: u64, window: u64) -> Self {
        let (is_worth_mapping, copy) = (has_large_page, Vec::new());
        Self {
            file,
            at,
            window,
            span: 0..0,
            map: None,
            is_worth_mapping,
            origin: 0,
            copy,
            last_use: None,
        }
    }

    fn held(&self) -> &[u8] {
        self.map.as_deref().unwrap_or(&self.copy)
    }

    fn load(&mut self) -> io::Result<()> {
        self.map = None;
        if !self.span.contains(&self.at) {
            let start = self.at - self.at % self.window;
            self.span = start..self.file.metadata()?.len().min(start + self.window);
            self.map = self.map_span();
            self.origin = start;
        }
        if self.map.is_none() {
            self.copy.resize(COPY, 0);
            let length = read_at(self.file, &mut self.copy, self.at);
            self.copy.truncate(*length.as_ref().unwrap_or(&0));
            self.origin = self.at;
            length?;
        }
        Ok(())
    }

    /// Asking for each chunk would take a twentieth of a search. So it asks only after a wait.
    fn is_cut_short(&mut self) -> io::Result<bool> {
        if self.map.is_none() {
            return Ok(false);
        }
        let last = self.last_use.replace(Instant::now());
        let has_waited = last.is_none_or(|last| last.elapsed() > WAIT);
        Ok(has_waited && self.file.metadata()?.len() < self.span.end)
    }

    fn map_span(&self) -> Option<Map> {
        let span = Some(self.span.clone()).filter(|it| it.contains(&self.at))?;
        if !is_cached(self.file, span.end - 1) {
            return None;
        }
        map(self.file, span).filter(|it| (self.is_worth_mapping)(it))
    }
}

impl BufRead for Pages<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.is_cut_short()?
            || !(self.origin..self.origin + self.held().len() as u64).contains(&self.at)
        {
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

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn any_mix_of_maps_and_copies_gives_the_bytes_of_a_growing_file() {
        const WINDOW: u64 = 256 << 10;
        let policies: [fn(&[u8]) -> bool; 3] = [|_| true, |_| false, |map| map[0] % 2 == 0];
        let mut rng = fastrand::Rng::with_seed(1);
        for is_worth_mapping in policies {
            let (mut file, mut bytes) = (tempfile::tempfile().unwrap(), Vec::new());
            let reader = file.try_clone().unwrap();
            crate::process::allow_mapping(String::new());
            let mut pages = Pages { is_worth_mapping, ..Pages::new(&reader, 0, WINDOW) };
            for _ in 0..20 {
                let mut more = vec![0; rng.usize(1..WINDOW as usize)];
                rng.fill(&mut more);
                file.write_all(&more).unwrap();
                bytes.extend(more);

                let (start, mut read) = (rng.usize(..=bytes.len()), Vec::new());
                pages.at = start as u64;
                pages.read_to_end(&mut read).unwrap();
                assert!(read == bytes[start..], "from {start}");
            }
            pages.at = 0;
            pages.read_exact(&mut [0]).unwrap();
            file.set_len(5).unwrap();
            std::thread::sleep(2 * WAIT);
            // What was copied is still there, but a map has lost its pages.
            assert!(pages.read_to_end(&mut Vec::new()).unwrap() < COPY);
        }
    }
}
