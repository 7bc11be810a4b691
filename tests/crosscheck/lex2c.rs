//! The scanners of `lex2c` against those of flex.

use fastrand::Rng;

use crate::random::{pattern, pick, seeds};
use crate::shell_with;
use crate::support::{Shell, files, stdout};

const CHECKED: &str =
    "-g -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all";

fn shell() -> Shell {
    shell_with("flex bison", "flex, libfl-dev and bison")
}

/// `S` passes the scanner where there is one. The program's argument is the size of a read, where
/// 0 means the default reader and -1 a string.
const FRONT: &str = r#"
%s S1
%x X1
%{
static int size, steps, depth, nested, wraps;
static void show(int rule, const char *text, int length, int condition, int line) {
    printf("%d c%d l%d ", rule, condition, line);
    fwrite(text, 1, (size_t)length, stdout);
    putchar('\n');
    if (++steps > 1500) exit(0);
}
#define SHOW(rule) show(rule, yytext, yyleng, YY_START, LINE)
#define YY_USER_INIT puts("init")
#define YY_USER_ACTION putchar('>');
#ifdef OWN_READER
#define YY_INPUT(to, result, most) result = (int)fread(to, 1, (size_t)(size < (most) ? size : (most)), yyin)
#endif
#ifdef __cplusplus
#define input yyinput
#endif
%}
%%
    int local = depth; (void)local; (void)nested;
"#;

const BACK: &str = r#"
<X1><<EOF>> { puts("open"); BEGIN(INITIAL); return 99; }
<<EOF>> { if (!nested) yyterminate(); nested--; yypop_buffer_state(ALONE); }
%%
int yywrap(ONLY) {
    static char again[] = "ab\nb\0";
    WITH_STATE
    if (nested || wraps++ || size >= 0) return 1;
    yy_delete_buffer(YY_CURRENT_BUFFER S);
    yy_scan_buffer(again, sizeof again S);
    NUMBER_LINES;
    return 0;
}

int main(int count, char **arguments) {
    static char text[100000];
    int token;
    START
    size = atoi(arguments[count - 1]);
    if (size < 0) yy_scan_bytes(text, (int)fread(text, 1, sizeof text, stdin) S);
    else yy_switch_to_buffer(yy_create_buffer(stdin, BUFFER S) S);
    NUMBER_LINES;
    while ((token = yylex(ALONE))) printf("token %d\n", token);
    return yylex_destroy(ALONE);
}
"#;

const PLAIN: &str = "#define S\n#define ALONE\n#define ONLY void\n#define WITH_STATE\n#define START\n#define NUMBER_LINES\n";
const REENTRANT: &str = "#define S , yyscanner\n#define ALONE yyscanner\n#define ONLY yyscan_t yyscanner
#define WITH_STATE struct yyguts_t *yyg = (struct yyguts_t *)yyscanner;
#define START yyscan_t yyscanner; yylex_init(&yyscanner);\n#define NUMBER_LINES yyset_lineno(1, yyscanner)\n";

const ANYWHERE: [&str; 10] = [
    "",
    "",
    "ECHO;",
    "return 7;",
    "BEGIN(S1);",
    "BEGIN X1;",
    "BEGIN(INITIAL); return 8;",
    "depth++; yy_push_state(X1 S);",
    "if (depth) { depth--; printf(\"%d\", yy_top_state(ALONE)); yy_pop_state(ALONE); }",
    "yy_set_bol(1);",
];

/// Flex garbles the text where actions from two of these lists meet.
const MOVERS: [&[&str]; 4] = [
    &["if (steps % 3) REJECT;", "REJECT;"],
    &[
        "yymore();",
        "if (yyleng > 1) yyless(yyleng - 1);",
        "if (YY_START != X1) { yyless(0); BEGIN(X1); }",
    ],
    &[
        "if (steps % 2) { unput('b'); unput('\\n'); }",
        "if (yyleng > 1) yyless(1);",
        "if (size > 0 && !nested) printf(\"%d\", input(ALONE));",
    ],
    &[
        "if (steps % 5 == 0 && nested < 3) { YY_BUFFER_STATE old = YY_CURRENT_BUFFER, text = yy_scan_string(\"ba\\nab\" S); NUMBER_LINES; \
       yy_switch_to_buffer(old S); yypush_buffer_state(text S); nested++; }",
    ],
];

