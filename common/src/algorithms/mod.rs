//! Constructions on automata, and questions about their languages. They return data and print nothing.

pub(crate) mod agreement;
pub(crate) mod closure;
mod combine;
mod compare;
mod count;
mod cover;
pub(crate) mod determinize;
mod edits;
pub(crate) mod eliminate;
mod enumerate;
pub(crate) mod epsilon;
mod facts;
pub(crate) mod fanout;
mod homomorphism;
mod ideal;
mod isomorphism;
pub(crate) mod minimize;
mod pair_walk;
pub(crate) mod pairing;
pub(crate) mod pairs;
mod printable;
mod product;
mod pumping;
mod quotient;
mod random;
pub(crate) mod reach;
mod reduce;
mod residual;
pub(crate) mod rounds;
pub(crate) mod rules;
mod sample;
pub(crate) mod search;
mod shuffle;
pub(crate) mod subsets;
pub(crate) mod terms;
mod tokens;
pub(crate) mod utf8;

pub use combine::{concat, prefixes, restrict, reverse, star, suffixes, union};
pub use compare::{Comparison, distinguish, shortest_word};
pub use count::{Lengths, count};
pub use cover::cover;
pub use determinize::{DeterminizeOptions, SubsetNames, determinize, determinize_with};
pub use enumerate::Words;
pub use epsilon::remove_epsilon;
pub use facts::Facts;
pub use minimize::{GroupNames, MinimizeOptions, minimize, minimize_with};
#[doc(hidden)]
pub use pairing::product_of_dfas;
pub use printable::printable;
pub use product::{complement, intersect, minus, xor};
#[doc(hidden)]
pub use reach::is_empty;
pub use reach::trim;
pub use reduce::reduce;
pub use sample::Sampler;
#[doc(hidden)]
pub use {
    edits::near, homomorphism::image, homomorphism::preimage, isomorphism::isomorphism,
    quotient::left_quotient, quotient::right_quotient, random::random_dfa, random::random_nfa,
    sample::sample_distinct, shuffle::shuffle, tokens::TokenDifference, tokens::token_difference,
};

pub(crate) use combine::language;
