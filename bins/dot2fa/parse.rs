//! From DOT's statements to nodes and edges, with Graphviz's rules for defaults.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use dot_parser::ast::{
    self, AttrList, AttrStmt, EdgeStmt, ID, NodeID, Stmt, Subgraph, either::Either,
};
use pest::error::LineColLocation;
use statepipe_common::formats::dot::{Attributes, Edge, Graph, Node};
use statepipe_common::{Diagnostic, Limits, Result};

use super::normal::{Entry, Normal, Word, invalid};
use super::tokens::Id;

type Setting<'a> = (ID<'a>, ID<'a>);

/// About how many bytes the parser holds for a word, and the graph for an edge.
const WORD_BYTES: usize = 600;
const EDGE_BYTES: usize = 500;

pub fn graph(text: &str, limits: &Limits) -> Result<Graph> {
    let normal = Normal::new(text, limits)?;
    let mut reader = Reader { text, normal: &normal, limits, built: Built::default() };
    reader.body(&normal.body, &mut Scope::default(), None)?;
    if !normal.is_directed {
        return Diagnostic::new("the graph is undirected, so its edges are no transitions")
            .help("write `digraph`, and -> for --")
            .fail();
    }
    let mut graph = reader.built.graph;
    graph.name = normal.name.map(|name| name.text.to_string()).unwrap_or_default();
    Ok(graph)
}

/// What `node [...]` and `edge [...]` have set.
#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// A graph or subgraph. One with a name keeps this until it is opened again.
#[derive(Default)]
struct Scope {
    own: Defaults,
    members: BTreeSet<usize>,
    /// Its subgraphs that have a name, which is known only here.
    named: HashMap<Rc<str>, Scope>,
}

#[derive(Default)]
struct Built {
    graph: Graph,
    nodes: HashMap<Rc<str>, usize>,
    /// The edges that a later statement can name again: by their ends and their key, or in a strict
    /// graph by their ends alone.
    edges: HashMap<(usize, usize, Option<Rc<str>>), usize>,
}

struct Reader<'a> {
    text: &'a str,
    normal: &'a Normal,
    limits: &'a Limits,
    built: Built,
}

