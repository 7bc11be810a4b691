//! `lex2c`: from a lex file to a C scanner, in place of flex.

use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches, Parser};
use statepipe::{Filter, Source, Status};
use statepipe_common::codegen::lex::Request;
use statepipe_common::{Diagnostic, Result};

const EXAMPLES: &str = r#"Examples:
  printf '%%option main\n%%%%\n[0-9]+ printf("<%%s>", yytext);\n' > mark.l
  lex2c mark.l && cc lex.yy.c -o mark && echo 'route 66' | ./mark
  lex2c -P mark --header-file=mark.h -o mark.c mark.l"#;

/// Build systems take the number after the program's name for the version of flex.
const VERSION: &str =
    concat!("2.6.4 (the flex interface, by statepipe ", env!("CARGO_PKG_VERSION"), ")");

/// A link may give this program the name `flex` or `lex`.
fn invoked_name() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_stem().map_or("lex2c".into(), |name| name.to_string_lossy().into_owned())
}

/// Write a C scanner with a lex file's own code in it, as flex does
///
/// It writes lex.yy.c, unless -o or -t is given. Each %option is also a long flag. The scanner is
/// as fast as it can be, unless -C asks for a small one.
#[derive(Parser)]
#[command(name = "lex2c", after_help = EXAMPLES, infer_long_args = true)]
#[command(display_name = invoked_name(), version = VERSION)]
struct Args {
    /// The lex file; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = clap::ValueHint::FilePath)]
    files: Vec<Source>,

    /// Define a macro at the top of the scanner
    #[arg(short = 'D', value_name = "NAME[=TEXT]")]
    macros: Vec<String>,

    #[command(flatten)]
    options: Options,
}

/// The flags that stand for a `%option`. Those without a help are not listed.
const FLAGS: [(Option<char>, &str, &str); 26] = [
    (Some('t'), "stdout", "Write the scanner to standard output"),
    (Some('i'), "case-insensitive", "Let letters match in either case"),
    (Some('s'), "nodefault", "Stop at input that no rule takes, and do not echo it"),
    (Some('d'), "debug", "Let the scanner print each match"),
    (Some('L'), "noline", "Write no #line"),
    (Some('I'), "interactive", "Read a pipe by the line, as a terminal is"),
    (Some('B'), "batch", "The opposite of -I"),
    (Some('R'), "reentrant", "Keep the scanner's state in an object"),
    (Some('w'), "nowarn", "Print no warnings"),
    (Some('v'), "verbose", "Print the sizes of the scanner on standard error"),
    (None, "yylineno", "Count lines in yylineno"),
    (None, "bison-bridge", "Let yylex take a pointer to yylval"),
    (None, "bison-locations", "Let yylex take a pointer to yylloc too"),
    (None, "unicode", "Match characters in UTF-8 and not bytes, and allow \\p{...}"),
    (Some('C'), "ecs", "Write a small scanner with compressed tables, as -Ce, -Cm and -Cem do"),
    (Some('b'), "backup", "Write the words after which the scanner backs up to lex.backup"),
    (Some('X'), "posix-compat", "Let ab{3} mean ababab, as does the variable POSIXLY_CORRECT"),
    (
        Some('l'),
        "lex-compat",
        "The same with %array and --yylineno, and no brackets round a {NAME}",
    ),
    (Some('m'), "meta-ecs", ""),
    (Some('+'), "c++", ""),
    (Some('7'), "7bit", ""),
    (Some('8'), "8bit", ""),
    (Some('f'), "full", ""),
    (Some('F'), "fast", ""),
    (Some('p'), "perf-report", ""),
    (Some('T'), "trace", ""),
];

/// More of them, each also with `no` in front.
const SWITCHES: &str = "align always-interactive array ansi-definitions ansi-prototypes caseful caseless \
    case-sensitive hex main never-interactive pointer read reject stack stdinit unistd \
    yymore yywrap";

