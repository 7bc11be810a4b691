//! The tokenizer against trying every rule on every length.

use regex::Regex;
use statepipe_common::Unit;
use statepipe_common::lex::{FindingKind, Lexer};
use statepipe_common::run::{TokenKind, Tokenizer};

use crate::random::{pattern, pick, seeds};
use crate::reference::{limits, minimal, words};

struct Rule {
    text: String,
    at_line_start: bool,
    head: Regex,
    tail: Regex,
}

impl Rule {
    fn random(rng: &mut fastrand::Rng, with_extras: bool) -> Self {
        let mut part =
            |depth| pattern(rng, depth, &["a", "b", "[ab]", ".", r"\n"], &["*", "+", "?", "{2}"]);
        let (head, tail) = (part(2), part(1));
        let (at_line_start, has_tail) =
            (with_extras && rng.u8(..5) == 0, with_extras && rng.u8(..3) == 0);
        let whole = |text: &str| Regex::new(&format!(r"\A(?:{text})\z")).unwrap();
        let text = format!(
            "{}{head}{}",
            if at_line_start { "^" } else { "" },
            if has_tail { format!("/{tail}") } else { String::new() }
        );
        Self {
            text,
            at_line_start,
            head: whole(&head),
            tail: whole(if has_tail { &tail } else { "" }),
        }
    }

    /// The length of the token, if the rule matches the whole of `text`.
    fn cut(&self, text: &str) -> Option<usize> {
        (1..=text.len())
            .rev()
            .find(|&cut| self.head.is_match(&text[..cut]) && self.tail.is_match(&text[cut..]))
    }
}

fn lexer(rules: &[Rule]) -> (String, Lexer) {
    let lines = rules.iter().enumerate().map(|(index, rule)| format!("{} R{index}\n", rule.text));
    let text = format!("%%\n{}", lines.collect::<String>());
    let lexer = Lexer::parse(&text, Unit::Byte, &limits(), &mut vec![]).unwrap();
    (text, lexer)
}

fn plain_tokens(rules: &[Rule], input: &str) -> Vec<(Option<String>, usize)> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < input.len() {
        let applies = |rule: &Rule| !rule.at_line_start || at == 0 || input[..at].ends_with('\n');
        let first = |end| {
            (rules.iter().enumerate().filter(|it| applies(it.1)))
                .find_map(|(index, rule)| Some((index, rule.cut(&input[at..end])?)))
        };
        let found = (at..=input.len()).rev().find_map(first);
        at += found.map_or(1, |(_, length)| length);
        tokens.push((found.map(|(index, _)| format!("R{index}")), at));
    }
    tokens
}

#[test]
fn tokens_are_the_longest_match_of_the_earliest_rule() {
    for mut rng in seeds(250) {
        let rules: Vec<_> = (0..rng.usize(1..5)).map(|_| Rule::random(&mut rng, true)).collect();
        let (text, lexer) = lexer(&rules);
        let nfa = lexer.into_nfa();
        let tokenizer =
            Tokenizer::new(&if rng.bool() { minimal(&nfa).into() } else { nfa }, &limits())
                .unwrap();
        // Long runs bring the memo of failures into play.
        let input: String = (0..12)
            .map(|_| pick(&mut rng, &["a", "b", "ab", "\n", "c", &"a".repeat(18)]).to_owned())
            .collect();
        let tokens = tokenizer.tokens(input.as_bytes()).map(|token| match token.kind {
            TokenKind::Named(name) => (Some(name.to_owned()), token.span.end),
            TokenKind::Unfollowed(cause) => panic!("{cause}"),
            TokenKind::Unmatched | TokenKind::Underflow => (None, token.span.end),
        });
        assert_eq!(tokens.collect::<Vec<_>>(), plain_tokens(&rules, &input), "{text}{input:?}");
    }
}

/// A rule for one word. The conditions are 0 and 1.
struct WordRule {
    condition: usize,
    at_line_start: bool,
    word: &'static str,
    is_skipped: bool,
    begin: Option<usize>,
}

