//! The `st7920-replay` tool. It is public only for the binary and this crate's tests, and is not
//! part of the API.
//!
//! It turns a logic analyser's capture file into a report: `read` parses the file into a `Capture`,
//! `wiring` finds the display's signal lines, `play` runs them through the simulator, and `report`
//! prints the results.

mod advice;
mod backpack;
pub mod capture;
mod command;
pub mod findings;
mod i2c;
mod names;
pub mod options;
pub mod play;
mod printable;
mod probes;
pub mod read;
mod report;
mod samples;
mod start;
pub mod tally;
pub mod unknown;
pub mod wiring;

pub use command::{main, run};
