//! Reading and writing any [`Format`].

use std::io::Write;

use super::detect::{TextKind, unsupported};
use super::format::Format;
use super::job::{ReadJob, ReadOptions, roles_are_fixed};
use super::{att, drawing, grammar, jflap, json, mata, table, timbuk, typed};
use crate::automaton::{Automaton, Diagnostic, Error, Hint, Limits, Remedy, Result, hint};
use crate::draw::{mermaid, tikz};
use crate::explain::{self, Report};
use crate::text::{cite, markup, maths};

/// What a reader holds for each byte of text, if it keeps only the edges, and if it first makes a
/// tree or a grid of the whole.
const TERSE_GROWTH: usize = 4;
const TREE_GROWTH: usize = 16;

/// Reads an automaton. A file that has several readings is refused, and advice is added to `warnings`.
pub fn read(
    text: &str,
    options: &ReadOptions,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Automaton> {
    ReadJob::run(options, limits, warnings, None, |job| read_in(text, job))
}

impl Report {
    /// The role that [`read`] gives to each line of `text`, as far as it gets.
    pub fn reading(text: &str, options: &ReadOptions, limits: &Limits) -> Result<Self> {
        let mut roles = Vec::new();
        let result = ReadJob::run(options, limits, &mut Vec::new(), Some(&mut roles), |job| {
            read_in(text, job)
        });
        let format = options.format.or_else(|| Format::detect(text));
        let note = format.map(|format| format!("The file is taken as {}.", format.phrase()));
        let other = if result.is_ok() { "remark" } else { "none" };
        explain::reading(text, roles, other, Vec::from_iter(note), limits)
    }
}

/// The forms that people type have no mark by which to know them.
const TYPED: [Format; 4] = [Format::Text, Format::Table, Format::Grammar, Format::Att];

/// Detects the format, unless the options name one, and gives the text to its reader.
fn read_in(text: &str, job: &mut ReadJob) -> Result<Automaton> {
    if let Some(refusal) = unsupported(text) {
        return refusal.fail();
    }
    if let Some(format) = job.options.format {
        return read_as(format, text, job);
    }
    match Format::detect(text) {
        Some(format) => {
            read_as(format, text, job).map_err(|error| admit_guess(error, format, text))
        }
        None => no_format(text).fail(),
    }
}

fn forms_considered() -> Hint {
    let forms = TYPED.map(Format::phrase);
    hint![format!("the forms considered were {}; ", forms.join(", ")), Remedy::From, " picks one"]
}

/// The refusal of a text in which no format was detected.
fn no_format(text: &str) -> Diagnostic {
    let kind = TextKind::of(text, None);
    if kind == TextKind::Unknown
        && let Some(line) = typed::first_odd_line(text)
    {
        return Diagnostic::new(format!(
            "the format is unknown: {} fits no form",
            cite(&line.text)
        ))
        .on_line(line.number)
        .help(forms_considered());
    }
    kind.refusal("in a known format")
}

/// Adds to an `error` that the `format` was a guess, since the fault may lie there.
fn admit_guess(error: Error, format: Format, text: &str) -> Error {
    let Error::Invalid(diagnostic) = error else { return error };
    if format == Format::Att && text.split_whitespace().all(is_number) {
        return bare_numbers().into();
    }
    let is_typed = TYPED.contains(&format) || format == Format::Csv;
    if !is_typed || diagnostic.line().is_none() {
        return Error::Invalid(diagnostic);
    }
    let read_as = format!("it was read as {}", format.phrase());
    diagnostic.help(read_as).help(forms_considered()).into()
}

fn is_number(word: &str) -> bool {
    word.parse::<u64>().is_ok()
}

fn read_as(format: Format, text: &str, job: &mut ReadJob) -> Result<Automaton> {
    let is_terse =
        matches!(format, Format::Json | Format::Att | Format::Foma | Format::Mata | Format::Timbuk);
    let growth = if is_terse { TERSE_GROWTH } else { TREE_GROWTH };
    job.limits.check_memory(text.len().saturating_mul(growth))?;
    let nfa = match format {
        Format::Json => return json::read_with(text, job),
        Format::Mata | Format::Timbuk if job.options.has_roles() => {
            return roles_are_fixed().fail();
        }
        Format::Jflap => jflap::read(text, job)?,
        Format::Table | Format::Markdown | Format::Csv | Format::Latex => table::read(text, job)?,
        Format::Att | Format::Foma => att::read(text, job)?,
        Format::Mata => mata::read(text, job)?,
        Format::Timbuk => timbuk::read(text, job)?,
        Format::Mermaid => drawing::mermaid::read(text, job)?,
        Format::Tikz => drawing::tikz::read(text, job)?,
        Format::Text => typed::text::read(text, job)?,
        Format::Grammar => grammar::read(text, job)?,
    };
    Ok(Automaton::classify(nfa))
}

fn bare_numbers() -> Diagnostic {
    Diagnostic::new("the format of the input is unknown; it has only numbers")
        .help("label its parts, as in `start: 0`, `accept: 2` and `0 --a--> 1`")
        .help(hint![Remedy::From.with("att"), " says what keeps it from being OpenFst's text"])
}

/// The choices in [`write()`]. A [`Format`] alone stands for its defaults.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format.
    pub format: Format,
    /// In TikZ, put letters in the states, and their names in a key under the picture.
    pub key: bool,
}

impl From<Format> for WriteOptions {
    fn from(format: Format) -> Self {
        Self { format, ..Self::default() }
    }
}

/// Writes an automaton, or says why the format cannot hold it. Advice is added to `warnings`.
pub fn write(
    automaton: &Automaton,
    options: impl Into<WriteOptions>,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
    out: &mut dyn Write,
) -> Result<()> {
    let WriteOptions { format, key } = options.into();
    if automaton.is_scanner() && !matches!(format, Format::Json | Format::Mermaid | Format::Tikz) {
        return Diagnostic::new("this format has no place for the rules of a scanner")
            .help(hint![
                "put ",
                Remedy::Operation.with("reduce"),
                " in front to keep just its words; JSON and DOT keep the rules"
            ])
            .fail();
    }
    match format {
        Format::Json => Ok(automaton.write_json(out)?),
        Format::Jflap => jflap::write(automaton, limits, out),
        Format::Table | Format::Markdown | Format::Csv | Format::Latex => {
            table::write(automaton, format, limits, warnings, out)
        }
        Format::Att => att::write(automaton, att::Reader::OpenFst, limits, warnings, out),
        Format::Foma => att::write(automaton, att::Reader::Foma, limits, warnings, out),
        Format::Mata => mata::write(automaton, limits, warnings, out),
        Format::Mermaid => {
            mermaid::write(automaton, out)?;
            Ok(drawing::comments::write(automaton, "  %%", str::to_owned, out)?)
        }
        Format::Tikz => {
            tikz::write(automaton, key, out)?;
            let as_read = |label: &str| maths::plain(&markup::latex(label));
            Ok(drawing::comments::write(automaton, "%", as_read, out)?)
        }
        Format::Grammar => grammar::write(automaton, limits, out),
        Format::Text => typed::write(automaton, limits, warnings, out),
        Format::Timbuk => Diagnostic::new("Timbuk is only read")
            .help(hint![Remedy::To.with("mata"), " is the nearest format"])
            .fail(),
    }
}
