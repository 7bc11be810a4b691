//! What look-around, atomic groups and back-references must know of their bodies.

#[derive(Clone, Copy, Debug)]
pub(in crate::regex) struct Shape {
    /// Bounds on the length of a match.
    pub shortest: u32,
    pub longest: Option<u32>,
    /// How deeply look-arounds and atomic groups nest in it.
    pub depth: u32,
    /// Whether it repeats something that can be empty. Engines differ on the order of such matches.
    pub has_nullable_loop: bool,
    /// A bound on the number of its words, which saturates.
    pub words: u32,
    /// Whether it has a group that a back-reference names.
    pub captures: bool,
}

impl Shape {
    pub const EMPTY: Self = Self {
        shortest: 0,
        longest: Some(0),
        depth: 0,
        has_nullable_loop: false,
        words: 1,
        captures: false,
    };

    pub fn is_fixed(self) -> bool {
        self.longest == Some(self.shortest)
    }

    fn with(self, other: Self, shortest: u32, longest: Option<u32>, words: u32) -> Self {
        let has_nullable_loop = self.has_nullable_loop || other.has_nullable_loop;
        Self {
            shortest,
            longest,
            depth: self.depth.max(other.depth),
            has_nullable_loop,
            words,
            captures: self.captures || other.captures,
        }
    }

    pub fn then(self, other: Self) -> Self {
        let longest = self.longest.zip(other.longest).and_then(|(a, b)| a.checked_add(b));
        self.with(
            other,
            self.shortest.saturating_add(other.shortest),
            longest,
            self.words.saturating_mul(other.words),
        )
    }

    pub fn or(self, other: Self) -> Self {
        let longest = self.longest.zip(other.longest).map(|(a, b)| a.max(b));
        self.with(
            other,
            self.shortest.min(other.shortest),
            longest,
            self.words.saturating_add(other.words),
        )
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Self {
        let longest = match (self.longest, max) {
            (Some(0), _) => Some(0),
            (Some(length), Some(count)) => length.checked_mul(count),
            _ => None,
        };
        let has_nullable_loop = self.has_nullable_loop || self.shortest == 0 && max != Some(1);
        // Each copy beyond the least may be left out.
        let words = match max {
            _ if longest == Some(0) => 1,
            Some(max) if self.words == 1 => (max - min).saturating_add(1),
            Some(max) => self.words.saturating_add(u32::from(max > min)).saturating_pow(max),
            None => u32::MAX,
        };
        Self {
            shortest: self.shortest.saturating_mul(min),
            longest,
            has_nullable_loop,
            words,
            ..self
        }
    }
}
