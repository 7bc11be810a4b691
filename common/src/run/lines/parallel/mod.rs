//! Sharing a file among threads.
//!
//! The file is cut into *segments*, and a thread that is free takes the next. A line belongs to the
//! segment in which it begins. Each thread sends its output, in *batches*, down a short queue of its
//! own, and the queues are emptied in the order of the segments.
//!
//! The file may grow meanwhile. So the threads keep to the lines that had ended when they began, and
//! one worker then reads the rest.

mod long_line;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::iter::StepBy;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::mpsc::{Sender, SyncSender, channel, sync_channel};

use long_line::LongLine;

use super::dfa::LineDfa;
use super::input::Head;
use super::marks::CHUNK;
use super::options::{Print, Tally};
use super::worker::{Shared, Worker};
use crate::automaton::Result;
use crate::raw::maps::is_cached;
use crate::raw::pages::{HAS_READ_AT, HUGE_PAGE, Pages, preload, read_at};

/// With smaller segments, waking the thread that writes would take as long as the work.
const SEGMENT: u64 = 1 << 20;

/// A line that goes so far beyond its segment is itself worth sharing.
const LONG_LINE: u64 = 4 << 20;

/// A thread holds a window, a batch, and its share of the queued ones. So these bound the memory.
const QUEUED_BATCHES: usize = 6;
const ALL_SEGMENTS: u64 = 4 << 20;
const MOST_THREADS: usize = 16;

/// A segment's tally, and the start of its last line if that has been left out.
type Done = io::Result<(Tally, Option<u64>)>;

struct Message {
    output: Vec<u8>,
    /// Whether the segment ends with this, and how.
    done: Option<Done>,
}

/// Returns `false`, with nothing read, if the file is better read as a stream.
pub(super) fn run(
    shared: &Shared,
    mut file: &File,
    threads: usize,
    tally: &mut Tally,
    out: &mut dyn Write,
) -> Result<bool> {
    let (metadata, dfas) = (file.metadata()?, &shared.dfas);
    let threads = threads.min(MOST_THREADS).min((metadata.len() / SEGMENT) as usize);
    if !HAS_READ_AT || !metadata.is_file() || threads == 0 {
        return Ok(false);
    }
    let origin = file.stream_position()?;
    let Some(mark) = Head::read(&mut file, dfas.options)?.origin() else {
        file.seek(SeekFrom::Start(origin))?;
        return Ok(false);
    };
    let window = HUGE_PAGE * (MOST_THREADS / threads).min(4) as u64;
    // With a window to each segment, no page is mapped twice.
    let is_large = metadata.len() >= 4 * window * threads as u64;
    let segment = if is_large && dfas.options.print == Print::Nothing {
        window
    } else {
        SEGMENT.min(ALL_SEGMENTS / threads as u64)
    };
    let (span, spare) = (origin + mark as u64..metadata.len(), Mutex::default());
    let mut pool = Pool { shared, file, span, threads, window, segment, spare };
    while threads > 1 && !pool.span.is_empty() && !dfas.options.is_done(tally) {
        let start = pool.run(tally, out)?;
        pool.span.start = start;
        let is_long = start + LONG_LINE <= pool.span.end && !dfas.options.is_done(tally);
        let Some(dfa) = is_long.then(|| pool.dfa_for_long_lines()).flatten() else { break };
        match (LongLine { dfas, dfa, file, start }).run(threads, tally)? {
            Some(next) => pool.span.start = next,
            None => return Ok(file.seek(SeekFrom::End(0)).map(|_| true)?),
        }
    }
    let mut pages = Pages::new(file, pool.span.start, window);
    Worker::new(shared, 1).run(&mut pages, tally, out)?;
    file.seek(SeekFrom::Start(pages.at))?;
    Ok(true)
}

/// The work queue. It hands out the segments, and tells which thread has taken each.
struct Queue {
    segments: StepBy<Range<u64>>,
    takers: Sender<usize>,
    /// Then it reads each segment first. Threads that read out of order would defeat read-ahead.
    is_on_disk: bool,
}

impl Queue {
    fn take(&mut self, taker: usize, pool: &Pool) -> Option<u64> {
        let segment = self.segments.next()?;
        if self.is_on_disk {
            preload(pool.file, segment..segment + pool.segment);
        }
        self.takers.send(taker).ok().map(|()| segment)
    }
}

/// The worker pool.
struct Pool<'a> {
    shared: &'a Shared<'a>,
    file: &'a File,
    /// It begins with a line. No thread looks beyond its end.
    span: Range<u64>,
    threads: usize,
    window: u64,
    segment: u64,
    /// Batches that have been written, for their memory to be used again.
    spare: Mutex<Vec<Vec<u8>>>,
}

