//! `--isomorphic`: the same automaton, and not just the same language.

use serde_json::json;
use statepipe::{Filter, Status};

use statepipe_common::{Nfa, Result, text::show};

use crate::{Args, tokens};

pub fn run(automata: &[Nfa], args: &Args, filter: &Filter) -> Result<Status> {
    let (first, second) = (&automata[0], &automata[1]);
    let mut partners = first.isomorphism(second, &filter.limits)?;
    let mut reason = why(first, second);
    if partners.is_some() {
        let patterns = args.operands.patterns();
        args.operands.options()?.confirm("isomorphic", &patterns, &filter.limits, |options| {
            let others = args.operands.reread(automata, options, filter)?;
            let partners = others[0].isomorphism(&others[1], &filter.limits)?;
            Ok(partners.is_none().then(|| why(&others[0], &others[1])))
        })?;
        if let Some(difference) = tokens::difference(automata, args, filter)? {
            partners = None;
            reason = difference.to_string();
        }
    }
    let status = Status::from(partners.is_some());
    let pairs = partners.map(|all| {
        first
            .states()
            .zip(all)
            .map(|(own, other)| [first.name(own), second.name(other)])
            .collect::<Vec<_>>()
    });
    match pairs {
        _ if args.quiet => Ok(status),
        _ if args.json => {
            filter.answer(json!({"isomorphic": pairs.is_some(), "states": pairs}), status)
        }
        Some(pairs) => {
            let lines =
                pairs.iter().map(|[own, other]| format!("\n{} is {}", show(own), show(other)));
            filter.answer(format_args!("isomorphic{}", lines.collect::<String>()), status)
        }
        None => filter.answer(format_args!("not isomorphic\n{reason}"), status),
    }
}

fn why(first: &Nfa, second: &Nfa) -> String {
    let counts = |nfa: &Nfa| {
        let accepting = nfa.states().filter(|&state| nfa.is_accepting(state)).count();
        let arrows = nfa.states().map(|state| nfa.transitions(state).count()).sum();
        [nfa.state_count(), nfa.starts().len(), accepting, arrows]
    };
    let names = ["states", "start states", "accepting states", "arrows"];
    let mut all = names.into_iter().zip(counts(first).into_iter().zip(counts(second)));
    match all.find(|(_, (own, other))| own != other) {
        Some((name, (own, other))) => {
            format!("the number of {name} is {own} in the first, and {other} in the second")
        }
        None => "no renaming of the states turns one into the other".to_owned(),
    }
}
