//! Flags that several filters have.

use std::path::PathBuf;

use clap::Args;
use statepipe_common::formats::ReadOptions;
use statepipe_common::{Diagnostic, Limits, Unit};

use crate::choice;
use crate::manual::Manual;

#[derive(Args)]
#[command(next_help_heading = "Options of every filter")]
pub struct Common {
    /// Write to FILE, which appears whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Stop when an automaton needs more states
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_states)]
    pub max_states: usize,

    /// Stop when the work needs more memory; K, M and G are powers of 1024
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = size)]
    pub max_memory: usize,

    /// Write the man page or a shell's completions
    #[arg(long, value_name = "WHAT", exclusive = true, hide = true)]
    pub generate: Option<Manual>,
}

fn size(text: &str) -> Result<usize, &'static str> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    bytes
        .map(|bytes| bytes.try_into().unwrap_or(usize::MAX))
        .map_err(|_| "write a size such as 500M or 4G")
}

// How the labels in other tools' files are read.
#[derive(Args)]
pub struct Labels {
    /// What a label reads [default: char, unless some label is a whole word]
    #[arg(long, value_parser = choice::<Unit>())]
    unit: Option<Unit>,

    /// Take the label TEXT as the empty move too, and e or $ as symbols; with '', a missing label
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    epsilon: Option<String>,
}

impl Labels {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.unit = self.unit;
        options.epsilon.clone_from(&self.epsilon);
        options
    }
}

#[derive(Args)]
pub struct Strict {
    /// Take any warning as an error
    #[arg(long)]
    strict: bool,
}

impl Strict {
    pub fn is_on(&self) -> bool {
        self.strict
    }

    /// With `--strict`, the first of `warnings` becomes an error.
    pub fn check(&self, warnings: &mut Vec<Diagnostic>) -> statepipe_common::Result<()> {
        if !self.strict || warnings.is_empty() {
            return Ok(());
        }
        warnings.remove(0).help("--strict makes this an error").fail()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_suffixes() {
        assert_eq!(size("1G"), Ok(Limits::default().max_memory));
        assert_eq!(["12", "2k", "1.5MiB", "3 MB"].map(size), [12, 2048, 3 << 19, 3 << 20].map(Ok));
        assert!(["", "G", "-1", "4X", "nan"].map(size).iter().all(Result::is_err));
    }
}
