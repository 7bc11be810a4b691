//! The prioritized NFA: an NFA whose choices are ordered, as a backtracking engine tries them.
//!
//! A *scope* is the whole pattern, a look-around or an atomic group. Once a path reaches the end of
//! its scope, the choices that it left open within the scope are dropped. No cycle is made of empty
//! moves alone, since each engine has a rule that ends a repeat at an empty iteration.
//!
//! A *class* is a set of symbols that no label tells apart. The analyses hold a text as a list of the
//! numbers of its classes.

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

pub(super) fn start_slot(group: u32) -> Slot {
    2 * group
}

pub(super) fn end_slot(group: u32) -> Slot {
    2 * group + 1
}

pub(super) fn group_of(slot: Slot) -> u32 {
    slot / 2
}

#[derive(Clone)]
pub(super) enum State {
    Read(LabelId, StateId),
    /// Reads the symbol before the position. A look-behind runs from right to left.
    ReadBack(LabelId, StateId),
    /// The branches in their order. Without any, it fails.
    Split(Box<[StateId]>),
    /// Begins one more iteration of an unbounded repeat.
    Iterate(NodeId, StateId),
    /// Keeps the position in a slot.
    Save(Slot, StateId),
    Clear(Range<Slot>, StateId),
    /// Runs `body` up to its `Match`, and goes on at `next` if the look-around holds.
    Look {
        look: Look,
        body: StateId,
        next: StateId,
    },
    /// Enters an atomic group, which ends with a `Commit`.
    Atomic(StateId),
    Commit(StateId),
    BackReference(BackReference),
    /// The end of the pattern, or of a look-around.
    Match,
}

/// A back-reference to a group with too many words to give each its own states.
#[derive(Clone, Copy)]
pub(super) struct BackReference {
    /// `None` in the state that stands for the rest of the text, after its first symbol.
    pub group: Option<u32>,
    /// The way in which case is ignored, if it is.
    pub fold: Option<Fold>,
    /// The symbols that the text may have.
    pub label: LabelId,
    /// Where it leads if the text is empty, and where if it is not.
    pub empty: StateId,
    pub more: StateId,
    /// Whether it matches the empty word if its group has not matched. If not, it fails.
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
            Self::BackReference(BackReference { empty, more, .. }) => (&[], Some([empty, more])),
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
        states: Vec<State>,
        repeats: Vec<Option<NodeId>>,
        starts: Vec<StateId>,
        labels: &[Rc<SymbolSet>],
        limits: &Limits,
    ) -> Result<Self> {
        let partition = Classes::of_labels(labels.iter().map(Rc::as_ref).collect(), limits)?;
        // A search tries the classes in order, so a witness is as readable as it can be.
        let mut sorted: Vec<(Symbol, ClassId)> =
            partition.sets().iter().map(SymbolSet::example).zip(partition.ids()).collect();
        sorted.sort_by_key(|&(symbol, _)| (obscurity(symbol), symbol));
        let mut number = vec![0; sorted.len()];
        let mut examples = Vec::new();
        for (symbol, class) in sorted {
            number[class] = examples.len();
            examples.push(symbol);
        }
        let mut classes = Vec::new();
        for label in (0..labels.len()).map(LabelId::new) {
            let mut own = FixedBitSet::with_capacity(examples.len());
            own.extend(partition.of_label(label).iter().map(|&class| number[class]));
            classes.push(own);
        }
        Ok(Self { states, repeats, starts, examples, classes })
    }

    /// A symbol for each class of `text`.
    pub fn symbols(&self, text: &[usize]) -> Vec<Symbol> {
        text.iter().map(|&class| self.examples[class]).collect()
    }

    /// Whether `label` has `class`, where `None` is an end of the text.
    pub fn reads(&self, label: LabelId, class: Option<usize>) -> bool {
        class.is_some_and(|class| self.classes[label].contains(class))
    }

    /// For each state, whether it leads to one that `is_target` selects.
    pub fn leads_to(&self, is_target: impl Fn(&State) -> bool) -> Vec<bool> {
        let states = self.states.iter().enumerate();
        let edges =
            states.flat_map(|(from, state)| state.successors().map(move |to| (to.index(), from)));
        let incoming = Rows::group(self.states.len(), edges);
        let mut leads: Vec<bool> = self.states.iter().map(is_target).collect();
        let mut pending: Vec<usize> = (0..leads.len()).filter(|&state| leads[state]).collect();
        while let Some(state) = pending.pop() {
            for &from in incoming.row(state) {
                if !leads[from] {
                    leads[from] = true;
                    pending.push(from);
                }
            }
        }
        leads
    }
}

/// How hard a symbol is to read and to type.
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
