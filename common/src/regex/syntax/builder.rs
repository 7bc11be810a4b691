//! Builds an [`Ast`] from the tokens that a reader finds, with an explicit stack of open groups.

use std::rc::Rc;

use hashbrown::HashSet;

use super::ast::{Ast, Count, Greed, Group, Kind, NodeId};
use super::flags::Flags;
use super::fold::Fold;
use super::source::{Source, Span};
use crate::automaton::{
    Diagnostic, Error, Hint, LimitKind, Limits, Result, Symbol, SymbolSet, Unit,
};
use crate::regex::options::Options;

/// A group that is open.
#[derive(Default)]
struct Frame {
    opener: Span,
    group: Option<Group>,
    flags_outside: Flags,
    branches: Vec<NodeId>,
    /// What stands before the last `∩` of this branch.
    left: Option<NodeId>,
    parts: Vec<NodeId>,
    /// In `(?|...)`, the number of groups before each branch, and the most after one.
    captures: Option<(u32, u32)>,
    /// Whether it has no bracket of its own, and ends with the group round it.
    is_implicit: bool,
}

pub(crate) struct AstBuilder<'a> {
    pub source: &'a Source<'a>,
    pub options: &'a Options,
    limits: &'a Limits,
    /// The flags that hold here. A group restores them when it closes.
    pub flags: Flags,
    /// The number of the last group that captures.
    pub captures: u32,
    pub ast: Ast,
    /// Whether a repeat may come next.
    pub may_repeat: bool,
    /// The innermost open group, which at first is the whole pattern, and those round it.
    frame: Frame,
    outer: Vec<Frame>,
    /// Equal classes share their memory, which for `\w` is 6 KB.
    classes: HashSet<Rc<SymbolSet>>,
    class_bytes: usize,
}

pub(super) fn too_deep(limit: u32) -> Error {
    Error::exceeds(
        LimitKind::Depth,
        limit.into(),
        format_args!("the pattern nests more than {limit} deep"),
    )
}

impl<'a> AstBuilder<'a> {
    pub fn new(source: &'a Source, options: &'a Options, flags: Flags, limits: &'a Limits) -> Self {
        let (ast, frame, outer, classes) = Default::default();
        Self {
            source,
            options,
            limits,
            flags,
            captures: 0,
            may_repeat: false,
            ast,
            frame,
            outer,
            classes,
            class_bytes: 0,
        }
    }

    pub fn fail<T>(&self, span: Span, what: impl Into<String>, help: impl Into<Hint>) -> Result<T> {
        self.source.point(Diagnostic::new(what).help(help), span).fail()
    }

    /// How many groups are open.
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Appends a node to the branch.
    pub fn add(&mut self, kind: Kind, span: Span) -> Result<()> {
        self.frame.parts.push(self.ast.push(kind, span));
        self.may_repeat = true;
        self.limits.check_memory(size_of_val(&self.ast.nodes[..]) + self.class_bytes)
    }

    pub fn shared(&mut self, set: SymbolSet) -> Rc<SymbolSet> {
        if let Some(known) = self.classes.get(&set) {
            return known.clone();
        }
        self.class_bytes += size_of_val(set.ranges());
        self.classes.get_or_insert(set.into()).clone()
    }

    pub fn class(&mut self, set: SymbolSet, span: Span) -> Result<()> {
        let class = Kind::Class(self.shared(set));
        self.add(class, span)
    }

    /// How statepipe's own syntaxes ignore case here, if they do.
    pub fn fold(&self) -> Option<Fold> {
        let is_ascii = self.options.ascii || !self.flags.has(Flags::WIDE);
        self.flags.has(Flags::IGNORE_CASE).then_some(if is_ascii {
            Fold::Ascii
        } else {
            Fold::Simple
        })
    }

    pub fn folded(&self, set: SymbolSet) -> SymbolSet {
        self.fold().map(|fold| fold.apply(&set)).unwrap_or(set)
    }

    pub fn symbol(&mut self, symbol: Symbol, span: Span) -> Result<()> {
        self.add(Kind::Literal(self.folded(SymbolSet::single(symbol)).into()), span)
    }

    /// Where bytes are read, a character beyond ASCII is a group of several.
    pub fn character(&mut self, letter: char, span: Span) -> Result<()> {
        if letter.is_ascii() || self.options.unit != Unit::Byte {
            return self.symbol(letter.into(), span);
        }
        let byte = |byte: u8| Kind::Literal(SymbolSet::single(byte.into()).into());
        let bytes =
            letter.to_string().bytes().map(|it| self.ast.push(byte(it), span.clone())).collect();
        self.add(Kind::Concat(bytes), span)
    }

    /// Applies the repeat at `operator` to what stands before it.
    pub fn repeat(&mut self, count: Count, greed: Greed, operator: Span) -> Result<()> {
        if count.1.is_some_and(|max| max < count.0) {
            return self.fail(operator, "the count runs from high to low", "write the least first");
        }
        let Some(body) = self.frame.parts.pop().filter(|_| self.may_repeat) else {
            let help = "put something before it, or escape it with a backslash";
            return self.fail(operator, "there is nothing to repeat", help);
        };
        self.add(Kind::Repeat(body, count, greed), self.ast[body].span.start..operator.end)
    }

