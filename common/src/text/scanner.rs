//! A scanner's rules as JSON, which the JSON format and DOT both carry.

use serde::{Deserialize, Serialize};

use crate::automaton::{
    Condition, Diagnostic, Nfa, Remedy, Result, Rule, RuleId, Scanner, StateId, TrailingContext,
    hint,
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
    pop: Option<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    push: Vec<Option<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    begin: Option<String>,
    /// The starts of the head and of the tail.
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unfollowed: Option<String>,
    accept: Vec<usize>,
}

fn error(what: String) -> Diagnostic {
    Diagnostic::new(format!("in the scanner, {what}"))
        .help(hint!["fix it, or make the scanner again with ", Remedy::ReadLex])
}

impl ScannerJson {
    pub fn of(nfa: &Nfa) -> Option<Self> {
        let scanner = nfa.scanner.as_ref()?;
        let condition = |condition: &Condition| ConditionJson {
            name: condition.name.clone(),
            start: condition.start.index(),
            line_start: (condition.line_start != condition.start)
                .then(|| condition.line_start.index()),
            end_rule: condition.end_rule.map(RuleId::index),
        };
        let name = |condition: usize| scanner.conditions[condition].name.clone();
        let rule = |rule: &Rule| RuleJson {
            token: rule.token.clone(),
            pop: (rule.pop > 0).then_some(rule.pop as u32),
            push: rule.push.iter().map(|pushed| pushed.map(name)).collect(),
            begin: rule.begin.map(name),
            context: rule.context.map(|context| [context.head.index(), context.tail.index()]),
            unfollowed: rule.unfollowed.clone(),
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
        for condition in self.conditions {
            if let Some(rule) = condition.end_rule.filter(|&rule| rule >= self.rules.len()) {
                return error(format!("there is no rule {rule}")).fail();
            }
            let start = state(condition.start)?;
            let line_start = state(condition.line_start.unwrap_or(condition.start))?;
            conditions.push(Condition {
                name: condition.name,
                start,
                line_start,
                end_rule: condition.end_rule.map(RuleId::new),
            });
        }
        if conditions.first().is_none_or(|first| nfa.starts != [first.line_start]) {
            return error("the first condition does not begin in the one start state".to_owned())
                .fail();
        }

        let mut accepts = vec![None; nfa.state_count()];
        let mut rules = Vec::new();
        for rule in self.rules {
            for number in rule.accept {
                accepts[state(number)?].get_or_insert(RuleId::new(rules.len()));
            }
            let find = |name: String| {
                conditions
                    .iter()
                    .position(|condition| condition.name == name)
                    .ok_or_else(|| error(format!("there is no condition {name:?}")))
            };
            let named = |name: Option<String>| Ok(name.map(find).transpose()?);
            let context = match rule.context {
                Some([head, tail]) => {
                    Some(TrailingContext { head: state(head)?, tail: state(tail)? })
                }
                None => None,
            };
            let pop = rule.pop.unwrap_or(0) as usize;
            let push = rule.push.into_iter().map(named).collect::<Result<_>>()?;
            let begin = named(rule.begin)?;
            rules.push(Rule {
                token: rule.token,
                pop,
                push,
                begin,
                context,
                unfollowed: rule.unfollowed,
            });
        }
        let mut end_rules = conditions.iter().filter_map(|condition| condition.end_rule);
        if end_rules.any(|rule| !rules[rule.index()].push.is_empty()) {
            return error("a rule for the end of the input cannot push".to_owned()).fail();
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
        nfa.accepts = accepts;
        nfa.scanner = Some(Scanner { rules, conditions });
        Ok(())
    }
}
