//! From terms to text, with the brackets that precedence asks for.

use super::speller::{Binding, Speller};
use crate::algorithms::eliminate::too_long;
use crate::algorithms::terms::{Count, Term, TermId, Terms};
use crate::automaton::Result;
use crate::regex::syntax::doubts::bracketed;

pub(crate) struct Printer<'a> {
    pub(super) terms: &'a Terms<'a>,
    pub(super) speller: &'a Speller<'a>,
    pub(super) max_length: usize,
    pub(super) anchored: bool,
}

enum Task {
    Text(String),
    /// A term, in brackets if it holds together less tightly than this.
    Term(TermId, Binding),
    /// A term, and the number of times that it is written.
    Copies(TermId, u32),
    /// As `Copies`, of the union of the term and the empty word.
    Options(TermId, u32),
    /// A repeat, in as many pieces as the engine's limit on counts asks for.
    Counted(TermId, Count),
}

impl Printer<'_> {
    /// `None` is the empty language.
    pub fn result(&self, result: Option<TermId>) -> Result<String> {
        let Some(term) = result else { return Ok(self.speller.nothing().to_owned()) };
        let [start, end] = self.speller.anchors();
        let text = match term {
            _ if !self.anchored => self.print(term)?,
            Terms::EMPTY_WORD => format!("{start}{end}"),
            _ => format!("{start}{}{end}", self.factor(term)?),
        };
        Ok(bracketed(&text, &self.speller.syntax.reader(self.speller.alphabet.unit())))
    }

    pub fn print(&self, root: TermId) -> Result<String> {
        self.run(Task::Term(root, Binding::Union))
    }

    /// `term` as it stands in a concatenation.
    pub fn factor(&self, term: TermId) -> Result<String> {
        self.run(Task::Term(term, Binding::Concat))
    }

    pub fn starred(&self, term: TermId) -> Result<String> {
        self.run(Task::Counted(term, Count::STAR))
    }

    pub fn or(&self) -> &'static str {
        self.speller.or()
    }

    fn run(&self, first: Task) -> Result<String> {
        let mut out = String::new();
        let mut length = 0;
        let mut tasks = vec![first];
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
                Task::Counted(base, count) => self.counted(base, count),
                Task::Term(term, needed) => match self.expand(term)? {
                    (parts, binding) if binding >= needed => parts,
                    (parts, _) => {
                        let [open, close] = self.speller.brackets().map(text);
                        [open].into_iter().chain(parts).chain([close]).collect()
                    }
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
                let branches = if self.speller.prefers_first_branch() {
                    self.longest_first(branches)
                } else {
                    branches.clone()
                };
                let branches = branches.iter().map(|&branch| Task::Term(branch, Binding::Union));
                (interleave(branches, self.speller.or()), Binding::Union)
            }
            &Term::Repeat(base, count) => self.repeat(base, count),
        })
    }

    fn repeat(&self, base: TermId, count: Count) -> (Vec<Task>, Binding) {
        if count == Count::STAR
            || !self.speller.is_plain() && !self.terms.is_written_out(base, count)
        {
            return (vec![Task::Counted(base, count)], Binding::Repeat);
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

    fn counted(&self, base: TermId, count: Count) -> Vec<Task> {
        let largest = self.speller.largest_count(self.terms.nested_count(base));
        let with =
            |count| vec![Task::Term(base, Binding::Atom), Task::Text(self.speller.operator(count))];
        if count.top() <= largest {
            return with(count);
        }
        let first = Count { min: count.min.min(largest), max: Some(largest) };
        let rest = Count { min: count.min - first.min, max: count.max.map(|max| max - largest) };
        let mut parts = with(first);
        parts.push(Task::Counted(base, rest));
        parts
    }

    fn join(&self, parts: impl Iterator<Item = Task>) -> Vec<Task> {
        interleave(parts, self.speller.then())
    }
}

fn interleave(parts: impl Iterator<Item = Task>, separator: &str) -> Vec<Task> {
    parts.flat_map(|part| [Task::Text(separator.to_owned()), part]).skip(1).collect()
}
