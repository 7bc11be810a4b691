//! The statements of a Mermaid state diagram.
//!
//! `p --> q : a` is a transition. `[*]` is a *pseudostate*: `[*] --> p` makes `p` a start, and
//! `q --> [*]` makes `q` accept.

use hashbrown::HashSet;

use super::node::{plain, take_node};
use crate::automaton::{Diagnostic, Result};
use crate::formats::drawing::graph::{Drawing, Shape};
use crate::formats::job::ReadJob;
use crate::formats::labels::items;
use crate::formats::parts::Part;
use crate::text::caption::is_epsilon;
use crate::text::cite;

/// The label of an arrow from or to the pseudostate.
pub(super) struct EndLabel {
    text: String,
    line: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    State(usize),
    Pseudostate,
}

pub(super) fn statement(
    line: &str,
    number: usize,
    drawing: &mut Drawing,
    end_labels: &mut Vec<EndLabel>,
) -> Option<()> {
    // In `state "long text" as p`, the description is no name, so the id serves.
    let mut rest = match line.strip_prefix("state ") {
        Some(declaration) => declaration.rsplit_once(" as ").map_or(declaration, |(_, id)| id),
        None => line,
    };
    let from = take_end(&mut rest, drawing)?;
    let Some(mut rest) = rest.strip_prefix("-->") else {
        // A state alone, perhaps with a description.
        return (rest.is_empty() || rest.starts_with(':')).then_some(());
    };
    let to = take_end(&mut rest, drawing)?;
    let label = plain(if matches!(rest, "" | ";") { "" } else { rest.strip_prefix(':')? });
    match (from, to) {
        (End::State(from), End::State(to)) => drawing.arrow(from, to, &label, number),
        (End::Pseudostate, End::State(start)) => drawing.nodes[start].is_start = true,
        (End::State(last), End::Pseudostate) => drawing.nodes[last].accepts = true,
        (End::Pseudostate, End::Pseudostate) => return None,
    }
    if [from, to].contains(&End::Pseudostate) && !label.is_empty() {
        end_labels.push(EndLabel { text: label, line: number });
    }
    Some(())
}

fn take_end(text: &mut &str, drawing: &mut Drawing) -> Option<End> {
    if let Some(rest) = text.trim_start().strip_prefix("[*]") {
        *text = rest.trim_start();
        return Some(End::Pseudostate);
    }
    let state = take_node(text, drawing)?;
    drawing.nodes[state].shape = Shape::State;
    Some(End::State(state))
}

/// The label of an arrow at the pseudostate may say what the arrow is, but cannot be read by it.
pub(super) fn check_end_labels(
    labels: &[EndLabel],
    drawing: &Drawing,
    job: &mut ReadJob,
) -> Result<()> {
    let symbols: HashSet<&str> =
        drawing.arrows.iter().flat_map(|arrow| items(&arrow.label)).collect();
    let has_words = symbols.iter().any(|symbol| symbol.chars().count() > 1 && !is_epsilon(symbol));
    let help = "leave out the label, or give the arrow a state in place of [*]";
    for EndLabel { text, line } in labels {
        let mut words = text.split(|letter: char| !letter.is_alphabetic());
        let names_role =
            words.any(|word| Part::role(word).is_some()) && !symbols.contains(text.as_str());
        if names_role || is_epsilon(text) {
            continue;
        }
        if items(text).iter().any(|item| item.chars().count() == 1 || symbols.contains(item)) {
            let what = format!("an arrow at [*] cannot read {}", cite(text));
            return Diagnostic::new(what).on_line(*line).help(help).fail();
        }
        // Beside single letters, a word is a remark.
        if has_words {
            let readings = format!("the label {} at [*] may be a remark, or a symbol", cite(text));
            job.doubt(*line, readings, help);
        }
    }
    Ok(())
}
