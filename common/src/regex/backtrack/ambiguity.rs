//! How the number of runs of an NFA grows with the text (Weber and Seidl, 1991).
//!
//! It grows exponentially if a state has two cycles on one word. Otherwise it grows as a polynomial,
//! whose degree is the most *links* on one path. A link is two states and a word that leads from
//! each to itself, and from the first to the second. That word is called a *pump*.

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
    /// The outermost repeat on each cycle. The loop of a search has none, nor has a back-reference.
    pub repeats: [Option<NodeId>; 2],
}

#[derive(Clone, Default)]
pub(super) struct Ambiguity {
    pub is_exponential: bool,
    pub links: Vec<Link>,
    pub suffix: Vec<usize>,
}

/// A class, and the repeats on the edges that the two cycles take for it.
type Step = (usize, [Option<NodeId>; 2]);

impl Link {
    fn new(states: [usize; 2], steps: Vec<Step>) -> Self {
        let repeats = [0, 1].map(|cycle| steps.iter().filter_map(|step| step.1[cycle]).max());
        Self {
            states,
            prefix: Vec::new(),
            pump: steps.into_iter().map(|it| it.0).collect(),
            repeats,
        }
    }
}

/// A strongly connected component with a cycle.
struct Cycles {
    states: Vec<usize>,
    /// The classes on its own edges.
    classes: FixedBitSet,
    /// A longest chain of links on a path to here.
    chain: Vec<Link>,
}

pub(super) fn ambiguity(paths: &mut Paths, budget: &Budget) -> Result<Ambiguity> {
    let count = paths.edges.len();
    let component = strong_components(count, |state| paths.edges[state].iter().map(|it| it.to));
    let members = Rows::group(component[0] + 1, component.iter().copied().zip(0..count));
    let turned = (0..count).flat_map(|from| {
        paths.edges[from].iter().enumerate().map(move |(index, it)| (it.to, (from, index)))
    });
    let incoming = Rows::group(count, turned);
    // For each component, the numbers in `found` of those that lead to it.
    let mut ancestors = vec![FixedBitSet::new(); members.len()];
    let (mut found, mut worst) = (Vec::<Cycles>::new(), Ambiguity::default());
    for (number, states) in (0..members.len()).rev().map(|it| (it, members.row(it))) {
        let mut above = std::mem::take(&mut ancestors[number]);
        let mut classes = FixedBitSet::new();
        for edge in
            states.iter().flat_map(|&it| &paths.edges[it]).filter(|it| component[it.to] == number)
        {
            classes.union_with(&edge.classes);
        }
        if !classes.is_clear() && paths.suffix(states[0])?.is_some() {
            let graph =
                Graph { edges: &paths.edges, incoming: &incoming, component: &component, budget };
            if let Some(link) = graph.two_cycles(states[0])? {
                worst = Ambiguity { is_exponential: true, links: vec![link], suffix: Vec::new() };
                break;
            }
            let mut own = Cycles { states: states.to_vec(), classes, chain: Vec::new() };
            own.chain = graph.longest_chain(above.ones().map(|it| &found[it]).collect(), &own)?;
            if own.chain.len() > worst.links.len() {
                worst.links.clone_from(&own.chain);
            }
            above.grow_and_insert(found.len());
            found.push(own);
        }
        for edge in states.iter().flat_map(|&it| &paths.edges[it]) {
            ancestors[component[edge.to]].union_with(&above);
        }
        budget.spend(above.len() / 256)?;
    }

    let mut from = 0;
    for link in &mut worst.links {
        let prefix = shortest_path(from, budget, |state, edges| {
            edges.extend(
                paths.edges[state].iter().filter_map(|it| Some((it.classes.minimum()?, it.to))),
            );
            Ok(state == link.states[0])
        })?;
        (link.prefix, from) = (prefix.expect("each link leads to the next"), link.states[1]);
    }
    worst.suffix = paths.suffix(from)?.unwrap_or_default();
    Ok(worst)
}

struct Graph<'a> {
    edges: &'a [Vec<Edge>],
    /// For each state, the sources of its edges, with their indexes there.
    incoming: &'a Rows<(usize, usize)>,
    component: &'a [usize],
    budget: &'a Budget,
}

