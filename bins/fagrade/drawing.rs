//! DOT, which `dot2fa` reads, so that only that program has the licence of its parser.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use statepipe::Status;
use statepipe_common::formats::{ReadOptions, json};
use statepipe_common::{Automaton, Diagnostic, Limits, Result};

/// `symbols` are those of the exercise. An `Error::Io` says that `dot2fa` is missing or broken.
pub fn read(
    text: &str,
    options: &ReadOptions,
    symbols: Option<&str>,
    limits: &Limits,
) -> Result<Automaton> {
    let beside = std::env::current_exe()
        .map(|own| own.with_file_name(format!("dot2fa{}", std::env::consts::EXE_SUFFIX)));
    let mut command =
        Command::new(beside.ok().filter(|it| it.is_file()).unwrap_or("dot2fa".into()));
    command.arg(format!("--max-states={}", limits.max_states));
    command.arg(format!("--max-memory={}", limits.max_memory));
    command.args(options.unit.map(|unit| format!("--unit={unit}")));
    command.args(options.epsilon.iter().map(|text| format!("--epsilon={text}")));
    command.args(symbols.map(|symbols| format!("--known-symbols={symbols}")));
    let started =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = started.map_err(|error| {
        io::Error::other(format!("DOT needs dot2fa beside fagrade or on the PATH: {error}"))
    })?;
    // It reads all its input before it writes. If it stops early, its message says why.
    _ = child.stdin.take().map(|mut input| input.write_all(text.as_bytes()));
    let output = child.wait_with_output()?;
    if output.status.success() {
        return json::read_from(&output.stdout[..], limits, &mut Vec::new());
    }
    let said = String::from_utf8_lossy(&output.stderr);
    match refusal(&said).filter(|_| output.status.code() == Some(Status::Undecided as i32)) {
        Some(refusal) => refusal.fail(),
        None => {
            Err(io::Error::other(format!("dot2fa has failed ({}): {}", output.status, said.trim()))
                .into())
        }
    }
}

/// The first message about the drawing, from a line such as `dot2fa: <stdin>:3:1: ambiguous: what`.
fn refusal(said: &str) -> Option<Diagnostic> {
    let (place, what) = said.lines().next()?.strip_prefix("dot2fa: <stdin>")?.split_once(' ')?;
    let help = said.lines().find_map(|line| line.strip_prefix("  help: ")).unwrap_or_default();
    let mut refusal = match what.strip_prefix("ambiguous: ") {
        Some(readings) => Diagnostic::ambiguous(readings),
        None => Diagnostic::new(what),
    };
    if !help.is_empty() {
        refusal = refusal.help(help);
    }
    Some(refusal.on_line(place.split(':').nth(1).and_then(|it| it.parse().ok()).unwrap_or(0)))
}
