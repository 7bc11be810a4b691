//! HTML entities in labels, such as `&epsilon;` and `&#949;`, which Graphviz decodes.

use html_escape::NAMED_ENTITIES;

/// What `&name;` stands for. Numbers are decoded here, since a symbol may be a control character,
/// which `html_escape` would leave encoded.
fn decode(name: &str) -> Option<String> {
    let code = match name.as_bytes() {
        // It only keeps a label from breaking or collapsing.
        b"nbsp" => b' '.into(),
        [b'#', b'x' | b'X', ..] => u32::from_str_radix(&name[2..], 16).ok()?,
        [b'#', ..] => name[1..].parse().ok()?,
        name => {
            let index = NAMED_ENTITIES.binary_search_by_key(&name, |&(name, _)| name).ok()?;
            let (_, text) = NAMED_ENTITIES[index];
            return Some(text.to_owned());
        }
    };
    char::from_u32(code).map(String::from)
}

pub(super) fn without_entities(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((name, rest)) = piece.split_once(';')
            && let Some(decoded) = decode(name)
        {
            out.push_str(&decoded);
            out.push_str(rest);
        } else {
            out.push('&');
            out.push_str(piece);
        }
    }
    out
}
