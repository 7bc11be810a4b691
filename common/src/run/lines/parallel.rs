//! Sharing a file among threads.
//!
//! The file is cut into *segments*, which the threads take in turn. A line belongs to the segment
//! in which it begins. Each thread sends its output down a short queue of its own, and the queues
//! are emptied in the order of the segments.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::mpsc::{SyncSender, sync_channel};

use super::leaps::LongLine;
use super::machine::Machine;
use super::staged::STAGES;
use super::{CHUNK, LineFilter, Print, Tally};
use crate::automaton::Result;
use crate::raw::pages::{HUGE_PAGE, Pages};
use crate::text::Encoding;

const SEGMENT: u64 = 1 << 20;

/// A line that goes so far beyond its segment is itself worth sharing.
const LONG_LINE: u64 = 4 << 20;

/// With these two, the queues bound the memory.
const MOST_THREADS: usize = 16;
const QUEUE: usize = 12;

enum Message<'a> {
    Output(Vec<u8>),
    /// With the segment's last line, if that has been left out.
    Done(io::Result<(Tally, Option<LongLine<'a>>)>),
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
    let mut crew = Crew { filter, file, span: first..metadata.len(), threads, window };
    while let Some(line) = crew.run(tally, out)? {
        crew.span.start = line.run(threads, tally)?;
    }
    Ok(true)
}

struct Crew<'a> {
    filter: &'a LineFilter<'a>,
    file: &'a File,
    /// It begins with a line.
    span: Range<u64>,
    threads: usize,
    window: u64,
}

impl<'a> Crew<'a> {
    fn segments(&self) -> impl Iterator<Item = u64> {
        self.span.clone().step_by(SEGMENT as usize)
    }

    /// Goes to the end of the span, or up to a long line.
    fn run(&self, tally: &mut Tally, out: &mut dyn Write) -> io::Result<Option<LongLine<'a>>> {
        std::thread::scope(|scope| {
            let spawn = |number| {
                let (sender, receiver) = sync_channel(QUEUE);
                let work = move || self.work(number, &sender);
                std::thread::Builder::new().spawn_scoped(scope, work).map(|_| receiver)
            };
            let queues = (0..self.threads).map(spawn).collect::<io::Result<Vec<_>>>()?;

            for (_, queue) in self.segments().zip(queues.iter().cycle()) {
                if self.filter.options.is_done(tally) {
                    break;
                }
                let (seen, long_line) = loop {
                    match queue.recv().map_err(io::Error::other)? {
                        Message::Output(bytes) => out.write_all(&bytes)?,
                        Message::Done(done) => break done?,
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

    fn work(&self, number: usize, sender: &SyncSender<Message<'a>>) {
        let mut worker = self.filter.worker(self.threads);
        let mut pages = Pages::new(self.file, self.span.start, self.window);
        for segment in self.segments().skip(number).step_by(self.threads) {
            let done = self.lines(segment).and_then(|(lines, long_line)| {
                let mut seen = Tally::default();
                pages.at = lines.start;
                let lines = pages.by_ref().take(lines.end - lines.start);
                worker.run(lines, &mut seen, &mut Outbox(sender))?;
                Ok((seen, long_line))
            });
            if sender.send(Message::Done(done)).is_err() {
                break;
            }
        }
    }

    /// The lines that begin in a segment. The last is apart, if it is long and can be shared.
    fn lines(&self, segment: u64) -> io::Result<(Range<u64>, Option<LongLine<'a>>)> {
        let next = segment + SEGMENT;
        let Some(start) = self.line_start(segment..next)? else { return Ok((next..next, None)) };
        if let Some(end) = self.line_start(next..next + LONG_LINE)? {
            return Ok((start..end, None));
        }
        let Some(machine) = self.machine_for_long_lines() else {
            return Ok((start..self.line_start(next..u64::MAX)?.unwrap_or(u64::MAX), None));
        };
        let mut bytes = vec![0; (next - start) as usize];
        self.file.read_exact_at(&mut bytes, start)?;
        let before = memchr::memrchr(self.filter.options.terminator(), &bytes);
        let last = start + before.map_or(0, |end| end as u64 + 1);
        let Self { filter, file, .. } = *self;
        Ok((start..last, Some(LongLine { filter, machine, file, start: last })))
    }

    fn machine_for_long_lines(&self) -> Option<&'a Machine> {
        let filter = Some(self.filter).filter(|it| it.options.print == Print::Nothing)?;
        (0..STAGES.len()).find_map(|stage| filter.machine(stage))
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

struct Outbox<'a, 'b>(&'a SyncSender<Message<'b>>);

impl Write for Outbox<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(CHUNK + CHUNK / 4)];
        self.0.send(Message::Output(piece.to_vec())).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
