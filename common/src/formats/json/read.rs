//! Reading JSON, whether a filter wrote it or a person typed it.

use std::io::Read;

use hashbrown::{HashMap, HashSet};
use serde_json::Value;

use super::document::{Document, KEYS, NAMED};
use super::stream::Split;
use crate::automaton::{
    Alphabet, Automaton, Builder, Clash, Dfa, Diagnostic, Edge, LabelId, Limits,
};
use crate::automaton::{Error, Nfa, Result, StateId, Unit};
use crate::formats::detect::wrong_kind;
use crate::formats::job::{ReadJob, ReadOptions, roles_are_fixed};
use crate::formats::labels::doubtful_word;
use crate::formats::slips::Slips;
use crate::formats::typed;
use crate::text::label::{
    is_empty_move, read_alphabet, read_set, read_word, resembles_empty_move, spell_set,
};
use crate::text::{decode, shorten};

/// About how many bytes a value of a list may take once it is read.
const VALUE_BYTES: usize = 64;

/// Reads an automaton. A file without a `type` is a DFA if it is deterministic.
pub fn read(text: &str, limits: &Limits, warnings: &mut Vec<Diagnostic>) -> Result<Automaton> {
    ReadJob::run(&ReadOptions::default(), limits, warnings, None, |job| read_with(text, job))
}

/// Our own format comes first. Another layout is tried if that leaves a key or an option unused.
pub(in crate::formats) fn read_with(text: &str, job: &mut ReadJob) -> Result<Automaton> {
    let options = job.options;
    let own = complete(Document::default(), text, job.limits);
    let has_roles = !options.start.is_empty() || !options.accept.is_empty();
    let may_be_foreign = match &own {
        Ok(own) => own.has_unknown_keys || has_roles || options.relabels(),
        Err(error) => matches!(error, Error::Invalid(_)),
    };
    if may_be_foreign && let Some(nfa) = typed::json::read(text, own.is_ok(), job)? {
        return Ok(Automaton::classify(nfa));
    }
    let Reading { automaton, doubt, .. } = own?;
    job.doubts.extend(doubt);
    if has_roles { roles_are_fixed().fail() } else { Ok(automaton) }
}

/// What a text in our own format gives.
struct Reading {
    automaton: Automaton,
    has_unknown_keys: bool,
    doubt: Option<Diagnostic>,
}

