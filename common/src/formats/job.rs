//! The job of reading one file: what the caller asks for, and what the reader has to say.

use super::format::Format;
use crate::automaton::{Diagnostic, Hint, Limits, Remedy, Result, SymbolSet, Unit, hint};

/// What a file may leave open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. Without one, it is detected.
    pub format: Option<Format>,
    /// What a label reads. Without one, that is characters unless some label is a whole word.
    pub unit: Option<Unit>,
    /// A further spelling of the empty move. Any text, even none, says that no other sign is one.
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
    pub known_symbols: SymbolSet,
}

impl ReadOptions {
    /// Whether they say which states start or accept.
    pub(super) fn has_roles(&self) -> bool {
        !self.start.is_empty() || !self.accept.is_empty()
    }

    /// Whether they say what some labels mean.
    pub(super) fn relabels(&self) -> bool {
        self.unit.is_some() || self.epsilon.is_some()
    }

    /// Whether nothing tells if `sign`, which some courses write for the empty move, is a symbol.
    pub(super) fn leaves_open(&self, sign: &str) -> bool {
        let is_known = sign.parse::<char>().is_ok_and(|it| self.known_symbols.contains(it.into()));
        self.epsilon.is_none() && !is_known
    }
}

pub(super) fn roles_are_fixed() -> Diagnostic {
    Diagnostic::new("this format always says which states start and accept").help(hint![
        "leave out ",
        Remedy::Start,
        " and ",
        Remedy::Accept,
        ", or convert to a table first"
    ])
}

/// The largest number of doubts that are reported for one file.
const MOST_DOUBTS: usize = 5;

/// The options and limits for one file, and the warnings, doubts and roles found in it so far.
pub(super) struct ReadJob<'a> {
    pub options: &'a ReadOptions,
    pub limits: &'a Limits,
    /// Advice on a file that has one reading.
    pub warnings: &'a mut Vec<Diagnostic>,
    /// The places that have several readings. Reading goes on, since a later error may be the cause.
    pub doubts: &'a mut Vec<Diagnostic>,
    /// What each line was taken for, by its number, if someone has asked.
    pub roles: Option<&'a mut Vec<(usize, &'static str)>>,
}

impl ReadJob<'_> {
    /// The result of `read`, unless that has found the file ambiguous.
    pub fn run<T>(
        options: &ReadOptions,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
        roles: Option<&mut Vec<(usize, &'static str)>>,
        read: impl FnOnce(&mut ReadJob) -> Result<T>,
    ) -> Result<T> {
        let mut doubts = Vec::new();
        let result = read(&mut ReadJob { options, limits, warnings, doubts: &mut doubts, roles })?;
        if doubts.is_empty() {
            return Ok(result);
        }
        doubts.truncate(MOST_DOUBTS);
        doubts.remove(0).followed_by(doubts).fail()
    }

    pub fn reborrow(&mut self) -> ReadJob<'_> {
        let Self { options, limits, warnings, doubts, roles } = self;
        ReadJob { options, limits, warnings, doubts, roles: roles.as_deref_mut() }
    }

    /// Has the file refused, with the `readings` of a line and the `cure`. Line 0 is the whole file.
    pub fn doubt(&mut self, line: usize, readings: impl Into<String>, cure: impl Into<Hint>) {
        self.doubts.push(Diagnostic::ambiguous(readings).on_line(line).help(cure));
    }

    pub fn assign(&mut self, line: usize, role: &'static str) {
        if let Some(roles) = &mut self.roles {
            roles.push((line, role));
        }
    }
}
