//! A frame counter and a bar over the 4-bit bus, paced by the chip's busy flag.
#![no_std]
#![no_main]

use core::fmt::Write;

use blue_pill::Board;
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_hal::digital::{InputPin, OutputPin};
use st7920_lcd::St7920;
use st7920_lcd::bus::{BusyFlag, Parallel4, Port, ReadPort};
use stm32f1xx_hal::gpio::{Cr, Dynamic, PB12, PB13, PB14, PB15, PinModeError};

/// Far above the 83 us that a byte should take.
const BUSY_TIMEOUT_US: u16 = 5_000;

/// DB4-DB7, on 5 V tolerant pins, because the module may drive these lines at 5 V.
struct DataLines {
    db4: PB12<Dynamic>,
    db5: PB13<Dynamic>,
    db6: PB14<Dynamic>,
    db7: PB15<Dynamic>,
    /// Every change of direction needs this register, so the port owns it.
    crh: Cr<'B', true>,
}

impl Port<4> for DataLines {
    type Error = PinModeError;

    fn write(&mut self, bits: u8) -> Result<(), PinModeError> {
        // Direction first: the HAL refuses to set the level of an input.
        self.db4.make_push_pull_output(&mut self.crh);
        self.db5.make_push_pull_output(&mut self.crh);
        self.db6.make_push_pull_output(&mut self.crh);
        self.db7.make_push_pull_output(&mut self.crh);
        self.db4.set_state((bits & 1 != 0).into())?;
        self.db5.set_state((bits & 2 != 0).into())?;
        self.db6.set_state((bits & 4 != 0).into())?;
        self.db7.set_state((bits & 8 != 0).into())
    }
}

impl ReadPort<4> for DataLines {
    fn float(&mut self) -> Result<(), PinModeError> {
        // A pin is 5 V tolerant only while its pull resistors are off.
        self.db4.make_floating_input(&mut self.crh);
        self.db5.make_floating_input(&mut self.crh);
        self.db6.make_floating_input(&mut self.crh);
        self.db7.make_floating_input(&mut self.crh);
        Ok(())
    }

    fn read(&mut self) -> Result<u8, PinModeError> {
        Ok(u8::from(self.db4.is_high()?)
            | u8::from(self.db5.is_high()?) << 1
            | u8::from(self.db6.is_high()?) << 2
            | u8::from(self.db7.is_high()?) << 3)
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let Board {
        mut pins,
        delay,
        rcc,
        ..
    } = Board::take();
    let rs = pins.pb6.into_push_pull_output(&mut pins.crl);
    let rw = pins.pb7.into_push_pull_output(&mut pins.crl);
    let e = pins.pb8.into_push_pull_output(&mut pins.crh);
    let data = DataLines {
        db4: pins.pb12.into_dynamic(&mut pins.crh),
        db5: pins.pb13.into_dynamic(&mut pins.crh),
        db6: pins.pb14.into_dynamic(&mut pins.crh),
        db7: pins.pb15.into_dynamic(&mut pins.crh),
        crh: pins.crh,
    };

    let bus = Parallel4::new(rs, e, data, delay).with_rw(rw);
    let mut lcd = St7920::new(BusyFlag::new(bus, BUSY_TIMEOUT_US)).with_shadow();

    let mut frame = 0_u32;
    loop {
        write!(lcd.writer(0, 0), "Frame {frame:>10}").unwrap();
        let bar = Rectangle::new(Point::new(0, 32), Size::new(frame % 129, 16));
        let Ok(()) = lcd.clear(Off);
        let Ok(()) = lcd.fill_solid(&bar, On);
        // A timeout loses nothing: the frame is tried again until the chip answers.
        if lcd.flush().is_ok() {
            frame = frame.wrapping_add(1);
        }
        // Some 40 ms between frames, so that the eye can follow the bar.
        cortex_m::asm::delay(rcc.clocks.hclk().raw() / 75);
    }
}