    /// Makes one operand of all that the branch has so far.
    pub fn join_branch(&mut self, at: usize) {
        let parts = std::mem::take(&mut self.frame.parts);
        if !parts.is_empty() {
            let joined = self.join(parts, Kind::Concat, at);
            self.frame.parts.push(joined);
        }
    }

    /// The count in `{2}`, `{2,}` or `{2,5}`.
    pub fn braced_count(&self, span: Span) -> Result<Count> {
        let number = |text: &str| text.trim().parse().ok().filter(|_| !text.contains('+'));
        let inner = self.source.text[span.start + 1..span.end].strip_suffix('}');
        let count = inner.and_then(|inner| match inner.split_once(',') {
            None => number(inner).map(|count| (count, Some(count))),
            Some((min, max)) if max.trim().is_empty() => Some((number(min)?, None)),
            Some((min, max)) => Some((number(min)?, Some(number(max)?))),
        });
        let help = r"write {2}, {2,} or {2,5} for a count, \{ for a brace, and define a {NAME} before its use";
        count.map_or_else(|| self.fail(span, "cannot read the count", help), Ok)
    }

    /// One node for `operands`, or the empty word at `at` if there is none.
    fn join(&mut self, operands: Vec<NodeId>, kind: fn(Vec<NodeId>) -> Kind, at: usize) -> NodeId {
        match operands[..] {
            [] => self.ast.push(Kind::Empty, at..at),
            [only] => only,
            [first, .., last] => {
                self.ast.push(kind(operands), self.ast[first].span.start..self.ast[last].span.end)
            }
        }
    }

    fn end_branch(&mut self, at: usize) -> NodeId {
        let parts = std::mem::take(&mut self.frame.parts);
        let right = self.join(parts, Kind::Concat, at);
        let Some(left) = self.frame.left.take() else { return right };
        self.ast.push(Kind::Intersection([left, right]), self.ast[left].span.start..at)
    }

    /// Takes the sign for union at `at`.
    pub fn or(&mut self, at: usize) {
        let branch = self.end_branch(at);
        self.frame.branches.push(branch);
        if let Some((before, most)) = &mut self.frame.captures {
            *most = u32::max(*most, std::mem::replace(&mut self.captures, *before));
        }
    }

    /// Lets the branches of the innermost group number their groups alike.
    pub fn reset_branches(&mut self) {
        self.frame.captures = Some((self.captures, self.captures));
    }

    /// Takes the sign for intersection, which binds more tightly than union.
    pub fn and(&mut self, at: usize) {
        self.frame.left = Some(self.end_branch(at));
    }

    /// The next group that captures.
    pub fn capture(&mut self, name: Option<&str>) -> Group {
        self.captures += 1;
        self.ast.names.extend(name.map(|name| (name.to_owned(), self.captures)));
        Group::Capture(self.captures)
    }

    pub fn open(&mut self, group: Group, opener: Span) -> Result<()> {
        let limit = self.options.max_depth;
        if self.depth() >= limit as usize {
            return Err(too_deep(limit).map(|error| self.source.point(error, opener)));
        }
        let inner =
            Frame { opener, group: Some(group), flags_outside: self.flags, ..Frame::default() };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Ok(())
    }

    /// Opens a group that lasts to the end of the one that it is in.
    pub fn open_to_end(&mut self, opener: Span) -> Result<()> {
        self.open(Group::Plain, opener).map(|()| self.frame.is_implicit = true)
    }

    fn close_implicit(&mut self, at: usize) -> Result<()> {
        while self.frame.is_implicit {
            self.close_innermost(at..at)?;
        }
        Ok(())
    }

    pub fn close(&mut self, closer: Span) -> Result<()> {
        self.close_implicit(closer.start)?;
        self.close_innermost(closer)
    }

    fn close_innermost(&mut self, closer: Span) -> Result<()> {
        self.or(closer.start);
        let (Some(group), Some(outer)) = (self.frame.group, self.outer.pop()) else {
            return self.fail(closer, "unopened group", UNBALANCED);
        };
        let Frame { opener, flags_outside, branches, captures, .. } =
            std::mem::replace(&mut self.frame, outer);
        self.flags = flags_outside;
        self.captures = captures.map_or(self.captures, |(_, most)| most);
        let body = self.join(branches, Kind::Union, closer.start);
        self.add(Kind::Group(body, group), opener.start..closer.end)
    }

    pub fn finish(mut self) -> Result<Ast> {
        self.close_implicit(self.source.text.len())?;
        if self.depth() > 0 {
            return self.fail(self.frame.opener.clone(), "unclosed group", UNBALANCED);
        }
        self.or(self.source.text.len());
        let branches = std::mem::take(&mut self.frame.branches);
        self.ast.root = self.join(branches, Kind::Union, 0);
        Ok(self.ast)
    }
}

const UNBALANCED: &str = "balance the brackets, or escape one that stands for itself";
