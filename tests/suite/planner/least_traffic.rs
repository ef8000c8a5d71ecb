//! A flush sends no more than it must. `benches/bus_time.rs` holds whole scenes to the floor.

use embedded_graphics::pixelcolor::BinaryColor;
use st7920_lcd::Timing;

use crate::support::*;

#[test]
fn a_gap_is_bridged_exactly_when_that_is_cheaper() {
    // Columns: byte time, register switch time, and the longest gap worth resending in graphics and in
    // text. Skipping a gap costs two switches in graphics, and one byte less in text.
    for (byte, switch, graphics, text) in [
        (72, 72, 0, 0),
        (20, 45, 2, 1),
        (20, 40, 1, 1),
        (20, 41, 2, 1),
        (10, 55, 5, 4),
        (10, 56, 5, 5),
    ] {
        let sim = Wiring::Parallel8.simulator().with_pace_us(byte, switch);
        let timing = Timing::DATASHEET.with_pace_us(byte, switch);
        let mut rig = Rig::on(sim, Wiring::Parallel8, PANELS[5], ROTATIONS[0])
            .map(|lcd| lcd.with_timing(timing))
            .started();
        let words = |rig: &mut Rig| {
            rig.show()
                .iter()
                .filter(|byte| byte.0 == st7920_lcd::bus::Register::Data)
                .count()
                / 2
        };
        for gap in 1..8 {
            rig.toggle(0, 0);
            rig.toggle(16 * (gap as i32 + 1), 0);
            assert_eq!(
                words(&mut rig),
                if gap <= graphics { gap + 2 } else { 2 },
                "graphics, {byte}/{switch}, gap {gap}"
            );
            rig.act(Action::Print(0, 0, gap.to_string()));
            rig.act(Action::Print(2 * (gap + 1), 0, "x".into()));
            assert_eq!(
                words(&mut rig),
                if gap <= text { gap + 2 } else { 2 },
                "text, {byte}/{switch}, gap {gap}"
            );
        }
    }
}

#[test]
fn with_the_shadow_a_redrawn_frame_sends_nothing() {
    let mut rig = Rig::new(Wiring::SERIAL)
        .map(|lcd| lcd.with_shadow())
        .furnished()
        .started();
    rig.act(Action::Clear(BinaryColor::Off));
    rig.act(Action::ClearText);
    assert_eq!(rig.furnished().show(), []);
}
