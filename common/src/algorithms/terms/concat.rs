//! Concatenation, which folds neighbours into repeats.
//!
//! It works as a shift-reduce parser does. The `parts` so far are a stack, and so are the `pending`
//! ones, with the next on top. A *fold* replaces the last parts with a shorter term, which it leaves
//! pending, since that may fold further. Each returns whether it applied.

use super::{Count, Term, TermId, Terms};

/// The longest run of parts that is looked for twice in a row.
const LONGEST_RUN: usize = 8;

impl Terms<'_> {
    pub fn concat(&mut self, operands: &[TermId]) -> TermId {
        let mut pending: Vec<TermId> =
            operands.iter().flat_map(|&operand| self.as_parts(operand)).collect();
        pending.reverse();
        let mut parts = Vec::new();
        while let Some(part) = pending.pop() {
            parts.push(part);
            for fold in [Self::fold_pair, Self::fold_round_repeat, Self::fold_runs] {
                if fold(self, &mut parts, &mut pending) {
                    break;
                }
            }
        }
        self.sequence(parts)
    }

    /// The concatenation of parts that are known not to fold.
    pub(super) fn sequence(&mut self, parts: Vec<TermId>) -> TermId {
        if let [only] = parts[..] { only } else { self.intern(Term::Concat(parts)) }
    }

    /// Folds the last two parts: `x x*` is `x+`, and `x*(yx*)*` is `(x|y)*`.
    fn fold_pair(&mut self, parts: &mut Vec<TermId>, pending: &mut Vec<TermId>) -> bool {
        let [.., left, right] = parts[..] else { return false };
        // They are `x{m}` and `y{n}`.
        let (x, m) = self.as_repeat(left);
        let (y, n) = self.as_repeat(right);
        let is_power_of = |term, base| {
            let (inner, count) = self.as_repeat(term);
            inner == base && count.is_exact()
        };
        let folded = if x == y {
            vec![self.repeat(x, m.plus(n))]
        } else if left == y {
            vec![self.repeat(y, n.plus(Count::ONCE))]
        } else if right == x {
            vec![self.repeat(x, m.plus(Count::ONCE))]
        } else if is_power_of(x, y) && n.is_exact() {
            // Powers of one term commute. The fixed ones gather on the left, where they can fold.
            vec![left, right]
        } else if let Some(both) = self.denest(left, right) {
            vec![both]
        } else {
            return false;
        };
        parts.truncate(parts.len() - 2);
        pending.extend(folded);
        true
    }

    /// `x*(yx*)*` and `(x*y)*x*` are both `(x|y)*`.
    fn denest(&mut self, left: TermId, right: TermId) -> Option<TermId> {
        let (left_body, Count::STAR) = self.as_repeat(left) else { return None };
        let (right_body, Count::STAR) = self.as_repeat(right) else { return None };
        let (x, y) = if let Some(y) = self.as_parts(right_body).strip_suffix(&[left]) {
            (left_body, y.to_vec())
        } else {
            (right_body, self.as_parts(left_body).strip_prefix(&[right])?.to_vec())
        };
        let y = self.sequence(y);
        let either = self.union(vec![x, y]);
        Some(self.repeat(either, Count::STAR))
    }

    /// If the last part repeats a sequence, takes in one more round from its two sides:
    /// `u(vu)*v` is `(uv)+`.
    fn fold_round_repeat(&mut self, parts: &mut Vec<TermId>, pending: &mut Vec<TermId>) -> bool {
        let Some((&last, before)) = parts.split_last() else { return false };
        let Term::Repeat(base, count) = *self.get(last) else { return false };
        let Term::Concat(mut body) = self.get(base).clone() else { return false };
        // The end of the body stands before the repeat, and the rest of it must come next.
        let behind = body.iter().rev().zip(before.iter().rev()).take_while(|(a, b)| a == b).count();
        let ahead = body.len() - behind;
        if !pending.iter().rev().take(ahead).eq(&body[..ahead]) {
            return false;
        }
        parts.truncate(parts.len() - 1 - behind);
        pending.truncate(pending.len() - ahead);
        body.rotate_right(behind);
        let body = self.sequence(body);
        pending.push(self.repeat(body, count.plus(Count::ONCE)));
        true
    }

    /// Folds a run of parts that comes twice or more, where that is shorter: `(ab){4}`.
    fn fold_runs(&mut self, parts: &mut Vec<TermId>, pending: &mut Vec<TermId>) -> bool {
        for width in 2..=LONGEST_RUN.min(parts.len() / 2) {
            let run = &parts[parts.len() - width..];
            let rounds = parts.rchunks_exact(width).take_while(|other| *other == run).count();
            if self.concat_length(run).saturating_mul(rounds - 1) > "(){2}".len() {
                let body = self.sequence(run.to_vec());
                parts.truncate(parts.len() - width * rounds);
                pending.push(self.repeat(body, Count::exactly(rounds as u32)));
                return true;
            }
        }
        false
    }
}
