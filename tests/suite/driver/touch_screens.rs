//! The driver on the touch screens of 3D printers that imitate the chip.

use st7920_lcd::charset::Glyph;
use st7920_lcd::sim::{Revision, Simulator, ViolationKind};
use st7920_lcd::{Panel, Rotation};

use crate::support::*;

#[test]
fn a_refresh_keeps_the_text_without_a_blink() {
    let mut rig = touch_screen_rig().with_content();
    rig.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
    rig.show();
    rig.lcd.refresh();
    while rig.poll().is_err() {
        rig.sim.advance(std::time::Duration::from_millis(1));
        assert_eq!(rig.sim.glass(), rig.model.glass());
    }
}

#[test]
fn a_glyph_that_is_redefined_at_any_byte_of_a_flush_ends_up_new() {
    let mut rig = touch_screen_rig()
        .map(|lcd| lcd.with_shadow())
        .with_content()
        .started();
    for polls in 0..60 {
        rig.act(Action::Define(Glyph::B, [polls; 16]));
        rig.poll_times(polls.into());
        rig.act(Action::Define(Glyph::B, [!polls; 16]));
        rig.act(Action::Place(2 * usize::from(polls % 8), 3, Glyph::B));
        rig.show();
    }
}

#[test]
fn scrolling_is_right_only_without_the_hardware_scroll() {
    let scrolled = |mut rig: Rig<_>| {
        rig.act(Action::Invert(area(0, 8, 40, 40)));
        rig.lcd.flush().unwrap();
        rig.act(Action::ScrollUp(8));
        rig.lcd.flush().unwrap();
        (
            rig.sim.glass() == rig.model.glass(),
            violation_kinds(&rig.sim),
        )
    };
    assert_eq!(
        scrolled(touch_screen_rig().map(|lcd| lcd.with_shadow())),
        (true, vec![])
    );

    // The same with hardware scrolling, and without the 10 us of CS setup.
    let sim = Simulator::serial().with_revision(Revision::TouchScreen);
    let plain = Rig::on(sim, Wiring::SERIAL, PANELS[0], ROTATIONS[0]);
    assert_eq!(
        scrolled(plain.map(|lcd| lcd.with_shadow())),
        (false, vec![ViolationKind::ShortSetup])
    );
}

#[test]
fn scrolling_is_right_on_a_touch_screen() {
    let sim = Simulator::serial().with_revision(Revision::TouchScreen);
    let mut rig = Rig::by_default(sim, Wiring::SERIAL, Panel::Size128x64, Rotation::Deg0);
    rig.act(Action::Invert(area(3, 9, 100, 40)));
    rig.flush(Flush::Blocking).unwrap();
    rig.act(Action::ScrollUp(5));
    rig.flush(Flush::Blocking).unwrap();
    rig.assert_exact();
}
