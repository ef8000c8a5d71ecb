//! Converts the fonts and the picture, for `src/lib.rs` to include.

use st7920_lcd::build::{Assets, FontSource};
use u8g2_fonts::Font as _;
use u8g2_fonts::fonts::{u8g2_font_6x10_tr, u8g2_font_logisoso28_tn};

fn main() {
    Assets::new()
        .font("SMALL", FontSource::bytes(u8g2_font_6x10_tr::DATA))
        .font("BIG", FontSource::bytes(u8g2_font_logisoso28_tn::DATA))
        .picture("LOGO", "logo.png")
        .write()
        .unwrap();
}
