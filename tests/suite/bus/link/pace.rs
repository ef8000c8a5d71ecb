//! Every bus leaves the chip enough time between two bytes.

use st7920_lcd::Timing;
use st7920_lcd::sim::Simulator;

use crate::support::*;

#[test]
fn the_slowest_chip_of_the_datasheet_loses_no_byte() {
    for wiring in Wiring::ALL {
        let rig = Rig::new(wiring).with_content();
        rig.sim.set_pace_us(83, 83);
        rig.started();
    }
}

/// Guards against a fault known from u8g2: garbage on a fast MCU.
#[test]
fn the_pace_holds_at_every_spi_clock_in_every_flush() {
    for hz in [
        100_000, 289_156, 289_157, 533_333, 533_334, 1_000_000, 1_200_000, 1_200_001, 2_500_000,
    ] {
        for wiring in [Wiring::Serial(hz), Wiring::Device(hz)] {
            for how in Flush::ALL {
                rig_with_timing(Simulator::serial(), wiring, Timing::DATASHEET).show_by(how);
                rig_with_timing(
                    Simulator::serial().with_pace_us(20, 45),
                    wiring,
                    Timing::FAST,
                )
                .show_by(how);
            }
        }
    }
}

/// Guards against a fault known from Klipper: errors just after an address.
#[test]
fn the_longer_gap_after_an_address_holds_on_every_bus() {
    for wiring in Wiring::ALL {
        let mut rig = rig_with_timing(
            wiring.simulator().with_pace_us(20, 45),
            wiring,
            Timing::FAST,
        )
        .started();
        for step in 0..90 {
            rig.toggle(step, step % 64);
            rig.flush(Flush::ALL[(step * step % 7 % 3) as usize])
                .unwrap();
        }
        rig.show();
    }
}

/// Guards against a fault known from Klipper and Marlin: rows that slide on a bit-banged bus.
#[test]
fn the_pace_holds_on_pins_that_move_in_no_time() {
    for wiring in [Wiring::BitBang, Wiring::Parallel4, Wiring::Parallel8] {
        rig_with_timing(
            wiring.simulator().with_pace_us(20, 45),
            wiring,
            Timing::FAST,
        )
        .show();
    }
}
