//! A logic analyser on a HAL of its own, which shares nothing with the simulator.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Write;
use std::rc::Rc;

use embedded_hal::{delay, digital, spi};

#[derive(Default)]
struct Recording {
    now_ns: u64,
    channels: Vec<&'static str>,
    moves: Vec<(u64, usize, bool)>,
}

/// A logic analyser, which also serves as the HAL's delay. Every line starts low.
#[derive(Clone, Default)]
pub struct Analyser(Rc<RefCell<Recording>>);

pub struct Probe(Analyser, usize);

pub struct ProbedSpi {
    sclk: Probe,
    sid: Probe,
    half_cycle_ns: u32,
    mode: spi::Mode,
}

/// The numbers of the samples at which anything changed, with the level of each channel.
pub struct Sampled {
    pub hz: u64,
    pub channels: Vec<&'static str>,
    pub rows: Vec<(u64, Vec<bool>)>,
}

impl Analyser {
    pub fn pin(&self, name: &'static str) -> Probe {
        let channels = &mut self.0.borrow_mut().channels;
        channels.push(name);
        Probe(self.clone(), channels.len() - 1)
    }

    pub fn spi(&self, hz: u32, mode: spi::Mode) -> ProbedSpi {
        let spi = ProbedSpi {
            sclk: self.pin("SCLK"),
            sid: self.pin("MOSI"),
            half_cycle_ns: 500_000_000 / hz,
            mode,
        };
        spi.sclk.set(mode.polarity == spi::Polarity::IdleHigh);
        spi
    }

    pub fn now_ns(&self) -> u64 {
        self.0.borrow().now_ns
    }

    fn wait(&self, ns: u32) {
        self.0.borrow_mut().now_ns += u64::from(ns);
    }

    /// What an analyser that starts at `from_ns` sees.
    pub fn sample(&self, hz: u64, from_ns: u64) -> Sampled {
        let Recording {
            channels, moves, ..
        } = &*self.0.borrow();
        let mut rows = vec![(0, vec![false; channels.len()])];
        for &(ns, channel, high) in moves {
            let sample = (ns.saturating_sub(from_ns) * hz).div_ceil(1_000_000_000);
            let (last, levels) = rows.last().unwrap().clone();
            if sample > last {
                rows.push((sample, levels));
            }
            rows.last_mut().unwrap().1[channel] = high;
        }
        Sampled {
            hz,
            channels: channels.clone(),
            rows,
        }
    }
}

impl Sampled {
    /// Formats the samples as VCD, the way sigrok does.
    pub fn vcd(&self) -> String {
        let count = self.channels.len();
        let khz = self.hz / 1_000;
        let code = |channel| char::from(b'!' + channel as u8);
        let mut text = format!(
            "$comment\n  Acquisition with {count}/16 channels at {khz} kHz\n$end\n$timescale 100 ps $end\n$scope module libsigrok $end\n"
        );
        for (channel, name) in self.channels.iter().enumerate() {
            writeln!(text, "$var wire 1 {} {name} $end", code(channel)).unwrap();
        }
        text += "$upscope $end\n$enddefinitions $end\n";
        let mut before = vec![None; count];
        for (sample, levels) in &self.rows {
            write!(
                text,
                "#{}",
                (sample * 10_000_000_000 + self.hz / 2) / self.hz
            )
            .unwrap();
            for (channel, &high) in levels.iter().enumerate() {
                if before[channel].replace(high) != Some(high) {
                    write!(text, " {}{}", u8::from(high), code(channel)).unwrap();
                }
            }
            text.push('\n');
        }
        text
    }

    /// Formats the samples as CSV, the way Saleae Logic does, with a trigger 10 ms into the
    /// capture.
    pub fn csv(&self) -> String {
        let mut text = format!("Time [s],{}\n", self.channels.join(","));
        for (sample, levels) in &self.rows {
            write!(text, "{:.9}", *sample as f64 / self.hz as f64 - 0.01).unwrap();
            text.extend(levels.iter().map(|&high| if high { ",1" } else { ",0" }));
            text.push('\n');
        }
        text
    }
}

impl Probe {
    fn set(&self, high: bool) {
        let recording = &mut *self.0.0.borrow_mut();
        recording.moves.push((recording.now_ns, self.1, high));
    }
}

impl delay::DelayNs for Analyser {
    fn delay_ns(&mut self, ns: u32) {
        self.wait(ns);
    }
}

impl digital::ErrorType for Probe {
    type Error = Infallible;
}

/// A move takes 7 ns, so that the firmware is not in step with the samples.
impl digital::OutputPin for Probe {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(digital::PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(digital::PinState::High)
    }

    fn set_state(&mut self, state: digital::PinState) -> Result<(), Infallible> {
        self.0.wait(7);
        self.set(state.into());
        Ok(())
    }
}

impl spi::ErrorType for ProbedSpi {
    type Error = Infallible;
}

/// SID follows its edge of the clock by 3 ns.
impl spi::SpiBus for ProbedSpi {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        let time = &self.sclk.0;
        let idle = self.mode.polarity == spi::Polarity::IdleHigh;
        let leads = self.mode.phase == spi::Phase::CaptureOnSecondTransition;
        time.wait(100);
        for bit in bytes
            .iter()
            .flat_map(|byte| (0..8).map(move |bit| (byte << bit) & 0x80 != 0))
        {
            self.sclk.set(idle != leads);
            time.wait(3);
            self.sid.set(bit);
            time.wait(self.half_cycle_ns - 3);
            self.sclk.set(idle == leads);
            time.wait(self.half_cycle_ns);
        }
        self.sclk.set(idle);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("the driver only writes")
    }

    fn transfer(&mut self, read: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        self.read(read)
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.read(bytes)
    }
}
