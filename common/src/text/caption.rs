//! Labels as people write them on an arrow or over a column: `a,b`, `0-9`, `[a-z]`, `ε`, `coin`.

use super::codes::{decode, encode};
use super::{Atom, bracket, cite, is_comma_list, parse_class};
use crate::automaton::{Alphabet, Diagnostic, Result, SymbolSet, Unit};

/// Whether [`read`] gives `set` for `text`.
pub(crate) fn reads_back(text: &str, set: &SymbolSet, alphabet: &Alphabet) -> bool {
    let Ok(atoms) = read(text, None) else { return false };
    let sets = atoms.iter().map(|atom| atom.symbols(alphabet)).collect::<Result<Vec<_>>>();
    !atoms.contains(&Atom::Empty) && sets.is_ok_and(|sets| SymbolSet::union_of(&sets) == *set)
}

/// A spelling that always reads back, has no blanks, and begins with a bracket or a quote.
pub(crate) fn exact(set: &SymbolSet, alphabet: &Alphabet) -> String {
    match alphabet.unit() {
        Unit::Symbol => {
            set.iter().map(|symbol| quoted(alphabet.word(symbol))).collect::<Vec<_>>().join(",")
        }
        unit => bracket(set, unit)
            .replace(' ', r"\x20")
            .replace('␣', r"\u2423")
            .replace(',', r"\x2C")
            .replace('|', r"\x7C"),
    }
}

/// `text` in single quotes, with codes for whatever could part it.
pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", encode(text, "',;|{}"))
}

/// Undoes [`quoted`].
pub(crate) fn unquoted(text: &str) -> Option<String> {
    Some(decode(text.strip_prefix('\'')?.strip_suffix('\'')?))
}

/// Splits `text` at separators, but not within an item that stands in quotes, brackets or braces.
pub(crate) fn split(mut text: &str, is_separator: impl Fn(char) -> bool + Copy) -> Vec<&str> {
    let mut items = Vec::new();
    // The marks that are known not to close anywhere further on, so that the time stays linear.
    let mut unclosed = String::new();
    loop {
        text =
            text.trim_start_matches(|letter: char| letter.is_whitespace() && !is_separator(letter));
        let closing = [('\'', '\''), ('[', ']'), ('{', '}')]
            .into_iter()
            .find(|pair| text.starts_with(pair.0) && !unclosed.contains(pair.1));
        let ends_item = |&at: &usize| {
            (at > 2 || text.starts_with("{}"))
                && text[at..]
                    .chars()
                    .find(|&it| is_separator(it) || it != ' ')
                    .is_none_or(is_separator)
        };
        let closed = closing.and_then(|(_, mark)| {
            let end = text.match_indices(mark).map(|(at, _)| at + 1).find(ends_item);
            if end.is_none() {
                unclosed.push(mark);
            }
            end
        });
        let from = closed.unwrap_or(0);
        let Some((at, separator)) =
            text[from..].char_indices().find(|&(_, letter)| is_separator(letter))
        else {
            items.push(text.trim());
            return items;
        };
        items.push(text[..from + at].trim());
        text = &text[from + at + separator.len_utf8()..];
    }
}

pub(crate) fn is_epsilon(text: &str) -> bool {
    let spelled = |name: &&str| text.eq_ignore_ascii_case(name);
    [
        "ε",
        "ɛ",
        "ϵ",
        "𝜀",
        "𝜖",
        "λ",
        "eps",
        "epsilon",
        "lambda",
        "@epsilon",
        "<eps>",
        "<epsilon>",
        "&epsilon;",
        r"\epsilon",
        r"\varepsilon",
        r"\lambda",
    ]
    .iter()
    .any(spelled)
}

