//! Perl's extended classes, such as `(?[ \p{L} & ![aeiou] ])`.

use super::reader::Reader;
use crate::automaton::{Result, SymbolSet};
use crate::regex::syntax::builder::too_deep;
use crate::regex::syntax::flags::Flags;

/// What stands before the operand that is being read, within one pair of brackets.
#[derive(Default)]
struct Level {
    /// A value, and the `+`, `|`, `-` or `^` after it.
    sum: Option<(SymbolSet, char)>,
    /// A value with `&` after it, which binds more tightly.
    product: Option<SymbolSet>,
    is_negated: bool,
}

impl Reader<'_> {
    /// Reads what follows the `(?[` at `start`.
    pub fn extended_class(&mut self, start: usize) -> Result<SymbolSet> {
        let flags_outside = self.builder.flags;
        self.builder.flags.set(Flags::SPACED_CLASSES, true);
        let mut level = Level::default();
        let mut outer = Vec::new();
        let mut value = None::<SymbolSet>;
        loop {
            self.skip_class_blanks();
            let Some(mut set) = value.take() else {
                let at = self.cursor.at;
                if self.cursor.eat("!") {
                    level.is_negated ^= true;
                } else if self.cursor.eat("(") {
                    outer.push(std::mem::take(&mut level));
                    if outer.len() > self.builder.options.max_depth as usize {
                        return Err(too_deep(self.builder.options.max_depth));
                    }
                } else if !self.cursor.sees("[:") && self.cursor.eat("[") {
                    value = Some(self.class(at)?);
                } else if self.cursor.sees("[") || self.cursor.sees("\\") {
                    value = Some(self.member(start).map(|item| self.members(item))?);
                } else {
                    return self.fail(at, "expected a class", r"write a character as [a] or \x61");
                }
                continue;
            };
            if std::mem::take(&mut level.is_negated) {
                set = self.whole.minus(&set);
            }
            set = level.product.take().map(|left| left.intersect(&set)).unwrap_or(set);
            let sign = self.cursor.take().map(|(sign, _)| sign);
            if sign == Some('&') {
                level.product = Some(set);
                continue;
            }
            set = match level.sum.take() {
                None => set,
                Some((left, '-')) => left.minus(&set),
                Some((left, '^')) => left.minus(&set).union(&set.minus(&left)),
                Some((left, _)) => left.union(&set),
            };
            match sign {
                Some(sign @ ('+' | '|' | '-' | '^')) => level.sum = Some((set, sign)),
                Some(')') if let Some(parent) = outer.pop() => (level, value) = (parent, Some(set)),
                Some(']') if outer.is_empty() && self.cursor.eat(")") => {
                    self.builder.flags = flags_outside;
                    return Ok(set);
                }
                _ => {
                    return self.fail(
                        start,
                        "cannot read this class",
                        "join classes with & + - or ^, and end with ])",
                    );
                }
            }
        }
    }
}
