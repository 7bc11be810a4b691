//! Sharing a file among threads.
//!
//! The file is cut into *segments*, and a thread that is free takes the next. A line belongs to the
//! segment in which it begins. Each thread sends its output, in *batches*, down a short queue of its
//! own, and the queues are emptied in the order of the segments.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::iter::StepBy;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Mutex;
use std::sync::mpsc::{Sender, SyncSender, channel, sync_channel};

use super::leaps::LongLine;
use super::machine::Machine;
use super::staged::STAGES;
use super::{CHUNK, LineFilter, Print, Tally};
use crate::automaton::Result;
use crate::raw::pages::{HUGE_PAGE, Pages};
use crate::text::Encoding;

/// With smaller segments, waking the thread that writes would take as long as the work.
const SEGMENT: u64 = 1 << 20;

/// A line that goes so far beyond its segment is itself worth sharing.
const LONG_LINE: u64 = 4 << 20;

/// A thread holds a window, a batch, and its share of the queued ones. So these bound the memory.
const QUEUED_BATCHES: usize = 6;
const ALL_SEGMENTS: u64 = 4 << 20;
const MOST_THREADS: usize = 16;

/// A segment's tally, and its last line if that has been left out.
type Done<'a> = io::Result<(Tally, Option<LongLine<'a>>)>;

struct Message<'a> {
    output: Vec<u8>,
    /// Whether the segment ends with this, and how.
    done: Option<Done<'a>>,
}

/// Returns `false`, with nothing read, if the file is better read as a stream.
pub(super) fn run(
    filter: &LineFilter,
    mut file: &File,
    threads: usize,
    tally: &mut Tally,
    out: &mut dyn Write,
) -> Result<bool> {
    let metadata = file.metadata()?;
    let threads = threads.min(MOST_THREADS).min((metadata.len() / SEGMENT) as usize);
    if !metadata.is_file() || threads == 0 {
        return Ok(false);
    }
    let (origin, mut head) = (file.stream_position()?, [0; 128]);
    let length = file.read_at(&mut head, origin)?;
    let (Encoding::Utf8, mark) = filter.sniff(&head[..length])? else { return Ok(false) };
    let first = origin + mark as u64;
    let window = HUGE_PAGE * (MOST_THREADS / threads).min(4) as u64;
    if threads == 1 {
        let mut pages = Pages::new(file, first, window);
        filter.worker(1).run(&mut pages, tally, out)?;
        file.seek(SeekFrom::Start(pages.at))?;
        return Ok(true);
    }
    // With a window to each segment, no page is mapped twice.
    let is_large = metadata.len() >= 4 * window * threads as u64;
    let segment = if is_large && filter.options.print == Print::Nothing {
        window
    } else {
        SEGMENT.min(ALL_SEGMENTS / threads as u64)
    };
    let (span, spare) = (first..metadata.len(), Mutex::default());
    let mut crew = Crew { filter, file, span, threads, window, segment, spare };
    while !filter.options.is_done(tally)
        && let Some(line) = crew.run(tally, out)?
    {
        crew.span.start = line.run(threads, tally)?;
    }
    Ok(true)
}

/// Hands out the segments, and tells which thread has taken each.
struct Dealer {
    segments: StepBy<Range<u64>>,
    takers: Sender<usize>,
}

impl Dealer {
    fn deal(&mut self, taker: usize) -> Option<u64> {
        let segment = self.segments.next()?;
        self.takers.send(taker).ok().map(|()| segment)
    }
}

struct Crew<'a> {
    filter: &'a LineFilter<'a>,
    file: &'a File,
    /// It begins with a line.
    span: Range<u64>,
    threads: usize,
    window: u64,
    segment: u64,
    /// Batches that have been written, for their memory to be used again.
    spare: Mutex<Vec<Vec<u8>>>,
}

impl<'a> Crew<'a> {
    /// Goes to the end of the span, or up to a long line.
    fn run(&self, tally: &mut Tally, out: &mut dyn Write) -> io::Result<Option<LongLine<'a>>> {
        let Self { filter, file, span: Range { start, .. }, .. } = *self;
        if self.line_start(start + 1..start + LONG_LINE)?.is_none()
            && let Some(machine) = self.machine_for_long_lines()
        {
            return Ok(Some(LongLine { filter, machine, file, start }));
        }
        let (takers, order) = channel();
        let segments = self.span.clone().step_by(self.segment as usize);
        let dealer = &Mutex::new(Dealer { segments: segments.clone(), takers });
        std::thread::scope(|scope| {
            let spawn = |number| {
                let (sender, receiver) = sync_channel(QUEUED_BATCHES.div_ceil(self.threads));
                let work = move || self.work(number, dealer, &sender);
                std::thread::Builder::new().spawn_scoped(scope, work).map(|_| receiver)
            };
            let queues = (0..self.threads).map(spawn).collect::<io::Result<Vec<_>>>()?;

            for queue in segments.zip(order).map(|(_, taker)| &queues[taker]) {
                if self.filter.options.is_done(tally) {
                    break;
                }
                let (seen, long_line) = loop {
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
                if long_line.is_some() && !self.filter.options.is_done(tally) {
                    return Ok(long_line);
                }
            }
            Ok(None)
        })
    }

