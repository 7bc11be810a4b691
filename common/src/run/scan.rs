//! Splitting text into tokens: the longest match, then the earliest rule.

use std::ops::Range;
use std::sync::OnceLock;

use hashbrown::HashSet;

use super::ByteTable;
use super::fused::{FusedTable, Matches};
use crate::automaton::{
    Diagnostic, Limits, Nfa, Remedy, Result, Rule, RuleId, Scanner, StateId, TrailingContext, Unit,
    hint,
};

/// What a stretch of the input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind<'a> {
    /// A token with this name.
    Named(&'a str),
    /// One symbol with which no match begins.
    Unmatched,
    /// A match whose rule pops the stack of start conditions, which is empty.
    Underflow,
    /// A match whose action only C can run, with what it does. No token follows it.
    Unfollowed(&'a str),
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
    /// One for each condition, made when it is entered.
    fused_tables: Vec<OnceLock<FusedTable>>,
    scanner: Scanner,
    pub(super) unit: Unit,
    most_failures: usize,
}

impl Tokenizer {
    /// Fails if `nfa` is not a scanner. It is determinized where that is needed.
    pub fn new(nfa: &Nfa, limits: &Limits) -> Result<Self> {
        let unit = nfa.alphabet.unit();
        let refusal = || {
            Diagnostic::new("the automaton is not a scanner of characters or bytes")
                .help(hint!["make one with ", Remedy::ReadLex])
        };
        if !nfa.is_scanner() || unit == Unit::Symbol {
            return refusal().fail();
        }
        let table = ByteTable::new(nfa, limits)?;
        let scanner = table.dfa.scanner.clone().ok_or_else(refusal)?;
        let fused_tables = scanner.conditions.iter().map(|_| OnceLock::new()).collect();
        let most_failures = (limits.max_memory / FAILURE_BYTES).clamp(1 << 10, 1 << 20);
        Ok(Self { table, fused_tables, scanner, unit, most_failures })
    }

    /// The tokens of `input`. Without trailing context, they take linear time.
    pub fn tokens<'a>(&'a self, input: &'a [u8]) -> impl Iterator<Item = Token<'a>> {
        self.tokens_of_part(input, Progress::default(), true)
    }

    /// The tokens of a part of a stream. Unless it `is_last`, they end before the first that more
    /// input could change, and the next part must begin with [`Tokens::unread`].
    pub(super) fn tokens_of_part<'a>(
        &'a self,
        input: &'a [u8],
        before: Progress,
        is_last: bool,
    ) -> Tokens<'a> {
        Tokens {
            tokenizer: self,
            input,
            is_last,
            at: 0,
            condition: before.condition,
            stack: before.stack,

            begins_within_line: before.is_within_line,
            ended: false,
            stays: before.stays,
            ahead: Matches::new(),
            has_run_fused: false,
            hopeless: HashSet::new(),
            memo_stride: MEMO_STRIDE,
            horizon: 0,
        }
    }
}

/// What a scanner carries from one part of a stream to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    condition: usize,
    stack: Vec<usize>,
    stays: usize,
    is_within_line: bool,
}

/// More input could change the match.
struct Unfinished;

/// A rule and the end of its match, if there is one.
type Search = std::result::Result<Option<(RuleId, usize)>, Unfinished>;

/// Failures are remembered only at the positions that are multiples of this. A later walk then
/// needs at most a stride of steps to meet one, and the memo is smaller by that factor. The stride
/// doubles whenever the memo is full.
const MEMO_STRIDE: usize = 16;

/// What an entry of the memo takes while its table grows.
const FAILURE_BYTES: usize = 64;

/// The tokens of one input.
#[derive(Debug)]
pub(super) struct Tokens<'a> {
    tokenizer: &'a Tokenizer,
    input: &'a [u8],
    is_last: bool,
    at: usize,
    condition: usize,
    stack: Vec<usize>,

    begins_within_line: bool,
    ended: bool,
    /// How many empty tokens there have been in a row. More than there are conditions would go
    /// round for ever.
    stays: usize,
    /// The tokens before `at` that have not been given yet.
    ahead: Matches,
    /// Whether the fused table has stopped at `at`.
    has_run_fused: bool,
    /// Reps's memo: the states and positions from which an earlier walk found nothing to accept.
    hopeless: HashSet<(StateId, usize)>,
    /// A power of two.
    memo_stride: usize,
    /// The last position in the memo.
    horizon: usize,
}

impl<'a> Tokens<'a> {
    /// After the last token: where the bytes begin that none has taken, and the state of the scanner there.
    pub(super) fn unread(self) -> (usize, Progress) {
        let is_within_line = self.is_within_line();
        let Self { at, condition, stack, stays, .. } = self;
        (at, Progress { condition, stack, stays, is_within_line })
    }

    /// Changes the condition as `rule` says. Returns false if the stack is too short for that.
    fn follow(&mut self, rule: &Rule) -> bool {
        let Some(depth) = self.stack.len().checked_sub(rule.pop) else { return false };
        self.condition = self.stack.drain(depth..).next().unwrap_or(self.condition);
        self.stack.extend(rule.push.iter().map(|pushed| pushed.unwrap_or(self.condition)));
        self.condition = rule.begin.unwrap_or(self.condition);
        true
    }

    #[inline]
    fn is_within_line(&self) -> bool {
        if self.at == 0 { self.begins_within_line } else { self.input[self.at - 1] != b'\n' }
    }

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

