//! The chip as the datasheet describes it: its bytes, its timing and its glass.

mod start_up_bytes;
