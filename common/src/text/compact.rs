//! The notation of compact pictures, and how it is read.
//!
//! ```text
//! label   chain or chain or …, then perhaps the lines "(accept; else as 3)" and "(4–7)"
//! chain   step · step · …
//! step    "text"  |  "text"/i  |  choice  |  choice ×N
//! choice  list  |  list except list  |  (choice that begins with a name)
//! list    what a plain label has, and names such as ‹hex›
//! ```
//!
//! The first line in brackets describes the states inside a chain, and the second numbers the steps
//! of a trace. The key defines the names, one to a line: `‹hex› = 0-9,A-F,a-f`. It also
//! lists a letter that has more than two cases, as `k/i = K,k,K`.
//!
//! A state may have a *default*, written `else as 3`: on the symbols for which it has no arrow, it moves
//! as state 3 does.

use hashbrown::HashMap;

use super::codes::leading_code;
use super::{Atom, caption, cite};
use crate::automaton::{Alphabet, Diagnostic, Result, SymbolSet, Unit};

pub(crate) const OR: &str = " or ";
pub(crate) const THEN: &str = " · ";
pub(crate) const TIMES: &str = " ×";
pub(crate) const EXCEPT: &str = " except ";
pub(crate) const ANY_CASE: &str = "/i";
pub(crate) const ACCEPT: &str = "accept";
pub(crate) const ELSE_AS: &str = "else as ";
/// Breaks a long line of the key.
pub(crate) const CONTINUED: &str = "\n    ";

/// The symbols of one transition.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    included: Vec<Atom>,
    excluded: Vec<Atom>,
}

impl Choice {
    fn of(included: Vec<Atom>) -> Self {
        Self { included, excluded: Vec::new() }
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.included.iter().chain(&self.excluded)
    }

    pub fn has_empty_move(&self) -> bool {
        self.included.contains(&Atom::Empty)
    }

    pub fn symbols(&self, alphabet: &Alphabet) -> Result<SymbolSet> {
        let union = |atoms: &[Atom]| -> Result<SymbolSet> {
            let sets = atoms.iter().map(|atom| atom.symbols(alphabet));
            Ok(SymbolSet::union_of(&sets.collect::<Result<Vec<_>>>()?))
        };
        Ok(union(&self.included)?.minus(&union(&self.excluded)?))
    }
}

/// What the label of an arrow says.
#[derive(Debug, Default)]
pub(crate) struct Label {
    /// The paths that the arrow stands for. Each has its transitions in order, and how many times
    /// each stands in a row.
    pub chains: Vec<Vec<(Choice, usize)>>,
    /// Whether the states between the steps accept.
    pub accepts: bool,
    /// The name of the default of those states.
    pub default: Option<String>,
}

impl Label {
    /// Whether the label is one chain of the steps that are `meant`: for each, whether it has the empty move, and its symbols.
    pub fn is<'a>(
        &self,
        meant: impl IntoIterator<Item = (bool, &'a SymbolSet)>,
        alphabet: &Alphabet,
    ) -> bool {
        let mut meant = meant.into_iter();
        let [steps] = &self.chains[..] else { return false };
        let all_agree = steps.iter().all(|(choice, count)| {
            let Ok(symbols) = choice.symbols(alphabet) else { return false };
            (0..*count).all(|_| meant.next() == Some((choice.has_empty_move(), &symbols)))
        });
        all_agree && meant.next().is_none() && !self.accepts && self.default.is_none()
    }
}

/// The names that a picture defines.
pub(crate) struct Key {
    unit: Unit,
    names: HashMap<String, Vec<Atom>>,
}

impl Key {
    pub fn new(unit: Unit) -> Self {
        Self { unit, names: HashMap::new() }
    }

    /// Takes in the definitions among `lines`, and passes over the rest.
    pub fn define(&mut self, lines: &str) -> Result<()> {
        for line in lines.replace(CONTINUED, "").lines() {
            if let Some((name, list)) = line.split_once(" = ")
                && (is_name(name)
                    || name.strip_suffix(ANY_CASE).is_some_and(|it| it.chars().count() == 1))
            {
                self.names.insert(name.to_owned(), self.list(list)?);
            }
        }
        Ok(())
    }

