//! Formulas with `!`, `&`, `|` and brackets, in postfix order.

use super::tokens::Token;
use crate::automaton::{Diagnostic, Result};

pub(super) enum Step<'a> {
    Constant(bool),
    Name(Token<'a>),
    Not,
    And,
    Or,
}

/// What waits for its right operand, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Open {
    Bracket,
    Or,
    And,
    Not,
}

#[derive(Default)]
struct Parser<'a> {
    steps: Vec<Step<'a>>,
    open: Vec<Open>,
}

impl Parser<'_> {
    /// Ends the operators that bind at least as tightly as `loosest`.
    fn close(&mut self, loosest: Open) {
        while let Some(operator) = self.open.pop_if(|top| *top >= loosest) {
            self.steps.push(match operator {
                Open::Not => Step::Not,
                Open::And => Step::And,
                Open::Or | Open::Bracket => Step::Or,
            });
        }
    }

    fn binary(&mut self, operator: Open) {
        self.close(operator);
        self.open.push(operator);
    }
}

/// Reads `tokens`, which are some and lie in `text`. In a list, operands may stand side by side:
/// `p q` is either, and `!p !q` is neither.
pub(super) fn parse<'a>(tokens: &[Token<'a>], is_list: bool, text: &str) -> Result<Vec<Step<'a>>> {
    let error = |token: &Token| {
        Diagnostic::new("the formula goes wrong here")
            .at_part(text, token.text)
            .help("join names with & and |, and balance the brackets")
            .fail()
    };
    let mut parser = Parser::default();
    let mut has_operand = false;
    for token in tokens {
        let follows_operand = matches!(token.bare(), "&" | "|" | ")");
        if is_list && has_operand && !follows_operand {
            parser.binary(if token.bare() == "!" { Open::And } else { Open::Or });
        } else if has_operand != follows_operand {
            return error(token);
        }
        match token.bare() {
            "&" => parser.binary(Open::And),
            "|" => parser.binary(Open::Or),
            "!" => parser.open.push(Open::Not),
            "(" => parser.open.push(Open::Bracket),
            ")" => {
                parser.close(Open::Or);
                if parser.open.pop().is_none() {
                    return error(token);
                }
            }
            r"\true" | "true" => parser.steps.push(Step::Constant(true)),
            r"\false" | "false" => parser.steps.push(Step::Constant(false)),
            _ => parser.steps.push(Step::Name(*token)),
        }
        has_operand = !matches!(token.bare(), "&" | "|" | "!" | "(");
    }
    parser.close(Open::Or);
    if !has_operand || !parser.open.is_empty() {
        return error(&tokens[tokens.len() - 1]);
    }
    Ok(parser.steps)
}
