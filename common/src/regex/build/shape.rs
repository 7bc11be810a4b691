//! What look-around and atomic groups must know of their bodies.

#[derive(Clone, Copy, Debug)]
pub(in crate::regex) struct Shape {
    /// Bounds on the length of a match.
    pub shortest: u32,
    pub longest: Option<u32>,
    /// How deeply look-arounds and atomic groups nest in it.
    pub depth: u32,
    /// Whether it repeats something that can be empty. Engines differ on the order of such matches.
    pub has_nullable_loop: bool,
}

impl Shape {
    pub const EMPTY: Self =
        Self { shortest: 0, longest: Some(0), depth: 0, has_nullable_loop: false };

    pub fn is_fixed(self) -> bool {
        self.longest == Some(self.shortest)
    }

    fn with(self, other: Self, shortest: u32, longest: Option<u32>) -> Self {
        let has_nullable_loop = self.has_nullable_loop || other.has_nullable_loop;
        Self { shortest, longest, depth: self.depth.max(other.depth), has_nullable_loop }
    }

    pub fn then(self, other: Self) -> Self {
        let longest = self.longest.zip(other.longest).and_then(|(a, b)| a.checked_add(b));
        self.with(other, self.shortest.saturating_add(other.shortest), longest)
    }

    pub fn or(self, other: Self) -> Self {
        let longest = self.longest.zip(other.longest).map(|(a, b)| a.max(b));
        self.with(other, self.shortest.min(other.shortest), longest)
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Self {
        let longest = match (self.longest, max) {
            (Some(0), _) => Some(0),
            (Some(length), Some(count)) => length.checked_mul(count),
            _ => None,
        };
        let has_nullable_loop = self.has_nullable_loop || self.shortest == 0 && max != Some(1);
        Self { shortest: self.shortest.saturating_mul(min), longest, has_nullable_loop, ..self }
    }
}
