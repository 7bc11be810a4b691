//! What needs `unsafe`: vector instructions, files mapped into memory, and advice to the allocator.
//! Each file has its argument, and offers only safe items.

#![allow(unsafe_code)]

pub(crate) mod heap;
pub(crate) mod maps;
pub(crate) mod pages;
pub(crate) mod simd;
