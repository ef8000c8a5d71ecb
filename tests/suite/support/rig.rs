//! A driver on a simulated chip, beside a model of what the glass should show.

use std::time::Duration;

use embedded_graphics::prelude::*;
use st7920_lcd::mode::{Mode, Plain};
use st7920_lcd::sim::{Revision, Simulator};
use st7920_lcd::{Mirror, Panel, Power, Rotation, St7920, Timing, charset};

use super::{
    Action, AnyBus, Byte, Model, PANELS, ROTATIONS, TOUCH_SCREEN, Wiring, area, poll_while,
};

pub type Lcd<M = Plain> = St7920<AnyBus, M>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flush {
    Blocking,
    Polled,
    Async,
}

impl Flush {
    pub const ALL: [Self; 3] = [Self::Blocking, Self::Polled, Self::Async];
}

/// A driver, the simulator that it drives, and the model that says what should be seen.
pub struct Rig<M: Mode = Plain> {
    pub wiring: Wiring,
    pub sim: Simulator,
    pub lcd: Lcd<M>,
    pub model: Model,
}

impl Rig {
    pub fn new(wiring: Wiring) -> Self {
        Self::on(
            wiring.simulator(),
            wiring,
            Panel::Size128x64,
            Rotation::Deg0,
        )
    }

    /// On a printer's touch screen, set up as the manual says.
    pub fn on_touch_screen(sim: Simulator, wiring: Wiring, rotation: Rotation) -> Self {
        let sim = sim.with_revision(Revision::TouchScreen);
        let mut rig = Self::by_default(sim, wiring, Panel::Size128x64, rotation);
        rig.model.is_touch_screen = true;
        rig.map(|lcd| lcd.with_timing(TOUCH_SCREEN))
    }

    /// With hardware scrolling, which has more ways to go wrong than the default.
    pub fn on(sim: Simulator, wiring: Wiring, panel: Panel, rotation: Rotation) -> Self {
        Self::by_default(sim, wiring, panel, rotation).map(|lcd| lcd.with_hardware_scroll())
    }

    pub fn by_default(sim: Simulator, wiring: Wiring, panel: Panel, rotation: Rotation) -> Self {
        let sim = sim.with_panel(panel);
        let lcd = St7920::new(wiring.bus(&sim))
            .with_panel(panel)
            .with_rotation(rotation)
            .with_charset(charset::GB2312);
        Self {
            wiring,
            sim,
            lcd,
            model: Model::new(panel, rotation),
        }
    }
}

impl<M: Mode> Rig<M> {
    pub fn map<N: Mode>(self, build: impl FnOnce(Lcd<M>) -> Lcd<N>) -> Rig<N> {
        Rig {
            wiring: self.wiring,
            sim: self.sim,
            lcd: build(self.lcd),
            model: self.model,
        }
    }

    pub fn mirrored(mut self, mirror: Mirror) -> Self {
        self.model.mirror = mirror;
        self.map(|lcd| lcd.with_mirror(mirror))
    }

    /// Flushes, checks the glass, and forgets the traffic so far.
    #[track_caller]
    pub fn started(mut self) -> Self {
        self.show();
        self
    }

    /// Draws something on every layer.
    pub fn with_content(mut self) -> Self {
        let size = self.lcd.size();
        let mut rng = fastrand::Rng::with_seed(1);
        let noise = (0..1024).map(|_| rng.u8(..)).collect();
        self.act(Action::Packed(Point::zero(), size.width, noise));
        self.act(Action::Define(
            charset::Glyph::B,
            std::array::from_fn(|_| rng.u16(..)),
        ));
        self.act(Action::Print(1, 0, "Hi 中文\nsecond".into()));
        self.act(Action::Place(12, 1, charset::Glyph::B));
        self.act(Action::Cursor(4, 1, st7920_lcd::Cursor::Underline));
        self
    }

    pub fn act(&mut self, mut action: Action) {
        if let (Action::Print(.., text) | Action::Write(.., text), true) =
            (&mut action, self.model.is_touch_screen)
        {
            // A touch screen does not draw the half-width symbols.
            text.retain(|c| c.is_ascii() || !Model::HALF.contains(c));
        }
        action.apply(&mut self.lcd, &mut self.model);
    }

    pub fn toggle(&mut self, x: i32, y: i32) {
        self.act(Action::Invert(area(x, y, 1, 1)));
    }

    /// Sets two words of graphics and one of text to values that no nearby `round` has.
    pub fn change_three_words(&mut self, round: usize) {
        self.act(Action::Packed(Point::new(8, 32), 16, vec![round as u8; 2]));
        self.act(Action::Print(
            0,
            0,
            ["a", "中", "文", "z"][round % 4].into(),
        ));
    }

