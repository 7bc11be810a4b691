//! What each syntax calls the parts of an expression.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::engines::Engine;
use super::posix;
use crate::algorithms::terms::Count;
use crate::automaton::{Alphabet, Diagnostic, Remedy, Result, Symbol, SymbolSet, Unit, hint};
use crate::regex::options::Syntax;
use crate::text::{escape, shortest_class, textbook_symbol};

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

/// The most symbols in a set that the textbook syntaxes write as a union.
const LONGEST_UNION: usize = 64;

pub(super) struct Speller<'a> {
    pub alphabet: &'a Alphabet,
    pub syntax: Syntax,
    engine: Option<Engine>,
    /// Finding the shortest spelling of a class takes long, and a pattern has it many times.
    sets: RefCell<HashMap<SymbolSet, (String, Binding)>>,
}

impl<'a> Speller<'a> {
    pub fn new(alphabet: &'a Alphabet, syntax: Syntax) -> Result<Self> {
        let is_ours = matches!(syntax, Syntax::Regex | Syntax::Textbook | Syntax::Jflap);
        if alphabet.unit() == Unit::Symbol && !is_ours {
            return Diagnostic::new("this syntax cannot have whole words as its symbols")
                .help(hint!["use ", Remedy::Syntax.with("regex")])
                .fail();
        }
        Ok(Self {
            alphabet,
            syntax,
            engine: Engine::new(syntax, alphabet.unit())?,
            sets: RefCell::default(),
        })
    }

    /// Whether a search takes the first branch that matches, and not the longest.
    pub fn prefers_first_branch(&self) -> bool {
        self.engine.is_some()
    }

    /// The largest count that may stand round others whose product is `within`.
    pub fn largest_count(&self, within: u32) -> u32 {
        match self.syntax {
            Syntax::Re2 => (1000 / within).max(1),
            Syntax::Pcre => 65_535,
            Syntax::Ere | Syntax::Bre => 32_767,
            _ => u32::MAX,
        }
    }

    pub fn operator(&self, count: Count) -> String {
        let mut text = String::new();
        for letter in count.operator().chars() {
            if self.syntax == Syntax::Bre && "+?{}".contains(letter) {
                text.push('\\');
            }
            text.push(letter);
        }
        text
    }

    pub fn brackets(&self) -> [&'static str; 2] {
        match self.syntax {
            Syntax::Bre => [r"\(", r"\)"],
            _ if self.engine.is_some() => ["(?:", ")"],
            _ => ["(", ")"],
        }
    }

    /// The start and the end of the text. In some engines `$` also matches before a last line feed.
    pub fn anchors(&self) -> [&'static str; 2] {
        match self.syntax {
            Syntax::Python => [r"\A", r"\Z"],
            Syntax::Pcre | Syntax::Java => [r"\A", r"\z"],
            _ => ["^", "$"],
        }
    }

    /// What stands between concatenated parts. Words need a space.
    pub fn then(&self) -> &'static str {
        if self.alphabet.unit() == Unit::Symbol { " " } else { "" }
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.syntax, Syntax::Textbook | Syntax::Jflap)
    }

    pub fn or(&self) -> &'static str {
        match self.syntax {
            Syntax::Jflap => "+",
            Syntax::Bre => r"\|",
            _ => "|",
        }
    }

    pub fn empty_word(&self) -> &'static str {
        match self.syntax {
            Syntax::Regex => "()",
            Syntax::Ere | Syntax::Bre => "^$",
            Syntax::Textbook => "ε",
            Syntax::Jflap => "!",
            _ => "(?:)",
        }
    }

    pub fn nothing(&self) -> &'static str {
        match self.syntax {
            Syntax::Regex if self.alphabet.unit() != Unit::Symbol => r"[^\s\S]",
            Syntax::Ere => "a^",
            Syntax::Bre => r"a\(^\)",
            _ if self.engine.is_some() => r"[^\s\S]",
            _ => "∅",
        }
    }

    pub fn set(&self, set: &SymbolSet) -> Result<(String, Binding)> {
        if let Some(known) = self.sets.borrow().get(set) {
            return Ok(known.clone());
        }
        let spelled = self.spell(set)?;
        self.sets.borrow_mut().insert(set.clone(), spelled.clone());
        Ok(spelled)
    }

    fn spell(&self, set: &SymbolSet) -> Result<(String, Binding)> {
        let unit = self.alphabet.unit();
        if let Some(engine) = &self.engine {
            return Ok((engine.set(set), Binding::Atom));
        }
        if self.syntax.is_posix() {
            return Ok((posix::set(set, unit, self.syntax == Syntax::Bre)?, Binding::Atom));
        }
        Ok(match set.only() {
            Some(symbol) => (self.symbol(symbol), Binding::Atom),
            None if unit == Unit::Symbol || self.is_plain() && set.len() <= LONGEST_UNION => (
                set.iter().map(|symbol| self.symbol(symbol)).collect::<Vec<_>>().join(self.or()),
                Binding::Union,
            ),
            None => (shortest_class(set, unit), Binding::Atom),
        })
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let unit = self.alphabet.unit();
        let mut text = String::new();
        if self.is_plain() || unit == Unit::Symbol {
            return textbook_symbol(symbol, self.alphabet);
        }

        escape(&mut text, symbol, unit, r"\.+*?()|[{^$");
        text
    }
}
