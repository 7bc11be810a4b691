//! What the states and arrows of a picture say, and how they are marked.

use std::io::{self, Write};

use hashbrown::{HashMap, HashSet};

use super::drawing::{Drawing, Edge, Node};
use super::quote::{flush_left, quote, verbatim};
use super::style::Palette;
use super::{Options, layout};
use crate::automaton::{Automaton, StateId, Unit, letters};
use crate::draw::arrows::{self, Arrow, state_lines};
use crate::draw::compact::{Bundle, Compact};
use crate::draw::scope::Scope;
use crate::run::Trace;
use crate::text::compact::ELSE_AS;
use crate::text::{caption, codes::encode, label::spell_alphabet, scanner::ScannerJson};
use crate::text::{shorten, show};

/// The longest name, in characters, that fits in a circle. A longer one gets an ellipse.
const CIRCLE_WIDTH: usize = 3;
/// The longest line of a name. One that needs several lines gets a box, with square corners
/// because Graphviz's arrows stop short of rounded ones.
const LINE_WIDTH: usize = 24;
const LONGEST_NAME: usize = 6 * LINE_WIDTH;

/// The label of an arrow in a full picture.
struct Label {
    caption: String,
    /// The whole caption, where it is shortened.
    tooltip: Option<String>,
    exact: String,
    reads_back: bool,
}

impl Label {
    fn new(arrow: Arrow, automaton: &Automaton) -> Self {
        let alphabet = &automaton.alphabet;
        let caption = arrow.caption(alphabet);
        let whole = arrow.text(|set| set.caption(alphabet));
        let is_whole = !caption.ends_with('…') || caption == whole;
        let symbols =
            if arrow.is_empty { caption.strip_prefix("ε,").unwrap_or_default() } else { &caption };
        let reads_back = is_whole
            && arrow.symbols.is_none_or(|set| {
                !(arrow.is_empty && symbols.contains('|'))
                    && caption::reads_back(symbols, set, alphabet)
            });
        let exact =
            arrow.text(
                |set| if reads_back { symbols.to_owned() } else { caption::exact(set, alphabet) },
            );
        Self { caption, tooltip: (!is_whole).then_some(whole), exact, reads_back }
    }
}

/// A state that an arrow from outside points at. The arrow of a plain start has no name.
struct Entry {
    state: StateId,
    name: String,
}

pub(super) struct Picture<'a> {
    automaton: &'a Automaton,
    options: &'a Options,
    scope: &'a Scope<'a>,
    compact: Option<&'a Compact<'a>>,
    palette: Palette,
    /// Whether the states have letters in place of their names.
    has_key: bool,
    visited: HashSet<StateId>,
    /// The arrows of a compact picture, and the lines that explain them.
    pub bundles: Vec<Bundle>,
    pub legend: Vec<String>,
}

impl<'a> Picture<'a> {
    pub fn new(
        automaton: &'a Automaton,
        options: &'a Options,
        scope: &'a Scope<'a>,
        compact: Option<&'a Compact<'a>>,
    ) -> Self {
        let mut picture = Self {
            automaton,
            options,
            scope,
            compact,
            palette: options.theme.palette(),
            has_key: options.key
                || compact.is_some_and(|compact| !names_identify(scope, &compact.defaults)),
            visited: scope.path.iter().copied().collect(),
            bundles: Vec::new(),
            legend: Vec::new(),
        };
        if let Some(compact) = compact {
            let (bundles, legend) = compact.draw(scope, |state| picture.short_name(state));
            picture.bundles = bundles;
            picture.legend = legend;
        }
        picture
    }

    /// Returns how many states it has drawn.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<usize> {
        let Self { bundles, legend, .. } = self;
        let inner: HashSet<&StateId> = bundles.iter().flat_map(|bundle| &bundle.inner).collect();
        let states: Vec<_> = self.scope.states().filter(|state| !inner.contains(state)).collect();
        let edges = match self.compact {
            Some(_) => bundles.iter().map(|bundle| self.compact_edge(bundle)).collect(),
            None => self.full_edges(),
        };
        let nodes = states.iter().map(|&state| self.node(state)).collect();
        let mut drawing = Drawing { defaults: Vec::new(), nodes, edges, statements: Vec::new() };
        layout::arrange(&mut drawing, self.automaton, self.options, self.compact.is_some());

