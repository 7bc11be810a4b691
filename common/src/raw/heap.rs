//! A heap in huge pages.
//!
//! The GNU allocator maps each large block anew, and building an automaton then spends a fifth of its
//! time in page faults. These calls only give advice, and touch no memory but a block of their own.

/// Tells the allocator that a process with one thread is about to build automata. It may then hold
/// up to half as much memory again. A small run stays in small pages.
#[doc(hidden)]
pub fn prefer_huge_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const ROOM: usize = 128 << 20;
        const SMALL_RUN: usize = 1 << 20;
        const USUAL_MAPS: i32 = 65536;
        let huge_page = super::pages::HUGE_PAGE as usize;
        // SAFETY: see above. The block comes from the heap, and stays there when it is freed.
        unsafe {
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * ROOM as i32);
            libc::mallopt(libc::M_MMAP_MAX, 0);
            let block = libc::malloc(ROOM);
            libc::mallopt(libc::M_MMAP_MAX, USUAL_MAPS);
            if !block.is_null() {
                let start = block.map_addr(|at| (at + SMALL_RUN).next_multiple_of(huge_page));
                libc::madvise(start, ROOM - 2 * huge_page, libc::MADV_HUGEPAGE);
            }
            libc::free(block);
        }
    }
}
