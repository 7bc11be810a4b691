//! How the time of a backtracking engine grows with the text.
//!
//! The ambiguity of the [`Paths`] is an upper bound, and gives a witness. Counting the steps on that
//! gives a lower bound. Where the two differ, the states that decided the count are tracked, and the
//! paths are built again: counterexample-guided abstraction refinement.

use std::ops::Range;

use super::ambiguity::{Ambiguity, ambiguity};
use super::compile::{Saves, compile};
use super::paths::Paths;
use super::program::Program;
use super::simulate::Simulator;
use super::tree::Tree;
use super::witness::{Growth, Witness};
use super::work::Budget;
use crate::automaton::{Diagnostic, Error, Limits, Result, StateId, SymbolSet};
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;
use crate::regex::syntax::ast::{Group, Kind, Look};

/// A count of so many or more protects no program, and is taken as no bound.
const NO_BOUND: u32 = 10_000;

/// A count above this may be slow although it is bounded. It is, with so many steps for each symbol.
const SMALL_COUNT: u32 = 8;
const MOST_STEPS: u128 = 100_000;

/// What is known of the time that a pattern takes.
pub struct Cost<'a> {
    /// The growth on the witness. It is linear if there is none.
    pub growth: Growth,
    /// The text that shows it.
    pub witness: Option<Witness>,
    /// No text has a worse growth.
    pub bound: Growth,
    /// Why the bound is above the growth, if it is.
    pub doubt: Option<Diagnostic>,
    /// Whether the growth lasts only until the counts of the repeats are used up.
    pub is_counted: bool,
    pub(super) tree: Tree<'a>,
}

impl Cost<'_> {
    /// The bytes of the repeats that are to blame, in order.
    pub fn spans(&self) -> Vec<Range<usize>> {
        let pumps = self.witness.iter().flat_map(|it| &it.pumps);
        let mut spans: Vec<_> = pumps.flat_map(|it| it.repeats.clone()).flatten().collect();
        spans.sort_by_key(|it| (it.start, it.end));
        spans.dedup();
        spans
    }

    /// The pattern that the spans refer to, in which definitions are expanded.
    pub fn text(&self) -> &str {
        &self.tree.source.text
    }

    /// Keeps a witness that shows more than the last.
    fn raise(
        &mut self,
        (growth, copies): (Growth, usize),
        found: &Ambiguity,
        program: &Program,
        tree: &Tree,
    ) {
        if growth > self.growth {
            (self.growth, self.witness) =
                (growth, Some(found.witness(copies, &program.examples, tree)));
        }
    }
}

/// Fails only on a pattern that cannot be read. A limit that is met leaves a doubt.
pub fn cost<'a>(
    pattern: Pattern<'a>,
    options: &'a Options,
    limits: &'a Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Cost<'a>> {
    let mut tree = Tree::new(pattern, options, limits, warnings)?;
    for node in &mut tree.ast.nodes {
        if let Kind::Repeat(_, (min, max), _) = &mut node.kind {
            max.take_if(|max| *max - *min >= NO_BOUND);
        }
    }
    let mut cost = Cost {
        growth: Growth::LINEAR,
        witness: None,
        bound: Growth::Exponential,
        doubt: None,
        is_counted: false,
        tree: tree.clone(),
    };
    // The counts are only searched for a witness, so a limit there decides nothing.
    if try_counts(&tree, &mut cost, &Budget::for_attempt(limits)).is_ok() && cost.is_counted {
        return Ok(Cost { bound: cost.growth, ..cost });
    }
    let result = analyse(&tree, &mut cost, &Budget::new(limits));
    cost.doubt = match result {
        _ if cost.growth >= cost.bound => None,
        Err(Error::Invalid(doubt) | Error::Limit(doubt)) => Some(*doubt),
        Err(other) => return Err(other),
        Ok(()) => Some(
            Diagnostic::new(
                "a back-reference or an unbounded look-behind hides how slow it can be",
            )
            .help("bound the repeats, or limit the length of the input"),
        ),
    };
    Ok(cost)
}

/// The length from which a pattern treats all runs of a pump alike, unless it is very unusual.
fn settled(tree: &Tree) -> usize {
    16 + largest_count(tree) as usize
}

fn largest_count(tree: &Tree) -> u32 {
    let count = |kind: &Kind| {
        if let Kind::Repeat(_, (min, max), _) = *kind { max.unwrap_or(min) } else { 0 }
    };
    tree.ast.nodes.iter().map(|it| count(&it.kind)).max().unwrap_or(0)
}

