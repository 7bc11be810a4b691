//! The computation tree of an NFA on a word, as in Sipser, figure 1.29.
//!
//! A *level* has the states after one more symbol. The children of a node are the states that its
//! moves on that symbol lead to, with all that empty moves add.

use hashbrown::HashSet;

use super::{Graphs, coloured, label};
use crate::algorithms::closure::{StateSet, moved};
use crate::automaton::{Limits, Nfa, Result, StateId};
use crate::text::{quote, shorten, show, symbols};

/// The tree can grow exponentially. On a wider level, only the first copy of a state goes on.
const WIDEST_LEVEL: usize = 12;

struct Node {
    state: StateId,
    parent: Option<usize>,
    is_repeat: bool,
    has_children: bool,
}

/// The tree of all runs of `nfa` on `word`, with the accepting ones marked.
pub(super) fn computation_tree(nfa: &Nfa, word: &[u8], limits: &Limits) -> Result<String> {
    let steps = symbols(word, &nfa.alphabet);
    let mut closure = StateSet::new(nfa.state_count());
    let node = |parent| {
        move |&state: &StateId| Node { state, parent, is_repeat: false, has_children: false }
    };
    let mut nodes: Vec<Node> =
        closure.close(nfa, nfa.starts.iter().copied()).iter().map(node(None)).collect();
    let mut levels = Vec::new();
    let mut level = 0..nodes.len();
    for &(_, symbol) in &steps {
        let mut seen = HashSet::new();
        for parent in level.clone() {
            let state = nodes[parent].state;
            nodes[parent].is_repeat = !seen.insert(state) && level.len() > WIDEST_LEVEL;
            if let Some(symbol) = symbol.filter(|_| !nodes[parent].is_repeat) {
                let children = closure.close(nfa, moved(nfa, &[state], symbol));
                nodes[parent].has_children = !children.is_empty();
                nodes.extend(children.iter().map(node(Some(parent))));
                limits.check_memory(2 * size_of_val(&nodes[..]))?;
            }
        }
        let next = level.end..nodes.len();
        levels.push(std::mem::replace(&mut level, next));
        if level.is_empty() {
            break;
        }
    }
    let mut accepts = vec![false; nodes.len()];
    for at in (0..nodes.len()).rev() {
        accepts[at] |= level.contains(&at) && nfa.is_accepting(nodes[at].state);
        if let Some(parent) = nodes[at].parent {
            accepts[parent] |= accepts[at];
        }
    }
    let ends = level.start;
    levels.push(level);

    let verdict =
        if accepts.contains(&true) { "is accepted, along the thick lines" } else { "is rejected" };
    let mut title = format!("{} {verdict}", shorten(&quote(word), 60));
    if nodes[..ends].iter().any(|node| !node.has_children && !node.is_repeat) {
        title += "\nA dotted state has no move on the next symbol";
    }
    if nodes.iter().any(|node| node.is_repeat) {
        title += "\nA dashed state goes on like the first copy in its row";
    }
    let mut graphs = Graphs::new(limits);
    graphs.open("computation", &title, "ordering=out, nodesep=0.2, ranksep=0.35")?;
    let marked = coloured(graphs.palette.accepted);
    let faint = graphs.palette.faint;
    for (depth, level) in levels.into_iter().enumerate() {
        let heading = match depth.checked_sub(1) {
            None => "start".to_owned(),
            Some(step) => format!("read {}", quote(steps[step].0)),
        };
        graphs.add(format!(
            "level{depth} [shape=plaintext, style=solid, {}]",
            label("label", &heading)
        ))?;
        if depth > 0 {
            graphs.add(format!("level{} -> level{depth} [style=invis, weight=100]", depth - 1))?;
        }
        for at in level {
            let Node { state, parent, is_repeat, has_children } = nodes[at];
            let mut look = graphs.state(&show(&nfa.name(state)), nfa.is_accepting(state));
            let mark = if accepts[at] { &marked } else { "" };
            if at < ends && !has_children {
                let style = if is_repeat { "dashed" } else { "dotted" };
                look += &format!(", style={style}, fontcolor=\"{faint}\"");
            }
            graphs.add(format!("{at} [{look}{mark}]"))?;
            match parent {
                Some(parent) => graphs.add(format!("{parent} -> {at} [arrowsize=0.6{mark}]"))?,
                None => graphs.add(format!("{{ rank=same; level0; {at} }}"))?,
            }
        }
    }
    graphs.close();
    Ok(graphs.text)
}
