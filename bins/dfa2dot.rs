//! `dfa2dot`: drawing an automaton.

use std::ffi::OsString;

use clap::Parser;
use statepipe::graphviz::{self, Type};
use statepipe::{Filter, Input, Status, choice};
use statepipe_common::draw::dot::{self, Direction, Options, Theme};
use statepipe_common::run::Trace;
use statepipe_common::{Automaton, Diagnostic, Result};

const EXAMPLES: &str = "Examples:
  re2nfa '(a|b)*abb' | dfa2dot --title Thompson
  re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2dot --trace aabb -o abb.svg
  re2nfa --search 'https?://[a-z]{2,8}' | nfa2dfa | dfamin | dfa2dot --compact
  re2nfa '(a|b)*a(a|b){9}' | nfa2dfa | dfa2dot --around 0 --depth 3 -Gdpi=200 -o part.png";

/// With more states, Graphviz takes minutes.
const SLOW_LAYOUT: usize = 300;

/// Draw an NFA or a DFA with Graphviz
///
/// Writes DOT, which dot2fa reads back, or with -T a finished picture.
#[derive(Parser)]
#[command(name = "dfa2dot", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// What to write; all but dot need Graphviz [default: by the extension of -o, else dot]
    #[arg(short = 'T', long = "type", value_name = "TYPE")]
    kind: Option<Type>,

    /// Draw fewer arrows: with default transitions, chains of states as one arrow, and names for long classes
    #[arg(long)]
    compact: bool,

    /// Colour the path of WORD, and number its steps
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    trace: Option<OsString>,

    /// Put a heading above the picture
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    /// The direction in which the picture reads
    #[arg(long, default_value = "LR", ignore_case = true, value_parser = choice::<Direction>())]
    rankdir: Direction,

    /// The colours
    #[arg(long, default_value = "light", value_parser = choice::<Theme>())]
    theme: Theme,

    /// Leave out the states from which nothing is accepted
    #[arg(long)]
    hide_dead: bool,

    /// Put letters in the states, and their names in a key beside them
    #[arg(long)]
    key: bool,

    /// Draw only the states near this one
    #[arg(long, value_name = "STATE")]
    around: Option<String>,

    /// How many edges away from --around to go
    #[arg(long, value_name = "N", default_value_t = 2, requires = "around")]
    depth: usize,

    /// Set an attribute of the graph, as dot does
    #[arg(short = 'G', value_name = "NAME=VALUE")]
    graph: Vec<String>,

    /// Set an attribute of all states
    #[arg(short = 'N', value_name = "NAME=VALUE")]
    node: Vec<String>,

    /// Set an attribute of all edges
    #[arg(short = 'E', value_name = "NAME=VALUE")]
    edge: Vec<String>,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let automaton = filter.read(&args.input)?;
    let options = args.options(&automaton, filter)?;
    let draw = |out: &mut dyn std::io::Write| {
        let drawn = dot::write(&automaton, &options, out)?;
        let hint = "--compact draws the same automaton with fewer arrows";
        if drawn > SLOW_LAYOUT {
            let slow = Diagnostic::new(format!("Graphviz will be slow to lay out {drawn} states"));
            let slow = slow.help("--around STATE --depth N draws a part");
            filter.warn(&if args.compact { slow } else { slow.help(hint) });
        } else if !args.compact && options.is_tangle(&automaton) {
            filter.warn(
                &Diagnostic::new("the picture has many arrows, and may be hard to read").help(hint),
            );
        }
        Ok(())
    };
    match args.kind.map_or_else(|| Type::implied(filter), Ok)? {
        Type::Dot => filter.write(draw)?,
        picture => graphviz::render(picture, draw, filter)?,
    }
    Ok(Status::Yes)
}

impl Args {
    fn options(&self, automaton: &Automaton, filter: &Filter) -> Result<Options> {
        let attributes = |settings: &[String]| {
            let parts = settings.iter().map(|text| text.split_once('=').unwrap_or((text, "true")));
            parts.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
        };
        let mut options = Options::default();
        options.title.clone_from(&self.title);
        options.direction = self.rankdir;
        options.theme = self.theme;
        options.hide_dead = self.hide_dead;
        options.key = self.key;
        options.compact = self.compact;
        if let Some(name) = &self.around {
            options.around = Some((automaton.state(name)?, self.depth));
        }
        if let Some(word) = &self.trace {
            options.trace = Some(Trace::new(automaton, word.as_encoded_bytes(), &filter.limits)?);
        }
        options.graph = attributes(&self.graph);
        options.node = attributes(&self.node);
        options.edge = attributes(&self.edge);
        Ok(options)
    }
}
