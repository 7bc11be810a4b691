//! The cost of look-behinds that have no bound on their length.
//!
//! A look-behind runs from right to left, and may do so at each position. Its *mirror image* is its
//! body with each concatenation reversed, which does the same from left to right. So all of them
//! take at most the time of a search for their mirror images that never succeeds.

use super::tree::Tree;
use crate::automaton::Result;
use crate::regex::syntax::ast::{Group, Kind, Look, NodeId};

/// That search as a pattern, if `tree` has an unbounded look-behind.
pub(super) fn mirror_of_look_behinds<'a>(tree: &Tree<'a>) -> Result<Option<Tree<'a>>> {
    let bodies = unbounded_look_behinds(tree);
    if bodies.is_empty() {
        return Ok(None);
    }
    let mut has_conditions = false;
    for id in bodies.into_iter().flat_map(|body| tree.descendants(body)) {
        match tree.ast[id].kind {
            Kind::Group(body, Group::Look(_)) if is_unbounded(tree, body) => {
                return tree.unsupported("unbounded look-around within a look-behind", id);
            }
            Kind::Group(_, Group::Look(_)) | Kind::BackReference(..) => has_conditions = true,
            _ => {}
        }
    }

    let mut mirror = tree.map(|copy, kind| match kind {
        Kind::Concat(parts) => Kind::Concat(parts.into_iter().rev().collect()),
        Kind::Group(body, Group::Look(_)) if !is_unbounded(copy, body) => Kind::Empty,
        other => other,
    });
    // A look-behind stops at its first success, but a mirror without its conditions would stop early.
    let group = if has_conditions { Group::Plain } else { Group::Atomic };
    let bodies = unbounded_look_behinds(&mirror);
    let branches = bodies.into_iter().map(|body| mirror.add(Kind::Group(body, group))).collect();
    let parts =
        vec![mirror.add_search_loop(), mirror.add(Kind::Union(branches)), mirror.add_failure()];
    mirror.ast.root = mirror.add(Kind::Concat(parts));
    Ok(Some(mirror))
}

/// Their bodies.
fn unbounded_look_behinds(tree: &Tree) -> Vec<NodeId> {
    let mut bodies = Vec::new();
    for node in &tree.ast.nodes {
        if let Kind::Group(body, Group::Look(Look { behind: true, .. })) = node.kind
            && is_unbounded(tree, body)
        {
            bodies.push(body);
        }
    }
    bodies
}

fn is_unbounded(tree: &Tree, body: NodeId) -> bool {
    tree.descendants(body).into_iter().any(|id| tree.is_loop(id))
}
