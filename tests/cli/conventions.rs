//! What every filter does alike.

use crate::support::{Shell, filters};

/// For each filter, a command that succeeds on the file `in`, and a text for that file.
pub fn uses() -> Vec<(String, &'static str)> {
    let json = "{\"start\": 0,\n\"accept\": [1],\n\"transitions\": [[0, \"é\", 1]]}\n";
    // With too many states to draw, no Graphviz is needed.
    let steps: Vec<String> = (0..150).map(|at| format!("[{at}, \"é\", {}]", at + 1)).collect();
    let chain =
        format!("{{\"start\": 0,\n\"accept\": [150],\n\"transitions\": [{}]}}\n", steps.join(","));
    let chain: &str = chain.leak();
    let usage = |name: String| match name.as_str() {
        "re2nfa" | "recost" => (name + " -f in", "é\nb*\n"),
        "fasim" => (name + " -a in é", json),
        "facmp" => (name + " in -e é", json),
        "fagrade" => (name + " in \"$DATA/v1/abb.txt\"", json),
        "faop" => (name + " complement in", json),
        "lex2nfa" => (name + " in", "%%\né A\nb B\n"),
        "lex2c" => (name + " in -L -o -", "%%\né return 1;\nb ;\n"),
        "fa2html" => (name + " in", chain),
        "faconv" => (name + " in", "state,é\n->*p,p\n"),
        "dot2fa" => (name + " in --start p", "digraph {\np [peripheries=2]\np -> p [label=é]\n}\n"),
        _ => (name + " in", json),
    };
    filters().into_iter().map(usage).collect()
}

#[test]
fn text_is_read_as_people_save_it() {
    let shell = Shell::new();
    let word_list = ("re2nfa é | fasim -f in".to_owned(), "é\né\n");
    for (command, text) in uses().into_iter().chain([word_list]) {
        shell.write("in", text);
        let (clean, windows) =
            (shell.out(&command), format!("\u{feff}{}", text.replace('\n', "\r\n")));
        let [little, big] = [u16::to_le_bytes, u16::to_be_bytes]
            .map(|bytes| windows.encode_utf16().flat_map(bytes).collect());
        for variant in [windows.clone().into_bytes(), little, big, text.trim_end().into()] {
            shell.write("in", variant);
            assert_eq!(shell.out(&command), clean, "{command}");
        }
        shell.write("in", text.chars().map(|letter| letter as u8).collect::<Vec<_>>());
        // A lex file is bytes, as it is to flex, and a word is only a line of text.
        match command.split(' ').next().unwrap() {
            "lex2nfa" | "lex2c" => shell.says(&command, 0, &["UTF-8"]),
            _ if command.ends_with("fasim -f in") => shell.says(&command, 1, &[]),
            _ => shell.says(&command, 2, &["UTF-8"]),
        }
    }
}

#[test]
fn empty_input_gets_one_line() {
    let shell = Shell::new();
    for (command, _) in uses() {
        let name = command.split(' ').next().unwrap();
        let expected = format!("{name}: <stdin>: the input is empty; did the stage before fail?\n");
        shell.run(&command.replace(" in", " -")).code(2).stderr(expected);
        shell.says(&command, 2, &[&format!("{name}: in: cannot read it: No such file")]);
        shell.says(
            &format!("{name} --no-such-flag"),
            2,
            &[&format!("{name}: unexpected argument")],
        );
    }
}

#[test]
fn the_wrong_kind_of_input_names_the_filter_for_it() {
    let shell = Shell::new();
    shell.says("echo '(a|b)*' | nfa2dfa", 2, &["re2nfa"]);
    shell.says("nfa2dfa '(a|b)*'", 2, &["re2nfa"]);
    shell.says("re2nfa a | dfa2dot | dfamin", 2, &["dot2fa"]);
    shell.says("re2nfa a | faconv --to jflap | fainfo", 2, &["faconv"]);
    shell.says("nfa2dfa \"$EXAMPLES/scanners/json.l\"", 2, &["lex2nfa"]);
    shell.says("re2nfa 'a*' | dfamin", 2, &["nfa2dfa"]);
    shell.says("re2nfa 'a*' | dfa2code", 2, &["nfa2dfa"]);
    shell.says("re2nfa a | fasim --scan a", 2, &["lex2nfa"]);
}

