//! How the number of runs of an NFA grows with the text (Weber and Seidl, 1991).
//!
//! It grows exponentially if a state has two cycles on one word. Otherwise it grows as a polynomial,
//! whose degree is the most *links* on one path. A link is two states and a word that leads from
//! each to itself, and from the first to the second. That word is called a *pump*.
//!
//! Both are found in the *product* of the NFA with itself, in which two runs read the same word. A
//! *component* is a strongly connected one, and a *chain* is the links on one path.
//!
//! A *class* is a set of symbols that the pattern does not tell apart. Each state has a *condition* on the
//! rest of the text, without which the engine never gets there: that the branches before it fail.

use fixedbitset::FixedBitSet;

use super::paths::{Edge, Paths};
use super::work::{Budget, shortest_path};
use crate::algorithms::reach::strong_components;
use crate::automaton::{Result, Rows};
use crate::regex::syntax::ast::NodeId;

/// Two cycles on one word. They are on one state if the growth is exponential.
#[derive(Clone)]
pub(super) struct Link {
    states: [usize; 2],
    /// The classes of what leads here from the last link, or from the start, and those of the pump.
    pub prefix: Vec<usize>,
    pub pump: Vec<usize>,
    /// The outermost repeat on each cycle. The loop with which a search tries each position has none, nor
    /// has a back-reference.
    pub repeats: [Option<NodeId>; 2],
}

/// The worst that was found, as texts: each link with its prefix and its pump, and then the suffix.
#[derive(Clone, Default)]
pub(super) struct Ambiguity {
    pub is_exponential: bool,
    pub links: Vec<Link>,
    /// The classes of a text that meets the condition after the last link.
    pub suffix: Vec<usize>,
}

/// An edge of the product: two edges, and a class that both read.
#[derive(Clone, Copy)]
struct Step<'a> {
    class: usize,
    edges: [&'a Edge; 2],
}

impl Step<'_> {
    fn targets(self) -> [usize; 2] {
        self.edges.map(|edge| edge.to)
    }
}

impl Link {
    fn new(states: [usize; 2], steps: &[Step]) -> Self {
        // A node of the syntax tree has a higher number than those within it.
        let outermost =
            |cycle: usize| steps.iter().filter_map(|step| step.edges[cycle].repeat).max();
        let pump = steps.iter().map(|step| step.class).collect();
        Self { states, prefix: Vec::new(), pump, repeats: [outermost(0), outermost(1)] }
    }
}

/// A component with a cycle.
struct Cyclic {
    /// In ascending order.
    states: Vec<usize>,
    /// The classes on its own edges.
    classes: FixedBitSet,
    /// A longest chain on a path to here.
    chain: Vec<Link>,
}

pub(super) fn ambiguity(paths: &mut Paths, budget: &Budget) -> Result<Ambiguity> {
    let mut worst = worst_links(paths, budget)?;
    let mut from = 0;
    for link in &mut worst.links {
        let prefix = shortest_path(from, budget, |state, edges| {
            for edge in &paths.edges[state] {
                edges.extend(edge.classes.minimum().map(|class| (class, edge.to)));
            }
            Ok(state == link.states[0])
        })?;
        link.prefix = prefix.expect("each link leads to the next");
        from = link.states[1];
    }
    worst.suffix = paths.suffix(from)?.unwrap_or_default();
    Ok(worst)
}

