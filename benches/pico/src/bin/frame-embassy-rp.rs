//! Starts the display up, and flushes one full frame with GP15 high. It is wired as
//! `examples/pico`.
#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::Level::Low;
use embassy_rp::gpio::Output;
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::spi::{Config, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_time::Delay;
use embedded_graphics::prelude::{Point, Size};
use panic_halt as _;
use setups::{Bus, PICTURE, SPIN_HZ, Setup};
use st7920_lcd::bus::{AsyncBus, BitBang, FineDelay, Parallel4, Serial};
use st7920_lcd::{Bitmap, BitmapLayout, Canvas, Ink, St7920};

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

async fn time(bus: impl AsyncBus, setup: Setup, mut marker: Output<'_>) {
    let mut lcd = St7920::new(bus).with_timing(setup.timing());
    lcd.init_async().await.unwrap();
    let picture = Bitmap::new(BitmapLayout::Packed, Size::new(128, 64), PICTURE);
    lcd.draw_image(Point::zero(), &picture, Ink::OnOverOff);
    marker.set_high();
    lcd.flush_async().await.unwrap();
    marker.set_low();
    cortex_m::asm::bkpt();
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let setup = Setup::chosen();
    let marker = Output::new(p.PIN_15, Low);
    let cs = Output::new(p.PIN_17, Low);
    let fine = FineDelay::new(Delay, cortex_m::asm::delay, SPIN_HZ);
    match (setup.bus, setup.delay) {
        (Bus::Parallel4, setups::Delay::Fine) => {
            let rs = Output::new(p.PIN_10, Low);
            let e = Output::new(p.PIN_11, Low);
            let data = [
                Output::new(p.PIN_6, Low),
                Output::new(p.PIN_7, Low),
                Output::new(p.PIN_8, Low),
                Output::new(p.PIN_9, Low),
            ];
            time(Parallel4::new(rs, e, data, fine), setup, marker).await;
        }
        (Bus::BitBang, setups::Delay::Fine) => {
            let sclk = Output::new(p.PIN_18, Low);
            let sid = Output::new(p.PIN_19, Low);
            time(BitBang::new(sclk, sid, cs, fine), setup, marker).await;
        }
        (Bus::SpiAtPace | Bus::SpiAbovePace, setups::Delay::Plain) => {
            let mut config = Config::default();
            config.frequency = setup.spi_hz();
            let spi = Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
            time(Serial::new(spi, cs, Delay, setup.spi_hz()), setup, marker).await;
        }
        _ => panic!("not a set-up of this program"),
    }
}
