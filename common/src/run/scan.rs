//! Splitting text into tokens: the longest match, then the earliest rule.

use std::ops::Range;

use hashbrown::HashSet;

use super::ByteTable;
use crate::automaton::{Context, Diagnostic, Limits, Nfa, Result, RuleId, Scanner, StateId, Unit};

/// What a stretch of the input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind<'a> {
    /// A token with this name.
    Named(&'a str),
    /// One symbol with which no match begins.
    Unmatched,
}

/// A stretch of the input that is not skipped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// What it is.
    pub kind: TokenKind<'a>,
    /// Its bytes in the input. There are none at the end, nor where only a trailing context matched.
    pub span: Range<usize>,
}

/// A scanner, ready to run.
///
/// ```
/// use statepipe_common::{Limits, Unit, lex::Lexer, run::Tokenizer};
///
/// let limits = Limits::default();
/// let lexer = Lexer::parse("%%\n[0-9]+ NUMBER\n\" \" skip\n", Unit::Byte, &limits, &mut vec![])?;
/// let tokenizer = Tokenizer::new(&lexer.into_nfa(), &limits)?;
/// let spans: Vec<_> = tokenizer.tokens(b"12 345").map(|token| token.span).collect();
/// assert_eq!(spans, [0..2, 3..6]);
/// # Ok::<(), statepipe_common::Error>(())
/// ```
#[derive(Debug)]
pub struct Tokenizer {
    table: ByteTable,
    scanner: Scanner,
    unit: Unit,
}

impl Tokenizer {
    /// Fails if `nfa` is not a scanner. It is determinized where that is needed.
    pub fn new(nfa: &Nfa, limits: &Limits) -> Result<Self> {
        let unit = nfa.alphabet.unit();
        let refusal = || {
            Diagnostic::new("the automaton is not a scanner of characters or bytes")
                .help("make one with lex2nfa")
        };
        if !nfa.is_scanner() || unit == Unit::Symbol {
            return refusal().fail();
        }
        let table = ByteTable::new(nfa, limits)?;
        Ok(Self { scanner: table.dfa.scanner.clone().ok_or_else(refusal)?, table, unit })
    }

    /// The tokens of `input`. Without trailing context, they take linear time.
    pub fn tokens<'a>(&'a self, input: &'a [u8]) -> Tokens<'a> {
        Tokens {
            tokenizer: self,
            input,
            at: 0,
            condition: 0,
            ended: false,
            stays: 0,
            hopeless: HashSet::new(),
            horizon: 0,
        }
    }
}

/// Failures are remembered only at the positions that are multiples of this. A later walk then
/// needs at most so many steps to meet one, and the memo is so many times smaller.
const MEMO_STRIDE: usize = 16;

/// The tokens of one input.
#[derive(Debug)]
pub struct Tokens<'a> {
    tokenizer: &'a Tokenizer,
    input: &'a [u8],
    at: usize,
    condition: usize,
    ended: bool,
    /// How many empty tokens there have been in a row. More than there are conditions would go
    /// round for ever.
    stays: usize,
    /// Reps's memo: the states and positions from which an earlier walk found nothing to accept.
    hopeless: HashSet<(StateId, usize)>,
    /// The last position in the memo.
    horizon: usize,
}

impl<'a> Tokens<'a> {
    /// The states after each byte of `span`, from `state` on, each with the position that follows.
    #[inline]
    fn walk(
        &self,
        mut state: StateId,
        span: Range<usize>,
    ) -> impl Iterator<Item = (StateId, usize)> + use<'a> {
        let table = &self.tokenizer.table;
        self.input[span.clone()].iter().zip(span.start + 1..).map_while(move |(&byte, after)| {
            state = table.next(state, byte)?;
            Some((state, after))
        })
    }

    /// The rule and the end of the longest match that is not empty.
    #[inline]
    fn longest(&mut self, start: StateId) -> Option<(RuleId, usize)> {
        let accepts = &self.tokenizer.table.dfa.accepts;
        let (mut rule, mut last, mut reached) = (None, (start, self.at), self.at);
        for place @ (state, position) in self.walk(start, self.at..self.input.len()) {
            reached = position;
            if accepts[state].is_some() {
                (rule, last) = (accepts[state], place);
            } else if position <= self.horizon
                && position % MEMO_STRIDE == 0
                && self.hopeless.contains(&place)
            {
                break;
            }
        }
        if reached - last.1 > MEMO_STRIDE {
            if self.horizon < self.at {
                self.hopeless = HashSet::new();
            }
            self.hopeless.extend(
                self.walk(last.0, last.1..reached).filter(|place| place.1 % MEMO_STRIDE == 0),
            );
            self.horizon = self.horizon.max(reached);
        }
        Some((rule?, last.1))
    }

    /// Where to cut a match that ends at `end`: after the longest head that leaves a tail.
    fn cut(&self, context: Context, end: usize, may_be_empty: bool) -> usize {
        let dfa = &self.tokenizer.table.dfa;
        let heads = self.walk(context.head, self.at..end).filter(|place| dfa.is_accepting(place.0));
        let cuts: Vec<usize> = heads.map(|place| place.1).collect();
        let leaves_tail = |&cut: &usize| {
            let (state, reached) =
                self.walk(context.tail, cut..end).last().unwrap_or((context.tail, cut));
            reached == end && dfa.is_accepting(state)
        };
        let stays = may_be_empty && dfa.is_accepting(context.head);
        cuts.into_iter().rfind(leaves_tail).unwrap_or(if stays { self.at } else { end })
    }

    /// The length of the symbol at which the scanner stands.
    fn symbol_length(&self) -> usize {
        let rest = &self.input[self.at..];
        let leads = self.tokenizer.unit == Unit::Char && rest[0] >= 0xC0;
        1 + rest[1..].iter().take(3).take_while(|&&byte| leads && byte & 0xC0 == 0x80).count()
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let Scanner { rules, conditions } = &self.tokenizer.scanner;
        while self.at < self.input.len() {
            let (start, condition) = (self.at, &conditions[self.condition]);
            let begins_line = start == 0 || self.input[start - 1] == b'\n';
            let Some((rule, end)) =
                self.longest(if begins_line { condition.line_start } else { condition.start })
            else {
                self.at += self.symbol_length();
                self.stays = 0;
                return Some(Token { kind: TokenKind::Unmatched, span: start..self.at });
            };
            let rule = &rules[rule.index()];
            let may_be_empty = rule.begin.is_some() && self.stays < conditions.len();
            self.at = rule.context.map_or(end, |context| self.cut(context, end, may_be_empty));
            self.stays = if self.at == start { self.stays + 1 } else { 0 };
            self.condition = rule.begin.unwrap_or(self.condition);
            if let Some(name) = &rule.token {
                return Some(Token { kind: TokenKind::Named(name), span: start..self.at });
            }
        }
        while !self.ended {
            let rule = conditions[self.condition].end_rule?;
            let next = self.tokenizer.scanner.after_end(self.condition);
            (self.condition, self.ended) = (next.unwrap_or(self.condition), next.is_none());
            if let Some(name) = &rules[rule.index()].token {
                return Some(Token { kind: TokenKind::Named(name), span: self.at..self.at });
            }
        }
        None
    }
}
