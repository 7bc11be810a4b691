//! Compiling back-references away, where their groups have few words.
//!
//! A state of the result is a state of Thompson's NFA with a *memory*: the text of each group that a
//! back-reference can still ask for. Reading a symbol within such a group splits the transition, one
//! for each symbol. A back-reference becomes a path that spells the text.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::expr::Mark;
use super::look::guard::Guard;
use super::thompson::Placed;
use crate::algorithms::closure::StateSet;
use crate::automaton::{
    Builder, Edge, LabelId, Limits, Nfa, Result, Rows, StateId, Symbol, SymbolSet,
};
use crate::regex::syntax::fold::Fold;

/// About how much a state takes with its memory, which the table and the worklist both hold.
const STATE_BYTES: usize = 600;

/// For each group that has a text, that text.
type Memory = BTreeMap<u32, Capture>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Capture {
    is_open: bool,
    text: Vec<Symbol>,
}

/// A state of the result.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    state: StateId,
    memory: Memory,
    /// How many symbols have been read of a back-reference that leaves the state.
    read: usize,
}

impl Key {
    fn new(state: StateId, memory: Memory) -> Self {
        Self { state, memory, read: 0 }
    }
}

/// An automaton without marks for the language of `placed`, and its guards. Case is ignored only
/// among the symbols up to `last_cased`.
pub(in crate::regex) fn resolve(
    placed: Placed,
    last_cased: Symbol,
    limits: &Limits,
) -> Result<(Nfa, Vec<Guard>)> {
    if placed.marks.is_empty() {
        return Ok((placed.nfa, placed.guards));
    }
    let nfa = &placed.nfa;
    let marks: HashMap<_, _> =
        placed.marks.iter().map(|&(from, mark, to)| (from, (mark, to))).collect();
    let guards = Rows::group(
        nfa.state_count(),
        placed.guards.iter().map(|&guard| (guard.from.index(), guard)),
    );
    let mut product = Product {
        live: liveness(&placed, limits)?,
        builder: Builder::new(nfa.alphabet.clone()),
        numbers: HashMap::new(),
        pending: Vec::new(),
    };
    let start = product.state(Key::new(nfa.starts[0], Memory::new()));
    product.builder.add_start(start);
    let mut new_guards = Vec::new();
    while let Some((from, key)) = product.pending.pop() {
        product.builder.set_rule(from, nfa.accepts[key.state]);
        for guard in guards.row(key.state) {
            let to = product.state(Key::new(guard.to, key.memory.clone()));
            let body = product.state(Key::new(guard.body, key.memory.clone()));
            new_guards.push(Guard { from, to, body, ..*guard });
        }
        for edge in nfa.edges(key.state) {
            product.add(from, nfa.label(edge), Key::new(edge.to, key.memory.clone()));
        }
        if let Some(&(mark, to)) = marks.get(&key.state) {
            product.add_mark(from, key, mark, to, |symbol, fold| {
                cases_of(symbol, fold, last_cased, nfa)
            });
        }
        product.builder.check(limits, from.index(), STATE_BYTES * product.numbers.len())?;
    }
    Ok((product.builder.finish(), new_guards))
}

/// What a back-reference matches where its group has `symbol`.
fn cases_of(symbol: Symbol, fold: Option<Fold>, last_cased: Symbol, nfa: &Nfa) -> SymbolSet {
    let own = SymbolSet::single(symbol);
    match fold {
        Some(fold) if symbol <= last_cased => {
            let cased = SymbolSet::range(0, last_cased);
            fold.apply(&own).intersect(&cased).intersect(&nfa.alphabet.universe())
        }
        _ => own,
    }
}

/// For each group, the states from which a back-reference to it can come before the group does again.
fn liveness(placed: &Placed, limits: &Limits) -> Result<HashMap<u32, StateSet>> {
    let Placed { nfa, guards, marks, .. } = placed;
    let mut live = HashMap::new();
    for &(from, mark, _) in marks {
        if let Mark::Recall { group, .. } = mark {
            live.entry(group).or_insert_with(|| StateSet::new(nfa.state_count())).insert(from);
            limits.check_memory(live.len() * nfa.state_count() * size_of::<[StateId; 2]>())?;
        }
    }
    for (&group, states) in &mut live {
        let mut back = Vec::new();
        let mut add = |from, to| back.push((to, Edge { label: LabelId::EPSILON, to: from }));
        for (from, edge) in nfa.all_edges() {
            add(from, edge.to);
        }
        for guard in guards {
            add(guard.from, guard.to);
            add(guard.from, guard.body);
        }
        for &(from, mark, to) in marks {
            let forgets = matches!(mark, Mark::Open(other) | Mark::Clear(other) if other == group);
            if !forgets {
                add(from, to);
            }
        }
        states.spread(&Rows::from_pairs(nfa.state_count(), back), |_| true);
    }
    Ok(live)
}

struct Product {
    live: HashMap<u32, StateSet>,
    builder: Builder,
    numbers: HashMap<Key, StateId>,
    pending: Vec<(StateId, Key)>,
}

impl Product {
    /// The state for `key`, less the groups that no back-reference can still ask for.
    fn state(&mut self, mut key: Key) -> StateId {
        key.memory
            .retain(|group, _| self.live.get(group).is_some_and(|live| live.contains(key.state)));
        *self.numbers.entry(key).or_insert_with_key(|key| {
            let number = self.builder.add_state();
            self.pending.push((number, key.clone()));
            number
        })
    }

    /// Adds the move that a mark on the way to `to` stands for.
    fn add_mark(
        &mut self,
        from: StateId,
        mut key: Key,
        mark: Mark,
        to: StateId,
        cases_of: impl Fn(Symbol, Option<Fold>) -> SymbolSet,
    ) {
        match mark {
            Mark::Open(group) => {
                key.memory.insert(group, Capture { is_open: true, text: Vec::new() });
            }
            Mark::Close(group) => {
                if let Some(capture) = key.memory.get_mut(&group) {
                    capture.is_open = false;
                }
            }
            Mark::Clear(group) => {
                key.memory.remove(&group);
            }
            Mark::Recall { group, fold, matches_unset } => {
                let capture = key.memory.get(&group);
                if capture.is_none() && !matches_unset {
                    return;
                }
                // It stays in its state until it has read the whole text.
                if let Some(&symbol) = capture.and_then(|capture| capture.text.get(key.read)) {
                    key.read += 1;
                    return self.add(from, Some(&cases_of(symbol, fold)), key);
                }
            }
        }
        self.add(from, None, Key::new(to, key.memory));
    }

    /// Adds a move on `symbols`, or an empty one. Each open group records the symbol.
    fn add(&mut self, from: StateId, symbols: Option<&SymbolSet>, target: Key) {
        if let Some(symbols) = symbols
            && target.memory.values().any(|capture| capture.is_open)
        {
            for symbol in symbols.iter() {
                let mut target = target.clone();
                for capture in target.memory.values_mut().filter(|capture| capture.is_open) {
                    capture.text.push(symbol);
                }
                let to = self.state(target);
                self.builder.add_transition(from, Some(&SymbolSet::single(symbol)), to);
            }
        } else {
            let to = self.state(target);
            self.builder.add_transition(from, symbols, to);
        }
    }
}
