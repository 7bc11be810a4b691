//! Speculative chunks: sharing one very long line among threads, where only its verdict is wanted.
//!
//! A thread guesses the state in which its part of the line begins, by walking the bytes just before
//! it from the start state. Most automata forget where they came from, and the guess is then right.
//! Where it is not, the part is walked again.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Mutex;
use std::sync::mpsc::{Sender, channel};

use hashbrown::HashMap;

use crate::automaton::Unit;
use crate::raw::pages::{HUGE_PAGE, Pages, read_at};
use crate::run::lines::dfa::{Dfas, LineDfa, Walker};
use crate::run::lines::marks::{CHUNK, Marks};
use crate::run::lines::options::Tally;
use crate::run::lines::utf8::{Chunks, Statistics, repaired};

/// The parts lie about so far apart, each in a window of its own.
const PART: u64 = 2 * HUGE_PAGE;

/// So many bytes are walked for a guess.
const RUN_UP: usize = 1024;

/// The most bytes that continue a character.
const CONTINUING: usize = 3;

/// A walk over one part.
struct Walk {
    from: u32,
    to: u32,
    has_ended: bool,
    /// Where the next line begins, if a terminator has ended this one.
    next_line: Option<u64>,
}

/// The line of `file` that begins at `start`.
pub(super) struct LongLine<'a> {
    pub dfas: &'a Dfas<'a>,
    pub dfa: &'a LineDfa,
    pub file: &'a File,
    pub start: u64,
}

impl LongLine<'_> {
    /// Counts the line, and returns where the next begins, unless the file ends first.
    pub fn run(&self, threads: usize, tally: &mut Tally) -> io::Result<Option<u64>> {
        let queue = Mutex::new(0..u64::MAX);
        std::thread::scope(|scope| {
            let (sender, receiver) = channel();
            for sender in vec![sender; threads] {
                let queue = &queue;
                let work = move || self.work(queue, &sender);
                std::thread::Builder::new().spawn_scoped(scope, work)?;
            }

            let (mut state, mut part) = (LineDfa::START, 0);
            let mut arrived = HashMap::new();
            loop {
                let Some(walk) = arrived.remove(&part) else {
                    arrived.extend([receiver.recv().map_err(io::Error::other)?]);
                    continue;
                };
                let mut walk = walk?;
                if walk.from != state {
                    walk = self.walk(part, state)?;
                }
                state = walk.to;
                part += 1;
                if walk.has_ended {
                    let accepted = u64::from(state == self.dfa.accepted);
                    tally.accepted += accepted;
                    tally.rejected += 1 - accepted;

                    return Ok(walk.next_line);
                }
            }
        })
    }

    /// Takes whichever part is next, so that a slow core holds up no other.
    fn work(&self, queue: &Mutex<Range<u64>>, sender: &Sender<(u64, io::Result<Walk>)>) {
        while let Some(part) = queue.lock().ok().and_then(|mut parts| parts.next()) {
            let walk = self.guess(part).and_then(|state| self.walk(part, state));
            let goes_on = walk.as_ref().is_ok_and(|walk| !walk.has_ended);
            if (sender.send((part, walk)).is_err() || !goes_on)
                && let Ok(mut parts) = queue.lock()
            {
                parts.end = 0;
            }
        }
    }

    /// Where a part begins. That is never within a character, so each can be checked alone.
    fn origin(&self, part: u64) -> io::Result<u64> {
        if part == 0 {
            return Ok(self.start);
        }
        // The first part is long enough to run up in.
        let (origin, mut bytes) = ((self.start.div_ceil(PART) + part) * PART, [0; CONTINUING]);
        read_at(self.file, &mut bytes, origin)?;
        Ok(origin + bytes.iter().take_while(|byte| matches!(byte, 0x80..0xC0)).count() as u64)
    }

    fn guess(&self, part: u64) -> io::Result<u32> {
        if part == 0 {
            return Ok(LineDfa::START);
        }
        let mut bytes = [0; RUN_UP];
        read_at(self.file, &mut bytes, self.origin(part)? - RUN_UP as u64)?;
        Ok(bytes.iter().fold(LineDfa::START, |state, &byte| self.dfa.table.step(state, byte)))
    }

    fn walk(&self, part: u64, from: u32) -> io::Result<Walk> {
        let Dfas { options, vectors, .. } = *self.dfas;
        let Range { start, end } = self.origin(part)?..self.origin(part + 1)?;
        let has_characters = self.dfas.unit() == Unit::Char;
        let mut chunks =
            Chunks::new(Pages::new(self.file, start, PART).take(end - start), has_characters);
        let mut walker = Walker::new(self.dfa, vectors);
        walker.state = from;
        let (mut marks, mut copy) = (Marks::default(), Vec::new());
        let (terminator, mut at) = (options.terminator(), start);
        let (mut has_ended, mut has_terminator) = (false, false);
        while at < end && !has_ended {
            let mut chunk = chunks.next(|held| held.len().min(CHUNK))?;
            let mut statistics = Statistics::new(chunk, terminator, vectors);
            has_terminator = statistics.lines > 0;
            has_ended = chunk.is_empty() || has_terminator;
            if has_ended {
                chunk = &chunk[..memchr::memchr(terminator, chunk).unwrap_or(0)];
                statistics.valid = 0..0;
            }
            if has_characters {
                chunk = repaired(chunk, statistics.valid, &mut copy);
            }
            walker.mark(chunk, &mut marks);
            at += chunk.len() as u64;
        }
        let to =
            if has_ended { self.dfa.table.step(walker.state, terminator) } else { walker.state };
        Ok(Walk { from, to, has_ended, next_line: has_terminator.then_some(at + 1) })
    }
}
