//! A line of transitions, with whatever arrows and brackets.
//!
//! | Shape | Examples |
//! |---|---|
//! | The symbol is in the arrow | `p --a--> q`, `p -(a)-> q`, `p -> a -> q` |
//! | It is before the arrow | `δ(p,a) = {q,r}`, `p,a -> q`, `p:a>q` |
//! | It is after the target | `p -> q : a`, `p -> q [a]`, `p -> q on a` |
//! | Several share a part | `δ(p,a) = δ(p,b) = q`, `p: a -> q, b -> r` |
//! | There is no arrow | `p a q`, `(p, a, q)`, `p a q r`, `p a,b q` |

use crate::text::caption::split;
use crate::text::offset;

#[derive(Debug, PartialEq)]
pub(super) struct Move<'a> {
    pub from: &'a str,
    pub label: String,
    /// As in the cell of a table.
    pub targets: String,
}

/// Longer ones come first.
const ARROWS: [&str; 12] = ["-->", "->", "=>", "→", "⟶", "⇒", "↦", "⊢", ":=", "=", ">", "∋"];
const FUNCTIONS: [&str; 8] = ["δ", "Δ", "∆", "𝛿", "delta", "d", "T", "move"];

/// A part that transitions share is copied for each, which would be quadratic in a long line.
const LONGEST_SHARING_LINE: usize = 2000;

/// The transitions in `line`, if it has nothing else.
pub(super) fn parse(line: &str) -> Option<Vec<Move<'_>>> {
    // Between two blanks, any sign is a symbol.
    if let [from, label, to] = line.split_whitespace().take(4).collect::<Vec<_>>()[..]
        && label.chars().count() == 1
        && [from, to].into_iter().all(is_name)
        && !ARROWS.contains(&label)
        && label != ":"
    {
        return Some(vec![Move { from, label: label.to_owned(), targets: to.to_owned() }]);
    }
    let separate = || statements(line).into_iter().map(statement).collect();
    if line.len() > LONGEST_SHARING_LINE {
        return separate();
    }
    with_one_target(line).or_else(separate).or_else(|| with_one_source(line))
}

/// The transitions in `δ(p,a) = δ(p,b) = q`.
fn with_one_target(line: &str) -> Option<Vec<Move<'_>>> {
    let (calls, targets) = line.rsplit_once('=').filter(|(calls, _)| calls.contains('='))?;
    let mut moves = Vec::new();
    for call in calls.split('=') {
        let inner = arguments(call.trim())?.strip_suffix(')')?;
        let [from, labels @ ..] = &words(inner)[..] else { return None };
        moves.push(build(from, labels, targets).filter(|_| !labels.is_empty())?);
    }
    Some(moves)
}

/// The transitions in `p: a -> q, b -> r`.
fn with_one_source(line: &str) -> Option<Vec<Move<'_>>> {
    let (from, all) = line.split_once(':')?;
    let mut moves = Vec::new();
    let mut is_in_set = false;
    let is_gap = |letter: char| {
        is_in_set = letter == '{' || is_in_set && letter != '}';
        !is_in_set && ",;".contains(letter)
    };
    for item in all.split(is_gap) {
        let (label, targets) = at_arrow(item.trim())?;
        moves.push(build(from.trim(), &[label.trim()], targets)?);
    }
    Some(moves).filter(|moves| moves.len() > 1)
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|it| it.is_alphanumeric() || "_'′.".contains(it))
}

/// What follows `δ(` or `(`, if `text` begins so.
fn arguments(text: &str) -> Option<&str> {
    let names = FUNCTIONS.iter().filter_map(|name| text.strip_prefix(name));
    names.chain([text]).find_map(|rest| rest.trim_start_matches(['\'', '′']).strip_prefix('('))
}

/// Cuts where a bracket opens after a comma or a semicolon, as in `(p,a,q), (q,b,r)`.
fn statements(line: &str) -> Vec<&str> {
    let (mut all, mut start, mut depth) = (Vec::new(), 0, 0usize);
    let mut last_gap = None;
    for (at, letter) in line.char_indices() {
        match letter {
            ' ' | '>' | '→' => last_gap = Some(at),
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            ',' | ';' if depth == 0 => {
                let (before, after) = (&line[start..at], line[at + 1..].trim_start());
                let has_gap = last_gap.is_some_and(|gap| gap >= start);
                let is_sentence = letter == ';' && has_gap && !before.ends_with(' ');
                if is_sentence || arguments(before.trim_start()).and(arguments(after)).is_some() {
                    all.push(before);
                    start = at + 1;
                }
            }
            _ => {}
        }
    }
    all.push(&line[start..]);
    all
}

/// The words between commas and blanks. A set in braces is one word.
pub(super) fn words(text: &str) -> Vec<&str> {
    let is_gap = |letter: char| letter.is_whitespace() || ",;:|()".contains(letter);
    split(text, is_gap).into_iter().filter(|word| !word.is_empty()).collect()
}

