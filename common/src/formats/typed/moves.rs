//! A line of transitions, with whatever arrows and brackets.
//!
//! | Shape | Examples |
//! |---|---|
//! | The symbol is in the arrow | `p --a--> q`, `p -(a)-> q`, `p -> a -> q` |
//! | It is before the arrow | `δ(p,a) = {q,r}`, `p,a -> q`, `p:a>q` |
//! | It is after the target | `p -> q : a`, `p -> q [a]`, `p -> q on a` |
//! | Several share a part | `δ(p,a) = δ(p,b) = q`, `p: a -> q, b -> r` |
//! | There is no arrow | `p a q`, `(p, a, q)`, `p a q r`, `p a,b q` |
//!
//! A *call* is the form `δ(p,a)`, with or without the name of the function. A *statement* is the
//! text of one transition, of which a line may have several.

use std::cmp::Ordering;

use super::words::{inside, is_one_char, unquoted, without_full_stop, words};
use crate::text::offset;

/// The transitions from one state on one label.
#[derive(Debug, PartialEq)]
pub(super) struct Move<'a> {
    pub from: &'a str,
    /// One symbol, or several with commas.
    pub label: String,
    /// As in the cell of a table: `q`, `q,r` or `{q, r}`.
    pub targets: String,
}

/// Longer ones come first.
const ARROWS: [&str; 12] = ["-->", "->", "=>", "→", "⟶", "⇒", "↦", "⊢", ":=", "=", ">", "∋"];

/// The names of the transition function.
const FUNCTIONS: [&str; 8] = ["δ", "Δ", "∆", "𝛿", "delta", "d", "T", "move"];

/// The longest line, in bytes, whose transitions may share a part. That part is copied for each,
/// which would be quadratic in a long line.
const LONGEST_SHARING_LINE: usize = 2000;

/// [`parse`] for a line that may be a piece of a list in braces, such as `{(p,a,q),` or `(q,b,r)}`.
pub(super) fn parse_listed(line: &str) -> Option<Vec<Move<'_>>> {
    let line = without_full_stop(line.trim()).trim_end_matches([',', ';']);
    let after_opening =
        line.strip_prefix(['{', '[']).filter(|rest| rest.trim_start().starts_with('('));
    // A last brace belongs to the list, unless it closes a set of targets.
    let closes_list = match line.matches(['{', '[']).count().cmp(&line.matches(['}', ']']).count())
    {
        Ordering::Less => true,
        Ordering::Equal => after_opening.is_some(),
        Ordering::Greater => false,
    };
    let mut inner = after_opening.unwrap_or(line);
    if closes_list {
        inner = inner.strip_suffix(['}', ']']).unwrap_or(inner);
    }
    parse(inner.trim())
}

/// The transitions in `line`, if it has nothing else.
pub(super) fn parse(line: &str) -> Option<Vec<Move<'_>>> {
    if let Some(only) = plain_triple(line) {
        return Some(vec![only]);
    }
    let separate = || statements(line).into_iter().map(statement).collect();
    if line.len() > LONGEST_SHARING_LINE {
        return separate();
    }
    with_one_target(line).or_else(separate).or_else(|| with_one_source(line))
}

/// The transition in `p ( q`. Between two blanks, any sign is a symbol but an arrow or a colon.
fn plain_triple(line: &str) -> Option<Move<'_>> {
    let fields: Vec<&str> = line.split_whitespace().take(4).collect();
    let [from, label, to] = fields[..] else { return None };
    let is_symbol = is_one_char(label) && !ARROWS.contains(&label) && label != ":";
    if !is_symbol || !is_name(from) || !is_name(to) {
        return None;
    }
    Some(Move { from, label: label.to_owned(), targets: to.to_owned() })
}

/// The transitions in `δ(p,a) = δ(p,b) = q`.
fn with_one_target(line: &str) -> Option<Vec<Move<'_>>> {
    let (calls, targets) = line.rsplit_once('=').filter(|(calls, _)| calls.contains('='))?;
    let mut moves = Vec::new();
    for call in calls.split('=') {
        let arguments = words(after_call_opening(call.trim())?.strip_suffix(')')?);
        let (from, labels) = arguments.split_first()?;
        if labels.is_empty() {
            return None;
        }
        moves.push(Move::new(from, labels, targets)?);
    }
    Some(moves)
}

