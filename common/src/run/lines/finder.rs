//! Looking for windows in text.
//!
//! The vector search is Teddy's, from Hyperscan. The windows are dealt into eight *buckets*, and a
//! *probe* looks up the nibbles of a byte to learn the buckets that allow it at one depth. Here the
//! depths are those whose bytes are rarest in the text itself, so that it suits any language.

use memchr::memmem;

use super::simd::{Job, PIECE, Simd, Vectors};
use super::windows::{DEPTH, Shares, Window};

/// A window is a bit of a word.
const MOST_WINDOWS: usize = 64;
const BUCKETS: usize = 8;
const MOST_PROBES: usize = 6;

/// Probes are added until a place passes them with these odds. A false hit costs as much as a
/// probe of a thousand bytes, and neighbouring letters are more often met than their shares say.
const RARE: f64 = 2e-5;

#[derive(Debug)]
struct Probe {
    depth: usize,
    /// For each value of the low nibble, and of the high, the buckets that allow it.
    buckets: [[u8; PIECE]; 2],
}

impl Probe {
    fn new(windows: &[Window], depth: usize) -> Self {
        let mut buckets = [[0; PIECE]; 2];
        for (index, window) in windows.iter().enumerate() {
            let bit = 1 << (index * BUCKETS / windows.len());
            for byte in (0..256).filter(|&byte| allows(window, depth, byte)) {
                buckets[0][byte % PIECE] |= bit;
                buckets[1][byte / PIECE] |= bit;
            }
        }
        Self { depth, buckets }
    }

    /// The odds that a byte passes, for each bucket.
    fn odds(&self, shares: &Shares) -> [f64; BUCKETS] {
        let passed = |byte: usize| self.buckets[0][byte % PIECE] & self.buckets[1][byte / PIECE];
        std::array::from_fn(|bucket| {
            shares.of((0..256).filter(|&byte| passed(byte as usize) >> bucket & 1 == 1))
        })
    }
}

fn allows(window: &Window, depth: usize, byte: usize) -> bool {
    window.get(depth).is_none_or(|set| set.contains(byte as u32))
}

#[derive(Debug)]
pub(super) struct Finder(Method);

#[derive(Debug)]
enum Method {
    Probes(Vectors, Probes),
    /// Where there are no vectors of ours.
    Literal(Box<memmem::Finder<'static>>),
}

#[derive(Debug)]
struct Probes {
    probes: Vec<Probe>,
    /// For each depth and byte, the windows that allow it.
    exact: Vec<[u64; 256]>,
}

impl Finder {
    pub fn new(windows: &[Window], shares: &Shares, vectors: Option<Vectors>) -> Option<Self> {
        if windows.is_empty() || windows.len() > MOST_WINDOWS || windows.iter().any(Vec::is_empty) {
            return None;
        }
        if let Some(vectors) = vectors {
            return Some(Self(Method::Probes(vectors, Probes::new(windows, shares))));
        }
        let [window] = windows else { return None };
        let run = window.split(|set| set.len() != 1).max_by_key(|run| run.len())?;
        let literal: Vec<u8> =
            run.iter().rev().flat_map(|set| set.iter()).map(|it| it as u8).collect();
        let finder = Box::new(memmem::Finder::new(&literal).into_owned());
        (!literal.is_empty()).then_some(Self(Method::Literal(finder)))
    }

    /// The first place from `from` on at which a window may end. It errs only by being early.
    /// `false_hits` counts the places that had to be checked in vain.
    pub fn find(&self, text: &[u8], from: usize, false_hits: &mut usize) -> Option<usize> {
        match &self.0 {
            Method::Probes(vectors, probes) => {
                vectors.run(Search { probes, text, from, false_hits })
            }
            Method::Literal(finder) => Some(from + finder.find(&text[from..])?),
        }
    }
}

impl Probes {
    fn new(windows: &[Window], shares: &Shares) -> Self {
        let depths = 0..windows.iter().map(Vec::len).max().unwrap_or(0);
        let with_odds = |probe: Probe| (probe.odds(shares), probe);
        let mut unused: Vec<_> =
            depths.clone().map(|it| with_odds(Probe::new(windows, it))).collect();
        let (mut probes, mut odds) = (Vec::new(), [1.0; BUCKETS]);
        while probes.len() < MOST_PROBES && !unused.is_empty() && odds.iter().sum::<f64>() > RARE {
            let with = |more: &[f64; BUCKETS]| std::array::from_fn(|at| odds[at] * more[at]);
            let total = |more| with(more).iter().sum::<f64>();
            let best = (0..unused.len())
                .min_by(|&a, &b| total(&unused[a].0).total_cmp(&total(&unused[b].0)));
            let (more, probe) = unused.swap_remove(best.unwrap_or(0));
            odds = with(&more);
            probes.push(probe);
        }
        let allowing = |depth, byte| {
            let bits = windows.iter().map(|window| u64::from(allows(window, depth, byte)));
            bits.enumerate().map(|(index, bit)| bit << index).sum()
        };
        let exact = depths.map(|depth| std::array::from_fn(|byte| allowing(depth, byte))).collect();
        Self { probes, exact }
    }

    /// Whether a window ends with the last byte of `text`, as far as that reaches back.
    #[inline]
    fn ends(&self, text: &[u8]) -> bool {
        let mut windows = u64::MAX;
        for (allowing, &byte) in self.exact.iter().zip(text.iter().rev()) {
            windows &= allowing[usize::from(byte)];
        }
        windows != 0
    }
}

struct Search<'a> {
    probes: &'a Probes,
    text: &'a [u8],
    from: usize,
    false_hits: &'a mut usize,
}

impl Job for Search<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<usize> {
        match self.probes.probes.len() {
            1 => self.with::<1, S>(simd),
            2 => self.with::<2, S>(simd),
            3 => self.with::<3, S>(simd),
            4 => self.with::<4, S>(simd),
            5 => self.with::<5, S>(simd),
            _ => self.with::<MOST_PROBES, S>(simd),
        }
    }
}

impl Search<'_> {
    #[inline(always)]
    fn with<const PROBES: usize, S: Simd>(self, simd: S) -> Option<usize> {
        let Self { probes, text, from, false_hits } = self;
        let mut tables = [(0, [simd.splat(0); 2]); PROBES];
        for (table, Probe { depth, buckets }) in tables.iter_mut().zip(&probes.probes) {
            *table = (
                DEPTH - DEPTH.min(*depth),
                [simd.gather(&buckets[0], 0), simd.gather(&buckets[1], 0)],
            );
        }
        let one_by_one =
            |mut span: std::ops::Range<usize>| span.find(|&at| probes.ends(&text[..=at]));
        let mut at = from.max(DEPTH).min(text.len());
        if let Some(early) = one_by_one(from..at) {
            return Some(early);
        }
        while at + S::WIDTH <= text.len() {
            let near = &text[at - DEPTH..at + S::WIDTH];
            let mut buckets = simd.splat(u8::MAX);
            for &(offset, allowed) in &tables {
                let [low, high] = simd.nibbles(simd.gather(&near[offset..][..S::WIDTH], PIECE));
                let passed =
                    simd.and(simd.shuffle(allowed[0], low), simd.shuffle(allowed[1], high));
                buckets = simd.and(buckets, passed);
            }
            let mut hits = simd.nonzero(buckets);
            while hits != 0 {
                let hit = at + hits.trailing_zeros() as usize;
                if probes.ends(&text[..=hit]) {
                    return Some(hit);
                }
                *false_hits += 1;
                hits &= hits - 1;
            }
            at += S::WIDTH;
        }
        one_by_one(at..text.len())
    }
}
