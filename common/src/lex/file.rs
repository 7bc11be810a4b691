//! The sections of a lex file.

use super::action::{Action, Reader};
use super::{c, pattern};
use crate::automaton::{Diagnostic, Error, Result};
use crate::regex::Pattern;

pub(super) struct Declared<'a> {
    pub name: &'a str,
    exclusive: bool,
}

pub(super) enum Trigger<'a> {
    Match {
        at_line_start: bool,
        head: Pattern<'a>,
        tail: Option<Pattern<'a>>,
    },
    /// `<<EOF>>`, and whether it names no condition.
    End {
        everywhere: bool,
    },
}

pub(super) struct LexRule<'a> {
    pub line: usize,
    pub written: &'a str,
    pub conditions: Vec<usize>,
    pub trigger: Trigger<'a>,
    code: &'a str,
    pub action: Action,
}

pub(super) struct LexFile<'a> {
    pub ignore_case: bool,
    pub definitions: Vec<(&'a str, Pattern<'a>)>,
    /// `INITIAL` is the first.
    pub conditions: Vec<Declared<'a>>,
    pub rules: Vec<LexRule<'a>>,
    text: &'a str,
    /// What has not been read yet, and the line on which that begins.
    rest: &'a str,
    line: usize,
    /// The stretches of C outside the actions.
    code: Vec<&'a str>,
}

const BLANKS: [char; 2] = [' ', '\t'];

fn not_run(what: &str) -> Diagnostic {
    Diagnostic::new(format!("{what} steers the scanner, and is not run"))
        .help("scanning begins in INITIAL, and only actions change that")
}

