//! Converts the fonts of the scenes.

use st7920_lcd::font;
use u8g2_fonts::{Font, fonts};

fn main() {
    let write = |name, bytes: &[u8]| {
        std::fs::write(
            format!("{}/{name}", std::env::var("OUT_DIR").unwrap()),
            bytes,
        )
        .unwrap()
    };
    write(
        "big.bin",
        &font!(fonts::u8g2_font_logisoso28_tn::DATA, ' ', '*'..=':'),
    );
    write(
        "chinese.bin",
        &font!(
            fonts::u8g2_font_wqy12_t_gb2312::DATA,
            include_str!("chinese.txt")
        ),
    );
}
