//! Sharing one very long line among threads, where only its verdict is wanted.
//!
//! A thread guesses the state in which its part of the line begins, by walking the bytes just before
//! it from the start state. Most automata forget where they came from, and the guess is then right.
//! Where it is not, the part is walked again.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Mutex;
use std::sync::mpsc::{Sender, channel};

use hashbrown::HashMap;

use super::census::Census;
use super::kernel::Walker;
use super::machine::Machine;
use super::marks::Marks;
use super::validity::Validity;
use super::{CHUNK, Engine, LineFilter, Tally};
use crate::automaton::Unit;
use crate::raw::pages::{HUGE_PAGE, Pages};

/// The parts lie about so far apart, each in a window of its own.
const PART: u64 = 2 * HUGE_PAGE;

/// So many bytes are walked for a guess.
const RUN_UP: usize = 1024;

/// The most bytes that continue a character.
const CONTINUING: usize = 3;

/// A walk over one part.
struct Leap {
    from: u32,
    to: u32,
    is_invalid: bool,
    /// Where the next line begins, if this one has ended.
    next_line: Option<u64>,
}

/// The line of `file` that begins at `start`.
pub(super) struct LongLine<'a> {
    pub filter: &'a LineFilter<'a>,
    pub machine: &'a Machine,
    pub file: &'a File,
    pub start: u64,
}

impl LongLine<'_> {
    /// Counts the line, and returns where the next begins.
    pub fn run(&self, threads: usize, tally: &mut Tally) -> io::Result<u64> {
        let dealer = Mutex::new(0..u64::MAX);
        std::thread::scope(|scope| {
            let (sender, receiver) = channel();
            for sender in vec![sender; threads] {
                let dealer = &dealer;
                let work = move || self.work(dealer, &sender);
                std::thread::Builder::new().spawn_scoped(scope, work)?;
            }

            let (mut state, mut is_invalid, mut part) = (Machine::START, false, 0);
            let mut arrived = HashMap::new();
            loop {
                let Some(leap) = arrived.remove(&part) else {
                    arrived.extend([receiver.recv().map_err(io::Error::other)?]);
                    continue;
                };
                let mut leap = leap?;
                if leap.from != state {
                    leap = self.leap(part, state)?;
                }
                (state, is_invalid, part) = (leap.to, is_invalid || leap.is_invalid, part + 1);
                if let Some(next_line) = leap.next_line {
                    let accepted = u64::from(state == self.machine.accepted && !is_invalid);
                    *tally += Tally { accepted, rejected: 1 - accepted, invalid_utf8: is_invalid };
                    return Ok(next_line);
                }
            }
        })
    }

    /// Takes whichever part is next, so that a slow core holds up no other.
    fn work(&self, dealer: &Mutex<Range<u64>>, sender: &Sender<(u64, io::Result<Leap>)>) {
        while let Some(part) = dealer.lock().ok().and_then(|mut parts| parts.next()) {
            let leap = self.guess(part).and_then(|state| self.leap(part, state));
            let goes_on = leap.as_ref().is_ok_and(|leap| leap.next_line.is_none());
            if (sender.send((part, leap)).is_err() || !goes_on)
                && let Ok(mut parts) = dealer.lock()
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
        self.file.read_at(&mut bytes, origin)?;
        Ok(origin + bytes.iter().take_while(|byte| matches!(byte, 0x80..0xC0)).count() as u64)
    }

    fn guess(&self, part: u64) -> io::Result<u32> {
        if part == 0 {
            return Ok(Machine::START);
        }
        let mut bytes = [0; RUN_UP];
        self.file.read_at(&mut bytes, self.origin(part)? - RUN_UP as u64)?;
        Ok(bytes.iter().fold(Machine::START, |state, &byte| self.machine.table.step(state, byte)))
    }

    fn leap(&self, part: u64, from: u32) -> io::Result<Leap> {
        let LineFilter { options, vectors, unit, .. } = *self.filter;
        let Range { start, end } = self.origin(part)?..self.origin(part + 1)?;
        let mut pages = Pages::new(self.file, start, PART).take(end - start);
        let mut walker = Walker::new(self.machine, vectors);
        walker.state = from;
        let (mut marks, mut validity) = (Marks::default(), Validity::default());
        let (terminator, mut at) = (options.terminator(), start);
        let mut has_ended = false;
        while at < end && !has_ended {
            let held = pages.fill_buf()?;
            let mut chunk = &held[..held.len().min(CHUNK)];
            let mut census = Census::new(chunk, terminator, vectors);
            has_ended = chunk.is_empty() || census.lines > 0;
            if has_ended {
                chunk = &chunk[..memchr::memchr(terminator, chunk).unwrap_or(0)];
                census.sound = 0..0;
            }
            walker.mark(chunk, &mut marks);
            if unit != Unit::Byte {
                validity.strike(chunk, census.sound, terminator, &mut marks);
            }
            let length = chunk.len();
            pages.consume(length);
            at += length as u64;
        }
        let to = if has_ended {
            self.machine.table.step(walker.state, terminator)
        } else {
            walker.state
        };
        Ok(Leap {
            from,
            to,
            is_invalid: validity.is_in_doubt(),
            next_line: has_ended.then_some(at + 1),
        })
    }
}
