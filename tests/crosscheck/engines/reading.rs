//! A pattern has the language that its engine gives it.

use fastrand::Rng;
use statepipe_common::regex::Syntax;

use super::{Engine, Question, ask, compiled, expect_none, record, verdicts, words};
use crate::corpus::corpus;
use crate::random::{pick, seeds};

/// What a refusal may name when the engine takes the pattern.
const CAUSES: [&str; 13] = [
    // Java takes escapes and classes that the standard does not have.
    "XML Schema",
    "ambiguous",
    "a repeat of a repeat",
    "cannot read the property",
    "cannot read the reference",
    "refers to no group",
    "has no groups that open with",
    "must have a greatest length",
    "nothing to repeat",
    "not supported",
    "back-reference",
    "not regular",
    "--max-",
];

/// Whether docs/dialects.md lists this as a difference.
fn is_known_difference(syntax: Syntax, question: &Question, word: &str) -> bool {
    let has = |part| question.pattern.contains(part);
    let has_pairs = word.chars().any(|letter| letter.len_utf16() == 2);
    match syntax {
        Syntax::Re2 => has(r"\B") && !word.is_ascii(),
        Syntax::Java => has_pairs && (has("(?<") || has("(?!") || has(r"\B")),
        Syntax::JavaScript => {
            has_pairs
                && question.flags.contains(['u', 'v'])
                && (has("(?<!") || has("(?!") || has(r"\B"))
        }

        Syntax::Xsd => [r"\c", r"\C", r"\i", r"\I"].into_iter().any(has) && !word.is_ascii(),
        _ => false,
    }
}

/// Returns the share of the engine's patterns that compile.
fn agree(engine: Engine, patterns: Vec<(String, String)>, is_recorded: bool) -> f64 {
    let (mut rng, syntax, version) = (Rng::with_seed(0), engine.syntax, engine.version());
    let (mut questions, mut ours) = (Vec::new(), Vec::new());
    for (flags, pattern) in patterns {
        let both = compiled(syntax, &version, &flags, &pattern, false)
            .and_then(|whole| Ok([whole, compiled(syntax, &version, &flags, &pattern, true)?]));
        let words = match &both {
            Ok(both) => both.iter().flat_map(|nfa| words::near(nfa, &mut rng)).collect(),
            Err(_) => Vec::new(),
        };
        ours.push(both.map(|both| both.map(|nfa| verdicts(&nfa, &words))));
        questions.push(Question { flags, pattern, words });
    }
    let (mut errors, mut valid, mut compared) = (Vec::new(), 0, 0);
    for ((question, theirs), ours) in questions.iter().zip(ask(engine, &questions)).zip(ours) {
        let name = format!("/{}/{}", question.pattern, question.flags);
        valid += u32::from(theirs.is_some());
        match (ours, theirs) {
            (Ok(_), None) if syntax == Syntax::Xsd => errors.push(format!("only we take {name}")),
            // A pattern that cannot run has no language to differ from.
            (_, None) => {}
            (Err(error), Some(_)) => {
                let error = error.to_string();
                if !CAUSES.iter().any(|cause| error.contains(cause)) {
                    errors
                        .push(format!("only we refuse {name}: {}", error.lines().next().unwrap()));
                }
            }
            (Ok([whole, found]), Some(theirs)) => {
                compared += 1;
                if is_recorded {
                    let is_plain = |word: &String| !is_known_difference(syntax, question, word);
                    record(engine, &version, question, &theirs, is_plain);
                }
                for (at, word) in question.words.iter().enumerate() {
                    let ours = [whole[at], found[at]];
                    if theirs[at].is_some_and(|theirs| theirs != ours)
                        && !is_known_difference(syntax, question, word)
                    {
                        errors.push(format!("{name} on {word:?}: we say {ours:?}"));
                        break;
                    }
                }
            }
        }
    }
    println!(
        "{syntax:?} {version:?}: {compared} of the engine's {valid} patterns compile, of {}",
        questions.len()
    );
    expect_none(&errors);
    f64::from(compared) / f64::from(valid)
}

