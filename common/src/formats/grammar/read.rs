//! A grammar as text: `S -> aS | b`, or `<s> ::= "a" <s>`.

use hashbrown::HashSet;

use super::build::{Item, Rule, build, is_left_linear};
use super::rows::{Row, rows};
use crate::automaton::{Diagnostic, Nfa, Result, Unit};
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::labels::STAND_INS;
use crate::formats::raw::RawAutomaton;
use crate::formats::spelling::stated_unit;
use crate::formats::typed::headings::heading;
use crate::formats::typed::lines::{Line, lines};
use crate::text::caption::is_epsilon;
use crate::text::cite;
use crate::text::codes::leading_code;

/// This bounds the search for the longest name at each place.
const LONGEST_NAME: usize = 40;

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
const SIGNS_HELP: &str = "put | between alternatives, // before a remark, and a terminal in quotes";

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let all: Vec<Line> = lines(text).collect();
    let (rows, start) = rows(&all)?;
    if let (None, Some(first)) = (start, rows.first())
        && job.options.start.is_empty()
        && !first.left.starts_with('S')
        && rows.iter().any(|row| row.left == "S")
    {
        let readings =
            format!("the start may be {}, which has the first rule, or S", cite(first.left));
        job.doubt(first.line, readings, "give --start, or name it in a line such as `start: S`");
    }
    for line in &all {
        let has_rule = rows.binary_search_by_key(&line.number, |row| row.line).is_ok();
        let part = heading(&line.text).map_or("four-tuple", |heading| heading.part.description());
        job.assign(line.number, if has_rule { "rules" } else { part });
    }
    let unit = job.options.unit.or_else(|| stated_unit(text));
    let variables: HashSet<&str> = rows.iter().map(|row| row.left).collect();
    let mut reader = Reader {
        variables: &variables,
        options: job.options,
        has_words: unit == Some(Unit::Symbol),
        has_epsilon: rows.iter().any(|row| row.right.split('|').map(str::trim).any(is_epsilon)),
        takes_choices: false,
        doubts: Vec::new(),
        doubted: HashSet::new(),
    };
    let mut rules = reader.rules(&rows)?;
    // Where the signs cannot be terminals, since the grammar would not be regular, they stand for `|`.
    if is_left_linear(&rules).is_err() && !rows.iter().any(|row| row.right.contains('|')) {
        reader.takes_choices = true;
        rules = reader.rules(&rows)?;
    }
    let has_signs = !reader.doubts.is_empty();
    job.doubts.append(&mut reader.doubts);
    doubt_variable_without_rules(&rules, start.map(unbracketed), job);
    build(&rules, start.map(unbracketed), RawAutomaton::new(unit), job)
        .map_err(|error| if has_signs { error.map(|it| it.help(SIGNS_HELP)) } else { error })
}

fn doubt_variable_without_rules(rules: &[Rule], start: Option<&str>, job: &mut ReadJob) {
    let lefts: HashSet<&str> = rules.iter().map(|rule| rule.left.as_str()).collect();
    let used = rules.iter().flat_map(|rule| {
        rule.items().iter().filter_map(|item| match item {
            Item::Variable(name) => Some((name.as_str(), rule.line)),
            Item::Terminal(_) => None,
        })
    });
    let mut all = start.map(|name| (name, 0)).into_iter().chain(used);
    if let Some((name, line)) = all.find(|(name, _)| !lefts.contains(name)) {
        let readings =
            format!("{} has no rules, so it may be a terminal, or a dead end", cite(name));
        job.doubt(line, readings, format!("put a terminal in quotes, or add the rule {name} -> ∅"));
    }
}

fn unbracketed(name: &str) -> &str {
    name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)
}

/// Whether `text` is like `0-9` or `a-zA-Z`.
fn is_range_list(text: &str) -> bool {
    let is_range =
        |it: &[u8]| matches!(it, [low, b'-', high] if low < high && low.is_ascii_alphanumeric());
    !text.is_empty() && text.as_bytes().chunks(3).all(is_range)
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
                let cure = format!(
                    "give --epsilon '{word}' for the empty word, or put the terminal in quotes"
                );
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

struct Reader<'a> {
    variables: &'a HashSet<&'a str>,
    options: &'a ReadOptions,
    has_words: bool,
    /// Whether some rule has the usual sign for the empty word, so that no other sign is one.
    has_epsilon: bool,
    /// Whether the [`CHOICES`] part alternatives.
    takes_choices: bool,
    doubts: Vec<Diagnostic>,
    /// What the `doubts` are about. Each is reported once, at its first line.
    doubted: HashSet<Ambiguity>,
}

impl Reader<'_> {
    fn rules(&mut self, rows: &[Row]) -> Result<Vec<Rule>> {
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
        if is_stand_in(word)
            && !self.has_epsilon
            && items.is_empty()
            && self.options.leaves_open(word)
            && !rest[word.len()..].trim_start().starts_with(|it| it != '|')
        {
            self.doubt(Ambiguity::StandIn(word.to_owned()), line);
        }
        if word == "or" && !items.is_empty() && !self.has_words && rest != word {
            self.doubt(Ambiguity::Or, line);
        }
        if matches!(word, "--" | "/*" | ";;" | "(*") {
            self.doubt(Ambiguity::RemarkSign(word.to_owned()), line);
        }
        let mut at = 0;
        while let Some(first) = word.get(at..).and_then(|it| it.chars().next()) {
            let (tail, near) =
                (&rest[at..], &word[at..word.floor_char_boundary(at + LONGEST_NAME)]);
            let closed = |close: char| {
                tail[1..tail.floor_char_boundary(10 * LONGEST_NAME)]
                    .split_once(close)
                    .map(|it| it.0)
            };
            let mut prefixes = (1..=near.len()).rev().filter_map(|end| near.get(..end));
            let variable = prefixes.find(|name| self.variables.contains(name));
            at += match (first, variable) {
                ('\'' | '"', _) if let Some(quoted) = closed(first) => {
                    self.terminals(quoted, items);
                    quoted.len() + 2
                }
                ('[', _) if let Some(class) = closed(']').filter(|it| is_range_list(it)) => {
                    items.push(Item::Terminal(format!("[{class}]")));
                    class.len() + 2
                }
                ('<', _)
                    if let Some(name) =
                        closed('>').filter(|it| it.starts_with(char::is_alphanumeric)) =>
                {
                    items.push(Item::Variable(name.to_owned()));
                    name.len() + 2
                }
                (_, Some(name)) if !self.has_words || name == &word[at..] => {
                    items.push(Item::Variable(name.to_owned()));
                    name.len()
                }
                _ if self.has_words => {
                    self.terminals(&word[at..], items);
                    word.len() - at
                }
                _ => {
                    let is_known = self.options.known_symbols.contains(first.into());
                    if SIGNS.contains(first)
                        && !is_known
                        && !(is_stand_in(word) && items.is_empty())
                    {
                        self.doubt(Ambiguity::Punctuation(first), line);
                    }
                    let item =
                        if first.is_ascii_uppercase() { Item::Variable } else { Item::Terminal };
                    items.push(item(first.into()));
                    first.len_utf8()
                }
            };
        }
        at
    }

    fn terminals(&self, mut text: &str, items: &mut Vec<Item>) {
        while let Some(first) = text.chars().next() {
            let letter = leading_code(text).map_or(first.len_utf8(), |(_, length)| length);
            let terminal;
            (terminal, text) = text.split_at(if self.has_words { text.len() } else { letter });
            items.push(Item::Terminal(terminal.to_owned()));
        }
    }
}
