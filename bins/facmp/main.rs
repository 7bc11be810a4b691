//! `facmp`: how two languages relate.

mod captures;
mod isomorphic;
mod rules;

use clap::Parser;
use statepipe::{Filter, Operands, Status};
use statepipe_common::algorithms::{Comparison, is_empty};
use statepipe_common::explain::summary::json_word;
use statepipe_common::text::{quote, spell};
use statepipe_common::{Diagnostic, Error, Limits, Result, Symbol};

const EXAMPLES: &str = "Examples:
  facmp -e '(a|b)*' -e '(a*b*)*'
  re2nfa 'ab+' | facmp --subset - -e '[a-z]+'
  facmp --disjoint --json -e '[0-9]+' -e '[a-z]\\w*'
  facmp --captures --search -e 'id=([0-9]+)' -e 'id=([0-9][0-9]*)'";

/// Compare the languages of two automata
///
/// Exits 0 if they are equal. Otherwise it exits 1, and prints how they relate (subset, superset,
/// disjoint or overlapping) with the shortest words that show it.
#[derive(Parser)]
#[command(name = "facmp", after_help = EXAMPLES)]
struct Args {
    /// Ask whether the second accepts every word of the first
    #[arg(long)]
    subset: bool,

    /// Ask whether they have no word in common
    #[arg(long, conflicts_with = "subset")]
    disjoint: bool,

    /// Ask whether they differ only in the names of their states
    #[arg(long, conflicts_with_all = ["subset", "disjoint", "captures", "spans", "rules"])]
    isomorphic: bool,

    /// Ask whether two patterns give the same match and groups in a backtracking engine
    #[arg(long, conflicts_with_all = ["subset", "disjoint"])]
    captures: bool,

    /// As --captures, for the whole match alone
    #[arg(long, conflicts_with_all = ["subset", "disjoint"])]
    spans: bool,

    /// Take two lists of rules, with NAME, a tab and PATTERN on each line, and say which changed
    #[arg(long, alias = "named", overrides_with = "rules", conflicts_with_all = ["subset", "disjoint"])]
    rules: bool,

    /// Print the answer and its words as JSON
    #[arg(long)]
    json: bool,

    /// Print nothing; the exit code answers
    #[arg(short, long, conflicts_with = "json")]
    quiet: bool,

    #[command(flatten)]
    operands: Operands,
}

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

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    if args.rules {
        return rules::run(&args, filter);
    }
    if args.captures || args.spans {
        return captures::run(&args, filter);
    }
    let automata = args.operands.read(filter, "a comparison", 2, false)?;
    if args.isomorphic {
        return isomorphic::run([&automata[0], &automata[1]], [args.quiet, args.json], filter);
    }
    if automata.iter().all(|it| it.is_scanner()) && !args.quiet {
        let note = Diagnostic::new("only the words are compared, and not which rule takes each");
        filter.warn(&note.help("`fasim --which` shows the rule for a word"));
    }
    for (automaton, which) in automata.iter().zip(["first", "second"]) {
        if !args.quiet && is_empty(automaton) {
            let note = Diagnostic::new(format!("the {which} language is empty"));
            filter.warn(
                &note.help("a pattern must match a whole word; with --search it may match a part"),
            );
        }
    }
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
            object[kind.1] = word.map(|word| json_word(word, alphabet)).into();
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
