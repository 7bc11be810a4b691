//! `lex2nfa`: from the rules of a lex file to a scanner's NFA.

use clap::Parser;
use statepipe::{Filter, Source, Status, wording};
use statepipe_common::lex::{FindingKind, Lexer, Options};
use statepipe_common::{Result, Unit};

const EXAMPLES: &str = r#"Examples:
  printf '%%%%\nif IF\n[a-z]+ NAME\n.|\\n skip\n' > words.l
  lex2nfa --check words.l
  lex2nfa words.l | fasim --scan 'if iffy'
  lex2nfa words.l | nfa2dfa | dfamin | dfa2code --lang c"#;

/// Compile the rules of a lex file to a scanner's NFA
///
/// An action is a token name, skip, or C, of which return and BEGIN are followed. A rule with
/// another effect can be drawn and checked, but only lex2c gives its tokens.
#[derive(Parser)]
#[command(name = "lex2nfa", after_help = EXAMPLES)]
struct Args {
    /// The lex file; - is standard input
    #[arg(default_value = "-", value_hint = clap::ValueHint::FilePath)]
    file: Source,

    /// Read characters and not bytes, and allow \p{...}
    #[arg(long)]
    unicode: bool,

    /// Follow yy_push_state and yy_pop_state, as %option stack does
    #[arg(long)]
    stack: bool,

    /// Only report errors in the rules; exit 1 if one never matches or matches the empty word
    #[arg(long)]
    check: bool,
}

fn main() -> std::process::ExitCode {
    statepipe::main(run)
}

fn run(args: Args, filter: &Filter) -> Result<Status> {
    let mut options = Options::from(if args.unicode { Unit::Char } else { Unit::Byte });
    options.follows_stack = args.stack;
    let lexer = filter.parse_lex(&args.file, |text, warnings| {
        Lexer::parse(text, options, &filter.limits, warnings)
    })?;
    if !args.check {
        return filter.write_automaton(lexer.into_nfa());
    }
    let findings = lexer.check(&filter.limits)?;
    let is_sound = findings.iter().all(|finding| finding.kind == FindingKind::Unmatched);
    filter.report(|out| {
        for finding in &findings {
            writeln!(
                out,
                "{}",
                finding.diagnostic.clone().within(args.file.name()).worded(wording)
            )?;
        }
        Ok(())
    })?;
    Ok(is_sound.into())
}