impl<'a> Reader<'a> {
    /// `outer` has the defaults round a subgraph.
    fn body(
        &mut self,
        body: &[(Word, Range<usize>)],
        scope: &mut Scope,
        outer: Option<&Defaults>,
    ) -> Result<()> {
        let mut defaults = outer.cloned().unwrap_or_default();
        defaults.node.extend(&scope.own.node);
        defaults.edge.extend(&scope.own.edge);
        for words in pieces(body) {
            self.limits.check_memory(words.len().saturating_mul(WORD_BYTES))?;
            let source = source(words);
            for statement in self.statements(&source, words)? {
                match statement {
                    Stmt::NodeStmt(statement) => {
                        let attributes = self.attributes(statement.attr)?;
                        for node in self.nodes(&statement.node.id, scope, &defaults)? {
                            self.built.graph.nodes[node].attributes.extend(&attributes);
                            self.built.graph.nodes[node].is_declared = true;
                        }
                    }
                    Stmt::EdgeStmt(statement) => self.edges(statement, scope, &defaults)?,
                    Stmt::AttrStmt(AttrStmt::Node(list)) => {
                        scope.own.node.extend(&self.attributes(Some(list))?);
                        defaults.node.extend(&scope.own.node);
                    }
                    Stmt::AttrStmt(AttrStmt::Edge(list)) => {
                        scope.own.edge.extend(&self.attributes(Some(list))?);
                        defaults.edge.extend(&scope.own.edge);
                    }
                    Stmt::AttrStmt(AttrStmt::Graph(list)) if outer.is_none() => {
                        let attributes = self.attributes(Some(list))?;
                        self.built.graph.attributes.extend(&attributes);
                    }
                    Stmt::IDEq(key, value) if outer.is_none() => {
                        let (key, value) = (self.id(&key)?, self.id(&value)?);
                        self.built.graph.attributes.set(&key.text, &value.text, value.is_html);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn statements<'s>(
        &self,
        source: &'s str,
        words: &[(Word, Range<usize>)],
    ) -> Result<Vec<Stmt<Setting<'s>>>> {
        let graph = ast::Graph::<Setting>::try_from(source).map_err(|error| {
            let (LineColLocation::Pos((line, _)) | LineColLocation::Span((line, _), _)) =
                error.line_col;
            let span = words[line.saturating_sub(2).min(words.len() - 1)].1.clone();
            invalid(self.text, span, "the statement goes wrong here")
                .help(r#"an edge looks like p -> q [label="a"];"#)
        })?;
        Ok(graph.stmts.stmts)
    }

    fn entry(&self, placeholder: &str) -> &'a Entry {
        &self.normal.entries[placeholder[1..].parse::<usize>().expect("every id is a placeholder")]
    }

    fn id(&self, placeholder: &str) -> Result<&'a Id> {
        let error =
            Diagnostic::new("this is not valid DOT: an attribute is one name, = and one value");
        match self.entry(placeholder) {
            Entry::Ids(ids) if ids.len() == 1 => Ok(&ids[0]),
            Entry::Ids(ids) => {
                error.on_line(ids[0].line).help("put quotes round a value with commas").fail()
            }
            Entry::Subgraph(..) => error.help("put quotes round a value with braces").fail(),
        }
    }

    fn settings(&self, list: Option<AttrList<Setting>>) -> Result<Vec<(&'a Id, &'a Id)>> {
        let mut settings = Vec::new();
        for (key, value) in list.into_iter().flat_map(|list| list.elems).flat_map(|list| list.elems)
        {
            let (key, value): (String, String) = (key.into(), value.into());
            settings.push((self.id(&key)?, self.id(&value)?));
        }
        Ok(settings)
    }

    fn attributes(&self, list: Option<AttrList<Setting>>) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        for (key, value) in self.settings(list)? {
            attributes.set(&key.text, &value.text, value.is_html);
        }
        Ok(attributes)
    }

    /// The `key` of an edge. It counts only where it stands on the edge itself.
    fn key(&self, list: Option<AttrList<Setting>>) -> Result<Option<Rc<str>>> {
        let setting = self.settings(list)?.into_iter().rfind(|(name, _)| &*name.text == "key");
        Ok(setting.map(|(_, value)| value.text.clone()))
    }

    /// The nodes that a placeholder stands for. New ones get the defaults that hold now.
    fn nodes(
        &mut self,
        placeholder: &str,
        scope: &mut Scope,
        defaults: &Defaults,
    ) -> Result<Vec<usize>> {
        let nodes: Vec<usize> = match self.entry(placeholder) {
            Entry::Ids(ids) => ids.iter().map(|id| self.built.node(id, defaults)).collect(),
            Entry::Subgraph(name, body) => {
                let earlier = name.as_ref().and_then(|name| scope.named.remove(&name.text));
                let mut inner = earlier.unwrap_or_default();
                self.body(body, &mut inner, Some(defaults))?;
                let members = inner.members.iter().copied().collect();
                if let Some(name) = name {
                    scope.named.insert(name.text.clone(), inner);
                }
                members
            }
        };
        scope.members.extend(&nodes);
        Ok(nodes)
    }

    fn edges(
        &mut self,
        statement: EdgeStmt<Setting>,
        scope: &mut Scope,
        defaults: &Defaults,
    ) -> Result<()> {
        let placeholder = |end: &Either<NodeID, Subgraph<Setting>>| {
            end.as_ref().left().map(|node| node.id.clone())
        };
        let links = std::iter::successors(Some(&statement.next), |link| link.next.as_deref());
        let ends = std::iter::once(&statement.from).chain(links.map(|link| &link.to));
        let ends: Vec<String> = ends.filter_map(placeholder).collect();
        let line = ends.iter().find_map(|end| Some(self.id(end).ok()?.line)).unwrap_or(1);
        let ends =
            ends.iter().map(|end| self.nodes(end, scope, defaults)).collect::<Result<Vec<_>>>()?;

        let key = self.key(statement.attr.clone())?;
        let given = self.attributes(statement.attr)?;
        let mut attributes = defaults.edge.clone();
        attributes.extend(&given);
        for pair in ends.windows(2) {
            let count = self.built.graph.edges.len() + pair[0].len() * pair[1].len();
            self.limits.check_memory(count.saturating_mul(EDGE_BYTES))?;
            for &from in &pair[0] {
                for &to in &pair[1] {
                    self.add_edge(
                        Edge { from, to, attributes: attributes.clone(), line },
                        key.as_ref(),
                        &given,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Adds `edge`, or sets the `given` attributes on the earlier edge that it names again.
    fn add_edge(&mut self, edge: Edge, key: Option<&Rc<str>>, given: &Attributes) -> Result<()> {
        let (edges, is_strict) = (&mut self.built.graph.edges, self.normal.is_strict);
        if key.is_none() && !is_strict {
            edges.push(edge);
            return Ok(());
        }
        let name = (edge.from, edge.to, if is_strict { None } else { key.cloned() });
        let index = *self.built.edges.entry(name).or_insert(edges.len());
        let Some(earlier) = edges.get_mut(index) else {
            edges.push(edge);
            return Ok(());
        };
        let label = earlier.label();
        earlier.attributes.extend(given);
        if label.is_none() || label == earlier.label() {
            return Ok(());
        }
        let (why, help) = if is_strict {
            ("the graph is strict", "remove `strict` to keep both")
        } else {
            ("they have one key", "give each a key of its own to keep both")
        };
        let line = earlier.line;
        let readings = format!(
            "this edge may be meant beside the one on line {line}, but replaces it, since {why}"
        );
        Diagnostic::ambiguous(readings)
            .on_line(edge.line)
            .help(format!("{help}, or delete one"))
            .fail()
    }
}

impl Built {
    fn node(&mut self, id: &Id, defaults: &Defaults) -> usize {
        *self.nodes.entry(id.text.clone()).or_insert_with(|| {
            self.graph.nodes.push(Node {
                id: id.text.to_string(),
                attributes: defaults.node.clone(),
                is_declared: false,
            });
            self.graph.nodes.len() - 1
        })
    }
}

/// Cuts `body` at the semicolons between statements, so that the parser holds little at a time.
fn pieces(body: &[(Word, Range<usize>)]) -> impl Iterator<Item = &[(Word, Range<usize>)]> {
    let mut in_brackets = false;
    body.split_inclusive(move |&(word, _)| {
        in_brackets = word == Word::Fixed("[") || in_brackets && word != Word::Fixed("]");
        word == Word::Fixed(";") && !in_brackets
    })
}

/// A graph of these words, one to a line from line 2, so that an error's line tells its word.
fn source(words: &[(Word, Range<usize>)]) -> String {
    let mut source = String::from("digraph {\n");
    for (word, _) in words {
        _ = match word {
            Word::Fixed(text) => writeln!(source, "{text}"),
            Word::Placeholder(entry) => writeln!(source, "i{entry}"),
        };
    }
    source + "}"
}
