//! Integer ids. Each kind is its own type, and indexes a slice directly.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub(crate) u32);

        impl $name {
            /// The id with the given number, which must fit in 32 bits.
            #[inline]
            $visibility const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            /// The id's number.
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> usize {
                id.index()
            }
        }

        id!(@index $name, [T]);
        id!(@index $name, Vec<T>);
    };
    (@index $name:ident, $container:ty) => {
        impl<T> Index<$name> for $container {
            type Output = T;
            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for $container {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id! {
    /// A state of an automaton. States are numbered from 0.
    pub StateId
}

id! {
    /// One of the distinct labels of an automaton.
    pub(crate) LabelId
}

id! {
    /// A set of symbols that no transition tells apart.
    pub(crate) ClassId
}

impl StateId {
    /// Stands for "no state" in flat tables. The limits keep real states below it.
    pub(crate) const NONE: Self = Self(u32::MAX);
}

impl LabelId {
    /// The empty move.
    pub(crate) const EPSILON: Self = Self(0);
}

/// What an accepting state accepts: a scanner's rule, or `FIRST` in a plain automaton.
/// Earlier rules compare as less. An `Option` of it takes four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(NonZeroU32);

impl RuleId {
    pub(crate) const FIRST: Self = Self(NonZeroU32::MIN);

    pub(crate) fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    /// The rule counted from 1, or 0 for not accepting.
    #[inline]
    pub(crate) fn code(rule: Option<Self>) -> u32 {
        rule.map_or(0, |rule| rule.0.get())
    }

    /// The earlier of two rules, where not accepting comes last.
    #[inline]
    pub(crate) fn earliest(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        match (a, b) {
            (Some(a), Some(b)) => Some(a.min(b)),
            _ => a.or(b),
        }
    }
}
