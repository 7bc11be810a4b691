//! From text to fields, and from fields to what a line says.
//!
//! OpenFst parts fields with any blanks. foma parts them with tabs alone and has no escapes, so its
//! symbols may be blanks, tabs and even line feeds. They can be told because it writes each twice.

use super::labels::is_number;
use crate::automaton::{Diagnostic, Result};

pub(super) enum Line<'a> {
    /// A state, which accepts unless its weight is infinite.
    State { id: &'a str, accepts: bool },
    /// `is_pair` if the label stands twice, as input and as output.
    Transition { from: &'a str, to: &'a str, label: &'a str, is_pair: bool },
}

pub(super) struct Lines<'a> {
    text: &'a str,
    rest: &'a str,
    /// The number of the last line that was read.
    pub number: usize,
    fields: Vec<&'a str>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, number: 0, fields: Vec::new() }
    }

    pub fn take(&mut self) -> Result<Option<Line<'a>>> {
        self.fields.clear();
        while self.fields.is_empty() {
            if self.rest.is_empty() {
                return Ok(None);
            }
            self.split_line();
        }
        let from = self.state(self.fields[0])?;
        Ok(Some(match self.fields[1..] {
            [] => Line::State { id: from, accepts: true },
            ["Infinity"] => Line::State { id: from, accepts: false },
            [weight] => {
                self.check_weight(weight)?;
                Line::State { id: from, accepts: true }
            }
            [to, label, ref rest @ ..] => {
                let is_pair = self.check_output(label, rest)?;
                Line::Transition { from, to: self.state(to)?, label, is_pair }
            }
        }))
    }

    fn split_line(&mut self) {
        let line;
        (line, self.rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        self.number += 1;
        let mut columns = line.splitn(3, '\t');
        if let (Some(from), Some(to), Some(labels)) =
            (columns.next(), columns.next(), columns.next())
            && is_number(from)
            && is_number(to)
        {
            if let Some(label) = doubled(labels) {
                return self.fields.extend([from, to, label, label]);
            }
            if labels.is_empty()
                && let Some(rest) = self.rest.strip_prefix("\t\n")
            {
                self.rest = rest;
                self.number += 1;
                return self.fields.extend([from, to, "\n", "\n"]);
            }
        }
        for field in line.split('\t').filter(|field| !field.is_empty()) {
            self.fields.push(if field == " " { field } else { field.trim_ascii() });
        }
        let is_tabbed = self.fields.first().is_some_and(|first| is_number(first));
        if !is_tabbed || self.fields.contains(&"") {
            self.fields.clear();
            self.fields.extend(line.split_ascii_whitespace());
        }
    }

    fn error(&self, what: &str, field: &str) -> Diagnostic {
        Diagnostic::new(what).at_part(self.text, field)
    }

    /// The number in `field`, without leading zeros.
    fn state(&self, field: &'a str) -> Result<&'a str> {
        if !is_number(field) {
            return (self.error("expected the number of a state", field))
                .help("a line is `from to label`, or one accepting state")
                .fail();
        }
        let digits = field.trim_start_matches('0');
        Ok(if digits.is_empty() { "0" } else { digits })
    }

    fn check_weight(&self, weight: &str) -> Result<()> {
        if weight.parse::<f64>() == Ok(0.0) {
            return Ok(());
        }
        self.error("the automaton has weights, which statepipe does not handle", weight)
            .help("remove them: fstmap --map_type=rmweight")
            .fail()
    }

    /// Checks the fields after `label`. Returns whether they repeat it.
    fn check_output(&self, label: &str, rest: &[&str]) -> Result<bool> {
        let is_pair = rest.first() == Some(&label);
        let is_decimal = |field: &str| field.contains('.') && field.parse::<f64>().is_ok();
        match rest[usize::from(is_pair)..] {
            [] => {}
            [weight] if is_pair || is_decimal(weight) => self.check_weight(weight)?,
            [other, ..] => {
                let what = "this is a transducer or has weights: the output differs from the input";
                return (self.error(what, other))
                    .help("keep one side with fstproject, or remove weights with fstmap --map_type=rmweight")
                    .fail();
            }
        }
        Ok(is_pair)
    }
}

/// The label, if `text` is one label twice with a tab between.
fn doubled(text: &str) -> Option<&str> {
    let (input, rest) = text.split_at_checked(text.len() / 2)?;
    (!input.is_empty() && rest.strip_prefix('\t') == Some(input)).then_some(input)
}
