//! How two languages relate, with the shortest word of each kind.

use std::ops::Range;

use statepipe::{Filter, Status};
use statepipe_common::algorithms::{Comparison, is_empty};
use statepipe_common::text::json_text;
use statepipe_common::text::{quote, spell};
use statepipe_common::{Diagnostic, Error, Limits, Nfa, Result, Symbol};

use crate::{Args, tokens};

/// What is known of one kind of word.
#[derive(Clone, PartialEq)]
enum Found {
    Unknown,
    Nothing,
    Word(Vec<Symbol>),
}

type Search = fn(&Comparison) -> Result<Option<Vec<Symbol>>>;

/// The kinds of word: how to look for each, its key in JSON, and its caption.
const KINDS: [(Search, &str, &str); 3] = [
    (Comparison::only_first, "only_first", "only the first accepts"),
    (Comparison::only_second, "only_second", "only the second accepts"),
    (Comparison::both, "both", "both accept"),
];

pub fn run(automata: &[Nfa], args: &Args, filter: &Filter) -> Result<Status> {
    let compare = |limits: &Limits| Comparison::new(&automata[0], &automata[1], limits);
    let mut comparison = compare(&filter.limits)?;
    // The answer is yes if there is no word of these kinds.
    let (refuting, yes, no) = match (args.subset, args.disjoint) {
        (true, _) => (0..1, "subset", Some("not a subset")),
        (_, true) => (2..3, "disjoint", Some("not disjoint")),
        _ => (0..2, "equal", None),
    };

    let (mut found, mut refusal) = ([const { Found::Unknown }; 3], None);
    let is_refuted =
        |found: &[Found]| found[refuting.clone()].iter().any(|it| matches!(it, Found::Word(_)));
    for (kind, (search, ..)) in KINDS.iter().enumerate() {
        let is_needed = refuting.contains(&kind) && !is_refuted(&found);
        let is_shown = args.json || no.is_none() && !args.quiet && is_refuted(&found);
        if is_needed || is_shown {
            match search(&comparison) {
                Ok(word) => found[kind] = word.map_or(Found::Nothing, Found::Word),
                Err(Error::Limit(limit)) => {
                    refusal.get_or_insert(limit);
                    comparison = compare(&narrowed(&filter.limits))?;
                }
                Err(other) => return Err(other),
            }
        }
    }
    let holds = found[refuting.clone()].iter().all(|it| *it == Found::Nothing);
    if holds {
        confirm(yes, refuting.clone(), automata, args, filter)?;
        if !args.disjoint
            && let Some(difference) = tokens::difference(automata, args, filter)?
        {
            return tokens::report(no.unwrap_or("different"), &difference, args, filter);
        }
    }
    for (source, nfa) in args.operands.files(automata) {
        if holds && !args.quiet && no.is_some() && is_empty(nfa) {
            let note = Diagnostic::new("the language is empty, so the answer says little");
            filter.warn(
                &note
                    .within(source.name())
                    .help("re2nfa --search lets a pattern match a part of a word"),
            );
        }
    }
    match refusal {
        Some(limit) if !holds && !is_refuted(&found) => return Err(Error::Limit(limit)),
        Some(limit) => filter.warn(&Diagnostic::help(
            *limit,
            "the answer stands, but not every kind of word was looked for",
        )),
        None => {}
    }

    let words = KINDS.iter().zip(&found).map(|(kind, found)| match found {
        Found::Word(word) => (kind, Some(word)),
        _ => (kind, None),
    });
    let alphabet = comparison.alphabet();
    let text = if args.quiet {
        return Ok(holds.into());
    } else if args.json {
        let mut object = serde_json::json!({"relation": relation(&found)});
        for (kind, word) in words {
            object[kind.1] = word.map(|word| json_text(&spell(word, alphabet))).into();
        }
        object.to_string()
    } else {
        let heading = if holds { yes } else { no.unwrap_or(relation(&found)) };
        let lines = words.filter_map(|(kind, word)| {
            Some(format!("\n{} {}", kind.2, quote(&spell(word?, alphabet))))
        });
        heading.to_owned() + &lines.collect::<String>()
    };
    filter.answer(text, holds.into())
}

/// Fails unless the yes also holds under the modes and versions that the command leaves open.
fn confirm(
    yes: &str,
    refuting: Range<usize>,
    automata: &[Nfa],
    args: &Args,
    filter: &Filter,
) -> Result<()> {
    let patterns = args.operands.patterns();
    let mut claim = args.operands.claim(yes, &patterns)?;
    claim.is_mode_open |= args.operands.may_be_search(automata);
    claim.confirm(&filter.limits, |options| {
        let others = args.operands.reread(automata, options, filter)?;
        let comparison = Comparison::new(&others[0], &others[1], &filter.limits)?;
        for (search, _, caption) in &KINDS[refuting.clone()] {
            if let Some(word) = search(&comparison)? {
                let word = quote(&spell(&word, comparison.alphabet()));
                return Ok(Some(format!("{caption} {word}")));
            }
        }
        Ok(None)
    })
}

/// Once one search has met the limits, the others look only for a word that is near.
fn narrowed(limits: &Limits) -> Limits {
    let mut narrow = limits.clone();
    (narrow.max_states, narrow.max_memory) = (limits.max_states / 16, limits.max_memory / 16);
    narrow
}

/// The first name that fits. The empty language is thus a subset, and not disjoint.
fn relation(found: &[Found; 3]) -> &'static str {
    use Found::{Nothing, Word};
    match found {
        [Nothing, Nothing, _] => "equal",
        [Nothing, Word(_), _] => "subset",
        [Word(_), Nothing, _] => "superset",
        [Word(_), Word(_), Nothing] => "disjoint",
        [Word(_), Word(_), Word(_)] => "overlapping",
        [Word(_), ..] | [_, Word(_), _] => "different",
        _ => "unknown",
    }
}
