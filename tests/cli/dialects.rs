//! Other engines' patterns, and lists of rules.

use crate::support::Shell;

#[test]
fn a_dollar_lets_a_last_line_feed_through_in_python_alone() {
    let shell = Shell::new();
    for (syntax, code) in [("python", 0), ("pcre", 0), ("java", 0), ("javascript", 1), ("re2", 1)] {
        shell
            .run(&format!("re2nfa --syntax {syntax} --search '^[a-z]+$' | fasim -q 'a\n'"))
            .code(code);
    }
}

#[test]
fn the_default_syntax_warns_where_other_engines_differ() {
    let shell = Shell::new();
    for pattern in [r"\<b\>", "a++", "[[a]b]", "[+--]", "(?x)[ b]"] {
        shell.says(&format!("re2nfa '{pattern}'"), 0, &["warning", "--syntax"]);
    }
    shell.says("re2nfa --syntax javascript '/a+/i'", 0, &["slashes"]);
    shell.gives(r"re2nfa '\033' | facmp - -e '\x1B' | head -1", 0, "equal\n");
    shell.says(r"re2nfa '\x01' | fagen --printable", 0, &["warning"]);
    shell.gives(r"re2nfa --ascii '\d{3}' | fagen --count", 0, "1000\n");
}

#[test]
fn every_bad_line_is_reported() {
    Shell::new().says(r"printf 'a(\nb\n[c\n' > p; re2nfa -f p", 2, &["p:1:", "p:3:"]);
}

#[test]
fn the_first_rule_takes_a_word() {
    let shell = Shell::new();
    shell.out("re2nfa --rules ab 'a.*' '.b' -o r.json; printf 'ab\nax\nq\nxb\n' > words");
    let answer = "1\tab\n2\tax\nreject\tq\n3\txb\n";
    shell.gives("fasim -a r.json --which ab ax q xb", 1, answer);
    shell.gives("nfa2dfa r.json | dfamin | fasim --which -f words", 1, answer);
    shell.gives("fasim -a r.json --which -mn -f words", 0, "1:1\tab\n2:2\tax\n4:3\txb\n");
    shell.gives(
        "fasim -a r.json --which -n --json q",
        1,
        "{\"word\":\"q\",\"accept\":false,\"rule\":null,\"line\":1}\n",
    );
    shell.says("re2nfa a | fasim --which a", 2, &["--rules"]);
}

#[test]
fn lines_keep_their_numbers_in_a_large_file() {
    let script = "seq 900000 > n; re2nfa '7|899999' | fasim -j2 -mn -f n";
    Shell::new().gives(script, 0, "7:7\n899999:899999\n");
}

#[test]
fn an_assertion_splits_only_the_states_near_it() {
    let size = |first| Shell::new().out(&format!("re2nfa '{first}' '.{{200}}'")).len();
    assert!(size(r"\bx") < size("x") + 40_000, "{}", size(r"\bx"));
}

#[test]
fn a_refactoring_is_proved_within_small_limits() {
    let both =
        "-e 'GET.{1,80}host.{1,80}(alpha_id|beta_id)' -e 'GET.{1,80}host.{1,80}(alpha|beta)_id'";
    let first_line = Shell::new().out(&format!("facmp --max-states 20000 {both}"));
    assert!(first_line.starts_with("equal"));
}

#[test]
fn alternatives_that_run_side_by_side_come_back_apart() {
    let back = Shell::new().out(r"re2nfa '[\d ]+|[a-f0-9]{64}' | nfa2dfa | dfamin | dfa2re");
    assert!(back.len() < 60, "{back}");
}

#[test]
fn no_syntax_or_flag_is_dropped_in_silence() {
    let shell = Shell::new();
    shell.says(r"facmp --syntax python -e '\d' --syntax javascript -e '\d'", 2, &["<(re2nfa"]);
    shell.out("facmp --syntax glob --syntax textbook -e 'a b' -e ab");
    for flags in ["--flags i --flags s", "--flags 're.I | re.S'"] {
        shell.out(&format!(r"re2nfa --syntax python {flags} a. | facmp - -e '[aA][\s\S]'"));
    }
}

#[test]
fn what_came_along_with_a_pasted_pattern_gets_a_warning() {
    let shell = Shell::new();
    shell.says("re2nfa --syntax pcre '#^ab+$#i'", 0, &["delimiters"]);
    shell.says(r#"re2nfa --syntax python 'r"\d+"'"#, 0, &["the quotes"]);
    shell.says(r"printf 'a+ # some\nb\n' | re2nfa --syntax python --flags x", 0, &["each line"]);
    shell.says("re2nfa --rules a a+ -o a; re2nfa --rules a+ a | facmp a -", 0, &["not which rule"]);
}
