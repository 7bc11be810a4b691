//! Whether two patterns give the same match and the same groups on every text.
//!
//! Take the texts with one marked position. That a slot ends up at the mark is a formula of the
//! [`Outcomes`], and so is that the two patterns disagree on it. A search through the derivatives of
//! that formula finds a shortest text for which it is true, if there is one.

use std::fmt;
use std::ops::Range;

use super::bdd::{FALSE, Formula, TRUE};
use super::compile::{Input, Saves, compile};
use super::outcome::{BackwardFacts, Fact, Outcomes, Position, SUCCEEDS};
use super::program::{Program, Slot, State, end_slot};
use super::simulate::{Simulator, Slots, span_of};
use super::tree::Tree;
use super::work::{Budget, shortest_path};
use crate::automaton::{Diagnostic, Limits, Remedy, Result, Symbol, hint};
use crate::regex::options::{Options, Syntax};
use crate::regex::pattern::Pattern;
use crate::regex::syntax::ast::{Group, Kind};
use crate::regex::syntax::engines::dialect::EmptyIteration;
use crate::regex::utf16;
use crate::text::{quote, show};

type Groups = Vec<Option<(String, Range<usize>)>>;

/// How the results of two patterns differ.
#[derive(Debug)]
pub enum Difference {
    /// On some text.
    Text {
        /// No shorter one has that.
        word: String,
        /// For each pattern that matches: the match as group 0, and then each group. One that took part
        /// has its text and its positions, as the engine counts them.
        results: [Option<Groups>; 2],
    },
    /// Only in the name of a group.
    Names {
        /// Its number.
        group: u32,
        /// Its name in each pattern.
        names: [Option<String>; 2],
    },
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text { word, .. } => write!(out, "they differ on {}", quote(word.as_bytes())),
            Self::Names { group, names } => {
                let [first, second] = names.each_ref().map(|name| match name {
                    Some(name) => format!("is named {}", show(name)),
                    None => "has no name".to_owned(),
                });
                write!(out, "group {group} {first} in the first, and {second} in the second")
            }
        }
    }
}

