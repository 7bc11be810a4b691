//! What needs `unsafe`: vector instructions, files mapped into memory, signals and the allocator.
//! Each file has its argument, and offers only safe items.

#![allow(unsafe_code)]

pub(crate) mod maps;
pub(crate) mod pages;
pub mod process;
#[cfg(unix)]
mod signals;
pub(crate) mod simd;
