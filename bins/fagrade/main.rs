//! `fagrade`: a class's answers against a reference.

mod drawing;
mod files;
mod grade;
mod read;
mod report;
mod tables;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use statepipe::{Filter, Labels, Source, Status};
use statepipe_common::{Diagnostic, Error, Result};

use grade::Grader;
use read::Reader;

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
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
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
    #[arg(long, default_value = "textbook")]
    syntax: SyntaxName,

    /// The symbols of the exercise, written as ab or [a-z] [default: those of the reference]
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    alphabet: Option<String>,

    /// In a JFLAP file, take 0,1 for two transitions
    #[arg(long)]
    split_commas: bool,

    #[command(flatten)]
    labels: Labels,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Requirement {
    /// A DFA, which may lack moves
    Dfa,
    /// A DFA with a move for every state and symbol
    Complete,
    /// A DFA with the fewest states; it may have a dead state if it is complete
    Minimal,
    /// A pattern
    Regex,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    /// As in books, with ∪ or | for union
    Textbook,
    /// The same, with + for union
    Jflap,
    /// The default syntax of re2nfa
    Regex,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let is_pattern = |it: &Requirement| *it == Requirement::Regex;
    if args.require.iter().any(is_pattern)
        && (args.at_most.is_some() || !args.require.iter().all(is_pattern))
    {
        return Diagnostic::new("no answer is both a pattern and an automaton")
            .help("give --require regex alone")
            .fail();
    }
    let mut reader = Reader::new(&args, filter);
    let reference = reader.reference(&args.reference)?;
    let paths = files::find(&args.answers, [args.reference.path(), filter.output_path()])?;
    if paths.is_empty() && !args.gradescope {
        return Diagnostic::new("there is no answer in the folders")
            .help("name a folder that has files")
            .fail();
    }
    let has_flag = args.html || args.json || args.gradescope;
    let extension = filter.output_extension().filter(|_| !has_flag).unwrap_or_default();
    let is_html = args.html || extension == "html";
    let is_json = args.json || extension == "json" || extension == "jsonl";
    let mut grader = Grader::new(&reference, &args, &reader.limits);
    let mut report = is_html
        .then(|| report::Report::new(&reference, &args.reference.name(), filter))
        .transpose()?;
    let mut grades = Vec::new();
    for path in &paths {
        filter.progress(grades.len(), &format!("of {} answers", paths.len()));
        let source = Source::from(path.clone().into_os_string());
        let answer = reader.answer(&source);
        // What is wrong with this machine is no fault of the answer.
        if let Err(error @ Error::Io(_)) = answer.reading {
            return Err(error);
        }
        let grade = grader.grade(source.name(), &answer);
        if let Some(report) = &mut report {
            report.add(&grade, &answer);
        }
        grades.push(grade);
    }
    match report {
        Some(report) => filter.write(|out| Ok(report.write(&grades, out)?))?,
        None if is_json => filter.write(|out| Ok(tables::write_json(&grades, out)?))?,
        None if args.gradescope => {
            filter.write(|out| Ok(tables::write_gradescope(&grades, out)?))?
        }
        None => filter.write_csv(&tables::csv(&grades)?)?,
    }
    Ok(Status::Yes)
}
