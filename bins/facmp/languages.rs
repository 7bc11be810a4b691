//! How two languages relate, with the shortest word of each kind.

use statepipe::{Filter, Status};
use statepipe_common::algorithms::{Comparison, Question, Relation};
use statepipe_common::text::{json_text, quote, spell};
use statepipe_common::{Alphabet, Diagnostic, Nfa, Result};

use crate::{Args, tokens};

/// For each of [`Relation::words`], its key in JSON and its caption.
const KEYS: [&str; 3] = ["only_first", "only_second", "both"];
const CAPTIONS: [&str; 3] = ["only the first accepts", "only the second accepts", "both accept"];

pub fn run(automata: &[Nfa], args: &Args, filter: &Filter) -> Result<Status> {
    let (question, yes, no) = if args.subset {
        (Question::Subset, "subset", "not a subset")
    } else if args.disjoint {
        (Question::Disjoint, "disjoint", "not disjoint")
    } else {
        (Question::Equal, "equal", "different")
    };
    let comparison = Comparison::new(&automata[0], &automata[1], &filter.limits)?;
    let mut relation = comparison.ask(question)?;
    if relation.holds() {
        confirm(question, yes, automata, args, filter)?;
        if !args.disjoint
            && let Some(difference) = tokens::difference(automata, args, filter)?
        {
            return tokens::report(no, &difference, args, filter);
        }
    }
    let status = Status::from(relation.holds());
    if args.quiet {
        return Ok(status);
    }

    if relation.holds() && question != Question::Equal {
        warn_if_empty(automata, args, filter);
    }
    let names_relation = question == Question::Equal && !relation.holds();
    if args.json || names_relation {
        relation.complete()?;
    }
    if let Some(limit) = relation.limit() {
        filter.warn(
            &limit.clone().help("the answer stands, but not every kind of word was looked for"),
        );
    }

    let alphabet = comparison.alphabet();
    if args.json {
        let mut object = serde_json::json!({"relation": relation.name()});
        for (key, word) in KEYS.into_iter().zip(relation.words()) {
            object[key] = word.map(|word| json_text(&spell(word, alphabet))).into();
        }
        return filter.answer(object, status);
    }
    let heading = if names_relation {
        relation.name()
    } else if relation.holds() {
        yes
    } else {
        no
    };
    let mut lines = vec![heading.to_owned()];
    lines.extend(evidence(&relation, alphabet));
    filter.answer(lines.join("\n"), status)
}

/// A line for each word that has been found.
fn evidence(relation: &Relation, alphabet: &Alphabet) -> impl Iterator<Item = String> {
    let words = CAPTIONS.into_iter().zip(relation.words());
    words
        .filter_map(|(caption, word)| Some(format!("{caption} {}", quote(&spell(word?, alphabet)))))
}

/// Fails unless the yes also holds under the modes and versions that the command leaves open.
fn confirm(
    question: Question,
    yes: &str,
    automata: &[Nfa],
    args: &Args,
    filter: &Filter,
) -> Result<()> {
    let mut options = args.operands.options()?;
    options.is_mode_open |= args.operands.may_be_search(automata);
    options.confirm(yes, &args.operands.patterns(), &filter.limits, |other| {
        let others = args.operands.reread(automata, other, filter)?;
        let comparison = Comparison::new(&others[0], &others[1], &filter.limits)?;
        Ok(evidence(&comparison.ask(question)?, comparison.alphabet()).next())
    })
}

fn warn_if_empty(automata: &[Nfa], args: &Args, filter: &Filter) {
    for (source, nfa) in args.operands.files(automata) {
        if nfa.accepts_nothing() {
            let note = Diagnostic::new("the language is empty, so the answer says little");
            filter.warn(
                &note
                    .within(source.name())
                    .help("re2nfa --search lets a pattern match a part of a word"),
            );
        }
    }
}
