//! Standard output, and files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use statepipe_common::{Diagnostic, Error, Result};
use statepipe_lines::process::removing_on_signal;

use crate::input::reason;
use crate::system::{self, Blocking};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// It is called once. As a type parameter, it would have this module compiled for each caller.
type Produce<'a> = &'a mut dyn FnMut(&mut dyn Write) -> Result<()>;

/// Lets `produce` write to `path`, or to standard output where there is none or it is `-`.
pub fn write(path: Option<&Path>, produce: Produce) -> Result<()> {
    let path = path.filter(|&path| !is_standard(path));
    let result = match path {
        // This goes round `Stdout`, which would look for the line ends in all that is written.
        None => buffered(&system::standard_output()?, produce),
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

fn is_standard(path: &Path) -> bool {
    path == "-" || path == "/dev/stdout"
}

/// Whether what is written to `path` at once becomes part of `input`.
pub fn goes_into(path: Option<&Path>, input: &File) -> bool {
    let output = match path.filter(|&path| !is_standard(path)) {
        None => same_file::Handle::stdout(),
        Some(path) if regular_file(path).is_none() && path.is_file() => {
            same_file::Handle::from_path(path)
        }
        Some(_) => return false,
    };
    let is_regular = input.metadata().is_ok_and(|it| it.is_file());
    let input = input.try_clone().and_then(same_file::Handle::from_file);
    is_regular && output.ok().zip(input.ok()).is_some_and(|(output, input)| output == input)
}

fn append(path: &Path, produce: Produce) -> Result<()> {
    buffered(&OpenOptions::new().append(true).open(path)?, produce)
}

fn buffered(file: &File, produce: Produce) -> Result<()> {
    let mut out = BufWriter::with_capacity(32 << 10, Blocking(file));
    produce(&mut out)?;
    Ok(out.flush()?)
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

/// Writes a temporary file beside `target`, and then renames it. Where that would break a hard link
/// or change the owner, or the folder is read-only, the finished text is copied into the old file.
fn replace(target: &Path, produce: Produce) -> Result<()> {
    // Opening the old file refuses one that is read-only, which renaming would not.
    let old = match OpenOptions::new().write(true).open(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        opened => Some(opened?),
    };
    let folder = target.parent().filter(|&folder| folder != "").unwrap_or(".".as_ref());
    let beside = system::temporary_files().prefix(".statepipe-").tempfile_in(folder);
    let temporary = match (old, beside) {
        (None, temporary) => temporary?,
        (Some(old), Ok(new)) if system::can_replace(new.as_file(), &old.metadata()?) => {
            new.as_file().set_permissions(old.metadata()?.permissions())?;
            new
        }
        (Some(old), _) => return overwrite(old, produce),
    };
    let path = temporary.path().to_owned();
    removing_on_signal(&path, || {
        buffered(temporary.as_file(), produce)?;
        temporary.persist(target).map_err(|failure| failure.error)?;
        Ok(())
    })
}

fn overwrite(mut old: File, produce: Produce) -> Result<()> {
    let mut text = tempfile::tempfile()?;
    buffered(&text, produce)?;
    text.rewind()?;
    let length = io::copy(&mut text, &mut old)?;
    Ok(old.set_len(length)?)
}
