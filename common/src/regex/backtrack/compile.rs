//! From trees to a prioritized NFA.
//!
//! A state is a *continuation*, which is what remains to be matched: a stack of *tasks*, with the
//! little that a run must remember. Counts, the rule for empty iterations and back-references to
//! small groups all become states in this way. A group is *small* if it has so few words that the
//! states after it can remember which it was.
//!
//! A task that neither reads, chooses nor saves needs no state. It is *simplified* into other tasks.

use std::rc::Rc;

use hashbrown::HashMap;

use super::node_facts::NodeFacts;
use super::program::{BackReference, Program, State, end_slot, group_of, start_slot};
use super::tree::Tree;
use super::work::{Budget, IndexSet, intern};
use crate::automaton::{LabelId, Numbering, Result, StateId, Symbol, SymbolSet};
use crate::regex::syntax::ast::{Greed, Group, Kind, Look, NodeId, Reference};
use crate::regex::syntax::engines::dialect::EmptyIteration;
use crate::regex::syntax::fold::Fold;
use crate::regex::utf16;

/// Formulas number their variables by state, with 8 bits to spare.
const MOST_STATES: usize = 1 << 24;

/// Which positions a program saves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Saves {
    /// Those that back-references need.
    Needed,
    All,
}

/// A pattern that gets a start in the program.
pub(super) struct Input<'a> {
    pub tree: &'a Tree<'a>,
    /// They are matched one after another, each with groups of its own.
    pub roots: Vec<NodeId>,
}

impl<'a> Input<'a> {
    pub fn whole(tree: &'a Tree<'a>) -> Self {
        Self { tree, roots: vec![tree.ast.root] }
    }
}

/// A repeat, and the number of its iterations that are over.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Counter {
    repeat: NodeId,
    done: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Node(NodeId),
    Read(LabelId),
    /// Chooses between one more iteration and what follows the repeat.
    Repeat(Counter),
    /// Begins the next iteration.
    Iterate(Counter),
    /// Ends an iteration that may have been empty.
    CheckEmpty(Counter),
    /// Ends the group with this number.
    Close(u32),
    /// Forgets the groups within a node.
    Clear(NodeId),
    /// Ends an atomic group.
    Commit,
    /// Reads the text of a back-reference after its first symbol.
    RestOfReference(LabelId),
    Match,
    Fail,
}

/// A task on top of an earlier stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stack {
    top: Task,
    /// An index of `Compiler::stacks`.
    below: u32,
}

/// The text of a small group that has begun.
#[derive(Clone, PartialEq, Eq, Hash)]
struct GroupWord {
    group: u32,
    symbols: Vec<Symbol>,
    is_open: bool,
}

/// The default has only [`Task::Match`] left, and remembers nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Continuation {
    /// An index of `Compiler::stacks`.
    stack: u32,
    /// An index of `Compiler::words`.
    words: u32,
    /// How many of the innermost iterations that will be checked have read nothing yet.
    empty_iterations: u32,
    /// An index of `Compiler::choices`.
    choices: u32,
    /// Whether it is within a look-behind.
    is_backward: bool,
}

impl Continuation {
    fn after_reading(self) -> Self {
        Self { empty_iterations: 0, choices: 0, ..self }
    }

    /// Tasks that stand in the order of the pattern, in the order in which they are done.
    fn in_order(self, mut tasks: Vec<Task>) -> Vec<Task> {
        if self.is_backward {
            tasks.reverse();
        }
        tasks
    }
}

/// One program with a start for each input.
pub(super) fn compile(inputs: &[Input], saves: Saves, budget: &Budget) -> Result<Program> {
    let limits = budget.limits.at_most(MOST_STATES, usize::MAX);
    let mut states = Vec::new();
    let mut repeats = Vec::new();
    let mut starts = Vec::new();
    let mut labels = IndexSet::default();
    for input in inputs {
        let mut compiler = Compiler::new(input.tree, saves, budget, &mut labels, states.len());
        let mut tasks = Vec::new();
        for &root in &input.roots {
            if !tasks.is_empty() {
                tasks.push(Task::Clear(root));
            }
            tasks.push(Task::Node(root));
        }
        starts.push(compiler.state_for(&tasks, Continuation::default())?);
        while let Some((_, continuation)) = compiler.numbering.next_unvisited() {
            states.push(compiler.expand(continuation)?);
            repeats.push(compiler.repeat_at(continuation));
            limits.check_states(states.len())?;
        }
    }
    Program::new(states, repeats, starts, &Vec::from_iter(labels), &budget.limits)
}