impl<'a> Pool<'a> {
    /// Goes up to a line that is long or has not ended, and returns where that begins.
    fn run(&self, tally: &mut Tally, out: &mut dyn Write) -> io::Result<u64> {
        let start = self.span.start;
        if self.line_start(start + 1..start + LONG_LINE)?.is_none()
            && self.dfa_for_long_lines().is_some()
        {
            return Ok(start);
        }
        let (takers, order) = channel();
        let segments = self.span.clone().step_by(self.segment as usize);
        let is_on_disk = !is_cached(self.file, start.midpoint(self.span.end));
        let work_queue = &Mutex::new(Queue { segments: segments.clone(), takers, is_on_disk });
        std::thread::scope(|scope| {
            let spawn = |number| {
                let (sender, receiver) = sync_channel(QUEUED_BATCHES.div_ceil(self.threads));
                let work = move || self.work(number, work_queue, &sender);
                std::thread::Builder::new().spawn_scoped(scope, work).map(|_| receiver)
            };
            let queues = (0..self.threads).map(spawn).collect::<io::Result<Vec<_>>>()?;

            for queue in segments.zip(order).map(|(_, taker)| &queues[taker]) {
                if self.shared.dfas.options.is_done(tally) {
                    break;
                }
                let (seen, left_out) = loop {
                    let Message { mut output, done } = queue.recv().map_err(io::Error::other)?;
                    out.write_all(&output)?;
                    output.clear();
                    if let Ok(mut spare) = self.spare.lock() {
                        spare.push(output);
                    }
                    if let Some(done) = done {
                        break done?;
                    }
                };
                *tally += seen;
                if let Some(start) = left_out {
                    return Ok(start);
                }
            }
            Ok(self.span.end)
        })
    }

    fn work(&self, number: usize, queue: &Mutex<Queue>, sender: &SyncSender<Message>) {
        let mut worker = Worker::new(self.shared, self.threads);
        let mut pages = Pages::new(self.file, self.span.start, self.window);
        let mut outbox = Outbox { pool: self, sender, batch: Vec::new() };
        while let Some(segment) = queue.lock().ok().and_then(|mut it| it.take(number, self)) {
            let done = self.lines(segment).and_then(|(lines, left_out)| {
                let mut seen = Tally::default();
                pages.at = lines.start;
                let lines = pages.by_ref().take(lines.end - lines.start);
                worker.run(lines, &mut seen, &mut outbox)?;
                Ok((seen, left_out))
            });
            if outbox.send(Some(done)).is_err() {
                break;
            }
        }
    }

    /// The lines that begin in a segment. The last is left out if it has not ended within the span,
    /// or if it is long and can be shared.
    fn lines(&self, segment: u64) -> io::Result<(Range<u64>, Option<u64>)> {
        let next = self.span.end.min(segment + self.segment);
        let Some(start) = self.line_start(segment..next)? else { return Ok((next..next, None)) };
        let mut end = self.line_start(next..next + LONG_LINE)?;
        if end.is_none() && self.dfa_for_long_lines().is_none() {
            end = self.line_start(next..u64::MAX)?;
        }
        if let Some(end) = end {
            return Ok((start..end, None));
        }
        let last = self.last_line_start(start..next)?;
        Ok((start..last, Some(last)))
    }

    fn dfa_for_long_lines(&self) -> Option<&'a LineDfa> {
        Some(&self.shared.dfas).filter(|it| it.options.print == Print::Nothing)?.dense()
    }

    /// The last place in `range` at which a line begins, given that one does at its start.
    fn last_line_start(&self, Range { start, mut end }: Range<u64>) -> io::Result<u64> {
        let mut bytes = vec![0; CHUNK];
        while start < end {
            bytes.truncate((end - start).min(CHUNK as u64) as usize);
            end -= bytes.len() as u64;
            let length = read_at(self.file, &mut bytes, end)?;
            let terminator = self.shared.dfas.options.terminator();
            if let Some(at) = memchr::memrchr(terminator, &bytes[..length]) {
                return Ok(end + at as u64 + 1);
            }
        }
        Ok(start)
    }

    /// The first place in `range` at which a line begins, up to the end of the span.
    fn line_start(&self, range: Range<u64>) -> io::Result<Option<u64>> {
        if range.start == self.span.start {
            return Ok(Some(range.start));
        }
        let (mut bytes, mut at) = (vec![0; 256], range.start - 1);
        let end = self.span.end.min(range.end - 1);
        while at < end {
            bytes.truncate((end - at).min(CHUNK as u64) as usize);
            let length = read_at(self.file, &mut bytes, at)?;
            let found = memchr::memchr(self.shared.dfas.options.terminator(), &bytes[..length]);
            if found.is_some() || length == 0 {
                return Ok(found.map(|found| at + found as u64 + 1));
            }
            at += length as u64;
            bytes.resize(CHUNK.min(4 * bytes.len()), 0);
        }
        Ok(None)
    }
}

struct Outbox<'a, 'b> {
    pool: &'b Pool<'a>,
    sender: &'b SyncSender<Message>,
    batch: Vec<u8>,
}

impl Outbox<'_, '_> {
    fn send(&mut self, done: Option<Done>) -> io::Result<()> {
        let message = Message { output: std::mem::take(&mut self.batch), done };
        self.sender.send(message).map_err(|_| io::ErrorKind::BrokenPipe)?;
        self.batch =
            self.pool.spare.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default();
        Ok(())
    }
}

impl Write for Outbox<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // There is room for the verdicts on a segment of ordinary lines.
        let most = (self.pool.segment + self.pool.segment / 4) as usize;
        if self.batch.len() == most {
            self.send(None)?;
        }
        let piece = &bytes[..bytes.len().min(most - self.batch.len())];
        self.batch.reserve_exact(most - self.batch.len());
        self.batch.extend_from_slice(piece);
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
