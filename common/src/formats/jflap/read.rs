//! Reading a finite automaton with the meaning that JFLAP gives it.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

use super::rules::{self, as_jflap_does};
use super::xml::{AS_WRITTEN, child, field};
use crate::algorithms::Comparison;
use crate::automaton::{Diagnostic, Hint, Nfa, Remedy, Result, StateId, Unit, hint};
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::raw::RawAutomaton;
use crate::text::Atom;
use crate::text::caption::is_epsilon;
use crate::text::{cite, shorten};

/// The XML parser recurses. JFLAP's own files are less than a dozen elements deep.
const MOST_DEPTH: usize = 100;

fn check_depth(text: &str) -> Result<()> {
    let mut depth = 0usize;
    for tag in text.split('<').skip(1) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['?', '!'])
            && !tag.split('>').next().is_some_and(|tag| tag.ends_with('/'))
        {
            depth += 1;
        }
        if depth > MOST_DEPTH {
            return Diagnostic::new(format!("the XML is nested more than {MOST_DEPTH} deep"))
                .at_part(text, tag)
                .help("give a file that JFLAP saved")
                .fail();
        }
    }
    Ok(())
}

/// The element that holds a finite automaton.
fn automaton<'a>(root: Node<'a, 'a>) -> Result<Node<'a, 'a>> {
    let is_machine = |node: &Node| {
        node.attribute("type")
            .is_some_and(|kind| !["editor_panel", "transition_graph"].contains(&kind))
    };
    let modern = root.descendants().filter(|node| node.has_tag_name("structure")).find(is_machine);
    let kind = field(root, "type")
        .or_else(|| modern?.attribute("type"))
        .filter(|_| root.has_tag_name("structure"));
    let name = match kind.map(str::trim) {
        Some("fa" | "fsa") => return Ok(modern.or(child(root, "automaton")).unwrap_or(root)),
        Some("pda") => "a pushdown automaton",
        Some("mealy") => "a Mealy machine, which is a transducer",
        Some("moore") => "a Moore machine, which is a transducer",
        Some(kind) if kind.contains("turing") || kind.ends_with("tm") => "a Turing machine",
        Some(kind) => &format!("JFLAP's {:?}", shorten(kind, 40)),
        None => {
            return Diagnostic::new("the XML is not a JFLAP file")
                .help("save the automaton from JFLAP as a .jff file")
                .fail();
        }
    };
    Diagnostic::new(format!("the file holds {name}, not a finite automaton"))
        .help("only finite automata can be read")
        .fail()
}

struct Reader<'a> {
    text: &'a str,
    options: &'a ReadOptions,
    splits_commas: bool,
    raw: RawAutomaton,
    names: Vec<String>,
    /// The reads that JFLAP probably takes otherwise than their author, each with its cure.
    lints: BTreeMap<&'a str, Hint>,
    /// The states that a range leads to, and those that an empty move leaves.
    after_range: BTreeSet<StateId>,
    before_empty: BTreeSet<StateId>,
}

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    check_depth(text)?;
    let document = Document::parse(text.trim_start()).map_err(|error| {
        let message = error.to_string();
        let what = message.rsplit_once(" at ").map_or(&*message, |(what, _)| what);
        Diagnostic::new(format!("the XML is not well formed: {what}"))
            .on_line(blank_lines(text) + error.pos().row as usize)
            .help("save the file again from JFLAP")
    })?;
    let root = document.root_element();
    match field(root, "type").map(str::trim) {
        Some("grammar") => return rules::grammar(root, job),
        Some("re" | "regex") => return rules::expression(root, job),
        _ => {}
    }
    let machine = automaton(root)?;
    let nfa = read_machine(machine, text, job.options.split_commas, job)?;
    if job.doubts.is_empty() || job.options.split_commas {
        return Ok(nfa);
    }
    // On the way to a dead state, it makes no difference what `0,1` means.
    let doubts = std::mem::take(job.doubts);
    let split = read_machine(machine, text, true, job)?;
    if !job.doubts.is_empty() || !Comparison::new(&nfa, &split, job.limits)?.is_equal()? {
        *job.doubts = doubts;
    }
    Ok(split)
}

