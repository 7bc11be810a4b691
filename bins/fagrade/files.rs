//! The files of a class.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use statepipe_common::{Diagnostic, Result};
use walkdir::WalkDir;

/// What systems and archivers leave in a folder.
fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*name)
}

/// The files among `given`, and those in its folders in the order of their names. In a folder, the
/// `excluded` files are passed over.
pub fn find(given: &[PathBuf], excluded: [Option<&Path>; 2]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let excluded: HashSet<PathBuf> =
        excluded.into_iter().flatten().flat_map(fs::canonicalize).collect();
    // A link may lead to a folder that has been searched.
    let mut searched = HashSet::new();
    for root in given {
        if !fs::metadata(root).map_err(|error| unreadable(root, &error))?.is_dir() {
            found.push(root.clone());
            continue;
        }
        let mut is_new =
            |folder: &Path| fs::canonicalize(folder).map_or(true, |place| searched.insert(place));
        let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        let entries = walk.filter_entry(|entry| {
            let is_shown = entry.depth() == 0 || !is_hidden(entry.path());
            is_shown && (!entry.file_type().is_dir() || is_new(entry.path()))
        });
        for entry in entries {
            match entry {
                // Anything but a file, such as a named pipe, might never end.
                Ok(entry) if !entry.file_type().is_file() => {}
                Ok(entry)
                    if fs::canonicalize(entry.path()).is_ok_and(|it| excluded.contains(&it)) => {}
                Ok(entry) => found.push(entry.into_path()),
                Err(error) => match (error.path(), error.io_error()) {
                    // This is a link back to a folder above.
                    (_, None) => {}
                    (Some(path), _) if error.depth() > 0 && is_hidden(path) => {}
                    // A broken link is an answer that cannot be read.
                    (Some(path), _) if !path.exists() => found.push(path.to_owned()),
                    (path, Some(cause)) => return unreadable(path.unwrap_or(root), cause).fail(),
                },
            }
        }
    }
    Ok(found)
}

fn unreadable(path: &Path, error: &std::io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot read it: {error}")).within(path.display().to_string())
}
