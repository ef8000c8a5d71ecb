//! A bench power supply: its control loop, and its screen. The load is a model, so it needs no
//! hardware.

use core::fmt::{Arguments, Write};

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::{Canvas, Font, Ink, font};
use u8g2_fonts::{Font as _, fonts};

const BIG: Font<&[u8]> = Font::new(&font!(fonts::u8g2_font_inb21_mn::DATA, '0'..='9', ". "));
const SMALL: Font<&[u8]> = Font::new(&font!(fonts::u8g2_font_5x7_tr::DATA, ' '..='~'));

const SAMPLES: usize = 42;
const LOAD_OHMS: i32 = 8;

#[derive(Clone)]
pub struct Supply {
    pub steps: u32,
    /// The output's last values, in millivolts. The newest is last.
    trend: [i32; SAMPLES],
}

impl Supply {
    pub const OFF: Self = Self {
        steps: 0,
        trend: [0; SAMPLES],
    };

    /// The set voltage changes every 0.7 s.
    fn target_mv(&self) -> i32 {
        [12_000, 5_000][self.steps as usize / 14 % 2]
    }

    /// Takes one step of the control loop, which runs at 20 Hz.
    pub fn control(&mut self) {
        let output_mv = self.trend[SAMPLES - 1];
        self.trend.rotate_left(1);
        self.trend[SAMPLES - 1] = output_mv + (self.target_mv() - output_mv) / 3;
        self.steps = self.steps.wrapping_add(1);
    }

    pub fn draw(&self, canvas: &mut impl Canvas) {
        let mv = self.trend[SAMPLES - 1];
        let set = self.target_mv() / 1_000;
        let Ok(()) = canvas.clear(Off);
        let mut text = |x, y, font: &Font<&[u8]>, text: Arguments<'_>| {
            let _ = canvas
                .text_writer(Point::new(x, y), font, Ink::On)
                .write_fmt(text);
        };
        text(2, 8, &SMALL, format_args!("OUTPUT ON    SET {set:>2}.00 V"));
        text(
            0,
            36,
            &BIG,
            format_args!("{:>2}.{:02}", mv / 1_000, mv % 1_000 / 10),
        );
        text(93, 22, &SMALL, format_args!("{:>4} mA", mv / LOAD_OHMS));
        text(93, 36, &SMALL, format_args!("V"));
        canvas.invert(&Rectangle::new(Point::zero(), Size::new(128, 10)));

        for (x, pair) in (2..).step_by(3).zip(self.trend.windows(2)) {
            let [from, to] = [pair[0], pair[1]].map(|mv| 63 - mv / 560);
            let step = Rectangle::with_corners(Point::new(x, from), Point::new(x, to));
            let Ok(()) = canvas.fill_solid(&step, On);
            let Ok(()) = canvas.fill_solid(&Rectangle::new(Point::new(x, to), Size::new(3, 1)), On);
        }
    }
}
