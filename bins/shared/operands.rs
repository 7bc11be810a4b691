//! Several automata on one command line: files and `-e` patterns, in the order given.

use clap::{ArgMatches, Args, Command, FromArgMatches};
use statepipe_common::algorithms::restrict;
use statepipe_common::regex::{Options, Pattern, compile};
use statepipe_common::{Alphabet, Diagnostic, Nfa, Result, Unit};

use crate::{Filter, PatternFlags, Source};

#[derive(Args)]
struct Flags {
    /// An automaton, as JSON; - is standard input, which also stands for a missing first one
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<Source>,

    /// The automaton of a pattern, in place of a file
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    patterns: Vec<String>,

    #[command(flatten)]
    reading: PatternFlags,
}

enum Operand {
    File(Source),
    Pattern(String),
}

pub struct Operands {
    list: Vec<Operand>,
    reading: PatternFlags,
}

impl Operands {
    /// Reads `least` automata, or more if `more` allows it. `what` names the operation.
    pub fn read(
        mut self,
        filter: &Filter,
        what: &str,
        least: usize,
        more: bool,
    ) -> Result<Vec<Nfa>> {
        let is_stdin =
            |operand: &&Operand| matches!(operand, Operand::File(file) if file.is_stdin());
        let (given, from_stdin) = (self.list.len(), self.list.iter().filter(is_stdin).count());
        if given + 1 == least && from_stdin == 0 {
            self.list.insert(0, Operand::File(Source::default()));
        }
        if self.list.len() < least || self.list.len() > least && !more {
            let wanted = if least == 1 { "one automaton" } else { "two automata" };
            let or_more = if more { " or more" } else { "" };
            return Diagnostic::new(format!("{what} takes {wanted}{or_more}, and got {given}"))
                .help("each is a file, - for standard input, or -e PATTERN")
                .fail();
        }
        if from_stdin > 1 {
            return Diagnostic::new("standard input can hold only one of the automata")
                .help("give the others as files, or as <(command)")
                .fail();
        }
        let has_pattern = self.list.iter().any(|operand| matches!(operand, Operand::Pattern(_)));
        if !has_pattern && self.reading.needs_pattern() {
            let unused = Diagnostic::new(
                "-i, -w, --flags, --ascii, --search and --at-start change nothing, since there is no -e",
            );
            filter.warn(&unused.help("give them to re2nfa when it makes the automaton"));
        }
        self.list.iter().map(|operand| self.automaton(operand, filter)).collect()
    }

    pub fn options(&self) -> Result<Options> {
        self.reading.options()
    }

    /// The alphabet, for an operation that reads no automaton.
    pub fn alphabet_alone(&self) -> Result<Alphabet> {
        if !self.list.is_empty() {
            return Diagnostic::new("this operation takes no automaton")
                .help("leave it out")
                .fail();
        }
        let options = self.options()?;
        let default = if options.unit == Unit::Symbol { "a b" } else { "ab" };
        Alphabet::parse(options.alphabet.as_deref().unwrap_or(default), options.unit)
    }

    /// The operands, if they are two patterns.
    pub fn two_patterns(&self) -> Option<[Pattern<'_>; 2]> {
        let [Operand::Pattern(first), Operand::Pattern(second)] = &self.list[..] else {
            return None;
        };
        Some([first, second].map(|text| Pattern::new(text).within("-e")))
    }

    /// The operands, if they are two files.
    pub fn two_files(&self) -> Option<[&Source; 2]> {
        let [Operand::File(first), Operand::File(second)] = &self.list[..] else { return None };
        Some([first, second])
    }

    fn automaton(&self, operand: &Operand, filter: &Filter) -> Result<Nfa> {
        match operand {
            Operand::Pattern(text) => filter.warning(|warnings| {
                let patterns = [Pattern::new(text).within("-e")];
                compile(&patterns, &self.reading.options()?, &filter.limits, warnings)
            }),
            Operand::File(source) => {
                let nfa = filter.read(source)?.into_nfa();
                match &self.reading.alphabet {
                    Some(text) => restrict(&nfa, &Alphabet::parse(text, nfa.alphabet().unit())?),
                    None => Ok(nfa),
                }
            }
        }
    }
}

// The derived parser would lose the order between files and patterns.
impl FromArgMatches for Operands {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let Flags { files, patterns, reading } = Flags::from_arg_matches(matches)?;
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let mut list: Vec<_> =
            positions("files").zip(files.into_iter().map(Operand::File)).collect();
        list.extend(positions("patterns").zip(patterns.into_iter().map(Operand::Pattern)));
        list.sort_by_key(|&(position, _)| position);
        Ok(Self { list: list.into_iter().map(|(_, operand)| operand).collect(), reading })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|operands| *self = operands)
    }
}

impl Args for Operands {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}
