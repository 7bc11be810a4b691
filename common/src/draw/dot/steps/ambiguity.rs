//! The loops that make a pattern slow.

use super::{Graphs, coloured, label};
use crate::automaton::{Limits, Result};
use crate::regex::backtrack::{Cost, Growth};
use crate::text::{quote, shorten, show};

/// The path of the witness through the loops that share its pumps. Without a witness, there is none.
pub(super) fn ambiguous_loops(cost: &Cost, limits: &Limits) -> Result<String> {
    let mut graphs = Graphs::new(limits);
    let title = show(&shorten(cost.text(), 80));
    let Some(witness) = &cost.witness else {
        graphs.open("loops", &title, "rankdir=LR")?;
        let note = if cost.doubt.is_some() { "unknown" } else { "no ambiguous loops" };
        graphs.add(format!("none [label=\"{note}\", shape=plaintext, style=\"\"]"))?;
        graphs.close();
        return Ok(graphs.text);
    };
    graphs.open(
        "loops",
        &format!("{title}\nEach coloured path reads the same text"),
        "rankdir=LR",
    )?;
    graphs.add("0 [label=\"start\", shape=plaintext, style=\"\"]")?;
    let word = |text: &str| {
        label("label", &if text.is_empty() { "ε".to_owned() } else { quote(text.as_bytes()) })
    };
    let mut last = 0;
    let colour = coloured(graphs.palette.rejected);
    for pump in &witness.pumps {
        let [first, second] = pump.repeats.clone().map(|span| match span {
            Some(span) => show(&shorten(&cost.text()[span], 60)),
            None => "any text".to_owned(),
        });
        let entry = last + 1;
        let pumped = word(&pump.pump) + &colour;
        graphs.add(format!("{last} -> {entry} [{}]", word(&pump.prefix)))?;
        if cost.growth == Growth::Exponential {
            last = entry;
            graphs.add(format!("{entry} [label=\"\"]"))?;
            // Two loops on one node would be drawn over each other.
            for (repeat, way) in [(first, "first"), (second, "second")] {
                graphs.add(format!("{way} [{}]", graphs.state(&repeat, false)))?;
                graphs.add(format!("{entry} -> {way} [{pumped}]"))?;
                graphs.add(format!("{way} -> {entry} [label=\"\"{colour}]"))?;
            }
            continue;
        }
        last = entry + 1;
        for (state, repeat) in [(entry, first), (last, second)] {
            graphs.add(format!("{state} [{}]", graphs.state(&repeat, false)))?;
            graphs.add(format!("{state} -> {state} [{pumped}]"))?;
        }
        graphs.add(format!("{entry} -> {last} [{pumped}]"))?;
    }
    graphs.add("end [label=\"fails\", shape=plaintext, style=\"\"]")?;
    graphs.add(format!("{last} -> end [{}]", word(&witness.suffix)))?;
    graphs.close();
    Ok(graphs.text)
}
