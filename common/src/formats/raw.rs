//! An automaton as another tool's file gives it, before its labels have a meaning.
//!
//! Whether `a` is a character or a word is known only when all labels have been seen. So readers
//! note labels as text, and each distinct one is interpreted once, at the end.
//!
//! An *id* is what the file calls a state, and its *rank* is its number in the finished automaton.
//! A *role* is that a state starts or accepts. An *atom* is one alternative of a label: `a,0-9,ε`
//! has three.

use super::interner::Interner;
use super::job::{ReadJob, ReadOptions};
use super::labels;
use super::parts::not_finite;
use super::slips::Slips;
use crate::automaton::{
    Alphabet, Builder, Diagnostic, Edge, Error, LabelId, Limits, Nfa, Remedy, Result, StateId,
    SymbolSet, Unit, hint, name_list,
};
use crate::text::{Atom, caption, cite, shorten};

/// What a label reads.
pub(super) struct Meaning {
    pub has_empty_move: bool,
    pub symbols: SymbolSet,
}

impl Meaning {
    fn of(atoms: &[Atom], alphabet: &Alphabet) -> Result<Self> {
        let sets = atoms.iter().map(|atom| atom.symbols(alphabet)).collect::<Result<Vec<_>>>()?;
        Ok(Self {
            has_empty_move: atoms.contains(&Atom::Empty),
            symbols: SymbolSet::union_of(&sets),
        })
    }
}

/// Whether `label` has something on both sides of a sign such as the `/` of `a/0`.
fn reads_and_writes(label: &str) -> bool {
    caption::split(label, |letter| ",\n".contains(letter)).into_iter().any(|item| {
        let is_quoted = item.starts_with(['[', '\'', '\\']);
        let sides = ["/", "→", "->", ";"].into_iter().find_map(|sign| item.split_once(sign));
        !is_quoted && sides.is_some_and(|(read, written)| !read.is_empty() && !written.is_empty())
    })
}

/// States are numbered as they appear, and renumbered at the end.
#[derive(Default)]
pub(super) struct RawAutomaton {
    pub ids: Interner,
    /// The display names, if they are not the ids. One for each id.
    pub names: Option<Vec<String>>,
    /// Keep the states in the order of their appearance, and not in the natural order of their ids.
    pub keeps_order: bool,
    pub starts: Vec<StateId>,
    pub accepts: Vec<StateId>,
    pub unit: Option<Unit>,
    /// Whether the labels, used or not, are the declared alphabet.
    pub declares_labels: bool,
    /// The labels that make up the declared alphabet, if only some do.
    pub declared: Vec<LabelId>,
    /// The alphabet, if the file states it apart from its labels.
    pub alphabet: Option<Alphabet>,
    /// Whether people write the labels, so that some of them may be meant otherwise than they are read.
    pub has_typed_labels: bool,
    /// The states that the file only mentions, and how it could declare one.
    pub implied: Vec<StateId>,
    pub how_to_declare: &'static str,
    pub labels: Interner,
    /// Where each label first appears.
    lines: Vec<usize>,
    edges: Vec<(StateId, Edge)>,
}

impl RawAutomaton {
    pub fn new(unit: Option<Unit>) -> Self {
        Self { unit, ..Self::default() }
    }

    #[inline]
    pub fn state(&mut self, id: &str) -> StateId {
        StateId(self.ids.intern(id))
    }

    #[inline]
    pub fn label(&mut self, text: &str, line: usize) -> LabelId {
        let label = LabelId(self.labels.intern(text));
        self.lines.resize(self.labels.len(), line);
        label
    }

    #[inline]
    pub fn edge(&mut self, from: StateId, label: LabelId, to: StateId) {
        self.edges.push((from, Edge { label, to }));
    }

    /// The names, which must differ, replace the ids.
    pub fn use_names_as_ids(&mut self) {
        if let Some(names) = self.names.take() {
            self.ids = Interner::default();
            for name in names {
                self.ids.intern(&name);
            }
        }
    }

    pub fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    /// For each state, whether an edge leaves or enters it.
    pub fn connected_states(&self) -> Vec<bool> {
        let mut is_connected = vec![false; self.ids.len()];
        for &(from, edge) in &self.edges {
            is_connected[from] = true;
            is_connected[edge.to] = true;
        }
        is_connected
    }

    /// Fails if the labels are all like `a/0` or `a, X → YX`, unless they are said to be words.
    pub fn check_finite(&self) -> Result<()> {
        if self.unit.is_some() {
            return Ok(());
        }
        let text = |label: LabelId| self.labels.get(label.index());
        let mut labels =
            self.edges.iter().map(|(_, edge)| edge.label).filter(|&label| !text(label).is_empty());
        let Some(first) = labels.clone().next() else { return Ok(()) };
        if !labels.all(|label| reads_and_writes(text(label))) {
            return Ok(());
        }
        not_finite(text(first))
            .on_line(self.lines[first])
            .help(hint![
                "write a choice of symbols as a,b; ",
                Remedy::LabelUnit.with("symbol"),
                " takes the label as a word"
            ])
            .fail()
    }

