//! The prioritized NFA: an NFA whose choices are ordered, as a backtracking engine tries them.
//!
//! A *scope* is the whole pattern, a look-around or an atomic group. Once a path reaches the end of
//! its scope, the choices that it left open within the scope are dropped. No cycle is made of empty
//! moves alone, since each engine has a rule that ends a repeat at an empty iteration.

use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use crate::automaton::{
    ClassId, Classes, LabelId, Limits, Result, Rows, StateId, Symbol, SymbolSet,
};
use crate::regex::syntax::ast::{Look, NodeId};
use crate::regex::syntax::fold::Fold;

/// Where a position is kept: `2g` for the start of group `g`, and `2g + 1` for its end.
pub(super) type Slot = u32;

#[derive(Clone)]
pub(super) enum State {
    Read(LabelId, StateId),
    /// Reads the symbol before the position. A look-behind runs from right to left.
    ReadBack(LabelId, StateId),
    /// The branches in their order. Without any, it fails.
    Split(Box<[StateId]>),
    /// Begins one more iteration of an unbounded repeat.
    Iterate(NodeId, StateId),
    Save(Slot, StateId),
    Clear(Range<Slot>, StateId),
    Look {
        look: Look,
        body: StateId,
        next: StateId,
    },
    /// Enters an atomic group, which ends with a `Commit`.
    Atomic(StateId),
    Commit(StateId),
    Recall(Recall),
    /// The end of the pattern, or of a look-around.
    Match,
}

/// A back-reference to a group with too many words to give each its own states.
#[derive(Clone, Copy)]
pub(super) struct Recall {
    /// `None` in the state that stands for the rest of the text, after its first symbol.
    pub group: Option<(u32, Option<Fold>)>,
    /// The symbols that the text may have.
    pub label: LabelId,
    /// Where it leads if the text is empty, and where if it is not.
    pub empty: StateId,
    pub more: StateId,
    pub matches_unset: bool,
}

impl State {
    pub fn successors(&self) -> impl Iterator<Item = StateId> + Clone {
        let (list, pair): (&[StateId], _) = match *self {
            Self::Split(ref branches) => (branches, None),
            Self::Read(_, ref next)
            | Self::ReadBack(_, ref next)
            | Self::Iterate(_, ref next)
            | Self::Save(_, ref next)
            | Self::Clear(_, ref next)
            | Self::Atomic(ref next)
            | Self::Commit(ref next) => (std::slice::from_ref(next), None),
            Self::Look { body, next, .. } => (&[], Some([body, next])),
            Self::Recall(Recall { empty, more, .. }) => (&[], Some([empty, more])),
            Self::Match => (&[], None),
        };
        list.iter().copied().chain(pair.into_iter().flatten())
    }
}

pub(super) struct Program {
    pub states: Vec<State>,
    /// For each state that stands at an iteration of a repeat, that repeat.
    pub repeats: Vec<Option<NodeId>>,
    /// One for each pattern.
    pub starts: Vec<StateId>,
    /// A symbol for each class of symbols that no label tells apart, the most readable first.
    pub examples: Vec<Symbol>,
    /// For each label, its classes.
    pub classes: Vec<FixedBitSet>,
}

impl Program {
    /// The labels must cover every symbol.
    pub fn new(
        states: Vec<(State, Option<NodeId>)>,
        starts: Vec<StateId>,
        labels: &[Rc<SymbolSet>],
        limits: &Limits,
    ) -> Result<Self> {
        let (states, repeats) = states.into_iter().unzip();
        let cut = Classes::of_labels(labels.iter().map(|it| &**it).collect(), limits)?;
        let mut examples: Vec<(Symbol, ClassId)> =
            cut.sets().iter().map(SymbolSet::example).zip(cut.ids()).collect();
        examples.sort_by_key(|&(symbol, _)| (obscurity(symbol), symbol));
        let mut rank = vec![0; examples.len()];
        for (index, &(_, class)) in examples.iter().enumerate() {
            rank[class] = index;
        }
        let of_label = |label| {
            let mut classes = FixedBitSet::with_capacity(rank.len());
            classes.extend(cut.of_label(LabelId::new(label)).iter().map(|&class| rank[class]));
            classes
        };
        let classes = (0..labels.len()).map(of_label).collect();
        Ok(Self {
            states,
            repeats,
            starts,
            examples: examples.into_iter().map(|it| it.0).collect(),
            classes,
        })
    }

    /// For each state, whether it leads to one that `is_target` selects.
    pub fn leads_to(&self, is_target: impl Fn(&State) -> bool) -> Vec<bool> {
        let edges = self
            .states
            .iter()
            .enumerate()
            .flat_map(|(from, state)| state.successors().map(move |to| (to.index(), from)));
        let incoming = Rows::group(self.states.len(), edges);
        let mut leads: Vec<bool> = self.states.iter().map(is_target).collect();
        let mut pending: Vec<usize> = (0..leads.len()).filter(|&it| leads[it]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(
                incoming
                    .row(state)
                    .iter()
                    .filter(|&&from| !std::mem::replace(&mut leads[from], true)),
            );
        }
        leads
    }
}

fn obscurity(symbol: Symbol) -> u8 {
    match char::from_u32(symbol) {
        Some('a'..='z') => 0,
        Some('A'..='Z' | '0'..='9') => 1,
        Some(' '..='~') => 2,
        Some('\n') => 3,
        Some(_) => 4,
        None => 5,
    }
}
