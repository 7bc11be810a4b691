//! Compiling look-around away, exactly. Anchors and atomic groups are made of it.
//!
//! A [`Guard`] is an empty move that may be taken only where the *body* of a look-around matches,
//! or only where it does not. Each state of the result is a state of the guarded automaton with
//!
//! - the *conditions* that the guards passed so far put on the rest of the word, and
//! - the *threads* of look-behinds: how far their bodies have got in the text that was read.
//!
//! Conditions vanish once they are decided, and threads are kept only where a guard can still ask
//! for them. So a state that is far from every guard is not split.

pub(super) mod guard;
mod logic;
mod needs;

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::algorithms::trim;
use crate::automaton::{Builder, Classes, Edge, LabelId, Limits, Nfa, Numbering, Result};
use crate::automaton::{Rows, StateId, SymbolSet};
use guard::Guard;
use logic::{BehindThreads, Conditions, Knowledge, Logic};
use needs::{Need, Needs};

/// An automaton without guards for the language of `nfa` with them. It has one accepting state for
/// each rule.
pub(in crate::regex) fn resolve(nfa: Nfa, guards: &[Guard], limits: &Limits) -> Result<Nfa> {
    if guards.is_empty() {
        return Ok(nfa);
    }
    let classes = Classes::new(&nfa, limits)?;
    let guards =
        Rows::group(nfa.state_count(), guards.iter().map(|&guard| (guard.from.index(), guard)));
    let needs = Needs::new(&nfa, &guards, limits)?;
    let mut splitter = Splitter {
        nfa: &nfa,
        classes: &classes,
        needs: &needs,
        logic: Logic::new(&nfa, &classes, &guards, &needs, limits),
        builder: Builder::new(nfa.alphabet.clone()),
        states: Numbering::default(),
        known_parts: HashMap::new(),
        parts: Rows::default(),
    };
    splitter.explore(&guards, limits)?;
    Ok(trim(&splitter.builder.finish()))
}

struct Splitter<'a> {
    nfa: &'a Nfa,
    classes: &'a Classes,
    needs: &'a Needs,
    logic: Logic<'a>,
    builder: Builder,
    states: Numbering<(StateId, Knowledge)>,
    /// The row of `parts` for a label, what was known before it, and what is needed after it.
    known_parts: HashMap<(LabelId, Knowledge, Need), usize>,
    /// A label, cut by what is known after each of its symbols.
    parts: Rows<(LabelId, Knowledge)>,
}

impl Splitter<'_> {
    fn explore(&mut self, guards: &Rows<Guard>, limits: &Limits) -> Result<()> {
        let nothing = Knowledge { behind: BehindThreads::EMPTY, conditions: Conditions::NONE };
        let start = self.states.number((self.nfa.starts[0], nothing));
        let mut ends: BTreeMap<_, Vec<StateId>> = BTreeMap::new();
        while let Some((from, (state, known))) = self.states.next_unvisited() {
            self.builder.add_state();
            if let Some(rule) = self.nfa.accepts[state]
                && self.logic.hold_at_end(known.conditions)
            {
                ends.entry(rule).or_default().push(from);
            }
            for guard in guards.row(state) {
                if let Some(conditions) = self.logic.pass(guard, known.behind, known.conditions)? {
                    self.add_empty(from, guard.to, Knowledge { conditions, ..known });
                }
            }
            for &edge in self.nfa.edges(state) {
                if edge.is_empty() {
                    self.add_empty(from, edge.to, known);
                } else {
                    self.add_symbols(from, edge, known)?;
                }
            }
            let cached = self.known_parts.allocation_size() + self.parts.memory();
            let held = self.states.memory() + self.logic.memory() + cached;
            self.builder.check(limits, from.index(), held)?;
        }
        self.builder.add_start(start);
        for (rule, states) in ends {
            let end = if let [only] = states[..] { only } else { self.builder.add_state() };
            for from in states.into_iter().filter(|&from| from != end) {
                self.builder.add_empty(from, end);
            }
            self.builder.set_rule(end, Some(rule));
        }
        Ok(())
    }

    fn add_empty(&mut self, from: StateId, to: StateId, known: Knowledge) {
        let known = self.logic.narrow(known, self.needs.of(to));
        self.builder.add_empty(from, self.states.number((to, known)));
    }

    fn add_symbols(&mut self, from: StateId, edge: Edge, before: Knowledge) -> Result<()> {
        let key = (edge.label, before, self.needs.of(edge.to));
        if !self.known_parts.contains_key(&key) {
            let parts = self.cut(edge, before)?;
            self.known_parts.insert(key, self.parts.len());
            self.parts.push(parts);
        }
        for &(label, after) in self.parts.row(self.known_parts[&key]) {
            self.builder.add_edge(from, label, self.states.number((edge.to, after)));
        }
        Ok(())
    }

    fn cut(&mut self, edge: Edge, before: Knowledge) -> Result<Vec<(LabelId, Knowledge)>> {
        let mut groups: BTreeMap<Knowledge, Vec<&SymbolSet>> = BTreeMap::new();
        for &class in self.classes.of_label(edge.label) {
            if let Some(after) = self.logic.read(before, class, self.needs.of(edge.to))? {
                groups.entry(after).or_default().push(&self.classes.sets()[class]);
            }
        }
        let part = |(after, sets)| Some((self.builder.label(&SymbolSet::union_of(sets))?, after));
        Ok(groups.into_iter().filter_map(part).collect())
    }
}
