//! Measures a scene in simulated bus time. Every run also checks that each frame is displayed
//! correctly.

mod scenes;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_lcd::bus::{self, BitBang, TiedHigh};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Glass, Simulator};
use st7920_lcd::{Panel, Signal, St7920, Timing};

/// A timing, and a simulated chip that needs all of it.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub byte_us: u16,
    pub switch_us: u16,
    timing: Timing,
}

impl Pace {
    pub const BOTH: [Self; 2] = [
        Self {
            byte_us: 83,
            switch_us: 83,
            timing: Timing::DATASHEET,
        },
        Self {
            byte_us: 20,
            switch_us: 45,
            timing: Timing::FAST,
        },
    ];

    /// Adjusts the pace to `bus`, for computing the floor. On the 4-bit bus, the 4 us between a
    /// byte's nibbles do not count towards the chip's wait, so they are added.
    pub fn on(mut self, bus: Bus) -> Self {
        if let Bus::Parallel4 = bus {
            self.byte_us += 4;
            self.switch_us += 4;
        }
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Bus {
    Serial(u32),
    BitBang,
    Parallel4,
    Parallel8,
}

impl Bus {
    pub fn all(pace: Pace) -> [Self; 5] {
        [
            Self::Serial(pace.timing.spi_hz()),
            Self::Serial(2_500_000),
            Self::BitBang,
            Self::Parallel4,
            Self::Parallel8,
        ]
    }
}

/// How a program gets from one frame to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Sets each pixel to its new value.
    PaintOver,
    /// Clears the screen, and draws the lit pixels.
    Redraw,
    RedrawWithShadow,
    /// Calls `scroll_up`, and paints over.
    Scroll,
}

pub struct Scene {
    pub name: &'static str,
    pub scroll: Option<u32>,
    pub frames: Vec<Glass>,
}

fn paint_over(frame: &Glass, target: &mut impl DrawTarget<Color = BinaryColor>) {
    let colors = frame
        .bounding_box()
        .points()
        .filter_map(|point| frame.pixel(point));
    let _ = target.fill_contiguous(&frame.bounding_box(), colors);
}

impl Scene {
    pub fn all(frames: i32) -> [Self; 7] {
        scenes::SCENES.map(|(name, paint, scroll)| {
            let frame = |number| {
                let mut glass = Glass::blank(Panel::Size128x64);
                paint(&mut glass, number);
                glass
            };
            Self {
                name,
                scroll,
                frames: (0..frames).map(frame).collect(),
            }
        })
    }

    /// Returns the least time that any driver needs to rewrite the changed words in place. A word
    /// costs two bytes, and starting a run costs two register switches. A gap of unchanged words is
    /// either resent or skipped by starting a new run, whichever is cheaper.
    pub fn floor_ms(&self, pace: Pace) -> f64 {
        let word_us = 2 * u32::from(pace.byte_us);
        let start_us = 2 * u32::from(pace.switch_us);
        let mut total_us = 0;
        for (pair, row) in self
            .frames
            .windows(2)
            .flat_map(|pair| (0..32).map(move |row| (pair, row)))
        {
            let has_changed = |&word: &i32| {
                let pixels = Rectangle::new(
                    Point::new(word % 8 * 16, row + word / 8 * 32),
                    Size::new(16, 1),
                );
                pixels
                    .points()
                    .any(|point| pair[0].pixel(point) != pair[1].pixel(point))
            };
            let mut last = None;
            for word in (0..16).filter(has_changed) {
                total_us += word_us
                    + last.map_or(start_us, |last| {
                        start_us.min((word - last - 1) as u32 * word_us)
                    });
                last = Some(word);
            }
        }
        f64::from(total_us) / 1e3 / (self.frames.len() - 1) as f64
    }

    /// The mean time of `show` over every frame but the first.
    fn mean_ms(&self, sim: &Simulator, mut show: impl FnMut(&Glass)) -> f64 {
        let mut show = |frame: &Glass| {
            show(frame);
            assert_eq!(&sim.glass(), frame, "in {}", self.name);
            sim.assert_clean();
            sim.take_log();
        };
        show(&self.frames[0]);
        let start = sim.now();
        self.frames[1..].iter().for_each(show);
        (sim.now() - start).as_secs_f64() * 1e3 / (self.frames.len() - 1) as f64
    }

    pub fn ours_ms(&self, pace: Pace, bus: Bus, style: Style) -> f64 {
        let sim = match bus {
            Bus::Serial(_) | Bus::BitBang => Simulator::serial(),
            Bus::Parallel4 | Bus::Parallel8 => Simulator::parallel(),
        };
        let sim = sim.with_pace_us(pace.byte_us, pace.switch_us);
        let pin = |line| sim.pin(line);
        match bus {
            Bus::Serial(hz) => self.on_bus(&sim, sim.serial_bus(hz), pace, style),
            Bus::BitBang => self.on_bus(
                &sim,
                BitBang::new(
                    pin(Signal::Sclk),
                    pin(Signal::Sid),
                    pin(Signal::Cs),
                    sim.delay(),
                ),
                pace,
                style,
            ),
            Bus::Parallel4 => self.on_bus(&sim, sim.parallel4_bus(), pace, style),
            Bus::Parallel8 => self.on_bus(&sim, sim.parallel8_bus(), pace, style),
        }
    }

    fn on_bus(&self, sim: &Simulator, bus: impl bus::Bus, pace: Pace, style: Style) -> f64 {
        let lcd = St7920::new(bus)
            .with_timing(pace.timing)
            .with_hardware_scroll();
        if style == Style::RedrawWithShadow {
            self.play(sim, lcd.with_shadow(), style)
        } else {
            self.play(sim, lcd, style)
        }
    }

    fn play(
        &self,
        sim: &Simulator,
        mut lcd: St7920<impl bus::Bus, impl Mode>,
        style: Style,
    ) -> f64 {
        lcd.init().unwrap();
        self.mean_ms(sim, |frame| {
            match style {
                Style::PaintOver => {}
                Style::Redraw | Style::RedrawWithShadow => lcd.clear(BinaryColor::Off).unwrap(),
                Style::Scroll => lcd.scroll_up(self.scroll.unwrap_or(0)),
            }
            paint_over(frame, &mut lcd);
            lcd.flush().unwrap();
        })
    }

    /// The `st7920` crate has no pacing, so it gets the fastest clock that keeps the pace.
    pub fn peer_ms(&self, pace: Pace) -> f64 {
        let sim = Simulator::serial().with_pace_us(pace.byte_us, pace.switch_us);
        let device = ExclusiveDevice::new_no_delay(
            sim.spi(24_000_000 / u32::from(pace.switch_us)),
            TiedHigh,
        )
        .unwrap();
        let mut lcd = st7920::ST7920::new(
            device,
            sim.pin(Signal::Rst),
            Some(sim.pin(Signal::Cs)),
            false,
        );
        lcd.init(&mut sim.delay()).unwrap();
        self.mean_ms(&sim, |frame| {
            paint_over(frame, &mut lcd);
            lcd.flush(&mut sim.delay()).unwrap();
        })
    }
}
