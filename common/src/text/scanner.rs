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
        let name = |condition: usize| scanner.conditions[condition].name.clone();
        let rule = |it: &Rule| RuleJson {
            token: it.token.clone(),
            pop: (it.pop > 0).then_some(it.pop as u32),
            push: it.push.iter().map(|pushed| pushed.map(name)).collect(),
            begin: it.begin.map(name),
            context: it.context.map(|it| [it.head.index(), it.tail.index()]),
            unfollowed: it.unfollowed.clone(),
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
            let find = |name: String| {
                conditions
                    .iter()
                    .position(|it| it.name == name)
                    .ok_or_else(|| error(format!("there is no condition {name:?}")))
            };
            let named = |name: Option<String>| Ok(name.map(find).transpose()?);
            let context = match it.context {
                Some([head, tail]) => Some(Context { head: state(head)?, tail: state(tail)? }),
                None => None,
            };
            let pop = it.pop.unwrap_or(0) as usize;
            let push = it.push.into_iter().map(named).collect::<Result<_>>()?;
            let begin = named(it.begin)?;
            rules.push(Rule {
                token: it.token,
                pop,
                push,
                begin,
                context,
                unfollowed: it.unfollowed,
            });
        }
        if conditions.iter().flat_map(|it| it.end_rule).any(|it| !rules[it.index()].push.is_empty())
        {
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
        (nfa.accepts, nfa.scanner) = (accepts, Some(Scanner { rules, conditions }));
        Ok(())
    }
}