    pub fn label(&self, text: &str) -> Result<Label> {
        let mut label = Label::default();
        let mut lines: Vec<&str> = text.lines().collect();
        while let [_, .., last] = lines[..]
            && let Some(note) = last.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
            && !note.starts_with('‹')
        {
            lines.pop();
            let (rest, default) = match note.split_once(ELSE_AS) {
                Some((rest, name)) => (rest, Some(name.to_owned())),
                None => (note, None),
            };
            let accepts = rest.starts_with(ACCEPT);
            if !accepts && !rest.is_empty() && !rest.starts_with(|it: char| it.is_ascii_digit()) {
                return Diagnostic::new(format!("cannot read the note {}", cite(last)))
                    .help("a note looks like (accept), (else as 3) or (accept; else as 3)")
                    .fail();
            }
            label.accepts |= accepts;
            label.default = default.or(label.default);
        }
        for chain in lines.join(" ").split(OR) {
            label.chains.push(self.chain(chain)?);
        }
        Ok(label)
    }

    fn chain(&self, text: &str) -> Result<Vec<(Choice, usize)>> {
        let mut steps = Vec::new();
        for step in text.split(THEN) {
            if let Some(choices) = self.string(step) {
                steps.extend(choices.into_iter().map(|choice| (choice, 1)));
            } else {
                let counted = step.rsplit_once(TIMES).and_then(|(choice, count)| {
                    Some((choice, count.parse().ok().filter(|&count: &usize| count > 0)?))
                });
                let (choice, count) = counted.unwrap_or((step, 1));
                steps.push((self.choice(choice)?, count));
            }
        }
        Ok(steps)
    }

    /// The symbols of `"text"` or `"text"/i`, which has at least two.
    fn string(&self, step: &str) -> Option<Vec<Choice>> {
        let folded = step.strip_suffix(ANY_CASE);
        let mut text = folded.unwrap_or(step).strip_prefix('"')?.strip_suffix('"')?;
        let mut choices = Vec::new();
        while let Some(first) = text.chars().next() {
            let length = match first {
                '\\' => leading_code(text).map_or(2, |(_, length)| length),
                _ => first.len_utf8(),
            };
            let (symbol, rest) = text.split_at_checked(length)?;
            text = rest;
            choices.push(Choice::of(match first {
                '\\' => vec![Atom::Class(symbol.to_owned())],
                '␣' => vec![Atom::Text(" ".to_owned())],
                _ if folded.is_some() && (first.is_lowercase() || first.is_uppercase()) => {
                    self.cases(symbol)
                }
                _ => vec![Atom::Text(symbol.to_owned())],
            }));
        }
        (choices.len() > 1 && self.unit != Unit::Symbol).then_some(choices)
    }

    /// What `letter` stands for in `"text"/i`. The key has it if that is more than its two cases.
    fn cases(&self, letter: &str) -> Vec<Atom> {
        let (upper, lower) = (letter.to_uppercase(), letter.to_lowercase());
        let defined = self.names.get(&format!("{lower}{ANY_CASE}")).cloned();
        defined.unwrap_or_else(|| vec![Atom::Text(upper), Atom::Text(lower)])
    }

    fn choice(&self, text: &str) -> Result<Choice> {
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let text = inner.filter(|inner| inner.starts_with('‹')).unwrap_or(text);
        Ok(match text.split_once(EXCEPT) {
            Some((included, excluded)) => {
                Choice { included: self.list(included)?, excluded: self.list(excluded)? }
            }
            None => Choice::of(self.list(text)?),
        })
    }

    fn list(&self, text: &str) -> Result<Vec<Atom>> {
        if text.trim().is_empty() {
            return Diagnostic::new("a label has a step without a symbol")
                .help("write ␣ for a space, and ε for the empty move")
                .fail();
        }
        if text == "any" && self.unit != Unit::Symbol {
            return Ok(vec![Atom::Class(r"[\s\S]".to_owned())]);
        }
        let items = caption::split(text, |letter| letter == ',');
        if !items.iter().any(|item| is_name(item)) {
            return caption::read(text, None);
        }
        let mut atoms = Vec::new();
        for item in items {
            if let Some(named) = self.names.get(item) {
                atoms.extend_from_slice(named);
            } else if is_name(item) {
                return Diagnostic::new(format!("the key does not define {}", cite(item)))
                    .help(format!("add a line such as \"{item} = a-z\" to the graph's label"))
                    .fail();
            } else {
                atoms.extend(caption::read(item, None)?);
            }
        }
        Ok(atoms)
    }
}

/// Whether `line` is one that only a compact picture has: the definition of a name, or the sentence that
/// explains `else as`, or the one that says that the states within a chain are not drawn.
pub(crate) fn is_legend(line: &str) -> bool {
    line.split_once(" = ").is_some_and(|(name, _)| is_name(name))
        || line.starts_with(ELSE_AS) && line.contains(", move as state ")
        || line.ends_with(" not drawn") && line.contains(", through ")
}

fn is_name(text: &str) -> bool {
    text.strip_prefix('‹').and_then(|rest| rest.strip_suffix('›')).is_some_and(|it| !it.is_empty())
}
