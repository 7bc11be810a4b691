//! What an action does: which token it returns, and which start condition it enters.

use hashbrown::HashSet;

use super::c;
use crate::text::shorten;

#[derive(Clone, Debug, Default)]
pub(super) struct Action {
    pub token: Option<String>,
    pub begin: Option<usize>,
}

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
    /// The file's own macros and functions, and those of them that steer the scanner.
    defined: HashSet<&'a str>,
    steering: HashSet<&'a str>,
}

/// Whether the token at `index` uses one of [`UNFOLLOWABLE`]. All but `REJECT` are called.
fn is_unfollowable(tokens: &[&str], index: usize) -> bool {
    UNFOLLOWABLE.contains(&tokens[index])
        && (tokens[index] == "REJECT" || tokens.get(index + 1) == Some(&"("))
}

impl<'a> Reader<'a> {
    pub fn new(conditions: Vec<&'a str>, code: &[&'a str]) -> Self {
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
        Self { conditions, defined: definitions.iter().map(|it| it.0).collect(), steering }
    }

    /// A macro of the file that flex runs by itself, and that steers the scanner.
    pub fn steering_hook(&self) -> Option<&'static str> {
        ["YY_USER_INIT", "YY_USER_ACTION"].into_iter().find(|hook| self.steering.contains(hook))
    }

    /// The action that is taken for `code`, and what could not be followed in it.
    pub fn read(&self, code: &str, at_end: bool) -> (Action, Vec<String>) {
        let tokens: Vec<&str> = c::tokens(code).filter(|&token| token != "\n").collect();
        let (mut action, mut doubts) = (Action::default(), Vec::new());
        match tokens[..] {
            ["skip" | "ECHO"] | ["skip", ";"] => return (action, doubts),
            [name]
                if (c::is_name(name) || name.starts_with('\''))
                    && name != "REJECT"
                    && !self.steering.contains(name) =>
            {
                return (Action { token: Some(name.to_owned()), begin: None }, doubts);
            }
            [name, ";"]
                if c::is_name(name)
                    && !["ECHO", "REJECT", "break", "return"].contains(&name)
                    && !self.steering.contains(name) =>
            {
                doubts.push(format!(
                    "is the C statement `{name};`, where a token would have no semicolon"
                ));
            }
            [.., last] if ![";", "}"].contains(&last) => {
                doubts.push("is neither one token name nor a C statement".to_owned());
            }
            _ => {}
        }

        // For each open brace, whether what it holds runs for sure.
        let (mut sure_blocks, mut returns, mut jumps) = (Vec::new(), 0, false);
        for (index, &token) in tokens.iter().enumerate() {
            let opens_statement = index == 0 || matches!(tokens[index - 1], ";" | "{" | "}" | "%");
            let sure = opens_statement && !jumps && sure_blocks.last().is_none_or(|&sure| sure);
            let operand = || operand(&tokens[index + 1..]);
            match token {
                "{" => sure_blocks.push(sure),
                "}" => drop(sure_blocks.pop()),
                "goto" | "YY_BREAK" => jumps = true,
                "break" | "continue" => jumps |= sure_blocks.len() <= 1,
                "return" | "yyterminate" | "BEGIN" if !sure => {
                    doubts.push(format!("has a {token} that depends on a condition"))
                }
                _ if is_unfollowable(&tokens, index) => doubts.push(format!("uses {token}")),
                _ if self.steering.contains(token) => {
                    doubts.push(format!("uses {token}, which steers the scanner"))
                }
                _ => {}
            }
            match token {
                "BEGIN" if returns == 0 || !sure => {
                    let name = operand().concat();
                    action.begin = if name == "0" {
                        Some(0)
                    } else {
                        self.conditions.iter().position(|&other| other == name)
                    };
                    if action.begin.is_none() {
                        doubts.push(format!("begins `{name}`, which is not a start condition"));
                    }
                }
                "return" | "yyterminate" => {
                    returns += 1;
                    action.token = token_name(
                        if token == "return" { operand() } else { &[] },
                        at_end,
                        &mut doubts,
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
            doubts.push(format!(
                "uses the macro {}, which is defined elsewhere and may return",
                call[0]
            ));
        }
        if returns > 1 {
            doubts = vec!["has several returns".to_owned()];
        }
        doubts.dedup();
        (action, doubts)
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

fn token_name(value: &[&str], at_end: bool, doubts: &mut Vec<String>) -> Option<String> {
    let name = shorten(&value.concat(), 200);
    let is_path = value.iter().all(|&part| c::is_name(part) || part == ":");
    match value {
        [] | ["0" | "YY_NULL"] => {
            if !at_end {
                doubts.push("stops the scanner".to_owned());
            }
            return None;
        }
        [only]
            if only.starts_with('\'') || only.starts_with(|first: char| first.is_ascii_digit()) => {
        }
        _ if is_path => {}
        _ => doubts.push(format!("returns `{name}`, which is not a name or a character")),
    }
    Some(name)
}
