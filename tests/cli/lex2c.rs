//! `lex2c`, where flex is no guide or not at hand.

use crate::support::Shell;

const CC: &str = "cc -std=c99 -pedantic -Wall -Wextra -Werror";

fn built(rules: impl AsRef<[u8]>) -> Shell {
    let shell = Shell::new();
    shell.write("rules.l", rules);
    shell.out(&format!("lex2c -w rules.l && {CC} lex.yy.c -o scan"));
    shell
}

#[test]
fn lines_are_counted_through_reject() {
    let shell =
        built("%option main yylineno\n%%\na\\n\\n REJECT;\na printf(\"%d \", yylineno);\n\\n ;\n");
    shell.gives("printf 'a\\n\\na\\n\\na' | ./scan", 0, "1 3 5 ");
}

#[test]
fn a_token_may_be_longer_than_the_buffer_and_hold_nul() {
    let shell = built("%option main\n%%\n[^x]+ printf(\"%d\\n\", yyleng);\n");
    shell.gives("(head -c 30000000 /dev/zero; printf xab) | ./scan", 0, "30000000\nx2\n");
}

#[test]
fn an_array_keeps_the_text_of_yymore_up_to_the_end_of_the_file() {
    let shell = built("%option main array\n%%\na yymore();\nb printf(\"<%s>\", yytext);\n");
    shell.gives("printf aabbaba | ./scan", 0, "<aab><b><ab>");
}

#[test]
fn a_loop_behind_a_nul_leaves_no_unused_table() {
    let shell = built("%option main\n%%\n\\0[ac]+ putchar('!');\n");
    shell.gives("printf 'b\\0cab' | ./scan", 0, "b!b");
}

#[test]
fn a_trailing_context_is_cut_after_the_longest_head() {
    let shell = built("%option main\n%%\nzx*/xy* printf(\"<%s>\", yytext);\n");
    shell.gives("printf zxxxyy | ./scan", 0, "<zxx>xyy");
}

#[test]
fn an_interactive_scanner_answers_before_the_next_line() {
    let shell = built("%option main interactive\n%%\n.*\\n { puts(\"got\"); fflush(stdout); }\n");
    let talk = "mkfifo in out; ./scan < in > out & exec 3> in; echo a >&3; timeout 60 head -1 out";
    shell.gives(talk, 0, "got\n");
}

#[test]
fn a_compiler_blames_the_lex_file() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\na ;\nb {\n  nonsense;\n}\n");
    shell.says("lex2c rules.l && cc -c lex.yy.c", 1, &["rules.l:4:"]);
    shell.gives("lex2c -Cfe -8 -L -t rules.l | grep -c '^#line'", 1, "0\n");
}

#[test]
fn two_scanners_share_a_program_through_their_headers() {
    let shell = Shell::new();
    shell.write("a.l", "%option reentrant noyywrap extra-type=\"int *\"\n%%\n. ++*yyextra;\n");
    shell.write(
        "b.l",
        "%option noyywrap prefix = \"two\" header-file=\"b.h\"\n%%\n.+ return yyleng;\n",
    );
    shell.write(
        "main.c",
        r#"#include "a.h"
#include "b.h"
int main(void) {
    int count = 0;
    yyscan_t one;
    onelex_init_extra(&count, &one);
    one_scan_string("abc", one);
    onelex(one);
    two_scan_string("abcd");
    printf("%d %d\n", count, twolex());
    return onelex_destroy(one) + twolex_destroy();
}
"#,
    );
    let build =
        format!("lex2c -Pone --header=a.h a.l && lex2c b.l && {CC} main.c lex.one.c lex.two.c");
    shell.gives(&format!("{build} && ./a.out"), 0, "3 4\n");
}

#[test]
fn bytes_of_any_code_page_pass_through() {
    let shell =
        built(b"/* caf\xE9 */\n%option main\n%%\n\xE9 printf(\"%d\", \"\xE8\"[0] & 0xFF);\n");
    shell.gives("printf '\\351' | ./scan", 0, "232");
}

#[test]
fn what_cannot_work_is_named() {
    let shell = Shell::new();
    for (option, cause) in [
        ("c++", "c++ is not supported"),
        ("tables-file=\"t\"", "table files"),
        ("noyywarp", "no option noyywarp"),
    ] {
        shell.write("rules.l", format!("%option {option}\n%%\na ;\n"));
        shell.says("lex2c rules.l", 2, &["rules.l:1:9", cause]);
    }
    shell.write("rules.l", "%%\n[a-z]+ ;\nif ;\n");
    shell.says(
        "lex2c rules.l",
        0,
        &["rules.l:3: the rule if can never match: [a-z]+ on line 2 takes \"if\""],
    );
    shell.says("lex2c -s rules.l", 0, &["no rule takes the input"]);
}

/// The outputs are those of flex 2.6.4.
#[test]
fn what_real_projects_do_works_as_with_flex() {
    let shell = Shell::new();
    for (name, output) in [
        ("begin-in-definitions", "0b</b>"),
        ("braced-fatal-error", "b</b>"),
        ("buffer-in-definitions", "1b</b>"),
        ("buffer-stack", "[top 1]b</b>"),
        ("definition-without-blank", "abend\n"),
        ("init-globals", ""),
        ("start-and-init", "B</B>"),
        ("struct-result", ""),
        ("text-after-bar", "BB</B>"),
        ("token-named-like-a-limit", "259b</b>"),
    ] {
        shell.out(&format!("lex2c \"$DATA\"/lex/{name}.l && {CC} lex.yy.c"));
        shell.gives("printf 'ab</b>' | ./a.out", 0, output);
    }
    shell.out(&format!("lex2c \"$DATA\"/lex/typed-scanner.l && {CC} -c lex.yy.c"));
}

