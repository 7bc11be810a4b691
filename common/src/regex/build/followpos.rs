//! The DFA that is made directly from a syntax tree, as in Aho, Lam, Sethi and Ullman, 3.9.
//!
//! A *position* is a leaf, and one more stands for the end marker `#`. `followpos` says which
//! positions can come after one. That is an NFA, whose subsets are the states of the DFA.

use super::tree::{Node, Tree};
use crate::algorithms::{DeterminizeOptions, SubsetNames};
use crate::automaton::{Alphabet, Builder, Dfa, Limits, Nfa, Result, StateId};

/// A member of a set is later an edge, and a name in a report.
const MEMBER_BYTES: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Sets {
    pub nullable: bool,
    pub first: Vec<StateId>,
    pub last: Vec<StateId>,
}

pub(crate) struct Positions {
    /// For each node, and then for `#` and for the whole with `#` after it.
    pub sets: Vec<Sets>,
    /// A state for each position, named from 1, with an edge to each that can follow it.
    pub nfa: Nfa,
    /// `followpos`, which the edges lack where a leaf has no symbols.
    pub follow: Vec<Vec<StateId>>,
}

/// The positions of a left operand all come before those of the right, so the lists stay sorted.
fn both(left: &[StateId], right: &[StateId]) -> Vec<StateId> {
    [left, right].concat()
}

fn concat(left: &Sets, right: &Sets) -> Sets {
    Sets {
        nullable: left.nullable && right.nullable,
        first: both(&left.first, if left.nullable { &right.first } else { &[] }),
        last: both(if right.nullable { &left.last } else { &[] }, &right.last),
    }
}

impl Positions {
    pub fn new(tree: &Tree, alphabet: &Alphabet, limits: &Limits) -> Result<Self> {
        let end = Node::Leaf(Default::default());
        let whole = Node::Concat(tree.nodes.len() - 1, tree.nodes.len());
        let mut sets = Vec::<Sets>::new();
        let mut labels = Vec::new();
        let mut follow = Vec::<Vec<StateId>>::new();
        let mut members = 0usize;
        for node in tree.nodes.iter().chain([&end, &whole]) {
            if let Node::Concat(left, right) | Node::Star(left @ right) | Node::Plus(left @ right) =
                *node
            {
                members += sets[left].last.len() * sets[right].first.len();
                limits.check_memory(MEMBER_BYTES * members)?;
                for &position in &sets[left].last {
                    follow[position].extend(&sets[right].first);
                }
            }
            let own = match *node {
                Node::Empty => Sets { nullable: true, ..Sets::default() },
                Node::Leaf(ref symbols) => {
                    let position = vec![StateId::new(labels.len())];
                    labels.push(symbols);
                    follow.push(Vec::new());
                    Sets { nullable: false, first: position.clone(), last: position }
                }
                Node::Concat(left, right) => concat(&sets[left], &sets[right]),
                Node::Union(left, right) => Sets {
                    nullable: sets[left].nullable || sets[right].nullable,
                    first: both(&sets[left].first, &sets[right].first),
                    last: both(&sets[left].last, &sets[right].last),
                },
                Node::Star(inner) | Node::Option(inner) => {
                    Sets { nullable: true, ..sets[inner].clone() }
                }
                Node::Plus(inner) => sets[inner].clone(),
            };
            members += own.first.len() + own.last.len();
            limits.check_memory(MEMBER_BYTES * members)?;
            sets.push(own);
        }

        let mut builder = Builder::new(alphabet.clone());
        builder.add_states(labels.len());
        builder.accept(StateId::new(labels.len() - 1));
        for &start in &sets[sets.len() - 1].first {
            builder.add_start(start);
        }
        for (position, (symbols, next)) in labels.iter().zip(&mut follow).enumerate() {
            next.sort_unstable();
            next.dedup();
            for &to in next.iter() {
                builder.add_transition(StateId::new(position), Some(symbols), to);
            }
        }
        let names = Some((1..=labels.len()).map(|number| number.to_string()).collect());
        Ok(Self { sets, nfa: Nfa { names, ..builder.finish() }, follow })
    }

    pub fn dfa(&self, limits: &Limits) -> Result<Dfa> {
        let options = DeterminizeOptions { names: SubsetNames::Subsets, ..Default::default() };
        options.determinize(&self.nfa, limits)
    }
}
