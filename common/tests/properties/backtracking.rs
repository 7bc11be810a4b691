//! The analyses of backtracking against a plain backtracker that counts its steps.

use std::cell::Cell;
use std::ops::Range;

use fastrand::Rng;
use statepipe_common::regex::backtrack::{Cost, Difference, Growth, Witness};
use statepipe_common::regex::{Options, Pattern, Syntax, print};
use statepipe_common::{Limits, Unit};

use crate::random::{self, pick, seeds};

#[derive(Clone)]
enum Node {
    Class(&'static str),
    End,
    Concat(Box<[Node; 2]>),
    Union(Box<[Node; 2]>),
    Repeat {
        body: Box<Node>,
        min: u32,
        max: Option<u32>,
        is_lazy: bool,
    },
    /// With the text that opens it.
    Group(&'static str, Box<Node>),
}

/// Each capture has the number 1, so a pattern gets at most one.
fn node(rng: &mut Rng, depth: u32, openings: &mut Vec<&'static str>) -> Node {
    let mut part = |rng: &mut Rng| node(rng, depth - 1, openings);
    match if depth == 0 { 0 } else { rng.u8(..10) } {
        0 if rng.u8(..12) == 0 => Node::End,
        0 => Node::Class(pick(rng, &["a", "a", "b", "ab", "abc"])),
        1..4 => Node::Concat([part(rng), part(rng)].into()),
        4..6 => Node::Union([part(rng), part(rng)].into()),
        6..9 => {
            let (min, max) = pick(rng, &[(0, None), (0, None), (1, None), (0, Some(1))]);
            Node::Repeat { body: part(rng).into(), min, max, is_lazy: rng.u8(..4) == 0 }
        }
        _ => {
            let body = part(rng);
            match openings.pop() {
                Some(opening) => Node::Group(opening, body.into()),
                None => body,
            }
        }
    }
}

impl Node {
    fn random(rng: &mut Rng, depth: u32, syntax: Syntax) -> Self {
        let mut openings = vec!["(", "(?=", "(?!"];
        openings.extend((syntax == Syntax::Pcre).then_some("(?>"));
        rng.shuffle(&mut openings);
        node(rng, depth, &mut openings)
    }

    fn text(&self) -> String {
        match self {
            Self::Class(members) => format!("[{members}]"),
            Self::End => r"(?![\s\S])".to_owned(),
            Self::Concat(parts) => parts[0].text() + &parts[1].text(),
            Self::Union(parts) => format!("(?:{}|{})", parts[0].text(), parts[1].text()),
            Self::Repeat { body, min, max, is_lazy } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                format!("(?:{}){{{min},{max}}}{}", body.text(), if *is_lazy { "?" } else { "" })
            }
            Self::Group(opening, body) => format!("{opening}{})", body.text()),
        }
    }

    fn has_capture(&self) -> bool {
        self.text().match_indices('(').count() > self.text().match_indices("(?").count()
    }
}

/// A position, and the span of the capture.
type Thread = (usize, Option<(usize, usize)>);

/// The steps after which a run is given up.
const MOST_STEPS: u64 = 300_000;

struct Backtracker<'a> {
    text: &'a [u8],
    syntax: Syntax,
    steps: Cell<u64>,
}

type Rest<'a> = &'a dyn Fn(Thread) -> Option<Thread>;

