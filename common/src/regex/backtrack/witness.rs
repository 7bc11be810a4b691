//! Texts that make a pattern slow, and how the steps on them grow.

use std::ops::Range;

use super::ambiguity::Ambiguity;
use super::simulate::Simulator;
use super::tree::Tree;
use crate::automaton::{Result, StateId, Symbol};
use crate::regex::utf16;

/// A witness is to take about so many steps, which is some seconds in most engines.
const SLOW_STEPS: f64 = 1e9;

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

    pub(super) fn of(ambiguity: &Ambiguity) -> Self {
        if ambiguity.is_exponential {
            Self::Exponential
        } else {
            Self::Polynomial(ambiguity.links.len() as u32 + 1)
        }
    }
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
    pub fn text(&self, copies: usize) -> Vec<usize> {
        let parts = self.links.iter().flat_map(|it| [it.prefix.clone(), it.pump.repeat(copies)]);
        parts.flatten().chain(self.suffix.iter().copied()).collect()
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

    /// Texts that are easier to read, and may be as slow: with pumps of one symbol, and with each
    /// cut to the shortest word that it is a power of.
    pub fn simpler(&self) -> Vec<Self> {
        let (mut single, mut primitive) = (self.clone(), self.clone());
        if !self.is_exponential {
            for link in &mut primitive.links {
                let pump = &mut link.pump;
                let is_period = |&it: &usize| {
                    pump.len().is_multiple_of(it) && pump.ends_with(&pump[..pump.len() - it])
                };
                pump.truncate((1..).find(is_period).unwrap_or(usize::MAX));
            }
        }
        let mut simpler = Vec::new();
        if !self.is_exponential && primitive.links.iter().any(|it| it.pump.len() > 1) {
            let mut rest = Vec::new();
            for link in &mut single.links {
                rest = link.pump.split_off(1);
            }
            single.suffix.splice(0..0, rest);
            simpler.push(single);
        }
        simpler.push(primitive);
        for link in simpler.iter_mut().flat_map(|it| &mut it.links) {
            while let Some(rest) = link.prefix.strip_suffix(&link.pump[..]) {
                link.prefix.truncate(rest.len());
            }
        }
        simpler.retain(|it| it.text(1) != self.text(1));
        simpler
    }

    /// The fewest copies, up to `most`, with which the pattern at `start` is slow.
    pub fn slow_copies(
        &self,
        most: usize,
        start: StateId,
        simulator: &mut Simulator,
    ) -> Result<usize> {
        let mut copies = 1;
        while copies < most && (simulator.run(start, &self.text(copies))?.0 as f64) < SLOW_STEPS {
            copies += 1 + copies / 40;
        }
        Ok(copies)
    }

    /// The growth of the steps on these texts, up to what is `claimed`, and a number of copies that
    /// is slow. What a pattern does on fewer than `settled` symbols need not last.
    pub fn measure(
        &self,
        claimed: Growth,
        settled: usize,
        simulator: &mut Simulator,
    ) -> Result<(Growth, usize)> {
        let shortest = self.links.iter().map(|it| it.pump.len()).min().unwrap_or(1);
        let (first, start) = (2 + settled / shortest, simulator.program.starts[0]);
        let mut steps = |copies| simulator.steps(&self.text(copies));
        let degree = match claimed {
            Growth::Polynomial(degree) => degree as usize,
            Growth::Exponential => {
                let (few, many) = (steps(first)? as f64, steps(first + 16)? as f64);
                if many >= 2048.0 * few || many > 1e30 {
                    return Ok((claimed, self.slow_copies(first + 64, start, simulator)?));
                }
                2
            }
        };
        // Differences of order k are positive if the degree is at least k.
        let mut differences: Vec<i128> = Vec::new();
        for index in 0..degree + 2 {
            differences.push(steps(first + 2 * index)?.min(1 << 100) as i128);
        }
        let (mut found, mut factor) = ((Growth::LINEAR, 0), 1.0);
        if differences[degree + 1] == 1 << 100 {
            return Ok((claimed, self.slow_copies(first, start, simulator)?));
        }
        for order in 1..=degree {
            differences = differences.windows(2).map(|it| it[1].saturating_sub(it[0])).collect();
            factor *= 2.0 * order as f64;
            if differences.iter().any(|&it| it <= 0) {
                break;
            }
            let copies =
                (SLOW_STEPS * factor / differences[0] as f64).powf(1.0 / order as f64) as usize;
            let unit = 10usize.pow(copies.max(10).ilog10() - 1);
            found = (Growth::Polynomial(order as u32), copies.max(1).next_multiple_of(unit));
        }
        // Among few copies, the terms of lower degree still count.
        if (1..100).contains(&found.1) {
            found.1 = self.slow_copies(2 * found.1 + first, start, simulator).unwrap_or(found.1);
        }
        Ok(found)
    }

    pub fn witness(&self, copies: usize, examples: &[Symbol], tree: &Tree) -> Witness {
        let symbols =
            |classes: &[usize]| -> Vec<Symbol> { classes.iter().map(|&it| examples[it]).collect() };
        let (mut pumps, mut text) = (Vec::new(), Vec::new());
        for link in &self.links {
            text.extend(symbols(&link.prefix));
            let mut pump = symbols(&link.pump);
            // A part must not begin within a pair of surrogates.
            let moved = usize::from(utf16::LOWS.contains(&pump[0]));
            let prefix = tree.spell(text.drain(..).chain(pump[..moved].iter().copied()));
            text.extend(pump[1..].iter().filter(|_| moved > 0));
            pump.rotate_left(moved);
            let repeats = link.repeats.map(|it| Some(tree.ast[it?].span.clone()));
            pumps.push(Pump { prefix, pump: tree.spell(pump.into_iter()), repeats });
        }
        Witness { pumps, suffix: tree.spell(text.into_iter().chain(symbols(&self.suffix))), copies }
    }
}
