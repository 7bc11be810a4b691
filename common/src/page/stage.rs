//! One automaton of the page: its picture, and what the script needs to follow it.

use serde_json::{Value, json};

use super::Layout;
use crate::algorithms::reach::live;
use crate::automaton::{Automaton, Nfa, Result, Rows, Scanner, StateId, SymbolSet};
use crate::draw::dot;
use crate::text::{shorten, show};

/// Beyond these, Graphviz takes many seconds, and nobody can read the result.
const MOST_STATES: usize = 120;
const MOST_ARROWS: usize = 400;

/// The states of the stage before that one state stands for, with their names.
pub(super) type Members = Vec<(StateId, String)>;

pub(super) fn fits(nfa: &Nfa) -> bool {
    nfa.state_count() <= MOST_STATES && nfa.edges.items().len() <= MOST_ARROWS
}

pub(super) fn named(rows: &Rows<StateId>, before: &Nfa) -> Vec<Members> {
    let name = |&state: &StateId| (state, show(&before.name(state)));
    rows.iter().take(MOST_STATES).map(|row| row.iter().map(name).collect()).collect()
}

pub(super) struct Stage {
    id: &'static str,
    title: &'static str,
    pub automaton: Automaton,
    members: Vec<Members>,
}

impl Stage {
    pub fn new(
        id: &'static str,
        title: &'static str,
        automaton: Automaton,
        members: Vec<Members>,
    ) -> Self {
        Self { id, title, automaton, members }
    }

    pub fn is_drawn(&self) -> bool {
        fits(&self.automaton)
    }

    pub fn figure(&self, layout: Layout) -> Result<String> {
        let Self { id, title, automaton, .. } = self;
        let (states, arrows) = (automaton.state_count(), automaton.edges.items().len());
        if !self.is_drawn() {
            return Ok(format!(
                "<p class=\"absent\">{title}: too large to draw, with {states} states and {arrows} arrows.</p>\n"
            ));
        }
        // The id of the graph goes in front of all others, so that they differ between pictures.
        let options = dot::Options {
            graph: vec![("id".to_owned(), format!("{id}-graph"))],
            ..Default::default()
        };
        let mut text = Vec::new();
        dot::write(automaton, &options, &mut text)?;
        let file = layout(&text)?;
        let file = String::from_utf8_lossy(&file);
        // Within HTML, the file's head and its namespaces are not needed.
        let picture = file.find("<svg").map_or("", |at| &file[at..]);
        let (opening, rest) = picture.split_once('>').unwrap_or_default();
        let opening = opening.split(" xmlns").next().unwrap_or_default();
        let count = if states == 1 { "1 state".to_owned() } else { format!("{states} states") };
        Ok(format!(
            "<figure id=\"{id}\">\n<figcaption><b>{title}</b> <span>{count}</span> <span class=\"hint\"></span></figcaption>\n\
             <div class=\"frame\" tabindex=\"0\" role=\"group\" aria-label=\"{title}\">{opening}>{rest}</div>\n</figure>\n"
        ))
    }

    /// `run.js` has the type of this.
    pub fn data(&self) -> Value {
        let nfa: &Nfa = &self.automaton;
        let live = live(nfa);
        let label = |set: &SymbolSet| json!({"ranges": set.ranges(), "caption": shorten(&set.caption(&nfa.alphabet), 40)});
        let state = |state: StateId| {
            let members = self.members.get(state.index()).map_or(&[][..], Vec::as_slice);
            json!({
                "name": show(&nfa.name(state)),
                "rule": nfa.accepts[state].map(|rule| rule.index()),
                "isLive": live.contains(state),
                "edges": nfa.edges(state).iter().map(|it| [it.label.index(), it.to.index()]).collect::<Vec<_>>(),
                "members": members.iter().map(|it| it.0.index()).collect::<Vec<_>>(),
                "memberNames": members.iter().map(|it| &it.1).collect::<Vec<_>>(),
            })
        };
        json!({
            "id": self.id,
            "starts": nfa.starts.iter().map(|start| start.index()).collect::<Vec<_>>(),
            "states": nfa.states().map(state).collect::<Vec<_>>(),
            "labels": nfa.labels.iter().map(label).collect::<Vec<_>>(),
            "scanner": nfa.scanner.as_ref().map(scanner),
        })
    }
}

fn scanner(scanner: &Scanner) -> Value {
    let rules = scanner.rules.iter().map(|rule| {
        let context = rule.context.map(|it| [it.head.index(), it.tail.index()]);
        json!({"token": rule.token, "begin": rule.begin, "context": context})
    });
    let conditions = scanner.conditions.iter().enumerate().map(|(at, it)| {
        json!({
            "name": it.name,
            "start": it.start.index(),
            "lineStart": it.line_start.index(),
            "endRule": it.end_rule.map(|rule| rule.index()),
            "afterEnd": scanner.after_end(at),
        })
    });
    json!({"rules": rules.collect::<Vec<_>>(), "conditions": conditions.collect::<Vec<_>>()})
}