impl Backtracker<'_> {
    fn run(&self, node: &Node, thread @ (at, group): Thread, rest: Rest) -> Option<Thread> {
        self.steps.set(self.steps.get() + 1);
        match node {
            _ if self.steps.get() > MOST_STEPS => None,
            Node::Class(members) if members.as_bytes().contains(self.text.get(at)?) => {
                rest((at + 1, group))
            }
            Node::End if at == self.text.len() => rest(thread),
            Node::Class(_) | Node::End => None,
            Node::Concat(parts) => self.run(&parts[0], thread, &|it| self.run(&parts[1], it, rest)),
            Node::Union(parts) => parts.iter().find_map(|part| self.run(part, thread, rest)),
            Node::Repeat { .. } => self.repeat(node, 0, thread, rest),
            Node::Group("(", body) => self.run(body, thread, &|it| rest((it.0, Some((at, it.0))))),
            Node::Group(opening, body) => match (*opening, self.run(body, thread, &Some)) {
                ("(?>", Some(end)) => rest(end),
                ("(?=", Some(end)) => rest((at, end.1)),
                ("(?!", None) => rest(thread),
                _ => None,
            },
        }
    }

    /// An empty iteration ends an unbounded repeat in PCRE. In JavaScript it fails unless it is
    /// required, and each iteration begins with its group unset.
    fn repeat(&self, node: &Node, done: u32, thread: Thread, rest: Rest) -> Option<Thread> {
        let &Node::Repeat { ref body, min, max, is_lazy } = node else { unreachable!() };
        let is_script = self.syntax == Syntax::JavaScript;
        let after = |end: Thread| match end.0 == thread.0 {
            true if is_script && done >= min => None,
            true if !is_script && max.is_none() => rest(end),
            _ => self.repeat(node, done + 1, end, rest),
        };
        let group = thread.1.filter(|_| !(is_script && body.has_capture()));
        let again = || (Some(done) != max).then(|| self.run(body, (thread.0, group), &after))?;
        match (done < min, is_lazy) {
            (true, _) => again(),
            (_, true) => rest(thread).or_else(again),
            _ => again().or_else(|| rest(thread)),
        }
    }
}

/// The spans of the match and of the group, and the steps to find them.
fn backtrack(node: &Node, options: &Options, text: &str) -> (Vec<Option<Range<usize>>>, u64) {
    let engine = Backtracker { text: text.as_bytes(), syntax: options.syntax, steps: Cell::new(0) };
    let finish = |end: Thread| (options.is_partial() || end.0 == text.len()).then_some(end);
    let found = (0..=if options.search { text.len() } else { 0 }).find_map(|start| {
        let (end, group) = engine.run(node, (start, None), &finish)?;
        Some(vec![Some(start..end), group.map(|it| it.0..it.1)])
    });
    (found.unwrap_or_default(), engine.steps.get())
}

fn random_options(rng: &mut Rng) -> Options {
    let mut options = Options::default();
    options.syntax = pick(rng, &[Syntax::Pcre, Syntax::JavaScript]);
    (options.search, options.at_start) = pick(rng, &[(false, false), (true, false), (false, true)]);
    options
}

fn words(longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    for index in 0..(3usize.pow(longest as u32) - 1) / 2 {
        words.extend(["a", "b", "c"].map(|letter| words[index].clone() + letter));
    }
    words
}

/// On a linear pattern, each further 12 copies add about as many steps as the last.
fn accelerates(node: &Node, options: &Options, text: impl Fn(usize) -> String) -> bool {
    let [few, more, most] = [12, 24, 36].map(|copies| backtrack(node, options, &text(copies)).1);
    most > MOST_STEPS || most + few > 2 * more + 12
}

fn pumped(witness: &Witness, copies: usize) -> String {
    let parts = witness.pumps.iter().map(|it| it.prefix.clone() + &it.pump.repeat(copies));
    String::from_iter(parts) + &witness.suffix
}

#[test]
fn a_witness_is_slow_and_a_linear_pattern_has_none() {
    let (limits, short, mut counts) = (Limits::default(), words(2), [0; 3]);
    for mut rng in seeds(1200) {
        let options = random_options(&mut rng);
        let node = Node::random(&mut rng, 4, options.syntax);
        let text = node.text();
        let cost = Cost::of(Pattern::new(&text), &options, &limits, &mut Vec::new()).unwrap();
        assert!(cost.doubt.is_none(), "{text}");
        if let Some(witness) = &cost.witness {
            counts[1 + usize::from(cost.growth == Growth::Exponential)] += 1;
            assert!(accelerates(&node, &options, |it| pumped(witness, it)), "{text} {witness:?}");
            continue;
        }
        counts[0] += 1;
        for _ in 0..30 {
            let [prefix, pump, suffix] = [(); 3].map(|()| pick(&mut rng, &short));
            let word = |copies| format!("{prefix}{}{suffix}", pump.repeat(copies));
            // The steps of a loop with five symbols rise and fall, unless the copies go up in fives too.
            let is_slow = accelerates(&node, &options, word)
                && accelerates(&node, &options, |copies| word(5 * copies));
            assert!(!is_slow, "{text} on {}", word(3));
        }
    }
    assert!(counts.iter().all(|&it| it > 50), "{counts:?}");
}

