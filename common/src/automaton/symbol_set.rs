//! Sets of symbols as sorted ranges.

use super::Symbol;

/// A set of symbols, held as sorted inclusive ranges that neither overlap nor touch.
///
/// Sets are ordered by their ranges, so disjoint sets sort by their least symbol.
///
/// ```
/// use statepipe_common::SymbolSet;
///
/// let digits = SymbolSet::range('0'.into(), '9'.into());
/// let nonzero = digits.minus(&SymbolSet::single('0'.into()));
/// assert_eq!(nonzero.len(), 9);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet(Vec<(Symbol, Symbol)>);

impl SymbolSet {
    /// The set of one symbol.
    pub fn single(symbol: Symbol) -> Self {
        Self(vec![(symbol, symbol)])
    }

    /// The symbols from `low` to `high`, both included.
    pub fn range(low: Symbol, high: Symbol) -> Self {
        Self::from_ranges([(low, high)])
    }

    /// The union of inclusive ranges, given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort();
        ranges.dedup_by(|next, last| {
            let joins = next.0 <= last.1.saturating_add(1);
            if joins {
                last.1 = last.1.max(next.1);
            }
            joins
        });
        Self(ranges)
    }

    pub(crate) fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(|set| set.0.iter().copied()))
    }

    /// The inclusive ranges, in rising order.
    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.0
    }

    /// The symbols, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// How many symbols there are.
    pub fn len(&self) -> usize {
        self.0.iter().map(|&(low, high)| (high - low) as usize + 1).sum()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn first(&self) -> Option<Symbol> {
        self.0.first().map(|range| range.0)
    }

    /// A symbol that stands well for a set that is not empty: an ASCII letter or digit, else
    /// something that shows, else the least.
    pub(crate) fn example(&self) -> Symbol {
        let first_within = |(low, high): (u8, u8)| {
            let range = self.0.iter().find(|range| range.1 >= low.into())?;
            (range.0 <= high.into()).then(|| range.0.max(low.into()))
        };
        let liked = [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9'), (b'!', b'~'), (b' ', b' ')];
        liked.into_iter().find_map(first_within).or(self.first()).unwrap_or_default()
    }

    /// The symbol that has `index` symbols below it.
    pub(crate) fn nth(&self, mut index: Symbol) -> Option<Symbol> {
        for &(low, high) in &self.0 {
            if index <= high - low {
                return Some(low + index);
            }
            index -= high - low + 1;
        }
        None
    }

    /// The symbol, if there is exactly one.
    pub(crate) fn only(&self) -> Option<Symbol> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// Whether `symbol` is in the set.
    pub fn contains(&self, symbol: Symbol) -> bool {
        let at = self.0.partition_point(|range| range.1 < symbol);
        self.0.get(at).is_some_and(|range| range.0 <= symbol)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|&(low, high)| {
            let at = other.0.partition_point(|range| range.1 < low);
            other.0.get(at).is_some_and(|range| range.0 <= low && high <= range.1)
        })
    }

    /// The symbols in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    /// The symbols in both sets.
    #[must_use]
    pub fn intersect(&self, other: &Self) -> Self {
        let mut common = Vec::new();
        for &(low, high) in &self.0 {
            let from = other.0.partition_point(|range| range.1 < low);
            let overlapping = other.0[from..].iter().take_while(|range| range.0 <= high);
            common.extend(overlapping.map(|range| (range.0.max(low), range.1.min(high))));
        }
        Self(common)
    }

    /// The symbols that are not in `other`.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        let mut gaps = Vec::with_capacity(other.0.len() + 1);
        let mut next = Some(0);
        for &(low, high) in &other.0 {
            gaps.extend(next.filter(|&next| next < low).map(|next| (next, low - 1)));
            next = high.checked_add(1);
        }
        gaps.extend(next.map(|next| (next, Symbol::MAX)));
        self.intersect(&Self(gaps))
    }
}

impl FromIterator<Symbol> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self::from_ranges(symbols.into_iter().map(|symbol| (symbol, symbol)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_small_sets_agrees_with_bit_arithmetic() {
        let set = |bits: u32| (0..6).filter(|bit| bits >> bit & 1 == 1).collect::<SymbolSet>();
        for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
            assert_eq!(set(a).union(&set(b)), set(a | b));
            assert_eq!(set(a).intersect(&set(b)), set(a & b));
            assert_eq!(set(a).minus(&set(b)), set(a & !b));
            assert_eq!(set(a).is_subset(&set(b)), a & !b == 0);
            assert_eq!(set(a).contains(b % 8), a >> (b % 8) & 1 == 1);
        }
    }
}
