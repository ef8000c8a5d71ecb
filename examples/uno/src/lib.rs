//! What the programs share: the board, program memory, and a screen.
#![no_std]

pub mod board;
pub mod flash;
pub mod screen;

use panic_halt as _;
