//! Classes in brackets.

use super::dialect::ClassSyntax;
use super::reader::{Item, Reader};
use crate::automaton::{Result, Symbol, SymbolSet};
use crate::regex::syntax::builder::too_deep;
use crate::regex::syntax::flags::Flags;

/// A class that is open.
#[derive(Default)]
struct Class {
    negated: bool,
    /// What stands before the last operator, and whether that subtracts.
    left: Option<(SymbolSet, bool)>,
    members: Vec<SymbolSet>,
}

const MOST_LOOSE_MEMBERS: usize = 1024;
const HYPHEN: Symbol = '-' as Symbol;

impl Reader<'_> {
    /// Reads what follows the `[` at `start`.
    pub fn class(&mut self, start: usize) -> Result<SymbolSet> {
        let syntax = self.dialect.class;
        let nests = matches!(syntax, ClassSyntax::Nested | ClassSyntax::Sets);
        self.refuse_bare_name(start)?;
        let flags = self.builder.flags;
        let mut written = SymbolSet::default();
        if self.dialect.folds_fully {
            self.builder.flags.set(Flags::IGNORE_CASE, false);
        }
        let mut class = self.open_class();
        let mut outer = Vec::new();
        loop {
            self.skip_class_blanks();
            let at = self.cursor.at;
            let is_first = class.members.is_empty() && class.left.is_none();
            if (!is_first || self.dialect.has_empty_class) && self.cursor.eat("]") {
                let mut set = self.operand(&mut class, at)?;
                if outer.is_empty() && self.dialect.folds_fully {
                    self.builder.flags = flags;
                    set = self.fold_class(start, &set, &written, class.negated)?;
                }
                let set = if class.negated { self.whole.minus(&set) } else { set };
                let Some(parent) = outer.pop() else { return Ok(set) };
                class = parent;
                class.members.push(set);
            } else if syntax == ClassSyntax::Subtraction && !is_first && self.cursor.sees("-[") {
                self.cursor.take();
                let set = self.operand(&mut class, at)?;
                class.left = Some((
                    if std::mem::take(&mut class.negated) { self.whole.minus(&set) } else { set },
                    true,
                ));
            } else if nests && let Some(item) = self.bracketed_name(at)? {
                class.members.push(self.members(item));
            } else if (nests || class.left.is_some()) && self.cursor.eat("[") {
                let max_depth = self.builder.options.max_depth;
                if outer.len() >= max_depth as usize {
                    return Err(too_deep(max_depth).map(|error| self.point(error, at)));
                }
                outer.push(std::mem::replace(&mut class, self.open_class()));
            } else if nests && self.cursor.eat("&&")
                || syntax == ClassSyntax::Sets && self.cursor.eat("--")
            {
                if class.members.is_empty() || self.cursor.sees("&") {
                    return self.refuse(at, "an operator with an empty side");
                }
                let subtracts = self.builder.source.text[self.cursor.since(at)].starts_with('-');
                class.left = Some((self.operand(&mut class, at)?, subtracts));
            } else {
                let is_name = self.sees_named_class();
                let members = self.range(start)?;
                if self.dialect.folds_fully && !is_name {
                    written = written.union(&members);
                }
                class.members.push(members);
            }
            // Many large members, such as `\w`, are joined before they take much memory.
            if class.members.len() > MOST_LOOSE_MEMBERS {
                class.members = vec![SymbolSet::union_of(&class.members)];
            }
        }
    }

    /// Whether something like `\w` or `\p{L}` comes next.
    fn sees_named_class(&self) -> bool {
        let is_name = |letter: char| "dhpsw".contains(letter.to_ascii_lowercase());
        self.cursor.sees("\\") && self.cursor.peek_at(1).is_some_and(is_name)
    }

    fn open_class(&mut self) -> Class {
        if self.dialect.has_double_x {
            self.skip_class_blanks();
        }
        Class { negated: self.cursor.eat("^"), ..Class::default() }
    }

    /// The members so far, joined with what stands before the operator.
    fn operand(&self, class: &mut Class, at: usize) -> Result<SymbolSet> {
        let members = std::mem::take(&mut class.members);
        let right = SymbolSet::union_of(&members);
        match class.left.take() {
            Some(_) if members.is_empty() => self.refuse(at, "an operator with an empty side"),
            Some(_) if members.len() > 1 && self.dialect.class != ClassSyntax::Nested => self.fail(
                at,
                "an operator takes one member after it",
                "put the members in brackets",
            ),
            Some((left, subtracts)) => {
                Ok(if subtracts { left.minus(&right) } else { left.intersect(&right) })
            }
            None => Ok(right),
        }
    }

    /// A member, or a range of two.
    fn range(&mut self, class_start: usize) -> Result<SymbolSet> {
        let start = self.cursor.at;
        let low = self.member(class_start)?;
        let after_low = self.cursor.at;
        self.skip_class_blanks();
        let hyphen = self.cursor.at;
        let has_hyphen = self.cursor.eat("-");
        self.skip_class_blanks();
        let (after_class, before_class) = self.dialect.hyphen_by_class;
        let ends = match self.dialect.class {
            ClassSyntax::Flat | ClassSyntax::Posix => "]",
            ClassSyntax::Nested | ClassSyntax::Subtraction => "][",
            ClassSyntax::Sets => "][-",
        };
        let is_apart = hyphen > after_low || !self.cursor.touches(hyphen);
        let is_member = matches!(low, Item::Set(_)) && !before_class && (after_class || is_apart);
        if !has_hyphen || is_member || self.cursor.peek().is_some_and(|it| ends.contains(it)) {
            self.cursor.at = hyphen;
            return Ok(self.members(low));
        }
        let help = match self.dialect.class {
            ClassSyntax::Posix => "write a range from low to high, and put a hyphen last",
            _ => r"write a range from low to high, and \- for a hyphen",
        };
        match (low, self.member(class_start)?) {
            (Item::Symbol(low), Item::Symbol(high)) if low <= high => {
                Ok(self.folded(SymbolSet::range(low, high)))
            }
            (Item::Symbol(_), Item::Symbol(_)) => {
                self.fail(start, "the range runs backwards", help)
            }
            (low, high) if before_class => {
                Ok(self.members(low).union(&self.members(high)).union(&SymbolSet::single(HYPHEN)))
            }
            _ => self.fail(start, "a class cannot be the end of a range", help),
        }
    }

    pub fn members(&self, item: Item) -> SymbolSet {
        match item {
            Item::Symbol(symbol) => self.folded(SymbolSet::single(symbol)),
            Item::Set(set) => set,
            Item::Node(_) => unreachable!("no escape in a class gives one"),
        }
    }

    pub fn member(&mut self, class_start: usize) -> Result<Item> {
        let start = self.cursor.at;
        if let Some(item) = self.bracketed_name(start)? {
            return Ok(item);
        }
        match self.cursor.take() {
            Some(('\\', _)) if self.dialect.class != ClassSyntax::Posix => self.escape(start, true),
            Some((sign @ ('[' | ']'), _)) if self.dialect.class == ClassSyntax::Subtraction => {
                let what = format!("XML Schema has no bare {sign} in a class");
                self.fail(start, what, format!("write \\{sign}"))
            }
            Some(('-', _)) if self.is_stray_hyphen(start) => {
                let what = "XML Schema has a bare - only at either end of a class";
                self.fail(start, what, r"write \-")
            }
            Some((_, symbol)) => Ok(Item::Symbol(symbol)),
            None => {
                self.fail(class_start, "unclosed character class", r"close it with ], or write \[")
            }
        }
    }

    /// Whether the hyphen that was just read, at `at`, is one that XML Schema refuses.
    fn is_stray_hyphen(&self, at: usize) -> bool {
        let before = &self.builder.source.text[..self.cursor.bytes(at..at + 1).start];
        let opened = before.strip_suffix('^').unwrap_or(before).strip_suffix('[');
        let is_first = opened.is_some_and(|rest| !rest.ends_with('\\'));
        let may_end_range = before.ends_with('-') && !before.ends_with(r"\-");
        let is_last = self.cursor.sees("]") && !may_end_range;
        let begins_range = self.cursor.sees("-") && !self.cursor.sees("-[");
        self.dialect.class == ClassSyntax::Subtraction && (!is_first || begins_range) && !is_last
    }

    /// `[:alpha:]`, and for POSIX `[.a.]` and `[=a=]`.
    fn bracketed_name(&mut self, start: usize) -> Result<Option<Item>> {
        let Some(posix) = self.dialect.posix else { return Ok(None) };
        if self.cursor.eat("[:") {
            let negated = self.dialect.class != ClassSyntax::Posix && self.cursor.eat("^");
            let name = self.cursor.take_while(usize::MAX, |letter| !":[]\\".contains(letter));
            if self.cursor.eat(":]") {
                let Some(set) = self.posix_class(posix, &name) else {
                    return self.foreign(start, &format!("class [:{name}:] that is supported"));
                };
                return Ok(Some(Item::Set(self.named(set, negated))));
            }
            self.cursor.at = start;
        }
        if self.dialect.class != ClassSyntax::Posix {
            return Ok(None);
        }
        for (opener, closer) in [("[.", ".]"), ("[=", "=]"), ("[:", ":]")] {
            if self.cursor.eat(opener) {
                return match self.cursor.take() {
                    Some((_, symbol)) if self.cursor.eat(closer) => Ok(Some(Item::Symbol(symbol))),
                    _ => self.fail(start, "cannot read this member", "put a [ last in the class"),
                };
            }
        }
        Ok(None)
    }

    fn refuse_bare_name(&mut self, start: usize) -> Result<()> {
        if !self.dialect.rejects_bare_posix || !self.cursor.eat(":") {
            return Ok(());
        }
        let name = self.cursor.take_while(usize::MAX, |letter| letter.is_ascii_alphabetic());
        if !name.is_empty() && self.cursor.eat(":]") {
            let what = "a named class needs two pairs of brackets";
            return self.fail(start, what, format!("write [[:{name}:]]"));
        }
        self.cursor.at = start + 1;
        Ok(())
    }

    pub fn skip_class_blanks(&mut self) {
        if !self.has(Flags::SPACED_CLASSES) {
            return;
        }
        if self.dialect.has_double_x {
            self.cursor.take_while(usize::MAX, |letter| letter == ' ' || letter == '\t');
        } else {
            while self.skip_spacing() {}
        }
    }
}
