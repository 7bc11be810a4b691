//! What DOT's strings show, since Graphviz reads both backslash escapes and HTML entities.

use super::entities::without_entities;

/// What Graphviz shows for a quoted string, where `\N` stands for `id`.
pub(super) fn shown(raw: &str, id: &str) -> String {
    let mut out = String::new();
    let mut letters = raw.chars();
    while let Some(letter) = letters.next() {
        let escaped = if letter == '\\' { letters.next() } else { None };
        match escaped {
            Some('n' | 'l' | 'r') => out.push('\n'),
            Some('N') => out.push_str(id),
            Some(escaped) => out.push(escaped),
            None => out.push(letter),
        }
    }
    without_entities(&out)
}

/// Whether Graphviz drops a backslash that was probably meant to stay, as in `\d`.
pub(super) fn loses_backslash(raw: &str) -> bool {
    raw.replace(r"\\", "").split('\\').skip(1).any(|rest| {
        rest.starts_with(|letter: char| letter.is_ascii_alphanumeric() && !"nlr".contains(letter))
    })
}

/// The text of an HTML label, with a line for each break and each cell.
pub(super) fn shown_html(raw: &str) -> String {
    let mut lines = vec![String::new()];
    for (position, piece) in raw.split('<').enumerate() {
        let (tag, text) =
            if position == 0 { ("", piece) } else { piece.split_once('>').unwrap_or((piece, "")) };
        if ["br", "td"]
            .iter()
            .any(|name| tag.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(name)))
        {
            lines.push(String::new());
        }
        let last = lines.len() - 1;
        lines[last].push_str(text);
    }
    let lines = lines.iter().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    without_entities(&lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
}
