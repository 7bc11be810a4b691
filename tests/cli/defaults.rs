//! Under default settings, a filter answers rightly or refuses.

use crate::support::{Shell, stdout};

#[test]
fn each_command_has_its_outcome() {
    let cases: Vec<&str> = include_str!("../data/defaults.txt").split("\n$ ").skip(1).collect();
    assert!(cases.len() > 50);
    let mut failures = String::new();
    for case in cases {
        let mut lines = case.lines();
        let (command, outcome) = (lines.next().unwrap(), lines.next().unwrap());
        if !cfg!(feature = "dot2fa") && command.contains("dot2fa") {
            continue;
        }
        let (code, text) = outcome.split_once(' ').unwrap_or((outcome, ""));
        let run = Shell::new().run(command);
        let (printed, said) = (stdout(&run), String::from_utf8_lossy(&run.get_output().stderr));
        let has_text = if code == "2" {
            said.contains(text) && !said.contains("Usage:")
        } else {
            printed.starts_with(&text.replace(r"\t", "\t").replace(r"\n", "\n"))
        };
        let status = run.get_output().status;
        if status.code() != code.parse().ok() || !has_text || said.contains("warning") {
            failures += &format!("$ {command}\nwanted {outcome}, got {status}\n{printed}{said}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}
