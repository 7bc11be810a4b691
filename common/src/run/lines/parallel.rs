//! Sharing a file among threads.
//!
//! The file is cut into *segments*, which the threads take in turn. A line belongs to the segment
//! in which it begins. Each thread sends its output down a short queue of its own, and the queues
//! are emptied in the order of the segments.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::mpsc::{SyncSender, sync_channel};

use super::{CHUNK, LineFilter, Tally};
use crate::automaton::Result;
use crate::text::Encoding;

const SEGMENT: u64 = 8 * CHUNK as u64;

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
    if !metadata.is_file() || threads < 2 {
        return Ok(false);
    }
    let (origin, mut head) = (file.stream_position()?, [0; 128]);
    let length = file.read_at(&mut head, origin)?;
    let (Encoding::Utf8, mark) = filter.sniff(&head[..length])? else { return Ok(false) };
    let first = origin + mark as u64;
    let starts = || {
        (0..).map(|segment| first + segment * SEGMENT).take_while(|&start| start < metadata.len())
    };

    std::thread::scope(|scope| {
        let spawn = |number| {
            let (sender, receiver) = sync_channel(QUEUE);
            let work = move || {
                let mut worker = filter.worker(threads);
                for start in starts().skip(number).step_by(threads) {
                    let lines = Segment::new(
                        file,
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
struct Segment<'a> {
    file: &'a File,
    /// Where to read next, until the last line has been read.
    at: Option<u64>,
    /// The last byte of the range. The first line end from there on is the last.
    last: u64,
    terminator: u8,
}

/// How much is read at first in search of a line end.
const PEEK: usize = 1024;

impl<'a> Segment<'a> {
    fn new(
        file: &'a File,
        range: Range<u64>,
        begins_line: bool,
        terminator: u8,
    ) -> io::Result<Self> {
        let mut segment =
            Self { file, at: begins_line.then_some(range.start), last: range.end - 1, terminator };
        let (mut from, mut buffer) = (range.start.saturating_sub(1), vec![0; PEEK]);
        while segment.at.is_none() && from < segment.last {
            let length = file.read_at(&mut buffer, from)?.min((segment.last - from) as usize);
            segment.at =
                memchr::memchr(terminator, &buffer[..length]).map(|end| from + end as u64 + 1);
            from = if length == 0 { segment.last } else { from + length as u64 };
            buffer.resize(CHUNK.min(4 * buffer.len()), 0);
        }
        Ok(segment)
    }
}

impl Read for Segment<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(at) = self.at else { return Ok(0) };
        let length = self.file.read_at(buffer, at)?;
        let inside = self.last.saturating_sub(at).min(length as u64) as usize;
        let end =
            memchr::memchr(self.terminator, &buffer[inside..length]).map(|end| inside + end + 1);
        self.at = end.is_none().then_some(at + length as u64);
        Ok(end.unwrap_or(length))
    }
}
