//! Other engines' patterns, and lists of rules.

use crate::support::{ROOT, Shell, quoted};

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
fn where_other_engines_differ_the_syntax_must_be_named() {
    let shell = Shell::new();
    for pattern in [r"\<b\>", "a++", "[[a]b]", "[+--]", "(?x)[ b]"] {
        shell.says(&format!("re2nfa '{pattern}'"), 2, &["ambiguous", "--syntax regex"]);
        shell.out(&format!("re2nfa --syntax regex '{pattern}'"));
    }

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
fn a_pasted_literal_is_refused_and_a_path_is_not() {
    let shell = Shell::new();
    for (syntax, pattern) in [
        ("javascript", "/^a+$/i"),
        ("javascript", r"/\d+/"),
        ("javascript", "/hello/gi"),
        ("pcre", "#^ab+$#i"),
        ("python", r#"r"\d+""#),
        ("python", "/^a/"),
        ("java", r#""^a+$""#),
        ("ruby", "%r{a/b}"),
        ("regex", "/a$/"),
    ] {
        shell.says(
            &format!("re2nfa --syntax {syntax} {}", quoted(pattern)),
            2,
            &["pasted literal"],
        );
    }
    for syntax in ["javascript", "pcre", "python", "regex"] {
        for pattern in ["/users/[0-9]+", "/users/", "/users/id", "/a/[0-9]+/", "/[^/]+/", r#""\$""#]
        {
            shell.out(&format!("re2nfa --syntax {syntax} {}", quoted(pattern)));
        }
    }
    shell.says(r"printf 'a+ # some\nb\n' | re2nfa --syntax python --flags x", 2, &["or several"]);
    shell.says(r"re2nfa --syntax js '\p{L}'", 2, &["--flags u"]);
}

#[test]
fn a_pattern_for_javascript_has_the_flag_u_where_it_needs_it() {
    let shell = Shell::new();
    for (pattern, written) in [
        ("a[0-9]+", r"a\d+"),
        (r#""[^"]*""#, r#""[^"]*""#),
        ("a[^b]c", "/a[^b]c/u"),
        (r"\p{Lu}", r"/\p{Lu}/u"),
        ("[😀-😎]", "/[😀-😎]/u"),
    ] {
        shell.out(&format!("re2nfa '{pattern}' -o a"));
        assert_eq!(shell.out("dfa2re --syntax js a").trim_end(), written);
        shell.out("dfa2re --syntax js a | re2nfa --syntax js --flags u | facmp - a");
    }
}

#[test]
fn the_recorded_answers_of_the_engines_are_ours() {
    let (shell, path) = (Shell::new(), format!("{ROOT}/tests/data/engines.jsonl"));
    let rows = std::fs::read_to_string(path).unwrap();
    for row in rows.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let [syntax, flags, pattern] =
            ["syntax", "flags", "pattern"].map(|key| quoted(row[key].as_str().unwrap()));
        let version =
            row["version"].as_str().map(|it| format!("--engine-version {it}")).unwrap_or_default();
        for (how, accepted) in [("", 1), ("--search", 2)] {
            let (mut words, mut expected) = (String::new(), Vec::new());
            for (kind, key) in ["whole", "part", "none"].into_iter().enumerate() {
                for word in row[key].as_array().unwrap() {
                    words += &format!("{}\0", word.as_str().unwrap());
                    expected.push(kind < accepted);
                }
            }
            shell.write("words", words);
            shell.out(&format!(
                "re2nfa --syntax {syntax} {version} --flags={flags} {how} {pattern} -o a"
            ));
            let verdicts = shell.out("fasim -a a --raw --json -z -f words || true");
            let ours: Vec<bool> =
                verdicts.lines().map(|it| it.contains(r#""accept":true"#)).collect();
            assert_eq!(ours, expected, "{row} {how}");
        }
    }
    assert!(rows.lines().count() > 70);
}

#[test]
fn without_a_version_the_newest_is_meant() {
    let shell = Shell::new();
    for (syntax, old, new, pattern) in [
        ("java", "17", "19", r"\bé\b"),
        ("pcre", "10.42", "10.43", "a{,2}b{1, 2}"),
        ("pcre", "10.42", "10.43", r"(*UCP)\w\w"),
        ("pcre", "10.44", "10.45", r"(?i)\p{Lu}"),
        ("python", "3.13", "3.14", r"\B"),
    ] {
        let compile = format!("re2nfa --syntax {syntax} '{pattern}'");
        shell.out(&format!("{compile} -o plain"));
        shell.out(&format!("{compile} --engine-version {new} | cmp - plain"));
        shell.gives(&format!("{compile} --engine-version {old} | facmp -q - plain"), 1, "");
        let compare = format!("facmp --full --syntax {syntax} -e '{pattern}' plain");
        shell.says(&compare, 2, &["--engine-version", &format!("in version {}", &old[..1])]);
        shell.out(&format!("{compare} --engine-version {new}"));
    }
    shell.out(r"re2nfa --syntax python 'a\Bb\z' && re2nfa --syntax js --flags v '(?i:a)' && re2nfa --syntax rust a");
    shell.says(r"re2nfa --syntax python --engine-version 3.13 'a\z'", 2, &["from version 3.14"]);
    shell.says("re2nfa --syntax js --engine-version 22 '(?i:a)'", 2, &["from version 23"]);
    shell.says("re2nfa --syntax java --engine-version new a", 2, &["cannot read the version"]);
    // A version that refuses a pattern cannot be the one that runs it.
    shell.out("facmp --syntax python --full -e 'a++b' -e 'a+b'");
    shell.says("re2nfa --engine-version 3 a", 2, &["--syntax"]);
}

#[test]
fn back_references_to_small_groups_are_regular() {
    let shell = Shell::new();
    for (pattern, plain) in [
        (r#"(["/]).*?\1"#, r#"".*"|/.*/"#),
        (r"([ab])(?:(?!\1).)*\1", r"a[^a\n]*a|b[^b\n]*b"),
        (r"(a|b)+\1", "[ab]*(aa|bb)"),
        (r"(a)?b\1", "aba"),
    ] {
        shell.gives(&format!("facmp -e '{pattern}' -e '{plain}'"), 0, "equal\n");
    }
    shell.says(r"re2nfa '(a+)b\1'", 2, &["more than 20000 words", "^^^^ ^^"]);
    shell.says(r"re2nfa '(a)\2'", 2, &["no group"]);
    shell.says(r"re2nfa '(?=(a))\1'", 2, &["not supported"]);
    shell.says("re2nfa --syntax pcre '(a(?1)?b)'", 2, &["recursion"]);
}

#[test]
fn a_match_can_be_tied_to_the_start_or_to_words() {
    let shell = Shell::new();
    shell.gives("re2nfa --at-start 'a|bc' | fasim -m ax bcx xa b", 0, "ax\nbcx\n");
    shell.gives("re2nfa -w 'a|-b' | fasim -m 'x a' xa 'a_' 'éa' '. -b' 'x-b'", 0, "x a\n. -b\n");
    shell.gives("re2nfa -w --at-start --rules a b | fasim --which -m 'b a' ' a'", 0, "2\tb a\n");
}

#[test]
fn a_yes_holds_however_the_engine_is_called() {
    let shell = Shell::new();
    shell.write("old", "id\t\\d+\n");
    shell.write("new", "id\t^\\d+$\n");
    for command in [
        r"facmp --syntax js -e '\d+' -e '^\d+$'",
        r"facmp --syntax rust --subset -e '\d+' -e '^\d+$'",
        r"facmp --syntax python --disjoint -e 'a+' -e 'b+'",
        r"facmp --syntax python --captures -e 'a|ab' -e 'ab|a'",
        r"facmp --syntax js --rules old new",
        r"facmp -e 'foo(?=\()' -e 'bar(?=\()'",
        r"re2nfa --syntax re2 --rules --check /shop /shop/cart",
    ] {
        shell.says(command, 2, &["for a search", "--full", "--search"]);
        shell.out(&format!("{command} --full"));
        shell.run(&format!("{command} --search")).code(1);
    }
    for syntax in ["python", "ere", "xsd"] {
        shell.out(&format!("facmp --syntax {syntax} -e 'a|b+' -e 'bb*|a'"));
    }
    shell.out("facmp --syntax xsd --disjoint -e a -e b && facmp --disjoint -e a -e b");
    shell.says(r"re2nfa 'a(?=b)' | facmp --disjoint - -e a", 0, &["the language is empty"]);
}

#[test]
fn the_names_of_groups_count() {
    let shell = Shell::new();
    let both = "-e '(?<y>a)(b)' -e '(?<y>a)(?<m>b)'";
    let answer = "different\ngroup 2 has no name in the first, and is named m in the second\n";
    shell.gives(&format!("facmp --captures {both}"), 1, answer);
    shell.out(&format!("facmp --spans {both}"));
}

#[test]
fn ruby_folds_letters_into_ligatures() {
    let shell = Shell::new();
    shell.gives("re2nfa --syntax ruby -i 'first|class' | fasim -m ﬁrﬆ CLAß claſ", 0, "ﬁrﬆ\nCLAß\n");
    for pattern in ["ß", "[à-ÿß]", "[éa]", r"\p{Lu}"] {
        shell.says(&format!("re2nfa --syntax ruby -i '{pattern}'"), 2, &["under i", "--ascii"]);
        shell.out(&format!("re2nfa --syntax ruby -i --ascii '{pattern}'"));
    }
}

#[test]
fn printable_words_keep_to_ascii_in_utf16() {
    for step in ["cat", "nfa2dfa | dfamin"] {
        let command =
            format!("re2nfa --syntax js '.{{8,}}' | {step} | fagen --random --printable -n 20");
        let words = Shell::new().out(&command);
        assert!(words.is_ascii() && words.lines().count() == 20, "{words}");
    }
}
