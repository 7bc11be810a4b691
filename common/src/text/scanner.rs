//! A scanner's rules as JSON, which the JSON format and DOT both carry.

use serde::{Deserialize, Serialize};

use crate::automaton::{
    Condition, Context, Diagnostic, Nfa, Result, Rule, RuleId, Scanner, StateId,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScannerJson {
    pub conditions: Vec<ConditionJson>,
    pub rules: Vec<RuleJson>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ConditionJson {
    name: String,
    start: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    line_start: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_rule: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RuleJson {
    token: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    begin: Option<String>,
    /// The starts of the head and of the tail.
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<[usize; 2]>,
    accept: Vec<usize>,
}

fn error(what: String) -> Diagnostic {
    Diagnostic::new(format!("in the scanner, {what}"))
        .help("fix it, or make the scanner again with lex2nfa")
}

impl ScannerJson {
    pub fn of(nfa: &Nfa) -> Option<Self> {
        let scanner = nfa.scanner.as_ref()?;
        let condition = |it: &Condition| ConditionJson {
            name: it.name.clone(),
            start: it.start.index(),
            line_start: (it.line_start != it.start).then(|| it.line_start.index()),
            end_rule: it.end_rule.map(RuleId::index),
        };
        let rule = |it: &Rule| RuleJson {
            token: it.token.clone(),
            begin: it.begin.map(|condition| scanner.conditions[condition].name.clone()),
            context: it.context.map(|it| [it.head.index(), it.tail.index()]),
            accept: Vec::new(),
        };
        let mut rules: Vec<RuleJson> = scanner.rules.iter().map(rule).collect();
        for (state, rule) in nfa.accepts.iter().enumerate() {
            if let Some(rule) = rule {
                rules[rule.index()].accept.push(state);
            }
        }
        Some(Self { conditions: scanner.conditions.iter().map(condition).collect(), rules })
    }

    /// The number of the state where scanning begins.
    pub fn start(&self) -> Option<usize> {
        self.conditions.first().map(|first| first.line_start.unwrap_or(first.start))
    }

    /// Makes `nfa` a scanner. `find` gives the state for a number.
    pub fn attach(self, nfa: &mut Nfa, find: impl Fn(usize) -> Option<StateId>) -> Result<()> {
        let state =
            |number| find(number).ok_or_else(|| error(format!("there is no state {number}")));
        let mut conditions = Vec::new();
        for it in self.conditions {
            if let Some(rule) = it.end_rule.filter(|&rule| rule >= self.rules.len()) {
                return error(format!("there is no rule {rule}")).fail();
            }
            let (start, line_start) = (state(it.start)?, state(it.line_start.unwrap_or(it.start))?);
            conditions.push(Condition {
                name: it.name,
                start,
                line_start,
                end_rule: it.end_rule.map(RuleId::new),
            });
        }
        if conditions.first().is_none_or(|first| nfa.starts != [first.line_start]) {
            return error("the first condition does not begin in the one start state".to_owned())
                .fail();
        }

        let (mut accepts, mut rules) = (vec![None; nfa.state_count()], Vec::new());
        for it in self.rules {
            for number in it.accept {
                accepts[state(number)?].get_or_insert(RuleId::new(rules.len()));
            }
            let named = |name: String| {
                conditions
                    .iter()
                    .position(|it| it.name == name)
                    .ok_or_else(|| error(format!("there is no condition {name:?}")))
            };
            let context = match it.context {
                Some([head, tail]) => Some(Context { head: state(head)?, tail: state(tail)? }),
                None => None,
            };
            rules.push(Rule { token: it.token, begin: it.begin.map(named).transpose()?, context });
        }
        if let Some(odd) =
            nfa.states().find(|&state| nfa.is_accepting(state) != accepts[state].is_some())
        {
            return error(format!(
                "state {} must have a rule if and only if it accepts",
                odd.index()
            ))
            .fail();
        }
        (nfa.accepts, nfa.scanner) = (accepts, Some(Scanner { rules, conditions }));
        Ok(())
    }
}
