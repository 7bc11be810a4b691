//! Texts that make a pattern slow, and how the steps on them grow.
//!
//! A *pump* is a word that a text has many copies of. An [`Ambiguity`] gives a family of texts, one
//! for each number of *copies*, as classes of symbols. A [`Witness`] is the same family spelled out.

use std::ops::Range;

use super::ambiguity::Ambiguity;
use super::program::Program;
use super::simulate::Simulator;
use super::tree::Tree;
use super::work::Budget;
use crate::automaton::{Result, StateId, Symbol};
use crate::regex::utf16;

/// The steps that a witness is to take, which is some seconds in most engines.
const SLOW_STEPS: f64 = 1e9;

/// A number of copies after which a loop of 2, 3, 5 or 6 symbols is in step with them again.
const PERIOD: usize = 30;

/// Counts of steps are cut off here, so that their differences fit in an `i128`.
const MOST_STEPS: u128 = 1 << 100;

/// How the time grows with the length of the text. The slower is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    /// With its degree.
    Polynomial(u32),
    /// Each further piece of text multiplies the time.
    Exponential,
}

impl Growth {
    /// The least growth.
    pub const LINEAR: Self = Self::Polynomial(1);
}

/// What counting the steps on a family of texts has shown. The growth decides the order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Measurement {
    pub growth: Growth,
    /// A number of copies that is slow, unless the growth is linear.
    pub copies: usize,
}

/// For each number `n`, a text: each prefix followed by `n` copies of its pump, and then the suffix.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    /// In the order of the text.
    pub pumps: Vec<Pump>,
    /// What keeps the engine from stopping early.
    pub suffix: String,
    /// An `n` at which the slowdown shows.
    pub copies: usize,
}

/// A part of a [`Witness`].
#[derive(Clone, Debug, PartialEq)]
pub struct Pump {
    /// What stands once.
    pub prefix: String,
    /// What is repeated.
    pub pump: String,
    /// The bytes of the two repeats that both match the pump. `None` is the loop of a search, or a
    /// back-reference.
    pub repeats: [Option<Range<usize>>; 2],
}

impl Ambiguity {
    /// The growth of the number of runs. The steps on the texts grow no faster.
    pub fn growth(&self) -> Growth {
        if self.is_exponential {
            Growth::Exponential
        } else {
            Growth::Polynomial(self.links.len() as u32 + 1)
        }
    }

    pub fn shortest_pump(&self) -> usize {
        self.links.iter().map(|link| link.pump.len()).min().unwrap_or(1)
    }

    pub fn text(&self, copies: usize) -> Vec<usize> {
        let mut text = Vec::new();
        for link in &self.links {
            text.extend(&link.prefix);
            text.extend(link.pump.repeat(copies));
        }
        text.extend(&self.suffix);
        text
    }

    /// The same texts, read from right to left.
    pub fn reverse(&mut self) {
        self.links.reverse();
        for link in &mut self.links {
            std::mem::swap(&mut link.prefix, &mut self.suffix);
            link.prefix.reverse();
            link.pump.reverse();
        }
        self.suffix.reverse();
    }

    /// Texts that are easier to read, and may be as slow. The simplest come first.
    pub fn simpler(&self) -> Vec<Self> {
        let mut candidates = Vec::new();
        let mut primitive = self.clone();
        if !self.is_exponential {
            for link in &mut primitive.links {
                link.pump.truncate(primitive_root_length(&link.pump));
            }
            if primitive.links.iter().any(|link| link.pump.len() > 1) {
                candidates.push(self.with_pumps_of_one_symbol());
            }
        }
        candidates.push(primitive);
        // A prefix need not end with copies of its pump.
        for link in candidates.iter_mut().flat_map(|candidate| &mut candidate.links) {
            while let Some(rest) = link.prefix.strip_suffix(&link.pump[..]) {
                link.prefix.truncate(rest.len());
            }
        }
        candidates.retain(|candidate| candidate.text(1) != self.text(1));
        candidates
    }

    /// Each pump keeps its first symbol. The rest of the last one stands once, before the suffix.
    fn with_pumps_of_one_symbol(&self) -> Self {
        let mut shortened = self.clone();
        let mut rest = Vec::new();
        for link in &mut shortened.links {
            rest = link.pump.split_off(1);
        }
        shortened.suffix.splice(0..0, rest);
        shortened
    }

    /// The fewest copies, up to `most`, with which the pattern at `start` is slow.
    pub fn slow_copies(
        &self,
        most: usize,
        start: StateId,
        simulator: &mut Simulator,
    ) -> Result<usize> {
        let mut copies = 1;
        while copies < most && (simulator.run(start, &self.text(copies))?.steps as f64) < SLOW_STEPS
        {
            copies += 1 + copies / 40;
        }
        Ok(copies)
    }

