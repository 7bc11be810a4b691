//! The files of a class.

use std::fs;
use std::path::{Path, PathBuf};

use statepipe_common::{Diagnostic, Result};

/// What systems and archivers leave in a folder.
fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*name)
}

/// The files among `given`, and those in its folders in the order of their names. In a folder, the
/// `excluded` files are passed over.
pub fn find(given: &[PathBuf], excluded: [Option<&Path>; 2]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    // Links may lead back to a folder that has been searched.
    let mut seen: std::collections::HashSet<PathBuf> =
        excluded.into_iter().flatten().flat_map(fs::canonicalize).collect();
    for root in given {
        let unreadable = |path: &Path, error| {
            Diagnostic::new(format!("cannot read it: {error}")).within(path.display().to_string())
        };
        if !fs::metadata(root).map_err(|error| unreadable(root, error))?.is_dir() {
            found.push(root.clone());
            continue;
        }
        let mut pending = vec![root.clone()];
        while let Some(path) = pending.pop() {
            let place = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
            if !path.is_dir() {
                // A broken link is an answer that cannot be read, and a named pipe would never end.
                found.extend(
                    (!seen.contains(&place) && (path.is_file() || !path.exists())).then_some(path),
                );
            } else if seen.insert(place) {
                let entries =
                    fs::read_dir(&path).and_then(|all| all.map(|it| Ok(it?.path())).collect());
                let mut entries: Vec<PathBuf> =
                    entries.map_err(|error| unreadable(&path, error))?;
                entries.sort();
                pending.extend(entries.into_iter().rev().filter(|it| !is_hidden(it)));
            }
        }
    }

    Ok(found)
}
