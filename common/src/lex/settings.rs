//! `%option`, and the flags that stand for it.

use hashbrown::HashMap;

use crate::automaton::Diagnostic;

/// The functions that `%option noNAME` leaves out.
pub(crate) const FUNCTIONS: [&str; 29] = [
    "input",
    "unput",
    "yy_push_state",
    "yy_pop_state",
    "yy_top_state",
    "yy_scan_buffer",
    "yy_scan_bytes",
    "yy_scan_string",
    "yyalloc",
    "yyrealloc",
    "yyfree",
    "yyget_extra",
    "yyset_extra",
    "yyget_leng",
    "yyget_text",
    "yyget_lineno",
    "yyset_lineno",
    "yyget_column",
    "yyset_column",
    "yyget_in",
    "yyset_in",
    "yyget_out",
    "yyset_out",
    "yyget_lval",
    "yyset_lval",
    "yyget_lloc",
    "yyset_lloc",
    "yyget_debug",
    "yyset_debug",
];

const SWITCHES: [&str; 31] = [
    "always-interactive",
    "array",
    "backup",
    "bison-bridge",
    "bison-locations",
    "caseless",
    "debug",
    "default",
    "ecs",
    "fast",
    "full",
    "interactive",
    "lex-compat",
    "line",
    "main",
    "meta-ecs",
    "never-interactive",
    "posix-compat",
    "read",
    "reentrant",
    "reject",
    "stack",
    "stdinit",
    "stdout",
    "unicode",
    "unistd",
    "verbose",
    "warn",
    "yylineno",
    "yymore",
    "yywrap",
];

/// These tune flex's tables and reports, and change nothing that a scanner does.
const WITHOUT_EFFECT: &str =
    "7bit 8bit align ansi-definitions ansi-prototypes hex perf-report trace";

/// Other names, and whether they mean the same or the opposite.
const ALIASES: [(&str, &str, bool); 7] = [
    ("case-insensitive", "caseless", true),
    ("case-sensitive", "caseless", false),
    ("caseful", "caseless", false),
    ("batch", "interactive", false),
    ("pointer", "array", false),
    ("posix", "posix-compat", true),
    ("header", "header-file", true),
];

const VALUES: [&str; 5] = ["backup-file", "extra-type", "header-file", "outfile", "prefix"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    switches: HashMap<&'static str, bool>,
    values: HashMap<&'static str, String>,
}

impl Settings {
    /// `None` if the option was not given either way.
    pub fn given(&self, name: &str) -> Option<bool> {
        self.switches.get(name).copied()
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.given(name) == Some(true)
    }

    pub fn is_off(&self, name: &str) -> bool {
        self.given(name) == Some(false)
    }

    /// Whether a count repeats all that stands before it, so that `ab{2}` is `abab`.
    pub fn has_posix_counts(&self) -> bool {
        self.is_on("posix-compat") || self.is_on("lex-compat")
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.values.get(name).map(String::as_str)
    }

    /// Each `no` in front of a name turns it round.
    pub fn set(&mut self, written: &str, value: Option<&str>) -> Result<(), Diagnostic> {
        let mut name = written.trim_start_matches("no");
        let mut is_on = (written.len() - name.len()).is_multiple_of(4);
        if let Some(&(_, meant, is_same)) = ALIASES.iter().find(|&&(alias, ..)| alias == name) {
            name = meant;
            is_on = is_on == is_same;
        }
        let among = |known: &[&'static str]| known.iter().copied().find(|&known| known == name);
        if let Some(name) = among(&SWITCHES).or(among(&FUNCTIONS)) {
            self.switches.insert(name, is_on);
            return Ok(());
        }
        match (among(&VALUES), value) {
            (Some(name), Some(value)) => _ = self.values.insert(name, value.to_owned()),
            (Some(_), None) => {
                return Err(Diagnostic::new(format!("the option {name} needs a value"))
                    .help(format!("write {name}=\"...\"")));
            }
            _ if WITHOUT_EFFECT.split_whitespace().any(|known| known == name) => {}
            _ if name == "c++" && !is_on => {}
            _ if matches!(name, "c++" | "yyclass") => {
                return Err(Diagnostic::new(format!(
                    "the option {name} is not supported: there is no scanner class"
                ))
                .help(
                    "the C scanner compiles as C++ too, and reentrant gives it a state of its own",
                ));
            }
            _ if name.starts_with("tables-") => {
                return Err(Diagnostic::new(format!(
                    "the option {name} is not supported: there are no table files"
                ))
                .help("leave it out, and the tables are part of the scanner"));
            }
            _ => {
                return Err(Diagnostic::new(format!("there is no option {written}"))
                    .help("the options are those of flex 2.6"));
            }
        }
        Ok(())
    }
}

/// The names and values on a line such as `noyywrap prefix = "calc"`.
pub(super) fn options(line: &str) -> Vec<(&str, Option<&str>)> {
    let mut found = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        let comment = super::c::comment_length(rest);
        if comment > 0 {
            rest = rest[comment..].trim_start();
            continue;
        }
        let name = &rest[..rest.find([' ', '\t', '=']).unwrap_or(rest.len())];
        rest = rest[name.len()..].trim_start();
        let mut value = None;
        if let Some(after_sign) = rest.strip_prefix('=').map(str::trim_start) {
            let (text, end) =
                after_sign.strip_prefix('"').map_or((after_sign, ' '), |text| (text, '"'));
            let (inside, after) = text.split_once(end).unwrap_or((text, ""));
            value = Some(inside);
            rest = after.trim_start();
        }
        found.push((name, value));
    }
    found
}
