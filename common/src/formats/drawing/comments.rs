//! The comments in Mermaid and TikZ that keep what a picture does not show.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::graph::Drawing;
use super::roles::Roles;
use crate::automaton::{Named, Nfa, Result, Unit};
use crate::draw::arrows::arrows;
use crate::formats::job::ReadJob;
use crate::formats::labels::STAND_INS;
use crate::formats::spelling::{DoubtedSigns, unit_to_state};
use crate::text::codes::encode;
use crate::text::{Atom, caption};

#[derive(Default)]
pub(super) struct Comments {
    unit: Option<Unit>,
    accepts_nothing: bool,
    /// The symbols of an arrow, by its ends and its label.
    meanings: HashMap<[String; 3], String>,
}

impl Comments {
    pub fn add(&mut self, text: &str) {
        match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["unit:", unit] => self.unit = Unit::from_name(unit),
            ["accept:", "none"] => self.accepts_nothing = true,
            [from, to, label, "means", symbols] => {
                self.meanings.insert(
                    [from.into(), to.into(), caption::unquoted(label).unwrap_or_default()],
                    symbols.into(),
                );
            }
            _ => {}
        }
    }

    /// The automaton that `drawing` shows, with these comments.
    pub fn finish(self, mut drawing: Drawing, job: &mut ReadJob) -> Result<Nfa> {
        for arrow in &mut drawing.arrows {
            let [from, to] = [arrow.from, arrow.to].map(|node| drawing.ids.get(node).to_owned());
            arrow.label = arrow.label.trim().to_owned();
            job.assign(arrow.line, "transitions");
            if let Some(meaning) = self.meanings.get(&[from, to, arrow.label.clone()]) {
                arrow.label.clone_from(meaning);
            }
        }
        let roles = Roles::new(&drawing, job)?;
        roles.check(self.accepts_nothing)?;
        let mut raw = roles.automaton(&drawing, job);
        raw.unit = job.options.unit.or(self.unit);
        raw.keeps_order = true;
        raw.use_names_as_ids();
        let epsilon = job.options.epsilon.as_deref();
        raw.has_typed_labels = true;
        raw.check_finite()?;
        raw.finish(
            |label| {
                if label.is_empty() { Ok(vec![Atom::Empty]) } else { caption::read(label, epsilon) }
            },
            job,
        )
    }
}

/// Whether a reader may take `sign` for the empty move, or for a part of a label such as `a/0`,
/// which only a machine with output or memory has. A hyphen is left out, since ranges have one.
fn is_doubtful_sign(sign: char) -> bool {
    let is_stand_in = STAND_INS.iter().any(|stand_in| stand_in.starts_with(sign));
    (is_stand_in && sign.is_ascii_punctuation() && sign != '-') || "/;→>".contains(sign)
}

/// Writes what a picture of `nfa` does not show, so that it reads back: a label may be cut short, or
/// be a word such as "any". `as_read` says what becomes of a label on its way.
pub(in crate::formats) fn write(
    nfa: &Nfa,
    mark: &str,
    as_read: fn(&str) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    if let Some(unit) = unit_to_state(nfa) {
        writeln!(out, "{mark} unit: {unit}")?;
    }
    if nfa.accepting().next().is_none() {
        writeln!(out, "{mark} accept: none")?;
    }
    let signs = DoubtedSigns::new(nfa);
    for from in nfa.states() {
        for (arrow, to) in arrows(nfa, from) {
            let Some(symbols) = arrow.symbols else { continue };
            let label = as_read(&arrow.caption(&nfa.alphabet));
            let shown = label.strip_prefix("ε,").filter(|_| arrow.is_empty).unwrap_or(&label);
            let is_doubtful = shown.contains(is_doubtful_sign) && !shown.starts_with('[');
            if is_doubtful
                || signs.doubts(shown)
                || shown.trim() != shown
                || !caption::reads_back(shown, symbols, &nfa.alphabet)
            {
                let exact = arrow.text(|symbols| caption::exact(symbols, &nfa.alphabet));
                let label = encode(label.trim(), "%");
                writeln!(out, "{mark} s{} s{} '{label}' means {exact}", from.0, to.0)?;
            }
        }
    }
    Ok(())
}
