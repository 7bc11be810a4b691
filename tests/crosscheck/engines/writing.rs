//! What `dfa2re` writes has the same language in its engine.

use fastrand::Rng;
use statepipe_common::algorithms::{determinize, minimize};
use statepipe_common::regex::{Syntax, print};
use statepipe_common::{Dfa, Limits};

use super::reading::real_patterns;
use super::{Engine, Question, ask, compiled, expect_none, verdicts, words};
use crate::random::{REPEATS, pattern, seeds};
use crate::shell_with;
use crate::support::quoted;

const ATOMS: &str = r"a b / - \] \[ \{ \} \^ \$ \\ \. \+ \? \| \( \x20 \# & é 😀 \n \x1B \u2028 \x{E0001} . \d \s \W
    \p{Lu} [\s--\n] [\[\]^-] [&~|] [^a/] [😀-😎] [a&&b] ()";

/// The minimal DFA of a pattern, if it is of a modest size.
pub fn minimal(syntax: Syntax, flags: &str, pattern: &str) -> Option<Dfa> {
    let mut modest = Limits::default();
    modest.max_states = 3000;
    let dfa = determinize(&compiled(syntax, &None, flags, pattern, false).ok()?, &modest).ok()?;
    minimize(&dfa, &modest).ok()
}

fn written(dfa: &Dfa, syntax: Syntax) -> String {
    let mut options = print::Options::default();
    (options.syntax, options.max_length) = (syntax, 5000);
    print::write(dfa, &options, &Limits::default(), &mut Vec::new()).unwrap_or_default()
}

#[test]
fn a_written_pattern_means_the_same_in_its_engine() {
    let atoms: Vec<&str> = ATOMS.split_whitespace().collect();
    let random = seeds(150).map(|mut rng| pattern(&mut rng, 3, &atoms, &REPEATS));
    let counted = ["a{2500}", "(a{40}b){40,}", "[ab]{990,1010}"].map(String::from);
    let mut dfas: Vec<Dfa> =
        random.chain(counted).filter_map(|text| minimal(Syntax::Regex, "", &text)).collect();
    for (flags, text) in real_patterns("javascript").iter().step_by(20) {
        dfas.extend(minimal(Syntax::JavaScript, flags, text));
    }
    let mut rng = Rng::with_seed(0);
    let words: Vec<_> = dfas.iter().map(|dfa| words::near(dfa, &mut rng)).collect();
    let mut faults = Vec::new();
    for engine in [
        Syntax::Python,
        Syntax::JavaScript,
        Syntax::Java,
        Syntax::Pcre,
        Syntax::Re2,
        Syntax::Ere,
        Syntax::Bre,
    ] {
        let (mut questions, mut ours) = (Vec::new(), Vec::new());
        for (dfa, words) in dfas.iter().zip(&words) {
            let text = written(dfa, engine);
            let literal = text.strip_prefix('/').and_then(|rest| rest.strip_suffix("/u"));
            let (flags, pattern) = match literal.filter(|_| engine == Syntax::JavaScript) {
                Some(pattern) => ("u", pattern.to_owned()),
                None => ("", text),
            };
            if !pattern.is_empty() {
                questions.push(Question { flags: flags.to_owned(), pattern, words: words.clone() });
                ours.push(verdicts(dfa, words));
            }
        }
        assert!(questions.len() > dfas.len() * 3 / 4, "{engine:?}: {}", questions.len());
        for ((question, theirs), ours) in
            questions.iter().zip(ask(Engine::of_system(engine), &questions)).zip(ours)
        {
            let Some(theirs) = theirs else {
                faults.push(format!("{engine:?} refuses {}", question.pattern));
                continue;
            };
            if let Some(at) =
                (0..ours.len()).find(|&at| theirs[at].is_some_and(|it| it[0] != ours[at]))
            {
                faults
                    .push(format!("{engine:?} on {:?}: {}", question.words[at], question.pattern));
            }
        }
    }
    expect_none(&faults);
}

#[test]
fn a_backtracking_search_finds_all_of_a_number() {
    let shell = shell_with("python3", "python3");
    let script = "import re, sys; print([n for n in range(256) if re.match(sys.argv[1], str(n))[0] != str(n)])";
    for stages in ["", "| nfa2dfa | dfamin"] {
        let pattern = shell.out(&format!("seq 0 255 | re2nfa {stages} | dfa2re --syntax python"));
        shell.gives(
            &format!("python3 -c {} {}", quoted(script), quoted(pattern.trim())),
            0,
            "[]\n",
        );
    }
}

#[test]
fn few_real_patterns_come_back_ten_times_as_long() {
    let (mut tried, mut grown) = (0, Vec::new());
    for (_, text) in ["java", "python", "javascript"].into_iter().flat_map(real_patterns).step_by(4)
    {
        let Some(dfa) = minimal(Syntax::Regex, "", &text) else { continue };
        let back =
            print::write(&dfa, &print::Options::default(), &Limits::default(), &mut Vec::new());
        tried += 1;
        if back.map_or(true, |back| back.chars().count() > 10 * text.chars().count()) {
            grown.push(text);
        }
    }
    println!("{} of {tried} grow tenfold", grown.len());
    assert!(tried > 900 && grown.len() * 300 <= tried, "{}", grown.join("\n"));
}
