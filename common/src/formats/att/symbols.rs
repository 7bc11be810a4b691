//! OpenFst's symbol tables.

use hashbrown::HashMap;

use super::labels::{EPSILON, is_number};
use crate::automaton::{Diagnostic, Result};

pub(super) struct SymbolTable<'a> {
    numbers: HashMap<&'a str, &'a str>,
    names: HashMap<&'a str, &'a str>,
}

impl<'a> SymbolTable<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let entry = |line: &'a str| match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            [name, number] if is_number(number) => Ok((name, number)),
            _ => Diagnostic::new("expected a name and its number")
                .at_part(text, line)
                .within("the symbol table")
                .help("a line is like `a 1`")
                .fail(),
        };
        let numbers: Vec<(&str, &str)> = text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .map(entry)
            .collect::<Result<_>>()?;
        Ok(Self {
            names: numbers.iter().map(|&(name, number)| (number, name)).collect(),
            numbers: numbers.into_iter().collect(),
        })
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// The name for a label, which is a name itself or else a number.
    pub fn name<'b>(&self, label: &'b str, by_name: bool) -> Result<&'b str>
    where
        'a: 'b,
    {
        let (name, number) = if by_name {
            (Some(label), self.numbers[label])
        } else {
            (self.names.get(label).copied(), label)
        };
        let missing = || {
            Diagnostic::new(format!(
                "the symbol table does not have all the labels, by name or by number (at {label:?})"
            ))
            .help("give the table that belongs to this file")
        };
        Ok(if number == "0" { EPSILON } else { name.ok_or_else(missing)? })
    }
}
