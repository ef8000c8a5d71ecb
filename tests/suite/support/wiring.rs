//! Every bus behind one type, so that a test can loop over them.

use embedded_hal_bus::spi::{ExclusiveDevice, NoDelay};
#[cfg(feature = "async")]
use st7920_lcd::bus::AsyncBus;
use st7920_lcd::bus::{
    self, ActiveHigh, BitBang, Bus, BusyFlag, Interface, Parallel, Parallel4, Parallel8, Pcf8574,
    Register, Serial, SerialDevice, TiedHigh, Width,
};
use st7920_lcd::sim::{DataPort, Delay, Pin, Simulator, Spi};
use st7920_lcd::{Pulses, Signal};

use super::{Backpack, Expander};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wiring {
    Serial(u32),
    SerialTiedHigh(u32),
    Device(u32),
    BitBang,
    BitBangTiedHigh,
    Parallel4,
    Parallel8,
    BusyFlag4,
    BusyFlag8,
    /// `Interface` over an [`Expander`].
    Interface,
    Backpack(u32),
}

type FourPins = Parallel4<Pin, Pin, [Pin; 4], Delay>;
type Readable<const N: usize> = Parallel<N, Pin, Pin, DataPort, Delay, Pin>;

impl Wiring {
    pub const SERIAL: Self = Self::Serial(1_000_000);
    pub const MAIN: [Self; 3] = [Self::SERIAL, Self::Parallel4, Self::Parallel8];
    pub const ALL: [Self; 14] = [
        Self::SERIAL,
        Self::Serial(289_156),
        Self::SerialTiedHigh(2_500_000),
        Self::SerialTiedHigh(289_156),
        Self::Device(1_000_000),
        Self::Device(289_156),
        Self::BitBang,
        Self::BitBangTiedHigh,
        Self::Parallel4,
        Self::Parallel8,
        Self::BusyFlag4,
        Self::BusyFlag8,
        Self::Interface,
        Self::Backpack(400_000),
    ];

    pub fn is_serial(self) -> bool {
        self.has_cs() || matches!(self, Self::SerialTiedHigh(_) | Self::BitBangTiedHigh)
    }

    pub fn has_cs(self) -> bool {
        matches!(self, Self::Serial(_) | Self::Device(_) | Self::BitBang)
    }

    pub fn has_async(self) -> bool {
        cfg!(feature = "async") && !matches!(self, Self::BusyFlag4 | Self::BusyFlag8)
    }

    pub fn simulator(self) -> Simulator {
        if self.is_serial() {
            Simulator::serial()
        } else {
            Simulator::parallel()
        }
    }

    pub fn readable<const N: usize>(sim: &Simulator) -> Readable<N> {
        Parallel::new(
            sim.pin(Signal::Rs),
            sim.pin(Signal::E),
            sim.port(),
            sim.delay(),
        )
        .with_rw(sim.pin(Signal::Rw))
    }

    pub fn bus(self, sim: &Simulator) -> AnyBus {
        let pin = |line| sim.pin(line);
        let delay = sim.delay();
        match self {
            Self::Serial(hz) => AnyBus::Serial(sim.serial_bus(hz)),
            Self::SerialTiedHigh(hz) => {
                AnyBus::SerialTiedHigh(Serial::new(sim.spi(hz), TiedHigh, delay, hz))
            }
            Self::Device(hz) => {
                let device =
                    ExclusiveDevice::new_no_delay(sim.spi(hz), ActiveHigh(pin(Signal::Cs)))
                        .unwrap();
                AnyBus::Device(SerialDevice::new(device, delay, hz))
            }
            Self::BitBang => AnyBus::BitBang(BitBang::new(
                pin(Signal::Sclk),
                pin(Signal::Sid),
                pin(Signal::Cs),
                delay,
            )),
            Self::BitBangTiedHigh => AnyBus::BitBangTiedHigh(BitBang::new(
                pin(Signal::Sclk),
                pin(Signal::Sid),
                TiedHigh,
                delay,
            )),
            Self::Parallel4 => AnyBus::Parallel4(sim.parallel4_bus()),
            Self::Parallel8 => AnyBus::Parallel8(sim.parallel8_bus()),
            Self::BusyFlag4 => AnyBus::BusyFlag4(BusyFlag::new(Self::readable(sim), 5_000)),
            Self::BusyFlag8 => AnyBus::BusyFlag8(BusyFlag::new(Self::readable(sim), 5_000)),
            Self::Backpack(hz) => AnyBus::Backpack(Pcf8574::new(
                Backpack::new(sim, hz),
                Backpack::ADDRESS,
                delay,
                hz,
            )),
            Self::Interface => AnyBus::Interface(
                Interface::new(Expander(sim.clone()), delay).with_width(Width::Four),
            ),
        }
    }
}

