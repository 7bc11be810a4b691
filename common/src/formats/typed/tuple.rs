//! A five-tuple as it is being read, and the checks that it must pass.

use hashbrown::HashSet;

use crate::automaton::{Diagnostic, Nfa, Result, StateId};
use crate::formats::interner::Interner;
use crate::formats::job::{ReadJob, ReadOptions};
use crate::formats::labels::{self, STAND_INS};
use crate::formats::parts::{Part, is_word, not_finite};
use crate::formats::raw::RawAutomaton;
use crate::formats::slips::fold;
use crate::formats::table::members;
use crate::text::{Atom, caption, cite};

/// Whether `{p,q}` is one state or two is known only at the end, so targets stay text until then.
struct Move {
    from: StateId,
    /// These two are numbers in [`RawTuple::cells`].
    label: u32,
    targets: u32,
    line: usize,
}

pub(super) struct RawTuple<'a> {
    pub job: ReadJob<'a>,
    pub raw: RawAutomaton,
    /// A further spelling of the empty move.
    pub epsilon: Option<String>,
    /// The names that the file lists as its states, and as its symbols.
    listed: Interner,
    pub symbols: Vec<(String, usize)>,
    /// Whether the file says which states accept, even if none does.
    pub says_accept: bool,
    /// The start state, if there is one of this name and no other is given.
    pub default_start: Option<String>,
    /// Whether only their order tells the parts of the transitions apart.
    pub has_bare_triples: bool,
    /// For each state, how often it is named outside the list of states, and on which line first.
    mentions: Vec<(usize, usize)>,
    cells: Interner,
    moves: Vec<Move>,
}

impl<'a> RawTuple<'a> {
    pub fn new(job: &'a mut ReadJob) -> Self {
        let options = job.options;
        Self {
            job: job.reborrow(),
            mentions: Vec::new(),
            has_bare_triples: false,
            raw: RawAutomaton::new(options.unit),
            epsilon: options.epsilon.clone(),
            listed: Interner::default(),
            symbols: Vec::new(),
            says_accept: false,
            default_start: None,
            cells: Interner::default(),
            moves: Vec::new(),
        }
    }

    /// Adds one item to a part that is a list.
    pub fn add(&mut self, part: Part, item: &str, line: usize) {
        if part == Part::Alphabet {
            return self.symbols.push((item.to_owned(), line));
        }
        let state =
            if part == Part::States { self.raw.state(item) } else { self.mention(item, line) };
        match part {
            Part::Start => self.raw.starts.push(state),
            Part::Accept => self.raw.accepts.push(state),
            _ => _ = self.listed.intern(item),
        }
        self.says_accept |= part == Part::Accept;
    }

    fn mention(&mut self, name: &str, line: usize) -> StateId {
        let state = self.raw.state(name);
        self.mentions.resize(self.raw.ids.len(), (0, 0));
        let (count, first) = self.mentions[state];
        self.mentions[state] = (count + 1, if count == 0 { line } else { first });
        state
    }

    /// An empty `label` is the empty move. `targets` is a state, a set, or a sign for none.
    pub fn add_move(&mut self, from: &str, label: &str, targets: &str, line: usize) {
        let from = self.mention(from, line);
        let (label, targets) = (self.cells.intern(label), self.cells.intern(targets));
        self.moves.push(Move { from, label, targets, line });
    }

    pub fn is_state(&self, name: &str) -> bool {
        self.raw.ids.find(name).is_some()
    }

    /// Whether `name` is a state so far, or the label or the target of a move.
    pub fn is_mentioned(&self, name: &str) -> bool {
        self.is_state(name) || self.cells.find(name).is_some()
    }

    pub fn has_moves(&self) -> bool {
        !self.moves.is_empty()
    }

    pub fn finish(mut self) -> Result<Nfa> {
        self.settle_order();
        self.declare_alphabet();
        let (cells, mut has_move) = (std::mem::take(&mut self.cells), self.raw.ways().0);
        for Move { from, label, targets, line } in std::mem::take(&mut self.moves) {
            let label = self.raw.label(cells.get(label as usize), line);
            let cell = cells.get(targets as usize);
            has_move.resize(self.raw.ids.len(), false);
            has_move[from] = true;
            // A pushdown automaton goes to a pair of a state and something else.
            let has_pair = cell.contains('(');
            let names = members(cell, |name| self.is_state(name));
            self.doubt_prose(cell, &names, line);
            for name in names {
                if has_pair && !self.is_state(name) {
                    return not_finite(cell).on_line(line).fail();
                }
                let to = self.mention(name, line);
                self.raw.edge(from, label, to);
            }
        }
        if self.raw.starts.is_empty() {
            let start = self.default_start.as_ref().and_then(|name| self.raw.ids.find(name));
            self.raw.starts.extend(start.map(StateId));
        }
        self.raw.settle_roles(self.says_accept, self.job.options)?;
        self.raw.check_finite()?;
        self.check_states(&has_move)?;

        let stand_in = self.stand_in();
        let epsilon = self.epsilon.or(stand_in);
        self.raw.has_typed_labels = true;
        let options = ReadOptions { epsilon: epsilon.clone(), ..self.job.options.clone() };
        let interpret = |label: &str| match label {
            "" => Ok(vec![Atom::Empty]),
            _ => caption::read(label, epsilon.as_deref()),
        };
        self.raw.finish(interpret, &mut ReadJob { options: &options, ..self.job.reborrow() })
    }

