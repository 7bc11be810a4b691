//! Templates: fixed text with placeholders.
//!
//! `${name}` is a hole. The lines between `$if name`, `$else` and `$end` stay or go as a switch says.
//! What fills a hole is never read as a template.

use hashbrown::{HashMap, HashSet};

#[derive(Default)]
pub(crate) struct Template {
    holes: HashMap<&'static str, String>,
    /// Those that are on.
    switches: HashSet<&'static str>,
}

impl Template {
    pub fn fill(&mut self, hole: &'static str, text: impl ToString) {
        self.holes.insert(hole, text.to_string());
    }

    /// Fills a hole with one item to a line.
    pub fn fill_lines(
        &mut self,
        hole: &'static str,
        indent: usize,
        lines: impl Iterator<Item = String>,
    ) {
        self.fill(
            hole,
            lines.map(|line| format!("{:indent$}{line}", "")).collect::<Vec<_>>().join("\n"),
        );
    }

    pub fn switch(&mut self, name: &'static str, is_on: bool) {
        if is_on {
            self.switches.insert(name);
        }
    }

    /// The lines of `text` that the switches keep, with their holes filled.
    pub fn render(&self, text: &str) -> String {
        let mut out = String::new();
        // For each `$if` that has not ended, whether its current branch is kept.
        let mut branches: Vec<bool> = Vec::new();
        for line in text.lines() {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("$if", name) => branches.push(self.switches.contains(name)),
                ("$else", _) => {
                    if let Some(is_kept) = branches.last_mut() {
                        *is_kept = !*is_kept;
                    }
                }
                ("$end", _) => _ = branches.pop(),
                _ if branches.contains(&false) => {}
                _ => {
                    self.substitute(line, &mut out);
                    out.push('\n');
                }
            }
        }
        out
    }

    /// Appends `text` to `out`, with each hole filled.
    pub fn substitute(&self, mut text: &str, out: &mut String) {
        while let Some((before, rest)) = text.split_once("${")
            && let Some((hole, after)) = rest.split_once('}')
        {
            out.push_str(before);
            out.push_str(&self.holes[hole]);
            text = after;
        }
        out.push_str(text);
    }
}

/// `items` with `separator` between them, in lines that fit a page. All but the first are indented.
pub(crate) fn wrapped(
    items: impl IntoIterator<Item = impl ToString>,
    separator: &str,
    indent: usize,
) -> String {
    let mut out = String::new();
    let mut width = indent;
    for (position, item) in items.into_iter().map(|item| item.to_string()).enumerate() {
        if position > 0 && width + separator.len() + item.len() > 88.max(indent + 40) {
            out += &format!("{}\n{:indent$}", separator.trim_end(), "");
            width = indent;
        } else if position > 0 {
            out += separator;
            width += separator.len();
        }
        out += &item;
        width += item.len();
    }
    out
}
