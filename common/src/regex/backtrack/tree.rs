//! A pattern as its engine runs it: the syntax tree with fewer kinds of node.
//!
//! Anchors become look-around, a possessive repeat becomes an atomic group, and a call shares the
//! nodes of its group. What the user did not write has an empty span.

use std::rc::Rc;

use hashbrown::HashMap;

use super::work::IndexSet;
use crate::automaton::{Diagnostic, Limits, Remedy, Result, Symbol, SymbolSet, Unit, hint};
use crate::regex::options::Options;
use crate::regex::pattern::Pattern;
use crate::regex::syntax::Parser;
use crate::regex::syntax::ast::{
    Anchor, Ast, Boundary, Greed, Group, Kind, Node, NodeId, Reference,
};
use crate::regex::syntax::engines::dialect::{Behind, Dialect, EmptyIteration};
use crate::regex::syntax::references::References;
use crate::regex::syntax::source::Source;
use crate::regex::utf16;
use crate::text::word_characters;

#[derive(Clone)]
pub(super) struct Tree<'a> {
    /// Its root is a whole run, with the search for a start, and with the match as group 0.
    pub ast: Ast,
    pub source: Rc<Source<'a>>,
    /// What one step can read. In UTF-16, that is a unit.
    pub universe: SymbolSet,
    pub is_utf16: bool,
    pub empty_iteration: EmptyIteration,
    /// Whether each iteration clears the groups within it, as in JavaScript.
    pub has_fresh_groups: bool,
    /// Whether the engine takes a look-behind of any length.
    pub has_free_look_behind: bool,
    /// Whether the pattern calls a group, as `(?1)` does.
    pub has_calls: bool,
    /// For each group that has back-references, its node.
    pub referenced: HashMap<u32, NodeId>,
    /// The number of the last group.
    pub groups: u32,
}

