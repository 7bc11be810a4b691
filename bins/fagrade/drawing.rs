//! DOT, which `dot2fa` reads, so that only that program has the licence of its parser.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use statepipe::exchange;
use statepipe_common::formats::ReadOptions;
use statepipe_common::{Automaton, Limits, Result};

/// An `Error::Io` says that `dot2fa` is missing or broken.
pub fn read(text: &str, options: &ReadOptions, limits: &Limits) -> Result<Automaton> {
    let beside = std::env::current_exe()
        .map(|own| own.with_file_name(format!("dot2fa{}", std::env::consts::EXE_SUFFIX)));
    let mut command =
        Command::new(beside.ok().filter(|it| it.is_file()).unwrap_or("dot2fa".into()));
    command.arg(format!("--max-states={}", limits.max_states));
    command.arg(format!("--max-memory={}", limits.max_memory));
    command.args(options.unit.map(|unit| format!("--unit={unit}")));
    command.args(options.epsilon.iter().map(|text| format!("--epsilon={text}")));
    command.arg(format!("--exercise={}", exchange::write_symbols(&options.known_symbols)));
    let started =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = started.map_err(|error| {
        io::Error::other(format!("DOT needs dot2fa beside fagrade or on the PATH: {error}"))
    })?;
    // It reads all its input before it writes. If it stops early, its message says why.
    _ = child.stdin.take().map(|mut input| input.write_all(text.as_bytes()));
    let output = child.wait_with_output()?;
    if output.status.success() {
        return Automaton::read_json(&mut &output.stdout[..], limits, &mut Vec::new());
    }
    if let Some(refusal) = exchange::read_refusal(&output.stdout) {
        return refusal.fail();
    }
    let said = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(format!("dot2fa has failed ({}): {}", output.status, said.trim())).into())
}
