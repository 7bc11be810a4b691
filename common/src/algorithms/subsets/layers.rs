//! Kernels as shared stacks of layers, for a search for many words.
//!
//! A subset is stored by its *kernel*: the members from which empty moves lead to all the others.
//!
//! In such a search, a loop brings every subset back to the whole fan-out of the start, and a plain
//! store takes time in the square of the number of words. Here each state has a *rank*, its distance
//! from the start, and a kernel is a *stack* of *layers*, one for each rank, with the highest on top.
//! Equal stacks are stored once. A stack moves where its top layer does, and where the stack below
//! does, which is known already. For plain words, the stack below is Aho and Corasick's failure link.
//!
//! Any ranks give the same DFA. They only decide how much is shared.

use hashbrown::HashMap;

use super::SubsetStore;
use super::kernels::Kernels;
use crate::algorithms::closure::StateSet;
use crate::algorithms::fanout::Fanout;
use crate::automaton::{Classes, Edge, Move, Nfa, RowSet, RuleId, StateId};

/// With a smaller fan-out, walking it again is cheaper than stacks are.
const LEAST_FAN_OUT: usize = 64;

/// The number of a stack.
type Stack = u32;
const EMPTY: Stack = 0;

/// The number of a layer, which is a sorted list of states of one rank.
type Layer = u32;

/// A stack.
#[derive(Clone, Copy)]
struct Node {
    top: Layer,
    below: Stack,
    /// Its state in the DFA, or `NONE` while it has only been a part of other stacks.
    subset: StateId,
    /// Kept once it has been needed below another stack.
    known: Option<KnownMoves>,
}

#[derive(Clone, Copy)]
struct KnownMoves {
    /// Where they begin in `LayeredSubsets::rows`.
    row_start: u32,
    rule: Option<RuleId>,
}

pub(super) struct LayeredSubsets<'a> {
    classes: &'a Classes,
    fanout: Fanout<'a>,
    kernels: Kernels<'a>,
    stacks: Stacks,
    /// The stack of each state of the DFA.
    subsets: Vec<Stack>,
    /// The known moves, one row after another.
    rows: Vec<Stack>,
    /// The moves being made: a stack for each class.
    row: Vec<Stack>,
}

struct Stacks {
    ranks: Vec<u32>,
    layers: RowSet<StateId>,
    nodes: Vec<Node>,
    /// The stack with a top layer and a stack below.
    index: HashMap<(Layer, Stack), Stack>,
    /// The unions of layers. One side may be large, and the same pairs meet again and again.
    unions: HashMap<(Layer, Layer), Layer>,
    // Buffers for `add`: the states that it adds, and the layers that go back on the stack.
    scratch: Vec<StateId>,
    tops: Vec<Layer>,
}

/// The rank of each state, if a run keeps coming back to a large fan-out of the start.
pub(super) fn ranks(nfa: &Nfa) -> Option<Vec<u32>> {
    let mut opening = StateSet::new(nfa.state_count());
    opening.reset(nfa.starts().iter().copied());
    opening.spread(&nfa.edges, Edge::is_empty);
    if repeated_fan_out(nfa, &opening) < LEAST_FAN_OUT {
        return None;
    }
    // The loop shares rank 0 with the start, and not rank 1 with the first letters.
    opening.spread(&nfa.incoming(), Edge::is_empty);
    opening.spread(&nfa.edges, Edge::is_empty);
    Some(distances(nfa, opening))
}

/// The number of edges with symbols that leave `opening`, from states that one symbol leads back to.
fn repeated_fan_out(nfa: &Nfa, opening: &StateSet) -> usize {
    let symbol_edges = |&state: &StateId| nfa.edges(state).iter().filter(|edge| !edge.is_empty());
    let mut again = StateSet::new(nfa.state_count());
    again.reset(opening.members().iter().flat_map(symbol_edges).map(|edge| edge.to));
    again.spread(&nfa.edges, Edge::is_empty);
    // Many starts that each come back on their own are no loop.
    let shares_loop = |state: StateId| {
        let edges = nfa.edges(state);
        edges.len() >= LEAST_FAN_OUT
            || edges.iter().any(|edge| edge.to == state)
            || nfa.starts().binary_search(&state).is_err()
    };
    let repeated =
        opening.members().iter().filter(|&&state| again.contains(state) && shares_loop(state));
    repeated.flat_map(symbol_edges).count()
}

/// For each state, the fewest symbols that lead to it from `roots`, which empty moves must not leave.
fn distances(nfa: &Nfa, roots: StateSet) -> Vec<u32> {
    let mut distances = vec![0; nfa.state_count()];
    // A set lists its members in the order of their insertion, so each level is a range of them.
    let mut seen = roots;
    let mut level = 0..seen.members().len();
    let mut distance = 0;
    while !level.is_empty() {
        for index in level.clone() {
            for edge in nfa.edges(seen.members()[index]) {
                seen.insert(edge.to);
            }
        }
        seen.spread_from(level.end, &nfa.edges, Edge::is_empty);
        level = level.end..seen.members().len();
        distance += 1;
        for &state in &seen.members()[level.clone()] {
            distances[state] = distance;
        }
    }
    distances
}

impl Stacks {
    fn new(ranks: Vec<u32>) -> Self {
        Self {
            ranks,
            layers: RowSet::default(),
            nodes: vec![Node { top: 0, below: EMPTY, subset: StateId::NONE, known: None }],
            index: HashMap::new(),
            unions: HashMap::new(),
            scratch: Vec::new(),
            tops: Vec::new(),
        }
    }

