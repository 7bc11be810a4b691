//! Reading a file a window at a time, through a map where it lies in large pages. Copying those would
//! take longer than searching them. Small pages are quicker to copy than to map.
//!
//! No map can stop another process from writing to the file. The engines use a byte only to index
//! tables that have a place for every byte, so a change gives a verdict on old or new text, as it
//! does with `read`. The length is checked for each window, and only a file that is cut short within
//! the milliseconds of one window ends the process, with `SIGBUS`.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;

use memmap2::{Mmap, MmapOptions};

/// A window is a multiple of the largest page that a file is kept in.
pub(crate) const HUGE_PAGE: u64 = 2 << 20;

/// From this size on, a page is quicker to map than to copy.
const LARGE_PAGE: usize = 256 << 10;

/// How much is copied at once where there is no map.
const COPY: usize = 120 << 10;

pub(crate) struct Pages<'a> {
    file: &'a File,
    /// Where the next byte is in the file.
    pub at: u64,
    window: u64,
    /// The window that has been looked at, and its map if it has one.
    span: Range<u64>,
    map: Option<Mmap>,
    is_worth_mapping: fn(&[u8]) -> bool,
    /// Where `map`, or else `copy`, begins.
    origin: u64,
    copy: Vec<u8>,
}

impl<'a> Pages<'a> {
    pub fn new(file: &'a File, at: u64, window: u64) -> Self {
        let (is_worth_mapping, copy) = (has_large_page, Vec::new());
        Self { file, at, window, span: 0..0, map: None, is_worth_mapping, origin: 0, copy }
    }

    fn held(&self) -> &[u8] {
        self.map.as_deref().unwrap_or(&self.copy)
    }

    fn load(&mut self) -> io::Result<()> {
        self.map = None;
        if !self.span.contains(&self.at) {
            let start = self.at - self.at % self.window;
            self.span = start..self.file.metadata()?.len().min(start + self.window);
            (self.map, self.origin) = (self.map_span(), start);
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

    fn map_span(&self) -> Option<Mmap> {
        if !self.span.contains(&self.at) {
            return None;
        }
        let mut options = MmapOptions::new();
        options.offset(self.span.start).len((self.span.end - self.span.start) as usize);
        // SAFETY: see above.
        let map = unsafe { options.map(self.file) }.ok()?;
        (self.is_worth_mapping)(&map).then_some(map)
    }
}

/// Whether a new map begins with a large page, so that one fault is enough for both its halves.
fn has_large_page(map: &[u8]) -> bool {
    let Some(page) = map.get(..LARGE_PAGE) else { return false };
    let Some(before) = faults() else { return false };
    for half in page.chunks(page.len() / 2) {
        black_box(black_box(half)[0]);
    }
    faults() == Some(before + 1)
}

/// How many page faults this thread has had, where the system tells.
fn faults() -> Option<std::ffi::c_long> {
    #[cfg(target_os = "linux")]
    // SAFETY: the structure has only integers, and the call writes to nothing else.
    unsafe {
        let mut usage = std::mem::zeroed();
        let is_told = libc::getrusage(libc::RUSAGE_THREAD, &mut usage) == 0;
        is_told.then_some(usage.ru_minflt + usage.ru_majflt)
    }
    #[cfg(not(target_os = "linux"))]
    None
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
        }
    }
}
