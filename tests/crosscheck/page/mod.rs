//! The page of `fa2html`, in Chromium and in Firefox.

use statepipe_common::text::spell;
use statepipe_common::{Alphabet, Unit};

use crate::random::{self, pick, seeds};
use crate::support::{ROOT, Shell, stdout};
use crate::{save, shell_with};

const BROWSERS: [&str; 2] = ["chromium", "firefox-esr"];

fn shell() -> Shell {
    shell_with("chromium firefox-esr dot node", "chromium, firefox-esr, graphviz and nodejs")
}

/// What the script `name` prints, which is the same in all browsers.
fn browse(shell: &Shell, name: &str, rest: &str) -> String {
    let script = format!("{ROOT}/tests/crosscheck/page/{name}.js");
    let [first, second] = BROWSERS.map(|it| shell.out(&format!("node '{script}' {it} {rest}")));
    assert_eq!(first, second);
    first
}

fn encoded(word: &[u8]) -> String {
    word.iter().map(|byte| format!("%{byte:02X}")).collect()
}

#[test]
fn a_teacher_can_run_words_and_both_constructions() {
    let shell = shell();
    shell.write(
        "markup",
        r#"{"start": "p", "accept": ["Q"], "transitions": [["p", "<", "Q"]]}"#
            .replace('Q', "</script><!--<img/src=x>"),
    );
    shell.write("scanner", "%%\n[0-9]+(\\.[0-9]+)? NUMBER\n\\. DOT\n");
    shell.out("re2nfa '(a|b)*abb' | fa2html -o abb.html && re2nfa '(a|b)*a(a|b){9}' | fa2html -o large.html");
    shell.out("fa2html markup --title '</title><b>@@data@@' -o markup.html && lex2nfa scanner | fa2html -o scanner.html");
    shell.out(r#"lex2nfa "$EXAMPLES/scanners/json.l" | fa2html -o json.html"#);
    shell.out(r"printf '%%%%\nab yyless(1);\nb B\n' | lex2nfa | fa2html -o unfollowed.html");
    for (name, pattern) in [
        ("overlap", "[-0-9a-z]x|[a-z]y"),
        ("string", r#"[^"\n]"#),
        ("many", "A|C|E|G|I|K|M|O|Q|S|U|W|Y|a|c|e|g|i|k|m|o|q|s|u|w|y"),
    ] {
        shell.out(&format!("re2nfa '{pattern}' | fa2html -o {name}.html"));
    }
    shell.write(
        "coin",
        r#"{"unit": "symbol", "start": 0, "accept": [0], "transitions": [[0, "insert coin", 0]]}"#,
    );
    shell.out("fa2html coin -o coin.html");
    browse(&shell, "walkthrough", "");
}

#[test]
fn a_run_of_a_real_pattern_can_be_followed_by_eye() {
    let shell = shell();
    let email = r"[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\.(com|org|net|edu|gov|io|co\.uk)";
    shell.out(&format!("re2nfa '{email}' | fa2html -o email.html"));
    shell.out(
        "re2nfa '(abcdefghij){5}' | nfa2dfa | fa2html -o wraps.html; grep reversed wraps.html",
    );
    browse(&shell, "legibility", "");
}

#[test]
fn its_verdicts_are_those_of_fasim() {
    let shell = shell();
    let (mut questions, mut expected) = (String::new(), String::new());
    for (number, mut rng) in seeds(45).enumerate() {
        let (alphabet, symbols) = match number % 3 {
            0 => (Alphabet::new(Unit::Char), ['&', '\u{FEFF}', '𝄞'].map(u32::from)),
            1 => (Alphabet::new(Unit::Byte), [b'%', 0xC3, 0xFF].map(u32::from)),
            _ => (Alphabet::of_words(["go", "turn on", "𝄞"]), [0, 1, 2]),
        };
        save(&shell, "nfa", random::nfa_over(&mut rng, alphabet.clone(), &symbols, 5));
        shell.out(&format!("fa2html nfa -o {number}.html"));
        let mut lines = Vec::new();
        for _ in 0..12 {
            let word: Vec<_> = (0..rng.usize(..5)).map(|_| pick(&mut rng, &symbols)).collect();
            let mut word = spell(&word, &alphabet);
            if rng.u8(..10) == 0 {
                word.pop();
            }
            questions += &format!("{number}.html {}\n", encoded(&word));
            lines.extend(word.into_iter().chain([b'\n']));
        }
        shell.write("words", lines);
        expected += &stdout(&shell.run("fasim -a nfa --raw -f words | cut -b 1-6"));
    }
    assert!(expected.matches("accept").count() > 50 && expected.matches("reject").count() > 50);
    shell.write("questions", questions);
    assert_eq!(browse(&shell, "verdicts", "< questions"), expected);
}

#[test]
fn its_tokens_are_those_of_fasim() {
    let shell = shell();
    let rules = "%x C\n%%\n^a FIRST\nabc?d LONG\na+/b HEAD\na A\nb BEGIN(C);\n<C>d*/c BEGIN(INITIAL);\n<C>a INNER\n\\n ;\n\
        <C>b yy_push_state(C);\n<*>d yy_pop_state();\n<C><<EOF>> { yy_pop_state(); return OPEN; }\n";
    shell.write("rules", rules);
    shell.run("lex2nfa --stack rules -o nfa && fa2html nfa -o page.html").success();
    let (mut questions, mut expected) = (String::new(), String::new());
    for mut rng in seeds(80) {
        let text: Vec<u8> = (0..rng.usize(1..12)).map(|_| pick(&mut rng, b"aaabbcd\n")).collect();
        shell.write("text", &text);
        questions += &format!("page.html {}\n", encoded(&text));
        let names = stdout(
            &shell
                .run("fasim -a nfa --scan -f text | grep -oE 'FIRST|LONG|HEAD|\\bA\\b|INNER|OPEN'"),
        );
        expected += &(names.split_whitespace().collect::<Vec<_>>().join(" ") + "\n");
    }
    shell.write("questions", questions);
    assert_eq!(browse(&shell, "verdicts", "tokens < questions"), expected);
}
