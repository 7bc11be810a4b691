//! The library against brute force, plain references and the `regex` crate, on seeded random input.

mod backtracking;
mod elimination;
mod exercises;
mod formats;
#[cfg(target_family = "wasm")]
mod host;
mod look_around;
mod methods;
mod minimization;
mod operations;
mod patterns;
mod questions;
mod random;
mod reference;
mod scanning;
