//! Dropping an async flush on each HAL's delay, and on DMA that outlives its future.

use std::cell::RefCell;
use std::convert::Infallible;
use std::ops::Range;

use display_interface::{AsyncWriteOnlyDataCommand, DataFormat, DisplayError};
use embedded_hal_async::i2c;
use embedded_hal_bus::spi::ExclusiveDevice;
use embedded_hal_mock::eh1::delay::NoopDelay;
use st7920_lcd::bus::{Interface, Pcf8574, SerialDevice};

use super::*;

/// SPI whose async write goes on to its end when the future is dropped, and whose `flush` returns
/// at once.
struct Dma {
    sim: Simulator,
    /// The time at which the current write ends.
    until: Rc<Cell<Duration>>,
}

impl Dma {
    const HZ: u32 = 250_000;

    /// Queues a write, and returns the time that it takes.
    fn start(&mut self, bytes: &[u8]) -> Duration {
        assert!(self.sim.now() >= self.until.get(), "two writes overlap");
        let time = Duration::from_secs(8) * bytes.len() as u32 / Self::HZ;
        self.until.set(self.sim.now() + time);
        let mut spi: Spi = self.sim.spi(Self::HZ).with_fifo_depth(bytes.len());
        spi.write(bytes).unwrap();
        time
    }
}

impl ErrorType for Dma {
    type Error = HalError;
}

impl SpiBus for Dma {
    fn write(&mut self, bytes: &[u8]) -> Result<(), HalError> {
        let time = self.start(bytes);
        self.sim.advance(time);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), HalError> {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), HalError> {
        unreachable!("the driver only writes")
    }

    fn transfer(&mut self, read: &mut [u8], _: &[u8]) -> Result<(), HalError> {
        self.read(read)
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
        self.read(bytes)
    }
}

impl embedded_hal_async::spi::SpiBus for Dma {
    async fn write(&mut self, bytes: &[u8]) -> Result<(), HalError> {
        let time = self.start(bytes);
        for _ in 0..4 {
            yield_now().await;
            self.sim.advance(time / 4);
        }
        Ok(())
    }

    async fn flush(&mut self) -> Result<(), HalError> {
        Ok(())
    }

    async fn read(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
        SpiBus::read(self, bytes)
    }

    async fn transfer(&mut self, read: &mut [u8], _: &[u8]) -> Result<(), HalError> {
        SpiBus::read(self, read)
    }

    async fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
        SpiBus::read(self, bytes)
    }
}

#[test]
fn a_write_that_outlives_its_future_is_waited_out() {
    fn check<B: Bus + AsyncBus>(hal: Hal, build: impl Fn(&Simulator, Dma, Timer) -> B) {
        let sim = Simulator::serial();
        let until = Rc::new(Cell::default());
        let dma = Dma {
            sim: sim.clone(),
            until: until.clone(),
        };
        let mut lcd = St7920::new(build(
            &sim,
            dma,
            Timer {
                hal,
                sim: sim.clone(),
            },
        ));
        lcd.init().unwrap();
        let mut rows = 0;
        let mut outlived = 0;
        // Cancel once, and then again during the wait that follows.
        for (first, second) in (0..24).flat_map(|first| [0, 1, 20].map(|second| (first, second))) {
            for how in Flush::ALL {
                lcd.invert(&area(0, 0, 128, 2));
                lcd.invert(&area(0, 32, 128, 2));
                rows = 4 - rows;
                for awaits in [first + 1, second].into_iter().filter(|&awaits| awaits > 0) {
                    let mut left = 1..awaits;
                    poll_while(lcd.flush_async(), || left.next().is_some());
                }
                outlived += u32::from(sim.now() < until.get());
                flush(&mut lcd, how, &sim);
                assert_eq!(sim.take_violations().first(), None, "{hal:?}, {how:?}");
                assert_eq!(lit_pixels(&sim).len(), 128 * rows);
            }
        }
        assert!(outlived > 50);
    }
    for hal in Hal::ALL {
        check(hal, |sim, dma, timer| {
            Serial::new(dma, sim.pin(Signal::Cs), timer, Dma::HZ)
        });
        check(hal, |_, dma, timer| {
            Serial::new(dma, TiedHigh, timer, Dma::HZ)
        });
    }
}

