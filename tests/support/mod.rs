//! A shell in an empty folder, with the filters on its path.

pub mod docs;
pub mod scanners;

use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use predicates::str::contains;
use tempfile::TempDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// This only keeps a hang from blocking the other tests.
const PATIENCE: Duration = Duration::from_secs(600);

/// `$DATA` is `tests/data` and `$EXAMPLES` is `examples`.
pub struct Shell(TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn run(&self, script: &str) -> Assert {
        let filters = Path::new(env!("CARGO_BIN_EXE_re2nfa")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.0.path()).timeout(PATIENCE).write_stdin("");
        command.env("PATH", format!("{}:{}", filters.display(), std::env::var("PATH").unwrap()));
        command
            .env("DATA", format!("{ROOT}/tests/data"))
            .env("EXAMPLES", format!("{ROOT}/examples"));
        for inherited in ["MAKEFLAGS", "MAKELEVEL", "MFLAGS", "CARGO_TARGET_DIR"] {
            command.env_remove(inherited);
        }
        command.assert().append_context("script", script.to_owned())
    }

    /// The output of a script that must succeed without a message.
    #[track_caller]
    pub fn out(&self, script: &str) -> String {
        stdout(&self.run(script).success().stderr(""))
    }

    /// Checks the exit code and the whole output.
    #[track_caller]
    pub fn gives(&self, script: &str, code: i32, output: &str) {
        self.run(script).code(code).stdout(output.to_owned());
    }

    /// Checks the exit code, and that the messages have all of `parts`.
    #[track_caller]
    pub fn says(&self, script: &str, code: i32, parts: &[&str]) {
        parts
            .iter()
            .fold(self.run(script).code(code), |assert, &part| assert.stderr(contains(part)));
    }

    /// The JSON that a script prints.
    #[track_caller]
    pub fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&stdout(&self.run(script).success())).unwrap()
    }
}

pub fn stdout(assert: &Assert) -> String {
    String::from_utf8_lossy(&assert.get_output().stdout).into_owned()
}

/// `text` as one word of a script.
pub fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// The files in `folder`, in order. There must be some.
pub fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.filter(|path| path.is_file()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// The rows of a table with tabs, below its header.
pub fn rows(path: impl AsRef<Path>) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    let rows: Vec<_> =
        text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

/// The names of the filters.
pub fn filters() -> Vec<String> {
    let manifest: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    let names = manifest["bin"]
        .as_array()
        .unwrap()
        .iter()
        .map(|bin| bin["name"].as_str().unwrap().to_owned());
    names.filter(|name| name != "dot2fa" || cfg!(feature = "dot2fa")).collect()
}

/// The examples in the help of `filter`, a command to an item.
pub fn examples(filter: &str) -> Vec<String> {
    let help = Shell::new().out(&format!("{filter} --help"));
    help.split_once("Examples:\n").unwrap().1.lines().map(str::to_owned).collect()
}
