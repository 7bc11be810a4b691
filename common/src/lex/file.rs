//! The sections of a lex file.
//!
//! Lines with `%%` part it into definitions, rules and an *epilogue* of C. A rule is a list of start
//! conditions, a *trigger* (a pattern, or the end of the input) and an action. A *scope* such as
//! `<A>{ ... }` gives its conditions to the rules within it.

use super::settings::{Settings, options};
use super::{c, pattern};
use crate::automaton::{Diagnostic, Error, Result, Unit};
use crate::regex::Pattern;
use crate::text::offset;

pub(crate) struct Declared<'a> {
    pub name: &'a str,
    exclusive: bool,
}

/// A stretch of C, and the line on which it begins.
#[derive(Clone, Copy)]
pub(crate) struct Code<'a> {
    pub line: usize,
    pub text: &'a str,
}

impl Code<'_> {
    /// Flex skips what follows `%{` on its line, such as a mode for an editor. We keep it if it is C.
    fn without_caption(self) -> Self {
        match self.text.split_once('\n') {
            Some((first, text)) if !first.contains([';', '#', '/', '{', '(', '=']) => {
                Self { line: self.line + 1, text }
            }
            _ => self,
        }
    }
}

pub(crate) enum Trigger<'a> {
    Match(&'a str),
    /// `<<EOF>>`, and whether it names no condition.
    End {
        everywhere: bool,
    },
}

pub(crate) struct LexRule<'a> {
    pub line: usize,
    pub written: &'a str,
    pub conditions: Vec<usize>,
    pub trigger: Trigger<'a>,
    pub action: Code<'a>,
    /// The blocks of C between this rule and the next.
    pub after: Vec<Code<'a>>,
}

impl LexRule<'_> {
    pub fn is_end(&self) -> bool {
        matches!(self.trigger, Trigger::End { .. })
    }

    /// Whether its action is `|`, which stands for that of the next rule.
    pub fn shares_action(&self) -> bool {
        self.action.text.starts_with('|')
    }
}

/// What becomes of the C in a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It is searched for tokens and start conditions.
    Automaton,
    /// It is compiled.
    Program,
}

pub(crate) struct LexFile<'a> {
    pub settings: Settings,
    pub definitions: Vec<(&'a str, Pattern<'a>)>,
    /// `INITIAL` is the first.
    pub conditions: Vec<Declared<'a>>,
    pub rules: Vec<LexRule<'a>>,
    /// The C in `%top`, in the rest of the first section, before the first rule, and at the end.
    pub top: Vec<Code<'a>>,
    pub declarations: Vec<Code<'a>>,
    pub prologue: Vec<Code<'a>>,
    pub epilogue: Code<'a>,
    pub(super) purpose: Purpose,
    pub(super) text: &'a str,
    /// What has not been read yet, and the line on which that begins.
    rest: &'a str,
    line: usize,
}

/// A scope that is open.
struct Scope<'a> {
    /// Its `{` in the file.
    brace: &'a str,
    /// Its own, and those of the scopes round it.
    conditions: Vec<usize>,
}

/// Whether `line` has only `brace`, and perhaps a comment after it.
fn is_alone(line: &str, brace: char) -> bool {
    line.strip_prefix(brace).is_some_and(|rest| c::tokens(rest).next().is_none())
}

const BLANKS: [char; 2] = [' ', '\t'];

/// What may follow the letter of `%s` or `%x`, as in `%start`. Flex skips any word there.
const AFTER_LETTER: [&str; 8] = ["", "c", "tart", "tate", "tates", "start", "state", "clusive"];

impl<'a> LexFile<'a> {
    /// The file's own options override `settings`.
    pub fn parse(
        text: &'a str,
        settings: Settings,
        purpose: Purpose,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        if !text.lines().any(|line| line.starts_with("%%")) {
            return Diagnostic::new("this is not a lex file: it has no line with %%")
                .help("put %% above the rules, and write each rule as a pattern, a space and a token name")
                .fail();
        }
        let mut file = Self {
            settings,
            definitions: Vec::new(),
            conditions: vec![Declared { name: "INITIAL", exclusive: false }],
            rules: Vec::new(),
            top: Vec::new(),
            declarations: Vec::new(),
            prologue: Vec::new(),
            epilogue: Code { line: 1, text: "" },
            purpose,
            text,
            rest: text,
            line: 1,
        };
        while !file.section_ends() {
            file.definition(warnings)?;
        }
        let mut scopes = Vec::new();
        while !file.section_ends() {
            file.rule(&mut scopes)?;
        }
        if let Some(scope) = scopes.pop() {
            return Err(file.error(
                scope.brace,
                "this scope is not closed",
                "end it with } on a line of its own",
            ));
        }
        if file.rules.is_empty() && purpose == Purpose::Automaton {
            return Diagnostic::new("there are no rules")
                .help("write them after the first %%, each from the first column")
                .fail();
        }
        if let Some(last) = file.rules.last().filter(|last| last.shares_action()) {
            return Diagnostic::new("the last rule has | for its action")
                .on_line(last.line)
                .help("| stands for the action of the next rule")
                .fail();
        }
        file.epilogue = file.take_code(file.rest.len());
        Ok(file)
    }

