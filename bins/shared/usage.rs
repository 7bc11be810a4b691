//! What a filter says about its own flags: its help, and why a command line is refused.

use std::io;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, Command};
use statepipe_common::Diagnostic;

/// The lines of a terminal, less one for the next prompt.
const SCREEN: usize = 23;
/// The longest list of values that `-h` shows for a flag.
const MOST_VALUES: usize = 4;
/// Flags without a letter that `-h` keeps before any others.
const KEPT: [&str; 6] = ["syntax", "search", "explain", "scan", "trace", "check"];

/// Prints all the help for `--help`, and for `-h` as much as fits a screen.
pub fn print_help(mut command: Command) -> io::Result<()> {
    if std::env::args_os().any(|word| word == "--help") {
        return command.print_long_help();
    }
    let name = command.get_bin_name().unwrap_or(command.get_name()).to_owned();
    let mut brief = command
        .after_help(format!("`{name} --help` has all the options, and examples."))
        .disable_help_flag(true)
        .disable_version_flag(true)
        .mut_args(|flag| {
            let has_many_values =
                !flag.is_positional() && flag.get_possible_values().len() > MOST_VALUES;
            let flag = flag.help_heading(None);
            if has_many_values { flag.hide_possible_values(true) } else { flag }
        });

    // The rarest flags go first: those without a letter, and of these the last to be declared.
    let mut flags: Vec<Arg> =
        brief.get_arguments().filter(|it| !it.is_positional()).cloned().collect();
    flags.sort_by_key(|flag| (!KEPT.contains(&flag.get_id().as_str()), flag.get_short().is_none()));
    while brief.clone().render_help().to_string().lines().count() > SCREEN
        && let Some(last) = flags.pop()
    {
        brief = brief.mut_arg(last.get_id(), |flag| flag.hide(true));
    }
    brief.print_help()
}

/// Why the parser of `command` has refused the command line.
pub fn refusal(error: &clap::Error, command: &Command) -> Diagnostic {
    if error.kind() == ErrorKind::UnknownArgument
        && let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg)
        && let Some(advice) = counterpart(flag, command)
    {
        return Diagnostic::new(format!("unexpected argument '{flag}' found")).help(advice);
    }
    Diagnostic::new(error.to_string().trim_start_matches("error: ").trim_end())
}

/// What to write in place of a `flag` that other filters have.
fn counterpart(flag: &str, command: &Command) -> Option<&'static str> {
    let has = |long: &str| command.get_arguments().any(|own| own.get_long() == Some(long));
    Some(match flag {
        "-e" => "give the pattern to re2nfa as it is, and pipe that into the other filters",
        "--bytes" | "--words" | "--unit" | "--unicode" if has("unit") => {
            "for a file's labels, write --unit char, --unit byte or --unit symbol"
        }
        "--unit" | "--unicode" if has("bytes") => {
            "a pattern reads Unicode characters, unless --bytes or --words is given"
        }
        "--bytes" | "--words" | "--unit" if has("unicode") => {
            "a lex file reads bytes, unless --unicode is given"
        }
        "--bytes" | "--words" | "--unit" | "--unicode" => {
            "an automaton keeps the unit that it was made in: give --bytes or --words to re2nfa, --unit to faconv, or --unicode to lex2nfa"
        }
        _ => return None,
    })
}
