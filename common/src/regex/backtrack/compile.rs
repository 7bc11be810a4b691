//! From trees to a prioritized NFA.
//!
//! A state is what remains to be matched: a stack of tasks, with the little that a run must
//! remember. Counts, the rule for empty iterations and back-references to small groups all become
//! states in this way.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashMap;

use super::program::{Program, Recall, Slot, State};
use super::tree::Tree;
use super::work::{Budget, IndexSet};
use crate::automaton::{LabelId, Numbering, Result, StateId, Symbol, SymbolSet};
use crate::regex::syntax::ast::{Greed, Group, Kind, NodeId, Reference};
use crate::regex::syntax::engines::dialect::EmptyIteration;
use crate::regex::syntax::fold::Fold;
use crate::regex::utf16;

/// A group with up to so many words is *small*: the states after it remember its word.
const MOST_WORDS: usize = 100;

/// Formulas number their variables by state, with 8 bits to spare.
const MOST_STATES: usize = 1 << 24;

/// Which positions a program saves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Saves {
    /// Those that back-references need.
    Needed,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Node(NodeId),
    Read(LabelId),
    /// A repeat after so many iterations.
    Repeat(NodeId, u32),
    /// The next iteration, and the end of one that must be checked for being empty.
    Iterate(NodeId, u32),
    Check(NodeId, u32),
    Close(u32),
    /// Forgets the groups within a node.
    Clear(NodeId),
    Commit,
    RestOfRecall(LabelId),
    Match,
    Fail,
}

/// For each small group that has begun, its text, and whether it is still open.
type Words = Vec<(u32, Vec<Symbol>, bool)>;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Continuation {
    /// Indexes of `Compiler::stacks` and `Compiler::words`.
    stack: u32,
    words: u32,
    /// How many of the innermost iterations that will be checked have read nothing yet.
    empty_iterations: u32,
    /// An index of `Compiler::choices`.
    choices: u32,
    is_backward: bool,
}

impl Continuation {
    fn after_reading(self) -> Self {
        Self { empty_iterations: 0, choices: 0, ..self }
    }
}

/// What a repeat or a back-reference needs to know of the nodes.
struct Facts {
    is_nullable: Vec<bool>,
    /// Under [`EmptyIteration::NoRevisit`], the nodes within a loop that can go round without reading.
    may_revisit: Vec<bool>,
    slots: Vec<Range<Slot>>,
    small_groups: Vec<u32>,
}

impl Facts {
    fn new(tree: &Tree) -> Self {
        let (mut slots, mut words) = (Vec::<Range<Slot>>::new(), Vec::<usize>::new());
        let mut looked_at: Vec<Range<Slot>> = Vec::new();
        for node in &tree.ast.nodes {
            let operands = node.kind.operands().iter();
            let own = if let Kind::Group(_, Group::Capture(it)) = node.kind {
                2 * it..2 * it + 2
            } else {
                0..0
            };
            let within = operands
                .clone()
                .map(|it| slots[it.0].clone())
                .chain([own])
                .filter(|it| !it.is_empty());
            slots
                .push(within.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0));
            let counts = operands.map(|it| words[it.0]);
            words.push(match node.kind {
                Kind::Literal(ref set) | Kind::Class(ref set) => set.len(),
                Kind::Union(_) => counts.fold(0, usize::saturating_add),
                Kind::Repeat(body, (_, Some(max)), _) => {
                    words[body.0].saturating_add(1).saturating_pow(max)
                }
                Kind::Repeat(..) | Kind::BackReference(..) => usize::MAX,
                Kind::Group(body, Group::Look(_)) => {
                    looked_at.push(slots[body.0].clone());
                    1
                }
                _ => counts.fold(1, usize::saturating_mul),
            });
        }
        let is_small = |(group, node): &(&u32, &NodeId)| {
            words[node.0] <= MOST_WORDS && !looked_at.iter().any(|it| it.contains(&(2 * **group)))
        };
        let small_groups = tree.recalled.iter().filter(is_small).map(|it| *it.0).collect();
        let is_nullable = tree.ast.nullable();
        let mut may_revisit = vec![false; is_nullable.len()];
        if tree.empty_iteration == EmptyIteration::NoRevisit {
            for id in (0..is_nullable.len()).rev().map(NodeId) {
                for operand in tree.ast[id].kind.operands() {
                    may_revisit[operand.0] |=
                        may_revisit[id.0] || tree.is_loop(id) && is_nullable[operand.0];
                }
            }
        }
        Self { is_nullable, may_revisit, slots, small_groups }
    }
}

