//! Threads against one stream, and against one word at a time.

use std::io::{self, Seek, Write};

use crate::tests::{MIXED, nfa, text, word_by_word};
use crate::{LineFilter, LineOptions, Print, Tally};
use statepipe_common::Limits;

#[test]
fn threads_give_the_output_of_one_stream_whatever_the_length_of_the_lines() {
    let nfa = nfa("[abé]*b");
    let options = LineOptions { json: true, ..Default::default() };
    let filter = LineFilter::new(&nfa, options, &Limits::default()).unwrap();
    for gap in [30, 700_000] {
        let input = text(7, 5_000_000, gap, &MIXED[1..5]);
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&input).unwrap();
        file.rewind().unwrap();
        let mut out = Vec::new();
        assert!(super::run(&filter.shared, &file, 3, &mut Tally::default(), &mut out).unwrap());
        assert!(out == word_by_word(&nfa, &input, options));
    }
}

#[test]
fn threads_give_the_same_for_a_file_that_is_not_in_memory() {
    let nfa = nfa("[abé]*b");
    let filter = LineFilter::new(&nfa, LineOptions::default(), &Limits::default()).unwrap();
    // No system has read a hole.
    let (lines, hole) = (text(7, 1_500_000, 30, &MIXED[1..5]), vec![0; 3_000_000]);
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&lines).unwrap();
    file.seek_relative(hole.len() as i64).unwrap();
    file.write_all(&lines).unwrap();
    file.rewind().unwrap();
    #[cfg(target_os = "linux")]
    assert_eq!([0, 3_000_000].map(|at| crate::raw::maps::is_cached(&file, at)), [true, false]);
    let mut out = Vec::new();
    filter.run_file(&file, 3, &mut Tally::default(), &mut out).unwrap();
    let input = [&lines[..], &hole, &lines].concat();
    assert!(out == word_by_word(&nfa, &input, LineOptions::default()));
}

/// Appends to a file whenever it is written to.
struct Appender<'a>(std::fs::File, std::slice::Chunks<'a, u8>, Vec<u8>);

impl Write for Appender<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(self.1.next().unwrap_or_default())?;
        self.2.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn threads_give_only_lines_that_a_growing_file_has() {
    let (nfa, line) = (nfa(".*"), b"a line of some length that is odd\n+\n");
    let options = LineOptions { print: Print::Accepted, ..Default::default() };
    let filter = LineFilter::new(&nfa, options, &Limits::default()).unwrap();
    let input = line.repeat(400_000);
    // It first ends just before a segment does, or with it, or just after.
    for first in [-40, -1, 0, 1].map(|it| (12usize << 20).saturating_add_signed(it)) {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&input[..first]).unwrap();
        let reader = file.reopen().unwrap();
        let mut out = Appender(file.into_file(), input[first..].chunks(400_000), Vec::new());
        filter.run_file(&reader, 2, &mut Tally::default(), &mut out).unwrap();
        assert!(out.2 == input, "{first}");
        assert_eq!((&reader).stream_position().unwrap(), input.len() as u64);
    }
}

#[test]
fn threads_count_lines_that_span_many_segments_as_one_stream_does() {
    const MIB: usize = 1 << 20;
    let long = |length| "éa語b".repeat(length / 7).into_bytes();
    let mut invalid = long(9 * MIB);
    invalid[8 * MIB] = 0xFF;
    let inputs = [
        [b"ab\nb\n", &long(13 * MIB)[..], b"\r\nb\na\n", &long(6 * MIB), b"a"].concat(),
        [&invalid[..], b"\nb\n", &long(6 * MIB), b"\n"].concat(),
        [&long(6 * MIB)[..], b"\xC3"].concat(),
        // So large a file has a whole window in each segment.
        [&b"ab\na\n".repeat(10 * MIB)[..], &long(20 * MIB), b"\nb"].concat(),
    ];

    let nfas = [".*b", "(...)*"].map(nfa);
    for input in inputs {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&input).unwrap();
        for nfa in &nfas {
            let options = LineOptions { print: Print::Nothing, ..Default::default() };
            let filter = LineFilter::new(nfa, options, &Limits::default()).unwrap();
            file.rewind().unwrap();
            let mut shared = Tally::default();
            filter.run_file(&file, 2, &mut shared, &mut io::sink()).unwrap();
            assert_eq!(shared, filter.run(&input[..], &mut io::sink()).unwrap());
        }
    }
}