impl<'a> LexFile<'a> {
    pub fn parse(text: &'a str, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        if !text.lines().any(|line| line.starts_with("%%")) {
            return Diagnostic::new("this is not a lex file: it has no line with %%")
                .help("put %% above the rules, and write each rule as a pattern, a space and a token name")
                .fail();
        }
        let conditions = vec![Declared { name: "INITIAL", exclusive: false }];
        let (definitions, rules, code) = (Vec::new(), Vec::new(), Vec::new());
        let mut file = Self {
            ignore_case: false,
            definitions,
            conditions,
            rules,
            text,
            rest: text,
            line: 1,
            code,
        };
        while !file.section_ends() {
            file.definition(warnings)?;
        }
        let (mut scopes, before_rules) = (Vec::new(), file.code.len());
        while !file.section_ends() {
            file.rule(&mut scopes, warnings)?;
        }
        if let Some((opening, _)) = scopes.pop() {
            return Err(file.fault(
                opening,
                "this scope is not closed",
                "end it with } on a line of its own",
            ));
        }
        if file.rules.is_empty() {
            return Diagnostic::new("there are no rules")
                .help("write them after the first %%, each from the first column")
                .fail();
        }
        let steers =
            |code: &&&str| c::tokens(code).any(|token| token == "BEGIN" || token == "return");
        warnings.extend(
            file.code[before_rules..]
                .iter()
                .find(steers)
                .map(|code| not_run("this block of C").at_part(text, code.trim_start())),
        );
        file.code.push(file.rest);
        file.read_actions(warnings)?;
        Ok(file)
    }

    fn fault(&self, part: &str, what: impl Into<String>, help: &str) -> Error {
        Diagnostic::new(what).at_part(self.text, part).help(help).into()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        taken
    }

    fn current_line(&self) -> &'a str {
        &self.rest[..self.rest.find('\n').unwrap_or(self.rest.len())]
    }

    fn take_line(&mut self) -> &'a str {
        self.take(self.rest.find('\n').map_or(self.rest.len(), |at| at + 1)).trim_end()
    }

    fn take_blanks(&mut self) -> bool {
        !self.take(self.rest.len() - self.rest.trim_start_matches(BLANKS).len()).is_empty()
    }

    fn section_ends(&mut self) -> bool {
        self.rest.is_empty() || self.rest.starts_with("%%") && !self.take_line().is_empty()
    }

    /// Passes over a blank line, a comment or a block of C. Returns whether there was one.
    fn skip_filler(&mut self) -> Result<bool> {
        let line = self.current_line().trim_start_matches(BLANKS);
        let (indent, unindented) =
            (self.current_line().len() - line.len(), self.rest.trim_start_matches(BLANKS));
        if line.starts_with("%{") || line.starts_with("%top") {
            let close = if line.starts_with("%{") { "%}" } else { "\n}" };
            let unclosed = || self.fault(line, "this block of C is not closed", "end it with %}");
            let code = self.take(self.rest.find(close).ok_or_else(unclosed)? + close.len());
            self.code.push(&code[code.find('{').map_or(0, |at| at + 1)..]);
        } else if line.starts_with("/*") || line.starts_with("//") {
            self.take(indent + c::comment_length(unindented));
        } else if line.trim().is_empty() {
            self.take_line();
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn definition(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if self.skip_filler()? {
            return Ok(());
        }
        let line = self.take_line();
        let (name, value) =
            line.split_once(BLANKS).map_or((line, ""), |(name, value)| (name, value.trim_start()));
        let words = c::tokens(value).filter(|word| c::is_name(word));
        match name.as_bytes() {
            [] => self.code.push(line),
            b"%option" => {
                for option in value.split_whitespace() {
                    match option {
                        "case-insensitive" | "caseless" | "nocase-sensitive" => {
                            self.ignore_case = true
                        }
                        "case-sensitive" | "caseful" | "nocase-insensitive" | "nocaseless" => {
                            self.ignore_case = false
                        }
                        "lex-compat" | "posix-compat" => warnings.push(
                            Diagnostic::new(format!("{option} is not followed"))
                                .at_part(self.text, option)
                                .help("patterns are read as flex reads them by default"),
                        ),
                        _ => {}
                    }
                }
            }
            [b'%', kind @ (b's' | b'S' | b'x' | b'X'), ..] => {
                let exclusive = kind.eq_ignore_ascii_case(&b'x');
                self.conditions.extend(words.map(|name| Declared { name, exclusive }));
            }
            [b'%' | b'#', ..] => {}
            _ if c::is_name(name) && !value.is_empty() => {
                let (body, after) = value.split_at(pattern::split(value).length);
                // flex would take a comment after a definition as part of it, which nobody means.
                let body = if c::tokens(after).next().is_none() { body } else { value };
                self.definitions.push((name, Pattern::in_file(self.text, body)));
            }
            _ => {
                return Err(self.fault(
                    line,
                    "this is not a definition",
                    "write a name, a space and a pattern; rules come after %%",
                ));
            }
        }
        Ok(())
    }

    /// Reads a rule, or a line that opens or closes a scope such as `<A>{`.
    fn rule(
        &mut self,
        scopes: &mut Vec<(&'a str, Vec<usize>)>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        if self.skip_filler()? {
            return Ok(());
        }
        if self.take_blanks() && scopes.is_empty() {
            let code = self.take_line();
            if !self.rules.is_empty() || !code.contains([';', '{', '}']) || code.contains("BEGIN") {
                let doubt = Diagnostic::new("an indented line is C code, and is passed over")
                    .at_part(self.text, code);
                warnings
                    .push(doubt.help(
                        "a rule begins in the first column, and its action on the same line",
                    ));
            }
            return Ok(());
        }
        let is_alone = |line: &str, brace| {
            line.strip_prefix(brace).is_some_and(|rest| c::tokens(rest).next().is_none())
        };
        if is_alone(self.current_line(), '}') && scopes.pop().is_some() {
            self.take(1);
            return Ok(());
        }
        let (line, whole) = (self.line, self.rest);
        let mut conditions = scopes.last().map(|(_, outer)| outer.clone());
        if self.rest.starts_with('<') && !self.rest.starts_with("<<EOF>>") {
            let named = conditions.get_or_insert_default();
            named.extend(self.condition_list()?);
            named.sort_unstable();
            named.dedup();
            if is_alone(self.current_line().trim_start(), '{') {
                self.take_blanks();
                scopes.push((self.take(1), named.clone()));
                return Ok(());
            }
        }
        let trigger = self.trigger(conditions.is_none())?;
        let active = |index: &usize| {
            !self.conditions[*index].exclusive || matches!(trigger, Trigger::End { .. })
        };
        let conditions =
            conditions.unwrap_or_else(|| (0..self.conditions.len()).filter(active).collect());
        let written = &whole[..whole.len() - self.rest.len()];
        self.take_blanks();
        let unclosed =
            || self.fault(self.current_line(), "this action is not closed", "balance its braces");
        let code = self.take(c::action_length(self.rest).ok_or_else(unclosed)?);
        self.rules.push(LexRule {
            line,
            written,
            conditions,
            trigger,
            code,
            action: Action::default(),
        });
        Ok(())
    }

    fn condition_list(&mut self) -> Result<Vec<usize>> {
        let line = self.current_line();
        let end = line.find('>').ok_or_else(|| {
            self.fault(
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
                    return Err(self.fault(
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
            return Err(self.fault(
                empty,
                "a pattern is missing here",
                "put /, ^ and $ in double quotes for the characters",
            ));
        }
        self.take(parts.length);
        let tail = parts
            .tail
            .map(|tail| Pattern::in_file(self.text, tail))
            .or(parts.at_line_end.then(|| Pattern::new(r"\n")));
        Ok(Trigger::Match {
            at_line_start: parts.at_line_start,
            head: Pattern::in_file(self.text, parts.head),
            tail,
        })
    }

    fn read_actions(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let reader =
            Reader::new(self.conditions.iter().map(|declared| declared.name).collect(), &self.code);
        warnings.extend(reader.steering_hook().map(not_run));
        let (mut next, mut doubtful): (Option<Action>, _) = (None, Vec::new());
        for rule in self.rules.iter_mut().rev() {
            if c::tokens(rule.code).eq(["|"]) {
                let last = || {
                    Diagnostic::new("the last rule has | for its action")
                        .on_line(rule.line)
                        .help("| stands for the action of the next rule")
                };
                rule.action = next.clone().ok_or_else(last)?;
                continue;
            }
            let doubts;
            (rule.action, doubts) =
                reader.read(rule.code, matches!(rule.trigger, Trigger::End { .. }));
            if !doubts.is_empty() {
                let taken = rule
                    .action
                    .token
                    .as_ref()
                    .map_or("skips".to_owned(), |token| format!("returns {token}"));
                let begins = rule.action.begin.map_or(String::new(), |it| {
                    format!(" and begins {}", self.conditions[it].name)
                });
                let doubt = Diagnostic::new(format!(
                    "cannot follow the action: it {}",
                    doubts.join(", and it ")
                ))
                .on_line(rule.line);
                doubtful.push(doubt.help(format!(
                    "here it always {taken}{begins}; if that is wrong, give each outcome a rule with a plain `return NAME;`"
                )));
            }
            next = Some(rule.action.clone());
        }
        warnings.extend(doubtful.into_iter().rev());
        Ok(())
    }
}
