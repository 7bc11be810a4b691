//! The dialects against their engines.
//!
//! An *oracle* reads a line for each pattern: its flags, its text and some words, each in hex, with
//! spaces between them. It answers `refused`, or with a character for each word: 1 if the whole
//! word matches, plus 2 if a search finds something, or `?` where the engine gave up. Given the
//! argument `spans`, those of Python, JavaScript and RE2 list the groups that each search finds, as JSON.

mod backtracking;
mod reading;
mod words;
mod writing;

use std::io::Write;

use statepipe_common::regex::{Options, Pattern, Syntax, compile};
use statepipe_common::run::Matcher;
use statepipe_common::{Limits, Nfa, Result};

use crate::shell_with;
use crate::support::{ROOT, Shell};

struct Question {
    flags: String,
    pattern: String,
    words: Vec<String>,
}

/// An engine as the system has it, or as `scripts/install-tools.sh` has it from conda-forge.
#[derive(Clone, Copy, Debug)]
struct Engine {
    syntax: Syntax,
    is_current: bool,
}

impl Engine {
    fn both(syntax: Syntax) -> [Self; 2] {
        [false, true].map(|is_current| Self { syntax, is_current })
    }

    fn of_system(syntax: Syntax) -> Self {
        Self { syntax, is_current: false }
    }

    /// Runs `command` with this engine's programs, headers and libraries first.
    fn out(self, shell: &Shell, command: &str) -> String {
        let folder = std::env::var("ENGINES").unwrap_or_default();
        let is_there = std::path::Path::new(&folder).join("bin").exists();
        assert!(is_there || !self.is_current, "run scripts/install-tools.sh and make crosscheck");
        let prefix = format!(
            "export PATH='{folder}/bin':$PATH CPATH='{folder}/include' LIBRARY_PATH='{folder}/lib' LD_RUN_PATH='{folder}/lib';"
        );
        shell.out(&format!("{} {command}", if self.is_current { &prefix } else { "" }))
    }

    /// For the engines whose versions differ.
    fn version(self) -> Option<String> {
        let command = match self.syntax {
            Syntax::Python => "python3 -V",
            Syntax::JavaScript => "node -v",
            Syntax::Java => "javac -version",
            Syntax::Pcre => "pcre2-config --version",
            _ => return None,
        };
        let text = self.out(&Shell::new(), command);
        Some(text.split_whitespace().last()?.to_owned())
    }
}

fn compiled(
    syntax: Syntax,
    version: &Option<String>,
    flags: &str,
    pattern: &str,
    search: bool,
) -> Result<Nfa> {
    let mut options = Options::default();
    (options.syntax, options.flags, options.search) = (syntax, flags.to_owned(), search);
    options.engine_version.clone_from(version);
    let mut limits = Limits::default();
    limits.max_states = 500_000;
    compile(&[Pattern::new(pattern)], &options, &limits, &mut Vec::new())
}

fn verdicts(nfa: &Nfa, words: &[String]) -> Vec<bool> {
    Matcher::new(nfa, &Limits::default()).unwrap().verdicts(words).collect()
}

/// For each question, `None` if the engine refuses the pattern, and else for each word whether it
/// matches whole and whether a search finds something.
type Answers = Vec<Option<Vec<Option<[bool; 2]>>>>;

fn ask(engine: Engine, questions: &[Question]) -> Answers {
    if matches!(engine.syntax, Syntax::Ere | Syntax::Bre) {
        return ask_grep(engine.syntax, questions);
    }
    let verdict = |digit: char| digit.to_digit(4).map(|bits| [bits & 1 != 0, bits & 2 != 0]);
    let answer = |line: &String| (line != "refused").then(|| line.chars().map(verdict).collect());
    oracle_lines(engine, "", questions).iter().map(answer).collect()
}

fn oracle_lines(engine: Engine, argument: &str, questions: &[Question]) -> Vec<String> {
    let here = format!("{ROOT}/tests/crosscheck/engines");
    let native = format!("c++ -Wall -Wextra -Werror '{here}/oracle.cc'");
    let java = format!("javac -Xlint -Werror -d . '{here}/Oracle.java' && java Oracle");
    let (tool, command) = match engine.syntax {
        Syntax::Python => ("python3", format!("python3 '{here}/oracle.py'")),
        Syntax::JavaScript => ("node", format!("node '{here}/oracle.js'")),
        Syntax::Java => ("javac", java),
        Syntax::Xsd => ("javac", java + " xsd"),
        Syntax::Ruby => ("ruby", format!("ruby -W0 '{here}/oracle.rb'")),
        Syntax::Pcre => ("c++", native + " -lpcre2-8 && ./a.out"),
        Syntax::Re2 => ("c++", native + " -DASK_RE2 -lre2 && ./a.out"),
        other => panic!("{other:?} has no oracle"),
    };
    let shell = shell_with(
        tool,
        "python3, nodejs, ruby, default-jdk-headless, libpcre2-dev and libre2-dev",
    );
    let hex = |text: &String| text.bytes().map(|byte| format!("{byte:02x}")).collect::<String>();
    let mut input = String::new();
    for Question { flags, pattern, words } in questions {
        input += &[flags, pattern].into_iter().chain(words).map(hex).collect::<Vec<_>>().join(" ");
        input.push('\n');
    }
    shell.write("questions", input);
    let output = engine.out(&shell, &format!("{command} {argument} < questions"));
    assert_eq!(output.lines().count(), questions.len());
    output.lines().map(String::from).collect()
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
fn expect_none(errors: &[String]) {
    assert!(
        errors.is_empty(),
        "{} errors:\n{}",
        errors.len(),
        errors[..errors.len().min(25)].join("\n")
    );
}

/// Appends an engine's answers to the file that `RECORD` names, if it names one.
fn record(
    engine: Engine,
    version: &Option<String>,
    question: &Question,
    answers: &[Option<[bool; 2]>],
    is_wanted: impl Fn(&String) -> bool,
) {
    let Ok(path) = std::env::var("RECORD") else { return };
    // The words that match whole, those that only a search finds, and the rest.
    let lists = [[true, true], [false, true], [false, false]].map(|kind| {
        let words =
            question.words.iter().zip(answers).filter(|it| *it.1 == Some(kind) && is_wanted(it.0));
        let mut words: Vec<&String> = words.map(|it| it.0).collect();
        words.sort_by_key(|word| word.chars().count());
        words.truncate(8);
        words
    });
    let Question { flags, pattern, .. } = question;
    let syntax = format!("{:?}", engine.syntax).to_lowercase();
    let row = serde_json::json!({
        "syntax": syntax, "version": version, "flags": flags, "pattern": pattern,
        "whole": lists[0], "part": lists[1], "none": lists[2],
    });
    let mut file = std::fs::File::options().append(true).create(true).open(path).unwrap();
    writeln!(file, "{row}").unwrap();
}
