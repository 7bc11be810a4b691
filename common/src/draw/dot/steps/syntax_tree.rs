//! The syntax tree of a pattern.

use super::Graphs;
use crate::automaton::{Alphabet, Limits, Result, StateId, braces};
use crate::draw::dot::quote::{flush_left, quote};
use crate::regex::build::followpos::Positions;
use crate::regex::build::tree::{Node, Tree};
use crate::regex::{self, Construction, Options, Pattern};
use crate::text::{shorten, show};

/// The tree of `patterns`. For [`Construction::Followpos`] it has the end marker, and each node
/// stands between its `firstpos` and its `lastpos`, as in Aho, Lam, Sethi and Ullman, figure 3.59.
pub(super) fn syntax_tree(
    patterns: &[Pattern],
    options: &Options,
    limits: &Limits,
) -> Result<String> {
    let mut graphs = Graphs::new(limits);
    let layout = "ordering=out, nodesep=0.25, ranksep=0.3";
    if options.construction == Construction::Followpos {
        let (tree, positions) = regex::positions(patterns, options, limits)?;
        let title = "firstpos to the left of each node, and lastpos to the right\n\
            A leaf has its position below it. A dashed node is nullable";
        graphs.open("tree", title, layout)?;
        add_with_positions(&tree, &positions, &mut graphs)?;
    } else {
        let (tree, alphabet) = regex::tree(patterns, options, limits)?;
        graphs.open("tree", "Syntax tree", layout)?;
        for (number, node) in tree.nodes.iter().enumerate() {
            let look = graphs.state(&symbol(node, &tree.captions[number], &alphabet), false);
            let leaf = format!(", fillcolor=\"{}\"", graphs.palette.accepting_fill);
            graphs.add(format!(
                "{number} [{look}{}]",
                if operands(node).is_empty() { &leaf } else { "" }
            ))?;
            add_branches(number, node, &mut graphs)?;
        }
    }
    graphs.close();
    Ok(graphs.text)
}

fn add_with_positions(tree: &Tree, positions: &Positions, graphs: &mut Graphs) -> Result<()> {
    let set = |members: &[StateId]| match members {
        [] => "∅".to_owned(),
        _ => shorten(&braces(members.iter().map(|&it| positions.nfa.name(it))), 40),
    };
    let count = tree.nodes.len();
    let marker = Node::Leaf(Default::default());
    let whole = Node::Concat(count - 1, count);
    let mut follow = vec!["followpos".to_owned()];
    for (number, node) in tree.nodes.iter().chain([&marker, &whole]).enumerate() {
        let sets = &positions.sets[number];
        let mut text = if number == count {
            "#".to_owned()
        } else {
            symbol(node, "", &positions.nfa.alphabet)
        };
        text = format!("{}   {text}   {}", set(&sets.first), set(&sets.last));
        if let (Node::Leaf(_), &[position]) = (node, &sets.first[..]) {
            let name = positions.nfa.name(position);
            text += &format!("\n{name}");
            follow.push(format!("{name}: {}", set(&positions.follow[position])));
        }
        let style = if sets.nullable { "filled,dashed" } else { "filled" };
        graphs.add(format!(
            "{number} [label={}, shape=box, margin=0.08, height=0.35, style=\"{style}\"]",
            quote(&text)
        ))?;
        add_branches(number, node, graphs)?;
    }
    graphs.add(format!(
        "follow [shape=plaintext, style=solid, label={}]",
        flush_left(&follow.join("\n"))
    ))
}

fn add_branches(number: usize, node: &Node, graphs: &mut Graphs) -> Result<()> {
    for operand in operands(node) {
        graphs.add(format!("{number} -> {operand} [arrowhead=none]"))?;
    }
    Ok(())
}

fn operands(node: &Node) -> Vec<usize> {
    match *node {
        Node::Empty | Node::Leaf(_) => Vec::new(),
        Node::Star(inner) | Node::Plus(inner) | Node::Option(inner) => vec![inner],
        Node::Concat(left, right) | Node::Union(left, right) => vec![left, right],
    }
}

/// What a node shows. A leaf that reads nothing is the empty word, or the assertion in its `caption`.
fn symbol(node: &Node, caption: &str, alphabet: &Alphabet) -> String {
    match node {
        Node::Empty if matches!(caption, "" | "()") => "ε".to_owned(),
        Node::Empty => show(caption),
        Node::Leaf(symbols) if symbols.is_empty() => "∅".to_owned(),
        Node::Leaf(symbols) => match shorten(&symbols.caption(alphabet), 28) {
            operator if ["∘", "|", "*", "+", "?", "#", "∅"].contains(&operator.as_str()) => {
                format!("'{operator}'")
            }
            text => text,
        },
        Node::Concat(..) => "∘".to_owned(),
        Node::Union(..) => "|".to_owned(),
        Node::Star(_) => "*".to_owned(),
        Node::Plus(_) => "+".to_owned(),
        Node::Option(_) => "?".to_owned(),
    }
}
