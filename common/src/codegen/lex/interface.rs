//! The names and parameters that a scanner shows to its program.

use crate::automaton::{Diagnostic, Result};
use crate::lex::{FUNCTIONS, LexFile, Settings};
use crate::text::template::Template;

/// What follows `yy` in the names that the linker sees, apart from the accessors.
const EXTERNAL: &str = "lex lex_init lex_init_extra lex_destroy restart wrap alloc realloc free _create_buffer \
    _delete_buffer _flush_buffer _switch_to_buffer push_buffer_state pop_buffer_state _scan_buffer _scan_bytes _scan_string";
const VARIABLES: &str = "in out text leng lineno _flex_debug";

/// `yyget_NAME`, and perhaps `yyset_NAME`.
struct Accessor {
    name: &'static str,
    kind: &'static str,
    variable: &'static str,
    can_set: bool,
}

fn accessors(settings: &Settings) -> Vec<Accessor> {
    let mut all = vec![
        ("in", "FILE *", "yyin"),
        ("out", "FILE *", "yyout"),
        ("text", "char *", "yytext"),
        ("leng", "int ", "yyleng"),
        ("lineno", "int ", "yylineno"),
        ("debug", "int ", "yy_flex_debug"),
    ];
    if settings.is_on("reentrant") {
        all.extend([("column", "int ", "yycolumn"), ("extra", "YY_EXTRA_TYPE ", "yyextra")]);
        if has_bridge(settings) {
            all.push(("lval", "YYSTYPE *", "yylval"));
        }
        if settings.is_on("bison-locations") {
            all.push(("lloc", "YYLTYPE *", "yylloc"));
        }
    }
    let accessor = |(name, kind, variable)| Accessor {
        name,
        kind,
        variable,
        can_set: !matches!(name, "text" | "leng"),
    };
    all.into_iter().map(accessor).collect()
}

fn has_bridge(settings: &Settings) -> bool {
    settings.is_on("bison-bridge") || settings.is_on("bison-locations")
}

pub(super) fn prefix(settings: &Settings) -> Result<&str> {
    let prefix = settings.value("prefix").unwrap_or("yy");
    let is_name = prefix.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if !is_name || prefix.is_empty() || prefix.starts_with(|first: char| first.is_ascii_digit()) {
        return Diagnostic::new(format!("the prefix {prefix:?} is not an identifier"))
            .help("use ASCII letters, digits and underscores")
            .fail();
    }
    Ok(prefix)
}

/// The macros that give each external name its prefix.
pub(super) fn renames(settings: &Settings, prefix: &str) -> String {
    if prefix == "yy" {
        return String::new();
    }
    let mut names: Vec<String> = EXTERNAL.split_whitespace().map(str::to_owned).collect();
    if !settings.is_on("reentrant") {
        names.extend(VARIABLES.split(' ').map(str::to_owned));
    }
    for Accessor { name, .. } in accessors(settings) {
        names.extend([format!("get_{name}"), format!("set_{name}")]);
    }
    names.iter().map(|name| format!("#define yy{name} {prefix}{name}\n")).collect()
}

pub(super) fn fill(template: &mut Template, file: &LexFile, prefix: &str) {
    let settings = &file.settings;
    for name in FUNCTIONS.into_iter().chain(["unistd"]) {
        template.switch(name, !settings.is_off(name));
    }
    for name in ["bison-locations", "debug", "main", "read", "reentrant", "stack", "stdinit"] {
        template.switch(name, settings.is_on(name));
    }
    let is_array = settings.is_on("array") || settings.is_on("lex-compat");
    let has_more = settings.given("yymore").unwrap_or_else(|| file.mentions("yymore"));
    template.switch("array", is_array);
    template.switch("yymore", has_more);
    template.switch("yylineno", counts_lines(settings));
    template.switch("bison-bridge", has_bridge(settings));
    template.switch("yywrap", settings.given("yywrap").unwrap_or(!settings.is_on("main")));
    template.fill("kept", if is_array { "0" } else { "YY2C_MORE" });
    template.fill("yy", prefix);
    template.fill("debug", u8::from(settings.is_on("debug")));
    template.fill("extra_type", settings.value("extra-type").unwrap_or("void *"));

    // A pipe is read by the line only on request, since that is several times slower.
    let is_interactive = match settings.given("always-interactive") {
        Some(true) => "1",
        _ if settings.is_on("never-interactive") => "0",
        _ if settings.is_on("interactive") => {
            "yy2c_file && (isatty(fileno(yy2c_file)) || ftell(yy2c_file) < 0)"
        }
        _ => "yy2c_file && isatty(fileno(yy2c_file))",
    };
    template.fill("is_interactive", is_interactive);
    template.switch("asks_terminal", is_interactive.contains("fileno") || settings.is_on("read"));
    fill_parameters(template, settings);
    fill_accessors(template, settings, prefix);
}

pub(super) fn counts_lines(settings: &Settings) -> bool {
    settings.is_on("yylineno") || settings.is_on("lex-compat")
}

/// How a reentrant scanner's functions declare its state: as their only parameter, or after others.
fn state_parameter(settings: &Settings) -> [&'static str; 2] {
    if settings.is_on("reentrant") {
        ["yyscan_t yyscanner", ", yyscan_t yyscanner"]
    } else {
        ["void", ""]
    }
}

fn fill_parameters(template: &mut Template, settings: &Settings) {
    let is_reentrant = settings.is_on("reentrant");
    let [only, last] = state_parameter(settings);
    template.fill("only", only);
    template.fill("last", last);
    // How the state is passed on and reached. Other scanners have theirs in static variables.
    for (hole, text) in [
        ("alone", "yyscanner"),
        ("pass", ", yyscanner"),
        ("own", "(yyscan_t)yyg"),
        ("and_own", ", (yyscan_t)yyg"),
        ("g", "yyg->"),
    ] {
        template.fill(hole, if is_reentrant { text } else { "" });
    }
    template.fill("field", if is_reentrant { "    " } else { "static " });

    let mut parameters = Vec::new();
    if has_bridge(settings) {
        parameters.push("YYSTYPE *yylval_param");
    }
    if settings.is_on("bison-locations") {
        parameters.push("YYLTYPE *yylloc_param");
    }
    if is_reentrant || parameters.is_empty() {
        parameters.push(only);
    }
    template.fill("parameters", parameters.join(", "));
}

fn fill_accessors(template: &mut Template, settings: &Settings, prefix: &str) {
    let [only, last] = state_parameter(settings);
    let mut declarations = Vec::new();
    let mut definitions = Vec::new();
    let mut define = |head: String, body: String| {
        definitions.push(format!("{head} {{ YY2C_WITH_STATE {body} }}"));
        declarations.push(head + ";");
    };
    for Accessor { name, kind, variable, can_set } in accessors(settings) {
        let mut get = format!("return {variable};");
        let mut set = format!("{variable} = yy2c_value;");
        // A reentrant scanner keeps these in its buffer, which it may not have yet.
        if settings.is_on("reentrant") && matches!(name, "lineno" | "column") {
            get = format!("return YY_CURRENT_BUFFER ? {variable} : 0;");
            set = format!("yy2c_need_buffer(yyscanner); {set}");
        }
        if !settings.is_off(&format!("yyget_{name}")) {
            define(format!("{kind}{prefix}get_{name}({only})"), get);
        }
        if can_set && !settings.is_off(&format!("yyset_{name}")) {
            define(format!("void {prefix}set_{name}({kind}yy2c_value{last})"), set);
        }
    }
    template.fill("accessor_declarations", declarations.join("\n"));
    template.fill("accessors", definitions.join("\n"));
}
