//! Drawing an automaton in Graphviz's DOT.
//!
//! A drawing reads back as the same automaton, also after `dot` has laid it out. What the picture
//! cannot show exactly is kept in attributes that Graphviz passes on.

mod quote;
mod shape;
mod style;

pub use style::{Direction, Theme};

use std::io::{self, Write};

use hashbrown::{HashMap, HashSet};

use super::arrows::{self, Arrow, arrows, state_lines};
use crate::algorithms::closure::StateSet;
use crate::algorithms::reach::{live, near};
use crate::automaton::{Automaton, StateId, Unit, letters};
use crate::run::Trace;
use crate::text::{caption, codes::encode, label::spell_alphabet, scanner::ScannerJson};
use crate::text::{shorten, show};
use quote::{quote, verbatim};
use shape::Shape;
use style::Palette;

/// The choices in [`write()`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A heading.
    pub title: Option<String>,
    /// The direction in which the picture reads.
    pub direction: Direction,
    /// The colours.
    pub theme: Theme,
    /// Leave out the states from which nothing is accepted.
    pub hide_dead: bool,
    /// Put letters in the states, and their names in a key beside them.
    pub key: bool,
    /// Draw only the states within so many edges of this one.
    pub around: Option<(StateId, usize)>,
    /// A run of the automaton, to be coloured and numbered.
    pub trace: Option<Trace>,
    /// Names and values of attributes for the graph, as Graphviz's `-G` gives them.
    pub graph: Vec<(String, String)>,
    /// The same for all states.
    pub node: Vec<(String, String)>,
    /// The same for all edges.
    pub edge: Vec<(String, String)>,
}

/// A circle holds so many characters. A longer name gets a rounded box, with lines of this length.
const CIRCLE_WIDTH: usize = 3;
const LINE_WIDTH: usize = 24;
const LONGEST_NAME: usize = 6 * LINE_WIDTH;

/// Writes DOT, and returns how many states it has drawn.
pub fn write(automaton: &Automaton, options: &Options, out: &mut dyn Write) -> io::Result<usize> {
    let picture = Picture::new(automaton, options);
    picture.header(out)?;
    let states = automaton.states().filter(|&state| picture.is_drawn[state]);
    for state in states.clone() {
        picture.state(state, out)?;
    }
    picture.entries(out)?;
    if options.key {
        picture.key(out)?;
    }
    let mut labels = HashMap::new();
    for from in states.clone() {
        for (arrow, to) in
            arrows(automaton, from).into_iter().filter(|&(_, to)| picture.is_drawn[to])
        {
            picture.edge(
                from,
                labels.entry(arrow).or_insert_with(|| Label::new(arrow, automaton)),
                to,
                out,
            )?;
        }
    }
    writeln!(out, "}}")?;
    Ok(states.count())
}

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
        let (caption, whole) = (arrow.caption(alphabet), arrow.text(|set| set.caption(alphabet)));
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

struct Picture<'a> {
    automaton: &'a Automaton,
    options: &'a Options,
    palette: Palette,
    is_drawn: Vec<bool>,
    /// The states that have a neighbour outside the part that is drawn.
    on_rim: HashSet<StateId>,
    shape: Shape<'a>,
    live: StateSet,
    /// The states of the trace, and the numbers of the steps along each of its edges.
    visited: HashSet<StateId>,
    steps: HashMap<(StateId, StateId), Vec<String>>,
}

impl<'a> Picture<'a> {
    fn new(automaton: &'a Automaton, options: &'a Options) -> Self {
        let path = options.trace.as_ref().map_or(&[][..], |trace| &trace.path);
        let mut steps: HashMap<_, Vec<String>> = HashMap::new();
        for (pair, step) in path.windows(2).zip(1..) {
            steps.entry((pair[0], pair[1])).or_default().push(format!("{step}"));
        }
        let mut is_drawn = vec![true; automaton.state_count()];
        let live = live(automaton);
        if options.hide_dead {
            for state in automaton.states() {
                is_drawn[state] = live.contains(state);
            }
            for state in automaton.roots().chain(path.iter().copied()) {
                is_drawn[state] = true;
            }
        }
        let mut on_rim = HashSet::new();
        if let Some((centre, depth)) = options.around {
            let near = near(automaton, centre, depth);
            for (from, edge) in automaton.all_edges().filter(|(from, edge)| {
                near.contains(*from) != near.contains(edge.to) && is_drawn[edge.to]
            }) {
                on_rim.extend([from, edge.to]);
            }
            for state in automaton.states() {
                is_drawn[state] &= near.contains(state);
            }
        }
        Self {
            automaton,
            shape: Shape::new(automaton),
            live,
            options,
            palette: options.theme.palette(),
            is_drawn,
            on_rim,
            visited: path.iter().copied().collect(),
            steps,
        }
    }