    /// Some write the symbol last. Then the labels are all states, and the targets never. Where both
    /// are numbers, either order may fit.
    fn settle_order(&mut self) {
        let Some(first) = self.moves.first() else { return };
        let text = |cell: u32| self.cells.get(cell as usize);
        if !self.moves.iter().all(|it| self.is_state(text(it.label))) {
            return;
        }
        let symbols: HashSet<&str> = self.symbols.iter().map(|it| it.0.as_str()).collect();
        let is_symbol =
            |cell| symbols.contains(text(cell)) || symbols.is_empty() && text(cell).len() == 1;
        let distinct = |part: fn(&Move) -> u32| {
            self.moves.iter().map(|it| (it.from, part(it))).collect::<HashSet<_>>().len()
        };
        let is_target = |cell| self.is_state(text(cell)) || text(cell).starts_with('{');
        let is_turned = !self.moves.iter().any(|it| is_target(it.targets));
        let may_be_turned = self.has_bare_triples
            && self.moves.iter().all(|it| is_symbol(it.targets))
            && distinct(|it| it.targets) >= distinct(|it| it.label);
        if may_be_turned && !is_turned {
            let readings =
                "a transition may be written as from, symbol, to, or as from, to, symbol";
            self.job.doubt(
                first.line,
                readings,
                "write each as p --a--> q, or put a line `from symbol to` above them",
            );
        }
        for it in self.moves.iter_mut().filter(|_| is_turned) {
            std::mem::swap(&mut it.label, &mut it.targets);
        }
    }

    /// In `δ(p,a) = q for all a`, the words after the target would become states.
    fn doubt_prose(&mut self, cell: &str, names: &[&str], line: usize) {
        if names.len() < 2 || cell.starts_with(['{', '[']) {
            return;
        }
        let is_new_word = |name: &&str| {
            is_word(name) && name.chars().all(char::is_lowercase) && !self.is_state(name)
        };
        let words: Vec<&str> = names.iter().copied().filter(is_new_word).collect();
        let least = if cell.contains(',') { 2 } else { 1 };
        if words.len() >= least {
            let readings = format!("{} may be one more target, or begin a remark", cite(words[0]));
            let cure = "put several targets in braces, or # before a remark; give each symbol its transition";
            self.job.doubt(line, readings, cure);
        }
    }

    fn declare_alphabet(&mut self) {
        // `"ab"` is two symbols, unless something reads it whole.
        if let [(only, line)] = &self.symbols[..]
            && self.cells.find(only).is_none()
            && self.raw.labels.find(only).is_none()
            && caption::read(only, None).is_ok_and(|atoms| atoms == [Atom::Text(only.clone())])
        {
            self.symbols = only.chars().map(|letter| (letter.into(), *line)).collect();
        }
        let declared = self.symbols.iter().map(|(symbol, line)| self.raw.label(symbol, *line));
        self.raw.declared = declared.collect();
        self.raw.declares_labels &= self.symbols.is_empty();
    }

    /// The states must agree with their list and with the transitions. A name that nothing else in the
    /// file confirms shows that its line means something else, such as `F = Q - {r}`.
    fn check_states(&mut self, has_move: &[bool]) -> Result<()> {
        let (is_entered, has_list) = (self.raw.ways().1, self.listed.len() > 0);
        let is_joined = |state: usize| is_entered[state] || has_move.get(state) == Some(&true);
        let accepting = self.raw.accepts.iter().filter(|it| is_joined(it.index()));
        let accepting: HashSet<String> =
            accepting.map(|it| fold(self.raw.ids.get(it.index()))).collect();
        let is_unused = |(state, name)| self.listed.find(name).is_some() && !is_joined(state);
        let has_unused = self.raw.ids.iter().enumerate().any(is_unused);
        for (state, name) in self.raw.ids.iter().enumerate() {
            let (count, line) = self.mentions.get(state).copied().unwrap_or_default();
            if self.listed.find(name).is_some() || count == 0 {
                continue;
            }
            let error = |what: &str| {
                let error =
                    Diagnostic::new(format!("the state {} {what}", cite(name))).on_line(line);
                error.help("fix its spelling, or list it, as in `states: p, q`")
            };
            let unlisted = "is not in the list of states";
            if has_list && (count == 1 || !is_joined(state)) {
                return error(unlisted).fail();
            }
            if !is_joined(state) && self.raw.has_edges() && !accepting.contains(&fold(name)) {
                return error("is in no transition").fail();
            }
            // It may be another name for the one that is listed and never used.
            if has_unused {
                return error(unlisted).fail();
            }
            self.raw.implied.push(StateId::new(state));
        }
        self.raw.how_to_declare = "list the states, as in `states: p, q`";
        Ok(())
    }

    /// The label that stands for the empty move, since it is not in the file's alphabet.
    fn stand_in(&self) -> Option<String> {
        let is_written =
            |text: &str| self.raw.labels.iter().any(|label| labels::items(label).contains(&text));
        let is_outside = |text: &&str| {
            is_written(text) && !self.symbols.iter().any(|(symbol, _)| covers(symbol, text))
        };
        let mut signs = STAND_INS.into_iter().chain(["null"]).filter(|_| !self.symbols.is_empty());
        signs.find(is_outside).map(str::to_owned)
    }
}

/// Whether an item of an alphabet, which may be a range, has `symbol` in it.
fn covers(item: &str, symbol: &str) -> bool {
    let has_it = |atom: &Atom| atom.words().is_ok_and(|words| words.iter().any(|it| it == symbol));
    caption::read(item, None).is_ok_and(|atoms| atoms.iter().any(has_it))
}