#[test]
fn a_cancellation_at_any_await_of_a_fine_delay_leaves_the_next_flush_exact() {
    fn check(sim: &Simulator, bus: impl Bus + AsyncBus) {
        let mut lcd = St7920::new(bus);
        lcd.init().unwrap();
        for awaits in 0..12 {
            lcd.invert(&area(0, 0, 48, 1));
            let mut left = 0..awaits;
            poll_while(lcd.flush_async(), || left.next().is_some());
            flush(&mut lcd, Flush::ALL[awaits % 3], sim);
            assert_eq!(lit_pixels(sim).len(), 48 * ((awaits + 1) % 2));
            sim.assert_clean();
        }
    }
    for hal in Hal::ALL {
        let fine = |sim: &Simulator| {
            Timer {
                hal,
                sim: sim.clone(),
            }
            .fine(hal.tick_us())
        };
        let sim = Simulator::serial();
        let [sclk, sid, cs] = [Signal::Sclk, Signal::Sid, Signal::Cs].map(|line| sim.pin(line));
        check(&sim, BitBang::new(sclk, sid, cs, fine(&sim)));
        let sim = Simulator::parallel();
        let [rs, e] = [Signal::Rs, Signal::E].map(|line| sim.pin(line));
        check(&sim, Parallel4::new(rs, e, sim.port(), fine(&sim)));
    }
}

/// A peripheral that notes the addresses of the buffers that it is given, as DMA would.
#[derive(Default)]
struct Addresses(Rc<RefCell<Vec<Range<usize>>>>);

impl Addresses {
    fn note<E>(&self, bytes: &[u8]) -> Result<(), E> {
        let start = bytes.as_ptr().addr();
        self.0.borrow_mut().push(start..start + bytes.len());
        Ok(())
    }
}

impl ErrorType for Addresses {
    type Error = Infallible;
}

impl embedded_hal_async::spi::SpiBus for Addresses {
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.note(bytes)
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    async fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.note(bytes)
    }

    async fn transfer(&mut self, _: &mut [u8], bytes: &[u8]) -> Result<(), Infallible> {
        self.note(bytes)
    }

    async fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.note(bytes)
    }
}

impl i2c::ErrorType for Addresses {
    type Error = Infallible;
}

impl i2c::I2c for Addresses {
    async fn transaction(
        &mut self,
        _: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Infallible> {
        operations.iter().try_for_each(|operation| match operation {
            i2c::Operation::Read(bytes) => self.note(bytes),
            i2c::Operation::Write(bytes) => self.note(bytes),
        })
    }
}

impl AsyncWriteOnlyDataCommand for Addresses {
    async fn send_commands(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send_data(format).await
    }

    async fn send_data(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        match format {
            DataFormat::U8(bytes) => self.note(bytes),
            _ => Err(DisplayError::DataFormatNotImplemented),
        }
    }
}

/// DMA that outlives its future then still reads the right bytes, since no write begins while
/// another may be running.
#[test]
fn the_bytes_of_an_async_write_lie_in_the_bus_and_not_in_the_future() {
    fn check<B: AsyncBus>(build: impl FnOnce(Addresses, NoopDelay) -> B) {
        let peripheral = Addresses::default();
        let noted = peripheral.0.clone();
        let mut bus = build(peripheral, NoopDelay);
        let start = std::ptr::from_ref(&bus).addr();
        embassy_futures::block_on(St7920::new(&mut bus).flush_async()).unwrap();
        let is_in_bus =
            |bytes: &Range<usize>| start <= bytes.start && bytes.end <= start + size_of::<B>();
        assert!(noted.borrow().len() > 70 && noted.borrow().iter().all(is_in_bus));
    }
    check(|spi, delay| Serial::new(spi, TiedHigh, delay, Dma::HZ));
    check(|spi, delay| {
        let device = ExclusiveDevice::new(spi, TiedHigh, NoopDelay).unwrap();
        SerialDevice::new(device, delay, Dma::HZ)
    });
    check(|i2c, delay| Pcf8574::new(i2c, 0x27, delay, 100_000));
    check(Interface::new);
}
