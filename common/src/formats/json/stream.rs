//! A fast path for transitions that are laid out as our writer lays them out.
//!
//! Most of a large file is lines such as `    [12, "a", 34],`. They are taken out as they arrive, so
//! that reading overlaps with the stage before and the text is never held. Each leaves an empty
//! line, so the general reader still finds every error at its place. It also gets the first line
//! with each label, and everything from the first line that looks different.

use std::io::{self, Read};

use hashbrown::HashMap;
use memchr::memmem;
use serde::de::IgnoredAny;

use super::line::{self, Line, Packed, WINDOW};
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
    /// The labels so far, by their text in the file. Most are short too.
    known: HashMap<Box<[u8]>, LabelId>,
    short: HashMap<Packed, LabelId>,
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
        let mut chunk = vec![0; CHUNK / 16];
        let mut stage = Stage::Header;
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
        let mut text = std::mem::take(&mut self.rest);
        let end = new + last + 1;
        let mut read = done;
        let mut kept = done;
        text.extend([0; WINDOW]);
        loop {
            let (length, lines) = self.take_usual(&text[read..]);
            text[kept..kept + lines].fill(b'\n');
            read += length;
            kept += lines;

            let Some(Line { from, label, to, length }) = line::any(&text[read..]) else { break };
            if let Some(&label) = self.known.get(label) {
                self.edges.push((from, Edge { label, to }));
                text[kept] = b'\n';
                kept += 1;
            } else if self.learn(label) {
                text.copy_within(read..read + length, kept);
                kept += length;
            } else {
                break;
            }
            read += length;
        }
        text.truncate(text.len() - WINDOW);
        text.drain(kept..read);
        self.rest = text;
        if read == end { Stage::Transitions(kept) } else { Stage::Other }
    }

    /// Takes lines for as long as their labels are short and known. Returns their length and number.
    #[inline(never)]
    fn take_usual(&mut self, text: &[u8]) -> (usize, usize) {
        let mut rest = text;
        let before = self.edges.len();
        while let Some(Line { from, label, to, length }) = rest.first_chunk().and_then(line::usual)
            && let Some(&label) = self.short.get(&label)
        {
            self.edges.push((from, Edge { label, to }));
            rest = &rest[length..];
        }
        (text.len() - rest.len(), self.edges.len() - before)
    }

    #[cold]
    fn learn(&mut self, label: &[u8]) -> bool {
        let Ok(text) = serde_json::from_slice::<Option<String>>(label) else { return false };
        let id = LabelId(self.labels.intern(&text.unwrap_or_default()));
        self.known.insert(label.into(), id);
        if let Some(packed) = line::pack(label) {
            self.short.insert(packed, id);
        }
        true
    }
}
