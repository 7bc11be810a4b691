//! Lists of lists in two flat arrays: the storage of edges, subsets and signatures.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};

/// A sequence of rows of any length. Row `i` is `items[bounds[i]..bounds[i + 1]]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Rows<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut bounds = Vec::with_capacity(rows + 1);
        bounds.push(0);
        Self { bounds, items: Vec::with_capacity(items) }
    }

    /// Sorts `(row, item)` pairs into `len` rows by counting. Items keep their order.
    pub fn group(len: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Default,
    {
        // Counts are kept two places up, so that filling moves each to its row's end.
        let mut bounds = vec![0u32; len + 2];
        // Unlike `for`, this makes nested loops of pairs that come from nested lists.
        pairs.clone().for_each(|(row, _)| bounds[row + 2] += 1);
        for row in 2..len + 2 {
            bounds[row] += bounds[row - 1];
        }
        let mut items = vec![T::default(); bounds[len + 1] as usize];
        pairs.for_each(|(row, item)| {
            items[bounds[row + 1] as usize] = item;
            bounds[row + 1] += 1;
        });
        bounds.pop();
        Self { bounds, items }
    }

    /// [`Self::group`] for a list. If that is in order, its memory is used again.
    pub fn from_pairs<R: Copy + Into<usize>>(len: usize, pairs: Vec<(R, T)>) -> Self
    where
        T: Default,
    {
        let (mut bounds, mut last) = (vec![0; len + 1], 0);
        for (end, &(row, _)) in (1..).zip(&pairs) {
            if row.into() < last {
                return Self::group(len, pairs.iter().map(|&(row, item)| (row.into(), item)));
            }
            last = row.into();
            bounds[last + 1] = end;
        }
        for row in 0..len {
            bounds[row + 1] = bounds[row + 1].max(bounds[row]);
        }
        let mut items: Vec<T> = pairs.into_iter().map(|pair| pair.1).collect();
        items.shrink_to_fit();
        Self { bounds, items }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Where a row lies in [`Self::items`].
    #[inline]
    pub fn span(&self, row: impl Into<usize>) -> Range<usize> {
        let row = row.into();
        self.bounds[row] as usize..self.bounds[row + 1] as usize
    }

    #[inline]
    pub fn row(&self, row: impl Into<usize>) -> &[T] {
        &self.items[self.span(row)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.spans().map(|span| &self.items[span])
    }

    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.bounds.windows(2).map(|ends| ends[0] as usize..ends[1] as usize)
    }

    /// The items of all rows, in order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.push_with(|items| items.extend(row));
    }

    /// Adds the row that `append` puts after the items of the others.
    #[inline]
    pub fn push_with(&mut self, append: impl FnOnce(&mut Vec<T>)) {
        append(&mut self.items);
        self.bounds.push(self.items.len() as u32);
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Rows<U> {
        Rows { bounds: self.bounds, items: self.items.into_iter().map(convert).collect() }
    }

    /// Lets `edit` change each row in place. It returns how many items to keep, from the front.
    pub fn edit(&mut self, mut edit: impl FnMut(&mut [T]) -> usize) {
        let (mut read, mut write) = (0, 0);
        for bound in &mut self.bounds[1..] {
            let end = *bound as usize;
            let kept = edit(&mut self.items[read..end]);
            if read != write {
                self.items.copy_within(read..read + kept, write);
            }
            read = end;
            write += kept;
            *bound = write as u32;
        }
        self.items.truncate(write);
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.bounds[..]) + size_of_val(&self.items[..])
    }
}

/// Distinct rows, numbered in the order of their first appearance.
#[derive(Clone, Debug)]
pub(crate) struct RowSet<T> {
    rows: Rows<T>,
    /// A row's number and its hash, so that growing never reads the rows.
    index: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for RowSet<T> {
    fn default() -> Self {
        Self { rows: Rows::default(), index: HashTable::new(), hasher: Default::default() }
    }
}

/// The table takes bits from both ends of a hash.
#[inline]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash> RowSet<T> {
    /// The number of `row`, which is `self.len()` if it is new.
    #[inline]
    pub fn intern(&mut self, row: &[T]) -> usize {
        let hash = self.hasher.hash_one(row) as u32;
        let rows = &mut self.rows;
        let same = |&(id, other): &(u32, u32)| other == hash && rows.row(id as usize) == row;
        match self.index.entry(widen(hash), same, |&(_, hash)| widen(hash)) {
            Entry::Occupied(found) => found.get().0 as usize,
            Entry::Vacant(slot) => {
                slot.insert((rows.len() as u32, hash));
                self.push_unindexed(row)
            }
        }
    }

    pub fn find(&self, row: &[T]) -> Option<usize> {
        let same = |&(id, _): &(u32, u32)| self.rows.row(id as usize) == row;
        self.index.find(widen(self.hasher.hash_one(row) as u32), same).map(|it| it.0 as usize)
    }

    /// Adds `row`, and returns whether it is new.
    pub fn insert(&mut self, row: &[T]) -> bool {
        let known = self.len();
        self.intern(row) == known
    }

    /// Adds a row that the caller indexes itself and never passes to [`Self::intern`].
    #[inline]
    pub fn push_unindexed(&mut self, row: &[T]) -> usize {
        self.rows.push(row.iter().copied());
        self.rows.len() - 1
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn row(&self, row: impl Into<usize>) -> &[T] {
        self.rows.row(row)
    }

    pub fn memory(&self) -> usize {
        self.rows.memory() + self.index.allocation_size()
    }
}