fn blank_lines(text: &str) -> usize {
    text[..text.len() - text.trim_start().len()].matches('\n').count()
}

fn read_machine(machine: Node, text: &str, splits_commas: bool, job: &mut ReadJob) -> Result<Nfa> {
    let mut reader = Reader {
        text: text.trim_start(),
        splits_commas,
        options: job.options,
        raw: RawAutomaton::new(job.options.unit),
        names: Vec::new(),
        lints: BTreeMap::new(),
        after_range: BTreeSet::new(),
        before_empty: BTreeSet::new(),
    };
    for node in machine.descendants().filter(|node| node.has_tag_name("state")) {
        reader.state(node)?;
    }
    if reader.raw.starts.is_empty() && job.options.start.is_empty() {
        return Diagnostic::new("the automaton has no initial state")
            .help(hint![
                "in JFLAP, right-click a state and choose Initial; or give ",
                Remedy::Start.with("STATE")
            ])
            .fail();
    }
    let mut line = blank_lines(text) + 1;
    let mut counted = 0;
    for node in machine
        .descendants()
        .filter(|node| node.has_tag_name("transition") || node.has_tag_name("fsa_trans"))
    {
        line += reader.text[counted..node.range().start].matches('\n').count();
        counted = node.range().start;
        reader.transition(node, line)?;
        job.limits.check_states(reader.names.len())?;
    }

    reader.report(job);
    let Reader { mut raw, names, .. } = reader;
    raw.names = Some(names);
    // To JFLAP, the alphabet is the symbols in use.
    raw.declares_labels = true;
    raw.settle_roles(true, job.options)?;
    let interpret = |label: &str| {
        Ok(match range(label, job.options) {
            _ if label.is_empty() => vec![Atom::Empty],
            Some((low, high)) if low > high => Vec::new(),
            Some((low, high)) => {
                vec![Atom::Class(format!("[{}-{}]", code(low), code(high)))]
            }
            None => vec![Atom::Text(label.to_owned())],
        })
    };
    raw.finish(interpret, job)
}

fn code(letter: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(letter))
}

/// Whether `read` is written as a range should be, like `[0-9]`.
fn is_neat_range(read: &str) -> bool {
    matches!(read.chars().take(6).collect::<Vec<_>>()[..], ['[', _, '-', _, ']'])
}

/// To JFLAP, any read with `[` is the range from the first character after it to the third.
fn range(read: &str, options: &ReadOptions) -> Option<(char, char)> {
    if options.unit == Some(Unit::Symbol) && !is_neat_range(read) {
        return None;
    }
    let mut letters = read.split_once('[')?.1.chars();
    letters.next().zip(letters.nth(1))
}

impl<'a> Reader<'a> {
    fn error(&self, what: &str, node: Node) -> Diagnostic {
        Diagnostic::new(what).at(self.text, node.range()).help("save the file again from JFLAP")
    }

    fn report(&self, job: &mut ReadJob) {
        let is_settled = self.options.unit.is_some() || self.text.contains(AS_WRITTEN);
        for (&read, cure) in self.lints.iter().filter(|_| !is_settled) {
            let meaning = match (range(read, self.options), read.chars().count()) {
                (Some((low, high)), _) if low > high => "a range with nothing in it".to_owned(),
                (Some((low, high)), _) => format!("the range [{low}-{high}]"),
                _ if read.contains('[') => "a broken range".to_owned(),
                (_, 1) => "a letter".to_owned(),
                (_, count) => format!("{count} characters in a row"),
            };
            let readings =
                format!("to JFLAP, {} is {meaning}, which its author may not mean", cite(read));
            let doubt = Diagnostic::ambiguous(readings).help(cure.clone()).help(as_jflap_does());
            job.doubts.push(doubt);
        }
        if let Some(&state) = self.after_range.intersection(&self.before_empty).next() {
            let lint = Diagnostic::new(format!(
                "the empty move from {:?} follows a range; it is taken here, but not by JFLAP 7",
                self.names[state]
            ));
            let warning = lint.help(hint![
                Remedy::Convert,
                " ",
                Remedy::To.with("jflap"),
                " writes a transition for each letter"
            ]);
            if !job.warnings.contains(&warning) {
                job.warnings.push(warning);
            }
        }
    }