    /// All the C outside the actions.
    pub fn code(&self) -> impl Iterator<Item = &'a str> {
        let between = self.rules.iter().flat_map(|rule| &rule.after);
        let before = self.top.iter().chain(&self.declarations).chain(&self.prologue);
        before.chain(between).chain([&self.epilogue]).map(|code| code.text)
    }

    /// What the automaton reads, if the patterns are made of `unit`. Compiled C reads bytes.
    pub(super) fn unit_read(&self, unit: Unit) -> Unit {
        if self.purpose == Purpose::Program { Unit::Byte } else { unit }
    }

    /// Whether any C of the file has this name in it.
    pub fn mentions(&self, name: &str) -> bool {
        let mut all = self.code().chain(self.rules.iter().map(|rule| rule.action.text));
        all.any(|code| code.contains(name) && c::tokens(code).any(|token| token == name))
    }

    fn error(&self, part: &str, what: impl Into<String>, help: &str) -> Error {
        Diagnostic::new(what).at_part(self.text, part).help(help).into()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.matches('\n').count();
        taken
    }

    fn current_line(&self) -> &'a str {
        &self.rest[..self.rest.find('\n').unwrap_or(self.rest.len())]
    }

    fn take_line(&mut self) -> &'a str {
        self.take(self.rest.find('\n').map_or(self.rest.len(), |at| at + 1)).trim_end()
    }

    fn take_blanks(&mut self) {
        self.take(self.rest.len() - self.rest.trim_start_matches(BLANKS).len());
    }

    /// Whether the file ends or `%%` comes next, whose line is then taken.
    fn section_ends(&mut self) -> bool {
        if self.rest.starts_with("%%") {
            self.take_line();
            return true;
        }
        self.rest.is_empty()
    }

    fn take_code(&mut self, length: usize) -> Code<'a> {
        Code { line: self.line, text: self.take(length) }
    }

    /// Takes a line of C, and more where a comment or a backslash carries it on.
    fn take_code_line(&mut self) -> Code<'a> {
        let end = c::tokens(self.rest).find(|&token| token == "\n");
        self.take_code(end.map_or(self.rest.len(), |end| offset(self.rest, end) + 1))
    }

    /// Passes over a blank line or a comment. Returns whether there was one.
    fn skip_filler(&mut self) -> bool {
        let unindented = self.rest.trim_start_matches(BLANKS);
        let comment = c::comment_length(unindented);
        if comment > 0 {
            self.take(self.rest.len() - unindented.len() + comment);
        } else if self.current_line().trim().is_empty() {
            self.take_line();
        } else {
            return false;
        }
        true
    }

    /// Takes what stands between `%{` and `%}`, if they come next.
    fn block(&mut self) -> Result<Option<Code<'a>>> {
        let Some(inside) = self.rest.trim_start_matches(BLANKS).strip_prefix("%{") else {
            return Ok(None);
        };
        let closes = |token: &&str| inside[offset(inside, token)..].starts_with("%}");
        let in_code = c::tokens(inside).find(closes).map(|token| offset(inside, token));
        let unclosed =
            || self.error(self.current_line(), "this block of C is not closed", "end it with %}");
        let length = in_code.or_else(|| inside.find("%}")).ok_or_else(unclosed)?;
        self.take(self.rest.len() - inside.len());
        let code = self.take_code(length);
        self.take("%}".len());
        Ok(Some(code))
    }

    fn top_block(&mut self) -> Result<()> {
        let line = self.current_line();
        let ends =
            line.find('{').and_then(|open| Some((open, c::closing_brace(&self.rest[open..])?)));
        let (open, length) = ends.ok_or_else(|| {
            self.error(line, "this block of C is not closed", "write %top{ ... }")
        })?;
        self.take(open + 1);
        let code = self.take_code(length - 1);
        self.top.push(code);
        self.take(1);
        Ok(())
    }

    fn options(&mut self, line: &'a str) -> Result<()> {
        for (name, value) in options(line) {
            if let Err(error) = self.settings.set(name, value)
                && self.purpose == Purpose::Program
            {
                return error.at_part(self.text, name).fail();
            }
        }
        Ok(())
    }

    /// Reads one item of the first section.
    fn definition(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if let Some(code) = self.block()? {
            self.declarations.push(code.without_caption());
            return Ok(());
        }
        if self.rest.trim_start_matches(BLANKS).starts_with("%top") {
            return self.top_block();
        }
        if self.rest.starts_with(BLANKS) {
            let code = self.take_code_line();
            self.declarations.push(code);
            return Ok(());
        }
        if self.skip_filler() {
            return Ok(());
        }
        let line = self.take_definition_line();
        let in_name = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '-');
        let after_name = line.strip_prefix('%').unwrap_or(line).trim_start_matches(in_name);
        let name = &line[..line.len() - after_name.len()];
        let value = after_name.trim_start();
        match name.as_bytes() {
            b"%option" => self.options(value)?,
            b"%array" | b"%pointer" => self.options(&name[1..])?,
            [b'%', b's' | b'S' | b'x' | b'X', ..] => self.declare_conditions(name, value, warnings),
            _ if line.starts_with(['%', '#']) => {}
            _ if c::is_name(name) && !value.is_empty() => {
                let (body, after) = value.split_at(pattern::split(value).length);
                // flex would take a comment after a definition as part of it, which nobody means.
                let body = if c::tokens(after).next().is_none() { body } else { value };
                self.definitions.push((name, Pattern::in_file(self.text, body)));
            }
            _ => {
                return Err(self.error(
                    line,
                    "this is not a definition",
                    "write a name, a space and a pattern; rules come after %%",
                ));
            }
        }
        Ok(())
    }

    /// Takes the current line, and more if a group with the flag `x` goes on beyond it.
    fn take_definition_line(&mut self) -> &'a str {
        let line = self.current_line();
        let mut length = line.len();
        if !line.starts_with(['%', '#'])
            && let Some((_, value)) = line.split_once(BLANKS)
            && value.contains("(?x")
        {
            let value = self.rest[offset(self.rest, value)..].trim_start_matches(BLANKS);
            length = length.max(offset(self.rest, value) + pattern::split(value).length);
        }
        self.take(length).trim_end()
    }

    /// `directive` begins with `%s` or `%x`, in either case.
    fn declare_conditions(
        &mut self,
        directive: &'a str,
        names: &'a str,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let (letter, rest) = directive.split_at(2);
        if !AFTER_LETTER.contains(&rest.to_ascii_lowercase().as_str()) {
            let lint = Diagnostic::new(format!("{rest} is not declared by {directive}"));
            warnings
                .push(lint.at_part(self.text, rest).help(format!("put a blank after {letter}")));
        }
        let exclusive = letter.eq_ignore_ascii_case("%x");
        for name in c::tokens(names).filter(|word| c::is_name(word)) {
            self.conditions.push(Declared { name, exclusive });
        }
    }

    /// Reads one item of the second section: a rule, some C, or a line that opens or closes a scope.
    fn rule(&mut self, scopes: &mut Vec<Scope<'a>>) -> Result<()> {
        if let Some(code) = self.block()? {
            match self.rules.last_mut() {
                Some(rule) => rule.after.push(code),
                None => self.prologue.push(code),
            }
            return Ok(());
        }
        if self.skip_filler() {
            return Ok(());
        }
        // Within a scope, rules may be indented.
        if scopes.is_empty() && self.indented_code()? {
            return Ok(());
        }
        self.take_blanks();
        if !scopes.is_empty() && is_alone(self.current_line(), '}') {
            scopes.pop();
            self.take(1);
            return Ok(());
        }

        let line = self.line;
        let from_start = self.rest;
        let mut named = scopes.last().map(|scope| scope.conditions.clone());
        if self.rest.starts_with('<') && !self.rest.starts_with("<<EOF>>") {
            let mut conditions = named.unwrap_or_default();
            conditions.extend(self.condition_list()?);
            conditions.sort_unstable();
            conditions.dedup();
            if let Some(brace) = self.take_scope_brace() {
                scopes.push(Scope { brace, conditions });
                return Ok(());
            }
            named = Some(conditions);
        }
        let trigger = self.trigger(named.is_none())?;
        let conditions = named.unwrap_or_else(|| self.default_conditions(&trigger));
        let written = &from_start[..from_start.len() - self.rest.len()];
        let action = self.action()?;
        self.rules.push(LexRule { line, written, conditions, trigger, action, after: Vec::new() });
        Ok(())
    }

    /// After a list of conditions, takes a `{` that opens a scope, and not a pattern such as `{NAME}`.
    fn take_scope_brace(&mut self) -> Option<&'a str> {
        let next = self.rest.trim_start();
        let space = self.rest.len() - next.len();
        let stands_apart = next.strip_prefix('{')?.starts_with(char::is_whitespace);
        if !stands_apart && !is_alone(self.current_line().trim_start(), '{') {
            return None;
        }
        self.take(space);
        Some(self.take(1))
    }

    /// Where a rule that names no condition is active. One for the end is so in exclusive ones too.
    fn default_conditions(&self, trigger: &Trigger) -> Vec<usize> {
        let is_end = matches!(trigger, Trigger::End { .. });
        (0..self.conditions.len())
            .filter(|&index| is_end || !self.conditions[index].exclusive)
            .collect()
    }

    fn action(&mut self) -> Result<Code<'a>> {
        self.take_blanks();
        let line = self.current_line();
        if let Some(block) = self.block()? {
            return Ok(block);
        }
        // To flex, whatever follows `|` on the line is a remark.
        if let Some(after) = line.strip_prefix('|') {
            if c::tokens(after).next().is_some() && self.purpose != Purpose::Program {
                return Diagnostic::ambiguous(
                    "what follows | may be more of the pattern, or a remark",
                )
                .at_part(self.text, line)
                .help("write a pattern without blanks, as in if|else, and a remark within /* */")
                .fail();
            }
            return Ok(self.take_code_line());
        }
        match c::action_length(self.rest) {
            Some(length) => Ok(self.take_code(length)),
            None => Err(self.error(line, "this action is not closed", "balance its braces")),
        }
    }

    /// Takes an indented line of C. After the first rule, flex reads such a line as a rule.
    fn indented_code(&mut self) -> Result<bool> {
        if !self.rest.starts_with(BLANKS) {
            return Ok(false);
        }
        let line = self.current_line().trim_start_matches(BLANKS);
        // In a program, the C compiler has the last word.
        if self.purpose != Purpose::Program
            && let Some(other_reading) = self.other_reading(line)
        {
            return Diagnostic::ambiguous(format!(
                "an indented line may be a rule, or {other_reading}"
            ))
            .at_part(self.text, line)
            .help("begin a rule in the first column, and its action on the same line")
            .fail();
        }
        if self.rules.is_empty() {
            let code = self.take_code_line();
            self.prologue.push(code);
        }
        Ok(self.rules.is_empty())
    }

    /// What an indented line may be instead of a rule, if both are plausible.
    fn other_reading(&self, line: &str) -> Option<&'static str> {
        let is_like_pattern = line.starts_with(['<', '[', '^', '\\']);
        let Some(last) = self.rules.last() else {
            let is_like_rule =
                line.trim_end().contains(BLANKS) && !line.contains([';', '{', '}', '(']);
            return (is_like_pattern || is_like_rule).then_some("C code");
        };
        if is_like_pattern || line.starts_with('"') {
            return None;
        }
        last.action.text.trim().is_empty().then_some("the action of the rule above")
    }

    fn condition_list(&mut self) -> Result<Vec<usize>> {
        let line = self.current_line();
        let end = line.find('>').ok_or_else(|| {
            self.error(
                &line[..1],
                "the list of start conditions is not closed",
                "write \"<\" for the character",
            )
        })?;
        let mut conditions = Vec::new();
        for name in self.take(end + 1)[1..end].split(',').map(str::trim) {
            match self.conditions.iter().position(|declared| declared.name == name) {
                Some(condition) => conditions.push(condition),
                None if name == "*" => conditions.extend(0..self.conditions.len()),
                None => {
                    return Err(self.error(
                        name,
                        format!("the start condition {name:?} is not declared"),
                        "declare it with %s or %x, or write \"<\" for the character",
                    ));
                }
            }
        }
        Ok(conditions)
    }

    fn trigger(&mut self, everywhere: bool) -> Result<Trigger<'a>> {
        if self.rest.starts_with("<<EOF>>") {
            self.take("<<EOF>>".len());
            return Ok(Trigger::End { everywhere });
        }
        let parts = pattern::split(self.rest);
        if let Some(empty) =
            [Some(parts.head), parts.tail].into_iter().flatten().find(|part| part.is_empty())
        {
            return Err(self.error(
                empty,
                "a pattern is missing here",
                "put /, ^ and $ in double quotes for the characters",
            ));
        }
        Ok(Trigger::Match(self.take(parts.length)))
    }
}
