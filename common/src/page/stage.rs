//! One automaton of the page: its picture, and what the script needs to follow it.

use serde_json::{Value, json};

use super::Layout;
use super::figure::{Figure, MOST_STATES};
use crate::algorithms::reach::live;
use crate::automaton::{Automaton, Nfa, Result, Rows, Scanner, StateId, SymbolSet};
use crate::text::{shorten, show};

/// The states of the stage before that one state stands for, with their names.
pub(super) type Members = Vec<(StateId, String)>;

pub(super) fn named(rows: &Rows<StateId>, before: &Nfa) -> Vec<Members> {
    let name = |&state: &StateId| (state, show(&before.name(state)));
    rows.iter().take(MOST_STATES).map(|row| row.iter().map(name).collect()).collect()
}

pub(super) struct Stage {
    id: &'static str,
    title: &'static str,
    pub automaton: Automaton,
    members: Vec<Members>,
    figure: Option<Figure>,
}

impl Stage {
    pub fn new(
        id: &'static str,
        title: &'static str,
        automaton: Automaton,
        members: Vec<Members>,
        layout: Layout,
    ) -> Result<Self> {
        let figure = Figure::new(&automaton, id, layout)?;
        Ok(Self { id, title, automaton, members, figure })
    }

    pub fn is_drawn(&self) -> bool {
        self.figure.is_some()
    }

    pub fn html(&self) -> String {
        let Self { id, title, automaton, .. } = self;
        let (states, arrows) = (automaton.state_count(), automaton.edges.items().len());
        match &self.figure {
            Some(figure) => figure.html(id, title, states),
            None => format!(
                "<p class=\"absent\">{title}: too large to draw, with {states} states and {arrows} arrows.</p>\n"
            ),
        }
    }

    /// `run.js` has the type of this.
    pub fn data(&self) -> Value {
        let nfa: &Nfa = &self.automaton;
        let live = live(nfa);
        let label = |set: &SymbolSet| json!({"ranges": set.ranges(), "caption": shorten(&set.caption(&nfa.alphabet), 40)});
        let state = |state: StateId| {
            let members = self.members.get(state.index()).map_or(&[][..], Vec::as_slice);
            let default =
                self.figure.as_ref().and_then(|it| it.defaults.get(state.index())?.as_ref());
            json!({
                "default": default.map(|(to, own)| json!({"state": to.index(), "except": own.ranges()})),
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
        json!({
            "token": rule.token,
            "pop": rule.pop,
            "push": rule.push,
            "begin": rule.begin,
            "context": context,
            "unfollowed": rule.unfollowed,
        })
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