/// A state with two cycles on one word, or else a longest chain. The prefixes and the suffix are
/// left empty.
fn worst_links(paths: &mut Paths, budget: &Budget) -> Result<Ambiguity> {
    let count = paths.edges.len();
    let component = strong_components(count, |state| paths.edges[state].iter().map(|edge| edge.to));
    // The start leads to every state, so its component has the highest number.
    let members = Rows::group(component[0] + 1, component.iter().copied().zip(0..count));
    let incoming = incoming_edges(&paths.edges);

    let mut cyclic: Vec<Cyclic> = Vec::new();
    // For each component, the indexes in `cyclic` of those that lead to it.
    let mut ancestors = vec![FixedBitSet::new(); members.len()];
    let mut longest: Vec<Link> = Vec::new();
    // Each component comes after all that lead to it.
    for number in (0..members.len()).rev() {
        let states = members.row(number);
        let mut above = std::mem::take(&mut ancestors[number]);
        let mut classes = FixedBitSet::new();
        for edge in states.iter().flat_map(|&state| &paths.edges[state]) {
            if component[edge.to] == number {
                classes.union_with(&edge.classes);
            }
        }
        // A cycle counts only if some text meets its condition.
        if !classes.is_clear() && paths.suffix(states[0])?.is_some() {
            let graph =
                Graph { edges: &paths.edges, incoming: &incoming, component: &component, budget };
            if let Some(link) = graph.two_cycles(states[0])? {
                return Ok(Ambiguity {
                    is_exponential: true,
                    links: vec![link],
                    suffix: Vec::new(),
                });
            }
            let mut own = Cyclic { states: states.to_vec(), classes, chain: Vec::new() };
            own.chain =
                graph.longest_chain(above.ones().map(|index| &cyclic[index]).collect(), &own)?;
            if own.chain.len() > longest.len() {
                longest.clone_from(&own.chain);
            }
            above.grow_and_insert(cyclic.len());
            cyclic.push(own);
        }
        for edge in states.iter().flat_map(|&state| &paths.edges[state]) {
            ancestors[component[edge.to]].union_with(&above);
        }
        // A union of bit sets takes a step for about 256 bits.
        budget.spend(above.len() / 256)?;
    }
    Ok(Ambiguity { is_exponential: false, links: longest, suffix: Vec::new() })
}

/// An edge, by its source and its index among the edges of that.
#[derive(Clone, Copy, Default)]
struct Incoming {
    from: usize,
    index: usize,
}

fn incoming_edges(edges: &[Vec<Edge>]) -> Rows<Incoming> {
    let turned = edges.iter().enumerate().flat_map(|(from, own)| {
        own.iter().enumerate().map(move |(index, edge)| (edge.to, Incoming { from, index }))
    });
    Rows::group(edges.len(), turned)
}

struct Graph<'a> {
    edges: &'a [Vec<Edge>],
    incoming: &'a Rows<Incoming>,
    component: &'a [usize],
    budget: &'a Budget,
}

