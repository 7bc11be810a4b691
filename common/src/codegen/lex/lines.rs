//! `#line`, so that a compiler blames the lex file for the code that stands there.

use crate::codegen::c::string;
use crate::lex::Code;

/// Stands where the generated file takes over again. The user's text cannot have it, since a file
/// with a NUL is refused.
const BACK: &str = "\0\n";

pub(super) struct Lines {
    /// The name of the lex file as a C string, unless `#line` is not wanted.
    source: Option<String>,
}

impl Lines {
    pub fn new(source: &str, is_wanted: bool) -> Self {
        Self { source: is_wanted.then(|| string(source)) }
    }

    /// The user's code, in whole lines.
    pub fn quote(&self, pieces: &[Code]) -> String {
        let mut out = String::new();
        let mut next_line = 0;
        for piece in pieces.iter().filter(|piece| !piece.text.trim().is_empty()) {
            if let Some(source) = &self.source
                && piece.line != next_line
            {
                out += &format!("#line {} {source}\n", piece.line);
            }
            let text = piece.text.strip_suffix('\n').unwrap_or(piece.text);
            out.extend([text, "\n"]);
            next_line = piece.line + text.matches('\n').count() + 1;
        }
        if self.source.is_some() && !out.is_empty() {
            out += BACK;
        }
        out
    }

    /// Joins the parts of the file that is called `path`.
    pub fn finish(&self, parts: &[&str], path: &str) -> String {
        let parts: Vec<&str> = parts.iter().copied().filter(|part| !part.is_empty()).collect();
        let mut out = String::new();
        for (number, line) in (1..).zip(parts.join("\n").split_inclusive('\n')) {
            if line == BACK {
                out += &format!("#line {} {}\n", number + 1, string(path));
            } else {
                out += line;
            }
        }
        out
    }
}
