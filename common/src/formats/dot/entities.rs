//! HTML entities in labels, such as `&epsilon;` and `&#949;`, which Graphviz decodes.
//!
//! It knows the names of HTML 4. Those of HTML 5, such as `&ast;`, stay in its pictures as they are.

/// What `&name;` stands for.
fn decode(name: &str) -> Option<String> {
    match name {
        // It only keeps a label from breaking or collapsing.
        "nbsp" => Some(" ".to_owned()),
        // This is XML's, and not in HTML 4.
        "apos" => Some("'".to_owned()),
        _ => htmlescape::decode_html(&format!("&{};", name.replace("#X", "#x"))).ok(),
    }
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
