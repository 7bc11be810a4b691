//! The life of a filter, from its flags to its exit code.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{ArgMatches, Args, Command, FromArgMatches, Parser};
use statepipe_common::formats::Format;
use statepipe_common::lex::Lexer;
use statepipe_common::{Automaton, Dfa, Diagnostic, Error, Limits, Result};

use crate::console::Console;
use crate::flags::Common;
use crate::{Source, output, reader_has_gone, usage};

/// How a filter ends, unless it fails.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// Success, or the answer yes.
    Yes = 0,
    /// The answer no.
    No = 1,
    /// No answer, for reasons that have been reported.
    Undecided = 2,
}

const FAILURE: u8 = 2;

impl From<bool> for Status {
    fn from(answer: bool) -> Self {
        if answer { Self::Yes } else { Self::No }
    }
}

/// What every filter has: limits, a place for its output, and one for messages.
pub struct Filter {
    pub limits: Limits,
    output: Option<PathBuf>,
    console: Arc<Console>,
}

/// Parses the flags of `A` and the common ones, calls `run`, and reports how it went.
pub fn main<A: Parser>(run: fn(A, &Filter) -> Result<Status>) -> ExitCode {
    main_with_help(run, |command| command)
}

/// The same, for a filter whose help depends on its arguments. `focus` narrows the command to those.
pub fn main_with_help<A: Parser>(
    run: fn(A, &Filter) -> Result<Status>,
    focus: fn(Command) -> Command,
) -> ExitCode {
    launch(A::command, focus, &|matches, filter| Ok(run(A::from_arg_matches(matches)?, filter)))
}

/// Runs a filter on its flags, unless it finds them wrong.
type Run<'a> = &'a dyn Fn(&ArgMatches, &Filter) -> clap::error::Result<Result<Status>>;

fn launch(own_flags: fn() -> Command, focus: fn(Command) -> Command, run: Run) -> ExitCode {
    let mut command = with_common_flags(own_flags());
    let console = Arc::new(Console::new(command.get_name()));
    let outcome = command.try_get_matches_from_mut(std::env::args_os()).and_then(|matches| {
        let common = Common::from_arg_matches(&matches)?;
        let Some(manual) = common.generate else {
            return run(&matches, &Filter::new(common, &console));
        };
        Ok(output::write(None, &mut |out| Ok(manual.write(&command, out)?)).map(|()| Status::Yes))
    });
    let result = match outcome {
        Ok(result) => result,
        Err(request) if request.kind() == clap::error::ErrorKind::DisplayHelp => {
            usage::print_help(focus(with_common_flags(own_flags())))
                .map(|()| Status::Yes)
                .map_err(Error::Io)
        }
        Err(version) if !version.use_stderr() => {
            version.print().map(|()| Status::Yes).map_err(Error::Io)
        }
        Err(misuse) => usage::refusal(&misuse, &command).fail(),
    };
    console.end_progress();
    ExitCode::from(match result {
        Ok(status) => status as u8,
        Err(error) if reader_has_gone(&error) => Status::Yes as u8,
        Err(error) => {
            let unexplained = Diagnostic::new(error.to_string());
            let first = error.diagnostic().unwrap_or(&unexplained);
            for diagnostic in std::iter::once(first).chain(first.further()) {
                console.error(diagnostic);
            }
            FAILURE
        }
    })
}

fn with_common_flags(command: Command) -> Command {
    let mut command = Common::augment_args(command);
    if command.get_version().is_none() {
        command = command.version(env!("CARGO_PKG_VERSION"));
    }
    command.max_term_width(100).args_override_self(true)
}

impl Filter {
    fn new(common: Common, console: &Arc<Console>) -> Self {
        let mut limits = Limits::default();
        limits.max_states = common.max_states;
        limits.max_memory = common.max_memory;
        let watcher = Arc::clone(console);
        limits.progress = Some(Arc::new(move |states| watcher.progress(states, "states")));
        Self { limits, output: common.output, console: Arc::clone(console) }
    }

    /// The file that `-o` names.
    pub fn output_path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Its extension, in lower case.
    pub fn output_extension(&self) -> Option<String> {
        Some(self.output_path()?.extension()?.to_str()?.to_ascii_lowercase())
    }

    /// Fails if the extension of `-o` promises another format than the one `written`, which has these
    /// extensions among those that are known.
    pub fn check_extension(&self, written: &str, own: &[&str]) -> Result<()> {
        let extension = self.output_extension().unwrap_or_default();
        let help = match extension.as_str() {
            other if own.contains(&other) => return Ok(()),
            "dot" | "gv" | "svg" | "png" | "pdf" => "dfa2dot draws pictures",
            "jff" | "csv" | "att" | "mata" | "mmd" | "tex" => "faconv writes that format",
            "html" => "fa2html writes a page",
            "jpg" | "jpeg" | "gif" | "webp" | "eps" | "ps" | "bmp" | "tif" | "tiff" => {
                "dfa2dot draws svg, png and pdf; for another type, pipe its output into dot -T"
            }
            "js" | "ts" | "java" | "go" | "cs" | "rb" => "dfa2code writes only C, Rust and Python",
            _ => return Ok(()),
        };
        Diagnostic::new(format!("the .{extension} file would get {written}"))
            .help(format!("{help}; to keep this name, write to it with >"))
            .fail()
    }

    /// Fails if `argument`, which would be taken as text, has an extension and names a file.
    pub fn refuse_if_file(&self, argument: impl AsRef<Path>) -> Result<()> {
        let path = argument.as_ref();
        if path.extension().is_some() { self.refuse_if_any_file(path) } else { Ok(()) }
    }

