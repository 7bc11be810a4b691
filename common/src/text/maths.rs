//! LaTeX as people use it for states and symbols, turned into plain text.

use std::borrow::Cow;

use super::markup::GREEK;

const SIGNS: [(&str, &str); 11] = [
    ("rightarrow to longrightarrow Rightarrow mapsto", "→"),
    ("leftarrow gets", "←"),
    ("emptyset varnothing O", "∅"),
    ("epsilon eps", "ε"),
    ("Sigma", "Σ"),
    ("Delta", "Δ"),
    ("Lambda", "Λ"),
    ("ast star", "*"),
    ("mid vert", "|"),
    ("ldots dots cdots", "…"),
    ("textvisiblespace sqcup", "␣"),
];

/// Commands that change only the look of what follows.
const STYLES: &str = "text textrm texttt textbf textit textsf emph mbox mathrm mathtt mathbf \
    mathit mathsf mathcal boldsymbol tt bf it rm small footnotesize scriptsize large left right \
    tiny normalsize Large LARGE huge Huge bm sf bfseries itshape ttfamily sffamily rmfamily textsl \
    textsc textnormal ensuremath displaystyle textstyle scriptstyle underline strut color textcolor \
    qquad quad hline toprule midrule bottomrule";

fn meaning(command: &str) -> Option<Cow<'static, str>> {
    let has_it = |names: &str| names.split(' ').any(|name| name == command);
    if let Some(place) = GREEK.iter().position(|name| *name == command) {
        return char::from_u32(u32::from('α') + place as u32).map(|it| it.to_string().into());
    }
    let sign = SIGNS.iter().find(|(names, _)| has_it(names)).map(|&(_, sign)| sign);
    sign.or(has_it(STYLES).then_some("")).map(Cow::from)
}

/// `$\{q_{0}, \varepsilon\}$` becomes `{q0, ε}`. An unknown command stays as it is.
pub(crate) fn plain(mut latex: &str) -> String {
    let mut text = String::new();
    while let Some(letter) = latex.chars().next() {
        latex = &latex[letter.len_utf8()..];
        match letter {
            '{' if let Some((coded, rest)) = code_in_braces(latex) => {
                text.push(coded);
                latex = rest;
            }
            '$' | '{' | '}' | '_' => {}
            '^' if latex.trim_start_matches('{').starts_with(['*', '\\']) => {}
            '~' | '\n' => text.push(' '),
            '\\' => latex = command(latex, &mut text),
            _ => text.push(letter),
        }
    }
    text.trim().to_owned()
}

/// The character and the rest, if `latex` begins with `U+1F600}`. That is how we write one that LaTeX lacks.
fn code_in_braces(latex: &str) -> Option<(char, &str)> {
    let digits = latex.strip_prefix("U+")?;
    let (digits, rest) = digits.split_at(digits.find(|it: char| !it.is_ascii_hexdigit())?);
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest.strip_prefix('}')?))
}

/// Adds the command that `latex` begins with, less its backslash, to `text`. Returns the rest.
fn command<'a>(latex: &'a str, text: &mut String) -> &'a str {
    let end = latex.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(latex.len());
    let (name, rest) = latex.split_at(end);
    if name.is_empty() {
        let mut letters = rest.chars();
        match letters.next() {
            Some('\\') => text.push('\n'),
            Some(',' | ';' | ':' | '!') => text.push(' '),
            Some('(' | ')' | '[' | ']') | None => {}
            Some(other) => text.push(other),
        }
        return letters.as_str();
    }
    let after_code = rest.trim_start_matches(|it: char| it.is_ascii_digit());
    let code = rest[..rest.len() - after_code.len()].parse().ok().and_then(char::from_u32);
    if let ("char", Some(letter)) = (name, code) {
        text.push(letter);
        return after_code;
    }
    text.push_str(&meaning(name).unwrap_or_else(|| format!("\\{name}").into()));
    let colour = rest.split_once('}').filter(|_| matches!(name, "color" | "textcolor"));
    colour.map_or(rest, |(_, after)| after)
}

/// The first command in `latex` that [`plain`] does not know.
pub(crate) fn unknown_command(latex: &str) -> Option<&str> {
    let commands = latex.split(r"\\").flat_map(|piece| piece.split('\\').skip(1));
    let mut names =
        commands.filter_map(|rest| rest.split(|it: char| !it.is_ascii_alphabetic()).next());
    names.find(|&name| !matches!(name, "" | "char") && meaning(name).is_none())
}

/// `q_0` and `q_{10}` become `q0` and `q10`.
pub(crate) fn without_subscripts(mut line: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = line.split_once('_') {
        text.push_str(before);
        line = after;
        if !before.ends_with(char::is_alphabetic) {
            text.push('_');
        } else if let Some(group) = after.strip_prefix('{') {
            let rest = group.trim_start_matches(char::is_alphanumeric);
            text.push_str(&group[..group.len() - rest.len()]);
            line = rest.strip_prefix('}').unwrap_or(rest);
        }
    }
    text + line
}

/// A line of text or Markdown with its formulas made plain. A lone `$` is a symbol, and so is one
/// in a class or in quotes.
pub(crate) fn in_line(line: &str) -> Cow<'_, str> {
    let commands = [r"\delta", r"\Sigma", r"\rightarrow", r"\emptyset"];
    let is_set = line.contains(r"= \{") && line.contains(r"\}");
    let is_latex = is_set || commands.iter().any(|it| line.contains(it));
    if !line.contains('$') {
        let is_bare = is_latex || line.contains(r"\(");
        return if is_bare { plain(&line.replace("&=", "=")).into() } else { line.into() };
    }
    let mut text = String::new();
    let mut rest = line;
    let mut is_quoted = false;
    while let Some((before, after)) = rest.split_once('$') {
        let word = before.rsplit([' ', '\t', '|']).next().unwrap_or_default();
        is_quoted = word.contains(['\'', '[']) || is_quoted && word.len() == before.len();
        let formula = after.split_once('$').filter(|(formula, _)| {
            let is_tight = !formula.starts_with([' ', ',', ')', ';']) && !formula.ends_with(' ');
            let is_marked = formula.contains(['\\', '_']);
            (is_tight || is_marked) && !formula.contains(['\t', '|']) && !formula.is_empty()
        });
        text.push_str(before);
        match formula.filter(|_| !is_quoted && !before.ends_with('\\')) {
            Some((formula, after)) => {
                text.push_str(&plain(formula));
                rest = after;
            }
            None => {
                text.push('$');
                rest = after;
            }
        }
    }
    (text + rest).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text_and_dollars_that_are_symbols_stay() {
        for (line, text) in [
            (r"| $\rightarrow q_0$ | $\{q_{1}, q_2\}$ |", "| → q0 | {q1, q2} |"),
            (r"$\delta(q_0, \texttt{a}) = \varnothing$", "δ(q0, a) = ∅"),
            (r"\delta(p, \epsilon) &= q^{\ast} \\", "δ(p, ε) = q*"),
            ("p $ q $ r", "p $ q $ r"),
            ("(p,$,q), (q,$,r)", "(p,$,q), (q,$,r)"),
            ("[$]  '$a$'", "[$]  '$a$'"),
        ] {
            assert_eq!(in_line(line), text);
        }
    }
}