impl<'a> Graph<'a> {
    /// The edges of `state` that stay within its component.
    fn inner_edges(&self, state: usize) -> impl Iterator<Item = &'a Edge> {
        self.edges[state]
            .iter()
            .filter(move |edge| self.component[edge.to] == self.component[state])
    }

    /// The edges of the product that stay within the components of both states.
    fn steps(&self, [p, q]: [usize; 2]) -> impl Iterator<Item = Step<'a>> {
        self.inner_edges(p).flat_map(move |left| {
            self.inner_edges(q).filter_map(move |right| {
                let edges = [left, right];
                Some(Step { class: first_common_class(&edges)?, edges })
            })
        })
    }

    /// Two runs from `state` back to it that take different edges somewhere. If any state of a
    /// component has such cycles, all have.
    fn two_cycles(&self, state: usize) -> Result<Option<Link>> {
        let both = [state, state];
        let steps = shortest_path((both, false), self.budget, |(pair, has_parted), edges| {
            for step in self.steps(pair) {
                let parts = !std::ptr::eq(step.edges[0], step.edges[1]);
                edges.push((step, (step.targets(), has_parted || parts)));
            }
            Ok(has_parted && pair == both)
        })?;
        Ok(steps.map(|steps| Link::new(both, &steps)))
    }

    /// A longest chain to `last`, given the components that lead there. Only those with the longest
    /// chains can make a longer one.
    fn longest_chain(&self, mut earlier: Vec<&Cyclic>, last: &Cyclic) -> Result<Vec<Link>> {
        let most = earlier.iter().map(|cyclic| cyclic.chain.len()).max().unwrap_or(0);
        earlier.retain(|cyclic| cyclic.chain.len() == most);
        for first in &earlier {
            if let Some(link) = self.link(first, last)? {
                return Ok([&first.chain[..], &[link]].concat());
            }
        }
        Ok(earlier.first().map(|cyclic| cyclic.chain.clone()).unwrap_or_default())
    }

    /// The states that lead to `targets` on `classes` alone.
    fn ancestors(&self, targets: &[usize], classes: &FixedBitSet) -> Result<FixedBitSet> {
        let mut found = FixedBitSet::with_capacity(self.edges.len());
        found.extend(targets.iter().copied());
        let mut pending = targets.to_vec();
        while let Some(state) = pending.pop() {
            for &Incoming { from, index } in self.incoming.row(state) {
                if !found.contains(from) && !self.edges[from][index].classes.is_disjoint(classes) {
                    found.insert(from);
                    pending.push(from);
                }
            }
        }
        // A visit here costs about an eighth of a step in the product.
        self.budget.spend(found.count_ones(..) / 8)?;
        Ok(found)
    }

    /// A link from one component to another. If a pair of states is a link, so is each pair on a
    /// cycle with it in the product. One pair of each component of the product is therefore tried.
    fn link(&self, first: &Cyclic, last: &Cyclic) -> Result<Option<Link>> {
        // A pump has only classes that both components read.
        let between = self.ancestors(&last.states, &(&first.classes & &last.classes))?;
        if !first.states.iter().any(|&state| between.contains(state)) {
            return Ok(None);
        }

        // The pairs are numbered row by row, with a row for each state of `first`.
        let width = last.states.len();
        let count = first.states.len() * width;
        self.budget.spend(count)?;
        let pair = |number: usize| [first.states[number / width], last.states[number % width]];
        let number = |[p, q]: [usize; 2]| {
            let row = first.states.partition_point(|&state| state < p);
            row * width + last.states.partition_point(|&state| state < q)
        };
        let component = strong_components(count, |from| {
            self.steps(pair(from)).map(|step| number(step.targets()))
        });

        let mut is_tried = vec![false; count];
        for (start, &own) in component.iter().enumerate() {
            if is_tried[own] {
                continue;
            }
            is_tried[own] = true;
            let leads_back = |pair| component[number(pair)] == own;
            if let Some(link) = self.link_at(pair(start), &between, leads_back)? {
                return Ok(Some(link));
            }
        }
        Ok(None)
    }

    /// Searches for three runs on one word: a cycle on each of `states`, and a *crossing* from the
    /// first to the second. The crossing stays in `between`, and the cycles in pairs that `leads_back`
    /// selects.
    fn link_at(
        &self,
        states: [usize; 2],
        between: &FixedBitSet,
        leads_back: impl Fn([usize; 2]) -> bool,
    ) -> Result<Option<Link>> {
        let steps =
            shortest_path((states, states[0]), self.budget, |(cycles, crossing), edges| {
                for step in self.steps(cycles).filter(|step| leads_back(step.targets())) {
                    for edge in self.edges[crossing].iter().filter(|edge| between.contains(edge.to))
                    {
                        if let Some(class) =
                            first_common_class(&[step.edges[0], step.edges[1], edge])
                        {
                            edges.push((Step { class, ..step }, (step.targets(), edge.to)));
                        }
                    }
                }
                Ok(cycles == states && crossing == states[1])
            })?;
        Ok(steps.map(|steps| Link::new(states, &steps)))
    }
}

/// The first class that all the edges read. It looks at one machine word of classes at a time.
fn first_common_class(edges: &[&Edge]) -> Option<usize> {
    for block in 0..edges[0].classes.as_slice().len() {
        let bits =
            edges.iter().fold(usize::MAX, |bits, edge| bits & edge.classes.as_slice()[block]);
        if bits != 0 {
            return Some(block * usize::BITS as usize + bits.trailing_zeros() as usize);
        }
    }
    None
}
