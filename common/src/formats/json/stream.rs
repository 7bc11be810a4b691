//! A short cut through the transitions, where they stand as the writer puts them.
//!
//! Most of a large file is lines such as `    [12, "a", 34],`. They are taken out as they arrive, so
//! that reading overlaps with the stage before and the text is never held. Each leaves an empty
//! line, so the general reader still finds every fault at its place. It also gets the first line
//! with each label, and everything from the first line that looks different.

use std::io::{self, Read};

use hashbrown::HashMap;
use memchr::memmem;
use serde::de::IgnoredAny;

use crate::automaton::{Edge, LabelId, Limits, Result, StateId};
use crate::formats::interner::Interner;

const OPENING: &[u8] = b"\n  \"transitions\": [\n";
const CHUNK: usize = 64 << 10;

/// A file in two parts.
#[derive(Default)]
pub(super) struct Split {
    /// The text, without the transitions in `edges`.
    pub rest: Vec<u8>,
    /// The label of an edge is a number in `labels`.
    pub edges: Vec<(StateId, Edge)>,
    pub labels: Interner,
    /// The labels so far, by their text in the file. Most fit in a word.
    short: HashMap<u64, LabelId>,
    long: HashMap<Box<[u8]>, LabelId>,
}

enum Stage {
    Header,
    /// The text before this offset has been dealt with.
    Transitions(usize),
    Other,
}

impl Split {
    pub fn read(mut input: impl Read, limits: &Limits) -> Result<Self> {
        let mut split = Self::default();
        let (mut chunk, mut stage) = (vec![0; CHUNK / 16], Stage::Header);
        loop {
            let length = match input.read(&mut chunk) {
                Ok(0) => return Ok(split),
                Ok(length) => length,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            };
            let known = split.rest.len();
            split.rest.extend_from_slice(&chunk[..length]);
            if let Stage::Header = stage {
                stage = split.find_transitions(known.saturating_sub(OPENING.len()));
            }
            if let Stage::Transitions(done) = stage {
                stage = split.take_lines(done, known);
            }
            limits.check_memory(split.rest.len() + size_of_val(&split.edges[..]))?;
            // A small file should not pay for a large buffer.
            chunk.resize(chunk.len().max(CHUNK.min(4 * length)), 0);
        }
    }

    fn find_transitions(&self, from: usize) -> Stage {
        let Some(found) = memmem::find(&self.rest[from..], OPENING) else { return Stage::Header };
        // The key is the automaton's own just if two brackets would end the file here.
        let end = from + found + OPENING.len();
        // Under other keys, the file is another program's, and has to stay whole.
        let has_key = |key: &[u8]| memmem::find(&self.rest[..end], key).is_some();
        match serde_json::from_slice::<IgnoredAny>(&[&self.rest[..end], b"]}"].concat()) {
            Ok(_) if has_key(b"\"start\"") && has_key(b"\"accept\"") => Stage::Transitions(end),
            _ => Stage::Other,
        }
    }

    /// Takes the whole lines from `done` on. No line ends between there and `new`.
    fn take_lines(&mut self, done: usize, new: usize) -> Stage {
        let Some(last) =
            memchr::memrchr(b'\n', &self.rest[new..]).filter(|last| new + last >= done)
        else {
            return Stage::Transitions(done);
        };
        let (mut text, end) = (std::mem::take(&mut self.rest), new + last + 1);
        let (mut read, mut kept) = (done, done);
        while let Some((from, label, to, after)) = transition(&text[read..end]) {
            let next = end - after.len();
            if let Some(label) = self.known(label) {
                self.edges.push((from, Edge { label, to }));
                text[kept] = b'\n';
                kept += 1;
            } else if self.learn(label) {
                text.copy_within(read..next, kept);
                kept += next - read;
            } else {
                break;
            }
            read = next;
        }
        text.drain(kept..read);
        self.rest = text;
        if read == end { Stage::Transitions(kept) } else { Stage::Other }
    }

    #[inline]
    fn known(&self, label: &[u8]) -> Option<LabelId> {
        packed(label).map_or_else(|| self.long.get(label), |word| self.short.get(&word)).copied()
    }

    #[cold]
    fn learn(&mut self, label: &[u8]) -> bool {
        let Ok(text) = serde_json::from_slice::<Option<String>>(label) else { return false };
        let id = LabelId(self.labels.intern(&text.unwrap_or_default()));
        match packed(label) {
            Some(word) => self.short.insert(word, id),
            None => self.long.insert(label.into(), id),
        };
        true
    }
}

/// A label never begins with a zero byte, so different labels give different words.
#[inline]
fn packed(label: &[u8]) -> Option<u64> {
    (label.len() <= 8).then(|| label.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
}

/// The parts of a line that ends in a comma, and the text after it.
#[inline]
fn transition(text: &[u8]) -> Option<(StateId, &[u8], StateId, &[u8])> {
    let (from, text) = state(text.strip_prefix(b"    [")?)?;
    let text = text.strip_prefix(b", ")?;
    let (label, text) = text.split_at_checked(label_length(text)?)?;
    let (to, text) = state(text.strip_prefix(b", ")?)?;
    Some((from, label, to, text.strip_prefix(b"],\n")?))
}

#[inline]
fn label_length(text: &[u8]) -> Option<usize> {
    if text.first() != Some(&b'"') {
        return text.starts_with(b"null").then_some("null".len());
    }
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// Up to nine digits, which cannot overflow. JSON has no zero in front of others.
#[inline]
fn state(text: &[u8]) -> Option<(StateId, &[u8])> {
    let (mut number, mut length) = (0, 0);
    while let Some(digit @ b'0'..=b'9') = text.get(length).filter(|_| length < 9) {
        (number, length) = (10 * number + u32::from(digit - b'0'), length + 1);
    }
    (length == 1 || length > 1 && text[0] != b'0').then(|| (StateId(number), &text[length..]))
}