/// The alternatives of a label that is not empty. `epsilon` is a further spelling of the empty move.
pub(crate) fn read(text: &str, epsilon: Option<&str>) -> Result<Vec<Atom>> {
    if Some(text) == epsilon {
        return Ok(vec![Atom::Empty]);
    }
    if text == " " {
        return Ok(vec![Atom::Text(text.to_owned())]);
    }
    let mut atoms = Vec::new();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let is_short = |item: &&str| item.chars().count() == 1 || is_epsilon(item);
        // A set of letters may have its braces.
        let members = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        let is_set = |members: &&str| {
            let is_letter = |item: &str| is_short(&item) && item.starts_with(char::is_alphanumeric);
            members.split(',').map(str::trim).all(is_letter)
        };
        let line = members.filter(is_set).unwrap_or(line);
        let mut items = split(line, |letter| letter == '|');
        if line.chars().count() == 1 {
            items = vec![line];
        } else if !items.iter().all(is_short) {
            items = split(line, |letter| letter == ',');
            // A list may go on in the next line.
            items.pop_if(|last| last.is_empty() && text.contains('\n'));
        }
        if items.contains(&"") {
            return Diagnostic::new(format!(
                "the label {} has a comma with nothing beside it",
                cite(line)
            ))
            .help("write the comma as a symbol in quotes: a,','")
            .fail();
        }
        for (at, &item) in items.iter().enumerate() {
            // `0,1,…,9` has all that lies between the neighbours of the dots.
            let span = || Some(atom(&format!("{}-{}", items[..at].last()?, items.get(at + 1)?)));
            atoms.push(match matches!(item, "…" | "...").then(span).flatten() {
                Some(range @ Atom::Class(_)) => range,
                _ if Some(item) == epsilon => Atom::Empty,
                _ => atom(item),
            });
        }
    }
    Ok(atoms)
}

/// The doubt about a label that would be read as a symbol, but often stands for something else.
pub(crate) fn doubt(label: &str, epsilon: Option<&str>) -> Option<Diagnostic> {
    let (readings, help) =
        split(label, |letter| letter == ',').into_iter().find_map(|item| match item {
            _ if epsilon == Some(item) || epsilon == Some(label) => None,
            "Σ" | "∅" => Some((
                "a symbol, or a set of them",
                "put the symbol in single quotes, or write out the set",
            )),
            _ if label == " " => Some((
                "a space, or the empty move",
                "write ␣ for a space, and ε for the empty move",
            )),
            _ if item.strip_prefix('[')?.strip_suffix(']').is_some_and(is_comma_list) => Some((
                "a list, or a class that has the comma",
                "leave out the brackets of a list, or write the comma just once",
            )),
            _ => None,
        })?;
    Some(Diagnostic::ambiguous(format!("the label {} may be {readings}", cite(label))).help(help))
}

fn atom(item: &str) -> Atom {
    // LaTeX's dollar signs are no part of a label.
    let bare = item.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    let item = bare.filter(|bare| !bare.is_empty()).unwrap_or(item);
    let is_class = |class: &str| {
        [Unit::Byte, Unit::Char].into_iter().any(|unit| parse_class(class, unit).is_ok())
    };
    let alike = |a: char, b: char| {
        a.is_numeric() && b.is_numeric()
            || a.is_alphabetic() && b.is_alphabetic() && a.is_uppercase() == b.is_uppercase()
    };
    match item.chars().take(5).collect::<Vec<_>>()[..] {
        _ if is_epsilon(item) => Atom::Empty,
        ['␣'] => Atom::Text(" ".to_owned()),
        [low, '-' | '–', high] | [low, '.', '.', high] if low < high && alike(low, high) => {
            Atom::Class(format!("[{low}-{high}]"))
        }
        ['[' | '\\', _, ..] if is_class(item) => Atom::Class(item.replace('␣', " ")),
        _ => Atom::Text(
            unquoted(item).filter(|text| !text.is_empty()).unwrap_or_else(|| item.to_owned()),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_read_as_people_mean_them() {
        let (text, class) =
            (|it: &str| Atom::Text(it.to_owned()), |it: &str| Atom::Class(it.to_owned()));
        for (label, atoms) in [
            ("a, b", vec![text("a"), text("b")]),
            ("a,\nb", vec![text("a"), text("b")]),
            ("a | eps", vec![text("a"), Atom::Empty]),
            (",", vec![text(",")]),
            ("{a, b}", vec![text("a"), text("b")]),
            ("',',[a,b],0-9", vec![text(","), class("[a,b]"), class("[0-9]")]),
            ("[,x", vec![text("["), text("x")]),
            ("'ε',␣", vec![text("ε"), text(" ")]),
            ("0,…,9", vec![text("0"), class("[0-9]"), text("9")]),
            (r"$a$,$\varepsilon$,$", vec![text("a"), Atom::Empty, text("$")]),
            ("9-0,turn on", vec![text("9-0"), text("turn on")]),
        ] {
            assert_eq!(read(label, None).unwrap(), atoms, "{label}");
        }
        assert!(read("a,,b", None).is_err());
    }
}
