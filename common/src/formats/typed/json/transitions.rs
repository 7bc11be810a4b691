//! The shapes in which foreign JSON gives its transitions.
//!
//! | Shape | Example |
//! |---|---|
//! | Under the source, then the symbol | `{"p": {"a": ["q", "r"]}}` |
//! | Under both at once | `{"(p, a)": "q"}` |
//! | *Rows* | `[["p", "a", "q"]]`, `[[["p", "a"], "q"]]` |
//! | *Links*, which are objects | `[{"from": "p", "on": "a", "to": "q"}]` |
//! | Lines of text | `["p --a--> q"]` |
//!
//! Any of them may stand under a state, and then leaves out the source. That state is `from` here.

use super::reader::{NO_LINE, Reader, check_finite, name, unknown_layout};
use crate::automaton::Result;
use crate::formats::parts::{Field, Part};
use crate::formats::typed::moves::{self, Move};
use crate::formats::typed::tree::{Entry, Tree};
use crate::formats::typed::words::{unquoted, words};
use crate::text::cite;

/// The fields of a link.
#[derive(Default)]
struct Link<'json> {
    source: Option<&'json Tree>,
    symbols: Option<&'json Tree>,
    targets: Option<&'json Tree>,
    /// In lower case. Editors have kinds of link with one end: `StartLink` and `SelfLink`.
    kind: String,
}

