//! How a picture looks.

/// The colours of a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    #[default]
    Light,
    /// Light on a dark ground.
    Dark,
    /// Black and white. A trace shows by the width of its lines.
    Print,
}

/// The direction in which a picture reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// Left to right.
    #[default]
    LeftToRight,
    /// Top to bottom.
    TopToBottom,
    /// Right to left.
    RightToLeft,
    /// Bottom to top.
    BottomToTop,
}

impl Direction {
    /// The side of a state that faces the start, as a point of the compass.
    pub(super) fn front(self) -> char {
        match self {
            Self::LeftToRight => 'w',
            Self::TopToBottom => 'n',
            Self::RightToLeft => 'e',
            Self::BottomToTop => 's',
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
