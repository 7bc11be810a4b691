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

struct Entry {
    term: Term,
    length: usize,
    nullable: bool,
    words: Count,
    nested_count: u32,
}

pub(crate) struct Terms<'a> {
    entries: Vec<Entry>,
    ids: HashMap<Term, TermId>,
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
        self.entries[id.0 as usize].words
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
        self.entries[id.0 as usize].nullable
    }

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

    fn part_length(&self, id: TermId) -> usize {
        self.length(id).saturating_add(if matches!(self.get(id), Term::Union(_)) { 2 } else { 0 })
    }

    fn counted_length(&self, base: TermId, count: Count) -> usize {
        let brackets = if matches!(self.get(base), Term::Set(_)) { 0 } else { 2 };
        self.length(base).saturating_add(brackets + count.operator().len())
    }

    fn intern(&mut self, term: Term) -> TermId {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let nullable = |&part: &TermId| self.is_nullable(part);
        let (length, nullable, size) = match &term {
            Term::Set(set) => ((self.set_length)(set), false, 2 * set.ranges().len()),
            Term::Concat(parts) => {
                let length =
                    parts.iter().map(|&part| self.part_length(part)).fold(0, usize::saturating_add);
                (length, parts.iter().all(nullable), parts.len())
            }
            Term::Union(parts) => {
                let length = parts
                    .iter()
                    .map(|&part| self.length(part))
                    .fold(parts.len() - 1, usize::saturating_add);
                (length, parts.iter().any(nullable), parts.len())
            }
            &Term::Repeat(base, count) if self.is_written_out(base, count) => {
                (self.part_length(base).saturating_mul(count.min as usize), nullable(&base), 0)
            }
            &Term::Repeat(base, count) => {
                (self.counted_length(base, count), count.min == 0 || nullable(&base), 0)
            }
        };
        let (words, nested_count) = self.measure(&term);
        let id = TermId(self.entries.len() as u32);
        self.memory += TERM_BYTES + PART_BYTES * size;
        self.entries.push(Entry { term: term.clone(), length, nullable, words, nested_count });
        self.ids.insert(term, id);
        id
    }

    /// The lengths of the words of `term`, and its nested count.
    fn measure(&self, term: &Term) -> (Count, u32) {
        let either = |a: Count, b: Count| Count {
            min: a.min.min(b.min),
            max: a.max.zip(b.max).map(|(a, b)| a.max(b)),
        };
        let (parts, join): (_, &dyn Fn(Count, Count) -> Count) = match term {
            Term::Set(_) => return (Count::ONCE, 1),
            &Term::Repeat(base, count) => {
                let each = self.word_lengths(base);
                let max = each.max.zip(count.max).map(|(a, b)| a.saturating_mul(b));
                let words = Count { min: each.min.saturating_mul(count.min), max };
                return (words, self.nested_count(base).saturating_mul(count.top().max(1)));
            }
            Term::Concat(parts) => (parts, &Count::plus),
            Term::Union(parts) => (parts, &either),
        };
        let words = parts.iter().map(|&part| self.word_lengths(part)).reduce(join);
        let nested_count = parts.iter().map(|&part| self.nested_count(part)).max();
        (words.unwrap_or(Count { min: 0, max: Some(0) }), nested_count.unwrap_or(1))
    }
}

/// The one count that `outer` repeats of `inner` repeats come to, if they leave no gaps.
fn flatten(inner: Count, outer: Count) -> Option<Count> {
    // The widest gap is the first: between the most of `outer.min` rounds and the least of one more.
    let most = if outer.min == 0 {
        Some(0)
    } else {
        inner.max.map(|max| u64::from(max) * u64::from(outer.min))
    };
    let gapless =
        most.is_none_or(|most| u64::from(inner.min) * (u64::from(outer.min) + 1) <= most + 1);
    let max = match inner.max.zip(outer.max) {
        Some((a, b)) => Some(a.checked_mul(b)?),
        None => None,
    };
    (gapless || outer.is_exact()).then_some(Count { min: inner.min.checked_mul(outer.min)?, max })
}
