//! What DOT's strings show, since Graphviz reads both backslash escapes and HTML entities.

/// What Graphviz shows for a quoted string, where `\N` stands for `id`.
pub(super) fn shown(raw: &str, id: &str) -> String {
    let (mut out, mut letters) = (String::new(), raw.chars());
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

const ENTITIES: [(&str, char); 14] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("epsilon", 'ε'),
    ("lambda", 'λ'),
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("Sigma", 'Σ'),
    ("empty", '∅'),
];

fn without_entities(text: &str) -> String {
    let entity = |name: &str| match name.strip_prefix('#') {
        Some(code) => char::from_u32(
            code.strip_prefix(['x', 'X'])
                .map_or_else(|| code.parse(), |hex| u32::from_str_radix(hex, 16))
                .ok()?,
        ),
        None => ENTITIES.iter().find(|entity| entity.0 == name).map(|entity| entity.1),
    };
    let mut pieces = text.split('&');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (letter, rest) = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((entity(name)?, rest)))
            .unwrap_or(('&', piece));
        out.push(letter);
        out.push_str(rest);
    }
    out
}
