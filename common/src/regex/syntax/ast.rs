//! The syntax tree that every syntax is read into.
//!
//! It keeps what was written: the order of branches, groups, counts, and the span of each node. Flags
//! are already applied, so a leaf is a set of symbols.

use std::ops::Index;
use std::rc::Rc;

use super::fold::Fold;
use super::source::Span;
use crate::automaton::SymbolSet;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub usize);

/// Each node comes after its operands, so no walk needs recursion.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Ast {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    /// The names of groups, with their numbers.
    pub names: Vec<(String, u32)>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    Empty,
    /// One symbol, with its other cases if case is ignored.
    Literal(Rc<SymbolSet>),
    Class(Rc<SymbolSet>),
    Assertion(Anchor),
    /// With the way in which case is ignored, if it is.
    BackReference(Reference, Option<Fold>),
    /// Matches what the pattern of a group matches.
    Call(Reference),
    Concat(Vec<NodeId>),
    Union(Vec<NodeId>),
    Intersection([NodeId; 2]),
    Repeat(NodeId, Count, Greed),
    Group(NodeId, Group),
}

/// The least and the most iterations.
pub(crate) type Count = (u32, Option<u32>);

/// What a repeat tries first. This changes the language only within an atomic group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Plain,
    Capture(u32),
    Look(Look),
    Atomic,
    /// `(?(DEFINE)...)`, which is only there to be called.
    Definitions,
}

impl Group {
    /// How these open, in every syntax that has them.
    pub const OPENERS: [(&str, Self); 5] = [
        ("(?=", Self::Look(Look::AHEAD)),
        ("(?!", Self::Look(Look::NOT_AHEAD)),
        ("(?<=", Self::Look(Look::BEHIND)),
        ("(?<!", Self::Look(Look::NOT_BEHIND)),
        ("(?>", Self::Atomic),
    ];
}

/// The kind of a look-around.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Look {
    pub behind: bool,
    pub negated: bool,
}

impl Look {
    pub const AHEAD: Self = Self { behind: false, negated: false };
    pub const NOT_AHEAD: Self = Self { behind: false, negated: true };
    pub const BEHIND: Self = Self { behind: true, negated: false };
    pub const NOT_BEHIND: Self = Self { behind: true, negated: true };
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reference {
    Number(u32),
    Name(String),
}

/// An assertion that has a sign of its own. [`Anchor::definition`] gives it as look-around.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Anchor {
    Start,
    End,
    /// The end, or before a line break that ends the text.
    FinalEnd(Lines),
    LineStart(Lines),
    LineEnd(Lines),
    /// With the symbols of `\w`.
    Word(Boundary, Rc<SymbolSet>),
    /// PCRE's `\K`, which holds everywhere and moves the start of the match.
    ResetStart,
}

/// What separates lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lines {
    pub breaks: &'static str,
    /// Whether a carriage return and a line feed are one break, with no anchor between them.
    pub joins_crlf: bool,
    /// Whether a line starts after a break that ends the text, and in the empty text.
    pub starts_at_end: bool,
    pub starts_in_empty: bool,
}

impl Lines {
    pub const LF: Self =
        Self { breaks: "\n", joins_crlf: false, starts_at_end: true, starts_in_empty: true };

    pub fn break_set(&self) -> SymbolSet {
        self.breaks.chars().map(u32::from).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Boundary {
    Edge,
    NoEdge,
    /// `NoEdge`, except in the empty text.
    InnerNoEdge,
    Start,
    End,
    /// No symbol of a word comes before, or after.
    StartHalf,
    EndHalf,
    /// `Edge` or `NoEdge`, where the combining marks after a letter belong to its word.
    Marked {
        negated: bool,
    },
}

impl Kind {
    pub fn operands(&self) -> &[NodeId] {
        match self {
            Self::Concat(operands) | Self::Union(operands) => operands,
            Self::Intersection(operands) => operands,
            Self::Repeat(body, ..) | Self::Group(body, _) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [NodeId] {
        match self {
            Self::Concat(operands) | Self::Union(operands) => operands,
            Self::Intersection(operands) => operands,
            Self::Repeat(body, ..) | Self::Group(body, _) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }
}

impl Ast {
    /// For each node, whether it can match without reading a symbol, if its assertions hold.
    pub fn nullable(&self) -> Vec<bool> {
        let mut is_nullable: Vec<bool> = Vec::new();
        for Node { kind, .. } in &self.nodes {
            let mut operands = kind.operands().iter().map(|operand| is_nullable[operand.0]);
            is_nullable.push(match kind {
                Kind::Literal(_) | Kind::Class(_) => false,
                Kind::Repeat(_, (0, _), _)
                | Kind::Group(_, Group::Look(_) | Group::Definitions) => true,
                Kind::Union(_) => operands.any(|it| it),
                _ => operands.all(|it| it),
            });
        }
        is_nullable
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    pub fn push(&mut self, kind: Kind, span: Span) -> NodeId {
        self.nodes.push(Node { kind, span });
        NodeId(self.nodes.len() - 1)
    }

    /// Takes in the nodes of `other`, and returns the new id of its root.
    pub fn append(&mut self, other: Self) -> NodeId {
        let offset = self.nodes.len();
        for Node { mut kind, span } in other.nodes {
            for operand in kind.operands_mut() {
                operand.0 += offset;
            }
            self.push(kind, span);
        }
        NodeId(other.root.0 + offset)
    }
}

impl Index<NodeId> for Ast {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}
