//! Patterns that are slow because of their counts, such as `(a|a){1,50}b`.
//!
//! A bounded repeat takes a bounded time at each position, so in theory it is linear. But the bound
//! may be 2⁵⁰ steps. The *relaxed* pattern has loops in place of the large counts. A witness for
//! that is tried on the pattern itself.

use super::ambiguity::Ambiguity;
use super::compile::{Input, Saves, compile};
use super::paths::Paths;
use super::refine::{Finding, refine};
use super::simulate::Simulator;
use super::tree::Tree;
use super::witness::{Growth, Witness};
use super::work::Budget;
use crate::automaton::Result;
use crate::regex::syntax::ast::Kind;

/// Optional iterations from which a bound protects no program, and is taken as no bound.
const NO_BOUND: u32 = 10_000;

/// The largest count that is never suspected of being slow.
const SMALL_COUNT: u32 = 8;

/// Steps per input symbol above which a bounded repeat is reported as slow.
const MOST_STEPS: u128 = 100_000;

pub(super) fn drop_huge_bounds(tree: &mut Tree) {
    for node in &mut tree.ast.nodes {
        if let Kind::Repeat(_, (min, max), _) = &mut node.kind {
            max.take_if(|max| *max - *min >= NO_BOUND);
        }
    }
}

/// The length from which a pattern treats all runs of a pump alike, unless it is very unusual.
pub(super) fn warm_up(tree: &Tree) -> usize {
    16 + largest_count(tree)
}

/// Texts on which the counts take too long, and the growth on them until the counts are used up.
pub(super) fn slow_counts(tree: &Tree, budget: &Budget) -> Result<Option<(Growth, Witness)>> {
    if !has_nested_large_count(tree) && choices_of_large_counts(tree) <= MOST_STEPS {
        return Ok(None);
    }
    let relaxed = relax(tree);
    let program = compile(&[Input::whole(&relaxed), Input::whole(tree)], Saves::Needed, budget)?;
    let counted_start = program.starts[1];
    let mut paths = Paths::new(&program, budget);
    let mut simulator = Simulator::new(&program, budget);

    // The first texts that are as slow as their ambiguity says.
    let mut confirmed: Option<Ambiguity> = None;
    refine(&mut paths, &mut simulator, warm_up(&relaxed), budget, |finding| {
        if let Finding::Measured(found, measured) = finding
            && measured.growth == found.growth()
        {
            confirmed.get_or_insert_with(|| found.clone());
        }
    })?;
    let Some(found) = confirmed else { return Ok(None) };

    let most_copies = 4 * largest_count(tree);
    let mut copies = 4;
    while copies < most_copies {
        let text = found.text(copies);
        let steps_per_symbol = simulator.run(counted_start, &text)?.steps / text.len() as u128;
        if steps_per_symbol > MOST_STEPS {
            let copies =
                found.slow_copies(4 * copies, counted_start, &mut simulator).unwrap_or(copies);
            return Ok(Some((found.growth(), found.witness(copies, &program, &relaxed))));
        }
        copies += if found.is_exponential && copies < 64 { 2 } else { copies };
    }
    Ok(None)
}

/// The largest number in the count of a repeat, and 0 for any other node.
fn count(kind: &Kind) -> u32 {
    match *kind {
        Kind::Repeat(_, (min, max), _) => max.unwrap_or(min),
        _ => 0,
    }
}

fn largest_count(tree: &Tree) -> usize {
    tree.ast.nodes.iter().map(|node| count(&node.kind)).max().unwrap_or(0) as usize
}

fn is_large(kind: &Kind) -> bool {
    count(kind) > SMALL_COUNT
}

fn is_symbol(kind: &Kind) -> bool {
    matches!(kind, Kind::Literal(_) | Kind::Class(_))
}

/// Whether a large count stands within a repeat that can go round more than once.
fn has_nested_large_count(tree: &Tree) -> bool {
    tree.ast.nodes.iter().any(|node| match node.kind {
        Kind::Repeat(body, (_, max), _) if max != Some(1) => {
            tree.descendants(body).iter().any(|&id| is_large(&tree.ast[id].kind))
        }
        _ => false,
    })
}

/// A bound on the ways in which the large counts can match. A repeat of one symbol chooses only a
/// length. Nothing is assumed of other repeats.
fn choices_of_large_counts(tree: &Tree) -> u128 {
    let mut choices: u128 = 1;
    for node in tree.ast.nodes.iter().filter(|node| is_large(&node.kind)) {
        match node.kind {
            Kind::Repeat(body, (min, max), _) if is_symbol(&tree.ast[body].kind) => {
                let lengths = max.unwrap_or(min) - min + 1;
                choices = choices.saturating_mul(lengths.into());
            }
            _ => return u128::MAX,
        }
    }
    choices
}

fn relax<'a>(tree: &Tree<'a>) -> Tree<'a> {
    tree.map(|copy, kind| {
        let Kind::Repeat(body, (min, max), greed) = kind else { return kind };
        if min > SMALL_COUNT && !is_symbol(&copy.ast[body].kind) {
            // The iterations up to a large least count may be empty, and none of them ends the match.
            // So `x{50}` becomes `(?:xx)+` and then a failure.
            let twice = copy.add(Kind::Concat(vec![body, body]));
            let span = copy.ast[body].span.clone();
            let repeat = copy.ast.push(Kind::Repeat(twice, (1, None), greed), span);
            Kind::Concat(vec![repeat, copy.add_failure()])
        } else if is_large(&kind) && max != Some(min) {
            Kind::Repeat(body, (min, None), greed)
        } else {
            kind
        }
    })
}
