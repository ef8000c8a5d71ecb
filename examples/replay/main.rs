//! Runs the `st7920-replay` tool from a checkout, without installing it.
//!
//! `cargo run --example replay -- capture.vcd`

fn main() -> std::process::ExitCode {
    st7920_lcd::replay::main("target/replay.png")
}
