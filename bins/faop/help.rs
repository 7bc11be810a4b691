//! The help of one operation, or else the list of them all.

use clap::{Arg, ArgAction, Command};

use crate::EXAMPLES;
use crate::operation::Operation;

/// Narrows `command` to what concerns the operation on the command line.
pub fn focus(command: Command) -> Command {
    let Some(operation) = given_operation(&command) else {
        return command.mut_args(|flag| {
            let is_hidden = flag.is_hide_set()
                || is_particular(&flag)
                || flag.get_help_heading() == Some("Patterns");
            flag.hide(is_hidden)
        });
    };
    let name = operation.name();
    let operands = match operation {
        Operation::Binary(_) => " [FILE | -e PATTERN]...",
        Operation::Random => "",
        _ => " [FILE | -e PATTERN]",
    };
    let on_patterns = match operation {
        Operation::Random => "",
        _ => "\n\nA pattern takes the flags that `re2nfa --help` lists under Patterns.",
    };
    command
        .bin_name(format!("faop {name}"))
        .about(operation.description())
        .long_about(format!("{}{on_patterns}", operation.description()))
        .override_usage(format!("faop {name} [OPTIONS]{operands}"))
        .after_help(examples(operation))
        .mut_args(|flag| tailor(flag, operation))
}

/// The operation on the command line. Only the parser can tell it from the value of a flag.
fn given_operation(command: &Command) -> Option<Operation> {
    let help = Arg::new("help").short('h').long("help").action(ArgAction::SetTrue);
    let lenient = command.clone().ignore_errors(true).disable_help_flag(true).arg(help);
    lenient.try_get_matches().ok()?.get_one("operation").copied()
}

/// Whether only some operations have `flag`.
fn is_particular(flag: &Arg) -> bool {
    Operation::all()
        .any(|operation| operation.flags().contains(&flag.get_long().unwrap_or_default()))
}

/// Hides `flag` unless it says something about `operation`.
fn tailor(flag: Arg, operation: Operation) -> Arg {
    let long = flag.get_long().unwrap_or_default();
    let is_operand = ["files", "patterns"].contains(&flag.get_id().as_str());
    let is_about_patterns = flag.get_help_heading() == Some("Patterns")
        && !["alphabet", "bytes", "words"].contains(&long);
    let is_hidden = flag.is_hide_set()
        || flag.get_id() == "operation"
        || is_particular(&flag) && !operation.flags().contains(&long)
        || is_about_patterns
        || is_operand && operation == Operation::Random;
    flag.hide(is_hidden)
}

fn examples(operation: Operation) -> String {
    let call = format!("faop {} ", operation.name());
    let own: Vec<&str> = EXAMPLES.lines().filter(|line| line.contains(&call)).collect();
    match operation {
        _ if !own.is_empty() => format!("Examples:\n{}", own.join("\n")),
        Operation::Binary(_) => format!("Examples:\n  {call}-e 'a+b+' -e 'a|b|ab' | fagen -n 3"),
        _ => format!("Examples:\n  {call}-e 'ab+' | fagen -n 3"),
    }
}
