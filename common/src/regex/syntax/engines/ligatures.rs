//! Ruby's full case folding, under which one character can equal several: `ß` is `ss`, and `ﬁ` is `fi`.
//!
//! Such a character is called a *ligature* here. Where a pattern spells out its letters, as `/class/i`
//! does, the ligature becomes an alternative. A ligature in the pattern itself is refused, since what
//! Ruby makes of it depends on how it optimizes the pattern.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::automaton::SymbolSet;
use crate::regex::syntax::ast::{Ast, Kind, Node, NodeId};

/// Unicode has no ligature outside these.
const BLOCKS: [(char, char); 4] = [('ß', 'ΰ'), ('և', 'և'), ('ẖ', 'ῼ'), ('ﬀ', 'ﬗ')];

const MOST_LETTERS: usize = 3;

/// For some small letters, the ligatures that equal them.
static LIGATURES: LazyLock<HashMap<String, SymbolSet>> = LazyLock::new(|| {
    let mut ligatures: HashMap<String, SymbolSet> = HashMap::new();
    for letter in BLOCKS.into_iter().flat_map(|(first, last)| first..=last) {
        let letters = folded(letter);
        if letters.chars().count() > 1 {
            let set = ligatures.entry(letters).or_default();
            *set = set.union(&SymbolSet::single(letter.into()));
        }
    }
    ligatures
});

fn folded(letter: char) -> String {
    letter.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

pub(super) fn has_ligature(set: &SymbolSet) -> bool {
    LIGATURES.values().any(|ligatures| !ligatures.intersect(set).is_empty())
}

/// `ast` with a ligature beside each row of `letters` that spells it.
pub(super) fn with_ligatures(ast: Ast, letters: &HashMap<NodeId, char>) -> Ast {
    let mut new = Ast { names: ast.names, ..Ast::default() };
    let mut ids: Vec<NodeId> = Vec::new();
    for Node { mut kind, span } in ast.nodes {
        let spelled: Vec<_> = kind.operands().iter().map(|id| letters.get(id).copied()).collect();
        for operand in kind.operands_mut() {
            *operand = ids[operand.0];
        }
        if let Kind::Concat(parts) = &mut kind {
            *parts = joined(parts, &spelled, &mut new);
        }
        ids.push(new.push(kind, span));
    }
    Ast { root: ids[ast.root.0], ..new }
}

/// The parts of a concatenation, where each stretch that has ligatures has become one part.
fn joined(parts: &[NodeId], spelled: &[Option<char>], ast: &mut Ast) -> Vec<NodeId> {
    // For each part, the ligatures that begin with it, each with the part that follows.
    let ligatures = |from: usize| {
        (from + 2..=parts.len().min(from + MOST_LETTERS)).filter_map(move |end| {
            let letters: Option<String> =
                spelled[from..end].iter().map(|&it| it.map(folded)).collect();
            Some((LIGATURES.get(&letters?)?, end))
        })
    };
    let mut joined = Vec::new();
    let mut start = 0;
    while start < parts.len() {
        let mut at = start;
        let mut end = start + 1;
        while at < end {
            end = ligatures(at).map(|(_, after)| after).fold(end, usize::max);
            at += 1;
        }
        // For each place of the stretch, what matches from there to its end.
        let mut rests: HashMap<usize, NodeId> = HashMap::new();
        for at in (start..end).rev() {
            let span = ast[parts[at]].span.start..ast[parts[end - 1]].span.end;
            let mut firsts = vec![(parts[at], at + 1)];
            for (set, after) in ligatures(at) {
                firsts.push((ast.push(Kind::Class(set.clone().into()), 0..0), after));
            }
            let mut branches = Vec::new();
            for (first, after) in firsts {
                branches.push(match rests.get(&after) {
                    Some(&rest) => ast.push(Kind::Concat(vec![first, rest]), span.clone()),
                    None => first,
                });
            }
            let whole = match branches[..] {
                [only] => only,
                _ => ast.push(Kind::Union(branches), span),
            };
            rests.insert(at, whole);
        }
        joined.push(rests[&start]);
        start = end;
    }
    joined
}
