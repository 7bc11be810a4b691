//! A few short words to try, with either verdict.

use serde_json::{Value, json};

use crate::algorithms::{Words, complement};
use crate::automaton::{Builder, Classes, Limits, Nfa, Result, SymbolSet};
use crate::text::{quote, spell};

const EACH: usize = 5;
const LONGEST: usize = 200;

/// `nfa` with one symbol for each class, so that its first words differ in more than a letter.
fn thinned(nfa: &Nfa, limits: &Limits) -> Result<Nfa> {
    let examples: SymbolSet =
        Classes::new(nfa, limits)?.sets().iter().map(SymbolSet::example).collect();
    let mut builder = Builder::new(nfa.alphabet.clone().declare(&examples));
    let moved = builder.append(nfa);
    for &start in nfa.starts() {
        builder.add_start(moved(start));
    }
    for state in nfa.accepting() {
        builder.accept(moved(state));
    }
    Ok(builder.finish())
}

fn first_words(nfa: &Nfa, limits: &Limits) -> Result<Vec<Value>> {
    let mut words = Vec::new();
    Words::new(&nfa.printable(), ..=LONGEST, limits).visit(|word| {
        let bytes = spell(word, &nfa.alphabet);
        words.push(json!({"caption": quote(&bytes), "bytes": bytes}));
        Ok(words.len() < EACH)
    })?;
    Ok(words)
}

/// Where the words would be costly to find, there are none.
pub(super) fn samples(nfa: &Nfa, limits: &Limits) -> Value {
    let limits = &limits.at_most(20_000 + nfa.state_count(), 128 << 20);
    let thin = thinned(nfa, limits).ok();
    let accepted = thin.as_ref().and_then(|it| first_words(it, limits).ok());
    let rejected = thin.and_then(|it| first_words(&complement(&it, limits).ok()?.0, limits).ok());
    json!({"accepted": accepted.unwrap_or_default(), "rejected": rejected.unwrap_or_default()})
}