/// The flags and the text of each pattern in a file of the corpus.
pub fn real_patterns(name: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(corpus(&format!("dialects/{name}.jsonl"))).unwrap();
    let row = |line| {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        ["flags", "pattern"].map(|key| row[key].as_str().unwrap().to_owned()).into()
    };
    text.lines().map(row).collect()
}

#[test]
fn real_python_patterns() {
    for engine in Engine::both(Syntax::Python) {
        assert!(agree(engine, real_patterns("python"), false) >= 0.97);
    }
}

#[test]
fn real_javascript_patterns() {
    for engine in Engine::both(Syntax::JavaScript) {
        assert!(agree(engine, real_patterns("javascript"), false) >= 0.97);
    }
}

#[test]
fn real_java_patterns() {
    for engine in Engine::both(Syntax::Java) {
        assert!(agree(engine, real_patterns("java"), false) >= 0.97);
    }
}

#[test]
fn real_pcre_patterns() {
    for engine in Engine::both(Syntax::Pcre) {
        assert!(agree(engine, real_patterns("pcre"), false) >= 0.9);
    }
}

#[test]
fn real_patterns_in_re2() {
    assert!(agree(Engine::of_system(Syntax::Re2), real_patterns("java"), false) >= 0.97);
}

/// Atoms of any dialect. Each engine refuses some.
const ATOMS: &str = r"a a a b b k s é 😀 . . ^ $ \d \D \w \W \s \S \b \B \A \Z \z \n \r \h \H \v \V \R \N \e
    \< \- \_ { } ] a{ a{,2} a{1 \x41 \x{41} \u0041 \u{41} \0 \033 \101 \8 \cJ \Qa.\E \p{L} \pL \p{Lu} \P{Ll}
    \p{Greek} \p{IsLatin} \p{Script=Latin} \p{Alpha} \p{Punct} [ab] [^a] [a-c] [^\W\d] [\s\S] [] [^] []a] [^]a]
    [\b] [[a]b] [a&&b] [\w&&[^a]] [a--b] [+--] [\d-z] [a-] [[:alpha:]] [[:^digit:]] [😀] [^😀] [\Q]\E] (?#c) #
    a{01} a{,} \1 \1 \2 \k<n> (?P=m) (?1) \g<n> \g{-1} ([ab]) (a|bb?) (?<n>[ak]) [\w--[a]] [[:word:]] [[:upper:]] [[:xdigit:]]
    [a[:digit:]\E-k] (?[\w-[a]]) (?[![ab]&\p{L}^[k]]) \K";

const OPENINGS: &str = "( ( (?: (?: (?= (?! (?<= (?<! (?> (?i: (?s: (?m: (?-i: (?x: ((?i) (?<n> (?P<m> (?| (?a: (?aW: (?u: (a(?i) (?xxx:";

const REPEATS: &str = "* + ? *? +? {2} {1,2} {0} {2,} *+ ++ ?+ {,2} {2}? {1,2}+";

const POSIX_ATOMS: &str = r"a a a b b k é . ^ $ \w \W \s \S \b \B \< \> \` \' \. \* a{ } + ? | a{,2} [ab] [^a]
    [a-c] []a] [^]a] [\w] [a-] [[:alpha:]] [[:digit:][:space:]] [[:upper:]] [[:punct:]] [[.a.]] [[=a=]]";

const SCHEMA_ATOMS: &str = r"a a a b b k é . ^ $ \d \D \w \W \s \S \. \- \n [ab] [^a] [a-c] [a-z-[b]] [^a-[k]]
    [\w-[a-c-[b]]] [\d\s] [-a] [a-] \p{L} \P{Lu} \p{IsBasicLatin}";

struct Grammar {
    atoms: &'static str,
    openings: &'static str,
    repeats: &'static str,
    or: &'static str,
    close: &'static str,
}