        self.header(&drawing, out)?;
        // A graph has one label. The legend takes it, so a title goes to a cluster.
        let has_title = self.options.title.is_some()
            || self.options.graph.iter().any(|(name, _)| name == "label");
        let has_cluster = has_title && !legend.is_empty();
        if has_cluster {
            writeln!(out, "  subgraph cluster_title {{ peripheries=0;")?;
        }
        for node in &drawing.nodes {
            writeln!(out, "  {node};")?;
        }
        self.entry_arrows(out)?;
        if self.has_key {
            self.key(&states, out)?;
        }
        for edge in &drawing.edges {
            writeln!(out, "  {edge};")?;
        }
        for statement in &drawing.statements {
            writeln!(out, "  {statement};")?;
        }
        if has_cluster {
            writeln!(out, "  }}")?;
        }
        if !legend.is_empty() {
            // An empty line sets the legend off from the picture.
            let label = flush_left(&format!(" \n{}", legend.join("\n")));
            let look = format!("fontsize=14, fontcolor=\"{}\"", self.palette.faint);
            writeln!(out, "  graph [label={label}, labelloc=b, labeljust=l, {look}];")?;
        }
        writeln!(out, "}}")?;
        Ok(states.len())
    }

    /// Why a rejected run ends in `state`, if it does.
    fn failure(&self, state: StateId) -> Option<String> {
        let trace = self.options.trace.as_ref()?;
        if trace.accepted() || trace.path.last() != Some(&state) {
            return None;
        }
        let unread =
            trace.sets.iter().position(Vec::is_empty).and_then(|at| trace.symbols.get(at - 1));
        let why = match unread {
            Some(symbol) => format!("no move on {}", shorten(&crate::text::quote(symbol), 20)),
            None => "ends here".to_owned(),
        };
        Some(format!("× {why}"))
    }

    /// A box that says which name each letter stands for.
    fn key(&self, states: &[StateId], out: &mut dyn Write) -> io::Result<()> {
        let line = |&state: &StateId| {
            let name = shorten(&show(&self.automaton.name(state)), LONGEST_NAME);
            format!("{} = {name}", letters(state.index()))
        };
        let label = flush_left(&states.iter().map(line).collect::<Vec<_>>().join("\n"));
        writeln!(out, "  {{ rank=sink; key [shape=plaintext, style=solid, label={label}]; }}")
    }

    fn highlight(&self) -> String {
        let accepted = self.options.trace.as_ref().is_some_and(Trace::accepted);
        let colour = if accepted { self.palette.accepted } else { self.palette.rejected };
        format!("color=\"{colour}\", fontcolor=\"{colour}\", penwidth=2.4")
    }

    fn header(&self, drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
        let Self { automaton, options, palette, .. } = self;
        writeln!(out, "digraph {} {{", automaton.kind())?;
        writeln!(out, "  rankdir={};\n{}", options.direction.rankdir(), palette.defaults())?;
        for statement in &drawing.defaults {
            writeln!(out, "  {statement};")?;
        }
        if let Some(title) = &options.title {
            writeln!(
                out,
                "  graph [label={}, labelloc=t, fontsize=18];",
                quote(&title.lines().map(show).collect::<Vec<_>>().join("\n"))
            )?;
        }
        for (kind, attributes) in
            [("graph", &options.graph), ("node", &options.node), ("edge", &options.edge)]
        {
            for (name, value) in attributes {
                writeln!(out, "  {kind} [{}={}];", verbatim(name), verbatim(value))?;
            }
        }
        self.facts(out)
    }

    /// The attributes that let dot2fa read the picture back. Graphviz ignores them.
    fn facts(&self, out: &mut dyn Write) -> io::Result<()> {
        let automaton = self.automaton;
        let unit = automaton.alphabet.unit();
        let facts = [
            ("statepipe", Some(automaton.kind().to_owned())),
            ("unit", (unit != Unit::Char).then(|| unit.to_string())),
            ("alphabet", spell_alphabet(&automaton.alphabet).map(|value| value.to_string())),
            (
                "scanner",
                ScannerJson::of(automaton)
                    .map(|scanner| serde_json::to_string(&scanner))
                    .transpose()?,
            ),
            ("names", automaton.has_names().then(|| "true".to_owned())),
            ("compact", self.compact.map(|_| "true".to_owned())),
            ("part", (!self.scope.on_rim.is_empty()).then(|| "true".to_owned())),
        ];
        let facts: Vec<String> = facts
            .into_iter()
            .filter_map(|(name, value)| Some(format!("{name}={}", quote(&value?))))
            .collect();
        writeln!(out, "  graph [{}];", facts.join(", "))
    }

    /// What the picture calls `state`.
    fn short_name(&self, state: StateId) -> String {
        if self.has_key { letters(state.index()) } else { show(&self.automaton.name(state)) }
    }

    fn node(&self, state: StateId) -> Node {
        let name = self.automaton.name(state);
        let mut lines = state_lines(self.automaton, state);
        lines[0] = self.short_name(state);
        let mut attributes = Vec::new();
        if lines[0].chars().count() > LONGEST_NAME {
            attributes.push(format!("tooltip={}", quote(&lines[0])));
        }
        let is_long = lines.iter().any(|line| line.chars().count() > LINE_WIDTH);
        for line in &mut lines {
            *line = wrap(&shorten(line, LONGEST_NAME));
        }
        if let Some(compact) = self.compact {
            for line in &mut lines {
                *line = line.replace(ELSE_AS, &ELSE_AS.replace(' ', "␣"));
            }
            let default = compact.defaults[state];
            lines.extend(default.map(|default| format!("{ELSE_AS}{}", self.short_name(default))));
        }
        let text = lines.join("\n");
        let is_round = lines.len() == 1 && text.chars().count() <= CIRCLE_WIDTH;

        if self.automaton.has_names() || text != name {
            attributes.push(format!("label={}", quote(&text)));
        }
        if self.automaton.has_names() && text != name {
            attributes.push(format!("name={}", quote(&caption::quoted(&name))));
        }
        if is_long {
            attributes.push("shape=box, margin=\"0.1,0.05\"".to_owned());
        } else if !is_round {
            attributes.push("shape=ellipse".to_owned());
        }
        if self.automaton.is_accepting(state) {
            attributes
                .push(if is_round { "shape=doublecircle" } else { "peripheries=2" }.to_owned());
            let is_overridden = self.options.node.iter().any(|(name, _)| name == "fillcolor");
            if !is_overridden {
                attributes.push(format!("fillcolor=\"{}\"", self.palette.accepting_fill));
            }
        }
        if self.scope.on_rim.contains(&state) {
            attributes.push("style=\"filled,dashed\"".to_owned());
        } else if !self.scope.live.contains(state) {
            let Palette { ground, faint, .. } = self.palette;
            attributes.push(format!(
                "style=\"filled,dotted\", fillcolor=\"{ground}\", fontcolor=\"{faint}\""
            ));
        }
        if self.visited.contains(&state) {
            attributes.push(self.highlight());
            if let Some(why) = self.failure(state) {
                attributes.push(format!("xlabel={}, penwidth=4", quote(&why)));
            }
        }
        Node { state, text, attributes }
    }

    /// The start states, or a scanner's entries if it has more than one.
    fn entries(&self) -> Vec<Entry> {
        let starts = &self.automaton.starts;
        let scanner = self.automaton.scanner.as_ref();
        let Some(scanner) =
            scanner.filter(|scanner| scanner.entries().any(|entry| entry != starts[0]))
        else {
            return starts.iter().map(|&state| Entry { state, name: String::new() }).collect();
        };
        let mut entries = Vec::new();
        for condition in &scanner.conditions {
            if condition.line_start != condition.start {
                entries.push(Entry {
                    state: condition.line_start,
                    name: format!("^{}", condition.name),
                });
            }
            entries.push(Entry { state: condition.start, name: condition.name.clone() });
        }
        for context in scanner.contexts() {
            entries.push(Entry { state: context.head, name: "head".to_owned() });
            entries.push(Entry { state: context.tail, name: "tail".to_owned() });
        }
        entries
    }

    fn entry_arrows(&self, out: &mut dyn Write) -> io::Result<()> {
        let first_visited = self.options.trace.as_ref().and_then(|trace| trace.path.first());
        for (number, Entry { state, name }) in self.entries().iter().enumerate() {
            if !self.scope.is_drawn[*state] {
                continue;
            }
            let look = if name.is_empty() {
                "shape=point, style=invis, width=0.01".to_owned()
            } else {
                format!("shape=plain, style=solid, width=0, label={}", quote(&encode(name, "")))
            };
            let highlight = if first_visited == Some(state) {
                format!(" [{}]", self.highlight())
            } else {
                String::new()
            };
            writeln!(out, "  start{number} [{look}];\n  start{number} -> {}{highlight};", state.0)?;
        }
        Ok(())
    }

    fn full_edges(&self) -> Vec<Edge> {
        let mut edges = Vec::new();
        let mut labels = HashMap::new();
        for from in self.scope.states() {
            for (arrow, to) in self.scope.arrows(from) {
                let label =
                    labels.entry(arrow).or_insert_with(|| Label::new(arrow, self.automaton));
                let mut edge = self.edge(from, &label.caption, &[], to);
                if let Some(whole) = &label.tooltip {
                    edge.attributes.push(format!("tooltip={0}, labeltooltip={0}", quote(whole)));
                }
                if edge.is_traced || !label.reads_back {
                    let exact = quote(&label.exact);
                    let drawn = quote(&edge.text);
                    edge.attributes.push(format!("symbols={exact}, drawn={drawn}"));
                }
                edges.push(edge);
            }
        }
        edges
    }

    fn compact_edge(&self, bundle: &Bundle) -> Edge {
        let mut edge = self.edge(bundle.from, &bundle.label, &bundle.inner, bundle.to);
        // The label has the moves. This only lets the inner states keep their numbers and names.
        let id = |&state: &StateId| {
            if self.automaton.has_names() {
                format!("{}={}", state.0, caption::quoted(&self.automaton.name(state)))
            } else {
                state.0.to_string()
            }
        };
        if !bundle.inner.is_empty() {
            let ids: Vec<String> = bundle.inner.iter().map(id).collect();
            edge.set(format!("via={}", quote(&ids.join(" "))));
        }
        edge
    }

    /// An edge, with the steps of the trace that go along it.
    fn edge(&self, from: StateId, caption: &str, inner: &[StateId], to: StateId) -> Edge {
        let mut edge = Edge::new(from, caption.to_owned(), to);
        let steps = self.scope.steps(from, *inner.first().unwrap_or(&to));
        if !steps.is_empty() {
            let span = |first: &usize| match inner.len() {
                0 => first.to_string(),
                more => format!("{first}–{}", first + more),
            };
            let spans: Vec<String> = steps.iter().map(span).collect();
            edge.text += &format!("\n({})", shorten(&spans.join(","), arrows::WIDTH));
            edge.attributes.push(self.highlight());
            edge.is_traced = true;
        }
        edge
    }
}

/// Whether each state that is a default has a name that fits on a line, and that no other has.
fn names_identify(scope: &Scope, defaults: &[Option<StateId>]) -> bool {
    let first_line = |state| wrap(&show(&scope.nfa.name(state))).lines().next().map(str::to_owned);
    let mut counts: HashMap<Option<String>, usize> = HashMap::new();
    for state in scope.states() {
        *counts.entry(first_line(state)).or_default() += 1;
    }
    defaults.iter().flatten().all(|&state| {
        let name = show(&scope.nfa.name(state));
        let is_plain = name.chars().count() <= LINE_WIDTH && !name.contains(ELSE_AS);
        is_plain && counts.get(&Some(name)) == Some(&1)
    })
}

/// Breaks a long name after its commas.
fn wrap(name: &str) -> String {
    let mut out = String::new();
    let mut width = 0;
    for piece in name.split_inclusive(',') {
        let length = piece.chars().count();
        if width > 0 && width + length > LINE_WIDTH {
            out.push('\n');
            width = 0;
        }
        out.push_str(piece);
        width += length;
    }
    out
}