    /// The rank of the top layer. The empty stack has none, which is less than any.
    fn rank(&self, stack: Stack) -> Option<u32> {
        let top = self.nodes[stack as usize].top;
        (stack != EMPTY).then(|| self.ranks[self.layers.row(top as usize)[0]])
    }

    fn push(&mut self, top: Layer, below: Stack) -> Stack {
        *self.index.entry((top, below)).or_insert_with(|| {
            self.nodes.push(Node { top, below, subset: StateId::NONE, known: None });
            self.nodes.len() as Stack - 1
        })
    }

    fn unite_layers(&mut self, a: Layer, b: Layer) -> Layer {
        if a == b {
            return a;
        }
        *self.unions.entry((a, b)).or_insert_with(|| {
            let mut both = [self.layers.row(a as usize), self.layers.row(b as usize)].concat();
            both.sort_unstable();
            both.dedup();
            self.layers.intern(&both) as Layer
        })
    }

    /// The union of `stack` and the sorted states of `kernel`.
    fn add(&mut self, mut stack: Stack, kernel: &[StateId]) -> Stack {
        let mut states = std::mem::take(&mut self.scratch);
        states.clear();
        states.extend_from_slice(kernel);
        states.sort_by_key(|&state| self.ranks[state]);
        // Both are taken apart from the highest rank down, as in a merge of sorted lists.
        let mut rest = &states[..];
        while let Some(&last) = rest.last() {
            let rank = self.ranks[last];
            let (lower, layer) =
                rest.split_at(rest.partition_point(|&state| self.ranks[state] < rank));
            rest = lower;
            let mut layer = self.layers.intern(layer) as Layer;
            while self.rank(stack) >= Some(rank) {
                let Node { top, below, .. } = self.nodes[stack as usize];
                if self.rank(stack) == Some(rank) {
                    layer = self.unite_layers(layer, top);
                } else {
                    self.tops.push(top);
                }
                stack = below;
            }
            self.tops.push(layer);
        }
        self.scratch = states;
        // What is left of the stack is shared as it is.
        while let Some(top) = self.tops.pop() {
            stack = self.push(top, stack);
        }
        stack
    }
}

impl<'a> LayeredSubsets<'a> {
    pub fn new(nfa: &'a Nfa, classes: &'a Classes, in_kernels: StateSet, ranks: Vec<u32>) -> Self {
        Self {
            classes,
            fanout: Fanout::new(nfa, classes),
            kernels: Kernels::new(nfa, in_kernels),
            stacks: Stacks::new(ranks),
            subsets: Vec::new(),
            rows: Vec::new(),
            row: vec![EMPTY; classes.len()],
        }
    }

    #[inline]
    fn number(&mut self, stack: Stack) -> StateId {
        let node = &mut self.stacks.nodes[stack as usize];
        if node.subset == StateId::NONE {
            node.subset = StateId::new(self.subsets.len());
            self.subsets.push(stack);
        }
        node.subset
    }

    /// Puts the moves of `stack` into `row`, and returns its rule.
    fn follow(&mut self, stack: Stack) -> Option<RuleId> {
        // Go down to a stack whose moves are known, and then add those of each layer above it.
        let mut unknown = Vec::new();
        let mut base = stack;
        while base != EMPTY && self.stacks.nodes[base as usize].known.is_none() {
            unknown.push(base);
            base = self.stacks.nodes[base as usize].below;
        }
        let mut rule = None;
        if let Some(known) = self.stacks.nodes[base as usize].known {
            self.row.copy_from_slice(&self.rows[known.row_start as usize..][..self.classes.len()]);
            rule = known.rule;
        } else {
            self.row.fill(EMPTY);
        }
        while let Some(next) = unknown.pop() {
            let top = self.stacks.layers.row(self.stacks.nodes[next as usize].top as usize);
            rule = RuleId::earliest(rule, self.fanout.follow(top));
            for &class in self.fanout.active() {
                let kernel = self.kernels.of(self.fanout.targets(class));
                self.row[class] = self.stacks.add(self.row[class], kernel);
            }
            if next != stack {
                let row_start = self.rows.len() as u32;
                self.stacks.nodes[next as usize].known = Some(KnownMoves { row_start, rule });
                self.rows.extend_from_slice(&self.row);
            }
        }
        rule
    }
}

impl SubsetStore for LayeredSubsets<'_> {
    fn intern(&mut self, states: &[StateId]) -> StateId {
        let stack = self.stacks.add(EMPTY, self.kernels.of(states));
        self.number(stack)
    }

    fn expand(&mut self, subset: StateId, complete: bool, moves: &mut Vec<Move>) -> Option<RuleId> {
        let rule = self.follow(self.subsets[subset]);
        for class in self.classes.ids() {
            if complete || self.row[class] != EMPTY {
                moves.push(Move { class, to: self.number(self.row[class]) });
            }
        }
        rule
    }

    fn kernel(&self, subset: StateId) -> Vec<StateId> {
        let mut kernel = Vec::new();
        let mut stack = self.subsets[subset];
        while stack != EMPTY {
            let node = self.stacks.nodes[stack as usize];
            kernel.extend_from_slice(self.stacks.layers.row(node.top as usize));
            stack = node.below;
        }
        kernel
    }

    fn len(&self) -> usize {
        self.subsets.len()
    }

    fn memory(&self) -> usize {
        let Stacks { layers, nodes, index, unions, .. } = &self.stacks;
        let lists = size_of_val(&nodes[..]) + size_of_val(&self.rows[..]);
        lists + layers.memory() + index.allocation_size() + unions.allocation_size()
    }

    fn clear(&mut self) {
        self.stacks = Stacks::new(std::mem::take(&mut self.stacks.ranks));
        self.subsets.clear();
        self.rows.clear();
    }
}
