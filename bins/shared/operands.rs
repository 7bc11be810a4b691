//! Several automata on one command line: files and `-e` patterns, in the order given.

use std::borrow::Cow;

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};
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
    /// Those of its flags that are given, and say nothing about a stored automaton.
    pattern_flags: Vec<String>,
}

impl Operands {
    /// Reads `least` automata, or more if `more` allows it. `what` names the operation.
    pub fn read(
        &mut self,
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
        if self.patterns().is_empty() {
            self.refuse_pattern_flags(&[])?;
        }
        self.list.iter().map(|operand| self.automaton(operand, filter)).collect()
    }

    /// The `automata` that were read, with those of the patterns made anew under other `options`.
    pub fn reread<'a>(
        &self,
        automata: &'a [Nfa],
        options: &Options,
        filter: &Filter,
    ) -> Result<Vec<Cow<'a, Nfa>>> {
        let reread = |(operand, nfa): (&Operand, &'a Nfa)| match operand {
            Operand::File(_) => Ok(Cow::Borrowed(nfa)),
            Operand::Pattern(text) => {
                compile(&[argument(text)], options, &filter.limits, &mut Vec::new()).map(Cow::Owned)
            }
        };
        self.list.iter().zip(automata).map(reread).collect()
    }

    pub fn patterns(&self) -> Vec<Pattern<'_>> {
        let texts = self.list.iter().filter_map(|operand| match operand {
            Operand::Pattern(text) => Some(text),
            Operand::File(_) => None,
        });
        texts.map(|text| argument(text)).collect()
    }

    /// Whether a pattern matches no whole word, and so may be meant for a search, as `foo(?=\()` is.
    pub fn may_be_search(&self, automata: &[Nfa]) -> bool {
        let is_vacuous =
            |(operand, nfa)| matches!(operand, &Operand::Pattern(_)) && Nfa::accepts_nothing(nfa);
        !self.reading.has_mode() && self.list.iter().zip(automata).any(is_vacuous)
    }

    /// Those of the operands that are files, each with its automaton.
    pub fn files<'a>(&'a self, automata: &'a [Nfa]) -> impl Iterator<Item = (&'a Source, &'a Nfa)> {
        self.list.iter().zip(automata).filter_map(|(operand, nfa)| match operand {
            Operand::File(source) => Some((source, nfa)),
            Operand::Pattern(_) => None,
        })
    }

    fn refuse_pattern_flags(&self, except: &[&str]) -> Result<()> {
        let Some(flag) = self.pattern_flags.iter().find(|flag| !except.contains(&flag.as_str()))
        else {
            return Ok(());
        };
        Diagnostic::new(format!("{flag} would do nothing, since there is no pattern"))
            .help("leave it out, or give it to re2nfa where that makes the automaton")
            .fail()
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
        self.refuse_pattern_flags(&["--bytes", "--words"])?;
        let options = self.options()?;
        let default = if options.unit == Unit::Symbol { "a b" } else { "ab" };
        Alphabet::parse(options.alphabet.as_deref().unwrap_or(default), options.unit)
    }

    /// The operands, if they are two patterns.
    pub fn two_patterns(&self) -> Option<[Pattern<'_>; 2]> {
        let [Operand::Pattern(first), Operand::Pattern(second)] = &self.list[..] else {
            return None;
        };
        Some([argument(first), argument(second)])
    }

    /// The operands, if they are two files.
    pub fn two_files(&self) -> Option<[&Source; 2]> {
        let [Operand::File(first), Operand::File(second)] = &self.list[..] else { return None };
        Some([first, second])
    }

    fn automaton(&self, operand: &Operand, filter: &Filter) -> Result<Nfa> {
        match operand {
            Operand::Pattern(text) => filter.warning(|warnings| {
                compile(&[argument(text)], &self.reading.options()?, &filter.limits, warnings)
            }),
            Operand::File(source) => {
                let nfa = filter.read(source)?.into_nfa();
                match &self.reading.alphabet {
                    Some(text) => nfa.restrict(&Alphabet::parse(text, nfa.alphabet().unit())?),
                    None => Ok(nfa),
                }
            }
        }
    }
}

fn argument(text: &str) -> Pattern<'_> {
    Pattern::new(text).within("-e")
}

/// The flags of [`PatternFlags`] that are on the command line. `--alphabet` also cuts down a file.
fn given_pattern_flags(matches: &ArgMatches) -> Vec<String> {
    let mut given = Vec::new();
    for flag in PatternFlags::augment_args(Command::new("")).get_arguments() {
        let (id, long) = (flag.get_id().as_str(), flag.get_long().unwrap_or_default());
        if id != "alphabet" && matches.value_source(id) == Some(ValueSource::CommandLine) {
            let short = flag.get_short().map_or(String::new(), |short| format!(" (-{short})"));
            given.push(format!("--{long}{short}"));
        }
    }
    given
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
        let list = list.into_iter().map(|(_, operand)| operand).collect();
        Ok(Self { list, reading, pattern_flags: given_pattern_flags(matches) })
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
