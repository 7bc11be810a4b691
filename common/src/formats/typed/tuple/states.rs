//! Checking the states of a five-tuple against their list and against the transitions.
//!
//! A name that nothing else in the file confirms shows that its line means something else:
//! `F = Q - {r}` is read as a list with the states `Q`, `-` and `{r}`, and is refused here.
//!
//! A state is *connected* if a move leaves or enters it.

use hashbrown::HashSet;

use super::{Mentions, RawTuple};
use crate::automaton::{Diagnostic, Result, StateId};
use crate::formats::slips::fold;
use crate::text::cite;

impl RawTuple<'_> {
    /// Refuses a state that is only mentioned and is not confirmed. The others are noted as implied.
    pub(super) fn check_states(&mut self) -> Result<()> {
        let mut is_connected = self.raw.connected_states();
        // `δ(p,a) = ∅` has no edge, but confirms `p`.
        for step in &self.moves {
            is_connected[step.from] = true;
        }
        let ids = &self.raw.ids;
        let is_listed = |name| self.listed_states.find(name).is_some();
        let has_list = self.listed_states.len() > 0;
        let has_unused_listed =
            ids.iter().zip(&is_connected).any(|(name, &connected)| is_listed(name) && !connected);
        // A variant spelling of one of these is reported by `Slips::twins`, with both names.
        let connected_accepts = self.raw.accepts.iter().filter(|&&state| is_connected[state]);
        let accept_spellings: HashSet<String> =
            connected_accepts.map(|state| fold(ids.get(state.index()))).collect();

        for (state, name) in ids.iter().enumerate() {
            let Mentions { count, first_line } =
                self.mentions.get(state).copied().unwrap_or_default();
            if is_listed(name) || count == 0 {
                continue;
            }
            let refuse = |what: &str| {
                Diagnostic::new(format!("the state {} {what}", cite(name)))
                    .on_line(first_line)
                    .help("fix its spelling, or list it, as in `states: p, q`")
                    .fail()
            };
            let unlisted = "is not in the list of states";
            // A list may forget a state, but then the state is used more than once.
            if has_list && (count == 1 || !is_connected[state]) {
                return refuse(unlisted);
            }
            if !is_connected[state]
                && self.raw.has_edges()
                && !accept_spellings.contains(&fold(name))
            {
                return refuse("is in no transition");
            }
            // It may be another name for the one that is listed and never used.
            if has_unused_listed {
                return refuse(unlisted);
            }
            self.raw.implied.push(StateId::new(state));
        }
        self.raw.how_to_declare = "list the states, as in `states: p, q`";
        Ok(())
    }
}
