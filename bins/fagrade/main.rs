//! `fagrade`: a class's answers against a reference.

mod drawing;
mod files;

use std::path::PathBuf;

use clap::Parser;
use statepipe::graphviz::{Type, lay_out};
use statepipe::{Filter, Labels, Source, Status, choice, wording_for_class};
use statepipe_common::formats::ReadOptions;
use statepipe_common::grade::{Grader, Options, Requirement};
use statepipe_common::regex::Syntax;
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = r"Examples:
  mkdir -p class/ann class/bo && echo '(0|1)*01' > key.re
  echo '(1*0)⁺1' > class/ann/1.re && printf 'S -> 0S | 1S | 1\n' > class/bo/1.txt
  fagrade key.re class
  fagrade key.re class --require dfa --at-most 3 --json
  fagrade key.re class --html -o report.html";

/// Grade automata, grammars and patterns against a reference
///
/// Writes CSV with a verdict for each answer: right, wrong, unreadable, or check, with no score,
/// where it has several readings. A file may have any form that faconv or dot2fa reads, and one that ends in
/// .re is a pattern. It exits 0 if the grading is done, whatever the verdicts are.
#[derive(Parser)]
#[command(name = "fagrade", after_help = EXAMPLES)]
struct Args {
    /// The right answer; - is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    reference: Source,

    /// A file, or a folder that is searched to any depth
    #[arg(value_name = "ANSWER", required = true, value_hint = clap::ValueHint::AnyPath)]
    answers: Vec<PathBuf>,

    /// What an answer must be, beyond having the right language
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = choice::<Requirement>())]
    require: Vec<Requirement>,

    /// An answer must be an automaton of at most N states
    #[arg(long, value_name = "N")]
    at_most: Option<usize>,

    /// Write a line of JSON for each answer [default if -o ends in .json or .jsonl]
    #[arg(long, group = "format")]
    json: bool,

    /// Write Gradescope's results.json for one submission, with a score of at most 1
    #[arg(long, group = "format")]
    gradescope: bool,

    /// Write one report with pictures, which needs Graphviz [default if -o ends in .html]
    #[arg(long, group = "format")]
    html: bool,

    /// The syntax of .re files
    #[arg(long, default_value = "textbook", value_parser = choice::<Syntax>())]
    syntax: Syntax,

    /// The symbols of the exercise, written as ab or [a-z] [default: those of the reference]
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    alphabet: Option<String>,

    /// In a JFLAP file, take 0,1 for two transitions
    #[arg(long)]
    split_commas: bool,

    #[command(flatten)]
    labels: Labels,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let has_flag = args.html || args.json || args.gradescope;
    let extension = filter.output_extension().filter(|_| !has_flag).unwrap_or_default();
    let is_html = args.html || extension == "html";
    let is_json = args.json || extension == "json" || extension == "jsonl";

    // Progress is counted in answers, and not in states.
    let mut limits = filter.limits.clone();
    limits.progress = None;
    let read_dot = |text: &str, options: &ReadOptions| drawing::read(text, options, &limits);
    let lay_out = |dot: &[u8]| lay_out(Type::Svg, dot, filter);

    let mut options = Options::default();
    options.require = args.require;
    options.at_most = args.at_most;
    options.alphabet = args.alphabet;
    options.syntax = args.syntax;
    options.files = args.labels.options();
    options.files.split_commas = args.split_commas;
    options.wording = wording_for_class;
    options.read_dot = Some(&read_dot);
    if is_html {
        options.lay_out = Some(&lay_out);
    }
    let name = args.reference.name();
    let mut grader =
        args.reference.with_text(filter, |text| Grader::new(&name, text, options, &limits))?;

    let paths = files::find(&args.answers, [args.reference.path(), filter.output_path()])?;
    if paths.is_empty() && !args.gradescope {
        return Diagnostic::new("there is no answer in the folders")
            .help("name a folder that has files")
            .fail();
    }
    for (done, path) in paths.iter().enumerate() {
        filter.progress(done, &format!("of {} answers", paths.len()));
        let source = Source::from(path.clone().into_os_string());
        grader.grade(&source.name(), source.with_text(filter, |text| Ok(text.to_owned())))?;
    }

    if is_html {
        filter.write(|out| Ok(grader.write_html(out)?))?;
    } else if is_json {
        filter.write(|out| Ok(grader.write_json(out)?))?;
    } else if args.gradescope {
        filter.write(|out| Ok(grader.write_gradescope(out)?))?;
    } else {
        filter.write_csv(|out| Ok(grader.write_csv(out)?))?;
    }
    Ok(Status::Yes)
}
