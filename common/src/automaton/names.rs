//! Display names of states.

use std::cmp::Ordering;

/// A, B, ..., Z, AA, AB, ...
pub(crate) fn letters(index: usize) -> String {
    let mut name = String::new();
    let mut rest = index + 1;
    while rest > 0 {
        name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    name
}

/// `{a,b,c}`.
pub(crate) fn braces(members: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::from("{");
    for (position, member) in members.into_iter().enumerate() {
        if position > 0 {
            text.push(',');
        }
        text.push_str(member.as_ref());
    }
    text + "}"
}

/// A total order on text in which runs of digits compare by length first: `q2` before `q10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while !a.is_empty() && !b.is_empty() {
        let (in_a, in_b) = match (digits(a), digits(b)) {
            (0, _) | (_, 0) => (1, 1),
            runs => runs,
        };
        let order = in_a.cmp(&in_b).then_with(|| a[..in_a].cmp(&b[..in_b]));
        if order.is_ne() {
            return order;
        }
        a = &a[in_a..];
        b = &b[in_b..];
    }
    a.len().cmp(&b.len())
}

/// The names in `list`, as a flag gives them. A comma within brackets is part of a name.
pub(crate) fn name_list(list: &str, is_name: impl Fn(&str) -> bool) -> Vec<&str> {
    if is_name(list) {
        return vec![list];
    }
    let mut depth = 0usize;
    let is_gap = |letter| {
        match letter {
            '{' | '(' | '[' => depth += 1,
            '}' | ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter == ',' && depth == 0
    };
    list.split(is_gap).map(str::trim).filter(|name| !name.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_go_on_like_spreadsheet_columns() {
        assert_eq!([0, 25, 26, 701, 702].map(letters), ["A", "Z", "AA", "ZZ", "AAA"]);
    }

    #[test]
    fn numbers_sort_by_value() {
        let mut names = ["q10", "q2", "10", "9", "q", "q02", "!"];
        names.sort_by(|a, b| natural_order(a, b));
        assert_eq!(names, ["!", "9", "10", "q", "q2", "q02", "q10"]);
    }
}
