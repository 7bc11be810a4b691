//! Captures and fixes against Python and Node, and verdicts on real patterns.

use fastrand::Rng;
use statepipe_common::Limits;
use statepipe_common::regex::backtrack::{Cost, Difference, Growth};
use statepipe_common::regex::{Options, Pattern, Syntax, print};

use super::reading::real_patterns;
use super::{Engine, Question, compiled, expect_none, oracle_lines, words};
use crate::random::{pattern, seeds};

const ENGINES: [(&str, Syntax); 2] =
    [("python", Syntax::Python), ("javascript", Syntax::JavaScript)];

/// The match and each group. It is empty if there is no match.
type Spans = Vec<Option<[usize; 2]>>;

fn searching(syntax: Syntax, flags: &str) -> Options {
    let mut options = Options::default();
    (options.syntax, options.flags, options.search) = (syntax, flags.to_owned(), true);
    options
}

/// For each pair of questions, the two results on each word.
fn results(syntax: Syntax, questions: &[Question]) -> Vec<Vec<[Spans; 2]>> {
    let read = |line: &String| -> Vec<Spans> { serde_json::from_str(line).expect(line) };
    let both =
        |pair: &[String]| read(&pair[0]).into_iter().zip(read(&pair[1])).map(Into::into).collect();
    oracle_lines(Engine::of_system(syntax), "spans", questions).chunks(2).map(both).collect()
}

/// A group that one pattern lacks counts as unset.
fn trimmed(mut spans: Spans) -> Spans {
    while spans.pop_if(|it| it.is_none()).is_some() {}
    spans
}

#[test]
fn captures_are_those_of_the_engine() {
    let plain = ["a", "a", "b", "[ab]", "", "$", r"\b"];
    let looks = ["(?=a)", "(?!b)", "(?<=a)", "(?<!b)"];
    let repeats = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,2}?", "{2,}"];
    let mut short = vec![String::new()];
    for index in 0..40 {
        short.extend(["a", "b", " "].map(|letter| short[index].clone() + letter));
    }
    for syntax in [Syntax::Python, Syntax::JavaScript, Syntax::Re2] {
        let more = if syntax == Syntax::Re2 { ["a*", "b*?", "a??", "(?:|a)"] } else { looks };
        let atoms = [&plain[..], &more].concat();
        let (options, mut questions, mut ours) = (searching(syntax, ""), Vec::new(), Vec::new());
        for mut rng in seeds(1500) {
            // Two patterns that differ in one small part.
            let frame = pattern(&mut rng, 3, &[&atoms[..], &["X"; 4]].concat(), &repeats);
            let texts = [(); 2].map(|()| {
                frame.replacen('X', &pattern(&mut rng, 1, &atoms, &repeats), 1).replace('X', "a")
            });
            let patterns = texts.each_ref().map(|it| Pattern::new(it));
            let found =
                Difference::between(patterns, &options, true, &Limits::default(), &mut Vec::new())
                    .unwrap();
            let found = found.map(|difference| match difference {
                Difference::Text { word, results } => (word, results),
                Difference::Names { .. } => panic!("no group has a name"),
            });
            let mut words = short.clone();
            words.retain(|word| {
                found.as_ref().is_none_or(|(shortest, _)| word.len() < shortest.len())
            });
            words.extend(found.as_ref().map(|(word, _)| word.clone()));
            questions.extend(texts.map(|pattern| Question {
                flags: String::new(),
                pattern,
                words: words.clone(),
            }));
            ours.push(found);
        }
        let mut errors = Vec::new();
        for ((pair, found), mut theirs) in
            questions.chunks(2).zip(ours).zip(results(syntax, &questions))
        {
            let is_real = found.is_none_or(|(_, results)| {
                let spans = results.map(|groups| {
                    groups
                        .into_iter()
                        .flatten()
                        .map(|it| it.map(|it| [it.1.start, it.1.end]))
                        .collect()
                });
                theirs.pop() == Some(spans)
            });
            if !is_real
                || theirs.into_iter().any(|[first, second]| trimmed(first) != trimmed(second))
            {
                errors.push(format!("{syntax:?}: {} and {}", pair[0].pattern, pair[1].pattern));
            }
        }
        expect_none(&errors);
    }
}

