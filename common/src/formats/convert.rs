//! Reading and writing any [`Format`].

use std::io::Write;

use super::context::{Context, ReadOptions, roles_are_fixed};
use super::detect::wrong_kind;
use super::format::Format;
use super::twins::twins;
use super::{att, drawing, grammar, jflap, json, mata, table, timbuk, typed};
use crate::automaton::{Automaton, Diagnostic, Limits, Result};
use crate::draw::{mermaid, tikz};
use crate::text::{markup, maths};

/// What a reader holds for each byte of text, if it keeps only the edges, and if it first makes a
/// tree or a grid of the whole.
const TERSE_GROWTH: usize = 4;
const TREE_GROWTH: usize = 16;

/// Reads an automaton. Whatever had to be assumed is added to `warnings`.
pub fn read(
    text: &str,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Automaton> {
    let format = options.format.or_else(|| Format::detect(text));
    let is_terse = matches!(
        format,
        Some(Format::Json | Format::Att | Format::Foma | Format::Mata | Format::Timbuk)
    );
    let growth = if is_terse { TERSE_GROWTH } else { TREE_GROWTH };
    limits.check_memory(text.len().saturating_mul(growth))?;
    let has_roles = !options.start.is_empty() || !options.accept.is_empty();
    let context = &mut Context { options, limits, warnings };
    let nfa = match format.ok_or_else(|| wrong_kind(text, "in a known format"))? {
        Format::Json => return json::read_with(text, context),
        Format::Att | Format::Foma | Format::Mata | Format::Timbuk if has_roles => {
            return roles_are_fixed().fail();
        }
        Format::Jflap => jflap::read(text, context)?,
        Format::Table | Format::Markdown | Format::Csv => table::read(text, context)?,
        Format::Att | Format::Foma => att::read(text, context).map_err(|error| {
            let is_guess = options.format.is_none()
                && text.split_whitespace().all(|it| it.parse::<u64>().is_ok());
            error.map(|it| if is_guess { bare_numbers() } else { it })
        })?,
        Format::Mata => mata::read(text, context)?,
        Format::Timbuk => timbuk::read(text, context)?,
        Format::Mermaid => drawing::mermaid::read(text, context)?,
        Format::Tikz => drawing::tikz::read(text, context)?,
        Format::Text => typed::text::read(text, context)?,
        Format::Grammar => grammar::read(text, context)?,
    };
    if !is_terse {
        warnings.extend(twins(&nfa));
    }
    Ok(Automaton::classify(nfa))
}

fn bare_numbers() -> Diagnostic {
    Diagnostic::new("the format of the input is unknown; it has only numbers")
        .help("label its parts, as in `start: 0`, `accept: 2` and `0 --a--> 1`")
        .help("--from att says what keeps it from being OpenFst's text")
}

/// Writes an automaton, or says why `format` cannot hold it. What is lost is added to `warnings`.
pub fn write(
    automaton: &Automaton,
    format: Format,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    if automaton.is_scanner() && !matches!(format, Format::Json | Format::Mermaid | Format::Tikz) {
        warnings.push(Diagnostic::new(
            "this format has no place for the scanner's rules; only its language is written",
        ));
    }
    match format {
        Format::Json => Ok(json::write(automaton, out)?),
        Format::Jflap => jflap::write(automaton, limits, out),
        Format::Table | Format::Markdown | Format::Csv => {
            table::write(automaton, format, limits, warnings, out)
        }
        Format::Att => att::write(automaton, att::Reader::OpenFst, limits, warnings, out),
        Format::Foma => att::write(automaton, att::Reader::Foma, limits, warnings, out),
        Format::Mata => mata::write(automaton, limits, warnings, out),
        Format::Mermaid => {
            mermaid::write(automaton, out)?;
            Ok(drawing::comments::write(automaton, "  %%", str::to_owned, out)?)
        }
        Format::Tikz => write_tikz(automaton, false, out),
        Format::Grammar => grammar::write(automaton, limits, out),
        Format::Text => Diagnostic::new("labelled text is only read")
            .help("--to table is the nearest format")
            .fail(),
        Format::Timbuk => {
            Diagnostic::new("Timbuk is only read").help("--to mata is the nearest format").fail()
        }
    }
}

/// Writes TikZ. With `has_key` the states have letters, and their names are listed under the picture.
pub fn write_tikz(automaton: &Automaton, has_key: bool, out: &mut dyn Write) -> Result<()> {
    tikz::write(automaton, has_key, out)?;
    let as_read = |label: &str| maths::plain(&markup::latex(label));
    Ok(drawing::comments::write(automaton, "%", as_read, out)?)
}
