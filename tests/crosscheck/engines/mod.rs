//! The dialects against their engines.
//!
//! An *oracle* reads a line for each pattern: its flags, its text and some words, each in hex, with
//! spaces between them. It answers `refused`, or with a character for each word: 1 if the whole
//! word matches, plus 2 if a search finds something, or `?` where the engine gave up.

mod reading;
mod words;
mod writing;

use statepipe_common::regex::{Options, Pattern, Syntax, compile};
use statepipe_common::run::Matcher;
use statepipe_common::{Limits, Nfa, Result};

use crate::shell_with;
use crate::support::ROOT;

struct Question {
    flags: String,
    pattern: String,
    words: Vec<String>,
}

fn compiled(syntax: Syntax, flags: &str, pattern: &str, search: bool) -> Result<Nfa> {
    let mut options = Options::default();
    (options.syntax, options.flags, options.search) = (syntax, flags.to_owned(), search);
    compile(&[Pattern::new(pattern)], &options, &Limits::default(), &mut Vec::new())
}

fn verdicts(nfa: &Nfa, words: &[String]) -> Vec<bool> {
    Matcher::new(nfa, &Limits::default()).unwrap().verdicts(words).collect()
}

/// For each question, `None` if the engine refuses the pattern, and else for each word whether it
/// matches whole and whether a search finds something.
type Answers = Vec<Option<Vec<Option<[bool; 2]>>>>;

fn ask(syntax: Syntax, questions: &[Question]) -> Answers {
    let here = format!("{ROOT}/tests/crosscheck/engines");
    let native = format!("c++ -Wall -Wextra -Werror '{here}/oracle.cc' -lpcre2-8 -lre2 && ./a.out");
    let (tool, command) = match syntax {
        Syntax::Python => ("python3", format!("python3 '{here}/oracle.py'")),
        Syntax::JavaScript => ("node", format!("node '{here}/oracle.js'")),
        Syntax::Java => {
            ("javac", format!("javac -Xlint -Werror -d . '{here}/Oracle.java' && java Oracle"))
        }
        Syntax::Pcre => ("c++", native),
        Syntax::Re2 => ("c++", native + " re2"),
        _ => return ask_grep(syntax, questions),
    };
    let shell =
        shell_with(tool, "python3, nodejs, default-jdk-headless, libpcre2-dev and libre2-dev");
    let hex = |text: &String| text.bytes().map(|byte| format!("{byte:02x}")).collect::<String>();
    let mut input = String::new();
    for Question { flags, pattern, words } in questions {
        input += &[flags, pattern].into_iter().chain(words).map(hex).collect::<Vec<_>>().join(" ");
        input.push('\n');
    }
    shell.write("questions", input);
    let verdict = |digit: char| digit.to_digit(4).map(|bits| [bits & 1 != 0, bits & 2 != 0]);
    let answer = |line: &str| (line != "refused").then(|| line.chars().map(verdict).collect());
    let answers: Answers = shell.out(&(command + " < questions")).lines().map(answer).collect();
    assert_eq!(answers.len(), questions.len());
    answers
}

/// A word with a line feed gets no answer.
fn ask_grep(syntax: Syntax, questions: &[Question]) -> Answers {
    let shell = shell_with("grep", "grep");
    let answer = |Question { flags, pattern, words }: &Question| {
        shell.write(
            "words",
            words.iter().map(|word| word.replace('\n', "") + "\n").collect::<String>(),
        );
        let mut lines = Vec::new();
        for how in ["x", ""] {
            let kind = if syntax == Syntax::Ere { 'E' } else { 'G' };
            let mut grep = std::process::Command::new("grep");
            grep.env("LC_ALL", "C.UTF-8").args([&format!("-an{kind}{how}{flags}"), "-e", pattern]);
            let output = grep.arg(shell.path("words")).output().unwrap();
            if output.status.code() == Some(2) {
                return None;
            }
            let number = |line: &str| line.split(':').next().unwrap().parse::<usize>().unwrap();
            lines.push(
                String::from_utf8_lossy(&output.stdout).lines().map(number).collect::<Vec<_>>(),
            );
        }
        let verdict = |(word, number): (&String, usize)| {
            (!word.contains('\n')).then(|| [0, 1].map(|how| lines[how].contains(&number)))
        };
        Some(words.iter().zip(1..).map(verdict).collect())
    };
    questions.iter().map(answer).collect()
}

#[track_caller]
fn expect_none(faults: &[String]) {
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(25)].join("\n")
    );
}