    /// The growth of the first pattern's steps on these texts, up to [`Self::growth`]. What a pattern
    /// does on fewer than `warm_up` symbols need not last, so each pump is repeated beyond that.
    pub fn measure(&self, warm_up: usize, simulator: &mut Simulator) -> Result<Measurement> {
        let start = simulator.program.starts[0];
        let fewest = 2 + warm_up / self.shortest_pump();
        let growth = self.growth();
        let degree = match growth {
            Growth::Polynomial(degree) => degree as usize,
            Growth::Exponential => {
                // If each copy doubles the steps, 16 more multiply them by far more than this.
                let few = simulator.run(start, &self.text(fewest))?.steps as f64;
                let many = simulator.run(start, &self.text(fewest + 16))?.steps as f64;
                if many >= 2048.0 * few || many > 1e30 {
                    let copies = self.slow_copies(fewest + 64, start, simulator)?;
                    return Ok(Measurement { growth, copies });
                }
                // They may still be quadratic.
                2
            }
        };

        let mut samples = Vec::new();
        for index in 0..degree + 2 {
            let steps = simulator.run(start, &self.text(fewest + 2 * index))?.steps;
            samples.push(steps.min(MOST_STEPS) as i128);
        }
        if samples[degree + 1] == MOST_STEPS as i128 {
            return Ok(Measurement { growth, copies: self.slow_copies(fewest, start, simulator)? });
        }
        let mut measured = fit_polynomial(samples, degree);
        if measured.growth == Growth::Polynomial(2) && self.is_evenly_linear(fewest, simulator) {
            return Ok(Measurement { growth: Growth::LINEAR, ..measured });
        }
        // Among few copies, the terms of lower degree still count.
        if (1..100).contains(&measured.copies)
            && let Ok(copies) = self.slow_copies(2 * measured.copies + fewest, start, simulator)
        {
            measured.copies = copies;
        }
        Ok(measured)
    }

    /// Whether the steps rise evenly from one [`PERIOD`] of copies to the next. Those of a loop that takes
    /// three symbols at a time rise unevenly from copy to copy, and a few samples then look quadratic.
    fn is_evenly_linear(&self, fewest: usize, simulator: &Simulator) -> bool {
        // These longer texts must not use up what the analysis needs.
        let budget = Budget::for_attempt(&simulator.budget.limits);
        let mut simulator = Simulator::new(simulator.program, &budget);
        let start = simulator.program.starts[0];
        let steps = [0, 1, 2].map(|periods| {
            simulator.run(start, &self.text(fewest + periods * PERIOD)).map(|run| run.steps)
        });
        matches!(steps, [Ok(few), Ok(more), Ok(most)] if few.saturating_add(most) == more.saturating_mul(2))
    }

    /// Spells the texts. The repeats of the links are nodes of `tree`.
    pub fn witness(&self, copies: usize, program: &Program, tree: &Tree) -> Witness {
        let mut pumps = Vec::new();
        // What stands between the last pump and the next.
        let mut between: Vec<Symbol> = Vec::new();
        for link in &self.links {
            let mut prefix = std::mem::take(&mut between);
            prefix.extend(program.symbols(&link.prefix));
            let mut pump = program.symbols(&link.pump);
            // A pump must not begin within a pair of surrogates, so (ab)(ab) becomes a(ba)b.
            if utf16::LOWS.contains(&pump[0]) {
                prefix.push(pump[0]);
                between.extend(&pump[1..]);
                pump.rotate_left(1);
            }
            let repeats = link.repeats.map(|repeat| Some(tree.ast[repeat?].span.clone()));
            pumps.push(Pump { prefix: tree.spell(&prefix), pump: tree.spell(&pump), repeats });
        }
        between.extend(program.symbols(&self.suffix));
        Witness { pumps, suffix: tree.spell(&between), copies }
    }
}

/// The length of the shortest word that `word` is a power of.
fn primitive_root_length(word: &[usize]) -> usize {
    let is_root = |&length: &usize| {
        word.len().is_multiple_of(length) && word.ends_with(&word[..word.len() - length])
    };
    (1..word.len()).find(is_root).unwrap_or(word.len())
}

/// The degree, up to `most_degree`, of the polynomial that `samples` are values of, by finite
/// differences. Each sample is for two copies more than the last.
///
/// The differences of order k are positive if the degree is at least k. For `c·nᵏ` they are
/// `c·2ᵏ·k!`, which gives `c`, and so the `n` at which it reaches [`SLOW_STEPS`].
fn fit_polynomial(samples: Vec<i128>, most_degree: usize) -> Measurement {
    let mut measured = Measurement { growth: Growth::LINEAR, copies: 0 };
    let mut differences = samples;
    let mut scale = 1.0;
    for order in 1..=most_degree {
        differences = differences.windows(2).map(|pair| pair[1].saturating_sub(pair[0])).collect();
        if differences.iter().any(|&difference| difference <= 0) {
            break;
        }
        scale *= 2.0 * order as f64;
        let copies = (SLOW_STEPS * scale / differences[0] as f64).powf(1.0 / order as f64) as usize;
        measured =
            Measurement { growth: Growth::Polynomial(order as u32), copies: round_up(copies) };
    }
    measured
}

/// To two significant digits, and at least 1.
fn round_up(number: usize) -> usize {
    let unit = 10usize.pow(number.max(10).ilog10() - 1);
    number.max(1).next_multiple_of(unit)
}
