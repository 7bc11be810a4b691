//! The line above the transitions of a five-tuple, which may say how they are laid out.
//!
//! ```text
//! A table's header has the symbols.        A column header names three fields.
//!
//!        a   b                             from  to  symbol
//!    p   q   p                             p     q   a
//! ```

use super::lists::{List, listed_states, listed_symbols};
use super::sections::BodyLine;
use super::words::words;
use crate::formats::parts::Field;

/// The most symbols, and words of a header, that are looked up. The bound keeps the time linear.
const MOST_CHECKED: usize = 100;

/// The longest word that is taken for a symbol in a header without rules between its cells.
const LONGEST_SYMBOL: usize = 3;

/// Whether the first line of `body` is the header of a table.
pub(super) fn is_table(body: &[BodyLine], lists: &[List]) -> bool {
    let [first, rows @ ..] = body else { return false };
    let Some(first_row) = rows.first() else { return false };
    if first_row.text.contains('=') || Columns::in_header(first.text).is_some() {
        return false;
    }
    let header = words(first.text);
    let is_ruled = first.text.contains(['|', '\t', '&']) || first.text.starts_with("\\begin");
    if !is_ruled && !fits_as_plain_header(first.text, first_row.text, lists) {
        return false;
    }
    // A line that names a state is a transition.
    let is_state = |word: &&str| {
        listed_states(lists).any(|state| state == *word)
            || rows.iter().any(|row| words(row.text).first() == Some(word))
    };
    !header.iter().take(MOST_CHECKED).any(is_state)
}

/// Whether `line`, which has only blanks between its words, is a row of symbols and not a title.
fn fits_as_plain_header(line: &str, first_row: &str, lists: &[List]) -> bool {
    let header = words(line);
    let row_width = words(first_row).len();
    // With one symbol, a row is a state and its target.
    if header.len() <= 1 && row_width != 2 {
        return false;
    }
    // The first word may be a caption for the column of states.
    if header.iter().skip(1).any(|word| word.chars().count() > LONGEST_SYMBOL) {
        return false;
    }
    let symbols: Vec<&str> = listed_symbols(lists).take(MOST_CHECKED).collect();
    if symbols.is_empty() {
        return header.len() <= row_width && !line.contains(": ");
    }
    symbols.iter().all(|symbol| header.contains(symbol))
}

/// The place of each field among the three cells of a transition.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub from: usize,
    pub symbol: usize,
    pub to: usize,
}

impl Columns {
    pub const USUAL: Self = Self { from: 0, symbol: 1, to: 2 };

    /// The columns that `line` names, if it is a header such as `from, symbol, to`.
    pub fn in_header(line: &str) -> Option<Self> {
        const SEPARATORS: [char; 4] = [',', ';', '|', '\t'];
        // Where there are separators, a cell may have blanks, as `next state` does.
        let separators: &[char] = if line.contains(SEPARATORS) { &SEPARATORS } else { &[' '] };
        let cells = line.split(separators).filter(|cell| !cell.trim().is_empty());
        let fields: Vec<Option<Field>> = cells.map(Field::of).collect();
        if fields.len() != 3 {
            return None;
        }
        let column = |wanted| fields.iter().position(|&field| field == Some(wanted));
        Some(Self {
            from: column(Field::From)?,
            symbol: column(Field::Symbol)?,
            to: column(Field::To)?,
        })
    }
}
