//! The lines that a prefilter lets through, side by side for the DFA to walk.

use memchr::{memchr, memrchr};

use crate::marks::Marks;

/// The lines of a chunk that may be accepted. Those with a part in another chunk are always among them.
#[derive(Default)]
pub(crate) struct Selection {
    pub text: Vec<u8>,
    pub marks: Marks,
    /// Where each line ends, in `text` and in the chunk.
    ends: Vec<(usize, usize)>,
}

impl Selection {
    /// `find` gives a place in the next line to select, from the start of a line on.
    pub(super) fn collect(
        &mut self,
        chunk: &[u8],
        starts_line: bool,
        terminator: u8,
        mut find: impl FnMut(usize) -> Option<usize>,
    ) {
        self.text.clear();
        self.ends.clear();
        let mut next = |from: usize| {
            let hit = find(from).unwrap_or(chunk.len());
            (memrchr(terminator, &chunk[from..hit]).map_or(from, |at| from + at + 1), hit)
        };
        let (mut start, mut hit) = if starts_line { next(0) } else { (0, 0) };
        while let Some(length) = memchr(terminator, &chunk[hit..]) {
            let end = hit + length;
            self.text.extend_from_slice(&chunk[start..=end]);
            self.ends.push((self.text.len() - 1, end));
            (start, hit) = next(end + 1);
        }
        self.text.extend_from_slice(&chunk[start..]);
    }

    /// How many lines end in it.
    pub(super) fn lines(&self) -> usize {
        self.ends.len()
    }

    /// Makes `marks` those of the whole chunk, which has this `length`.
    pub fn spread_marks(&self, length: usize, marks: &mut Marks) {
        marks.reset(length);
        for &(selected, original) in &self.ends {
            marks.put(original, self.marks.get(selected));
        }
    }
}
