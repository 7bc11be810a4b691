//! Cutting labels into the classes that no transition tells apart.
//!
//! The ends of all ranges cut the symbols into *pieces*. Two pieces belong to one *class* if the
//! same labels contain them. Algorithms then work on classes, so `\w` costs one column.

use super::{ClassId, Dfa, Edge, LabelId, Limits, Nfa, Result, Rows, StateId, Symbol, SymbolSet};

/// For each piece of each label: a class in the label's row, and a group in a list that may double.
const COVER_BYTES: usize = 12;

/// A transition on one class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub class: ClassId,
    pub to: StateId,
}

/// The classes of an automaton's labels and declared alphabet, numbered by their least symbols.
#[derive(Clone, Debug)]
pub(crate) struct Classes {
    sets: Vec<SymbolSet>,
    of_label: Rows<ClassId>,
    /// Piece `i` is `cuts[i]..cuts[i + 1]`.
    cuts: Vec<Symbol>,
    of_piece: Vec<Option<ClassId>>,
}

impl Classes {
    pub fn new(nfa: &Nfa, limits: &Limits) -> Result<Self> {
        let labels: Vec<&SymbolSet> = nfa.labels.iter().chain(nfa.alphabet.declared()).collect();
        let classes = Self::of_labels(labels, limits)?;
        let moves: usize =
            nfa.edges.items().iter().map(|edge| classes.of_label(edge.label).len()).sum();
        limits.check_memory(moves * size_of::<Move>())?;
        Ok(classes)
    }

    /// The classes of any sets, which count as the labels from 0 up.
    pub fn of_labels(labels: Vec<&SymbolSet>, limits: &Limits) -> Result<Self> {
        let ranges = labels.iter().flat_map(|label| label.ranges());
        let mut cuts: Vec<Symbol> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let piece_at = |symbol| cuts.partition_point(|&cut| cut < symbol);
        let pieces = |label: &SymbolSet| -> Vec<_> {
            label.ranges().iter().map(|&(low, high)| piece_at(low)..piece_at(high + 1)).collect()
        };
        let covers: Vec<_> = labels.into_iter().map(pieces).collect();
        limits.check_memory(covers.iter().flatten().map(|span| COVER_BYTES * span.len()).sum())?;

        // Each label splits every group that it meets. Group 0 is what no label contains.
        let mut group = vec![0; cuts.len()];
        let mut split_into = vec![0u32];
        for cover in &covers {
            let first_new = split_into.len() as u32;
            for piece in cover.iter().cloned().flatten() {
                let old = group[piece] as usize;
                if split_into[old] < first_new {
                    split_into[old] = split_into.len() as u32;
                    split_into.push(0);
                }
                group[piece] = split_into[old];
            }
        }

        let mut class_of_group = vec![None; split_into.len()];
        let mut members: Vec<Vec<(Symbol, Symbol)>> = Vec::new();
        let mut of_piece = vec![None; cuts.len()];
        for piece in (0..cuts.len()).filter(|&piece| group[piece] != 0) {
            let class = *class_of_group[group[piece] as usize].get_or_insert_with(|| {
                members.push(Vec::new());
                ClassId::new(members.len() - 1)
            });
            members[class].push((cuts[piece], cuts[piece + 1] - 1));
            of_piece[piece] = Some(class);
        }

        let mut of_label = Rows::default();
        for cover in covers {
            let opens_class =
                |piece: usize| of_piece[piece].filter(|&class| members[class][0].0 == cuts[piece]);
            of_label.push(cover.into_iter().flatten().filter_map(opens_class));
        }
        let sets = members.into_iter().map(SymbolSet::from_ranges).collect();
        Ok(Self { sets, of_label, cuts, of_piece })
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.len()).map(ClassId::new)
    }

    /// The symbols of each class.
    pub fn sets(&self) -> &[SymbolSet] {
        &self.sets
    }

    /// The classes that make up a label, in order. The empty move has none.
    #[inline]
    pub fn of_label(&self, label: LabelId) -> &[ClassId] {
        self.of_label.row(label)
    }

    pub fn of_symbol(&self, symbol: Symbol) -> Option<ClassId> {
        let piece = self.cuts.partition_point(|&cut| cut <= symbol).checked_sub(1)?;
        self.of_piece[piece]
    }

    /// Whether no label begins or ends within the symbols from `low` to `high`.
    pub fn is_uncut(&self, low: Symbol, high: Symbol) -> bool {
        let next = self.cuts.partition_point(|&cut| cut <= low);
        self.cuts.get(next).is_none_or(|&cut| cut > high)
    }

    /// The moves of each state of `dfa` into the states that `keep` selects, sorted by class.
    pub fn moves(&self, dfa: &Dfa, keep: impl Fn(StateId) -> bool) -> Rows<Move> {
        let mut moves = Rows::with_capacity(dfa.state_count(), dfa.edges.items().len());
        for edges in dfa.edges.iter() {
            moves.push_with(|items| {
                let start = items.len();
                for &Edge { label, to } in edges.iter().filter(|edge| keep(edge.to)) {
                    for &class in self.of_label(label) {
                        items.push(Move { class, to });
                    }
                }
                // The row is a few sorted runs, which the stable sort merges.
                if !items[start..].is_sorted_by_key(|step| step.class) {
                    items[start..].sort_by_key(|step| step.class);
                }
            });
        }
        moves
    }

    /// For each class, where `moves` leads on it. `moves` is sorted by class.
    pub fn targets(&self, moves: &[Move]) -> impl Iterator<Item = (ClassId, Option<StateId>)> {
        let mut moves = moves.iter().peekable();
        self.ids().map(move |class| {
            (class, moves.next_if(|step| step.class == class).map(|step| step.to))
        })
    }
}