fn random_file(rng: &mut Rng) -> String {
    let atoms =
        ["a", "b", "[ab]", "[^a]", ".", r"\n", "\"ab\"", r"\0", "[[:upper:]]", "[@-C]", "(?-i:b)"];
    let (kind, is_reentrant) = (rng.usize(..MOVERS.len()), rng.bool());
    // With an array, flex can lose the text that `yymore` keeps.
    let is_array = rng.u8(..4) == 0 && kind != 1;
    let rejects = kind == 0;
    let mut file = "%option stack yylineno".to_owned();
    for (option, is_on) in [
        ("reentrant", is_reentrant),
        ("array", is_array),
        ("caseless", rng.bool()),
        ("always-interactive", rng.bool()),
    ] {
        if is_on {
            file += &format!(" {option}");
        }
    }
    // Flex counts the lines of a rejected match too, and cannot grow a buffer beside REJECT.
    let (line, buffer) = if rejects { ("0", 4000) } else { ("yylineno", pick(rng, &[5, 4000])) };
    let buffer = if kind == 2 { 4000 } else { buffer };
    file += &format!(
        "\n%top{{\n{}#define LINE {line}\n#define BUFFER {buffer}\n}}",
        if is_reentrant { REENTRANT } else { PLAIN }
    );
    file += FRONT;
    for index in 0..rng.usize(2..8) {
        let conditions = pick(rng, &["", "", "", "<S1>", "<X1>", "<INITIAL,X1>", "<*>", "<*>"]);
        let head = pattern(rng, 2, &atoms, &["*", "+", "?", "{2}", "{1,3}"]);
        // Flex may miscut a trailing context unless one side has one length.
        let text = match pick(rng, &["", "", "", "", "/a", "/[bc]a", "$", "/"]) {
            "" => head,
            "/" => format!("{}/{head}", pick(rng, &atoms)),
            tail => format!("{}{head}{tail}", pick(rng, &atoms)),
        };
        let effect = if rng.u8(..3) == 0 { pick(rng, MOVERS[kind]) } else { pick(rng, &ANYWHERE) };
        // Flex leaves out YY_USER_ACTION where `|` leads to a rule with a trailing context.
        if rng.u8(..6) == 0 && !text.contains(['/', '$']) {
            file += "c+b |\n";
        }
        file += &format!(
            "{conditions}{}{text} {{ SHOW({index}); {effect} }}\n",
            pick(rng, &["", "", "", "^"])
        );
    }
    // Flex can miss the line feeds that its default rule takes.
    file + "<*>\\n ECHO;" + BACK
}

#[test]
fn random_files_print_what_flex_prints() {
    let shell = shell();
    let count = std::env::var("ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    for (round, mut rng) in seeds(count).enumerate() {
        let file = random_file(&mut rng);
        shell.write("rules.l", &file);
        shell.write("input", (0..300).map(|_| pick(&mut rng, b"aaabbcB\n\0")).collect::<Vec<_>>());
        let (reader, sizes) = if round % 4 == 0 {
            ("", &[0, -1][..])
        } else {
            ("-DOWN_READER", &[1, 7, 5000, -1][..])
        };
        let compiler = ["cc -std=c99 -pedantic", "c++ -x c++"][round / 4 % 2];
        shell.out(&format!("flex -w -8 -o flex.c rules.l && cc -w {reader} flex.c -o flex"));
        let form = ["", "", "-Cem"][round % 3];
        shell.out(&format!(
            "lex2c -w {form} rules.l && {compiler} {CHECKED} {reader} lex.yy.c -o ours"
        ));
        for size in sizes {
            let [theirs, ours] = ["flex", "ours"]
                .map(|name| stdout(&shell.run(&format!("./{name} {size} < input 2>&1; echo $?"))));
            // Flex gives up at `unput` before the start of a string, and at `yymore` before the end
            // of a file. We go on, and must agree up to there.
            let (complaint, output) = theirs.split_once('\n').unwrap();
            if complaint.ends_with("push-back overflow") || complaint.ends_with("buffer missed") {
                let before = output.strip_suffix("2\n").unwrap();
                assert!(ours.starts_with(before) && ours.ends_with("0\n"), "round {round}: {file}");
                continue;
            }
            let first = theirs.lines().zip(ours.lines()).position(|(a, b)| a != b).unwrap_or(0);
            let near = |text: &str| {
                text.lines().skip(first.saturating_sub(2)).take(4).collect::<Vec<_>>().join("\n")
            };
            assert!(
                theirs == ours,
                "round {round}, size {size}: {:?} against {:?} for\n{file}",
                near(&ours),
                near(&theirs)
            );
        }
    }
}

