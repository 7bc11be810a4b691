//! A head start for Hopcroft's algorithm.
//!
//! A state's *fingerprint* after round `k` is a hash of what it does with the words of up to `k`
//! symbols: Moore's refinement, with no table of signatures. A round reads the moves in order, and
//! is many times quicker than the scattered marking that would make the same splits. Equivalent
//! states always agree, so a collision costs time and never the result.

use crate::automaton::{Move, Rows, RuleId};

/// The states in groups that no equivalent states straddle, and that part different rules.
pub(super) fn groups(moves: &Rows<Move>, accepts: &[Option<RuleId>]) -> Rows<u32> {
    let mut prints: Vec<u32> = accepts.iter().copied().map(RuleId::code).collect();
    let mut next = prints.clone();
    let (mut seen, mut variety) = (vec![0u64; moves.len().div_ceil(16).next_power_of_two()], 0);
    // Rounds go on while they bring a tenth more groups, so there are O(log n) of them.
    loop {
        seen.fill(0);
        for ((new, &old), row) in next.iter_mut().zip(&prints).zip(moves.iter()) {
            let steps = row.iter().map(|step| mix(step.class.0 + 1, prints[step.to]));
            *new = steps.fold(mix(0, old), u32::wrapping_add);
            let word = (*new as usize / 64) & (seen.len() - 1);
            seen[word] |= 1 << (*new % 64);
        }
        std::mem::swap(&mut prints, &mut next);
        let before =
            std::mem::replace(&mut variety, seen.iter().map(|word| word.count_ones()).sum());
        if variety <= before + before / 10 {
            break;
        }
    }

    let mut order: Vec<u64> =
        prints.iter().zip(0..).map(|(&print, state)| u64::from(print) << 32 | state).collect();
    order.sort_unstable();
    let rule = |entry: u64| accepts[entry as u32 as usize];
    let mut groups = Rows::default();
    for run in order.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        run.sort_unstable_by_key(|&entry| rule(entry));
        for group in run.chunk_by(|&a, &b| rule(a) == rule(b)) {
            groups.push(group.iter().map(|&entry| entry as u32));
        }
    }
    groups
}

#[inline]
fn mix(high: u32, low: u32) -> u32 {
    let product = u128::from((u64::from(high) << 32 | u64::from(low)) ^ 0x243F_6A88_85A3_08D3)
        * 0x9E37_79B9_7F4A_7C15;
    (((product >> 64) as u64 ^ product as u64) >> 32) as u32
}