    /// One call of `poll_flush`, with a clock that wraps 60 ms into the run.
    pub fn poll(&mut self) -> nb::Result<(), String> {
        self.lcd
            .poll_flush(|| (self.sim.now().as_micros() as u32).wrapping_sub(60_000))
    }

    /// Polls `count` times, each late enough for the next byte of an ordinary flush.
    pub fn poll_times(&mut self, count: u32) {
        for _ in 0..count {
            let _ = self.poll();
            self.sim.advance(Duration::from_micros(95));
        }
    }

    pub fn flush(&mut self, how: Flush) -> Result<(), String> {
        match how {
            #[cfg(feature = "async")]
            Flush::Async if self.wiring.has_async() => {
                embassy_futures::block_on(self.lcd.flush_async())
            }
            Flush::Blocking | Flush::Async => self.lcd.flush(),
            Flush::Polled => {
                for _ in 0..1_000_000 {
                    match self.poll() {
                        Err(nb::Error::WouldBlock) => {
                            self.sim.advance(Duration::from_nanos(23_300))
                        }
                        Err(nb::Error::Other(error)) => return Err(error),
                        Ok(()) => return Ok(()),
                    }
                }
                panic!("the polled flush does not end");
            }
        }
    }

    /// Runs `flush_async`, and drops it at its `awaits`th suspension. Returns `None` if it had not
    /// finished.
    #[cfg(feature = "async")]
    pub fn flush_for(&mut self, awaits: usize) -> Option<Result<(), String>> {
        let mut left = awaits;
        poll_while(self.lcd.flush_async(), || {
            left = left.saturating_sub(1);
            left > 0
        })
    }

    /// Without the `async` feature, a polled flush is stopped part-way instead.
    #[cfg(not(feature = "async"))]
    pub fn flush_for(&mut self, polls: usize) -> Option<Result<(), String>> {
        (0..polls).find_map(|_| {
            self.sim.advance(Duration::from_micros(95));
            match self.poll() {
                Err(nb::Error::WouldBlock) => None,
                Err(nb::Error::Other(error)) => Some(Err(error)),
                Ok(()) => Some(Ok(())),
            }
        })
    }

    #[track_caller]
    pub fn assert_exact(&self) {
        // A touch screen keeps showing its last picture while the display is off, so skip the check
        // then.
        if self.model.power == Power::On || !self.model.is_touch_screen {
            assert_eq!(self.sim.glass(), self.model.glass(), "on {:?}", self.wiring);
        }
        assert!(
            !self.sim.is_dark_with_graphics_on(),
            "dark with graphics on"
        );
    }

    /// Flushes, checks that the glass is exact, with no rule broken and no noise shown on the way,
    /// and returns the bytes.
    #[track_caller]
    pub fn show_by(&mut self, how: Flush) -> Vec<Byte> {
        self.flush(how).unwrap();
        self.assert_exact();
        self.sim.assert_clean();
        let log = self.sim.take_log();
        assert!(
            !log.iter().any(|event| event.left_noise_shown),
            "noise was shown on {:?}",
            self.wiring
        );
        log.iter()
            .map(|event| (event.register, event.byte))
            .collect()
    }

    #[track_caller]
    pub fn show(&mut self) -> Vec<Byte> {
        self.show_by(Flush::Blocking)
    }

    /// The simulated time that `show` takes.
    #[track_caller]
    pub fn time_to_show(&mut self) -> Duration {
        let start = self.sim.now();
        self.show();
        self.sim.now() - start
    }

    /// Discards the rule violations and the bus log that a deliberate fault caused.
    pub fn clear_log_and_violations(&self) {
        self.sim.take_violations();
        self.sim.take_log();
    }
}

/// A rig on 128x64 glass, with `timing` set and something drawn on every layer.
pub fn rig_with_timing(sim: Simulator, wiring: Wiring, timing: Timing) -> Rig {
    Rig::on(sim, wiring, PANELS[0], ROTATIONS[0])
        .map(|lcd| lcd.with_timing(timing))
        .with_content()
}

/// A rig on a touch screen, on the serial bus and not rotated.
pub fn touch_screen_rig() -> Rig {
    Rig::on_touch_screen(Simulator::serial(), Wiring::SERIAL, ROTATIONS[0])
}

/// Runs `$body` with `$rig` in each of the driver's four modes.
#[macro_export]
macro_rules! in_every_mode {
    ($make:expr, $body:expr) => {{
        $body($make);
        $body($make.map(|lcd| lcd.with_shadow()));
        $body($make.map(|lcd| lcd.with_page_flip()));
        $body($make.map(|lcd| lcd.with_page_flip().with_shadow()));
    }};
}
