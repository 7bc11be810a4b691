//! Leaving nothing behind when a signal ends the process: no temporary file, and no child.
//!
//! The handlers read only atomics and values that are never freed, and call only functions that are
//! safe in a handler.

use std::ffi::{CString, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{null, null_mut};
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicPtr};

/// The path of the file to remove, or null.
static FILE: AtomicPtr<c_char> = AtomicPtr::new(null_mut());
/// The process to kill, or 0.
static CHILD: AtomicI32 = AtomicI32::new(0);

pub(super) fn removing<T>(path: &Path, work: impl FnOnce() -> T) -> T {
    catch_termination();
    let path = CString::new(path.as_os_str().as_bytes()).map_or(null_mut(), CString::into_raw);
    let outer = FILE.swap(path, SeqCst);
    let result = work();
    FILE.store(outer, SeqCst);
    result
}

pub(super) fn killing<T>(child: u32, work: impl FnOnce() -> T) -> T {
    catch_termination();
    CHILD.store(child.cast_signed(), SeqCst);
    let result = work();
    CHILD.store(0, SeqCst);
    result
}

/// Removes the file and kills the child, if there are any. A handler may call it.
pub(super) fn clean_up() {
    let (file, child) = (FILE.load(SeqCst), CHILD.load(SeqCst));
    // SAFETY: a path that is not null is a C string that lives for ever.
    unsafe {
        if !file.is_null() {
            libc::unlink(file);
        }
        if child != 0 {
            libc::kill(child, libc::SIGKILL);
        }
    }
}

/// Makes `handler` that of `signal`.
pub(super) fn handle(signal: c_int, handler: extern "C" fn(c_int)) {
    // SAFETY: all zeros are an action with no flags and an empty mask. For the handlers, see the module.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler as libc::sighandler_t;
        libc::sigaction(signal, &action, null_mut());
    }
}

fn catch_termination() {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXFSZ] {
            // Under `nohup` or in the background, a signal is ignored, and must stay so.
            if !is_ignored(signal) {
                handle(signal, terminate);
            }
        }
    });
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: with no new action, the call only fills in the present one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, null(), &mut present);
        present.sa_sigaction == libc::SIG_IGN
    }
}

/// Ends the process by the same signal, so that `make` and the shell see why it ended.
extern "C" fn terminate(signal: c_int) {
    clean_up();
    // SAFETY: both calls are safe in a handler. The signal arrives when this one returns.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
