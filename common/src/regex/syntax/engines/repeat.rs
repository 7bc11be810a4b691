//! Repeats: greedy, lazy and possessive.

use super::dialect::Operators;
use super::reader::{Last, Reader};
use crate::automaton::Result;
use crate::regex::syntax::ast::{Count, Greed};
use crate::regex::syntax::flags::Flags;

impl Reader<'_> {
    /// Applies the repeat at `start` to what stands before it. Returns whether there is one.
    pub fn repeat(&mut self, start: usize) -> Result<bool> {
        let operators = self.dialect.operators;
        let may_repeat = match self.last {
            Last::Nothing => false,
            Last::Anchor => self.dialect.repeats_anchors,
            Last::Atom => true,
            Last::Repeat => operators != Operators::Perl,
        };
        if operators == Operators::Basic && !may_repeat && self.cursor.sees("*") {
            return Ok(false);
        }
        let Some(count) = self.count(start)? else { return Ok(false) };
        if !may_repeat && self.last == Last::Repeat {
            return self.fail(start, "a repeat of a repeat", "put the first in a group");
        }
        self.builder.may_repeat = may_repeat;
        let mut end = self.cursor.at;
        if self.dialect.has_spaced_suffixes {
            self.skip_blanks()?;
        }
        let has_suffixes = operators == Operators::Perl;
        let is_swapped = has_suffixes && self.cursor.eat("?");
        let is_possessive = has_suffixes && !is_swapped && self.cursor.eat("+");
        if is_swapped || is_possessive {
            end = self.cursor.at;
        }
        let greed = match is_possessive {
            true if !self.dialect.has_atomic => return self.foreign(start, "possessive repeats"),
            true => Greed::Possessive,
            false if is_swapped != self.has(Flags::UNGREEDY) => Greed::Lazy,
            false => Greed::Greedy,
        };
        self.builder.repeat(count, greed, self.cursor.bytes(start..end)).map(|()| true)
    }

    fn count(&mut self, start: usize) -> Result<Option<Count>> {
        if self.cursor.eat("*") {
            return Ok(Some((0, None)));
        } else if self.operator("+") {
            return Ok(Some((1, None)));
        } else if self.operator("?") {
            return Ok(Some((0, Some(1))));
        } else if !self.operator("{") {
            return Ok(None);
        }
        let Some((min, max)) = self.braced_count() else {
            if !self.dialect.has_literal_brace {
                let help = "write {2}, {2,} or {2,5} for a count, and [{] for a brace";
                return self.fail(start, "cannot read the count", help);
            }
            self.cursor.at = start;
            return Ok(None);
        };
        let largest = self.dialect.largest_count;
        if max.unwrap_or(min) > largest {
            let what = format!("{} counts only up to {largest}", self.dialect.name);
            return self.fail(start, what, "write several repeats one after another");
        }
        Ok(Some((min, max)))
    }

    fn braced_count(&mut self) -> Option<Count> {
        let min = self.bound();
        let has_comma = self.cursor.eat(",");
        let max = if has_comma { self.bound() } else { min };
        let is_count = min.is_some() || has_comma && self.dialect.has_open_counts;
        (is_count && self.operator("}")).then_some((min.unwrap_or(0), max))
    }

    fn bound(&mut self) -> Option<u32> {
        let skips = self.dialect.has_spaced_counts && self.has(Flags::SPACED);
        while skips && self.skip_spacing() {}
        let (value, digits) = self.cursor.number(10, usize::MAX);
        while skips && self.skip_spacing() {}
        (digits > 0).then_some(value)
    }
}
