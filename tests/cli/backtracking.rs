//! `recost`, `facmp --captures`, and the running time of what `dfa2re` writes.

use serde_json::json;

use crate::support::{Shell, quoted};

fn verdict(shell: &Shell, flags: &str, pattern: &str) -> serde_json::Value {
    shell.json(&format!("recost --json {flags} -- {} || true", quoted(pattern)))
}

#[test]
fn known_patterns_have_their_growth() {
    let shell = Shell::new();
    for (flags, pattern, growth, degree) in [
        ("", "[a-z]+(-[a-z0-9]+)*", "linear", Some(1)),
        ("", "[a-z](?:-[0-9a-z]+|[a-z])*", "exponential", None),
        ("", "a*a*a*", "polynomial", Some(3)),
        ("", r"\s+$", "linear", Some(1)),
        ("--search", r"\s+$", "polynomial", Some(2)),
        ("--at-start", r"\s+$", "linear", Some(1)),
        // Nothing after the repeats can fail.
        ("--search", "(a+)+", "linear", Some(1)),
        ("--syntax python", r"[\s\S]*|(a+)+b", "linear", Some(1)),
        ("--syntax python", r"(a+)+b|[\s\S]*", "exponential", None),
        ("--syntax pcre", "(?>a+)+b", "linear", Some(1)),
        ("--syntax pcre", "(a++)+b", "linear", Some(1)),
        ("--syntax js", "(?=(a+)+b)c", "exponential", None),
        ("--syntax js", "(?:(?=.*!)a)*", "polynomial", Some(2)),
        ("--syntax js --search", "<(?<!<[^>]*?<)[^>]*>", "linear", Some(1)),
        ("--syntax js --search", "(?<=a.*)b", "polynomial", Some(2)),
        ("--syntax js", r"(\w+)(?<=(?=\1).)a*", "unknown", None),
        ("--syntax js --flags i", "(a|A)*", "exponential", None),
        ("", "(a|a){1,60}", "exponential", None),
        ("", "(a|a){1,3}", "linear", Some(1)),
    ] {
        let found = verdict(&shell, flags, pattern);
        assert_eq!(
            [&found["growth"], &found["degree"]],
            [&json!(growth), &json!(degree)],
            "{pattern}"
        );
    }
}

#[test]
fn a_fix_keeps_the_text_and_the_groups() {
    let shell = Shell::new();
    for (flags, pattern, fix) in [
        ("--search", r"\s+$", json!(r"(?<!\s)\s+$")),
        ("", r"(?P<n>(?:\d+)+)x", json!(r"(?P<n>(?:\d)+)x")),
        ("", r"(.*)=(.*)=(.*);", json!(r"(.*)=([^=\n]*)=([^=\n]*);")),
        ("--search", "a.*b", json!(null)),
    ] {
        assert_eq!(verdict(&shell, &format!("--fix --syntax python {flags}"), pattern)["fix"], fix);
    }
}

#[test]
fn the_exit_code_is_the_worst_verdict_and_no_pattern_stops_the_rest() {
    let shell = Shell::new();
    shell.gives("recost --max-degree 2 'a*a*' > out", 0, "");
    shell.says("recost a '(' > out", 2, &["pattern 2"]);
    shell.says("recost '(' 'a*a*' > out", 1, &["pattern 1"]);
    shell.gives("recost --max-states 20 --json '(ab|cd)*e*f*' | grep -c unknown || true", 0, "1\n");
    let rows = [
        r#"{"pattern": "\\d+x", "syntax": "js", "mode": "search", "where": "app.js:3:9"}"#,
        "nonsense",
        r#"{"pattern": "(a|A)*", "syntax": "python", "flags": "i"}"#,
    ];
    shell.write("rows", rows.join("\n"));
    shell.gives(
        "recost --jsonl rows 2> errors | grep -v '^ '; grep -c rows:2 errors",
        0,
        "app.js:3:9: polynomial of degree 2\nrows:3: exponential\n3 checked, 2 too slow, 1 unknown or invalid\n1\n",
    );
}

#[test]
fn captures_show_what_languages_hide() {
    let shell = Shell::new();
    let keys = "--search -e 'key=([a-z]{8,})' -e 'key=([a-z]{8})'";
    shell.gives(&format!("facmp {keys}"), 0, "equal\n");
    let found = shell.json(&format!("facmp --captures --json {keys} || true"));
    assert_eq!(found["word"], "key=aaaaaaaaa");
    assert_eq!([&found["first"][1]["end"], &found["second"][1]["end"]], [13, 12]);
    shell.gives("facmp --spans -e '(a*)a*' -e 'a*(a*)'", 0, "equal\n");
    shell.gives("facmp -q --captures -e '(a*)a*' -e 'a*(a*)'", 1, "");
    shell.says("re2nfa a | facmp --captures -e a", 2, &["give each with -e"]);
}

#[test]
fn dfa2re_writes_linear_patterns_or_warns() {
    let shell = Shell::new();
    for pattern in ["[a-z]+(-[a-z0-9]+)*", "(0|1)*001(0|1)*", "(a+)+b", r"\w*\d+\w*"] {
        for syntax in ["regex", "python", "js", "pcre", "java"] {
            let written = format!("re2nfa {} | dfa2re --syntax {syntax}", quoted(pattern));
            let flags = if syntax == "js" { "--flags u" } else { "" };
            shell.out(&format!("{written} | recost --syntax {syntax} {flags}"));
            shell.out(&format!("{written} --anchored | recost --search --syntax {syntax} {flags}"));
        }
    }
    shell.says("re2nfa '[ab]*a[ab]{20}b[ab]*' | dfa2re", 0, &["more than linear time"]);
    let contains = "re2nfa '(0|1)*001(0|1)*' | nfa2dfa | dfamin | dfa2re --syntax textbook";
    shell.gives(contains, 0, "(0|1)*001(0|1)*\n");
    shell.says(&format!("{contains} --anchored"), 2, &["no anchors"]);
}

#[test]
fn a_search_for_an_anchored_pattern_finds_whole_words() {
    let shell = Shell::new();
    for pattern in ["ab|cd*", "()", "a?", r"[^\s\S]"] {
        for syntax in ["regex", "python", "js", "pcre", "java", "re2", "ere", "bre"] {
            let nfa = format!("re2nfa {}", quoted(pattern));
            let back =
                format!("dfa2re --anchored --syntax {syntax} | re2nfa --search --syntax {syntax}");
            shell.gives(&format!("{nfa} -o nfa; < nfa {back} | facmp -q nfa"), 0, "");
        }
    }
}

#[test]
fn a_lower_limit_does_not_hide_slow_counts() {
    let command =
        "recost --max-states 200000 --syntax js --at-start '((?:((😀)+){12}){2}|.)' | head -n 1";
    assert!(Shell::new().out(command).starts_with("exponential"));
}

#[test]
fn steps_that_rise_unevenly_are_not_taken_for_a_square() {
    for mode in ["--search", "--at-start"] {
        let command = format!("recost {mode} --syntax python '(?:aa(?:[abc]?|[ab]*))*'");
        Shell::new().gives(&command, 0, "linear\n");
    }
}
