//! The chip's timing: gaps between bytes, waits after slow instructions, and pulse widths.

/// The fastest serial clock, at 4.5 V (datasheet p. 43).
pub(crate) const MAX_SPI_HZ: u32 = 2_500_000;

/// Clock cycles that carry one byte over the serial bus (datasheet p. 26).
pub(crate) const FRAME_BITS: u32 = 24;

/// The wait that an instruction needs after it, in addition to the normal gap between bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExtraWait {
    None,
    /// The 100 us wait in the start-up flowcharts (datasheet p. 34).
    Brief,
    Home,
    Clear,
}

/// How fast the driver sends: the gaps between bytes (the *pace*), the longer waits, and the pulse
/// widths.
///
/// The chip has no input queue, so a byte that arrives while it is busy is lost. A gap is measured
/// from one latched byte to the next, so the time that a byte spends on the wire is part of the
/// gap.
///
/// ```
/// use st7920_lcd::Timing;
///
/// // A module that was found to need 40 us, on a supply that takes long to rise.
/// const MINE: Timing = Timing::DATASHEET.with_pace_us(40, 60).with_power_on_ms(500);
/// assert_eq!(MINE.spi_hz(), 600_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    pub(crate) byte_us: u16,
    pub(crate) switch_us: u16,
    clear_us: u16,
    pub(crate) power_on_ms: u16,
    pub(crate) pulses: Pulses,
}

impl Timing {
    /// A gap of 83 us after every byte. This is the default. The datasheet's 72 us are for an
    /// oscillator of 540 kHz (p. 16), and it allows one of 470 kHz (p. 41).
    pub const DATASHEET: Self = Self::datasheet();

    /// Builds [`DATASHEET`](Self::DATASHEET) field by field. An AVR stores constants in RAM, so
    /// copying the constant would cost 16 bytes of it.
    #[inline(always)]
    pub(crate) const fn datasheet() -> Self {
        Self {
            byte_us: 83,
            switch_us: 83,
            // The start-up charts wait 10 ms (p. 34), which is 11.5 ms with the slowest oscillator.
            clear_us: 11_500,
            // The charts wait "over 40 ms".
            power_on_ms: 50,
            pulses: Pulses::DATASHEET,
        }
    }

    /// A gap of 20 us between bytes, and of 45 us between an instruction and data, as in the
    /// Klipper printer firmware. This is faster than the datasheet allows, and close to the limit
    /// of some modules.
    pub const FAST: Self = Self::DATASHEET.with_pace_us(20, 45);

    /// For a long cable, or a chip twice as slow as the datasheet says. The gap after every byte is
    /// 166 us, and the pulses and the waits for power-on, CLEAR and HOME are doubled.
    pub const SLOW: Self = Self::DATASHEET
        .with_pace_us(166, 166)
        .with_clear_us(23_000)
        .with_power_on_ms(100)
        .with_pulses(Pulses::DOUBLED);

    /// Sets `byte`, the gap between two instructions or two data bytes, and `switch`, the gap
    /// between an instruction and data in either order. `byte` is raised to at least 1, and
    /// `switch` to at least `byte`.
    #[must_use]
    pub const fn with_pace_us(mut self, byte: u16, switch: u16) -> Self {
        let byte = if byte == 0 { 1 } else { byte };
        self.switch_us = if switch < byte { byte } else { switch };
        self.byte_us = byte;
        self
    }

    /// Sets the wait after CLEAR. The wait after HOME is half as long, because the datasheets of
    /// some modules list HOME as slow too.
    #[must_use]
    pub const fn with_clear_us(mut self, us: u16) -> Self {
        self.clear_us = us;
        self
    }

    /// Sets the wait before start-up, clamped to between 10 and 4,000 ms. The minimum lets the chip
    /// finish a CLEAR that it may still be executing.
    #[must_use]
    pub const fn with_power_on_ms(mut self, ms: u16) -> Self {
        self.power_on_ms = match ms {
            ..10 => 10,
            4_000.. => 4_000,
            _ => ms,
        };
        self
    }

    /// Sets the pulse widths for the pins that the driver toggles itself.
    #[must_use]
    pub const fn with_pulses(mut self, pulses: Pulses) -> Self {
        self.pulses = pulses;
        self
    }

