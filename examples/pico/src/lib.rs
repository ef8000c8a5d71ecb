//! What the programs share: starting the board, and their pictures.
#![cfg_attr(not(test), no_std)]

#[cfg(target_os = "none")]
mod board;
pub mod screens;
pub mod supply;

#[cfg(target_os = "none")]
pub use board::Board;

#[test]
fn the_supplys_screen_is_as_stored() {
    let mut supply = supply::Supply::OFF;
    (0..37).for_each(|_| supply.control());

    let sim = st7920_lcd::sim::Simulator::serial();
    let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(1_000_000));
    supply.draw(&mut lcd);
    lcd.flush().unwrap();
    sim.glass().assert_snapshot("snapshots/supply.png");
}
