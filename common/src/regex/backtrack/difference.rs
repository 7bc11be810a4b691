//! Whether two patterns give the same match and the same groups on every text.
//!
//! Take the texts with one marked position. That a slot ends up at the mark is a formula of the
//! [`Outcomes`], and so is that the two patterns disagree on it. A search through the derivatives of
//! that formula finds a shortest text for which it is true, if there is one.

use std::ops::Range;

use super::bdd::{FALSE, TRUE};
use super::compile::{Saves, compile};
use super::outcome::{Context, Fact, Outcomes, Place, SUCCEEDS};
use super::program::{Program, Slot, State};
use super::simulate::{Simulator, Slots};
use super::tree::Tree;
use super::work::{Budget, shortest_path};
use crate::automaton::{Diagnostic, Limits, Result};
use crate::regex::options::{Options, Syntax};
use crate::regex::pattern::Pattern;
use crate::regex::syntax::ast::{Group, Kind, NodeId};
use crate::regex::syntax::engines::dialect::EmptyIteration;
use crate::regex::utf16;

/// The match as group 0, and then each group. One that took part has its text and its positions,
/// as the engine counts them.
pub type Groups = Vec<Option<(String, Range<usize>)>>;

/// How the results of two patterns differ.
#[derive(Debug)]
pub enum Difference {
    /// On some text.
    Text {
        /// No shorter one has that.
        word: String,
        /// For each pattern, its groups if it matches.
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

/// Compares the matches, and `with_groups` also the groups and their names.
pub fn difference(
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
        .help("compare the languages alone, or give the --syntax of a backtracking engine")
        .fail();
    }
    let [first, second] = patterns.map(|it| Tree::new(it, options, limits, warnings));
    let (mut first, mut second) = (first?, second?);
    // `recost` asks what a backtracking engine would do with these, but their own do not backtrack.
    if matches!(options.syntax, Syntax::Regex | Syntax::Re2) {
        first.empty_iteration = EmptyIteration::NoRevisit;
        second.empty_iteration = EmptyIteration::NoRevisit;
    }
    let (trees, budget) = ([&first, &second], Budget::new(limits));
    let groups = if with_groups { trees[0].groups.max(trees[1].groups) } else { 0 };
    let program = comparable(trees, [&[trees[0].ast.root], &[trees[1].ast.root]], groups, &budget)?;
    let mut shortest: Option<Vec<usize>> = None;
    for slot in 0..2 * groups + 2 {
        shortest =
            shortest.into_iter().chain(disagreement(&program, slot, &budget)?).min_by_key(Vec::len);
    }
    let Some(text) = shortest else { return Ok(renamed(trees, groups)) };
    let spell =
        |span: Range<usize>| trees[0].spell(text[span].iter().map(|&it| program.examples[it]));
    let mut simulator = Simulator::new(&program, &budget);
    let [first, second] = [0, 1].map(|index| {
        let group = |slots: &Slots, number: u32| match slots.get(2 * number as usize..)? {
            &[Some(start), Some(end), ..] => Some((spell(start.min(end)..end), start..end)),
            _ => None,
        };
        let (_, slots) = simulator.run(program.starts[index], &text)?;
        Result::Ok(slots.map(|slots| {
            (0..=groups.min(trees[index].groups)).map(|it| group(&slots, it)).collect()
        }))
    });
    Ok(Some(Difference::Text { word: spell(0..text.len()), results: [first?, second?] }))
}

fn renamed(trees: [&Tree; 2], groups: u32) -> Option<Difference> {
    (1..=groups).find_map(|group| {
        let names = trees.map(|tree| {
            let (name, _) = tree.ast.names.iter().find(|(_, number)| *number == group)?;
            Some(name.clone())
        });
        (names[0] != names[1]).then_some(Difference::Names { group, names })
    })
}

/// Whether the match and the groups are the same.
pub(super) fn is_same(trees: [&Tree; 2], budget: &Budget) -> Result<bool> {
    let groups = trees[0].groups;
    if groups != trees[1].groups || trees[0].ast.names != trees[1].ast.names {
        return Ok(false);
    }
    let roots = trees.map(|it| std::slice::from_ref(&it.ast.root));
    agree(&comparable(trees, roots, groups, budget)?, groups, budget)
}

/// Whether a second search, from the end of the first match, finds the same too.
pub(super) fn is_same_again(trees: [&Tree; 2], budget: &Budget) -> Result<bool> {
    let [first, second] = trees.map(|tree| {
        let mut tree = tree.clone();
        let roots = [tree.add(Kind::Group(tree.ast.root, Group::Atomic)), tree.ast.root];
        (tree, roots)
    });
    agree(&comparable([&first.0, &second.0], [&first.1, &second.1], 0, budget)?, 0, budget)
}

fn agree(program: &Program, groups: u32, budget: &Budget) -> Result<bool> {
    for slot in 0..2 * groups + 2 {
        if disagreement(program, slot, budget)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn comparable(
    trees: [&Tree; 2],
    roots: [&[NodeId]; 2],
    groups: u32,
    budget: &Budget,
) -> Result<Program> {
    if groups > 0 && trees.iter().any(|it| it.has_calls) {
        return Diagnostic::new("the groups of a pattern that calls one cannot be compared")
            .help("spell out the call, or compare the whole match with --spans")
            .fail();
    }
    let program = compile(&[(trees[0], roots[0]), (trees[1], roots[1])], Saves::All, budget)?;
    if program.states.iter().any(|it| matches!(it, State::Recall(_))) {
        return Diagnostic::new(
            "a back-reference to a group with many words, or in look-around, cannot be compared",
        )
        .help("narrow the group")
        .fail();
    }
    Ok(program)
}

/// The classes of a shortest text on which only one pattern matches, or the slot differs.
fn disagreement(program: &Program, slot: Slot, budget: &Budget) -> Result<Option<Vec<usize>>> {
    let mut outcomes = Outcomes::new(program, Some(slot), budget);
    let [matches, saves] = [SUCCEEDS, Fact::SavesMark]
        .map(|fact| [0, 1].map(|it| outcomes.fact(program.starts[it], fact)));
    let bdd = &mut outcomes.bdd;
    let saves_differ = bdd.xor(saves[0], saves[1])?;
    let given_first = bdd.choose(matches[1], saves_differ, TRUE)?;
    let differ = bdd.choose(matches[0], given_first, matches[1])?;
    // With whether the mark is placed, and whether a low surrogate must come next.
    let start = (Context::default(), differ, false, false);
    shortest_path(start, budget, |(context, formula, has_mark, is_in_pair), edges| {
        for is_marked in [false, true].into_iter().filter(|&it| !(it && has_mark)) {
            let place = |class| Place { is_marked, ..Place::new(context, class) };
            if !is_in_pair && outcomes.derivative(formula, place(None))? == TRUE {
                return Ok(true);
            }
            for (class, symbol) in program.examples.iter().enumerate() {
                let place = place(Some(class));
                if utf16::LOWS.contains(symbol) != is_in_pair {
                    continue;
                }
                let rest = outcomes.derivative(formula, place)?;
                if rest != FALSE {
                    edges.push((
                        class,
                        (
                            outcomes.next_context(place)?,
                            rest,
                            has_mark || is_marked,
                            utf16::HIGHS.contains(symbol),
                        ),
                    ));
                }
            }
        }
        Ok(false)
    })
}
