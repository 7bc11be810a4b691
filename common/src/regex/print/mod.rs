//! Writing an automaton as a regular expression.

mod ere;

use crate::algorithms::eliminate::{eliminate, too_long};
use crate::algorithms::terms::{Count, Term, TermId, Terms};
use crate::automaton::{Alphabet, Diagnostic, Limits, Nfa, Result, Symbol, SymbolSet, Unit};
use crate::text::{escape, shortest_class};

/// The syntax of the expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// That of the `regex` crate.
    #[default]
    Regex,
    /// POSIX extended expressions, for tools that read lines. No class matches a line feed.
    Ere,
    /// Only `|`, `*`, `ε` and `∅`, and classes where they are large.
    Textbook,
    /// The same, with `+` for union and `!` for the empty word.
    Jflap,
}

/// The choices in [`write()`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The syntax.
    pub syntax: Syntax,
    /// The most characters that the expression may have.
    pub max_length: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { syntax: Syntax::default(), max_length: 1_000_000 }
    }
}

/// A short expression for the language of `nfa`. It is the same on every run.
pub fn write(
    nfa: &Nfa,
    options: Options,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let with_line_feed = |set: &SymbolSet| set.contains(b'\n'.into());
    if options.syntax == Syntax::Ere
        && nfa.alphabet.unit() != Unit::Symbol
        && nfa.labels.iter().any(with_line_feed)
    {
        warnings.push(
            Diagnostic::new("the ERE is exact only for words without a line feed")
                .help("--syntax regex is exact for all"),
        );
    }
    let shortest = |terms: &mut Terms| eliminate(nfa, terms, options.max_length, limits);
    let text = with_terms(nfa, options, shortest, |result, printer| printer.result(result))?;
    if options.syntax == Syntax::Ere && text.len() > LONGEST_ARGUMENT {
        let long = Diagnostic::new(
            "the ERE is too long for a command line; it has no names for Unicode classes",
        );
        warnings.push(long.help("give it to grep with -f, or use ASCII classes such as [a-z]"));
    }
    Ok(text)
}

/// The most bytes that Linux takes in one argument.
const LONGEST_ARGUMENT: usize = 128 << 10;

/// Lets `build` make terms, and `finish` print them.
pub(crate) fn with_terms<B, T>(
    nfa: &Nfa,
    options: Options,
    build: impl FnOnce(&mut Terms) -> Result<B>,
    finish: impl FnOnce(B, &Printer) -> Result<T>,
) -> Result<T> {
    let speller = Speller { alphabet: &nfa.alphabet, syntax: options.syntax };
    if options.syntax == Syntax::Ere && nfa.alphabet.unit() == Unit::Symbol {
        return Diagnostic::new("an ERE cannot have whole words as its symbols")
            .help("use --syntax regex")
            .fail();
    }
    let set_length = |set: &SymbolSet| speller.set(set).map_or(1, |(text, _)| text.chars().count());
    let mut terms = Terms::new(&set_length);
    let built = build(&mut terms)?;
    finish(built, &Printer { terms: &terms, speller, max_length: options.max_length })
}

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

/// The textbook syntaxes write a set of up to so many symbols as a union.
const LONGEST_UNION: usize = 64;

#[derive(Clone, Copy)]
struct Speller<'a> {
    alphabet: &'a Alphabet,
    syntax: Syntax,
}

impl Speller<'_> {
    fn is_plain(self) -> bool {
        matches!(self.syntax, Syntax::Textbook | Syntax::Jflap)
    }

    fn or(self) -> &'static str {
        if self.syntax == Syntax::Jflap { "+" } else { "|" }
    }

    fn empty_word(self) -> &'static str {
        match self.syntax {
            Syntax::Regex => "()",
            Syntax::Ere => "^$",
            Syntax::Textbook => "ε",
            Syntax::Jflap => "!",
        }
    }

    fn nothing(self) -> &'static str {
        match self.syntax {
            Syntax::Regex if self.alphabet.unit() != Unit::Symbol => r"[^\s\S]",
            Syntax::Ere => "a^",
            _ => "∅",
        }
    }

    fn set(self, set: &SymbolSet) -> Result<(String, Binding)> {
        let unit = self.alphabet.unit();
        Ok(match set.only() {
            _ if self.syntax == Syntax::Ere => (ere::set(set, unit)?, Binding::Atom),
            Some(symbol) => (self.symbol(symbol), Binding::Atom),
            None if unit == Unit::Symbol || self.is_plain() && set.len() <= LONGEST_UNION => (
                set.iter().map(|symbol| self.symbol(symbol)).collect::<Vec<_>>().join(self.or()),
                Binding::Union,
            ),
            None => (shortest_class(set, unit), Binding::Atom),
        })
    }

    fn symbol(self, symbol: Symbol) -> String {
        let mut text = String::new();
        match self.alphabet.unit() {
            Unit::Symbol => {
                let word = self.alphabet.word(symbol);
                let bare = word.chars().all(|it| it.is_ascii_alphanumeric() || "_-".contains(it));
                text =
                    if bare { word.to_owned() } else { serde_json::Value::from(word).to_string() };
            }
            // A lone ε or λ would draw a hint about the textbook syntax.
            Unit::Char if !self.is_plain() && ['ε', 'λ'].map(Symbol::from).contains(&symbol) => {
                text = crate::text::bracket(&SymbolSet::single(symbol), Unit::Char);
            }
            unit if self.is_plain() => escape(&mut text, symbol, unit, r"\.+*?()|[{^$! εɛϵλ∅∪∗"),
            unit => escape(&mut text, symbol, unit, r"\.+*?()|[{^$"),
        }
        text
    }
}

