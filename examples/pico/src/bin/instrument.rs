//! A bench power supply under RTIC, wired as `serial`. The control loop has the highest priority,
//! an alarm flushes a byte at a time, and the idle task draws.
//!
//! For a logic analyser, GP15 toggles at each step of the control loop, and GP14 is high during a
//! poll.
#![no_std]
#![no_main]

#[rtic::app(device = rp2040_hal::pac)]
mod app {
    use embedded_hal::digital::{OutputPin, PinState, StatefulOutputPin};
    use embedded_hal::spi::MODE_0;
    use pico::Board;
    use pico::supply::Supply;
    use rp2040_hal::fugit::{ExtU32, RateExtU32};
    use rp2040_hal::gpio::bank0::*;
    use rp2040_hal::gpio::{FunctionSioOutput, FunctionSpi, Pin, PullDown};
    use rp2040_hal::timer::{Alarm, Alarm0, Alarm1, Instant, Timer};
    use rp2040_hal::{pac, spi};
    use st7920_lcd::St7920;
    use st7920_lcd::bus::Serial;
    use st7920_lcd::mode::{PageFlip, Shadow};

    /// A quick clock keeps each poll short. A 3.3 V module takes up to 1.67 MHz.
    const SPI_HZ: u32 = 1_500_000;
    const PERIOD_US: u32 = 50_000;

    type Output<ID> = Pin<ID, FunctionSioOutput, PullDown>;
    type SpiPin<ID> = Pin<ID, FunctionSpi, PullDown>;
    type Spi = spi::Spi<spi::Enabled, pac::SPI0, (SpiPin<Gpio19>, SpiPin<Gpio18>)>;

    #[shared]
    struct Shared {
        supply: Supply,
        lcd: St7920<Serial<Spi, Output<Gpio17>, Timer>, PageFlip<Shadow>>,
    }

    #[local]
    struct Local {
        timer: Timer,
        next_step: Instant,
        control_alarm: Alarm0,
        flush_alarm: Alarm1,
        control_pin: Output<Gpio15>,
        flush_pin: Output<Gpio14>,
    }

    #[init]
    fn init(context: init::Context) -> (Shared, Local) {
        // SAFETY: nothing holds a spinlock yet. RTIC's entry point, unlike the HAL's, does not free
        // them.
        unsafe { rp2040_hal::sio::spinlock_reset() };
        let Board {
            pins,
            mut timer,
            spi0,
            mut resets,
            peripheral_clock,
        } = Board::new(context.device);
        let wires = (pins.gpio19.into_function(), pins.gpio18.into_function());
        let mut spi =
            spi::Spi::new(spi0, wires).init(&mut resets, peripheral_clock, SPI_HZ.Hz(), MODE_0);
        let real_hz = spi.set_baudrate(peripheral_clock, SPI_HZ.Hz()).to_Hz();
        let _rst = pins.gpio20.into_push_pull_output_in_state(PinState::High);
        let lcd = St7920::in_mode(Serial::new(
            spi,
            pins.gpio17.into_push_pull_output(),
            timer,
            real_hz,
        ));

        let mut control_alarm = timer.alarm_0().unwrap();
        let mut flush_alarm = timer.alarm_1().unwrap();
        control_alarm.enable_interrupt();
        flush_alarm.enable_interrupt();
        let next_step = timer.get_counter() + PERIOD_US.micros();
        control_alarm.schedule_at(next_step).unwrap();
        // The first flush starts the chip up.
        rtic::pend(pac::Interrupt::TIMER_IRQ_1);

        let control_pin = pins.gpio15.into_push_pull_output();
        let flush_pin = pins.gpio14.into_push_pull_output();
        let local = Local {
            timer,
            next_step,
            control_alarm,
            flush_alarm,
            control_pin,
            flush_pin,
        };
        (
            Shared {
                supply: Supply::OFF,
                lcd,
            },
            local,
        )
    }

    #[task(binds = TIMER_IRQ_0, priority = 2, shared = [supply], local = [next_step, control_alarm, control_pin])]
    fn control(mut context: control::Context) {
        let Ok(()) = context.local.control_pin.toggle();
        context.shared.supply.lock(Supply::control);
        *context.local.next_step += PERIOD_US.micros();
        context.local.control_alarm.clear_interrupt();
        context
            .local
            .control_alarm
            .schedule_at(*context.local.next_step)
            .unwrap();
    }

    #[task(binds = TIMER_IRQ_1, priority = 1, shared = [lcd], local = [timer, flush_alarm, flush_pin])]
    fn flush(mut context: flush::Context) {
        let Ok(()) = context.local.flush_pin.set_high();
        let alarm = context.local.flush_alarm;
        let now_us = || context.local.timer.get_counter_low();
        alarm.clear_interrupt();
        context.shared.lcd.lock(|lcd| {
            // After an error too, the next poll carries on.
            if lcd.poll_flush(now_us).is_err() {
                alarm.schedule(lcd.next_poll_us(now_us).micros()).unwrap();
            }
        });
        let Ok(()) = context.local.flush_pin.set_low();
    }

    #[idle(shared = [supply, lcd])]
    fn idle(mut context: idle::Context) -> ! {
        let mut frame = St7920::default();
        let mut drawn = None;
        loop {
            // A new frame is taken only when the last is whole. Steps that came meanwhile are
            // skipped.
            if context.shared.lcd.lock(|lcd| lcd.is_flushed()) {
                let supply = context.shared.supply.lock(|supply| supply.clone());
                if drawn.replace(supply.steps) != Some(supply.steps) {
                    supply.draw(&mut frame);
                    context.shared.lcd.lock(|lcd| lcd.copy_from(&frame));
                    rtic::pend(pac::Interrupt::TIMER_IRQ_1);
                }
            }
            // Unlike `wfi`, this returns at once if an interrupt has run since the check above.
            cortex_m::asm::wfe();
        }
    }
}
