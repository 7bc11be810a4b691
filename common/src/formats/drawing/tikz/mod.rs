//! Pictures for TikZ's `automata` library.
//!
//! ```text
//! \node[state, initial] (p) {$p$};
//! \node[state, accepting] (q) [right of=p] {$q$};
//! \path[->] (p) edge node {a} (q);
//! ```
//!
//! Each of these commands is a *path*. A *setting* is a `\tikzset` or a `\tikzstyle`, and a *scope*
//! is the picture or an environment in it. Of what a scope passes on, only the arrowheads matter.

mod keys;
mod path;
mod tokens;

use super::comments::Comments;
use super::graph::Shape;
use crate::automaton::{Diagnostic, Nfa, Result};
use crate::formats::job::ReadJob;
use crate::text::cite;
use keys::{Heads, Styles, heads_after};
use path::{Paths, refuse};
use tokens::{Located, Token, tokens};

const BEGIN: &str = r"\begin{tikzpicture}";
const END: &str = r"\end{tikzpicture}";

/// The most tokens in a setting: `\tikzstyle{name} += [keys]`.
const LONGEST_SETTING: usize = 5;

pub(in crate::formats) fn detect(text: &str) -> bool {
    text.contains(BEGIN) || text.contains(r"\node") && text.contains("edge")
}

/// `text` with blanks in place of its comments, which go to `comments`.
fn without_comments(text: &str, comments: &mut Comments) -> String {
    let mut code = String::new();
    for line in text.lines() {
        let mut marks = line.match_indices('%').map(|(at, _)| at);
        let end = marks.find(|&at| !line[..at].ends_with('\\')).unwrap_or(line.len());
        comments.add(line[end..].trim_start_matches('%'));
        code.extend([&line[..end], "\n"]);
    }
    code
}

pub(in crate::formats) fn read(text: &str, job: &mut ReadJob) -> Result<Nfa> {
    let mut comments = Comments::default();
    let code = without_comments(text, &mut comments);
    if code.matches(BEGIN).count() > 1 {
        return Diagnostic::new("the file has several pictures").help("keep one").fail();
    }
    let (before, picture) = code.split_once(BEGIN).unwrap_or(("", &code));
    let picture = picture.split(END).next().unwrap_or_default();
    let mut paths = Paths::new(job);
    let heads = read_preamble(before, &mut paths.styles);
    let all: Vec<_> = tokens(picture, 1 + before.matches('\n').count()).collect::<Result<_>>()?;
    read_picture(&all, heads, &mut paths)?;
    let drawing = paths.finish()?;
    if !drawing.nodes.iter().any(|node| node.shape == Shape::State) {
        return Diagnostic::new("the picture has no states")
            .help(r"draw each as \node[state] (p) {$p$};")
            .fail();
    }
    comments.finish(drawing, job)
}

/// Applies the settings before the picture, and returns the arrowheads that they give it. That
/// text need not balance its brackets, so nothing else in it is read.
fn read_preamble(text: &str, styles: &mut Styles) -> Heads {
    let mut heads = Heads::default();
    let starts: Vec<usize> = text.match_indices(r"\tikz").map(|(at, _)| at).collect();
    for (index, &start) in starts.iter().enumerate() {
        let end = starts.get(index + 1).copied().unwrap_or(text.len());
        let setting: Vec<_> =
            tokens(&text[start..end], 0).take(LONGEST_SETTING).map_while(Result::ok).collect();
        apply_setting(&mut &setting[..], styles, &mut heads);
    }
    heads_after(heads, &styles.keys("every picture"))
}

fn read_picture(mut rest: &[Located], heads: Heads, paths: &mut Paths) -> Result<()> {
    // The arrowheads of each open scope, the innermost last.
    let mut scopes = vec![heads];
    while let Some(&Located { token, line }) = rest.first() {
        let last = scopes.len() - 1;
        if apply_setting(&mut rest, &mut paths.styles, &mut scopes[last]) {
            paths.job.assign(line, "style");
            continue;
        }
        match token {
            Token::Word(r"\node" | r"\path" | r"\draw" | r"\coordinate") => {
                paths.read(&mut rest, scopes[last])?;
                continue;
            }
            Token::Word(r"\begin") => {
                scopes.push(heads_after(scopes[last], &paths.styles.keys("every scope")))
            }
            Token::Word(r"\end") => scopes.truncate(last.max(1)),
            Token::Options(options) => {
                scopes[last] = heads_after(scopes[last], &paths.styles.keys(options));
                paths.job.assign(line, "style");
            }
            Token::Word(
                r"\centering" | r"\small" | r"\footnotesize" | r"\usetikzlibrary" | ";",
            ) => {}
            Token::Word(text) | Token::Place(text) | Token::Group(text) => {
                return refuse(&cite(text), line);
            }
        }
        let has_argument = matches!(token, Token::Word(r"\begin" | r"\end" | r"\usetikzlibrary"));
        rest = rest.get(1 + usize::from(has_argument)..).unwrap_or_default();
    }
    Ok(())
}

/// Takes a `\tikzset` or a `\tikzstyle` off the front of `rest`. Returns whether there was one.
fn apply_setting(rest: &mut &[Located], styles: &mut Styles, heads: &mut Heads) -> bool {
    let near: Vec<Token> = rest.iter().take(LONGEST_SETTING).map(|located| located.token).collect();
    let length = match near[..] {
        [Token::Word(r"\tikzset"), Token::Group(options), ..] => {
            *heads = heads_after(*heads, &styles.keys(options));
            2
        }
        [Token::Word(r"\tikzstyle"), Token::Group(name), ref signs @ ..] => {
            let is_sign = |token: &&Token| matches!(token, Token::Word("+" | "="));
            let count = signs.iter().take_while(is_sign).count();
            let Some(Token::Options(body)) = signs.get(count) else { return false };
            styles.define(name, body, signs[0] == Token::Word("+"));
            3 + count
        }
        _ => return false,
    };
    *rest = &rest[length..];
    true
}