    fn work(&self, number: usize, dealer: &Mutex<Dealer>, sender: &SyncSender<Message<'a>>) {
        let mut worker = self.filter.worker(self.threads);
        let mut pages = Pages::new(self.file, self.span.start, self.window);
        let mut outbox = Outbox { crew: self, sender, batch: Vec::new() };
        while let Some(segment) = dealer.lock().ok().and_then(|mut it| it.deal(number)) {
            let done = self.lines(segment).and_then(|(lines, long_line)| {
                let mut seen = Tally::default();
                pages.at = lines.start;
                let lines = pages.by_ref().take(lines.end - lines.start);
                worker.run(lines, &mut seen, &mut outbox)?;
                Ok((seen, long_line))
            });
            if outbox.send(Some(done)).is_err() {
                break;
            }
        }
    }

    /// The lines that begin in a segment. The last is apart, if it is long and can be shared.
    fn lines(&self, segment: u64) -> io::Result<(Range<u64>, Option<LongLine<'a>>)> {
        let next = segment + self.segment;
        let Some(start) = self.line_start(segment..next)? else { return Ok((next..next, None)) };
        if let Some(end) = self.line_start(next..next + LONG_LINE)? {
            return Ok((start..end, None));
        }
        let Some(machine) = self.machine_for_long_lines() else {
            return Ok((start..self.line_start(next..u64::MAX)?.unwrap_or(u64::MAX), None));
        };
        let last = self.last_line_start(start..next)?;
        let Self { filter, file, .. } = *self;
        Ok((start..last, Some(LongLine { filter, machine, file, start: last })))
    }

    fn machine_for_long_lines(&self) -> Option<&'a Machine> {
        let filter = Some(self.filter).filter(|it| it.options.print == Print::Nothing)?;
        (0..STAGES.len()).find_map(|stage| filter.machine(stage))
    }

    /// The last place in `range` at which a line begins, given that one does at its start.
    fn last_line_start(&self, Range { start, mut end }: Range<u64>) -> io::Result<u64> {
        let mut room = vec![0; CHUNK];
        while start < end {
            let bytes = &mut room[..(end - start).min(CHUNK as u64) as usize];
            end -= bytes.len() as u64;
            self.file.read_exact_at(bytes, end)?;
            if let Some(at) = memchr::memrchr(self.filter.options.terminator(), bytes) {
                return Ok(end + at as u64 + 1);
            }
        }
        Ok(start)
    }

    /// The first place in `range` at which a line begins, or from which on the file has no bytes.
    fn line_start(&self, range: Range<u64>) -> io::Result<Option<u64>> {
        if range.start == self.span.start {
            return Ok(Some(range.start));
        }
        let (mut bytes, mut at) = (vec![0; 256], range.start - 1);
        while at + 1 < range.end {
            let length = self.file.read_at(&mut bytes, at)?;
            let end = memchr::memchr(self.filter.options.terminator(), &bytes[..length]);
            if end.is_some() || length == 0 {
                let start = at + end.unwrap_or(0) as u64 + 1;
                return Ok(Some(start).filter(|&start| start < range.end));
            }
            at += length as u64;
            bytes.resize(CHUNK.min(4 * bytes.len()), 0);
        }
        Ok(None)
    }
}

struct Outbox<'a, 'b> {
    crew: &'b Crew<'a>,
    sender: &'b SyncSender<Message<'a>>,
    batch: Vec<u8>,
}

impl<'a> Outbox<'a, '_> {
    fn send(&mut self, done: Option<Done<'a>>) -> io::Result<()> {
        let message = Message { output: std::mem::take(&mut self.batch), done };
        self.sender.send(message).map_err(|_| io::ErrorKind::BrokenPipe)?;
        self.batch =
            self.crew.spare.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default();
        Ok(())
    }
}

impl Write for Outbox<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // There is room for the verdicts on a segment of ordinary lines.
        let most = (self.crew.segment + self.crew.segment / 4) as usize;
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
