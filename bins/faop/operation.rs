//! The operations, and the flags that each has.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use statepipe_common::Named;
use statepipe_common::algorithms::{BinaryOp, UnaryOp};

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Binary(BinaryOp),
    Unary(UnaryOp),
    Map,
    Near,
    Random,
}

impl Operation {
    pub fn all() -> impl Iterator<Item = Self> {
        let binary = BinaryOp::ALL.iter().copied().map(Self::Binary);
        let unary = UnaryOp::ALL.iter().copied().map(Self::Unary);
        binary.chain(unary).chain([Self::Map, Self::Near, Self::Random])
    }

    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let value =
            |operation: Self| PossibleValue::new(operation.name()).help(operation.description());
        PossibleValuesParser::new(Self::all().map(value)).map(|name| {
            Self::all()
                .find(|operation| operation.name() == name)
                .expect("the parser has checked the name")
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Binary(operation) => operation.name(),
            Self::Unary(operation) => operation.name(),
            Self::Map => "map",
            Self::Near => "near",
            Self::Random => "random",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Binary(operation) => operation.description().trim_end_matches('.'),
            Self::Unary(operation) => operation.description().trim_end_matches('.'),
            Self::Map => "The words under a homomorphism; symbols without --with stay as they are",
            Self::Near => {
                "The words within an edit distance, over the declared alphabet or else the whole unit"
            }
            Self::Random => {
                "A random minimal DFA over --alphabet [default: ab]; it reads no automaton"
            }
        }
    }

    /// The long flags that it has and some other operations lack.
    pub fn flags(self) -> &'static [&'static str] {
        match self {
            Self::Binary(operation) if operation.has_product() => {
                &["product", "explain", "explain-format"]
            }
            Self::Unary(UnaryOp::RemoveEpsilon) => &["explain", "explain-format"],
            Self::Binary(_) | Self::Unary(_) => &[],
            Self::Map => &["with", "inverse"],
            Self::Near => &["distance"],
            Self::Random => &["states", "seed", "nfa"],
        }
    }
}
