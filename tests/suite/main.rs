//! All tests, in one binary so that the driver is compiled once for each bus.

mod support;

#[cfg(feature = "async")]
mod async_flush;
mod backpack;
mod banded;
mod bitmaps;
mod boxes;
mod bus_time;
mod canvas;
mod chaos;
mod charsets;
mod console;
mod controller;
mod copying;
mod datasheet;
mod defaults;
mod degree_sign;
mod drawing;
mod field_faults;
mod flushes;
mod fonts;
mod hals;
mod interfaces;
mod live;
mod pace;
mod peer;
mod power;
mod recovery;
mod replay;
mod running;
mod scrolling;
mod shipped_drivers;
mod simulator;
mod snapshots;
mod spellings;
mod stops;
mod text;
mod touch_screens;
mod words;
mod wrapping;
mod xor;
