//! One task draws at a steady rate while another flushes, and neither waits for the other.
#![no_std]
#![no_main]

mod screen;

use embassy_executor::Spawner;
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::signal::Signal;
use embassy_time::{Delay, Duration, Ticker};
use esp_hal::Async;
use esp_hal::gpio::{Level, Output, OutputConfig};
use esp_hal::spi::master::{Config, Spi};
use esp_hal::time::Rate;
use esp_hal::timer::timg::TimerGroup;
use esp_println::println;
use screen::Frame;
use st7920_lcd::bus::Serial;
use st7920_lcd::{St7920, Timing};
use static_cell::StaticCell;

// The bootloader refuses a program that lacks this.
esp_bootloader_esp_idf::esp_app_desc!();

// At this clock, sending a byte takes as long as the chip needs for it, so each run of words goes
// out as one SPI write. The HAL rounds the clock down, which is safe.
const SPI_HZ: u32 = Timing::DATASHEET.spi_hz();

// No shadow: `copy_from` already marks only the words that it changes.
type Lcd = St7920<Serial<Spi<'static, Async>, Output<'static>, Delay>>;

/// The newest frame that no flush has taken yet.
///
/// A mutex around the driver would stall the drawing for a whole flush, 90 ms for a full screen.
/// A signal never makes its sender wait: a newer frame replaces the one that it holds.
static NEWEST: Signal<CriticalSectionRawMutex, Frame> = Signal::new();

#[embassy_executor::task]
async fn animate() {
    let mut ticker = Ticker::every(Duration::from_millis(25));
    let mut step = 0_u32;
    loop {
        NEWEST.signal(screen::draw(step));
        step = step.wrapping_add(1);
        ticker.next().await;
    }
}

#[embassy_executor::task]
async fn flush(lcd: &'static mut Lcd) {
    loop {
        let frame = NEWEST.wait().await;
        lcd.copy_from(&frame);
        // An error loses nothing: the next flush sends what is missing.
        if let Err(error) = lcd.flush_async().await {
            println!("flush: {error}");
        }
    }
}

#[esp_rtos::main]
async fn main(spawner: Spawner) {
    let p = esp_hal::init(esp_hal::Config::default());
    esp_rtos::start(TimerGroup::new(p.TIMG0).timer0, p.FROM_CPU_INTR0);

    let config = Config::default().with_frequency(Rate::from_hz(SPI_HZ));
    let spi = Spi::new(p.SPI2, config).unwrap();
    let spi = spi.with_sck(p.GPIO6).with_mosi(p.GPIO7).into_async();
    let cs = Output::new(p.GPIO10, Level::Low, OutputConfig::default());

    // The driver is over a kilobyte. Here it outlives `main`, and the task takes only a reference.
    static LCD: StaticCell<Lcd> = StaticCell::new();
    let lcd = LCD.init_with(|| St7920::new(Serial::new(spi, cs, Delay, SPI_HZ)));

    spawner.spawn(flush(lcd).unwrap());
    spawner.spawn(animate().unwrap());
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    println!("{info}");
    loop {
        core::hint::spin_loop();
    }
}
