//! Brings the upper and the lower bound on the growth together, by counterexample-guided abstraction
//! refinement.
//!
//! The *abstraction* is the NFA of [`Paths`], which follows the engine's priorities only at the
//! *tracked* states. Its [`Ambiguity`] is an upper bound, and gives texts that should be that slow.
//! Counting the steps on those gives a lower bound. If that is lower, the texts are a spurious
//! counterexample: the states that decided the count are tracked, and the paths are built again.

use super::ambiguity::{Ambiguity, ambiguity};
use super::paths::Paths;
use super::simulate::Simulator;
use super::witness::{Growth, Measurement};
use super::work::Budget;
use crate::automaton::Result;

pub(super) enum Finding<'a> {
    /// No text has a worse growth.
    Bound(Growth),
    /// The steps on these texts were counted.
    Measured(&'a Ambiguity, Measurement),
}

/// Analyses the first pattern of the program, until the bounds meet or nothing more can be tracked.
/// Each finding is reported at once, so that a limit loses none. Of texts that are equally slow, the
/// more readable come first.
pub(super) fn refine(
    paths: &mut Paths,
    simulator: &mut Simulator,
    warm_up: usize,
    budget: &Budget,
    mut report: impl FnMut(Finding),
) -> Result<()> {
    loop {
        paths.build(simulator.program.starts[0])?;
        let found = ambiguity(paths, budget)?;
        let bound = found.growth();
        report(Finding::Bound(bound));
        if bound == Growth::LINEAR {
            return Ok(());
        }

        let measured = found.measure(warm_up, simulator)?;
        if measured.growth == bound {
            for simpler in found.simpler() {
                if let Some(measured) = measure_both_parities(&simpler, warm_up, simulator) {
                    report(Finding::Measured(&simpler, measured));
                }
            }
        }
        report(Finding::Measured(&found, measured));

        if measured.growth == bound {
            return Ok(());
        }

        if measured.growth > Growth::LINEAR {
            // The pattern is known to be slow, and only the degree is open.
            budget.narrow();
        }

        // A branch that succeeded has kept later ones from being tried, so those come first.
        let is_refined = paths.track(&simulator.succeeded) || paths.track(&simulator.tried);
        if !is_refined {
            return Ok(());
        }
    }
}

/// A shortened pump may be slow only with an even number of copies, or only with an odd one. This is
/// the lesser of the two measurements, unless a limit is met.
fn measure_both_parities(
    texts: &Ambiguity,
    warm_up: usize,
    simulator: &mut Simulator,
) -> Option<Measurement> {
    let one = texts.measure(warm_up, simulator);
    let other = texts.measure(warm_up + texts.shortest_pump(), simulator);
    Some(one.ok()?.min(other.ok()?))
}
