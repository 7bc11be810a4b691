//! Two scanners, which must agree on the token of each word too.

use serde_json::json;
use statepipe::{Filter, Status};
use statepipe_common::algorithms::TokenDifference;
use statepipe_common::text::json_text;

use statepipe_common::{Nfa, Result};

use crate::Args;

pub fn difference(
    automata: &[Nfa],
    args: &Args,
    filter: &Filter,
) -> Result<Option<TokenDifference>> {
    TokenDifference::between([&automata[0], &automata[1]], args.subset, &filter.limits)
}

pub fn report(
    heading: &str,
    difference: &TokenDifference,
    args: &Args,
    filter: &Filter,
) -> Result<Status> {
    if args.quiet {
        return Ok(Status::No);
    }
    if !args.json {
        return filter.answer(format_args!("{heading}\n{difference}"), Status::No);
    }
    let object = json!({
        "relation": "different",
        "condition": difference.condition,
        "word": difference.word.as_deref().map(json_text),
        "first": difference.effects[0],
        "second": difference.effects[1],
    });
    filter.answer(object, Status::No)
}
