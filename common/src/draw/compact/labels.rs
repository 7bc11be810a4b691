//! The labels of a compact picture, and the legend that explains them.
//!
//! Every label is read back as it is written. One that would be misread is spelled with codes.

use std::collections::{BTreeMap, BTreeSet};

use super::Chain;
use super::classes::{Classes, list};
use crate::automaton::{Alphabet, Symbol, SymbolSet, Unit};
use crate::draw::arrows::Arrow;
use crate::text::compact::{ANY_CASE, CONTINUED, Key, OR, THEN, TIMES};
use crate::text::{caption, escape};

/// The widths, in characters, near which the lines of a label and of the key are broken.
const LABEL_WIDTH: usize = 22;
const KEY_WIDTH: usize = 110;

/// The shortest run of one symbol that is shown as a count, and not written out in a string.
const LEAST_COUNTED: usize = 5;

/// The notations that need a line in the legend.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Device {
    String,
    AnyCase,
    Then,
    Times,
}

impl Device {
    fn explanation(self) -> &'static str {
        match self {
            Self::String => "\"abc\": a, then b, then c, through states that are not drawn",
            Self::AnyCase => {
                "\"abc\"/i: a, then b, then c, in either case, through states that are not drawn"
            }
            Self::Then => "x · y: x and then y, through a state that is not drawn",
            Self::Times => "x ×3: x three times in a row, through states that are not drawn",
        }
    }
}

pub(super) struct Labels<'a> {
    alphabet: &'a Alphabet,
    classes: Classes<'a>,
    /// What each letter stands for in `"text"/i`. Unicode gives `k` and `s` a third case.
    cases: BTreeMap<char, &'a SymbolSet>,
    folded_letters: BTreeSet<char>,
    devices: BTreeSet<Device>,
    key: Key,
}

