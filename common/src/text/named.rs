//! The shortest spelling of a class, with the help of names such as `\w` and `\p{Greek}`.

use std::sync::LazyLock;

use super::class::{bracket, members, parse_class};
use crate::automaton::{Alphabet, SymbolSet, Unit};

type Named = Vec<(String, SymbolSet)>;

/// The most symbols that a named class may have beyond a set, and still be used to spell it.
const FEW: usize = 4;

const PERL: [&str; 3] = [r"\w", r"\d", r"\s"];

const PROPERTIES: &str = "Alphabetic XID_Continue XID_Start L M N P S Z C Lu Ll Lt Lm Lo Mn Nl No \
    Sc Sm So Uppercase Lowercase Emoji Latin Greek Cyrillic Armenian Hebrew Arabic Devanagari \
    Bengali Tamil Thai Georgian Hangul Hiragana Katakana Han";

fn table(names: impl IntoIterator<Item = String>, unit: Unit) -> Named {
    let entry = |name: String| {
        let set = parse_class(&name, unit).expect("regex-syntax knows the name");
        (name, set)
    };
    names.into_iter().map(entry).collect()
}

static OF_BYTES: LazyLock<Named> = LazyLock::new(|| table(PERL.map(String::from), Unit::Byte));
static OF_CHARS: LazyLock<Named> = LazyLock::new(|| table(PERL.map(String::from), Unit::Char));
static OF_PROPERTIES: LazyLock<Named> = LazyLock::new(|| {
    table(PROPERTIES.split_whitespace().map(|name| format!(r"\p{{{name}}}")), Unit::Char)
});

/// The symbols of `\w`.
pub(crate) fn word_characters(unit: Unit) -> &'static SymbolSet {
    if unit == Unit::Byte { &OF_BYTES[0].1 } else { &OF_CHARS[0].1 }
}

/// The shortest pattern that was found for one symbol out of `set`.
pub(crate) fn shortest_class(set: &SymbolSet, unit: Unit) -> String {
    let plain = bracket(set, unit);
    let rest = Alphabet::new(unit).whole_unit().minus(set);
    if rest.is_empty() {
        return r"[\s\S]".to_owned();
    }
    if rest.only() == Some(b'\n'.into()) {
        return ".".to_owned();
    }
    let names: Vec<&(String, SymbolSet)> = match unit {
        Unit::Byte => OF_BYTES.iter().collect(),
        // No name of a set of characters has fewer ranges, and the tables take time to make.
        _ if set.ranges().len() < 6 => return plain,
        _ => OF_CHARS.iter().chain(&*OF_PROPERTIES).collect(),
    };
    let mut spellings = vec![plain];
    for (set, negated) in [(set, false), (&rest, true)] {
        if let Some((name, _)) = names.iter().find(|(_, named)| named == set) {
            let (escape, rest) = name.split_at(2);
            spellings.push(if negated { escape.to_uppercase() + rest } else { name.clone() });
        }
        let caret = if negated { "^" } else { "" };
        spellings.push(format!("[{caret}{}]", as_union(set, &names, unit)));
        // A name less a few symbols, as in `[\w--[_]]`.
        for (name, named) in
            names.iter().filter(|(_, named)| !negated && set.is_subset(named) && set != named)
        {
            spellings.push(format!("[{name}--[{}]]", as_union(&named.minus(set), &names, unit)));
        }
    }
    // Several names less a few symbols.
    let beyond =
        names.iter().map(|(_, named)| named.minus(set)).filter(|beyond| beyond.len() <= FEW);
    let extra = beyond.fold(SymbolSet::default(), |all, more| all.union(&more));
    if !extra.is_empty() {
        spellings.push(format!(
            "[{}--[{}]]",
            as_union(&set.union(&extra), &names, unit),
            members(&extra, unit)
        ));
    }
    spellings.into_iter().min_by_key(|text| text.chars().count()).unwrap_or_default()
}

fn as_union(set: &SymbolSet, names: &[&(String, SymbolSet)], unit: Unit) -> String {
    let (named, rest) = cover_with_names(set, names);
    named + &members(&rest, unit)
}

/// Names that lie within `set`, each taken if it shortens the rest, and then the rest.
pub(crate) fn cover_with_names(
    set: &SymbolSet,
    names: &[&(String, SymbolSet)],
) -> (String, SymbolSet) {
    let mut text = String::new();
    let mut rest = set.clone();
    for (name, named) in names.iter().filter(|(_, named)| named.is_subset(set)) {
        let less = rest.minus(named);
        if bridged(&less, set).ranges().len() < bridged(&rest, set).ranges().len() {
            text.push_str(name);
            rest = less;
        }
    }
    (text, bridged(&rest, set))
}

/// `part`, with its gaps closed wherever `whole` has all that lies in them.
fn bridged(part: &SymbolSet, whole: &SymbolSet) -> SymbolSet {
    let gaps = part.ranges().windows(2).map(|pair| (pair[0].1, pair[1].0));
    let is_inside = |&(low, high): &(u32, u32)| {
        whole.ranges()[whole.ranges().partition_point(|range| range.1 < low)].1 >= high
    };
    part.union(&SymbolSet::from_ranges(gaps.filter(is_inside)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn big_classes_get_their_names_back() {
        for class in
            [r"\w", r"\W", r"\p{Greek}", r"\P{Lu}", r"[\w\-.]", r"[^\s,]", r"[\w--[_]]", "."]
        {
            let set = parse_class(class, Unit::Char).unwrap();
            assert_eq!(shortest_class(&set, Unit::Char), class);
        }
    }
}
