//! Groups: plain, named, with flags, atomic, and look-around.

use super::Flags;
use super::cursor::Cursor;
use super::reader::{Last, Part, Reader};
use super::table::{Behind, Digits, Operators};
use crate::automaton::Result;
use crate::regex::expr::{ExprId, Special};
use crate::regex::parse::{back_reference, too_deep};

/// A group that is open.
pub(super) struct Group {
    pub start: usize,
    special: Option<Special>,
    flags_outside: Flags,
    pub branches: Vec<ExprId>,
    /// The branch that is being read.
    pub parts: Vec<Part>,
}

impl Group {
    pub fn new(start: usize, special: Option<Special>, flags_outside: Flags) -> Self {
        Self { start, special, flags_outside, branches: Vec::new(), parts: Vec::new() }
    }
}

/// What JavaScript must know of all groups before it can read `\2` or `\k`.
#[derive(Default)]
pub(super) struct Census {
    pub groups: u32,
    pub has_names: bool,
}

impl Census {
    pub fn take(cursor: &mut Cursor) -> Self {
        let (mut census, mut in_class) = (Self::default(), false);
        while let Some((letter, _)) = cursor.take() {
            match letter {
                '\\' => _ = cursor.take(),
                '[' | ']' => in_class = letter == '[',
                '(' if !in_class => {
                    let is_named = cursor.sees("?<") && !cursor.sees("?<=") && !cursor.sees("?<!");
                    census.has_names |= is_named;
                    census.groups += u32::from(is_named || !cursor.sees("?"));
                }
                _ => {}
            }
        }
        cursor.at = 0;
        census
    }
}

impl Reader<'_, '_> {
    fn is_pcre(&self) -> bool {
        matches!(self.dialect.digits, Digits::ByEarlierGroups)
    }

    /// PCRE takes some of its options at the start of the pattern.
    pub fn leading_verbs(&mut self) {
        while self.is_pcre() {
            if self.cursor.eat("(*UCP)") {
                self.flags.set(Flags::WIDE, true);
            } else if !(self.flags.has(Flags::WIDE_CASE) && self.cursor.eat("(*UTF)")) {
                break;
            }
        }
    }

    /// Reads what follows the `(` at `start`.
    pub fn open_group(&mut self, start: usize) -> Result<()> {
        let (flags_outside, mut special) = (self.flags, None);
        if self.is_pcre() && self.cursor.eat("*") {
            return self.refuse(start, "a verb");
        }
        if !self.cursor.sees("?") || self.dialect.operators == Operators::Basic {
            self.groups_so_far += 1;
        } else if self.dialect.operators == Operators::Extended {
            return self.foreign(start, "groups that open with (?");
        } else if let Some(&(_, kind)) =
            Special::OPENERS.iter().find(|(opener, _)| self.cursor.eat(&opener[1..]))
        {
            special = Some(kind);
            match kind {
                Special::Atomic if !self.dialect.has_atomic => {
                    return self.foreign(start, "atomic groups");
                }
                Special::Look(_) if self.dialect.behind.is_none() => {
                    return self.foreign(start, "look-around");
                }
                _ => {}
            }
        } else {
            self.cursor.take();
            if !self.extension(start)? {
                self.last = Last::Nothing;
                return Ok(());
            }
        }
        let max_depth = self.parser.options.max_depth;
        if self.outer.len() >= max_depth as usize {
            return Err(too_deep(max_depth).map(|error| self.point(error, start)));
        }
        let inner = Group::new(start, special, flags_outside);
        self.outer.push(std::mem::replace(&mut self.group, inner));
        self.last = Last::Nothing;
        Ok(())
    }