/// [`read`] for a stream in any encoding that [`decode`] takes. It is much quicker on large files
/// that [`write`](super::write()) made.
pub fn read_from(
    input: impl Read,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Automaton> {
    let Split { rest, edges, labels, .. } = Split::read(input, limits)?;
    let text = decode(&rest)?;
    if edges.is_empty() {
        return read(&text, limits, warnings);
    }
    let reading = complete(Document { edges, labels, ..Document::default() }, &text, limits)?;
    reading.doubt.map_or(Ok(reading.automaton), Diagnostic::fail)
}

/// `document` may have some of the transitions already.
fn complete(mut document: Document, text: &str, limits: &Limits) -> Result<Reading> {
    if !text.trim_start().starts_with('{') {
        return wrong_kind(text, "JSON").fail();
    }
    limits.check_memory(
        memchr::memchr_iter(b',', text.as_bytes()).count().saturating_mul(VALUE_BYTES),
    )?;
    let parsed = document.parse(text);
    if let Some(version) =
        document.version.filter(|version| !(1..=super::VERSION).contains(version))
    {
        return Diagnostic::new(format!(
            "the file has format version {version}, and this release reads version {}",
            super::VERSION
        ))
        .help("read it with a later release of statepipe")
        .fail();
    }
    if let Err(error) = parsed {
        // In another program's layout, an error of syntax is the one to fix.
        if error.is_data()
            && let Err(error) = serde_json::from_str::<serde::de::IgnoredAny>(text)
        {
            return Err(syntax_error(&error, text).into());
        }
        return Err(syntax_error(&error, text).into());
    }
    check_keys(&document.keys)?;
    let (kind, keys) = (document.kind.take(), std::mem::take(&mut document.keys));
    let has_implied_names = document.names.is_none() && document.states.is_none();
    let nfa = assemble(document, text, limits)?;

    let unknown: Vec<&String> = keys.iter().filter(|key| !KEYS.contains(&key.as_str())).collect();
    let mut doubt = None;
    if !unknown.is_empty() {
        let names: HashSet<_> = nfa.states().map(|state| nfa.name(state)).collect();
        doubt = typed::keys::doubt(text, &unknown, &|name| names.contains(name));
    }
    // Where nothing lists the states, a slip in a name makes a new one.
    if let Some(names) = nfa.names.as_ref().filter(|_| has_implied_names && doubt.is_none()) {
        let slips =
            Slips::new(&nfa, names.iter().map(String::as_str).collect(), vec![true; names.len()]);
        let cure = "fix its spelling, or list all the states under \"states\"";
        doubt = slips.twins().or_else(|| Some(slips.isolated()?.help(cure)));
    }
    let automaton = classify(nfa, kind)?;
    Ok(Reading { automaton, has_unknown_keys: !unknown.is_empty(), doubt })
}

/// `kind` is the file's `type`.
fn classify(nfa: Nfa, kind: Option<String>) -> Result<Automaton> {
    match kind.as_deref() {
        None => Ok(Automaton::classify(nfa)),
        Some("nfa" | "NFA") => Ok(nfa.into()),
        Some("dfa" | "DFA") => match nfa.clash() {
            None => Ok(Dfa(nfa).into()),
            Some(clash) => {
                Diagnostic::new(format!("the file says \"dfa\", but {}", describe(&clash, &nfa)))
                    .help("fix that, or write \"type\": \"nfa\" and put nfa2dfa in front")
                    .fail()
            }
        },
        Some(other) => Diagnostic::new(format!("unknown type {other:?}"))
            .help("write \"nfa\" or \"dfa\"")
            .fail(),
    }
}

/// The DFA that `automaton` is, whatever its file's `type` said, or else why it is none.
pub fn require_dfa(automaton: Automaton) -> Result<Dfa> {
    match automaton {
        Automaton::Dfa(dfa) => Ok(dfa),
        Automaton::Nfa(nfa) => match nfa.clash() {
            None => Ok(Dfa(nfa)),
            Some(clash) => Diagnostic::new(format!(
                "a DFA is needed, and this is an NFA: {}",
                describe(&clash, &nfa)
            ))
            .help("put nfa2dfa in front")
            .fail(),
        },
    }
}

fn describe(clash: &Clash, nfa: &Nfa) -> String {
    let state = |state: StateId| {
        if nfa.has_names() { Value::from(nfa.name(state)) } else { state.0.into() }
    };
    let transition = |from, edge: &Edge| {
        let label = nfa.label(edge).map(|set| match nfa.alphabet.unit() {
            Unit::Symbol => shorten(&set.caption(&nfa.alphabet), 40),
            unit => shorten(&spell_set(set, unit), 40),
        });
        format!("[{}, {}, {}]", state(from), Value::from(label), state(edge.to))
    };
    match clash {
        Clash::Starts => format!("it has {} start states", nfa.starts.len()),
        Clash::EmptyMove(from, edge) => format!("{} is an empty move", transition(*from, edge)),
        Clash::Overlap(from, a, b) => {
            format!("{} and {} share a symbol", transition(*from, a), transition(*from, b))
        }
    }
}

fn syntax_error(error: &serde_json::Error, text: &str) -> Diagnostic {
    if error.is_eof() {
        return Diagnostic::new("the JSON ends too early")
            .on_line(error.line())
            .help("close its brackets, or see whether the file was cut short");
    }
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(what, _)| what);
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = line_start + error.column().saturating_sub(1);
    let follows_last_comma = |(before, after): (&str, &str)| {
        before.trim_end().ends_with(',') && after.starts_with(['}', ']'])
    };
    let help = if message.starts_with("trailing characters") {
        "a file holds one automaton; `faop union` joins several"
    } else if text.split_at_checked(at).is_some_and(follows_last_comma) {
        "JSON has no comma after the last item"
    } else if message.starts_with("invalid escape") {
        r#"double a backslash in JSON, as in "[\\d]""#
    } else {
        r#"an automaton looks like {"start": 0, "accept": [1], "transitions": [[0, "a", 1]]}"#
    };
    Diagnostic::new(shorten(message, 200)).at(text, at..at + 1).help(help)
}

fn check_keys(keys: &[String]) -> Result<()> {
    let mut needed = ["start", "accept", "transitions"].into_iter();
    let Some(missing) = needed.find(|needed| !keys.iter().any(|key| key == needed)) else {
        return Ok(());
    };
    let mut error = Diagnostic::new(format!("the key {missing:?} is missing"))
        .help("an automaton needs \"start\", \"accept\" and \"transitions\", at the top");
    if let Some(key) = keys.iter().find(|key| !KEYS.contains(&key.as_str())) {
        error = error.help(format!("the key {key:?} is not known"));
    }
    error.fail()
}

fn assemble(mut document: Document, text: &str, limits: &Limits) -> Result<Nfa> {
    let (count, names) = number_states(&mut document, limits)?;
    if document.start.is_empty() {
        return Diagnostic::new("there is no start state").help("list one under \"start\"").fail();
    }
    let alphabet = alphabet(&document)?;
    let is_typed = document.version.is_none() && document.unit.is_none();
    let mut builder = Builder::new(alphabet.clone());
    builder.add_states(count);
    for &state in &document.start {
        builder.add_start(state);
    }
    for &state in &document.accept {
        builder.accept(state);
    }

    let mut labels = Vec::new();
    for label in document.labels.iter() {
        if is_empty_move(label) || is_typed && resembles_empty_move(label) {
            labels.push(Some(LabelId::EPSILON));
            continue;
        }
        let locate = |diagnostic: Diagnostic| {
            let quoted = Value::from(label).to_string();
            match text.rfind(&quoted) {
                Some(at) => diagnostic.at(text, at..at + quoted.len()),
                None => diagnostic,
            }
        };
        labels.push(builder.label(&read_set(label, &alphabet).map_err(|error| error.map(locate))?));
        builder.check(limits, labels.len(), 0)?;
    }
    document.edges.retain_mut(|(_, edge)| {
        let Some(label) = labels[edge.label] else { return false };
        edge.label = label;
        true
    });
    builder.set_edges(document.edges);

    let mut nfa = Nfa { names, ..builder.finish() };
    if let Some(scanner) = document.scanner {
        scanner.attach(&mut nfa, |number| (number < count).then(|| StateId::new(number)))?;
    }
    Ok(nfa)
}

