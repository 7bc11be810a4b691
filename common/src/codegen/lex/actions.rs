//! The case of each rule: cutting its token, and running its action.
//!
//! A *cut* gives back the trailing context that a rule such as `a/b` has read.

use std::collections::BTreeSet;

use super::interface::counts_lines;
use super::lines::Lines;
use super::tables::{Form, Tables};
use crate::automaton::RuleId;
use crate::lex::{LexFile, Lexer, Shape};
use crate::text::template::Template;

/// `offsets` has the row of each state, and `entered` the numbers of the rules to which the states jump.
pub(super) fn fill(
    template: &mut Template,
    file: &LexFile,
    lexer: &Lexer,
    tables: &Tables,
    offsets: &[usize],
    entered: &BTreeSet<usize>,
    lines: &Lines,
) {
    let mut cases = Cases {
        file,
        tables,
        offsets,
        entered,
        out: String::new(),
        shared_cuts: Vec::new(),
        has_cuts: false,
    };
    let mut action = 0;
    for (index, (rule, source)) in file.rules.iter().zip(&lexer.sources).enumerate() {
        if rule.is_end() {
            cases.open_end(Some(RuleId::new(index)));
        } else {
            let cut = cases.cut(index, source.shape);
            let caption = format!("rule at line {}", rule.line);
            cases.open(tables.numbers[index], &cut, source.shape.may_have_line_feed, &caption);
        }
        if rule.shares_action() {
            cases.line(&format!("goto yy2c_action{action};"));
        } else {
            if index > 0 && file.rules[index - 1].shares_action() {
                cases.line(&format!("yy2c_action{action}:"));
                action += 1;
            }
            cases.line("{");
            cases.out += &lines.quote(&[rule.action]);
            cases.line("} YY_BREAK");
        }
        cases.out += &lines.quote(&rule.after);
    }
    cases.open(tables.default_number, "", true, "default rule");
    let is_jam = file.settings.is_off("default");
    cases.line(if is_jam {
        "YY_FATAL_ERROR(\"the scanner jammed: no rule takes the input\");"
    } else {
        "ECHO;"
    });
    cases.line("YY_BREAK");
    // Where every condition has its own rule, `yylex` need not be able to return a number.
    if tables.conditions.iter().any(|condition| condition.end_rule.is_none()) {
        cases.open_end(None);
        cases.line("yyterminate();");
    }
    template.switch("cuts", cases.has_cuts);
    template.switch("shared_cuts", !cases.shared_cuts.is_empty());
    template.fill_lines("shared_cuts", 12, cases.shared_cuts.into_iter());
    template.fill("actions", cases.out.trim_end());
    template.fill("prologue", lines.quote(&file.prologue));
}

struct Cases<'a> {
    file: &'a LexFile<'a>,
    tables: &'a Tables,
    offsets: &'a [usize],
    entered: &'a BTreeSet<usize>,
    out: String,
    /// A table takes the token in one place for all rules, which keeps the code small.
    shared_cuts: Vec<String>,
    has_cuts: bool,
}

impl Cases<'_> {
    fn line(&mut self, text: &str) {
        if !text.is_empty() {
            self.out.extend(["            ", text, "\n"]);
        }
    }

    /// The end of the input in condition `c` is case `-1 - c`.
    fn open_end(&mut self, rule: Option<RuleId>) {
        for (number, condition) in (1..).zip(&self.tables.conditions) {
            if condition.end_rule == rule {
                self.out += &format!("        case -{number}:\n");
            }
        }
    }

    fn open(&mut self, number: usize, cut: &str, may_have_line_feed: bool, caption: &str) {
        let label = if self.entered.contains(&number) {
            format!(" yy2c_rule{number}:")
        } else {
            String::new()
        };
        self.out += &format!("        case {number}:{label}\n");
        if self.tables.form == Form::Direct {
            if self.tables.rejects {
                self.line("yy2c_matched = (int)(yy_cp - yy_bp);");
            }
            self.line(cut);
            self.line(&format!("YY2C_TAKE({number})"));
        } else if !cut.is_empty() {
            self.shared_cuts.push(format!("case {number}: {cut} break;"));
        }
        let settings = &self.file.settings;
        if may_have_line_feed && counts_lines(settings) {
            let pass = if settings.is_on("reentrant") { ", yyscanner" } else { "" };
            self.line(&format!("yy2c_count_lines(yy_bp, yy_cp, 1{pass});"));
        }
        if settings.is_on("debug") {
            self.line(&format!(
                r#"if (yy_flex_debug) fprintf(stderr, "--accepting {caption} (\"%s\")\n", yytext);"#
            ));
        }
        self.line("YY_USER_ACTION");
    }

    /// The statement that gives back a trailing context.
    fn cut(&mut self, rule: usize, shape: Shape) -> String {
        match (self.tables.contexts[rule], shape.head_length, shape.tail_length) {
            (None, ..) => String::new(),
            (_, Some(head), _) => format!("yy_cp = yy_bp + {head};"),
            (_, _, Some(tail)) => format!("yy_cp -= {tail};"),
            (Some(context), ..) => {
                self.has_cuts = true;
                let [head, tail] = [context.head, context.tail].map(|start| self.offsets[start]);
                format!("yy_cp = yy2c_cut({head}, {tail}, yy_bp, yy_cp);")
            }
        }
    }
}
