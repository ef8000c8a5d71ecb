//! Converts the font, for `src/screen.rs` to include.

use u8g2_fonts::Font;
use u8g2_fonts::fonts::u8g2_font_6x10_tr;

fn main() {
    let bytes = st7920_lcd::font!(u8g2_font_6x10_tr::DATA, ' '..='~');
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/small.bin", bytes).unwrap();
}
