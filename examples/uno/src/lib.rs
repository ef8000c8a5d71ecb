//! What the programs share: the board, the assets, and a screen.
#![no_std]
#![feature(asm_experimental_arch)] // The assets are read from program memory by `lpm`.

pub mod board;
pub mod screen;

use panic_halt as _;

include!(concat!(env!("OUT_DIR"), "/assets.rs"));
