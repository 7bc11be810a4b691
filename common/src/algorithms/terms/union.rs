//! Union, which merges classes and counts, and takes out what branches share at either end.

use std::collections::BTreeMap;

use super::{Count, Term, TermId, Terms};
use crate::automaton::SymbolSet;

/// Factoring makes unions, which are factored in turn. This bounds the stack and the work.
const DEEPEST: usize = 6;

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

impl Terms<'_> {
    /// The union of one or more operands.
    pub fn union(&mut self, operands: Vec<TermId>) -> TermId {
        let (mut branches, optional) = self.branches(operands);
        if self.depth < DEEPEST && branches.len() > 1 {
            self.depth += 1;
            branches = self.merge_counts(branches);
            branches = self.factor(branches, Side::Front);
            branches = self.factor(branches, Side::Back);
            self.depth -= 1;
        }
        let (branches, also_optional) = self.branches(branches);
        let union = match branches[..] {
            [] => Self::EMPTY_WORD,
            [only] => only,
            _ => self.intern(Term::Union(branches)),
        };
        if optional || also_optional { self.repeat(union, Count::OPTION) } else { union }
    }

    /// The distinct branches, with all sets as one, and whether the empty word was among them.
    fn branches(&mut self, mut pending: Vec<TermId>) -> (Vec<TermId>, bool) {
        let mut branches = Vec::new();
        let mut sets = Vec::new();
        let mut optional = false;
        while let Some(id) = pending.pop() {
            match self.get(id) {
                Term::Union(inner) => pending.extend(inner),
                Term::Set(set) => sets.push(set),
                &Term::Repeat(inner, Count::OPTION) => pending.extend([inner, Self::EMPTY_WORD]),
                _ if id == Self::EMPTY_WORD => optional = true,
                _ => branches.push(id),
            }
        }
        let set = SymbolSet::union_of(sets);
        if !set.is_empty() {
            branches.push(self.set(set));
        }
        branches.sort_unstable();
        branches.dedup();
        (branches, optional)
    }

    /// `x|x{2,3}` is `x{1,3}`.
    fn merge_counts(&mut self, branches: Vec<TermId>) -> Vec<TermId> {
        let mut repeats: Vec<_> = branches.iter().map(|&branch| self.as_repeat(branch)).collect();
        repeats.sort_by_key(|(base, count)| (*base, count.min));
        repeats.dedup_by(|(base, next), (other, last)| {
            let joins = base == other && last.max.is_none_or(|max| next.min <= max + 1);
            if joins {
                *last = last.hull(*next);
            }
            joins
        });
        repeats.into_iter().map(|(base, count)| self.repeat(base, count)).collect()
    }

    /// `ab|ac` is `a(b|c)`, and `xa|x{2}b` is `x(a|xb)`. It is done where it is not longer.
    fn factor(&mut self, branches: Vec<TermId>, side: Side) -> Vec<TermId> {
        // The branches by the term that their words begin with.
        let mut groups: BTreeMap<TermId, Vec<TermId>> = BTreeMap::new();
        for branch in branches {
            let first = self.read_from(branch, side).first().copied().unwrap_or(branch);
            let (base, count) = self.as_repeat(first);
            groups.entry(if count.min > 0 { base } else { first }).or_default().push(branch);
        }
        let mut result = Vec::new();
        for group in groups.into_values() {
            if group.len() > 1
                && let factored = self.take_out(&group, side)
                && self.length(factored) <= self.union_length(&group).saturating_add("()".len())
            {
                result.push(factored);
            } else {
                result.extend(group);
            }
        }
        result
    }

    /// The branches as one term, in which what they share at `side` stands once.
    fn take_out(&mut self, group: &[TermId], side: Side) -> TermId {
        let mut rests: Vec<Vec<TermId>> =
            group.iter().map(|&branch| self.read_from(branch, side)).collect();
        let agree = |at: &usize| rests.iter().all(|rest| rest.get(*at) == rests[0].get(*at));
        let shared = (0..rests[0].len()).take_while(agree).count();
        let mut common = rests[0][..shared].to_vec();
        for rest in &mut rests {
            rest.drain(..shared);
        }
        common.extend(self.take_out_rounds(&mut rests));
        let rests = rests.into_iter().map(|rest| self.write_from(rest, side)).collect();
        common.push(self.union(rests));
        self.write_from(common, side)
    }

    /// If all `rests` begin with repeats of one term, takes off the rounds that all have.
    fn take_out_rounds(&mut self, rests: &mut [Vec<TermId>]) -> Option<TermId> {
        let (base, _) = self.as_repeat(*rests[0].first()?);
        let mut rounds = u32::MAX;
        for rest in rests.iter() {
            let (own_base, count) = self.as_repeat(*rest.first()?);
            if own_base != base || count.min == 0 {
                return None;
            }
            rounds = rounds.min(count.min);
        }
        let shared = self.repeat(base, Count::exactly(rounds));
        for rest in rests {
            let (_, count) = self.as_repeat(rest[0]);
            let left = Count { min: count.min - rounds, max: count.max.map(|max| max - rounds) };
            rest[0] = if left.max == Some(0) { Self::EMPTY_WORD } else { self.repeat(base, left) };
        }
        Some(shared)
    }

    /// The parts of a branch, beginning at `side`.
    fn read_from(&self, branch: TermId, side: Side) -> Vec<TermId> {
        let mut parts = self.as_parts(branch);
        if let Side::Back = side {
            parts.reverse();
        }
        parts
    }

    fn write_from(&mut self, mut parts: Vec<TermId>, side: Side) -> TermId {
        if let Side::Back = side {
            parts.reverse();
        }
        self.concat(&parts)
    }
}
