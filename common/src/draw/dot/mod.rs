//! Drawing an automaton in Graphviz's DOT.
//!
//! A drawing reads back as the same automaton, also after `dot` has laid it out. What a full picture
//! cannot show exactly is kept in attributes that Graphviz passes on. A compact one shows it all.
//!
//! ```
//! use statepipe_common::Dfa;
//! use statepipe_common::draw::dot::{self, Direction, Options};
//!
//! let (mut options, mut text) = (Options::default(), Vec::new());
//! options.direction = Direction::TopToBottom;
//! let drawn = dot::write(&Dfa::from_pattern("(a|b)*abb")?.into(), &options, &mut text)?;
//! assert_eq!(drawn, 4);
//! # Ok::<(), statepipe_common::Error>(())
//! ```

mod drawing;
mod layout;
mod picture;
mod quote;
mod steps;
mod style;

pub use steps::Steps;
pub use style::{Direction, Theme};

use std::io::{self, Write};

use super::compact::Compact;
use super::scope::Scope;
use crate::automaton::{Automaton, Dfa, Nfa, StateId, SymbolSet};
use crate::run::Trace;
use picture::Picture;

/// The choices in [`write()`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A heading.
    pub title: Option<String>,
    /// The direction in which the picture reads.
    pub direction: Direction,
    /// The colours.
    pub theme: Theme,
    /// Leave out the states from which nothing is accepted.
    pub hide_dead: bool,
    /// Put letters in the states, and their names in a key beside them.
    pub key: bool,
    /// Draw fewer arrows for the same automaton: with default transitions, chains of states as one
    /// arrow, and names for long classes.
    pub compact: bool,
    /// A centre and a distance in edges. Only the states within that distance are drawn.
    pub around: Option<(StateId, usize)>,
    /// A run of the automaton, to be coloured and numbered.
    pub trace: Option<Trace>,
    /// Names and values of attributes for the graph, as Graphviz's `-G` gives them.
    pub graph: Vec<(String, String)>,
    /// The same for all states.
    pub node: Vec<(String, String)>,
    /// The same for all edges.
    pub edge: Vec<(String, String)>,
}

impl Options {
    fn scope<'a>(&'a self, automaton: &'a Automaton) -> Scope<'a> {
        let mut scope = Scope::new(automaton, self.trace.as_ref().map_or(&[], |trace| &trace.path));
        if self.hide_dead {
            scope.hide_dead();
        }
        if let Some((centre, depth)) = self.around {
            scope.keep_near(centre, depth);
        }
        scope
    }
}

/// Writes DOT, and returns how many states it has drawn.
pub fn write(automaton: &Automaton, options: &Options, out: &mut dyn Write) -> io::Result<usize> {
    let scope = options.scope(automaton);
    let compact = options.compact.then(|| Compact::new(&scope, true));
    Picture::new(automaton, options, &scope, compact.as_ref()).write(out)
}

impl Automaton {
    /// The picture in DOT. [`write()`] takes options.
    pub fn to_dot(&self) -> String {
        let mut text = Vec::new();
        write(self, &Options::default(), &mut text).expect("a vector takes any bytes");
        String::from_utf8(text).expect("DOT is written as text")
    }
}

impl Nfa {
    /// As [`Automaton::to_dot`].
    pub fn to_dot(&self) -> String {
        Automaton::from(self.clone()).to_dot()
    }
}

impl Dfa {
    /// As [`Automaton::to_dot`].
    pub fn to_dot(&self) -> String {
        Automaton::from(self.clone()).to_dot()
    }
}

/// A compact picture without chains, so that a run can be followed from state to state.
pub(crate) struct Unchained {
    /// The picture without its legend.
    pub dot: Vec<u8>,
    pub legend: Vec<String>,
    pub arrows: usize,
    /// The default of each state, and the symbols on which the state has arrows of its own.
    pub defaults: Vec<Option<(StateId, SymbolSet)>>,
}

pub(crate) fn unchained(automaton: &Automaton, options: &Options) -> io::Result<Unchained> {
    let scope = options.scope(automaton);
    let compact = Compact::new(&scope, false);
    let mut picture = Picture::new(automaton, options, &scope, Some(&compact));
    let legend = std::mem::take(&mut picture.legend);
    let mut dot = Vec::new();
    picture.write(&mut dot)?;
    let default = |state: StateId| Some((compact.defaults[state]?, compact.own_symbols(state)));
    let defaults = automaton.states().map(default).collect();
    Ok(Unchained { dot, legend, arrows: picture.bundles.len(), defaults })
}

impl Options {
    /// Whether the arrows of the full picture are likely to cross too often to be followed.
    ///
    /// Of real patterns' pictures with more arrows than this allows, nine in ten are not legible.
    pub fn is_tangle(&self, automaton: &Automaton) -> bool {
        let scope = self.scope(automaton);
        let others = |from| scope.arrows(from).into_iter().filter(move |&(_, to)| to != from);
        2 * scope.states().flat_map(others).count() > 3 * scope.states().count() + 8
    }
}
