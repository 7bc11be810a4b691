//! Giving a meaning to the states and labels of a [`Document`].
//!
//! A state is a number or a name, and the file may or may not list them. `"start": "p"` without a
//! list makes a state `p`, and the states are then numbered in the natural order of their names.

use hashbrown::HashMap;
use serde_json::Value;

use super::document::{Document, NAMED};
use crate::automaton::{
    Alphabet, Builder, Diagnostic, Edge, LabelId, Limits, Named, Nfa, Result, StateId, Unit,
};
use crate::formats::interner::Interner;
use crate::formats::labels::doubtful_word;
use crate::text::label::{is_empty_move, read_alphabet, read_set, read_word, resembles_empty_move};
use crate::text::shorten;

/// The automaton of a `document`. Its `text` serves to point at a wrong label.
pub(super) fn assemble(mut document: Document, text: &str, limits: &Limits) -> Result<Nfa> {
    let States { count, names } = number_states(&mut document, limits)?;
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

/// The states of a file, once they are numbered.
struct States {
    count: usize,
    names: Option<Vec<String>>,
}

fn wrong_count(what: String) -> Diagnostic {
    Diagnostic::new(what).help("states are numbered from 0, and \"states\" says how many there are")
}

/// Turns every mention of a state into its number.
fn number_states(document: &mut Document, limits: &Limits) -> Result<States> {
    let mut stated_count = None;
    let mut names = document.names.take();
    // Beside `"p"`, the state `7` is the one that is called 7, and not the eighth.
    let mut numbers_are_names = names.is_none() && document.strings.len() > 0;
    match document.states.take() {
        Some(Value::Number(number)) if let Some(count) = number.as_u64() => {
            stated_count = Some(count.try_into().unwrap_or(usize::MAX));
        }
        Some(Value::Array(listed)) if names.is_none() => {
            let name =
                |state: &Value| state.as_str().map_or_else(|| state.to_string(), str::to_owned);
            names = Some(listed.iter().map(name).collect());
            numbers_are_names = true;
        }
        Some(other) => {
            let shown = shorten(&other.to_string(), 40);
            return wrong_count(format!("\"states\" cannot be {shown}")).fail();
        }
        None => {}
    }
    limits.check_states(stated_count.unwrap_or(0))?;

    let Document { start, accept, edges, strings, .. } = document;
    if numbers_are_names {
        mentions(start, accept, edges, |state| {
            if state.0 < NAMED {
                state.0 = NAMED | strings.intern(&state.0.to_string());
            }
        });
    }
    let numbers = number_strings(strings, &mut names)?;
    let mut needed = 0;
    mentions(start, accept, edges, |state| {
        if state.0 >= NAMED {
            *state = numbers[(state.0 - NAMED) as usize];
        }
        needed = needed.max(state.index() + 1);
    });

    let name_count = names.as_ref().map(Vec::len);
    let count = stated_count.or(name_count).unwrap_or(needed);
    limits.check_states(count)?;
    if let Some(named) = name_count
        && named != count
    {
        return wrong_count(format!("\"states\" is {count}, but there are {named} names")).fail();
    }
    if needed > count {
        let last = needed - 1;
        return wrong_count(format!("there is no state {last}, since there are {count} states"))
            .fail();
    }
    Ok(States { count, names })
}

/// The state that each of the `strings` names. If the file lists no `names`, the strings become them.
fn number_strings(strings: &Interner, names: &mut Option<Vec<String>>) -> Result<Vec<StateId>> {
    if strings.len() == 0 {
        return Ok(Vec::new());
    }
    let Some(listed) = names else {
        let ranks = strings.natural_ranks();
        let sorted = names.insert(vec![String::new(); ranks.len()]);
        for (name, &rank) in strings.iter().zip(&ranks) {
            sorted[rank] = name.to_owned();
        }
        return Ok(ranks);
    };
    let mut first_named = HashMap::with_capacity(listed.len());
    for (state, name) in listed.iter().enumerate() {
        first_named.entry(name.as_str()).or_insert(StateId::new(state));
    }
    let mut states = Vec::with_capacity(strings.len());
    for name in strings.iter() {
        let Some(&state) = first_named.get(name) else {
            return Diagnostic::new(format!("the state {name:?} is not in the list of states"))
                .help("add it, or fix its spelling")
                .fail();
        };
        states.push(state);
    }
    Ok(states)
}
