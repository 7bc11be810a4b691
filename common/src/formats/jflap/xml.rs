//! The children of an element, and our one comment.

use roxmltree::Node;

/// In a file of ours, this says that `ε` is a letter.
pub(super) const AS_WRITTEN: &str = "<!-- Each read is a letter. -->";

pub(super) fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// The text of a child. An empty element has the empty text.
pub(super) fn field<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    child(node, name).map(|child| child.text().unwrap_or_default())
}
