//! Offers `module_check.rs` as a crate, so that the boards' examples and the checks share that one
//! file.
#![no_std]

mod module_check;

pub use module_check::*;
