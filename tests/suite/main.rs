//! All tests, in one binary so that the driver is compiled once for each bus.

mod support;

mod build;
mod bus;
mod chip;
mod driver;
mod graphics;
mod planner;
#[cfg(feature = "replay")]
mod replay;
mod sim;
mod text;