impl<'a> Tree<'a> {
    pub fn new(
        pattern: Pattern<'a>,
        options: &'a Options,
        limits: &'a Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        if options.unit == Unit::Symbol {
            return Diagnostic::new("no engine reads words as symbols")
                .help(hint!["leave out ", Remedy::PatternUnit.with("symbol")])
                .fail();
        }
        let mut parser = Parser::new(&[pattern], options, limits)?;
        let (written, source) = parser.parse(pattern, warnings)?;
        let Parser { dialect, alphabet, .. } = parser;
        let dialect = dialect.as_ref();
        let is_utf16 =
            dialect.is_some_and(|dialect| dialect.is_utf16) && utf16::has_pairs(&alphabet);
        let universe =
            if is_utf16 { SymbolSet::range(0, u16::MAX.into()) } else { alphabet.universe() };
        let mut tree = Self {
            ast: Ast { names: written.names.clone(), ..Ast::default() },
            source: Rc::new(source),
            universe,
            is_utf16,
            empty_iteration: dialect
                .map_or(EmptyIteration::EndsIfUnbounded, |dialect| dialect.empty_iteration),
            has_fresh_groups: dialect.is_some_and(|dialect| dialect.has_fresh_groups),
            has_free_look_behind: dialect
                .is_some_and(|dialect| matches!(dialect.behind, Some(Behind::Any))),
            has_calls: false,
            referenced: HashMap::new(),
            groups: 0,
        };
        let root = tree.rewrite(&written, dialect)?;
        tree.ast.root = tree.surround(root, options);
        Ok(tree)
    }

    /// An error that points at a node.
    pub fn unsupported<T>(&self, what: &str, node: NodeId) -> Result<T> {
        let error = Diagnostic::new(format!("{what} is not analysed"))
            .help("spell out what it is to match");
        self.source.point(error, self.ast[node].span.clone()).fail()
    }

    pub fn add(&mut self, kind: Kind) -> NodeId {
        self.ast.push(kind, 0..0)
    }

    /// What a search skips: as little as it can, of anything.
    pub fn add_search_loop(&mut self) -> NodeId {
        let any = self.add(Kind::Class(self.universe.clone().into()));
        self.add(Kind::Repeat(any, (0, None), Greed::Lazy))
    }

    /// A node that matches nothing.
    pub fn add_failure(&mut self) -> NodeId {
        self.add(Kind::Class(SymbolSet::default().into()))
    }

    /// The symbols that a match of `root` may have.
    pub fn symbols_within(&self, root: NodeId) -> SymbolSet {
        let sets = self.descendants(root).into_iter().filter_map(|id| match &self.ast[id].kind {
            Kind::Literal(set) | Kind::Class(set) => Some(&**set),
            Kind::BackReference(..) => Some(&self.universe),
            _ => None,
        });
        SymbolSet::union_of(sets)
    }

    /// What the user wrote for a node.
    pub fn text_of(&self, id: NodeId) -> &str {
        &self.source.text[self.ast[id].span.clone()]
    }

    /// The nodes under `root`, itself included.
    pub fn descendants(&self, root: NodeId) -> Vec<NodeId> {
        let mut found = IndexSet::from_iter([root]);
        let mut visited = 0;
        while let Some(&id) = found.get_index(visited) {
            found.extend(self.ast[id].kind.operands());
            visited += 1;
        }
        Vec::from_iter(found)
    }

    /// A copy in which `change` makes each node anew. It gets the node with its new operands.
    pub fn map(&self, change: impl Fn(&mut Self, Kind) -> Kind) -> Self {
        let mut copy = self.clone();
        // The new id of each node.
        let mut new: Vec<NodeId> = Vec::new();
        for Node { mut kind, span } in std::mem::take(&mut copy.ast.nodes) {
            for operand in kind.operands_mut() {
                *operand = new[operand.0];
            }
            let kind = change(&mut copy, kind);
            new.push(copy.ast.push(kind, span));
        }
        for id in copy.referenced.values_mut().chain([&mut copy.ast.root]) {
            *id = new[id.0];
        }
        copy
    }

    /// Whether a node is a repeat that the user wrote, and gave no bound.
    pub fn is_loop(&self, id: NodeId) -> bool {
        matches!(self.ast[id].kind, Kind::Repeat(_, (_, None), _)) && !self.ast[id].span.is_empty()
    }

    /// The text of some symbols. A byte becomes the character with its number.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        let or_unknown = |letter: Option<char>| letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        if self.is_utf16 {
            let units = symbols.iter().map(|&unit| unit as u16);
            return char::decode_utf16(units).map(|decoded| or_unknown(decoded.ok())).collect();
        }
        symbols.iter().map(|&symbol| or_unknown(char::from_u32(symbol))).collect()
    }

    /// Adds the nodes of `written` in their simpler form, and returns the new id of its root.
    fn rewrite(&mut self, written: &Ast, dialect: Option<&Dialect>) -> Result<NodeId> {
        let references = References::new(written, &self.source)?;
        let merges_classes = dialect.is_some_and(|dialect| dialect.merges_classes);
        let has_atomic_iterations = dialect.is_some_and(|dialect| dialect.has_atomic_iterations);
        // The new id of each node, and of the look-around that each anchor stands for.
        let mut new = vec![written.root; written.nodes.len()];
        let mut anchors = HashMap::new();
        for id in references.order(written, &self.source)? {
            let span = written[id].span.clone();
            let all = |operands: &[NodeId]| operands.iter().map(|operand| new[operand.0]).collect();
            let kind = match written[id].kind {
                Kind::Assertion(Anchor::ResetStart) => Kind::Assertion(Anchor::ResetStart),
                Kind::Assertion(ref anchor) => {
                    let definition = || self.ast.append(anchor.definition());
                    Kind::Group(*anchors.entry(anchor).or_insert_with(definition), Group::Plain)
                }
                Kind::Call(_) => {
                    self.has_calls = true;
                    let called = references.groups[&references.numbers[&id]][0];
                    Kind::Group(new[called.0], Group::Plain)
                }
                Kind::BackReference(_, fold) => {
                    let number = references.numbers[&id];
                    let bodies = Kind::Union(all(&references.groups[&number]));
                    self.referenced.insert(number, self.ast.push(bodies, 0..0));
                    Kind::BackReference(Reference::Number(number), fold)
                }
                Kind::Concat(ref parts) => Kind::Concat(all(parts)),
                Kind::Union(ref branches) => {
                    let merged = if merges_classes { self.merged(written, branches) } else { None };
                    merged.unwrap_or_else(|| Kind::Union(all(branches)))
                }
                Kind::Repeat(body, count @ (min, _), Greed::Possessive) => {
                    let mut body = new[body.0];
                    if min > 1 && has_atomic_iterations {
                        body = self.add(Kind::Group(body, Group::Atomic));
                    }
                    let repeat =
                        self.ast.push(Kind::Repeat(body, count, Greed::Greedy), span.clone());
                    Kind::Group(repeat, Group::Atomic)
                }
                Kind::Repeat(body, count, greed) => Kind::Repeat(new[body.0], count, greed),
                Kind::Group(_, Group::Definitions) => Kind::Empty,
                Kind::Group(body, group) => Kind::Group(new[body.0], group),
                Kind::Intersection(operands) => {
                    Kind::Intersection(operands.map(|operand| new[operand.0]))
                }
                ref leaf => leaf.clone(),
            };
            new[id.0] = self.ast.push(kind, span);
        }
        self.groups = references.groups.keys().copied().max().unwrap_or(0);
        Ok(new[written.root.0])
    }

    /// The class that Python makes of a union such as `\w|\d|-`.
    fn merged(&self, written: &Ast, branches: &[NodeId]) -> Option<Kind> {
        let member = |&branch: &NodeId| {
            let text = &self.source.text[written[branch].span.clone()];
            match &written[branch].kind {
                Kind::Literal(set) | Kind::Class(set) if text != "." && !text.starts_with("[^") => {
                    Some(&**set)
                }
                _ => None,
            }
        };
        let members: Vec<_> = branches.iter().map(member).collect::<Option<_>>()?;
        // Equal branches are first taken out as a common prefix, and leave a choice of empty ones.
        let differ = members.iter().any(|&member| member != members[0]);
        differ.then(|| Kind::Class(SymbolSet::union_of(members).into()))
    }

    /// Makes `root` group 0, and adds what the options put before and after it.
    fn surround(&mut self, root: NodeId, options: &Options) -> NodeId {
        let mut parts = vec![self.add(Kind::Group(root, Group::Capture(0)))];
        if options.whole_words {
            let words = word_characters(if options.ascii { Unit::Byte } else { options.unit });
            let [before, after] = [Boundary::StartHalf, Boundary::EndHalf]
                .map(|side| self.ast.append(Anchor::Word(side, words.clone().into()).definition()));
            parts = vec![before, parts[0], after];
        }
        if !options.is_partial() {
            parts.push(self.ast.append(Anchor::End.definition()));
        } else if !options.at_start {
            parts.insert(0, self.add_search_loop());
        }
        self.add(Kind::Concat(parts))
    }
}
