//! What the compiler needs to know of the nodes under a repeat or a group.
//!
//! A group is *small* if it can match only a few words. A back-reference to it needs no slots, since
//! the states after the group can remember its word.

use std::ops::Range;

use super::program::{Slot, end_slot, start_slot};
use super::tree::Tree;
use crate::regex::syntax::ast::{Group, Kind, NodeId};
use crate::regex::syntax::engines::dialect::EmptyIteration;

/// The most words that a small group can match.
const MOST_WORDS: usize = 100;

/// All but `small_groups` have an entry for each node.
pub(super) struct NodeFacts {
    pub is_nullable: Vec<bool>,
    /// Under [`EmptyIteration::NoRevisit`], the nodes within a loop that can go round without reading.
    pub may_revisit: Vec<bool>,
    /// The slots of the groups within it.
    pub slots: Vec<Range<Slot>>,
    /// Only those that have back-references.
    pub small_groups: Vec<u32>,
}

impl NodeFacts {
    pub fn new(tree: &Tree) -> Self {
        let is_nullable = tree.ast.nullable();
        let may_revisit = may_revisit(tree, &is_nullable);
        let slots = slots_within(tree);
        let small_groups = small_groups(tree, &slots);
        Self { is_nullable, may_revisit, slots, small_groups }
    }
}

fn may_revisit(tree: &Tree, is_nullable: &[bool]) -> Vec<bool> {
    let mut may_revisit = vec![false; is_nullable.len()];
    if tree.empty_iteration != EmptyIteration::NoRevisit {
        return may_revisit;
    }
    for id in (0..is_nullable.len()).rev().map(NodeId) {
        for operand in tree.ast[id].kind.operands() {
            let is_empty_loop = tree.is_loop(id) && is_nullable[operand.0];
            may_revisit[operand.0] |= may_revisit[id.0] || is_empty_loop;
        }
    }
    may_revisit
}

/// Groups are numbered in the order in which they open, so those within a node make a range.
fn slots_within(tree: &Tree) -> Vec<Range<Slot>> {
    let mut slots: Vec<Range<Slot>> = Vec::new();
    for node in &tree.ast.nodes {
        let mut within = match node.kind {
            Kind::Group(_, Group::Capture(group)) => start_slot(group)..end_slot(group) + 1,
            _ => 0..0,
        };
        for operand in node.kind.operands() {
            let inner = &slots[operand.0];
            if within.is_empty() {
                within = inner.clone();
            } else if !inner.is_empty() {
                within = within.start.min(inner.start)..within.end.max(inner.end);
            }
        }
        slots.push(within);
    }
    slots
}

fn small_groups(tree: &Tree, slots: &[Range<Slot>]) -> Vec<u32> {
    // A look-around has states of its own, which take no word back to the pattern round it.
    let mut in_look_around = Vec::new();
    for node in &tree.ast.nodes {
        if let Kind::Group(body, Group::Look(_)) = node.kind {
            in_look_around.push(&slots[body.0]);
        }
    }
    let words = word_counts(tree);
    let mut small = Vec::new();
    for (&group, body) in &tree.referenced {
        let is_hidden = in_look_around.iter().any(|slots| slots.contains(&start_slot(group)));
        if words[body.0] <= MOST_WORDS && !is_hidden {
            small.push(group);
        }
    }
    small
}

/// For each node, a bound on the number of words that it matches.
fn word_counts(tree: &Tree) -> Vec<usize> {
    let mut counts: Vec<usize> = Vec::new();
    for node in &tree.ast.nodes {
        let operands = node.kind.operands().iter().map(|operand| counts[operand.0]);
        counts.push(match node.kind {
            Kind::Literal(ref set) | Kind::Class(ref set) => set.len(),
            Kind::Union(_) => operands.fold(0, usize::saturating_add),
            Kind::Repeat(body, (_, Some(max)), _) => {
                counts[body.0].saturating_add(1).saturating_pow(max)
            }
            Kind::Repeat(..) | Kind::BackReference(..) => usize::MAX,
            Kind::Group(_, Group::Look(_)) => 1,
            _ => operands.fold(1, usize::saturating_mul),
        });
    }
    counts
}
