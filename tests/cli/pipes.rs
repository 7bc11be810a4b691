//! Readers that go away, and writers that do not stop.

use crate::support::Shell;

/// The exit code of `command` when the reader of its output has already gone.
fn unread(shell: &Shell, command: &str) -> String {
    let closed = "rm -f p; mkfifo p; (exec < p) & exec 3> p; wait";
    shell.out(&format!("{closed}; {command} >&3 2> log; echo $?")).trim().to_owned()
}

#[test]
fn an_answer_outlives_its_reader() {
    let shell = Shell::new();
    shell
        .out("re2nfa 'a+' | nfa2dfa -o a; yes a | head -n 900000 > good; (cat good; echo b) > bad");
    shell.out(r"printf '%%%%\na A\na B\n\\n skip\n' > rules; lex2nfa rules -o s");
    for (command, code) in [
        ("facmp -e a -e b", "1"),
        ("facmp -e a -e a", "0"),
        ("dfamin a --why 0 1", "1"),
        ("lex2nfa --check rules", "1"),
        ("fasim -a a a b", "1"),
        ("fasim -a a -f bad", "1"),
        ("fasim -a a -j 1 -f good -f bad", "1"),
        ("fasim -a a --trace < bad", "1"),
        ("fasim -a a -f good", "0"),
        ("fasim -a a -cv -f good", "1"),
        ("yes b | fasim -a a", "1"),
        ("yes a | fasim -a a", "0"),
        ("fasim -a s --scan -f bad", "1"),
        ("fasim -a s --scan -f good", "0"),
    ] {
        assert_eq!(unread(&shell, command), code, "{command}");
    }
}

#[test]
fn quiet_stops_as_soon_as_the_answer_is_known() {
    let shell = Shell::new();
    shell.out("re2nfa a -o a");
    for (script, code) in [
        ("yes a | fasim -a a -m -q", 0),
        ("yes b | fasim -a a -v -q", 0),
        ("yes b | fasim -a a -q", 1),
        ("yes a | fasim -a a -q --expect reject", 1),
    ] {
        shell.gives(script, code, "");
    }
}

#[test]
fn a_trace_comes_before_the_input_ends() {
    // The writer keeps the pipe open until the first verdict has been read.
    let script = "re2nfa a -o a; mkfifo seen
        (echo a; cat seen) | fasim -a a --trace | (head -n 1; : > seen)";
    Shell::new().gives(script, 0, "accept\ta\n");
}

#[test]
fn a_mistake_is_laid_at_the_right_door() {
    let shell = Shell::new();
    shell.out("re2nfa 'a*' -o a; echo a > words; yes a | head -n 3000000 | tr -d '\\n' > long");
    shell.says("fasim -a a -m words", 2, &["-f before a file"]);
    shell.says("TMPDIR=missing fasim -a a -m -f long", 2, &["missing: ", "TMPDIR"]);
}
