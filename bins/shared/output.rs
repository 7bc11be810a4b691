//! Standard output, and files that appear whole or not at all.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use statepipe_common::{Diagnostic, Error, Result};

use crate::input::reason;

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

#[cfg(target_os = "linux")]
const PIPE_BYTES: usize = 256 << 10;

/// Lets `produce` write to `path`, or to standard output where there is none or it is `-`.
pub fn write<T>(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let path = path.filter(|&path| path != "-" && path != "/dev/stdout");
    let result = match path {
        None => standard_output(produce),
        Some(path) => match regular_file(path) {
            Some(target) => replace(&target, produce),
            None => append(path, produce),
        },
    };
    result.map_err(|error| match error {
        Error::Io(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let name =
                path.map_or_else(|| "<stdout>".to_owned(), |path| path.display().to_string());
            Diagnostic::new(format!("cannot write it: {}", reason(&error))).within(name).into()
        }
        other => other,
    })
}

/// Whether `error` only says that nobody reads the output any more.
pub fn reader_has_gone(error: &Error) -> bool {
    matches!(error, Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
}

/// Goes round `Stdout`, which would look for the line ends in all that is written.
fn standard_output<T>(produce: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    // With a larger pipe, two filters seldom wait for each other. Without one, they still work.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), PIPE_BYTES);
    buffered(&io::stdout().as_fd().try_clone_to_owned()?.into(), produce)
}

/// Lets the next filter see the end of its input now, and not when this one has freed its memory.
pub fn finish() {
    if let Ok(nothing) = OpenOptions::new().write(true).open("/dev/null") {
        let _ = rustix::stdio::dup2_stdout(nothing);
    }
}

fn append<T>(path: &Path, produce: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    buffered(&OpenOptions::new().append(true).open(path)?, produce)
}

fn buffered<T>(file: &File, produce: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::with_capacity(32 << 10, file);
    let result = produce(&mut out)?;
    out.flush()?;
    Ok(result)
}

/// The file that `path` names or would create, behind any symbolic links. `None` is for what must
/// be written in place: a device, a pipe, or a descriptor that is open already.
fn regular_file(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.parent()?.join(target),
            Err(_) if fs::metadata(&path).is_ok_and(|found| !found.is_file()) => return None,
            Err(_) => return Some(path),
        }
    }
    None
}

/// Writes a temporary file beside `target`, and then renames it.
fn replace<T>(target: &Path, produce: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    // Opening the old file refuses one that is read-only, which renaming would not.
    let old = match OpenOptions::new().write(true).open(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        opened => Some(opened?.metadata()?.permissions()),
    };
    let folder = target.parent().filter(|&folder| folder != "").unwrap_or(".".as_ref());
    let mut builder = tempfile::Builder::new();
    builder.prefix(".statepipe-").permissions(Permissions::from_mode(0o666));
    let temporary = builder.tempfile_in(folder)?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old)?;
    }
    let result = buffered(temporary.as_file(), produce)?;
    temporary.persist(target).map_err(|failure| failure.error)?;
    Ok(result)
}