impl<'json> Reader<'_, 'json> {
    /// Reads the transitions of all states, or of the state `from`.
    pub fn transitions(&mut self, value: &'json Tree, from: Option<&str>) -> Result<()> {
        let Some(entries) = value.entries() else {
            for item in value.items() {
                self.list_item(item, from)?;
            }
            return Ok(());
        };
        for Entry { key, value } in entries {
            match (from, value.entries()) {
                (Some(from), Some(fields)) => self.link(fields, Some(from), Some(key))?,
                (Some(from), None) => self.add_moves(from, key, value)?,
                (None, _) => self.under_source(key, value)?,
            }
        }
        Ok(())
    }

    /// Reads the `value` under a `key` that is a source, or a source and a symbol.
    fn under_source(&mut self, key: &str, value: &'json Tree) -> Result<()> {
        let is_nested = value.items().iter().any(|item| item.text().is_none());
        if is_nested || self.tuple.is_state(key) {
            return self.transitions(value, Some(key));
        }
        match words(key)[..] {
            [from, symbol] => self.add_moves(unquoted(from), unquoted(symbol), value),
            [from] if key.ends_with(',') => self.add_moves(from, "", value),
            _ if value.items().is_empty() => Ok(()),
            _ => unknown_layout(&format!("the transition {}", cite(key))),
        }
    }

    fn list_item(&mut self, item: &'json Tree, from: Option<&str>) -> Result<()> {
        match item {
            Tree::Map(fields) if fields.iter().any(|field| Field::of(&field.key).is_some()) => {
                self.link(fields, from, None)
            }
            Tree::Map(_) => self.transitions(item, from),
            Tree::List(cells) => self.row(cells, from),
            Tree::Text(line)
                if from.is_none()
                    && let Some(moves) = moves::parse(line) =>
            {
                for Move { from, label, targets } in moves {
                    self.tuple.add_move(from, &label, &targets, NO_LINE);
                }
                Ok(())
            }
            Tree::Text(line) => unknown_layout(&cite(line)),
            _ => unknown_layout("a transition"),
        }
    }

    fn row(&mut self, cells: &[Tree], from: Option<&str>) -> Result<()> {
        match (cells, from) {
            ([from, symbols, targets], _) => {
                self.tuple.has_bare_triples = true;
                self.add_moves(&name(from)?, &label(symbols)?, targets)
            }
            ([symbols, targets], Some(from)) => self.add_moves(from, &label(symbols)?, targets),
            ([Tree::List(pair), targets], None) if let [from, symbols] = &pair[..] => {
                self.add_moves(&name(from)?, &label(symbols)?, targets)
            }
            _ => unknown_layout("a transition"),
        }
    }

    /// Reads a link. The keys above it may already say where it starts and which `symbol` it reads.
    fn link(
        &mut self,
        fields: &'json [Entry],
        from: Option<&str>,
        symbol: Option<&str>,
    ) -> Result<()> {
        let link = self.sort_fields(fields)?;
        let from = match (link.source, from) {
            (Some(source), _) => self.endpoint(source)?,
            (None, Some(from)) => from.to_owned(),
            (None, None) => return unknown_layout("a transition"),
        };
        let itself = Tree::Text(from.clone());
        let targets = match link.targets {
            Some(targets) => targets,
            None if link.kind.starts_with("self") => &itself,
            None if link.kind.starts_with("start") => {
                self.tuple.add(Part::Start, &from, NO_LINE);
                return Ok(());
            }
            None => return unknown_layout("a transition"),
        };
        match (symbol, link.symbols) {
            (Some(symbol), _) => self.add_moves(&from, symbol, targets),
            (None, Some(symbols)) => self.add_moves(&from, &label(symbols)?, targets),
            (None, None) => unknown_layout("a transition"),
        }
    }

    fn sort_fields(&mut self, fields: &'json [Entry]) -> Result<Link<'json>> {
        let mut link = Link::default();
        for field in fields {
            check_finite(field)?;
            let Entry { key, value } = field;
            let slot = match Field::of(key) {
                Some(Field::From) => &mut link.source,
                Some(Field::Symbol) => &mut link.symbols,
                Some(Field::To) => &mut link.targets,
                None => {
                    match Part::of(key) {
                        Some(Part::Kind) => {
                            link.kind = value.text().unwrap_or_default().to_lowercase()
                        }
                        Some(Part::Remark) => {}
                        _ => self.unused.push(field),
                    }
                    continue;
                }
            };
            if slot.is_some() {
                return unknown_layout(&format!("a transition with the key {}", cite(key)));
            }
            *slot = Some(value);
        }
        Ok(link)
    }

    /// Reads what stands under a key such as `"epsilon"`: the sign for the empty move, or the moves
    /// as `{"p": ["q"]}` or `[["p", "q"]]`.
    pub fn empty_moves(&mut self, value: &Tree) -> Result<()> {
        match value {
            Tree::Text(sign) => {
                self.tuple.epsilon.get_or_insert_with(|| sign.clone());
            }
            // It only says whether there are any.
            Tree::Bool(_) => {}
            Tree::Map(entries) => {
                for Entry { key: from, value: targets } in entries {
                    self.add_moves(from, "", targets)?;
                }
            }
            _ => {
                for pair in value.items() {
                    let [from, targets] = pair.items() else {
                        return unknown_layout("an empty move");
                    };
                    self.add_moves(&name(from)?, "", targets)?;
                }
            }
        }
        Ok(())
    }

    /// Adds a transition to each of the `targets`. An empty `label` is the empty move.
    pub fn add_moves(&mut self, from: &str, label: &str, targets: &Tree) -> Result<()> {
        if let Ok(whole) = name(targets) {
            // A move to no state is kept too, since it mentions its source and its symbol.
            let is_subset_state = whole.starts_with('{') && self.tuple.is_state(&whole);
            if is_subset_state || targets.items().is_empty() {
                self.tuple.add_move(from, label, &whole, NO_LINE);
                return Ok(());
            }
        }
        for target in targets.items() {
            let to = self.endpoint(target)?;
            // An item of a list is one name, whatever is in it. Making it a state keeps it whole.
            if matches!(targets, Tree::List(_)) {
                self.tuple.raw.state(&to);
            }
            self.tuple.add_move(from, label, &to, NO_LINE);
        }
        Ok(())
    }
}

/// One symbol or a list of them as a typed label, such as `a,b`.
fn label(symbols: &Tree) -> Result<String> {
    let mut items = Vec::new();
    for symbol in symbols.items() {
        items.push(match symbol.text() {
            Some("") => "ε",
            Some(",") => "','",
            Some(other) => other,
            None => return unknown_layout("a symbol"),
        });
    }
    Ok(items.join(","))
}
