//! Pictures for TikZ's `automata` library.

use hashbrown::HashMap;

use super::comments::Comments;
use super::graph::{Drawing, Shape};
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::context::Context;
use crate::text::caption::split;
use crate::text::cite;
use crate::text::maths;

const BEGIN: &str = r"\begin{tikzpicture}";
const END: &str = r"\end{tikzpicture}";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'a> {
    /// A word, a command with its backslash, or one other character.
    Word(&'a str),
    /// What stands in square brackets, round ones and braces.
    Options(&'a str),
    Place(&'a str),
    Group(&'a str),
}

pub(in crate::formats) fn detect(text: &str) -> bool {
    text.contains(BEGIN) || text.contains(r"\node") && text.contains("edge")
}

/// `text` with blanks in place of its comments, which go to `drawing`.
fn without_comments(text: &str, comments: &mut Comments) -> String {
    let mut code = String::new();
    for line in text.lines() {
        let mut marks = line.match_indices('%').map(|(at, _)| at);
        let end = marks.find(|&at| !line[..at].ends_with('\\')).unwrap_or(line.len());
        comments.add(line[end..].trim_start_matches('%'));
        code.extend([&line[..end], "\n"]);
    }
    code
}

/// The length of the bracket that `text` begins with. Only braces nest within it.
fn bracket_length(text: &str, [open, close]: [char; 2]) -> Option<usize> {
    let (mut braces, mut depth, mut letters) = (0usize, 0usize, text.char_indices());
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => _ = letters.next(),
            _ if letter == open && braces == 0 => depth += 1,
            _ if letter == close && braces == 0 && depth == 1 => return Some(at + 1),
            _ if letter == close && braces == 0 => depth -= 1,
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The tokens with their lines. `line` is that of the first.
fn tokens(mut text: &str, mut line: usize) -> Result<Vec<(Token<'_>, usize)>> {
    let mut all = Vec::new();
    while let Some(first) = text.chars().next() {
        let bracket = [['[', ']'], ['(', ')'], ['{', '}']].into_iter().find(|it| it[0] == first);
        let length = match bracket {
            Some(pair) => bracket_length(text, pair).ok_or_else(|| {
                Diagnostic::new(format!("a {first} is never closed")).on_line(line).help("close it")
            })?,
            None if first == '\\' || first.is_ascii_alphabetic() => {
                text[1..].find(|it: char| !it.is_ascii_alphabetic()).map_or(text.len(), |at| at + 1)
            }
            None => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        match first {
            '[' => all.push((Token::Options(&token[1..length - 1]), line)),
            '(' => all.push((Token::Place(token[1..length - 1].trim()), line)),
            '{' => all.push((Token::Group(&token[1..length - 1]), line)),
            _ if first.is_whitespace() => {}
            _ => all.push((Token::Word(token), line)),
        }
        line += token.matches('\n').count();
        text = rest;
    }
    Ok(all)
}

/// The bodies of the styles that `code` defines, as `name/.style={…}` or `\tikzstyle{name}=[…]`.
fn styles(code: &str) -> HashMap<&str, &str> {
    let body = |rest: &'_ str, pair: [char; 2]| {
        let from = rest.find(|it: char| !it.is_whitespace() && it != '=')?;
        let near = &rest[from..rest.floor_char_boundary(from + 500)];
        Some(from + 1..from + bracket_length(near, pair).filter(|_| near.starts_with(pair[0]))? - 1)
    };
    let mut styles = HashMap::new();
    let pieces: Vec<&str> = code.split("/.style").collect();
    for pair in pieces.windows(2) {
        let name = pair[0].rsplit([',', '[', '{']).next().unwrap_or_default();
        styles.extend(body(pair[1], ['{', '}']).map(|span| (name.trim(), &pair[1][span])));
    }
    for (name, rest) in code.split(r"\tikzstyle{").skip(1).filter_map(|it| it.split_once('}')) {
        styles.extend(body(rest, ['[', ']']).map(|span| (name.trim(), &rest[span])));
    }
    styles
}

pub(in crate::formats) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let (drawing, mut comments) = (Drawing::default(), Comments::default());
    let code = without_comments(text, &mut comments);
    if code.matches(BEGIN).count() > 1 {
        return Diagnostic::new("the file has several pictures").help("keep one").fail();
    }
    let (before, picture) = code.split_once(BEGIN).unwrap_or(("", &code));
    let picture = picture.split(END).next().unwrap_or_default();
    let tokens = tokens(picture, 1 + before.matches('\n').count())?;
    let mut reader = Reader { drawing, styles: styles(&code), rest: &tokens, line: 1 };
    while let Some(token) = reader.next() {
        reader.statement(token)?;
    }
    if !reader.drawing.nodes.iter().any(|node| node.shape == Shape::State) {
        return Diagnostic::new("the picture has no states")
            .help(r"draw each as \node[state] (p) {$p$};")
            .fail();
    }
    comments.finish(reader.drawing, context)
}

struct Reader<'a> {
    drawing: Drawing,
    styles: HashMap<&'a str, &'a str>,
    rest: &'a [(Token<'a>, usize)],
    line: usize,
}