    /// Why a rejected run ends in `state`, if it does.
    fn failure(&self, state: StateId) -> Option<String> {
        let trace = self
            .options
            .trace
            .as_ref()
            .filter(|it| !it.accepted() && it.path.last() == Some(&state))?;
        let unread =
            trace.sets.iter().position(Vec::is_empty).and_then(|at| trace.symbols.get(at - 1));
        let why = match unread {
            Some(symbol) => format!("no move on {}", shorten(&crate::text::quote(symbol), 20)),
            None => "ends here".to_owned(),
        };
        Some(format!("× {why}"))
    }

    /// A box that says which name each letter stands for.
    fn key(&self, out: &mut dyn Write) -> io::Result<()> {
        let states = self.automaton.states().filter(|&state| self.is_drawn[state]);
        let line = |state: StateId| {
            let name = shorten(&show(&self.automaton.name(state)), LONGEST_NAME);
            // Graphviz sets a line flush left if it ends with \l.
            format!("{} + \"\\l\"", quote(&format!("{} = {name}", letters(state.index()))))
        };
        let lines: Vec<String> = states.map(line).collect();
        writeln!(
            out,
            "  {{ rank=sink; key [shape=plaintext, style=solid, label={}]; }}",
            lines.join(" + ")
        )
    }

    fn highlight(&self) -> String {
        let accepted = self.options.trace.as_ref().is_some_and(Trace::accepted);
        let colour = if accepted { self.palette.accepted } else { self.palette.rejected };
        format!("color=\"{colour}\", fontcolor=\"{colour}\", penwidth=2.4")
    }