fn analyse(tree: &Tree, cost: &mut Cost, budget: &Budget) -> Result<()> {
    let behind = unbounded_look_behind(tree)?;
    let trees: Vec<_> = [tree]
        .into_iter()
        .chain(&behind)
        .map(|it| (it, std::slice::from_ref(&it.ast.root)))
        .collect();
    let program = compile(&trees, Saves::Needed, budget)?;
    let (mut paths, mut simulator) =
        (Paths::new(&program, budget), Simulator::new(&program, budget));
    let mut extra = Some(0);
    if let Some(mirror) = &behind {
        paths.build(program.starts[1])?;
        let mut found = ambiguity(&mut paths, budget)?;
        if !found.links.is_empty() {
            found = exact_ambiguity(&program, program.starts[1], &budget.limits).unwrap_or(found);
        }
        extra = (!found.is_exponential).then_some(found.links.len() as u32);
        found.reverse();
        if !found.links.is_empty() {
            cost.raise(
                found.measure(Growth::of(&found), settled(tree), &mut simulator)?,
                &found,
                &program,
                mirror,
            );
        }
    }
    refine(&mut paths, &mut simulator, settled(tree), budget, |bound, lower| {
        cost.bound = match (bound, extra) {
            (Growth::Polynomial(degree), Some(extra)) => Growth::Polynomial(degree + extra),
            _ => Growth::Exponential,
        };
        if let Some((measured, found)) = lower {
            cost.raise(measured, found, &program, tree);
        }
    })
}

/// The ambiguity with every priority followed, which may take too long.
fn exact_ambiguity(program: &Program, start: StateId, limits: &Limits) -> Result<Ambiguity> {
    let budget = Budget::for_attempt(limits);
    let mut paths = Paths::new(program, &budget);
    paths.track(&(0..program.states.len()).collect());
    paths.build(start)?;
    ambiguity(&mut paths, &budget)
}

/// Reports each upper bound, and each measurement, until they meet or nothing more can be tracked.
fn refine(
    paths: &mut Paths,
    simulator: &mut Simulator,
    settled: usize,
    budget: &Budget,
    mut report: impl FnMut(Growth, Option<((Growth, usize), &Ambiguity)>),
) -> Result<()> {
    loop {
        paths.build(simulator.program.starts[0])?;
        let found = ambiguity(paths, budget)?;
        let bound = Growth::of(&found);
        report(bound, None);
        if bound == Growth::LINEAR {
            return Ok(());
        }
        let measured = found.measure(bound, settled, simulator)?;
        for short in found.simpler().iter().filter(|_| measured.0 == bound) {
            // A shorter pump may be slow only with an even number of copies, or an odd one.
            let step = short.links.iter().map(|it| it.pump.len()).min().unwrap_or(1);
            let both = [settled, settled + step].map(|it| short.measure(bound, it, simulator));
            if let [Ok(even), Ok(odd)] = both {
                report(bound, Some((even.min(odd), short)));
            }
        }
        report(bound, Some((measured, &found)));
        // The pattern is known to be slow, and only the degree is open.
        if measured.0 > Growth::LINEAR {
            budget.narrow();
        }
        if measured.0 == bound
            || !(paths.track(&simulator.succeeded) || paths.track(&simulator.tried))
        {
            return Ok(());
        }
    }
}

/// A look-behind runs from right to left, and may do so at each position. So those without a bound
/// take at most the time of a search for their mirror images that never succeeds.
fn unbounded_look_behind<'a>(tree: &Tree<'a>) -> Result<Option<Tree<'a>>> {
    let is_unbounded =
        |tree: &Tree, body| tree.descendants(body).into_iter().any(|it| tree.is_loop(it));
    let bodies = |tree: &Tree| -> Vec<_> {
        let body = |id| match tree.ast[id].kind {
            Kind::Group(body, Group::Look(Look { behind: true, .. })) => Some(body),
            _ => None,
        };
        tree.ast.ids().filter_map(body).filter(|&it| is_unbounded(tree, it)).collect()
    };
    let found = bodies(tree);
    if found.is_empty() {
        return Ok(None);
    }
    let within: Vec<_> = found.into_iter().flat_map(|body| tree.descendants(body)).collect();
    for &id in &within {
        if matches!(tree.ast[id].kind, Kind::Group(body, Group::Look(_)) if is_unbounded(tree, body))
        {
            return tree.unsupported("unbounded look-around within a look-behind", id);
        }
    }
    let is_exact = within.iter().all(|&it| {
        !matches!(tree.ast[it].kind, Kind::Group(_, Group::Look(_)) | Kind::BackReference(..))
    });
    let mut mirror = tree.map(|copy, kind| match kind {
        Kind::Concat(parts) => Kind::Concat(parts.into_iter().rev().collect()),
        Kind::Group(body, Group::Look(_)) if !is_unbounded(copy, body) => Kind::Empty,
        other => other,
    });
    // A look-behind stops at its first success, but a mirror without its conditions would stop early.
    let group = if is_exact { Group::Atomic } else { Group::Plain };
    let branches =
        bodies(&mirror).into_iter().map(|it| mirror.add(Kind::Group(it, group))).collect();
    let parts = vec![
        mirror.skip(),
        mirror.add(Kind::Union(branches)),
        mirror.add(Kind::Class(SymbolSet::default().into())),
    ];
    mirror.ast.root = mirror.add(Kind::Concat(parts));
    Ok(Some(mirror))
}

