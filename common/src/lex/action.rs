//! What an action does: which token it returns, and which start condition it enters.

use hashbrown::HashSet;

use super::c;
use crate::automaton::Rule;
use crate::text::shorten;

/// What changes the course of a scanner in ways that an automaton cannot hold.
const UNFOLLOWABLE: [&str; 13] = [
    "REJECT",
    "yyless",
    "yymore",
    "yy_push_state",
    "yy_pop_state",
    "unput",
    "yyunput",
    "input",
    "yyinput",
    "yy_set_bol",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
];

/// Reads the actions of one file.
pub(super) struct Reader<'a> {
    conditions: Vec<&'a str>,
    follows_stack: bool,
    /// The file's own macros and functions, and those of them that steer the scanner.
    defined: HashSet<&'a str>,
    steering: HashSet<&'a str>,
    variables: HashSet<&'a str>,
}

/// Whether the token at `index` uses one of [`UNFOLLOWABLE`]. All but `REJECT` are called.
fn is_unfollowable(tokens: &[&str], index: usize) -> bool {
    UNFOLLOWABLE.contains(&tokens[index])
        && (tokens[index] == "REJECT" || tokens.get(index + 1) == Some(&"("))
}

/// The names that `code` declares as plain numbers that can change.
fn variables(code: &str) -> Vec<&str> {
    let tokens: Vec<&str> = ["", ""].into_iter().chain(c::tokens(code)).collect();
    let declares = |four: &&[&str]| {
        four[0] != "const"
            && ["int", "char", "short", "long", "unsigned"].contains(&four[1])
            && ["=", ";", ","].contains(&four[3])
    };
    tokens.windows(4).filter(declares).map(|four| four[2]).collect()
}

