//! DOT in a normal form that `dot-parser` reads as Graphviz would.
//!
//! Every id, list of nodes and subgraph becomes a *placeholder*: a plain name, `i7`, that refers to
//! an entry in a table. So the parser never sees the forms that it rejects, and it never sees
//! nesting, on which it would take exponential time.

use std::ops::Range;

use statepipe_common::formats::Format;
use statepipe_common::{Diagnostic, Limits, Result};

use super::tokens::{Id, Token, Tokens};

/// Subgraphs are applied by recursion, and the parser recurses along the links and attributes of a
/// statement.
const DEEPEST: usize = 256;
const LONGEST_CHAIN: usize = 1000;

/// About how many bytes a token costs until the automaton is made.
const TOKEN_BYTES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Word {
    Fixed(&'static str),
    Placeholder(usize),
}

/// Words, each with its place in the user's text.
pub type Body = Vec<(Word, Range<usize>)>;

pub enum Entry {
    /// One id, or a list of nodes.
    Ids(Vec<Id>),
    Subgraph(Option<Id>, Body),
}

#[derive(Default)]
pub struct Normal {
    pub name: Option<Id>,
    pub is_strict: bool,
    pub is_directed: bool,
    pub body: Body,
    pub entries: Vec<Entry>,
}

pub fn invalid(text: &str, span: Range<usize>, what: &str) -> Diagnostic {
    Diagnostic::new(format!("this is not valid DOT: {what}")).at(text, span)
}

impl Normal {
    pub fn new(text: &str, limits: &Limits) -> Result<Self> {
        let (mut normal, mut tokens) = (Self::default(), Tokens::new(text));
        normal.header(text, &mut tokens)?;
        limits.check_memory(text.matches(',').count().saturating_mul(TOKEN_BYTES))?;
        // The bodies round the current one, each with the name and the place of the one within.
        let mut outer: Vec<(Body, Option<Id>, Range<usize>)> = Vec::new();
        let (mut in_brackets, mut chain) = (false, 0);
        for count in 1usize.. {
            let unclosed =
                || invalid(text, text.trim_end().len()..text.len(), "it ends before the graph's }");
            let (token, span) = tokens.take()?.ok_or_else(unclosed)?;
            let error = |what| invalid(text, span.clone(), what);
            let word = match token {
                Token::Id(id) if in_brackets => normal.add(Entry::Ids(vec![id])),
                Token::Id(id) => normal.add(Entry::Ids(node_list(id, text, &mut tokens)?)),
                Token::Fixed(mark @ ("subgraph" | "{")) => {
                    let name = if mark == "{" { None } else { opening(text, &mut tokens)? };
                    if outer.len() == DEEPEST {
                        return too_much(
                            text,
                            span,
                            &format!("subgraphs nest more than {DEEPEST} deep"),
                        );
                    }
                    outer.push((std::mem::take(&mut normal.body), name, span));
                    continue;
                }
                Token::Fixed("}") => {
                    let Some((body, name, span)) = outer.pop() else { break };
                    let inner = std::mem::replace(&mut normal.body, body);
                    let word = normal.add(Entry::Subgraph(name, inner));
                    normal.body.push((word, span));
                    continue;
                }
                Token::Fixed("[") if tokens.take_mark("]")? => {
                    let nothing = normal.add(Entry::Ids(vec![Id {
                        text: "".into(),
                        is_html: false,
                        line: 0,
                    }]));
                    let setting = [Word::Fixed("["), nothing, Word::Fixed("="), nothing];
                    normal.body.extend(setting.map(|word| (word, span.clone())));
                    Word::Fixed("]")
                }
                Token::Fixed("->") if !normal.is_directed => {
                    return error("a `graph` cannot have the edge ->")
                        .help("begin the file with `digraph`")
                        .fail();
                }
                Token::Fixed("--") if normal.is_directed => {
                    return error("a `digraph` cannot have the edge --").help("write ->").fail();
                }
                Token::Fixed(mark) => {
                    in_brackets = mark == "[" || in_brackets && mark != "]";
                    Word::Fixed(mark)
                }
            };
            chain = match (normal.body.last(), word) {
                (_, Word::Fixed("->" | "--" | "[")) => chain + 1,
                (_, Word::Fixed("=")) if in_brackets => chain + 1,
                (
                    Some((Word::Fixed("]" | ";") | Word::Placeholder(_), _)),
                    Word::Placeholder(_) | Word::Fixed("node" | "edge" | "graph"),
                ) if !in_brackets => 0,
                _ => chain,
            };
            if chain > LONGEST_CHAIN {
                return too_much(
                    text,
                    span,
                    &format!("a statement has more than {LONGEST_CHAIN} edges and attributes"),
                );
            }
            limits.check_memory(count.saturating_mul(TOKEN_BYTES))?;
            normal.body.push((word, span));
        }
        match tokens.take()? {
            None | Some((Token::Fixed(";"), _)) => Ok(normal),
            Some((_, span)) => Diagnostic::new("the file goes on after its graph")
                .at(text, span)
                .help("keep one graph in a file")
                .fail(),
        }
    }

    fn header(&mut self, text: &str, tokens: &mut Tokens) -> Result<()> {
        let mut keyword = || tokens.take().ok().flatten().map(|(token, _)| token);
        let mut first = keyword();
        self.is_strict = first == Some(Token::Fixed("strict"));
        if self.is_strict {
            first = keyword();
        }
        let Some(Token::Fixed(kind @ ("graph" | "digraph"))) = first else {
            return Format::mismatch(text, "DOT that begins with `digraph`").fail();
        };
        self.is_directed = kind == "digraph";
        self.name = opening(text, tokens)?;
        Ok(())
    }

    fn add(&mut self, entry: Entry) -> Word {
        self.entries.push(entry);
        Word::Placeholder(self.entries.len() - 1)
    }
}

fn too_much<T>(text: &str, span: Range<usize>, what: &str) -> Result<T> {
    Diagnostic::new(what)
        .at(text, span)
        .help("`dot -Tcanon` rewrites a graph in plain statements")
        .fail()
}

/// The name of a graph or subgraph, and the brace after it.
fn opening(text: &str, tokens: &mut Tokens) -> Result<Option<Id>> {
    if tokens.take_mark("{")? {
        return Ok(None);
    }
    let name = id(text, tokens)?;
    match tokens.take()? {
        Some((Token::Fixed("{"), _)) => Ok(Some(name)),
        other => expected("{", other, text),
    }
}

/// `a, b, c`. Ports only say where an edge is drawn, and are dropped.
fn node_list(first: Id, text: &str, tokens: &mut Tokens) -> Result<Vec<Id>> {
    let mut ids = vec![first];
    loop {
        if tokens.take_mark(":")? {
            id(text, tokens)?;
        } else if tokens.take_mark(",")? {
            ids.push(id(text, tokens)?);
        } else {
            return Ok(ids);
        }
    }
}

fn id(text: &str, tokens: &mut Tokens) -> Result<Id> {
    match tokens.take()? {
        Some((Token::Id(id), _)) => Ok(id),
        other => expected("an id", other, text),
    }
}

fn expected<T>(what: &str, found: Option<(Token, Range<usize>)>, text: &str) -> Result<T> {
    let span = found.map_or(text.trim_end().len()..text.len(), |(_, span)| span);
    invalid(text, span, &format!("{what} must come here")).fail()
}
