//! Input and output that go wrong, with 4 GB of address space.

use predicates::prelude::*;

use crate::conventions::uses;
use crate::support::Shell;

const BOUND: &str = "ulimit -v 4000000";

#[test]
fn bad_input_ends_with_a_message() {
    let shell = Shell::new();
    let deep = |front: &str, open: &str| format!("{front}{}", open.repeat(200_000)).into_bytes();
    let inputs = [
        (0..5000u32).map(|number| (number.wrapping_mul(2_654_435_761) >> 13) as u8).collect(),
        br#"{"start": 0, "accept": [0], "transitions": [[0, "a""#.to_vec(),
        br#"{"start": 4000000000, "accept": [2000000000], "transitions": []}"#.to_vec(),
        br#"{"start": 0, "accept": [2000000000], "transitions": []}"#.to_vec(),
        deep("{\"states\": ", "["),
        deep("{\"x\": ", "{\"x\": "),
        deep("<structure>(", "<a>"),
        deep("digraph ", "{"),
        deep("digraph { a ", "-> a "),
        deep("digraph { a [", "a=b,"),
        deep("%%\n", "("),
        deep("%%\n[a", "[a"),
    ];
    for input in inputs {
        shell.write("in", input);
        for (command, _) in uses() {
            let name = command.split(' ').next().unwrap();
            let message = predicate::str::starts_with(format!("{name}: "))
                .and(predicate::function(|text: &str| text.len() < 1000));
            // recost goes on after a bad pattern, and reports on the others.
            let report = if name == "recost" { "> report" } else { "" };
            shell.run(&format!("{BOUND}; {command} {report}")).code(2).stdout("").stderr(message);
        }
    }
}

#[test]
fn endless_input_stops_at_the_limit() {
    let shell = Shell::new();
    for (command, _) in uses() {
        shell.says(
            &format!("{BOUND}; {} --max-memory 4M", command.replace(" in", " /dev/zero")),
            2,
            &["--max-memory"],
        );
    }
}

#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_not() {
    let shell = Shell::new();
    shell.out("mkfifo pipe");
    for (command, text) in uses() {
        shell.write("in", text);
        shell.says(&format!("{BOUND}; {command} > /dev/full"), 2, &["No space left"]);
        shell.says(&format!("{BOUND}; {command} -o /dev/full"), 2, &["/dev/full", "No space left"]);
        // Descriptor 4 writes to a pipe whose only reader has gone.
        for flags in ["", "--help"] {
            shell.out(&format!("{BOUND}; exec 3<> pipe 4> pipe 3<&-; {command} {flags} >&4"));
        }
    }
}

#[test]
fn an_explosion_names_its_flag() {
    let shell = Shell::new();
    shell.out("re2nfa '(a|b)*a(a|b){40}' -o nfa; re2nfa '(a|b)*a(a|b){9}' | nfa2dfa -o dfa");
    shell.write("rules.l", "%%\n(a|b)*a(a|b){40} A\n");
    for command in [
        "nfa2dfa nfa",
        "faop complement nfa",
        "faop xor nfa -e a",
        "fagen nfa --count --max-length 50",
        "fagen nfa --rejected",
        "fagen nfa --random",
        "lex2nfa rules.l | fasim --scan a",
        "re2nfa --construction glushkov '(a?){2000}'",
        "dfamin dfa --explain",
        "head -c 500000 /dev/zero | tr '\\0' a | re2nfa",
    ] {
        shell.says(&format!("{BOUND}; {command} --max-memory 1M"), 2, &["--max-memory"]);
    }
}