/// One program with a start for each tree. The roots are matched one after another, each with
/// groups of its own.
pub(super) fn compile(
    trees: &[(&Tree, &[NodeId])],
    saves: Saves,
    budget: &Budget,
) -> Result<Program> {
    let (mut states, mut starts, mut labels) = (Vec::new(), Vec::new(), IndexSet::default());
    for &(tree, roots) in trees {
        let mut compiler = Compiler {
            tree,
            facts: Facts::new(tree),
            saves,
            budget,
            labels: &mut labels,
            label_of_set: HashMap::new(),
            stacks: IndexSet::from_iter([(Task::Match, 0)]),
            words: IndexSet::from_iter([Words::new()]),
            choices: IndexSet::from_iter([Vec::new()]),
            first_state: states.len(),
            numbering: Numbering::default(),
            resolved: HashMap::new(),
        };
        compiler.label(&tree.universe);
        if tree.is_utf16 {
            for surrogates in
                [utf16::HIGHS, utf16::LOWS].map(|it| SymbolSet::range(it.start, it.end - 1))
            {
                compiler.label(&surrogates);
            }
        }
        let tasks: Vec<Task> =
            roots.iter().flat_map(|&it| [Task::Clear(it), Task::Node(it)]).skip(1).collect();
        starts.push(compiler.after(&tasks, Continuation::default())?);
        while let Some((_, continuation)) = compiler.numbering.next_unvisited() {
            states.push((compiler.state(continuation)?, compiler.repeat(continuation)));
            budget.limits.at_most(MOST_STATES, usize::MAX).check_states(states.len())?;
        }
    }
    Program::new(states, starts, &Vec::from_iter(labels), &budget.limits)
}

struct Compiler<'a> {
    tree: &'a Tree<'a>,
    facts: Facts,
    saves: Saves,
    budget: &'a Budget,
    labels: &'a mut IndexSet<Rc<SymbolSet>>,
    /// By the address of a leaf's set, which saves hashing the 800 ranges of a `\w`.
    label_of_set: HashMap<*const SymbolSet, LabelId>,
    /// A task on top of an earlier stack.
    stacks: IndexSet<(Task, u32)>,
    words: IndexSet<Words>,
    /// The choices that a path has passed since it last read, and may not pass again, by their stacks.
    choices: IndexSet<Vec<u32>>,
    first_state: usize,
    numbering: Numbering<Continuation>,
    resolved: HashMap<Continuation, StateId>,
}

