//! Brzozowski's construction: a state is an expression, and a move on `a` leads to its *derivative*,
//! the expression for what may follow a first `a`.
//!
//! There are finitely many if unions are sets. Beyond that, only the laws of `∅` and `ε` are used,
//! as they are by hand. `algorithms::terms` simplifies far more, and would hide the steps.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::tree::{Node, Tree};
use crate::automaton::{Alphabet, Builder, Classes, Dfa, Limits, Nfa, Numbering, Result};
use crate::automaton::{StateId, Symbol, SymbolSet, Unit};
use crate::text::{shortest_class, textbook_symbol};

type Id = usize;

const NOTHING: Id = 0;
const EMPTY_WORD: Id = 1;

/// An expression is held twice and has derivatives. Its text is later a name, and is escaped.
const ENTRY_BYTES: usize = 200;
const TEXT_COPIES: usize = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Nothing,
    EmptyWord,
    Set(SymbolSet),
    /// The first is no concatenation.
    Concat(Id, Id),
    Union(Vec<Id>),
    Star(Id),
}

struct Entry {
    form: Form,
    nullable: bool,
    text: String,
}

struct Algebra<'a> {
    entries: Vec<Entry>,
    ids: HashMap<Form, Id>,
    derivatives: HashMap<(Id, Symbol), Id>,
    alphabet: &'a Alphabet,
    /// What stands between concatenated parts.
    gap: &'static str,
    limits: &'a Limits,
    memory: usize,
}

impl Algebra<'_> {
    fn make(&mut self, form: Form) -> Result<Id> {
        if let Some(&id) = self.ids.get(&form) {
            return Ok(id);
        }
        let nullable = |&id: &Id| self.entries[id].nullable;
        let operand = |id: Id, is_starred: bool| match &self.entries[id] {
            Entry { form: Form::Union(_), text, .. } => format!("({text})"),
            Entry { form: Form::Concat(..), text, .. } if is_starred => format!("({text})"),
            other => other.text.clone(),
        };
        let (nullable, text) = match &form {
            Form::Nothing => (false, "∅".to_owned()),
            Form::EmptyWord => (true, "ε".to_owned()),
            Form::Set(set) => (false, spell(set, self.alphabet)),
            &Form::Concat(first, rest) => (
                nullable(&first) && nullable(&rest),
                [operand(first, false), operand(rest, false)].join(self.gap),
            ),
            Form::Union(branches) => {
                let texts: Vec<&str> = branches.iter().map(|&id| &*self.entries[id].text).collect();
                (branches.iter().any(nullable), texts.join("|"))
            }
            &Form::Star(inner) => (true, operand(inner, true) + "*"),
        };
        self.memory += ENTRY_BYTES + TEXT_COPIES * text.len();
        self.limits.check_memory(self.memory)?;
        self.ids.insert(form.clone(), self.entries.len());
        self.entries.push(Entry { form, nullable, text });
        Ok(self.entries.len() - 1)
    }

    fn concat(&mut self, mut left: Id, mut right: Id) -> Result<Id> {
        if left == NOTHING || right == NOTHING {
            return Ok(NOTHING);
        }
        let mut parts = Vec::new();
        while let Form::Concat(first, rest) = self.entries[left].form {
            parts.push(first);
            left = rest;
        }
        parts.push(left);
        for part in parts.into_iter().rev().filter(|&part| part != EMPTY_WORD) {
            right = if right == EMPTY_WORD { part } else { self.make(Form::Concat(part, right))? };
        }
        Ok(right)
    }

    fn union(&mut self, operands: &[Id]) -> Result<Id> {
        let mut branches = Vec::new();
        for &id in operands.iter().filter(|&&id| id != NOTHING) {
            match &self.entries[id].form {
                Form::Union(inner) => branches.extend(inner),
                _ => branches.push(id),
            }
        }
        branches.sort_by_key(|&id| (id == EMPTY_WORD, Reverse(self.entries[id].text.len()), id));
        branches.dedup();
        match branches[..] {
            [] => Ok(NOTHING),
            [only] => Ok(only),
            _ => self.make(Form::Union(branches)),
        }
    }

    fn star(&mut self, inner: Id) -> Result<Id> {
        match self.entries[inner].form {
            Form::Nothing | Form::EmptyWord => Ok(EMPTY_WORD),
            Form::Star(_) => Ok(inner),
            _ => self.make(Form::Star(inner)),
        }
    }

    fn read(&mut self, tree: &Tree) -> Result<Id> {
        let mut ids: Vec<Id> = Vec::new();
        for node in &tree.nodes {
            ids.push(match *node {
                Node::Empty => EMPTY_WORD,
                Node::Leaf(ref set) if set.is_empty() => NOTHING,
                Node::Leaf(ref set) => self.make(Form::Set(set.clone()))?,
                Node::Concat(left, right) => self.concat(ids[left], ids[right])?,
                Node::Union(left, right) => self.union(&[ids[left], ids[right]])?,
                Node::Star(inner) => self.star(ids[inner])?,
                Node::Option(inner) => self.union(&[ids[inner], EMPTY_WORD])?,
                Node::Plus(inner) => {
                    let more = self.star(ids[inner])?;
                    self.concat(ids[inner], more)?
                }
            });
        }
        Ok(ids[ids.len() - 1])
    }

    /// The operands whose derivatives make that of `id`.
    fn needs(&self, id: Id) -> Vec<Id> {
        match self.entries[id].form {
            Form::Concat(first, rest) if self.entries[first].nullable => vec![first, rest],
            Form::Concat(inner, _) | Form::Star(inner) => vec![inner],
            Form::Union(ref branches) => branches.clone(),
            _ => Vec::new(),
        }
    }

    fn derive(&mut self, root: Id, symbol: Symbol) -> Result<Id> {
        let mut pending = vec![root];
        while let Some(&id) = pending.last() {
            let (needs, known) =
                (self.needs(id), |id| self.derivatives.get(&(id, symbol)).copied());
            let Some(mut parts) = needs.iter().map(|&it| known(it)).collect::<Option<Vec<Id>>>()
            else {
                pending.extend(needs.into_iter().filter(|&it| known(it).is_none()));
                continue;
            };
            match self.entries[id].form {
                Form::Set(ref set) if set.contains(symbol) => parts.push(EMPTY_WORD),
                Form::Concat(_, rest) => parts[0] = self.concat(parts[0], rest)?,
                Form::Star(_) => parts[0] = self.concat(parts[0], id)?,
                _ => {}
            }
            let derivative = self.union(&parts)?;
            self.derivatives.insert((id, symbol), derivative);
            self.limits.check_memory(self.memory + self.derivatives.allocation_size())?;
            pending.pop();
        }
        Ok(self.derivatives[&(root, symbol)])
    }
}

