//! The data model. It imports nothing from the rest of the crate.

mod alphabet;
mod builder;
mod classes;
mod dfa;
mod error;
mod hint;
mod ids;
mod labels;
mod limits;
mod named;
mod names;
mod nfa;
mod numbering;
mod rows;
mod scanner;
mod symbol_set;

pub use alphabet::{Alphabet, Symbol, Unit};
pub use builder::Builder;
pub use dfa::{Automaton, Dfa};
pub use error::{Diagnostic, Error, ErrorKind, Exceeded, LimitKind, Result};
pub use hint::{Hint, Remedy};
pub use ids::StateId;
pub use limits::Limits;
pub use named::Named;
pub use nfa::Nfa;
pub use symbol_set::SymbolSet;

pub(crate) use alphabet::REPLACEMENT;
pub(crate) use classes::{Classes, Move};
pub(crate) use dfa::Clash;
pub(crate) use hint::hint;
pub(crate) use ids::{ClassId, LabelId, RuleId};
pub(crate) use named::named;
pub(crate) use names::{braces, letters, name_list, natural_order};
pub(crate) use nfa::Edge;
pub(crate) use numbering::Numbering;
pub(crate) use rows::{RowSet, Rows, widen};
pub(crate) use scanner::{Condition, Rule, Scanner, TrailingContext, unfollowed};
