//! Real flex, `fasim --scan` and every generated program give the same tokens.

use regex::Regex;

use crate::random::{pattern, pick, seeds};
use crate::shell_with;
use crate::support::scanners::{COMPILED, Target, agree};
use crate::support::{ROOT, Shell, stdout};

const PYTHON: Target = (
    "--prefix p",
    "python.py",
    "printf '#!/bin/sh\\nexec python3 NAME.py \"$@\"' > NAME; chmod +x NAME",
);

/// Makes flex print the name and the text of each token, and nothing for unmatched input.
const HARNESS: &str = r#"%option noyywrap main stack
%{
#define ECHO
static void emit(const char *name, const char *text, int length) {
    printf("%s\t", name);
    for (; length > 0; text++, length--) {
        const char *special = "\\\n\r\t", *found = *text ? strchr(special, *text) : NULL;
        if (found) printf("\\%c", "\\nrt"[found - special]);
        else if ((unsigned char)*text < 0x20 || *text == 0x7F) printf("\\x%02X", *text);
        else putchar(*text);
    }
    putchar('\n');
}
#define TOKEN(name) emit(#name, yytext, yyleng)
#define LAST(name) { emit(#name, "", 0); yyterminate(); }
%}
"#;

fn shell() -> Shell {
    shell_with("flex python3", "flex and python3")
}

fn agrees_with_flex(shell: &Shell, rules: &str, targets: &[Target]) {
    let printing =
        Regex::new(r"<<EOF>>( +)return (.+);").unwrap().replace_all(rules, "<<EOF>>${1}LAST($2)");
    let printing = Regex::new(r"return (\w+|'.');").unwrap().replace_all(&printing, "TOKEN($1);");
    let printing = printing.replace("TOKEN(OPEN);", "emit(\"OPEN\", \"\", 0);");
    shell.write("rules.l", rules);
    shell.write("flex.l", format!("{HARNESS}{printing}"));
    let expected = shell.out("flex -w -8 flex.l && cc -w lex.yy.c -o flex && ./flex < input");
    shell.out("lex2nfa --stack rules.l | nfa2dfa | dfamin -o dfa.json");
    assert!(
        stdout(&shell.run("fasim -a dfa.json --scan < input | cut -f 2-")) == expected,
        "{rules}"
    );
    agree(shell, targets, "--scan", &["input"]);
}

fn example_agrees(name: &str, input: &str) {
    let shell = shell();
    shell.out(&format!("{input} > input && test $(wc -c < input) -gt 100000"));
    let rules = std::fs::read_to_string(format!("{ROOT}/examples/scanners/{name}.l")).unwrap();
    agrees_with_flex(&shell, &rules, &[&COMPILED[..], &[PYTHON]].concat());
}

#[test]
fn real_c_headers() {
    example_agrees("c11", "(cat /usr/include/*.h | head -c 1500000; echo '/* open')");
}

#[test]
fn real_json() {
    example_agrees(
        "json",
        &format!(
            "cargo metadata --locked --format-version 1 --manifest-path '{ROOT}/Cargo.toml' 2> log"
        ),
    );
}

#[test]
fn random_rule_sets() {
    let shell = shell();
    let atoms =
        ["a", "b", "[ab]", "[^a]", ".", r"\n", "\"ab\"", r"\0", "{D}", "[[:upper:]]", "(?i:b)"];
    for (round, mut rng) in seeds(60).enumerate() {
        let mut rules = "D a|c\n%s S\n%x X\n%%\n".to_owned();
        for index in 0..rng.usize(2..8) {
            let head = pattern(&mut rng, 2, &atoms, &["*", "+", "?", "{2}", "{1,3}"]);
            // Flex loops on an empty head, and may miscut unless the tail has one length.
            let text = match pick(&mut rng, &["", "", "", "/a", "/[bc]a", "$"]) {
                "" => head,
                tail => format!("{}{head}{tail}", pick(&mut rng, &atoms)),
            };
            let front = [
                pick(&mut rng, &["", "", "", "<S>", "<X>", "<INITIAL,X>", "<*>"]),
                pick(&mut rng, &["", "", "", "^"]),
            ]
            .concat();
            let begin = pick(&mut rng, &["", "", "BEGIN(S);", "BEGIN(X);", "BEGIN(INITIAL);"]);
            let result = if rng.u8(..5) == 0 { String::new() } else { format!("return R{index};") };
            rules += &format!("{front}{text} {{ {begin} {result} }}\n");
        }
        shell.write("input", (0..300).map(|_| pick(&mut rng, b"aaabbcB\n\0")).collect::<Vec<_>>());
        agrees_with_flex(&shell, &rules, &[COMPILED[round % 4], COMPILED[(round + 2) % 4], PYTHON]);
    }
}

