//! The page of `fa2html`, in Chromium.

use statepipe_common::text::spell;
use statepipe_common::{Alphabet, Unit};

use crate::random::{self, pick, seeds};
use crate::support::{ROOT, Shell, stdout};
use crate::{save, shell_with};

fn shell() -> Shell {
    shell_with("chromium dot node", "chromium, graphviz and nodejs")
}

fn script(name: &str) -> String {
    format!("node '{ROOT}/tests/crosscheck/page/{name}.js'")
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
    shell.out(&script("walkthrough"));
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
    assert_eq!(shell.out(&format!("{} < questions", script("verdicts"))), expected);
}

#[test]
fn its_tokens_are_those_of_fasim() {
    let shell = shell();
    let rules = "%x C\n%%\n^a FIRST\nabc?d LONG\na+/b HEAD\na A\nb BEGIN(C);\n<C>d*/c BEGIN(INITIAL);\n<C>a INNER\n\\n ;\n<C><<EOF>> OPEN\n";
    shell.write("rules", rules);
    shell.run("lex2nfa rules -o nfa && fa2html nfa -o page.html").success();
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
    assert_eq!(shell.out(&format!("{} tokens < questions", script("verdicts"))), expected);
}
