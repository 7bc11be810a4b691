//! The filters against other programs and other people's files. Run it with `make crosscheck`.

mod corpus;
mod documents;
mod engines;
mod flex;
mod graphviz;
mod lex2c;
mod page;
mod peers;
#[path = "../../common/tests/properties/random.rs"]
#[allow(dead_code, reason = "the library's tests use the rest")]
mod random;
#[path = "../support/mod.rs"]
mod support;

use statepipe_common::{Automaton, Nfa};
use support::Shell;

/// A shell that has `tools`, or else a failure that says what to install.
fn shell_with(tools: &str, packages: &str) -> Shell {
    let shell = Shell::new();
    let found = shell.run(&format!("for tool in {tools}; do command -v $tool || exit; done"));
    assert!(
        found.get_output().status.success(),
        "this needs {tools}: install {packages}, as .ci/run does"
    );
    shell
}

fn save(shell: &Shell, name: &str, nfa: Nfa) {
    let mut text = Vec::new();
    Automaton::classify(nfa).write_json(&mut text).unwrap();
    shell.write(name, text);
}