/// `name` without the quotes that a program's text would give it.
pub(super) fn bare(name: &str) -> &str {
    let within = |(open, close)| name.strip_prefix(open)?.strip_suffix(close);
    [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”')].into_iter().find_map(within).unwrap_or(name)
}

fn statement(text: &str) -> Option<Move<'_>> {
    let text = text.trim();
    let inner = arguments(text).unwrap_or(text);
    let Some((left, right)) = at_arrow(inner) else {
        let all = words(inner);
        let (labels, targets) = all.get(1..)?.split_at_checked(count_labels(inner, &all))?;
        return build(all[0], labels, &targets.join(","));
    };
    if let Some((from, label)) = in_arrow(left) {
        return build(from, &[label], right);
    }
    match &words(left)[..] {
        [] => None,
        [from] => {
            if let Some((label, targets)) = at_arrow(right).filter(|_| !right.contains([':', '[']))
            {
                return build(from, &[label.trim()], targets);
            }
            let gap = [":", " on ", " ["].into_iter().find_map(|gap| right.split_once(gap));
            let (targets, label) = gap?;
            let is_bracketed = right.contains(" [") && !right.contains(':');
            let label = if is_bracketed { label.trim().strip_suffix(']')? } else { label.trim() };
            build(from, &[label], targets)
        }
        [from, "on" | "with", labels @ ..] if !labels.is_empty() => build(from, labels, right),
        [from, labels @ ..] => build(from, labels, right),
    }
}

/// How many of the `words` of `text` are symbols. It is one, unless blanks alone set off a list of
/// them, as in `p a,b q`.
fn count_labels(text: &str, words: &[&str]) -> usize {
    let start = |word| offset(text, word);
    let mut gaps = words.windows(2).map(|it| text[start(it[0]) + it[0].len()..start(it[1])].trim());
    if gaps.next() != Some("") {
        return 1;
    }
    let end = gaps.enumerate().find(|(_, gap)| !matches!(*gap, "," | "|"));
    end.filter(|(_, gap)| gap.is_empty()).map_or(1, |(joined, _)| joined + 1)
}

/// What stands before and after the first arrow. One that follows `,` or `(` is a symbol.
fn at_arrow(text: &str) -> Option<(&str, &str)> {
    text.char_indices().skip(1).find_map(|(at, _)| {
        let arrow = ARROWS.iter().find(|arrow| text[at..].starts_with(**arrow))?;
        let (left, right) = (&text[..at], &text[at + arrow.len()..]);
        let is_symbol = left.trim_end().ends_with([',', '(', '\'']) && arrow.len() == 1;
        (!is_symbol).then_some((left, right))
    })
}

/// The state and the label in `p --a`, which is what stands before the head of an arrow.
fn in_arrow(left: &str) -> Option<(&str, &str)> {
    let is_dash = |letter| "-–—─".contains(letter);
    let (from, shaft) = left.split_at(left.find(is_dash)?);
    let label = shaft.trim_end().trim_matches(is_dash).trim();
    let within = |(open, close)| label.strip_prefix(open)?.strip_suffix(close);
    let inner = [('(', ')'), ('[', ']')].into_iter().find_map(within);
    let label = inner.filter(|inner| !inner.contains('-')).unwrap_or(label);
    let is_shaft = from.ends_with(' ') || !label.contains([',', ' ']) || shaft.starts_with("--");
    (words(from).len() == 1 && !from.contains([',', ':']) && is_shaft && !label.is_empty())
        .then_some((from.trim(), label))
}

fn build<'a>(from: &'a str, labels: &[&str], targets: &str) -> Option<Move<'a>> {
    let targets = targets.trim();
    let is_set = |text: &str| text.starts_with(['{', '[']) && text.ends_with(['}', ']']);
    let from = bare(from);
    let has_more = at_arrow(targets).is_some() || targets.contains(['/', ':']);
    if targets.is_empty() || has_more || !(is_set(from) || is_name(&from.replace('-', ""))) {
        return None;
    }
    let label = |text: &&str| match bare(text) {
        "," => "','".to_owned(),
        set if set.starts_with('{') && is_set(set) => set[1..set.len() - 1].to_owned(),
        other => other.to_owned(),
    };
    let label = labels.iter().map(label).collect::<Vec<_>>().join(",");
    let is_open = targets.ends_with(')') && !targets.contains('(');
    let targets = if is_open { &targets[..targets.len() - 1] } else { targets };
    Some(Move { from, label, targets: bare(targets).replace('"', "") })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_gives_its_three_parts() {
        let shown = |line| {
            let show = |it: &Move| format!("{}|{}|{}", it.from, it.label, it.targets);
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
