//! Sharing a file among threads, with the output in order.
//!
//! The file is cut into *segments* of equal length, and a thread that is free takes the next. A line
//! belongs to the segment in which it begins. Each thread sends its output, in *batches*, down a short
//! channel of its own. The calling thread is the *writer*: it learns which thread has taken each
//! segment, and empties the channels in that order. A thread that gets far ahead waits on its full
//! channel, which bounds the memory.
//!
//! The file may grow meanwhile. So the threads keep to the lines that had ended when they began, and
//! one worker then reads the rest.

mod segments;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::iter::StepBy;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};

use segments::Segments;
use statepipe_common::Result;

use crate::input::Head;
use crate::options::{Print, Tally};
use crate::raw::maps::is_cached;
use crate::raw::pages::{HAS_READ_AT, HUGE_PAGE, Pages, preload};
use crate::worker::{Shared, Worker};

/// With smaller segments, waking the writer would take as long as the work.
const SEGMENT: u64 = 1 << 20;
/// With fewer segments for each thread, some would wait long for the last to finish.
const LEAST_WINDOWS_EACH: u64 = 4;
// A thread holds a window of the file, a batch, and its share of the queued batches. So the next
// four bound the memory.
const MOST_THREADS: usize = 16;
/// The most huge pages in a window.
const MOST_WINDOW_PAGES: usize = 4;
/// The batches that may wait in all channels together.
const QUEUED_BATCHES: usize = 6;
/// The length of the segments of all threads together, where lines are printed.
const ALL_SEGMENTS: u64 = 4 << 20;

/// Runs on `file` from where it stands. Returns `false`, with nothing read, if it is better read as a
/// stream: a pipe, a small file, or one in UTF-16.
pub(crate) fn run(
    shared: &Shared,
    mut file: &File,
    threads: usize,
    tally: &mut Tally,
    out: &mut dyn Write,
) -> Result<bool> {
    let options = shared.dfas.options;
    let metadata = file.metadata()?;
    let threads = threads.min(MOST_THREADS).min((metadata.len() / SEGMENT) as usize);
    if !HAS_READ_AT || !metadata.is_file() || threads == 0 {
        return Ok(false);
    }
    let position = file.stream_position()?;
    // The length of the byte-order mark. There is none to be had for UTF-16, which must be decoded.
    let Some(mark_length) = Head::read(&mut file, options)?.origin() else {
        file.seek(SeekFrom::Start(position))?;
        return Ok(false);
    };
    let mut start = position + mark_length as u64;

    // The window is how much of the file a thread maps at once.
    let window = HUGE_PAGE * (MOST_THREADS / threads).min(MOST_WINDOW_PAGES) as u64;
    if threads > 1 && !options.is_done(tally) {
        // With a whole window in each segment, no page is mapped twice. But the threads need several each,
        // and where lines are printed, the output of one would take too much memory.
        let is_large = metadata.len() >= LEAST_WINDOWS_EACH * window * threads as u64;
        let length = if is_large && options.print == Print::Nothing {
            window
        } else {
            SEGMENT.min(ALL_SEGMENTS / threads as u64)
        };
        if let Some(segments) =
            Segments::new(file, start..metadata.len(), length, options.terminator())?
        {
            start = segments.span.end;
            Pool { shared, segments, threads, window, spare: Mutex::default() }.run(tally, out)?;
        }
    }

    let mut rest = Pages::new(file, start, window);
    Worker::new(shared, 1).run(&mut rest, tally, out)?;
    file.seek(SeekFrom::Start(rest.at))?;
    Ok(true)
}

/// What a thread sends to the writer.
struct Batch {
    output: Vec<u8>,
    /// In the last batch of a segment: what was seen in the segment, or why it failed.
    outcome: Option<io::Result<Tally>>,
}

/// The segments that no thread has taken yet.
struct Queue {
    starts: StepBy<Range<u64>>,
    /// Tells the writer the number of the thread that has taken each.
    takers: Sender<usize>,
    /// Whether the file is not in memory. Each segment is then read as it is taken, since threads
    /// that read out of order would defeat the system's read-ahead.
    is_on_disk: bool,
}

