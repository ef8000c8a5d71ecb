//! `St7920`, `Banded` and `Controller`, as a program uses them.

mod banded;
mod buffered;
mod controller;
mod defaults;
mod field_faults;
mod live;
mod power;
mod random_programs;
mod recovery;
mod touch_screens;
