//! Cutting the right side of a rule into alternatives, and those into variables and terminals.
//!
//! `aS | "if" <rest>` has two *alternatives*. Blanks part *words*, and a word may hold several
//! *items*: `aS` is the terminal `a` and the variable `S`. The longest name that has rules is a
//! variable, and so is any other capital.

use hashbrown::HashSet;

use super::build::{Item, Rule};
use super::rows::{Row, unbracketed};
use crate::automaton::{Diagnostic, Remedy, Result, Unit, hint};
use crate::formats::job::ReadOptions;
use crate::formats::labels::STAND_INS;
use crate::text::caption::is_epsilon;
use crate::text::cite;
use crate::text::codes::leading_code;

/// The longest name of a variable, in bytes. This bounds the search at each place.
const LONGEST_NAME: usize = 40;

/// The farthest that a closing quote or bracket is looked for, in bytes.
const LONGEST_ENCLOSED: usize = 400;

/// Whether some write `word` for the empty word, and others for terminals.
fn is_stand_in(word: &str) -> bool {
    match word {
        "empty" | "null" | "nil" => true,
        // In a grammar these have one reading: a variable, the empty word, and operators.
        "E" | "Λ" | "-" | "~" | "!" => false,
        _ => STAND_INS.contains(&word),
    }
}

/// What some write in place of `|`.
const CHOICES: [&str; 3] = ["/", "or", "+"];

/// Without quotes, these are more often punctuation than terminals.
const SIGNS: &str = ".,;/(…[{*+?#%";
pub(super) const SIGNS_HELP: &str =
    "put | between alternatives, // before a remark, and a terminal in quotes";

/// Whether `text` is like `0-9` or `a-zA-Z`.
fn is_range_list(text: &str) -> bool {
    let is_range = |chunk: &[u8]| matches!(chunk, [low, b'-', high] if low < high && low.is_ascii_alphanumeric());
    !text.is_empty() && text.as_bytes().chunks(3).all(is_range)
}

/// What stands between the first character of `text`, which is ASCII, and the next `close`.
fn enclosed(text: &str, close: char) -> Option<&str> {
    let (inner, _) = text[1..text.floor_char_boundary(LONGEST_ENCLOSED)].split_once(close)?;
    Some(inner)
}

/// Something on the right of a rule that has two readings.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Ambiguity {
    TrailingBar,
    StandIn(String),
    Or,
    RemarkSign(String),
    Punctuation(char),
}

impl Ambiguity {
    fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::TrailingBar => {
                Diagnostic::ambiguous("the last | may be followed by the empty word, or be a slip")
                    .help("write ε after it, or remove it")
            }
            Self::StandIn(word) => {
                let cure = hint![
                    "give ",
                    Remedy::Epsilon.with(format!("'{word}'")),
                    " for the empty word, or put the terminal in quotes"
                ];
                Diagnostic::ambiguous(format!("{word:?} may be the empty word, or a terminal"))
                    .help(cure)
            }
            Self::Or => {
                Diagnostic::ambiguous("\"or\" may stand for |, or be terminals").help(SIGNS_HELP)
            }
            Self::RemarkSign(word) => {
                Diagnostic::ambiguous(format!("{word:?} may begin a remark, or be terminals"))
                    .help("put # before a remark, or the terminals in quotes")
            }
            Self::Punctuation(sign) => {
                Diagnostic::ambiguous(format!("\"{sign}\" may be a terminal, or punctuation"))
                    .help(SIGNS_HELP)
            }
        }
    }
}

pub(super) struct Parser<'a> {
    rows: &'a [Row<'a>],
    variables: HashSet<&'a str>,
    options: &'a ReadOptions,
    /// Whether a terminal is a whole word, and not one character.
    has_words: bool,
    /// Whether some rule has the usual sign for the empty word, so that no other sign is one.
    has_epsilon: bool,
    /// Whether the [`CHOICES`] part alternatives.
    pub takes_choices: bool,
    pub doubts: Vec<Diagnostic>,
    /// What the `doubts` are about. Each is reported once, at its first line.
    doubted: HashSet<Ambiguity>,
}

impl<'a> Parser<'a> {
    pub fn new(rows: &'a [Row], unit: Option<Unit>, options: &'a ReadOptions) -> Self {
        let mut alternatives = rows.iter().flat_map(|row| row.right.split('|'));
        Self {
            rows,
            variables: rows.iter().map(|row| row.left).collect(),
            options,
            has_words: unit == Some(Unit::Symbol),
            has_epsilon: alternatives.any(|alternative| is_epsilon(alternative.trim())),
            takes_choices: false,
            doubts: Vec::new(),
            doubted: HashSet::new(),
        }
    }

    /// A rule for each alternative. The doubts of any earlier call are dropped.
    pub fn rules(&mut self) -> Result<Vec<Rule>> {
        let rows = self.rows;
        self.doubts.clear();
        self.doubted.clear();
        let mut rules = Vec::new();
        for (at, &Row { left, right, line }) in rows.iter().enumerate() {
            self.check_left(left, line)?;
            let goes_on = rows.get(at + 1).is_some_and(|next| next.left == left);
            if right.trim_end().ends_with('|') && !goes_on {
                self.doubt(Ambiguity::TrailingBar, line);
            }
            for right in self.alternatives(right, line) {
                rules.push(Rule { left: unbracketed(left).to_owned(), right, line });
            }
        }
        Ok(rules)
    }

    fn doubt(&mut self, ambiguity: Ambiguity, line: usize) {
        if self.doubted.insert(ambiguity.clone()) {
            self.doubts.push(ambiguity.diagnostic().on_line(line));
        }
    }

