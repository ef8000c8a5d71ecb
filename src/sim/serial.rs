//! The chip's serial input (datasheet p. 26 and 43).

use super::module::Module;
use super::variants::{Reading, Revision};
use super::{NS, Time, US, ViolationKind};
use crate::chip::Register;
use crate::error::Signal;

/// Masks for a 24-bit frame: the bits that are always 1, and the bits that are always 0.
const FRAME_ONES: u32 = 0xF8_00_00;
const FRAME_ZEROS: u32 = 0x01_0F_0F;

#[derive(Debug, Default)]
pub(super) struct SerialInput {
    /// Whether SCLK and SID pass through gates that CS opens.
    pub(super) gated: bool,
    rose_at: Option<Time>,
    /// The latest bits, newest in bit 0.
    bits: u32,
    ones: u32,
    /// The position in the frame, counted in bits from the end of the sync byte's five 1 bits.
    /// `None` before the first sync byte.
    since_sync: Option<u32>,
    /// The RW and RS bits of the latest sync byte.
    header: (bool, bool),
    /// The number of bits that were clocked while CS was low. `first_deselected_byte` holds the
    /// first eight.
    deselected_bits: u32,
    first_deselected_byte: u8,
}

impl SerialInput {
    pub(super) fn restart(&mut self) {
        *self = Self {
            gated: self.gated,
            rose_at: self.rose_at,
            ..Self::default()
        };
    }

    pub(super) fn moved(
        &mut self,
        module: &mut Module,
        line: Signal,
        level: bool,
        last_change: Option<Time>,
    ) {
        let selected = module.wire(Signal::Cs).level();
        let sid = module.wire(Signal::Sid).level();
        match line {
            Signal::Cs => {
                if !level {
                    module.require_duration(
                        ViolationKind::ShortHold,
                        self.rose_at,
                        60 * NS,
                        "the CS hold time",
                    );
                }
                self.deselected_bits = 0;
                if module.chip.reading != Reading::NoResyncByCs {
                    self.restart();
                }
            }
            Signal::Sid if selected => module.require_duration(
                ViolationKind::ShortHold,
                self.rose_at,
                40 * NS,
                "the SID hold time",
            ),
            Signal::Sclk if selected => {
                module.require_duration(
                    ViolationKind::ShortPulse(Signal::Sclk),
                    last_change,
                    200 * NS,
                    "a phase of SCLK",
                );
                if level {
                    let least_setup = match module.chip.revision {
                        Revision::TouchScreen => 10 * US,
                        Revision::Current | Revision::Early => 60 * NS,
                    };
                    module.require_duration(
                        ViolationKind::ShortSetup,
                        module.wire(Signal::Cs).changed_at,
                        least_setup,
                        "the CS setup time",
                    );
                    module.require_duration(
                        ViolationKind::ShortSetup,
                        module.wire(Signal::Sid).changed_at,
                        40 * NS,
                        "the SID setup time",
                    );
                    self.rose_at = Some(module.now);
                    self.shift_in(module, sid);
                }
            }
            Signal::Sclk if level && !self.gated => self.shift_in_deselected(module, sid),
            _ => {}
        }
    }

    /// Shifts in one bit. The first five 1 bits in a row count as the sync even if more follow, so
    /// stray 1 bits corrupt the next frame.
    pub(super) fn shift_in(&mut self, module: &mut Module, bit: bool) {
        self.bits = (self.bits << 1) | u32::from(bit);
        self.ones = if bit { self.ones + 1 } else { 0 };
        self.since_sync = self.since_sync.map(|count| count + 1);
        if self.ones == 5 {
            self.ones = 0;
            self.since_sync = Some(0);
        }
        match self.since_sync {
            Some(3) => {
                self.header = (self.bits & 0b100 != 0, self.bits & 0b010 != 0);
                // Firmware might abandon a read frame after its sync byte. When a capture is played
                // back, report the read now, because the frame may never end.
                if module.sample_period.is_some() && matches!(self.bits, 0xFC | 0xFE) {
                    module.report(
                        ViolationKind::SerialRead,
                        "a frame began with its RW bit set",
                    );
                }
            }
            Some(19) => {
                // Several bytes may follow a single sync byte.
                self.since_sync = Some(3);
                let byte = (((self.bits >> 8) & 0xF0) | ((self.bits >> 4) & 0x0F)) as u8;
                match self.header {
                    (true, _) if self.bits & (FRAME_ONES | FRAME_ZEROS) == FRAME_ONES => module
                        .report(
                            ViolationKind::SerialRead,
                            "a frame had its RW bit set, and serial cannot read",
                        ),
                    (true, _) => module.report(
                        ViolationKind::BadFrame,
                        "a byte was lost: its RW bit was set, and serial cannot read",
                    ),
                    (false, true) => module.latch(Register::Data, byte, None),
                    (false, false) => module.latch(Register::Instruction, byte, None),
                }
            }
            _ => {}
        }
    }

    /// Handles a bit that is clocked while CS is low. The datasheet does not specify what the chip
    /// does then. In the simulator, bytes that are meant for another device corrupt the chip's RAM,
    /// and frames that are meant for the chip are dropped.
    fn shift_in_deselected(&mut self, module: &mut Module, bit: bool) {
        self.bits = (self.bits << 1) | u32::from(bit);
        self.deselected_bits = self.deselected_bits.saturating_add(1);
        let bits = self.bits;
        let count = self.deselected_bits;
        if count == 8 {
            self.first_deselected_byte = bits as u8;
        }
        let meant_for_us = matches!(self.first_deselected_byte, 0xF8 | 0xFA);
        if meant_for_us && count == 24 && bits & 0x0F0F == 0 {
            module.report(ViolationKind::Deselected, "a byte was lost: it came while CS was low. CS is active high, so an SpiDevice needs its pin wrapped in ActiveHigh");
        } else if !meant_for_us && count % 8 == 0 {
            if count == 8 {
                module.report(ViolationKind::OtherTraffic, "other traffic reached the deselected chip and corrupted its RAM: shared SCLK and SID need a gate");
            }
            let _ = module.execute(Register::Data, bits as u8);
        }
    }
}
