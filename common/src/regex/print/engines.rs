//! Symbols and their sets for the engines of other languages.

use std::fmt::Write;

use crate::automaton::{Alphabet, Limits, Result, Symbol, SymbolSet, Unit};
use crate::regex::compile::compile;
use crate::regex::options::Syntax;
use crate::regex::pattern::Pattern;
use crate::text::{cover_with_names, escape, is_visible, members_with};

/// What an engine may have names for. Those that it lacks are left out.
const NAMES: [&str; 12] = [
    r"\w", r"\d", r"\s", r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\p{N}", r"\p{Nd}", r"\p{M}", r"\p{P}",
    r"\p{S}", r"\p{Z}",
];

pub(super) struct Engine {
    syntax: Syntax,
    unit: Unit,
    dot: SymbolSet,
    names: Vec<(String, SymbolSet)>,
}

impl Engine {
    /// Asks the reader of the dialect what its names mean. `None` for the other syntaxes.
    pub fn new(syntax: Syntax, unit: Unit) -> Result<Option<Self>> {
        if !syntax.is_perl_like() || syntax == Syntax::Regex {
            return Ok(None);
        }
        let options = syntax.reader(unit);
        let meaning = |name: &str| {
            let nfa = compile(&[Pattern::new(name)], &options, &Limits::default(), &mut Vec::new());
            nfa.map(|nfa| nfa.symbols_in_use())
        };
        let named = |name: &&str| Some(((*name).to_owned(), meaning(name).ok()?));
        let names = NAMES.iter().filter_map(named).collect();
        Ok(Some(Self { syntax, unit, dot: meaning(".")?, names }))
    }

    /// One atom for `set`.
    pub fn set(&self, set: &SymbolSet) -> String {
        if let Some(symbol) = set.only() {
            let mut text = String::new();
            // JavaScript and PHP put patterns between slashes.
            let has_slashes = matches!(self.syntax, Syntax::JavaScript | Syntax::Pcre);
            let special = if has_slashes { r"\.+*?()|[]{}^$/" } else { r"\.+*?()|[]{}^$" };
            self.escape(&mut text, symbol, special);
            return text;
        }
        let rest = Alphabet::new(self.unit).whole_unit().minus(set);
        if rest.is_empty() {
            return r"[\s\S]".to_owned();
        }
        if *set == self.dot {
            return ".".to_owned();
        }
        let names: Vec<&(String, SymbolSet)> = self.names.iter().collect();
        let mut spellings = Vec::new();
        for (set, caret) in [(set, ""), (&rest, "^")] {
            if let Some((name, _)) = names.iter().find(|(_, named)| named == set) {
                let (letter, braces) = name.split_at(2);
                let opposite = letter.to_uppercase() + braces;
                spellings.push(if caret.is_empty() { name.clone() } else { opposite });
            }
            for (named, others) in [(String::new(), set.clone()), cover_with_names(set, &names)] {
                let listed = members_with(&others, |out, it| self.escape(out, it, r"\[]^-"));
                spellings.push(format!("[{caret}{named}{listed}]"));
            }
        }
        spellings.into_iter().min_by_key(|text| text.chars().count()).unwrap_or_default()
    }

    fn escape(&self, out: &mut String, symbol: Symbol, special: &str) {
        let written = match self.syntax {
            _ if symbol <= 0xFF || is_visible(symbol) => None,
            Syntax::Python => None,
            Syntax::JavaScript | Syntax::Java if symbol <= 0xFFFF => None,
            Syntax::JavaScript => Some(write!(out, r"\u{{{symbol:X}}}")),
            _ => Some(write!(out, r"\x{{{symbol:X}}}")),
        };
        match written {
            Some(written) => written.expect("a string takes any text"),
            None => escape(out, symbol, self.unit, special),
        }
    }
}