/// The transitions in `p: a -> q, b -> r`.
fn with_one_source(line: &str) -> Option<Vec<Move<'_>>> {
    let (from, branches) = line.split_once(':')?;
    let mut is_in_set = false;
    let ends_branch = |letter: char| {
        match letter {
            '{' => is_in_set = true,
            '}' => is_in_set = false,
            _ => {}
        }
        !is_in_set && matches!(letter, ',' | ';')
    };
    let mut moves = Vec::new();
    for branch in branches.split(ends_branch) {
        let (label, targets) = split_at_arrow(branch.trim())?;
        moves.push(Move::new(from.trim(), &[label.trim()], targets)?);
    }
    (moves.len() > 1).then_some(moves)
}

fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text.chars().all(|letter| letter.is_alphanumeric() || "_'′.".contains(letter))
}

fn is_set(text: &str) -> bool {
    text.starts_with(['{', '[']) && text.ends_with(['}', ']'])
}

/// What follows `δ(`, `δ'(` or `(`, if `text` begins so.
fn after_call_opening(text: &str) -> Option<&str> {
    let after_name = FUNCTIONS.iter().find_map(|name| text.strip_prefix(name)).unwrap_or(text);
    after_name.trim_start_matches(['\'', '′']).strip_prefix('(')
}

/// Cuts `line` between two calls, as in `(p,a,q), (q,b,r)`, and at the semicolon of `p a q; q b r`.
fn statements(line: &str) -> Vec<&str> {
    let mut statements = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    // Without a blank or an arrow before it, a semicolon only parts the fields of `p;a;q`.
    let mut has_fields = false;
    for (at, letter) in line.char_indices() {
        match letter {
            ' ' | '>' | '→' => has_fields = true,
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            ',' | ';' if depth == 0 => {
                let before = &line[start..at];
                let after = &line[at + 1..];
                let is_call = |text: &str| after_call_opening(text.trim_start()).is_some();
                let ends_sentence = letter == ';' && has_fields && !before.ends_with(' ');
                if ends_sentence || (is_call(before) && is_call(after)) {
                    statements.push(before);
                    start = at + 1;
                    has_fields = false;
                }
            }
            _ => {}
        }
    }
    statements.push(&line[start..]);
    statements
}

fn statement(text: &str) -> Option<Move<'_>> {
    let text = text.trim();
    let text = after_call_opening(text).unwrap_or(text);
    let Some((left, right)) = split_at_arrow(text) else { return without_arrow(text) };
    if let Some((from, label)) = split_at_shaft(left) {
        return Move::new(from, &[label], right);
    }
    match &words(left)[..] {
        [] => None,
        [from] => with_label_after_arrow(from, right),
        [from, "on" | "with", labels @ ..] if !labels.is_empty() => Move::new(from, labels, right),
        [from, labels @ ..] => Move::new(from, labels, right),
    }
}

/// The transition in `p a q r` or `p a,b q`.
fn without_arrow(text: &str) -> Option<Move<'_>> {
    let words = words(text);
    let (from, rest) = words.split_first()?;
    let (labels, targets) = rest.split_at_checked(count_labels(text, &words))?;
    Move::new(from, labels, &targets.join(","))
}

/// How many of the `words` of `text` are symbols. It is one, unless blanks alone set off a list of
/// them, as in `p a,b q`.
fn count_labels(text: &str, words: &[&str]) -> usize {
    let between =
        |left: &str, right: &str| text[offset(text, left) + left.len()..offset(text, right)].trim();
    let mut separators = words.array_windows().map(|[left, right]| between(left, right));
    if separators.next() != Some("") {
        return 1;
    }
    let mut count = 1;
    for separator in separators {
        match separator {
            "," | "|" => count += 1,
            "" => return count,
            _ => break,
        }
    }
    1
}

/// The transition whose text after `p ->` is `a -> q`, `q : a`, `q on a` or `q [a]`.
fn with_label_after_arrow<'a>(from: &'a str, right: &str) -> Option<Move<'a>> {
    if !right.contains([':', '['])
        && let Some((label, targets)) = split_at_arrow(right)
    {
        return Move::new(from, &[label.trim()], targets);
    }
    let (targets, label) =
        [":", " on ", " ["].into_iter().find_map(|separator| right.split_once(separator))?;
    let mut label = label.trim();
    if right.contains(" [") && !right.contains(':') {
        label = label.strip_suffix(']')?;
    }
    Move::new(from, &[label], targets)
}

/// What stands before and after the first arrow.
fn split_at_arrow(text: &str) -> Option<(&str, &str)> {
    for (at, _) in text.char_indices().skip(1) {
        let (left, from_arrow) = text.split_at(at);
        let Some(arrow) = ARROWS.iter().find(|&arrow| from_arrow.starts_with(arrow)) else {
            continue;
        };
        // The first `=` of `δ(p, =) = q` is a symbol.
        let is_symbol = arrow.len() == 1 && left.trim_end().ends_with([',', '(', '\'']);
        if !is_symbol {
            return Some((left, &from_arrow[arrow.len()..]));
        }
    }
    None
}

