//! Short spellings of classes, and the key that defines their names.

use std::cmp::Reverse;

use hashbrown::HashMap;

use crate::automaton::{Alphabet, SymbolSet, Unit, letters};
use crate::text::compact::{EXCEPT, Key};
use crate::text::{caption, parse_class, shortest_class};

/// The longest class, in characters, that is always spelled out.
const SHORT: usize = 10;
/// The longest class that is spelled out if it stands only once.
const SHORT_IF_ALONE: usize = 20;

/// Names that say what they stand for, from POSIX's classes of ASCII.
const FAMILIAR: [(&str, &str); 6] = [
    ("‹hex›", "[[:xdigit:]]"),
    ("‹letter›", "[[:alpha:]]"),
    ("‹alnum›", "[[:alnum:]]"),
    ("‹word›", "[[:word:]]"),
    ("‹space›", "[[:space:]]"),
    ("‹printable›", "[[:print:]]"),
];

/// How a class is written on an arrow of its own, and as one step of several.
pub(super) struct Spelling {
    pub alone: String,
    pub in_chain: String,
}

pub(super) struct Classes<'a> {
    pub spellings: HashMap<&'a SymbolSet, Spelling>,
    /// The names that are in use, and what they stand for.
    pub names: Vec<(String, SymbolSet)>,
}

impl<'a> Classes<'a> {
    /// Spells the classes of a picture. Each is given as often as it is written there.
    pub fn new(uses: impl Iterator<Item = &'a SymbolSet>, alphabet: &Alphabet) -> Self {
        let mut counts: HashMap<&SymbolSet, (Reverse<usize>, usize)> = HashMap::new();
        for (position, set) in uses.enumerate() {
            counts.entry(set).or_insert((Reverse(0), position)).0.0 += 1;
        }
        // The commonest are named first, so that the others can be described by them.
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|entry| entry.1);

        let mut namer = Namer::new(alphabet);
        let spell = |(set, (Reverse(count), _))| (set, namer.spell(set, count));
        let spellings = counts.into_iter().map(spell).collect();
        let used = namer.names.into_iter().filter(|it| it.is_used);
        Self { spellings, names: used.map(|it| (it.name, it.set)).collect() }
    }
}

struct Name {
    name: String,
    set: SymbolSet,
    is_used: bool,
}

struct Namer<'a> {
    alphabet: &'a Alphabet,
    names: Vec<Name>,
    invented: usize,
}

impl<'a> Namer<'a> {
    /// The most names that are tried as the base of a class. The bound keeps the time linear.
    const MOST_BASES: usize = 32;

    fn new(alphabet: &'a Alphabet) -> Self {
        let familiar = FAMILIAR.iter().filter(|_| alphabet.unit() != Unit::Symbol);
        let name = |&(name, class): &(&str, &str)| {
            let set = parse_class(class, Unit::Byte).expect("the class is valid");
            Name { name: name.to_owned(), set, is_used: false }
        };
        Self { alphabet, names: familiar.map(name).collect(), invented: 0 }
    }

    fn spell(&mut self, set: &SymbolSet, count: usize) -> Spelling {
        let alone = list(set, self.alphabet);
        let in_chain = one_item(set, self.alphabet);
        let fits = if count > 1 { SHORT } else { SHORT_IF_ALONE };
        let known = self.names.iter().position(|it| it.set == *set);
        if set.only().is_some() || width(&alone) <= if known.is_some() { SHORT } else { fits } {
            return Spelling { alone, in_chain };
        }
        let (base, text) = match known {
            Some(base) => (base, self.names[base].name.clone()),
            None => match self.by_difference(set) {
                Some((_, text)) if width(&text) >= width(&alone) => {
                    return Spelling { alone, in_chain };
                }
                Some(found) => found,
                None => self.invent(set),
            },
        };
        self.names[base].is_used = true;
        let is_name = text == self.names[base].name;
        Spelling { in_chain: if is_name { text.clone() } else { format!("({text})") }, alone: text }
    }

    /// The shortest way to write `set` as a name with a few symbols more or less, and that name.
    fn by_difference(&self, set: &SymbolSet) -> Option<(usize, String)> {
        let describe = |(base, Name { name, set: named, .. }): (usize, &Name)| {
            let (joint, difference) = match (named.is_subset(set), set.is_subset(named)) {
                (true, _) => (",", set.minus(named)),
                (_, true) => (EXCEPT, named.minus(set)),
                _ => return None,
            };
            let few = (difference.ranges().len() <= SHORT).then_some(difference)?;
            let few = match list(&few, self.alphabet) {
                comma if comma == "," => "','".to_owned(),
                few => few,
            };
            (width(&few) <= SHORT).then(|| (base, format!("{name}{joint}{few}")))
        };
        let descriptions =
            self.names.iter().take(Self::MOST_BASES).enumerate().filter_map(describe);
        descriptions.min_by_key(|(_, text)| width(text))
    }

    fn invent(&mut self, set: &SymbolSet) -> (usize, String) {
        let name = format!("‹{}›", letters(self.invented));
        self.invented += 1;
        self.names.push(Name { name: name.clone(), set: set.clone(), is_used: true });
        (self.names.len() - 1, name)
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// `set` without names: as the full picture has it, or in brackets if that is shorter.
pub(super) fn list(set: &SymbolSet, alphabet: &Alphabet) -> String {
    let caption = set.caption(alphabet);
    let class = one_item(set, alphabet);
    let is_plain = alphabet.unit() != Unit::Symbol || !caption.contains(['·', '×', '(']);
    if is_plain && width(&caption) <= width(&class) + 1 && reads_back(&caption, set, alphabet) {
        caption
    } else {
        class
    }
}

/// `set` without names and without a comma that parts it, unless its symbols are words.
fn one_item(set: &SymbolSet, alphabet: &Alphabet) -> String {
    let caption = set.caption(alphabet);
    let text = match alphabet.unit() {
        Unit::Symbol if caption.contains(['·', '×', '(']) => caption::exact(set, alphabet),
        Unit::Symbol => caption,
        _ if set.only().is_some() && caption.chars().all(|it| it.is_ascii_punctuation()) => {
            if caption.len() == 1 && !"'\\".contains(&caption) {
                format!("'{caption}'")
            } else {
                caption
            }
        }
        _ if set.only().is_some() || caption == "any" || caption == r"[^\n]" => caption,
        unit => shortest_class(set, unit).replace('␣', r"\u2423").replace(' ', "␣"),
    };
    if reads_back(&text, set, alphabet) { text } else { caption::exact(set, alphabet) }
}

fn reads_back(text: &str, set: &SymbolSet, alphabet: &Alphabet) -> bool {
    Key::new(alphabet.unit()).label(text).is_ok_and(|label| label.is([(false, set)], alphabet))
}