type Spans = Vec<Option<Range<usize>>>;

/// The word, and the spans that each pattern gives there. There are none without a match.
fn on_text(difference: Difference) -> (String, [Spans; 2]) {
    let Difference::Text { word, results } = difference else { panic!("no group has a name") };
    (word, results.map(|groups| groups.into_iter().flatten().map(|it| Some(it?.1)).collect()))
}

/// Against a pattern that never matches, the difference shows the groups on the one word asked about.
#[test]
fn empty_iterations_capture_what_the_regex_crate_does() {
    let atoms = ["a", "a", "b", "[ab]", "", "a*", "b*?", "a??", "(?:|a)"];
    let repeats = ["*", "*", "+", "?", "*?", "+?", "{2}", "{0,2}", "{2,}"];
    let (mut options, mut matches) = (Options::default(), 0);
    options.at_start = true;
    for mut rng in seeds(1500) {
        let pattern = random::pattern(&mut rng, 3, &atoms, &repeats);
        let word = pick(&mut rng, &["a", "aa", "ab", "ba", "aab", "abab", "bba"]);
        let text = format!(r"(?={word}\z)(?:{pattern})");
        let patterns = [Pattern::new(&text), Pattern::new(r"[^\s\S]")];
        let found =
            Difference::between(patterns, &options, true, &Limits::default(), &mut Vec::new());
        let ours = found.unwrap().map(|difference| on_text(difference).1[0].clone());
        let groups = regex::Regex::new(&format!("^(?:{pattern})")).unwrap().captures(word);
        let theirs = groups.map(|it| it.iter().map(|group| Some(group?.range())).collect());
        assert_eq!(ours, theirs, "{pattern} on {word}");
        matches += usize::from(theirs.is_some());
    }
    assert!(matches > 1000, "{matches}");
}

#[test]
fn a_difference_in_captures_is_real_and_shortest() {
    let (limits, all, mut equal) = (Limits::default(), words(4), 0);
    for mut rng in seeds(1500) {
        let options = random_options(&mut rng);
        // A shared part makes the differences subtle.
        let [shared, first, second] =
            [2, 2, 2].map(|it| Node::random(&mut rng, it, options.syntax));
        if shared.has_capture() && (first.has_capture() || second.has_capture()) {
            continue;
        }
        let nodes = [first, second].map(|own| Node::Union([shared.clone(), own].into()));
        let nodes =
            nodes.map(|it| Node::Repeat { body: it.into(), min: 0, max: None, is_lazy: false });
        let texts = nodes.each_ref().map(Node::text);
        let results = |word: &str| nodes.each_ref().map(|node| backtrack(node, &options, word).0);
        let patterns = texts.each_ref().map(|it| Pattern::new(it));
        let found =
            Difference::between(patterns, &options, true, &limits, &mut Vec::new()).unwrap();
        let found = found.map(on_text);
        let length = found.as_ref().map_or(usize::MAX, |(word, _)| word.len());
        for word in all.iter().filter(|it| it.len() < length) {
            let [first, second] = results(word);
            assert_eq!(first, second, "{texts:?} on {word}");
        }
        let Some((word, spans)) = found else {
            equal += 1;
            continue;
        };
        let spans = spans.map(|mut spans| {
            spans.resize(if spans.is_empty() { 0 } else { 2 }, None);
            spans
        });
        assert_ne!(spans[0], spans[1], "{texts:?}");
        assert_eq!(spans, results(&word), "{texts:?} on {word}");
    }
    assert!(equal > 100, "{equal}");
}

#[test]
fn a_written_pattern_is_linear() {
    let limits = Limits::default();
    for mut rng in seeds(1000) {
        let (nfa, mut warnings) = (random::nfa(&mut rng, Unit::Char), Vec::new());
        let text = print::write(&nfa, &print::Options::default(), &limits, &mut warnings).unwrap();
        let options = Options::default();
        let cost = Cost::of(Pattern::new(&text), &options, &limits, &mut Vec::new()).unwrap();
        assert!(warnings.is_empty() && cost.bound == Growth::LINEAR, "{text}");
    }
}
