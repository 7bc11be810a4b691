//! Whether an answer is the kind of thing that the question asks for.

use super::read::{Answer, Kind};
use super::reference::Reference;
use super::{Options, Requirement};
use crate::algorithms::Facts;
use crate::automaton::{Clash, Limits, Nfa, Result};
use crate::text::cite;

/// The first requirement that `answer` does not meet, and why, as the end of "The question asks for".
pub(super) fn first_unmet(
    answer: &Answer,
    reference: &Reference,
    options: &Options,
    limits: &Limits,
) -> Result<Option<String>> {
    let Answer { automaton, kind } = answer;
    let requires = |requirement| options.require.contains(&requirement);
    let given = match kind {
        Kind::Automaton => "an automaton",
        Kind::Grammar => "a grammar",
        Kind::Pattern => "a regular expression",
    };
    let count = automaton.state_count();

    let unmet = if requires(Requirement::Regex) && *kind != Kind::Pattern {
        format!("a regular expression, and this is {given}")
    } else if options.wants_dfa() && *kind != Kind::Automaton {
        format!("a DFA, and this is {given}")
    } else if options.at_most.is_some() && *kind != Kind::Automaton {
        format!("an automaton, and this is {given}")
    } else if options.wants_dfa()
        && let Some(why) = why_nondeterministic(automaton)
    {
        format!("a DFA, but {why}")
    } else if requires(Requirement::Complete)
        && let Some(why) = reference.why_incomplete(automaton)?
    {
        format!("a complete DFA, but {why}")
    } else if requires(Requirement::Minimal) && Facts::of(automaton, limits)?.minimal != Some(true)
    {
        format!("a minimal DFA, but fewer than these {count} states can do the same")
    } else if let Some(most) = options.at_most
        && count > most
    {
        format!("at most {most} states, and this has {count}")
    } else {
        return Ok(None);
    };
    Ok(Some(unmet))
}

/// What keeps `nfa` from being a DFA, if anything does.
fn why_nondeterministic(nfa: &Nfa) -> Option<String> {
    let name = |state| cite(&nfa.name(state));
    Some(match nfa.clash()? {
        Clash::Starts => "it has several start states".to_owned(),
        Clash::EmptyMove(state, _) => format!("the state {} has an empty move", name(state)),
        Clash::Overlap(state, first, second) => {
            let shared = nfa.labels[first.label].intersect(&nfa.labels[second.label]);
            format!("the state {} has two moves on {}", name(state), shared.caption(&nfa.alphabet))
        }
    })
}
