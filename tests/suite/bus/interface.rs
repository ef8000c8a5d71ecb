//! The bus on top of the `display-interface` traits.

use display_interface::DataFormat::*;
use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal_mock::eh1::delay::NoopDelay;
use st7920_lcd::bus::Interface;
use st7920_lcd::sim::Failure;
use st7920_lcd::{Error, St7920};

use crate::support::*;

#[test]
fn an_interface_that_refuses_empty_writes_recovers_from_an_error() {
    for how in Flush::ALL {
        let mut rig = Rig::new(Wiring::Interface).started();
        rig.toggle(0, 0);
        rig.sim.fail_call(0, Failure::NoEffect);
        rig.flush(how).unwrap_err();
        rig.show_by(how);
    }
}

/// Records the length of each data call, and fails when told to.
#[derive(Default)]
struct Recorder {
    runs: Vec<usize>,
    broken: bool,
}

impl WriteOnlyDataCommand for Recorder {
    fn send_commands(&mut self, _: DataFormat<'_>) -> Result<(), DisplayError> {
        if self.broken {
            Err(DisplayError::DCError)
        } else {
            Ok(())
        }
    }

    fn send_data(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        let U8(bytes) = format else {
            return Err(DisplayError::DataFormatNotImplemented);
        };
        self.runs.push(bytes.len());
        Ok(())
    }
}

#[test]
fn an_interface_gets_whole_runs_only_if_it_is_slow_enough() {
    for (byte_us, run) in [(82, 1), (83, 32)] {
        let mut lcd =
            St7920::new(Interface::new(Recorder::default(), NoopDelay).with_byte_us(byte_us));
        lcd.init().unwrap();
        // The two spaces of start-up come first.
        assert_eq!(
            lcd.release().release().0.runs[2_usize.div_ceil(run)..],
            vec![run; 38 * 32 / run]
        );
    }
    let mut lcd = St7920::new(Interface::new(
        Recorder {
            broken: true,
            ..Recorder::default()
        },
        NoopDelay,
    ));
    assert!(matches!(
        lcd.init(),
        Err(Error::Interface(DisplayError::DCError))
    ));
}
