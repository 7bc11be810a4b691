//! Patterns as other programs read them.
//!
//! There is one parser. All that differs between the engines is a [`Dialect`], and stands in
//! [`table`]. A pattern becomes expressions directly, with explicit stacks for groups and classes.

mod class;
mod cursor;
mod escape;
mod flags;
mod group;
mod names;
mod reader;
mod repeat;
mod table;

pub(super) use flags::Flags;
pub(super) use reader::read;
pub(super) use table::Dialect;
