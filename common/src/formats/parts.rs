//! The names that people give to the parts of an automaton.
//!
//! A key is looked up by its *stems*, which lose one *filler* after another: `The set of final
//! states` gives `thesetoffinalstates`, `setoffinalstates`, `finalstates`, `finalstate` and `final`.
//! The first stem that is in the table decides.

use crate::automaton::Diagnostic;
use crate::text::caption::is_epsilon;
use crate::text::cite;

/// What a key or a heading stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    States,
    Alphabet,
    Start,
    Accept,
    Transitions,
    EmptyMoves,
    /// The kind of machine.
    Kind,
    /// Something that cannot change the language, such as a title or a position.
    Remark,
    /// Something that only a stronger machine has.
    Foreign,
}

const PARTS: [(Part, &str); 9] = [
    (Part::States, "state q k node vertice vertex variable nonterminal"),
    (Part::Alphabet, "alphabet sigma σ ∑ symbol input inputsymbol inputalphabet letter terminal"),
    (Part::Start, "start starting initial init begin entry q0 s0 q₀ s₀ startsymbol"),
    (Part::Accept, "accept accepting accepted acceptance final finish end terminating f"),
    (
        Part::Transitions,
        "transition trans t tfunc delta δ ∆ move edge link arc rule production on nextstate",
    ),
    (Part::EmptyMoves, "empty null"),
    (Part::Kind, "type kind machine group role"),
    (
        Part::Remark,
        "name title description comment note author date id label text version x y top left \
         position color colour radius allowpartial test example schema layout style shape size width \
         height pos loc location coordinate angle anchorangle parallelpart perpendicularpart \
         lineangleadjust deltax deltay curve bend meta metadata",
    ),
    (
        Part::Foreign,
        "stack stackalphabet stacksymbol initialstacksymbol push pop tape tapealphabet tapesymbol \
         blank blanksymbol write direction output outputalphabet outputsymbol gamma γ weight \
         probability guard cond",
    ),
];

/// Words that add nothing to a name, as in "the set of final states" or `isAcceptState`.
const FRONT_FILLERS: [&str; 6] = ["the", "setof", "listof", "is", "dfa", "nfa"];
const BACK_FILLERS: [&str; 9] =
    ["set", "list", "function", "relation", "table", "map", "state", "node", "id"];

/// The forms under which `key` is looked up: in lower case and without punctuation, and then with
/// one filler or plural after another taken off.
fn stems(key: &str) -> impl Iterator<Item = String> {
    let is_kept = |letter: &char| letter.is_alphanumeric() || "∑∆".contains(*letter);
    let folded: String = key.to_lowercase().chars().take(60).filter(is_kept).collect();
    std::iter::successors(Some(folded), |stem| {
        let fronts = FRONT_FILLERS.iter().filter_map(|filler| stem.strip_prefix(filler));
        let backs = BACK_FILLERS.iter().filter_map(|filler| stem.strip_suffix(filler));
        let mut shorter = fronts.chain(stem.strip_suffix('s')).chain(backs);
        shorter.find(|rest| !rest.is_empty()).map(str::to_owned)
    })
}

fn look_up<T: Copy>(key: &str, table: &[(T, &str)]) -> Option<T> {
    stems(key).find_map(|stem| {
        let &(meaning, _) =
            table.iter().find(|(_, names)| names.split(' ').any(|name| name == stem))?;
        Some(meaning)
    })
}

impl Part {
    pub fn of(key: &str) -> Option<Self> {
        let is_of_empty_moves = |stem: String| {
            let kind =
                ["transition", "move", "edge"].iter().find_map(|noun| stem.strip_suffix(noun));
            is_epsilon(kind.unwrap_or(&stem)) || matches!(kind, Some("e" | "empty" | "null"))
        };
        if stems(key).any(is_of_empty_moves) {
            return Some(Self::EmptyMoves);
        }
        look_up(key, &PARTS)
    }