#[test]
fn an_output_file_appears_whole_or_not_at_all() {
    let shell = Shell::new();
    for (command, text) in uses() {
        shell.write("in", text);
        assert_eq!(
            shell.out(&format!("{command} -o out && cat out")),
            shell.out(&command),
            "{command}"
        );
    }
    shell.gives(
        "echo old > out; re2nfa 'a|a\\n' | fagen -o out; cat out; ls -A",
        0,
        "old\nin\nout\n",
    );
    shell.gives("re2nfa 'a*' -o in; nfa2dfa in -o in && fasim -a in -c aa", 0, "1\n");
    shell.says("re2nfa a -o no/such/file", 2, &["no/such/file: cannot write it"]);
}

#[test]
fn links_modes_and_devices_are_respected() {
    let shell = Shell::new();
    shell.out("re2nfa a -o a; mkdir d; ln -s real d/link; fagen a -o d/link; test -L d/link");
    shell.gives(
        "chmod 640 d/real; fagen a -o d/link; cat d/real; ls -l d/real | cut -c1-10",
        0,
        "a\n-rw-r-----\n",
    );
    shell.gives("umask 022; fagen a -o new; ls -l new | cut -c1-10", 0, "-rw-r--r--\n");
    shell.gives(
        "echo x > log; fagen a -o /dev/stdout >> log; fagen a -o /dev/stderr 2>> log; cat log",
        0,
        "x\na\na\n",
    );
}

#[test]
fn an_output_file_survives_a_kill() {
    let script = "re2nfa a -o a; echo old > out; mkfifo words; fasim -a a -f words -o out & exec 3> words; echo a >&3; kill -9 $!; wait; cat out";
    Shell::new().gives(script, 0, "old\n");
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    // The shell has a job in the background ignore SIGINT.
    for signal in ["TERM", "HUP"] {
        let script = format!(
            "re2nfa a -o a; mkfifo words; fasim -a a -f words -o out & exec 3> words; ls -A | grep -c statepipe
            kill -{signal} $!; wait $!; kill -l $?; ls -A"
        );
        Shell::new().gives(&script, 0, &format!("1\n{signal}\na\nwords\n"));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let script =
        "re2nfa a -o a; mkfifo words; trap '' HUP; fasim -a a -f words -o out & exec 3> words
        kill -HUP $!; echo a >&3; exec 3>&-; wait; cat out";
    Shell::new().gives(script, 0, "accept\ta\n");
}

#[test]
fn killing_a_filter_kills_its_graphviz() {
    let signals = if cfg!(target_os = "linux") { &["TERM", "KILL"][..] } else { &["TERM"] };
    for signal in signals {
        let shell = Shell::new();
        // It holds the pipe open for as long as it lives, and `cat` waits for that.
        shell.write("bin/dot", "#!/bin/sh\ncat > drawing\nexec sleep 600 > alive\n");
        let script = format!(
            "chmod +x bin/dot; mkfifo alive; re2nfa a -o a; PATH=bin:$PATH dfa2dot a -o a.svg & exec 3< alive
            kill -{signal} $!; cat <&3; echo gone"
        );
        shell.gives(&script, 0, "gone\n");
    }
}

#[test]
fn a_flag_for_the_unit_points_to_its_counterpart() {
    let shell = Shell::new();
    shell.says("faconv --bytes", 2, &["--unit byte"]);
    shell.says("re2nfa --unit byte a", 2, &["--bytes"]);
    shell.says("re2nfa --unicode a", 2, &["--bytes"]);
    shell.says("lex2nfa --unit=char", 2, &["--unicode"]);
    shell.says("nfa2dfa --bytes", 2, &["re2nfa", "--unit", "--unicode"]);
}

#[test]
fn a_syntax_has_the_same_names_in_every_filter() {
    let shell = Shell::new();
    for name in ["php", "js", "go", "rust"] {
        let script = format!("re2nfa --syntax {name} 'ab|ac' | dfa2re --syntax {name} | tee a.re");
        assert_eq!(shell.out(&script), "a[bc]\n");
        assert!(shell.out(&format!("fagrade --syntax {name} a.re a.re")).contains("right"));
    }
}
