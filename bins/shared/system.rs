//! What differs between operating systems.

use std::fs::{File, Metadata};
use std::io::{self, Write};

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// A file on which a write waits for room, even if another program has made it non-blocking.
pub struct Blocking<'a>(pub &'a File);

impl Write for Blocking<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.0.write(bytes) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => wait_for_room(self.0)?,
                result => return result,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
mod unix {
    use std::os::fd::{AsFd, OwnedFd};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::fs::{OFlags, fcntl_getfl};

    use super::{File, Metadata, io};

    /// If it is non-blocking, a thread copies it into a pipe. Other programs may share its flags.
    pub fn standard_input() -> io::Result<File> {
        let file = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        if file.metadata()?.is_file() || !fcntl_getfl(&file)?.contains(OFlags::NONBLOCK) {
            return Ok(file);
        }
        let (reader, mut writer) = io::pipe()?;
        std::thread::Builder::new().spawn(move || {
            // The writer is dropped at the end of the input, and an error must not pass for that.
            while let Err(error) = io::copy(&mut &file, &mut writer) {
                match error.kind() {
                    io::ErrorKind::WouldBlock if wait(&file, PollFlags::IN).is_ok() => {}
                    io::ErrorKind::BrokenPipe => break,
                    _ => {
                        eprintln!("<stdin>: cannot read it: {error}");
                        std::process::exit(2);
                    }
                }
            }
        })?;
        Ok(OwnedFd::from(reader).into())
    }

    pub fn standard_output() -> io::Result<File> {
        // With a larger pipe, two filters seldom wait for each other. Without one, they still work.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), 256 << 10);
        Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
    }

    pub fn close_standard_output() {
        if let Ok(nothing) = File::options().write(true).open("/dev/null") {
            let _ = rustix::stdio::dup2_stdout(nothing);
        }
    }

    pub(super) fn wait_for_room(file: &File) -> io::Result<()> {
        wait(file, PollFlags::OUT)
    }

    fn wait(file: &File, event: PollFlags) -> io::Result<()> {
        Ok(rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(file, event)], None)).map(drop)?)
    }

    /// Makes temporary files with the permissions of any other new file.
    pub fn temporary_files() -> tempfile::Builder<'static, 'static> {
        let mut builder = tempfile::Builder::new();
        builder.permissions(PermissionsExt::from_mode(0o666));
        builder
    }

    /// Gives `new` the owner of `old`. Returns whether it can then take that file's place unnoticed.
    pub fn can_replace(new: &File, old: &Metadata) -> bool {
        let has_owner =
            new.metadata().is_ok_and(|it| (it.uid(), it.gid()) == (old.uid(), old.gid()));
        old.nlink() == 1 && (has_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
    }
}

#[cfg(windows)]
mod windows {
    use std::os::windows::io::AsHandle;

    use super::{File, Metadata, io};

    pub fn standard_input() -> io::Result<File> {
        Ok(io::stdin().as_handle().try_clone_to_owned()?.into())
    }

    pub fn standard_output() -> io::Result<File> {
        Ok(io::stdout().as_handle().try_clone_to_owned()?.into())
    }

    pub fn close_standard_output() {}

    pub(super) fn wait_for_room(_: &File) -> io::Result<()> {
        std::thread::sleep(std::time::Duration::from_millis(1));
        Ok(())
    }

    pub fn temporary_files() -> tempfile::Builder<'static, 'static> {
        tempfile::Builder::new()
    }

    pub fn can_replace(_: &File, _: &Metadata) -> bool {
        true
    }
}
