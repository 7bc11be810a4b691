//! A DFA that is built only as far as the input goes, in a cache of bounded size.

use super::bits::BitNfa;
use crate::algorithms::subsets::{self, SubsetStore};
use crate::automaton::{ClassId, Classes, Move, Nfa, RuleId, StateId};

/// The number of new subsets after which the cache is judged.
const TRIAL: usize = 10_000;
/// If the run has made fewer steps than this for each new subset, a set of bits is faster.
const STEPS_FOR_SUBSET: usize = 20;

/// Where a row begins in the table, so that a step is one load. With [`UNLINKED`] set, it is the
/// number of a subset, whose row has yet to be looked up or made.
type Link = u32;
const UNLINKED: Link = 1 << 31;

/// No subset: the run cannot accept any more.
const DEAD: Link = Link::MAX;

/// Follows one run of an NFA. A step costs a lookup where it is cached, and else one step of the
/// subset construction. When the cache is full, it is emptied. If it does not pay, bits take over.
pub(super) struct LazyDfa<'a> {
    nfa: &'a Nfa,
    classes: &'a Classes,
    store: Box<dyn SubsetStore + 'a>,
    width: usize,
    capacity: usize,
    /// For each subset that has been expanded, where its row of `next` begins, and its rule.
    rows: Vec<Option<(Link, Option<RuleId>)>>,
    /// A row has a link for each class, and then the number of its own subset.
    next: Vec<Link>,
    moves: Vec<Move>,
    /// Where the run is. Subset 0 is the start.
    current: Link,
    /// Since the cache was last judged.
    steps: usize,
    expansions: usize,
    bits: Option<Box<BitNfa>>,
    has_tried_bits: bool,
}

impl<'a> LazyDfa<'a> {
    pub fn new(nfa: &'a Nfa, classes: &'a Classes, capacity: usize) -> Self {
        let mut store = subsets::store(nfa, classes);
        let current = store.intern(nfa.starts()).0 | UNLINKED;
        Self {
            nfa,
            classes,
            store,
            width: classes.len(),
            capacity,
            rows: vec![None],
            next: Vec::new(),
            moves: Vec::new(),
            current,
            steps: 0,
            expansions: 0,
            bits: None,
            has_tried_bits: false,
        }
    }

    /// Reads a symbol of `class`. `None` is a symbol that no transition has.
    #[inline]
    pub fn step(&mut self, class: Option<ClassId>) {
        if let Some(bits) = &mut self.bits {
            return bits.step(class);
        }
        self.steps += 1;
        self.current = match class {
            Some(class) if self.current != DEAD => self.follow(class),
            _ => DEAD,
        };
        if self.expansions >= TRIAL {
            self.judge();
        }
    }

    /// Reads the first of `bytes` that have a class, and returns how many they are.
    pub fn step_all(&mut self, bytes: &[u8], classes: &[Option<ClassId>; 256]) -> usize {
        let known = |at: usize| bytes[at..].iter().map_while(|&byte| classes[usize::from(byte)]);
        let mut count = 0;
        while self.bits.is_none() {
            count += self.step_cached(known(count));
            let Some(class) = known(count).next() else { return count };
            self.step(Some(class));
            count += 1;
        }
        count + self.bits.as_mut().map_or(0, |bits| bits.step_all(known(count)))
    }

    /// Reads the first of `classes` for which the table has links, and returns how many they are.
    fn step_cached(&mut self, classes: impl Iterator<Item = ClassId>) -> usize {
        let (mut current, mut count) = (self.current, 0);
        if current == DEAD {
            count = classes.count();
        } else if current < UNLINKED {
            for class in classes {
                let link = self.next[current as usize + class.index()];
                if link >= UNLINKED {
                    break;
                }
                current = link;
                count += 1;
            }
        }
        self.current = current;
        self.steps += count;
        count
    }

    /// Returns the rule by which the run accepts, and starts a new one.
    #[inline]
    pub fn finish(&mut self) -> Option<RuleId> {
        if let Some(bits) = &mut self.bits {
            return bits.finish();
        }
        let rule = if self.current == DEAD { None } else { self.row().1 };
        self.current = self.rows[0].map_or(UNLINKED, |it| it.0);
        rule
    }

    /// Where `class` leads. The entry is linked, if its target has a row by now.
    #[inline]
    fn follow(&mut self, class: ClassId) -> Link {
        let row = if self.current < UNLINKED { self.current } else { self.row().0 };
        let entry = &mut self.next[row as usize + class.index()];
        if *entry >= UNLINKED
            && let Some(&Some((row, _))) = self.rows.get((*entry - UNLINKED) as usize)
        {
            *entry = row;
        }
        *entry
    }

    fn subset(&self) -> StateId {
        let unlinked = self.current.checked_sub(UNLINKED);
        StateId(unlinked.unwrap_or_else(|| self.next[self.current as usize + self.width]))
    }

    #[inline]
    fn row(&mut self) -> (Link, Option<RuleId>) {
        self.rows[self.subset()].unwrap_or_else(|| self.expand())
    }

    #[cold]
    fn judge(&mut self) {
        if self.steps < STEPS_FOR_SUBSET * TRIAL && self.current != DEAD && !self.has_tried_bits {
            self.has_tried_bits = true;
            self.bits = BitNfa::new(self.nfa, self.classes, &self.store.kernel(self.subset()))
                .map(Box::new);
        }
        self.steps = 0;
        self.expansions = 0;
    }

    #[cold]
    fn expand(&mut self) -> (Link, Option<RuleId>) {
        let mut subset = self.subset();
        self.expansions += 1;
        if self.store.memory() + size_of_val(&self.next[..]) + size_of_val(&self.rows[..])
            > self.capacity
        {
            let kernel = self.store.kernel(subset);
            self.store.clear();
            self.store.intern(self.nfa.starts());
            subset = self.store.intern(&kernel);
            self.rows.clear();
            self.next.clear();
        }
        let rule = self.store.expand(subset, false, &mut self.moves);
        let row = self.next.len();
        self.next.resize(row + self.width, DEAD);
        self.next.push(subset.0);
        for step in self.moves.drain(..) {
            self.next[row + step.class.index()] = step.to.0 | UNLINKED;
        }
        self.rows.resize(self.store.len(), None);
        *self.rows[subset].insert((row as Link, rule))
    }
}
