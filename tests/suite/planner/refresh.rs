//! A refresh sends the whole picture again, and changes nothing on a healthy glass.

use std::time::Duration;

use st7920_lcd::bus::Register;
use st7920_lcd::mode::Mode;

use crate::in_every_mode;
use crate::support::*;

#[test]
fn a_refresh_never_changes_a_healthy_glass() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        // The cursor follows the address counter.
        rig.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
        rig.show();
        let expected = rig.model.glass();
        rig.lcd.refresh();
        let mut sent = 0;
        while rig.poll().is_err() {
            rig.sim.advance(Duration::from_micros(200));
            sent += rig.sim.take_log().len();
            if sent < 30 || sent % 16 == 0 {
                assert_eq!(
                    rig.sim.glass(),
                    expected,
                    "after {sent} bytes on {:?}",
                    rig.wiring
                );
            }
        }
        assert!(sent > 1_200);
    }
    for wiring in Wiring::MAIN {
        in_every_mode!(Rig::new(wiring).with_content(), run);
        let mut scrolled = Rig::new(wiring).with_content();
        scrolled.act(Action::ClearText);
        scrolled.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
        scrolled.act(Action::ScrollUp(9));
        run(scrolled);
    }
}

#[test]
#[cfg(feature = "async")]
fn a_refresh_during_a_refresh_mends_what_the_first_had_passed() {
    let mut rig = Rig::new(Wiring::SERIAL).with_content().started();
    rig.lcd.refresh();
    assert_eq!(rig.flush_for(3_000), None);
    for (register, byte) in [instructions(&[0x32, 0x36, 0x80, 0x80]), data(b"spoiled!")].concat() {
        rig.sim.stray_byte(register, byte);
    }
    rig.lcd.refresh();
    rig.show();
}

#[test]
fn a_refresh_that_waits_for_another_is_still_sent_whole() {
    for how in Flush::ALL {
        let mut rig = Rig::new(Wiring::SERIAL).with_content().started();
        rig.lcd.refresh();
        rig.poll_times(600);
        rig.lcd.refresh();
        while !rig.lcd.is_flushed() {
            rig.poll_times(1);
        }
        rig.clear_log_and_violations();
        let sent = rig.show_by(how);
        let data = sent.iter().filter(|byte| byte.0 == Register::Data);
        assert_eq!(data.count(), 38 * 32, "{how:?}");
    }
}