struct Compiler<'a> {
    tree: &'a Tree<'a>,
    facts: NodeFacts,
    saves: Saves,
    budget: &'a Budget,
    labels: &'a mut IndexSet<Rc<SymbolSet>>,
    /// By the address of a leaf's set, which saves hashing the 800 ranges of a `\w`.
    label_of_set: HashMap<*const SymbolSet, LabelId>,
    stacks: IndexSet<Stack>,
    /// Each list is in the order of the groups.
    words: IndexSet<Vec<GroupWord>>,
    /// The choices that a path has passed since it last read, and may not pass again, by their stacks.
    choices: IndexSet<Vec<u32>>,
    /// The number of states that earlier inputs have.
    first_state: usize,
    /// The continuations that cannot be simplified, which are the states.
    numbering: Numbering<Continuation>,
    /// The state of each continuation that was asked for.
    resolved: HashMap<Continuation, StateId>,
}

impl<'a> Compiler<'a> {
    fn new(
        tree: &'a Tree<'a>,
        saves: Saves,
        budget: &'a Budget,
        labels: &'a mut IndexSet<Rc<SymbolSet>>,
        first_state: usize,
    ) -> Self {
        let mut compiler = Self {
            tree,
            facts: NodeFacts::new(tree),
            saves,
            budget,
            labels,
            label_of_set: HashMap::new(),
            stacks: IndexSet::from_iter([Stack { top: Task::Match, below: 0 }]),
            words: IndexSet::from_iter([Vec::new()]),
            choices: IndexSet::from_iter([Vec::new()]),
            first_state,
            numbering: Numbering::default(),
            resolved: HashMap::new(),
        };
        // Every symbol needs a class, and each kind of surrogate needs classes of its own.
        compiler.label(&tree.universe);
        if tree.is_utf16 {
            for surrogates in [utf16::HIGHS, utf16::LOWS] {
                compiler.label(&SymbolSet::range(surrogates.start, surrogates.end - 1));
            }
        }
        compiler
    }

    fn label(&mut self, set: &SymbolSet) -> LabelId {
        LabelId(intern(self.labels, set.intersect(&self.tree.universe).into()))
    }

    fn label_of_leaf(&mut self, set: &Rc<SymbolSet>) -> LabelId {
        if let Some(&known) = self.label_of_set.get(&Rc::as_ptr(set)) {
            return known;
        }
        let label = self.label(set);
        self.label_of_set.insert(Rc::as_ptr(set), label);
        label
    }

    fn folded_label(&mut self, set: SymbolSet, fold: Option<Fold>) -> LabelId {
        match fold {
            Some(fold) => self.label(&fold.apply(&set)),
            None => self.label(&set),
        }
    }

    /// The continuation that does `tasks` and then `rest`.
    fn push(&mut self, tasks: &[Task], mut rest: Continuation) -> Continuation {
        for &top in tasks.iter().rev() {
            rest.stack = intern(&mut self.stacks, Stack { top, below: rest.stack });
        }
        rest
    }

    fn pop(&self, continuation: Continuation) -> (Task, Continuation) {
        let Stack { top, below } = self.stacks[continuation.stack as usize];
        (top, Continuation { stack: below, ..continuation })
    }

    /// The repeat whose choice is the first task, or the second.
    fn repeat_at(&self, continuation: Continuation) -> Option<NodeId> {
        let (first, rest) = self.pop(continuation);
        let (second, _) = self.pop(rest);
        match (first, second) {
            (Task::Repeat(counter), _) | (_, Task::Repeat(counter)) => Some(counter.repeat),
            _ => None,
        }
    }

    fn is_small(&self, group: u32) -> bool {
        self.facts.small_groups.contains(&group)
    }

    /// Whether the positions of a group are kept in slots.
    fn is_saved(&self, group: u32) -> bool {
        match self.saves {
            Saves::All => true,
            Saves::Needed => self.tree.referenced.contains_key(&group) && !self.is_small(group),
        }
    }