    fn header(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { automaton, options, palette: Palette { ground, ink, fill, .. }, .. } = self;
        let font = format!("fontname=\"Helvetica,Arial,sans-serif\", fontcolor=\"{ink}\"");
        writeln!(
            out,
            "digraph {} {{\n  rankdir={};",
            automaton.kind(),
            options.direction.rankdir()
        )?;
        // Each edge into a sink takes a lane of its own.
        let gap = if self.shape.has_sink { 0.2 } else { 0.35 };
        writeln!(
            out,
            "  graph [bgcolor=\"{ground}\", {font}, pad=0.15, nodesep={gap}, ranksep=0.3];"
        )?;
        writeln!(
            out,
            "  node [shape=circle, style=\"filled,rounded\", fillcolor=\"{fill}\", color=\"{ink}\", {font}, width=0.5, height=0.5, margin=0.02];"
        )?;
        writeln!(out, "  edge [color=\"{ink}\", {font}, arrowsize=0.75];")?;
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
            ("part", (!self.on_rim.is_empty()).then(|| "true".to_owned())),
        ];
        let facts: Vec<String> = facts
            .into_iter()
            .filter_map(|(name, value)| Some(format!("{name}={}", quote(&value?))))
            .collect();
        writeln!(out, "  graph [{}];", facts.join(", "))
    }

    fn state(&self, state: StateId, out: &mut dyn Write) -> io::Result<()> {
        let (name, mut lines) = (self.automaton.name(state), state_lines(self.automaton, state));
        if self.options.key {
            lines[0] = letters(state.index());
        }
        let is_round = lines.len() == 1 && lines[0].chars().count() <= CIRCLE_WIDTH;
        let mut attributes = Vec::new();
        if lines[0].chars().count() > LONGEST_NAME {
            attributes.push(format!("tooltip={}", quote(&lines[0])));
        }
        for line in &mut lines {
            *line = wrap(&shorten(line, LONGEST_NAME));
        }
        let label = lines.join("\n");

        if self.automaton.has_names() || label != name {
            attributes.push(format!("label={}", quote(&label)));
        }
        if self.automaton.has_names() && label != name {
            attributes.push(format!("name={}", quote(&caption::quoted(&name))));
        }
        if !is_round {
            attributes.push("shape=box, margin=\"0.1,0.05\"".to_owned());
        }
        if self.automaton.is_accepting(state) {
            attributes
                .push(if is_round { "shape=doublecircle" } else { "peripheries=2" }.to_owned());
            let is_overridden = self.options.node.iter().any(|(name, _)| name == "fillcolor");
            if !is_overridden {
                attributes.push(format!("fillcolor=\"{}\"", self.palette.accepting_fill));
            }
        }
        if self.on_rim.contains(&state) {
            attributes.push("style=\"filled,rounded,dashed\"".to_owned());
        } else if !self.live.contains(state) {
            let Palette { ground, faint, .. } = self.palette;
            attributes.push(format!(
                "style=\"filled,rounded,dotted\", fillcolor=\"{ground}\", fontcolor=\"{faint}\""
            ));
        }
        if self.visited.contains(&state) {
            attributes.push(self.highlight());
            if let Some(why) = self.failure(state) {
                attributes.push(format!("xlabel={}, penwidth=4", quote(&why)));
            }
        }
        if attributes.is_empty() {
            writeln!(out, "  {};", state.0)
        } else {
            writeln!(out, "  {} [{}];", state.0, attributes.join(", "))
        }
    }

    /// The arrows into the start states, and into a scanner's other entries.
    fn entries(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut entries: Vec<(StateId, String)> =
            self.automaton.starts.iter().map(|&start| (start, String::new())).collect();
        if let Some(scanner) = self
            .automaton
            .scanner
            .as_ref()
            .filter(|scanner| scanner.entries().any(|entry| entry != entries[0].0))
        {
            entries.clear();
            for condition in &scanner.conditions {
                if condition.line_start != condition.start {
                    entries.push((condition.line_start, format!("^{}", condition.name)));
                }
                entries.push((condition.start, condition.name.clone()));
            }
            entries.extend(scanner.contexts().flat_map(|context| {
                [(context.head, "head".to_owned()), (context.tail, "tail".to_owned())]
            }));
        }
        let first_visited = self.options.trace.as_ref().and_then(|trace| trace.path.first());
        for (number, (state, name)) in
            entries.iter().enumerate().filter(|(_, entry)| self.is_drawn[entry.0])
        {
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

    fn edge(
        &self,
        from: StateId,
        label: &Label,
        to: StateId,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let steps = self.steps.get(&(from, to));
        let text = match steps {
            Some(steps) => {
                quote(&format!("{}\n({})", label.caption, shorten(&steps.join(","), arrows::WIDTH)))
            }
            None => quote(&label.caption),
        };
        write!(out, "  {} -> {} [label={text}", from.0, to.0)?;
        if let Some(whole) = &label.tooltip {
            write!(out, ", tooltip={0}, labeltooltip={0}", quote(whole))?;
        }
        if steps.is_some() || !label.reads_back {
            write!(out, ", symbols={}, drawn={text}", quote(&label.exact))?;
        }
        if self.shape.is_detour(from, to) {
            write!(out, ", weight=0")?;
        } else if self.shape.has_sink {
            write!(out, ", weight=10")?;
        }
        // These edges come in from the front, clear of the sink's loop.
        if self.shape.is_sink(to) && from != to {
            let (faint, front) = (self.palette.faint, self.options.direction.front());
            write!(out, ", headport={front}, color=\"{faint}\", penwidth=0.6, fontsize=12")?;
        }
        if steps.is_some() {
            write!(out, ", {}", self.highlight())?;
        }
        writeln!(out, "];")
    }
}

/// Breaks a long name after its commas.
fn wrap(name: &str) -> String {
    let (mut out, mut width) = (String::new(), 0);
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
