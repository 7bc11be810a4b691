//! One HTML file for the class, with each answer's picture and its failing run.

use std::io::{self, Write};

use super::options::LayOut;
use super::read::{Answer, Kind};
use super::reference::Reference;
use super::{Grade, Options, Verdict};
use crate::algorithms::{determinize, minimize};
use crate::automaton::{Automaton, Limits, Result};
use crate::draw::dot;
use crate::explain::{self, Style};
use crate::run::Trace;
use crate::text::{quote, xml};

/// A larger picture cannot be read on a page, and takes Graphviz long.
const MOST_STATES: usize = 40;
const MOST_ARROWS: usize = 160;

/// The rest of a file is not shown.
const MOST_CHARACTERS: usize = 5000;

pub(super) struct Report {
    /// The picture of the reference, as HTML.
    reference: String,
    /// For each answer, the HTML under its message.
    details: Vec<String>,
}

impl Report {
    /// Fails at once if pictures are wanted and cannot be made.
    pub fn new(reference: &Reference, name: &str, lay_out: Option<LayOut>) -> Result<Self> {
        let mut picture = String::new();
        if let Some(lay_out) = lay_out {
            lay_out(b"digraph {}")?;
            let caption = format!("The minimal DFA of the reference, {name}");
            picture = figure(&reference.dfa().clone().into(), None, &caption, lay_out)?;
        }
        Ok(Self { reference: picture, details: Vec::new() })
    }

    /// Adds the file with this `text`. It has no `answer` if it could not be read.
    pub fn add(
        &mut self,
        grade: &Grade,
        text: &str,
        answer: Option<&Answer>,
        options: &Options,
        limits: &Limits,
    ) {
        // Without pictures, most likely no page is wanted, and it shows only the messages.
        let Some(lay_out) = options.lay_out else {
            self.details.push(String::new());
            return;
        };
        let work =
            answer.map_or(Ok(String::new()), |answer| Self::work(grade, answer, lay_out, limits));
        let work = work.unwrap_or_else(|error| {
            format!("<p>There is no picture: {}</p>", xml(&options.sentence(&error)))
        });
        let mut details = format!("<div class=\"work\">{work}</div>");
        if !text.is_empty() {
            let is_pattern = answer.is_some_and(|answer| answer.kind == Kind::Pattern);
            let open = if grade.verdict < Verdict::Wrong || is_pattern { " open" } else { "" };
            let mut shown: String = text.chars().take(MOST_CHARACTERS).collect();
            if shown.len() < text.len() {
                shown.push('…');
            }
            details += &format!(
                "<details{open}><summary>The file</summary><pre>{}</pre></details>",
                xml(&shown)
            );
        }
        self.details.push(details);
    }

    /// The picture, and the run on the shorter of the words that show the mistake.
    fn work(grade: &Grade, answer: &Answer, lay_out: LayOut, limits: &Limits) -> Result<String> {
        let Answer { automaton, kind } = answer;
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
            return figure(&shown, None, &caption, lay_out);
        };
        let (trace, mut run) = (Trace::new(&shown, word, limits)?, Vec::new());
        explain::Report::trace(&shown, &trace, limits)?.write(Style::Text, &mut run)?;
        caption += &format!(", with its run on {}", quote(word));
        Ok(format!(
            "{}<pre>{}</pre>",
            figure(&shown, Some(trace), &caption, lay_out)?,
            xml(&String::from_utf8_lossy(&run))
        ))
    }

    pub fn write(&self, grades: &[Grade], out: &mut dyn Write) -> io::Result<()> {
        let badge =
            |verdict: Verdict| format!("<span class=\"verdict {0}\">{0}</span>", verdict.name());
        let mut order: Vec<usize> = (0..grades.len()).collect();
        order.sort_by_key(|&at| (grades[at].verdict, grades[at].group));
        let verdicts = || order.chunk_by(|&a, &b| grades[a].verdict == grades[b].verdict);
        let counts: Vec<String> = verdicts()
            .map(|alike| format!("{} {}", alike.len(), badge(grades[alike[0]].verdict)))
            .collect();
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
            let group = grade.group_text();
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

fn figure(
    automaton: &Automaton,
    trace: Option<Trace>,
    caption: &str,
    lay_out: LayOut,
) -> Result<String> {
    let arrows: usize = automaton.states().map(|state| automaton.transitions(state).count()).sum();
    if automaton.state_count() > MOST_STATES || arrows > MOST_ARROWS {
        return Ok(format!(
            "<p>{} is too large to draw here.</p>",
            xml(caption.split(',').next().unwrap_or_default())
        ));
    }
    let (mut options, mut text) = (dot::Options::default(), Vec::new());
    options.trace = trace;
    options.compact = options.is_tangle(automaton);
    dot::write(automaton, &options, &mut text)?;
    let svg = String::from_utf8_lossy(&lay_out(&text)?).into_owned();
    Ok(format!(
        "<figure>{}<figcaption>{}</figcaption></figure>",
        &svg[svg.find("<svg").unwrap_or(0)..],
        xml(caption)
    ))
}