    /// Lets the options replace the file's roles, and asks for those that both lack.
    pub fn settle_roles(&mut self, says_accept: bool, options: &ReadOptions) -> Result<()> {
        let starts = self.states_named(&options.start)?;
        if !starts.is_empty() {
            self.starts = starts;
        }
        // An empty list names no state, and means it.
        if !options.accept.is_empty() {
            self.accepts = self.states_named(&options.accept)?;
        }
        let lacks_start = self.starts.is_empty();
        let lacks_accept = !says_accept && options.accept.is_empty();
        let (what, roles) = match (lacks_start, lacks_accept) {
            (false, false) => return Ok(()),
            (true, true) => (
                "which states start and accept",
                hint![Remedy::Start.with("STATE"), " and ", Remedy::Accept.with("STATE,...")],
            ),
            (true, false) => ("which is the start state", Remedy::Start.with("STATE")),
            (false, true) => (
                "which states accept",
                hint![
                    Remedy::Accept.with("STATE,..."),
                    ", or ",
                    Remedy::Accept.with("''"),
                    " for none"
                ],
            ),
        };
        Diagnostic::ambiguous(format!("the file does not say {what}"))
            .help(hint!["mark that in the file, or give ", Remedy::Convert, " ", roles])
            .help(self.first_states())
            .fail()
    }

    /// The states in the values of an option, by their display names or their ids.
    fn states_named(&self, lists: &[String]) -> Result<Vec<StateId>> {
        let find = |name: &str| {
            let by_name = self.names.iter().flatten().position(|other| other == name);
            by_name.map(StateId::new).or_else(|| self.ids.find(name).map(StateId))
        };
        let mut states = Vec::new();
        for name in lists.iter().flat_map(|list| name_list(list, |name| find(name).is_some())) {
            let Some(state) = find(name) else {
                return Diagnostic::new(format!("there is no state {name:?}"))
                    .help(self.first_states())
                    .fail();
            };
            states.push(state);
        }
        Ok(states)
    }

    /// A line of advice that shows how the states are spelt.
    fn first_states(&self) -> String {
        let shown =
            |state: usize| self.names.as_ref().map_or(self.ids.get(state), |names| &names[state]);
        let first: Vec<&str> = (0..self.ids.len().min(30)).map(shown).collect();
        format!("the states are {}", shorten(&first.join(", "), 70))
    }

    /// The state of the result for each state here.
    pub fn ranks(&self) -> Vec<StateId> {
        if self.keeps_order {
            (0..self.ids.len()).map(StateId::new).collect()
        } else {
            self.ids.natural_ranks()
        }
    }

    /// The automaton, where `interpret` says what each label means.
    pub fn finish(
        mut self,
        interpret: impl Fn(&str) -> Result<Vec<Atom>>,
        job: &mut ReadJob,
    ) -> Result<Nfa> {
        job.limits.check_states(self.ids.len())?;
        let mut atoms = Vec::new();
        for (label, text) in self.labels.iter().enumerate() {
            atoms.push(interpret(text).map_err(|error| self.locate(error, label))?);
        }
        let alphabet = match self.alphabet.take() {
            Some(stated) => stated,
            None => self.infer_alphabet(&atoms)?,
        };
        let mut meanings = Vec::new();
        for (label, atoms) in atoms.iter().enumerate() {
            meanings
                .push(Meaning::of(atoms, &alphabet).map_err(|error| self.locate(error, label))?);
        }
        let alphabet = self.declare(alphabet, &meanings)?;

        let nfa = self.build(alphabet, &meanings, job.limits)?;
        if self.has_typed_labels {
            self.check_labels(&nfa, job);
        }
        self.check_states(&nfa, job);
        Ok(nfa)
    }

    /// Puts an `error` on the line where `label` first appears.
    fn locate(&self, error: Error, label: usize) -> Error {
        error.map(|diagnostic| diagnostic.on_line(self.lines[label]))
    }

    /// `alphabet` with the symbols that the file declares. No label may have any other.
    fn declare(&self, mut alphabet: Alphabet, meanings: &[Meaning]) -> Result<Alphabet> {
        if !self.declared.is_empty() {
            let sets = self.declared.iter().map(|&label| &meanings[label].symbols);
            alphabet = alphabet.declare(&SymbolSet::union_of(sets));
        }
        if self.declares_labels {
            let sets = meanings.iter().map(|meaning| &meaning.symbols);
            return Ok(alphabet.declare(&SymbolSet::union_of(sets)));
        }
        if let Some(declared) = alphabet.declared()
            && let Some(label) =
                meanings.iter().position(|meaning| !meaning.symbols.is_subset(declared))
        {
            let text = cite(self.labels.get(label));
            return Diagnostic::new(format!("the label {text} is not in the declared alphabet"))
                .on_line(self.lines[label])
                .help(hint![
                    "add it to the alphabet; if it is the empty move, give it to ",
                    Remedy::Epsilon
                ])
                .fail();
        }
        Ok(alphabet)
    }

