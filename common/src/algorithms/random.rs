//! Random automata for exercises. One seed gives the same automaton on every machine.

use rand_core::SeedableRng;
use rand_pcg::Pcg64;

use super::minimize;
use super::sample::index_below;
use crate::automaton::{
    Alphabet, Builder, Dfa, Diagnostic, Limits, Nfa, Result, StateId, Symbol, SymbolSet,
};

/// What a move takes while it is drawn, built and minimized.
const MOVE_BYTES: usize = 96;

struct Generator<'a> {
    alphabet: &'a Alphabet,
    symbols: Vec<Symbol>,
    states: usize,
    random: Pcg64,
}

impl<'a> Generator<'a> {
    fn new(alphabet: &'a Alphabet, states: usize, seed: u64, limits: &Limits) -> Result<Self> {
        let symbols = alphabet.universe();
        if states == 0 || symbols.is_empty() {
            return Diagnostic::new("a random automaton needs a state and a symbol")
                .help("ask for at least one state and one symbol")
                .fail();
        }
        limits.check_states(states)?;
        limits.check_memory((MOVE_BYTES * states).saturating_mul(symbols.len()))?;
        Ok(Self {
            alphabet,
            symbols: symbols.iter().collect(),
            states,
            random: Pcg64::seed_from_u64(seed),
        })
    }

    fn below(&mut self, bound: usize) -> usize {
        index_below(&mut self.random, bound)
    }

    /// Each move is the numbers of its source, its symbol and its target. State 0 starts.
    fn build(&self, moves: &[[usize; 3]], accepting: impl IntoIterator<Item = usize>) -> Nfa {
        let mut builder = Builder::new(self.alphabet.clone());
        let start = builder.add_states(self.states);
        builder.add_start(start);
        for &[from, symbol, to] in moves {
            let label = SymbolSet::single(self.symbols[symbol]);
            builder.add_transition(StateId::new(from), Some(&label), StateId::new(to));
        }
        for state in accepting {
            builder.accept(StateId::new(state));
        }
        builder.finish()
    }
}

impl Dfa {
    /// A complete and minimal DFA whose number of states is `states`. None of them is dead.
    ///
    /// A random tree makes every state reachable, and the other moves go anywhere. That is drawn again
    /// until it is minimal, which takes a few tries at any size.
    pub fn random(alphabet: &Alphabet, states: usize, seed: u64, limits: &Limits) -> Result<Dfa> {
        let mut generator = Generator::new(alphabet, states, seed, limits)?;
        let symbols = generator.symbols.len();
        loop {
            let mut moves = Vec::new();
            let mut unused = Vec::new();
            for state in 0..states {
                if state > 0 {
                    let (from, symbol) = unused.swap_remove(generator.below(unused.len()));
                    moves.push([from, symbol, state]);
                }
                unused.extend((0..symbols).map(|symbol| (state, symbol)));
            }
            moves.extend(
                unused.into_iter().map(|(from, symbol)| [from, symbol, generator.below(states)]),
            );
            let accepting: Vec<usize> = (0..states).filter(|_| generator.below(2) == 0).collect();
            let minimal = minimize(&Dfa(generator.build(&moves, accepting)), limits)?;
            if minimal.state_count() == states && minimal.accepting().next().is_some() {
                return Ok(minimal);
            }
        }
    }
}

impl Nfa {
    /// An NFA without empty moves whose number of states is `states`. Some accepted word passes each.
    /// With more than one state, it is not deterministic.
    pub fn random(alphabet: &Alphabet, states: usize, seed: u64, limits: &Limits) -> Result<Nfa> {
        let mut generator = Generator::new(alphabet, states, seed, limits)?;
        let (symbols, last) = (generator.symbols.len(), states - 1);
        // At Tabakov and Vardi's density of 1.25 moves for each state and symbol, DFAs are the largest.
        let count = (5 * states * symbols / 4).max(2 * states + 1);
        loop {
            let mut ends = Vec::new();
            for state in 1..states {
                ends.push((generator.below(state), state));
                ends.push((state - 1, state + generator.below(states - state)));
            }
            ends.resize_with(count, || (generator.below(states), generator.below(states)));
            let moves: Vec<_> =
                ends.into_iter().map(|(from, to)| [from, generator.below(symbols), to]).collect();
            let accepting: Vec<usize> =
                (1..last).filter(|_| generator.below(4) == 0).chain([last]).collect();
            let nfa = generator.build(&moves, accepting);
            if states == 1 || nfa.clash().is_some() {
                return Ok(nfa);
            }
        }
    }
}
