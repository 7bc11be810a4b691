//! A pattern as a syntax tree, with counted repeats written out and no operand shared.

use super::expr::{Expr, ExprId, Exprs};
use crate::automaton::{Diagnostic, Limits, Remedy, Result, SymbolSet, hint};

/// A node has its caption, and later two sets of positions.
const NODE_BYTES: usize = 200;

/// Operands are the numbers of earlier nodes.
pub(crate) enum Node {
    Empty,
    Leaf(SymbolSet),
    Concat(usize, usize),
    Union(usize, usize),
    Star(usize),
    Plus(usize),
    Option(usize),
}

/// The nodes from the leaves up and from left to right, so the root is the last.
#[derive(Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    /// What each looks like in the pattern, if captions were wanted and the pattern has it.
    pub captions: Vec<String>,
}

/// `x{0,3}` is `x?x?x?`, as it is by hand. Each position is then followed by all later ones, so more
/// optional copies than this are nested.
const MOST_IN_A_ROW: u32 = 100;

enum Task {
    Enter(ExprId),
    Leave(ExprId),
    /// One more copy of a repeated operand has been made: `(repeat, operand, copies made)`.
    Copy(ExprId, ExprId, u32),
}

impl Tree {
    /// With `keeps_assertions`, each is an empty leaf that only its caption describes.
    pub(in crate::regex) fn new(
        exprs: &Exprs,
        root: ExprId,
        keeps_assertions: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let mut tree = Self::default();
        // The roots of the subtrees that wait for their parent.
        let mut done = Vec::new();
        let mut tasks = vec![Task::Enter(root)];
        while let Some(task) = tasks.pop() {
            limits.check_memory(NODE_BYTES * tree.nodes.len())?;
            let last = tree.nodes.len().wrapping_sub(1);
            match task {
                Task::Enter(id) => match exprs.get(id) {
                    Expr::Empty | Expr::Set(_) => tasks.push(Task::Leave(id)),
                    Expr::Concat(left, right) | Expr::Union(left, right) => {
                        tasks.extend([Task::Leave(id), Task::Enter(right), Task::Enter(left)]);
                    }
                    Expr::Star(inner, _) | Expr::Plus(inner, _) => {
                        tasks.extend([Task::Leave(id), Task::Enter(inner)]);
                    }
                    Expr::Power(inner, _) | Expr::UpTo(inner, ..) => {
                        tasks.extend([Task::Copy(id, inner, 1), Task::Enter(inner)]);
                    }
                    _ if keeps_assertions => tasks.push(Task::Leave(id)),
                    Expr::Look(..) | Expr::Atomic(_) | Expr::Rule(_) | Expr::Mark(..) => {
                        return Diagnostic::new(
                            "this construction has no rule for anchors, look-around, back-references or a list of rules",
                        )
                        .help(hint!["use ", Remedy::Construction.with("thompson"), ", and ", Remedy::Determinize])
                        .fail();
                    }
                },
                Task::Leave(id) => {
                    let node = match exprs.get(id) {
                        Expr::Set(set) => Node::Leaf(exprs.sets[set as usize].clone()),
                        Expr::Concat(..) => Node::Concat(done[done.len() - 2], last),
                        Expr::Union(..) => Node::Union(done[done.len() - 2], last),
                        Expr::Star(..) => Node::Star(last),
                        Expr::Plus(..) => Node::Plus(last),
                        _ => Node::Empty,
                    };
                    tree.push(node, exprs.caption_of(id), &mut done);
                }
                Task::Copy(id, inner, made) => {
                    let (Expr::Power(_, count) | Expr::UpTo(_, count, _)) = exprs.get(id) else {
                        continue;
                    };
                    if matches!(exprs.get(id), Expr::UpTo(..)) && count > MOST_IN_A_ROW {
                        if made < count {
                            tasks.extend([Task::Copy(id, inner, made + 1), Task::Enter(inner)]);
                        } else {
                            tree.nest(count, exprs.caption_of(id), &mut done);
                        }
                        continue;
                    }
                    let whole = if made == count { exprs.caption_of(id) } else { "" };
                    if matches!(exprs.get(id), Expr::UpTo(..)) {
                        tree.push(
                            Node::Option(last),
                            if count == 1 { whole } else { "" },
                            &mut done,
                        );
                    }
                    if made > 1 {
                        let node = Node::Concat(done[done.len() - 2], done[done.len() - 1]);
                        tree.push(node, whole, &mut done);
                    }
                    if made < count {
                        tasks.extend([Task::Copy(id, inner, made + 1), Task::Enter(inner)]);
                    }
                }
            }
        }
        Ok(tree)
    }

    /// Joins the last `count` operands as in `(x(xx?)?)?`.
    fn nest(&mut self, count: u32, caption: &str, done: &mut Vec<usize>) {
        for left in (0..count).rev() {
            self.push(
                Node::Option(done[done.len() - 1]),
                if left == 0 { caption } else { "" },
                done,
            );
            if left > 0 {
                self.push(Node::Concat(done[done.len() - 2], done[done.len() - 1]), "", done);
            }
        }
    }

    /// Adds `node`, in place of its operands in `done`.
    fn push(&mut self, node: Node, caption: &str, done: &mut Vec<usize>) {
        let operands = match node {
            Node::Empty | Node::Leaf(_) => 0,
            Node::Star(_) | Node::Plus(_) | Node::Option(_) => 1,
            Node::Concat(..) | Node::Union(..) => 2,
        };
        done.truncate(done.len() - operands);
        done.push(self.nodes.len());
        self.nodes.push(node);
        self.captions.push(caption.to_owned());
    }
}
