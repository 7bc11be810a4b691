//! The automata of one rule: its *head*, which is the token, and its *tail*, which must follow.

use std::borrow::Cow;

use super::file::LexFile;
use super::{pattern, syntax};
use crate::algorithms::utf8::lower;
use crate::algorithms::{concat, minus, shortest_word, trim};
use crate::automaton::{Limits, Nfa, Result, Unit};
use crate::regex::syntax::builder::AstBuilder;
use crate::regex::syntax::own_flags;
use crate::regex::syntax::source::{Definitions, Source};
use crate::regex::{self, Options, Pattern};

pub(super) struct Compiled {
    pub at_line_start: bool,
    pub head_is_nullable: bool,
    head: Nfa,
    pub tail: Option<Nfa>,
}

/// What spares a scanner work at run time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    /// The length of the head and of the tail, where all its words have one.
    pub head_length: Option<usize>,
    pub tail_length: Option<usize>,
    pub may_have_line_feed: bool,
}

impl Compiled {
    pub fn shape(&self) -> Shape {
        Shape {
            head_length: self.tail.as_ref().and_then(|_| only_length(&self.head)),
            tail_length: self.tail.as_ref().and_then(only_length),
            may_have_line_feed: self.head.symbols_in_use().contains(b'\n'.into()),
        }
    }
}

/// If all words have one length, then all ways to a useful state have one too.
fn only_length(nfa: &Nfa) -> Option<usize> {
    let nfa = trim(nfa);
    let mut depths = vec![None; nfa.state_count()];
    let mut pending: Vec<_> = nfa.starts().iter().map(|&start| (start, 0)).collect();
    let mut length = None;
    while let Some((state, depth)) = pending.pop() {
        match depths[state].replace(depth) {
            Some(known) if known == depth => continue,
            Some(_) => return None,
            None if nfa.is_accepting(state) && *length.get_or_insert(depth) != depth => {
                return None;
            }
            None => {}
        }
        pending.extend(
            nfa.edges(state).iter().map(|edge| (edge.to, depth + usize::from(!edge.is_empty()))),
        );
    }
    length
}

pub(super) struct Compiler<'a> {
    file: &'a LexFile<'a>,
    options: Options,
    limits: &'a Limits,
}

impl<'a> Compiler<'a> {
    pub fn new(file: &'a LexFile<'a>, unit: Unit, limits: &'a Limits) -> Self {
        let ignore_case = file.settings.is_on("caseless");
        Self { file, options: Options { unit, ignore_case, ..Options::default() }, limits }
    }

    pub fn compile(&self, written: &str, line: usize) -> Result<Compiled> {
        match pattern::with_anchors(written, &self.file.definitions) {
            Cow::Borrowed(text) => self.parts(self.file.text, text),
            // Blank lines keep the number of the line right in a message.
            Cow::Owned(text) => {
                let padded = "\n".repeat(line - 1) + &text;
                self.parts(&padded, &padded[line - 1..])
            }
        }
    }

    fn parts(&self, file: &str, text: &str) -> Result<Compiled> {
        let parts = pattern::split(text);
        let head = self.pattern(&Pattern::in_file(file, parts.head))?;
        let tail = match parts.tail.map(|tail| Pattern::in_file(file, tail)) {
            Some(tail) => Some(pattern::check_tail(&tail).and_then(|()| self.pattern(&tail))?),
            None if parts.at_line_end => Some(self.pattern(&Pattern::new(r"\n"))?),
            None => None,
        };
        let head_is_nullable =
            shortest_word(&head, self.limits)?.is_some_and(|word| word.is_empty());
        Ok(Compiled { at_line_start: parts.at_line_start, head_is_nullable, head, tail })
    }

    fn pattern(&self, pattern: &Pattern) -> Result<Nfa> {
        let Self { file, options, limits } = self;
        let brackets = if file.settings.is_on("lex-compat") { ("", "") } else { ("(", ")") };
        let definitions = Definitions { named: &file.definitions, brackets, uses: &pattern::uses };
        let source = Source::new(*pattern, &definitions, limits)?;
        let builder = AstBuilder::new(&source, options, own_flags(options)?, limits);
        let ast = syntax::read(builder, file.settings.has_posix_counts())?;
        let nfa = regex::compile_ast(&ast, &source, options, limits)?;
        if options.unit == file.unit_read(options.unit) {
            Ok(nfa)
        } else {
            lower(&nfa, None, limits)
        }
    }

    /// The head, with or without its empty word.
    pub fn head(&self, rule: &Compiled, with_empty: bool) -> Result<Nfa> {
        if with_empty || !rule.head_is_nullable {
            return Ok(rule.head.clone());
        }
        minus(&rule.head, &self.pattern(&Pattern::new(""))?, self.limits)
    }

    /// The head and then the tail.
    pub fn whole(&self, rule: &Compiled, with_empty: bool) -> Result<Nfa> {
        match &rule.tail {
            Some(tail) => concat(&self.head(rule, with_empty)?, tail, self.limits),
            None => Ok(rule.head.clone()),
        }
    }
}
