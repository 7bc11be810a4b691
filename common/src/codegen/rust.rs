//! Rust.
//!
//! It has no `goto`, so direct code is a loop round a `match` on the state. A state with one way in
//! is written where that edge is taken, which spares most of the trips round the loop. The start
//! states stand before the loop, and the loops that many tokens end in, such as that of an
//! identifier, stand after it. So the common token takes no jump through a table but for its first byte.

use std::collections::BTreeSet;

use super::branches::{Branches, Test, literal, plan};
use super::names::Case;
use super::program::{Program, UNMATCHED};
use crate::automaton::{StateId, SymbolSet};
use crate::text::template::wrapped;

const BRACKETS: [&str; 2] = ["[", "]"];

/// How deeply states are written within each other.
const DEEPEST: usize = 8;

/// How many states may stand after the loop. Each needs a labelled block round it.
const MOST_EXITS: usize = 16;

pub(super) fn write(program: &Program, is_direct: bool) -> String {
    let mut template = program.template(is_direct, BRACKETS);
    let prefix = program.type_prefix();
    let (tokens, conditions) = program.identifiers(Case::Camel);
    let token = |kind: usize| format!("{prefix}TokenKind::{}", tokens[kind]);
    let condition = |index: usize| format!("{prefix}Condition::{}", conditions[index]);
    let option =
        |value: Option<String>| value.map_or("None".to_owned(), |value| format!("Some({value})"));

    // An iterator ends by itself, and needs no token for that.
    let kinds = || tokens.iter().zip(&program.tokens).skip(1);
    template.fill_lines("tokens", 4, kinds().map(|(kind, _)| format!("{kind},")));
    template.fill_lines(
        "names",
        12,
        kinds().map(|(kind, name)| format!("Self::{kind} => \"{}\",", name.escape_default())),
    );
    template.fill_lines("conditions", 4, conditions.iter().map(|name| format!("{name},")));
    template.fill("initial", if conditions.is_empty() { String::new() } else { condition(0) });
    let rules = program.rules.iter().enumerate().skip(1).map(|(number, (rule, kind))| {
        let lower = program.prefix.to_ascii_lowercase();
        let cut = rule.context.map(|it| {
            let otherwise = if program.may_be_empty(rule) {
                "if self.may_stay(start) { start } else { end }"
            } else {
                "end"
            };
            format!(
                "end = {lower}cut({}, {}, &input[..end], start, {otherwise}); ",
                it.head.0, it.tail.0
            )
        });
        let pop = (rule.pop > 0).then(|| {
            let unmatched =
                format!("self.at = end; return Some(self.token({}, start));", token(UNMATCHED));
            format!("if !self.pop({}) {{ {unmatched} }} ", rule.pop)
        });
        let pushes = rule.push.iter().map(|pushed| {
            format!("self.stack.push({}); ", pushed.map_or("self.condition".to_owned(), condition))
        });
        let begin = rule.begin.map(|index| format!("self.condition = {}; ", condition(index)));
        let (effects, value) = (
            cut.into_iter().chain(pop).chain(pushes).chain(begin).collect::<String>(),
            kind.map_or("continue".to_owned(), token),
        );
        if effects.is_empty() {
            format!("{number} => {value},")
        } else {
            format!("{number} => {{ {effects}{value} }}")
        }
    });
    template.fill_lines("rules", 16, rules);
    let mut entries = Vec::new();
    for (index, it) in program.conditions.iter().enumerate() {
        let name = condition(index);
        if it.line_start != it.start {
            let start = it.line_start.0;
            entries.push(format!(r"{name} if start == 0 || input[start - 1] == b'\n' => {start},"));
        }
        entries.push(format!("{name} => {},", it.start.0));
    }
    template.fill_lines("entries", 16, entries.into_iter());
    let end_rules = (program.conditions.iter().enumerate()).map(|(index, it)| {
        let next = match program.popping_end(index) {
            Some(rule) => {
                let next = rule.begin.map_or("self.condition".to_owned(), condition);
                format!("self.pop({}).then_some({next})", rule.pop)
            }
            None => option(program.after_end(index).map(condition)),
        };
        format!("{} => ({}, {next}),", condition(index), option(program.end_token(it).map(token)))
    });
    template.fill_lines("end_rules", 16, end_rules);

    if is_direct {
        let branches = plan(&program.table.dfa, &mut template, BRACKETS);
        template.switch("skips", branches.iter().any(|it| ascii_loop(it).is_some()));
        template.fill_lines(
            "states",
            0,
            Direct::new(program, &branches, &tokens).body().into_iter(),
        );
    }
    template.render(include_str!("templates/rust.txt"))
}

