//! The classes of Myhill and Nerode: the words that lead to each state of the minimal DFA.

use super::report::{Report, Table};
use super::{name, role, set};
use crate::algorithms::minimize::{groups, quotient};
use crate::algorithms::{MinimizeOptions, shortest_word};
use crate::automaton::{Dfa, Limits, Nfa, Result, RuleId};
use crate::regex::print;
use crate::text::{quote, spell};

impl Report {
    /// Each class with a shortest word and a pattern. The words that nothing can complete are a class too.
    pub fn classes(dfa: &Dfa, options: MinimizeOptions, limits: &Limits) -> Result<Report> {
        let minimal = MinimizeOptions { complete: true, ..options }.minimize(dfa, limits)?;
        let groups = groups(dfa, &minimal, &quotient(dfa, true, limits)?.1);
        // Each class costs an elimination of all the states.
        limits.check_states(minimal.state_count().saturating_pow(3))?;
        let headings = ["Class", "Given states", "Shortest word", "All its words", ""];
        let mut table = Table::new("classes", "Myhill-Nerode classes", headings);
        for state in minimal.states() {
            let accepts =
                minimal.states().map(|other| (other == state).then_some(RuleId::FIRST)).collect();
            let class = Nfa { accepts, scanner: None, ..minimal.0.clone() };
            let Some(word) = shortest_word(&class, limits)? else { continue };
            let pattern =
                print::write(&class, &print::Options::default(), limits, &mut Vec::new())?;
            let (word, pattern) = (
                quote(&spell(&word, &dfa.alphabet)),
                if pattern.is_empty() { "()".to_owned() } else { pattern },
            );
            let cells = [
                name(&minimal, state).into(),
                set(dfa, groups.row(state)),
                word.into(),
                pattern.into(),
                role(&minimal, state),
            ];
            table.push(cells, limits)?;
        }
        let note =
            "Two words are in one class if every ending makes both accepted or both rejected.";
        Ok(Report { tables: vec![table], notes: vec![note.to_owned()] })
    }
}
