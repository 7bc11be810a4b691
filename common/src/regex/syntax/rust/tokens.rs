//! Where the escapes and classes of the default syntax end. Other syntaxes are close enough to it
//! for finding a `{NAME}` or a sign of another notation.

/// The offsets at which the tokens of `text` begin, if `length` measures them.
pub(in crate::regex) fn starts(
    text: &str,
    length: impl Fn(&str) -> usize,
) -> impl Iterator<Item = usize> {
    let next = move |&at: &usize| (at < text.len()).then(|| at + length(&text[at..]));
    std::iter::successors(Some(0), next).take_while(|&at| at < text.len())
}

/// The length of an escape, a class or a character. One that is not closed runs to the end.
pub(in crate::regex) fn length(rest: &str) -> usize {
    let digits = |from: usize, most, radix| {
        from + rest[from..].chars().take(most).take_while(|it| it.is_digit(radix)).count()
    };
    match rest.as_bytes() {
        [b'\\', b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => {
            rest.find('}').map_or(rest.len(), |at| at + 1)
        }
        [b'\\', b'b', b'{', ..] => {
            let boundaries = [r"\b{start}", r"\b{end}", r"\b{start-half}", r"\b{end-half}"];
            boundaries.into_iter().find(|name| rest.starts_with(name)).map_or(2, str::len)
        }
        [b'\\', b'p' | b'P', b'A'..=b'Z' | b'a'..=b'z', ..] => 3,
        [b'\\', b'x', ..] => digits(2, 2, 16),
        [b'\\', b'u', ..] => digits(2, 4, 16),
        [b'\\', b'U', ..] => digits(2, 8, 16),
        [b'\\', b'0'..=b'7', ..] => digits(1, 3, 8),
        [b'\\', ..] => rest.ceil_char_boundary(2),
        [b'[', ..] => class_length(rest.as_bytes()),
        _ => rest.ceil_char_boundary(1),
    }
}

fn class_length(class: &[u8]) -> usize {
    let mut at = 0;
    let mut depth = 0;
    while at < class.len() {
        let (length, change) = match &class[at..] {
            [b'\\', ..] => (2, 0),
            [b'[', b'^', b']', ..] => (3, 1),
            [b'[', b']', ..] => (2, 1),
            [b'[', ..] => (1, 1),
            [b']', ..] => (1, -1),
            _ => (1, 0),
        };
        at += length;
        depth += change;
        if depth == 0 {
            break;
        }
    }
    at.min(class.len())
}
