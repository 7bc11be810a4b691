//! A lex file as a C scanner that has the file's own code in it, and the interface of flex.
//!
//! The runtime is fixed text, in `templates/`. A feature that a file does not use is switched off
//! there, and leaves no code. Each name that flex does not have begins with `yy2c_`, since users and
//! bison have names of their own that begin with `yy_`.
//!
//! ```
//! use statepipe_common::Limits;
//! use statepipe_common::codegen::lex::Request;
//!
//! let scanner = Request::default().write("%%\n[0-9]+ return 1;\n", &Limits::default(), &mut Vec::new())?;
//! assert_eq!(scanner.path.as_deref(), Some("lex.yy.c"));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod actions;
mod backup;
mod interface;
mod lines;
mod packed;
mod states;
mod tables;

use crate::automaton::{Diagnostic, Limits, Result};
use crate::lex::{self, LexFile, Lexer, Purpose, Settings};
use crate::text::template::Template;
use lines::Lines;
use tables::Tables;

/// What is asked for, beyond what the lex file says.
#[derive(Debug, Default)]
pub struct Request<'a> {
    /// The name of the lex file.
    pub source: &'a str,
    /// Names and values as `%option` takes them.
    pub options: Vec<(&'a str, Option<&'a str>)>,
    /// `NAME` or `NAME=TEXT`, for `#define`.
    pub macros: &'a [String],
}

/// The files to write.
#[derive(Debug)]
pub struct Scanner {
    /// The C file.
    pub code: Vec<u8>,
    /// Its path, or `None` for standard output.
    pub path: Option<String>,
    /// The path and text of the header.
    pub header: Option<(String, Vec<u8>)>,
    /// The path and text of the report on backing up.
    pub backup: Option<(String, Vec<u8>)>,
    /// The sizes, if they were asked for.
    pub summary: Option<String>,
}

impl Request<'_> {
    /// The functions that an option can leave out, as `noyy_scan_bytes` does.
    pub const FUNCTIONS: &'static [&'static str] = &lex::FUNCTIONS;

    /// The scanner for a lex file, whose `text` comes from [`Lexer::decode`].
    pub fn write(
        &self,
        text: &str,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Scanner> {
        let mut settings = Settings::default();
        for &(name, value) in &self.options {
            settings.set(name, value)?;
        }
        let mut lints = Vec::new();
        let file = LexFile::parse(text, settings, Purpose::Program, &mut lints)?;
        let lexer = Lexer::for_program(&file, limits, &mut lints)?;
        let settings = &file.settings;
        let rejects = settings.given("reject").unwrap_or_else(|| file.mentions("REJECT"));
        let tables = Tables::new(&file, &lexer, rejects, limits)?;
        if !settings.is_off("warn") {
            warnings.append(&mut lints);
            let suspects = if rejects { Vec::new() } else { tables.unused_rules() };
            let has_no_default = settings.is_off("default");
            if has_no_default || !suspects.is_empty() {
                // A limit here costs only the warnings.
                warnings
                    .extend(lexer.explain(&suspects, has_no_default, limits).unwrap_or_default());
            }
        }

        let prefix = interface::prefix(settings)?;
        let path =
            settings.value("outfile").map_or_else(|| format!("lex.{prefix}.c"), str::to_owned);
        let to_stdout = settings.is_on("stdout") || path == "-";
        let lines = Lines::new(self.source, !settings.is_off("line"));
        let mut template = Template::default();
        interface::fill(&mut template, &file, prefix);
        template.switch("reject", rejects);
        let offsets = tables.fill(&mut template);
        let entered = states::fill(&mut template, &tables);
        actions::fill(&mut template, &file, &lexer, &tables, &offsets, &entered, &lines);

        let define = |given: &String| {
            let (name, text) = given.split_once('=').unwrap_or((given, "1"));
            format!("#define {name} {text}\n")
        };
        let top = lines.quote(&file.top) + &self.macros.iter().map(define).collect::<String>();
        // As in flex, the user's first section sees the state, unless that holds the user's types.
        let state = template.render(include_str!("templates/state.txt"));
        let early_state = if settings.is_on("reentrant") { "" } else { &state };
        template.fill("state", &state);
        let types = template.render(include_str!("templates/types.txt"));
        let functions = template.render(include_str!("templates/functions.txt"));
        let conditions: String = (file.conditions.iter().enumerate())
            .map(|(number, condition)| format!("#define {} {number}\n", condition.name))
            .collect();
        let code = [
            BANNER,
            &top,
            &interface::renames(settings, prefix),
            &types,
            &template.render(include_str!("templates/macros.txt")),
            early_state,
            &lines.quote(&file.declarations),
            &conditions,
            &functions,
            &template.render(include_str!("templates/buffers.txt")),
            &template.render(include_str!("templates/input.txt")),
            &template.render(include_str!("templates/scan.txt")),
            &lines.quote(&[file.epilogue]),
        ];
        let header = settings.value("header-file").map(|path| {
            let guard = format!("#ifndef {prefix}HEADER_H\n#define {prefix}HEADER_H 1\n");
            let conditions =
                format!("#ifdef YY_HEADER_EXPORT_START_CONDITIONS\n{conditions}#endif\n");
            let parts = [BANNER, &guard, &top, &types, &conditions, &functions, "#endif\n"];
            (path.to_owned(), lex::encode(&lines.finish(&parts, path)))
        });
        let backup_path =
            settings.value("backup-file").or(settings.is_on("backup").then_some("lex.backup"));
        Ok(Scanner {
            backup: backup_path
                .map(|path| (path.to_owned(), backup::report(&file, &tables).into())),
            code: lex::encode(&lines.finish(&code, if to_stdout { "<stdout>" } else { &path })),
            path: (!to_stdout).then_some(path),
            header,
            summary: settings.is_on("verbose").then(|| tables.summary(&file)),
        })
    }
}

const BANNER: &str = "/* Generated by lex2c. */\n";
