//! How the time of a backtracking engine grows with the text.
//!
//! The *growth* is a polynomial of some degree, or exponential. A *witness* is a family of texts on
//! which the steps were counted, so its growth is a lower bound. The *bound* is a growth that no text
//! exceeds. Where the two differ, the answer comes with a *doubt*, which says why.
//!
//! There are three ways to be slow, each with a file:
//!
//! - Large *counts*, the numbers in `{1,50}` ([`counts`](super::counts)).
//! - Unbounded look-behind. It reads the text backwards, so it is analysed as a pattern of its own, the
//!   *mirror*, which has the look-behinds reversed ([`mirror`](super::mirror)).
//! - Loops that can match one text in many ways ([`refine`](super::refine)). The word that they share is a
//!   *pump*, and a witness has many *copies* of it.
//!
//! The *priorities* are the order in which the engine tries branches. To follow them all takes too long,
//! so they are *tracked* only at the states where they turn out to matter.

use std::ops::Range;

use super::ambiguity::{Ambiguity, ambiguity};
use super::compile::{Input, Saves, compile};
use super::counts::{drop_huge_bounds, slow_counts, warm_up};
use super::mirror::mirror_of_look_behinds;
use super::paths::Paths;
use super::program::Program;
use super::refine::{Finding, refine};
use super::simulate::Simulator;
use super::tree::Tree;
use super::witness::{Growth, Measurement, Pump, Witness};
use super::work::Budget;
use crate::automaton::{Diagnostic, Error, Limits, Result, StateId};
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;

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
        let mut spans: Vec<_> =
            self.pumps().iter().flat_map(|pump| pump.repeats.clone()).flatten().collect();
        spans.sort_by_key(|span| (span.start, span.end));
        spans.dedup();
        spans
    }

    /// The pattern that the spans refer to, in which definitions are expanded.
    pub fn text(&self) -> &str {
        &self.tree.source.text
    }

    pub(super) fn pumps(&self) -> &[Pump] {
        self.witness.as_ref().map_or(&[], |witness| &witness.pumps)
    }

    /// Makes the texts of `found` the witness, if they are slower than the witness so far.
    fn keep_if_slower(
        &mut self,
        measured: Measurement,
        found: &Ambiguity,
        program: &Program,
        tree: &Tree,
    ) {
        if measured.growth > self.growth {
            self.growth = measured.growth;
            self.witness = Some(found.witness(measured.copies, program, tree));
        }
    }
}

impl<'a> Cost<'a> {
    /// Fails only on a pattern that cannot be read. A limit that is met leaves a doubt.
    pub fn of(
        pattern: Pattern<'a>,
        options: &'a Options,
        limits: &'a Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Cost<'a>> {
        let mut tree = Tree::new(pattern, options, limits, warnings)?;
        // A bound such as `{1,100000}` protects no program, and is taken as no bound.
        drop_huge_bounds(&mut tree);

        // The counts are only searched for a witness, so a limit there decides nothing.
        if let Ok(Some((growth, witness))) = slow_counts(&tree, &Budget::for_attempt(limits)) {
            let witness = Some(witness);
            return Ok(Cost {
                growth,
                witness,
                bound: growth,
                doubt: None,
                is_counted: true,
                tree,
            });
        }

        let mut cost = Cost {
            growth: Growth::LINEAR,
            witness: None,
            bound: Growth::Exponential,
            doubt: None,
            is_counted: false,
            tree: tree.clone(),
        };
        let outcome = tighten(&mut cost, &tree, &Budget::new(limits));
        if cost.growth >= cost.bound {
            return Ok(cost);
        }
        cost.doubt = Some(match outcome {
            Ok(()) => Diagnostic::new(
                "a back-reference or an unbounded look-behind hides how slow it can be",
            )
            .help("bound the repeats, or limit the length of the input"),
            Err(Error::Invalid(doubt) | Error::Limit(doubt)) => *doubt,
            Err(other) => return Err(other),
        });
        Ok(cost)
    }
}

/// Raises the growth in `cost` and lowers its bound. After an error, both still hold.
fn tighten(cost: &mut Cost, tree: &Tree, budget: &Budget) -> Result<()> {
    let mirror = mirror_of_look_behinds(tree)?;
    let mut inputs = vec![Input::whole(tree)];
    inputs.extend(mirror.as_ref().map(Input::whole));
    // The program has a start for each input, and saves only the groups that a back-reference reads.
    let program = compile(&inputs, Saves::Needed, budget)?;
    let mut paths = Paths::new(&program, budget);
    let mut simulator = Simulator::new(&program, budget);
    // Steps are measured only beyond this length, where the counts no longer matter.
    let warm_up = warm_up(tree);

    let mut look_behind_bound = Growth::LINEAR;
    if let Some(mirror) = &mirror {
        let mut found = ambiguity_of_mirror(&mut paths, &program, program.starts[1], budget)?;
        look_behind_bound = found.growth();
        if look_behind_bound > Growth::LINEAR {
            // The texts are for the mirror, and the steps are counted in the pattern itself.
            found.reverse();
            let measured = found.measure(warm_up, &mut simulator)?;
            cost.keep_if_slower(measured, &found, &program, mirror);
        }
    }

    refine(&mut paths, &mut simulator, warm_up, budget, |finding| match finding {
        Finding::Bound(bound) => cost.bound = with_look_behinds(bound, look_behind_bound),
        Finding::Measured(found, measured) => cost.keep_if_slower(measured, found, &program, tree),
    })
}

/// The bound for a pattern of which each step may run the look-behinds. Their own bound is for a
/// run at every position, so one run has a degree less.
fn with_look_behinds(pattern: Growth, look_behinds: Growth) -> Growth {
    match (pattern, look_behinds) {
        (Growth::Polynomial(own), Growth::Polynomial(behind)) => {
            Growth::Polynomial(own + behind - 1)
        }
        _ => Growth::Exponential,
    }
}

/// The mirror is not refined step by step. It is analysed with none of its priorities, and if that
/// is not linear, with all.
fn ambiguity_of_mirror(
    paths: &mut Paths,
    program: &Program,
    start: StateId,
    budget: &Budget,
) -> Result<Ambiguity> {
    paths.build(start)?;
    let coarse = ambiguity(paths, budget)?;
    if coarse.links.is_empty() {
        return Ok(coarse);
    }
    Ok(exact_ambiguity(program, start, &budget.limits).unwrap_or(coarse))
}

/// The ambiguity with every priority followed, which may take too long.
fn exact_ambiguity(program: &Program, start: StateId, limits: &Limits) -> Result<Ambiguity> {
    let budget = Budget::for_attempt(limits);
    let mut paths = Paths::new(program, &budget);
    paths.track(&(0..program.states.len()).collect());
    paths.build(start)?;
    ambiguity(&mut paths, &budget)
}
