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

/// About how much a state takes with its memory, which the table and the worklist both hold.
const STATE_BYTES: usize = 600;

/// For each group that has a text: whether the group is still open, and the text.
type Memory = BTreeMap<u32, (bool, Vec<Symbol>)>;

/// A state, its memory, and how much of a back-reference that leaves it has been read.
type Key = (StateId, Memory, usize);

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
    let guards =
        Rows::group(nfa.state_count(), placed.guards.iter().map(|it| (it.from.index(), *it)));
    let mut product = Product {
        live: liveness(&placed, limits)?,
        builder: Builder::new(nfa.alphabet.clone()),
        numbers: HashMap::new(),
        pending: Vec::new(),
    };
    let start = product.state(nfa.starts[0], Memory::new(), 0);
    product.builder.add_start(start);
    let mut new_guards = Vec::new();
    while let Some((from, (state, mut memory, read))) = product.pending.pop() {
        product.builder.set_rule(from, nfa.accepts[state]);
        for guard in guards.row(state) {
            let [to, body] = [guard.to, guard.body].map(|it| product.state(it, memory.clone(), 0));
            new_guards.push(Guard { from, to, body, ..*guard });
        }
        for edge in nfa.edges(state) {
            let symbols = (!edge.is_empty()).then(|| &nfa.labels[edge.label]);
            product.add(from, symbols, (edge.to, memory.clone(), 0));
        }
        match marks.get(&state) {
            None => {}
            Some(&(Mark::Recall { group, fold, matches_unset }, to)) => {
                let text = memory.get(&group).map(|(_, text)| &text[..]);
                match text.or(matches_unset.then_some(&[])).map(|text| text.get(read)) {
                    None => {}
                    Some(None) => product.add(from, None, (to, memory, 0)),
                    Some(Some(&symbol)) => {
                        let (own, cased) =
                            (SymbolSet::single(symbol), SymbolSet::range(0, last_cased));
                        let others = fold
                            .filter(|_| symbol <= last_cased)
                            .map(|it| it.apply(&own).intersect(&cased));
                        let symbols =
                            others.map_or(own, |it| it.intersect(&nfa.alphabet.universe()));
                        product.add(from, Some(&symbols), (state, memory, read + 1));
                    }
                }
            }
            Some(&(mark @ (Mark::Open(group) | Mark::Close(group) | Mark::Clear(group)), to)) => {
                match (mark, memory.remove(&group)) {
                    (Mark::Open(_), _) => memory.insert(group, (true, Vec::new())),
                    (Mark::Close(_), Some((_, text))) => memory.insert(group, (false, text)),
                    _ => None,
                };
                product.add(from, None, (to, memory, 0));
            }
        }
        product.builder.check(limits, from.index(), STATE_BYTES * product.numbers.len())?;
    }
    Ok((product.builder.finish(), new_guards))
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
        let keeps = |mark| !matches!(mark, Mark::Open(it) | Mark::Clear(it) if it == group);
        let moves = (nfa.all_edges().map(|(from, edge)| (from, edge.to)))
            .chain(guards.iter().flat_map(|it| [(it.from, it.to), (it.from, it.body)]))
            .chain(marks.iter().filter(|it| keeps(it.1)).map(|it| (it.0, it.2)));
        let back =
            moves.map(|(from, to)| (to, Edge { label: LabelId::EPSILON, to: from })).collect();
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
    fn state(&mut self, state: StateId, mut memory: Memory, read: usize) -> StateId {
        memory.retain(|group, _| self.live.get(group).is_some_and(|it| it.contains(state)));
        *self.numbers.entry((state, memory, read)).or_insert_with_key(|key| {
            let number = self.builder.add_state();
            self.pending.push((number, key.clone()));
            number
        })
    }

    /// Adds a move on `symbols`, or an empty one. Each open group records the symbol.
    fn add(&mut self, from: StateId, symbols: Option<&SymbolSet>, (to, memory, read): Key) {
        let Some(symbols) = symbols.filter(|_| memory.values().any(|&(is_open, _)| is_open)) else {
            let to = self.state(to, memory, read);
            return self.builder.add_transition(from, symbols, to);
        };
        for symbol in symbols.iter() {
            let mut memory = memory.clone();
            for (_, text) in memory.values_mut().filter(|(is_open, _)| *is_open) {
                text.push(symbol);
            }
            let to = self.state(to, memory, read);
            self.builder.add_transition(from, Some(&SymbolSet::single(symbol)), to);
        }
    }
}
