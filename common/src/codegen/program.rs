//! What the code says in every language.

use hashbrown::HashMap;

use super::Options;
use super::names::Case;
use crate::automaton::{Condition, Diagnostic, Result, Rule, RuleId, StateId, Unit};
use crate::run::ByteTable;
use crate::run::shown_name;
use crate::text::template::{Template, wrapped};

/// The kinds of token that every scanner has, before its own.
const BUILT_IN: [&str; 2] = ["END_OF_INPUT", "UNMATCHED"];
pub(super) const UNMATCHED: usize = 1;

/// In the code, rules count from 1. Rule 0 stands for no match, and has the token `UNMATCHED`.
pub(super) struct Program {
    pub table: ByteTable,
    /// The name of each kind of token, as it is printed.
    pub tokens: Vec<String>,
    /// Each rule, with its kind of token.
    pub rules: Vec<(Rule, Option<usize>)>,
    pub conditions: Vec<Condition>,
    /// Empty, or an identifier and an underscore.
    pub prefix: String,
    unit: Unit,
    main: bool,
    positions: bool,
}

impl Program {
    pub fn new(table: ByteTable, unit: Unit, options: &Options) -> Result<Self> {
        let mut tokens = BUILT_IN.map(str::to_owned).to_vec();
        let mut rules = vec![(Rule::default(), Some(UNMATCHED))];
        let mut kinds = HashMap::new();
        for rule in table.dfa.scanner.iter().flat_map(|scanner| &scanner.rules) {
            let kind = rule.token.as_ref().map(|name| {
                *kinds.entry(name).or_insert_with(|| {
                    tokens.push(shown_name(name));
                    tokens.len() - 1
                })
            });
            rules.push((rule.clone(), kind));
        }
        drop(kinds);
        let conditions =
            table.dfa.scanner.iter().flat_map(|scanner| scanner.conditions.clone()).collect();
        let prefix = checked_prefix(options.prefix.as_deref().unwrap_or_default())?;
        Ok(Self {
            table,
            tokens,
            rules,
            conditions,
            prefix,
            unit,
            main: options.main,
            positions: options.positions,
        })
    }

    /// The prefix as the names of types have it.
    pub fn type_prefix(&self) -> String {
        match self.prefix.as_str() {
            "" => String::new(),
            prefix => Case::Camel.of(prefix).replace('_', ""),
        }
    }

    /// The rule that `state` accepts, or 0.
    pub fn rule(&self, state: StateId) -> usize {
        RuleId::code(self.table.dfa.accepts[state]) as usize
    }

    /// What a comment calls `rule`, given the identifiers of the `tokens`. A plain DFA has no names.
    pub fn caption<'a>(&self, rule: usize, tokens: &'a [String]) -> Option<&'a str> {
        self.rules.get(rule).map(|(_, kind)| kind.map_or("skip", |kind| &tokens[kind]))
    }

    /// The kind of token for the end of the input in `condition`.
    pub fn end_token(&self, condition: &Condition) -> Option<usize> {
        self.rules[condition.end_rule?.index() + 1].1
    }

    /// The condition whose end rule comes next.
    pub fn after_end(&self, condition: usize) -> Option<usize> {
        self.table.dfa.scanner.as_ref()?.after_end(condition)
    }

    /// The rule for the end of the input in `condition`, if it pops.
    pub fn popping_end(&self, condition: usize) -> Option<&Rule> {
        self.table.dfa.scanner.as_ref()?.end_rule(condition).filter(|rule| rule.pop > 0)
    }

    /// Whether the token of `rule` may be empty, since it leads to another condition.
    pub fn may_be_empty(&self, rule: &Rule) -> bool {
        rule.changes_condition()
            && rule.context.is_some_and(|it| self.table.dfa.is_accepting(it.head))
    }

    /// The identifiers of the kinds of token, and of the start conditions.
    pub fn identifiers(&self, case: Case) -> (Vec<String>, Vec<String>) {
        let conditions = self.conditions.iter().map(|condition| condition.name.as_str());
        (case.distinct(self.tokens.iter().map(String::as_str)), case.distinct(conditions))
    }

    /// A template with all that is the same in every language, but for the brackets round a row.
    pub fn template(&self, is_direct: bool, [open, close]: [&str; 2]) -> Template {
        let mut template = Template::default();
        let dfa = &self.table.dfa;
        let conditions = || self.conditions.iter();
        template.switch("direct", is_direct);
        template.switch("main", self.main);
        template.switch("positions", self.positions);
        template.switch("empty", self.rules.iter().any(|(rule, _)| self.may_be_empty(rule)));
        template.fill("condition_count", self.conditions.len());
        template.switch("scanner", dfa.is_scanner());
        template.switch("chars", self.unit == Unit::Char);
        template.switch(
            "nullable",
            conditions().any(|it| dfa.is_accepting(it.start) || dfa.is_accepting(it.line_start)),
        );
        let has_contexts = self.rules.iter().any(|(rule, _)| rule.context.is_some());
        template.switch("contexts", has_contexts);
        // With `longest` inlined, a compiler jumps from each state straight to its rule's case.
        template.switch("inline", !has_contexts);
        template.switch("end_rules", conditions().any(|it| self.end_token(it).is_some()));
        template.switch("stack", self.rules.iter().any(|(rule, _)| rule.uses_stack()));
        template.switch("pops", self.rules.iter().any(|(rule, _)| rule.pop > 0));
        template.switch("pushes", self.rules.iter().any(|(rule, _)| !rule.push.is_empty()));

        template.fill("Prefix", self.type_prefix());
        template.fill("PREFIX", self.prefix.to_ascii_uppercase());
        template.fill("prefix", self.prefix.to_ascii_lowercase());
        template.fill("start", dfa.start().index());
        template.fill("state_count", dfa.state_count());
        if !is_direct {
            let dead = dfa.state_count();
            let row = |state| {
                let targets = self.table.row(state).iter().map(|to| to.index().min(dead));
                format!("{open}{}{close},", wrapped(targets, ", ", 4 + open.len()))
            };
            template.fill("width", self.table.width);
            template.fill("columns", wrapped(self.table.columns, ", ", 4));
            template.fill("accepts", wrapped(dfa.states().map(|state| self.rule(state)), ", ", 4));
            template.fill_lines("rows", 4, dfa.states().map(row));
            template.fill("state_bits", bits(dead));
            template.fill("rule_bits", bits(self.rules.len()));
        }
        template
    }
}

/// The width of the smallest unsigned integer that holds `greatest`.
pub(super) fn bits(greatest: usize) -> u32 {
    (usize::BITS - greatest.leading_zeros()).next_power_of_two().max(8)
}

fn checked_prefix(text: &str) -> Result<String> {
    let is_identifier = text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        && !text.contains("__");
    match text {
        "" => Ok(String::new()),
        _ if is_identifier => Ok(format!("{}_", text.trim_end_matches('_'))),
        _ => Diagnostic::new(format!("the prefix {text:?} is not an identifier"))
            .help("begin with a letter, and use only ASCII letters, digits and single underscores")
            .fail(),
    }
}