fn alphabet(document: &Document) -> Result<Alphabet> {
    let labels = || document.labels.iter().filter(|label| !is_empty_move(label));
    let says_nothing = document.version.is_none() && document.alphabet.is_none();
    let has_words = || {
        let all: Vec<&str> = labels().collect();
        all.iter().any(|label| label.chars().nth(1).is_some()) && doubtful_word(&all).is_none()
    };
    let name = match &document.unit {
        Some(name) => name,
        None if says_nothing && has_words() => "symbol",
        None => "char",
    };
    let unknown = || {
        Diagnostic::new(format!("unknown unit {name:?}"))
            .help("write \"char\", \"byte\" or \"symbol\"")
    };
    match (&document.alphabet, Unit::from_name(name).ok_or_else(unknown)?) {
        (Some(value), unit) => read_alphabet(value, unit),
        (None, Unit::Symbol) => Ok(Alphabet::of_words(labels().map(read_word))),
        (None, unit) => Ok(Alphabet::new(unit)),
    }
}

/// Visits every mention of a state.
fn mentions(
    start: &mut [StateId],
    accept: &mut [StateId],
    edges: &mut [(StateId, Edge)],
    mut visit: impl FnMut(&mut StateId),
) {
    for state in start.iter_mut().chain(accept) {
        visit(state);
    }
    for (from, edge) in edges {
        visit(from);
        visit(&mut edge.to);
    }
}

/// Turns every mention of a state into its number. Returns how many there are, and their names.
fn number_states(document: &mut Document, limits: &Limits) -> Result<(usize, Option<Vec<String>>)> {
    let wrong = |what: String| {
        Diagnostic::new(what)
            .help("states are numbered from 0, and \"states\" says how many there are")
    };
    let (mut count, mut names) = (None, document.names.take());
    let mut numbers_are_names = names.is_none() && document.strings.len() > 0;
    match document.states.take() {
        Some(Value::Number(number)) if number.is_u64() => {
            count = number.as_u64().map(|it| it.try_into().unwrap_or(usize::MAX))
        }
        Some(Value::Array(listed)) if names.is_none() => {
            names = Some(
                listed
                    .iter()
                    .map(|name| name.as_str().map_or_else(|| name.to_string(), str::to_owned))
                    .collect(),
            );
            numbers_are_names = true;
        }
        Some(other) => {
            return wrong(format!("\"states\" cannot be {}", shorten(&other.to_string(), 40)))
                .fail();
        }
        None => {}
    }
    limits.check_states(count.unwrap_or(0))?;

    let Document { start, accept, edges, strings, .. } = document;
    if numbers_are_names {
        let name = |state: &mut StateId| {
            if state.0 < NAMED {
                state.0 = NAMED | strings.intern(&state.0.to_string());
            }
        };
        mentions(start, accept, edges, name);
    }
    let numbers: Vec<StateId> = match &names {
        _ if strings.len() == 0 => Vec::new(),
        Some(names) => {
            let index: HashMap<&str, usize> = names
                .iter()
                .enumerate()
                .rev()
                .map(|(state, name)| (name.as_str(), state))
                .collect();
            let unlisted = |name| {
                Diagnostic::new(format!("the state {name:?} is not in the list of states"))
                    .help("add it, or fix its spelling")
            };
            strings
                .iter()
                .map(|name| Ok(StateId::new(*index.get(name).ok_or_else(|| unlisted(name))?)))
                .collect::<Result<_>>()?
        }
        None => {
            let ranks = strings.natural_ranks();
            let sorted = names.insert(vec![String::new(); ranks.len()]);
            for (name, &rank) in strings.iter().zip(&ranks) {
                sorted[rank] = name.to_owned();
            }
            ranks
        }
    };
    let mut needed = 0;
    mentions(start, accept, edges, |state| {
        if state.0 >= NAMED {
            *state = numbers[(state.0 - NAMED) as usize];
        }
        needed = needed.max(state.index() + 1);
    });

    let named = names.as_ref().map(Vec::len);
    let count = count.or(named).unwrap_or(needed);
    limits.check_states(count)?;
    match named {
        Some(named) if named != count => {
            wrong(format!("\"states\" is {count}, but there are {named} names")).fail()
        }
        _ if needed > count => {
            wrong(format!("there is no state {}, since there are {count} states", needed - 1))
                .fail()
        }
        _ => Ok((count, names)),
    }
}