    /// The state that does `tasks` and then `rest`. A new one is expanded later.
    fn state_for(&mut self, tasks: &[Task], rest: Continuation) -> Result<StateId> {
        let given = self.push(tasks, rest);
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
        let (task, rest) = self.pop(continuation);
        match task {
            Task::Node(id) => self.simplify_node(id, rest),
            Task::Repeat(counter) => match self.tree.ast[counter.repeat].kind {
                Kind::Repeat(_, (min, _), _) if counter.done < min => {
                    Some(self.iteration(counter, rest))
                }
                Kind::Repeat(_, (_, max), _) if Some(counter.done) == max => Some(rest),
                _ => None,
            },
            Task::Iterate(counter) if !self.tree.is_loop(counter.repeat) => {
                Some(self.iteration(counter, rest))
            }
            Task::CheckEmpty(counter) => Some(self.check_empty(counter, rest)),
            Task::Close(group) if !self.is_saved(group) => Some(self.close(group, rest)),
            Task::Clear(id) => {
                let has_saved =
                    self.facts.slots[id.0].clone().any(|slot| self.is_saved(group_of(slot)));
                (!has_saved).then(|| self.clear(id, rest))
            }
            _ => None,
        }
    }

    fn simplify_node(&mut self, id: NodeId, mut rest: Continuation) -> Option<Continuation> {
        let tree = self.tree;
        let tasks = match tree.ast[id].kind {
            Kind::Empty => vec![],
            Kind::Literal(ref set) | Kind::Class(ref set) => {
                vec![Task::Read(self.label_of_leaf(set))]
            }
            Kind::Concat(ref parts) => {
                rest.in_order(parts.iter().copied().map(Task::Node).collect())
            }
            Kind::Repeat(..) => vec![Task::Repeat(Counter { repeat: id, done: 0 })],
            Kind::Group(body, Group::Plain) => vec![Task::Node(body)],
            Kind::Group(body, Group::Capture(group)) if !self.is_saved(group) => {
                rest = self.open(group, rest);
                vec![Task::Node(body), Task::Close(group)]
            }
            Kind::BackReference(Reference::Number(group), fold) if self.is_small(group) => {
                rest.in_order(self.reread_word(group, fold, rest))
            }
            _ => return None,
        };
        Some(self.push(&tasks, rest))
    }

    /// One more iteration of a repeat, then the rest of the repeat, and then `rest`.
    fn iteration(&mut self, counter: Counter, mut rest: Continuation) -> Continuation {
        let Counter { repeat, done } = counter;
        let Kind::Repeat(body, (min, max), _) = self.tree.ast[repeat].kind else {
            unreachable!("only a repeat iterates")
        };
        let may_be_empty = self.facts.is_nullable[body.0];
        let rule_applies = match self.tree.empty_iteration {
            EmptyIteration::Fails | EmptyIteration::EndsIfOptional => done >= min,
            EmptyIteration::EndsIfUnbounded => max.is_none() && done + 1 >= min,
            EmptyIteration::Ends => true,
            EmptyIteration::NoRevisit => false,
        };

        // A loop stops counting once its iterations are all alike. Where `x` can be empty, RE2 and
        // Rust make `x*` into `(x+)?`, so there the first choice differs from the later ones.
        let has_two_choices =
            may_be_empty && self.tree.empty_iteration == EmptyIteration::NoRevisit;
        let highest = max.unwrap_or(min.max(has_two_choices.into()));
        let next = Counter { repeat, done: highest.min(done + 1) };

        let mut end = Task::Repeat(next);
        if may_be_empty && rule_applies {
            rest.empty_iterations += 1;
            end = Task::CheckEmpty(next);
        }
        if self.tree.has_fresh_groups {
            self.push(&[Task::Clear(body), Task::Node(body), end], rest)
        } else {
            self.push(&[Task::Node(body), end], rest)
        }
    }

    /// The repeat goes on if the iteration has read something. If not, it ends or fails.
    fn check_empty(&mut self, counter: Counter, rest: Continuation) -> Continuation {
        if rest.empty_iterations == 0 {
            self.push(&[Task::Repeat(counter)], rest)
        } else if self.tree.empty_iteration == EmptyIteration::Fails {
            self.push(&[Task::Fail], Continuation::default())
        } else {
            Continuation { empty_iterations: rest.empty_iterations - 1, ..rest }
        }
    }

