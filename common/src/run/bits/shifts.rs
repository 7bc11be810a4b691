//! What follows a large set of positions, as in Hyperscan's LimEx.
//!
//! In a counted repeat, each position is followed by those at the same few distances, so one shift
//! moves them all. The other pairs are *exceptions*, and are taken one by one.

use hashbrown::HashMap;

use crate::algorithms::closure::{bits, ones};
use crate::automaton::{ClassId, Rows};

const MOST_SHIFTS: usize = 16;

/// With more exceptions for each word, a step takes as long as a new subset of the lazy DFA.
const MOST_EXCEPTIONS: usize = 16;

pub(super) struct Shifts {
    /// Each distance, with the positions that are followed by one so far on.
    shifts: Vec<(isize, Vec<u64>)>,
    exceptional: Vec<u64>,
    exceptions: Rows<usize>,
    taken: Vec<u64>,
    /// It has a whole set to spare on each side, and one more word, so that no shift needs a check.
    next: Vec<u64>,
}

impl Shifts {
    pub fn new(follows: &Rows<usize>, words: usize) -> Option<Self> {
        let pairs = follows
            .iter()
            .enumerate()
            .flat_map(|(from, next)| next.iter().map(move |&to| (from, to)));
        let mut sources: HashMap<isize, Vec<usize>> = HashMap::new();
        for (from, to) in pairs {
            sources.entry(to as isize - from as isize).or_default().push(from);
        }
        let mut sources = Vec::from_iter(sources);
        sources.sort_by_key(|(distance, from)| (std::cmp::Reverse(from.len()), *distance));
        let common = sources.iter().take(MOST_SHIFTS).take_while(|it| it.1.len() >= words).count();
        let rare = sources.split_off(common);
        let rare = rare.iter().flat_map(|(distance, from)| {
            from.iter().map(|&from| (from, from.wrapping_add_signed(*distance)))
        });
        let set = |members: Vec<usize>| bits(64 * words, members.into_iter());
        (rare.clone().count() <= MOST_EXCEPTIONS * words).then(|| Self {
            shifts: sources.into_iter().map(|(distance, from)| (distance, set(from))).collect(),
            exceptional: set(rare.clone().map(|it| it.0).collect()),
            exceptions: Rows::group(follows.len(), rare),
            taken: vec![0; words],
            next: vec![0; 3 * words + 1],
        })
    }

    /// Returns how many steps it took.
    pub fn run(
        &mut self,
        set: &mut [u64],
        takers: &[u64],
        classes: impl Iterator<Item = ClassId>,
    ) -> usize {
        let mut count = 0;
        for class in classes {
            self.step(set, &takers[class.index() * set.len()..]);
            count += 1;
        }
        count
    }

    fn step(&mut self, set: &mut [u64], takers: &[u64]) {
        let Self { taken, next, .. } = self;
        let words = set.len();
        for (taken, (active, takes)) in taken.iter_mut().zip(set.iter().zip(takers)) {
            *taken = active & takes;
        }
        next[words..2 * words].fill(0);
        for (distance, sources) in &self.shifts {
            let (first, by) = (words.wrapping_add_signed(distance >> 6), (distance & 63) as u32);
            let moved = || taken.iter().zip(sources).map(|(taken, source)| taken & source);
            for (word, moved) in next[first..].iter_mut().zip(moved()) {
                *word |= moved << by;
            }
            for (word, moved) in next[first + 1..].iter_mut().zip(moved()) {
                *word |= moved >> 1 >> (63 - by);
            }
        }
        set.copy_from_slice(&next[words..2 * words]);
        for (taken, exceptional) in taken.iter_mut().zip(&self.exceptional) {
            *taken &= exceptional;
        }
        for &to in ones(taken).flat_map(|from| self.exceptions.row(from)) {
            set[to / 64] |= 1 << (to % 64);
        }
    }
}