impl Difference {
    /// Compares the matches, and `with_groups` also the groups and their names.
    pub fn between(
        patterns: [Pattern; 2],
        options: &Options,
        with_groups: bool,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Difference>> {
        if matches!(options.syntax, Syntax::Ere | Syntax::Bre | Syntax::Xsd | Syntax::Glob) {
            return Diagnostic::new(
                "this syntax does not choose its match by the order of the branches",
            )
            .help(hint![
                "compare the languages alone, or give the ",
                Remedy::Syntax,
                " of a backtracking engine"
            ])
            .fail();
        }
        let [first, second] = patterns.map(|pattern| Tree::new(pattern, options, limits, warnings));
        let mut first = first?;
        let mut second = second?;
        // `recost` asks what a backtracking engine would do with these, but their own do not backtrack.
        if matches!(options.syntax, Syntax::Regex | Syntax::Re2) {
            first.empty_iteration = EmptyIteration::NoRevisit;
            second.empty_iteration = EmptyIteration::NoRevisit;
        }
        let trees = [&first, &second];
        let budget = Budget::new(limits);
        let last_group = if with_groups { first.groups.max(second.groups) } else { 0 };
        let program = compile_both(trees.map(Input::whole), last_group, &budget)?;
        let mut texts = Vec::new();
        for slot in 0..=end_slot(last_group) {
            texts.extend(disagreement(&program, slot, &budget)?);
        }
        let Some(text) = texts.into_iter().min_by_key(Vec::len) else {
            return Ok(renamed(trees, last_group));
        };

        let symbols = program.symbols(&text);
        let mut simulator = Simulator::new(&program, &budget);
        let mut results = [None, None];
        for (side, tree) in trees.into_iter().enumerate() {
            let slots = simulator.run(program.starts[side], &text)?.slots;
            results[side] = slots.map(|slots| spell_groups(tree, last_group, &slots, &symbols));
        }
        Ok(Some(Difference::Text { word: first.spell(&symbols), results }))
    }
}

fn spell_groups(tree: &Tree, last_group: u32, slots: &Slots, text: &[Symbol]) -> Groups {
    let spell_group = |group| {
        let span = span_of(slots, group)?;
        // A `\K` in a look-ahead can put the start after the end.
        Some((tree.spell(&text[span.start.min(span.end)..span.end]), span))
    };
    (0..=last_group.min(tree.groups)).map(spell_group).collect()
}

/// The first group whose names differ.
fn renamed(trees: [&Tree; 2], last_group: u32) -> Option<Difference> {
    (1..=last_group).find_map(|group| {
        let names = trees.map(|tree| {
            let (name, _) = tree.ast.names.iter().find(|(_, number)| *number == group)?;
            Some(name.clone())
        });
        (names[0] != names[1]).then_some(Difference::Names { group, names })
    })
}

/// Whether the match and the groups are the same.
pub(super) fn is_same(trees: [&Tree; 2], budget: &Budget) -> Result<bool> {
    let [first, second] = trees;
    if first.groups != second.groups || first.ast.names != second.ast.names {
        return Ok(false);
    }
    agree(trees.map(Input::whole), first.groups, budget)
}

/// Whether a second search, from the end of the first match, finds the same too.
pub(super) fn is_same_again(trees: [&Tree; 2], budget: &Budget) -> Result<bool> {
    let mut copies = trees.map(Tree::clone);
    let inputs = copies.each_mut().map(|tree| {
        let search = tree.ast.root;
        // The second search cannot make the first give up its match.
        let first_search = tree.add(Kind::Group(search, Group::Atomic));
        Input { tree, roots: vec![first_search, search] }
    });
    agree(inputs, 0, budget)
}

/// Whether the groups up to `last_group` are the same on every text.
fn agree(inputs: [Input; 2], last_group: u32, budget: &Budget) -> Result<bool> {
    let program = compile_both(inputs, last_group, budget)?;
    for slot in 0..=end_slot(last_group) {
        if disagreement(&program, slot, budget)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Fails if formulas cannot say what the groups up to `last_group` capture.
fn compile_both(inputs: [Input; 2], last_group: u32, budget: &Budget) -> Result<Program> {
    if last_group > 0 && inputs.iter().any(|input| input.tree.has_calls) {
        return Diagnostic::new("the groups of a pattern that calls one cannot be compared")
            .help(hint!["spell out the call, or compare the whole match with ", Remedy::Spans])
            .fail();
    }
    let program = compile(&inputs, Saves::All, budget)?;
    if program.states.iter().any(|state| matches!(state, State::BackReference(_))) {
        return Diagnostic::new(
            "a back-reference to a group with many words, or in look-around, cannot be compared",
        )
        .help("narrow the group")
        .fail();
    }
    Ok(program)
}

/// What the search for a disagreement knows after the start of a text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Prefix {
    behind: BackwardFacts,
    /// True for the rests of the text on which the patterns disagree.
    disagree: Formula,
    has_mark: bool,
    /// Whether it ends with a high surrogate, so that a low one must come next.
    is_in_pair: bool,
}

/// The classes of a shortest text on which only one pattern matches, or the slot differs.
fn disagreement(program: &Program, slot: Slot, budget: &Budget) -> Result<Option<Vec<usize>>> {
    let mut outcomes = Outcomes::new(program, Some(slot), budget);
    let disagree = disagreement_formula(&mut outcomes, program)?;
    let empty =
        Prefix { behind: BackwardFacts::default(), disagree, has_mark: false, is_in_pair: false };
    shortest_path(empty, budget, |prefix, edges| {
        // The mark goes here or elsewhere, and a text has only one.
        let choices: &[bool] = if prefix.has_mark { &[false] } else { &[false, true] };
        for &is_marked in choices {
            let end = Position::new(prefix.behind, None).marked_if(is_marked);
            if !prefix.is_in_pair && outcomes.derivative(prefix.disagree, end)? == TRUE {
                return Ok(true);
            }
            for (class, symbol) in program.examples.iter().enumerate() {
                if utf16::LOWS.contains(symbol) != prefix.is_in_pair {
                    continue;
                }
                let at = Position::new(prefix.behind, Some(class)).marked_if(is_marked);
                let disagree = outcomes.derivative(prefix.disagree, at)?;
                if disagree == FALSE {
                    continue;
                }
                let longer = Prefix {
                    behind: outcomes.facts_after(at)?,
                    disagree,
                    has_mark: prefix.has_mark || is_marked,
                    is_in_pair: utf16::HIGHS.contains(symbol),
                };
                edges.push((class, longer));
            }
        }
        Ok(false)
    })
}

/// That only one pattern matches, or that both do and only one has the slot at the mark.
fn disagreement_formula(outcomes: &mut Outcomes, program: &Program) -> Result<Formula> {
    let first_matches = outcomes.fact(program.starts[0], SUCCEEDS);
    let second_matches = outcomes.fact(program.starts[1], SUCCEEDS);
    let first_saves = outcomes.fact(program.starts[0], Fact::SavesMark);
    let second_saves = outcomes.fact(program.starts[1], Fact::SavesMark);
    let saves_differ = outcomes.bdd.xor(first_saves, second_saves)?;
    let if_first_matches = outcomes.bdd.if_then_else(second_matches, saves_differ, TRUE)?;
    outcomes.bdd.if_then_else(first_matches, if_first_matches, second_matches)
}