/// One atom of the textbook syntax.
fn spell(set: &SymbolSet, alphabet: &Alphabet) -> String {
    let symbols = set.iter().map(|symbol| textbook_symbol(symbol, alphabet));
    match (set.only(), alphabet.unit()) {
        (Some(_), _) => symbols.collect(),
        (_, Unit::Symbol) => format!("({})", symbols.collect::<Vec<_>>().join("|")),
        (_, unit) => shortest_class(set, unit),
    }
}

/// The DFA whose states are named by their expressions. It leaves out moves to `∅`.
pub(in crate::regex) fn dfa(
    tree: &Tree,
    classes: &Classes,
    alphabet: &Alphabet,
    limits: &Limits,
) -> Result<Dfa> {
    let mut algebra = Algebra {
        entries: Vec::new(),
        ids: HashMap::new(),
        derivatives: HashMap::new(),
        alphabet,
        gap: if alphabet.unit() == Unit::Symbol { " " } else { "" },
        limits,
        memory: 0,
    };
    algebra.make(Form::Nothing)?;
    algebra.make(Form::EmptyWord)?;
    let mut builder = Builder::new(alphabet.clone());
    let mut states = Numbering::default();
    let start: StateId = states.number(algebra.read(tree)?);
    let mut names = Vec::new();
    while let Some((from, id)) = states.next_unvisited() {
        builder.add_state();
        names.push(algebra.entries[id].text.clone());
        if algebra.entries[id].nullable {
            builder.accept(from);
        }
        for class in classes.sets() {
            let derivative = algebra.derive(id, class.example())?;
            if derivative != NOTHING {
                let label = builder.label(class).expect("a class has symbols");
                builder.add_edge(from, label, states.number(derivative));
            }
        }
        builder.check(limits, from.index(), algebra.memory)?;
    }
    builder.add_start(start);
    Ok(Dfa(Nfa { names: Some(names), ..builder.finish() }))
}
