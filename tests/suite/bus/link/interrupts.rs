//! A polled flush beside a periodic interrupt, such as a stepper motor's.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal_bus::spi::ExclusiveDevice;
use fastrand::Rng;
use st7920_lcd::bus::{
    ActiveHigh, BitBang, Bus, BusyFlag, Interface, Parallel4, Parallel8, Pcf8574, Serial,
    SerialDevice, Width,
};
use st7920_lcd::sim::{HalError, Pin, Simulator};
use st7920_lcd::{Signal, St7920, Timing};

use crate::support::*;

/// Each call of a pin or of the clock takes `call_ns`. The interrupt takes `handler_ns` of every
/// `period_ns`, and comes in bursts, as a motor moves and stops.
#[derive(Clone, Debug)]
struct Cpu {
    sim: Simulator,
    call_ns: u64,
    period_ns: u64,
    handler_ns: u64,
    burst_ns: u64,
}

impl Cpu {
    fn random(sim: Simulator, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let period_ns = rng.u64(27_000..=58_000);
        Self {
            sim,
            call_ns: rng.u64(300..=2_600),
            period_ns,
            handler_ns: period_ns * rng.u64(30..=52) / 100,
            burst_ns: rng.u64(70..120) * 1_000_000,
        }
    }

    /// Runs the main program for `ns` of its own time.
    fn work(&self, mut ns: u64) {
        while ns > 0 {
            let now = self.sim.now().as_nanos() as u64;
            let phase = now % self.period_ns;
            let is_moving = now / self.burst_ns % 2 == 0;
            let passed = if is_moving && phase < self.handler_ns {
                self.handler_ns - phase
            } else {
                let slice = ns.min(self.period_ns - phase);
                ns -= slice;
                slice
            };
            self.sim.advance(Duration::from_nanos(passed));
        }
    }

    fn call<T>(&self, effect: impl FnOnce() -> T) -> T {
        self.work(self.call_ns / 2);
        let result = effect();
        self.work(self.call_ns / 2);
        result
    }

    fn pin(&self, line: Signal) -> SlowPin {
        SlowPin(self.sim.pin(line), self.clone())
    }

    fn four_bits(&self) -> impl Bus + use<> {
        use Signal::*;
        let [rs, e, data @ ..] = [Rs, E, Db4, Db5, Db6, Db7].map(|line| self.pin(line));
        Parallel4::new(rs, e, data, self.sim.delay())
    }

    fn eight_bits(&self) -> impl Bus + use<> {
        use Signal::*;
        let lines = [Rs, E, Db0, Db1, Db2, Db3, Db4, Db5, Db6, Db7];
        let [rs, e, data @ ..] = lines.map(|line| self.pin(line));
        Parallel8::new(rs, e, data, self.sim.delay())
    }
}

struct SlowPin(Pin, Cpu);

impl digital::ErrorType for SlowPin {
    type Error = HalError;
}

impl OutputPin for SlowPin {
    fn set_low(&mut self) -> Result<(), HalError> {
        self.1.call(|| self.0.set_low())
    }

    fn set_high(&mut self) -> Result<(), HalError> {
        self.1.call(|| self.0.set_high())
    }
}

/// Polls a first flush under `settings` random interrupts, alternately at `DATASHEET` and `FAST`.
fn sweep<B: Bus>(module: fn() -> Simulator, settings: u64, bus: impl Fn(&Cpu) -> B) {
    let is_unsafe = |&seed: &u64| {
        let (byte_us, switch_us) = [(83, 83), (20, 45)][seed as usize % 2];
        let cpu = Cpu::random(module().with_pace_us(byte_us, switch_us), seed);
        let timing = Timing::DATASHEET.with_pace_us(byte_us, switch_us);
        let mut lcd = St7920::new(bus(&cpu)).with_timing(timing);
        let Ok(()) = lcd.clear(BinaryColor::On);
        nb::block!(lcd.poll_flush(|| cpu.call(|| cpu.sim.now().as_micros() as u32))).unwrap();
        !cpu.sim.take_violations().is_empty() || lit_pixels(&cpu.sim).len() != 128 * 64
    };
    let unsafe_seeds: Vec<u64> = (0..settings).filter(is_unsafe).collect();
    assert_eq!(unsafe_seeds, []);
}

#[test]
fn no_byte_is_early_on_4_bits() {
    sweep(Simulator::parallel, 96, Cpu::four_bits);
}

#[test]
fn no_byte_is_early_on_8_bits() {
    sweep(Simulator::parallel, 96, Cpu::eight_bits);
}

#[test]
fn no_byte_is_early_on_the_serial_buses() {
    const HZ: u32 = 2_000_000;
    sweep(Simulator::serial, 24, |cpu| {
        Serial::new(cpu.sim.spi(HZ), cpu.pin(Signal::Cs), cpu.sim.delay(), HZ)
    });
    sweep(Simulator::serial, 24, |cpu| {
        let cs = ActiveHigh(cpu.pin(Signal::Cs));
        let device = ExclusiveDevice::new_no_delay(cpu.sim.spi(HZ), cs).unwrap();
        SerialDevice::new(device, cpu.sim.delay(), HZ)
    });
    sweep(Simulator::serial, 24, |cpu| {
        let [sclk, sid, cs] = [Signal::Sclk, Signal::Sid, Signal::Cs].map(|line| cpu.pin(line));
        BitBang::new(sclk, sid, cs, cpu.sim.delay())
    });
}

#[test]
fn no_byte_is_early_on_the_buses_that_wrap_another() {
    sweep(Simulator::parallel, 24, |cpu| {
        let [rs, e, rw] = [Signal::Rs, Signal::E, Signal::Rw].map(|line| cpu.pin(line));
        let bus = Parallel8::new(rs, e, cpu.sim.port(), cpu.sim.delay());
        BusyFlag::new(bus.with_rw(rw), 5_000)
    });
    sweep(Simulator::parallel, 12, |cpu| {
        Interface::new(Expander(cpu.sim.clone()), cpu.sim.delay()).with_width(Width::Four)
    });
    sweep(Simulator::parallel, 12, |cpu| {
        let i2c = Backpack::new(&cpu.sim, 1_000_000);
        Pcf8574::new(i2c, Backpack::ADDRESS, cpu.sim.delay(), 1_000_000)
    });
}
