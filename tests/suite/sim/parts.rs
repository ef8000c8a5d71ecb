//! The simulator's SPI peripheral and delays.

use embedded_hal::spi::SpiBus;
use st7920_lcd::sim::Simulator;

use super::powered;
use crate::support::*;

#[test]
fn an_spi_write_returns_before_its_bits_have_left() {
    let sim = powered(Simulator::serial());
    let mut spi = sim.spi(100_000);
    // One sync byte is followed by two data bytes, "A" and "B".
    spi.write(&[0xFA, 0x40, 0x10, 0x40, 0x20]).unwrap();
    assert_eq!(traffic(&sim), []);
    spi.flush().unwrap();
    assert_eq!(traffic(&sim), data(b"AB"));
}

#[test]
#[cfg(feature = "async")]
fn the_simulators_async_waits_overlap() {
    use embassy_futures::block_on;
    use embassy_futures::join::{join, join3};
    use embedded_hal_async::delay::DelayNs;

    let sim = Simulator::serial();
    block_on(join(sim.delay().delay_ms(50), sim.delay().delay_ms(50)));
    assert_eq!(sim.now(), micros(50_000));

    for wiring in [Wiring::Serial(250_000), Wiring::SERIAL, Wiring::Parallel4] {
        let mut alone = Rig::new(wiring);
        let mut rig = Rig::new(wiring);
        alone.flush(Flush::Async).unwrap();
        let sim = rig.sim.clone();
        let tick = async |period_us: u32| {
            for count in 1..=300_000 / period_us {
                sim.delay().delay_us(period_us).await;
                assert_eq!(sim.now(), micros((count * period_us).into()));
            }
        };
        let flush = async { rig.lcd.flush_async().await.map(|()| sim.now()) };
        let (_, end, _) = block_on(join3(tick(1_000), flush, tick(330)));
        assert_eq!(end, Ok(alone.sim.now()), "on {wiring:?}");
        rig.show();
    }
}
