//! How a picture looks.

use crate::automaton::named;

named! {
    /// The colours of a picture.
    #[non_exhaustive]
    pub enum Theme {
        /// Dark on white.
        Light = "light",
        /// Light on a dark ground.
        Dark = "dark",
        /// Black and white. A trace shows by the width of its lines.
        Print = "print",
    }
}

named! {
    /// The direction in which a picture reads.
    pub enum Direction {
        /// Left to right.
        LeftToRight = "LR",
        /// Top to bottom.
        TopToBottom = "TB",
        /// Right to left.
        RightToLeft = "RL",
        /// Bottom to top.
        BottomToTop = "BT",
    }
}

impl Direction {
    pub(super) fn is_horizontal(self) -> bool {
        matches!(self, Self::LeftToRight | Self::RightToLeft)
    }

    /// The side of a state that faces away from the start, as a point of the compass.
    pub(super) fn rear(self) -> char {
        match self {
            Self::LeftToRight => 'e',
            Self::TopToBottom => 's',
            Self::RightToLeft => 'w',
            Self::BottomToTop => 'n',
        }
    }

    pub(super) fn rankdir(self) -> &'static str {
        match self {
            Self::LeftToRight => "LR",
            Self::TopToBottom => "TB",
            Self::RightToLeft => "RL",
            Self::BottomToTop => "BT",
        }
    }
}

pub(super) struct Palette {
    pub ground: &'static str,
    pub ink: &'static str,
    pub faint: &'static str,
    pub fill: &'static str,
    pub accepting_fill: &'static str,
    pub accepted: &'static str,
    pub rejected: &'static str,
}

impl Palette {
    /// The statements that give a graph, its nodes and its edges their look.
    pub fn defaults(&self) -> String {
        let Self { ground, ink, fill, .. } = self;
        let font = format!("fontname=\"Helvetica,Arial,sans-serif\", fontcolor=\"{ink}\"");
        format!(
            "  graph [bgcolor=\"{ground}\", {font}, pad=0.15];\n  \
            node [shape=circle, style=filled, fillcolor=\"{fill}\", color=\"{ink}\", {font}, \
            width=0.5, height=0.5, margin=0.02];\n  \
            edge [color=\"{ink}\", {font}, arrowsize=0.75];"
        )
    }
}

impl Theme {
    /// The colours of a trace are from Okabe and Ito's set for colour-blind readers.
    pub(super) fn palette(self) -> Palette {
        let [ground, ink, faint, fill, accepting_fill, accepted, rejected] = match self {
            Self::Light => {
                ["white", "#24292f", "#6e7781", "#f6f8fa", "#fdf3d0", "#0072b2", "#d55e00"]
            }
            Self::Dark => {
                ["#0d1117", "#e6edf3", "#9ea7b3", "#21262d", "#4a4020", "#56b4e9", "#e69f00"]
            }
            Self::Print => ["white", "black", "black", "white", "white", "black", "black"],
        };
        Palette { ground, ink, faint, fill, accepting_fill, accepted, rejected }
    }
}
