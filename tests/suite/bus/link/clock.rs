//! A polled flush sets its pace by its clock, whatever the SPI clock and the interrupts do.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::digital::{self, OutputPin};
use fastrand::Rng;
use st7920_lcd::bus::{Bus, Parallel4, Serial};
use st7920_lcd::sim::{HalError, Pin, Simulator, ViolationKind};
use st7920_lcd::{Canvas, Signal, St7920};

use crate::support::*;

/// Returns the nanoseconds that the next call of a pin or of the clock takes.
type Interrupts = Rc<RefCell<dyn FnMut() -> u64>>;

fn interrupts(nanoseconds: impl FnMut() -> u64 + 'static) -> Interrupts {
    Rc::new(RefCell::new(nanoseconds))
}

/// CS rises before each polled byte and falls after it, and E falls at each latch.
struct Interrupted(Pin, Mcu);

#[derive(Clone)]
struct Mcu {
    sim: Simulator,
    interrupts: Interrupts,
    step_us: u32,
}

impl Mcu {
    fn new(sim: Simulator, interrupts: Interrupts) -> Self {
        Self {
            sim,
            interrupts,
            step_us: 1,
        }
    }

    fn around<T>(&self, work: impl FnOnce() -> T) -> T {
        let pass = || {
            self.sim
                .advance(Duration::from_nanos(self.interrupts.borrow_mut()()))
        };
        pass();
        let result = work();
        pass();
        result
    }

    fn pin(&self, line: Signal) -> Interrupted {
        Interrupted(self.sim.pin(line), self.clone())
    }

    fn serial(&self, stated_hz: u32, real_hz: u32) -> impl Bus + use<> {
        Serial::new(
            self.sim.spi(real_hz),
            self.pin(Signal::Cs),
            self.sim.delay(),
            stated_hz,
        )
    }

    /// Reads a microsecond clock that wraps 100 ms into the run, while start-up is sending
    /// graphics.
    fn clock(&self) -> u32 {
        let us = self.around(|| self.sim.now().as_micros() as u32);
        (us / self.step_us * self.step_us).wrapping_sub(100_000)
    }

    /// Inverts the screen, and returns the mean microseconds per byte of the flush.
    fn frame(&self, lcd: &mut St7920<impl Bus>) -> f64 {
        let start = self.sim.now();
        lcd.invert(&area(0, 0, 128, 64));
        nb::block!(lcd.poll_flush(|| self.clock())).unwrap();
        (self.sim.now() - start).as_secs_f64() * 1e6 / 1_088.0
    }
}

impl digital::ErrorType for Interrupted {
    type Error = HalError;
}

impl OutputPin for Interrupted {
    fn set_low(&mut self) -> Result<(), HalError> {
        self.1.around(|| self.0.set_low())
    }

    fn set_high(&mut self) -> Result<(), HalError> {
        self.1.around(|| self.0.set_high())
    }
}

/// A call takes 130 ns, and one in `one_in` is interrupted for up to `most_ns`.
fn random(seed: u64, one_in: u8, most_ns: u64) -> Interrupts {
    let mut rng = Rng::with_seed(seed);
    interrupts(move || {
        130 + if rng.u8(..one_in) == 0 {
            rng.u64(..most_ns)
        } else {
            0
        }
    })
}

const INTERRUPTS: [(u8, u64); 6] = [
    (40, 300_000),
    (12, 40_000),
    (6, 3_000),
    (6, 900),
    (3, 50_000),
    (1, 20_000),
];

#[test]
fn no_byte_is_early_at_up_to_four_times_the_stated_spi_clock() {
    for (seed, (one_in, most_ns)) in (0..).zip(INTERRUPTS.repeat(2)) {
        for (stated_hz, real_hz) in [
            (250_000, 1_000_000),
            (333_333, 664_063),
            (600_000, 2_400_000),
            (1_000_000, 250_000),
        ] {
            let mcu = Mcu::new(Simulator::serial(), random(seed, one_in, most_ns));
            mcu.frame(&mut St7920::new(mcu.serial(stated_hz, real_hz)));
            assert_eq!(
                mcu.sim.take_violations().first(),
                None,
                "seed {seed}, {real_hz} Hz"
            );
            assert_eq!(lit_pixels(&mcu.sim).len(), 128 * 64);
        }
    }
}

