//! Standard error: messages, and progress where someone is watching.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{HumanCount, ProgressBar};
use statepipe_common::Diagnostic;

use crate::wording;

/// A construction shows its progress once it has run for this long.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Console {
    pub tool: String,
    progress: Mutex<Progress>,
}

enum Progress {
    Idle,
    Since(Instant),
    Shown(ProgressBar),
}

impl Console {
    pub fn new(tool: &str) -> Self {
        Self { tool: tool.to_owned(), progress: Mutex::new(Progress::Idle) }
    }

    pub fn error(&self, message: &Diagnostic) {
        self.say("", AnsiColor::Red, message);
    }

    pub fn warning(&self, message: &Diagnostic) {
        self.say(" warning:", AnsiColor::Yellow, message);
    }

    fn say(&self, kind: &str, colour: AnsiColor, message: &Diagnostic) {
        let message = message.worded(wording);
        self.end_progress();
        let wants_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let has_colour = wants_colour && io::stderr().is_terminal();
        let style = if has_colour { colour.on_default().bold() } else { Style::new() };
        // One write, so that the messages of a pipeline's stages do not mix. If it fails, there is
        // nowhere left to say so.
        let text = format!("{style}{}:{kind}{style:#} {message}\n", self.tool);
        _ = io::stderr().write_all(text.as_bytes());
    }

    /// The spinner draws nothing unless standard error is a terminal.
    pub fn progress(&self, count: usize, what: &str) {
        let mut progress = self.lock();
        match &*progress {
            Progress::Idle => *progress = Progress::Since(Instant::now()),
            Progress::Since(start) if start.elapsed() < PATIENCE => {}
            Progress::Since(_) => *progress = Progress::Shown(ProgressBar::new_spinner()),
            Progress::Shown(spinner) => {
                spinner.set_message(format!("{}: {} {what}", self.tool, HumanCount(count as u64)));
                spinner.tick();
            }
        }
    }

    pub fn end_progress(&self) {
        if let Progress::Shown(spinner) = std::mem::replace(&mut *self.lock(), Progress::Idle) {
            spinner.finish_and_clear();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