#[test]
fn the_examples_of_flex_behave_alike() {
    let (shell, root) = (shell(), "/usr/share/doc/flex/examples");
    shell.out(&format!("cat {root}/manual/*.dat {root}/manual/*.txt {root}/manual/*.lex > input"));
    let mut compared = 0;
    for path in [files(format!("{root}/manual")), files(format!("{root}/fastwc"))].concat() {
        let build = |tool| {
            format!("{tool} -w -o {tool}.c {} && cc -w {tool}.c -lfl -o {tool}.out", path.display())
        };
        let is_scanner = path.extension().is_some_and(|it| it == "l" || it == "lex");
        if !is_scanner || !shell.run(&build("flex")).get_output().status.success() {
            continue;
        }
        shell.out(&build("lex2c"));
        // One example never ends, so only the start of the output is compared.
        let [theirs, ours] = ["flex", "lex2c"].map(|tool| {
            stdout(&shell.run(&format!(
                "cp {tool}.out it; {{ LOGNAME=a HOST=b HOSTTYPE=c ./it < input 2> /dev/null; echo $?; }} | head -c 300000"
            )))
        });
        // That one shows a misuse, after which flex overwrites a byte of the input with NUL.
        let is_misuse = path.ends_with("reject.lex");
        assert!(theirs == ours || is_misuse && theirs.len() == ours.len(), "{path:?}");
        compared += 1;
    }
    assert!(compared >= 20, "{compared}");
}

#[test]
fn the_examples_of_bison_behave_alike() {
    for name in ["lexcalc", "reccalc"] {
        let [theirs, ours] = ["flex", "lex2c"].map(|tool| {
            let (shell, folder) = (shell(), format!("/usr/share/doc/bison/examples/c/{name}"));
            shell
                .run(&format!("make -s -f {folder}/Makefile VPATH={folder} FLEX={tool} CFLAGS=-I."))
                .success();
            shell.write("input", "1+2*3\n((1 + 2)) * (3 - (4))\n7 / 0\n99999999999\n1 ? 2\n(1");
            stdout(&shell.run(&format!("./{name} < input 2>&1; echo $?")))
        });
        assert!(ours.starts_with('7') || ours.contains("\n7\n"), "{ours}");
        assert_eq!(ours, theirs);
    }
}

#[test]
fn the_calculator_builds_through_the_built_in_rules() {
    let shell = shell();
    shell
        .out("cp \"$EXAMPLES\"/calculator/* . && make -s LEX=lex2c CFLAGS='-Wall -Wextra -Werror'");
    shell.gives("printf 'x = 2 * (3 + 4)\\nx / 4 # a comment\\n' | ./calc", 0, "14\n3.5\n");
}

#[test]
fn a_large_scanner_is_a_table_that_agrees_with_flex() {
    let (shell, mut rng) = (shell(), Rng::with_seed(0));
    let words: Vec<String> = (0..1500).map(|_| (0..8).map(|_| rng.lowercase()).collect()).collect();
    let rules: String =
        words.iter().enumerate().map(|(at, word)| format!("{word} printf(\"{at}\");\n")).collect();
    shell.write("rules.l", format!("%option main\n%%\n{rules}[a-z]{{1,3}} putchar('.');\n"));
    shell.write("input", words.iter().map(|word| &word[..rng.usize(6..=8)]).collect::<String>());
    let run = |tool: &str| shell.out(&format!("{tool} rules.l && cc lex.yy.c && ./a.out < input"));
    let theirs = run("flex -Ca");
    assert!(run("lex2c") == theirs && run("lex2c -C") == theirs);
}