pub(crate) struct Printer<'a> {
    terms: &'a Terms<'a>,
    speller: Speller<'a>,
    max_length: usize,
}

enum Task {
    Text(String),
    /// A term, in brackets if it holds together less tightly than this.
    Term(TermId, Binding),
    /// A term so many times over.
    Copies(TermId, u32),
    /// The union of a term and the empty word, so many times over.
    Options(TermId, u32),
}

impl Printer<'_> {
    /// `None` is the empty language.
    pub fn result(&self, result: Option<TermId>) -> Result<String> {
        result.map_or_else(|| Ok(self.speller.nothing().to_owned()), |term| self.print(term))
    }

    pub fn print(&self, root: TermId) -> Result<String> {
        let (mut out, mut length) = (String::new(), 0);
        let mut tasks = vec![Task::Term(root, Binding::Union)];
        let text = |text: &str| Task::Text(text.to_owned());
        while let Some(task) = tasks.pop() {
            let parts = match task {
                Task::Text(text) => {
                    length += text.chars().count();
                    out.push_str(&text);
                    Vec::new()
                }
                Task::Copies(term, count) => self.join((0..count.min(2)).map(|copy| match copy {
                    0 => Task::Term(term, Binding::Concat),
                    _ => Task::Copies(term, count - 1),
                })),
                Task::Options(term, count) => {
                    let or_nothing = format!("{}{})", self.speller.or(), self.speller.empty_word());
                    let mut parts =
                        vec![text("("), Task::Term(term, Binding::Union), Task::Text(or_nothing)];
                    if count > 1 {
                        parts.push(Task::Options(term, count - 1));
                    }
                    parts
                }
                Task::Term(term, needed) => match self.expand(term)? {
                    (parts, binding) if binding >= needed => parts,
                    (parts, _) => [text("(")].into_iter().chain(parts).chain([text(")")]).collect(),
                },
            };
            tasks.extend(parts.into_iter().rev());
            if length > self.max_length {
                return Err(too_long(self.max_length));
            }
        }
        Ok(out)
    }

    fn expand(&self, term: TermId) -> Result<(Vec<Task>, Binding)> {
        Ok(match self.terms.get(term) {
            _ if term == Terms::EMPTY_WORD => {
                (vec![Task::Text(self.speller.empty_word().to_owned())], Binding::Atom)
            }
            Term::Set(set) => {
                self.speller.set(set).map(|(text, binding)| (vec![Task::Text(text)], binding))?
            }
            Term::Concat(parts) => (
                self.join(parts.iter().map(|&part| Task::Term(part, Binding::Concat))),
                Binding::Concat,
            ),
            Term::Union(branches) => {
                let branches = branches.iter().map(|&branch| Task::Term(branch, Binding::Union));
                (interleave(branches, self.speller.or()), Binding::Union)
            }
            &Term::Repeat(base, count) => self.repeat(base, count),
        })
    }

    fn repeat(&self, base: TermId, count: Count) -> (Vec<Task>, Binding) {
        let with_operator =
            |count: Count| [Task::Term(base, Binding::Atom), Task::Text(count.operator())];
        if count == Count::STAR
            || !self.speller.is_plain() && !self.terms.is_written_out(base, count)
        {
            return (with_operator(count).into(), Binding::Repeat);
        }
        let copies = (count.min > 0).then_some(Task::Copies(base, count.min));
        let rest = match count.max {
            None => Some(Task::Term(base, Binding::Atom)),
            Some(max) => (max > count.min).then(|| Task::Options(base, max - count.min)),
        };
        let mut parts = self.join(copies.into_iter().chain(rest));
        if count.max.is_none() {
            parts.push(Task::Text("*".to_owned()));
        }
        (parts, Binding::Concat)
    }

    /// Concatenates. Words need a space between them.
    fn join(&self, parts: impl Iterator<Item = Task>) -> Vec<Task> {
        interleave(parts, if self.speller.alphabet.unit() == Unit::Symbol { " " } else { "" })
    }
}

fn interleave(parts: impl Iterator<Item = Task>, separator: &str) -> Vec<Task> {
    parts.flat_map(|part| [Task::Text(separator.to_owned()), part]).skip(1).collect()
}