#[test]
fn a_flush_with_no_clock_must_believe_the_stated_one() {
    let mcu = Mcu::new(Simulator::serial(), interrupts(|| 0));
    St7920::new(mcu.serial(250_000, 1_000_000)).flush().unwrap();
    assert!(violation_kinds(&mcu.sim).contains(&ViolationKind::Busy));
}

#[test]
fn no_first_nibble_is_early() {
    for (seed, (one_in, most_ns)) in (0..).zip(INTERRUPTS) {
        let mcu = Mcu::new(Simulator::parallel(), random(seed, one_in, most_ns));
        let bus = Parallel4::new(
            mcu.pin(Signal::Rs),
            mcu.pin(Signal::E),
            mcu.sim.port(),
            mcu.sim.delay(),
        );
        mcu.frame(&mut St7920::new(bus));
        assert_eq!(mcu.sim.take_violations().first(), None, "seed {seed}");
    }
}

#[test]
fn only_the_wire_time_that_is_stated_and_never_undercut_comes_off_the_wait() {
    // A byte takes 48 us on the wire, and 2 in the MCU and by rounding.
    for (stated_hz, credit_us) in [(500_000, 48), (2_400_000, 10), (400_000, 0)] {
        let mcu = Mcu::new(Simulator::serial(), interrupts(|| 130));
        let mut lcd = St7920::new(mcu.serial(stated_hz, 500_000));
        mcu.frame(&mut lcd);
        let byte_us = mcu.frame(&mut lcd);
        let over_us = byte_us - f64::from(83 + 48 - credit_us);
        assert!((0.0..3.0).contains(&over_us), "{byte_us} at {stated_hz} Hz");
        mcu.sim.assert_clean();
    }
}

#[test]
fn a_clock_with_steps_of_a_millisecond_takes_two_for_a_byte() {
    let mut mcu = Mcu::new(Simulator::serial(), interrupts(|| 2_000));
    mcu.step_us = 1_000;
    let mut lcd = St7920::new(mcu.serial(1_000_000, 1_000_000));
    mcu.frame(&mut lcd);
    assert!((2_000.0..2_020.0).contains(&mcu.frame(&mut lcd)));
    mcu.sim.assert_clean();
}

#[test]
fn a_coarse_clock_is_safe_with_the_default_timing() {
    for step_us in [4_u16, 10, 25, 31, 100, 1_000] {
        // If polls always come just before the clock ticks, every byte seems to take one tick
        // longer.
        for is_in_step in [false, true] {
            let mut mcu = Mcu::new(Simulator::serial(), random(step_us.into(), 30, 20_000));
            mcu.step_us = step_us.into();
            let mut lcd = St7920::new(mcu.serial(1_100_000, 1_100_000));
            while lcd.poll_flush(|| mcu.clock()).is_err() {
                let now_ns = mcu.sim.now().as_nanos() as u64;
                let step_ns = u64::from(step_us) * 1_000;
                if is_in_step && mcu.sim.now().as_millis() < 100 {
                    mcu.sim
                        .advance(Duration::from_nanos(2 * step_ns - now_ns % step_ns - 900));
                }
            }
            assert_eq!(mcu.sim.take_violations().first(), None, "{step_us} us");
        }
    }
}

/// An interrupt that holds up every single byte, until it stops.
fn steady_for_a_while() -> Interrupts {
    let mut calls = 0..40_000;
    interrupts(move || if calls.next().is_some() { 2_000 } else { 130 })
}

#[test]
fn no_byte_is_early_when_a_steady_interrupt_stops() {
    let mcu = Mcu::new(Simulator::serial(), steady_for_a_while());
    mcu.frame(&mut St7920::new(mcu.serial(1_000_000, 1_000_000)));
    mcu.sim.assert_clean();
}

#[test]
fn if_an_interrupt_hid_an_understated_spi_clock_one_byte_is_lost_and_sent_again() {
    let mcu = Mcu::new(Simulator::serial(), steady_for_a_while());
    mcu.frame(&mut St7920::new(mcu.serial(680_000, 1_000_000)));
    let lost = mcu.sim.take_violations();
    assert_eq!((lost.len(), lost[0].kind), (1, ViolationKind::Busy));
    assert_eq!(lit_pixels(&mcu.sim).len(), 128 * 64);
}
