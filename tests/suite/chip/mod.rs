//! The chip as the datasheet describes it: its bytes, its timing and its glass.

mod instructions;
mod start_up_bytes;
mod timing;
mod values;
mod view;
