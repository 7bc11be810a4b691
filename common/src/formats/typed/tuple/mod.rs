//! A five-tuple while it is being read, from text or from JSON.
//!
//! The parts come in any order, and one may be needed to understand another: in `δ(p,a) = {q,r}`,
//! the target is one state if the file has a state `{q,r}`, and else two. So the label and the
//! targets of a move are kept as text, called *cells*, until [`RawTuple::finish`].
//!
//! A state is *listed* if it is in the list of states, and *mentioned* wherever else it is named.

mod alphabet;
mod order;
mod states;

use crate::automaton::{Nfa, Result, StateId};
use crate::formats::interner::Interner;
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::parts::{Part, has_three_letters, not_finite};
use crate::formats::raw::RawAutomaton;
use crate::formats::table::members;
use crate::text::{Atom, caption, cite};

/// A number in [`RawTuple::cells`].
type CellId = u32;

struct PendingMove {
    from: StateId,
    label: CellId,
    targets: CellId,
    line: usize,
}

/// An item of the alphabet: a symbol, or a range of them.
struct ListedSymbol {
    text: String,
    line: usize,
}

#[derive(Clone, Copy, Default)]
struct Mentions {
    count: usize,
    first_line: usize,
}

pub(super) struct RawTuple<'a> {
    pub job: ReadJob<'a>,
    pub raw: RawAutomaton,
    /// A further spelling of the empty move.
    pub epsilon: Option<String>,
    /// Whether the file says which states accept, even if none does.
    pub says_accept: bool,
    /// The start state, if there is one of this name and no other is given.
    pub default_start: Option<String>,
    /// Whether only their order tells the parts of the transitions apart.
    pub has_bare_triples: bool,
    listed_states: Interner,
    symbols: Vec<ListedSymbol>,
    /// By state. It ends at the last state that is mentioned.
    mentions: Vec<Mentions>,
    cells: Interner,
    moves: Vec<PendingMove>,
}

impl<'a> RawTuple<'a> {
    pub fn new(job: &'a mut ReadJob) -> Self {
        let options = job.options;
        Self {
            job: job.reborrow(),
            raw: RawAutomaton::new(options.unit),
            epsilon: options.epsilon.clone(),
            says_accept: false,
            default_start: None,
            has_bare_triples: false,
            listed_states: Interner::default(),
            symbols: Vec::new(),
            mentions: Vec::new(),
            cells: Interner::default(),
            moves: Vec::new(),
        }
    }

    /// Adds one item to a part that is a list.
    pub fn add(&mut self, part: Part, item: &str, line: usize) {
        match part {
            Part::Alphabet => self.symbols.push(ListedSymbol { text: item.to_owned(), line }),
            Part::Start => {
                let state = self.mention(item, line);
                self.raw.starts.push(state);
            }
            Part::Accept => {
                let state = self.mention(item, line);
                self.raw.accepts.push(state);
                self.says_accept = true;
            }
            _ => {
                self.raw.state(item);
                self.listed_states.intern(item);
            }
        }
    }

    fn mention(&mut self, name: &str, line: usize) -> StateId {
        let state = self.raw.state(name);
        self.mentions.resize(self.raw.ids.len(), Mentions::default());
        let mentions = &mut self.mentions[state];
        if mentions.count == 0 {
            mentions.first_line = line;
        }
        mentions.count += 1;
        state
    }

    /// An empty `label` is the empty move. `targets` is a state, a set, or a sign for none.
    pub fn add_move(&mut self, from: &str, label: &str, targets: &str, line: usize) {
        let from = self.mention(from, line);
        let label = self.cells.intern(label);
        let targets = self.cells.intern(targets);
        self.moves.push(PendingMove { from, label, targets, line });
    }

    pub fn is_state(&self, name: &str) -> bool {
        self.raw.ids.find(name).is_some()
    }

    /// Whether `name` is a state so far, or the label or the target of a move.
    pub fn is_mentioned(&self, name: &str) -> bool {
        self.is_state(name) || self.cells.find(name).is_some()
    }

    pub fn has_moves(&self) -> bool {
        !self.moves.is_empty()
    }

    /// Resolves the cells, checks the parts against each other, and builds the automaton.
    pub fn finish(mut self) -> Result<Nfa> {
        self.settle_order();
        self.declare_alphabet();
        self.add_edges()?;
        if self.raw.starts.is_empty()
            && let Some(name) = &self.default_start
        {
            self.raw.starts.extend(self.raw.ids.find(name).map(StateId));
        }
        self.raw.settle_roles(self.says_accept, self.job.options)?;
        self.raw.check_finite()?;
        self.check_states()?;

        let epsilon = self.epsilon.take().or_else(|| self.undeclared_stand_in());
        let options = ReadOptions { epsilon, ..self.job.options.clone() };
        let interpret = |label: &str| match label {
            "" => Ok(vec![Atom::Empty]),
            _ => caption::read(label, options.epsilon.as_deref()),
        };
        self.raw.has_typed_labels = true;
        self.raw.finish(interpret, &mut ReadJob { options: &options, ..self.job.reborrow() })
    }

    /// Gives each move an edge to each of its targets.
    fn add_edges(&mut self) -> Result<()> {
        let cells = std::mem::take(&mut self.cells);
        for index in 0..self.moves.len() {
            let PendingMove { from, label, targets, line } = self.moves[index];
            let label = self.raw.label(cells.get(label as usize), line);
            let targets = cells.get(targets as usize);
            let names = members(targets, |name| self.is_state(name));
            self.doubt_prose(targets, &names, line);
            // A pushdown automaton goes to a pair of a state and something else.
            let has_pair = targets.contains('(');
            for name in names {
                if has_pair && !self.is_state(name) {
                    return not_finite(targets).on_line(line).fail();
                }
                let to = self.mention(name, line);
                self.raw.edge(from, label, to);
            }
        }
        Ok(())
    }

    /// In `δ(p,a) = q for all a`, the words after the target would become states.
    fn doubt_prose(&mut self, targets: &str, names: &[&str], line: usize) {
        if names.len() < 2 || targets.starts_with(['{', '[']) {
            return;
        }
        let is_new_word = |name: &&str| {
            has_three_letters(name) && name.chars().all(char::is_lowercase) && !self.is_state(name)
        };
        let new_words: Vec<&str> = names.iter().copied().filter(is_new_word).collect();
        // After a comma, one such word is likely a target, as in `q, trap`.
        let least_for_prose = if targets.contains(',') { 2 } else { 1 };
        if new_words.len() >= least_for_prose {
            let readings =
                format!("{} may be one more target, or begin a remark", cite(new_words[0]));
            let cure = "put several targets in braces, or # before a remark; give each symbol its transition";
            self.job.doubt(line, readings, cure);
        }
    }
}
