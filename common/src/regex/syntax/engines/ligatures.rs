//! Ruby's full case folding, under which one character can equal several: `ß` is `ss`, and `ﬁ` is `fi`.
//!
//! Such a character is called a *ligature* here. Where a pattern spells out its letters, as `/class/i`
//! does, the ligature becomes an alternative. A ligature in the pattern itself is refused, since what
//! Ruby makes of it depends on how it optimizes the pattern.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::reader::{Item, Reader};
use crate::automaton::{Result, Symbol, SymbolSet};
use crate::regex::syntax::ast::{Ast, Kind, Node, NodeId};
use crate::regex::syntax::flags::Flags;
use crate::regex::syntax::fold::Fold;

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

impl Reader<'_> {
    /// Whether case is ignored here, and in full.
    pub fn folds_fully(&self) -> bool {
        self.dialect.folds_fully && self.has(Flags::IGNORE_CASE) && !self.builder.options.ascii
    }

    /// Refuses an atom outside brackets whose folding is not followed.
    pub fn check_folding(&self, start: usize, item: &Item) -> Result<()> {
        let text = &self.builder.source.text[self.cursor.since(start)];
        let is_property = text.starts_with(r"\p") || text.starts_with(r"\P");
        match item {
            _ if !self.folds_fully() => Ok(()),
            Item::Symbol(symbol) => self.check_members(start, &SymbolSet::single(*symbol)),
            Item::Set(set) if is_property => self.fold_class(start, set, set, false).map(drop),
            _ => Ok(()),
        }
    }

    fn check_members(&self, start: usize, members: &SymbolSet) -> Result<()> {
        if LIGATURES.values().all(|ligatures| ligatures.intersect(members).is_empty()) {
            return Ok(());
        }
        self.refuse_folding(start, "Ruby lets this match several letters, as ß does ss")
    }

    /// A class in brackets under `i`. Of its `members`, those in `written` are not from a name.
    pub fn fold_class(
        &self,
        start: usize,
        members: &SymbolSet,
        written: &SymbolSet,
        is_negated: bool,
    ) -> Result<SymbolSet> {
        if !self.folds_fully() {
            return Ok(self.folded(members.clone()));
        }
        let ascii = SymbolSet::range(0, 0x7F);
        // `\w` does not gain the kelvin sign from `k`, nor `\W` the `k` from that.
        let set = Fold::SimpleApartFromAscii
            .apply(members)
            .union(&self.folded(members.intersect(written).intersect(&ascii)));
        let latin = SymbolSet::range(0x80, Symbol::from(u8::MAX));
        if !set.minus(members).intersect(&latin).is_empty() {
            return self
                .refuse_folding(start, "Ruby folds only some letters of Latin-1 in a class");
        }
        // `[\s\S]` and its kin have every ligature, but Ruby does not take those for letters of ASCII.
        let text = &self.builder.source.text[self.cursor.since(start)];
        let has_wide_name = ["[:", r"\p", r"\P"].iter().any(|opener| text.contains(opener));
        if !is_negated && (has_wide_name || !written.is_subset(&ascii)) {
            self.check_members(start, members)?;
        }
        Ok(set)
    }

    fn refuse_folding<T>(&self, start: usize, what: &str) -> Result<T> {
        let help = "write out the cases within (?-i:...), or give --ascii to fold only ASCII";
        self.fail(start, format!("under i, {what}; that is not supported"), help)
    }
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
    let (mut joined, mut start) = (Vec::new(), 0);
    while start < parts.len() {
        let (mut at, mut end) = (start, start + 1);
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
