//! `faconv`: other tools' formats.

use clap::Parser;
use statepipe::{Explain, Filter, Labels, Source, Status, Strict, choice};
use statepipe_common::explain::Report;
use statepipe_common::formats::{self, Format, WriteOptions};
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = r"Examples:
  re2nfa '(a|b)*abb' | nfa2dfa --names letters | faconv --to table
  printf '     0 1\n-> p p q\n*  q p q\n' | faconv | dfa2re
  echo 'S -> aS | b' | faconv | nfa2dfa --names letters | faconv --to grammar
  printf 'p a q\nq b p\n' | faconv --start p --accept p,q | dfa2re
  printf 'start: p\naccept: q\np a q\n' | faconv --explain --to text
  re2nfa 'ab*' | faconv --to jflap -o ab.jff && faconv ab.jff --to tikz
  re2nfa 'ab*' | faconv --to att --symbols ab.syms -o ab.att";

/// Convert an automaton from or to another format
///
/// A file that has several readings is refused, with the flag that picks one. --explain shows the role
/// given to each line. For DOT, see dot2fa and dfa2dot.
#[derive(Parser)]
#[command(name = "faconv", after_help = EXAMPLES)]
struct Args {
    /// The automaton, in any format that can be read; - is standard input
    #[arg(default_value = "-", value_hint = clap::ValueHint::FilePath)]
    file: Source,

    /// The format to read [default: detected]
    #[arg(long, value_name = "FORMAT", hide_possible_values = true, value_parser = choice::<Format>())]
    from: Option<Format>,

    /// The format to write [default: by the extension of -o, else json]
    #[arg(long, value_name = "FORMAT", value_parser = choice::<Format>())]
    to: Option<Format>,

    /// With --to tikz, put letters in the states, and their names in a key under the picture
    #[arg(long)]
    key: bool,

    /// OpenFst's symbol table: read if the input is att, and else written beside --to att
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    symbols: Option<Source>,

    /// The start state, in place of the file's
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    start: Vec<String>,

    /// The accepting states, in place of the file's
    #[arg(long, value_name = "STATE,...", allow_hyphen_values = true)]
    accept: Vec<String>,

    /// In a JFLAP file, take 0,1 for two transitions
    #[arg(long)]
    split_commas: bool,

    #[command(flatten)]
    labels: Labels,

    #[command(flatten)]
    strict: Strict,

    #[command(flatten)]
    explain: Explain,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(mut args: Args, filter: &Filter) -> Result<Status> {
    let mut options = args.labels.options();
    options.split_commas = args.split_commas;
    options.start.clone_from(&args.start);
    options.accept.clone_from(&args.accept);
    options.format = args.from;
    let automaton = filter.about(&args.file, |warnings| {
        args.file.with_any_text(filter, |text| {
            // Detection is left to the reader, unless the format matters before then.
            let format = || options.format.or_else(|| Format::detect(text));
            let is_att = (text.is_empty() || args.symbols.is_some())
                && matches!(format(), Some(Format::Att | Format::Foma));
            if text.is_empty() && !is_att {
                return Err(args.file.empty());
            }
            // foma and OpenFst write nothing for the empty language, but so does a stage that fails.
            if text.is_empty() && args.file.is_stdin() {
                let readings =
                    "empty input may be the empty language, or the stage before may have failed";
                return Diagnostic::ambiguous(readings)
                    .help("an empty file that is named is the empty language")
                    .fail();
            }
            if is_att && let Some(table) = args.symbols.take() {
                options.symbols = Some(table.with_text(filter, |text| Ok(text.to_owned()))?);
            }
            args.explain.show(filter, || Report::reading(text, &options, &filter.limits))?;
            let automaton = formats::read(text, &options, &filter.limits, warnings)?;
            args.strict.check(warnings).map(|()| automaton)
        })
    })?;

    let mut format = args.to.map_or_else(|| implied(filter), Ok)?;
    if args.symbols.is_some() && format != Format::Att {
        return Diagnostic::new(
            "--symbols is for the att format, which is neither read nor written",
        )
        .fail();
    }
    if args.key && format != Format::Tikz {
        return Diagnostic::new("--key is for TikZ pictures")
            .help("give --to tikz, or use dfa2dot --key")
            .fail();
    }
    // OpenFst needs a symbol table, so without one the text is for foma.
    if format == Format::Att && args.symbols.is_none() && options.symbols.is_none() {
        format = Format::Foma;
    }
    let mut writing = WriteOptions::from(format);
    writing.key = args.key;
    let limits = &filter.limits;
    filter.warning(|warnings| {
        if args.strict.is_on() {
            formats::write(&automaton, writing, limits, warnings, &mut std::io::sink())?;
            args.strict.check(warnings)?;
        }
        if format != Format::Csv {
            return filter.write(|out| formats::write(&automaton, writing, limits, warnings, out));
        }
        filter.write_csv(|out| formats::write(&automaton, writing, limits, warnings, out))
    })?;
    if let Some(table) = &args.symbols {
        filter.write_to(table.path(), |out| Ok(automaton.write_symbol_table(out)?))?;
    }
    Ok(Status::Yes)
}

fn implied(filter: &Filter) -> Result<Format> {
    Ok(match filter.output_extension().as_deref() {
        Some("jff" | "jflap") => Format::Jflap,
        Some("md") => Format::Markdown,
        Some("csv") => Format::Csv,
        Some("att") => Format::Att,
        Some("mata") => Format::Mata,
        Some("mmd") => Format::Mermaid,
        Some("tex") => Format::Tikz,
        _ => filter.check_extension("JSON", &[]).map(|()| Format::Json)?,
    })
}
