//! JSON in the layouts of other programs and of course work.

use super::keys::{may_matter, unknown_key};
use super::lines::items;
use super::moves::{self, bare, words};
use super::tree::Tree;
use super::tuple::RawTuple;
use crate::automaton::{Diagnostic, Nfa, Result, braces};
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::parts::{Field, Part, answer, is_stronger_kind, is_word, not_finite};
use crate::text::cite;

type Entries = [(String, Tree)];

/// About how many bytes a value takes in the tree, and then in the tuple.
const VALUE_BYTES: usize = 160;

/// A value has no line.
const NOWHERE: usize = 0;

/// The keys that may name a state, the best first.
const NAME_KEYS: [&str; 7] = ["id", "key", "name", "state", "label", "text", "value"];

/// Reads `text`, unless it is no JSON, or has the keys and the triples of our own format. If it
/// `opens` as that, only a key that would change its language makes it foreign.
pub(in crate::formats) fn read(text: &str, opens: bool, job: &mut ReadJob) -> Result<Option<Nfa>> {
    job.limits.check_memory(text.matches([',', '[', '{']).count().saturating_mul(VALUE_BYTES))?;
    let Ok(Tree::Map(top)) = serde_json::from_str(text) else { return Ok(None) };
    if is_ours(&top, opens, job.options) {
        return Ok(None);
    }
    let mut reader = Reader { tuple: RawTuple::new(job), nodes: vec![], ignored: Vec::new() };
    reader.machine(&top)?;
    let Reader { tuple, ignored, .. } = reader;
    if !tuple.has_moves() && tuple.raw.starts.is_empty() {
        return Diagnostic::new("the JSON has no keys that are known as those of an automaton")
            .help(r#"an automaton looks like {"start": 0, "accept": [1], "transitions": [[0, "a", 1]]}"#)
            .fail();
    }
    let largest = ignored.iter().rev().max_by_key(|(_, value)| value.items().len());
    if let Some((key, _)) = largest.filter(|_| !tuple.has_moves()) {
        return Diagnostic::new(format!(
            "the JSON has no transitions, unless the unknown key {} holds them",
            cite(key)
        ))
        .help(r#"put them under the key "transitions""#)
        .fail();
    }
    let doubtful = ignored
        .iter()
        .find(|(key, value)| may_matter(key, value, &|name| tuple.is_mentioned(name)));
    tuple.job.doubts.extend(doubtful.map(|(key, _)| unknown_key(key)));
    tuple.finish().map(Some).map_err(|error| match ignored.first() {
        Some((key, _)) => error.map(|it| it.help(format!("the key {} is not known", cite(key)))),
        None => error,
    })
}

fn is_ours(top: &Entries, opens: bool, options: &ReadOptions) -> bool {
    let value = |name| top.iter().find(|(key, _)| key == name).map(|(_, value)| value);
    let is_plain = |item: &Tree| !matches!(item, Tree::List(_) | Tree::Map(_));
    let is_row = |row: &Tree| matches!(row, Tree::List(cells) if cells.iter().all(is_plain));
    let has_rows = match value("transitions") {
        Some(Tree::List(rows)) => rows.iter().all(is_row),
        other => other.is_none_or(is_plain),
    };
    let is_foreign = |(key, value): &(String, Tree)| {
        let has_meaning = match Part::of(key) {
            Some(Part::Remark) => false,
            Some(Part::States | Part::Alphabet | Part::Kind) => !opens,
            Some(_) => true,
            None => !opens && value.entries().is_some(),
        };
        has_meaning && !crate::formats::json::KEYS.contains(&key.as_str())
    };
    let has_plain_states = value("states").is_none_or(|states| states.items().iter().all(is_plain));
    let is_alike = has_rows && has_plain_states && !top.iter().any(is_foreign);
    let is_later = matches!(value("version"), Some(Tree::Number(number)) if number != "1")
        && value("accept").is_some();
    let is_whole = opens || options.start.is_empty() && options.accept.is_empty();
    let is_relabelled = options.relabels() && value("version").is_none();
    is_alike && is_whole && !is_relabelled
        || is_later
        || value("scanner").is_some()
        || value("unit").is_some()
}

fn unfit<T>(what: &str) -> Result<T> {
    Diagnostic::new(format!("{what} has a layout that is not known"))
        .help(r#"write transitions as {"p": {"a": ["q"]}} or [["p", "a", "q"]], and states as a list"#)
        .fail()
}

/// A state is a string or a number, or a list of them if it came from the subset construction.
fn name(state: &Tree) -> Result<String> {
    let parts: Option<Vec<&str>> = state.items().iter().map(Tree::text).collect();
    match (state.text(), parts) {
        (Some(text), _) => Ok(text.to_owned()),
        (_, Some(parts)) => Ok(braces(parts)),
        _ => unfit("a state"),
    }
}

struct Reader<'a, 'b> {
    tuple: RawTuple<'a>,
    /// The states in their order, if they have no ids, so that a link may give their places.
    nodes: Vec<String>,
    /// The keys that are not known, with their values.
    ignored: Vec<(&'b str, &'b Tree)>,
}

impl<'b> Reader<'_, 'b> {
    fn machine(&mut self, mut entries: &'b Entries) -> Result<()> {
        let has = |entries: &Entries, part| entries.iter().any(|it| Part::of(&it.0) == Some(part));
        // The automaton may be wrapped, beside its layout and its tests.
        let inner = entries.iter().filter_map(|(_, value)| value.entries());
        let mut whole = inner.filter(|it| has(it, Part::Start) && has(it, Part::Transitions));
        if let Some(first) = whole.next().filter(|_| !has(entries, Part::Start)) {
            if whole.next().is_some() {
                return Diagnostic::new("the file has several automata").help("keep one").fail();
            }
            for (key, value) in entries {
                self.check_kind(key, value)?;
            }
            entries = first;
        }
        let has_transitions = has(entries, Part::Transitions);
        let part_of = |key: &str, value: &Tree| match (Part::of(key), value) {
            // Without a key for them, transitions stand under their states, one of which may be q0.
            (part, Tree::Map(_)) if !has_transitions && (part.is_none() || !is_word(key)) => None,
            (None, Tree::List(_)) if key.eq_ignore_ascii_case("s") => Some(Part::States),
            (None, _) if key.eq_ignore_ascii_case("s") => Some(Part::Start),
            (part, _) => part,
        };
        // The other parts may need the states.
        let (lists, others): (Vec<_>, Vec<_>) =
            entries.iter().partition(|(key, value)| part_of(key, value) == Some(Part::States));
        for (key, value) in lists.into_iter().chain(others) {
            self.check_kind(key, value)?;
            match (part_of(key, value), value) {
                (Some(Part::States), _) => self.states(value)?,
                (Some(part @ (Part::Alphabet | Part::Start | Part::Accept)), _) => {
                    self.list(part, value)?;
                }
                (Some(Part::Transitions), _) => self.transitions(value, None)?,
                (Some(Part::EmptyMoves), _) => self.empty_moves(value)?,
                (Some(_), _) => {}
                (None, Tree::Map(fields)) if !has_transitions => self.state(key, fields, true)?,
                (None, _) => self.ignored.push((key, value)),
            }
        }
        Ok(())
    }

    fn check_kind(&self, key: &str, value: &Tree) -> Result<()> {
        match (Part::of(key), value.text()) {
            (Some(Part::Foreign), _) if !value.items().is_empty() => not_finite(key).fail(),
            (Some(Part::Kind), Some(kind)) if is_stronger_kind(kind) => not_finite(kind).fail(),
            _ => Ok(()),
        }
    }

    fn list(&mut self, part: Part, value: &Tree) -> Result<()> {
        self.tuple.says_accept |= part == Part::Accept;
        let whole = name(value).ok().filter(|it| part != Part::Alphabet && self.tuple.is_state(it));
        let names = match (whole, value) {
            (Some(whole), _) => vec![whole],
            (_, Tree::Text(list)) => items(list).into_iter().map(str::to_owned).collect(),
            _ => value.items().iter().map(name).collect::<Result<_>>()?,
        };
        for name in names {
            self.tuple.add(part, &name, NOWHERE);
        }
        Ok(())
    }

    fn states(&mut self, value: &'b Tree) -> Result<()> {
        match value {
            // A count does not say whether the states begin at 0 or at 1.
            Tree::Number(_) => Ok(()),
            Tree::Map(states) => states.iter().try_for_each(|(name, state)| match state {
                Tree::Map(fields) => self.state(name, fields, true),
                other => self.transitions(other, Some(name)),
            }),
            Tree::List(nodes) if nodes.iter().any(|node| node.entries().is_some()) => {
                nodes.iter().try_for_each(|node| self.node(node))
            }
            _ => self.list(Part::States, value),
        }
    }

    /// A state that has its name among its fields.
    fn node(&mut self, node: &'b Tree) -> Result<()> {
        let Some(fields) = node.entries() else { return unfit("a state") };
        let named = |wanted: &'static str| {
            let (_, value) = fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(wanted))?;
            Some((wanted, value.text()?))
        };
        let (key, text) = NAME_KEYS.into_iter().find_map(named).unwrap_or_default();
        let mut name = text.to_owned();
        // A caption need not be there, nor differ from the others.
        if matches!(key, "" | "label" | "text") {
            if name.is_empty() || self.tuple.is_state(&name) {
                name = format!("{name}#{}", self.nodes.len());
            }
            self.nodes.push(name.clone());
        } else if key == "name" && name.parse::<u64>().is_err() {
            self.nodes.push(name.clone());
        }
        self.state(&name, fields, false)
    }

    /// With `has_symbols`, a key that means nothing else is a symbol.
    fn state(&mut self, name: &str, fields: &'b Entries, has_symbols: bool) -> Result<()> {
        self.tuple.add(Part::States, name, NOWHERE);
        for (key, value) in fields {
            let flag = match value {
                Tree::Flag(flag) => Some(*flag),
                _ => value.text().filter(|_| is_word(key)).and_then(answer),
            };
            let is_symbol = has_symbols && !matches!(value, Tree::Flag(_) | Tree::Map(_));
            match (Part::of(key), flag) {
                (Some(role @ (Part::Start | Part::Accept)), Some(has_role)) => {
                    self.tuple.says_accept |= role == Part::Accept;
                    if has_role {
                        self.tuple.add(role, name, NOWHERE);
                    }
                }
                (Some(Part::Remark), _)
                    if matches!(value, Tree::Number(_)) && self.is_no_symbol(key) => {}
                _ if is_symbol && !is_word(key) && key != "on" && key != "id" => {
                    self.add(name, key, value)?
                }
                (Some(Part::Kind), _) => {
                    let kinds = value.items().iter().filter_map(Tree::text);
                    for word in kinds.flat_map(|kind| kind.split(|it: char| !it.is_alphabetic())) {
                        if let Some(role) = Part::role(word) {
                            self.tuple.add(role, name, NOWHERE);
                        }
                    }
                }
                (Some(Part::Transitions), _) => self.transitions(value, Some(name))?,
                (Some(Part::EmptyMoves), _) => self.add(name, "", value)?,
                (Some(Part::Remark), _) => {}
                (Some(Part::Foreign), _) => return not_finite(key).fail(),
                _ if is_symbol => self.add(name, key, value)?,
                _ if NAME_KEYS.contains(&key.as_str()) => {}
                _ => self.ignored.push((key, value)),
            }
        }
        Ok(())
    }

    /// Whether `x` is a position. Where states are numbers, it may be a symbol.
    fn is_no_symbol(&self, key: &str) -> bool {
        let has_numbers = self.tuple.raw.ids.get(0).parse::<u64>().is_ok();
        is_word(key) || !has_numbers
    }

    /// The transitions of all states, or of the state `from`.
    fn transitions(&mut self, value: &'b Tree, from: Option<&str>) -> Result<()> {
        let Some(entries) = value.entries() else {
            return value.items().iter().try_for_each(|item| self.listed(item, from));
        };
        for (key, value) in entries {
            let is_nested = value.items().iter().any(|item| item.text().is_none());
            match (from, &words(key)[..]) {
                (Some(from), _) => match value.entries() {
                    Some(fields) => self.link(fields, Some(from), Some(key))?,
                    None => self.add(from, key, value)?,
                },
                (None, _) if is_nested || self.tuple.is_state(key) => {
                    self.transitions(value, Some(key))?;
                }
                (None, [from, symbol]) => self.add(bare(from), bare(symbol), value)?,
                (None, [from]) if key.ends_with(',') => self.add(from, "", value)?,
                (None, _) if value.items().is_empty() => {}
                (None, _) => return unfit(&format!("the transition {}", cite(key))),
            }
        }
        Ok(())
    }

    /// One item of a list of transitions.
    fn listed(&mut self, item: &'b Tree, from: Option<&str>) -> Result<()> {
        match (item, from) {
            (Tree::Map(fields), _) if fields.iter().any(|it| Field::of(&it.0).is_some()) => {
                self.link(fields, from, None)
            }
            (Tree::Map(_), _) => self.transitions(item, from),
            (Tree::Text(line), None) => {
                let Some(moves) = moves::parse(line) else { return unfit(&cite(line)) };
                for it in moves {
                    self.tuple.add_move(it.from, &it.label, &it.targets, NOWHERE);
                }
                Ok(())
            }
            (Tree::List(cells), _) => match (&cells[..], from) {
                ([from, symbols, to], _) => {
                    self.tuple.has_bare_triples = true;
                    self.add_all(&name(from)?, symbols, to)
                }
                ([symbols, to], Some(from)) => self.add_all(from, symbols, to),
                ([Tree::List(pair), to], None) if pair.len() == 2 => {
                    self.add_all(&name(&pair[0])?, &pair[1], to)
                }
                _ => unfit("a transition"),
            },
            (Tree::Text(text), _) => unfit(&cite(text)),
            _ => unfit("a transition"),
        }
    }

    /// A transition as an object. Its place may already say where it starts and what it reads.
    fn link(&mut self, fields: &'b Entries, from: Option<&str>, label: Option<&str>) -> Result<()> {
        let (mut source, mut symbols, mut targets, mut kind) = (None, None, None, "");
        for (key, value) in fields {
            self.check_kind(key, value)?;
            let slot = match (Field::of(key), Part::of(key)) {
                (Some(Field::From), _) => &mut source,
                (Some(Field::Symbol), _) => &mut symbols,
                (Some(Field::To), _) => &mut targets,
                (_, Some(Part::Kind)) => {
                    kind = value.text().unwrap_or_default();
                    continue;
                }
                (_, Some(Part::Remark)) => continue,
                _ => {
                    self.ignored.push((key, value));
                    continue;
                }
            };
            if slot.replace(value).is_some() {
                return unfit(&format!("a transition with the key {}", cite(key)));
            }
        }
        let source = source.map(|it| self.endpoint(it)).transpose()?;
        let Some(from) = source.as_deref().or(from) else { return unfit("a transition") };
        // Editors have kinds of link with one end.
        let kind = kind.to_lowercase();
        if targets.is_none() && kind.starts_with("start") {
            self.tuple.add(Part::Start, from, NOWHERE);
            return Ok(());
        }
        let own = Tree::Text(from.to_owned());
        match (symbols, label, targets.or(kind.starts_with("self").then_some(&own))) {
            (Some(symbols), None, Some(targets)) => self.add_all(from, symbols, targets),
            (_, Some(label), Some(targets)) => self.add(from, label, targets),
            _ => unfit("a transition"),
        }
    }

    fn endpoint(&self, state: &Tree) -> Result<String> {
        let place = match state {
            Tree::Number(number) => number.parse::<usize>().ok(),
            _ => None,
        };
        place
            .and_then(|place| self.nodes.get(place))
            .map_or_else(|| name(state), |it| Ok(it.clone()))
    }

    fn empty_moves(&mut self, value: &Tree) -> Result<()> {
        match value {
            Tree::Text(sign) => _ = self.tuple.epsilon.get_or_insert_with(|| sign.clone()),
            Tree::Flag(_) => {}
            Tree::Map(entries) => {
                for (from, targets) in entries {
                    self.add(from, "", targets)?;
                }
            }
            _ => {
                for pair in value.items() {
                    let [from, targets] = pair.items() else { return unfit("an empty move") };
                    self.add(&name(from)?, "", targets)?;
                }
            }
        }
        Ok(())
    }

    fn add_all(&mut self, from: &str, symbols: &Tree, targets: &Tree) -> Result<()> {
        let symbols: Option<Vec<&str>> = symbols.items().iter().map(Tree::text).collect();
        let Some(symbols) = symbols else { return unfit("a symbol") };
        let spell = |symbol: &&str| {
            match *symbol {
                "" => "ε",
                "," => "','",
                other => other,
            }
            .to_owned()
        };
        self.add(from, &symbols.iter().map(spell).collect::<Vec<_>>().join(","), targets)
    }

    fn add(&mut self, from: &str, label: &str, targets: &Tree) -> Result<()> {
        if let Ok(whole) = name(targets)
            && (targets.items().is_empty() || whole.starts_with('{') && self.tuple.is_state(&whole))
        {
            self.tuple.add_move(from, label, &whole, NOWHERE);
            return Ok(());
        }
        for target in targets.items() {
            let to = self.endpoint(target)?;
            // An item of a list is one name, whatever is in it.
            if matches!(targets, Tree::List(_)) {
                self.tuple.raw.state(&to);
            }
            self.tuple.add_move(from, label, &to, NOWHERE);
        }
        Ok(())
    }
}