    /// Returns the SPI clock at which sending a byte takes exactly the gap between bytes, up to the
    /// chip's limit of 2.5 MHz.
    ///
    /// At or below this rate the clock alone spaces the bytes, so consecutive data bytes go out in
    /// one SPI write with no delays, except on an AVR. Above this rate the driver waits between
    /// bytes, so a flush is no faster.
    pub const fn spi_hz(&self) -> u32 {
        match (FRAME_BITS * 1_000_000).checked_div(self.byte_us as u32) {
            Some(hz) if hz < MAX_SPI_HZ => hz,
            _ => MAX_SPI_HZ,
        }
    }

    /// Lengthens each phase (half cycle) of a bit-banged clock to 2 us if the gap between bytes is
    /// at least 96 us, or to 1 us if it is at least 48 us. A byte has 48 phases, so it still fits.
    /// A phase of 0 is kept.
    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub(crate) const fn with_whole_clock_phases(mut self) -> Self {
        const PHASES: u16 = 2 * FRAME_BITS as u16;
        let whole_ns = if self.byte_us >= 2 * PHASES {
            2_000
        } else if self.byte_us >= PHASES {
            1_000
        } else {
            0
        };
        if self.pulses.clock_phase_ns != 0 && self.pulses.clock_phase_ns < whole_ns {
            self.pulses.clock_phase_ns = whole_ns;
        }
        self
    }

    pub(crate) fn extra_us(&self, wait: ExtraWait) -> u16 {
        match wait {
            ExtraWait::None => 0,
            ExtraWait::Brief => 100,
            ExtraWait::Home => self.clear_us.div_ceil(2),
            ExtraWait::Clear => self.clear_us,
        }
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DATASHEET
    }
}

/// The minimum times between pin changes, in nanoseconds.
///
/// The times are rounded up to whole microseconds, and to at least 2 us, because every HAL can wait
/// that long correctly. On a parallel bus, raising a time therefore has no effect until it exceeds
/// 2,000 ns. The pulses count toward the gap between bytes.
///
/// `clock_phase_ns` has its own rule. It is raised to 2 us if the gap between bytes is at least 96
/// us, or to 1 us if that is at least 48 us, as it is by default. With a shorter gap, or if it is
/// 0, it is not raised.
///
/// ```
/// use st7920_lcd::{Pulses, Timing, bus::Wiring};
/// # let bus = st7920_lcd::sim::Simulator::parallel().parallel8_bus();
///
/// // For a slow level shifter: E is high for 5 us and low for 5, in place of 2 and 2.
/// let pulses = Pulses::DATASHEET.with_setup_ns(3_000).with_enable_ns(2_000, 5_000);
/// assert_eq!([bus.byte_us(&Pulses::DATASHEET), bus.byte_us(&pulses)], [4, 10]);
/// let timing = Timing::DATASHEET.with_pulses(pulses);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Pulses {
    /// The setup time from RS and R/W to the rising edge of E, and between CS and the clock. It is
    /// also added to `enable_high_ns`, as the setup time of the data lines before E falls.
    pub setup_ns: u16,
    /// How long E stays high.
    pub enable_high_ns: u16,
    /// The time from the falling edge of E to the next pin change.
    pub enable_low_ns: u16,
    /// Each half of a bit-banged clock cycle.
    pub clock_phase_ns: u16,
}

impl Pulses {
    /// Meets the datasheet at 2.7 V, and so at 5 V too (p. 40-43). The setup, E high and E low
    /// times add up to the datasheet's E cycle of 1,800 ns.
    pub const DATASHEET: Self = Self {
        setup_ns: 60,
        enable_high_ns: 450,
        enable_low_ns: 1_290,
        clock_phase_ns: 300,
    };

    /// Twice the rounded waits of `DATASHEET`. The setup time of 3,100 ns rounds up to 4 us. E is
    /// high for that time plus 900 ns, which is 4 us, and low for 4 us. A clock phase is 2 us.
    const DOUBLED: Self = Self::DATASHEET
        .with_setup_ns(3_100)
        .with_enable_ns(900, 4_000)
        .with_clock_phase_ns(2_000);

    /// Sets [`setup_ns`](Self::setup_ns).
    #[must_use]
    pub const fn with_setup_ns(mut self, ns: u16) -> Self {
        self.setup_ns = ns;
        self
    }

    /// Sets how long E stays high, and then low.
    #[must_use]
    pub const fn with_enable_ns(mut self, high: u16, low: u16) -> Self {
        self.enable_high_ns = high;
        self.enable_low_ns = low;
        self
    }

    /// Sets [`clock_phase_ns`](Self::clock_phase_ns).
    #[must_use]
    pub const fn with_clock_phase_ns(mut self, ns: u16) -> Self {
        self.clock_phase_ns = ns;
        self
    }
}