    /// Passes the plain matches that come next, and keeps their tokens.
    fn run_fused(&mut self) {
        let Tokenizer { table, fused_tables, scanner, .. } = self.tokenizer;
        let make = || FusedTable::new(table, scanner, &scanner.conditions[self.condition]);
        let fused = fused_tables[self.condition].get_or_init(make);
        let end = fused.run(self.input, self.at, self.is_within_line(), &mut self.ahead);
        if end > self.at {
            self.at = end;
            self.stays = 0;
        }
    }

    #[inline]
    fn next_ahead(&mut self) -> Option<Token<'a>> {
        let (rule, span) = self.ahead.pop()?;
        let name = self.tokenizer.scanner.rules[rule].token.as_deref()?;
        Some(Token { kind: TokenKind::Named(name), span })
    }

    /// The longest match that is not empty.
    fn longest(&mut self, start: StateId) -> Search {
        let accepts = &self.tokenizer.table.dfa.accepts;
        let (mut rule, mut last, mut reached) = (None, (start, self.at), self.at);
        for place @ (state, position) in self.walk(start, self.at..self.input.len()) {
            reached = position;
            if accepts[state].is_some() {
                rule = accepts[state];
                last = place;
            } else if position <= self.horizon
                && position & (self.memo_stride - 1) == 0
                && self.hopeless.contains(&place)
            {
                break;
            }
        }
        if reached == self.input.len() && !self.is_last {
            return Err(Unfinished);
        }
        let (last_state, end) = last;
        if reached - end > MEMO_STRIDE {
            self.remember_failure(last_state, end..reached);
        }
        Ok(rule.map(|rule| (rule, end)))
    }

    fn remember_failure(&mut self, state: StateId, span: Range<usize>) {
        if self.horizon < self.at {
            self.hopeless = HashSet::new();
            self.memo_stride = MEMO_STRIDE;
        }
        while self.hopeless.len() + span.len() / self.memo_stride > self.tokenizer.most_failures {
            self.memo_stride *= 2;
            self.hopeless
                .retain(|&(_, position)| position >= self.at && position % self.memo_stride == 0);
        }
        self.horizon = self.horizon.max(span.end);
        let low_bits = self.memo_stride - 1;
        self.hopeless
            .extend(self.walk(state, span).filter(|&(_, position)| position & low_bits == 0));
    }

    /// Where to cut a match that ends at `end`: after the longest head that leaves a tail.
    fn cut(&self, context: TrailingContext, end: usize, may_be_empty: bool) -> usize {
        let dfa = &self.tokenizer.table.dfa;
        let heads =
            self.walk(context.head, self.at..end).filter(|&(state, _)| dfa.is_accepting(state));
        let cuts: Vec<usize> = heads.map(|(_, position)| position).collect();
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

    /// The last token, for a match up to `end` whose action is not followed.
    fn stop(&mut self, cause: &'a str, end: usize) -> Token<'a> {
        let start = std::mem::replace(&mut self.at, self.input.len());
        self.ended = true;
        Token { kind: TokenKind::Unfollowed(cause), span: start..end }
    }

    /// The next token, when none is known. The fused table takes turns with single matches.
    fn advance(&mut self) -> Option<Token<'a>> {
        let Scanner { rules, conditions } = &self.tokenizer.scanner;
        while self.at < self.input.len() {
            // The fused table knows nothing of the memo.
            if !self.has_run_fused && self.horizon <= self.at {
                self.run_fused();
                self.has_run_fused = true;
                if let Some(token) = self.next_ahead() {
                    return Some(token);
                }
            }
            self.has_run_fused = false;
            let (start, condition) = (self.at, &conditions[self.condition]);
            let entry = if self.is_within_line() { condition.start } else { condition.line_start };
            let Some((rule, end)) = self.longest(entry).ok()? else {
                let after = self.at + self.symbol_length();
                if after == self.input.len() && !self.is_last && !self.input[start].is_ascii() {
                    return None;
                }
                self.at = after;
                self.stays = 0;
                return Some(Token { kind: TokenKind::Unmatched, span: start..self.at });
            };
            let rule = &rules[rule.index()];
            if let Some(cause) = &rule.unfollowed {
                return Some(self.stop(cause, end));
            }
            let may_be_empty = rule.changes_condition() && self.stays < conditions.len();
            self.at = rule.context.map_or(end, |context| self.cut(context, end, may_be_empty));
            self.stays = if self.at == start { self.stays + 1 } else { 0 };
            if !self.follow(rule) {
                return Some(Token { kind: TokenKind::Underflow, span: start..self.at });
            }
            if let Some(name) = &rule.token {
                return Some(Token { kind: TokenKind::Named(name), span: start..self.at });
            }
        }
        while self.is_last && !self.ended {
            let scanner = &self.tokenizer.scanner;
            let rule = scanner.end_rule(self.condition)?;
            if let Some(cause) = &rule.unfollowed {
                return Some(self.stop(cause, self.at));
            }
            let goes_on = rule.pop > 0 || scanner.after_end(self.condition).is_some();
            self.ended = !(goes_on && self.follow(rule));
            if let Some(name) = &rule.token {
                return Some(Token { kind: TokenKind::Named(name), span: self.at..self.at });
            }
        }
        None
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        self.next_ahead().or_else(|| self.advance())
    }
}