impl<'a> Reader<'a> {
    pub fn new(conditions: Vec<&'a str>, code: &[&'a str], follows_stack: bool) -> Self {
        let definitions: Vec<_> = code.iter().flat_map(|code| c::definitions(code)).collect();
        let mut steering = HashSet::new();
        // Twice, for a helper that uses one defined after it.
        for (name, is_macro, body) in definitions.iter().chain(&definitions) {
            let steers = |index: usize| {
                let token = body[index];
                is_unfollowable(body, index)
                    || token == "BEGIN"
                    || steering.contains(token)
                    || *is_macro && token == "return"
            };
            if (0..body.len()).any(steers) {
                steering.insert(*name);
            }
        }
        Self {
            conditions,
            follows_stack,
            defined: definitions.iter().map(|&(name, ..)| name).collect(),
            steering,
            variables: code.iter().flat_map(|code| variables(code)).collect(),
        }
    }

    /// A macro of the file that flex runs by itself, and that steers the scanner.
    pub fn steering_hook(&self) -> Option<&'static str> {
        ["YY_USER_INIT", "YY_USER_ACTION"].into_iter().find(|hook| self.steering.contains(hook))
    }

    fn condition(&self, written: &[&str], causes: &mut Vec<String>) -> Option<usize> {
        let name = written.concat();
        let found = self.conditions.iter().position(|&other| other == name || name == "0");
        if found.is_none() {
            let text = format!("begins `{name}`, which is not a start condition");
            causes.push(text);
        }
        found
    }

    /// The action that is taken for `code`, and the causes why it cannot be followed.
    pub fn read(&self, code: &str, at_end: bool) -> (Rule, Vec<String>) {
        let tokens: Vec<&str> = c::tokens(code).filter(|&token| token != "\n").collect();
        let mut action = Rule::default();
        let mut causes = Vec::new();
        match tokens[..] {
            ["skip" | "ECHO"] | ["skip", ";"] => return (action, causes),
            [name]
                if (c::is_name(name) || name.starts_with('\''))
                    && name != "REJECT"
                    && !self.steering.contains(name) =>
            {
                return (Rule { token: Some(name.to_owned()), ..action }, causes);
            }
            [name, ";"] | ["{", name, "}"]
                if c::is_name(name)
                    && !["ECHO", "REJECT", "break", "return"].contains(&name)
                    && !self.steering.contains(name) =>
            {
                causes.push(format!(
                    "is C that only names `{name}`, where a token would stand alone"
                ));
            }
            [.., last] if ![";", "}"].contains(&last) => {
                causes.push("is neither one token name nor a C statement".to_owned());
            }
            _ => {}
        }

        // For each open brace, whether what it holds runs for sure.
        let mut sure_blocks = Vec::new();
        let mut returns = 0;
        let mut jumps = false;
        for (index, &token) in tokens.iter().enumerate() {
            let opens_statement = index == 0 || matches!(tokens[index - 1], ";" | "{" | "}" | "%");
            let sure = opens_statement && !jumps && sure_blocks.last().is_none_or(|&sure| sure);
            let operand = || operand(&tokens[index + 1..]);
            let is_stack = matches!(token, "yy_push_state" | "yy_pop_state");
            match token {
                "{" => sure_blocks.push(sure),
                "}" => drop(sure_blocks.pop()),
                "goto" | "YY_BREAK" => jumps = true,
                "break" | "continue" => jumps |= sure_blocks.len() <= 1,
                "return" | "yyterminate" | "BEGIN" if !sure => {
                    causes.push(format!("has a {token} that depends on a condition"))
                }
                _ if is_stack && !self.follows_stack => {
                    causes.push(format!("uses {token}, which needs %option stack"))
                }
                _ if is_stack && !sure => {
                    causes.push(format!("has a {token} that depends on a condition"))
                }
                "yy_push_state" if at_end => {
                    causes.push("pushes a condition at the end of the input".to_owned());
                }
                _ if is_stack => {}
                _ if is_unfollowable(&tokens, index) => causes.push(format!("uses {token}")),
                _ if self.steering.contains(token) => {
                    causes.push(format!("uses {token}, which steers the scanner"))
                }
                _ => {}
            }
            match token {
                _ if returns > 0 && sure && (is_stack || token == "BEGIN") => {}
                "BEGIN" => action.begin = self.condition(operand(), &mut causes),
                "yy_push_state" if self.follows_stack && !at_end => {
                    action.push.push(action.begin);
                    let first = operand().split(|&token| token == ",").next().unwrap_or_default();
                    if !matches!(first, ["YY_START" | "YYSTATE"]) {
                        action.begin = self.condition(first, &mut causes);
                    }
                }
                "yy_pop_state" if self.follows_stack => {
                    action.pop += usize::from(action.push.is_empty());
                    action.begin = action.push.pop().flatten();
                }
                "return" | "yyterminate" => {
                    returns += 1;
                    action.token = token_name(
                        if token == "return" { operand() } else { &[] },
                        at_end,
                        &mut causes,
                    );
                }
                _ => {}
            }
        }
        let may_return = |pair: &&[&str]| {
            let is_used = pair[1] == "(" || pair[1] == ";" && pair[0].contains("RET");
            let is_macro = is_used && c::is_name(pair[0]) && !pair[0].contains(char::is_lowercase);
            is_macro
                && pair[0] != "BEGIN"
                && !pair[0].starts_with("YY")
                && !self.defined.contains(pair[0])
        };
        if let Some(call) = tokens.windows(2).find(may_return)
            && returns == 0
        {
            causes.push(format!(
                "uses the macro {}, which is defined elsewhere and may return",
                call[0]
            ));
        }
        if let Some(name) = action.token.as_deref() {
            let is_set = tokens.windows(2).any(|pair| pair == [name, "="] || pair == ["&", name]);
            if is_set || self.variables.contains(name) || variables(code).contains(&name) {
                causes.push(format!("returns the variable `{name}`"));
            }
        } else if at_end && returns > 0 {
            // The scanner has stopped, and no other condition gets its turn.
            action = Rule::default();
        }
        if returns > 1 {
            causes = vec!["has several returns".to_owned()];
        }

        (action, causes)
    }
}

/// The tokens up to the end of the statement, without brackets round them.
fn operand<'t>(rest: &'t [&'t str]) -> &'t [&'t str] {
    let mut operand =
        &rest[..rest.iter().position(|&token| token == ";" || token == "}").unwrap_or(rest.len())];
    while let ["(", inner @ .., ")"] = operand {
        operand = inner;
    }
    operand
}

fn token_name(value: &[&str], at_end: bool, causes: &mut Vec<String>) -> Option<String> {
    let name = shorten(&value.concat(), 200);
    let is_path = value.iter().all(|&part| c::is_name(part) || part == ":");
    match value {
        [] | ["0" | "YY_NULL"] => {
            if !at_end {
                causes.push("stops the scanner".to_owned());
            }
            return None;
        }
        [only]
            if only.starts_with('\'') || only.starts_with(|first: char| first.is_ascii_digit()) => {
        }
        _ if is_path => {}
        _ => causes.push(format!("returns `{name}`, which is not a name or a character")),
    }
    Some(name)
}
