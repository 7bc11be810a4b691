//! Keeping text as text in DOT's strings, where Graphviz reads backslash escapes and HTML entities.

/// Graphviz's scanner refuses a string of more than 16 KiB, but joins pieces with `+`.
const LONGEST_PIECE: usize = 8000;

/// `text` in quotes, so that Graphviz shows it as it is. A line feed breaks the line.
pub(super) fn quote(text: &str) -> String {
    quote_with(text, r"\n")
}

fn quote_with(text: &str, line_end: &str) -> String {
    let mut out = String::from('"');
    let mut piece = 0;
    for letter in text.chars() {
        if out.len() - piece > LONGEST_PIECE {
            out.push_str("\" + \"");
            piece = out.len();
        }
        match letter {
            '"' | '\\' => out.extend(['\\', letter]),
            '\n' => out.push_str(line_end),
            '&' => out.push_str("&amp;"),
            _ => out.push(letter),
        }
    }
    out + "\""
}

/// The same, with each line set flush left.
pub(super) fn flush_left(text: &str) -> String {
    quote_with(&format!("{text}\n"), r"\l")
}

/// `text` as an id or a value, with its escapes left for Graphviz to read.
pub(super) fn verbatim(text: &str) -> String {
    let keywords = ["node", "edge", "graph", "digraph", "subgraph", "strict"];
    let is_name = text.starts_with(char::is_alphabetic)
        && text.chars().all(|letter| letter.is_ascii_alphanumeric());
    if is_name && !keywords.iter().any(|keyword| text.eq_ignore_ascii_case(keyword)) {
        return text.to_owned();
    }
    let mut out = String::from('"');
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => out.extend(['\\', letters.next().unwrap_or('\\')]),
            '"' => out.push_str("\\\""),
            _ => out.push(letter),
        }
    }
    out + "\""
}
