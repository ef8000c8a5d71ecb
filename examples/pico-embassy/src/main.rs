//! An animation, flushed over DMA while another task blinks the LED.
#![no_std]
#![no_main]

mod screen;

use defmt_rtt as _;
use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::spi::{Config, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_time::{Delay, Duration, Ticker, Timer};
use panic_probe as _;
use st7920_lcd::bus::Serial;
use st7920_lcd::{St7920, Timing};

// At this clock, sending a byte takes as long as the chip needs for it, so each run of words goes
// out as one DMA transfer.
const SPI_HZ: u32 = Timing::DATASHEET.spi_hz();

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::task]
async fn blink(mut led: Output<'static>) {
    let mut ticker = Ticker::every(Duration::from_millis(25));
    loop {
        led.toggle();
        ticker.next().await;
    }
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    spawner.spawn(blink(Output::new(p.PIN_25, Level::Low)).unwrap());

    let mut config = Config::default();
    // embassy-rp rounds the clock down, so it is safe to state `SPI_HZ` to the driver.
    config.frequency = SPI_HZ;
    let spi = Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
    let cs = Output::new(p.PIN_17, Level::Low);
    let mut lcd = St7920::new(Serial::new(spi, cs, Delay, SPI_HZ)).with_shadow();

    for frame in 0..=screen::LAST_FRAME {
        let Ok(()) = screen::draw(&mut lcd, frame);
        // An error loses nothing: the next flush sends what is missing.
        if let Err(error) = lcd.flush_async().await {
            defmt::error!("frame {}: {}", frame, error);
        }
        Timer::after_millis(20).await;
    }
    // Dropping the driver would let go of its pins.
    core::future::pending::<()>().await;
}
