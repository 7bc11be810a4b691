//! What is wrong with a student's automaton, and how wrong it is.

use crate::algorithms::agreement::agreement;
use crate::algorithms::{Comparison, determinize, language, minimize};
use crate::automaton::{Dfa, Error, Limits, Nfa, Result, SymbolSet, Unit};
use crate::text::{bracket, caption, cite, spell};

/// The score counts words up to twice the reference's number of states, within these bounds.
const LEAST_LENGTH: usize = 10;
const GREATEST_LENGTH: usize = 200;
/// Counting those words takes long, so an answer has a score only if its DFA, and its product with the
/// reference, have no more states than this.
const MOST_SCORED: usize = 10_000;

/// The right answer.
pub(super) struct Reference {
    minimal: Dfa,
    symbols: SymbolSet,
}

/// How the language of an answer differs from the right one.
pub(super) struct Mistake {
    /// A shortest word that it accepts and should not.
    pub accepted: Option<Vec<u8>>,
    /// A shortest word that it rejects and should not.
    pub rejected: Option<Vec<u8>>,
    /// `None` if measuring it meets a limit.
    pub credit: Option<Credit>,
}

/// The partial credit for a wrong language.
pub(super) struct Credit {
    pub score: f64,
    /// The minimal DFA as text, which only answers of the same language share.
    pub fingerprint: String,
}

fn minimal(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    minimize(&determinize(&language(nfa), limits)?, limits)
}

fn fingerprint(minimal: &Dfa) -> String {
    // The first label is that of the empty move, which a DFA does not have.
    let labels: Vec<String> =
        minimal.labels[1..].iter().map(|label| caption::exact(label, &minimal.alphabet)).collect();
    let mut text = String::new();
    for (from, edge) in minimal.all_edges() {
        text += &format!("{} {} {} ", from.0, labels[edge.label.index() - 1], edge.to.0);
    }
    for state in minimal.accepting() {
        text += &format!("{};", state.0);
    }
    text
}

impl Reference {
    /// Fails if its DFA is beyond the `limits`.
    pub fn new(nfa: &Nfa, limits: &Limits) -> Result<Self> {
        Ok(Self { minimal: minimal(nfa, limits)?, symbols: nfa.working_alphabet() })
    }

    /// Its minimal DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.minimal
    }

    /// Its alphabet, as [`Alphabet::parse`](crate::Alphabet::parse) reads it.
    pub fn alphabet(&self) -> Option<String> {
        let alphabet = &self.minimal.alphabet;
        (!self.symbols.is_empty()).then(|| match alphabet.unit() {
            Unit::Symbol => alphabet.words().join(" "),
            unit => bracket(&self.symbols, unit),
        })
    }

    /// `None` if `answer` has the right language.
    pub fn mistake(&self, answer: &Nfa, limits: &Limits) -> Result<Option<Mistake>> {
        let comparison = Comparison::new(answer, &self.minimal, limits)?;
        let [accepted, rejected] = match [comparison.only_first(), comparison.only_second()] {
            [Ok(None), Ok(None)] => return Ok(None),
            [Err(error), Ok(None) | Err(_)] | [Ok(None), Err(error)] => return Err(error),
            words => words.map(|word| Some(spell(&word.ok()??, comparison.alphabet()))),
        };
        let credit = match self.credit(answer, &limits.at_most(MOST_SCORED, usize::MAX)) {
            Err(Error::Limit(_)) => None,
            credit => Some(credit?),
        };
        Ok(Some(Mistake { accepted, rejected, credit }))
    }

    fn credit(&self, answer: &Nfa, limits: &Limits) -> Result<Credit> {
        limits.check_states(self.minimal.state_count())?;
        let (own, answer) = (&self.minimal, minimal(answer, limits)?);
        let joint = own.alphabet.join(&answer.alphabet)?;
        let symbols = joint
            .translate(&self.symbols, &own.alphabet)
            .union(&joint.translate(&answer.symbols_in_use(), &answer.alphabet));
        let longest = (2 * own.state_count()).clamp(LEAST_LENGTH, GREATEST_LENGTH);
        let score = agreement(own, &answer, symbols.len(), longest, limits)?;
        Ok(Credit { score, fingerprint: fingerprint(&answer) })
    }

    /// Where `answer` lacks a move on a symbol of the reference, if it does.
    pub fn why_incomplete(&self, answer: &Nfa) -> Result<Option<String>> {
        let joint = self.minimal.alphabet.join(&answer.alphabet)?;
        let needed = joint.translate(&self.symbols, &self.minimal.alphabet);
        Ok(answer.states().find_map(|state| {
            let taken =
                SymbolSet::union_of(answer.transitions(state).filter_map(|(label, _)| label));
            let missing = needed.minus(&joint.translate(&taken, &answer.alphabet));
            let name = cite(&answer.name(state));
            (!missing.is_empty())
                .then(|| format!("the state {name} has no move on {}", missing.caption(&joint)))
        }))
    }
}