/// The opposites of some in [`FLAGS`].
const OPPOSITES: [&str; 11] = [
    "default",
    "noecs",
    "nometa-ecs",
    "line",
    "warn",
    "nodebug",
    "nointeractive",
    "noreentrant",
    "nostdout",
    "noverbose",
    "noyylineno",
];

/// The other letters of `-Cem` and its kin, and two that POSIX keeps for old scripts.
const IDLE: [&str; 5] = ["a", "e", "r", "c", "n"];

const VALUES: [(Option<char>, &str, &str, &str); 7] = [
    (Some('P'), "prefix", "NAME", "Begin the external names with NAME, and not with yy"),
    (None, "header-file", "FILE", "Write the declarations to FILE too"),
    (None, "outfile", "FILE", ""),
    (None, "extra-type", "TYPE", ""),
    (None, "backup-file", "FILE", ""),
    (None, "tables-file", "FILE", ""),
    (None, "yyclass", "NAME", ""),
];

/// Names and values as `%option` takes them, in the order given.
struct Options(Vec<(String, Option<String>)>);

fn option_flags() -> Vec<Arg> {
    let flag =
        |name: String| Arg::new(name.clone()).long(name).action(ArgAction::SetTrue).hide(true);
    let mut flags = Vec::new();
    for (short, name, value, help) in VALUES {
        let takes_value = flag(name.to_owned()).action(ArgAction::Set).value_name(value);
        flags.push(takes_value.short(short).help(help).hide(help.is_empty()));
    }
    for (short, name, help) in FLAGS {
        flags.push(flag(name.to_owned()).short(short).help(help).hide(help.is_empty()));
    }
    flags.extend(SWITCHES.split_whitespace().chain(OPPOSITES).map(|name| flag(name.to_owned())));
    flags.extend(
        SWITCHES
            .split_whitespace()
            .chain(Request::FUNCTIONS.iter().copied())
            .map(|name| flag(format!("no{name}"))),
    );
    flags
}

impl clap::Args for Options {
    fn augment_args(command: Command) -> Command {
        let idle = |name: &'static str| {
            Arg::new(name).short(name.chars().next()).action(ArgAction::SetTrue).hide(true)
        };
        command.args(option_flags()).args(IDLE.map(idle))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let mut given = Vec::new();
        for flag in option_flags() {
            let name = flag.get_id().as_str();
            if matches.value_source(name) == Some(clap::parser::ValueSource::CommandLine) {
                let value = matches.try_get_one::<String>(name).ok().flatten().cloned();
                given.push((matches.index_of(name), (name.to_owned(), value)));
            }
        }
        given.sort();
        Ok(Self(given.into_iter().map(|(_, option)| option).collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let [file] = &args.files[..] else {
        let note = Diagnostic::new("only one lex file is read");
        return note.help("join them, as in `cat a.l b.l | lex2c`").fail();
    };
    let (source, output) = (file.name(), filter.output_path().map(Path::to_string_lossy));
    let mut options: Vec<_> =
        args.options.0.iter().map(|(name, value)| (name.as_str(), value.as_deref())).collect();
    if std::env::var_os("POSIXLY_CORRECT").is_some() {
        options.insert(0, ("posix-compat", None));
    }
    if let Some(path) = &output {
        options.push(("outfile", Some(path)));
    }
    let request = Request { source: &source, options, macros: &args.macros };
    let scanner =
        filter.parse_lex(file, |text, warnings| request.write(text, &filter.limits, warnings))?;
    if let Some(summary) = &scanner.summary {
        eprintln!("{summary}");
    }
    for (path, text) in scanner.header.iter().chain(&scanner.backup) {
        filter.write_to(Some(Path::new(path)), |out| Ok(out.write_all(text)?))?;
    }
    // The options hold a name as text, which that of a file need not be.
    let path = scanner.path.as_deref().map(|path| match filter.output_path() {
        Some(given) if output.as_deref() == Some(path) => given,
        _ => Path::new(path),
    });
    filter.write_to(path, |out| Ok(out.write_all(&scanner.code)?))?;
    Ok(Status::Yes)
}