/// Looks for a text on which large counts take too long, as in `(a|a){1,50}b`. A witness for the
/// pattern without them is tried on the pattern with them.
fn try_counts(tree: &Tree, cost: &mut Cost, budget: &Budget) -> Result<()> {
    let is_large = |kind: &Kind| matches!(*kind, Kind::Repeat(_, (min, max), _) if max.unwrap_or(min) > SMALL_COUNT);
    let is_symbol = |kind: &Kind| matches!(kind, Kind::Literal(_) | Kind::Class(_));
    // Repeats of one symbol multiply the steps by their choices of a length, and by no more.
    let factor = |kind: &Kind| match *kind {
        Kind::Repeat(body, (min, max), _) if is_symbol(&tree.ast[body].kind) => {
            u128::from(max.unwrap_or(min) - min + 1)
        }
        _ => u128::MAX,
    };
    let kinds = || tree.ast.nodes.iter().map(|it| &it.kind);
    let is_nested = kinds().any(|kind| match *kind {
        Kind::Repeat(body, (_, max), _) => {
            max != Some(1) && tree.descendants(body).iter().any(|&it| is_large(&tree.ast[it].kind))
        }
        _ => false,
    });
    if !is_nested
        && kinds().filter(|it| is_large(it)).map(factor).fold(1, u128::saturating_mul) <= MOST_STEPS
    {
        return Ok(());
    }
    let relaxed = tree.map(|copy, kind| match kind {
        // The iterations up to a large least count may be empty, and none of them ends the match.
        Kind::Repeat(body, (min, _), greed)
            if min > SMALL_COUNT && !is_symbol(&copy.ast[body].kind) =>
        {
            let twice = copy.add(Kind::Concat(vec![body, body]));
            let repeat =
                copy.ast.push(Kind::Repeat(twice, (1, None), greed), copy.ast[body].span.clone());
            Kind::Concat(vec![repeat, copy.add(Kind::Class(SymbolSet::default().into()))])
        }
        Kind::Repeat(body, (min, max), greed) if is_large(&kind) && max != Some(min) => {
            Kind::Repeat(body, (min, None), greed)
        }
        other => other,
    });
    let roots = [[relaxed.ast.root], [tree.ast.root]];
    let program = compile(&[(&relaxed, &roots[0]), (tree, &roots[1])], Saves::Needed, budget)?;
    let (mut simulator, mut worst) = (Simulator::new(&program, budget), None);
    refine(
        &mut Paths::new(&program, budget),
        &mut simulator,
        settled(&relaxed),
        budget,
        |bound, lower| {
            if let Some((_, found)) = lower.filter(|it| it.0.0 == bound) {
                worst.get_or_insert_with(|| found.clone());
            }
        },
    )?;
    let Some(found) = worst else { return Ok(()) };
    let largest = largest_count(tree) as usize;
    let mut copies = 4;
    let mut last_rate = 0;
    while copies < 4 * largest {
        let text = found.text(copies);
        let rate = simulator.run(program.starts[1], &text)?.0 / text.len() as u128;
        if rate > MOST_STEPS && rate > last_rate {
            let copies =
                found.slow_copies(4 * copies, program.starts[1], &mut simulator).unwrap_or(copies);
            cost.raise((Growth::of(&found), copies), &found, &program, &relaxed);
            cost.is_counted = true;
            return Ok(());
        }
        last_rate = rate;
        copies += if found.is_exponential && copies < 64 { 2 } else { copies };
    }
    Ok(())
}