impl Graph<'_> {
    /// The edges of the product that stay within the components of both states, each with a class.
    fn pairs(&self, states: [usize; 2]) -> impl Iterator<Item = (usize, [&Edge; 2])> {
        let inner = move |state: usize| {
            self.edges[state]
                .iter()
                .filter(move |it| self.component[it.to] == self.component[state])
        };
        inner(states[0]).flat_map(move |a| {
            inner(states[1]).filter_map(move |b| Some((common(&[a, b])?, [a, b])))
        })
    }

    /// If any state of a component has two cycles on one word, all have.
    fn two_cycles(&self, state: usize) -> Result<Option<Link>> {
        let steps =
            shortest_path(([state; 2], false), self.budget, |(pair, has_parted), edges| {
                for (class, [a, b]) in self.pairs(pair) {
                    edges.push((
                        (class, [a.repeat, b.repeat]),
                        ([a.to, b.to], has_parted || !std::ptr::eq(a, b)),
                    ));
                }
                Ok(has_parted && pair == [state; 2])
            })?;
        Ok(steps.map(|steps| Link::new([state; 2], steps)))
    }

    fn longest_chain(&self, mut earlier: Vec<&Cycles>, last: &Cycles) -> Result<Vec<Link>> {
        let most = earlier.iter().map(|it| it.chain.len()).max().unwrap_or(0);
        earlier.retain(|it| it.chain.len() == most);
        for first in &earlier {
            if let Some(link) = self.link(first, last)? {
                return Ok([&first.chain[..], &[link]].concat());
            }
        }
        Ok(earlier.first().map(|it| it.chain.clone()).unwrap_or_default())
    }

    /// The states that lead to `targets` on `classes` alone.
    fn ancestors(&self, targets: &[usize], classes: &FixedBitSet) -> Result<FixedBitSet> {
        let mut found = FixedBitSet::with_capacity(self.edges.len());
        found.extend(targets.iter().copied());
        let mut pending = targets.to_vec();
        while let Some(state) = pending.pop() {
            for &(from, index) in self.incoming.row(state) {
                if !self.edges[from][index].classes.is_disjoint(classes) && !found.put(from) {
                    pending.push(from);
                }
            }
        }
        self.budget.spend(found.count_ones(..) / 8).map(|()| found)
    }

    /// A link from one component to another. If a pair of states is a link, so is each pair on a
    /// cycle with it in the product. One pair of each component of the product is therefore tried.
    fn link(&self, first: &Cycles, last: &Cycles) -> Result<Option<Link>> {
        let (firsts, lasts) = (&first.states, &last.states);
        let between = self.ancestors(lasts, &(&first.classes & &last.classes))?;
        if !firsts.iter().any(|&it| between.contains(it)) {
            return Ok(None);
        }
        let count = firsts.len() * lasts.len();
        self.budget.spend(count)?;
        let pair = |index: usize| [firsts[index / lasts.len()], lasts[index % lasts.len()]];
        let index = |[a, b]: [&Edge; 2]| {
            firsts.partition_point(|&it| it < a.to) * lasts.len()
                + lasts.partition_point(|&it| it < b.to)
        };
        let component = strong_components(count, |it| self.pairs(pair(it)).map(|it| index(it.1)));
        let mut is_tried = vec![false; count];
        for (start, &own) in component.iter().enumerate() {
            if std::mem::replace(&mut is_tried[own], true) {
                continue;
            }
            let states @ [first, last] = pair(start);
            let steps = shortest_path((states, first), self.budget, |(outer, middle), edges| {
                for (_, [a, b]) in self.pairs(outer).filter(|it| component[index(it.1)] == own) {
                    for c in self.edges[middle].iter().filter(|it| between.contains(it.to)) {
                        let step = common(&[a, b, c]).map(|class| (class, [a.repeat, b.repeat]));
                        edges.extend(step.map(|step| (step, ([a.to, b.to], c.to))));
                    }
                }
                Ok((outer, middle) == (states, last))
            })?;
            if let Some(steps) = steps {
                return Ok(Some(Link::new(states, steps)));
            }
        }
        Ok(None)
    }
}

/// The first class that all the edges read.
fn common(edges: &[&Edge]) -> Option<usize> {
    (0..edges[0].classes.as_slice().len()).find_map(|index| {
        let bits = edges.iter().fold(usize::MAX, |bits, it| bits & it.classes.as_slice()[index]);
        (bits != 0).then(|| index * usize::BITS as usize + bits.trailing_zeros() as usize)
    })
}
