//! An automaton as another tool's file gives it, before its labels have a meaning.
//!
//! Whether `a` is a character or a word is known only when all labels have been seen. So readers
//! note labels as text, and each distinct one is interpreted once, at the end.

use super::interner::Interner;
use super::job::{ReadJob, ReadOptions};
use super::labels;
use super::parts::not_finite;
use super::slips::Slips;
use crate::automaton::{
    Alphabet, Builder, Diagnostic, Edge, LabelId, Limits, Nfa, Result, StateId, SymbolSet, Unit,
    name_list,
};
use crate::text::{Atom, caption, cite, shorten};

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
        let is_stronger = |item: &str| {
            let parts = ["/", "→", "->", ";"].into_iter().find_map(|sign| item.split_once(sign));
            let is_quoted = item.starts_with(['[', '\'', '\\']);
            parts.is_some_and(|(read, written)| !read.is_empty() && !written.is_empty())
                && !is_quoted
        };
        let text = |it: &(StateId, Edge)| self.labels.get(it.1.label.index());
        let mut edges = self.edges.iter().filter(|it| !text(it).is_empty()).peekable();
        let Some(&first) = edges.peek().filter(|_| self.unit.is_none()) else { return Ok(()) };
        if !edges.all(|it| {
            caption::split(text(it), |it| ",\n".contains(it)).into_iter().any(is_stronger)
        }) {
            return Ok(());
        }
        not_finite(text(first))
            .on_line(self.lines[first.1.label])
            .help("write a choice of symbols as a,b; --unit symbol takes the label as a word")
            .fail()
    }

    /// Lets `--start` and `--accept` replace the file's roles, and asks for those that both lack.
    pub fn settle_roles(&mut self, says_accept: bool, options: &ReadOptions) -> Result<()> {
        let find = |name: &str| {
            let named = self.names.iter().flatten().position(|other| other == name);
            named.map(StateId::new).or_else(|| self.ids.find(name).map(StateId))
        };
        let mut help = String::from("the states are ");
        let shown = |state: usize| self.names.as_ref().map_or(self.ids.get(state), |it| &it[state]);
        help +=
            &shorten(&(0..self.ids.len().min(30)).map(shown).collect::<Vec<_>>().join(", "), 70);
        let given = |lists: &[String]| -> Result<Vec<StateId>> {
            let names = lists.iter().flat_map(|list| name_list(list, |name| find(name).is_some()));
            let unknown = |name| Diagnostic::new(format!("there is no state {name:?}")).help(&help);
            names.map(|name| find(name).ok_or_else(|| unknown(name).into())).collect()
        };
        let (starts, accepts) = (given(&options.start)?, given(&options.accept)?);
        if !starts.is_empty() {
            self.starts = starts;
        }
        if !options.accept.is_empty() {
            self.accepts = accepts;
        }
        let (what, flags) =
            match (self.starts.is_empty(), !says_accept && options.accept.is_empty()) {
                (false, false) => return Ok(()),
                (true, true) => {
                    ("which states start and accept", "--start STATE and --accept STATE,...")
                }
                (true, false) => ("which is the start state", "--start STATE"),
                (false, true) => {
                    ("which states accept", "--accept STATE,..., or --accept '' for none")
                }
            };
        Diagnostic::ambiguous(format!("the file does not say {what}"))
            .help(format!("mark that in the file, or give faconv {flags}"))
            .help(help)
            .fail()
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
        let lines = self.lines.clone();
        let locate = |label: usize| {
            let line = lines[label];
            move |error: crate::Error| error.map(|it| it.on_line(line))
        };
        let atoms = self
            .labels
            .iter()
            .enumerate()
            .map(|(label, text)| interpret(text).map_err(locate(label)));
        let atoms: Vec<Vec<Atom>> = atoms.collect::<Result<_>>()?;
        let mut alphabet = self.alphabet.take().map_or_else(|| self.infer_alphabet(&atoms), Ok)?;
        let mut sets = Vec::new();
        for (label, atoms) in atoms.iter().enumerate() {
            let parts =
                atoms.iter().map(|atom| atom.symbols(&alphabet)).collect::<Result<Vec<_>>>();
            sets.push(SymbolSet::union_of(&parts.map_err(locate(label))?));
        }
        if !self.declared.is_empty() {
            alphabet =
                alphabet.declare(&SymbolSet::union_of(self.declared.iter().map(|&it| &sets[it])));
        }
        if self.declares_labels {
            alphabet = alphabet.declare(&SymbolSet::union_of(&sets));
        } else if let Some(label) = sets
            .iter()
            .position(|set| alphabet.declared().is_some_and(|declared| !set.is_subset(declared)))
        {
            let text = cite(self.labels.get(label));
            return Diagnostic::new(format!("the label {text} is not in the declared alphabet"))
                .on_line(lines[label])
                .help("add it to the alphabet; if it is the empty move, give it to --epsilon")
                .fail();
        }

        let has_empty_move = atoms.iter().map(|atoms| atoms.contains(&Atom::Empty));
        let labels: Vec<_> = has_empty_move.zip(sets).collect();
        let nfa = self.build(alphabet, &labels, job.limits)?;
        if self.has_typed_labels {
            self.check_labels(&nfa, job);
        }
        self.check_states(&nfa, job);
        Ok(nfa)
    }

    fn check_labels(&self, nfa: &Nfa, job: &mut ReadJob) {
        let options = job.options;
        let written = || self.labels.iter().zip(self.lines.iter().copied());
        let line_of = |item: &str| {
            written().find(|(label, _)| labels::items(label).contains(&item)).map(|(_, line)| line)
        };
        for (label, line) in written() {
            job.doubts.extend(
                caption::doubt(label, options.epsilon.as_deref()).map(|it| it.on_line(line)),
            );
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
                    format!(
                        "give --epsilon '{sign}' for the empty move, or --epsilon '' for a symbol"
                    ),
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

    fn check_states(&self, nfa: &Nfa, job: &mut ReadJob) {
        if self.implied.is_empty() || nfa.state_count() != self.ids.len() {
            return;
        }
        let ranks = self.ranks();
        let (mut ids, mut is_implied) = (vec![""; ranks.len()], vec![false; ranks.len()]);
        for (id, &rank) in self.ids.iter().zip(&ranks) {
            ids[rank] = id;
        }
        for &state in &self.implied {
            is_implied[ranks[state]] = true;
        }
        let slips = Slips::new(nfa, ids, is_implied);
        let stray = || {
            let cure = format!("fix its spelling, give --start, or {}", self.how_to_declare);
            slips.stray().filter(|_| job.options.start.is_empty()).map(|doubt| doubt.help(cure))
        };
        job.doubts.extend(slips.twins().or_else(stray));
    }

    /// The automaton, given for each label whether it has the empty move, and its symbols.
    pub fn build(
        &mut self,
        alphabet: Alphabet,
        labels: &[(bool, SymbolSet)],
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
            labels.iter().map(|(is_empty, set)| (*is_empty, builder.label(set))).collect();
        for (from, edge) in std::mem::take(&mut self.edges) {
            let (is_empty, label) = labels[edge.label];
            if is_empty {
                builder.add_empty(ranks[from], ranks[edge.to]);
            }
            if let Some(label) = label {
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
