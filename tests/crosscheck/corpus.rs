//! Other people's files, read where `$CORPUS` says.

use statepipe_common::Limits;
use statepipe_common::algorithms::Words;
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_common::run::Matcher;
use statepipe_common::text::spell;

use crate::support::{Shell, files, quoted, rows};

pub fn corpus(part: &str) -> String {
    let path = format!("{}/{part}", std::env::var("CORPUS").unwrap_or_default());
    assert!(std::path::Path::new(&path).exists(), "there is no {path}: set CORPUS to the corpus");
    path
}

#[test]
fn the_fowler_tests_agree_on_whether_a_pattern_matches() {
    let (shell, mut count) = (Shell::new(), 0);
    for file in files(corpus("regex")) {
        let document: toml::Table = std::fs::read_to_string(file).unwrap().parse().unwrap();
        for test in document["test"].as_array().unwrap() {
            let (text, is) = (|key| test[key].as_str().unwrap(), |key| test.get(key).is_some());
            let pattern = if is("anchored") {
                format!(r"\A(?:{})", text("regex"))
            } else {
                text("regex").to_owned()
            };
            let flags = if is("case-insensitive") { "-i" } else { "" };
            let haystack =
                if is("unescape") { unescaped(text("haystack")) } else { text("haystack").into() };
            shell.write("word", [haystack, vec![0]].concat());
            let code = i32::from(test["matches"].as_array().unwrap().is_empty());
            shell
                .run(&format!(
                    "re2nfa --search {flags} -- {} | nfa2dfa | dfamin | fasim -zq -f word",
                    quoted(&pattern)
                ))
                .code(code);
            count += 1;
        }
    }
    assert_eq!(count, 345);
}

fn unescaped(text: &str) -> Vec<u8> {
    let escape = regex::bytes::Regex::new(r"\\n|\\x(..)").unwrap();
    let byte = |found: &regex::bytes::Captures| {
        [found.get(1).map_or(b'\n', |hex| {
            u8::from_str_radix(str::from_utf8(hex.as_bytes()).unwrap(), 16).unwrap()
        })]
    };
    escape.replace_all(text.as_bytes(), byte).into_owned()
}

#[test]
fn real_patterns_agree_with_the_regex_crate_or_are_refused() {
    let (limits, mut rng) = (Limits::default(), fastrand::Rng::with_seed(0));
    let mut modest = limits.clone();
    modest.max_states = 2000;
    let text: String = files(corpus("patterns"))
        .iter()
        .map(|file| std::fs::read_to_string(file).unwrap() + "\n")
        .collect();
    for pattern in text.lines() {
        let oracle =
            |text: &str| regex::RegexBuilder::new(text).octal(true).size_limit(1 << 30).build();
        let nfa = match (
            compile(&[Pattern::new(pattern)], &Options::default(), &limits, &mut vec![]),
            oracle(pattern),
        ) {
            (Ok(nfa), Ok(_)) => nfa,
            // The crate has no look-around. The other engines judge that.
            (Ok(_), Err(error)) if error.to_string().contains("look-around") => continue,
            (Err(error), Ok(_)) if error.to_string().contains("backreferences") => continue,
            (Err(error), Ok(_)) if error.to_string().contains("pasted literal") => continue,
            (Err(error), Err(_)) if error.to_string().contains('^') => continue,
            (ours, theirs) => panic!("{pattern}: {:?} against {:?}", ours.err(), theirs.err()),
        };
        // Accepted words, and near misses made from them.
        let sample = Words::new(&nfa, .., &modest).sample(0).into_iter().flatten().take(20);
        let mut words: Vec<_> =
            Words::covering(&nfa).take(40).chain(sample).chain([vec![]]).collect();
        for word in words.clone().into_iter().filter(|word| !word.is_empty()) {
            let (at, other) = (rng.usize(..word.len()), u32::from(rng.u8(9..127)));
            words.extend(
                [&[][..], &[other], &[word[at]; 2]]
                    .map(|middle| [&word[..at], middle, &word[at + 1..]].concat()),
            );
        }
        let (oracle, matcher) =
            (oracle(&format!(r"\A(?:{pattern})\z")).unwrap(), Matcher::new(&nfa, &limits).unwrap());
        let words: Vec<_> = words
            .iter()
            .map(|word| String::from_utf8(spell(word, nfa.alphabet())).unwrap())
            .collect();
        for (word, accepted) in words.iter().zip(matcher.verdicts(&words)) {
            assert_eq!(accepted, oracle.is_match(word), "{pattern} on {word:?}");
        }
    }
}

/// For each kind of note on a row without figures: the exit code, and what a user must be told.
const NOTES: [(&str, i32, &[&str]); 14] = [
    ("no start or accepting", 2, &["--start", "--accept"]),
    ("weighted transducer", 2, &["weighted transducer"]),
    ("not valid DOT", 2, &["not valid DOT", "^"]),
    ("re2c", 2, &["re2c", "not understood"]),
    ("Ragel", 2, &["Ragel", "not understood"]),
    ("MONA", 2, &["MONA", "not understood"]),
    ("unusual spelling", 2, &["ambiguous", "--epsilon"]),
    ("no start is marked", 2, &["ambiguous", "--unit symbol"]),
    ("nested clusters", 0, &[]),
    ("no initial state", 2, &["no initial state"]),
    ("to JFLAP", 2, &["ambiguous", "to JFLAP"]),
    ("pushdown", 2, &["pushdown"]),
    ("Turing", 2, &["Turing"]),
    ("ran past", 0, &[]),
];

fn expected_results_hold(folder: &str, reader: &str) {
    let (shell, folder) = (Shell::new(), corpus(folder));
    for row in rows(format!("{folder}/expected.tsv")) {
        let [file, flags, states, words, note, ..] = &row[..] else { panic!("{row:?}") };
        let read = format!("{reader} {}/{file} {flags} -o a", quoted(&folder));
        if states.is_empty() {
            let (_, code, said) = NOTES.iter().find(|known| note.contains(known.0)).expect(note);
            shell.says(&read, *code, said);
        } else {
            assert_eq!(
                &shell.json(&format!("{read} && nfa2dfa a | dfamin"))["states"].to_string(),
                states,
                "{file}"
            );
        }
        if !words.is_empty() {
            shell.gives("fagen a --count --max-length 12", 0, &format!("{words}\n"));
        }
        if note.contains("ran past") {
            shell.out("nfa2dfa a --max-memory 100M -o /dev/null 2> log || grep -q -e --max- log");
            shell.out("fagen a --cover -n 20 | fasim -a a");
        }
    }
}

#[test]
fn drawings() {
    expected_results_hold("dot", "dot2fa");
}

#[test]
fn jflap_files() {
    expected_results_hold("jflap", "faconv");
}

#[test]
fn research_nfas() {
    expected_results_hold("nfa", "faconv");
}

#[test]
fn the_inclusion_problems_over_bits_come_out_as_they_are_named() {
    let (shell, folder) = (Shell::new(), corpus("bits"));
    for (name, code) in [("included", 0), ("not-included", 1)] {
        shell.out(&format!("faconv '{folder}/{name}-right.mata' -o right"));
        shell
            .run(&format!("faconv '{folder}/{name}-left.mata' | facmp --subset - right"))
            .code(code);
    }
    let facts = shell.json(&format!("faconv '{folder}/email.mata' | fainfo --json"));
    assert_eq!(facts["empty"], false);
}
