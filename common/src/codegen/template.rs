//! Templates: fixed text with placeholders.
//!
//! `${name}` is a hole. The lines between `$if name`, `$else` and `$end` stay or go as a switch says.
//! What fills a hole is never read as a template.

use hashbrown::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Template {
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

    pub fn render(&self, text: &str) -> String {
        let (mut out, mut open) = (String::new(), Vec::<bool>::new());
        for line in text.lines() {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("$if", name) => open.push(self.switches.contains(name)),
                ("$else", _) => {
                    if let Some(is_on) = open.last_mut() {
                        *is_on = !*is_on;
                    }
                }
                ("$end", _) => drop(open.pop()),
                _ if open.contains(&false) => {}
                _ => {
                    let mut pieces = line.split("${");
                    out.extend(pieces.next());
                    for (hole, rest) in pieces.filter_map(|piece| piece.split_once('}')) {
                        out.extend([&self.holes[hole], rest]);
                    }
                    out.push('\n');
                }
            }
        }
        out
    }
}

/// `items` with `separator` between them, in lines that fit a page. All but the first are indented.
pub(super) fn wrapped(
    items: impl IntoIterator<Item = impl ToString>,
    separator: &str,
    indent: usize,
) -> String {
    let (mut out, mut width) = (String::new(), indent);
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