impl Compiler<'_> {
    fn label(&mut self, set: &SymbolSet) -> LabelId {
        LabelId::new(self.labels.insert_full(set.intersect(&self.tree.universe).into()).0)
    }

    fn push(
        &mut self,
        tasks: impl DoubleEndedIterator<Item = Task>,
        mut rest: Continuation,
    ) -> Continuation {
        for task in tasks.rev() {
            rest.stack = self.stacks.insert_full((task, rest.stack)).0 as u32;
        }
        rest
    }

    fn pop(&self, continuation: Continuation) -> (Task, Continuation) {
        let (task, stack) = self.stacks[continuation.stack as usize];
        (task, Continuation { stack, ..continuation })
    }

    fn repeat(&self, continuation: Continuation) -> Option<NodeId> {
        match self.pop(continuation) {
            (Task::Repeat(id, _), _) => Some(id),
            (_, rest) if let Task::Repeat(id, _) = self.pop(rest).0 => Some(id),
            _ => None,
        }
    }

    fn remember(&mut self, rest: Continuation, change: impl FnOnce(&mut Words)) -> Continuation {
        let mut words = self.words[rest.words as usize].clone();
        change(&mut words);
        Continuation { words: self.words.insert_full(words).0 as u32, ..rest }
    }

    fn is_saved(&self, group: u32) -> bool {
        self.saves == Saves::All
            || self.tree.recalled.contains_key(&group) && !self.facts.small_groups.contains(&group)
    }

    /// The state that does `tasks` and then `rest`.
    fn after(&mut self, tasks: &[Task], rest: Continuation) -> Result<StateId> {
        let given = self.push(tasks.iter().copied(), rest);
        if let Some(&known) = self.resolved.get(&given) {
            return Ok(known);
        }
        let mut continuation = given;
        while let Some(simpler) = self.simplify(continuation) {
            self.budget.spend(1)?;
            continuation = simpler;
        }
        let state = StateId::new(self.first_state + self.numbering.number(continuation).index());
        self.resolved.insert(given, state);
        Ok(state)
    }

    /// Takes the first task apart, if it needs no state of its own.
    fn simplify(&mut self, continuation: Continuation) -> Option<Continuation> {
        let (tree, (task, mut rest)) = (self.tree, self.pop(continuation));
        let in_order = |tasks: Vec<Task>| {
            if rest.is_backward { tasks.into_iter().rev().collect() } else { tasks }
        };
        let tasks = match task {
            Task::Node(id) => match tree.ast[id].kind {
                Kind::Empty => vec![],
                Kind::Literal(ref set) | Kind::Class(ref set) => {
                    let known = self.label_of_set.get(&Rc::as_ptr(set)).copied();
                    let label = known.unwrap_or_else(|| self.label(set));
                    self.label_of_set.insert(Rc::as_ptr(set), label);
                    vec![Task::Read(label)]
                }
                Kind::Concat(ref parts) => {
                    in_order(parts.iter().map(|&it| Task::Node(it)).collect())
                }
                Kind::Repeat(..) => vec![Task::Repeat(id, 0)],
                Kind::Group(body, Group::Plain) => vec![Task::Node(body)],
                Kind::Group(body, Group::Capture(group)) if !self.is_saved(group) => {
                    rest = self.open(group, rest);
                    vec![Task::Node(body), Task::Close(group)]
                }
                Kind::BackReference(Reference::Number(group), fold)
                    if self.facts.small_groups.contains(&group) =>
                {
                    in_order(self.recall_word(group, fold, rest))
                }
                _ => return None,
            },
            Task::Repeat(id, done) => match tree.ast[id].kind {
                Kind::Repeat(_, (min, _), _) if done < min => {
                    return Some(self.iteration(id, done, rest));
                }
                Kind::Repeat(_, (_, max), _) if Some(done) == max => vec![],
                _ => return None,
            },
            Task::Iterate(id, done) if !tree.is_loop(id) => {
                return Some(self.iteration(id, done, rest));
            }
            Task::Check(id, done) if rest.empty_iterations == 0 => vec![Task::Repeat(id, done)],
            Task::Check(..) if tree.empty_iteration == EmptyIteration::Fails => {
                return Some(self.push([Task::Fail].into_iter(), Continuation::default()));
            }
            Task::Check(..) => {
                rest.empty_iterations -= 1;
                vec![]
            }
            Task::Close(group) if !self.is_saved(group) => return Some(self.close(group, rest)),
            Task::Clear(id)
                if !self.facts.slots[id.0].clone().any(|slot| self.is_saved(slot / 2)) =>
            {
                return Some(self.clear(id, rest));
            }
            _ => return None,
        };
        Some(self.push(tasks.into_iter(), rest))
    }

    fn iteration(&mut self, id: NodeId, done: u32, mut rest: Continuation) -> Continuation {
        let Kind::Repeat(body, (min, max), _) = self.tree.ast[id].kind else {
            unreachable!("only a repeat iterates")
        };
        let is_checked = self.facts.is_nullable[body.0]
            && match self.tree.empty_iteration {
                EmptyIteration::Fails | EmptyIteration::EndsIfOptional => done >= min,
                EmptyIteration::EndsIfUnbounded => max.is_none() && done + 1 >= min,
                EmptyIteration::Ends => true,
                EmptyIteration::NoRevisit => false,
            };
        rest.empty_iterations += u32::from(is_checked);
        // Where `x` can be empty, RE2 and Rust make `x*` into `(x+)?`, which has two choices.
        let has_two_choices = self.tree.empty_iteration == EmptyIteration::NoRevisit
            && self.facts.is_nullable[body.0];
        let done = (done + 1).min(max.unwrap_or(min.max(has_two_choices.into())));
        let end = if is_checked { Task::Check(id, done) } else { Task::Repeat(id, done) };
        let clear = self.tree.has_fresh_groups.then_some(Task::Clear(body));
        self.push(clear.into_iter().chain([Task::Node(body), end]), rest)
    }

    fn open(&mut self, group: u32, rest: Continuation) -> Continuation {
        if !self.facts.small_groups.contains(&group) {
            return rest;
        }
        self.remember(rest, |words| {
            words.retain(|it| it.0 != group);
            words.push((group, Vec::new(), true));
            words.sort();
        })
    }

    fn close(&mut self, group: u32, rest: Continuation) -> Continuation {
        self.remember(rest, |words| {
            if let Some((_, _, is_open)) = words.iter_mut().find(|it| it.0 == group) {
                *is_open = false;
            }
        })
    }

    fn clear(&mut self, id: NodeId, rest: Continuation) -> Continuation {
        let slots = self.facts.slots[id.0].clone();
        self.remember(rest, |words| words.retain(|it| !slots.contains(&(2 * it.0))))
    }

    fn recall_word(&mut self, group: u32, fold: Option<Fold>, rest: Continuation) -> Vec<Task> {
        let Some((_, word, _)) =
            self.words[rest.words as usize].iter().find(|it| it.0 == group).cloned()
        else {
            return Vec::from_iter((!self.tree.has_fresh_groups).then_some(Task::Fail));
        };
        let sets = word.into_iter().map(SymbolSet::single);
        sets.map(|set| Task::Read(self.label(&fold.map(|it| it.apply(&set)).unwrap_or(set))))
            .collect()
    }

    fn split(&mut self, tasks: impl Iterator<Item = Task>, rest: Continuation) -> Result<State> {
        Ok(State::Split(tasks.map(|task| self.after(&[task], rest)).collect::<Result<_>>()?))
    }

    /// Whether `task` is a choice on a cycle of empty moves.
    fn may_be_revisited(&self, task: Task) -> bool {
        match task {
            Task::Node(id) => {
                matches!(self.tree.ast[id].kind, Kind::Union(_)) && self.facts.may_revisit[id.0]
            }
            Task::Repeat(id, _) => self.facts.may_revisit[self.tree.ast[id].kind.operands()[0].0],
            _ => false,
        }
    }

    /// The state for a continuation that [`Self::simplify`] leaves as it is.
    fn state(&mut self, continuation: Continuation) -> Result<State> {
        let (task, mut rest) = self.pop(continuation);
        if self.may_be_revisited(task) {
            let mut passed = self.choices[rest.choices as usize].clone();
            match passed.binary_search(&continuation.stack) {
                Ok(_) => return Ok(State::Split(Box::default())),
                Err(at) => passed.insert(at, continuation.stack),
            }
            rest.choices = self.choices.insert_full(passed).0 as u32;
        }
        Ok(match task {
            Task::Match => State::Match,
            Task::Fail => State::Split(Box::default()),
            Task::Node(id) => self.node(id, rest)?,
            Task::Read(label) => self.read(label, rest)?,
            Task::Repeat(id, done) => {
                // No cycle leads back into a loop that is not within another.
                let choices = if self.facts.may_revisit[id.0] { rest.choices } else { 0 };
                let mut branches = [
                    self.after(&[Task::Iterate(id, done)], rest)?,
                    self.after(&[], Continuation { choices, ..rest })?,
                ];
                if let Kind::Repeat(.., Greed::Lazy) = self.tree.ast[id].kind {
                    branches.reverse();
                }
                State::Split(branches.into())
            }
            Task::Iterate(id, done) => {
                let iteration = self.iteration(id, done, rest);
                State::Iterate(id, self.after(&[], iteration)?)
            }
            Task::Close(group) => {
                let rest = self.close(group, rest);
                State::Save(2 * group + u32::from(!rest.is_backward), self.after(&[], rest)?)
            }
            Task::Clear(id) => {
                let rest = self.clear(id, rest);
                State::Clear(self.facts.slots[id.0].clone(), self.after(&[], rest)?)
            }
            Task::Commit => State::Commit(self.after(&[], rest)?),
            Task::RestOfRecall(label) => {
                let (empty, more) = (self.after(&[], rest)?, self.after(&[task], rest)?);
                State::Recall(Recall { group: None, label, empty, more, matches_unset: false })
            }
            Task::Check(..) => unreachable!("a check is always simplified"),
        })
    }

    fn read(&mut self, label: LabelId, mut rest: Continuation) -> Result<State> {
        if self.words[rest.words as usize].iter().any(|it| it.2) {
            let symbols = self.labels[label.index()].clone();
            let Some(symbol) = symbols.only() else {
                let each: Vec<_> = symbols
                    .iter()
                    .map(|it| Task::Read(self.label(&SymbolSet::single(it))))
                    .collect();
                return self.split(each.into_iter(), rest);
            };
            rest = self.remember(rest, |words| {
                for (_, word, _) in words.iter_mut().filter(|it| it.2) {
                    word.push(symbol);
                }
            });
        }
        let next = self.after(&[], rest.after_reading())?;
        Ok(if rest.is_backward { State::ReadBack(label, next) } else { State::Read(label, next) })
    }

    fn node(&mut self, id: NodeId, rest: Continuation) -> Result<State> {
        let tree = self.tree;
        Ok(match tree.ast[id].kind {
            Kind::Union(ref branches) => {
                self.split(branches.iter().map(|&it| Task::Node(it)), rest)?
            }
            Kind::Assertion(_) => State::Save(0, self.after(&[], rest)?),
            Kind::Group(body, Group::Capture(group)) => {
                let rest = self.open(group, rest);
                State::Save(
                    2 * group + u32::from(rest.is_backward),
                    self.after(&[Task::Node(body), Task::Close(group)], rest)?,
                )
            }
            Kind::Group(body, Group::Look(look)) => {
                let closed = self.remember(rest, |words| words.retain(|it| !it.2));
                let inside = Continuation {
                    words: closed.words,
                    is_backward: look.behind,
                    ..Continuation::default()
                };
                State::Look {
                    look,
                    body: self.after(&[Task::Node(body)], inside)?,
                    next: self.after(&[], rest)?,
                }
            }
            Kind::Intersection(_) => return tree.unsupported("an intersection", id),
            _ if rest.is_backward => return tree.unsupported("within a look-behind, this", id),
            Kind::Group(body, _) => {
                State::Atomic(self.after(&[Task::Node(body), Task::Commit], rest)?)
            }
            Kind::BackReference(Reference::Number(group), fold) => {
                let body = tree.recalled[&group];
                let leaves =
                    tree.descendants(body).into_iter().filter_map(|it| match &tree.ast[it].kind {
                        Kind::Literal(set) | Kind::Class(set) => Some(&**set),
                        Kind::BackReference(..) => Some(&tree.universe),
                        _ => None,
                    });
                let symbols = SymbolSet::union_of(leaves);
                let label = self.label(&fold.map(|it| it.apply(&symbols)).unwrap_or(symbols));
                let matches_unset = tree.has_fresh_groups;
                let may_be_empty = self.facts.is_nullable[body.0] || matches_unset;
                let empty = self.after(if may_be_empty { &[] } else { &[Task::Fail] }, rest)?;
                let more = self.after(&[Task::RestOfRecall(label)], rest.after_reading())?;
                State::Recall(Recall {
                    group: Some((group, fold)),
                    label,
                    empty,
                    more,
                    matches_unset,
                })
            }
            _ => unreachable!("the other nodes are simplified"),
        })
    }
}
