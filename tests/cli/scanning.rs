//! `lex2nfa` and `fasim --scan`.

use crate::support::scanners::{COMPILED, agree};
use crate::support::{Shell, stdout};

/// Each token as its name and text, from the NFA and from the minimal DFA alike.
#[track_caller]
fn tokens(rules: &str, input: &str) -> String {
    let shell = Shell::new();
    shell.write("rules.l", rules);
    shell.write("input", input);
    let [nfa, dfa] = ["", "| nfa2dfa | dfamin"].map(|stages| {
        stdout(&shell.run(&format!("lex2nfa rules.l {stages} | fasim --scan -f input")))
    });
    assert_eq!(nfa, dfa);
    nfa.lines()
        .map(|line| line.split_once('\t').unwrap().1.replace('\t', ":"))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_scanner_backs_up_to_the_last_match() {
    assert_eq!(tokens("%%\n\".\" DOT\n\"...\" DOTS\n", ".."), "DOT:. DOT:.");
    assert_eq!(tokens("%%\nx X\ny Y\n[xy]*z Z\n", "xyx"), "X:x Y:y X:x");
    assert_eq!(tokens("%%\nif IF\n[a-z]+ NAME\n\" \" skip\n", "if iffy"), "IF:if NAME:iffy");
}

#[test]
fn trailing_context_counts_but_is_not_consumed() {
    assert_eq!(tokens("%%\nab AB\na/bc A\n[bc] LETTER\n", "abcab"), "A:a LETTER:b LETTER:c AB:ab");
    assert_eq!(tokens("%%\nzx*/xy* Z\n. OTHER\n", "zxxxy"), "Z:zxx OTHER:x OTHER:y");
    assert_eq!(
        tokens("%%\n^a FIRST\na$ LAST\na A\n\\n skip\n", "aaa\naa"),
        "FIRST:a A:a LAST:a FIRST:a A:a"
    );
}

#[test]
fn an_empty_match_cannot_loop() {
    assert_eq!(tokens("%%\na* A\nb*/c B\n", "xaacbc"), "A:aa B:b");
}

#[test]
fn nul_bytes_and_the_very_end_are_input_like_any_other() {
    assert_eq!(tokens("%%\n\\0+ NUL\n[a\\\\\\t]+ TEXT\n", "\0\0a\\\t"), r"NUL:\x00\x00 TEXT:a\\\t");
}

#[test]
fn the_lex_format_is_read_as_flex_reads_it() {
    let rules = r#"%{
#include "x.h" /* %% */
%}
%option noyywrap case-insensitive
%x STR
%s MATH
ID  [[:alpha:]][[:alnum:]]*
%%
\"          { BEGIN(STR); }
<STR>{
  [^"]+     { if (debug) puts("return NO;"); /* } */
              return TEXT; }
  \"        BEGIN INITIAL;
  <<EOF>>   return UNCLOSED;
}
math        BEGIN MATH;
<MATH>"+"   |
<MATH>-     return '+';
(?-i:X)     return (BIG_X);
{ID}        ID
<*>" "      ;
%%
int main(void) { return 0; }
"#;
    assert_eq!(
        tokens(rules, "X x1 \"a b\" - MATH - \"c"),
        "BIG_X:X ID:x1 TEXT:a b '+':- TEXT:c UNCLOSED:"
    );
}

#[test]
fn places_counts_and_unmatched_input() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\n\\p{L}+ WORD\n[ \\n] skip\n");
    shell.says("lex2nfa rules.l", 2, &["rules.l:2:", "--unicode"]);
    shell.out("lex2nfa --unicode rules.l -o a; printf 'é ü\\n ?b' > input");
    shell.gives("fasim -a a --scan < input", 1, "1:1\tWORD\té\n1:3\tWORD\tü\n2:3\tWORD\tb\n");
    shell.says("fasim -a a --scan -f input", 1, &["fasim: input:2:2: no rule matches \"?\""]);
    shell.gives("fasim -a a --scan -c -f input", 1, "3\n");
    let token = shell.json("fasim -a a --scan --json ' é'");
    assert_eq!([&token["start"], &token["end"], &token["column"]], [1, 3, 2]);
}

/// Without the memo of failures, this takes a million times a million steps.
#[test]
fn backing_up_over_a_long_run_finishes() {
    let shell = Shell::new();
    shell.write("input", "a".repeat(2_000_000));
    shell.gives(
        "printf '%%%%\\na A\\na*b B\\n' | lex2nfa | fasim --scan -c -f input",
        0,
        "2000000\n",
    );
}

#[test]
fn an_action_that_cannot_be_followed_gives_no_token() {
    let shell = Shell::new();
    for action in [
        "{ if (x) return A; else return B; }",
        "if (x) return A;",
        "REJECT;",
        "yyless(1);",
        "yymore();",
        "yy_push_state(S);",
        "return f(x);",
        "INT-LIT",
        "if ELIF",
        "{ EMIT(A); }",
    ] {
        shell.write("rules.l", format!("%s S\n%%\na {action}\n"));
        shell.out("lex2nfa rules.l | nfa2dfa | dfamin -o dfa");
        for command in
            ["fasim -a dfa --scan a", "fasim -a dfa --which a", "dfa2code dfa", "facmp dfa dfa"]
        {
            shell.says(command, 2, &["line 3", "lex2c"]);
        }
    }
}

