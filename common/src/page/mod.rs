//! One HTML file in which to watch a run, the subset construction and minimization.
//!
//! The constructions are done here and go into the page as JSON. Its script only replays them, and
//! follows transitions.
//!
//! ```
//! use statepipe_common::{Limits, Nfa, page};
//!
//! // A program would run Graphviz here.
//! let layout = |_dot: &[u8]| Ok(b"<svg></svg>".to_vec());
//! let mut html = Vec::new();
//! page::write(&Nfa::from_pattern("ab*")?.into(), "Mine", &layout, &Limits::default(), &mut html)?;
//! assert!(String::from_utf8_lossy(&html).contains("<h1>Mine</h1>"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod figure;
mod samples;
mod stage;
mod steps;

use std::io::Write;

use serde_json::json;

use crate::algorithms::determinize::construct;
use crate::algorithms::minimize::{groups, quotient};
use crate::algorithms::{DeterminizeOptions, GroupNames, MinimizeOptions, SubsetNames};
use crate::automaton::{Automaton, Dfa, Error, Limits, Result, Rows, StateId};
use crate::text::markup::xml;
use crate::text::template::Template;
use stage::Stage;

/// Turns DOT into SVG.
type Layout<'a> = &'a dyn Fn(&[u8]) -> Result<Vec<u8>>;

/// The most states of a DFA that is built. One too large to draw may still have a small minimal DFA.
const MOST_SUBSETS: usize = 20_000;

/// About how many bytes a browser needs for an edge.
const EDGE_BYTES: usize = 200;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 10] = [
    include_str!("run.js"),
    include_str!("wording.js"),
    include_str!("elements.js"),
    include_str!("frame.js"),
    include_str!("picture.js"),
    include_str!("run-view.js"),
    include_str!("scan-view.js"),
    include_str!("build-views.js"),
    include_str!("address.js"),
    include_str!("main.js"),
];

/// A DFA, and the states of the stage before that each of its states stands for.
type Derived = (Dfa, Rows<StateId>);

fn determinized(automaton: &Automaton, limits: &Limits) -> Result<Option<Derived>> {
    let options = DeterminizeOptions { names: SubsetNames::Letters, complete: false };
    match construct(automaton, options, true, &limits.at_most(MOST_SUBSETS, 256 << 20)) {
        Err(Error::Limit(_)) => Ok(None),
        result => result.map(Some),
    }
}

fn minimized(dfa: &Dfa, limits: &Limits) -> Result<Derived> {
    let minimal =
        MinimizeOptions { names: GroupNames::First, complete: false }.minimize(dfa, limits)?;
    let groups = groups(dfa, &minimal, &quotient(dfa, false, limits)?.1);
    Ok((minimal, groups))
}

/// Writes the page for `automaton`. `layout` turns DOT into SVG.
pub fn write(
    automaton: &Automaton,
    title: &str,
    layout: &dyn Fn(&[u8]) -> Result<Vec<u8>>,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<()> {
    limits.check_memory(EDGE_BYTES * (automaton.edges.items().len() + automaton.state_count()))?;
    let (mut stages, mut absent) = (Vec::new(), String::new());
    let (mut subsets, mut rounds) = (None, None);
    let dfa = match automaton {
        Automaton::Dfa(dfa) => Some((dfa.clone(), Rows::default())),
        Automaton::Nfa(_) => {
            stages.push(Stage::new("nfa", "NFA", automaton.clone(), Vec::new(), layout)?);
            determinized(automaton, limits)?
        }
    };
    match dfa {
        Some((dfa, members)) => {
            let (minimal, groups) = minimized(&dfa, limits)?;
            let stage = Stage::new("dfa", "DFA", dfa.clone().into(), stage::named(&members, automaton), layout)?;
            if stage.is_drawn() && !stages.is_empty() {
                subsets = steps::subsets(automaton, &dfa, limits).ok();
            }
            if stage.is_drawn() {
                rounds = steps::rounds(&dfa, limits).ok();
            }
            stages.push(stage);
            stages.push(Stage::new("minimal", "Minimal DFA", minimal.into(), stage::named(&groups, &dfa), layout)?);
        }
        None => absent = "<p class=\"absent\">The DFA is too large to make, so it and the minimal DFA are left out.</p>".to_owned(),
    }

    let figures = stages.iter().map(Stage::html).collect::<String>() + &absent;
    // The first stage gives the verdict, whether it is drawn or not.
    let kept = stages.iter().enumerate().filter(|(at, stage)| *at == 0 || stage.is_drawn());
    let data = json!({
        "unit": automaton.alphabet.unit().to_string(),
        "words": automaton.alphabet.words(),
        "stages": kept.map(|(_, stage)| stage.data()).collect::<Vec<_>>(),
        "subsets": subsets,
        "rounds": rounds,
        "samples": samples::samples(&stages[stages.len() - 1].automaton, limits),
    });
    // Without a `<`, no name can end the script or open a comment in it.
    let data = data.to_string().replace('<', r"\u003c");
    let field = match automaton.is_scanner() {
        true => {
            r#"Text <textarea id="word" rows="3" spellcheck="false" autocapitalize="off" autocomplete="off"></textarea>"#
        }
        false => {
            r#"Word <input id="word" type="text" spellcheck="false" autocapitalize="off" autocomplete="off">"#
        }
    };
    let mut template = Template::default();
    template.fill("title", xml(title));
    template.fill("style", STYLE);
    template.fill("field", field);
    template.fill("figures", figures);
    template.fill("data", data);
    template.fill("script", SCRIPTS.concat());
    let mut page = String::new();
    template.substitute(TEMPLATE, &mut page);
    Ok(out.write_all(page.as_bytes())?)
}
