//! Regular expressions that simplify themselves as they are made.
//!
//! Equal terms are one term, so comparing them is comparing ids. Each knows about how long it is in
//! print. A term refers only to earlier ones, and nothing here recurses on its depth.

mod concat;
mod union;

use hashbrown::HashMap;

use crate::automaton::SymbolSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

impl From<TermId> for usize {
    fn from(id: TermId) -> Self {
        id.0 as usize
    }
}

/// How often something repeats, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

impl Count {
    pub const ONCE: Self = Self { min: 1, max: Some(1) };
    pub const OPTION: Self = Self { min: 0, max: Some(1) };
    pub const STAR: Self = Self { min: 0, max: None };

    fn plus(self, other: Self) -> Self {
        let max = self.max.zip(other.max).map(|(a, b)| a.saturating_add(b));
        Self { min: self.min.saturating_add(other.min), max }
    }

    fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count) }
    }

    fn times(self, other: Self) -> Self {
        let max = self.max.zip(other.max).map(|(a, b)| a.saturating_mul(b));
        Self { min: self.min.saturating_mul(other.min), max }
    }

    /// The narrowest count that includes both.
    fn hull(self, other: Self) -> Self {
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Self { min: self.min.min(other.min), max }
    }

    /// The largest number that the operator names.
    pub fn top(self) -> u32 {
        self.max.unwrap_or(self.min)
    }

    fn is_exact(self) -> bool {
        self.max == Some(self.min)
    }

    /// The operator, as in `*` or `{2,5}`.
    pub fn operator(self) -> String {
        match (self.min, self.max) {
            (0, None) => "*".to_owned(),
            (1, None) => "+".to_owned(),
            (0, Some(1)) => "?".to_owned(),
            (min, None) => format!("{{{min},}}"),
            (min, Some(max)) if min == max => format!("{{{min}}}"),
            (min, Some(max)) => format!("{{{min},{max}}}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Set(SymbolSet),
    /// Never of one part, and never of concatenations. With no parts, the empty word.
    Concat(Vec<TermId>),
    /// Of two or more branches, and never of unions.
    Union(Vec<TermId>),
    Repeat(TermId, Count),
}

/// A term is held twice, in the list and in the index, and so is each of its parts.
const TERM_BYTES: usize = 160;
const PART_BYTES: usize = 2 * size_of::<TermId>();

/// A term, with what the methods of [`Terms`] say about it.
struct Entry {
    term: Term,
    length: usize,
    is_nullable: bool,
    word_lengths: Count,
    nested_count: u32,
}

pub(crate) struct Terms<'a> {
    entries: Vec<Entry>,
    ids: HashMap<Term, TermId>,
    /// How many characters a set takes in print.
    set_length: &'a dyn Fn(&SymbolSet) -> usize,
    /// How many unions are being factored, one within another.
    depth: usize,
    memory: usize,
}

impl<'a> Terms<'a> {
    pub const EMPTY_WORD: TermId = TermId(0);

    pub fn new(set_length: &'a dyn Fn(&SymbolSet) -> usize) -> Self {
        let mut terms =
            Self { entries: Vec::new(), ids: HashMap::new(), set_length, depth: 0, memory: 0 };
        terms.intern(Term::Concat(Vec::new()));
        terms
    }

    pub fn get(&self, id: TermId) -> &Term {
        &self.entries[id.0 as usize].term
    }

    /// The terms in the order of their ids, as far as `last`.
    pub fn up_to(&self, last: TermId) -> impl Iterator<Item = &Term> {
        self.entries[..=last.into()].iter().map(|entry| &entry.term)
    }

    /// About how many characters `id` takes in print.
    pub fn length(&self, id: TermId) -> usize {
        self.entries[id.0 as usize].length
    }

    /// How long the words of `id` are.
    pub fn word_lengths(&self, id: TermId) -> Count {
        self.entries[id.0 as usize].word_lengths
    }

    /// The greatest product of counts that stand one within another in `id`.
    pub fn nested_count(&self, id: TermId) -> u32 {
        self.entries[id.0 as usize].nested_count
    }

    pub fn memory(&self) -> usize {
        self.memory
    }

    pub fn set(&mut self, set: SymbolSet) -> TermId {
        self.intern(Term::Set(set))
    }

    pub fn repeat(&mut self, inner: TermId, mut count: Count) -> TermId {
        if self.is_nullable(inner) {
            count.min = 0;
            if count.max == Some(1) {
                return inner;
            }
        }
        if count == Count::ONCE || inner == Self::EMPTY_WORD {
            return inner;
        }
        let inner = if count.max.is_none() { self.loosen(inner, count) } else { inner };
        let (base, within) = self.as_repeat(inner);
        self.intern(match flatten(within, count) {
            Some(flat) => Term::Repeat(base, flat),
            None => Term::Repeat(inner, count),
        })
    }

    /// Under a star, `a+|b` is as good as `a|b`, and so is `a*b*`.
    fn loosen(&mut self, inner: TermId, count: Count) -> TermId {
        let parts = match self.get(inner) {
            Term::Union(parts) if count.min <= 1 => parts,
            Term::Concat(parts) if self.is_nullable(inner) => parts,
            _ => return inner,
        };
        let bare = |&part: &TermId| match self.as_repeat(part) {
            (base, within) if within.min <= 1 => base,
            _ => part,
        };
        let branches = parts.iter().map(bare).collect();
        self.union(branches)
    }

    /// Whether `count` copies of `base` are shorter written out, as `ll` is than `l{2}`.
    pub fn is_written_out(&self, base: TermId, count: Count) -> bool {
        count.is_exact()
            && self.part_length(base).saturating_mul(count.min as usize)
                <= self.counted_length(base, count)
    }

    fn is_nullable(&self, id: TermId) -> bool {
        self.entries[id.0 as usize].is_nullable
    }

    /// Any term is a repeat, if only once of itself.
    fn as_repeat(&self, id: TermId) -> (TermId, Count) {
        match *self.get(id) {
            Term::Repeat(base, count) => (base, count),
            _ => (id, Count::ONCE),
        }
    }

    fn as_parts(&self, id: TermId) -> Vec<TermId> {
        match self.get(id) {
            Term::Concat(parts) => parts.clone(),
            _ => vec![id],
        }
    }

    /// Its length within a concatenation, where a union needs brackets.
    fn part_length(&self, id: TermId) -> usize {
        self.length(id).saturating_add(if matches!(self.get(id), Term::Union(_)) { 2 } else { 0 })
    }

    fn concat_length(&self, parts: &[TermId]) -> usize {
        parts.iter().map(|&part| self.part_length(part)).fold(0, usize::saturating_add)
    }

    /// With a bar between each two branches.
    fn union_length(&self, branches: &[TermId]) -> usize {
        let bars = branches.len() - 1;
        branches.iter().map(|&branch| self.length(branch)).fold(bars, usize::saturating_add)
    }

    /// The length of a repeat that is written with its operator.
    fn counted_length(&self, base: TermId, count: Count) -> usize {
        let brackets = if matches!(self.get(base), Term::Set(_)) { 0 } else { 2 };
        self.length(base).saturating_add(brackets + count.operator().len())
    }

    fn intern(&mut self, term: Term) -> TermId {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let part_count = match &term {
            Term::Set(set) => 2 * set.ranges().len(),
            Term::Concat(parts) | Term::Union(parts) => parts.len(),
            Term::Repeat(..) => 0,
        };
        self.memory += TERM_BYTES + PART_BYTES * part_count;
        let id = TermId(self.entries.len() as u32);
        self.entries.push(self.measure(&term));
        self.ids.insert(term, id);
        id
    }

    fn measure(&self, term: &Term) -> Entry {
        let is_nullable = |&part: &TermId| self.is_nullable(part);
        let word_lengths = |&part: &TermId| self.word_lengths(part);
        let most_nested =
            |parts: &[TermId]| parts.iter().map(|&part| self.nested_count(part)).max().unwrap_or(1);
        match *term {
            Term::Set(ref set) => Entry {
                term: term.clone(),
                length: (self.set_length)(set),
                is_nullable: false,
                word_lengths: Count::ONCE,
                nested_count: 1,
            },
            Term::Concat(ref parts) => Entry {
                term: term.clone(),
                length: self.concat_length(parts),
                is_nullable: parts.iter().all(is_nullable),
                word_lengths: parts.iter().map(word_lengths).fold(Count::exactly(0), Count::plus),
                nested_count: most_nested(parts),
            },
            Term::Union(ref branches) => Entry {
                term: term.clone(),
                length: self.union_length(branches),
                is_nullable: branches.iter().any(is_nullable),
                word_lengths: branches
                    .iter()
                    .map(word_lengths)
                    .fold(word_lengths(&branches[0]), Count::hull),
                nested_count: most_nested(branches),
            },
            Term::Repeat(base, count) => {
                let is_written_out = self.is_written_out(base, count);
                let length = if is_written_out {
                    self.part_length(base).saturating_mul(count.min as usize)
                } else {
                    self.counted_length(base, count)
                };
                Entry {
                    term: term.clone(),
                    length,
                    is_nullable: self.is_nullable(base) || (count.min == 0 && !is_written_out),
                    word_lengths: self.word_lengths(base).times(count),
                    nested_count: self.nested_count(base).saturating_mul(count.top().max(1)),
                }
            }
        }
    }
}

/// The one count that `outer` repeats of `inner` repeats come to, if they leave no gaps.
fn flatten(inner: Count, outer: Count) -> Option<Count> {
    if !outer.is_exact() && leaves_gap(inner, outer.min.into()) {
        return None;
    }
    let max = match inner.max.zip(outer.max) {
        Some((a, b)) => Some(a.checked_mul(b)?),
        None => None,
    };
    Some(Count { min: inner.min.checked_mul(outer.min)?, max })
}

/// Whether some number lies between the most that `rounds` repeats of `inner` come to, and the least
/// of one round more. Later gaps are no wider.
fn leaves_gap(inner: Count, rounds: u64) -> bool {
    let most = match inner.max {
        _ if rounds == 0 => 0,
        Some(max) => u64::from(max) * rounds,
        None => return false,
    };
    u64::from(inner.min) * (rounds + 1) > most + 1
}
