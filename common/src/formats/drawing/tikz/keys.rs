//! The keys in square brackets: the styles that stand for them, and those that give arrow tips.
//!
//! `[->, bend left=20, hot/.style={red}]` has three *keys*. The last defines a *style*: from then
//! on, the key `hot` stands for `red`.

use hashbrown::HashMap;

use super::tokens::bracket_length;

/// How many bytes of styles one list of options may stand for. That ends a style that uses itself.
const LONGEST_EXPANSION: usize = 5000;

/// The keys between the commas that are outside braces and brackets.
fn list(mut options: &str) -> Vec<&str> {
    let mut keys = Vec::new();
    let mut at = 0;
    while let Some(found) = options[at..].find([',', '{', '"']) {
        at += found;
        match options.as_bytes()[at] {
            b'{' => at += bracket_length(&options[at..], ['{', '}']).unwrap_or(options.len() - at),
            b'"' => at += options[at + 1..].find('"').map_or(1, |length| length + 2),
            _ => {
                keys.push(options[..at].trim());
                options = &options[at + 1..];
                at = 0;
            }
        }
    }
    keys.push(options.trim());
    keys
}

fn unbraced(text: &str) -> &str {
    let is_one_group =
        text.starts_with('{') && bracket_length(text, ['{', '}']) == Some(text.len());
    if is_one_group { &text[1..text.len() - 1] } else { text }
}

/// Whether a path has an arrowhead at its start, and at its end.
#[derive(Clone, Copy, Default)]
pub(super) struct Heads {
    pub at_start: bool,
    pub at_end: bool,
}

/// The last key that gives tips wins.
pub(super) fn heads_after(inherited: Heads, keys: &[Key]) -> Heads {
    keys.iter().rev().find_map(Key::heads).unwrap_or(inherited)
}

pub(super) struct Key {
    pub name: String,
    pub value: Option<String>,
}

impl Key {
    fn new(text: &str) -> Self {
        // The = in `-{Stealth[length=2mm]}` or in a quoted label begins no value.
        let equals = text.find(['=', '{', '"']).filter(|&at| text[at..].starts_with('='));
        let name =
            text[..equals.unwrap_or(text.len())].split_whitespace().collect::<Vec<_>>().join(" ");
        Self { name, value: equals.map(|at| unbraced(text[at + 1..].trim()).to_owned()) }
    }

    fn heads(&self) -> Option<Heads> {
        let tips = match (self.name.as_str(), &self.value) {
            ("arrows", Some(tips)) => tips,
            (name, None) if !name.starts_with('"') => name,
            _ => return None,
        };
        let skipped =
            tips.starts_with('{').then(|| bracket_length(tips, ['{', '}'])).flatten().unwrap_or(0);
        let dash = skipped + tips[skipped..].find('-')?;
        let is_head = |tip: &str, sign: char| {
            let tip = tip.to_lowercase();
            let names =
                ["stealth", "latex", "triangle", "angle", "to", "barb", "implies", "rightarrow"];
            let mut words = tip.split(|letter: char| !letter.is_alphabetic());
            (tip.contains(sign) || words.any(|word| names.contains(&word)))
                && !tip.contains("reversed")
        };
        Some(Heads {
            at_start: is_head(&tips[..dash], '<'),
            at_end: is_head(&tips[dash + 1..], '>'),
        })
    }
}

/// The styles that a file defines.
#[derive(Default)]
pub(super) struct Styles {
    bodies: HashMap<String, String>,
    /// Whether a style was too long to follow.
    pub has_overflowed: bool,
}

impl Styles {
    /// Takes the definitions among `options`, and returns the other keys. A style is followed by the
    /// keys that it stands for.
    pub fn keys(&mut self, options: &str) -> Vec<Key> {
        let mut pending: Vec<Key> = list(options).into_iter().rev().map(Key::new).collect();
        let mut keys = Vec::new();
        let mut expanded = 0;
        while let Some(key) = pending.pop() {
            let value = key.value.as_deref().unwrap_or_default();
            if let Some((name, handler)) = key.name.split_once("/.") {
                if handler.ends_with("style") {
                    self.define(name, value, handler != "style");
                }
                continue;
            }
            if let Some(body) = self.bodies.get(&key.name).filter(|_| !self.has_overflowed) {
                expanded += body.len() + value.len() * body.matches("#1").count();
                self.has_overflowed = expanded > LONGEST_EXPANSION;
                if !self.has_overflowed {
                    pending
                        .extend(list(&body.replace("#1", value)).into_iter().rev().map(Key::new));
                }
            }
            keys.push(key);
        }
        keys
    }

    pub fn define(&mut self, name: &str, body: &str, appends: bool) {
        let known = self.bodies.entry(name.trim().to_owned()).or_default();
        if !appends {
            known.clear();
        }
        known.extend([",", body]);
    }
}
