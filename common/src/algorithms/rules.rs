//! Questions about a list of rules in one NFA, where the earliest rule that takes a word wins.
//!
//! The DFA of all rules would answer them, but is often far too large. So each question looks only
//! at the *parts* of the few rules that matter: the states from which those accept.

use std::collections::{BTreeMap, VecDeque};

use hashbrown::HashSet;

use super::Comparison;
use super::closure::StateSet;
use super::fanout::Fanout;
use super::reach::Part;
use super::search::{Origin, Search};
use crate::automaton::{Classes, Edge, Limits, Nfa, Result, Rows, RuleId, StateId, Symbol};

/// Some rule, and a word that it takes.
pub(crate) type Claim = (RuleId, Vec<Symbol>);

/// Bytes that are charged for a pair of states in the queue, with its origin.
const PAIR_BYTES: usize = 28;

pub(crate) struct Rules<'a> {
    nfa: &'a Nfa,
    classes: &'a Classes,
    fanout: Fanout<'a>,
    incoming: Rows<Edge>,
    /// The accepting states of each rule.
    ends: Rows<StateId>,
    scratch: StateSet,
}

impl<'a> Rules<'a> {
    pub fn new(nfa: &'a Nfa, classes: &'a Classes) -> Self {
        let count = nfa.scanner.as_ref().map_or(1, |scanner| scanner.rules.len());
        let ends = nfa.states().filter_map(|state| Some((nfa.accepts[state]?.index(), state)));
        Self {
            nfa,
            classes,
            fanout: Fanout::new(nfa, classes),
            incoming: nfa.incoming(),
            ends: Rows::group(count, ends),
            scratch: StateSet::new(nfa.state_count()),
        }
    }

    /// Earlier rules that between them take every word of `rule` from each of `entries`, or `None`
    /// if it wins a word. The empty word counts only if `has_empty`.
    ///
    /// It finds a word of the rule that the hiders so far leave, and asks who wins that.
    pub fn hiders(
        &mut self,
        rule: RuleId,
        entries: &[StateId],
        has_empty: bool,
        limits: &Limits,
    ) -> Result<Option<Vec<Claim>>> {
        self.mark(&[rule]);
        let entries: Vec<StateId> =
            entries.iter().copied().filter(|&entry| self.scratch.contains(entry)).collect();
        let mut claims: Vec<Claim> = Vec::new();
        for entry in entries {
            let own = self.part(&[rule], entry, false);
            loop {
                let hiders: Vec<RuleId> = claims.iter().map(|&(hider, _)| hider).collect();
                let hidden = self.part(&hiders, entry, !has_empty);
                let Some(word) = Comparison::new(&own, &hidden, limits)?.only_first()? else {
                    break;
                };
                match self.winner(entry, &word) {
                    Some(winner) if winner != rule => claims.push((winner, word)),
                    _ => return Ok(None),
                }
            }
        }
        claims.sort();
        Ok(Some(claims))
    }

    /// The earlier rules that share a word with `rule`, each with a shortest such word.
    pub fn overlaps(
        &mut self,
        rule: RuleId,
        entry: StateId,
        limits: &Limits,
    ) -> Result<Vec<Claim>> {
        self.mark(&[rule]);
        let nfa = self.nfa;
        // A vertex is a state of the rule and any state that the same word leads to.
        let mut search = Search::new();
        let mut seen = HashSet::new();
        let mut first_shared = BTreeMap::new();
        // An empty move adds nothing to the word, so it goes to the front of the queue: a 0-1 search.
        let mut pending = VecDeque::from([((entry, entry), None)]);
        while let Some(((mine, other), origin)) = pending.pop_front() {
            if !self.scratch.contains(mine) || !seen.insert((mine, other)) {
                continue;
            }
            let visit = search.add((mine, other), origin);
            let by = |label: Option<Symbol>| Some(Origin { parent: visit, label });
            limits.check_memory(
                seen.allocation_size() + search.memory() + PAIR_BYTES * pending.len(),
            )?;
            let has_ended = nfa.accepts[mine] == Some(rule);
            if has_ended
                && let Some(earlier) = nfa.accepts[other]
                && earlier < rule
            {
                first_shared.entry(earlier).or_insert(visit);
            }
            // The other side takes its empty moves only once this side has taken its own.
            if has_ended || nfa.edges(mine).iter().any(|edge| !edge.is_empty()) {
                for edge in nfa.edges(other).iter().filter(|edge| edge.is_empty()) {
                    pending.push_front(((mine, edge.to), by(None)));
                }
            }
            for edge in nfa.edges(mine) {
                if edge.is_empty() {
                    pending.push_front(((edge.to, other), by(None)));
                }
                for step in nfa.edges(other) {
                    let common = nfa.labels[edge.label].intersect(&nfa.labels[step.label]);
                    if !common.is_empty() {
                        pending.push_back(((edge.to, step.to), by(Some(common.example()))));
                    }
                }
            }
        }
        let word_to = |visit| search.labels_to(visit).into_iter().flatten().collect();
        Ok(first_shared.into_iter().map(|(earlier, visit)| (earlier, word_to(visit))).collect())
    }

    /// Leaves the states of these rules in `scratch`.
    fn mark(&mut self, rules: &[RuleId]) {
        self.scratch.reset(rules.iter().flat_map(|rule| self.ends.row(rule.index())).copied());
        self.scratch.spread(&self.incoming, |_| true);
    }

    /// The words that some of `rules` takes from `entry`, and perhaps the empty word.
    fn part(&mut self, rules: &[RuleId], entry: StateId, with_empty: bool) -> Nfa {
        self.mark(rules);
        self.scratch.insert(entry);
        let kept = self.scratch.sorted().to_vec();
        let mut part = Part::new(self.nfa, &kept);
        for &from in &kept {
            if self.nfa.accepts[from].is_some_and(|rule| rules.contains(&rule)) {
                part.builder.accept(part.number[from]);
            }
            for &edge in self.nfa.edges(from).iter().filter(|edge| self.scratch.contains(edge.to)) {
                part.add_edge(from, edge);
            }
        }
        let mut starts = vec![part.number[entry]];
        let mut builder = part.builder;
        if with_empty {
            starts.push(builder.add_state());
            builder.accept(starts[1]);
        }
        builder.add_start(starts[0]);
        Nfa { starts, ..builder.finish() }
    }

    fn winner(&mut self, entry: StateId, word: &[Symbol]) -> Option<RuleId> {
        let mut states = vec![entry];
        for &symbol in word {
            self.fanout.follow(&states);
            states = self.fanout.targets(self.classes.of_symbol(symbol)?).to_vec();
        }
        self.fanout.follow(&states)
    }
}
