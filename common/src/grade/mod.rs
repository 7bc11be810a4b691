//! Grading automata, grammars and patterns against a reference.
//!
//! An answer is the text of a file, in any form that [`formats`](crate::formats) reads. One whose name
//! ends in `.re` is a pattern.
//!
//! ```
//! use statepipe_common::grade::{Grader, Options, Verdict};
//! use statepipe_common::Limits;
//!
//! let mut grader = Grader::new("key.re", "(0|1)*01", Options::default(), &Limits::default())?;
//! let grade = grader.grade("answer.txt", Ok("S -> 0S | 1S | 1".to_owned()))?;
//! assert_eq!(grade.verdict, Verdict::Wrong);
//! assert_eq!(grade.accepted.as_deref(), Some(&b"1"[..]));
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod options;
mod read;
mod reference;
mod report;
mod requirements;
mod tables;
mod verdict;

use std::collections::HashMap;
use std::io::{self, Write};

pub use options::{Options, Requirement};
pub use verdict::{Grade, Verdict};

use crate::automaton::{Diagnostic, Error, ErrorKind, Limits, Result};
use read::{Answer, Reader};
use reference::Reference;
use report::Report;

/// Grades the answers to one question, and then writes the grades.
pub struct Grader<'a> {
    options: Options<'a>,
    limits: Limits,
    reader: Reader<'a>,
    reference: Reference,
    /// For the fingerprint of each wrong language so far, the number of its group.
    groups: HashMap<String, usize>,
    grades: Vec<Grade>,
    report: Report,
}

impl<'a> Grader<'a> {
    /// Reads the reference from the `text` of the file with this `name`.
    pub fn new(name: &str, text: &str, options: Options<'a>, limits: &Limits) -> Result<Self> {
        if options.require.contains(&Requirement::Regex)
            && (options.wants_dfa() || options.at_most.is_some())
        {
            return Diagnostic::new("no answer is both a pattern and an automaton")
                .help("require regex alone")
                .fail();
        }
        let mut reader = Reader::new(&options, limits)?;
        let reference =
            reader.reference(name, text).map_err(|error| error.map(|error| error.within(name)))?;
        let report = Report::new(&reference, name, options.lay_out)?;
        let limits = limits.clone();
        Ok(Self {
            options,
            limits,
            reader,
            reference,
            groups: HashMap::new(),
            grades: Vec::new(),
            report,
        })
    }

    /// Grades the file with this `name`, given its `text` or the reason why it has none.
    ///
    /// It fails only with [`Error::Io`], which is no fault of the answer.
    pub fn grade(&mut self, name: &str, text: Result<String>) -> Result<&Grade> {
        let (text, answer) = match text {
            Ok(text) => {
                let answer = self.reader.answer(name, &text);
                (text, answer)
            }
            Err(error) => (String::new(), Err(error)),
        };
        let mut grade = match answer {
            Err(Error::Io(error)) => return Err(error.into()),
            Err(ref error @ Error::Invalid(ref refusal))
                if refusal.kind() != ErrorKind::Ambiguous =>
            {
                Grade::unreadable(&self.options.sentence(error))
            }
            Err(ref error) => Grade::ungraded(&self.options.sentence(error)),
            Ok(ref answer) => self
                .judge(answer)
                .unwrap_or_else(|error| Grade::ungraded(&self.options.sentence(&error))),
        };
        grade.answer = name.to_owned();
        self.report.add(&grade, &text, answer.as_ref().ok(), &self.options, &self.limits);
        Ok(self.grades.push_mut(grade))
    }

    fn judge(&mut self, answer: &Answer) -> Result<Grade> {
        let mistake = self.reference.mistake(&answer.automaton, &self.limits)?;
        let unmet =
            requirements::first_unmet(answer, &self.reference, &self.options, &self.limits)?;
        let mut grade =
            mistake.map_or_else(Grade::right, |mistake| Grade::wrong(mistake, &mut self.groups));
        if let Some(unmet) = unmet {
            grade.mark_down(&unmet);
        }
        grade.score = grade.score.map(|score| (score * 100.0).round() / 100.0);
        Ok(grade)
    }

    /// Writes a row for each answer.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        tables::write_csv(&self.grades, out)
    }

    /// Writes a line of JSON for each answer.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        tables::write_json(&self.grades, out)
    }

    /// Writes Gradescope's `results.json`, for answers that are all one student's.
    pub fn write_gradescope(&self, out: &mut dyn Write) -> io::Result<()> {
        tables::write_gradescope(&self.grades, out)
    }

    /// Writes one page for the class. With [`Options::lay_out`], it shows each answer and its failing run.
    pub fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        self.report.write(&self.grades, out)
    }
}