impl<'a> Labels<'a> {
    pub fn new(chains: &[Chain<'a>], alphabet: &'a Alphabet) -> Self {
        let runs = chains.iter().flat_map(|chain| chain.steps.chunk_by(|a, b| a == b));
        let uses = runs.filter_map(|run| run[0].symbols);
        let mut cases = BTreeMap::new();
        for set in uses.clone() {
            if let Some(letter) = cases_of(set, alphabet.unit()) {
                cases.entry(letter).or_insert(set);
            }
        }
        let mut labels = Self {
            alphabet,
            classes: Classes::new(uses, alphabet),
            folded_letters: cases.keys().copied().collect(),
            cases,
            devices: BTreeSet::new(),
            key: Key::new(alphabet.unit()),
        };
        let definitions = labels.definitions().join("\n");
        labels.key.define(&definitions).expect("each definition has been read back");
        labels.folded_letters.clear();
        labels
    }

    /// One label for parallel chains. Those that are a single item share a line.
    pub fn alternatives<'s>(&mut self, chains: impl Iterator<Item = &'s [Arrow<'s>]>) -> String {
        let mut text = String::new();
        let mut room = 0;
        for steps in chains {
            let label = self.label(steps);
            let length = label.chars().count();
            let is_item = !label.contains([' ', '\n']);
            if text.is_empty() {
                room = LABEL_WIDTH;
            } else if is_item && length + OR.len() <= room {
                text += OR;
            } else {
                text += &OR.replacen(' ', "\n", 1);
                room = LABEL_WIDTH;
            }
            text += &label;
            room = if is_item { room.saturating_sub(length + OR.len()) } else { 0 };
        }
        text
    }

    fn label(&mut self, steps: &[Arrow]) -> String {
        let text = match steps {
            [arrow] => arrow.text(|set| match &self.classes.spellings[set].alone {
                comma if comma == "," && arrow.is_empty => "','".to_owned(),
                text => text.clone(),
            }),
            _ => joined(self.items(steps)),
        };
        let none = SymbolSet::default();
        let meant = steps.iter().map(|arrow| (arrow.is_empty, arrow.symbols.unwrap_or(&none)));
        if self.key.label(&text).is_ok_and(|label| label.is(meant, self.alphabet)) {
            return text;
        }
        if steps.len() > 1 {
            self.devices.insert(Device::Then);
        }
        joined(
            steps
                .iter()
                .map(|arrow| arrow.text(|set| caption::exact(set, self.alphabet)))
                .collect(),
        )
    }

    /// A line for each notation that the labels have used so far.
    pub fn explanations(&self) -> impl Iterator<Item = String> {
        self.devices.iter().map(|device| device.explanation().to_owned())
    }

    /// A line for each name.
    pub fn definitions(&self) -> Vec<String> {
        let named = self.classes.names.iter().map(|(name, set)| (name.clone(), set));
        let folded = self
            .folded_letters
            .iter()
            .map(|letter| (format!("{letter}{ANY_CASE}"), self.cases[letter]));
        let line = |(name, set): (String, &SymbolSet)| {
            let letters: Vec<char> =
                format!("{name} = {}", list(set, self.alphabet)).chars().collect();
            letters.chunks(KEY_WIDTH).map(String::from_iter).collect::<Vec<_>>().join(CONTINUED)
        };
        named.chain(folded.filter(|(_, set)| set.len() > 2)).map(line).collect()
    }

    fn items(&mut self, mut steps: &[Arrow]) -> Vec<String> {
        let mut items = Vec::new();
        while let Some(&first) = steps.first() {
            let count = steps.iter().take_while(|&&step| step == first).count();
            let exact = self.string(steps, false);
            let folded = self.string(steps, true);
            let length = if folded.len() > exact.len().max(1) {
                self.devices.insert(Device::AnyCase);
                let letters = folded.iter().filter_map(|&symbol| char::from_u32(symbol));
                self.folded_letters
                    .extend(letters.filter(|letter| self.cases.contains_key(letter)));
                items.push(self.quoted(&folded) + ANY_CASE);
                folded.len()
            } else if exact.len() > 1 {
                self.devices.insert(Device::String);
                items.push(self.quoted(&exact));
                exact.len()
            } else {
                let mut item = first.text(|set| self.classes.spellings[set].in_chain.clone());
                if count > 1 {
                    self.devices.insert(Device::Times);
                    item += &format!("{TIMES}{count}");
                }
                items.push(item);
                count
            };
            steps = &steps[length..];
        }
        if items.len() > 1 {
            self.devices.insert(Device::Then);
        }
        items
    }

    /// The longest string that `steps` begin with.
    fn string(&self, steps: &[Arrow], is_folded: bool) -> Vec<Symbol> {
        let symbol = |arrow: &Arrow| {
            let set = arrow.symbols.filter(|_| self.alphabet.unit() != Unit::Symbol)?;
            if !is_folded {
                return set.only();
            }
            let has_case = |symbol| {
                char::from_u32(symbol)
                    .is_some_and(|letter| letter.is_lowercase() || letter.is_uppercase())
            };
            let letter =
                cases_of(set, self.alphabet.unit()).filter(|letter| self.cases[letter] == set);
            letter.map(Symbol::from).or_else(|| set.only().filter(|&symbol| !has_case(symbol)))
        };
        let runs = steps.chunk_by(|a, b| a == b).take_while(|run| run.len() < LEAST_COUNTED);
        runs.flatten().map_while(symbol).collect()
    }

    fn quoted(&self, symbols: &[Symbol]) -> String {
        let mut text = String::new();
        for &symbol in symbols {
            escape(&mut text, symbol, self.alphabet.unit(), "\"\\");
        }
        format!("\"{}\"", text.replace('␣', r"\u2423").replace(' ', "␣"))
    }
}

/// The small letter of which `set` has both cases, and nothing but cases.
fn cases_of(set: &SymbolSet, unit: Unit) -> Option<char> {
    let has_cases = |letter: &char| unit == Unit::Char || unit == Unit::Byte && letter.is_ascii();
    let letters: Vec<char> =
        set.iter().take(5).filter_map(char::from_u32).filter(has_cases).collect();
    let small = *letters.iter().find(|letter| letter.is_lowercase())?;
    let capital: char = small.to_uppercase().to_string().parse().ok()?;
    let is_case = |letter: &char| {
        letter.to_uppercase().eq([capital]) || letter.to_lowercase().next() == Some(small)
    };
    let is_all = letters.len() == set.len() && letters.iter().all(is_case);
    (is_all && capital != small && letters.contains(&capital)).then_some(small)
}

/// The steps of a chain, in lines that end between two of them.
fn joined(items: Vec<String>) -> String {
    let mut text = String::new();
    let mut width = 0;
    for item in items {
        let length = item.chars().count();
        if width > 0 && width + length > LABEL_WIDTH {
            text += THEN.trim_end();
            text.push('\n');
            width = 0;
        } else if width > 0 {
            text += THEN;
        }
        text += &item;
        width += length + THEN.chars().count();
    }
    text
}