    /// `aB` on the left is a terminal and a variable, if `B` has rules.
    fn check_left(&self, left: &str, line: usize) -> Result<()> {
        let is_variable = |letter: char| self.variables.contains(&*letter.to_string());
        if left.chars().count() == 2
            && left.ends_with(is_variable)
            && left.starts_with(char::is_lowercase)
        {
            return Diagnostic::new(format!("the rule for {} is not regular", cite(left)))
                .on_line(line)
                .help("a regular grammar has one variable on the left")
                .fail();
        }
        Ok(())
    }

    fn alternatives(&mut self, right: &str, line: usize) -> Vec<Option<Vec<Item>>> {
        let mut rest = right.trim();
        rest = rest.strip_suffix(" ;").or(rest.strip_suffix('|')).unwrap_or(rest);
        let mut all = vec![Some(Vec::new())];
        while let Some(first) = rest.chars().next() {
            let word = rest.split([' ', '\t', '|']).next().unwrap_or_default();
            let mut length = word.len().max(first.len_utf8());
            let last = all.len() - 1;
            match (first, &mut all[last]) {
                ('|', _) => all.push(Some(Vec::new())),
                (_, Some(items)) if !items.is_empty() && self.is_choice(word, rest) => {
                    all.push(Some(Vec::new()));
                }
                (_, right) if word == "∅" => *right = None,
                (' ' | '\t', _) | (_, None) => {}
                (_, Some(items)) => length = self.word(rest, word, items, line),
            }
            rest = &rest[length..];
        }
        all
    }

    /// Whether `word`, which `rest` begins with, parts alternatives.
    fn is_choice(&self, word: &str, rest: &str) -> bool {
        self.takes_choices && !self.has_words && CHOICES.contains(&word) && rest != word
    }

    /// Adds the items in `word`, which `rest` begins with. Returns their length, which a quoted
    /// blank makes longer.
    fn word(&mut self, rest: &str, word: &str, items: &mut Vec<Item>, line: usize) -> usize {
        let is_empty =
            is_epsilon(word) || word == "Λ" || self.options.epsilon.as_deref() == Some(word);
        if is_empty && !self.variables.contains(word) {
            return word.len();
        }
        if let Some(ambiguity) = self.ambiguity(word, &rest[word.len()..], items.is_empty()) {
            self.doubt(ambiguity, line);
        }
        let mut at = 0;
        while let Some(first) = word.get(at..).and_then(|tail| tail.chars().next()) {
            let tail = &word[at..];
            if let Some(length) = self.enclosed_item(&rest[at..], items) {
                at += length;
            } else if let Some(name) = self.variable_at(tail) {
                items.push(Item::Variable(name.to_owned()));
                at += name.len();
            } else if self.has_words {
                self.terminals(tail, items);
                at = word.len();
            } else {
                // A stand-in at the front of an alternative has a doubt of its own.
                let may_be_empty_word = is_stand_in(word) && items.is_empty();
                let is_known = self.options.known_symbols.contains(first.into());
                if SIGNS.contains(first) && !is_known && !may_be_empty_word {
                    self.doubt(Ambiguity::Punctuation(first), line);
                }
                let item = if first.is_ascii_uppercase() { Item::Variable } else { Item::Terminal };
                items.push(item(first.into()));
                at += first.len_utf8();
            }
        }
        at
    }

    /// The other reading of a whole `word`. `is_first` says that it opens its alternative.
    fn ambiguity(&self, word: &str, after: &str, is_first: bool) -> Option<Ambiguity> {
        let is_last = matches!(after.trim_start().chars().next(), None | Some('|'));
        let is_open = !self.has_epsilon && self.options.leaves_open(word);
        match word {
            "or" if !is_first && !after.is_empty() && !self.has_words => Some(Ambiguity::Or),
            "--" | "/*" | ";;" | "(*" => Some(Ambiguity::RemarkSign(word.to_owned())),
            _ if is_stand_in(word) && is_first && is_last && is_open => {
                Some(Ambiguity::StandIn(word.to_owned()))
            }
            _ => None,
        }
    }

    /// Adds the `'terminals'`, `[a-z]` or `<variable>` that `text` begins with. Returns its length.
    fn enclosed_item(&self, text: &str, items: &mut Vec<Item>) -> Option<usize> {
        let inner = match text.chars().next()? {
            quote @ ('\'' | '"') => {
                let quoted = enclosed(text, quote)?;
                self.terminals(quoted, items);
                quoted
            }
            '[' => {
                let class = enclosed(text, ']').filter(|class| is_range_list(class))?;
                items.push(Item::Terminal(format!("[{class}]")));
                class
            }
            '<' => {
                let name =
                    enclosed(text, '>').filter(|name| name.starts_with(char::is_alphanumeric))?;
                items.push(Item::Variable(name.to_owned()));
                name
            }
            _ => return None,
        };
        Some(inner.len() + 2)
    }

    /// The longest variable that `text` begins with. Among words, it has to be all of it.
    fn variable_at<'t>(&self, text: &'t str) -> Option<&'t str> {
        let mut prefixes =
            (1..=text.len().min(LONGEST_NAME)).rev().filter_map(|end| text.get(..end));
        let name = prefixes.find(|name| self.variables.contains(name))?;
        (!self.has_words || name == text).then_some(name)
    }

    fn terminals(&self, mut text: &str, items: &mut Vec<Item>) {
        while let Some(first) = text.chars().next() {
            let letter = leading_code(text).map_or(first.len_utf8(), |(_, length)| length);
            let (terminal, rest) = text.split_at(if self.has_words { text.len() } else { letter });
            items.push(Item::Terminal(terminal.to_owned()));
            text = rest;
        }
    }
}