impl Grammar {
    const PERL: Self =
        Self { atoms: ATOMS, openings: OPENINGS, repeats: REPEATS, or: "|", close: ")" };
    const ERE: Self =
        Self { atoms: POSIX_ATOMS, openings: "(", repeats: "* + ? {2} {1,2}", ..Self::PERL };
    const XSD: Self = Self { atoms: SCHEMA_ATOMS, ..Self::ERE };
    const BRE: Self = Self {
        atoms: POSIX_ATOMS,
        openings: r"\(",
        repeats: r"* \+ \? \{2\} \{1,2\}",
        or: r"\|",
        close: r"\)",
    };

    fn pattern(&self, rng: &mut Rng, depth: u32) -> String {
        let one_of = |rng: &mut Rng, list: &'static str| {
            pick(rng, &list.split_whitespace().collect::<Vec<_>>())
        };
        let kind = if depth == 0 { 0 } else { rng.u8(..9) };
        let is_blank = rng.u8(..40) == 0;
        let mut part = || self.pattern(rng, depth - 1);
        match kind {
            0 if is_blank => pick(rng, &[" ", "[ b]", "a{1, 2}", r"\x{ 41 }"]).to_owned(),
            0 => one_of(rng, self.atoms).to_owned(),
            1..4 => part() + &part(),
            4 => part() + self.or + &part(),
            5 => self.pattern(rng, 0) + one_of(rng, self.repeats),
            _ => {
                let inner = part();
                let repeat = if kind == 6 { one_of(rng, self.repeats) } else { "" };
                [one_of(rng, self.openings), &inner, self.close, repeat].concat()
            }
        }
    }
}

/// Each of `flags` is set in a quarter of the patterns, and the `prefix` stands before as many.
fn random_patterns(engines: &[Engine], grammar: &Grammar, flags: &str, prefix: &str, count: u64) {
    let one = |mut rng: Rng| {
        let (depth, prefix) = (rng.u32(..4), if rng.u8(..4) == 0 { prefix } else { "" });
        let flags = flags.chars().filter(|_| prefix.is_empty() && rng.u8(..4) == 0).collect();
        (flags, prefix.to_owned() + &grammar.pattern(&mut rng, depth))
    };
    for &engine in engines {
        assert!(agree(engine, seeds(count).map(one).collect(), false) > 0.8);
    }
}

#[test]
fn random_python_patterns() {
    random_patterns(&Engine::both(Syntax::Python), &Grammar::PERL, "imsxa", "", 2000);
}

#[test]
fn random_javascript_patterns() {
    random_patterns(&Engine::both(Syntax::JavaScript), &Grammar::PERL, "imsuv", "", 3000);
}

#[test]
fn random_java_patterns() {
    random_patterns(&Engine::both(Syntax::Java), &Grammar::PERL, "imsxudU", "", 2000);
}

#[test]
fn random_pcre_patterns() {
    random_patterns(&Engine::both(Syntax::Pcre), &Grammar::PERL, "imsx", "(*UCP)", 2000);
    random_patterns(&Engine::both(Syntax::Pcre), &Grammar::PERL, "n", "(*UTF8)(*UCP)(?i)", 1000);
}

#[test]
fn random_re2_patterns() {
    random_patterns(&[Engine::of_system(Syntax::Re2)], &Grammar::PERL, "ims", "", 2000);
}

#[test]
fn random_grep_patterns() {
    random_patterns(&[Engine::of_system(Syntax::Ere)], &Grammar::ERE, "i", "", 400);
    random_patterns(&[Engine::of_system(Syntax::Bre)], &Grammar::BRE, "i", "", 400);
}

#[test]
fn random_ruby_patterns() {
    random_patterns(&Engine::both(Syntax::Ruby), &Grammar::PERL, "imx", "", 2000);
}

#[test]
fn random_schema_patterns() {
    random_patterns(&[Engine::of_system(Syntax::Xsd)], &Grammar::XSD, "", "", 400);
}

