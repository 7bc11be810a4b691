//! Mapping a file where it lies in large pages. Copying those would take longer than searching them.
//! Small pages are quicker to copy than to map. So is a file that is still on disk: Linux fetches it
//! sooner, and into large pages, if it is read in order, which the faults of several lanes are not.
//!
//! No map can stop another process from changing the file, so nothing is mapped unless the program
//! asks. The engines use a byte only to index tables that have a place for every byte, and make no
//! string of it. So a change gives a verdict on old or new text, as it does with `read`. The length is
//! checked after each wait. Should the file be cut short in between, a handler of `SIGBUS` ends
//! the process with a message.

use std::sync::OnceLock;

static SIGBUS_MESSAGE: OnceLock<String> = OnceLock::new();

/// Lets this process map large files. If one is cut short at the very moment at which it is read,
/// the process prints `message` and exits with 2.
pub fn allow_mapping(message: String) {
    SIGBUS_MESSAGE.get_or_init(|| message);
}

#[cfg(target_os = "linux")]
pub(crate) use linux::{Map, has_large_page, is_cached, map};
#[cfg(not(target_os = "linux"))]
pub(crate) use other::{Map, has_large_page, is_cached, map};

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::hint::black_box;
    use std::ops::Range;
    use std::sync::Once;

    pub use memmap2::Mmap as Map;

    use super::SIGBUS_MESSAGE;
    use crate::raw::signals;

    /// From this size on, a page is quicker to map than to copy. A fault on a small page maps 64 kB.
    const LARGE_PAGE: usize = 128 << 10;

    pub fn map(file: &File, span: Range<u64>) -> Option<Map> {
        static HANDLER: Once = Once::new();
        SIGBUS_MESSAGE.get()?;
        HANDLER.call_once(|| signals::handle(libc::SIGBUS, give_up));
        let mut options = memmap2::MmapOptions::new();
        options.offset(span.start).len((span.end - span.start) as usize);
        // SAFETY: see the module.
        unsafe { options.map(file) }.ok()
    }

    extern "C" fn give_up(_: libc::c_int) {
        signals::clean_up();
        let message = SIGBUS_MESSAGE.get().map_or("", String::as_str);
        // SAFETY: the pointer and the length are those of a string that lives for ever.
        unsafe {
            libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
            libc::_exit(2);
        }
    }

    /// Whether the byte `at` is in memory. Linux says so of any file that the user may not write.
    pub fn is_cached(file: &File, at: u64) -> bool {
        let (mut options, mut flags) = (memmap2::MmapOptions::new(), 1);
        if let Ok(page) = options.offset(at - at % LARGE_PAGE as u64).len(1).map_raw_read_only(file)
        {
            // SAFETY: the call does not read the map, and writes one byte for its one page.
            unsafe { libc::mincore(page.as_mut_ptr().cast(), 1, &mut flags) };
        }
        flags & 1 == 1
    }

    /// Whether a new map begins with a large page, so that one fault is enough for both its halves.
    pub fn has_large_page(map: &[u8]) -> bool {
        let Some(page) = map.get(..LARGE_PAGE) else { return false };
        let Some(before) = page_faults() else { return false };
        for half in page.chunks(page.len() / 2) {
            black_box(black_box(half)[0]);
        }
        page_faults() == Some(before + 1)
    }

    /// Those of this thread.
    fn page_faults() -> Option<std::ffi::c_long> {
        // SAFETY: the structure has only integers, and the call writes to nothing else.
        unsafe {
            let mut usage = std::mem::zeroed();
            let is_told = libc::getrusage(libc::RUSAGE_THREAD, &mut usage) == 0;
            is_told.then_some(usage.ru_minflt + usage.ru_majflt)
        }
    }
}

/// Other systems do not tell the size of a file's pages.
#[cfg(not(target_os = "linux"))]
mod other {
    pub type Map = Vec<u8>;

    pub fn map(_: &std::fs::File, _: std::ops::Range<u64>) -> Option<Map> {
        None
    }

    pub fn is_cached(_: &std::fs::File, _: u64) -> bool {
        true
    }

    pub fn has_large_page(_: &[u8]) -> bool {
        false
    }
}