#[test]
fn long_runs_of_tokens_keep_their_spans_across_skips_and_conditions() {
    const CONDITIONS: [&str; 2] = ["INITIAL", "OTHER"];
    const WORDS: [&str; 8] = ["a", "b", "\n", "aa", "ab", "b\n", "\na", "abba"];
    for mut rng in seeds(200) {
        let (mut rules, mut text) = (Vec::new(), "%x OTHER\n%%\n".to_owned());
        for (index, word) in WORDS.repeat(2).into_iter().enumerate() {
            let rule = WordRule {
                condition: index / WORDS.len(),
                at_line_start: rng.u8(..20) == 0,
                word,
                is_skipped: rng.u8(..3) == 0,
                begin: (rng.u8(..10) == 0).then(|| rng.usize(..2)),
            };
            let anchor = if rule.at_line_start { "^" } else { "" };
            let begin = rule.begin.map(|to| format!("BEGIN({}); ", CONDITIONS[to]));
            let action = if rule.is_skipped { ";".to_owned() } else { format!("return R{index};") };
            let (condition, begin) = (CONDITIONS[rule.condition], begin.unwrap_or_default());
            text += &format!("<{condition}>{anchor}{word:?} {{ {begin}{action} }}\n");
            rules.push(rule);
        }
        let input: String =
            (0..900).map(|_| pick(&mut rng, &["a", "a", "b", "\n"]).to_owned()).collect();

        let (mut expected, mut at, mut condition) = (Vec::new(), 0, 0);
        while at < input.len() {
            let applies = |(_, rule): &(usize, &WordRule)| {
                let is_placed = !rule.at_line_start || at == 0 || input[..at].ends_with('\n');
                rule.condition == condition && is_placed && input[at..].starts_with(rule.word)
            };
            let found = rules.iter().enumerate().filter(applies).max_by_key(|it| it.1.word.len());
            let end = at + found.map_or(1, |(_, rule)| rule.word.len());
            if !found.is_some_and(|(_, rule)| rule.is_skipped) {
                expected.push((found.map(|(index, _)| format!("R{index}")), at..end));
            }
            (at, condition) = (end, found.and_then(|(_, rule)| rule.begin).unwrap_or(condition));
        }

        let nfa = Lexer::parse(&text, Unit::Byte, &limits(), &mut vec![]).unwrap().into_nfa();
        let tokenizer = Tokenizer::new(&nfa, &limits()).unwrap();
        let tokens = tokenizer.tokens(input.as_bytes()).map(|token| match token.kind {
            TokenKind::Named(name) => (Some(name.to_owned()), token.span),
            TokenKind::Unfollowed(cause) => panic!("{cause}"),
            TokenKind::Unmatched | TokenKind::Underflow => (None, token.span),
        });
        assert_eq!(tokens.collect::<Vec<_>>(), expected, "{text}");
    }
}

#[test]
fn the_check_finds_just_the_rules_that_never_win() {
    let words: Vec<String> =
        words(&["a", "b", "c", "\n"], 5).iter().map(|word| word.concat()).collect();
    for mut rng in seeds(120) {
        let rules: Vec<_> = (0..3).map(|_| Rule::random(&mut rng, false)).collect();
        let (text, lexer) = lexer(&rules);
        let winners: Vec<_> = words
            .iter()
            .filter_map(|word| rules.iter().position(|rule| rule.cut(word).is_some()))
            .collect();
        let findings = lexer.check(&limits()).unwrap();
        let count = |kind| findings.iter().filter(|finding| finding.kind == kind).count();
        assert_eq!(
            count(FindingKind::Hidden),
            (0..3).filter(|index| !winners.contains(index)).count(),
            "{text}"
        );
        assert_eq!(
            count(FindingKind::Empty),
            rules.iter().filter(|rule| rule.head.is_match("")).count(),
            "{text}"
        );
    }
}