#[test]
fn compressed_scanners_are_about_as_small_as_those_of_flex() {
    let (shell, mut rng) = (shell(), Rng::with_seed(0));
    let word =
        |at| format!("{} return {at};\n", (0..7).map(|_| rng.lowercase()).collect::<String>());
    let keywords: String = (1..=250).map(word).collect();
    shell.write("keywords.l", format!("%%\n{keywords}[a-z_][a-z0-9_]* return 251;\n"));
    shell.out(r#"sed 's/return [A-Z_]*;/return 1;/' "$EXAMPLES"/scanners/c11.l > c11.l"#);
    for rules in ["keywords.l", "c11.l"] {
        let size = |tool: &str| -> f64 {
            let build = format!("{tool} {rules} && cc -w -O2 -c lex.yy.c");
            shell
                .out(&format!("{build} && size lex.yy.o | awk 'NR == 2 {{ printf $4 }}'"))
                .parse()
                .unwrap()
        };
        let theirs = size("flex");
        for flag in ["-C", "-Ce", "-Cm", "-Cem"] {
            assert!(size(&format!("lex2c {flag}")) <= 1.5 * theirs, "{rules} {flag}");
        }
    }
}

#[test]
fn counts_bind_as_in_lex_on_request() {
    let shell = shell();
    shell.write(
        "rules.l",
        "%option main\nD a|b\n%%\nab{2}c{1,2}|c(ab{2,})|{D}c printf(\"[%s]\", yytext);\n",
    );
    shell.write("input", "abbc ababcababc cabab cabb ac bc");
    for how in ["TOOL", "TOOL -X", "TOOL -l", "POSIXLY_CORRECT=1 TOOL"] {
        let [theirs, ours] = ["flex", "lex2c"].map(|tool| {
            shell.out(&format!(
                "{} rules.l && cc -w lex.yy.c && ./a.out < input",
                how.replace("TOOL", tool)
            ))
        });
        assert_eq!(ours, theirs, "{how}");
    }
}

#[test]
fn a_scanner_backs_up_where_that_of_flex_does() {
    let shell = shell();
    for mut rng in seeds(100) {
        let mut rule = || pattern(&mut rng, 2, &["a", "b", "[ab]", "\"ab\""], &["*", "+", "?"]);
        let rules = format!("%%\n{} ;\n^{} ;\n", rule(), rule());
        shell.write("rules.l", &rules);
        let [theirs, ours] = ["flex", "lex2c"].map(|tool| {
            shell.out(&format!("{tool} -w -b -CF rules.l && wc -l < lex.backup")) == "1\n"
        });
        assert_eq!(ours, theirs, "{rules}");
    }
}

#[test]
fn build_systems_take_it_for_flex() {
    let shell = shell_with("cmake meson", "cmake and meson");
    shell.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.10)\nproject(a NONE)\nfind_package(FLEX 2.5.37 REQUIRED)\n");
    shell.write("meson.build", "project('a')\nfind_program('flex', version: '>= 2.5.37')\n");
    shell.out(r#"mkdir bin && ln -s "$(command -v lex2c)" bin/flex"#);
    for (folder, program) in [("a", "$(command -v lex2c)"), ("b", "$PWD/bin/flex")] {
        let found = shell.out(&format!("cmake -B {folder} -DFLEX_EXECUTABLE=\"{program}\""));
        assert!(found.contains("version \"2.6.4\""), "{found}");
    }
    shell.write("native.ini", "[binaries]\nflex = 'lex2c'\n");
    let found = shell.out("meson setup --native-file native.ini c");
    assert!(found.contains("YES 2.6.4") && found.contains("lex2c"), "{found}");
}
