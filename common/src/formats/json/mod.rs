//! The JSON format that the filters pass down a pipe.

mod assemble;
mod document;
mod kind;
mod layout;
mod line;

mod read;
mod stream;
mod syntax;
mod write;

pub(super) use read::read_with;
