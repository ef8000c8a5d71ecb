//! Plays a logic analyser's capture of any firmware into the simulator, and says what it finds.

fn main() -> std::process::ExitCode {
    st7920_lcd::replay::main("replay.png")
}
