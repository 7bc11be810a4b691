//! Keeping text as text in Markdown, LaTeX and XML, and laying it out in columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

pub(crate) fn markdown(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        if r"\`*_[]<>|&~$".contains(letter) {
            out.push('\\');
        }
        out.push(letter);
    }
    out
}

/// `text` for XML or HTML, between tags or in double quotes.
pub fn xml(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => {
                out.push_str(&format!("&#{};", u32::from(letter)))
            }
            _ => out.push(letter),
        }
    }
    out
}

pub(super) const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
];

/// Text for plain LaTeX with no packages. A character that it cannot set is written as its code.
pub(crate) fn latex(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', letter]),
            '\\' | '^' | '~' | '"' | '`' => {
                out.push_str(&format!(r"\texttt{{\char{}}}", u32::from(letter)))
            }
            '<' | '>' | '|' => out.extend(['$', letter, '$']),
            // These could form a ligature, or be read as an option of the command before them.
            '-' | '[' | ']' | '*' | '\'' => out.extend(['{', letter, '}']),
            '∅' => out.push_str(r"$\emptyset$"),
            '→' => out.push_str(r"$\to$"),
            '…' => out.push_str(r"\ldots{}"),
            '␣' => out.push_str(r"\textvisiblespace{}"),
            'α'..='ω' => out.push_str(&format!("$\\{}$", GREEK[letter as usize - 'α' as usize])),
            ' '..='~' | 'À'..='ÿ' if !"ÐÞðþ".contains(letter) => out.push(letter),
            _ => out.push_str(&format!("{{U+{:04X}}}", u32::from(letter))),
        }
    }
    out
}

/// Pads the cells of each column to one width. One very long cell does not widen the others.
fn padded(rows: &[Vec<String>]) -> impl Iterator<Item = Vec<String>> {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.width())
            .max()
            .unwrap_or(0)
            .min(100)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let pad = |(cell, width): (&String, &usize)| {
        format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width())))
    };
    rows.iter().map(move |row| row.iter().zip(&widths).map(pad).collect())
}

pub(crate) fn write_columns(
    rows: &[Vec<String>],
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    for row in padded(rows) {
        writeln!(out, "{indent}{}", row.join("  ").trim_end())?;
    }
    Ok(())
}

/// Writes a table whose first row is the header.
pub(crate) fn write_markdown(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| markdown(cell)).collect()).collect();
    for (number, row) in padded(&rows).enumerate() {
        writeln!(out, "| {} |", row.join(" | "))?;
        if number == 0 {
            let rule: Vec<String> = row.iter().map(|cell| "-".repeat(cell.width() + 2)).collect();
            writeln!(out, "|{}|", rule.join("|"))?;
        }
    }
    Ok(())
}
