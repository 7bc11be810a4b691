//! What is wrong with a student's automaton, and how wrong it is.

use crate::algorithms::agreement::agreement;
use crate::algorithms::{Comparison, Facts, determinize, language, minimize};
use crate::automaton::{Automaton, Clash, Dfa, Error, Limits, Nfa, Result, SymbolSet, Unit};
use crate::text::{bracket, caption, cite, spell};

/// The score counts words up to twice the reference's number of states, within these bounds.
const LENGTHS: (usize, usize) = (10, 200);
/// Counting those words takes long, so an answer has a score only if its DFA, and its product with the
/// reference, have no more states than this.
const MOST_SCORED: usize = 10_000;

/// The right answer.
pub struct Reference {
    minimal: Dfa,
    symbols: SymbolSet,
}

/// How the language of an answer differs from the right one.
pub struct Mistake {
    /// A shortest word that it accepts and should not.
    pub accepted: Option<Vec<u8>>,
    /// A shortest word that it rejects and should not.
    pub rejected: Option<Vec<u8>>,
    /// Its score, and a text that only answers of the same language share. `None` if that meets a limit.
    pub measure: Option<(f64, String)>,
}

fn minimal(nfa: &Nfa, limits: &Limits) -> Result<Dfa> {
    minimize(&determinize(&language(nfa), limits)?, limits)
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

    /// Its alphabet, as `--alphabet` takes it.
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
        let measure = match self.measure(answer, &limits.at_most(MOST_SCORED, usize::MAX)) {
            Err(Error::Limit(_)) => None,
            measure => Some(measure?),
        };
        Ok(Some(Mistake { accepted, rejected, measure }))
    }

    fn measure(&self, answer: &Nfa, limits: &Limits) -> Result<(f64, String)> {
        limits.check_states(self.minimal.state_count())?;
        let (own, answer) = (&self.minimal, minimal(answer, limits)?);
        let joint = own.alphabet.join(&answer.alphabet)?;
        let symbols = joint
            .translate(&self.symbols, &own.alphabet)
            .union(&joint.translate(&answer.symbols_in_use(), &answer.alphabet));
        let longest = (2 * own.state_count()).clamp(LENGTHS.0, LENGTHS.1);
        let score = agreement(own, &answer, symbols.len(), longest, limits)?;
        let labels: Vec<String> =
            answer
                .labels
                .iter()
                .map(|it| {
                    if it.is_empty() { String::new() } else { caption::exact(it, &answer.alphabet) }
                })
                .collect();
        let edges = answer
            .all_edges()
            .map(|(from, edge)| format!("{} {} {} ", from.0, labels[edge.label], edge.to.0));
        Ok((score, edges.chain(answer.accepting().map(|state| format!("{};", state.0))).collect()))
    }

    /// Where `answer` lacks a move on a symbol of the reference, if it does.
    pub fn why_incomplete(&self, answer: &Nfa) -> Result<Option<String>> {
        let joint = self.minimal.alphabet.join(&answer.alphabet)?;
        let needed = joint.translate(&self.symbols, &self.minimal.alphabet);
        Ok(answer.states().find_map(|state| {
            let taken = SymbolSet::union_of(answer.transitions(state).filter_map(|it| it.0));
            let missing = needed.minus(&joint.translate(&taken, &answer.alphabet));
            let name = cite(&answer.name(state));
            (!missing.is_empty())
                .then(|| format!("the state {name} has no move on {}", missing.caption(&joint)))
        }))
    }
}

/// What keeps `nfa` from being a DFA, if anything does.
pub fn why_nondeterministic(nfa: &Nfa) -> Option<String> {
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

/// Whether `answer` is a minimal DFA. It may have a dead state only if it is complete.
pub fn is_minimal(answer: &Automaton, limits: &Limits) -> Result<bool> {
    Ok(Facts::of(answer, limits)?.minimal == Some(true))
}
