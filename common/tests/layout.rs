//! The library has the layout that `docs/architecture.md` shows.

use std::fs;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The modules in the first column of the manual's table, a row at a time.
fn layers() -> Vec<Vec<String>> {
    let page = fs::read_to_string(format!("{ROOT}/../docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| Module")).skip(2);
    let modules = |row: &str| {
        let names = row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
        names.map(str::to_owned).collect()
    };
    table.take_while(|line| line.starts_with('|')).map(modules).collect()
}

fn code(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    if path.ends_with("tests.rs") { String::new() } else { fs::read_to_string(path).unwrap() }
}

#[test]
fn imports_point_down_the_table() {
    let layers = layers();
    let folders = fs::read_dir(format!("{ROOT}/src")).unwrap().count() - 1;
    assert_eq!(layers.concat().len(), folders);
    for (depth, layer) in layers.iter().enumerate() {
        for module in layer {
            let code = code(format!("{ROOT}/src/{module}").as_ref());
            let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            let code: String = lines.collect();
            for other in layers[..=depth].iter().flatten().filter(|&other| other != module) {
                assert!(!code.contains(&format!("crate::{other}")), "{module} imports {other}");
            }
        }
    }
}

#[test]
fn no_module_has_more_than_three_tenths_of_the_lines() {
    let lines = |module: &str| code(format!("{ROOT}/src/{module}").as_ref()).lines().count();
    for module in layers().concat() {
        assert!(10 * lines(&module) <= 3 * lines(""), "{module}");
    }
}
