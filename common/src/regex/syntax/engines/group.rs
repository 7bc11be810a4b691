//! Groups: plain, named, with flags, atomic, and look-around.

use super::dialect::{BareFlags, Operators};
use super::reader::{Last, Reader};
use super::versions::Change;
use crate::automaton::Result;
use crate::regex::syntax::ast::{Group, Kind, Reference};
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::fold::Fold;

/// The letters that may follow `(?a`.
const ASCII_OPTIONS: [(&str, Flags); 5] = [
    ("D", Flags::ASCII_DIGIT),
    ("S", Flags::ASCII_SPACE),
    ("W", Flags::ASCII_WORD.and(Flags::ASCII_BOUNDARY)),
    ("P", Flags::ASCII_POSIX.and(Flags::ASCII_POSIX_DIGIT)),
    ("T", Flags::ASCII_POSIX_DIGIT),
];

impl Reader<'_> {
    /// PCRE takes some of its options at the start of the pattern.
    pub fn leading_verbs(&mut self) {
        while self.dialect.has_perl_groups {
            if self.cursor.eat("(*UCP)") {
                self.builder.flags.set(Flags::WIDE, true);
            } else if !(self.has(Flags::WIDE_CASE)
                && (self.cursor.eat("(*UTF)") || self.cursor.eat("(*UTF8)")))
            {
                break;
            }
        }
    }

    /// Reads what follows the `(` at `start`.
    pub fn open_group(&mut self, start: usize) -> Result<Last> {
        let dialect = self.dialect;
        let mut flags = self.builder.flags;
        let group = if dialect.has_perl_groups && self.cursor.eat("*") {
            return self.refuse(start, "a verb");
        } else if !self.cursor.sees("?") || dialect.operators == Operators::Basic {
            if self.has(Flags::NAMED_ONLY) { Group::Plain } else { self.builder.capture(None) }
        } else if dialect.operators != Operators::Perl {
            return self.foreign(start, "groups that open with (?");
        } else if let Some(&(_, group)) =
            Group::OPENERS.iter().find(|(opener, _)| self.cursor.eat(&opener[1..]))
        {
            match group {
                Group::Atomic if !dialect.has_atomic => {
                    return self.foreign(start, "atomic groups");
                }
                Group::Look(_) if dialect.behind.is_none() => {
                    return self.foreign(start, "look-around");
                }
                Group::Atomic => self.check_syntax(Change::AtomicGroups).map(|()| group)?,
                _ => group,
            }
        } else if self.cursor.eat("?:") {
            Group::Plain
        } else if dialect.has_perl_groups && self.cursor.eat("?|") {
            self.builder.open(Group::Plain, self.cursor.since(start))?;
            self.builder.reset_branches();
            return Ok(Last::Nothing);
        } else if dialect.has_perl_groups && self.cursor.eat("?(DEFINE)") {
            Group::Definitions
        } else if let Some(opener) = dialect.named_groups.iter().find(|it| self.cursor.eat(it)) {
            let name = self.name(start, if opener.ends_with('\'') { "'" } else { ">" })?;
            self.builder.capture(Some(&name))
        } else if dialect.has_perl_groups && self.cursor.eat("?[") {
            self.check_syntax(Change::ExtendedClasses)?;
            let set = self.extended_class(start)?;
            return self.builder.class(set, self.cursor.since(start)).map(|()| Last::Atom);
        } else if dialect.hides_unnamed_groups && self.cursor.eat("?~") {
            return self.refuse(start, "the absence operator");
        } else if self.cursor.eat("?(") {
            return self.refuse(start, "a conditional group");
        } else if let Some(kind) = self.reference_in_brackets(start)? {
            self.builder.add(kind, self.cursor.since(start))?;
            return Ok(Last::Atom);
        } else if self.inline_flags(start, &mut flags)? {
            Group::Plain
        } else {
            if dialect.bare_flags == BareFlags::AsGroup {
                self.builder.open_to_end(self.cursor.since(start))?;
            }
            self.builder.flags = flags;
            return Ok(Last::Nothing);
        };
        self.builder.open(group, self.cursor.since(start))?;
        self.builder.flags = flags;
        Ok(Last::Nothing)
    }

    fn name(&mut self, start: usize, closer: &str) -> Result<String> {
        let name =
            self.cursor.take_while(usize::MAX, |it| it.is_alphanumeric() || "_$".contains(it));
        if name.is_empty() || !self.eat_closer(closer) {
            return self.fail(start, "cannot read the group's name", "use letters, digits and _");
        }
        Ok(name)
    }

    /// Passes the blanks that Java and PCRE allow within braces.
    pub fn skip_in_braces(&mut self) {
        while self.dialect.has_spaced_counts && self.has(Flags::SPACED) && self.skip_spacing() {}
        if self.dialect.has_change(Change::BlanksInBraces) {
            self.cursor.take_while(usize::MAX, |it| it == ' ' || it == '\t');
        }
    }

    pub fn eat_closer(&mut self, closer: &str) -> bool {
        if closer == "}" {
            self.skip_in_braces();
        }
        self.cursor.eat(closer)
    }

    /// A name, a number, or a number with a sign that counts from here; then `closer`.
    pub fn reference(&mut self, start: usize, closer: &str) -> Result<Reference> {
        if closer == "}" {
            self.skip_in_braces();
        }
        let (is_back, is_forward) = (self.cursor.eat("-"), self.cursor.eat("+"));
        let (number, digits) = self.cursor.number(10, usize::MAX);
        let so_far = self.builder.captures;
        Ok(match digits {
            0 if !is_back && !is_forward => Reference::Name(self.name(start, closer)?),
            _ if digits == 0 || is_back && number > so_far || !self.eat_closer(closer) => {
                return self.fail(
                    start,
                    "cannot read the reference",
                    "give a group's name or number",
                );
            }
            _ if is_back => Reference::Number(so_far + 1 - number),
            _ if is_forward => Reference::Number(so_far.saturating_add(number)),
            _ => Reference::Number(number),
        })
    }

    pub fn back_reference(&self, start: usize, reference: Reference) -> Result<Kind> {
        if !self.dialect.has_back_references {
            return self.foreign(start, "backreferences");
        }
        let fold = self.fold().map(|it| {
            if it == Fold::WithTurkish && self.dialect.recalls_by_lower_case {
                Fold::LowerCase
            } else {
                it
            }
        });
        Ok(Kind::BackReference(reference, fold))
    }

    /// `(?P=name)`, and the calls `(?1)`, `(?R)` and `(?&name)`.
    fn reference_in_brackets(&mut self, start: usize) -> Result<Option<Kind>> {
        let after_sign =
            self.cursor.peek_at(1 + usize::from(self.cursor.sees("?-") || self.cursor.sees("?+")));
        let is_numbered = after_sign.is_some_and(|it| it.is_ascii_digit());
        Ok(Some(if self.dialect.named_groups.contains(&"?P<") && self.cursor.eat("?P=") {
            let reference = self.reference(start, ")")?;
            self.back_reference(start, reference)?
        } else if !self.dialect.has_perl_groups {
            return Ok(None);
        } else if self.cursor.eat("?R)") {
            Kind::Call(Reference::Number(0))
        } else if self.cursor.eat("?&")
            || self.cursor.eat("?P>")
            || is_numbered && self.cursor.eat("?")
        {
            Kind::Call(self.reference(start, ")")?)
        } else {
            return Ok(None);
        }))
    }

    /// Applies `?i)` or `?i:` to `flags`. Returns whether it opens a group.
    fn inline_flags(&mut self, start: usize, flags: &mut Flags) -> Result<bool> {
        let dialect = self.dialect;
        self.cursor.take();
        if dialect.has_perl_groups && self.cursor.eat("^") {
            for letter in "imnrsx".chars() {
                flags.apply(letter, false, dialect.letters);
            }
            flags.set(Flags::SPACED_CLASSES, false);
        }
        let mut on = true;
        let mut has_double_x = false;
        loop {
            match self.cursor.take() {
                Some((':', _)) => return self.check_syntax(Change::Modifiers).map(|()| true),
                Some((')', _)) if dialect.bare_flags != BareFlags::Nowhere => break,
                Some(('-', _)) if on => on = false,
                Some(('a', _)) if dialect.changes.contains(&Change::AsciiOptions) => {
                    self.check_syntax(Change::AsciiOptions)?;
                    let named = ASCII_OPTIONS.iter().find(|(letter, _)| self.cursor.eat(letter));
                    flags.set(named.map_or(Flags::ASCII_ALL, |&(_, flag)| flag), on);
                }
                Some((letter, _)) if dialect.inner_letters.contains(letter) => {
                    if letter == 'r' {
                        self.check_syntax(Change::CaselessRestrict)?;
                    }
                    flags.apply(letter, on, dialect.letters);
                    if letter == 'x' && dialect.has_double_x {
                        has_double_x |= self.cursor.eat("x");
                        flags.set(Flags::SPACED_CLASSES, has_double_x && on);
                    }
                }
                _ => return self.foreign(start, "such group or flag"),
            }
        }
        let is_first = self.builder.depth() == 0 && self.builder.ast.nodes.is_empty();
        if dialect.bare_flags == BareFlags::AtStart && !(is_first && on) {
            let what =
                format!("{} takes flags for the whole pattern only at its start", dialect.name);
            return self.fail(start, what, "move them there, or write (?i:...) for a part");
        }
        Ok(false)
    }
}
