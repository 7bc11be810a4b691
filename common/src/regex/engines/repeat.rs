//! Repeats: greedy, lazy and possessive.

use super::Flags;
use super::reader::{Last, Reader};
use super::table::{ClassSyntax, Operators};
use crate::automaton::Result;
use crate::regex::expr::{ExprId, Greed, Special};

/// The least and the most rounds.
type Count = (u32, Option<u32>);

impl Reader<'_, '_> {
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
        let Some((min, max)) = self.count(start)? else { return Ok(false) };
        let (true, Some((inner, span))) = (may_repeat, self.group.parts.pop()) else {
            return match self.last {
                Last::Repeat => {
                    self.fail(start, "a repeat of a repeat", "put the first in a group")
                }
                _ => self.fail(
                    start,
                    "there is nothing to repeat",
                    "put something before it, or escape it with a backslash",
                ),
            };
        };

        let (mut is_lazy, mut is_possessive) = (self.flags.has(Flags::UNGREEDY), false);
        if operators == Operators::Perl {
            // The engines that take flags anywhere also skip blanks here.
            if self.dialect.has_late_flags {
                self.skip_blanks()?;
            }
            if self.cursor.eat("?") {
                is_lazy = !is_lazy;
            } else if self.cursor.eat("+") {
                (is_lazy, is_possessive) = (false, true);
            }
        }
        if is_possessive && !self.dialect.has_atomic {
            return self.foreign(start, "possessive repeats");
        }
        if self.dialect.stops_at_empty_round && min > 1 {
            let shape = self.parser.exprs.shape(inner);
            if shape.shortest == 0 && shape.depth > 0 && shape.longest != Some(0) {
                return self.refuse(start, "a count on a group that an assertion can make empty");
            }
        }
        let has_atomic_rounds = is_possessive && self.dialect.has_atomic_rounds && min > 1;
        let inner = if has_atomic_rounds { self.atomic(inner, span.start)? } else { inner };
        let greed = if is_lazy { Greed::Lazy } else { Greed::Greedy };
        let mut id = self.parser.exprs.repeat(inner, min, max, greed);
        if is_possessive {
            id = self.atomic(id, span.start)?;
        }
        self.add(id, span.start, Last::Repeat);
        Ok(true)
    }

    pub fn atomic(&mut self, body: ExprId, start: usize) -> Result<ExprId> {
        let atomic = self.parser.exprs.special(Special::Atomic, body);
        Ok(atomic.map_err(|error| self.point(error, start))?)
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
        if max.is_some_and(|max| max < min) {
            return self.fail(start, "the count runs from high to low", "write the least first");
        }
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

    /// Java skips blanks here too.
    fn bound(&mut self) -> Option<u32> {
        let skips = self.dialect.class == ClassSyntax::Nested && self.flags.has(Flags::SPACED);
        while skips && self.skip_spacing() {}
        let (value, digits) = self.cursor.number(10, usize::MAX);
        while skips && self.skip_spacing() {}
        (digits > 0).then_some(value)
    }
}
