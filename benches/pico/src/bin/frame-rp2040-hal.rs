//! Starts the display up, and flushes one full frame with GP15 high. It is wired as
//! `examples/pico`.
#![no_std]
#![no_main]

use embedded_graphics::image::{Image, ImageRaw};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{MODE_0, SpiBus};
use embedded_hal_bus::spi::ExclusiveDevice;
use pico::Board;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::FunctionSpi;
use rp2040_hal::{Spi, Timer};
use setups::{Bus, Delay, Flush, PICTURE, SPIN_HZ, Setup};
use st7920_lcd::bus::{self, BitBang, FineDelay, Parallel4, Parallel8, Serial, TiedHigh};
use st7920_lcd::{Bitmap, BitmapLayout, Canvas, Ink, St7920};

struct Bench<P> {
    setup: Setup,
    timer: Timer,
    marker: P,
}

impl<P: OutputPin> Bench<P> {
    fn time(&mut self, flush: impl FnOnce()) {
        self.marker.set_high().unwrap();
        flush();
        self.marker.set_low().unwrap();
    }

    #[inline(never)] // As in a program with one bus.
    fn ours(mut self, bus: impl bus::Bus) {
        let mut lcd = St7920::new(bus).with_timing(self.setup.timing());
        lcd.init().unwrap();
        let picture = Bitmap::new(BitmapLayout::Packed, Size::new(128, 64), PICTURE);
        lcd.draw_image(Point::zero(), &picture, Ink::OnOverOff);
        let timer = self.timer;
        match self.setup.flush {
            Flush::Polled => {
                self.time(|| nb::block!(lcd.poll_flush(|| timer.get_counter_low())).unwrap())
            }
            _ => self.time(|| lcd.flush().unwrap()),
        }
    }

    #[inline(never)]
    fn peer<O: OutputPin>(
        mut self,
        spi: impl SpiBus,
        cs: O,
        rst: impl OutputPin<Error = O::Error>,
    ) {
        // The `st7920` crate drives CS itself, so the SPI device gets a dummy pin.
        let device = ExclusiveDevice::new_no_delay(spi, TiedHigh).unwrap();
        let mut lcd = st7920::ST7920::new(device, rst, Some(cs), false);
        let mut timer = self.timer;
        lcd.init(&mut timer).ok().unwrap();
        let Ok(()) =
            Image::new(&ImageRaw::<BinaryColor>::new(PICTURE, 128), Point::zero()).draw(&mut lcd);
        self.time(|| lcd.flush(&mut timer).ok().unwrap());
    }
}

fn run(mut board: Board, setup: Setup, delay: impl DelayNs) {
    let pins = board.pins;
    let bench = Bench {
        setup,
        timer: board.timer,
        marker: pins.gpio15.into_push_pull_output(),
    };
    macro_rules! typed {
        ($($pin:ident),+) => { ($(pins.$pin.into_push_pull_output()),+) };
    }
    macro_rules! erased {
        ($($pin:ident),+) => { [$(pins.$pin.into_push_pull_output().into_dyn_pin()),+] };
    }
    match setup.bus {
        Bus::Parallel4 => {
            let (rs, e) = typed!(gpio10, gpio11);
            let data = typed!(gpio6, gpio7, gpio8, gpio9);
            bench.ours(Parallel4::new(rs, e, data, delay));
        }
        Bus::Parallel8 => {
            let (rs, e) = typed!(gpio10, gpio11);
            let data = typed!(gpio2, gpio3, gpio4, gpio5, gpio6, gpio7, gpio8, gpio9);
            bench.ours(Parallel8::new(rs, e, data, delay));
        }
        Bus::BitBang => {
            let (sclk, sid, cs) = typed!(gpio18, gpio19, gpio17);
            bench.ours(BitBang::new(sclk, sid, cs, delay));
        }
        Bus::ErasedParallel4 => {
            let [rs, e, data @ ..] = erased!(gpio10, gpio11, gpio6, gpio7, gpio8, gpio9);
            bench.ours(Parallel4::new(rs, e, data, delay));
        }
        Bus::ErasedParallel8 => {
            let [rs, e] = erased!(gpio10, gpio11);
            let data = erased!(gpio2, gpio3, gpio4, gpio5, gpio6, gpio7, gpio8, gpio9);
            bench.ours(Parallel8::new(rs, e, data, delay));
        }
        Bus::ErasedBitBang => {
            let [sclk, sid, cs] = erased!(gpio18, gpio19, gpio17);
            bench.ours(BitBang::new(sclk, sid, cs, delay));
        }
        Bus::Spi250k | Bus::SpiAtPace | Bus::SpiAbovePace | Bus::Peer => {
            let lines = (
                pins.gpio19.into_function::<FunctionSpi>(),
                pins.gpio18.into_function::<FunctionSpi>(),
            );
            let cs = pins.gpio17.into_push_pull_output();
            let hz = setup.spi_hz();
            let spi = Spi::<_, _, _, 8>::new(board.spi0, lines).init(
                &mut board.resets,
                board.peripheral_clock,
                hz.Hz(),
                MODE_0,
            );
            if setup.bus == Bus::Peer {
                bench.peer(spi, cs, pins.gpio20.into_push_pull_output());
            } else {
                bench.ours(Serial::new(spi, cs, delay, hz));
            }
        }
    }
}

#[rp2040_hal::entry]
fn main() -> ! {
    let board = Board::take();
    let setup = Setup::chosen();
    let timer = board.timer;
    match setup.delay {
        Delay::Plain => run(board, setup, timer),
        Delay::Fine => run(
            board,
            setup,
            FineDelay::new(timer, cortex_m::asm::delay, SPIN_HZ),
        ),
    }
    loop {
        cortex_m::asm::bkpt();
    }
}
