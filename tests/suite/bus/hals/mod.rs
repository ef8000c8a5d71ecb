//! The delays of shipped HALs, modelled on their sources.

mod cancellation;
mod waits;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use embassy_futures::{block_on, yield_now};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{ErrorType, SpiBus};
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use embedded_hal_bus::spi::ExclusiveDevice;
#[cfg(feature = "async")]
use st7920_lcd::Canvas;
use st7920_lcd::bus::{
    ActiveHigh, AsyncBus, BitBang, Bus, FineDelay, Parallel4, Parallel8, Serial, SerialDevice,
    TiedHigh,
};
use st7920_lcd::sim::{HalError, Simulator, Spi, ViolationKind};
use st7920_lcd::{Signal, St7920, Timing};

use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hal {
    /// `delay_ns(n)` waits n microseconds, and `delay_us(1)` not at all.
    Stm32Timer,
    /// Waits whole ticks of 32.768 kHz, counted from the most recent tick.
    Embassy32k,
    /// Like `Embassy32k`, but waits at least three ticks.
    EmbassyNrf,
    /// Waits whole microseconds, counted from the most recent tick: rp2040-hal, embassy-rp and
    /// esp-hal.
    Microseconds,
    /// 60 us longer than asked.
    Linux,
    /// `delay_ns` spends 40 us on a division.
    Avr,
    /// `delay_ns` rounds down to microseconds, and a wait of zero lasts until the timer wraps.
    NrfTimer,
    /// `delay_ns` rounds down to microseconds.
    Atsamd,
}

impl Hal {
    const ALL: [Self; 8] = [
        Self::Stm32Timer,
        Self::Embassy32k,
        Self::EmbassyNrf,
        Self::Microseconds,
        Self::Linux,
        Self::Avr,
        Self::NrfTimer,
        Self::Atsamd,
    ];

    fn tick_us(self) -> u16 {
        match self {
            Self::Embassy32k | Self::EmbassyNrf => 31,
            Self::Linux => 60,
            _ => 1,
        }
    }
}

#[derive(Clone)]
struct Timer {
    hal: Hal,
    sim: Simulator,
}

impl Timer {
    fn wait_ns(&self, ns: u64) {
        let now = self.sim.now().as_nanos() as u64;
        let until_tick = |hz: u64, least: u64| {
            let ticks = (ns * hz).div_ceil(1_000_000_000).max(least);
            ((now * hz / 1_000_000_000 + ticks) * 1_000_000_000)
                .div_ceil(hz)
                .saturating_sub(now)
        };
        self.sim.advance(Duration::from_nanos(match self.hal {
            Hal::Stm32Timer if ns == 1_000 => 0,
            Hal::NrfTimer if ns == 0 => 1_000 << 32,
            Hal::Stm32Timer | Hal::Avr | Hal::NrfTimer | Hal::Atsamd => ns,
            Hal::Embassy32k => until_tick(32_768, 0),
            Hal::EmbassyNrf => until_tick(32_768, 3),
            Hal::Microseconds => until_tick(1_000_000, 0),
            Hal::Linux => ns + 60_000,
        }));
    }

    /// Wraps this delay in a `FineDelay` whose spin loop runs at 64 MHz.
    fn fine(self, tick_us: u16) -> FineDelay<Self, impl FnMut(u32) + Clone> {
        let sim = self.sim.clone();
        let spin = move |counts| {
            sim.advance((Duration::from_nanos(15_625) * counts + Duration::from_nanos(999)) / 1_000)
        };
        FineDelay::new(self, spin, 64_000_000).with_tick_us(tick_us)
    }
}

impl DelayNs for Timer {
    fn delay_ns(&mut self, ns: u32) {
        assert!(ns > 0, "a call for no time");
        self.wait_ns(match self.hal {
            Hal::Stm32Timer => u64::from(ns) * 1_000,
            Hal::Avr => u64::from(ns) + 40_000,
            Hal::NrfTimer | Hal::Atsamd => u64::from(ns) / 1_000 * 1_000,
            _ => ns.into(),
        });
    }

    fn delay_us(&mut self, us: u32) {
        assert!(us > 0, "a call for no time");
        self.wait_ns(u64::from(us) * 1_000);
    }
}

impl AsyncDelayNs for Timer {
    async fn delay_ns(&mut self, ns: u32) {
        yield_now().await;
        DelayNs::delay_ns(self, ns);
    }

    async fn delay_us(&mut self, us: u32) {
        yield_now().await;
        DelayNs::delay_us(self, us);
    }
}

#[cfg(feature = "async")]
fn flush<B: Bus + AsyncBus>(lcd: &mut St7920<B>, how: Flush, sim: &Simulator) {
    match how {
        Flush::Blocking => lcd.flush().unwrap(),
        Flush::Async => block_on(lcd.flush_async()).unwrap(),
        Flush::Polled => nb::block!(lcd.poll_flush(|| {
            sim.advance(Duration::from_nanos(700));
            sim.now().as_micros() as u32
        }))
        .unwrap(),
    }
}