#[test]
fn random_uses_of_the_stack() {
    let shell = shell();
    // INITIAL is current only while the stack is empty, so no rule pops an empty one.
    let outer = [
        "",
        "yy_push_state(X);",
        "yy_push_state(X); yy_push_state(Y);",
        "yy_push_state(Y); BEGIN(X);",
    ];
    let inner = [
        "yy_pop_state();",
        "yy_pop_state();",
        "yy_pop_state(); yy_push_state(Y);",
        "yy_push_state(YY_START);",
        "BEGIN(Y); yy_push_state(X);",
        "yy_push_state(X); yy_pop_state();",
        "BEGIN(X);",
    ];
    for (round, mut rng) in seeds(12).enumerate() {
        let mut rules = "%x X Y\n%%\n".to_owned();
        for (name, actions) in [("INITIAL", &outer[..]), ("X", &inner), ("Y", &inner)] {
            for letter in ['a', 'b', 'c'] {
                let action = pick(&mut rng, actions);
                rules += &format!("<{name}>{letter}+ {{ {action} return {name}_{letter}; }}\n");
            }
        }
        rules += "<X,Y><<EOF>> { yy_pop_state(); return OPEN; }\n";
        shell.write("input", (0..300).map(|_| pick(&mut rng, b"abc")).collect::<Vec<_>>());
        agrees_with_flex(&shell, &rules, &[COMPILED[round % 4], COMPILED[(round + 2) % 4], PYTHON]);
    }
}

#[test]
fn generated_code_passes_the_linters() {
    let shell = shell_with("clippy-driver mypy ruff", "clippy, mypy and ruff");
    for source in [
        "lex2nfa \"$EXAMPLES/scanners/c11.l\"",
        "lex2nfa \"$EXAMPLES/scanners/json.l\"",
        "cat \"$DATA/v1/scanner.json\"",
        "lex2nfa --stack \"$EXAMPLES/scanners/nested.l\"",
        "printf '%%%%\\n\\\\p{L}+ skip\\n' | lex2nfa --unicode",
        "re2nfa '\\w+@[a-z]|.'",
        "re2nfa ''",
        "re2nfa --bytes '(?s).*'",
    ] {
        shell.out(&format!("{source} | nfa2dfa -o dfa.json"));
        for (flags, kind) in [("--main", "bin"), ("--prefix my_lang", "lib")] {
            for style in ["direct", "table"] {
                shell.out(&format!("dfa2code dfa.json {flags} --style {style} -o a.rs"));
                shell.out(&format!("clippy-driver --edition 2024 --crate-type {kind} --emit metadata -D warnings a.rs"));
            }
            shell.out(&format!("dfa2code dfa.json {flags} -o a.py && ruff check --select E4,E7,E9,F a.py && mypy --strict a.py"));
        }
    }
}

#[test]
fn python_matches_as_fasim_does() {
    let shell = shell();
    shell.out("re2nfa '\\w+|' | nfa2dfa -o dfa.json; printf 'wörd\\r\\n\\n\\377\\na b' > input");
    agree(&shell, &[PYTHON], "", &["input"]);
}

#[test]
fn python_takes_a_start_condition_and_gives_positions() {
    let shell = shell();
    shell.write("rules.l", "%x C\n%%\n<C>.*$ { BEGIN(INITIAL); return REST; }\n.|\\n ANY\n");
    shell.out("lex2nfa rules.l | nfa2dfa | dfa2code --positions -o s.py && mypy --strict s.py");
    let script = r#"import s; print([(t.kind.name, t.line, t.column) for t in s.scan("\nx", s.Condition.C)])"#;
    shell.gives(
        &format!("python3 -c '{script}'"),
        0,
        "[('REST', 1, 1), ('ANY', 1, 1), ('ANY', 2, 1)]\n",
    );
}

#[test]
fn a_python_token_has_its_text_and_stays_a_tuple_of_three() {
    let shell = shell();
    shell.write("rules.l", "%%\n[^ ]+ WORD\n\" \" skip\n");
    shell.out("lex2nfa rules.l | nfa2dfa | dfa2code --main -o s.py");
    let script = r#"import s; print([(*t[1:], t.char_start, t.char_end, t.text) for x in ["é ab", b"a"] for t in s.scan(x)])"#;
    let tokens = "[(0, 2, 0, 1, 'é'), (3, 5, 2, 4, 'ab'), (0, 1, 0, 1, b'a')]\n";
    shell.gives(&format!("python3 -c '{script}'"), 0, tokens);
    shell.run("echo a | python3 s.py > /dev/full").code(2).stderr("No space left on device\n");
}