#[test]
fn code_outside_the_actions_that_steers_marks_every_rule() {
    let shell = Shell::new();
    for front in ["%%\n%{\nBEGIN(S);\n%}", "%{\n#define YY_USER_INIT BEGIN(S)\n%}\n%%"] {
        shell.write("rules.l", format!("%x S\n{front}\n<S>a A\n"));
        shell.says("lex2nfa rules.l | nfa2dfa | dfa2code", 2, &["is steered by", "lex2c"]);
    }
}

#[test]
fn patterns_that_flex_would_misread_get_a_warning() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\n[.\\d]+ A\n[äö] B\n\\\\d C\n");
    shell.says("lex2nfa rules.l", 0, &["rules.l:2:1: in lex", "rules.l:3:1: this class"]);
    shell.gives("lex2nfa --unicode rules.l 2>&1 | grep -c warning", 0, "1\n");
}

#[test]
fn the_check_gives_examples() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\n[a-z]+ NAME\nif IF\n[0-9]* NUMBER\n");
    let report = stdout(&shell.run("lex2nfa --check rules.l").code(1));
    for part in [
        "rules.l:3: the rule if can never match: [a-z]+ on line 2 takes \"if\"",
        "rules.l:4: the rule [0-9]* matches the empty word",
        "no rule takes the input \"A\"",
    ] {
        assert!(report.contains(part), "{report}");
    }
    shell.gives("lex2nfa --check \"$EXAMPLES/scanners/c11.l\"", 0, "");
    shell.out("lex2nfa --check \"$EXAMPLES/scanners/json.l\"");
}

#[test]
fn rare_forms_are_read_as_flex_reads_them() {
    let front = "%top{\nstruct s {\nint a;\n}\n;}\nINC ^#inc\nEND x$\n%option nocaseful\n";
    let rules =
        "%%\n{INC} INC\n{END} END\na/^ A\nb(?# two\n lines)b BB\n[@-C] RANGE\n.|\\n OTHER\n";
    assert_eq!(
        tokens(&format!("{front}{rules}"), "#INC#a^bBCcx\n"),
        r"INC:#INC OTHER:# A:a OTHER:^ BB:bB RANGE:C OTHER:c END:x OTHER:\n"
    );
}

#[test]
fn an_empty_token_and_the_end_may_change_the_condition() {
    let rules = "%x C D\n%%\n# BEGIN(C);\n<C>.*$ { BEGIN(INITIAL); return REST; }\n[a\\n] T\n! BEGIN(D);\n\
        <D><<EOF>> { BEGIN(INITIAL); return OPEN; }\n<<EOF>> LAST\n";
    assert_eq!(tokens(rules, "#\na!"), r"REST: T:\n T:a OPEN: LAST:");
    let circle = "%x C\n%%\n.*$ BEGIN(C);\n<C>.*$ BEGIN(INITIAL);\n<*>a A\n";
    let shell = Shell::new();
    for rules in [rules, circle] {
        shell.write("rules.l", rules);
        shell.out("lex2nfa rules.l | nfa2dfa -o dfa.json; printf '#\\n\\na!' > input");
        agree(&shell, &COMPILED, "--scan", &["input"]);
    }
}

#[test]
fn each_kind_of_warning_comes_once() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\na\\d A\nb\\d B\nc\\d C\n");
    shell.says("lex2nfa rules.l", 0, &["2 more like this, on lines 3, 4"]);
    shell.gives("lex2nfa rules.l 2>&1 | grep -c warning", 0, "1\n");
}

#[test]
fn generated_scanners_give_positions_on_request() {
    let shell = Shell::new();
    shell.out("printf '%%%%\\nx X\\n.|\\\\n skip\\n' | lex2nfa --unicode | nfa2dfa -o dfa.json");
    shell.write(
        "main.c",
        r#"#include <stdio.h>
#include "s.c"
int main(void) {
    struct scanner s;
    scanner_init(&s, "x\né x", 6);
    while (scanner_next(&s)) printf("%zu:%zu ", s.line, s.column);
}
"#,
    );
    shell.write(
        "main.rs",
        r#"include!("s.rs");
fn main() { for it in Scanner::new("x\né x".as_bytes()) { print!("{}:{} ", it.line, it.column); } }
"#,
    );
    shell.gives("dfa2code dfa.json --positions -o s.c && cc main.c && ./a.out", 0, "1:1 2:3 ");
    shell.gives(
        "dfa2code dfa.json --positions -o s.rs && rustc --edition 2021 main.rs && ./main",
        0,
        "1:1 2:3 ",
    );
}

#[test]
fn a_stream_has_the_tokens_of_its_whole_text_however_it_arrives() {
    let (shell, mut rng) = (Shell::new(), fastrand::Rng::with_seed(0));
    shell.write("rules.l", "%x S\n%%\n^a+ HEAD\nab*c ABC\na/é A\né+ E\n\\n skip\nb BEGIN(S);\n<S>[^c]+ IN\n<S>c BEGIN(INITIAL);\n");
    let pieces = ["a", "a", "b", "c", "é", "\n", "語"];
    let text: String = (0..3000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    shell.write("input", text + "ca" + &"b".repeat(300_000));
    shell.out("lex2nfa --unicode rules.l | nfa2dfa -o rules.json");
    shell.out("dfa2code rules.json --main -o whole.c && cc whole.c -o whole");
    let whole = shell.out("./whole < input 2> /dev/null; echo $?");
    for size in [1, 7, 100_000] {
        let scan =
            format!("dd bs={size} < input 2> /dev/null | fasim -a rules.json --scan 2> /dev/null");
        assert!(shell.out(&format!("{scan}; echo $?")) == whole, "{size}");
    }
    shell.gives("yes 語 | fasim -a rules.json --scan -q", 1, "");
}
