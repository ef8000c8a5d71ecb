//! `St7920`, `Banded` and `Controller`, as a program uses them.

mod banded;
mod blank_rows;
mod buffered;
mod construction;
mod controller;
mod delay;
mod power;
mod random_programs;
mod recovery;
mod reset;
mod start_up;
mod touch_screens;