    pub fn is_of_tuple(self) -> bool {
        matches!(
            self,
            Self::States | Self::Alphabet | Self::Start | Self::Accept | Self::Transitions
        )
    }

    /// What an explanation calls a line that holds it.
    pub fn description(self) -> &'static str {
        match self {
            Self::States => "states",
            Self::Alphabet => "alphabet",
            Self::Start => "start",
            Self::Accept => "accepting states",
            Self::Transitions => "transitions",
            Self::EmptyMoves => "empty move",
            Self::Kind | Self::Remark | Self::Foreign => "remark",
        }
    }

    /// [`Self::Start`] or [`Self::Accept`], if `word` marks a state as that. A letter is a name.
    pub fn role(word: &str) -> Option<Self> {
        Self::of(word)
            .filter(|part| matches!(part, Self::Start | Self::Accept) && has_three_letters(word))
    }
}

/// Whether `key` is too long to be a letter such as `F` or `q0`, which may also name a state.
pub(super) fn has_three_letters(key: &str) -> bool {
    key.chars().filter(|letter| letter.is_alphabetic()).count() > 2
}

/// What a key or a column says about one transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    From,
    Symbol,
    To,
}

const FIELDS: [(Field, &str); 3] = [
    (Field::From, "from source src start origin current present old state nodea statea node"),
    (
        Field::Symbol,
        "symbol sym input inputsymbol label letter char character read on with via text value \
         event trigger delta δ sigma σ",
    ),
    (Field::To, "to target dest destination dst end next new result goto nodeb stateb"),
];

impl Field {
    pub fn of(key: &str) -> Option<Self> {
        look_up(key, &FIELDS)
    }
}

/// The answer in a cell or a value, if it is a yes or a no.
pub(super) fn answer(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "t" | "1" | "x" | "*" | "✓" | "✔" | "✅" => Some(true),
        "no" | "n" | "false" | "f" | "0" | "" | "-" | "–" | "—" | "✗" | "✘" | "❌" => {
            Some(false)
        }
        _ => None,
    }
}

/// Whether the name of a kind of machine is that of one with memory or output.
pub(super) fn is_stronger_kind(kind: &str) -> bool {
    let kind = kind.to_lowercase();
    let names = ["pda", "pushdown", "turing", "mealy", "moore", "transducer", "buchi", "büchi"];
    names.iter().any(|name| kind.contains(name)) || matches!(&*kind, "tm" | "dtm" | "ntm" | "fst")
}

pub(super) fn not_finite(sign: &str) -> Diagnostic {
    Diagnostic::new(format!("{} belongs to a machine with memory or output", cite(sign)))
        .help("only finite automata can be read, and no pushdown, Turing, Mealy or Moore machines")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_known_in_any_case_and_spelling() {
        for (part, keys) in [
            (Part::States, &["Q", "states", "Set of states", "stateSet", "vertices"][..]),
            (Part::Alphabet, &["Σ", "Sigma", "input_symbols", "LETTERS"]),
            (Part::Start, &["q_0", "initial_state", "startStates", "The start state", "isInitial"]),
            (Part::Accept, &["F", "final-states", "Accepting state(s)", "isTerminatingState"]),
            (Part::Transitions, &["δ", "Δ", "transition_function", "t_func", "links"]),
            (Part::EmptyMoves, &["epsilon", "epsilon_transitions", "ε-moves", "lambdaMoves"]),
            (Part::Foreign, &["stack_symbols", "Γ"]),
        ] {
            for key in keys {
                assert_eq!(Part::of(key), Some(part), "{key}");
            }
        }
        assert_eq!(["q1", "reject", "s", ""].map(Part::of), [None; 4]);
        let fields = ["fromState", "input_symbol", "next states"].map(Field::of);
        assert_eq!(fields, [Field::From, Field::Symbol, Field::To].map(Some));
    }
}
