//! From lines of tokens to an automaton.

use hashbrown::HashSet;

use super::bits::{self, Bits};
use super::formula;
use super::states::States;
use super::tokens::{Lines, Token};
use crate::automaton::{Alphabet, Diagnostic, LabelId, Limits, Nfa, Result, SymbolSet};
use crate::formats::job::ReadJob;
use crate::formats::raw::{Meaning, RawAutomaton};
use crate::formats::spelling::{read_field, stated_unit};
use crate::text::Atom;
use crate::text::codes::decode;

/// The label that is always the empty move.
const EPSILON: &str = "()";

struct Reader<'a> {
    text: &'a str,
    limits: &'a Limits,
    raw: RawAutomaton,
    starts: States,
    accepts: States,
    epsilons: HashSet<String>,
    /// Only for `@NFA-bits`.
    bits: Option<Bits<'a>>,
    /// What each formula stands for, by its label, and how many bytes all of them take.
    sets: Vec<SymbolSet>,
    set_bytes: usize,
}

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let mut lines = Lines::new(text);
    let mut tokens = Vec::new();
    lines.take(false, &mut tokens)?;
    let has_bits = header(&tokens, text)?;
    let mut reader = Reader {
        text,
        limits: job.limits,
        raw: RawAutomaton::new(job.options.unit.or_else(|| stated_unit(text))),
        starts: States::default(),
        accepts: States::default(),
        epsilons: job.options.epsilon.iter().cloned().collect(),
        bits: has_bits.then(|| Bits::new(text)),
        sets: Vec::new(),
        set_bytes: 0,
    };
    let mut has_initial = false;
    while lines.take(has_bits, &mut tokens)? {
        let first = tokens[0].bare();
        has_initial |= first == "%Initial" && tokens.len() > 1;
        if first.starts_with('@') {
            return reader.error(
                "a second automaton begins here",
                &tokens[0],
                "keep one to a file",
            );
        } else if first.starts_with('%') {
            reader.key(&tokens, lines.number, job)?;
        } else {
            reader.transition(&tokens, lines.number)?;
        }
    }
    if !has_initial {
        return Diagnostic::new("there is no initial state").help("list one after %Initial").fail();
    }
    reader.finish(job)
}

/// Whether the first line announces formulas over bits.
fn header(tokens: &[Token], text: &str) -> Result<bool> {
    let first = tokens.first().map_or(text, |token| token.text);
    match (first, tokens.len()) {
        ("@NFA" | "@NFA-explicit" | "@DFA" | "@DFA-explicit", 1) => Ok(false),
        ("@NFA-bits" | "@DFA-bits", 1) => Ok(true),
        _ => Diagnostic::new("only Mata's NFAs on symbols or bits are read")
            .at_part(text, first)
            .help("the file must begin with @NFA-explicit or @NFA-bits")
            .fail(),
    }
}

impl<'a> Reader<'a> {
    fn error<T>(&self, what: &str, token: &Token, help: &str) -> Result<T> {
        Diagnostic::new(what).at_part(self.text, token.text).help(help).fail()
    }

    fn key(&mut self, tokens: &[Token], line: usize, job: &mut ReadJob) -> Result<()> {
        let values = &tokens[1..];
        match tokens[0].text {
            "%Initial" => {
                self.starts = self.states(values)?.union(std::mem::take(&mut self.starts))
            }
            "%Final" => {
                self.accepts = self.states(values)?.union(std::mem::take(&mut self.accepts))
            }
            "%States" | "%States-enum" => {
                for state in values {
                    self.raw.state(&state.name());
                }
            }
            "%Alphabet" | "%Alphabet-enum" if self.bits.is_some() => {}
            "%Alphabet" | "%Alphabet-enum" => {
                self.raw.declares_labels = true;
                for symbol in values {
                    self.raw.label(&symbol.field(), line);
                }
            }
            "%Epsilon" if self.bits.is_some() => {
                let what = "a formula over bits cannot be an empty move";
                return self.error(what, &tokens[0], "remove the empty moves");
            }
            "%Epsilon" => self.epsilons.extend(values.iter().map(|it| decode(&it.field()))),
            "%Alphabet-auto" | "%Alphabet-marked" | "%Alphabet-numbers" | "%Alphabet-chars"
            | "%States-auto" | "%States-marked" | "%Name" => {}
            key => {
                let readings = format!("the key {key} may be a remark, or a part of the automaton");
                job.doubt(line, readings, "fix its spelling, or put # in front of it");
            }
        }
        Ok(())
    }

    fn states(&mut self, tokens: &[Token]) -> Result<States> {
        if tokens.is_empty() {
            return Ok(States::default());
        }
        match States::of(&formula::parse(tokens, true, self.text)?, &mut self.raw) {
            Some(states) => Ok(states),
            None => self.error(
                "the formula asks for several states at once, as in an alternating automaton",
                &tokens[0],
                "list the states, or join them with |",
            ),
        }
    }

    fn transition(&mut self, tokens: &[Token], line: usize) -> Result<()> {
        let (from, label, to) = match (tokens, self.bits.is_some()) {
            ([from, symbol, to], false) => (from, self.raw.label(&symbol.field(), line), to),
            ([from, formula @ .., and, to], true) if and.bare() == "&" && !formula.is_empty() => {
                (from, self.formula(formula, line)?, to)
            }
            ([from, formula @ .., to], true) if !formula.is_empty() && to.bare() != ")" => {
                (from, self.formula(formula, line)?, to)
            }
            _ => {
                let help = "write `from symbol to`; a formula for the symbol needs @NFA-bits";
                return self.error("a transition has three parts", &tokens[0], help);
            }
        };
        let from = self.raw.state(&from.name());
        let to = self.raw.state(&to.name());
        self.raw.edge(from, label, to);
        Ok(())
    }

    /// A formula is evaluated only where it first appears.
    fn formula(&mut self, tokens: &[Token], line: usize) -> Result<LabelId> {
        let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let label = self.raw.label(&texts.join(" "), line);
        if let Some(bits) = &mut self.bits
            && label.index() == self.sets.len()
        {
            let set = bits.symbols(&formula::parse(tokens, false, self.text)?, self.limits)?;
            self.set_bytes += size_of_val(set.ranges());
            self.limits.check_memory(self.set_bytes)?;
            self.sets.push(set);
        }
        Ok(label)
    }

    fn finish(self, job: &mut ReadJob) -> Result<Nfa> {
        let Self { mut raw, epsilons, .. } = self;

        raw.starts = self.starts.list(raw.ids.len());
        raw.accepts = self.accepts.list(raw.ids.len());
        if self.bits.is_some() {
            let meaning = |symbols| Meaning { has_empty_move: false, symbols };
            let meanings: Vec<Meaning> = self.sets.into_iter().map(meaning).collect();
            return raw.build(
                Alphabet::default().declare(&bits::all_symbols()),
                &meanings,
                job.limits,
            );
        }
        let interpret = |label: &str| {
            let is_empty = label == EPSILON || epsilons.contains(&decode(label));
            // Brackets round a symbol only group it.
            let inner = label.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            let symbol = inner.filter(|inner| inner.chars().all(char::is_alphanumeric));
            Ok(vec![if is_empty { Atom::Empty } else { read_field(symbol.unwrap_or(label)) }])
        };
        raw.finish(interpret, job)
    }
}
