//! One HTML file for the class, with each answer's picture and its failing run.

use std::io::{self, Write};

use statepipe::Filter;
use statepipe::graphviz::{Type, lay_out};
use statepipe_common::algorithms::{determinize, minimize};
use statepipe_common::draw::dot::{self, Options};
use statepipe_common::explain::grade::Reference;
use statepipe_common::explain::{self, Style};
use statepipe_common::run::Trace;
use statepipe_common::text::{quote, xml};
use statepipe_common::{Automaton, Result};

use crate::grade::{Grade, Verdict};
use crate::read::{Answer, Kind};

/// A larger picture cannot be read on a page, and takes Graphviz long.
const MOST_STATES: usize = 40;
const MOST_ARROWS: usize = 160;

/// So much of a file is shown.
const MOST_CHARACTERS: usize = 5000;

pub struct Report<'a> {
    filter: &'a Filter,
    reference: String,
    /// For each answer, what stands under its message.
    details: Vec<String>,
}

impl<'a> Report<'a> {
    /// Fails at once if Graphviz is missing.
    pub fn new(reference: &Reference, name: &str, filter: &'a Filter) -> Result<Self> {
        lay_out(Type::Svg, b"digraph {}", filter)?;
        let mut report = Self { filter, reference: String::new(), details: Vec::new() };
        let caption = format!("The minimal DFA of the reference, {name}");
        report.reference = report.figure(&reference.dfa().clone().into(), None, &caption)?;
        Ok(report)
    }

    pub fn add(&mut self, grade: &Grade, answer: &Answer) {
        let work = answer
            .reading
            .as_ref()
            .map_or(Ok(String::new()), |(automaton, kind)| self.work(grade, automaton, *kind));
        let work = work.unwrap_or_else(|error| {
            format!("<p>There is no picture: {}</p>", xml(&error.to_string()))
        });
        let is_pattern = matches!(answer.reading, Ok((_, Kind::Pattern)));
        let open = if grade.verdict < Verdict::Wrong || is_pattern { " open" } else { "" };
        let mut text: String = answer.text.chars().take(MOST_CHARACTERS).collect();
        if text.len() < answer.text.len() {
            text.push('…');
        }
        let file = format!(
            "<details{open}><summary>The file</summary><pre>{}</pre></details>",
            xml(&text)
        );
        self.details.push(format!(
            "<div class=\"work\">{work}</div>{}",
            if text.is_empty() { "" } else { &file }
        ));
    }

    /// The picture, and the run on the shorter of the words that show the mistake.
    fn work(&self, grade: &Grade, automaton: &Automaton, kind: Kind) -> Result<String> {
        let limits = &self.filter.limits;
        let (shown, mut caption) = match kind {
            Kind::Pattern => (
                minimize(&determinize(automaton, limits)?, limits)?.into(),
                "The minimal DFA of the pattern".to_owned(),
            ),
            Kind::Automaton | Kind::Grammar => {
                (automaton.clone(), "The automaton as it was read".to_owned())
            }
        };
        let Some(word) = grade.accepted.iter().chain(&grade.rejected).min_by_key(|word| word.len())
        else {
            return self.figure(&shown, None, &caption);
        };
        let (trace, mut run) = (Trace::new(&shown, word, limits)?, Vec::new());
        explain::trace(&shown, &trace, limits)?.write(Style::Text, &mut run)?;
        caption += &format!(", with its run on {}", quote(word));
        Ok(format!(
            "{}<pre>{}</pre>",
            self.figure(&shown, Some(trace), &caption)?,
            xml(&String::from_utf8_lossy(&run))
        ))
    }

    fn figure(&self, automaton: &Automaton, trace: Option<Trace>, caption: &str) -> Result<String> {
        let arrows: usize =
            automaton.states().map(|state| automaton.transitions(state).count()).sum();
        if automaton.state_count() > MOST_STATES || arrows > MOST_ARROWS {
            return Ok(format!(
                "<p>{} is too large to draw here.</p>",
                xml(caption.split(',').next().unwrap_or_default())
            ));
        }
        let (mut options, mut text) = (Options::default(), Vec::new());
        options.trace = trace;
        options.compact = dot::is_tangle(automaton, &options);
        dot::write(automaton, &options, &mut text)?;
        let svg = String::from_utf8_lossy(&lay_out(Type::Svg, &text, self.filter)?).into_owned();
        Ok(format!(
            "<figure>{}<figcaption>{}</figcaption></figure>",
            &svg[svg.find("<svg").unwrap_or(0)..],
            xml(caption)
        ))
    }

    pub fn write(&self, grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
        let badge =
            |verdict: Verdict| format!("<span class=\"verdict {0}\">{0}</span>", verdict.name());
        let mut order: Vec<usize> = (0..grades.len()).collect();
        order.sort_by_key(|&at| (grades[at].verdict, grades[at].group));
        let verdicts = || order.chunk_by(|&a, &b| grades[a].verdict == grades[b].verdict);
        let counts: Vec<String> =
            verdicts().map(|it| format!("{} {}", it.len(), badge(grades[it[0]].verdict))).collect();
        writeln!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Grades</title>"
        )?;
        writeln!(
            out,
            "<meta name=\"viewport\" content=\"width=device-width\">\n<style>{}</style>",
            include_str!("report.css")
        )?;
        writeln!(out, "<h1>Grades</h1>\n<p>{}</p>\n{}", counts.join(" &emsp; "), self.reference)?;
        writeln!(out, "<h2>The class</h2>\n<table>\n<tr><th>Answer<th>Verdict<th>Score<th>Group")?;
        for (at, grade) in grades.iter().enumerate() {
            let group = grade.group.map(|it| it.to_string()).unwrap_or_default();
            writeln!(
                out,
                "<tr><td><a href=\"#answer{at}\">{}</a><td>{}<td>{}<td>{group}",
                xml(&grade.answer),
                badge(grade.verdict),
                grade.score_text()
            )?;
        }
        writeln!(out, "</table>")?;
        for alike in order.chunk_by(|&a, &b| {
            (grades[a].verdict, grades[a].group) == (grades[b].verdict, grades[b].group)
        }) {
            let heading = match (grades[alike[0]].verdict, grades[alike[0]].group) {
                (Verdict::Check, _) => "To be checked by a person".to_owned(),
                (Verdict::Unreadable, _) => "Unreadable".to_owned(),
                (Verdict::Wrong, Some(group)) => format!("Wrong, group {group}"),
                (Verdict::Wrong, None) => "Wrong, in no group".to_owned(),
                (Verdict::Right, _) => "Right".to_owned(),
            };
            writeln!(out, "<h2>{heading} ({})</h2>", alike.len())?;
            for &at in alike {
                let Grade { answer, verdict, message, .. } = &grades[at];
                let score = grades[at].score_text();
                writeln!(
                    out,
                    "<section id=\"answer{at}\"><h3>{} {} {score}</h3>",
                    xml(answer),
                    badge(*verdict)
                )?;
                writeln!(out, "<p>{}</p>{}</section>", xml(message), self.details[at])?;
            }
        }
        writeln!(out, "</html>")
    }
}
