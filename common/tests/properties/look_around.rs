//! Look-around and atomic groups against a plain backtracking matcher.

use fastrand::Rng;
use statepipe_common::regex::{Options, Pattern, Syntax, compile};
use statepipe_common::run::Matcher;

use crate::random::{pick, seeds};
use crate::reference::{compiled, limits, words};

enum Tree {
    Class(&'static str),
    Then(Box<[Tree; 2]>),
    Or(Box<[Tree; 2]>),
    Star(Box<Tree>),
    Look { behind: bool, negated: bool, body: Box<Tree> },
    Atomic(Box<Tree>),
}

impl Tree {
    fn random(rng: &mut Rng, depth: u32, with_atomic: bool) -> Self {
        let kind = if depth == 0 { 0 } else { rng.u8(..9) };
        let (behind, negated) = (rng.bool() && !with_atomic, rng.bool());
        let mut part = || Self::random(rng, depth - 1, with_atomic);
        match kind {
            0 => Self::Class(pick(rng, &["a", "b", "ab", "abc"])),
            1..4 => Self::Then(Box::new([part(), part()])),
            4 => Self::Or(Box::new([part(), part()])),
            5 => Self::Star(Box::new(part())),
            6 | 7 if with_atomic => Self::Atomic(Box::new(part())),
            _ => Self::Look { behind, negated, body: Box::new(part()) },
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Class(letters) => format!("[{letters}]"),
            Self::Then(parts) => parts[0].text() + &parts[1].text(),
            Self::Or(parts) => format!("({}|{})", parts[0].text(), parts[1].text()),
            Self::Star(body) => format!("({})*", body.text()),
            Self::Look { behind, negated, body } => {
                let (side, sign) =
                    (if *behind { "<" } else { "" }, if *negated { '!' } else { '=' });
                format!("(?{side}{sign}{})", body.text())
            }
            Self::Atomic(body) => format!("(?>{})", body.text()),
        }
    }

    /// Where the matches from `at` end, in the order in which backtracking finds them.
    fn ends(&self, word: &[u8], at: usize) -> Vec<usize> {
        let only_if = |holds: bool, end| if holds { vec![end] } else { vec![] };
        match self {
            Self::Class(letters) => {
                only_if(word.get(at).is_some_and(|it| letters.as_bytes().contains(it)), at + 1)
            }
            Self::Then(parts) => {
                parts[0].ends(word, at).into_iter().flat_map(|it| parts[1].ends(word, it)).collect()
            }
            Self::Or(parts) => [parts[0].ends(word, at), parts[1].ends(word, at)].concat(),
            Self::Star(body) => {
                let go_on = |end| if end == at { vec![at] } else { self.ends(word, end) };
                body.ends(word, at).into_iter().flat_map(go_on).chain([at]).collect()
            }
            Self::Look { behind: false, negated, body } => {
                only_if(body.ends(word, at).is_empty() == *negated, at)
            }
            Self::Look { behind: true, negated, body } => {
                only_if((0..=at).any(|from| body.ends(word, from).contains(&at)) != *negated, at)
            }
            Self::Atomic(body) => body.ends(word, at).into_iter().take(1).collect(),
        }
    }

    fn takes(&self, word: &[u8], search: bool) -> bool {
        if search {
            (0..=word.len()).any(|from| !self.ends(word, from).is_empty())
        } else {
            self.ends(word, 0).contains(&word.len())
        }
    }
}

#[test]
fn look_around_is_exact() {
    let words = words(b"abc", 4);
    for mut rng in seeds(600) {
        let (tree, mut options) = (Tree::random(&mut rng, 4, false), Options::default());
        (options.syntax, options.search) =
            (pick(&mut rng, &[Syntax::Regex, Syntax::JavaScript]), rng.bool());
        let nfa = compiled(&tree.text(), &options);
        for (word, accepted) in
            words.iter().zip(Matcher::new(&nfa, &limits()).unwrap().verdicts(&words))
        {
            assert_eq!(accepted, tree.takes(word, options.search), "{} on {word:?}", tree.text());
        }
    }
}

#[test]
fn an_atomic_group_is_exact_or_refused_by_name() {
    let (words, mut exact) = (words(b"abc", 4), 0);
    for mut rng in seeds(600) {
        let (tree, mut options) = (Tree::random(&mut rng, 4, true), Options::default());
        (options.syntax, options.search) = (Syntax::Pcre, rng.bool());
        let text = tree.text();
        let nfa = match compile(&[Pattern::new(&text)], &options, &limits(), &mut vec![]) {
            Ok(nfa) => nfa,
            Err(error) => {
                assert!(error.to_string().contains("atomic"), "{error}");
                continue;
            }
        };
        exact += usize::from(text.contains("(?>"));
        for (word, accepted) in
            words.iter().zip(Matcher::new(&nfa, &limits()).unwrap().verdicts(&words))
        {
            assert_eq!(accepted, tree.takes(word, options.search), "{text} on {word:?}");
        }
    }
    assert!(exact > 100, "{exact}");
}