/// What has changed between versions, and what goes beyond plain regular expressions.
const CHOSEN: [(Syntax, &str); 7] = [
    (
        Syntax::Python,
        r#"a\z \B (?!\B).? (['"]).*?\1 (a)?b\1 (?P<q>[ab]{2})-(?P=q) (?i)([ks])\1 (?:(a)|b)+\1"#,
    ),
    (
        Syntax::JavaScript,
        r"(?i:a)b i/(?-i:a)b v/[\p{L}--[a-z]] v/[[a-k]&&\p{Ll}] iv/\P{Lu} iu/\P{Lu} v/[^\w--\d] (a)?b\1 (?:(a)|b)+\1 \1(a) (?<q>a|b)(?!\k<q>).",
    ),
    (Syntax::Java, r"\bé a\b. U/\bé .\B. (a|b)\1\11 (?>(a|ab))\1"),
    (
        Syntax::Pcre,
        r"a{,2} a{1,_2} (*UCP)\w+ (*UCP)a\b. (?i)\p{Lu} .*(?<=ab?)k (*UCP)(?a)\w (*UCP)(?aD)\d\w (?[\p{L}-[a-k]]) (?ir)[ké] (?ir)(?^i)s (?xxx)[a_b] (?xx)[_^a] (*UTF8)é [s[:digit:]\E-H] (a|bk)(?1) (?&d)k(?(DEFINE)(?<d>\d)) (?|(a)|(b))\1",
    ),
    (Syntax::Re2, "a{01} a{1,02} a{0}"),
    (
        Syntax::Ruby,
        r"^a$ m/a.b \h{2}? a{1,2}+a a(?i)b|k \w\b. [[:alpha:]&&[^a]] (?<d>\d)-\g<d> \u{61_62}+ [\u{61_63}-e] \303\251+ [\xC3\251] i/class i/office i/sssts? i/αι i/[\w.]+ i/[^\w]",
    ),
    (Syntax::Xsd, r"[0-9-[5]] ^a$ \i\c* [^a-[k]]{2} \w+"),
];

/// In the list, flags stand before a slash, and `_` is a blank.
#[test]
fn chosen_patterns() {
    for (syntax, list) in CHOSEN {
        let split = |text: &str| {
            let (flags, pattern) = text.split_once('/').unwrap_or(("", text));
            (flags.to_owned(), pattern.replace('_', " "))
        };
        let engines = Engine::both(syntax);
        for engine in &engines[..if matches!(syntax, Syntax::Re2 | Syntax::Xsd) { 1 } else { 2 }] {
            assert!(agree(*engine, list.split(' ').map(split).collect(), true) >= 1.0);
        }
    }
}

/// Each ASCII character after a backslash, with what may follow it, alone and in a class.
fn every_escape(engines: &[Engine], least_share: f64) {
    let tails =
        ["", "1", "41", "101", "0041", "a", "?", "{41}", "{2}", "{L}", "{U+41}", "<1>", "-a"];
    let mut patterns = Vec::new();
    for letter in '!'..='~' {
        for tail in tails {
            for pattern in [format!(r"(a)\{letter}{tail}"), format!(r"[\{letter}{tail}]")] {
                patterns.push((String::new(), pattern));
            }
        }
    }
    // PCRE takes these for letters, by an oversight that it keeps.
    patterns.retain(|(_, pattern)| !pattern.starts_with(r"[\g") && !pattern.starts_with(r"[\k"));
    for &engine in engines {
        assert!(agree(engine, patterns.clone(), false) > least_share);
    }
}

#[test]
fn every_ruby_escape() {
    every_escape(&Engine::both(Syntax::Ruby), 0.9);
}

#[test]
fn every_pcre_escape() {
    every_escape(&Engine::both(Syntax::Pcre), 0.9);
}

#[test]
fn every_schema_escape() {
    every_escape(&[Engine::of_system(Syntax::Xsd)], 0.5);
}

/// Each class of up to four of the signs that XML Schema has rules for.
#[test]
fn every_short_schema_class() {
    let signs = ["a", "c", "-", "^", "[", "]", r"\d", r"\-", "[b]"];
    let mut insides = vec![String::new()];
    for index in 0..1 + 9 + 81 + 729 {
        insides.extend(signs.map(|sign| insides[index].clone() + sign));
    }
    let patterns = insides.iter().map(|inside| (String::new(), format!("[{inside}]"))).collect();
    assert!(agree(Engine::of_system(Syntax::Xsd), patterns, false) > 0.9);
}