pub enum AnyBus {
    Serial(Serial<Spi, Pin, Delay>),
    SerialTiedHigh(Serial<Spi, TiedHigh, Delay>),
    Device(SerialDevice<ExclusiveDevice<Spi, ActiveHigh<Pin>, NoDelay>, Delay>),
    BitBang(BitBang<Pin, Pin, Pin, Delay>),
    BitBangTiedHigh(BitBang<Pin, Pin, TiedHigh, Delay>),
    Parallel4(FourPins),
    Parallel8(Parallel8<Pin, Pin, [Pin; 8], Delay>),
    Interface(Interface<Expander, Delay>),
    Backpack(Pcf8574<Backpack, Delay>),
    BusyFlag4(BusyFlag<Readable<4>>),
    BusyFlag8(BusyFlag<Readable<8>>),
}

macro_rules! dispatch {
    (async $any:expr, $bus:ident => $call:expr) => {
        dispatch!($any, $bus => $call, _ => unreachable!("busy-flag pacing is blocking only"))
    };
    ($any:expr, $bus:ident => $call:expr) => {
        dispatch!($any, $bus => $call, AnyBus::BusyFlag4($bus) => $call, AnyBus::BusyFlag8($bus) => $call)
    };
    ($any:expr, $bus:ident => $call:expr, $($rest:tt)+) => {
        match $any {
            AnyBus::Serial($bus) => $call,
            AnyBus::SerialTiedHigh($bus) => $call,
            AnyBus::Device($bus) => $call,
            AnyBus::BitBang($bus) => $call,
            AnyBus::BitBangTiedHigh($bus) => $call,
            AnyBus::Parallel4($bus) => $call,
            AnyBus::Parallel8($bus) => $call,
            AnyBus::Interface($bus) => $call,
            AnyBus::Backpack($bus) => $call,
            $($rest)+
        }
    };
}

fn shown(error: impl std::error::Error) -> String {
    error.to_string()
}

impl bus::Wiring for AnyBus {
    type Error = String;

    fn width(&self) -> Width {
        dispatch!(self, bus => bus.width())
    }

    fn byte_us(&self, pulses: &Pulses) -> u16 {
        dispatch!(self, bus => bus.byte_us(pulses))
    }
}

impl Bus for AnyBus {
    fn write(&mut self, register: Register, bytes: &[u8], pulses: &Pulses) -> Result<(), String> {
        dispatch!(self, bus => Bus::write(bus, register, bytes, pulses).map_err(shown))
    }

    fn delay_us(&mut self, us: u16) {
        dispatch!(self, bus => Bus::delay_us(bus, us));
    }

    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), String> {
        dispatch!(self, bus => Bus::write_nibble(bus, byte, pulses).map_err(shown))
    }

    fn wait_ready(&mut self, us: u16, pulses: &Pulses) -> Result<(), String> {
        dispatch!(self, bus => bus.wait_ready(us, pulses).map_err(shown))
    }

    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_us: u16,
        pulses: &Pulses,
    ) -> Result<(), String> {
        dispatch!(self, bus => bus.write_spaced(register, bytes, gap_us, pulses).map_err(shown))
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), String> {
        dispatch!(self, bus => Bus::idle(bus, pulses).map_err(shown))
    }
}

#[cfg(feature = "async")]
impl AsyncBus for AnyBus {
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), String> {
        dispatch!(async self, bus => AsyncBus::write(bus, register, bytes, pulses).await.map_err(shown))
    }

    async fn delay_us(&mut self, us: u16) {
        dispatch!(async self, bus => AsyncBus::delay_us(bus, us).await);
    }

    async fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), String> {
        dispatch!(async self, bus => AsyncBus::write_nibble(bus, byte, pulses).await.map_err(shown))
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), String> {
        dispatch!(async self, bus => AsyncBus::idle(bus, pulses).await.map_err(shown))
    }
}
