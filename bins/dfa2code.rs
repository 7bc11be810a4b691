//! `dfa2code`: a DFA as source code.

use clap::Parser;
use statepipe::{Filter, Input, Status, choice};
use statepipe_common::codegen::{self, Language, Options, Style};
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = r#"Examples:
  re2nfa '[0-9]+' | nfa2dfa | dfamin | dfa2code --lang rust --prefix number
  printf '%%%%\n[a-z]+ WORD\n.|\\n skip\n' | lex2nfa | nfa2dfa | dfamin | dfa2code --main -o words.c"#;

/// Write a DFA as a scanner, or as a function that matches
///
/// The result is one file with no dependencies. It reads bytes; characters are read as UTF-8.
#[derive(Parser)]
#[command(name = "dfa2code", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// The language to write [default: by the extension of -o, else c]
    #[arg(long, value_parser = choice::<Language>())]
    lang: Option<Language>,

    /// How C and Rust hold the automaton [default: the faster]
    #[arg(long, value_parser = choice::<Style>())]
    style: Option<Style>,

    /// Begin every name with NAME
    #[arg(long, value_name = "NAME")]
    prefix: Option<String>,

    /// Add a program that reads standard input, prints what fasim prints, and takes -c
    #[arg(long)]
    main: bool,

    /// Let a scanner give the line and the column of each token
    #[arg(long)]
    positions: bool,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let mut options = Options::default();
    options.positions = args.positions;
    options.language = match (args.lang, filter.output_extension().as_deref()) {
        (Some(language), _) => language,
        (None, Some("rs")) => Language::Rust,
        (None, Some("py")) => Language::Python,
        (None, _) => filter.check_extension("C", &[]).map(|()| Language::C)?,
    };
    options.style = args.style;
    options.prefix = args.prefix;
    options.main = args.main;

    let dfa = filter.read_dfa(&args.input)?;
    if args.positions && !dfa.is_scanner() {
        return Diagnostic::new("--positions would do nothing, since this DFA gives no tokens")
            .help("leave it out, or make a scanner with lex2nfa")
            .fail();
    }
    let text = codegen::write(&dfa, &options, &filter.limits)?;
    filter.write(|out| Ok(out.write_all(text.as_bytes())?))?;
    Ok(Status::Yes)
}
