//! The shapes in which foreign JSON gives its states.
//!
//! | Shape | Example |
//! |---|---|
//! | Names | `["p", "q"]` |
//! | *Keyed* states, which stand under their names | `{"p": {"initial": true, "a": "q"}}` |
//! | *Nodes*, which have their names among their fields | `[{"id": "p", "type": "start"}]` |
//!
//! A *role* is that a state starts or accepts.

use super::reader::{NO_LINE, Reader, unknown_layout};
use crate::automaton::Result;
use crate::formats::parts::{Part, answer, has_three_letters, not_finite};
use crate::formats::typed::tree::{Entry, Tree};

/// The keys that may name a node, the best first.
const NAME_KEYS: [&str; 7] = ["id", "key", "name", "state", "label", "text", "value"];

/// What a field of a state is, if its key means nothing else.
#[derive(Clone, Copy, PartialEq)]
enum OtherKeys {
    Symbols,
    Unused,
}

impl<'json> Reader<'_, 'json> {
    pub fn states(&mut self, value: &'json Tree) -> Result<()> {
        match value {
            // A count does not say whether the states begin at 0 or at 1.
            Tree::Number(_) => {}
            Tree::Map(states) => {
                for Entry { key: name, value } in states {
                    match value.entries() {
                        Some(fields) => self.keyed_state(name, fields)?,
                        None => self.transitions(value, Some(name))?,
                    }
                }
            }
            Tree::List(nodes) if nodes.iter().any(|node| node.entries().is_some()) => {
                for node in nodes {
                    self.node(node)?;
                }
            }
            _ => self.list(Part::States, value)?,
        }
        Ok(())
    }

    pub fn keyed_state(&mut self, name: &str, fields: &'json [Entry]) -> Result<()> {
        self.state(name, fields, OtherKeys::Symbols)
    }

    fn node(&mut self, node: &'json Tree) -> Result<()> {
        let Some(fields) = node.entries() else { return unknown_layout("a state") };
        let text_under = |key: &str| {
            fields.iter().find(|field| field.key.eq_ignore_ascii_case(key))?.value.text()
        };
        let key = NAME_KEYS.into_iter().find(|key| text_under(key).is_some());
        let mut name = key.and_then(text_under).unwrap_or_default().to_owned();
        match key {
            // A caption need not be there, nor differ from the others.
            None | Some("label" | "text") => {
                if name.is_empty() || self.tuple.is_state(&name) {
                    name = format!("{name}#{}", self.indexed_states.len());
                }
                self.indexed_states.push(name.clone());
            }
            // Where names are no numbers, a number in a transition can only be an index.
            Some("name") if name.parse::<u64>().is_err() => self.indexed_states.push(name.clone()),
            Some(_) => {}
        }
        self.state(&name, fields, OtherKeys::Unused)
    }

    fn state(&mut self, name: &str, fields: &'json [Entry], other_keys: OtherKeys) -> Result<()> {
        self.tuple.add(Part::States, name, NO_LINE);
        for field in fields {
            self.field(name, field, other_keys)?;
        }
        Ok(())
    }

    /// Reads one `field` of the state `name`.
    fn field(&mut self, name: &str, field: &'json Entry, other_keys: OtherKeys) -> Result<()> {
        let Entry { key, value } = field;
        let part = Part::of(key);
        if let Some(role @ (Part::Start | Part::Accept)) = part
            && let Some(has_role) = yes_or_no(field)
        {
            self.tuple.says_accept |= role == Part::Accept;
            if has_role {
                self.tuple.add(role, name, NO_LINE);
            }
            return Ok(());
        }
        if self.is_coordinate(field) {
            return Ok(());
        }
        let may_be_symbol =
            other_keys == OtherKeys::Symbols && !matches!(value, Tree::Bool(_) | Tree::Map(_));
        // `t` and `f` name parts too, but a short key is more likely a symbol. The exceptions are `on`,
        // under which some programs put the transitions, and `id`.
        if may_be_symbol && !has_three_letters(key) && key != "on" && key != "id" {
            return self.add_moves(name, key, value);
        }
        match part {
            Some(Part::Kind) => self.roles_in_kind(name, value),
            Some(Part::Transitions) => self.transitions(value, Some(name))?,
            Some(Part::EmptyMoves) => self.add_moves(name, "", value)?,
            Some(Part::Remark) => {}
            Some(Part::Foreign) => return not_finite(key).fail(),
            _ if may_be_symbol => self.add_moves(name, key, value)?,
            _ if NAME_KEYS.contains(&key.as_str()) => {}
            _ => self.unused.push(field),
        }
        Ok(())
    }

    /// Whether `field` is like `"x": 3`. Where states are numbers, that may be a transition on `x`.
    fn is_coordinate(&self, field: &Entry) -> bool {
        if Part::of(&field.key) != Some(Part::Remark) || !matches!(field.value, Tree::Number(_)) {
            return false;
        }
        // A file names all its states alike, so the first stands for them all.
        let states_are_numbers = self.tuple.raw.ids.get(0).parse::<u64>().is_ok();
        has_three_letters(&field.key) || !states_are_numbers
    }

    /// Gives the state `name` the roles in a value such as `"start-final"` or `["start", "final"]`.
    fn roles_in_kind(&mut self, name: &str, kinds: &Tree) {
        for kind in kinds.items().iter().filter_map(Tree::text) {
            for role in kind.split(|letter: char| !letter.is_alphabetic()).filter_map(Part::role) {
                self.tuple.add(role, name, NO_LINE);
            }
        }
    }
}

/// The answer in a field such as `"final": "yes"`. In `"f": 1`, the value may be a target.
fn yes_or_no(field: &Entry) -> Option<bool> {
    match &field.value {
        Tree::Bool(answer) => Some(*answer),
        value if has_three_letters(&field.key) => answer(value.text()?),
        _ => None,
    }
}