#[test]
fn real_patterns_get_verdicts_and_fixes_that_the_engine_agrees_with() {
    let (limits, mut rng) = (Limits::default(), Rng::with_seed(0));
    let (mut all, mut unknown, mut slow, mut fixed) = (0, 0, 0, 0);
    for (name, syntax) in
        ENGINES.into_iter().chain([("java", Syntax::Java), ("pcre", Syntax::Pcre)])
    {
        let mut questions = Vec::new();
        for (flags, text) in real_patterns(name) {
            let options = searching(syntax, &flags);
            let cost = Cost::of(Pattern::new(&text), &options, &limits, &mut Vec::new()).ok();
            all += 1;
            unknown += usize::from(
                cost.as_ref().is_none_or(|it| it.doubt.is_some() && it.witness.is_none()),
            );
            let Some((cost, witness)) =
                cost.as_ref().and_then(|it| Some((it, it.witness.as_ref()?)))
            else {
                continue;
            };
            slow += 1;
            // Those of Logstash are so long that trying them takes minutes, and count as not fixed.
            let Some(better) =
                (syntax != Syntax::Pcre).then(|| cost.fix(&options, &limits)).flatten()
            else {
                continue;
            };
            fixed += 1;
            let near = compiled(syntax, &None, &flags, &text, false)
                .map(|nfa| words::near(&nfa, &mut rng));
            let mut words = near.unwrap_or_default();
            // The old pattern may take exponential time.
            words.retain(|word| cost.growth != Growth::Exponential || word.len() < 16);
            let pumped: String =
                witness.pumps.iter().map(|it| it.prefix.clone() + &it.pump.repeat(2)).collect();
            words.extend(words.clone().into_iter().map(|word| pumped.clone() + &word));
            words.push(pumped + &witness.suffix);
            words.retain(|word| cost.growth != Growth::Exponential || word.len() < 24);
            questions.extend([text.clone(), better.pattern].map(|pattern| Question {
                flags: flags.clone(),
                pattern,
                words: words.clone(),
            }));
        }
        if ENGINES.contains(&(name, syntax)) {
            let pairs = questions.chunks(2).zip(results(syntax, &questions));
            let wrong = pairs.filter(|(_, results)| results.iter().any(|it| it[0] != it[1]));
            expect_none(&Vec::from_iter(wrong.map(|it| it.0[1].pattern.clone())));
        }
    }
    println!("of {all}, {unknown} are unknown and {slow} slow, of which {fixed} have a fix");
    assert!(100 * unknown <= all && 3 * fixed >= slow && slow > 400);
}

#[test]
fn real_patterns_come_back_linear() {
    let (limits, mut tried, mut warned) = (Limits::default(), 0, 0);
    let (mut printing, mut options) = (print::Options::default(), Options::default());
    (printing.syntax, options.syntax) = (Syntax::Python, Syntax::Python);
    for (flags, text) in real_patterns("python").iter().step_by(2) {
        let (Some(dfa), mut warnings) =
            (super::writing::minimal(Syntax::Python, flags, text), Vec::new())
        else {
            continue;
        };
        let Ok(back) = print::write(&dfa, &printing, &limits, &mut warnings) else { continue };
        (tried, warned) = (tried + 1, warned + warnings.len());
        let cost = Cost::of(Pattern::new(&back), &options, &limits, &mut Vec::new());
        assert!(
            !warnings.is_empty() || !cost.is_ok_and(|it| it.witness.is_some()),
            "{text} as {back}"
        );
    }
    println!("{warned} of {tried} get a warning");
    assert!(tried > 500 && 100 * warned <= tried);
}
