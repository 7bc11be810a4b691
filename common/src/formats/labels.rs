//! Labels that have several readings, and the evidence in a file that settles them.

use hashbrown::HashSet;

use crate::automaton::{Diagnostic, Nfa, Remedy, SymbolSet, Unit, hint};
use crate::text::caption::split;
use crate::text::cite;

/// Courses use these for the empty move, but each is also a symbol somewhere.
pub(super) const STAND_INS: [&str; 16] =
    ["e", "E", "$", "&", "#", "_", "-", "~", "^", "@", "!", "Λ", "∈", "Є", "є", "∊"];

/// Words that may name the empty move, and those that may stand for the symbols that are left.
const EMPTY_WORDS: [&str; 5] = ["null", "nil", "none", "empty", "blank"];
const CATCH_ALLS: [&str; 7] = ["any", "all", "else", "other", "others", "otherwise", "default"];

/// The alternatives of a label as they are written, with any quotes.
pub(super) fn items(label: &str) -> Vec<&str> {
    split(label, |letter| ",|\n".contains(letter))
}

/// Whether the stand-in `sign`, read as a symbol of `nfa`, could as well be its empty move.
pub(super) fn may_be_empty_move(sign: &str, nfa: &Nfa) -> bool {
    let symbol_of = |text: &str| match nfa.alphabet.unit() {
        Unit::Symbol => nfa.alphabet.symbol(text),
        _ => text.parse::<char>().ok().map(u32::from),
    };
    let used = nfa.symbols_in_use();
    let is_used = |text: &str| symbol_of(text).is_some_and(|symbol| used.contains(symbol));
    let Some(symbol) = symbol_of(sign).filter(|&symbol| used.contains(symbol)) else {
        return false;
    };
    // A file has one spelling of the empty move, and a symbol is known by its neighbours.
    let has_neighbour = match sign {
        "e" => ["d", "f", "E"].into_iter().any(is_used),
        "E" => ["D", "F", "e"].into_iter().any(is_used),
        "-" => is_used("+"),
        _ => false,
    };
    if has_neighbour || nfa.all_edges().any(|(_, edge)| edge.is_empty()) {
        return false;
    }
    if nfa.clash().is_some() {
        return true;
    }
    // Nobody draws an empty move from a state to itself, or just one in a DFA for real text.
    let is_loop = nfa.states().any(|state| {
        let mut moves = nfa.transitions(state);
        moves.any(|(label, to)| to == state && label.is_some_and(|set| set.contains(symbol)))
    });
    let classroom: SymbolSet =
        "0123456789abcxyzABCXYZ".chars().map(u32::from).chain([symbol]).collect();
    let others = used.minus(&classroom);
    let is_letter = |symbol| char::from_u32(symbol).is_some_and(char::is_alphanumeric);
    let has_real_text = match sign {
        _ if nfa.alphabet.unit() == Unit::Symbol => false,
        "e" | "E" => !others.is_empty(),
        _ => !others.iter().all(is_letter),
    };
    !is_loop && !has_real_text
}

/// Whether `word` is like `coin` or `time out`, and not like `a or b`.
fn is_name(word: &str) -> bool {
    word.chars().all(|it| it.is_alphanumeric() || " _-.".contains(it))
        && word.split([' ', '-', '.']).all(|part| part.chars().nth(1).is_some())
}

/// Whether `word` is like `send(x)`.
fn is_call(word: &str) -> bool {
    let parts = word.strip_suffix(')').and_then(|rest| rest.split_once('('));
    parts.is_some_and(|(name, argument)| {
        !name.is_empty()
            && name.chars().all(|it| it.is_alphanumeric() || it == '_')
            && !argument.contains(['|', '+', '*', '('])
    })
}

/// The doubt about one of the labels of an automaton on words, unless they are plainly all symbols.
pub(super) fn doubtful_word(labels: &[impl AsRef<str>]) -> Option<(&str, Diagnostic)> {
    let (letters, words): (Vec<&str>, Vec<&str>) =
        labels.iter().map(AsRef::as_ref).partition(|label| label.chars().nth(1).is_none());
    let letters: HashSet<char> = letters.iter().flat_map(|letter| letter.chars()).collect();
    let keeps_to = |signs: &str| words.iter().all(|word| word.chars().all(|it| signs.contains(it)));
    let is_classroom = keeps_to("01") || keeps_to("abc");
    let has_plain_letters = letters.iter().any(|letter| letter.is_alphanumeric());
    words.iter().find_map(|&word| {
        let is_among = |list: &[&str]| list.iter().any(|other| word.eq_ignore_ascii_case(other));
        let is_odd_one =
            words.len() == 1 && has_plain_letters && word.contains(char::is_alphabetic);
        let (reading, cure) = if is_among(&EMPTY_WORDS) {
            ("the empty move", hint!["give ", Remedy::Epsilon.with(format!("'{word}'"))])
        } else if is_classroom || word.chars().all(|letter| letters.contains(&letter)) {
            (
                "several in a row",
                "give each symbol a transition of its own, or write a choice as a,b".into(),
            )
        } else if is_among(&CATCH_ALLS) && !letters.is_empty() {
            ("all the others", "write those out, as a,b or [^a]".into())
        } else if !is_name(word) && (has_plain_letters || !is_call(word)) || is_odd_one {
            (
                "a notation that is not known",
                hint![
                    "write a choice as a,b or [a-z], and name the empty move with ",
                    Remedy::Epsilon
                ],
            )
        } else {
            return None;
        };
        let readings = format!("the label {} may be one symbol, or {reading}", cite(word));
        let help = hint![
            "for one symbol, give ",
            Remedy::LabelUnit.with(Unit::Symbol),
            "; for the other, ",
            cure
        ];
        Some((word, Diagnostic::ambiguous(readings).help(help)))
    })
}
