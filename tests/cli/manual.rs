//! The help and the docs say what is so.

use crate::support::{Shell, docs, examples, filters};

#[test]
fn the_commands_in_the_docs_print_what_they_show() {
    assert!(docs::run_all(false) > 30);
}

#[test]
fn the_examples_in_the_help_work() {
    for name in filters() {
        let shell = Shell::new();
        for example in examples(&name).iter().filter(|example| {
            ![".svg", ".png", ".html"].iter().any(|picture| example.ends_with(picture))
        }) {
            let said = shell.run(example).success().get_output().stderr.clone();
            assert!(said.is_empty() || example.contains("--explain"), "{example}");
        }
    }
}

#[test]
fn every_filter_has_a_version_a_man_page_and_completions() {
    let shell = Shell::new();
    for name in filters() {
        let version = shell.out(&format!("{name} --version"));
        // That of lex2c has a test of its own.
        assert!(version == format!("{name} {}\n", env!("CARGO_PKG_VERSION")) || name == "lex2c");
        assert!(shell.out(&format!("{name} --generate man")).contains(".SH EXAMPLES"));
        for kind in ["bash", "zsh", "fish"] {
            assert!(shell.out(&format!("{name} --generate {kind}")).contains("max-states"));
        }
        assert!(include_str!("../../README.md").contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn the_short_help_fits_a_screen() {
    let shell = Shell::new();
    for name in filters() {
        let help = shell.out(&format!("COLUMNS=80 {name} -h"));
        assert!(
            help.lines().count() < 24 && help.lines().all(|it| it.chars().count() <= 80),
            "{help}"
        );
        assert!(help.contains("Usage:") && help.contains("--help"), "{help}");
    }
}

#[test]
fn each_operation_has_a_help_with_its_own_flags_and_an_example() {
    let shell = Shell::new();
    let list = shell.out("faop --help");
    let operations: Vec<&str> = list
        .lines()
        .filter_map(|line| Some(line.trim().strip_prefix("- ")?.split_once(':')?.0))
        .collect();
    assert_eq!(operations.len(), 19);
    for operation in operations {
        let help = shell.out(&format!("faop {operation} --help"));
        assert_eq!(help.contains("--distance"), operation == "near");
        assert_eq!(help.contains("--seed"), operation == "random");
        assert_eq!(
            help.contains("--product"),
            ["union", "intersect", "minus", "xor"].contains(&operation)
        );
        let (_, example) = help.split_once("Examples:").unwrap();
        assert!(example.contains(&format!("faop {operation} ")));
        shell.run(example).success();
    }
}

#[test]
fn a_pattern_is_not_taken_for_the_operation_to_explain() {
    let shell = Shell::new();
    for flags in ["-e star union -h", "-h union", "--alphabet trim union --help"] {
        assert!(shell.out(&format!("faop {flags}")).contains("Usage: faop union"), "{flags}");
    }
}
