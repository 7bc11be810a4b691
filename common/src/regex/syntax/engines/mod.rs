//! Patterns as other programs read them.
//!
//! There is one parser. All that differs between the engines is a [`Dialect`], and stands in [`table`].

mod class;
mod cursor;
pub(in crate::regex) mod dialect;
mod escape;
mod extended_class;
mod folding;
mod group;
mod ligatures;
mod names;
mod reader;
mod repeat;
mod table;
pub(in crate::regex) mod versions;

pub(in crate::regex) use dialect::Dialect;
pub(super) use reader::read;
pub(super) use table::dialect;