    /// Reads what follows `(?`. Returns whether it opens a group, which `(?i)` does not.
    fn extension(&mut self, start: usize) -> Result<bool> {
        if self.cursor.eat(":") || self.is_pcre() && self.cursor.eat("|") {
            return Ok(true);
        }
        if let Some(opener) = self.dialect.named_groups.iter().find(|it| self.cursor.eat(it)) {
            let name =
                self.cursor.take_while(usize::MAX, |it| it.is_alphanumeric() || "_$".contains(it));
            if name.is_empty() || !self.cursor.eat(if *opener == "'" { "'" } else { ">" }) {
                return self.fail(
                    start,
                    "cannot read the group's name",
                    "use letters, digits and _",
                );
            }
            self.groups_so_far += 1;
            return Ok(true);
        }
        if self.cursor.eat("P=") {
            return self.point(back_reference(), start).fail();
        }
        if self.cursor.eat("(") {
            return self.refuse(start, "a conditional group");
        }
        let after_sign =
            self.cursor.peek_at(usize::from(self.cursor.sees("-") || self.cursor.sees("+")));
        if after_sign.is_some_and(|it| it.is_ascii_digit() || "R&".contains(it))
            || self.cursor.sees("P>")
        {
            return self.refuse(start, "a call of a group");
        }
        self.inline_flags(start)
    }

    fn inline_flags(&mut self, start: usize) -> Result<bool> {
        let dialect = self.dialect;
        if self.is_pcre() && self.cursor.eat("^") {
            for letter in "imsx".chars() {
                dialect.apply(letter, false, &mut self.flags);
            }
            self.flags.set(Flags::SPACED_CLASSES, false);
        }
        let mut on = true;
        loop {
            match self.cursor.take() {
                Some((':', _)) if !dialect.inner_letters.is_empty() => return Ok(true),
                Some((')', _)) if !dialect.inner_letters.is_empty() => break,
                Some(('-', _)) if on => on = false,
                Some((letter, _)) if dialect.inner_letters.contains(letter) => {
                    dialect.apply(letter, on, &mut self.flags);
                    if letter == 'x' && dialect.has_double_x {
                        self.flags.set(Flags::SPACED_CLASSES, self.cursor.eat("x") && on);
                    }
                }
                _ => return self.foreign(start, "such group or flag"),
            }
        }
        let is_first =
            self.outer.is_empty() && self.group.branches.is_empty() && self.group.parts.is_empty();
        if !(dialect.has_late_flags || is_first && on) {
            let what =
                format!("{} takes flags for the whole pattern only at its start", dialect.name);
            return self.fail(start, what, "move them there, or write (?i:...) for a part");
        }
        Ok(false)
    }

    /// Ends the innermost group with the `)` at `closer`.
    pub fn close_group(&mut self, closer: usize) -> Result<()> {
        self.end_branch();
        let Some(outer) = self.outer.pop() else {
            return self.fail(closer, "unopened group", "balance the brackets");
        };
        let Group { start, special, flags_outside, branches, .. } =
            std::mem::replace(&mut self.group, outer);
        self.flags = flags_outside;
        let mut id = self.parser.exprs.union(&branches);
        if let Some(special) = special {
            if matches!(special, Special::Look(look) if look.behind) {
                self.check_behind(start, id, &branches)?;
            }
            id = self.parser.exprs.special(special, id).map_err(|it| self.point(it, start))?;
        }
        self.add(id, start, Last::Atom);
        Ok(())
    }

    fn check_behind(&mut self, start: usize, body: ExprId, branches: &[ExprId]) -> Result<()> {
        let exprs = &mut self.parser.exprs;
        let wanted = match self.dialect.behind {
            Some(Behind::Fixed) if !exprs.shape(body).is_fixed() => "one length",
            Some(Behind::FixedInEachBranch)
                if !branches.iter().all(|&branch| exprs.shape(branch).is_fixed()) =>
            {
                "one length in each branch"
            }
            Some(Behind::Bounded) if exprs.shape(body).longest.is_none() => "a greatest length",
            _ => return Ok(()),
        };
        let what = format!("a look-behind of {} must have {wanted}", self.dialect.name);
        self.fail(start, what, "--syntax regex takes any look-behind")
    }
}
