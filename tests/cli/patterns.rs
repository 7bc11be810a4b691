//! `re2nfa`.

use crate::support::Shell;

#[test]
fn flags_change_how_a_pattern_is_read() {
    let shell = Shell::new();
    for (flags, accepted, rejected) in [
        ("-i 'straße'", "STRAßE", "strasse"),
        ("-F 'a.*' b", "'a.*' b", "ab"),
        ("--search '^a\\b'", "'a b'", "ab ba"),
        ("--bytes '..'", "é", "a"),
        ("--alphabet '[a-c]' '[^a].'", "bc", "bd ab"),
        ("--syntax jflap 'a+!'", "a ''", "aa"),
        ("--syntax glob '*.[ch]'", "x.c", "d/x.c"),
        ("--define 'D=[0-9]' --define 'N={D}+' '{N}(,{N})*'", "1,22", "1,"),
        ("--words '(coin push)*'", "'coin  push' ''", "coinpush"),
    ] {
        shell.out(&format!(
            "re2nfa {flags} -o a && fasim -a a {accepted} && fasim -a a --expect reject {rejected}"
        ));
    }
}

#[test]
fn errors_point_at_their_cause() {
    let shell = Shell::new();
    shell.says(
        r"re2nfa '(a+)\1'",
        2,
        &["re2nfa: pattern:1:5: back", "\n    (a+)\\1\n    ^^^^^^\n", "help:"],
    );
    shell.says(r"re2nfa 'é\p{Nope}'", 2, &["pattern:1:2: ", "\n     ^^^^^^^^\n"]);
    shell.says("re2nfa --syntax textbook 'a ∪ (b'", 2, &["pattern:1:5: unclosed group"]);
    shell.says("printf 'a\\n[b\\n' > p; re2nfa -f p", 2, &["re2nfa: p:2:1: "]);
    shell.says("re2nfa --define 'A={A}' '{A}'", 2, &["A"]);
    shell.says("re2nfa a | re2nfa", 2, &["looks like JSON"]);
}

#[test]
fn what_has_two_readings_is_refused() {
    let shell = Shell::new();
    shell.says("re2nfa '(a|ε)b'", 2, &["ambiguous", "--syntax textbook"]);
    shell.says("printf 'a\\n\\nb\\n' | re2nfa", 2, &["<stdin>:2: ambiguous: a blank line"]);
    shell.gives("printf 'a\\nb\\n\\n\\n' | re2nfa | fagen", 0, "a\nb\n");
    shell.gives("printf '\\na\\n' | re2nfa --search | fasim -m a b", 0, "a\n");
    shell.says("echo 'a ' | re2nfa", 2, &["<stdin>:1: ambiguous: the blanks"]);
    shell.says("re2nfa '/^a$/' '[:digit:]'", 2, &["delimiters", "[[:digit:]]"]);
    shell.says("touch p.re; re2nfa p.re", 2, &["-f before a file"]);
    shell.out("re2nfa -- p.re");
    shell.says("re2nfa a --explain steps.txt", 2, &["--explain=steps.txt"]);
    for alphabet in ["a-z", "0,1", "{a, b}"] {
        shell.says(&format!("re2nfa --alphabet '{alphabet}' ''"), 2, &["side by side"]);
    }
    shell.out("re2nfa --syntax jflap --alphabet '+-*,aΣ' 'a + [^*Σ]'");
    shell.out("re2nfa 'λόγος|[ε]' 'δ|ε|ζ'");
}

#[test]
fn huge_patterns_are_refused_and_long_ones_work() {
    let shell = Shell::new();
    shell.says("re2nfa 'a{1000}{1000}{1000}'", 2, &["--max-states"]);
    shell.write("deep", format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000)));
    shell.says("re2nfa -f deep", 2, &["--max-depth"]);
    shell.out("re2nfa -f deep --max-depth 200000 | fasim a");
    assert_eq!(shell.json("re2nfa '.{40000}' | nfa2dfa | dfamin")["states"], 40_001);
}

#[test]
fn large_automata_go_through() {
    let shell = Shell::new();
    assert_eq!(
        shell.json("re2nfa '(a|b)*a(a|b){17}' | nfa2dfa | dfamin | fainfo --json")["states"],
        262_144
    );
    shell
        .write("numbers", (10_000..85_000).map(|number| format!("{number}\n")).collect::<String>());
    shell.gives("re2nfa -f numbers | nfa2dfa | dfamin | fagen --count", 0, "75000\n");
}

#[test]
fn an_nfa_runs_where_its_dfa_would_explode() {
    let shell = Shell::new();
    shell.says(
        "re2nfa '(a|b)*a(a|b){40}' -o a && nfa2dfa a --max-states 1000",
        2,
        &["--max-states", "fasim"],
    );
    shell.says("nfa2dfa a --max-memory 1M", 2, &["--max-memory"]);
    shell.gives(&format!("echo ba{0} | fasim -a a -c {0}b", "b".repeat(40)), 1, "0\n");
    shell.gives(&format!("echo ba{} | fasim -a a -c", "b".repeat(40)), 0, "1\n");
}
