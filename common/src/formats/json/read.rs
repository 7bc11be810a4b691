//! Reading JSON, whether a filter wrote it or a person typed it.
//!
//! The text is parsed into a [`Document`], which is compact and stops at the first value that has
//! not our shape. If it holds the whole file, it becomes the automaton. Only otherwise is the text
//! parsed into a [`Tree`], which shows the [`Layout`] and so picks the reader.

use std::io::Read;

use hashbrown::HashSet;

use super::assemble::assemble;
use super::document::{Document, KEYS, VERSION};
use super::kind::classify;
use super::layout::Layout;
use super::stream::Split;
use super::syntax;
use crate::automaton::{Automaton, Diagnostic, Error, Limits, Nfa, Result};
use crate::formats::format::Format;
use crate::formats::job::{ReadJob, ReadOptions, roles_are_fixed};
use crate::formats::slips::Slips;
use crate::formats::typed::tree::{Entry, Tree};
use crate::formats::typed::{self, keys};
use crate::text::decode;

/// About how many bytes a value of a list may take once it is read.
const VALUE_BYTES: usize = 64;

/// About how many bytes a value takes in a [`Tree`], and then in the reader of other layouts.
const TREE_VALUE_BYTES: usize = 160;

const REQUIRED_KEYS: [&str; 3] = ["start", "accept", "transitions"];

impl Automaton {
    /// Reads JSON from a stream, in any encoding that [`decode`] takes. A file without a `type` is a DFA if
    /// it is deterministic. On a large file, this is much quicker than [`formats::read`](crate::formats::read).
    ///
    /// ```
    /// use statepipe_common::{Automaton, Limits};
    ///
    /// let typed = r#"{"start": "A", "accept": ["B"], "transitions": [["A", "[0-9]", "B"]]}"#;
    /// let automaton = Automaton::read_json(&mut typed.as_bytes(), &Limits::default(), &mut Vec::new())?;
    /// assert!(automaton.is_match("7"));
    /// # Ok::<(), statepipe_common::Error>(())
    /// ```
    pub fn read_json(
        input: &mut dyn Read,
        limits: &Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Automaton> {
        let Split { rest, edges, labels, .. } = Split::read(input, limits)?;
        let text = decode(&rest)?;
        if edges.is_empty() {
            return ReadJob::run(&ReadOptions::default(), limits, warnings, None, |job| {
                read_with(&text, job)
            });
        }
        // Transitions are split off only from our own layout.
        let parsed = Parsed::new(Document { edges, labels, ..Document::default() }, &text, limits)?;
        let entries = parsed.document.unknown_key().and_then(|_| Tree::parse_object(&text));
        ReadJob::run(&ReadOptions::default(), limits, warnings, None, |job| {
            parsed.into_automaton(&entries.unwrap_or_default(), job)
        })
    }
}

/// Reads JSON in any layout.
pub(in crate::formats) fn read_with(text: &str, job: &mut ReadJob) -> Result<Automaton> {
    let options = job.options;
    let parsed = Parsed::new(Document::default(), text, job.limits)?;
    let automaton = if parsed.is_plainly_own() && !options.has_roles() && !options.relabels() {
        parsed.into_automaton(&[], job)?
    } else {
        let values = text.matches([',', '[', '{']).count();
        job.limits.check_memory(values.saturating_mul(TREE_VALUE_BYTES))?;
        // A text that is no JSON has no entries, and our reader explains its syntax.
        let entries = Tree::parse_object(text);
        let layout = entries.as_ref().map_or(Layout::Own, |entries| Layout::of(entries, options));
        let entries = entries.unwrap_or_default();
        match layout {
            Layout::Own => parsed.into_automaton(&entries, job)?,
            Layout::Foreign => return read_foreign(&entries, job),
            Layout::OwnIfValid => match parsed.into_automaton(&entries, job) {
                Err(Error::Invalid(_)) => return read_foreign(&entries, job),
                result => result?,
            },
        }
    };
    if options.has_roles() { roles_are_fixed().fail() } else { Ok(automaton) }
}

fn read_foreign(entries: &[Entry], job: &mut ReadJob) -> Result<Automaton> {
    typed::json::read(entries, job).map(Automaton::classify)
}

/// A text, as far as it has the shapes of our own layout.
struct Parsed<'a> {
    text: &'a str,
    document: Document,
    /// What stopped the parser before the end.
    error: Option<serde_json::Error>,
}

