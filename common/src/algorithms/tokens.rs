//! Whether two scanners do the same with each word.
//!
//! Their DFAs run in step from each start condition that has one name in both. Rules are compared by
//! what they do, so their numbers and their order do not matter.

use std::fmt;

use super::combine::{joint_alphabet, language};
use super::search::{Origin, Search};
use super::{determinize, minimize};
use crate::automaton::{
    Builder, Classes, Condition, Dfa, Limits, Nfa, Numbering, Remedy, Result, Rule, RuleId,
    Scanner, StateId, Symbol, hint,
};
use crate::text::{quote, show, spell};

/// Where two scanners differ.
#[derive(Debug)]
pub struct TokenDifference {
    /// The start condition, unless it is the only one.
    pub condition: Option<String>,
    /// `None` is the end of the input.
    pub word: Option<Vec<u8>>,
    /// What each does there, or `None` if it has no rule for that.
    pub effects: [Option<String>; 2],
}

impl fmt::Display for TokenDifference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(name) = &self.condition {
            write!(out, "in {}, ", show(name))?;
        }
        let input = self.word.as_deref().map_or("the end of the input".to_owned(), quote);
        let [first, second] =
            self.effects.each_ref().map(|effect| show(effect.as_deref().unwrap_or("no match")));
        write!(out, "on {input}, the first gives {first}; the second gives {second}")
    }
}

/// All that a rule does.
#[derive(PartialEq)]
struct Effect {
    description: String,
    /// The minimal DFAs of the head and the tail of `r/s`.
    context: Option<[Dfa; 2]>,
}

impl Effect {
    fn new(rule: &Rule, scanner: &Scanner, dfa: &Dfa, limits: &Limits) -> Result<Self> {
        let name = |condition: usize| scanner.conditions[condition].name.as_str();
        let mut description = rule.token.clone().unwrap_or_else(|| "no token".to_owned());
        if rule.pop > 0 {
            description += &format!(", popping {}", rule.pop);
        }
        for pushed in &rule.push {
            description += &format!(", pushing {}", pushed.map_or("the current condition", name));
        }
        if let Some(condition) = rule.begin {
            description += &format!(", beginning {}", name(condition));
        }
        let side = |start: StateId| {
            minimize(&Dfa(language(&Nfa { starts: vec![start], ..Nfa::clone(dfa) })), limits)
        };
        let mut context = None;
        if let Some(starts) = rule.context {
            description += ", before a trailing context";
            context = Some([side(starts.head)?, side(starts.tail)?]);
        }
        Ok(Self { description, context })
    }
}

/// One of the two scanners.
struct Side {
    dfa: Dfa,
    scanner: Scanner,
    effects: Vec<Effect>,
}

impl Side {
    fn new(nfa: &Nfa, limits: &Limits) -> Result<Option<Self>> {
        let dfa = determinize(nfa, limits)?;
        dfa.check_actions().map_err(|error| {
            error.map(|it| {
                it.help(hint![
                    Remedy::Operation.with("reduce"),
                    " leaves just the words of a scanner, which can be compared"
                ])
            })
        })?;
        let Some(scanner) = dfa.scanner.clone() else { return Ok(None) };
        let effects = scanner.rules.iter().map(|rule| Effect::new(rule, &scanner, &dfa, limits));
        let effects = effects.collect::<Result<_>>()?;
        Ok(Some(Self { dfa, scanner, effects }))
    }

    fn condition(&self, name: &str) -> Option<&Condition> {
        self.scanner.conditions.iter().find(|condition| condition.name == name)
    }
}

impl TokenDifference {
    /// The first difference, if both automata are scanners. With `is_inclusion`, the second may have
    /// rules for more words than the first.
    pub fn between(
        automata: [&Nfa; 2],
        is_inclusion: bool,
        limits: &Limits,
    ) -> Result<Option<TokenDifference>> {
        if !automata.iter().all(|nfa| nfa.is_scanner()) {
            return Ok(None);
        }
        let [Some(first), Some(second)] =
            [Side::new(automata[0], limits)?, Side::new(automata[1], limits)?]
        else {
            return Ok(None);
        };
        let sides = [&first, &second];
        let differing = |rules: [Option<RuleId>; 2]| {
            let effects = [0, 1].map(|side| Some(&sides[side].effects[rules[side]?.index()]));
            let differ = effects[0] != effects[1] && !(is_inclusion && effects[0].is_none());
            differ.then(|| effects.map(|effect| Some(effect?.description.clone())))
        };

        let mut builder = Builder::new(joint_alphabet(&automata)?);
        let moved = sides.map(|side| builder.append(&side.dfa));
        builder.add_start(moved[0](first.dfa.start()));
        for (side, moved) in sides.iter().zip(&moved) {
            for state in side.dfa.states() {
                builder.set_rule(moved(state), side.dfa.accepts[state]);
            }
        }
        let joint = Dfa(builder.finish());
        let classes = Classes::new(&joint, limits)?;

        let has_several = sides.iter().any(|side| side.scanner.conditions.len() > 1);
        let only_second =
            second.scanner.conditions.iter().filter(|it| first.condition(&it.name).is_none());
        for Condition { name, .. } in first.scanner.conditions.iter().chain(only_second) {
            let both = sides.map(|side| side.condition(name));
            let entries = [
                [0, 1].map(|side| Some(moved[side](both[side]?.line_start))),
                [0, 1].map(|side| Some(moved[side](both[side]?.start))),
            ];
            let condition = has_several.then(|| name.clone());
            if let Some((word, effects)) =
                shortest_differing(&joint, &classes, entries, differing, limits)?
            {
                let word = Some(spell(&word, &joint.alphabet));
                return Ok(Some(TokenDifference { condition, word, effects }));
            }
            if let Some(effects) = differing(both.map(|condition| condition?.end_rule)) {
                return Ok(Some(TokenDifference { condition, word: None, effects }));
            }
        }
        Ok(None)
    }
}

/// A shortest word that leads from one of the `entries` to a pair whose rules are `differing`.
fn shortest_differing<T>(
    joint: &Dfa,
    classes: &Classes,
    entries: [[Option<StateId>; 2]; 2],
    differing: impl Fn([Option<RuleId>; 2]) -> Option<T>,
    limits: &Limits,
) -> Result<Option<(Vec<Symbol>, T)>> {
    let mut search = Search::new();
    // A pair is new if it gets the number of the next visit.
    let mut seen = Numbering::default();
    let visit = |search: &mut Search<_, Symbol>, seen: &mut Numbering<_>, pair, origin| {
        let number: StateId = seen.number(pair);
        if number.index() == search.visits().len() {
            search.add(pair, origin);
        }
    };
    for entry in entries {
        visit(&mut search, &mut seen, entry, None);
    }
    while let Some((parent, pair)) = search.next_unexpanded() {
        if let Some(difference) = differing(pair.map(|state| joint.accepts[state?])) {
            return Ok(Some((search.labels_to(parent), difference)));
        }
        for symbol in classes.sets().iter().map(|class| class.example()) {
            let next = pair.map(|state| joint.next(state?, symbol));
            if next != [None; 2] {
                visit(&mut search, &mut seen, next, Some(Origin { parent, label: symbol }));
            }
        }
        limits.check_step(parent, search.visits().len(), seen.memory())?;
    }
    Ok(None)
}
