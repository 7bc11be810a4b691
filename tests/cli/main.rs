//! The filters as a user has them, through real pipes.

mod backtracking;
#[cfg(feature = "dot2fa")]
mod compact;
mod conventions;
mod conversions;
mod defaults;
mod dialects;
#[cfg(feature = "dot2fa")]
mod dot_files;
mod files;
mod generated;
mod grading;
#[cfg(target_os = "linux")]
mod hard_use;
mod languages;
mod lex2c;
mod manual;
mod methods;
mod other_tools;
mod patterns;
mod pictures;
mod pipes;
mod rules;
mod scanning;
mod simulation;
mod step_pictures;
mod stored;
mod strict;
#[path = "../support/mod.rs"]
mod support;
mod textbook;
mod typed;
