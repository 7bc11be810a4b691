//! `^`, `$`, `\b` and their like, defined by look-around.

use std::cell::RefCell;

use super::ast::{Anchor, Ast, Boundary, Greed, Group, Kind, Lines, Look, NodeId};
use crate::automaton::{SymbolSet, Unit};
use crate::text::parse_class;

impl Anchor {
    /// A tree without anchors, whose root is one look-around.
    pub fn definition(&self) -> Ast {
        let tree = Tree::default();
        let any = SymbolSet::range(0, char::MAX.into());
        let (start, end) =
            (|| tree.next(Look::NOT_BEHIND, &any), || tree.next(Look::NOT_AHEAD, &any));
        let in_line = |look, lines: &Lines| tree.next(look, &any.minus(&lines.break_set()));
        let mut conditions = match self {
            Self::Start => vec![start()],
            Self::End => vec![end()],
            Self::ResetStart => vec![tree.add(Kind::Empty)],
            Self::LineEnd(lines) => vec![in_line(Look::NOT_AHEAD, lines)],
            Self::LineStart(lines) if lines.starts_at_end => vec![in_line(Look::NOT_BEHIND, lines)],
            Self::LineStart(lines) => {
                let mut cases = vec![tree.next(Look::AHEAD, &any)];
                cases.extend(lines.starts_in_empty.then(start));
                vec![in_line(Look::NOT_BEHIND, lines), tree.either(&cases)]
            }
            Self::FinalEnd(lines) => {
                let mut breaks = vec![tree.class(&lines.break_set())];
                breaks.extend(
                    lines.joins_crlf.then(|| tree.all(&[tree.letter('\r'), tree.letter('\n')])),
                );
                vec![
                    tree.add(Kind::Repeat(tree.either(&breaks), (0, Some(1)), Greed::Greedy)),
                    end(),
                ]
            }
            Self::Word(Boundary::InnerNoEdge, words) => {
                let is_empty = tree.all(&[start(), end()]);
                vec![tree.look(Look::NOT_AHEAD, is_empty), tree.boundary(Boundary::NoEdge, words)]
            }
            Self::Word(boundary, words) => vec![tree.boundary(*boundary, words)],
        };
        if let Self::FinalEnd(lines) | Self::LineStart(lines) | Self::LineEnd(lines) = self
            && lines.joins_crlf
        {
            let between = [(Look::BEHIND, '\r'), (Look::AHEAD, '\n')]
                .map(|(look, letter)| tree.look(look, tree.letter(letter)));
            conditions.insert(0, tree.look(Look::NOT_AHEAD, tree.all(&between)));
        }
        let root = match conditions[..] {
            [only] if *self != Self::ResetStart => only,
            _ => tree.look(Look::AHEAD, tree.all(&conditions)),
        };
        Ast { root, ..tree.0.into_inner() }
    }
}

/// The cell lets calls nest, as the terms do.
#[derive(Default)]
struct Tree(RefCell<Ast>);

impl Tree {
    fn add(&self, kind: Kind) -> NodeId {
        self.0.borrow_mut().push(kind, 0..0)
    }

    fn class(&self, set: &SymbolSet) -> NodeId {
        self.add(Kind::Class(set.clone().into()))
    }

    fn letter(&self, letter: char) -> NodeId {
        self.class(&SymbolSet::single(letter.into()))
    }

    fn all(&self, parts: &[NodeId]) -> NodeId {
        self.add(Kind::Concat(parts.to_vec()))
    }

    fn either(&self, branches: &[NodeId]) -> NodeId {
        self.add(Kind::Union(branches.to_vec()))
    }

    fn look(&self, look: Look, body: NodeId) -> NodeId {
        self.add(Kind::Group(body, Group::Look(look)))
    }

    /// A look at the next symbol on one side.
    fn next(&self, look: Look, set: &SymbolSet) -> NodeId {
        self.look(look, self.class(set))
    }

    fn boundary(&self, boundary: Boundary, words: &SymbolSet) -> NodeId {
        let word = self.class(words);
        let mut before = word;
        let mut after = word;
        // For each case, whether a word lies before the place, and after it.
        let cases: &[(bool, bool)] = match boundary {
            Boundary::StartHalf => return self.look(Look::NOT_BEHIND, word),
            Boundary::EndHalf => return self.look(Look::NOT_AHEAD, word),
            Boundary::Start => &[(false, true)],
            Boundary::End => &[(true, false)],
            Boundary::Edge | Boundary::Marked { .. } => &[(false, true), (true, false)],
            Boundary::NoEdge | Boundary::InnerNoEdge => &[(false, false), (true, true)],
        };
        if let Boundary::Marked { .. } = boundary {
            // Java goes back over marks in units of UTF-16, and so stops at any beyond U+FFFF.
            let [base, mark, any_mark] =
                [r"[\pL\d&&[\x00-\uFFFF]]", r"[\p{Mn}&&[\x00-\uFFFF]]", r"\p{Mn}"].map(|class| {
                    self.class(&parse_class(class, Unit::Char).expect("the class is valid"))
                });
            let marked = |least| {
                self.all(&[base, self.add(Kind::Repeat(mark, (least, None), Greed::Greedy))])
            };
            before = self.either(&[word, marked(1)]);
            after = self.either(&[word, self.all(&[self.look(Look::BEHIND, marked(0)), any_mark])]);
        }
        let case = |&(is_after_word, is_before_word): &(bool, bool)| {
            let behind = self.look(Look { behind: true, negated: !is_after_word }, before);
            self.all(&[behind, self.look(Look { behind: false, negated: !is_before_word }, after)])
        };
        let negated = boundary == Boundary::Marked { negated: true };
        self.look(
            Look { behind: false, negated },
            self.either(&cases.iter().map(case).collect::<Vec<_>>()),
        )
    }
}