#[test]
fn the_variables_of_flex_give_the_place_in_the_buffer() {
    let left = "yy_n_chars - (int)(yy_c_buf_p - YY_CURRENT_BUFFER_LVALUE->yy_ch_buf)";
    let shell = built(format!(
        "%option main\n%x S\n%%\na {{ printf(\"%d\", {left}); yy_start = 3; }}\n<S>b putchar('B');\n"
    ));
    shell.gives("printf xabb | ./scan", 0, "x2BB");
}

#[test]
fn the_version_is_first_that_of_flex() {
    let shell = Shell::new();
    let rest = format!("2.6.4 (the flex interface, by statepipe {})\n", env!("CARGO_PKG_VERSION"));
    shell.gives("lex2c --version", 0, &format!("lex2c {rest}"));
    shell.gives("ln -s \"$(command -v lex2c)\" flex && ./flex -V", 0, &format!("flex {rest}"));
}

#[test]
fn a_count_binds_as_in_lex_on_request() {
    let shell = Shell::new();
    for (tool, output) in [
        ("lex2c", "abab [abb]"),
        ("lex2c -X", "[abab] abb"),
        ("lex2c -l", "[abab] abb"),
        ("POSIXLY_CORRECT=1 lex2c", "[abab] abb"),
    ] {
        shell.out(&format!("{tool} \"$DATA\"/lex/posixly-correct.l && {CC} lex.yy.c"));
        shell.gives("printf 'abab abb' | ./a.out", 0, output);
    }
}

#[test]
fn a_compressed_table_gives_the_same_tokens() {
    let shell = Shell::new();
    shell.out(r#"sed 's/return [A-Z_]*;/return 1;/' "$EXAMPLES"/scanners/c11.l > rules.l"#);
    shell.out("cat \"$EXAMPLES\"/*/*.[ly] > input");
    shell.write("main.c", "int yylex(void);\nint main(void) { while (yylex()) {} }\n");
    let flags = r#"--noyywrap -D 'YY_USER_ACTION=printf("%d %d\n", yy_act, yyleng);'"#;
    let [direct, compressed] = ["-Cf", "-Cem"].map(|form| {
        shell.out(&format!(
            "lex2c {flags} {form} rules.l && {CC} lex.yy.c main.c && ./a.out < input"
        ))
    });
    assert!(direct.lines().count() > 500 && direct == compressed);
    shell.says("lex2c -v -C rules.l", 0, &["a compressed table"]);
    shell.says("lex2c -v -Cfe rules.l", 0, &["written as: code"]);
}

#[test]
fn the_report_on_backing_up_gives_the_word() {
    let shell = Shell::new();
    shell.write("rules.l", "%%\n[0-9]+ ;\n[0-9]+\\.[0-9]+ ;\n");
    let report = shell.out("lex2c -b rules.l && cat lex.backup");
    assert!(
        report.contains(r#"backs up from "0." to "0""#) && report.contains("line 3"),
        "{report}"
    );
    shell.out("printf '%s\\n' '[0-9]+\\. ;' >> rules.l");
    shell.gives("lex2c --backup-file=report rules.l && cat report", 0, "No backing up.\n");
}

#[test]
fn unicode_matches_whole_characters() {
    let rules = r#"%option main unicode caseless
%%
\u00e9+/[α-ω]  printf("<%s>", yytext);
\p{Han}+       printf("[%d]", yyleng);
[^\U0001F600]  printf("%d", yyleng);
"#;
    let shell = built(rules);
    shell.gives("printf 'Ééβ漢字€😀a' | ./scan", 0, "<Éé>2[6]3😀1");
    shell.write("rules.l", rules.replace(" unicode", ""));
    shell.gives(&format!("lex2c --unicode rules.l && {CC} lex.yy.c && printf € | ./a.out"), 0, "3");
}

#[test]
fn what_lex_reads_otherwise_gets_a_warning() {
    let shell = Shell::new();
    for (rules, warning) in [
        ("%%\n\\u00e9 A\n", r"\u is just the letter"),
        ("%xAA BB\n%%\na A\n", "AA is not declared"),
        ("%%\n\\\".*?\\\" A\n", "not lazy"),
    ] {
        shell.write("rules.l", rules);
        shell.says("lex2nfa rules.l", 0, &[warning]);
        shell.says("lex2c rules.l", 0, &[warning]);
    }
    shell.write("rules.l", "%start S\n%%\n\\u00e9+ A\n\\\\u00e9 B\n");
    shell.gives("lex2nfa --unicode rules.l | fasim --scan éé | cut -f 2-", 0, "A\téé\n");
    shell.gives("lex2nfa rules.l | fasim --scan u00e99 | cut -f 2-", 0, "A\tu00e99\n");
    shell.says("printf '%%%%\\n\\\\uD800 A' | lex2nfa --unicode", 2, &["not a character"]);
}

#[test]
fn the_names_of_the_user_and_of_bison_are_left_free() {
    let shell = built(
        r#"%option main
%{ -*- Mode: C -*-
#define YY_MOVE 1
static const char *yy_buffer = "ab";
static int yy_read(char *to) { return *yy_buffer ? (*to = *yy_buffer++, YY_MOVE) : 0; }
#define YY_INPUT(to, result, most) result = *yy_buffer ? yy_read(to) : 0
%}
%%
a putchar('A');
"#,
    );
    shell.gives("./scan", 0, "Ab");
}
