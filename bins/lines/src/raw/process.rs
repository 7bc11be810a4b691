//! What a filter asks of the system for its whole process.

use std::io;
use std::path::Path;
use std::process::{Command, Output};

pub use super::maps::allow_mapping;

/// Runs `work`. If a signal ends the process meanwhile, the file at `path` is removed first.
pub fn removing_on_signal<T>(path: &Path, work: impl FnOnce() -> T) -> T {
    cfg_select! {
        unix => super::signals::removing(path, work),
        _ => {
            let _ = path;
            work()
        }
    }
}

/// Runs `command` to its end. If this process is killed meanwhile, so is that one.
pub fn run_tied(mut command: Command) -> io::Result<Output> {
    #[cfg(target_os = "linux")]
    // SAFETY: between `fork` and `exec`, the child makes one system call.
    unsafe {
        // This covers SIGKILL too, which no handler sees.
        std::os::unix::process::CommandExt::pre_exec(&mut command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
    let child = command.spawn()?;
    // It holds the child's ends of the pipes, which would keep them open.
    drop(command);
    cfg_select! {
        unix => super::signals::killing(child.id(), || child.wait_with_output()),
        _ => child.wait_with_output(),
    }
}

/// Tells the allocator that a process with one thread is about to build automata. It may then hold
/// up to half as much memory again. A small run stays in small pages.
///
/// The GNU allocator maps each large block anew, and building an automaton then spends a fifth of its
/// time in page faults. A heap in huge pages avoids that.
pub fn prefer_huge_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const ROOM: usize = 128 << 20;
        const SMALL_RUN: usize = 1 << 20;
        const USUAL_MAPS: i32 = 65536;
        let huge_page = super::pages::HUGE_PAGE as usize;
        // SAFETY: the calls only give advice, and touch no memory but a block of their own. That
        // comes from the heap, and stays there when it is freed.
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
