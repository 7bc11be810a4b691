//! Whether a text looks like a five-tuple.
//!
//! A five-tuple has no mark, so its first lines are counted by kind:
//!
//! ```text
//! My automaton      other
//! start: p          heading
//! accept: q         heading
//! p --a--> q        transition
//! ```

use super::header::Columns;
use super::headings::{Heading, definition, heading};
use super::lines::{Line, SAMPLED_LINES, lines};
use super::moves::{Move, parse_listed};
use super::unlabelled;
use super::words::is_one_char;
use crate::formats::parts::Part;

/// The number of lines at the top of a file among which a header of columns must stand.
const HEADER_LINES: usize = 20;

/// What the first lines of a text are.
#[derive(Default)]
pub(in crate::formats) struct Evidence {
    headings: usize,
    transitions: usize,
    others: usize,
    /// Whether a heading says which states start or accept.
    pub has_role_heading: bool,
    /// Whether a line such as `from, symbol, to` names the columns of a list of transitions.
    pub has_column_header: bool,
}

impl Evidence {
    pub fn sample(text: &str) -> Self {
        let mut evidence = Self::default();
        for (index, line) in lines(text).take(SAMPLED_LINES).enumerate() {
            evidence.has_column_header |=
                index < HEADER_LINES && Columns::in_header(&line.text).is_some();
            evidence.count(&line.text);
        }
        evidence
    }

    fn count(&mut self, line: &str) {
        if let Some(Heading { part, rest }) = heading(line) {
            self.has_role_heading |= matches!(part, Part::Start | Part::Accept) && !rest.is_empty();
            if part == Part::Transitions && (rest == "{}" || parse_listed(rest).is_some()) {
                self.transitions += 1;
            } else {
                self.headings += 1;
            }
        } else if definition(line).is_some() {
            // `M = (Q, Σ, δ, p, F)` names several parts at once.
            self.headings += 2;
        } else if parse_listed(line).is_some_and(|moves| moves.iter().all(is_plausible)) {
            self.transitions += 1;
        } else {
            self.others += 1;
        }
    }

    /// Whether there are transitions under headings, or with no more beside them than a few lists.
    pub fn is_enough(&self) -> bool {
        if self.transitions > 0 && self.headings > 1 {
            return true;
        }
        // Prose with a chance arrow or two has many more other lines than transitions.
        self.transitions > 1 && self.others <= unlabelled::MOST_LINES.min(2 * self.transitions)
    }
}

/// A line of prose is a transition too, but an unlikely one: it goes on a word to many targets.
fn is_plausible(transition: &Move) -> bool {
    transition.targets.split(',').count() < 4 || is_one_char(&transition.label)
}

/// The first line that is neither a heading nor a transition, or else the first of all.
pub(in crate::formats) fn first_odd_line(text: &str) -> Option<Line<'_>> {
    let is_odd = |line: &Line| heading(&line.text).is_none() && parse_listed(&line.text).is_none();
    lines(text).take(SAMPLED_LINES).find(is_odd).or_else(|| lines(text).next())
}
