//! The nodes and arrows of a picture, and the automaton that they show.

use std::io::{self, Write};

use hashbrown::{HashMap, HashSet};

use super::draft::{Draft, cite};
use super::parts::Part;
use crate::automaton::{Diagnostic, Limits, Nfa, Result, Unit};
use crate::draw::arrows::arrows;
use crate::formats::ReadOptions;
use crate::formats::interner::Interner;
use crate::formats::spelling::hidden_unit;
use crate::text::caption;
use crate::text::codes::encode;

#[derive(Clone, Default)]
pub(super) struct Node {
    pub text: Option<String>,
    pub is_start: bool,
    pub accepts: bool,
    /// Whether it is drawn as a state, and so cannot be the tail of the arrow into the start.
    pub is_state: bool,
}

struct Arrow {
    ends: [usize; 2],
    label: String,
    line: usize,
}

#[derive(Default)]
pub(super) struct Drawing {
    pub ids: Interner,
    pub nodes: Vec<Node>,
    arrows: Vec<Arrow>,
    /// What the comments of [`write_comments`] say.
    unit: Option<Unit>,
    accepts_nothing: bool,
    meanings: HashMap<[String; 3], String>,
}

impl Drawing {
    pub fn node(&mut self, id: &str) -> usize {
        let node = self.ids.intern(id) as usize;
        self.nodes.resize(self.ids.len(), Node::default());
        node
    }

    pub fn arrow(&mut self, ends: [usize; 2], label: &str, line: usize) {
        self.arrows.push(Arrow { ends, label: label.trim().to_owned(), line });
    }

    /// Gives a node the role that a `word` of its style names, if any.
    pub fn mark(&mut self, node: usize, word: &str) {
        match Part::role(word) {
            Some(Part::Start) => self.nodes[node].is_start = true,
            Some(_) => self.nodes[node].accepts = true,
            None => {}
        }
    }

    pub fn comment(&mut self, text: &str) {
        match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["unit:", unit] => self.unit = Unit::from_name(unit),
            ["accept:", "none"] => self.accepts_nothing = true,
            [from, to, label, "means", symbols] => {
                self.meanings.insert(
                    [from.into(), to.into(), caption::unquoted(label).unwrap_or_default()],
                    symbols.into(),
                );
            }
            _ => {}
        }
    }

    /// The nodes that only point at the start: nothing enters them, and they read nothing.
    fn markers(&self) -> Vec<bool> {
        let is_plain = |node: &Node| !node.is_state && !node.accepts;
        let mut markers: Vec<bool> = self.nodes.iter().map(is_plain).collect();
        for Arrow { ends: [from, to], label, .. } in &self.arrows {
            markers[*from] &= label.is_empty() || Part::role(label) == Some(Part::Start);
            markers[*to] = false;
        }
        markers
    }

    pub fn finish(
        self,
        options: &ReadOptions,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Nfa> {
        let markers = self.markers();
        let states = || (0..self.nodes.len()).filter(|&node| !markers[node]);
        let text = |node: usize| self.nodes[node].text.as_deref().unwrap_or(self.ids.get(node));
        let texts: HashSet<&str> = states().map(text).filter(|text| !text.is_empty()).collect();
        let has_names = texts.len() == states().count();
        let name = |node| if has_names { text(node) } else { self.ids.get(node) };

        let mut draft = Draft::new(options, warnings);
        draft.sketch.unit = options.unit.or(self.unit);
        draft.sketch.keeps_order = true;
        for node in states() {
            draft.add(Part::States, name(node), 0);
            if self.nodes[node].is_start {
                draft.add(Part::Start, name(node), 0);
            }
            if self.nodes[node].accepts {
                draft.add(Part::Accept, name(node), 0);
            }
        }
        draft.says_accept |= self.accepts_nothing;
        for &Arrow { ends: [from, to], ref label, line } in &self.arrows {
            if markers[from] {
                draft.add(Part::Start, name(to), line);
                continue;
            }
            let key = [self.ids.get(from), self.ids.get(to), label].map(str::to_owned);
            let label = self.meanings.get(&key).unwrap_or(label);
            if label.is_empty() {
                let note = format!(
                    "an arrow from {} has no label, and is taken as an empty move",
                    cite(name(from))
                );
                draft.warnings.push(Diagnostic::new(note).on_line(line).help("label it ε"));
            }
            draft.add_move(name(from), label, name(to), line);
        }
        draft.finish(limits)
    }
}

/// Writes what a picture of `nfa` does not show, so that it reads back: a label may be cut short, or
/// be a word such as "any". `as_read` says what becomes of a label on its way.
pub(in crate::formats) fn write_comments(
    nfa: &Nfa,
    mark: &str,
    as_read: fn(&str) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    if let Some(unit) = hidden_unit(nfa) {
        writeln!(out, "{mark} unit: {unit}")?;
    }
    if nfa.accepting().next().is_none() {
        writeln!(out, "{mark} accept: none")?;
    }
    for from in nfa.states() {
        for (arrow, to) in arrows(nfa, from) {
            let Some(symbols) = arrow.symbols else { continue };
            let label = as_read(&arrow.caption(&nfa.alphabet));
            let shown = label.strip_prefix("ε,").filter(|_| arrow.is_empty).unwrap_or(&label);
            if shown.trim() != shown || !caption::reads_back(shown, symbols, &nfa.alphabet) {
                let exact = arrow.text(|symbols| caption::exact(symbols, &nfa.alphabet));
                let label = encode(label.trim(), "%");
                writeln!(out, "{mark} s{} s{} '{label}' means {exact}", from.0, to.0)?;
            }
        }
    }
    Ok(())
}