/// What the threads have in common.
struct Pool<'a> {
    shared: &'a Shared<'a>,
    segments: Segments<'a>,
    threads: usize,
    window: u64,
    /// The buffers of batches that have been written, to be used again.
    spare: Mutex<Vec<Vec<u8>>>,
}

impl Pool<'_> {
    /// Starts the threads, and is their writer. When it returns early, its channels close, and that
    /// stops them.
    fn run(&self, tally: &mut Tally, out: &mut dyn Write) -> io::Result<()> {
        let Segments { file, span, .. } = &self.segments;
        let (takers, takers_in_order) = channel();
        let is_on_disk = !is_cached(file, span.start.midpoint(span.end));
        let queue = &Mutex::new(Queue { starts: self.segments.starts(), takers, is_on_disk });
        std::thread::scope(|scope| {
            let mut channels = Vec::new();
            for number in 0..self.threads {
                let (sender, receiver) = sync_channel(QUEUED_BATCHES.div_ceil(self.threads));
                std::thread::Builder::new()
                    .spawn_scoped(scope, move || self.work(number, queue, sender))?;
                channels.push(receiver);
            }
            for taker in takers_in_order.into_iter().take(self.segments.starts().count()) {
                if self.shared.dfas.options.is_done(tally) {
                    break;
                }
                *tally += self.write_segment(&channels[taker], out)?;
            }
            Ok(())
        })
    }

    /// Writes the batches of the next segment in `channel`, and returns what was seen in it.
    fn write_segment(&self, channel: &Receiver<Batch>, out: &mut dyn Write) -> io::Result<Tally> {
        loop {
            let Batch { mut output, outcome } = channel.recv().map_err(io::Error::other)?;
            out.write_all(&output)?;
            output.clear();
            if let Ok(mut spare) = self.spare.lock() {
                spare.push(output);
            }
            if let Some(outcome) = outcome {
                return outcome;
            }
        }
    }

    /// The start of the next segment, for the thread with this `number`. `None` if there is no more to do.
    fn take_segment(&self, number: usize, queue: &Mutex<Queue>) -> Option<u64> {
        let mut queue = queue.lock().ok()?;
        let start = queue.starts.next()?;
        if queue.is_on_disk {
            preload(self.segments.file, start..start + self.segments.length);
        }
        queue.takers.send(number).ok()?;
        Some(start)
    }

    /// The life of the thread with this `number`.
    fn work(&self, number: usize, queue: &Mutex<Queue>, sender: SyncSender<Batch>) {
        let mut worker = Worker::new(self.shared, self.threads);
        let mut pages = Pages::new(self.segments.file, self.segments.span.start, self.window);
        let mut outbox = Outbox { pool: self, sender, output: Vec::new() };
        while let Some(start) = self.take_segment(number, queue) {
            let outcome = self.segments.lines(start).and_then(|lines| {
                let mut seen = Tally::default();
                pages.at = lines.start;
                worker.run(pages.by_ref().take(lines.end - lines.start), &mut seen, &mut outbox)?;
                Ok(seen)
            });
            if outbox.send(Some(outcome)).is_err() {
                break;
            }
        }
    }
}

/// Collects the output of one thread, and sends it on in batches.
struct Outbox<'a> {
    pool: &'a Pool<'a>,
    sender: SyncSender<Batch>,
    output: Vec<u8>,
}

impl Outbox<'_> {
    /// Fails if the writer has stopped.
    fn send(&mut self, outcome: Option<io::Result<Tally>>) -> io::Result<()> {
        let batch = Batch { output: std::mem::take(&mut self.output), outcome };
        self.sender.send(batch).map_err(|_| io::ErrorKind::BrokenPipe)?;
        if let Ok(mut spare) = self.pool.spare.lock() {
            self.output = spare.pop().unwrap_or_default();
        }
        Ok(())
    }
}

impl Write for Outbox<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A batch has room for a segment of ordinary lines with `accept` or `reject` before each.
        let capacity = self.pool.segments.length as usize * 5 / 4;
        if self.output.len() == capacity {
            self.send(None)?;
        }
        let room = capacity - self.output.len();
        let taken = bytes.len().min(room);
        self.output.reserve_exact(room);
        self.output.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