struct Direct<'a> {
    program: &'a Program,
    branches: &'a [Branches<'a>],
    tokens: &'a [String],
    ways_in: Vec<usize>,
    /// The states that need an arm of their own, and do not have it yet.
    wanted: BTreeSet<StateId>,
    has_arm: Vec<bool>,
    /// The states after the loop.
    exits: Vec<StateId>,
    lines: Vec<String>,
}

impl<'a> Direct<'a> {
    fn new(program: &'a Program, branches: &'a [Branches<'a>], tokens: &'a [String]) -> Self {
        let dfa = &program.table.dfa;
        let mut ways_in = vec![0; branches.len()];
        for to in branches.iter().flat_map(Branches::targets) {
            ways_in[to] += 1;
        }
        let is_exit = |&state: &StateId| {
            let it = &branches[state];
            ways_in[state] > 1 && it.repeat.is_some() && it.targets().next().is_none()
        };
        let mut exits: Vec<_> = dfa.states().filter(is_exit).collect();
        exits.sort_by_key(|&state| std::cmp::Reverse(ways_in[state]));
        exits.truncate(MOST_EXITS);
        let has_arm = vec![false; branches.len()];
        Self {
            program,
            branches,
            tokens,
            ways_in,
            wanted: BTreeSet::new(),
            has_arm,
            exits,
            lines: Vec::new(),
        }
    }

    fn body(mut self) -> Vec<String> {
        for exit in self.exits.clone().iter().rev() {
            self.lines.push(format!("    'state{}: {{", exit.0));
        }
        let roots: BTreeSet<_> = self.program.table.dfa.roots().collect();
        self.lines.push("        state = match state {".to_owned());
        for root in roots {
            if self.ways_in[root] == 0 {
                self.block(&root.0.to_string(), root, 0);
            } else {
                self.ways_in[root] += 1;
                self.wanted.insert(root);
            }
        }
        self.line(0, "other => other,");
        self.lines.push("        };\n        loop { state = match state {".to_owned());
        while let Some(state) = self.wanted.pop_first() {
            self.has_arm[state] = true;
            self.block(&state.0.to_string(), state, 0);
        }
        self.line(0, "_ => return last,");
        self.lines.push("        }}".to_owned());
        for exit in self.exits.clone() {
            self.lines.push("    }".to_owned());
            let statements = self.statements(exit).into_iter().chain(["return last;".to_owned()]);
            self.lines.extend(statements.map(|statement| format!("    {statement}")));
        }
        self.lines
    }

    fn line(&mut self, level: usize, text: &str) {
        self.lines.push(format!("{:indent$}{text}", "", indent = indent(level)));
    }

    /// An arm for `pattern` that does the work of `state`.
    fn block(&mut self, pattern: &str, state: StateId, level: usize) {
        let (branches, rule) = (&self.branches[state], self.program.rule(state));
        let is_leaf = branches.targets().next().is_none();
        if is_leaf && rule > 0 && branches.repeat.is_none() {
            let comment = self.comment(rule);
            return self.line(level, &format!("{pattern} => return ({rule}, at),{comment}"));
        }
        self.line(level, &format!("{pattern} => {{"));
        for statement in self.statements(state) {
            self.line(level + 1, &statement);
        }
        if is_leaf {
            self.line(level + 1, "return last;");
        } else {
            self.switch(branches, level + 1);
        }
        self.line(level, "}");
    }

    fn comment(&self, rule: usize) -> String {
        let name = self.program.caption(rule, self.tokens);
        name.map(|name| format!(" // {name}")).unwrap_or_default()
    }

    /// Those that run the loop of `state`, and note what it accepts.
    fn statements(&self, state: StateId) -> Vec<String> {
        let (branches, rule) = (&self.branches[state], self.program.rule(state));
        let lower = self.program.prefix.to_ascii_lowercase();
        let repeat = branches.repeat.map(|repeat| match (repeat, self.test(repeat, "input[at]")) {
            (Test::Not(byte), _) => format!("at = {lower}find({}, input, at);", literal(byte, "b")),
            // Many runs are empty, and one byte tells that sooner than eight do.
            (_, Some(test)) if let Some(ranges) = ascii_loop(branches) => {
                format!(
                    "if at < input.len() && {test} {{ at = {lower}skip({ranges}, input, at + 1); }}"
                )
            }
            (_, Some(test)) => format!("while at < input.len() && {test} {{ at += 1; }}"),
            (_, None) => "at = input.len();".to_owned(),
        });
        let accept = (rule > 0).then(|| format!("last = ({rule}, at);{}", self.comment(rule)));
        repeat.into_iter().chain(accept).collect()
    }

    fn switch(&mut self, branches: &Branches, level: usize) {
        self.line(level, "let Some(&byte) = input.get(at) else { return last };");
        self.line(level, "at += 1;");
        self.line(level, "match byte {");
        for &(set, to) in &branches.cases {
            self.edge(&pattern(set, level + 1), to, level + 1);
        }
        if let Some((test, to)) = branches.last {
            let guard =
                self.test(test, "byte").map_or("_".to_owned(), |test| format!("_ if {test}"));
            self.edge(&guard, to, level + 1);
        }
        if !matches!(branches.last, Some((Test::Any, _))) {
            self.line(level + 1, "_ => return last,");
        }
        self.line(level, "}");
    }

    fn edge(&mut self, pattern: &str, to: StateId, level: usize) {
        if self.exits.contains(&to) {
            return self.line(level, &format!("{pattern} => break 'state{},", to.0));
        }
        let is_leaf = self.branches[to].targets().next().is_none();
        if is_leaf || self.ways_in[to] == 1 && level < 2 * DEEPEST {
            return self.block(pattern, to, level);
        }
        if !self.has_arm[to] {
            self.wanted.insert(to);
        }
        self.line(level, &format!("{pattern} => {},", to.0));
    }

    /// `None` is for a test that cannot fail.
    fn test(&self, test: Test, byte: &str) -> Option<String> {
        let prefix = self.program.prefix.to_ascii_uppercase();
        Some(match test {
            Test::Any => return None,
            Test::Is(only) => format!("{byte} == {}", literal(only, "b")),
            Test::Not(only) => format!("{byte} != {}", literal(only, "b")),
            Test::Range(low, high) => {
                format!("matches!({byte}, {}..={})", literal(low, "b"), literal(high, "b"))
            }
            Test::Member { row, bit } => {
                format!("{prefix}SETS[{row}][usize::from({byte})] & {bit} != 0")
            }
        })
    }
}

/// The first arguments of `skip`, if it can run the loop.
fn ascii_loop(branches: &Branches) -> Option<String> {
    let (ranges, is_inside) = branches.wide_loop()?;
    let mut pairs = ranges
        .map(|(low, high)| format!("({}, {})", literal(low, "b"), literal(high, "b")))
        .to_vec();
    pairs.sort();
    pairs.dedup();
    ranges
        .iter()
        .all(|range| range.1 < 0x80)
        .then(|| format!("{is_inside}, [{}]", pairs.join(", ")))
}

fn indent(level: usize) -> usize {
    4 * (level + 3)
}

fn pattern(set: &SymbolSet, level: usize) -> String {
    let range = |&(low, high): &(u32, u32)| match low == high {
        true => literal(low, "b"),
        false => format!("{}..={}", literal(low, "b"), literal(high, "b")),
    };
    wrapped(set.ranges().iter().map(range), " | ", indent(level))
}
