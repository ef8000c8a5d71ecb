//! Random programs on every wiring, against a chip that runs at exactly the pace that was set.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::{Panel, Rotation, Signal};

use super::*;

struct Program<M: Mode> {
    rig: Rig<M>,
    rng: Rng,
    switch_us: u16,
    pulses: Pulses,
    /// Whether the last call failed or was dropped, and so may have left a byte on its way.
    is_cut_short: bool,
}

impl<M: Mode> Program<M> {
    /// Returns a number below `limit`. Each order of magnitude is about as likely as the others.
    fn up_to(&mut self, limit: u64) -> u64 {
        self.rng.u64(..limit) >> self.rng.u32(..limit.ilog2().saturating_sub(1).max(1))
    }

    fn set_timing(&mut self) {
        // An `Expander` leaves 172 us between nibbles, whatever our pace is.
        let most_us = if self.rig.wiring == Wiring::Interface {
            85
        } else {
            400
        };
        let byte_us = 1 + self.up_to(most_us) as u16;
        self.switch_us = byte_us + self.up_to(most_us) as u16;
        let [setup, high, low, phase] =
            [(); 4].map(|()| self.up_to(12_000) as u16 * u16::from(self.rng.bool()));
        self.pulses = Pulses::DATASHEET
            .with_setup_ns(60 + setup)
            .with_enable_ns(450 + high, 1_290 + low)
            .with_clock_phase_ns(300 + phase / 2);
        let timing = Timing::DATASHEET
            .with_pace_us(byte_us, self.switch_us)
            .with_pulses(self.pulses);
        self.rig.lcd.set_timing(timing.with_power_on_ms(40));
        if self.is_cut_short {
            // No driver can slow down a byte that is already on its way, so the chip changes after
            // it.
            self.rig.sim.advance(micros(2_000));
        }
        self.rig.sim.set_pace_us(byte_us, self.switch_us);
    }

    /// Flushes, or resets, until a random time or await. Returns whether that ended well.
    #[cfg(feature = "async")]
    fn run_async(&mut self, is_reset: bool) -> bool {
        let sim = self.rig.sim.clone();
        let mut awaits = 0..self.up_to(20_000);
        let deadline = sim.now() + micros(self.up_to(100_000));
        let keep_going = || sim.now() < deadline && awaits.next().is_some();
        if !is_reset {
            return poll_while(self.rig.lcd.flush_async(), keep_going) == Some(Ok(()));
        }
        let mut rst = sim.pin(Signal::Rst);
        poll_while(self.rig.lcd.reset_async(&mut rst), keep_going);
        self.release_reset()
    }

    /// A pin that failed may have left RST low.
    fn release_reset(&mut self) -> bool {
        use embedded_hal::digital::OutputPin;
        while self.rig.sim.pin(Signal::Rst).set_high().is_err() {}
        false
    }

    fn poll(&mut self) -> bool {
        for _ in 0..self.up_to(1_000) {
            match self.rig.poll() {
                Err(nb::Error::WouldBlock) => {}
                result => return result.is_ok(),
            }
            let ns = self.up_to(300_000);
            self.rig.sim.advance(Duration::from_nanos(ns));
        }
        !self.is_cut_short
    }

    fn step(&mut self) {
        let has_ended_well = match self.rng.u8(..40) {
            0..7 => return self.rig.change_three_words(self.rng.usize(..)),
            7..11 => {
                let group = self.rng.choice([
                    ActionGroup::Graphics,
                    ActionGroup::Scrolling,
                    ActionGroup::Text,
                    ActionGroup::Settings,
                ]);
                return self.rig.act(Action::random(
                    group.unwrap(),
                    &mut self.rng,
                    self.rig.lcd.size(),
                ));
            }
            11..15 => return self.set_timing(),
            15..21 => {
                let failure = self
                    .rng
                    .choice([Failure::NoEffect, Failure::SomeEffect])
                    .unwrap();
                let skip = self.up_to(2_000);
                let count = 1 + self.up_to(8);
                return self.rig.sim.fail_calls(skip, count, failure);
            }
            21 => return self.rig.lcd.refresh(),
            22 => {
                let _ = self.rig.lcd.reset(&mut self.rig.sim.pin(Signal::Rst));
                self.release_reset()
            }
            23..27 => self.rig.lcd.flush().is_ok(),
            #[cfg(feature = "async")]
            kind @ 27..36 if self.rig.wiring.has_async() => self.run_async(kind == 27),
            _ => self.poll(),
        };
        self.is_cut_short = !has_ended_well;
    }

    /// Ends the faults, and flushes in one of the four ways.
    fn finish(&mut self) {
        self.rig.sim.fail_call(u64::MAX, Failure::NoEffect);
        match self
            .rng
            .choice([
                Some(Flush::Blocking),
                Some(Flush::Polled),
                Some(Flush::Async),
                None,
            ])
            .unwrap()
        {
            #[cfg(feature = "async")]
            None if self.rig.wiring.has_async() => {
                let timeout = least_timeout(self.rig.wiring, self.switch_us, &self.pulses)
                    + micros(self.up_to(8_000));
                assert!(
                    self.rig.flush_under_timeouts(timeout),
                    "it stalls under timeouts of {timeout:?}"
                );
            }
            how => self.rig.flush(how.unwrap_or(Flush::Blocking)).unwrap(),
        }
        self.is_cut_short = false;
        self.rig.assert_no_early_byte();
        self.rig.assert_exact();
    }
}

fn run<M: Mode>(rig: Rig<M>, rng: Rng) {
    let mut program = Program {
        rig,
        rng,
        switch_us: 83,
        pulses: Pulses::DATASHEET,
        is_cut_short: false,
    };
    for _ in 0..2 {
        (0..14).for_each(|_| program.step());
        program.finish();
    }
}

#[test]
fn no_program_sends_a_byte_early_loses_a_change_or_stalls() {
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let hz = 100_000 + (rng.u32(..2_400_000) >> rng.u8(..5));
        let wiring = match Wiring::ALL[seed as usize % Wiring::ALL.len()] {
            Wiring::Serial(1_000_000) => Wiring::Serial(hz),
            Wiring::SerialTiedHigh(289_156) => Wiring::SerialTiedHigh(hz),
            Wiring::Backpack(_) if rng.bool() => Wiring::Backpack(100_000),
            wiring => wiring,
        };
        println!("seed {seed} on {wiring:?}");
        let mut sim = wiring
            .simulator()
            .with_seed(seed)
            .with_reading(rng.choice(READINGS).unwrap());
        if let Wiring::Device(_) = wiring {
            // An `SpiDevice` lowers CS even if its flush fails, so it needs the gate that the
            // manual asks for.
            sim = sim.with_gate();
        }
        let rig = Rig::on(sim, wiring, Panel::Size128x32, Rotation::Deg0);
        match rng.u8(..4) {
            0 => run(rig.map(|lcd| lcd.with_shadow().with_page_flip()), rng),
            _ => run(rig, rng),
        }
    }
}
