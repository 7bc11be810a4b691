//! Sharing a file among threads.
//!
//! The file is cut into *segments*, which the threads take in turn. A line belongs to the segment
//! in which it begins. Each thread sends its output down a short queue of its own, and the queues
//! are emptied in the order of the segments.

use std::fs::File;
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::mpsc::{SyncSender, sync_channel};

use super::{CHUNK, LineFilter, Tally};
use crate::automaton::Result;
use crate::raw::pages::{HUGE_PAGE, Pages};
use crate::text::Encoding;

const SEGMENT: u64 = 1 << 20;

/// With these two, the queues bound the memory.
const MOST_THREADS: usize = 16;
const QUEUE: usize = 12;

enum Message {
    Output(Vec<u8>),
    Done(io::Result<Tally>),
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
    let starts = || {
        (0..).map(|segment| first + segment * SEGMENT).take_while(|&start| start < metadata.len())
    };

    std::thread::scope(|scope| {
        let spawn = |number| {
            let (sender, receiver) = sync_channel(QUEUE);
            let work = move || {
                let (mut worker, mut pages) =
                    (filter.worker(threads), Pages::new(file, first, window));
                for start in starts().skip(number).step_by(threads) {
                    let lines = Segment::new(
                        &mut pages,
                        start..start + SEGMENT,
                        start == first,
                        filter.options.terminator(),
                    );
                    let mut seen = Tally::default();
                    let done =
                        lines.and_then(|lines| worker.run(lines, &mut seen, &mut Outbox(&sender)));
                    if sender.send(Message::Done(done.map(|()| seen))).is_err() {
                        break;
                    }
                }
            };
            std::thread::Builder::new().spawn_scoped(scope, work).map(|_| receiver)
        };
        let queues = (0..threads).map(spawn).collect::<io::Result<Vec<_>>>()?;

        for (_, queue) in starts().zip(queues.iter().cycle()) {
            *tally += loop {
                match queue.recv().map_err(io::Error::other)? {
                    Message::Output(bytes) => out.write_all(&bytes)?,
                    Message::Done(seen) => break seen?,
                }
            };
            if filter.options.is_done(tally) {
                break;
            }
        }
        Ok(true)
    })
}

struct Outbox<'a>(&'a SyncSender<Message>);

impl Write for Outbox<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(CHUNK + CHUNK / 4)];
        self.0.send(Message::Output(piece.to_vec())).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads the lines that begin in a range of a file.
struct Segment<'a, 'b> {
    pages: &'a mut Pages<'b>,
    /// The last byte of the range. The first line end from there on is the last.
    last: u64,
    /// Where the lines end, once that is known.
    end: Option<u64>,
    terminator: u8,
}

impl<'a, 'b> Segment<'a, 'b> {
    fn new(
        pages: &'a mut Pages<'b>,
        range: Range<u64>,
        begins_line: bool,
        terminator: u8,
    ) -> io::Result<Self> {
        pages.at = range.start;
        if !begins_line {
            pages.at -= 1;
            pages.by_ref().take(SEGMENT + 1).skip_until(terminator)?;
        }
        let end = (pages.at >= range.end).then_some(pages.at);
        Ok(Self { pages, last: range.end - 1, end, terminator })
    }
}

impl BufRead for Segment<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let at = self.pages.at;
        if self.end == Some(at) {
            return Ok(&[]);
        }
        let held = self.pages.fill_buf()?;
        let held = &held[..held.len().min(CHUNK)];
        let inside = self.last.saturating_sub(at).min(held.len() as u64) as usize;
        let Some(beyond) = memchr::memchr(self.terminator, &held[inside..]) else {
            return Ok(held);
        };
        self.end = Some(at + (inside + beyond + 1) as u64);
        Ok(&held[..=inside + beyond])
    }

    fn consume(&mut self, length: usize) {
        self.pages.consume(length);
    }
}

impl Read for Segment<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