    /// Version 8 lists a state again under each of its roles.
    fn state(&mut self, node: Node<'a, 'a>) -> Result<()> {
        let id = node
            .attribute("id")
            .or_else(|| field(node, "id"))
            .ok_or_else(|| self.error("a state has no id", node))?
            .trim();
        let state = self.raw.state(id);
        if state.index() == self.names.len() {
            self.names.push(
                node.attribute("name")
                    .or_else(|| field(node, "name"))
                    .map_or_else(|| format!("q{id}"), str::to_owned),
            );
        } else if node.has_attribute("id") {
            return self.error("two states have this id", node).fail();
        }
        let has_role = |tag, set| {
            child(node, tag).is_some()
                || node.parent().and_then(|it| it.attribute("type")) == Some(set)
        };
        if has_role("initial", "start_state") {
            self.raw.starts.push(state);
        }
        if has_role("final", "final_states") {
            self.raw.accepts.push(state);
        }
        Ok(())
    }

    fn transition(&mut self, node: Node<'a, 'a>, line: usize) -> Result<()> {
        let [from, to] = ["from", "to"].map(|end| {
            child(node, end)
                .and_then(|end| field(end, "id").or(end.text()))
                .map(|id| self.raw.state(id.trim()))
        });
        let Some((from, to)) = from.zip(to).filter(|_| self.raw.ids.len() == self.names.len())
        else {
            return self.error("a transition does not join two of the states", node).fail();
        };
        let read = field(node, "read").or_else(|| field(node, "input")).unwrap_or_default();
        let parts: Vec<&str> = read.split(',').map(str::trim).collect();
        if self.splits_commas && parts.len() > 1 && !parts.contains(&"") {
            for part in parts {
                self.path(from, part, to, line);
            }
        } else {
            self.path(from, read, to, line);
        }
        Ok(())
    }

    /// Adds the transitions for one read. Several characters lead through new states.
    fn path(&mut self, mut from: StateId, read: &'a str, to: StateId, line: usize) {
        let read = if self.options.epsilon.as_deref() == Some(read) { "" } else { read };
        let is_range = range(read, self.options).is_some();
        let has_words = self.options.unit == Some(Unit::Symbol);
        if is_range {
            self.after_range.insert(to);
        } else if read.is_empty() {
            self.before_empty.insert(from);
        }
        let is_whole = read.is_empty() || is_range || has_words;
        let help = match read {
            _ if read.is_empty() || has_words || is_neat_range(read) => None,
            _ if read.contains('[') => {
                Some("give each range, such as [a-z], a transition of its own".into())
            }
            _ if is_epsilon(read) && self.options.epsilon.is_none() => {
                Some(hint!["if it is the empty move, name it with ", Remedy::Epsilon])
            }
            "Σ" => Some("give each symbol of the alphabet a transition of its own".into()),
            _ if read.len() > 1 && read.contains(',') => {
                Some(hint!["if it is a list of alternatives, give ", Remedy::SplitCommas])
            }
            _ if read.len() > 2 && read.contains(['.', '-', '|', '+', ' ', '/', ';']) => Some(
                "a range is written [0-9], and each alternative is a transition of its own".into(),
            ),
            _ => None,
        };
        if let Some(help) = help {
            self.lints.insert(read, help);
        }
        let steps: Vec<&str> =
            if is_whole { vec![read] } else { read.split_inclusive(|_| true).collect() };
        for (position, step) in steps.iter().enumerate() {
            let next = if position + 1 == steps.len() { to } else { self.inner_state() };
            let label = self.raw.label(step, line);
            self.raw.edge(std::mem::replace(&mut from, next), label, next);
        }
    }

    fn inner_state(&mut self) -> StateId {
        // No XML has a NUL, so the id is new. The tilde sorts it after JFLAP's numbers.
        let number = self.names.len();
        self.names.push(format!("~{number}"));
        self.raw.state(&format!("~\0{number}"))
    }
}
