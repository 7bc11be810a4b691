//! `fagen`: the words of an automaton.

use std::io::Write;
use std::ops::Bound;

use clap::Parser;
use statepipe::{Filter, Input, Status};
use statepipe_common::algorithms::{UnaryOp, Words};
use statepipe_common::text::{json_text, quote, spell};
use statepipe_common::{Alphabet, Diagnostic, Nfa, Result, Symbol};

const EXAMPLES: &str = "Examples:
  re2nfa '(a|b)*abb' | fagen -n 5
  re2nfa '\\w+@\\w+\\.com' | fagen --random --seed 7 --length 16 --printable
  re2nfa '(a|b)*abb' | fagen --rejected --alphabet ab
  re2nfa '[0-9]{30}' | fagen --count";

/// List, sample or count the words of an automaton
///
/// Words come one to a line, shortest first and then in order.
#[derive(Parser)]
#[command(name = "fagen", after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    input: Input,

    /// Stop after N words [default: 10; with --cover, all]
    #[arg(short, long, value_name = "N")]
    number: Option<usize>,

    /// Go on while there are words
    #[arg(long, conflicts_with = "number")]
    all: bool,

    /// Keep to words of at least N symbols
    #[arg(long, value_name = "N")]
    min_length: Option<usize>,

    /// Keep to words of at most N symbols
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,

    /// Keep to words of N symbols
    #[arg(long, value_name = "N", conflicts_with_all = ["min_length", "max_length"])]
    length: Option<usize>,

    /// Draw a length, and then a word uniformly among those of that length
    #[arg(long)]
    random: bool,

    /// With --random, never repeat a word
    #[arg(long, requires = "random")]
    distinct: bool,

    /// The seed for --random; one seed always gives the same words
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    seed: u64,

    /// Print how many words there are, or "infinite"
    #[arg(long, conflicts_with_all = ["number", "random"])]
    count: bool,

    /// Give a few words that between them take every transition
    #[arg(long, conflicts_with_all = ["count", "random", "min_length", "max_length", "length"])]
    cover: bool,

    /// Take the words outside the language, over its alphabet or else the whole unit
    #[arg(long)]
    rejected: bool,

    /// Keep to these symbols, written as ab or [a-z]
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    alphabet: Option<String>,

    /// Keep to readable characters; a class as wide as . or \w keeps to ASCII
    #[arg(long)]
    printable: bool,

    /// End words with NUL and not with a line feed
    #[arg(short = 'z', long)]
    null: bool,

    /// Print each word as a JSON string on a line
    #[arg(long, conflicts_with = "null")]
    json: bool,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let nfa = args.language(filter)?;
    let words = Words::new(&nfa, args.lengths()?, &filter.limits);
    if args.count {
        return match words.count()? {
            Some(number) => filter.answer(number, Status::Yes),
            None => filter.answer(if args.json { "\"infinite\"" } else { "infinite" }, Status::Yes),
        };
    }
    let mut left = args.number.unwrap_or(if args.all || args.cover { usize::MAX } else { 10 });
    filter.write(|out| {
        let mut write = |word: &[Symbol]| args.write(word, nfa.alphabet(), out);
        if args.cover {
            for word in Words::covering(&nfa).take(left) {
                write(&word)?;
            }
        } else if args.random && !args.distinct {
            for word in words.sample(args.seed)?.take(left) {
                write(&word)?;
            }
        } else if left > 0 {
            let visit = |word: &[Symbol]| {
                left -= 1;
                write(word)?;
                Ok(left > 0)
            };
            if args.distinct {
                words.sample_distinct(args.seed, visit)?;
            } else {
                words.visit(visit)?;
            }
        }
        Ok(())
    })?;
    Ok(Status::Yes)
}

impl Args {
    fn language(&self, filter: &Filter) -> Result<Nfa> {
        let mut nfa = filter.read(&self.input)?.into_nfa();
        if let Some(text) = &self.alphabet {
            nfa = nfa.restrict(&Alphabet::parse(text, nfa.alphabet().unit())?)?;
        }
        if self.rejected {
            nfa = UnaryOp::Complement.apply(&nfa, &filter.limits)?;
        }
        if !self.printable {
            return Ok(nfa);
        }
        let readable = nfa.printable();
        if readable.accepts_nothing() && !nfa.accepts_nothing() {
            let warning = Diagnostic::new("--printable has left out every word");
            filter.warn(&warning.help("--json shows words with any characters"));
        }
        Ok(readable)
    }

    fn lengths(&self) -> Result<(Bound<usize>, Bound<usize>)> {
        let min = self.length.or(self.min_length).unwrap_or(0);
        let max = self.length.or(self.max_length);
        if max.is_some_and(|max| max < min) {
            return Diagnostic::new("--min-length is greater than --max-length").fail();
        }
        Ok((Bound::Included(min), max.map_or(Bound::Unbounded, Bound::Included)))
    }

    fn write(&self, word: &[Symbol], alphabet: &Alphabet, out: &mut dyn Write) -> Result<()> {
        if self.json {
            return Ok(writeln!(
                out,
                "{}",
                serde_json::Value::from(json_text(&spell(word, alphabet)))
            )?);
        }
        let (mut text, end) = (spell(word, alphabet), if self.null { b'\0' } else { b'\n' });
        if text.contains(&end) {
            return Diagnostic::new(format!("the word {} would be read as two", quote(&text)))
                .help("--json carries any word, -z those with line feeds, and --printable leaves them out")
                .fail();
        }
        text.push(end);
        Ok(out.write_all(&text)?)
    }
}
