//! Choices that people make by name, such as a syntax or a format.

/// An enum whose variants have names, as a flag or a menu offers them.
///
/// ```
/// use statepipe_common::Named;
/// use statepipe_common::regex::Syntax;
///
/// assert_eq!(Syntax::from_name("php"), Some(Syntax::Pcre));
/// assert_eq!(Syntax::Pcre.name(), "pcre");
/// ```
pub trait Named: Copy + 'static {
    /// The variants, in the order in which they are offered.
    const ALL: &'static [Self];

    /// Its usual name, and then any others.
    fn names(self) -> &'static [&'static str];

    /// A sentence or two about it.
    fn description(self) -> &'static str;

    /// Its usual name.
    fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The variant that has this name.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|variant| variant.names().contains(&name))
    }
}

/// Defines a [`Named`] enum. A variant's documentation is its description, and the first is the default.
macro_rules! named {
    (
        $(#[$attribute:meta])*
        pub enum $type:ident {
            $($(#[doc = $line:literal])+ $variant:ident = $($name:literal)|+,)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            $($(#[doc = $line])+ $variant,)+
        }

        impl $crate::automaton::Named for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$($name),+],)+
                }
            }

            fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($line),+).trim_start(),)+
                }
            }
        }

        impl Default for $type {
            fn default() -> Self {
                <Self as $crate::automaton::Named>::ALL[0]
            }
        }
    };
}
pub(crate) use named;
