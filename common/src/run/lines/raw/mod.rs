//! What needs `unsafe`: vector instructions, and files mapped into memory. Each file has its
//! argument, and offers only safe items.

#![allow(unsafe_code)]

pub(super) mod pages;
pub(super) mod simd;