/// An `edge`, a `to` or a `--`, from its start until it is added to the drawing.
struct Stroke {
    /// A point that is no node is `None`.
    ends: [Option<usize>; 2],
    has_arrived: bool,
    /// After an `edge`, the path goes on from where it was.
    stays: bool,
    is_reversed: bool,
    labels: Vec<String>,
    line: usize,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<Token<'a>> {
        let token;
        (token, self.line) = *self.rest.split_off_first()?;
        Some(token)
    }

    fn refuse<T>(&self, what: &str) -> Result<T> {
        Diagnostic::new(format!("{what} cannot be read"))
            .on_line(self.line)
            .help(r"write out each state as \node[state] (p) {p}; and each arrow as \path (p) edge node {a} (q);")
            .fail()
    }

    fn statement(&mut self, first: Token<'a>) -> Result<()> {
        match first {
            Token::Word(r"\node") => {
                self.node()?;
                self.path()
            }
            Token::Word(r"\path" | r"\draw" | r"\coordinate") => self.path(),
            Token::Word(r"\begin" | r"\end" | r"\tikzset" | r"\tikzstyle" | r"\usetikzlibrary") => {
                self.next();
                Ok(())
            }
            Token::Word(r"\centering" | r"\small" | r"\footnotesize" | ";" | "=")
            | Token::Options(_) => Ok(()),
            Token::Word(text) | Token::Place(text) | Token::Group(text) => self.refuse(&cite(text)),
        }
    }

    /// The keys among `options`, and in the file's own styles among them.
    fn keys(&self, options: &'a str) -> Vec<&'a str> {
        let list = |text| split(text, |letter| letter == ',');
        let mut keys = list(options);
        keys.extend(
            list(options).iter().filter_map(|key| self.styles.get(key)).flat_map(|it| list(it)),
        );
        keys
    }

    /// Reads what follows `node`. Returns its text, unless it has a name and so may be a state.
    fn node(&mut self) -> Result<Option<String>> {
        let (mut id, mut keys) = (None, Vec::new());
        let text = loop {
            match self.next() {
                Some(Token::Options(options)) => keys.extend(self.keys(options)),
                Some(Token::Word("at")) => _ = self.next(),
                Some(Token::Place(name)) => id = Some(name),
                Some(Token::Group(text)) => break maths::plain(text),
                _ => return self.refuse("a node without its text"),
            }
        };
        let id = id.or_else(|| keys.iter().find_map(|key| key.strip_prefix("name=")));
        let Some(id) = id else { return Ok(Some(text)) };
        let node = self.drawing.node(id);
        let drawn = &mut self.drawing.nodes[node];
        drawn.text = Some(text.lines().next().unwrap_or_default().trim().to_owned());
        for key in keys.into_iter().filter(|key| !key.contains('=')) {
            let word = key.split(' ').next().unwrap_or_default();
            if matches!(word, "state" | "circle" | "initial") {
                drawn.shape = Shape::State;
            }
            drawn.is_start |= word == "initial";
            drawn.accepts |= matches!(word, "accepting" | "double");
        }
        Ok(None)
    }

    /// The node at `place`, which may have an anchor, or `None` for a mere point.
    fn locate(&self, place: &str) -> Result<Option<usize>> {
        let find = |id| self.drawing.ids.find(id).map(|node| node as usize);
        match find(place).or_else(|| find(place.rsplit_once('.')?.0)) {
            None if !place.contains([',', ':', '$']) => {
                Diagnostic::new(format!("there is no node {}", cite(place)))
                    .on_line(self.line)
                    .help("fix its spelling, or draw the node before the arrow")
                    .fail()
            }
            node => Ok(node),
        }
    }

    fn path(&mut self) -> Result<()> {
        let (mut here, mut is_reversed) = (None, false);
        let mut stroke: Option<Stroke> = None;
        while let Some(token) = self.next().filter(|token| *token != Token::Word(";")) {
            let is_open = stroke.as_ref().is_some_and(|it| !it.has_arrived);
            match (token, &mut stroke) {
                (Token::Options(options), stroke) => {
                    for key in self.keys(options) {
                        let quoted = key.strip_prefix('"').and_then(|it| it.split('"').next());
                        match (key, &mut *stroke) {
                            ("<->", _) => return self.refuse("an arrow with two heads"),
                            ("<-" | "->", Some(stroke)) => stroke.is_reversed = key == "<-",
                            ("<-", None) => is_reversed = true,
                            (_, Some(stroke)) => stroke.labels.extend(quoted.map(maths::plain)),
                            _ => {}
                        }
                    }
                }
                (Token::Word("node"), _) => {
                    if let (Some(label), Some(stroke)) = (self.node()?, &mut stroke) {
                        stroke.labels.push(label);
                    }
                }
                (Token::Word("edge" | "to" | "-" | "." | "|"), _) if !is_open => {
                    self.draw(stroke.take());
                    let (ends, stays) = ([here, None], token == Token::Word("edge"));
                    let (labels, line) = (Vec::new(), self.line);
                    stroke =
                        Some(Stroke { ends, has_arrived: false, stays, is_reversed, labels, line });
                }
                (Token::Word("controls" | "and" | "at"), _) => _ = self.next(),
                (Token::Word("-" | "." | "|" | "+"), _) => {}
                (Token::Place(place), Some(stroke)) if is_open => {
                    let end = if place.is_empty() { here } else { self.locate(place)? };
                    (stroke.ends[1], stroke.has_arrived) = (end, true);
                    if !stroke.stays {
                        here = end;
                    }
                }
                (Token::Place(place), _) => {
                    self.draw(stroke.take());
                    here = self.locate(place)?;
                }
                (Token::Word(text) | Token::Group(text), _) => return self.refuse(&cite(text)),
            }
            let is_adrift = stroke.as_ref().is_some_and(|it| {
                it.has_arrived
                    && it.ends.contains(&None)
                    && it.labels.iter().any(|it| it.chars().count() == 1)
            });
            if is_adrift {
                return self.refuse("a labelled arrow that does not join two nodes");
            }
        }
        self.draw(stroke);
        Ok(())
    }

    fn draw(&mut self, stroke: Option<Stroke>) {
        let Some(Stroke { mut ends, is_reversed, labels, line, .. }) = stroke else { return };
        if is_reversed {
            ends.reverse();
        }
        match ends {
            [Some(from), Some(to)] => self.drawing.arrow([from, to], &labels.join("\n"), line),
            [None, Some(start)] => self.drawing.nodes[start].is_start = true,
            _ => {}
        }
    }
}
