//! The simulator, on which the other tests rely.

mod glass;
mod log;
mod parts;
mod shipped_drivers;
mod snapshots;
mod st7920_crate;
mod variants;
mod violations;

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use st7920_lcd::bus::{Bus, Register};
use st7920_lcd::sim::{Glass, Simulator};
use st7920_lcd::{Panel, Pulses};

use crate::support::*;

/// Waits until the chip takes bytes after power-on.
fn powered(sim: Simulator) -> Simulator {
    sim.advance(Duration::from_millis(41));
    sim
}

/// Writes bytes straight to the bus, 2 ms apart.
fn write(bus: &mut impl Bus, register: Register, bytes: &[u8]) {
    for &byte in bytes {
        bus.write(register, &[byte], &Pulses::DATASHEET).unwrap();
        bus.delay_us(2_000);
    }
}

/// Glass that shows one bar, three pixels high.
fn bar(width: u32) -> Glass {
    let mut glass = Glass::blank(Panel::Size128x64);
    let Ok(()) = glass.fill_solid(&area(10, 5, width, 3), On);
    glass
}