    /// Doubts the labels that may be meant otherwise than they were read.
    fn check_labels(&self, nfa: &Nfa, job: &mut ReadJob) {
        let options = job.options;
        let written = || self.labels.iter().zip(self.lines.iter().copied());
        let line_of = |item: &str| {
            written().find(|(label, _)| labels::items(label).contains(&item)).map(|(_, line)| line)
        };
        for (label, line) in written() {
            let doubt = caption::doubt(label, options.epsilon.as_deref());
            job.doubts.extend(doubt.map(|doubt| doubt.on_line(line)));
        }
        for sign in labels::STAND_INS.into_iter().filter(|sign| options.leaves_open(sign)) {
            // Some courses list their sign for the empty move among the symbols.
            let is_declared = !self.declared.is_empty() && !matches!(sign, "$" | "&");
            if !is_declared
                && let Some(line) = line_of(sign)
                && labels::may_be_empty_move(sign, nfa)
            {
                job.doubt(
                    line,
                    format!("the label {sign:?} may be the empty move, or a symbol"),
                    hint![
                        "give ",
                        Remedy::Epsilon.with(format!("'{sign}'")),
                        " for the empty move, or ",
                        Remedy::Epsilon.with("''"),
                        " for a symbol"
                    ],
                );
            }
        }
        if self.unit.is_none()
            && self.declared.is_empty()
            && let Some((word, doubt)) = labels::doubtful_word(nfa.alphabet.words())
        {
            job.doubts.push(doubt.on_line(line_of(word).unwrap_or(0)));
        }
    }

    /// Doubts the implied states that a slip of the pen may have made.
    fn check_states(&self, nfa: &Nfa, job: &mut ReadJob) {
        if self.implied.is_empty() || nfa.state_count() != self.ids.len() {
            return;
        }
        let ranks = self.ranks();
        let mut ids = vec![""; ranks.len()];
        let mut is_implied = vec![false; ranks.len()];
        for (id, &rank) in self.ids.iter().zip(&ranks) {
            ids[rank] = id;
        }
        for &state in &self.implied {
            is_implied[ranks[state]] = true;
        }
        let slips = Slips::new(nfa, ids, is_implied);
        let stray = || {
            let cure =
                hint!["fix its spelling, give ", Remedy::Start, ", or ", self.how_to_declare];
            slips.stray().filter(|_| job.options.start.is_empty()).map(|doubt| doubt.help(cure))
        };
        job.doubts.extend(slips.twins().or_else(stray));
    }

    /// The automaton, given the meaning of each label.
    pub fn build(
        &mut self,
        alphabet: Alphabet,
        meanings: &[Meaning],
        limits: &Limits,
    ) -> Result<Nfa> {
        let ranks = self.ranks();
        let mut builder = Builder::new(alphabet);
        builder.add_states(ranks.len());
        for &state in &self.starts {
            builder.add_start(ranks[state]);
        }
        for &state in &self.accepts {
            builder.accept(ranks[state]);
        }
        let labels: Vec<_> =
            meanings.iter().map(|meaning| builder.label(&meaning.symbols)).collect();
        for (from, edge) in std::mem::take(&mut self.edges) {
            if meanings[edge.label].has_empty_move {
                builder.add_empty(ranks[from], ranks[edge.to]);
            }
            if let Some(label) = labels[edge.label] {
                builder.add_edge(ranks[from], label, ranks[edge.to]);
            }
        }
        builder.check(limits, 1, 0)?;
        let mut nfa = builder.finish();
        nfa.names = self.sorted_names(&ranks).filter(|names| names.len() == nfa.state_count());
        Ok(nfa)
    }

    /// One whole word among the labels makes an automaton on symbols.
    fn infer_alphabet(&self, atoms: &[Vec<Atom>]) -> Result<Alphabet> {
        match self.unit {
            None if atoms.iter().flatten().all(|atom| atom.as_word().is_none()) => {
                return Ok(Alphabet::default());
            }
            None | Some(Unit::Symbol) => {}
            Some(unit) => return Ok(Alphabet::new(unit)),
        }
        let all = atoms.iter().flatten().map(Atom::words).collect::<Result<Vec<_>>>()?;
        Ok(Alphabet::of_words(all.into_iter().flatten()))
    }

    /// `None` if the ids are the names, and say no more than the numbers.
    fn sorted_names(&mut self, ranks: &[StateId]) -> Option<Vec<String>> {
        let mut digits = itoa::Buffer::new();
        let is_number = |(id, rank): (&str, &StateId)| id == digits.format(rank.0);
        let names = match self.names.take() {
            None if self.ids.iter().zip(ranks).all(is_number) => return None,
            None => self.ids.iter().map(str::to_owned).collect(),
            Some(names) => names,
        };
        let mut sorted = vec![String::new(); ranks.len()];
        for (name, &rank) in names.into_iter().zip(ranks) {
            sorted[rank] = name;
        }
        Some(sorted)
    }
}
