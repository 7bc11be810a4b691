//! A JSON file as it was typed, before its states and labels are given a meaning.
//!
//! Keys come in any order, so a transition may be read before the unit or the names are known.
//! Strings are therefore interned, and a transition costs twelve bytes and no allocation.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use crate::automaton::{Edge, LabelId, StateId};
use crate::formats::interner::Interner;
use crate::text::scanner::ScannerJson;

/// The version of the format that is written, and the latest that is read.
pub(super) const VERSION: u64 = 1;

/// Set in a state that is a string: the other bits are its number in [`Document::strings`].
pub(super) const NAMED: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Document {
    pub version: Option<u64>,
    pub kind: Option<String>,
    pub unit: Option<String>,
    pub alphabet: Option<Value>,
    pub states: Option<Value>,
    pub names: Option<Vec<String>>,
    pub scanner: Option<ScannerJson>,
    pub start: Vec<StateId>,
    pub accept: Vec<StateId>,
    /// The label of an edge is a number in `labels`.
    pub edges: Vec<(StateId, Edge)>,
    pub labels: Interner,
    pub strings: Interner,
    /// The keys so far, known or not.
    pub keys: Vec<String>,
}

pub(super) const KEYS: [&str; 10] = [
    "version",
    "type",
    "unit",
    "alphabet",
    "states",
    "names",
    "start",
    "accept",
    "transitions",
    "scanner",
];

impl Document {
    /// Fills the document from `text`. After an error, it holds what came before.
    pub fn parse(&mut self, text: &str) -> serde_json::Result<()> {
        let mut json = serde_json::Deserializer::from_str(text);
        json.deserialize_map(self)?;
        json.end()
    }

    /// The first key that is not one of ours.
    pub fn unknown_key(&self) -> Option<&String> {
        self.keys.iter().find(|key| !KEYS.contains(&key.as_str()))
    }

    /// Whether `"states"` holds more than a count or a list of names.
    pub fn has_nested_states(&self) -> bool {
        match &self.states {
            Some(Value::Array(states)) => {
                states.iter().any(|state| state.is_array() || state.is_object())
            }
            Some(other) => other.is_object(),
            None => false,
        }
    }
}

impl<'de> Visitor<'de> for &mut Document {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an automaton")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if KEYS.contains(&key.as_str()) && self.keys.contains(&key) {
                return Err(de::Error::custom(format_args!("the key {key:?} is given twice")));
            }
            match key.as_str() {
                "version" => self.version = map.next_value()?,
                "type" => self.kind = map.next_value()?,
                "unit" => self.unit = map.next_value()?,
                "alphabet" => self.alphabet = map.next_value()?,
                "states" => self.states = map.next_value()?,
                "names" => self.names = map.next_value()?,
                "scanner" => self.scanner = map.next_value()?,
                "start" => self.start = map.next_value_seed(Any(States(&mut self.strings)))?,
                "accept" => self.accept = map.next_value_seed(Any(States(&mut self.strings)))?,
                "transitions" => map.next_value_seed(Any(Transitions(self)))?,
                _ => map.next_value::<IgnoredAny>().map(drop)?,
            }
            self.keys.push(key);
        }
        Ok(())
    }
}

/// Lets a visitor take whatever value comes next.
struct Any<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Any<V> {
    type Value = V::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<V::Value, D::Error> {
        json.deserialize_any(self.0)
    }
}

struct State<'a>(&'a mut Interner);

impl Visitor<'_> for State<'_> {
    type Value = StateId;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a state: a number from 0, or a name")
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, number: u64) -> Result<StateId, E> {
        if number >= NAMED.into() {
            return Err(E::custom(format_args!(
                "state {number} is beyond any limit on states; states are numbered from 0"
            )));
        }
        Ok(StateId(number as u32))
    }

    fn visit_str<E>(self, name: &str) -> Result<StateId, E> {
        Ok(StateId(NAMED | self.0.intern(name)))
    }
}

/// One state, or a list of them.
struct States<'a>(&'a mut Interner);

impl<'de> Visitor<'de> for States<'_> {
    type Value = Vec<StateId>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list of states")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Vec<StateId>, E> {
        Ok(vec![State(self.0).visit_u64(number)?])
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Vec<StateId>, E> {
        Ok(vec![State(self.0).visit_str(name)?])
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<Vec<StateId>, S::Error> {
        std::iter::from_fn(|| list.next_element_seed(Any(State(self.0))).transpose()).collect()
    }
}

struct Label<'a>(&'a mut Interner);

impl Visitor<'_> for Label<'_> {
    type Value = LabelId;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a label: a string, or null for the empty move")
    }

    #[inline]
    fn visit_str<E>(self, label: &str) -> Result<LabelId, E> {
        Ok(LabelId(self.0.intern(label)))
    }

    #[inline]
    fn visit_unit<E: de::Error>(self) -> Result<LabelId, E> {
        self.visit_str("")
    }

    fn visit_u64<E: de::Error>(self, digits: u64) -> Result<LabelId, E> {
        self.visit_str(&digits.to_string())
    }
}

struct Transitions<'a>(&'a mut Document);

impl<'de> Visitor<'de> for Transitions<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list of transitions, each [from, label, to]")
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<(), S::Error> {
        while let Some(edge) = list.next_element_seed(Any(Transition(self.0)))? {
            self.0.edges.push(edge);
        }
        Ok(())
    }
}

struct Transition<'a>(&'a mut Document);

impl<'de> Visitor<'de> for Transition<'_> {
    type Value = (StateId, Edge);

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a transition: [from, label, to]")
    }

    #[inline]
    fn visit_seq<S: SeqAccess<'de>>(self, mut parts: S) -> Result<Self::Value, S::Error> {
        let wrong = || de::Error::custom("a transition has three parts: [from, label, to]");
        let from = parts.next_element_seed(Any(State(&mut self.0.strings)))?.ok_or_else(wrong)?;
        let label = parts.next_element_seed(Any(Label(&mut self.0.labels)))?.ok_or_else(wrong)?;
        let to = parts.next_element_seed(Any(State(&mut self.0.strings)))?.ok_or_else(wrong)?;
        match parts.next_element::<IgnoredAny>()? {
            None => Ok((from, Edge { label, to })),
            Some(_) => Err(wrong()),
        }
    }
}
