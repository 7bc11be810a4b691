//! Rounds of Moore's refinement by hashing, which give Hopcroft's algorithm a finer first partition.
//!
//! A state's *fingerprint* after round `k` is a hash of what it does with the words of up to `k`
//! symbols: Moore's refinement, with no table of signatures. A round reads the moves in order, and
//! is many times quicker than the scattered marking that would make the same splits. Equivalent
//! states always agree, so a collision costs time and never the result.

use hashbrown::HashTable;

use crate::automaton::{Move, Rows, RuleId, widen};

/// For each state, the first of its group. No equivalent states are parted, and all different rules are.
pub(super) fn groups(moves: &Rows<Move>, accepts: &[Option<RuleId>], classes: usize) -> Vec<u32> {
    let mut prints: Vec<u32> = accepts.iter().map(|&rule| mix(RuleId::code(rule))).collect();
    let factors: Vec<u32> = (0..classes as u32).map(|class| mix(class) | 1).collect();
    let mut sums = vec![0u32; moves.items().len() + 1];
    let mut seen = vec![0u64; moves.len().div_ceil(16).next_power_of_two()];
    let mut variety = 0;
    // Rounds go on while they bring a tenth more groups, so there are O(log n) of them.
    loop {
        seen.fill(0);
        // With running sums, no loop has the length of a row, which a branch could not foresee.
        let mut sum = 0u32;
        for (slot, step) in sums[1..].iter_mut().zip(moves.items()) {
            sum = sum.wrapping_add(factors[step.class].wrapping_mul(prints[step.to]));
            *slot = sum;
        }
        for (print, span) in prints.iter_mut().zip(moves.spans()) {
            *print = mix(print.wrapping_add(sums[span.end].wrapping_sub(sums[span.start])));
            let word = (*print as usize / 64) & (seen.len() - 1);
            seen[word] |= 1 << (*print % 64);
        }
        let before =
            std::mem::replace(&mut variety, seen.iter().map(|word| word.count_ones()).sum());
        if variety <= before + before / 10 {
            break;
        }
    }

    drop(sums);
    let mut firsts = HashTable::<u32>::with_capacity(variety as usize);
    let mut groups: Vec<u32> = Vec::with_capacity(prints.len());
    let hash = |&state: &u32| widen(prints[state as usize]);
    for state in 0..prints.len() as u32 {
        let key = |state: u32| (prints[state as usize], accepts[state as usize]);
        let entry = firsts.entry(hash(&state), |&other| key(other) == key(state), hash);
        groups.push(*entry.or_insert(state).get());
    }
    groups
}

/// Different values stay different.
#[inline]
fn mix(value: u32) -> u32 {
    let product = (value ^ 0x243F_6A88).wrapping_mul(0x9E37_79B9);
    product ^ product >> 15
}
