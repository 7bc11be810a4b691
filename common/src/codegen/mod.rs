//! A DFA as source code in C, Rust or Python.
//!
//! All the code rests on one function, `longest`, which runs the DFA from a state and returns the
//! last match. Only that function depends on the [`Style`]. What stands round it is fixed text, in
//! `templates/`, with a case for each rule.
//!
//! ```
//! use statepipe_common::algorithms::determinize;
//! use statepipe_common::regex::{self, Pattern};
//! use statepipe_common::{Limits, codegen};
//!
//! let limits = Limits::default();
//! let nfa = regex::compile(&[Pattern::new("[0-9]+")], &Default::default(), &limits, &mut vec![])?;
//! let c = codegen::write(&determinize(&nfa, &limits)?, &codegen::Options::default(), &limits)?;
//! assert!(c.contains("int matches("));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod branches;
mod c;
pub mod lex;
mod names;
mod program;
mod python;
mod rust;

use crate::algorithms::utf8::lenient_on_bytes;
use crate::automaton::{Dfa, Diagnostic, Limits, Remedy, Result, Unit, hint, named};
use crate::run::ByteTable;
use program::Program;

named! {
    /// A programming language.
    #[non_exhaustive]
    pub enum Language {
        /// C99.
        C = "c",
        /// Safe Rust, edition 2021 or later.
        Rust = "rust",
        /// Python 3.9 or later.
        Python = "python",
    }
}

named! {
    /// How the code holds the automaton.
    #[non_exhaustive]
    pub enum Style {
        /// A piece of code for each state. Python does not have it.
        Direct = "direct",
        /// A table, and a loop that walks it.
        Table = "table",
    }
}

/// The choices in [`write()`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The language.
    pub language: Language,
    /// The style. Without one, it is direct for a scanner of modest size, and else a table.
    pub style: Option<Style>,
    /// An identifier with which every name begins.
    pub prefix: Option<String>,
    /// Add a program that reads standard input.
    pub main: bool,
    /// Let a scanner give the line and the column of each token.
    pub positions: bool,
}

/// With more states, a compiler takes minutes over direct code.
const MOST_DIRECT_STATES: usize = 2000;

/// About how many bytes of text a cell of the table becomes, with the copies made on the way.
const CELL_BYTES: usize = 24;

/// One file of code: a scanner if `dfa` has rules, and else a function `matches`.
pub fn write(dfa: &Dfa, options: &Options, limits: &Limits) -> Result<String> {
    if dfa.alphabet.unit() == Unit::Symbol {
        return Diagnostic::new(
            "generated code reads characters or bytes, and this DFA reads whole words",
        )
        .help(hint![Remedy::Convert, " ", Remedy::To.with("csv"), " writes its table"])
        .fail();
    }
    if (options.language, options.style) == (Language::Python, Some(Style::Direct)) {
        return Diagnostic::new("Python has only the table style")
            .help("ask for that, or for no style")
            .fail();
    }
    dfa.check_actions()?;
    let table = if dfa.is_scanner() {
        ByteTable::new(dfa, limits)?
    } else {
        ByteTable::of(lenient_on_bytes(dfa, limits)?, limits)?
    };
    limits.check_memory(table.dfa.state_count() * (table.width + 8) * CELL_BYTES)?;
    // Branches win where the input is as predictable as source text. Other DFAs may see anything.
    let suits_direct = dfa.is_scanner() && table.dfa.state_count() <= MOST_DIRECT_STATES;
    let is_direct = options.style.map_or(suits_direct, |style| style == Style::Direct);
    let program = Program::new(table, dfa.alphabet.unit(), options)?;
    Ok(match options.language {
        Language::C => c::write(&program, is_direct),
        Language::Rust => rust::write(&program, is_direct),
        Language::Python => python::write(&program),
    })
}
