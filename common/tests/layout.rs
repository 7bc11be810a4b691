//! The library has the layout that `docs/architecture.md` shows.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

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

/// The Rust files at or under `path`.
fn files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| files(&entry.unwrap().path()))
            .collect();
    }
    Vec::from_iter(path.extension().is_some_and(|it| it == "rs").then(|| path.to_owned()))
}

fn code(path: &Path) -> String {
    files(path).iter().map(|file| fs::read_to_string(file).unwrap()).collect()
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
fn the_library_knows_no_system_no_command_line_and_no_hidden_items() {
    let system = r"std::(fs|env|thread|time|process)|doc\(hidden\)";
    let command_line =
        r#""[^"]*(\s--[a-z][a-z-]+[\s",;]|\b(re2nfa|nfa2dfa|faconv|faop|dot2fa|lex2nfa)\b)"#;
    let foreign = Regex::new(&format!("{system}|{command_line}")).unwrap();
    for module in layers().concat() {
        for path in files(format!("{ROOT}/src/{module}").as_ref()) {
            for line in code(&path).lines().filter(|line| !line.trim_start().starts_with("//")) {
                assert!(!foreign.is_match(line), "{}: {line}", path.display());
            }
        }
    }
}

/// For each module under `path`, the paths that its `use` lines name.
fn imports(path: &Path, module: &str, found: &mut BTreeMap<String, Vec<String>>) {
    if path.is_dir() {
        for child in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
            match child.file_stem().unwrap().to_str().unwrap() {
                "mod" => imports(&child, module, found),
                name => imports(&child, &format!("{module}::{name}"), found),
            }
        }
        return;
    }
    let (code, mut paths) = (code(path), Vec::new());
    let statement = Regex::new(r"(?m)^(?:pub\S* (?:\S+\) )?)?use ([\w:]+)(?:\{([^}]*))?").unwrap();
    for parts in statement.captures_iter(&code) {
        let (mut base, mut rest) = (module, &parts[1]);
        while let Some(after) = rest.strip_prefix("super::") {
            (base, rest) = (base.rsplit_once("::").unwrap().0, after);
        }
        let prefix =
            if rest.starts_with("crate") { rest.to_owned() } else { format!("{base}::{rest}") };
        let items = parts.get(2).map_or("", |it| it.as_str()).split(',');
        paths.extend(items.map(|item| format!("{prefix}{}", item.trim())));
    }
    found.insert(module.to_owned(), paths);
}

#[test]
fn the_readers_have_no_import_cycle() {
    for folder in ["regex", "formats"] {
        let mut modules = BTreeMap::new();
        imports(format!("{ROOT}/src/{folder}").as_ref(), &format!("crate::{folder}"), &mut modules);
        let names: Vec<String> = modules.keys().cloned().collect();
        let owner = |path: &String| {
            names.iter().filter(|name| format!("{path}::").starts_with(&format!("{name}::"))).max()
        };
        // A module can go once all that it imports have gone. A cycle stays.
        while let Some(free) = modules.iter().find_map(|(name, paths)| {
            let waits =
                paths.iter().filter_map(owner).any(|it| it != name && modules.contains_key(it));
            (!waits).then(|| name.clone())
        }) {
            modules.remove(&free);
        }
        assert!(names.len() > 20 && modules.is_empty(), "{:?}", modules.keys());
    }
}