/// The state and the label in `p --a`, which is what stands before the head of an arrow.
fn split_at_shaft(left: &str) -> Option<(&str, &str)> {
    let is_dash = |letter| "-–—─".contains(letter);
    let (from, shaft) = left.split_at(left.find(is_dash)?);
    if words(from).len() != 1 || from.contains([',', ':']) {
        return None;
    }
    let mut label = shaft.trim_end().trim_matches(is_dash).trim();
    // Brackets only set the label off, except round a class such as `[0-9]`.
    if let Some(inner) = inside(label, &[('(', ')'), ('[', ']')])
        && !inner.contains('-')
    {
        label = inner;
    }
    // In `even-a, b -> q`, the dash is a hyphen in the name of the state.
    let is_hyphen = !from.ends_with(' ') && !shaft.starts_with("--") && label.contains([',', ' ']);
    if is_hyphen || label.is_empty() {
        return None;
    }
    Some((from.trim(), label))
}

impl<'a> Move<'a> {
    /// The move with these pieces of a line, if they are a state and some targets.
    fn new(from: &'a str, labels: &[&str], targets: &str) -> Option<Self> {
        let from = unquoted(from);
        if !is_set(from) && !is_name(&from.replace('-', "")) {
            return None;
        }
        let mut targets = targets.trim();
        // More after the targets is an output, or a further transition.
        if targets.is_empty() || split_at_arrow(targets).is_some() || targets.contains(['/', ':']) {
            return None;
        }
        // This parenthesis was opened before the source, as in `(p, a -> q)`.
        if !targets.contains('(') {
            targets = targets.strip_suffix(')').unwrap_or(targets);
        }
        let labels: Vec<&str> = labels.iter().map(|label| label_items(label)).collect();
        Some(Self { from, label: labels.join(","), targets: unquoted(targets).replace('"', "") })
    }
}

/// `label` as items of a list with commas.
fn label_items(label: &str) -> &str {
    match unquoted(label) {
        "," => "','",
        set if set.starts_with('{') && is_set(set) => &set[1..set.len() - 1],
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_gives_its_three_parts() {
        let shown = |line| {
            let show = |Move { from, label, targets }: &Move| format!("{from}|{label}|{targets}");
            parse(line).map(|moves| moves.iter().map(show).collect::<Vec<_>>().join(" "))
        };
        for line in [
            "p a q",
            "p,a,q",
            "p;a;q",
            "(p, a, q)",
            "((p, a), q)",
            "δ(p, a) = q",
            "delta(p,a)=q",
            "(p,a)->q",
            "('p', 'a'): 'q'",
            "p, a → q",
            "p:a>q",
            "p on a -> q",
            "p --a--> q",
            "p-a->q",
            "p -(a)-> q",
            "p -> a -> q",
            "p -> q : a",
            "p --> q [a]",
            "p -> q on a",
            "| p | a | q |",
        ] {
            assert_eq!(shown(line).as_deref(), Some("p|a|q"), "{line}");
        }
        for (line, parts) in [
            ("δ({p,q}, a) = {q, r}", "{p,q}|a|{q, r}"),
            ("p a q r", "p|a|q,r"),
            ("p a,b q", "p|a,b|q"),
            ("p a, b q, r", "p|a,b|q,r"),
            ("p a|b {q,r}", "p|a,b|{q,r}"),
            ("p a,q,r", "p|a|q,r"),
            ("p,a q,r", "p|a|q,r"),
            ("p, a, b -> q", "p|a,b|q"),
            ("p --0-9--> q", "p|0-9|q"),
            ("p ( q", "p|(|q"),
            ("δ(p, -) = q", "p|-|q"),
            ("δ(p, =) = q", "p|=|q"),
            ("δ(p,a) = q, δ(p,b) = {q,r}", "p|a|q p|b|{q,r}"),
            ("p a q; q b r", "p|a|q q|b|r"),
            ("δ(p,a) = δ(q,b) = r", "p|a|r q|b|r"),
            ("p: a -> q, b -> {q,r}", "p|a|q p|b|{q,r}"),
        ] {
            assert_eq!(shown(line).as_deref(), Some(parts), "{line}");
        }
        for line in ["p -> q", "p q", "n = 3", "S -> aS | b", "p, a -> q / 1", "a: [p, q]"] {
            assert_eq!(shown(line), None, "{line}");
        }
    }
}
