//! Which groups the back-references and calls of a tree name.

use hashbrown::HashMap;

use super::ast::{Ast, Group, Kind, NodeId, Reference};
use super::source::Source;
use crate::automaton::{Diagnostic, Result};

#[derive(Default)]
pub(in crate::regex) struct References {
    /// For each back-reference and each call, the number of its group.
    pub numbers: HashMap<NodeId, u32>,
    /// The groups by their numbers. In `(?|(a)|(b))` two have the same.
    pub groups: HashMap<u32, Vec<NodeId>>,
    /// For each group that has back-references, those.
    pub recalls: HashMap<u32, Vec<NodeId>>,
}

impl References {
    pub fn new(ast: &Ast, source: &Source) -> Result<Self> {
        let mut found = Self::default();
        for id in ast.ids() {
            if let Kind::Group(_, Group::Capture(number)) = ast[id].kind {
                found.groups.entry(number).or_default().push(id);
            }
        }
        for id in ast.ids() {
            let (Kind::BackReference(reference, _) | Kind::Call(reference)) = &ast[id].kind else {
                continue;
            };
            let fail = |what: &str, help: &str| {
                source.point(Diagnostic::new(what).help(help), ast[id].span.clone()).fail()
            };
            let is_call = matches!(ast[id].kind, Kind::Call(_));
            let mut numbers = match reference {
                Reference::Number(0) if is_call => return fail(RECURSION, SPELL_OUT),
                Reference::Number(number) => vec![*number],
                Reference::Name(name) => ast
                    .names
                    .iter()
                    .filter(|(other, _)| other == name)
                    .map(|&(_, number)| number)
                    .collect(),
            };
            numbers.dedup();
            let number = match numbers[..] {
                [number] if found.groups.contains_key(&number) => number,
                [_, _, ..] => {
                    return fail(
                        "a reference to a name that several groups have is not supported",
                        "give the group's number",
                    );
                }
                _ => {
                    return fail(
                        "this refers to no group",
                        r"groups count from 1; an octal escape has three digits, as in \033",
                    );
                }
            };
            found.numbers.insert(id, number);
            if !is_call {
                found.recalls.entry(number).or_default().push(id);
            }
        }
        Ok(found)
    }

    /// The nodes under the root, each after its operands and after the group that it names.
    pub fn order(&self, ast: &Ast, source: &Source) -> Result<Vec<NodeId>> {
        let mut order = Vec::with_capacity(ast.nodes.len());
        let mut is_done = vec![None; ast.nodes.len()];
        // Each node with whether its operands are done, and the last reference on the way to it.
        let mut pending = vec![(ast.root, false, ast.root)];
        while let Some((id, is_ready, mut via)) = pending.pop() {
            match is_done[id.0] {
                _ if is_ready => order.push(id),
                Some(true) => continue,
                Some(false) => {
                    let is_call = matches!(ast[via].kind, Kind::Call(_));
                    let what = if is_call {
                        RECURSION
                    } else {
                        "a back-reference within its own group is not supported"
                    };
                    return source
                        .point(Diagnostic::new(what).help(SPELL_OUT), ast[via].span.clone())
                        .fail();
                }
                None => {
                    pending.push((id, true, via));
                    let named = self.numbers.get(&id).map(|number| &self.groups[number][..]);
                    via = if named.is_some() { id } else { via };
                    pending.extend(
                        named
                            .unwrap_or(ast[id].kind.operands())
                            .iter()
                            .rev()
                            .map(|&it| (it, false, via)),
                    );
                }
            }
            is_done[id.0] = Some(is_ready);
        }
        Ok(order)
    }
}

const RECURSION: &str = "recursion is not supported, since its language is seldom regular";
const SPELL_OUT: &str = "spell out what it is to match, to the depth that you need";