    fn change_words(
        &mut self,
        rest: Continuation,
        change: impl FnOnce(&mut Vec<GroupWord>),
    ) -> Continuation {
        let mut words = self.words[rest.words as usize].clone();
        change(&mut words);
        Continuation { words: intern(&mut self.words, words), ..rest }
    }

    /// Begins to remember the word of `group`, if it is small.
    fn open(&mut self, group: u32, rest: Continuation) -> Continuation {
        if !self.is_small(group) {
            return rest;
        }
        self.change_words(rest, |words| {
            words.retain(|word| word.group != group);
            words.push(GroupWord { group, symbols: Vec::new(), is_open: true });
            words.sort_by_key(|word| word.group);
        })
    }

    fn close(&mut self, group: u32, rest: Continuation) -> Continuation {
        self.change_words(rest, |words| {
            if let Some(word) = words.iter_mut().find(|word| word.group == group) {
                word.is_open = false;
            }
        })
    }

    /// Forgets the words of the groups within a node.
    fn clear(&mut self, id: NodeId, rest: Continuation) -> Continuation {
        let slots = self.facts.slots[id.0].clone();
        self.change_words(rest, |words| {
            words.retain(|word| !slots.contains(&start_slot(word.group)))
        })
    }

    /// The tasks of a back-reference to a small group.
    fn reread_word(&mut self, group: u32, fold: Option<Fold>, rest: Continuation) -> Vec<Task> {
        let Some(word) = self.words[rest.words as usize].iter().find(|word| word.group == group)
        else {
            // The engines that clear groups take one that has not matched as empty.
            return if self.tree.has_fresh_groups { vec![] } else { vec![Task::Fail] };
        };
        let sets = word.symbols.clone().into_iter().map(SymbolSet::single);
        sets.map(|set| Task::Read(self.folded_label(set, fold))).collect()
    }

    /// Whether `task` is a choice on a cycle of empty moves.
    fn may_be_revisited(&self, task: Task) -> bool {
        match task {
            Task::Node(id) => {
                matches!(self.tree.ast[id].kind, Kind::Union(_)) && self.facts.may_revisit[id.0]
            }
            Task::Repeat(counter) => {
                let body = self.tree.ast[counter.repeat].kind.operands()[0];
                self.facts.may_revisit[body.0]
            }
            _ => false,
        }
    }

    /// The state for a continuation that [`Self::simplify`] leaves as it is.
    fn expand(&mut self, continuation: Continuation) -> Result<State> {
        let (task, mut rest) = self.pop(continuation);
        if self.may_be_revisited(task) {
            let mut passed = self.choices[rest.choices as usize].clone();
            match passed.binary_search(&continuation.stack) {
                Ok(_) => return Ok(State::Split(Box::default())),
                Err(at) => passed.insert(at, continuation.stack),
            }
            rest.choices = intern(&mut self.choices, passed);
        }
        Ok(match task {
            Task::Match => State::Match,
            Task::Fail => State::Split(Box::default()),
            Task::Node(id) => self.expand_node(id, rest)?,
            Task::Read(label) => self.expand_read(label, rest)?,
            Task::Repeat(counter) => self.expand_repeat(counter, rest)?,
            Task::Iterate(counter) => {
                let iteration = self.iteration(counter, rest);
                State::Iterate(counter.repeat, self.state_for(&[], iteration)?)
            }
            Task::Close(group) => {
                let slot = if rest.is_backward { start_slot(group) } else { end_slot(group) };
                let rest = self.close(group, rest);
                State::Save(slot, self.state_for(&[], rest)?)
            }
            Task::Clear(id) => {
                let rest = self.clear(id, rest);
                State::Clear(self.facts.slots[id.0].clone(), self.state_for(&[], rest)?)
            }
            Task::Commit => State::Commit(self.state_for(&[], rest)?),
            Task::RestOfReference(label) => State::BackReference(BackReference {
                group: None,
                fold: None,
                label,
                empty: self.state_for(&[], rest)?,
                more: self.state_for(&[task], rest)?,
                matches_unset: false,
            }),
            Task::CheckEmpty(_) => unreachable!("a check is always simplified"),
        })
    }