    /// The same, for a name without an extension too. What follows `--` is always text.
    pub fn refuse_if_any_file(&self, argument: impl AsRef<Path>) -> Result<()> {
        let path = argument.as_ref();
        let mut marked = std::env::args_os().skip_while(|word| word != "--").skip(1);
        // `-` and the pipe of `<(command)` are files to grep too.
        let is_file = path == "-" || path.metadata().is_ok_and(|it| !it.is_dir());
        if !is_file || marked.any(|word| word == path) {
            return Ok(());
        }
        Diagnostic::ambiguous("this may be text, or the file of that name")
            .within(path.display().to_string())
            .help("put -f before a file, or -- before text")
            .fail()
    }

    pub fn warn(&self, warning: &Diagnostic) {
        self.console.warning(warning);
    }

    /// Shows on a terminal how far a long run has come.
    pub fn progress(&self, count: usize, what: &str) {
        self.console.progress(count, what);
    }

    /// Reports an error after which the filter goes on.
    pub fn complain(&self, error: &Diagnostic) {
        self.console.error(error);
    }

    /// Runs `work`, and prints the warnings that it collects.
    pub fn warning<T>(&self, work: impl FnOnce(&mut Vec<Diagnostic>) -> T) -> T {
        let mut warnings = Vec::new();
        let result = work(&mut warnings);
        for warning in &warnings {
            self.warn(warning);
        }
        result
    }

    /// Gives the text of `source` to `parse`. Its errors and warnings get the name of the source.
    pub fn parse<T>(
        &self,
        source: &Source,
        parse: impl FnOnce(&str, &Limits, &mut Vec<Diagnostic>) -> Result<T>,
    ) -> Result<T> {
        self.about(source, |warnings| {
            source.with_text(self, |text| parse(text, &self.limits, warnings))
        })
    }

    /// The same for a lex file, which may be in any code page.
    pub fn parse_lex<T>(
        &self,
        source: &Source,
        parse: impl FnOnce(&str, &mut Vec<Diagnostic>) -> Result<T>,
    ) -> Result<T> {
        self.about(source, |warnings| {
            let text = Lexer::decode(&source.bytes(self)?)?;
            if text.is_empty() {
                return Err(source.empty());
            }
            if !text.contains("%%") && (Format::detect(&text).is_some() || text.contains("digraph"))
            {
                return Format::mismatch(&text, "a lex file").fail();
            }
            parse(&text, warnings)
        })
    }

    pub fn read(&self, source: &Source) -> Result<Automaton> {
        self.about(source, |warnings| {
            source.with_stream(self, |mut input| {
                Automaton::read_json(&mut input, &self.limits, warnings)
            })
        })
    }

    pub fn read_dfa(&self, source: &Source) -> Result<Dfa> {
        let automaton = self.read(source)?;
        self.about(source, |_| automaton.into_dfa())
    }

    /// Runs `work`, and gives its errors and warnings the name of `source`.
    pub fn about<T>(
        &self,
        source: &Source,
        work: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T>,
    ) -> Result<T> {
        let mut warnings = Vec::new();
        let result = work(&mut warnings);
        for warning in warnings {
            self.warn(&warning.within(source.name()));
        }
        result.map_err(|error| error.map(|error| error.within(source.name())))
    }

    /// Lets `write` produce the output.
    pub fn write(&self, write: impl FnMut(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.write_to(self.output_path(), write)
    }

    /// The same for another file, which also appears whole or not at all.
    pub fn write_to(
        &self,
        path: Option<&Path>,
        mut write: impl FnMut(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        self.console.end_progress();
        output::write(path, &mut write)
    }

    /// Fails if `source`, which is open as `file`, would grow by what is written of it.
    pub fn refuse_if_output(&self, source: &Source, file: &std::fs::File) -> Result<()> {
        if !output::goes_into(self.output_path(), file) {
            return Ok(());
        }
        Diagnostic::new("the input is also the output, so it would never end")
            .within(source.name())
            .help("write to another file, or replace this one with -o")
            .fail()
    }

    /// Nothing can be written after it.
    pub fn write_automaton(&self, automaton: impl Into<Automaton>) -> Result<Status> {
        let automaton = automaton.into();
        self.check_extension("JSON", &[])?;
        self.write(|out| Ok(automaton.write_json(out)?))?;
        // The next filter sees the end of its input now, and not when this one has freed its memory.
        crate::system::close_standard_output();
        Ok(Status::Yes)
    }

    /// Excel takes a `.csv` file for UTF-8 only if it has a byte-order mark, which a pipe is better without.
    pub fn write_csv(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut text = Vec::new();
        write(&mut text)?;
        let needs_mark = !text.is_ascii() && self.output_extension().as_deref() == Some("csv");
        let mark = if needs_mark { "\u{feff}" } else { "" };
        self.write(|out| Ok(out.write_all(&[mark.as_bytes(), &text].concat())?))
    }

    /// As [`Self::write`], for output that only explains the exit code. That must stand even if the
    /// reader goes away, so it is no failure.
    pub fn report(&self, write: impl FnMut(&mut dyn Write) -> Result<()>) -> Result<()> {
        match self.write(write) {
            Err(error) if reader_has_gone(&error) => Ok(()),
            result => result,
        }
    }

    /// Writes a line, and returns `status`.
    pub fn answer(&self, line: impl std::fmt::Display, status: Status) -> Result<Status> {
        self.report(|out| Ok(writeln!(out, "{line}")?))?;
        Ok(status)
    }

    pub(crate) fn console(&self) -> &Console {
        &self.console
    }
}