impl<'a> Parsed<'a> {
    /// `document` may have some of the transitions already.
    fn new(mut document: Document, text: &'a str, limits: &Limits) -> Result<Self> {
        if !text.trim_start().starts_with('{') {
            return Format::mismatch(text, "JSON").fail();
        }
        let values = memchr::memchr_iter(b',', text.as_bytes()).count();
        limits.check_memory(values.saturating_mul(VALUE_BYTES))?;
        let error = document.parse(text).err();
        Ok(Self { text, document, error })
    }

    /// Whether the file has only our keys and shapes, so that no [`Layout`] is in question.
    fn is_plainly_own(&self) -> bool {
        self.error.is_none()
            && self.document.unknown_key().is_none()
            && !self.document.has_nested_states()
    }

    /// Reads the file as ours. `entries` are those of the file, if it has keys that are not known.
    fn into_automaton(self, entries: &[Entry], job: &mut ReadJob) -> Result<Automaton> {
        let Self { text, mut document, error } = self;
        // A later version may have other shapes, so this comes before the parser's error.
        check_version(&document)?;
        if let Some(error) = error {
            return syntax::diagnose(error, text).fail();
        }
        check_required_keys(&document)?;

        let kind = document.kind.take();
        let lists_states = document.names.is_some() || document.states.is_some();
        let nfa = assemble(document, text, job.limits)?;
        let mut doubt = doubt_unknown_keys(entries, &nfa);
        if doubt.is_none() && !lists_states {
            doubt = doubt_names(&nfa);
        }
        let automaton = classify(nfa, kind)?;
        job.doubts.extend(doubt);
        Ok(automaton)
    }
}

fn check_version(document: &Document) -> Result<()> {
    match document.version {
        None | Some(1..=VERSION) => Ok(()),
        Some(version) => Diagnostic::new(format!(
            "the file has format version {version}, and this release reads version {VERSION}"
        ))
        .help("read it with a later release of statepipe")
        .fail(),
    }
}

fn check_required_keys(document: &Document) -> Result<()> {
    let is_missing = |required: &&str| !document.keys.iter().any(|key| key == required);
    let Some(missing) = REQUIRED_KEYS.into_iter().find(is_missing) else { return Ok(()) };
    let mut error = Diagnostic::new(format!("the key {missing:?} is missing"))
        .help("an automaton needs \"start\", \"accept\" and \"transitions\", at the top");
    if let Some(key) = document.unknown_key() {
        error = error.help(format!("the key {key:?} is not known"));
    }
    error.fail()
}

/// The doubt about the first key that is not ours, and may be meant to change the language.
fn doubt_unknown_keys(entries: &[Entry], nfa: &Nfa) -> Option<Diagnostic> {
    let mut unknown = entries.iter().filter(|entry| !KEYS.contains(&entry.key.as_str())).peekable();
    unknown.peek()?;
    let names: HashSet<_> = nfa.states().map(|state| nfa.name(state)).collect();
    keys::doubt(unknown, &|name| names.contains(name))
}

/// Where nothing lists the states, a slip in a name makes a new one.
fn doubt_names(nfa: &Nfa) -> Option<Diagnostic> {
    let names: Vec<&str> = nfa.names.as_ref()?.iter().map(String::as_str).collect();
    let is_implied = vec![true; names.len()];
    let slips = Slips::new(nfa, names, is_implied);
    let cure = "fix its spelling, or list all the states under \"states\"";
    slips.twins().or_else(|| Some(slips.isolated()?.help(cure)))
}
