//! What every reader is given.

use super::format::Format;
use crate::automaton::{Diagnostic, Limits, SymbolSet, Unit};

/// What a file may leave open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. Without one, it is detected.
    pub format: Option<Format>,
    /// What a label reads. Without one, that is characters unless some label is a whole word.
    pub unit: Option<Unit>,
    /// A further spelling of the empty move.
    pub epsilon: Option<String>,
    /// In JFLAP's files, take `0,1` for two transitions.
    pub split_commas: bool,
    /// The text of OpenFst's symbol table, for [`Format::Att`].
    pub symbols: Option<String>,
    /// The start states, in place of the file's. An item may be a list with commas.
    pub start: Vec<String>,
    /// The same for the accepting states.
    pub accept: Vec<String>,
    /// Characters that are known to be symbols, and so cannot stand for the empty move.
    #[doc(hidden)]
    pub known_symbols: SymbolSet,
}

impl ReadOptions {
    /// Whether nothing tells if `sign`, which some courses write for the empty move, is a symbol.
    pub(super) fn leaves_open(&self, sign: &str) -> bool {
        let is_known = sign.parse::<char>().is_ok_and(|it| self.known_symbols.contains(it.into()));
        self.epsilon.is_none() && !is_known
    }
}

pub(super) fn roles_are_fixed() -> Diagnostic {
    Diagnostic::new("this format always says which states start and accept")
        .help("leave out --start and --accept, or convert to a table first")
}

pub(super) struct Context<'a> {
    pub options: &'a ReadOptions,
    pub limits: &'a Limits,
    /// Each is an assumption that could change the language.
    pub warnings: &'a mut Vec<Diagnostic>,
    /// What each line was taken for, by its number, if someone has asked.
    pub roles: Option<&'a mut Vec<(usize, &'static str)>>,
}

impl<'a> Context<'a> {
    pub fn new(
        options: &'a ReadOptions,
        limits: &'a Limits,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self { options, limits, warnings, roles: None }
    }

    pub fn reborrow(&mut self) -> Context<'_> {
        let Self { options, limits, warnings, roles } = self;
        Context { options, limits, warnings, roles: roles.as_deref_mut() }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    pub fn assign(&mut self, line: usize, role: &'static str) {
        if let Some(roles) = &mut self.roles {
            roles.push((line, role));
        }
    }
}
