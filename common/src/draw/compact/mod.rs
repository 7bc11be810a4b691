//! Compact pictures: the same automaton with less ink.
//!
//! Three devices lose nothing: [`defaults`] leave out the arrows that states have in common,
//! [`chains`] draw a path as one arrow, and [`classes`] get short names.
//! [`text::compact`](crate::text::compact) has the notation.

mod chains;
mod classes;
mod defaults;
mod labels;

use hashbrown::HashMap;

use super::arrows::Arrow;
use super::scope::Scope;
use crate::automaton::{StateId, SymbolSet};
use crate::text::compact::{ACCEPT, ELSE_AS};
use crate::text::{shorten, show};
use chains::Chain;
use labels::Labels;

/// The arrows of each state.
type Arrows<'a> = Vec<Vec<(Arrow<'a>, StateId)>>;

pub(crate) struct Compact<'a> {
    /// For each state, the one that it moves like where it has no arrow.
    pub defaults: Vec<Option<StateId>>,
    chains: Vec<Chain<'a>>,
}

/// An arrow of a compact picture: one or more chains between the same states.
pub(crate) struct Bundle {
    pub from: StateId,
    pub to: StateId,
    pub label: String,
    /// The inner states of all chains, in the order of the label.
    pub inner: Vec<StateId>,
}

impl<'a> Compact<'a> {
    /// Without `joins_chains`, every state is drawn.
    pub fn new(scope: &Scope<'a>, joins_chains: bool) -> Self {
        let mut arrows: Arrows = scope.nfa.states().map(|state| scope.arrows(state)).collect();
        let defaults = defaults::choose(scope, &mut arrows);
        let singles = |from: StateId| {
            arrows[from].iter().map(move |&(arrow, to)| Chain::single(from, arrow, to))
        };
        let chains = if joins_chains {
            chains::join(scope, &arrows, &defaults)
        } else {
            scope.states().flat_map(singles).collect()
        };
        Self { defaults, chains }
    }

    /// The symbols on the arrows that leave `state`.
    pub fn own_symbols(&self, state: StateId) -> SymbolSet {
        let own = self.chains.iter().filter(|chain| chain.from == state);
        SymbolSet::union_of(own.filter_map(|chain| chain.steps[0].symbols))
    }

    /// The arrows, and a line of legend for each device and each name that they use. `name` gives
    /// what the picture calls a state.
    pub fn draw(
        &self,
        scope: &Scope<'a>,
        name: impl Fn(StateId) -> String,
    ) -> (Vec<Bundle>, Vec<String>) {
        let mut writer = Labels::new(&self.chains, &scope.nfa.alphabet);
        let mut bundles = Vec::new();
        let mut has_notes = false;
        for chains in self.parallel_chains(scope) {
            let inner: Vec<StateId> =
                chains.iter().flat_map(|chain| &chain.inner).copied().collect();
            let mut label = writer.alternatives(chains.iter().map(|chain| &chain.steps[..]));
            // The inner states are alike, so the first speaks for all.
            if let Some(note) = inner.first().and_then(|&state| self.note(state, scope, &name)) {
                has_notes = true;
                label += &format!("\n({note})");
            }
            bundles.push(Bundle { from: chains[0].from, to: chains[0].to, label, inner });
        }

        let mut legend = Vec::new();
        if let Some(example) = self.defaults.iter().flatten().next().map(|&default| name(default)) {
            legend.push(format!(
                "{ELSE_AS}{example}: on a symbol that has no arrow here, move as state {example} does"
            ));
        }
        legend.extend(writer.explanations());
        if has_notes {
            legend.push("(…) under a label: holds for each state inside that arrow".to_owned());
        }
        legend.extend(writer.definitions());
        (bundles, legend)
    }

    /// What the picture would have shown of a `state` that is hidden in an arrow.
    fn note(
        &self,
        state: StateId,
        scope: &Scope,
        name: impl Fn(StateId) -> String,
    ) -> Option<String> {
        let mut marks = Vec::new();
        if let Some(token) = scope.nfa.token(state) {
            marks.push(format!("{ACCEPT} {}", shorten(&show(token), 24).replace(' ', "␣")));
        } else if scope.nfa.is_accepting(state) {
            marks.push(ACCEPT.to_owned());
        }
        if let Some(default) = self.defaults[state] {
            marks.push(format!("{ELSE_AS}{}", name(default)));
        }
        (!marks.is_empty()).then(|| marks.join("; "))
    }

    /// The chains that can share an arrow, since their ends and their inner states are alike. One
    /// that a trace takes has an arrow of its own.
    fn parallel_chains(&self, scope: &Scope) -> Vec<Vec<&Chain<'a>>> {
        let marks = |chain: &Chain| {
            chain.inner.first().map(|&state| (scope.nfa.accepts[state], self.defaults[state]))
        };
        let is_traced =
            |chain: &Chain| scope.takes(chain.from, *chain.inner.first().unwrap_or(&chain.to));
        let mut groups: Vec<Vec<&Chain>> = Vec::new();
        let mut by_ends: HashMap<(StateId, StateId), Vec<usize>> = HashMap::new();
        for chain in &self.chains {
            let parallel = by_ends.entry((chain.from, chain.to)).or_default();
            let fits = |&&group: &&usize| {
                let theirs = groups[group].iter().find_map(|member| marks(member));
                theirs.zip(marks(chain)).is_none_or(|(theirs, own)| theirs == own)
            };
            match parallel.iter().find(fits) {
                _ if is_traced(chain) => groups.push(vec![chain]),
                Some(&group) => groups[group].push(chain),
                None => {
                    parallel.push(groups.len());
                    groups.push(vec![chain]);
                }
            }
        }
        groups
    }
}