    /// A choice with a branch for each task.
    fn split(
        &mut self,
        tasks: impl IntoIterator<Item = Task>,
        rest: Continuation,
    ) -> Result<State> {
        let branches = tasks.into_iter().map(|task| self.state_for(&[task], rest));
        Ok(State::Split(branches.collect::<Result<_>>()?))
    }

    fn expand_repeat(&mut self, counter: Counter, rest: Continuation) -> Result<State> {
        // No cycle leads back into a loop that is not within another.
        let choices = if self.facts.may_revisit[counter.repeat.0] { rest.choices } else { 0 };
        let again = self.state_for(&[Task::Iterate(counter)], rest)?;
        let exit = self.state_for(&[], Continuation { choices, ..rest })?;
        Ok(match self.tree.ast[counter.repeat].kind {
            Kind::Repeat(.., Greed::Lazy) => State::Split([exit, again].into()),
            _ => State::Split([again, exit].into()),
        })
    }

    fn expand_read(&mut self, label: LabelId, mut rest: Continuation) -> Result<State> {
        // An open small group remembers the symbol, so each symbol needs a branch of its own.
        if self.words[rest.words as usize].iter().any(|word| word.is_open) {
            let symbols = self.labels[label.index()].clone();
            let Some(symbol) = symbols.only() else {
                let singles = symbols.iter().map(SymbolSet::single);
                let reads: Vec<Task> = singles.map(|set| Task::Read(self.label(&set))).collect();
                return self.split(reads, rest);
            };
            rest = self.change_words(rest, |words| {
                for word in words.iter_mut().filter(|word| word.is_open) {
                    word.symbols.push(symbol);
                }
            });
        }
        let next = self.state_for(&[], rest.after_reading())?;
        Ok(if rest.is_backward { State::ReadBack(label, next) } else { State::Read(label, next) })
    }

    fn expand_node(&mut self, id: NodeId, rest: Continuation) -> Result<State> {
        let tree = self.tree;
        match tree.ast[id].kind {
            Kind::Union(ref branches) => self.split(branches.iter().copied().map(Task::Node), rest),
            // The only one that is left is `\K`, which moves the start of the match.
            Kind::Assertion(_) => Ok(State::Save(start_slot(0), self.state_for(&[], rest)?)),
            Kind::Group(body, Group::Capture(group)) => {
                let slot = if rest.is_backward { end_slot(group) } else { start_slot(group) };
                let rest = self.open(group, rest);
                Ok(State::Save(
                    slot,
                    self.state_for(&[Task::Node(body), Task::Close(group)], rest)?,
                ))
            }
            Kind::Group(body, Group::Look(look)) => self.expand_look(look, body, rest),
            Kind::Intersection(_) => tree.unsupported("an intersection", id),
            _ if rest.is_backward => tree.unsupported("within a look-behind, this", id),
            Kind::Group(body, _) => {
                Ok(State::Atomic(self.state_for(&[Task::Node(body), Task::Commit], rest)?))
            }
            Kind::BackReference(Reference::Number(group), fold) => {
                self.expand_back_reference(group, fold, rest)
            }
            _ => unreachable!("the other nodes are simplified"),
        }
    }

    fn expand_look(&mut self, look: Look, body: NodeId, rest: Continuation) -> Result<State> {
        // What the body reads is no part of the groups that are open round it.
        let words = self.change_words(rest, |words| words.retain(|word| !word.is_open)).words;
        let inside = Continuation { words, is_backward: look.behind, ..Continuation::default() };
        let body = self.state_for(&[Task::Node(body)], inside)?;
        let next = self.state_for(&[], rest)?;
        Ok(State::Look { look, body, next })
    }

    /// A back-reference to a group that is not small.
    fn expand_back_reference(
        &mut self,
        group: u32,
        fold: Option<Fold>,
        rest: Continuation,
    ) -> Result<State> {
        let body = self.tree.referenced[&group];
        let label = self.folded_label(self.tree.symbols_within(body), fold);
        let matches_unset = self.tree.has_fresh_groups;
        let may_be_empty = self.facts.is_nullable[body.0] || matches_unset;
        let empty = self.state_for(if may_be_empty { &[] } else { &[Task::Fail] }, rest)?;
        let more = self.state_for(&[Task::RestOfReference(label)], rest.after_reading())?;
        let group = Some(group);
        Ok(State::BackReference(BackReference { group, fold, label, empty, more, matches_unset }))
    }
}
