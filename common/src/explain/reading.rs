//! How the lines of a file were read.

use super::report::{Cell, Report, Table};
use crate::automaton::{Limits, Result};
use crate::text::{shorten, show};

/// Each line of `text` that is not blank, with the `roles` for its number, or else with `other`.
pub(crate) fn reading(
    text: &str,
    mut roles: Vec<(usize, &str)>,
    other: &str,
    notes: Vec<String>,
    limits: &Limits,
) -> Result<Report> {
    roles.sort_by_key(|&(line, _)| line);
    let mut table = Table::new("lines", "The role of each line", ["Line", "Role", "Text"]);
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        let later = &roles[roles.partition_point(|it| it.0 < number)..];
        let mut own: Vec<&str> = Vec::new();
        for &(_, role) in later.iter().take_while(|it| it.0 == number) {
            if !own.contains(&role) {
                own.push(role);
            }
        }
        let role = if own.is_empty() { other.to_owned() } else { own.join(", ") };
        let shown = shorten(&show(&line.trim().replace('\t', " ")), 70);
        table.push([Cell::Number(number), role.into(), shown.into()], limits)?;
    }
    Ok(Report { tables: if roles.is_empty() { Vec::new() } else { vec![table] }, notes })
}
