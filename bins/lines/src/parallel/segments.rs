//! Cutting a file into segments of equal length, and finding the lines that begin in each.

use std::fs::File;
use std::io;
use std::iter::StepBy;
use std::ops::Range;

use crate::marks::CHUNK;
use crate::raw::pages::read_at;

/// Most lines are short, so a search for a line end begins with a small read.
const FIRST_READ: usize = 256;

pub(super) struct Segments<'a> {
    pub file: &'a File,
    /// The bytes that are cut. They are whole lines, each with its terminator.
    pub span: Range<u64>,
    pub length: u64,
    terminator: u8,
}

impl<'a> Segments<'a> {
    /// The segments of `span`, which begins with a line. A last line that has not ended is left out.
    ///
    /// `None` if the first line fills a segment. Such a file is most likely one line, and further threads
    /// would only search it for line ends.
    pub fn new(
        file: &'a File,
        span: Range<u64>,
        length: u64,
        terminator: u8,
    ) -> io::Result<Option<Self>> {
        let mut segments = Self { file, span: span.clone(), length, terminator };
        let first_end = span.end.min(span.start + length);
        if segments.first_line_in(span.start + 1..first_end)? == first_end {
            return Ok(None);
        }
        segments.span.end = segments.last_line_start()?;
        Ok(Some(segments))
    }

    /// The place after the last terminator in the span, or else the start of the span.
    fn last_line_start(&self) -> io::Result<u64> {
        let Range { start, mut end } = self.span;
        let mut buffer = vec![0; FIRST_READ];
        while start < end {
            buffer.truncate((end - start).min(CHUNK as u64) as usize);
            end -= buffer.len() as u64;
            let read = read_at(self.file, &mut buffer, end)?;
            if let Some(found) = memchr::memrchr(self.terminator, &buffer[..read]) {
                return Ok(end + found as u64 + 1);
            }
            buffer.resize(4 * buffer.len(), 0);
        }
        Ok(start)
    }

    /// Where the segments begin.
    pub fn starts(&self) -> StepBy<Range<u64>> {
        self.span.clone().step_by(self.length as usize)
    }

    /// The bytes of the lines that begin in the segment at `start`. The last may reach far beyond it.
    pub fn lines(&self, start: u64) -> io::Result<Range<u64>> {
        let end = self.span.end.min(start + self.length);
        let first = self.first_line_in(start..end)?;
        if first == end {
            return Ok(end..end);
        }
        Ok(first..self.first_line_in(end..self.span.end)?)
    }

    /// The first place in `range` at which a line begins, or else the end of `range`.
    fn first_line_in(&self, range: Range<u64>) -> io::Result<u64> {
        if range.start == self.span.start {
            return Ok(range.start);
        }
        // A line begins after a terminator, so the search begins one byte early.
        let mut at = range.start - 1;
        let mut buffer = vec![0; FIRST_READ];
        while at < range.end {
            buffer.truncate((range.end - at).min(CHUNK as u64) as usize);
            let read = read_at(self.file, &mut buffer, at)?;
            if let Some(found) = memchr::memchr(self.terminator, &buffer[..read]) {
                return Ok(at + found as u64 + 1);
            }
            if read == 0 {
                // The file has been cut short.
                break;
            }
            at += read as u64;
            buffer.resize(4 * buffer.len(), 0);
        }
        Ok(range.end)
    }
}
