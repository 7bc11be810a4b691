//! Writing a file for JFLAP 7.

use std::io::Write;

use super::xml::AS_WRITTEN;
use crate::automaton::{
    Alphabet, Diagnostic, Limits, Nfa, Remedy, Result, Symbol, SymbolSet, Unit, hint,
};
use crate::draw::layout::places;
use crate::formats::spelling::check_spelled_out;
use crate::text::caption::is_epsilon;
use crate::text::markup::xml;
use crate::text::{quote, show};

/// Distances in pixels.
const MARGIN: usize = 80;
const COLUMN: usize = 140;
const HALF_ROW: usize = 55;

/// JFLAP draws straight edges, so the columns rise and fall to let a long one pass.
const WAVE: [usize; 6] = [80, 0, 0, 80, 160, 160];

fn fits_xml(letter: char) -> bool {
    !matches!(letter, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

fn letter(symbol: Symbol, alphabet: &Alphabet) -> Result<char> {
    let text = crate::text::spell(&[symbol], alphabet);
    let letter = match alphabet.unit() {
        Unit::Symbol => alphabet.word(symbol).parse().ok(),
        _ => str::from_utf8(&text).ok().and_then(|text| text.parse().ok()),
    };
    let help = match letter {
        Some('[') => {
            hint![
                "JFLAP takes any label with [ for a range; leave it out of the alphabet, or use ",
                Remedy::To.with("table")
            ]
        }
        Some(letter) if fits_xml(letter) => return Ok(letter),
        _ => {
            hint![
                "JFLAP reads one character at a time, and no control characters; narrow the alphabet, or use ",
                Remedy::To.with("table")
            ]
        }
    };
    Diagnostic::new(format!("JFLAP cannot hold the symbol {}", quote(&text))).help(help).fail()
}

/// A read for each symbol. JFLAP's ranges will not do: it takes no empty move after one, and when
/// it compares automata it takes one for a single symbol.
fn reads(set: &SymbolSet, alphabet: &Alphabet) -> Result<Vec<String>> {
    set.iter().map(|symbol| Ok(xml(&letter(symbol, alphabet)?.to_string()))).collect()
}

pub(in crate::formats) fn write(nfa: &Nfa, limits: &Limits, out: &mut dyn Write) -> Result<()> {
    check_spelled_out(nfa, "JFLAP", limits)?;
    let mut reads =
        nfa.labels.iter().map(|set| reads(set, &nfa.alphabet)).collect::<Result<Vec<_>>>()?;
    reads[0].push(String::new());
    // JFLAP has one initial state, so several starts get a new one in front.
    let added = (nfa.starts.len() > 1).then_some(nfa.state_count());

    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>fa</type>\n\t<automaton>"
    )?;
    if reads.iter().flatten().any(|read| is_epsilon(read) || read == "Σ") {
        writeln!(out, "\t\t{AS_WRITTEN}")?;
    }
    let mut state = |id: usize,
                     name: &str,
                     (column, half_row): (usize, usize),
                     initial: bool,
                     accepts: bool| {
        let name = if name.chars().all(fits_xml) { xml(name) } else { xml(&show(name)) };
        let x = MARGIN + COLUMN * column;
        let y = MARGIN + HALF_ROW * half_row + WAVE[column % WAVE.len()];
        let roles = [(initial, "\t\t\t<initial/>\n"), (accepts, "\t\t\t<final/>\n")]
            .map(|(has, tag)| if has { tag } else { "" })
            .concat();
        writeln!(
            out,
            "\t\t<state id=\"{id}\" name=\"{name}\">\n\t\t\t<x>{x}.0</x>\n\t\t\t<y>{y}.0</y>\n{roles}\t\t</state>"
        )
    };
    for (id, place) in nfa.states().zip(places(nfa)) {
        let name = if nfa.has_names() { nfa.name(id).into_owned() } else { format!("q{}", id.0) };
        let place = (place.column + usize::from(added.is_some()), place.half_row);
        state(id.index(), &name, place, nfa.starts == [id], nfa.is_accepting(id))?;
    }
    if let Some(id) = added {
        state(id, "start", (0, 0), true, false)?;
    }

    let mut transition = |from: usize, read: &str, to: usize| {
        writeln!(
            out,
            "\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{to}</to>\n\t\t\t<read>{read}</read>\n\t\t</transition>"
        )
    };
    for (from, edge) in nfa.all_edges() {
        for read in &reads[edge.label] {
            transition(from.index(), read, edge.to.index())?;
        }
    }
    if let Some(id) = added {
        for start in &nfa.starts {
            transition(id, "", start.index())?;
        }
    }
    Ok(writeln!(out, "\t</automaton>\n</structure>")?)
}
