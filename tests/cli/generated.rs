//! `dfa2code`: the C and the Rust compile without warnings, and agree with `fasim`.

use crate::support::Shell;
use crate::support::scanners::{COMPILED, agree};

#[test]
fn the_c_scanner_on_awkward_input() {
    let shell = Shell::new();
    shell.out("lex2nfa \"$EXAMPLES/scanners/c11.l\" | nfa2dfa | dfamin -o dfa.json; : > empty");
    shell.write(
        "input",
        b"int a..b = 0x1.8p3f; /* * */ \0\xFF\"s\\\"\t\" 'x' >>= u8\"\r\n// c\n/* open",
    );
    agree(&shell, &COMPILED, "--scan", &["input", "empty"]);
}

#[test]
fn anchors_contexts_and_characters() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\n^é+ FIRST\nzx*/xy* Z\n[α-ω]+$ LAST\n[xé]* X\n\\n skip\n");
    shell.out("lex2nfa --unicode rules.l | nfa2dfa -o dfa.json");
    shell.write("input", ["\u{feff}éézxxxyé€αβ\né😀α".as_bytes(), b"\xE2\x82x\x80"].concat());
    agree(&shell, &COMPILED, "--scan", &["input"]);
}

#[test]
fn no_name_breaks_out() {
    let shell = Shell::new();
    let names = [
        "*/ x",
        "\"); abort(); //",
        "a\nb",
        "??/",
        "\\",
        "self",
        "SELF",
        "9",
        "UNMATCHED",
        "${states}",
        "\u{202e}é",
        "'''",
    ];
    let rules: String = ('a'..).zip(names).map(|(letter, _)| format!("{letter} T\n")).collect();
    shell.write("rules.l", format!("%%\n{rules}"));
    let mut dfa = shell.json("lex2nfa rules.l | nfa2dfa");
    names
        .iter()
        .enumerate()
        .for_each(|(index, &name)| dfa["scanner"]["rules"][index]["token"] = name.into());
    dfa["scanner"]["conditions"][0]["name"] = "*/ \"\n".into();
    shell.write("dfa.json", dfa.to_string());
    shell.write("input", "abcdefghijkl");
    agree(&shell, &COMPILED, "--scan", &["input"]);
    shell.says("dfa2code dfa.json --prefix 'a;b'", 2, &["not an identifier"]);
}

#[test]
fn a_plain_dfa_becomes_matches() {
    let shell = Shell::new();
    shell.write(
        "input",
        ["abb\r\n\nwörd 語\naab\n".as_bytes(), b"\xFF\n\xE2\x82\n\xE2\x82a\nabb"].concat(),
    );
    for pattern in ["'(a|b)*abb|\\w+ \\w'", "'.{1,2}'", "'[^\\s\\S]'", "''", "--bytes '(?s).*'"] {
        shell.out(&format!("re2nfa {pattern} | nfa2dfa | dfamin -o dfa.json"));
        agree(&shell, &COMPILED, "", &["input"]);
    }
}

#[test]
fn two_scanners_link_into_one_program() {
    let shell = Shell::new();
    shell.write(
        "main.c",
        r#"
        #define NUMBER_HEADER_ONLY
        #include "number.c"
        #include "json.c"
        int main(void) {
            struct json_scanner scanner;
            json_scanner_init(&scanner, " null", 5);
            return !(number_matches("12", 2) && json_scanner_next(&scanner) == JSON_TOKEN_NIL);
        }"#,
    );
    shell.out("re2nfa '[0-9]+' | nfa2dfa | dfa2code --prefix number -o number.c");
    shell.out("lex2nfa \"$EXAMPLES/scanners/json.l\" | nfa2dfa | dfa2code --prefix json -o json.c");
    shell.out("cc -Wall -Wextra -Werror main.c number.c && ./a.out");
}

#[test]
fn comments_nest_to_any_depth() {
    let shell = Shell::new();
    shell.out("lex2nfa --stack \"$EXAMPLES/scanners/nested.l\" | nfa2dfa | dfamin -o dfa.json");
    let deep = ["(* x ".repeat(100_000), "*)".repeat(100_000)].concat();
    shell.write("input", format!("a (* b (* c *) d *) e {deep} f (* (*"));
    let tokens = "WORD\ta\nWORD\te\nWORD\tf\nOPEN_COMMENT\t\nOPEN_COMMENT\t\n";
    shell.gives("fasim -a dfa.json --scan < input | cut -f 2-", 0, tokens);
    agree(&shell, &COMPILED, "--scan", &["input"]);
    shell.out("lex2nfa \"$EXAMPLES/scanners/nested.l\" | nfa2dfa | dfamin | cmp - dfa.json");
}

#[test]
fn popping_an_empty_stack_is_an_error() {
    let shell = Shell::new();
    shell.write(
        "rules.l",
        "%%\na yy_push_state(YY_START);\nb { yy_pop_state(); yy_pop_state(); return B; }\n",
    );
    shell.out("lex2nfa --stack rules.l | nfa2dfa -o dfa.json; printf abab > input");
    shell.says(
        "fasim -a dfa.json --scan < input",
        1,
        &["1:2: no rule matches \"b\"", "which is empty"],
    );
    shell.gives("fasim -a dfa.json --scan < input", 1, "1:4\tB\tb\n");
    agree(&shell, &COMPILED, "--scan", &["input"]);
}

#[test]
fn a_rust_token_has_its_text() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\nself SELF\n[^ ]+ WORD\n\" \" skip\n");
    shell.write(
        "main.rs",
        r#"include!("scanner.rs");
        fn main() {
            let input = "é self";
            for token in Scanner::new(input.as_bytes()) {
                assert_eq!(token.text(input).as_bytes(), token.text(input.as_bytes()));
                println!("{} {}", token.text(input), token.kind == TokenKind::Self_);
            }
        }"#,
    );
    shell.out("lex2nfa rules.l | nfa2dfa | dfa2code -o scanner.rs && rustc --edition 2021 -D warnings main.rs");
    shell.gives("./main", 0, "é false\nself true\n");
}
