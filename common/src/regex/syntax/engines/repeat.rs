//! Repeats: greedy, lazy and possessive.

use super::dialect::Operators;
use super::reader::{Last, Reader};
use super::versions::Change;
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
            Last::Repeat => self.dialect.has_nested_repeats,
        };
        if operators == Operators::Basic && !may_repeat && self.cursor.sees("*") {
            return Ok(false);
        }
        let is_braced = self.cursor.sees("{");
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
        let is_plain_count = is_braced && self.dialect.has_nested_repeats;
        let is_exact =
            is_plain_count && !self.builder.source.text[self.cursor.since(start)].contains(',');
        let is_swapped = has_suffixes && !is_exact && self.cursor.eat("?");
        let is_possessive = has_suffixes && !is_swapped && !is_plain_count && self.cursor.eat("+");
        if is_swapped || is_possessive {
            end = self.cursor.at;
        }
        let greed = match is_possessive {
            true if !self.dialect.has_atomic => return self.foreign(start, "possessive repeats"),
            true => self.check_syntax(Change::AtomicGroups).map(|()| Greed::Possessive)?,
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
        let dialect = self.dialect;
        let mut has_blanks = false;
        let min = self.bound(&mut has_blanks)?;
        let has_comma = self.cursor.eat(",");
        let max = if has_comma { self.bound(&mut has_blanks)? } else { min };
        if !self.operator("}") {
            return None;
        }
        let is_count = match (min, max) {
            (None, None) => has_comma && dialect.has_empty_counts,
            (None, _) if dialect.has_open_counts => true,
            (Some(_), _) if !has_blanks => true,
            _ => self.dialect.has_change(Change::LooseCounts),
        };
        is_count.then_some((min.unwrap_or(0), max))
    }

    /// The number that comes next, if one does. `None` if it makes the braces text.
    fn bound(&mut self, has_blanks: &mut bool) -> Option<Option<u32>> {
        let mut skip = |reader: &mut Self| {
            while reader.dialect.has_spaced_counts
                && reader.has(Flags::SPACED)
                && reader.skip_spacing()
            {}
            if reader.dialect.changes.contains(&Change::LooseCounts) {
                *has_blanks |=
                    !reader.cursor.take_while(usize::MAX, |it| it == ' ' || it == '\t').is_empty();
            }
        };
        skip(self);
        let has_zero = self.cursor.sees("0");
        let (value, digits) = self.cursor.number(10, usize::MAX);
        skip(self);
        (self.dialect.has_leading_zeros || !has_zero || digits == 1)
            .then_some((digits > 0).then_some(value))
    }
}
